"""What keeps the best reading of a table from being clearly the best: its rivals and its times."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from netexplorer.reading.columns.pairs import OVERLAP
from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.columns.signals import Candidate
from netexplorer.reading.vocabulary.headers import is_copy_header, names_reply

_ROWS_THAT_BELIE_HEADERS = 8


@dataclass(frozen=True)
class Contest:
    """The best pair, and what it was chosen from."""

    best: Candidate
    others: list[Candidate]
    columns: list[Profile]

    @cached_property
    def sound(self) -> list[Candidate]:
        return [pair for pair in self.others if not pair.doubt and not pair.loops_by_chance]

    @property
    def is_open(self) -> bool:
        """Whether any other column could take a part."""
        spare = (c for c in self.columns if c.values and c not in self.best.columns)
        return any(column.distinct > 1 and not column.counts_rows for column in spare)

    @property
    def is_supported(self) -> bool:
        return self.best.is_backed or self.best.are_twins

    @cached_property
    def doubt(self) -> str:
        rivalry = (sentence for test, sentence in RIVALRIES if self.is_open and test(self))
        return self.best.doubt or next(rivalry, "")


def agrees_by_chance(contest: Contest) -> bool:
    best = contest.best
    return best.is_backed and best.loops_by_chance and not best.are_twins and bool(contest.others)


def has_a_close_rival(contest: Contest) -> bool:
    return contest.is_supported and any(_is_close(other, contest.best) for other in contest.sound)


def shares_only_numbers(contest: Contest) -> bool:
    """That is enough for the first two columns, if no others do as well."""
    best, others = contest.best, contest.others
    if contest.is_supported or best.overlap < OVERLAP:
        return False
    is_matched = any(other.overlap >= best.overlap / 2 for other in contest.sound)
    recurs_less = any(other.keeps_partners for other in others) and not best.keeps_partners
    return not best.comes_first or is_matched or recurs_less or bool(best.loops and others)


def shares_no_names(contest: Contest) -> bool:
    """Buyers and shops share none either, so the first two columns do if nothing else could."""
    if contest.is_supported or contest.best.overlap >= OVERLAP:
        return False
    has_text = any(column.is_text for column in contest.columns)
    others_do = any(pair.overlap >= OVERLAP for pair in contest.others)
    return not contest.best.comes_first or bool(contest.sound) or has_text or others_do


def is_outshone(contest: Contest) -> bool:
    """Chance gives a short log of few kinds some overlap, and one of many people none."""
    best = contest.best
    return not (best.acts_like_people or best.are_twins) and any(
        pair.looks_alike
        and any(column.distinct > max(9, 0.8 * len(column.values)) for column in pair.columns)
        and (not best.looks_alike or not {*pair.columns} & {*best.columns})
        and not any(column.names_other_things for column in pair.columns)
        for pair in contest.others
    )


_SEVERAL = "other columns could be the people too"
RIVALRIES: tuple[tuple[Callable[[Contest], bool], str], ...] = (
    (agrees_by_chance, _SEVERAL),
    (has_a_close_rival, _SEVERAL),
    (shares_only_numbers, _SEVERAL),
    (shares_no_names, "no two columns share their names, as senders and recipients do"),
    (is_outshone, _SEVERAL),
)


def _is_close(other: Candidate, best: Candidate) -> bool:
    if best.acts_like_people and (other.groups(best) or (best.are_twins and not other.are_twins)):
        return False
    is_apart = not {*other.columns} & {*best.columns}
    shares_as_much = other.overlap >= max(best.overlap, OVERLAP) / 2
    if not (best.acts_like_people or best.are_twins):
        return is_apart or shares_as_much
    if is_apart:
        return shares_as_much or (other.overlap >= OVERLAP / 2 and not other.loops)
    return shares_as_much and (other.is_backed or other.loops <= best.loops)


def belies_its_headers(named: Candidate, others: list[Profile], stated: list[Profile]) -> bool:
    """A column called "source" may name a program, and one called "a" anything."""
    if named.overlap > 0.05 or len(named.source.values) < _ROWS_THAT_BELIE_HEADERS:
        return False
    guessed = [column for column in named.columns if column not in stated]
    if any(column.is_text and not named.are_twins for column in guessed):
        return True
    others = [
        column
        for column in others
        if not (is_copy_header(column.header, named.target.header) or names_reply(column.header))
    ]
    rivals = (
        Candidate(kept, other)
        for kept, dropped in (named.columns, named.columns[::-1])
        if dropped in guessed and dropped.distinct <= 10
        for other in others[:14]
    )
    return any(p.is_backed and p.overlap > 0.5 and not (p.fault or p.doubt) for p in rivals)
