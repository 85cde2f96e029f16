"""The first step: which rows count. Those that the user leaves out are no faults, and neither
are those that by their nature name nobody."""

from collections import defaultdict

import numpy as np
import pyarrow as pa

from netexplorer.arrays import Flags, Ints
from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.roles import Condition, Layout
from netexplorer.reading.report import Notice, Skip, listing, shorten
from netexplorer.reading.steps.cells import Cells, lacks_a_party, step_column
from netexplorer.reading.vocabulary.values import folded, names_nobody

_VALUES_NAMED = 12


class Filter:
    """For all the tables of one log."""

    def __init__(self) -> None:
        # By the name of a column: what is asked for but has not come, and some of what has.
        self._missing: dict[str, dict[str, str]] = {}
        self._seen: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self._has_kept = False

    def apply(self, layout: Layout, batch: pa.RecordBatch, problem: Ints) -> Ints:
        """`problem`, with a Skip for each further row that does not count."""
        is_sound = problem == 0
        for condition in layout.conditions:
            cells = Cells(batch[step_column(condition.column)])
            self._note(condition, cells.found_in(is_sound))
            problem = np.where(is_sound & ~cells.where(condition.admits), Skip.FILTERED, problem)
        self._has_kept |= bool((problem == 0).any())
        if layout.nameless:
            problem = np.where((problem == 0) & _is_nameless(layout, batch), Skip.NAMELESS, problem)
        return problem.astype(np.int8, copy=False)

    def _note(self, condition: Condition, values: list[str]) -> None:
        asked = {folded(value): value for value in (*condition.wanted, *condition.unwanted)}
        missing = self._missing.setdefault(condition.name, asked)
        for value in values if missing else ():
            missing.pop(folded(value), None)
        self._seen[condition.name] |= dict.fromkeys(values[: _VALUES_NAMED + 1])

    def finish(self) -> list[Notice]:
        """A value that no row has may be misspelled."""
        if self._seen and not self._has_kept:
            raise NetExplorerError(
                f"No row passes the filter. {' '.join(map(self._contents, self._seen))}",
                {"Use all rows": {"where": ()}},
            )
        return [
            Notice(
                f"The filter names {listing(missing.values())}, which no row has in "
                f"{shorten(name)}. {self._contents(name)}"
            )
            for name, missing in self._missing.items()
            if missing
        ]

    def _contents(self, name: str) -> str:
        return f"The column {shorten(name)} has {listing(self._seen[name], _VALUES_NAMED)}."


def _is_nameless(layout: Layout, batch: pa.RecordBatch) -> Flags:
    nameless, is_blank = layout.nameless, lacks_a_party(batch)
    assert nameless is not None
    if nameless.column is None or not is_blank.any():
        return is_blank
    kinds = Cells(batch[step_column(nameless.column)].filter(is_blank))
    is_blank = is_blank.copy()
    is_blank[is_blank] = kinds.where(lambda v: names_nobody(v) or v.strip() in nameless.kinds)
    return is_blank
