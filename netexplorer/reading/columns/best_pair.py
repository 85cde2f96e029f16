"""Which two columns are the people. A pair is taken only if it is clearly the best."""

from dataclasses import dataclass
from itertools import combinations

from netexplorer.reading.columns.direction import is_recipient_first
from netexplorer.reading.columns.pairs import OVERLAP, Pair
from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.vocabulary.headers import are_twins, direction_of

_MOST_COMPARED = 14


@dataclass(frozen=True)
class Verdict:
    sure: Pair | None
    ranked: list[Pair]  # what may be offered, best first
    cause: str = ""  # why none is sure


def judge_pairs(columns: list[Profile], fixed: dict[str, Profile]) -> Verdict:
    """`fixed` has the role and the column that the user chose, if any."""
    filled = [column for column in columns if column.values]
    named = _likeliest_people(filled)
    if "source" in fixed:
        pairs = [Pair(fixed["source"], other, named) for other in named]
    elif "target" in fixed:
        pairs = [Pair(other, fixed["target"], named) for other in named]
    else:
        pairs = [Pair(*_directed(*two), named) for two in combinations(named, 2)]
    usable = [pair for pair in pairs if not pair.fault]
    # Edge lists begin with the two people, after at most a row number and the time.
    leading = [c for c in filled if not (c.counts_rows and c.is_unique and c.at == 0)][:2]

    def leads(pair: Pair) -> bool:
        return all(column in leading or column in fixed.values() for column in pair.columns)

    def merit(pair: Pair) -> tuple[object, ...]:
        is_people = not pair.loops_by_chance
        named_ends = sum(direction_of(column.header) is not None for column in pair.columns)
        steps = round(pair.overlap * 3) if is_people and pair.overlap >= OVERLAP else 0
        is_backed = is_people and pair.is_backed
        signs = pair.acts_like_people, is_backed, named_ends, pair.are_twins, pair.are_alike
        return not pair.doubt, *signs, steps, not pair.loops, leads(pair)

    ranked: list[Pair] = []
    for pair in sorted(usable, key=merit, reverse=True):
        same = next((at for at, kept in enumerate(ranked) if pair.is_same_as(kept)), None)
        if same is None and len(ranked) < 30:
            ranked.append(pair)
        elif (
            same is not None
            and pair.are_twins
            and not (pair.doubt or pair.source.at >= ranked[same].source.at)
        ):
            ranked[same] = pair  # of ids and names, those that come first
    if not ranked:
        return Verdict(None, [], "")
    finer = (p for p in ranked[1:] if p.acts_like_people and not p.doubt and ranked[0].groups(p))
    best = next(finer, ranked[0])
    others = [pair for pair in ranked if pair is not best]
    cause = best.doubt or _rivalry(best, others, leads(best), filled)
    alike = sorted(
        (p for p in usable if p.looks_alike), key=lambda p: (p.loops > 0, -p.resemblance)
    )
    if not (cause or best.acts_like_people or best.are_twins) and _is_outshone(best, alike):
        cause = "other columns could be the people too"
    if not cause:
        return Verdict(best, [best, *others])
    # Only a few are offered, and decoys that share values would crowd out the rest.
    first = [best, *[p for p in alike if p is not best and not p.is_same_as(best)][:2]]
    return Verdict(None, first + [pair for pair in others if pair not in first], cause)


def _is_outshone(best: Pair, alike: list[Pair]) -> bool:
    """Chance gives a short log of few kinds some overlap, and one of many people none."""
    return any(
        any(column.distinct > max(9, 0.8 * len(column.values)) for column in pair.columns)
        and (not best.looks_alike or not {*pair.columns} & {*best.columns})
        and not any(column.names_other_things for column in pair.columns)
        for pair in alike
    )


def _likeliest_people(columns: list[Profile]) -> list[Profile]:
    """As many as can be compared, in the table's order."""

    def unlikeliness(column: Profile) -> tuple[bool, ...]:
        has_twin = any(
            are_twins(column.header, other.header) or are_twins(other.header, column.header)
            for other in columns
        )
        return column.is_measure, column.names_other_things, column.distinct == 1, not has_twin

    if len(columns) <= _MOST_COMPARED:
        return columns
    return sorted(sorted(columns, key=unlikeliness)[:_MOST_COMPARED], key=lambda c: c.at)


def _directed(left: Profile, right: Profile) -> tuple[Profile, Profile]:
    return (right, left) if is_recipient_first(left.header, right.header) else (left, right)


def _rivalry(best: Pair, others: list[Pair], leads: bool, columns: list[Profile]) -> str:
    """What keeps a pair that is in no doubt itself from being clearly the best."""
    sound = [pair for pair in others if not pair.doubt and not pair.loops_by_chance]
    several = "other columns could be the people too"
    if all(c in best.columns or c.distinct == 1 or c.counts_rows for c in columns):
        return ""  # there is nothing else
    if best.is_backed or best.are_twins:
        is_by_chance = best.loops_by_chance and others and not best.are_twins
        return several if is_by_chance or any(_rivals(other, best) for other in sound) else ""
    if best.overlap >= OVERLAP:
        is_close = any(other.overlap >= best.overlap / 2 for other in sound)
        recurs = any(other.keeps_partners for other in others) and not best.keeps_partners
        return "" if leads and not (is_close or recurs or (best.loops and others)) else several
    has_text = any(column.is_text for column in columns)
    if not leads or sound or has_text or any(pair.overlap >= OVERLAP for pair in others):
        return "no two columns share their names, as senders and recipients do"
    return ""


def _rivals(other: Pair, best: Pair) -> bool:
    if best.acts_like_people and (other.groups(best) or (best.are_twins and not other.are_twins)):
        return False
    is_apart = not {*other.columns} & {*best.columns}
    is_close = other.overlap >= max(best.overlap, OVERLAP) / 2
    if not (best.acts_like_people or best.are_twins):
        return is_apart or is_close
    if is_apart:
        return is_close or (other.overlap >= OVERLAP / 2 and not other.loops)
    return is_close and (other.is_backed or other.loops <= best.loops)
