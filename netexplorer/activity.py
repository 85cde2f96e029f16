"""Activity: which pairs were active in which periods, stored sparsely."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from netexplorer.amounts import MESSAGES, Amounts, Unit
from netexplorer.arrays import Floats, Ints, Texts, ranks_within
from netexplorer.calendar import Calendar
from netexplorer.errors import NetExplorerError, is_whole
from netexplorer.groupings import Grouping, groupings_of
from netexplorer.people import People

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from netexplorer.reading.nodetable import NodeTable
    from netexplorer.reading.report import ReadingReport

MAX_FAMILY_SIZE = 10**18
MAX_PERIODS = 5_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Activity:
    """The observed pairs of a network and the periods in which each was active.

    Make one with `read_messages` or `Activity.from_matrix`. Nodes are sorted by name, and pairs by
    source, then target. A *cell* is one active period of one pair: pair i owns the cells
    `indptr[i]:indptr[i + 1]`. Silent pairs are counted in `family_size` and never stored.

    Examples
    --------
    >>> from netexplorer import Activity
    >>> activity = Activity.from_matrix([[1, 0, 1]], pairs=[("bob", "ann")], family_size=2)
    >>> list(activity.nodes), activity.n_pairs, activity.n_periods, activity.family_size
    (['ann', 'bob'], 1, 3, 2)
    """

    nodes: Texts
    source: Ints
    target: Ints
    indptr: Ints
    cell_period: Ints
    messages: Ints | Floats
    calendar: Calendar
    family_size: int
    directed: bool = True
    report: ReadingReport | None = field(default=None, repr=False)
    # Under pseudonyms: each node's number under the real names, so that the groups stay the same.
    real_order: Ints | None = field(default=None, repr=False)
    # Read them through `amounts`. They are stored narrow, and None if every cell holds one message.
    cell_amounts: Ints | Floats | None = field(default=None, repr=False)
    unit: Unit = field(default=MESSAGES, repr=False)
    # Labels and attributes that were added after the reading, as the app's upload does.
    node_table: NodeTable | None = field(default=None, repr=False)
    # For a copy that lacks the names or attributes from which `groupings` would be made.
    inherited_groupings: Mapping[str, Grouping] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if not is_whole(self.family_size) or not 1 <= self.family_size <= MAX_FAMILY_SIZE:
            raise NetExplorerError(
                f"The number of possible pairs (n) is {self.family_size}, but must be a whole "
                "number from 1 to 10^18. Leave it out to count every pair of nodes."
            )
        if self.family_size < self.n_pairs:
            raise NetExplorerError(
                f"The stated number of possible pairs (n = {self.family_size:,}) is below the "
                f"{self.n_pairs:,} pairs seen in the data. n counts every pair that could have "
                "been active: raise it, or leave it out."
            )
        if self.n_periods > MAX_PERIODS:
            raise NetExplorerError(
                f"There are {self.n_periods:,} periods, but at most {MAX_PERIODS:,} can be "
                "tested. Use longer periods."
            )

    @classmethod
    def from_matrix(
        cls,
        x: Any,
        *,
        pairs: Sequence[tuple[str, str]] | None = None,
        directed: bool = True,
        family_size: int | None = None,
    ) -> Activity:
        """From a pairs × periods array of 0 and 1. Every row counts in n, silent ones too.

        A SciPy sparse array stays sparse. `pairs` names each row's two nodes. Without it, row 3
        joins the nodes "3" and "3'".

        Returns
        -------
        An Activity, for `discover`. It has no `report`.

        Examples
        --------
        >>> from netexplorer import Activity
        >>> Activity.from_matrix([[1, 0, 1], [0, 0, 0]], pairs=[("ann", "bob"), ("ann", "cat")])
        Activity(3 nodes, 1 active pairs of 2, 3 periods)
        """
        matrix = _binary_matrix(x)
        rows, periods = matrix.shape
        ends = _ends(pairs, rows)
        nodes, codes = np.unique(ends, return_inverse=True)
        source, target = (codes if directed else np.sort(codes, axis=1)).T
        distinct, order = np.unique(source * len(nodes) + target, return_index=True)
        if len(distinct) < rows:
            raise NetExplorerError("Two rows of the matrix name the same pair. Merge them first.")
        order = order[np.diff(matrix.indptr)[order] > 0]
        active = matrix[order]
        indptr = active.indptr.astype(np.int64)
        return cls(
            nodes=nodes.astype(object),
            source=source[order],
            target=target[order],
            indptr=indptr,
            cell_period=active.indices.astype(np.int32),
            messages=np.diff(indptr),
            calendar=Calendar(periods),
            family_size=rows if family_size is None else family_size,
            directed=directed,
        )

    @property
    def n_periods(self) -> int:
        return self.calendar.length

    @property
    def n_pairs(self) -> int:
        return len(self.source)

    @cached_property
    def people(self) -> People:
        return People.of(self.nodes, self.report, self.node_table)

    @cached_property
    def groupings(self) -> Mapping[str, Grouping]:
        """The ways to sort the people into groups, by the attribute's name."""
        return self.inherited_groupings or groupings_of(self.people)

    @cached_property
    def active_periods(self) -> Ints:
        """S: how many periods each pair was active in."""
        return np.diff(self.indptr)

    @property
    def has_amounts(self) -> bool:
        """Whether the log has a column of amounts. Without one, `amounts` counts messages."""
        return self.unit != MESSAGES

    @cached_property
    def amounts(self) -> Amounts:
        if self.cell_amounts is not None:
            return Amounts(np.asarray(self.cell_amounts, dtype=float), self.unit, self.indptr)
        if not np.array_equal(self.messages, self.active_periods):
            raise NetExplorerError(
                "This Activity does not hold each period's number of messages, as an earlier "
                "version of netexplorer made it. Read the log again."
            )
        return Amounts(np.ones(len(self.cell_period)), self.unit, self.indptr)

    @cached_property
    def first_period(self) -> Ints:
        return self.cell_period[self.indptr[:-1]]

    @cached_property
    def cell_pair(self) -> Ints:
        return np.repeat(np.arange(self.n_pairs, dtype=np.int32), self.active_periods)

    @cached_property
    def cell_rank(self) -> Ints:
        """How many active periods of the same pair come before each cell."""
        return ranks_within(self.active_periods).astype(np.int32)

    @cached_property
    def cell_until(self) -> Ints:
        """The same pair's next active period, or T after its last."""
        until = np.roll(self.cell_period, -1)
        until[self.indptr[1:] - 1] = self.n_periods
        return until

    @cached_property
    def _pair_keys(self) -> Ints:
        """One number for each pair, ascending, and a last one that no pair can exceed."""
        keys = self.source.astype(np.int64) * len(self.nodes) + self.target
        return np.append(keys, len(self.nodes) ** 2)

    def periods_of(self, pair: int) -> Ints:
        return self.cell_period[self.indptr[pair] : self.indptr[pair + 1]]

    def names_of(self, pair: int) -> tuple[str, str]:
        return self.nodes[self.source[pair]], self.nodes[self.target[pair]]

    def find_node(self, name: str) -> int | None:
        node = bisect_left(self.nodes, name)
        return node if node < len(self.nodes) and self.nodes[node] == name else None

    def find_pair(self, source: str, target: str) -> int | None:
        ends = self.find_node(source), self.find_node(target)
        if None in ends:
            return None
        pair = int(self.find_pairs(np.array(ends[:1]), np.array(ends[1:]))[0])
        return None if pair < 0 else pair

    def find_pairs(self, source: Ints, target: Ints) -> Ints:
        """The pair that joins each two nodes, or -1 where it was never active."""
        if not self.directed:
            source, target = np.minimum(source, target), np.maximum(source, target)
        keys = source.astype(np.int64) * len(self.nodes) + target
        order, pair = np.argsort(keys), np.empty_like(keys)  # searching in order is much faster
        pair[order] = np.searchsorted(self._pair_keys, keys[order])
        return np.where(self._pair_keys[pair] == keys, pair, -1)

    def __repr__(self) -> str:
        return (
            f"Activity({len(self.nodes):,} nodes, {self.n_pairs:,} active pairs of "
            f"{self.family_size:,}, {self.n_periods:,} periods)"
        )


