"""The marks of a calendar, and the dates that users type."""

from datetime import date, datetime
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from netexplorer import NetExplorerError
from netexplorer.calendar import Calendar, Period, to_instants
from netexplorer.marks import marks_of
from netexplorer.windows import Window, periods_of, read_window


def dated(first, length, period="1d", zone="UTC"):
    period = Period.parse(period)
    origin = np.array([first], "datetime64[M]" if period.unit == "month" else "datetime64[s]")
    ticks = origin.astype(np.int64)
    if not period.follows_wall_clock:
        ticks = to_instants(ticks, zone)
    return Calendar(length, period, int(ticks[0]), "dates", zone)


SPRING = dated("2004-04-15", 195)
ELAPSED = Calendar(97, Period.parse("1h"), 0, "elapsed")
YEARS = Calendar(64, origin=1962)


@pytest.mark.parametrize(
    ("calendar", "unit", "count", "first"),
    [
        (dated("2024-01-03", 48), "day", 47, "2024-01-04"),
        (dated("2024-01-03", 49), "week", 7, "2024-01-08"),
        (SPRING, "week", 28, "2004-04-19"),
        (dated("2024-01-03", 400), "month", 13, "2024-02-01"),
        (dated("2024-01-01", 60, "1w"), "month", 13, "2024-02-05"),
        (dated("2020-02", 60, "1mo"), "quarter", 20, "2020-04-01"),
        (dated("2000-02", 200, "1mo"), "year", 16, "2001-01-01"),
        (dated("1900-01", 1200, "1mo"), "25 months", 47, "1902-02-01"),
        (dated("2024-01-03T09:15", 100, "15min"), "hour", 25, "2024-01-03 10:00"),
        (dated("2024-01-03T09:00", 60, "1min"), "2 minutes", 29, "2024-01-03 09:02"),
        (dated("2024-03-29T12:00", 99, "1h", "Europe/Paris"), "day", 4, "2024-03-30 00:00"),
        (ELAPSED, "day", 4, "day 2 00:00"),
        (YEARS, "2 steps", 31, "1964"),
    ],
)
def test_the_finest_unit_with_at_most_48_pieces(calendar, unit, count, first):
    marks = marks_of(calendar)
    assert (marks.unit, len(marks), calendar.label(marks.periods[0])) == (unit, count, first)
    assert (marks.bounds[0], marks.bounds[-1]) == (0, calendar.length)


@pytest.mark.parametrize("length", [1, 2, 3, 30, 1000])
def test_the_shares_of_all_windows_sum_to_at_most_one(length):
    marks = marks_of(Calendar(length))
    total = sum(marks.share(Window(*ends)) for ends in combinations(marks.bounds, 2))
    assert total == pytest.approx(min(length, 3) / 3)


def test_dates_move_to_the_nearest_marks_and_a_window_keeps_a_piece():
    marks = marks_of(SPRING)

    def snapped(text):
        return marks.snap(read_window(SPRING, text)).text(SPRING)

    assert snapped("2004-06-16..2004-07-02") == "2004-06-14..2004-07-04"
    assert snapped("2004-06-15..2004-06-16") == "2004-06-14..2004-06-20"
    assert snapped("2004-06-19..2004-06-20") == "2004-06-14..2004-06-20"
    assert snapped("..") == "2004-04-15..2004-10-26"
    assert [marks.nearest(period) for period in (0, 7, 8, 999)] == [4, 4, 11, 193]
    assert (marks.around(11, 1), marks.around(11, 3)) == (Window(4, 18), Window(0, 32))


@pytest.mark.parametrize(
    "calendar",
    [
        SPRING,
        ELAPSED,
        YEARS,
        dated("2020-01", 20, "3mo"),
        dated("2024-01-01", 9, "2w", "Asia/Tokyo"),
        dated("2024-03-30T20:00", 40, "15min", "Europe/Paris"),
    ],
)
def test_every_label_reads_back_as_its_period(calendar):
    for period in range(calendar.length):
        assert periods_of(calendar, calendar.label(period)).start == period
    assert read_window(calendar, Window(2, 7).text(calendar)) == Window(2, 7)


def test_a_day_a_month_or_a_year_counts_whole_at_both_ends():
    assert read_window(SPRING, "2004-05..2004-06").text(SPRING) == "2004-05-01..2004-06-30"
    assert read_window(SPRING, "2004..2004") == read_window(SPRING, None) == Window(0, 195)
    assert read_window(ELAPSED, "2..day 3") == Window(24, 72)
    assert read_window(YEARS, "2012..") == Window(50, 64)
    months = dated("2020-01", 30, "1mo")
    assert read_window(months, "2020-03-15..2020-04-30") == Window(2, 4)
    assert read_window(months, "2021..2021") == Window(12, 24)
    paris = dated("2024-03-30", 99, "1h", "Europe/Paris")
    assert read_window(paris, "2024-03-31..2024-03-31") == Window(24, 47)
    assert periods_of(paris, "2024-03-30T05:00Z") == Window(6, 7)


@pytest.mark.parametrize(
    "moment", [date(2004, 6, 14), datetime(2004, 6, 14, 9), pd.Timestamp("2004-06-14", tz="UTC")]
)
def test_python_dates_are_read_too(moment):
    assert periods_of(SPRING, moment) == Window(60, 61)


@pytest.mark.parametrize(
    ("calendar", "text", "said"),
    [
        (SPRING, "2004-06-14", "Write FROM..TO, such as 2004-04-15..2004-10-26"),
        (SPRING, "2004-07-01..2004-06-01", "Put the earlier one first"),
        (SPRING, "2005..", "outside the log, which runs from 2004-04-15 to 2004-10-26"),
        (SPRING, "..2004-04-14", "outside the log"),
        (SPRING, "6/7/2004..", "'6/7/2004' is not a date"),
        (SPRING, "2004-02-30..", "is not a date"),
        (SPRING, "60..", "is not a date"),
        (YEARS, "2012-01-01..", "is not a step number. The log runs from 1962 to 2025"),
        (ELAPSED, "2012-01-01..", "is not a day of the log"),
    ],
)
def test_a_bad_window_gets_the_cause_and_the_cure(calendar, text, said):
    with pytest.raises(NetExplorerError, match=said):
        read_window(calendar, text)


@pytest.mark.parametrize(
    ("calendar", "words"),
    [
        (dated("2024-01-01", 9, "1w"), "2024-01-01 to 2024-01-14"),
        (dated("2024-01", 9, "1mo"), "2024-01-01 to 2024-02-29"),
        (dated("2024-01-01", 9), "2024-01-01 to 2024-01-02"),
        (dated("2024-01-01", 9, "1h"), "2024-01-01 00:00 to 2024-01-01 01:00"),
        (Calendar(9, Period(5, "step")), "1 to 10"),
        (Calendar(9, Period(1, "week"), 0, "elapsed"), "day 1 to day 14"),
    ],
)
def test_dates_end_on_the_last_day_that_they_cover(calendar, words):
    assert Window(0, 2).words(calendar) == words
    assert read_window(calendar, Window(0, 2).text(calendar)) == Window(0, 2)
