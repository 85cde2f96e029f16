import io
import zipfile
from datetime import datetime

import openpyxl
import pandas as pd
import pytest

from netexplorer.export import workbook
from netexplorer.export.publication import Publication
from netexplorer.reading.nodetable import read_node_table
from netexplorer.structure.group_names import GroupNames
from netexplorer.structure.groups import Groups
from netexplorer.views.picture.style import Style
from netexplorer.views.words import sentences
from tests.results import described, discover

TRAPS = [
    "007",
    "12345678901234567890",
    "1e5",
    "=1+1",
    "{=A1}",
    "+44 20",
    "@a",
    "TRUE",
    "2024-01-02",
]
TRAPS += ["http://example.org", "<r><t>a</t></r>", "_x0041_", "李 🙂"]


def sheets_of(published):
    return pd.read_excel(
        io.BytesIO(workbook.to_xlsx(published)), None, engine="calamine", dtype=object
    )


def test_names_stay_text_and_nothing_is_a_formula_or_a_link(discovery_of):
    found = discovery_of(TRAPS)
    table = read_node_table(io.BytesIO(b"id,label,=code\nhub,=B2,0012\n"))
    names = GroupNames().renamed(Groups.found(found.network), 1, "=SUM(A:A)")
    published = Publication(described(found, table), "=log.csv", style=Style(group_names=names))
    sheets, content = sheets_of(published), workbook.to_xlsx(published)
    assert set(sheets["Edges"]["source"]) == {*TRAPS, "slow"}
    assert set(sheets["Edges"]["target_label"]) == {"=B2"}
    hub = sheets["People"].set_index("name").loc["hub"]
    assert hub[["label", "=code", "group_name"]].tolist() == ["=B2", "0012", "=SUM(A:A)"]
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert {(cell.data_type, cell.number_format) for cell in book["Edges"]["A"]} == {("s", "@")}
    with zipfile.ZipFile(io.BytesIO(content)) as parts:
        markup = b"".join(parts.read(name) for name in parts.namelist() if "/sheet" in name)
    assert b"<f>" not in markup and b"<f " not in markup and b"hyperlink" not in markup


def test_the_sheets_hold_the_tables_of_the_result(found):
    sheets = sheets_of(Publication(found, "log.csv"))
    assert list(sheets) == ["Edges", "People", "Groups", "Settings"]
    edges, people, groups, settings = sheets.values()
    assert list(edges) == list(found.edges)
    for column in ("messages", "p_value", "log10_e_value", "adjusted_p", "discovered"):
        assert edges[column].tolist() == pytest.approx(
            found.edges[column].tolist(), rel=1e-14, abs=0
        )
    assert edges["stopping_time"][0] == datetime(2024, 1, 5) and pd.isna(edges["stopping_time"][9])
    for column in ("name", "degree", "sent"):
        assert people[column].tolist() == found.nodes[column].tolist()
    assert groups.iloc[0, :4].tolist() == [1, "Group 1", 11, 10]
    assert groups["members"][0].startswith("hub; ")
    facts = dict(settings.itertuples(index=False))
    assert (facts["Data"], facts["Procedure"]) == ("log.csv", "e-BH")
    assert facts["Methods"] == sentences.methods_paragraph(found)


def test_a_seed_keeps_all_its_digits(found):
    seeded = discover(found.activity, 0.1, randomize=2**62 + 1)
    assert set(sheets_of(Publication(seeded))["Edges"]["seed"]) == {str(2**62 + 1)}


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(found, monkeypatch):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 6)
    sheets = sheets_of(Publication(found))
    both = pd.concat([sheets["Edges"], sheets["Edges 2"]])
    assert both["source"].tolist() == found.edges["source"].tolist()


def test_an_empty_result_has_its_headings(discovery_of):
    sheets = sheets_of(Publication(discovery_of(["ann"], pi=0.99)))
    assert (len(sheets["Edges"]), len(sheets["Groups"]), len(sheets["People"])) == (0, 0, 4)
    assert "source" in sheets["Edges"]
