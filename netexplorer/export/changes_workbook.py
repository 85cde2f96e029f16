"""An Excel workbook of the ties and people that changed, their counts, and the settings."""

from netexplorer.export.changes import ChangePublication
from netexplorer.export.workbook import with_labels, workbook
from netexplorer.views.words import change_tables
from netexplorer.views.words import changes as words


def to_xlsx(published: ChangePublication) -> bytes:
    changes = published.changes
    people, known = change_tables.people_rows(changes), changes.activity.people
    if known.stated_labels:
        people = people.assign(label=people["name"].map(known.stated_labels))
    tables = {
        "Ties": with_labels(change_tables.tie_rows(changes, changes.pairs), known),
        "People": people,
        "Groups": published.groups,
    }
    if not changes.settings.planned:
        tables["By date"] = change_tables.mark_rows(changes)
    notes = {
        "Result": published.summary,
        **published.settings,
        "Limits": published.warning,
        "Before and after": words.rates_meaning(changes),
        "Filter": "None: this workbook has every change.",
        "Methods": words.methods_paragraph(changes),
        "How the data were read": published.reading,
    }
    return workbook(tables, dict.fromkeys(("before", "after"), "0.000"), notes)
