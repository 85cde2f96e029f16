"""The skipped rows: how many there are, why, and where."""

from collections import Counter, defaultdict

import numpy as np

from netexplorer.errors import NetExplorerError
from netexplorer.reading.grouping.messages import Screened
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Skip, SkippedRow, describe_skips

_FAULTS_ALWAYS_ALLOWED = 5
_NO_PART_OF_THE_LOG = (Skip.COMMENT, Skip.EMPTY, Skip.FILTERED, Skip.NAMELESS)


class Skips:
    """How many rows were skipped for each reason, and where the first `keep` of each are."""

    def __init__(self, keep: int | None) -> None:
        self.counts = Counter[Skip]()
        self.places: defaultdict[int, dict[int, Skip]] = defaultdict(dict)  # table -> row -> why
        self._keep = keep

    def add(self, rows: Screened) -> None:
        for reason in map(Skip, np.unique(rows.skip[rows.skip > 0])):
            where = np.flatnonzero(rows.skip == reason) + rows.batch.first_row
            room = None if self._keep is None else max(self._keep - self.counts[reason], 0)
            self.places[rows.batch.table] |= dict.fromkeys(where[:room].tolist(), reason)
            self.counts[reason] += len(where)

    def by_text(self) -> dict[str, int]:
        return {reason.text: self.counts[reason] for reason in sorted(self.counts)}

    def require_enough_rows(
        self, total: int, examples: tuple[SkippedRow, ...], options: ReadOptions
    ) -> None:
        counts, details = self.counts, "\n".join(describe_skips(self.by_text(), examples))
        faults = sum(count for reason, count in counts.items() if reason.is_fault)
        rows = total - sum(counts[why] for why in _NO_PART_OF_THE_LOG)
        if counts.total() == total:
            reset = {"Use all times": {"start": None, "end": None}}
            raise NetExplorerError(
                f"None of the {total:,} rows can be used. Check the columns and the date range.\n"
                f"{details}",
                reset if counts[Skip.OUT_OF_RANGE] else None,
            )
        many = faults > _FAULTS_ALWAYS_ALLOWED or 2 * faults >= rows or options.max_skipped == 0
        if faults > options.max_skipped * rows and many:
            # A log may well name few recipients. Other faults in most rows mean a wrong reading.
            is_misread = 2 * (faults - counts[Skip.NO_RECIPIENT]) > rows
            raise NetExplorerError(
                f"{faults:,} of the {rows:,} rows cannot be read, so a result could mislead. "
                f"Check the columns, or mend the rows.\n{details}",
                None if is_misread else {"Go on without those rows": {"max_skipped": 1.0}},
                about=("source", "target", "time", "separator") if is_misread else (),
            )
