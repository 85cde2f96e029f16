"""Which rows count: the user's conditions, and the columns that suggest one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.profile import MOST_COLUMNS_JUDGED, Profile, profiles
from netexplorer.reading.columns.roles import Condition, Layout, Nameless, as_option, find_column
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice, listing, shorten
from netexplorer.reading.vocabulary import has_word, listed, words_of
from netexplorer.reading.vocabulary.values import did_not_happen, folded, is_inward, names_nobody

_MOST_KINDS = 30


def find_conditions(table: Table, where: tuple[str, ...]) -> tuple[Condition, ...]:
    """One for each column."""
    values: defaultdict[int, dict[bool, list[str]]] = defaultdict(lambda: {True: [], False: []})
    for text in where:
        column, is_wanted, value = _parts(table, text)
        values[column][is_wanted].append(value)
    return tuple(
        Condition(column, table.columns[column], tuple(its[True]), tuple(its[False]))
        for column, its in values.items()
    )


def _parts(table: Table, text: str) -> tuple[int, bool, str]:
    """A header may hold an equals sign too, so each is tried."""
    for at in (at for at, letter in enumerate(text) if letter == "="):
        is_wanted = not text[:at].endswith("!")
        column = find_column(table, text[:at].removesuffix("!").strip())
        if column is not None:
            return column, is_wanted, text[at + 1 :].strip()
    raise NetExplorerError(
        f"{table.file.name} has no column {shorten(text.partition('=')[0].rstrip('! '))!r} to "
        f"filter by. Choose one by name or by position from 1: "
        f"{shorten(', '.join(table.columns), 300)}.",
        {"Use all rows": {"where": ()}},
    )


def spelled(table: Table, conditions: Iterable[Condition]) -> tuple[str, ...]:
    """As the option `where` has them."""
    return tuple(
        f"{as_option(table, condition.column)}{sign}{value}"
        for condition in conditions
        for values, sign in ((condition.wanted, "="), (condition.unwanted, "!="))
        for value in values
    )


def status_columns(table: Table) -> list[int]:
    """Those that say of some rows that nothing got through."""
    columns = profiles(table)[:MOST_COLUMNS_JUDGED]
    if table.known and table.known.shown:
        columns = [column for column in columns if column.at in table.known.shown]
    return [column.at for column in columns if _failures(column)]


def find_nameless(table: Table, ends: tuple[Profile, ...], free: list[Profile]) -> Nameless | None:
    """The column that best explains why some rows lack a party."""
    if any(end.at == table.owner_column for end in ends):
        return Nameless()  # a statement has fees and cash, and a phone has withheld numbers
    is_blank = [not all(row) for row in zip(*(end.raw for end in ends), strict=True)]
    best, most = None, 0
    for column in free if any(is_blank) else ():
        blank = [value for value, lacks in zip(column.raw, is_blank, strict=True) if lacks]
        kinds = _kinds_without_a_party(column, is_blank)
        explained = sum(value in kinds or names_nobody(value) for value in blank)
        if explained > most and (_is_kind(column) or has_word(column.header, "parties.texts")):
            best, most = Nameless(column.at, kinds), explained
    return best


def _is_kind(column: Profile) -> bool:
    return has_word(column.header, "rows.kinds") and column.distinct <= _MOST_KINDS


def _kinds_without_a_party(column: Profile, is_blank: list[bool]) -> tuple[str, ...]:
    """Beyond the vocabulary. If all incoming rows lack a party, it is the owner who is missing."""
    if not _is_kind(column):
        return ()
    named = {value for value, lacks in zip(column.raw, is_blank, strict=True) if not lacks}
    kinds = [value for value in dict.fromkeys(column.values) if value not in named]
    return tuple(k for k in kinds if named and is_inward(k) is None and not names_nobody(k))


def row_notices(
    table: Table, layout: Layout, free: list[Profile], options: ReadOptions
) -> Iterator[Notice]:
    filtered = {condition.column for condition in layout.conditions}
    nameless = layout.nameless
    if nameless and nameless.kinds and nameless.column not in {None, *filtered}:
        yield Notice(
            f"Rows whose {shorten(table.columns[nameless.column or 0])} is "
            f"{listing(nameless.kinds)} name no second party, and are left out."
        )
    if nameless and nameless.column is None:
        other = layout.target if layout.source == table.owner_column else layout.source
        party = profiles(table)[other or 0]
        if 4 * len(party.values) < 3 * len(party.raw):
            yield Notice(
                f"Many rows have nothing in {shorten(table.columns[party.at])}, and are left out. "
                "Check that no other column names the other party.",
                about=("target",),
            )
    turning = [profiles(table)[layout.turning.column]] if layout.turning else []
    for column in [*free, *turning]:
        if column.at not in filtered and (failures := _failures(column)):
            where = spelled(table, [Condition(column.at, column.header, (), tuple(failures))])
            yield Notice(
                f"Rows whose {shorten(column.header)} is {listing(failures)} count like any other.",
                {"Leave them out": {"where": (*options.where, *where)}},
            )


def _failures(column: Profile) -> list[str]:
    """The values of a status that say that nothing got through, unless all do."""
    if not 1 < len({*column.raw}) <= _MOST_KINDS:
        return []
    values = list({folded(value): value for value in column.values}.values())
    words = {*words_of(column.header)} - {"is", "was", "has"}
    if words <= listed("rows.failures") or words <= listed("rows.successes"):
        answer = "answers.yes" if words <= listed("rows.failures") else "answers.no"
        is_flag = {*map(folded, values)} <= listed("answers.yes") | listed("answers.no")
        return [value for value in values if words and is_flag and folded(value) in listed(answer)]
    is_status = has_word(column.header, "rows.statuses") or _is_kind(column)
    failures = [value for value in values if is_status and did_not_happen(value)]
    return failures if {*map(folded, column.raw)} - {*map(folded, failures)} else []
