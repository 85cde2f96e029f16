"""Wording that every layer needs."""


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
