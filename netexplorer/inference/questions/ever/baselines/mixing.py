"""The model of chance: messages from i to j arrive at the rate reach[i] · appeal[j].

A *side* is the senders, or the recipients, of one period, and faces the side of their partners.
Someone with l partners among the S of the facing side has the appeal -ln(1 - l / (S + ½)). The
reach of someone with k partners is the one at which k partners are expected:

    Σ (1 - exp(-reach · appeal[j])) = k, over the facing side without oneself

Both follow from numbers of partners alone, so people who share those are worked out once.
"""

from typing import NamedTuple

import numpy as np

from netexplorer.arrays import Floats, Ints
from netexplorer.inference.blocks import distinct, for_each, ranges, split_by_size

_BLOCK_TERMS = 1 << 16
# Newton's method doubles the digits with each step, so after a step this small none are missing.
_LAST_STEP = 1e-8
NOT_FACING = -1


class Mixing(NamedTuple):
    """`reach` and `appeal` have one value for each profile."""

    profile: Ints  # of each turn
    reach: Floats
    appeal: Floats

    def rate(self, one: Ints, other: Ints) -> Floats:
        """Between turns that face each other. Either can be taken as the one that reaches out, and
        the larger rate is the more cautious."""
        one, other = self.profile.take(one), self.profile.take(other)
        return np.maximum(
            self.reach.take(one) * self.appeal.take(other),
            self.reach.take(other) * self.appeal.take(one),
        )


def fit_mixing(side: Ints, partners: Ints, own_facing_turn: Ints, facing: Ints) -> Mixing:
    """The first three have one value for each turn: one person on one side. `own_facing_turn` is
    the same person's turn on the facing side, or NOT_FACING. `facing` has one for each side."""
    faced = np.bincount(side, minlength=len(facing))[facing]
    # A class is the people of one side with one number of partners, which is at most `faced`.
    class_side, class_partners, of_turn = _number_within(side, partners, faced + 1)
    class_size = np.bincount(of_turn)
    appeal = -np.log1p(-class_partners / (faced[class_side] + 0.5))
    classes = np.bincount(class_side, minlength=len(facing))
    first_class = np.cumsum(classes) - classes

    # A profile is a class, and the class that one has on the facing side, counted there from 1.
    place = np.append((np.arange(len(class_side)) - first_class[class_side] + 1)[of_turn], 0)
    across = facing[class_side]
    own_class, own_place, profile = _number_within(
        of_turn, place[own_facing_turn], classes[across] + 1
    )
    first, terms = first_class[across[own_class]], classes[across[own_class]]
    wanted = class_partners[own_class]
    missed = faced[class_side[own_class]] - (own_place > 0) - wanted
    reach = np.full(len(wanted), np.inf)

    def solve(block: Ints) -> None:
        term_class = ranges(first[block], terms[block])
        itself = (first[block] + own_place[block] - 1).repeat(terms[block])
        people = class_size[term_class] - (term_class == itself)
        reach[block] = _reach(
            appeal[term_class], people, terms[block], wanted[block], missed[block]
        )

    finite = np.flatnonzero(missed > 0)
    for_each(solve, split_by_size(finite, terms[finite], _BLOCK_TERMS))
    return Mixing(profile.astype(np.int32), reach, appeal[own_class])


def _number_within(outer: Ints, inner: Ints, sizes: Ints) -> tuple[Ints, Ints, Ints]:
    """The distinct (outer, inner) in order, and which each row is. inner < sizes[outer]."""
    starts = np.cumsum(sizes) - sizes
    keys, of_row = distinct(starts[outer] + inner)
    outers = np.searchsorted(starts, keys, side="right") - 1
    return outers, keys - starts[outers], of_row


def _reach(appeal: Floats, people: Ints, terms: Ints, wanted: Ints, missed: Ints) -> Floats:
    """Solves one equation for each run of `terms`.

    The log of the number of people not reached is convex and falls with the reach, so Newton's
    method climbs to the root from 0 and never passes it.
    """
    first, weight = np.cumsum(terms) - terms, people * appeal
    reach, is_open = np.zeros(len(terms)), np.ones(len(terms), dtype=bool)
    while is_open.any():
        chance = -np.expm1(-reach.repeat(terms) * appeal)
        lacking = wanted - np.add.reduceat(people * chance, first)
        slope = np.add.reduceat(weight * (1 - chance), first) / (missed + lacking)
        step = np.log1p(lacking / missed) / slope
        reach[is_open] += step[is_open]
        is_open &= step > _LAST_STEP * reach
    return reach