def _binary_matrix(x: Any) -> csr_array:
    """The active cells, each row's in order."""
    from scipy.sparse import csr_array, issparse  # slow to load, and no file needs it

    with suppress(TypeError, ValueError):  # ragged rows, text or missing values
        matrix = csr_array(x, copy=True) if issparse(x) else _as_sparse(np.asarray(x))
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        if matrix.ndim == 2 and 0 not in matrix.shape and (matrix.data == 1).all():
            return matrix
    raise NetExplorerError(
        "The matrix must have one row for each pair and one column for each period, "
        "at least one of each, and hold only 0 and 1."
    )


def _as_sparse(dense: np.ndarray) -> csr_array:
    """With NaN for whatever is neither 0 nor 1. Unlike SciPy's own, it takes object arrays."""
    from scipy.sparse import csr_array

    rows, periods = dense.shape
    cells = np.flatnonzero(dense != 0)
    indptr = np.searchsorted(cells, np.arange(rows + 1) * periods)
    values = np.where(dense.ravel()[cells] == 1, 1, np.nan)
    return csr_array((values, cells % max(periods, 1), indptr), dense.shape)


def _ends(pairs: Sequence[tuple[str, str]] | None, rows: int) -> np.ndarray:
    named = [(str(row), f"{row}'") for row in range(rows)] if pairs is None else pairs
    with suppress(ValueError):  # ragged
        ends = np.array(named, dtype=str)
        if ends.shape == (rows, 2):
            return ends
    raise NetExplorerError(f"Give one (source, target) pair for each of the {rows:,} rows.")
