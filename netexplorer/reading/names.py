"""From the distinct cells of the sender and recipient columns to nodes."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netexplorer.arrays import Flags, Ints, Texts
from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.table import LIST_SEPARATOR

NO_NODE = -1
# Most cells are one name that needs no tidying, and can be set aside all at once.
_TIDY = r"^([\w.+-]+( [\w.+-]+)*|[a-z0-9_.+-]+@[a-z0-9.-]+)$"
_MAIL = r"[^\s@<>,;:()\"']{1,200}(?:'[^\s@<>,;:()\"']{1,99})?@[^\s@<>,;()\"']{1,255}"
_BARE_ADDRESS = re.compile(rf"(?i)['\"]?(?:mailto:)?({_MAIL})['\"]?(?:\s*\([^()]*\))?")
_ANGLE_ADDRESS = re.compile(rf"(?i)<\s*(?:mailto:)?({_MAIL})\s*>$")
_MAY_BE_LIST = re.compile(rf"[,;|\n{LIST_SEPARATOR}]|^\[|@[^@]*@")
_PROTECTED = r'"[^"]{0,500}"|<[^<>]{0,500}>|\([^()]{0,500}\)'
_QUOTED_LIST = re.compile(r"""\[(?:\s*(?:'[^']*'|"[^"]*")\s*,?)*+\s*\]""")
_SURNAME_FIRST = re.compile(r"[^\W\d_][^,\d]*, [^\W\d_][^,\d]*")
_ROUNDED_ID = re.compile(r"\d[.,]\d+[eE]\+\d\d")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u202a\u202c"


def node_name(text: str) -> str:
    """Trimmed; a mail address stands for its owner, in lower case."""
    name = text.strip()
    if not name.isascii():
        name = unicodedata.normalize("NFC", name.strip(_INVISIBLE).strip())
    if "@" in name and (match := _BARE_ADDRESS.fullmatch(name) or _ANGLE_ADDRESS.search(name)):
        return match[1].lower()
    return name


@dataclass(frozen=True)
class Names:
    nodes: Texts
    sender: Ints  # for each cell, or NO_NODE
    recipient_count: Ints  # for each cell
    recipients: Ints  # the cells' recipients, one list after another
    notices: list[Notice]
    how: list[str]


def resolve_names(
    cells: list[str], is_sender: Flags, options: ReadOptions, uses: Callable[[], Ints]
) -> Names:
    """`uses` gives how often each cell occurs; it is needed only to merge spellings."""
    is_tidy = pc.match_substring_regex(pa.array(cells, pa.large_string()), _TIDY)
    untidy = np.flatnonzero(~is_tidy.to_numpy(zero_copy_only=False)).tolist()
    whole = cells.copy()
    for cell in untidy:
        whole[cell] = node_name(cells[cell])
    splits = options.split_recipients != "never"
    maybe = [cell for cell in untidy if splits and _MAY_BE_LIST.search(cells[cell])]
    splitter = _Splitter(whole, is_sender, maybe, options.split_recipients == "always")
    lists = {cell: splitter.split(cells[cell]) for cell in maybe}
    unsplit = (name for cell, name in enumerate(whole) if cell not in lists or is_sender[cell])
    names = {*unsplit, *(name for parts in lists.values() for name in parts)} - {""}
    notices = splitter.notices() + _suspicious(names)

    variants = _case_variants(names)
    spelling = (
        _commonest_spelling(variants, whole, uses()) if options.merge_case and variants else {}
    )
    if variants and not options.merge_case:
        notices.append(
            Notice(
                f"{len(variants):,} name(s) occur in spellings that differ only in case, such as "
                f"{' and '.join(repr(shorten(name)) for name in variants[0][:2])}. "
                "They count as different nodes.",
                {"Merge them": {"merge_case": True}},
            )
        )
    nodes = sorted(names - spelling.keys())
    code = dict(zip(nodes, range(len(nodes)), strict=True))
    code |= {variant: code[kept] for variant, kept in spelling.items()}

    single = np.array([code.get(name, NO_NODE) for name in whole], dtype=np.int32)
    coded = {cell: list({code[name] for name in parts}) for cell, parts in lists.items()}
    count = (single != NO_NODE).astype(np.int32)
    count[list(coded)] = [len(parts) for parts in coded.values()]
    recipients, ends = np.repeat(single, count), np.cumsum(count)
    for cell, parts in coded.items():
        recipients[ends[cell] - len(parts) : ends[cell]] = parts
    several = [cells[cell] for cell, parts in coded.items() if len(parts) > 1]
    how = [
        f"Recipients: split where a cell has several, as in {shorten(s)!r}." for s in several[:1]
    ]
    return Names(np.array(nodes, dtype=object), single, count, recipients, notices, how)


class _Splitter:
    """Splits recipient cells. A comma or a bar may be part of a name, so other cells must vouch."""

    def __init__(self, whole: list[str], is_sender: Flags, maybe: list[int], always: bool) -> None:
        self._always = always
        self._senders = {whole[cell] for cell in np.flatnonzero(is_sender)} if maybe else set()
        self._known = set(whole) if maybe else set()
        self._senders_have_commas = any("," in name for name in self._senders)
        self._kept_whole: list[str] = []

    def split(self, cell: str) -> list[str]:
        cell = cell.strip(" \t\r\n")
        if sum(map(cell.count, f",;|\n{LIST_SEPARATOR}")) >= 2 * limits.MAX_RECIPIENTS:
            raise _too_many(cell)
        if LIST_SEPARATOR in cell:
            parts = cell.split(LIST_SEPARATOR)
        elif cell.count("@") < 2 and cell in self._senders and not self._always:
            parts = [cell]
        elif _QUOTED_LIST.fullmatch(cell):
            parts = [item[1:-1] for item in re.findall(r"""'[^']*'|"[^"]*\"""", cell)]
        else:
            parts = [name for part in _cut(cell, ";\n") for name in self._split_part(part)]
        if len(parts) > limits.MAX_RECIPIENTS:
            raise _too_many(cell)
        return [name for name in map(node_name, parts) if name]

    def _split_part(self, part: str) -> list[str]:
        pieces = _cut(part, ",|")
        if "@" in part and (addresses := _addresses(pieces)):
            return addresses
        if len(pieces) < 2 or (part in self._senders and not self._always):
            return [part]
        known = [node_name(piece) in self._known or piece.isdigit() for piece in pieces]
        personal = bool(_SURNAME_FIRST.fullmatch(part)) and all(p[0].isupper() for p in pieces)
        if self._always or all(piece.startswith('"') for piece in pieces):
            return [piece.strip('"') for piece in pieces]
        if personal and self._senders_have_commas:
            return [part]
        if all(known) or not (personal or self._senders_have_commas) and any(known):  # noqa: RUF021
            return pieces
        self._kept_whole.append(part)
        return [part]

    def notices(self) -> list[Notice]:
        return [
            Notice(
                f"{len(self._kept_whole):,} recipient(s) such as {shorten(example)!r} were read as "
                "one name, but could be lists.",
                {"Split them": {"split_recipients": "always"}},
            )
            for example in self._kept_whole[:1]
        ]


def _cut(text: str, separators: str) -> list[str]:
    """Split, but not inside quotes or brackets."""
    pieces = re.findall(rf"(?:{_PROTECTED}|[^{separators}])++", text)
    return [piece.strip() for piece in pieces if piece.strip()]


def _addresses(pieces: list[str]) -> list[str]:
    """The addresses of a list, or nothing if it has none. `Lee, Ann <ann@x.org>` is one."""
    found: list[str] = []
    loose: list[str] = []
    for piece in pieces:
        if all(map(_BARE_ADDRESS.fullmatch, piece.split())):
            found += [*loose, *piece.split()]
        elif _BARE_ADDRESS.fullmatch(piece):
            found += [*loose, piece]
        elif _ANGLE_ADDRESS.search(piece):
            found.append(piece)
        else:
            loose.append(piece)
            continue
        loose = []
    return found + loose if found else []


def _too_many(cell: str) -> NetExplorerError:
    return NetExplorerError(
        f"One row has more than {limits.MAX_RECIPIENTS:,} recipients: {shorten(cell)!r}. "
        "Remove mass mailings, or check the recipient column."
    )


def _case_variants(names: set[str]) -> list[list[str]]:
    groups: defaultdict[str, set[str]] = defaultdict(set)
    for name in names:
        if (folded := name.casefold()) != name:
            groups[folded] |= {name, folded} & names
    return sorted(sorted(group) for group in groups.values() if len(group) > 1)


def _commonest_spelling(variants: list[list[str]], whole: list[str], uses: Ints) -> dict[str, str]:
    total: defaultdict[str, int] = defaultdict(int)
    for name, count in zip(whole, uses.tolist(), strict=True):
        total[name] += count
    kept = [(group, max(group, key=total.__getitem__)) for group in variants]
    return {name: best for group, best in kept for name in group if name != best}


def _suspicious(names: set[str]) -> list[Notice]:
    marked = [name for name in names if name[0] in "#%"]
    rounded = [name for name in names if "+" in name and _ROUNDED_ID.fullmatch(name)]
    notices = []
    if marked and 2 * len(marked) < len(names):
        notices.append(
            Notice(
                f"{shorten(min(marked))!r} was read as a name. If its row is meant as a comment, "
                "put a space after the mark."
            )
        )
    if rounded:
        notices.append(
            Notice(
                f"Names such as {min(rounded)!r} look like long ids that a spreadsheet has "
                "rounded, which merges different nodes. Export the ids again as text."
            )
        )
    return notices
