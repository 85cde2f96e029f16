"""Amounts as people save them, and the questions that stand in for a wrong sum."""

import json
import random
import sqlite3
from contextlib import closing
from decimal import Decimal

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from reading_logs import notices, read, refusal, table, upload, xlsx

from netexplorer import NetExplorerError, read_messages
from netexplorer.amounts import Unit
from netexplorer.export.pseudonyms import Pseudonyms
from netexplorer.reading.columns.amounts import unit_of_header
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.values.amounts import read_frame, with_amounts

HEADER = ["from", "to", "date", "amount"]


def rows_of(*amounts):
    """One pair for each amount, in their order. A tuple fills further columns."""
    return [
        ["ann", f"p{at:03}", "2024-03-01", *(each if isinstance(each, tuple) else [each])]
        for at, each in enumerate(amounts)
    ]


def log_of(*amounts, header=HEADER, **style):
    return table(rows_of(*amounts), header, **style)


def sums(content, **options):
    return list(read(content, **{"amount": "amount", **options}).amounts.of_pair)


def totals(activity):
    amounts = activity.amounts.of_pair
    return {activity.names_of(pair): amounts[pair] for pair in range(activity.n_pairs)}


def parsed(cells):
    """Each cell's value with a decimal point and with a comma (None if it has none), and unit."""
    with duckdb.connect() as database:
        database.register("cells", pa.table({"c": cells}))
        sql = with_amounts("FROM cells", "c", None, is_typed=False)
        found = (
            database.sql(sql)
            .project("amount_with_point, amount_with_comma, amount_frame")
            .fetchall()
        )
    results = []
    for *readings, text in found:
        frame = read_frame(text)
        values = [np.nan if each is None else each * frame.factor for each in readings]
        values = values if frame.value is None else [frame.value] * 2
        results.append((*(None if np.isnan(each) else each for each in values), frame.unit))
    return results


def test_written_amounts():
    expected = {
        "$1,234.56": (1234.56, None, "$"),
        "1.234,56 €": (None, 1234.56, "EUR"),
        "EUR 12": (12, 12, "EUR"),
        "12eur": (12, 12, "EUR"),
        "1\u202f234,5\xa0zł": (None, 1234.5, "PLN"),
        "CHF 1'234.50": (1234.5, None, "CHF"),
        "Fr. 1’200.–": (1200, 1200, "Fr"),
        "12,-": (12, 12, ""),
        "₹12,34,567.00": (1234567, None, "INR"),
        "Rs.500/-": (500, 500, "Rs"),
        "(£40.00)": (-40, None, "GBP"),
        "$ (40)": (-40, -40, "$"),
        "40,00-": (None, -40, ""),
        "−7": (-7, -7, ""),
        "- $250.00": (-250, None, "$"),
        "+ $10.00": (10, None, "$"),
        "R$ -1.500,00": (None, -1500, "BRL"),
        "25.00 DR": (-25, None, ""),
        "25 IDR": (25, 25, "IDR"),
        "$5 CAD": (5, 5, "CAD"),
        "руб.500": (500, 500, "RUB"),
        "$.50": (0.5, None, "$"),
        "￥300": (300, 300, "¥"),
        "1.234": (1.234, 1234, ""),
        "1,234": (1234, 1.234, ""),
        "0,234": (None, 0.234, ""),
        "1234.567": (1234.567, None, ""),
        "1.5e6": (1.5e6, None, ""),
        "1,5E+06": (None, 1.5e6, ""),
        "30 min": (30, 30, "minutes"),
        "1:02:30": (62.5, 62.5, "minutes"),
        "5m 3s": (303, 303, "seconds"),
        "1 hr 2 min": (3_720, 3_720, "seconds"),
        "1 days 00:02:01.5": (1442.025, 1442.025, "minutes"),
        '="12.5"': (12.5, None, ""),
        " $ -   ": (0, 0, ""),
        "n/a": (0, 0, ""),
        "NaN": (0, 0, ""),
    }
    assert dict(zip(expected, parsed(list(expected)), strict=True)) == expected


