"""Nodes that may be no person, or the same person as another. They are only pointed out."""

import re
from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netexplorer.arrays import Texts
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.values.addresses import plain_letters
from netexplorer.reading.values.names import matching
from netexplorer.reading.values.people import as_pattern
from netexplorer.reading.values.phones import PHONE, spelling_notices
from netexplorer.words import counted

_PLACEHOLDER = (
    r"(?i)^(-+|–|—|\?+|\.|-[12](\.0)?|-9+|null|\\N|#?n/a|n\.a\.|na|nan|none|nil|undefined|missing"
    r"|[\[(<]?(unknown|deleted|removed|empty|blank|none|null|anonymous|withheld|restricted"
    r"|private number|unavailable|not available|deleted user|deleted account|facebook user"
    r"|unbekannt|inconnu|desconocido|sconosciuto|onbekend)[\])>]?)$"
)
_AUTOMATIC = r"(?i)^([^@]*(no|do[._-]?not)[._-]?reply[^@]*|mailer-daemon|postmaster)(@|$)|\[bot\]$"
_TWO_WORDS = r"\pL[ ,._-]+\pL"
_MOST_COMPARED = 200_000
_MOST_OFFERED = 20
_MOST_ALIASES_OF_ONE = 6  # more is a service that writes under one name


def suspect_notices(nodes: Texts, bots: set[str], options: ReadOptions) -> list[Notice]:
    names = pa.array(nodes, pa.large_string())
    notices = []
    if gaps := matching(names, _PLACEHOLDER):
        text = f"{_listed(gaps)} counted as a node. If that marks a gap, leave it out."
        notices.append(Notice(text, _leaving_out(gaps, options)))
    if automatic := sorted({*matching(names, _AUTOMATIC), *bots}):
        text = f"{_listed(automatic)} may be a program rather than a person."
        notices.append(Notice(text, _leaving_out(automatic, options)))
    if not options.phone_region:
        notices += spelling_notices(matching(names, PHONE)[:_MOST_COMPARED])
    return notices


def channel_notices(channels: set[str], options: ReadOptions) -> list[Notice]:
    names = sorted(channels)
    text = f"{_listed(names)} is a channel, or a group's anonymous admin, and no person."
    return [Notice(text, _leaving_out(names, options))] if names else []


def _listed(names: list[str]) -> str:
    shown = ", ".join(repr(shorten(name)) for name in names[:3])
    more = f" and {len(names) - 3:,} more" if len(names) > 3 else ""
    return f"Each of {shown}{more}" if len(names) > 1 else shown


def _leaving_out(names: list[str], options: ReadOptions) -> dict[str, dict[str, object]]:
    offered = map(as_pattern, names[:_MOST_OFFERED])
    return {
        "Leave them out" if names[1:] else "Leave it out": {"exclude": (*options.exclude, *offered)}
    }


def likely_aliases(nodes: Texts, also_called: Iterable[tuple[str, str]]) -> list[tuple[str, ...]]:
    """Sets of nodes that may be one person. `also_called` has nodes with their display names."""
    if len(nodes) > _MOST_COMPARED:
        return []
    names = pa.array(nodes, pa.large_string())
    # ann+news@mail.x.org is ann@x.org
    own = pc.list_element(pc.split_pattern(pc.replace_substring(names, "+", "@"), "@"), 0)
    codes = own.dictionary_encode().indices.to_numpy()
    has_words = pc.match_substring_regex(own, _TWO_WORDS).to_numpy(zero_copy_only=False)
    alike = defaultdict(set)
    for node, local in zip(nodes[has_words], own.filter(has_words).to_pylist(), strict=True):
        alike[_full_name(local)].add(node)
    is_shared = np.bincount(codes)[codes] > 1
    for node, local in zip(nodes[is_shared], own.filter(is_shared).to_pylist(), strict=True):
        if domain := node.partition("@")[2]:
            alike[local, *_organisation(domain)].add(node)
    for node, name in also_called:
        alike[_full_name(name)].add(node)
    sets = {
        tuple(sorted(same))
        for key, same in alike.items()
        if key
        and len(same) > 1
        and 1 < len({node.casefold() for node in same}) <= _MOST_ALIASES_OF_ONE
    }
    return sorted(sets)


def _full_name(text: str) -> tuple[str, ...]:
    """The words of `Lee, Ann` or `ann.lee`, in any order. One word says too little."""
    words = re.findall(r"[^\W_]+", plain_letters(text))
    is_name = len(words) > 1 and all(word.isalpha() and len(word) > 1 for word in words)
    return tuple(sorted(words)) if is_name and not re.search(_AUTOMATIC, text) else ()


def _organisation(domain: str) -> list[str]:
    labels = domain.split(".")
    return (
        labels[-3:]
        if len(labels) > 2 and len(labels[-2]) <= 3 >= 1 + len(labels[-1])
        else labels[-2:]
    )


def alias_notices(sets: list[tuple[str, ...]]) -> list[Notice]:
    return [
        Notice(
            f"{shorten(first)!r} and {shorten(second)!r} may be one person, but count as two nodes."
            + (f" So may {counted(len(sets) - 1, 'more set')} of names." if sets[1:] else ""),
            about=("aliases",),
        )
        for first, second, *_ in sets[:1]
    ]
