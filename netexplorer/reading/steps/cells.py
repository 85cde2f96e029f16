"""A batch's cells in one column, for a step that decides once for each distinct value."""

from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netexplorer.arrays import Flags


def step_column(at: int) -> str:
    """The name under which the scan's query hands over a column of the table."""
    return f"step_{at}"


class Cells:
    def __init__(self, column: pa.Array) -> None:
        encoded = pc.dictionary_encode(column)
        self._codes = encoded.indices.to_numpy()
        self._values: list[str] = encoded.dictionary.to_pylist()

    def where(self, test: Callable[[str], object]) -> Flags:
        return np.array([bool(test(value)) for value in self._values], dtype=bool)[self._codes]

    def found_in(self, rows: Flags) -> list[str]:
        """The distinct values of these rows, the commonest first."""
        uses = np.bincount(self._codes[rows], minlength=len(self._values))
        order = np.argsort(-uses, kind="stable")[: np.count_nonzero(uses)]
        return [self._values[at].strip() for at in order]


def lacks_a_party(batch: pa.RecordBatch) -> Flags:
    ends = (pc.equal(pc.utf8_trim(batch[end], " \x1e\x1f"), "") for end in ("sender", "recipient"))
    return np.asarray(pc.or_(*ends).to_numpy(zero_copy_only=False))