def test_what_is_no_amount_has_no_value():
    cells = ["1.2k", "3M", "5%", "1,23,4", "1.2.3", "12 34", "2024-03-01", "10-20", "<5", "ten"]
    cells += ["--5", "(-5)", "(5", "€5 USD", "2:30", "#REF!", "0x1F", "5 apples", "1/2"]
    assert [each[:2] for each in parsed(cells)] == [(None, None)] * len(cells)


def test_any_style_of_writing_gives_the_number_back():
    rng, cells, expected = random.Random(20), [], []
    for _ in range(3_000):
        whole, cents = (
            str(rng.randrange(10 ** rng.randint(1, 12))),
            rng.choice(["", "5", "05", "125"]),
        )
        mark, other = rng.choice([".,", ",."])
        gap, size = rng.choice(["", other, " ", "\xa0", "\u202f", "'", "’"]), rng.choice([3, 3, 2])
        groups, rest = [whole[-3:]], whole[:-3]
        while rest:
            groups, rest = [rest[-size:], *groups], rest[:-size]
        text = gap.join(groups) + (mark + cents if cents else "")
        frame, unit = rng.choice([("{}", ""), ("€{}", "EUR"), ("{} kr.", "kr"), ("USD {}", "USD")])
        sign = rng.choice(["{}", "+{}", "-{}", "−{}", "({})", "{}-"])
        inner, outer = rng.sample([frame, sign], 2)
        cells.append(outer.format(inner.format(text)))
        value = float(f"{whole}.{cents}") * (1 if sign in ("{}", "+{}") else -1)
        expected.append((".,".index(mark), value, unit))
    for cell, found, (mark, value, unit) in zip(cells, parsed(cells), expected, strict=True):
        assert (found[mark], found[2]) == (value, unit), cell


def test_no_jumble_of_marks_raises_or_invents_digits():
    rng = random.Random(21)
    cells = [
        "".join(rng.choices("0123456789.,' -−()$€k:\x1d\x1e", k=rng.randint(1, 7)))
        for _ in range(3_000)
    ]
    for cell, (*values, _) in zip(cells, parsed(cells), strict=True):
        for value in filter(None, values if ":" not in cell else ()):
            digits = "".join(filter(str.isdigit, cell)).strip("0")
            assert f"{abs(value):.7f}".replace(".", "").strip("0") == digits, cell


def test_amounts_are_added_by_pair_and_period():
    rows = [["ann", "bob", f"2024-03-0{day}", paid] for day, paid in [(1, 5), (1, 2.5), (3, 10)]]
    activity = read(table([*rows, ["bob", "ann", "2024-03-01", 1]], HEADER), amount="amount")
    assert activity.has_amounts and list(activity.amounts.of_cell) == [7.5, 10, 1]
    assert list(activity.messages) == [3, 1]
    both = read(table([*rows, ["bob", "ann", "2024-03-01", 1]], HEADER), amount=4, directed=False)
    assert list(both.amounts.of_cell) == [8.5, 10]


def test_other_amounts_settle_the_decimal_mark():
    assert sums(log_of("1.234", "12,50")) == [1234, 12.5]
    assert sums(log_of("1.234", "12.50")) == [1.234, 12.5]
    assert sums(log_of("1,234", "1,000,000")) == [1234, 1e6]
    assert sums(log_of("12.50", "1.234,50")) == [12.5, 1234.5]


@pytest.mark.parametrize("cells", [("1.234", "750"), ("€1.234",), ("1.234", "1.5", "2,5")])
def test_an_ambiguous_amount_is_asked_about(cells):
    choices = refusal(log_of(*cells), amount="amount").choices
    answers = {label: sums(log_of(*cells), **options)[0] for label, options in choices.items()}
    assert answers == {"It means 1.234": 1.234, "It means 1234": 1234}


