"""A project's rows are saved filtered and turned, and later files are read in the same way."""

import pandas as pd
import pytest

from netexplorer import NetExplorerError, Project, read_messages


def statement(month, amounts):
    return pd.DataFrame(
        {
            "Date": pd.date_range(f"2024-{month}-01", periods=12).astype(str),
            "Payee": ["Ada", "Ben", "Cleo"] * 4,
            "Amount": amounts * (12 // len(amounts)),
            "State": ["done"] * 11 + ["failed"],
        }
    )


def totals(activity):
    return {activity.names_of(at): total for at, total in enumerate(activity.amounts.of_pair)}


OPTIONS = {"owner": "Zoe", "amount": "Amount", "where": "state!=failed"}
MARCH, APRIL = statement("03", [-5, -7, -1, 20]), statement("04", [3])


@pytest.fixture
def saved(tmp_path):
    with Project(MARCH, **OPTIONS) as project:
        project.save(path := tmp_path / "account.netexplorer")
    return path


def test_a_month_in_which_everything_comes_in_is_turned_as_the_first_was(saved):
    whole = totals(read_messages(pd.concat([MARCH, APRIL]), direction="Amount", **OPTIONS))
    assert whole["Ada", "Zoe"] == 20 + 4 * 3
    with Project([saved, APRIL]) as project:
        assert totals(project.activity) == whole
        project.save(saved)
    with Project(saved) as project:
        assert totals(project.activity) == whole


def test_it_is_too_late_to_change_the_filter_of_saved_rows(saved):
    with pytest.raises(NetExplorerError, match="too late to change this: where"):
        Project(saved, where=[])
    with Project([saved, APRIL], where=[]) as project:
        assert "applies only to" in str(project.activity.report)
