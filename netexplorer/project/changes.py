"""How a result differs from the one that was saved last."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from netexplorer.arrays import Ints
from netexplorer.export.recipe import self_contained
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.settings import Settings
from netexplorer.project.archive import Archive
from netexplorer.project.log import FILE_OPTIONS
from netexplorer.reading.options import ANY_CURRENCY, AUTO, ReadOptions
from netexplorer.words import counted


def edge_names(found: Discovery) -> list[tuple[str, str]]:
    activity, pairs = found.activity, found.found
    ends = (activity.nodes[end[pairs]].tolist() for end in (activity.source, activity.target))
    return list(zip(*ends, strict=True))


@dataclass(frozen=True, eq=False)
class LastSave:
    edges: list[tuple[str, str]]
    reading: ReadOptions
    settings: Settings
    moment: str = "the last save"
    was_wrong: bool = False  # the method has been corrected since

    @classmethod
    def of(cls, archive: Archive) -> "LastSave":
        recipe, edges = archive.recipe, archive.manifest.edges
        return cls(edges, recipe.reading, recipe.settings, was_wrong=bool(recipe.correction))

    @classmethod
    def now(cls, reading: ReadOptions, found: Discovery) -> "LastSave":
        return cls(edge_names(found), as_saved(reading, found), found.settings)


def as_saved(reading: ReadOptions, found: Discovery) -> ReadOptions:
    """The options that hold for later data too. With those an automatic period might turn out
    otherwise, and what was said of these files' overlaps and currencies might be false."""
    period = found.activity.calendar.period.code if reading.period == AUTO else reading.period
    currency = None if reading.currency == ANY_CURRENCY else reading.currency
    reading = self_contained(reading, found)
    return replace(reading, period=period, currency=currency, overlap=None, same_chat=())


@dataclass(frozen=True, eq=False)
class Changes:
    found: Discovery
    new: Ints  # pairs, strongest first
    gone: list[tuple[str, str]]
    altered: list[str]  # the options and settings that are not as saved
    moment: str
    was_wrong: bool

    @classmethod
    def since(cls, last: LastSave, reading: ReadOptions, found: Discovery) -> "Changes":
        def key(edge: tuple[str, str]) -> tuple[str, ...]:
            return edge if found.activity.directed else tuple(sorted(edge))

        now = edge_names(found)
        had, has = set(map(key, last.edges)), set(now)
        new = found.found[np.array([edge not in had for edge in now], dtype=bool)]
        before = vars(last.reading) | last.settings.values
        present = vars(as_saved(reading, found)) | found.settings.values
        altered = [
            name
            for name in before | present
            if name not in (*FILE_OPTIONS, "end") and before.get(name) != present.get(name)
        ]
        gone = [edge for edge in last.edges if key(edge) not in has]
        return cls(found, new, gone, altered, last.moment, last.was_wrong)

    @property
    def table(self) -> pd.DataFrame:
        return self.found.rows(self.new)

    @property
    def headline(self) -> str:
        new = counted(len(self.new), "new edge") if len(self.new) else "No new edges"
        gone = f"; {counted(len(self.gone), 'edge')} no longer found" if self.gone else ""
        return f"{new} since {self.moment}{gone}."

    @property
    def caution(self) -> str:
        """What the guarantee says of looking again."""
        if self.was_wrong:
            return (
                "The saved edges came from the activity baseline before it was corrected, so edges "
                "may be new or gone for that reason alone."
            )
        procedure = self.found.settings.chosen_procedure
        level = self.found.settings.asked.levels.parameter.name
        free = (level, "alpha") if procedure.covers_later_data else ()
        altered = ", ".join(self.altered).replace("_", " ")
        if set(self.altered) - set(free):
            return (
                f"These choices are not as saved: {altered}. So edges may be new or gone for that "
                "reason alone, and no guarantee covers the two results together."
            )
        if self.found.settings.chosen_question.takes("window"):
            return self._of_averages()
        if not procedure.covers_later_data:
            return (
                "With these settings each result has its own guarantee, which does not cover "
                "looking again as the data grow. Only the explore procedure covers that."
            )
        level = f" Edges may also be new or gone because {altered} changed." if altered else ""
        return (
            "While whole later periods are added, the guarantee covers looking again and again. It "
            f"is about all the edges, not the new ones alone.{level}"
        )

    def _of_averages(self) -> str:
        window, calendar = self.found.answer.window, self.found.activity.calendar
        text = (
            "This question's guarantee does not cover later data: each result is valid by itself, "
            "and their difference is no finding. An edge may come or go by chance, or because the "
            "log has grown. To keep watch, ask who was in touch at some point, with the explore "
            "procedure; to test for a change, look for changes at a date."
        )
        if window.stop < calendar.length:
            last = calendar.end_label(window.stop - 1)
            text += f" The dates end on {last}, so what came after that is not tested."
        return text
