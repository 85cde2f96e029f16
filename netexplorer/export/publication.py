"""A result, with what the user has added to it. Every format is written from this."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Ints
from netexplorer.inference.discovery import Discovery
from netexplorer.structure.groups import Groups
from netexplorer.structure.network import Network
from netexplorer.structure.people import OWN_COLUMNS, with_attributes
from netexplorer.views.picture.layout import Positions, arrange
from netexplorer.views.picture.network import Picture, discovery_picture
from netexplorer.views.picture.style import Style
from netexplorer.views.words import sentences
from netexplorer.views.words.ties import by_strength


@dataclass(frozen=True)
class Screen:
    """What a page shows, which a filter may have narrowed."""

    picture: Picture
    pairs: Ints  # also those beyond the picture's limit
    filter: str = ""  # in words
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Publication:
    """Tables and graph files hold every discovered edge; pictures and the report show `screen`."""

    found: Discovery
    name: str = ""  # of the data
    sha256: str | None = None
    style: Style = field(default_factory=Style)
    positions: Positions | None = None
    shown: Screen | None = None

    @property
    def summary(self) -> str:
        return sentences.summary(self.found)

    @property
    def warning(self) -> str:
        return self.found.settings.chosen_procedure.warning or ""

    @cached_property
    def screen(self) -> Screen:
        if self.shown:
            return self.shown
        pairs = by_strength(self.found)
        remarks = tuple(filter(None, [sentences.cap_notice(len(pairs))]))
        graph = Network(self.found.activity, pairs[: sentences.MAX_DRAWN_EDGES])
        picture = discovery_picture(self.found, graph, arrange(graph, self.positions), self.style)
        return Screen(picture, pairs, remarks=remarks)

    @cached_property
    def figures(self) -> pd.DataFrame:
        """Our own columns of `Discovery.nodes`."""
        people = self.found.nodes
        return people[[column for column in OWN_COLUMNS if column in people]]

    @cached_property
    def groups(self) -> pd.DataFrame:
        """`Discovery.groups`, with each group's name."""
        groups = Groups.found(self.found.network)
        table = groups.table
        table.insert(1, "group_name", pd.array(self.style.group_names.of(groups), dtype="str"))
        return table

    @cached_property
    def people(self) -> pd.DataFrame:
        """`Discovery.nodes`, with labels, the groups' names and every attribute."""
        people, titles = self.figures.copy(), self.groups.set_index("group")["group_name"]
        people.insert(2, "group_name", people["group"].map(titles).astype("str"))
        known = self.found.activity.people
        if known.stated_labels:
            people.insert(1, "label", people["name"].map(known.stated_labels).astype("str"))
        taken = {column: f"node_{column}" for column in ("group_name", "label") if column in people}
        return with_attributes(people, known.attributes.rename(columns=taken))

    @cached_property
    def settings(self) -> dict[str, str]:
        """In words, for a table of two columns."""
        found, settings = self.found, self.found.settings
        asked = {
            settings.asked.levels.parameter.title: f"{settings.level:g}: {found.answer.claim}",
            "False discovery rate (α)": f"{settings.alpha:g}",
            "Procedure": settings.name,
            **found.answer.details,
        }
        return settings_rows(found.activity, self.name, self.sha256, asked)

    @property
    def reading(self) -> str:
        return reading_words(self.found.activity)


def settings_rows(
    activity: Activity, name: str, sha256: str | None, asked: dict[str, str]
) -> dict[str, str]:
    """What was asked, among the facts of the data."""
    calendar = activity.calendar
    zone = f" ({calendar.timezone})" if calendar.clock == "dates" else ""
    rows = {
        "Data": name,
        "Periods": (
            f"{calendar.length:,} of {calendar.period.span(1)}, from {calendar.label(0)} to "
            f"{calendar.end_label(calendar.length - 1)}{zone}"
        ),
        "Direction": "kept" if activity.directed else "ignored",
        **asked,
        "Possible pairs (n)": f"{activity.family_size:,}",
        "SHA-256 of the data": sha256 or "",
    }
    return {what: value for what, value in rows.items() if value}


def reading_words(activity: Activity) -> str:
    """The reading's report, without the skipped rows themselves: they may hold messages."""
    return str(replace(activity.report, examples=())) if activity.report else "Simulated data."
