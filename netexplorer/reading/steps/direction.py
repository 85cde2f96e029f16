"""The second step: a row that is said to come in goes from its recipient to its sender."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netexplorer.arrays import Flags, Ints
from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.roles import Layout, Turning
from netexplorer.reading.report import Notice, Skip, listing, shorten
from netexplorer.reading.steps.cells import Cells, lacks_a_party
from netexplorer.reading.vocabulary.values import (
    NEGATIVE,
    NEGATIVE_PATTERN,
    NONZERO_PATTERN,
    POSITIVE,
    ZERO,
    folded,
    is_inward,
)

WAY = "way"  # the column of the scan's query
_MOST_WAYS = 200
# A real list, or one of mail addresses or phone numbers.
_SEVERAL_PEOPLE = r"[^\x1e\x1f\s][\x1e\x1f]+[^\x1e\x1f\s]|@.*[;,].*@|\d{5}\s*[;,|]\s*\+?\d{5}"


def way_sql(turning: Turning) -> str:
    cell = f"c{turning.column}"
    if not turning.is_by_sign:
        return cell
    return f"""CASE WHEN NOT regexp_matches(coalesce({cell}, ''), '{NONZERO_PATTERN}') THEN '{ZERO}'
        WHEN regexp_matches({cell}, '{NEGATIVE_PATTERN}') THEN '{NEGATIVE}'
        ELSE '{POSITIVE}' END"""


class Direction:
    """For all the tables of one log."""

    def __init__(self) -> None:
        self._turning: Turning | None = None
        self._ways: dict[str, str] = {}  # each value as it is compared, and as it is written

    def apply(
        self, layout: Layout, batch: pa.RecordBatch, ends: tuple[Ints, Ints], problem: Ints
    ) -> tuple[Ints, Ints, Ints]:
        """The senders, the recipients and the problems."""
        if not (turning := layout.turning):
            return *ends, problem
        self._turning, cells = turning, Cells(batch[WAY])
        for value in cells.found_in((problem == 0) & ~lacks_a_party(batch))[: _MOST_WAYS + 1]:
            self._ways.setdefault(folded(value), value)
        if turning.inward is None and len(self._ways) > _MOST_WAYS:
            raise NetExplorerError(
                f"The column {shorten(turning.name)} has too many values to say which way a row "
                "goes. Choose another, or say which of them come in.",
                {"Go on without it": {"direction": None}},
                about=("direction", "inward"),
            )
        is_turned = cells.where(turning.turns_way)
        # Where the other party is a group, the row does not say which of them wrote.
        is_unclear = is_turned & (problem == 0) & _names_several(batch["recipient"])
        problem = np.where(is_unclear, Skip.NO_SENDER, problem).astype(np.int8)
        is_turned = is_turned & ~is_unclear
        first, second = ends
        return np.where(is_turned, second, first), np.where(is_turned, first, second), problem

    def finish(self) -> list[Notice]:
        """Without `inward`, every value in the whole log must tell its way."""
        if not (turning := self._turning) or turning.is_by_sign:
            return []
        name, values = shorten(turning.name), list(self._ways.values())
        turned = [value for value in values if turning.turns_way(value)]
        if turning.inward is None:
            if unknown := [value for value in values if is_inward(value) is None]:
                raise _which_way(name, turned, unknown)
            return []
        if values and not turned:
            text = f"No row was turned round: {name} has only {listing(values)}."
            return [Notice(text, about=("inward",))]
        # Someone who turns the outgoing rows has put the owner second.
        forgotten = [value for value in values if is_inward(value) and value not in turned]
        if forgotten and any(map(is_inward, turned)):
            text = f"Rows whose {name} is {listing(forgotten)} count as outgoing."
            return [Notice(text, {"They come in": {"inward": ",".join(turned + forgotten)}})]
        return []


def _names_several(cells: pa.Array) -> Flags:
    distinct = pc.dictionary_encode(cells)
    found = pc.match_substring_regex(distinct.dictionary, _SEVERAL_PEOPLE)
    return np.asarray(found.take(distinct.indices).to_numpy(zero_copy_only=False))


def _which_way(name: str, inward: list[str], unknown: list[str]) -> NetExplorerError:
    if inward:
        readings = {"They come in": inward + unknown, "They go out": inward}
    else:
        readings = {f"{listing([value])} comes in": [value] for value in unknown[:3]}
    return NetExplorerError(
        f"It is unclear whether the rows whose {name} is {listing(unknown)} come in or go out. "
        "Say which values mean that a row comes in.",
        {label: {"inward": ",".join(values) or ","} for label, values in readings.items()},
        about=("inward", "where"),
    )
