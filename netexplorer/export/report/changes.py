"""The report of what changed at a date."""

from html import escape

import pandas as pd

from netexplorer.export.changes import ChangePublication
from netexplorer.export.report.page import filled_page
from netexplorer.export.report.tables import LONGEST_NAME, html_table
from netexplorer.views.words import change_tables
from netexplorer.views.words import changes as words
from netexplorer.views.words.sentences import end_headings

_SIDES = {"size": "Change", "before": "Before", "after": "After"}


def to_html(published: ChangePublication) -> bytes:
    changes = published.changes
    return filled_page(
        published,
        changes.activity.people,
        "changes.html",
        ["changes.js"],
        title=escape(f"Changes in {published.name}" if published.name else "Changes"),
        cautions=escape(published.warning),
        rates=escape(words.rates_meaning(changes)),
        edges=_ties(published),
        people=_people(published),
        groups=_counts("groups", published.groups, change_tables.GROUP_HEADINGS),
        groups_meaning=escape(change_tables.GROUPS_MEANING),
        dates=_dates(published),
        methods=escape(words.methods_paragraph(changes)),
    )


def _ties(published: ChangePublication) -> str:
    changes, pairs = published.changes, published.screen.pairs
    rows = changes.activity.people.labelled(change_tables.tie_rows(changes, pairs), LONGEST_NAME)
    headings = end_headings(changes.activity) | _SIDES
    rows = rows[list(headings)].assign(
        **{s: rows[s].map(words.percent) for s in ("before", "after")}
    )
    return html_table("edges", rows.rename(columns=headings), "edge", pairs.tolist(), 2)


def _people(published: ChangePublication) -> str:
    rows = change_tables.people_rows(published.changes)
    rows["name"] = published.changes.activity.people.labels[rows.index]
    headings = {"name": "Name"} | _SIDES
    return html_table(
        "people", rows[list(headings)].rename(columns=headings), "node", rows.index, 1
    )


def _dates(published: ChangePublication) -> str:
    if published.changes.settings.planned:
        return '<p class="aside">The date was fixed beforehand, so no other was tried.</p>'
    rows = change_tables.mark_rows(published.changes)
    return _counts("dates", rows, change_tables.MARK_HEADINGS)


def _counts(name: str, rows: pd.DataFrame, headings: dict[str, str]) -> str:
    return html_table(name, rows.rename(columns=headings), "row", range(len(rows)), 1)
