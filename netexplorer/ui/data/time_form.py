"""The controls for a log's times: the period, the zone and the range."""

from datetime import date
from functools import cache
from typing import Any
from zoneinfo import available_timezones

import streamlit as st

from netexplorer.calendar import Calendar, Period
from netexplorer.reading.options import AUTO
from netexplorer.ui.controls.widgets import bound, number
from netexplorer.ui.data.fields import GUESS, Fields

_UNITS = ("minute", "hour", "day", "week", "month")
_TIME_UNITS = {
    None: GUESS,
    "s": "Seconds",
    "ms": "Milliseconds",
    "us": "Microseconds",
    "ns": "Nanoseconds",
    "step": "Steps or years",
    "serial": "Spreadsheet dates",
    "apple": "Since 2001, as on Apple's devices",
}
_DATE_ORDERS = {None: GUESS, "dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}


class TimeForm:
    """`calendar` is that of the log's last good reading, if it has had one."""

    def __init__(self, fields: Fields, calendar: Calendar | None) -> None:
        self._fields, self._calendar = fields, calendar
        self._clock = calendar.clock if calendar else "dates"

    def period(self) -> None:
        asked = self._fields.options.period
        fitted = self._calendar.period if self._calendar else Period(1, "day")
        shown = fitted if asked == AUTO else Period.parse(asked)
        if self._clock == "steps" and shown.unit != "step":
            shown = Period(1, "step")
        units = ["step"] if self._clock == "steps" else list(dict.fromkeys([*_UNITS, shown.unit]))
        count = number(
            "Period",
            shown.count,
            key="read-period",
            step=1,
            min_value=1,
            width=80,
            help="Time is cut into periods of this length. A pair is active in a period if it has "
            "a message in it; more messages in the same period add nothing.",
        )
        unit = bound(
            st.selectbox,
            "Unit of the period",
            shown.unit,
            key="read-unit",
            options=units,
            format_func="{}s".format,
            label_visibility="hidden",
            width=110,
        )
        self._fields.note("period", f"{shown.count} {shown.unit}", f"{count} {unit}")

    def more(self) -> None:
        self._fields.choice(
            "Time zone", "timezone", _timezones(), help="Days begin at midnight here."
        )
        with st.container(horizontal=True, wrap=False):
            self._limit("From", "start")
            self._limit("Up to and including", "end")
        self._fields.choice("Dates such as 03/04/05", "date_order", _DATE_ORDERS)
        self._fields.choice("Times that are plain numbers", "time_unit", _TIME_UNITS)

    def _limit(self, label: str, field: str) -> None:
        text = getattr(self._fields.options, field)
        try:
            day = date.fromisoformat(text) if text else None
            is_day = self._clock == "dates"
        except ValueError:
            day, is_day = None, False
        if is_day:
            limits = {"min_value": date(1700, 1, 1), "max_value": date(2300, 1, 1)}
            key = f"read-{field}-day"
            self._fields.note(field, day, bound(_empty_date_input, label, day, key=key, **limits))
        else:
            typed = bound(st.text_input, label, text or "", key=f"read-{field}")
            self._fields.note(field, text, typed.strip() or None)


def _empty_date_input(label: str, **options: Any) -> Any:
    return st.date_input(label, None, format="YYYY-MM-DD", **options)


@cache
def _timezones() -> dict[str, str]:
    return {zone: zone for zone in ["UTC", *sorted(available_timezones())]}
