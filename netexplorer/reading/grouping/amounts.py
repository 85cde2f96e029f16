"""From the amounts as scanned to amounts that can be added up, or to a question."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from netexplorer.amounts import Unit, figure
from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.amounts import unit_of_header
from netexplorer.reading.grouping.scan import Batch, Scan
from netexplorer.reading.limits import MAX_AMOUNT
from netexplorer.reading.options import ANY_CURRENCY, DECIMALS, NO_CURRENCY, ReadOptions
from netexplorer.reading.report import Notice, Skip, shorten
from netexplorer.reading.values.amounts import read_frame
from netexplorer.reading.values.units import as_unit, unit_name
from netexplorer.words import counted

_MOST_UNITS_OFFERED = 8
# One amount this many times the next, among at least this many, is more likely a slip than not.
_OUTLIER_FACTOR, _OUTLIER_AMONG = 1_000, 20


class _Signs(NamedTuple):
    """One way to treat signs: 1 keeps a row as it is, -1 turns it round, and 0 leaves it out."""

    positive: int
    negative: int
    choice: str
    account: str


SIGNS = {
    "positive": _Signs(1, 0, "Use only the positive ones", "negative ones are left out"),
    "negative": _Signs(0, 1, "Use only the negative ones", "only the negative ones are used"),
    "ignore": _Signs(1, 1, "Ignore the signs", "signs are ignored"),
    "negative-back": _Signs(
        1, -1, "Negative ones go the other way", "negative ones go from recipient to sender"
    ),
    "positive-back": _Signs(
        -1, 1, "Positive ones go the other way", "positive ones go from recipient to sender"
    ),
}


class RowAmounts(NamedTuple):
    size: Floats  # above 0 wherever `skip` is 0
    is_reversed: Flags
    skip: Ints


class AmountReader:
    """Settles the decimal mark, the currency and the signs for the whole log, in that order."""

    def __init__(self, scan: Scan, options: ReadOptions) -> None:
        self._scan, self._options = scan, options
        frames = [read_frame(text) for text in scan.amount_frames.texts()]
        self._factor = np.array([frame.factor for frame in frames])
        self._value = np.array([frame.value for frame in frames], dtype=float)
        headers = [
            table.columns[layout.amount] if layout.amount is not None else ""
            for table, layout in zip(scan.tables, scan.layouts, strict=True)
        ]
        self._column = shorten(headers[0])
        # For each table and frame, the unit's place in `unit_names`. "" is no unit.
        units = {
            header: [frame.unit or stated for frame in frames]
            for header in set(headers)
            for stated in [unit_of_header(header)]
        }
        self.unit_names = sorted({name for names in units.values() for name in names})
        places = {h: np.searchsorted(self.unit_names, names) for h, names in units.items()}
        self._unit = [places[header] for header in headers]
        self.decimal = options.decimal or self._find_decimal()
        self.notices: list[Notice] = []
        name, self._is_kept_unit = self._choose_unit()
        self.unit: Unit = as_unit(name, self._column)
        self._signs, remark = self._choose_signs()
        kept = "" if self._is_kept_unit.all() else ", the others left out"
        said = [f"in {shorten(name)}{kept}" if name else f"in no stated unit{kept}", remark]
        self.how = f"Amounts: {'; '.join(filter(None, said))}."

    def signed(self, batch: Batch) -> Floats:
        """Each row's amount as it is written: 0 for none, and NaN if it cannot be read."""
        assert batch.amounts
        point, comma, frame = batch.amounts
        first, second = (point, comma) if self.decimal == "point" else (comma, point)
        number = np.where(np.isnan(first), second, first)  # 12,50 has one reading in any column
        value = self._value[frame]
        signed = np.where(np.isnan(value), number * self._factor[frame], value)
        return np.abs(signed) if self._scan.layouts[batch.table].ignores_signs else signed

    def units(self, batch: Batch) -> Ints:
        """Each row's place in `unit_names`."""
        assert batch.amounts
        return self._unit[batch.table][batch.amounts.frame]

    def screen(self, batch: Batch) -> RowAmounts:
        signed = self.signed(batch)
        size = np.abs(signed)
        way = np.where(signed < 0, self._signs.negative, self._signs.positive)
        reasons = {
            Skip.BAD_AMOUNT: np.isnan(signed),
            Skip.HUGE_AMOUNT: size >= MAX_AMOUNT,
            Skip.NO_AMOUNT: size == 0,
            Skip.OTHER_CURRENCY: ~self._is_kept_unit[self.units(batch)],
            Skip.OTHER_SIGN: way == 0,
        }
        skip = np.select(list(reasons.values()), list(map(int, reasons)), 0).astype(np.int8)
        return RowAmounts(size, way < 0, skip)

    @classmethod
    def as_written(cls, scan: Scan, options: ReadOptions) -> "AmountReader":
        """One that leaves the currency and the signs open, and so asks about neither."""
        return cls(scan, replace(options, currency=ANY_CURRENCY, amount_sign="ignore"))

    def decimal_evidence(self) -> tuple[set[str], tuple[float, float] | None]:
        """The marks that some amount must have, and the two readings of one that is open."""
        marks, either = set(), None
        for batch in self._scan.batches():
            assert batch.amounts
            point, comma, frame = batch.amounts
            is_read = (batch.problem == 0) & ~np.isnan(self._factor[frame])
            fits_point, fits_comma = is_read & ~np.isnan(point), is_read & ~np.isnan(comma)
            marks |= {"point"} if (fits_point & ~fits_comma).any() else set()
            marks |= {"comma"} if (fits_comma & ~fits_point).any() else set()
            for row in np.flatnonzero(fits_point & fits_comma & (point != comma))[:1]:
                either = either or (abs(float(point[row])), abs(float(comma[row])))
        return marks, either

    def _find_decimal(self) -> str:
        marks, either = self.decimal_evidence()
        if len(marks) == 1 or not either:
            return max(marks, default="point")
        with_point, with_comma = either
        written = f"{with_point:,.0f}" if with_point > with_comma else f"{with_point:.3f}"
        others = "the other amounts use both marks" if marks else "no other amount tells which"
        labels = f"It means {with_point:g}", f"It means {with_comma:g}"
        marks_by_label = dict(zip(labels, DECIMALS, strict=True))
        raise NetExplorerError(
            f"The amount {written} in {self._column} could mean {with_point:g} (decimal point) or "
            f"{with_comma:g} (decimal comma), and {others}. Choose one.",
            {label: {"decimal": mark} for label, mark in marks_by_label.items()},
            {label: [f"The {mark} is the decimal mark."] for label, mark in marks_by_label.items()},
        )

    def _sound(self, batch: Batch) -> tuple[Floats, Ints, Floats]:
        """Of the rows that have an amount: it, its unit, and how many rows each stands for."""
        signed = self.signed(batch)
        has = (batch.problem == 0) & (signed != 0) & (np.abs(signed) < MAX_AMOUNT)
        return signed[has], self.units(batch)[has], self._scan.weights(batch)[has]

    def _choose_unit(self) -> tuple[str, Flags]:
        """The unit's name, and which of `unit_names` count."""
        uses = np.zeros(len(self.unit_names))
        for _, units, rows in map(self._sound, self._scan.batches()):
            uses += np.bincount(units, rows, len(uses))
        found = Counter({self.unit_names[at]: int(uses[at]) for at in np.flatnonzero(uses)})
        wanted, named = self._options.currency, [name for name in found if name]
        if wanted == ANY_CURRENCY or (wanted is None and len(found) < 2):
            return named[0] if len(named) == 1 else "", np.ones(len(uses), dtype=bool)
        if wanted is None:
            cause = f"The amounts in {self._column} are not all in one currency or unit"
            raise _unit_question(cause, found)
        name = "" if wanted == NO_CURRENCY else unit_name(wanted) or wanted
        if not named:  # the user says what the log does not
            return name, np.ones(len(uses), dtype=bool)
        is_kept = np.array([each.casefold() == name.casefold() for each in self.unit_names])
        if not uses[is_kept].any():
            raise _unit_question(f"No amount in {self._column} is in {shorten(wanted)}", found)
        return name, is_kept | (uses == 0)

    def _choose_signs(self) -> tuple[_Signs, str]:
        positive = negative = 0
        largest = np.zeros(2)
        for signed, units, rows in map(self._sound, self._scan.batches()):
            kept = self._is_kept_unit[units]
            positive += int(rows[kept & (signed > 0)].sum())
            negative += int(rows[kept & (signed < 0)].sum())
            sizes = np.append(largest, np.abs(signed[kept]) / rows[kept])
            largest = np.sort(np.partition(sizes, -2)[-2:])
        if positive + negative >= _OUTLIER_AMONG and largest[1] > _OUTLIER_FACTOR * largest[0] > 0:
            text = (
                f"The largest amount, {figure(largest[1])}, is over {_OUTLIER_FACTOR:,} times the "
                f"next, {figure(largest[0])}. If it is a slip or a placeholder, mend its row: it "
                "outweighs the rest in every total."
            )
            self.notices.append(Notice(text))
        if chosen := self._options.amount_sign:
            return SIGNS[chosen], SIGNS[chosen].account
        if not (positive and negative):
            return SIGNS["ignore"], "all are negative, and count by their size" if negative else ""
        raise NetExplorerError(
            f"The amounts in {self._column} have mixed signs: {positive:,} positive and "
            f"{negative:,} negative. They would cancel in a sum. Say what the sign means: a refund "
            "goes the other way, and on a bank statement so does what comes in.",
            {signs.choice: {"amount_sign": name} for name, signs in SIGNS.items()},
            self._previews_of_signs(),
        )

    def _previews_of_signs(self) -> dict[str, list[str]]:
        """What each answer makes of the first positive row, and of the first negative one."""
        examples: dict[int, tuple[list[str], float]] = {}
        for batch in self._scan.batches():
            signed = self.signed(batch)
            is_sound = (batch.problem == 0) & self._is_kept_unit[self.units(batch)]
            for sign in {1, -1} - examples.keys():
                for row in np.flatnonzero(is_sound & (sign * signed > 0))[:1]:
                    cells = batch.sender[row], batch.recipient[row]
                    ends = [shorten(self._scan.cells[cell], 20) or "…" for cell in cells]
                    examples[sign] = ends, abs(signed[row])
        return {
            signs.choice: [
                f"{' → '.join(ends[::way])}: {self.unit.words(size)}"
                for sign, way in ((1, signs.positive), (-1, signs.negative))
                if way
                for ends, size in [examples[sign]]
            ]
            for signs in SIGNS.values()
        }


def _unit_question(cause: str, found: Counter[str]) -> NetExplorerError:
    commonest = found.most_common(_MOST_UNITS_OFFERED)
    listed = [f"{shorten(name) or 'none stated'} ({counted(n, 'row')})" for name, n in commonest]
    if len(found) > len(listed):
        listed.append(f"{len(found) - len(listed):,} more")
    choices, previews = {}, {}
    for name, rows in commonest:
        label = f"Use only {shorten(name)}" if name else "Use only those with none stated"
        choices[label] = {"currency": name or NO_CURRENCY}
        previews[label] = [f"This leaves out {counted(found.total() - rows, 'row')}."]
    if len(found) > 1:
        choices["They are all the same: add them up"] = {"currency": ANY_CURRENCY}
    return NetExplorerError(
        f"{cause}: there are {', '.join(listed)}. Choose one, or convert them to one in the file.",
        choices,
        previews,
    )