@pytest.mark.parametrize("kind", ["float", "decimal", "objects", "excel", "json", "sqlite"])
@pytest.mark.sweep
def test_numbers_that_a_file_stores_as_numbers_are_never_ambiguous(kind, tmp_path):
    frame = pd.DataFrame(rows_of(1.234, 750.0), columns=HEADER)
    if kind == "decimal":
        numbers = pa.array([Decimal("1.234"), Decimal("750.000")])
        frame["amount"] = pd.arrays.ArrowExtensionArray(numbers)
    if kind == "objects":
        frame["amount"] = [Decimal("1.234"), Decimal(750)]
    with closing(sqlite3.connect(tmp_path / "log.db")) as database:
        pd.DataFrame(rows_of(1.234, 750), columns=HEADER).to_sql("log", database, index=False)
    data = {
        "excel": lambda: upload(xlsx(log=[HEADER, *rows_of(1.234, 750)])),
        "json": lambda: upload(json.dumps(frame.to_dict("records"))),
        "sqlite": lambda: tmp_path / "log.db",
    }.get(kind, lambda: frame)
    for decimal in (None, "comma"):
        activity = read_messages(data(), amount="amount", decimal=decimal)
        assert list(activity.amounts.of_pair) == [1.234, 750]


def test_a_text_in_a_workbook_is_ambiguous():
    assert refusal(xlsx(log=[HEADER, *rows_of("1.234", 750)]), amount="amount").choices


@pytest.mark.slow
def test_mixed_signs_are_asked_about_and_each_answer_works():
    content = log_of("10", "(4)")
    error = refusal(content, amount="amount")
    assert "1 positive and 1 negative" in str(error)
    assert error.previews["Negative ones go the other way"] == ["ann → p000: 10", "p001 → ann: 4"]
    answers = [totals(read(content, amount="amount", **each)) for each in error.choices.values()]
    assert answers == [
        {("ann", "p000"): 10},
        {("ann", "p001"): 4},
        {("ann", "p000"): 10, ("ann", "p001"): 4},
        {("ann", "p000"): 10, ("p001", "ann"): 4},
        {("p000", "ann"): 10, ("ann", "p001"): 4},
    ]


def test_amounts_that_are_all_negative_count_by_their_size():
    activity = read(log_of("-10", "-4"), amount="amount")
    assert list(activity.amounts.of_pair) == [10, 4] and "all are negative" in str(activity.report)


@pytest.mark.parametrize(
    "content",
    [
        log_of("€5", "6 EUR", "£7"),
        log_of((5, "EUR"), (6, "eur"), (7, "GBP"), header=[*HEADER, "Währung"]),
        log_of((5, "EUR"), (6, "EUR"), (7, "GBP"), header=[*HEADER, "x"]),
        log_of((5, "Euro"), (6, "Euro"), (7, "£"), header=[*HEADER, "amount currency"]),
    ],
    ids=["cells", "named column", "column of codes", "column of names"],
)
@pytest.mark.sweep
def test_mixed_currencies_are_asked_about_and_each_answer_works(content):
    error = refusal(content, amount="amount")
    assert "EUR (2 rows), GBP (1 row)" in str(error)
    answers = [read(content, amount="amount", **each) for each in error.choices.values()]
    assert [each.unit.words(each.amounts.total) for each in answers] == ["€11", "£7", "18"]
    assert answers[0].report.skipped == {"amount in another currency or unit": 1}
    assert "No amount in amount is in JPY" in str(refusal(content, amount=4, currency="JPY"))


def test_a_column_of_units_beside_the_amounts_is_asked_about():
    content = log_of((5, "boxes"), (6, "pallets"), header=[*HEADER, "unit"])
    assert "boxes (1 row), pallets (1 row)" in str(refusal(content, amount="amount"))


def test_one_foreign_amount_among_bare_ones_is_asked_about():
    choices = refusal(log_of("5", "6", "€7"), amount="amount").choices
    assert [sums(log_of("5", "6", "€7"), **each) for each in choices.values()] == [
        [5, 6],
        [7],
        [5, 6, 7],
    ]


def test_files_whose_headers_name_different_currencies_are_asked_about():
    files = [upload(log_of(5, header=[*HEADER[:3], f"Amount ({each})"])) for each in ("EUR", "USD")]
    with pytest.raises(NetExplorerError, match="not all in one currency"):
        read_messages(files, amount=4)


def test_each_amount_finds_its_own_currency_column():
    header = [*HEADER[:3], "Amount Received", "Receiving Currency", "Amount Paid"]
    header += ["Payment Currency", "amount_usd"]
    content = log_of((1, "Yen", 2, "Euro", 3), (4, "US Dollar", 5, "Euro", 6), header=header)
    assert read(content, amount="Amount Paid").unit.sign == "€"
    assert read(content, amount="amount_usd").unit.words(9) == "$9"
    assert sums(content, amount="Amount Received", currency="US Dollar") == [4]


