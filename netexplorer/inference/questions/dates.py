"""The dates that a question is about: their parameters, and what becomes of them in one log."""

from dataclasses import dataclass
from typing import Any

from netexplorer.calendar import Calendar
from netexplorer.errors import NetExplorerError, is_whole
from netexplorer.inference.evidence.window_means import cut
from netexplorer.inference.questions.parameter import Parameter, Values
from netexplorer.marks import marks_of
from netexplorer.windows import Window, read_window
from netexplorer.words import counted, moment

MOST_PARTS = 100
_FRACTIONS = {2: "each half", 3: "each third", 4: "each quarter", 5: "each fifth"}


@dataclass(frozen=True)
class Dates:
    calendar: Calendar
    asked: Window
    window: Window  # the one that is tested
    parts: tuple[Window, ...]
    is_planned: bool

    @classmethod
    def of(cls, calendar: Calendar, values: Values) -> "Dates":
        asked, is_planned = read_window(calendar, values[WINDOW.name]), values[PLANNED.name]
        window, parts = asked if is_planned else marks_of(calendar).snap(asked), values[PARTS.name]
        if window.length < parts:
            raise NetExplorerError(
                f"The dates {window.text(calendar)} have {counted(window.length, 'period')}, too "
                f"few for {parts} parts. Choose longer dates, fewer parts or shorter periods."
            )
        return cls(calendar, asked, window, tuple(cut(window, parts)), is_planned)

    @property
    def share(self) -> float:
        """Of the error budget."""
        return 1.0 if self.is_planned else marks_of(self.calendar).share(self.window)

    @property
    def words(self) -> str:
        """As in "on average in each third of the time from 2024-01-01 to 2024-06-30"."""
        span, parts = self.span(self.window), len(self.parts)
        if parts == 1:
            return f"on average {span}"
        return f"on average in {_FRACTIONS.get(parts, f'each of {parts} parts')} of the time {span}"

    def span(self, window: Window) -> str:
        if window.length == 1:
            return moment(self.calendar, window.start)
        return f"from {self.calendar.label_prefix}{window.words(self.calendar)}"

    @property
    def moved_notice(self) -> str:
        """Empty unless the tested dates are not those that were asked for."""
        if self.window == self.asked:
            return ""
        return (
            f"The dates {self.asked.text(self.calendar)} were moved to "
            f"{self.window.text(self.calendar)}: dates that are chosen after looking run between "
            f"marks, which lie {_apart(marks_of(self.calendar).unit)} apart. Dates that you fixed "
            "beforehand (planned) are tested as they are."
        )


def _apart(unit: str) -> str:
    return unit if unit[0].isdigit() else f"one {unit}"


def _checked_window(window: Any, earlier: Values) -> str | None:
    """Only the log can tell whether the two ends are its kind of date."""
    if isinstance(window, tuple | list) and len(window) == 2:
        window = "..".join("" if end is None else str(end) for end in window)
    if not isinstance(window, str) or (window.strip() and ".." not in window):
        raise NetExplorerError(
            f"The dates {str(window)!r} are not understood. Write FROM..TO, such as "
            "2024-01-01..2024-06-30. Either end may be left out."
        )
    text = "..".join(end.strip() for end in window.split("..", 1))
    return None if text in ("", "..") else text


def _checked_parts(parts: Any, earlier: Values) -> int:
    if not (is_whole(parts) and 1 <= parts <= MOST_PARTS):
        raise NetExplorerError(
            f"The number of parts is {parts!r}, but must be a whole number from 1 to {MOST_PARTS}. "
            "With 3, an edge must be above the level in each third of the dates."
        )
    return int(parts)


def _checked_planned(planned: Any, earlier: Values) -> bool:
    if planned not in (True, False):
        raise NetExplorerError(f"Planned is {planned!r}, but must be True or False.")
    return bool(planned)


WINDOW = Parameter(
    name="window",
    title="Dates (from..to)",
    noun="The window of dates",
    help="Such as 2024-03..2024-06. Both ends count, and either may be left out. Empty means the "
    "whole log. No data are cut.",
    flag_help="the dates or steps to average over; either end may be left out (the whole log)",
    metavar="FROM..TO",
    kind=str,
    check=_checked_window,
    belongs_to_log=True,
)
PARTS = Parameter(
    name="parts",
    title="Parts of the dates",
    noun="The number of parts",
    help="The dates are cut into this many equal parts, and an edge must be above the level in "
    "each. Choose it before looking.",
    flag_help="ask for the level in each of K equal parts of the window (1)",
    metavar="K",
    kind=int,
    default=1,
    check=_checked_parts,
)
PLANNED = Parameter(
    name="planned",
    title="I fixed these dates beforehand",
    noun="The choice of dates fixed beforehand",
    help="The dates are then tested exactly as they are, and more edges are found. The price is "
    "that the guarantee no longer holds if you try other dates.",
    flag_help="the window was fixed before looking: it is not moved to marks, and finds more",
    kind=bool,
    default=False,
    check=_checked_planned,
    belongs_to_log=True,
)
