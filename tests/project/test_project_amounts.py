"""A project keeps its amounts, and never adds up what the user has not allowed."""

import numpy as np
import pytest
from chat_files import answer, question
from project_logs import STUDY, notices, office, saved, text, write

from netexplorer import NetExplorerError, Project, read_messages

pytestmark = pytest.mark.slow


def ledger(name, day, *amounts, heading="paid"):
    rows = (f"ann;bob;2024-01-{day + at:02};{amount}" for at, amount in enumerate(amounts))
    return text(name, f"from;to;day;{heading}", *rows)


def total(data, **options):
    activity = read_messages(data, **options)
    return activity.unit.exact(activity.amounts.total)


def test_amounts_reopen_exactly_and_grow_as_in_one_reading():
    log = office(rows=300)
    log["paid_eur"] = np.random.default_rng(0).lognormal(3, 3, len(log))
    saved(write("first.csv", log[:200]), amount="paid_eur")
    saved([STUDY, write("later.csv", log[150:])])
    ours, theirs = read_messages(STUDY), read_messages(log, amount="paid_eur")
    np.testing.assert_allclose(ours.amounts.of_cell, theirs.amounts.of_cell, rtol=1e-12)
    assert ours.unit == theirs.unit and ours.unit.sign == "€"


def test_the_currency_and_the_signs_can_be_chosen_anew():
    file = ledger("1.csv", 1, "€10", "(€3)", "£7", "", "oops")
    saved(file, amount="paid", currency="EUR", amount_sign="positive", max_skipped=0.5)
    assert total(STUDY) == "€10"
    assert (total(STUDY, amount_sign="ignore"), total(STUDY, currency="GBP")) == ("€13", "£7")


def test_a_short_later_file_takes_the_projects_decimal_mark_unless_it_shows_its_own():
    saved(ledger("1.csv", 1, "1,25"), amount="paid")
    assert total([STUDY, ledger("2.csv", 2, "1,500")]) == "2.75"
    assert total([STUDY, ledger("2.csv", 2, "1,500", "0.25")]) == "1,501.50"


def test_whole_numbers_show_no_decimal_mark():
    saved(ledger("1.csv", 1, "12"), amount="paid")
    assert "could mean" in str(question([STUDY, ledger("2.csv", 2, "1,500")]))


@pytest.mark.parametrize(("later", "heading"), [("£5", "paid"), ("5", "paid"), ("5", "paid_gbp")])
def test_later_amounts_in_another_currency_or_none_are_a_question(later, heading):
    saved(ledger("1.csv", 1, "10", heading="paid_eur"), amount="paid_eur")
    data = [STUDY, ledger("2.csv", 2, later, heading=heading)]
    error = question(data, amount=heading)
    assert "not all in one currency" in str(error)
    project = saved(data, amount=heading, **answer(error, "only EUR"))
    assert total(STUDY) == "€10" and "are left out, as only those in EUR" in notices(project)


def test_leave_to_add_up_some_currencies_does_not_cover_a_new_one():
    saved(ledger("1.csv", 1, "$10", "20 USD"), amount="paid", currency="any")
    assert (total(STUDY), total([STUDY, ledger("2.csv", 3, "$5")])) == ("30", "35")
    data = [STUDY, ledger("2.csv", 3, "€5")]
    assert total(data, **answer(question(data), "add them up")) == "35"


def test_a_currency_that_the_user_stated_does_not_drop_the_saved_rows():
    saved(ledger("1.csv", 1, "10"), amount="paid", currency="EUR")
    assert total([STUDY, ledger("2.csv", 2, "5")]) == "€15"
    data = [STUDY, ledger("2.csv", 2, "€5")]
    assert total(data, **answer(question(data), "add them up")) == "€15"


def test_later_refunds_are_a_question():
    saved(ledger("1.csv", 1, "10"), amount="paid")
    assert "mixed signs" in str(question([STUDY, ledger("2.csv", 2, "-5")]))


def test_later_data_without_the_column_are_a_question():
    saved(ledger("1.csv", 1, "€10"), amount="paid")
    data = [STUDY, ledger("2.csv", 2, "€1", "€2", "€4", heading="total")]
    error = question(data)
    assert total(data, **answer(error, "are in total")) == "€17"
    saved(data, **answer(error, "without amounts"))
    assert total(STUDY) == "4 messages"


def test_later_amounts_for_a_project_without_any_are_a_question():
    saved(ledger("1.csv", 1, "€10"))
    data = [STUDY, ledger("2.csv", 2, "€5")]
    assert total(data, **answer(question(data, amount="paid"), "without")) == "2 messages"
    assert "too late to change this: amount" in str(question(STUDY, amount="paid"))


def test_of_two_payments_on_one_day_each_finds_its_own_copy():
    def payments(name, *rows):
        return text(name, "from,to,day,paid", *(f"ann,bob,2024-01-0{row}" for row in rows))

    saved(payments("1.csv", "1,1", "2,10", "2,20", "3,300"), amount="paid")
    assert total([STUDY, payments("2.csv", "2,20", "3,300", "4,4000")]) == "4,331"
    revised = [STUDY, payments("2.csv", "2,10", "2,20", "3,500")]
    assert total(revised) == "531" and "The later one holds" in notices(Project(revised))
    other = [STUDY, payments("2.csv", "3,500", "4,4000")]
    assert total(other, **answer(question(other), "count them all")) == "4,831"


def test_a_grown_project_is_not_replaced_by_its_rows_without_their_amounts():
    files = ledger("1.csv", 1, "10"), ledger("2.csv", 2, "5")
    saved(files[0], amount="paid")
    saved([STUDY, files[1]])
    with pytest.raises(NetExplorerError, match="this analysis lacks"):
        saved(files)
