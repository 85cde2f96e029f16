"""The report's tables, as markup."""

from collections.abc import Iterable
from html import escape

import pandas as pd

from netexplorer.export.publication import Publication
from netexplorer.views.words import amounts, sentences
from netexplorer.views.words.volumes import Volumes
from netexplorer.words import power_of_ten

_MEMBERS_LISTED = 6
LONGEST_NAME = 200  # cells wrap
_PEOPLE = {
    "name": "Name",
    "label": "Label",
    "group_name": "Group",
    "degree": "Ties",
    "betweenness": "Brokerage",
    "pagerank": "Influence",
}
_GROUPS = {
    "group_name": "Group",
    "size": "Size",
    "ties_inside": "Ties inside",
    "ties_outside": "Ties outside",
    "members": "Members, best connected first",
}


def edges(published: Publication) -> str:
    found, pairs = published.found, published.screen.pairs
    pairs = pairs[found.is_found[pairs]]
    rows = found.activity.people.labelled(found.rows_as_listed(pairs), most=LONGEST_NAME)
    answer, columns, meanings = found.answer, {}, {}
    for column in found.shown_columns:
        title, values = column.title_for(answer), rows[column.name]
        if column.is_power_of_ten:
            title, values = "e-value", values.map(power_of_ten)
        else:
            meanings[title] = column.meaning_for(answer)
        if (style := column.style_for(answer)) and style.has_words:
            values = values.map(style.text, na_action="ignore")
        columns[title] = values.fillna("no date") if column.is_date else values
    return html_table("edges", pd.DataFrame(columns), "edge", pairs.tolist(), 2, meanings)


def unconfirmed(published: Publication) -> str:
    """With its heading, as only a result about amounts has it."""
    if not (lines := sentences.unconfirmed_lines(published.found)):
        return ""
    items = "".join(f"<li>{escape(line)}</li>" for line in lines.values())
    return (
        f'<h2>{amounts.UNCONFIRMED_TITLE}</h2><p class="aside">{amounts.UNCONFIRMED_NOTE}</p>'
        f'<ol id="unconfirmed">{items}</ol>'
    )


def people(published: Publication) -> str:
    """Those with an edge, the best connected first."""
    volumes = Volumes(published.found.answer)
    table = published.people.assign(**volumes.of_node).iloc[published.found.network.nodes]
    table = table.sort_values(["degree", "total"], ascending=False, kind="stable")
    titles = _PEOPLE | {name: volumes.titles[name] for name in volumes.of_node}
    shown = table[[column for column in titles if column in table]].rename(columns=titles)
    if "approximate" in table:
        shown = shown.rename(columns={"Brokerage": "Brokerage (estimated)"})
    names = 2 + ("label" in table and bool(table["label"].notna().any()))
    return html_table(
        "people", shown.round({"Brokerage": 4, "Influence": 4}), "node", table.index, names
    )


def groups(published: Publication) -> str:
    def listed(names: list[str]) -> str:
        more = len(names) - _MEMBERS_LISTED
        first = published.found.activity.people.labels_of(names[:_MEMBERS_LISTED])
        return "; ".join(first) + f" and {more:,} more" * (more > 0)

    table = published.groups.assign(members=published.groups["members"].map(listed))
    return html_table(
        "groups", table[list(_GROUPS)].rename(columns=_GROUPS), "group", table["group"], 1
    )


def html_table(
    name: str,
    table: pd.DataFrame,
    kind: str,
    ids: Iterable[int],
    names: int,
    meanings: dict[str, str] | None = None,
) -> str:
    """The first `names` columns hold users' text, which may wrap. Empty columns are left out."""
    if table.empty:
        return '<p class="aside">There are none.</p>'
    table = table.dropna(axis=1, how="all")
    classes = [
        ' class="number"' if column.dtype.kind in "iuf" or heading == "e-value" else ""
        for heading, column in table.items()
    ]
    classes[:names] = [' class="name"'] * names
    hints = {title: f' title="{escape(text)}"' for title, text in (meanings or {}).items() if text}
    headings = "".join(
        f"<th{css}{hints.get(title, '')}>{escape(title)}</th>"
        for css, title in zip(classes, table, strict=True)
    )
    rows = "\n".join(
        f'<tr data-{kind}="{id_}">'
        + "".join(f"<td{css}>{_cell(value)}</td>" for css, value in zip(classes, row, strict=True))
        + "</tr>"
        for id_, row in zip(ids, table.itertuples(index=False), strict=True)
    )
    return (
        f'<div class="scroll"><table id="{name}"><thead><tr>{headings}</tr></thead>'
        f"<tbody>\n{rows}\n</tbody></table></div>"
    )


def _cell(value: object) -> str:
    if isinstance(value, str):
        return escape(value)
    if pd.isna(value):
        return ""
    return f"{value:,.0f}" if abs(float(str(value))) >= 1_000 else f"{value:.3g}"