def test_signs_are_judged_within_the_chosen_currency():
    assert sums(log_of("€5", "-£7"), currency="€") == [5]


def test_rows_without_a_sound_amount_are_no_contact_and_are_reported():
    activity = read(log_of(*range(1, 41), 0, "", "-", "inf", "1e300", "oops"), amount="amount")
    assert (activity.n_pairs, activity.amounts.total) == (40, 820)
    assert activity.report.skipped == {
        "amount unreadable": 1,
        "amount infinite or absurdly large": 2,
        "amount 0 or empty": 3,
    }
    assert "line 47: ann | p045 | 2024-03-01 | oops" in str(activity.report)


def test_a_column_of_words_is_refused():
    assert "amount unreadable" in str(refusal(log_of("rent", "food"), amount="amount"))


def test_an_amount_that_dwarfs_all_others_gets_a_notice():
    activity = read(log_of(*range(1, 30), 9999999999), amount="amount")
    assert "10 billion, is over 1,000 times the next, 29" in notices(activity)


def test_recipients_share_an_amount_unless_each_is_to_get_it():
    rows = [["a@x.org", "b@y.org; c@y.org; a@x.org; d@x.org", "2024-03-01", 90]]
    shared = read(table(rows, HEADER), amount="amount")
    assert list(shared.amounts.of_pair) == [30, 30, 30]
    [choice] = [each.choices for each in shared.report.notices if "shared" in each.text]
    assert sums(table(rows, HEADER), **choice["Give each the whole amount"]) == [90, 90, 90]
    grouped = read(table(rows, HEADER), amount="amount", group_by="domain")
    assert totals(grouped) == {("x.org", "y.org"): 60}


def test_a_contact_that_lasts_spreads_its_amount_over_its_periods():
    content = table([["ann", "bob", "2024-03-01", 100, "2024-03-04"]], [*HEADER, "end"])
    assert list(read(content, amount=4, until="end").amounts.of_cell) == [25] * 4
    assert (
        list(read(content, amount=4, until="end", start="2024-03-03").amounts.of_cell) == [25] * 2
    )


def test_a_count_does_not_multiply_the_amount_and_its_minimum_still_applies():
    activity = read(log_of((10, 3), (20, 1), header=[*HEADER, "count"]), amount=4, min_count=2)
    assert (list(activity.messages), list(activity.amounts.of_pair)) == ([3], [10])


def test_the_rows_behind_a_pair_show_their_amounts():
    with MessageLog(upload(log_of("€5", "(€7)", "0"))) as log:
        options = ReadOptions(amount="amount", amount_sign="negative-back")
        [row] = log.rows_behind(options, "ann", "p001").to_dict("records")
    assert (row["from"], row["to"], row["amount"]) == ("p001", "ann", "(€7)")


def test_hidden_names_keep_the_amounts_and_nothing_of_the_heading():
    real = read(log_of("€5", "€7", header=[*HEADER[:3], "Paid by Ann"]), amount=4)
    hidden = Pseudonyms("key").activity(real)
    assert sorted(hidden.amounts.of_pair) == [5, 7] and hidden.unit == Unit("", "€", "amount")


def test_the_unit_that_a_header_names():
    expected = {
        "amount_eur": "EUR", "Amount (£)": "GBP", "Betrag in €": "EUR", "Duration (s)": "seconds",
        "call_minutes": "minutes", "weight_kg": "kg", "people": "people", "amount": "",
        "min value": "", "Value (1000 USD)": "", "USD millions": "", "total all": "",
    }  # fmt: skip
    assert {header: unit_of_header(header) for header in expected} == expected


def test_columns_that_look_like_amounts_are_offered_and_not_used():
    header = [*HEADER[:3], "invoice no", "fee", "Amount", "balance", "note"]
    rows = [(1000 + 7 * at, f"${at}.50", at * at, 900 - at, "rent") for at in range(12)]
    activity = read(log_of(*rows, header=header))
    assert activity.report.likely_amounts == ("Amount", "fee") and not activity.has_amounts
    assert read(log_of(*rows, header=header), amount="fee").report.likely_amounts == ()
