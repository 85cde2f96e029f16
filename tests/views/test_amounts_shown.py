"""A result about amounts says what its edges carry and what they leave out, in every medium."""

import io
from html import unescape

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook

from netexplorer import discover, read_messages
from netexplorer.amounts import without_float_dust
from netexplorer.export.formats import as_file
from netexplorer.export.pseudonyms import Pseudonyms
from netexplorer.export.publication import Publication
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.settings import Settings
from netexplorer.views.words import amounts, sentences
from netexplorer.views.words.levels import level_steps

ONE_OFF = "<b>cat</b>"


@pytest.fixture(scope="module")
def log():
    """Over 40 years ann pays $1,000 a year, and bob $100 from 2001 on. cat pays $58,000 once."""
    rows = [("ann", "bob", year, "$1,000.00") for year in range(1981, 2021)]
    rows += [("bob", "dan", year, "$100.00") for year in range(2001, 2021)]
    rows.append((ONE_OFF, "ann", 1990, "$58,000.00"))
    return pd.DataFrame(rows, columns=["from", "to", "year", "paid"])


@pytest.fixture(scope="module")
def activity(log):
    return read_messages(log, amount="paid", split_recipients="never")


@pytest.fixture(scope="module")
def found(activity):
    return Discovery(activity, Settings(question="amount", level=10))


def test_the_summary_has_the_unit_the_years_and_the_share(found):
    summary = sentences.summary(found)
    assert "more than $10 a year, on average from 1981 to 2020" in summary
    assert summary.endswith("The edges carry 42% of the total: $42,000 of $100,000.")


def test_python_has_the_column_the_share_and_the_pairs_left_out(activity):
    found = discover(activity, question="amount", level=10)
    assert list(found.edges)[-2:] == ["amount", "window_rate"]
    assert list(found.edges["amount"]) == [40_000, 2_000] and found.amount_share == 0.42
    [row] = found.unconfirmed.itertuples()
    assert (row.source, row.amount, row.share) == (ONE_OFF, 58_000, 0.58)
    assert "its only contact" in row.why


def test_only_the_chosen_dates_count(activity):
    found = Discovery(activity, Settings(question="amount", level=200, window="2001..2020"))
    assert "91% of the total in these dates: $20,000 of $22,000" in sentences.summary(found)
    [line] = sentences.unconfirmed_lines(found).values()
    assert line.startswith("bob → dan, $2,000 (9.1% of the total)") and "not above" in line


def test_another_question_also_says_what_its_edges_carry(activity):
    found = Discovery(activity, Settings(pi=0.1))
    assert "The edges carry 42%" in sentences.summary(found)
    assert "--question amount" in amounts.other_question_hint(found, with_flags=True)


def test_without_amounts_only_the_question_about_them_speaks_of_them(log):
    activity = read_messages(log, split_recipients="never")
    often = Discovery(activity, Settings(pi=0.1))
    assert "amount" not in often.edges and "carry" not in sentences.summary(often)
    much = Discovery(activity, Settings(question="amount", level=0.1))
    assert "amount" not in much.edges and "60 of 61 messages" in sentences.summary(much)
    assert "To use the column paid" in much.answer.notices[0]


def test_width_shows_the_amount(found):
    picture = Publication(found).screen.picture
    wide, narrow = picture["edges"]
    assert wide["width"] > 4 * narrow["width"] and "$40,000 in all" in str(wide)
    widths = [each["text"] for each in picture["legend"] if "width" in each.get("line", {})]
    assert widths == ["width: $2,000 in all", "width: $40,000 in all"]


def test_the_workbook_lists_the_pairs_left_out(found):
    book = io.BytesIO(as_file(Publication(found), "xlsx"))
    sheets = pd.read_excel(book, sheet_name=None, engine="openpyxl")
    assert sheets["Largest not confirmed"].iloc[0].tolist()[:4] == [ONE_OFF, "ann", 58_000, 0.58]
    assert list(sheets["Edges"]["amount"]) == [40_000, 2_000]


def test_the_report_lists_them_as_text_and_under_hidden_names_too(found):
    page = as_file(Publication(found), "html").decode()
    assert f"{ONE_OFF} → ann, $58,000 (58% of the total)" in unescape(page) and ONE_OFF not in page
    hidden = Discovery(Pseudonyms("key").activity(found.activity), found.settings)
    page = unescape(as_file(Publication(hidden), "html").decode())
    assert "$58,000 (58% of the total)" in page and ONE_OFF not in page


def test_the_report_gives_what_people_paid_in_the_chosen_dates(activity):
    settings = Settings(question="amount", level=10, window="2001..2020", planned=True)
    page = as_file(Publication(Discovery(activity, settings)), "html").decode()
    people = page[page.index('<table id="people">') :]
    assert "Sent ($) in these dates" in people and ">20,000<" in people


def test_the_workbook_gives_what_people_paid(found):
    sheet = load_workbook(io.BytesIO(as_file(Publication(found), "xlsx")))["People"]
    headings, *rows = sheet.values
    people = pd.DataFrame(rows, columns=headings).set_index("name")
    assert list(people.loc["ann", ["amount_sent", "amount_received"]]) == [40_000, 58_000]


def test_graph_files_are_weighed_by_the_amount(found):
    graph = nx.read_graphml(io.BytesIO(as_file(Publication(found), "graphml")))
    assert graph.edges["ann", "bob"]["weight"] == 40_000


def test_the_slider_leaves_out_levels_far_below_the_amounts(found):
    levels = [step["level"] for step in level_steps(found.exploration)]
    assert len(levels) == 30 and levels[0] > 0.001 and 10 in levels


def test_a_part_never_reads_as_none_or_all():
    shares = [0, 1e-7, 0.0008, 0.5, 0.996, 0.99999, 1]
    words = ["0%", "under 0.01%", "0.08%", "50%", "99.6%", "over 99.9%", "100%"]
    assert list(map(amounts.percent, shares)) == words


def test_sums_are_written_without_the_dust_of_floats():
    sums = np.array([0.1 + 0.2, 1_234_567.1 + 0.2, 2.0**53, 0, 1e-12])
    assert list(without_float_dust(sums)) == [0.3, 1_234_567.3, 2.0**53, 0, 1e-12]
