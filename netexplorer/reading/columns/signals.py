"""What speaks for and against two columns as the sender and the recipient.

Each signal is a small test with a weight and a sentence. A new kind of file needs a new one in
SIGNALS, or new words in the vocabulary.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

from netexplorer.reading.columns.pairs import OVERLAP, Pair
from netexplorer.reading.vocabulary.headers import direction_of, names_conversation, names_trait

# Only plain headers outweigh a doubt, and a pair that is ruled out is not even offered.
DOUBT, RULED_OUT = -100, -inf
_FEW_VALUES = 5
_ROWS_THAT_SHOW_CATEGORIES = 12


class Signal(NamedTuple):
    test: Callable[[Pair], float]  # true or false, or a share of the weight
    weight: float
    sentence: str


def has_measurements(pair: Pair) -> bool:
    return any(column.is_measure for column in pair.columns)


def has_free_text(pair: Pair) -> bool:
    return any(c.is_text and (pair.overlap < 0.5 or c.names_other_things) for c in pair.columns)


def has_other_things(pair: Pair) -> bool:
    is_named_so = any(column.names_other_things for column in pair.columns)
    return is_named_so and not (pair.are_twins or pair.acts_like_people)


def has_a_trait(pair: Pair) -> bool:
    return any(names_trait(column.header) for column in pair.columns)


def has_row_numbers(pair: Pair) -> bool:
    return any(column.is_row_number for column in pair.columns)


def are_copies(pair: Pair) -> bool:
    return pair.loops == len(pair.rows) > 1 or not pair.rows


def describe_one_end(pair: Pair) -> bool:
    ends = {direction_of(column.header) for column in pair.columns}
    return ends in ({"source"}, {"target"}) and not (pair.overlap or pair.are_twins)


def name_one_thing(pair: Pair) -> bool:
    a, b = pair.columns
    differ = min(a.distinct, b.distinct) > 1 and not (pair.overlap or pair.are_alike)
    return differ and a.follows(b, 5) and b.follows(a, 5)


def has_many_loops(pair: Pair) -> bool:
    return pair.has_many_loops


def describe_others(pair: Pair) -> bool:
    return pair.describes_others


def has_an_id(pair: Pair) -> bool:
    return any(column.is_unique for column in pair.columns)


def has_a_conversation(pair: Pair) -> bool:
    return any(names_conversation(column.header) for column in pair.columns) and not pair.are_twins


def has_a_category(pair: Pair) -> bool:
    is_few = min(column.distinct for column in pair.columns) <= _FEW_VALUES
    return is_few and len(pair.rows) >= _ROWS_THAT_SHOW_CATEGORIES and not pair.are_one_kind


def one_describes_the_other(pair: Pair) -> bool:
    a, b = pair.columns
    return not pair.are_one_kind and (a.follows(b) or b.follows(a))


def are_plain_opposites(pair: Pair) -> bool:
    return pair.are_plain_opposites


def act_like_people(pair: Pair) -> bool:
    return pair.acts_like_people


def are_backed(pair: Pair) -> bool:
    return pair.is_backed and not pair.loops_by_chance


def name_their_ends(pair: Pair) -> float:
    return sum(direction_of(column.header) is not None for column in pair.columns) / 2


def are_twins(pair: Pair) -> bool:
    return pair.are_twins


def are_alike(pair: Pair) -> bool:
    return pair.are_alike


def share_names(pair: Pair) -> float:
    is_telling = pair.overlap >= OVERLAP and not pair.loops_by_chance
    return round(pair.overlap * 3) / 3 if is_telling else 0


def have_no_loops(pair: Pair) -> bool:
    return not pair.loops


def come_first(pair: Pair) -> bool:
    return pair.comes_first


SIGNALS = (
    Signal(has_measurements, RULED_OUT, "one column holds measurements"),
    Signal(has_free_text, RULED_OUT, "one column holds free text"),
    Signal(has_other_things, RULED_OUT, "one header names something else"),
    Signal(has_a_trait, RULED_OUT, "one column holds a score, an age, a colour or the like"),
    Signal(has_row_numbers, RULED_OUT, "one column numbers the rows"),
    Signal(are_copies, RULED_OUT, "the two columns are the same"),
    Signal(describe_one_end, RULED_OUT, "both columns describe one end"),
    Signal(name_one_thing, RULED_OUT, "the two columns are two names of one thing"),
    Signal(has_many_loops, DOUBT, "many rows would be sent to oneself"),
    Signal(describe_others, DOUBT, "both columns seem to describe others"),
    Signal(has_an_id, DOUBT, "one column is different in every row, like an id"),
    Signal(has_a_conversation, DOUBT, "one column names a conversation"),
    Signal(has_a_category, DOUBT, "one column has only a few values, like a category"),
    Signal(one_describes_the_other, DOUBT, "one column seems to describe the other"),
    Signal(are_plain_opposites, 200, "the headers name two sides, as home and away do"),
    Signal(act_like_people, 30, "the same pairs recur, or nobody writes to themselves"),
    Signal(are_backed, 20, "senders are recipients too, or are described alike"),
    Signal(name_their_ends, 20, "the headers hint at who sends and who receives"),
    Signal(are_twins, 8, "the headers are opposites"),
    Signal(are_alike, 6, "both columns spell their names alike"),
    Signal(share_names, 6, "the columns share their names"),
    Signal(have_no_loops, 1, "no row is sent to oneself"),
    Signal(come_first, 0.5, "the table begins with them, as an edge list does"),
)


@dataclass(eq=False)
class Candidate(Pair):
    """A pair with what the signals make of it."""

    @cached_property
    def fault(self) -> str:
        """Why this is no reading of a log."""
        return self._first_sentence(RULED_OUT)

    @cached_property
    def doubt(self) -> str:
        """Why it is not taken without asking."""
        return self._first_sentence(DOUBT)

    @cached_property
    def total(self) -> float:
        """Of a pair that has no fault. Doubts go together, so only one counts."""
        support = sum(signal.weight * signal.test(self) for signal in SIGNALS if signal.weight > 0)
        return support + (DOUBT if self.doubt else 0)

    def _first_sentence(self, weight: float) -> str:
        return next((s.sentence for s in SIGNALS if s.weight == weight and s.test(self)), "")
