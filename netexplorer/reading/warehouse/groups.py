"""The GROUP BY: one row comes back for each sender, recipient and period."""

from dataclasses import dataclass, replace
from enum import IntEnum

import ibis
import pyarrow as pa
import pyarrow.compute as pc

from netexplorer.arrays import Floats, Ints
from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.roles import Layout
from netexplorer.reading.limits import MAX_AMOUNT
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import shorten
from netexplorer.reading.warehouse.columns import as_text, engine_of
from netexplorer.reading.warehouse.connection import fetch
from netexplorer.reading.warehouse.times import group_times


class _Kind(IntEnum):
    """Of an amount."""

    NOTHING = 0
    POSITIVE = 1
    NEGATIVE = 2
    HUGE = 3
    UNREADABLE = 4


@dataclass(frozen=True)
class Groups:
    """A small log, whose names are still as the table spells them."""

    cells: pa.Table
    layout: Layout
    rows: Ints  # how many of the table's each group stands for
    number_sample: Floats | None


def fetch_groups(table: ibis.Table, layout: Layout, options: ReadOptions) -> Groups:
    assert layout.target is not None
    people = [table.columns[at] for at in (layout.source, layout.target, *layout.copies)]
    for name in people:
        _require_exact_names(table, name)
    time = table.columns[layout.time]
    times = group_times(table, time, options)
    keys = {f"person_{at}": as_text(table[name]) for at, name in enumerate(people)}
    keys["period_key"] = times.key
    values = {}
    if layout.count is not None:
        values["count_sum"] = _count(table[layout.count])
        keys["has_count"] = values["count_sum"].notnull().ifelse(1, 0)
    if layout.amount is not None:
        keys["amount_kind"], values["amount_sum"] = _amount(table[layout.amount])
    if layout.unit is not None:
        keys["amount_unit"] = as_text(table[layout.unit])
    steps = _step_keys(table, layout)
    keys |= steps
    rows = table.select(**keys, **values, moment=times.moment)
    sums = {name: rows[name].sum() for name in values}
    groups = fetch(
        rows.group_by(list(keys)).aggregate(moment=rows.moment.min(), n=rows.count(), **sums)
    )
    cells = [*groups.columns[: len(people)], times.as_stored(groups["moment"])]
    extras = {}
    if layout.count is not None:
        extras["count"] = groups["count_sum"]
    if layout.amount is not None:
        extras["amount"] = _amount_cells(groups["amount_kind"], groups["amount_sum"])
    if layout.unit is not None:
        extras["unit"] = groups["amount_unit"]
    names = [*people, time, *(table.columns[layout.roles[role]] for role in extras)]
    plain = Layout(
        source=0,
        target=1,
        copies=tuple(range(2, len(people))),
        time=len(people),
        **{role: at for at, role in enumerate(extras, len(cells))},  # type: ignore[arg-type]
    )
    return Groups(
        pa.table(
            [*cells, *extras.values(), *(groups[key] for key in steps)], names=[*names, *steps]
        ),
        _with_steps(plain, layout, len(names)),
        groups["n"].to_numpy(),
        times.number_sample,
    )


def _step_keys(table: ibis.Table, layout: Layout) -> dict[str, ibis.Value]:
    """The groups are filtered and turned as a file's rows are, so these columns part them too."""
    keys = {f"filter_key_{at}": as_text(table[at]) for at in layout.filtered}
    if turning := layout.turning:
        column = table[turning.column]
        is_signed = turning.is_by_sign and column.type().is_numeric()
        signs = ibis.cases((column > 0, "1"), (column < 0, "-1"), else_="0") if is_signed else None
        keys["direction_key"] = as_text(column) if signs is None else signs
    return keys


def _with_steps(plain: Layout, layout: Layout, first: int) -> Layout:
    """The columns of `_step_keys` stand from `first` on."""
    place = {at: new for new, at in enumerate(layout.filtered, first)}
    nameless, turning = layout.nameless, layout.turning
    if nameless and nameless.column is not None:
        nameless = replace(nameless, column=place[nameless.column])
    return replace(
        plain,
        conditions=tuple(replace(each, column=place[each.column]) for each in layout.conditions),
        nameless=nameless,
        turning=turning and replace(turning, column=first + len(place)),
        ignores_signs=layout.ignores_signs,
    )


def _count(count: ibis.Column) -> ibis.Value:
    """NULL for a count that is skipped, which must not spoil its group's sum."""
    return ((count >= 0) & (count < 1e200)).ifelse(_as_double(count), ibis.null("float64"))


def _amount(column: ibis.Column) -> tuple[ibis.Value, ibis.Value]:
    """Each row's kind, and what it adds. Only amounts of one kind are summed, so none cancel."""
    amount = _as_double(column)
    is_nothing = column.isnull()
    kinds = []
    if engine_of(column) == "sqlite":  # any column may hold text, which it would cast to a number
        is_nothing |= column.cast("string").strip() == ""
        kinds.append((~column.typeof().isin(["integer", "real"]), _Kind.UNREADABLE))
    elif column.type().is_floating():
        is_nothing |= column.isnan()
    kinds += [
        (amount.abs() >= MAX_AMOUNT, _Kind.HUGE),
        (amount > 0, _Kind.POSITIVE),
        (amount < 0, _Kind.NEGATIVE),
    ]
    cases = [(test, int(kind)) for test, kind in [(is_nothing, _Kind.NOTHING), *kinds]]
    summand = (amount.abs() < MAX_AMOUNT).ifelse(amount, ibis.null("float64"))
    return ibis.cases(*cases, else_=int(_Kind.NOTHING)), summand


def _amount_cells(kinds: pa.ChunkedArray, sums: pa.ChunkedArray) -> pa.ChunkedArray:
    """As a file would write them, so that its reader reports them in the same way."""
    cells = sums.cast(pa.string())
    for kind, text in ((_Kind.NOTHING, "0"), (_Kind.UNREADABLE, "?"), (_Kind.HUGE, "inf")):
        cells = pc.if_else(pc.equal(kinds, int(kind)), text, cells)
    return cells


def _as_double(number: ibis.Column) -> ibis.Value:
    # By way of text, 0.7 in single precision stays 0.7.
    return (number.cast("string") if number.type().is_float32() else number).cast("float64")


def _require_exact_names(table: ibis.Table, name: str) -> None:
    """Under some collations GROUP BY takes Ann and ann for one, and keeps either."""
    if not table[name].type().is_string():
        return
    empty = as_text(table[name]).substr(0, 0).fill_null("")
    is_blind = (empty + "a" == empty + "A") | (empty + "e" == empty + "é")
    if fetch(table.select(is_blind=is_blind.ifelse(1, 0)).limit(1))[0][0].as_py():
        raise NetExplorerError(
            f"The database compares the names in {shorten(name)} without regard to case or "
            "accents, so it could merge different people. Give the column a binary collation, in "
            "a view or an Ibis expression."
        )
