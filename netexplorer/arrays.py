"""Array types, and helpers for sorted and segmented arrays."""

import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.signedinteger[Any]]
Flags = NDArray[np.bool_]
Texts = NDArray[np.object_]

# 64 bits then hold logs up to 2^28: the largest factor or loss in each of the most periods allowed.
FIXED_POINT = 2.0**35
# NumPy lets threads run side by side, but more than a few only wait for memory.
THREADS = min(os.cpu_count() or 1, 4)


def run_starts(*columns: NDArray[Any]) -> Ints:
    """Positions where a run of equal rows begins."""
    begins = np.zeros(len(columns[0]), dtype=bool)
    begins[:1] = True
    for column in columns:
        begins[1:] |= column[1:] != column[:-1]
    return np.flatnonzero(begins)


def ranks_within(lengths: Ints) -> Ints:
    """0, 1, ... counted afresh in each of consecutive segments of these lengths."""
    return np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)


def to_fixed_point(values: Floats) -> Ints:
    """Logs as integers. A running sum over many pairs is then exact, even if it wraps around,
    so no pair's result depends on the pairs stored before it."""
    scaled = values * FIXED_POINT
    return np.rint(scaled, out=scaled).astype(np.int64)
