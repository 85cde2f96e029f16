"""A tie's spells: the likeliest account of its contacts by a busy and a quiet state (Viterbi).

A busy period has a contact with the chance q, a quiet one with q/10, and each switch costs ln 50.
The best account switches only beside a contact, so the search steps from contact to contact. It
follows one number for each tie and q: the *lead* of the best account that is busy just then over
the best that is quiet.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from netexplorer.arrays import Flags, Floats, Ints

QUIET_SHARE = 0.1
_CONTACT = -np.log(QUIET_SHARE)  # what a contact adds to the lead
_SWITCH = np.log(50)
_HIGHEST_CHANCE = 0.9
_FEWEST_CHANCES = 25
_LONGEST_PAUSE = 3  # at the log's end, so few silent periods stop no tie, even a daily one
_BLOCK_TIES = 1 << 12


class Spells(NamedTuple):
    """Each tie has at least one. They are in the order of the ties, then of time."""

    place: Ints  # of each spell's tie
    first: Ints  # its first contact
    last: Ints  # and its last
    busy_chance: Floats  # for each tie: q
    reaches_end: Flags  # for each tie: whether it is busy in the log's last period


def find_spells(periods: Ints, lengths: Ints, n_periods: int) -> Spells:
    """`periods` has the ties' active periods, tie after tie, and `lengths` how many each has."""
    starts, ends = np.cumsum(lengths) - lengths, np.cumsum(lengths) - 1
    silent_before = np.diff(periods, prepend=-1) - 1
    silent_before[starts] = periods[starts]
    silent_after = n_periods - 1 - periods[ends]
    chance, lead = np.empty(len(lengths)), np.empty(len(periods))
    longest_first = np.argsort(-lengths, kind="stable")
    for at in range(0, len(lengths), _BLOCK_TIES):
        ties = longest_first[at : at + _BLOCK_TIES]
        block = _Block(starts[ties], lengths[ties], silent_before, silent_after[ties])
        chance[ties] = block.likeliest_chance(n_periods)
        for cells, leads in block.leads(chance[ties, None]):
            lead[cells] = leads[:, 0]

    place = np.repeat(np.arange(len(lengths)), lengths)
    # What is left of each contact's lead by the next one, or by the end of the log.
    silence = np.roll(silent_before, -1)
    silence[ends] = silent_after
    left = np.minimum(lead, _SWITCH) - silence * _silence_cost(chance)[place]
    reaches_end = left[ends] > 0
    # Backwards: a contact is busy if its lead pays for a switch, or if it runs on into one that is.
    is_busy, runs_on = lead > _SWITCH, left >= -_SWITCH
    is_busy[ends] |= reaches_end
    runs_on[ends] = False
    deciding = np.flatnonzero(is_busy | ~runs_on)
    is_busy = is_busy[deciding].repeat(np.diff(deciding, prepend=-1))
    goes_on = is_busy & runs_on & np.roll(is_busy, -1)
    begins, stops = is_busy & ~np.roll(goes_on, 1), is_busy & ~goes_on
    first, last = np.flatnonzero(begins), np.flatnonzero(stops)
    # A few contacts cannot pay for two switches, and would count as one thin spell over the whole
    # log. So a last spell also ends where its own rate makes the silence since too unlikely.
    final = np.searchsorted(first, ends, side="right") - 1
    rate = (last - first + 1) / (periods[last] - periods[first] + 1)
    reaches_end &= rate[final] * silent_after < _SWITCH
    reaches_end |= is_busy[ends] & (silent_after <= _LONGEST_PAUSE)
    return Spells(place[first], periods[first], periods[last], chance, reaches_end)


def _silence_cost(chance: Floats) -> Floats:
    """What a period without contact takes from the lead."""
    return np.log1p(-QUIET_SHARE * chance) - np.log1p(-chance)


class _Block(NamedTuple):
    """Some ties, the one with the most contacts first."""

    starts: Ints
    lengths: Ints
    silent_before: Ints  # of all contacts
    silent_after: Ints

    def leads(self, chances: Floats) -> Iterator[tuple[Ints, Floats]]:
        """For the first contacts, then the second, and so on: their places, and the leads there.

        `chances` has a row for each tie, and so have the leads for the ties that are left.
        """
        cost, lead = _silence_cost(chances), np.zeros(chances.shape)
        remaining = np.searchsorted(-self.lengths, -np.arange(self.lengths[0]))
        for rank, ties in enumerate(remaining.tolist()):
            cells = self.starts[:ties] + rank
            lead = np.minimum(lead[:ties], _SWITCH) - self.silent_before[cells, None] * cost[:ties]
            lead = np.maximum(lead, -_SWITCH) + _CONTACT
            yield cells, lead

    def likeliest_chance(self, n_periods: int) -> Floats:
        # Down to one contact in the whole log, at which every tie is busy at some time.
        steps = max(_FEWEST_CHANCES, int(2 * np.log2(n_periods)) + 2)
        chances = np.tile(_HIGHEST_CHANCE / np.sqrt(2) ** np.arange(steps), (len(self.starts), 1))
        gain, last = np.zeros(chances.shape), np.empty(chances.shape)  # over being always quiet
        for cells, lead in self.leads(chances):
            gain[: len(cells)] += np.maximum(lead - _SWITCH, 0)
            last[: len(cells)] = lead
        final_silence = self.silent_after[:, None] * _silence_cost(chances)
        gain += np.maximum(np.minimum(last, _SWITCH) - final_silence, 0)
        contacts, quiet = self.lengths[:, None], QUIET_SHARE * chances
        always_quiet = contacts * np.log(quiet) + (n_periods - contacts) * np.log1p(-quiet)
        return chances[0, np.where(gain > 0, always_quiet + gain, -np.inf).argmax(axis=1)]
