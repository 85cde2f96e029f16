"""Nothing that was typed in the sidebar goes without a word."""

from copy import deepcopy
from unittest.mock import ANY

import pytest

from netexplorer import NetExplorerError
from netexplorer.calendar import Calendar
from netexplorer.export.recipe import Recipe
from netexplorer.inference.questions.ever.rules.base import Bets
from netexplorer.inference.questions.registry import QUESTIONS
from netexplorer.inference.settings import Settings
from netexplorer.project.log import open_log
from netexplorer.reading.options import ReadOptions
from netexplorer.ui.state.cycle import Cycle
from netexplorer.ui.state.draft import Draft
from netexplorer.ui.state.source import Source
from tests.ui.sidebar import show_sidebar
from tests.ui.tabs import daily, opened, run, upload

STEPS, TERMS = Calendar(30), Bets(0.01)


def cycle_of(values, as_rates=False):
    cycle = Cycle(list(values), as_rates)
    cycle.follow(STEPS, len(values), TERMS.pi)
    return cycle


def test_a_cycle_that_is_shortened_and_restored_has_its_values_again():
    cycle = cycle_of([1, 2, 3, 4, 5])
    for length in (2, 3, 1):
        cycle.follow(STEPS, length, TERMS.pi)
        assert cycle.lambdas(TERMS) == (1, 2, 3)[:length]
    cycle.values[0] = 9
    cycle.follow(STEPS, 6, TERMS.pi)
    assert cycle.values[:5] == [9, 2, 3, 4, 5]


def test_values_that_are_cut_off_are_converted_with_the_rest():
    cycle = cycle_of([1, 50])
    cycle.follow(STEPS, 1, TERMS.pi)
    cycle.convert(True, TERMS)
    cycle.follow(STEPS, 2, TERMS.pi)
    assert cycle.lambdas(TERMS) == pytest.approx((1, 50))


@pytest.mark.parametrize(("value", "as_rates"), [(500, False), (-1, False), (1.5, True)])
def test_an_invalid_value_is_not_converted(value, as_rates):
    cycle = cycle_of([0.5, value], as_rates)
    before = deepcopy(cycle)
    with pytest.raises(NetExplorerError, match=f"Position 2 is {value}"):
        cycle.convert(not as_rates, TERMS)
    assert cycle == before


def test_switching_back_returns_what_was_typed_unless_it_was_edited():
    cycle = cycle_of([0.005, 0.123456, 0.5], as_rates=True)
    cycle.convert(False, TERMS)
    assert cycle.values[0] == 0
    cycle.values[2] = 10
    cycle.convert(True, TERMS)
    assert cycle.values == [0.005, 0.123456, 0.109]


def test_values_outlast_a_procedure_or_a_question_that_hides_them():
    settings = Settings(0.05, 0.2, "by", "learned", cap=4, weights="equal", randomize=7)
    draft = Draft.stating(settings)
    draft.set("procedure", "explore")
    assert draft.settings() == Settings(0.05, 0.2, "explore", "learned")
    draft.set("procedure", "by")
    for question in reversed(QUESTIONS.values()):
        draft.question = question.id
        assert (draft.settings().chosen_question, draft.settings().alpha) == (question, 0.2)
    draft.switch("randomize", False, 0)
    assert draft.settings().randomize is None
    draft.switch("randomize", True, 0)
    assert draft.settings() == settings


@pytest.fixture
def tab():
    return opened(daily("log.csv", [("ann", "bob")]))


@pytest.mark.slow
@pytest.mark.parametrize("question", QUESTIONS)
def test_drawing_the_sidebar_again_changes_nothing(tab, question):
    app = show_sidebar(tab)
    app.radio("question").set_value(question).run()
    before = deepcopy(tab.draft)
    assert (app.run().session_state["problem"], tab.draft) == (None, before)
    assert not app.exception and tab.settings.chosen_question.id == question
    assert Draft.stating(tab.settings).settings() == tab.settings


@pytest.mark.slow
def test_the_form_says_why_it_does_not_switch_and_keeps_the_value(tab):
    tab.draft = Draft.stating(Settings(rule="periodic", lambdas=(1,)))
    tab.draft.cycle = Cycle([1.0, 500.0], as_rates=False)
    app = show_sidebar(tab)

    def mode():
        return next(radio for radio in app.radio if radio.label == "Fill in")

    mode().set_value(True).run()
    assert (mode().value, tab.draft.cycle.values) == (False, [1, 500])
    assert any("Nothing was converted" in each.proto.body for each in app.get("html"))


@pytest.mark.slow
def test_a_level_with_what_may_be_a_thousands_separator_is_not_guessed(tab):
    tab.draft.question = "amount"
    app = show_sidebar(tab)
    for text, level in (("2,5", 2.5), ("1,500", 2.5), ("10.000", 2.5), ("1500", 1500)):
        next(each for each in app.text_input if "Level" in each.label).set_value(text).run()
        is_asked = any(f"write “{text}”" in each.proto.body for each in app.get("html"))
        assert (tab.draft.level.value, is_asked) == (level, len(text) > 4)


@pytest.mark.slow
def test_dates_that_the_log_no_longer_has_get_a_message_and_leave_a_result(tab):
    tab.draft.question = "average"
    tab.draft.set("window", "2024-01-20..")
    run(tab).change_reading(end="2024-01-10")
    app = show_sidebar(run(tab))
    assert "outside the log" in app.session_state["problem"]
    assert tab.draft.value("window") == "2024-01-20.."
    assert tab.dataset.result(tab.settings).answer.window.length == 10


def with_dates(tab):
    tab.draft.question = "average"
    tab.draft.set("window", "2024-01-10..")
    tab.draft.set("planned", True)
    return run(tab)


def test_dates_stay_with_their_log_and_come_back_with_it(tab):
    own = with_dates(tab).settings
    opened(daily("next.csv", [("cat", "dan")], month=2), tab)
    assert tab.settings.values == own.values | {"window": None, "planned": False, "pi": ANY}
    assert "cleared: Dates" in tab.notes[-1][0]
    tab.undo()
    assert run(tab).settings == own


def test_dates_outlast_a_file_that_cannot_be_read_and_another_reading(tab):
    own = with_dates(tab).settings
    opened(upload("bad.csv", "from,to,date\na,b,never"), tab).back_to_good_data()
    run(tab).change_reading(directed=False)
    assert (run(tab).settings.window, tab.settings.planned) == (own.window, True)


@pytest.mark.parametrize("is_same_data", [True, False])
def test_a_recipe_that_comes_with_a_log_keeps_its_dates(tab, is_same_data):
    source = Source.of(open_log(daily("next.csv", [("cat", "dan")])), ReadOptions())
    settings = Settings(question="average", window="2024-01-10..")
    tab.open(source)
    tab.apply(Recipe(ReadOptions(), settings, ("x",), source.log.sha256 if is_same_data else "0"))
    assert run(tab).settings == settings
