"""Wording that every layer needs."""

from math import floor, isinf, log

from netexplorer.calendar import Calendar, Period

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def duration(seconds: int) -> str:
    for unit, size in (("year", 365 * 86_400), ("day", 86_400), ("hour", 3_600), ("minute", 60)):
        if seconds >= 2 * size or seconds == size:
            return counted(round(seconds / size), unit)
    return counted(seconds, "second")


def amount(number: float, noun: str = "") -> str:
    """Of messages, which a count column may make a fraction."""
    figure = f"{number:,.2f}".removesuffix(".00")
    return f"{figure} {noun}{'' if number == 1 else 's'}" if noun else figure


def power_of_ten(log10: float) -> str:
    """A number given by its logarithm, as it may not fit a float."""
    if isinf(log10):
        return "∞" if log10 > 0 else "0"
    if -3 <= log10 < 6:
        return f"{10**log10:,.0f}" if log10 >= 2 else f"{10**log10:.2g}".replace("1e+02", "100")
    exponent = floor(log10 + 0.003)
    return f"{10 ** (log10 - exponent):.1f}×10{str(exponent).translate(_SUPERSCRIPTS)}"


def from_log(value: float) -> str:
    return power_of_ten(value / log(10))


def periods_noun(period: Period) -> str:
    return f"{period.noun}s" if period.count == 1 else "periods"


def moment(calendar: Calendar, period: int) -> str:
    preposition = {"step": "at step", "year": "in"}.get(calendar.period.noun, "on")
    return f"{preposition} {calendar.label(period)}"


def roughly(number: float) -> str:
    return f"{number:,.0f}" if number >= 10 else f"{number:.2g}"
