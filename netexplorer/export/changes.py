"""What changed at a date, with what the user has added to it. Its files are written from this."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from netexplorer.export.publication import Screen, reading_words, settings_rows
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.discovery import Discovery
from netexplorer.views.picture.changes import changes_picture, drawn_graph
from netexplorer.views.picture.layout import arrange
from netexplorer.views.picture.style import Style, groups_by
from netexplorer.views.words import change_tables, sentences
from netexplorer.views.words import changes as words
from netexplorer.views.words.ties import by_strength


@dataclass(frozen=True, eq=False)
class ChangePublication:
    """Tables hold every change; pictures and the report show `screen`."""

    changes: Changes
    found: Discovery  # its edges are drawn behind, and it has the groups
    name: str = ""  # of the data
    sha256: str | None = None
    style: Style = field(default_factory=Style)
    attribute: str | None = None  # to count by, in place of the found groups
    shown: Screen | None = None

    @property
    def summary(self) -> str:
        changes = self.changes
        parts = words.trend_note(changes), words.headline(changes), words.terms(changes)
        return " ".join(filter(None, parts))

    @property
    def warning(self) -> str:
        return words.limits(self.changes)

    @cached_property
    def screen(self) -> Screen:
        if self.shown:
            return self.shown
        changes = self.changes
        graph = drawn_graph(changes, changes.pairs, by_strength(self.found))
        picture = changes_picture(changes, graph, arrange(graph), self.style)
        remarks = tuple(filter(None, [sentences.cap_notice(len(changes.pairs))]))
        return Screen(picture, changes.pairs, remarks=remarks)

    @cached_property
    def groups(self) -> pd.DataFrame:
        groups = groups_by(self.found.network, self.attribute)
        return change_tables.group_rows(self.changes, groups, self.style.group_names.of(groups))

    @property
    def settings(self) -> dict[str, str]:
        """In words, for a table of two columns."""
        changes = self.changes
        calendar, settings = changes.activity.calendar, changes.settings
        asked = {
            "Before": changes.split.before.words(calendar),
            "After": changes.split.after.words(calendar),
            "Dates fixed beforehand": "yes" if settings.planned else "no",
            "Least factor": f"{settings.least_factor:g}",
            "Relative to everyone": "yes, for ties" if settings.relative else "no",
            "False discovery rate (α)": f"{changes.alpha:g}",
        }
        return settings_rows(changes.activity, self.name, self.sha256, asked)

    @property
    def reading(self) -> str:
        return reading_words(self.changes.activity)
