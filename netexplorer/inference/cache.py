"""Work that is done once for an Activity, and goes when the Activity does."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from netexplorer.activity import Activity

T = TypeVar("T")

_KEPT: WeakKeyDictionary[Activity, dict[Hashable, Any]] = WeakKeyDictionary()


def remembered(activity: Activity, key: Hashable, make: Callable[[], T]) -> T:
    """What `make` returns must not refer to the Activity, or neither would ever be freed."""
    kept = _KEPT.setdefault(activity, {})
    if key not in kept:
        kept[key] = make()
    return kept[key]


def latest(activity: Activity, kind: str, inputs: Hashable, make: Callable[[], T]) -> T:
    """As `remembered`, but only the last of its kind is kept: there may be thousands."""
    kept = _KEPT.setdefault(activity, {})
    last: tuple[Hashable, T] | None = kept.get(kind)
    if last is None or last[0] != inputs:
        last = kept[kind] = inputs, make()
    return last[1]
