import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from netexplorer import NetExplorerError, read_messages
from netexplorer.export.pseudonyms import Pseudonyms
from netexplorer.groupings import attribute_called, grouping_called
from netexplorer.simulation.shuffle import shuffled

NAMES = ["ann@a.org", "bob@a.org", "cat@b.org", "dan@b.org", "eve", "fay"]
LOG = pd.DataFrame({"from": NAMES, "to": NAMES[::-1], "date": "2024-01-05"})
TABLE = pd.DataFrame(
    {"id": NAMES[:5], "Works for Ann": ["y", "n", "y", "n", ""], "desk": [*"12345"], "none": ""}
)


def members(activity, attribute):
    group = grouping_called(attribute, activity.groupings).of_node
    return sorted(sorted(activity.nodes[group == number]) for number in set(group))


def test_people_without_a_value_are_one_group():
    activity = read_messages(LOG, node_table=TABLE)
    assert members(activity, "domain") == [NAMES[:2], NAMES[2:4], NAMES[4:]]
    assert members(activity, "works for ann") == [NAMES[0:4:2], NAMES[1:4:2], NAMES[4:]]
    assert activity.groupings["Works for Ann"].without_value == 2
    sorts = {name: grouping.sorts_people for name, grouping in activity.groupings.items()}
    assert sorts == {"Works for Ann": True, "desk": False, "domain": True}


def test_a_merged_person_has_the_domain_of_their_address():
    activity = read_messages(LOG, aliases={"ann@a.org": "Ann"})
    assert ["Ann", "bob@a.org"] in members(activity, "domain")


def test_an_attribute_is_found_in_any_case_or_by_its_number():
    names = ["team", "Team", "column 4"]
    found = [attribute_called(wanted, names) for wanted in ("Team", "TEAM", "4", "5")]
    assert found == ["Team", "team", "column 4", None]


def test_an_unknown_attribute_is_refused_with_those_that_would_do():
    with pytest.raises(NetExplorerError, match="Choose 'Works for Ann' or 'domain', or add"):
        grouping_called("none", read_messages(LOG, node_table=TABLE).groupings)
    with pytest.raises(NetExplorerError, match=r"No name .* is a mail address.* Leave it out"):
        grouping_called("domain", read_messages(LOG.replace("@", " ", regex=True)).groupings)


def test_hidden_names_keep_the_groups_and_hide_a_heading_that_may_be_a_name():
    real, pseudonyms = read_messages(LOG, node_table=TABLE), Pseudonyms("key")
    hidden = pseudonyms.activity(real)
    for attribute in real.groupings:
        renamed = [sorted(pseudonyms.of(group)) for group in members(real, attribute)]
        assert members(hidden, attribute) == sorted(renamed)
    titles = [grouping.title for grouping in hidden.groupings.values()]
    assert titles == ["attribute 1", "a hidden attribute", "domain"]
    assert list(hidden.people.attributes) == ["attribute 1"]


def test_a_shuffled_log_keeps_the_groups():
    real = read_messages(LOG, node_table=TABLE)
    assert_array_equal(shuffled(real).groupings["desk"].of_node, real.groupings["desk"].of_node)
