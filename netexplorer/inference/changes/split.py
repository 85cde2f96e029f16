"""Where a log is cut, how far the two sides reach, and their share of the error budget."""

from typing import NamedTuple

from netexplorer.calendar import Calendar
from netexplorer.errors import NetExplorerError
from netexplorer.inference.changes.settings import REACHES, ChangeSettings
from netexplorer.marks import marks_of
from netexplorer.windows import Window, periods_of, read_window, whole_log


class Split(NamedTuple):
    before: Window
    after: Window
    share: float

    @property
    def at(self) -> int:
        """The first period of the later side."""
        return self.after.start

    @classmethod
    def within(cls, window: Window, at: int, share: float) -> "Split":
        return cls(Window(window.start, at), Window(at, window.stop), share)


def split_at_mark(calendar: Calendar, mark: int, reach: int | None) -> Split:
    """Half of the budget is for sides that run to the log's ends, and half for the reaches."""
    marks = marks_of(calendar)
    if reach is None:
        return Split.within(whole_log(calendar), mark, 1 / (2 * len(marks)))
    return Split.within(marks.around(mark, reach), mark, 1 / (2 * len(REACHES) * len(marks)))


def split_as_asked(calendar: Calendar, settings: ChangeSettings) -> Split:
    """For settings with a date. Unless it was planned, it moves to the nearest mark."""
    period, marks = asked_period(calendar, settings), marks_of(calendar)
    if settings.planned:
        return Split.within(_planned_window(calendar, settings, period), period, 1.0)
    mark = marks.nearest(period)
    if min(period, calendar.length - period) < abs(mark - period):
        raise NetExplorerError(
            f"{settings.at} is at the very edge of the log, so one side would hold too little. "
            f"Choose a date from {calendar.label(marks.periods[0])} to "
            f"{calendar.label(marks.periods[-1])}."
        )
    return split_at_mark(calendar, mark, settings.reach)


def require_two_periods(calendar: Calendar) -> None:
    if calendar.length < 2:
        raise NetExplorerError(
            "The log has a single period, so there is no before and after. Use shorter periods."
        )


def asked_period(calendar: Calendar, settings: ChangeSettings) -> int:
    require_two_periods(calendar)
    period = periods_of(calendar, str(settings.at)).start
    if not 0 < period < calendar.length:
        cause = "is the log's first period, so nothing lies before it"
        if period:
            cause = f"lies outside the log, which runs from {whole_log(calendar).words(calendar)}"
        raise NetExplorerError(
            f"{settings.at} {cause}. Choose a date with time on both sides, such as "
            f"{calendar.label(marks_of(calendar).nearest(calendar.length // 2))}."
        )
    return period


def _planned_window(calendar: Calendar, settings: ChangeSettings, at: int) -> Window:
    if settings.reach is not None:
        # The sides of the nearest mark, moved along with the date. The log's own ends stay.
        marks = marks_of(calendar)
        mark = marks.nearest(at)
        start, stop = marks.around(mark, settings.reach)
        return Window(
            max(start + at - mark, 0) if start else 0,
            min(stop + at - mark, calendar.length) if stop < calendar.length else stop,
        )
    window = read_window(calendar, settings.window)
    if not window.start < at < window.stop:
        raise NetExplorerError(
            f"The window {window.words(calendar)} does not lie on both sides of {settings.at}. "
            "Let it begin before that date, and end on it or later."
        )
    return window
