"""The edges of a result's picture: widths, colours, arrows, tooltips and their part in a replay."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from netexplorer.arrays import Flags, Floats, Ints, Texts
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.evidence.trajectory import NEVER
from netexplorer.structure.lives import Lives
from netexplorer.structure.reciprocity import (
    ANSWERED,
    BOTH_DISCOVERED,
    NEVER_ANSWERED,
    reciprocity,
)
from netexplorer.views.palette import CATEGORIES, OTHER
from netexplorer.views.picture.node_marks import NodeMarks
from netexplorer.views.words.amounts import in_the_dates, pair_amount
from netexplorer.views.words.sentences import active_count, pair_name
from netexplorer.words import moment, periods_noun

TRUTH_STYLES: dict[str, dict[str, Any]] = {
    "true edge, found": {"color": CATEGORIES[0]},
    "false edge": {"color": CATEGORIES[5], "width": 4.0},
    "true edge, missed": {"color": OTHER, "dashes": True},
}
# For the legend: each arrow's height, and the lengths of its heads at the left and at the right.
_ARROWS = {
    BOTH_DISCOVERED: [[-3, 0, 6], [3, 6, 0]],
    ANSWERED: [[0, 4, 8]],
    NEVER_ANSWERED: [[0, 0, 8]],
}
_MOST_FRAMES = 400
_AMOUNT_WIDTHS = 1.0, 6.0


class _Scale(NamedTuple):
    shares: Floats  # from 0 to 1
    ends: list[str]
    title: str


@dataclass(frozen=True, eq=False)
class EdgeMarks:
    """Pairs that are not edges of the result, such as those of a lower level, set no scale.

    `verdicts`, for simulated data, has a key of TRUTH_STYLES for each pair.
    """

    found: Discovery
    pairs: Ints
    nodes: NodeMarks
    verdicts: Sequence[str] | None = None

    @cached_property
    def frames(self) -> Ints:
        """The periods that a replay steps through. Edges without dates have none."""
        if not self._has_dates:
            return np.empty(0, dtype=int)
        last = self.found.activity.n_periods - 1
        return np.unique(np.linspace(0, last, _MOST_FRAMES).round().astype(int))

    def marks(self) -> list[dict[str, Any]]:
        frame = np.searchsorted(self.frames, self._stop)
        frame[self._stop == NEVER] = len(self.frames)
        columns = {
            "width": self._widths.tolist(),
            "frame": frame.tolist(),
            "title": self._tips(),
            "dashes": self._is_undated.tolist(),
            "replies": self._replies.tolist(),
        }
        rows = zip(*columns.values(), strict=True)
        marks = [dict(zip(columns, row, strict=True)) for row in rows]
        for mark, ink in zip(marks, self.inks(), strict=True):
            mark |= ink
        if self._has_dates:
            self._add_silences(marks)
        return marks

    def legend(self) -> list[dict[str, Any]]:
        if self.verdicts is not None:
            return [{"line": line, "text": text} for text, line in TRUTH_STYLES.items()]
        if not self._is_found.any():
            return []
        entries: list[dict[str, Any]] = []
        if self._colouring == "group":
            entries.append({"line": {"color": OTHER}, "text": "between groups, or in a small one"})
        else:
            entries.append({"ramp": self._scale.ends, "text": self._scale.title})
        if amounts := self._amounts:
            widths = dict(zip(amounts.ends, _AMOUNT_WIDTHS, strict=True))
            entries += [
                {"line": {"color": OTHER, "width": width}, "text": f"width: {end} {amounts.title}"}
                for end, width in widths.items()
            ]
        elif self._colouring in ("group", "date"):
            entries.append({"text": f"width: {self._strength.title}"})
        if self._is_undated.any():
            undated = "found, but without a date"
            entries.append({"line": {"color": OTHER, "dashes": True}, "text": undated})
        kinds = set(self._replies[self._is_found])
        return entries + [
            {"arrows": a, "text": kind} for kind, a in _ARROWS.items() if kind in kinds
        ]

    @property
    def _has_dates(self) -> bool:
        return self.found.settings.chosen_procedure.has_dates

    @property
    def _colouring(self) -> str:
        chosen = self.nodes.style.colour_edges
        return "strength" if chosen == "date" and not self._has_dates else chosen

    @cached_property
    def _is_found(self) -> Flags:
        return self.found.is_found[self.pairs]

    @cached_property
    def _stop(self) -> Ints:
        return self.found.answer.stop[self.pairs]

    @property
    def _is_undated(self) -> Flags:
        return np.asarray((self._stop == NEVER) & self._is_found & self._has_dates)

    @cached_property
    def _replies(self) -> Texts:
        """A pair that is no edge yet has the arrow that it will have once it is one."""
        activity, is_drawn = self.found.activity, self.found.is_found.copy()
        is_drawn[self.pairs] = True
        now, then = (reciprocity(activity, self.pairs, f) for f in (self.found.is_found, is_drawn))
        return np.where(self._is_found, now, then)

    def _scaled(self, values: Floats, among: Flags) -> tuple[Floats, Ints]:
        """Shares of the range that these values span, and the places of its two ends."""
        if not among.any():
            return np.zeros(len(values)), np.empty(0, dtype=int)
        ends = np.flatnonzero(among)[[values[among].argmin(), values[among].argmax()]]
        low, high = values[ends]
        shares = np.interp(values, (low, high), (0, 1)) if high > low else 0.6 * (values >= low)
        return shares, ends

    def _counts(self, counts: Floats | Ints, title: str) -> _Scale:
        shares, ends = self._scaled(np.log1p(counts), self._is_found)
        return _Scale(shares, [f"{count:,.0f}" for count in counts[ends]], title)

    @cached_property
    def _strength(self) -> _Scale:
        activity, exploration = self.found.activity, self.found.exploration
        if not exploration:
            title = f"active {periods_noun(activity.calendar.period)}"
            return self._counts(activity.active_periods[self.pairs], title)
        levels = np.nan_to_num(exploration.strength(self.pairs))
        places = np.searchsorted(exploration.levels, levels).astype(float)
        shares, ends = self._scaled(places, self._is_found)
        words = [exploration.asked.levels.short(level, activity) for level in levels[ends]]
        return _Scale(shares, words, "strength")

    @cached_property
    def _messages(self) -> _Scale:
        return self._counts(self.found.activity.messages[self.pairs], "messages")

    @cached_property
    def _amounts(self) -> _Scale | None:
        """Where a result has amounts they set the widths, unless messages were asked for."""
        if not (carried := self.found.carried) or self._colouring == "messages":
            return None
        amounts = carried.of_pair[self.pairs]
        # By the root, so that the large stand out and the small can still be told apart.
        shares, ends = self._scaled(np.sqrt(amounts), self._is_found)
        words = [self.found.activity.unit.words(amount) for amount in amounts[ends]]
        return _Scale(shares, words, in_the_dates(self.found))

    @property
    def _widths(self) -> Floats:
        if self._amounts:
            return np.interp(self._amounts.shares, (0, 1), _AMOUNT_WIDTHS)
        return (
            1.4 + 3 * (self._messages if self._colouring == "messages" else self._strength).shares
        )

    @cached_property
    def _scale(self) -> _Scale:
        if self._colouring != "date":
            return self._messages if self._colouring == "messages" else self._strength
        shares, ends = self._scaled(self._stop.astype(float), self._is_found & ~self._is_undated)
        dates = self.found.activity.calendar.labels(self._stop[ends]).tolist()
        return _Scale(shares, dates or ["never", "never"], "confirmed on")

    def inks(self) -> list[dict[str, Any]]:
        if self.verdicts is not None:
            return [{"dashes": False} | TRUTH_STYLES[verdict] for verdict in self.verdicts]
        if self._colouring == "group":
            activity, group = self.found.activity, self.nodes.groups.of_node
            source, target = group[activity.source[self.pairs]], group[activity.target[self.pairs]]
            colours = self.nodes.group_colours[np.where(source == target, source, 0)]
            return [{"color": colour} for colour in colours]
        is_grey = (self._stop == NEVER) & (self._colouring == "date")
        return [
            {"color": OTHER} if grey else {"shade": share}
            for grey, share in zip(is_grey, self._scale.shares.round(3).tolist(), strict=True)
        ]

    def _tips(self) -> list[str]:
        found, activity = self.found, self.found.activity
        strength, levels = found.answer.strength(self.pairs), found.settings.asked.levels
        stops = np.unique(self._stop[self._stop != NEVER]).tolist()
        dates = {stop: f"confirmed {moment(activity.calendar, stop)}" for stop in stops}
        tips = []
        for at, pair in enumerate(self.pairs.tolist()):
            facts = [
                pair_name(activity, pair),
                levels.words(strength[at], activity) if strength[at] > 0 else "",
                pair_amount(found, pair),
                active_count(activity, pair),
                self._replies[at],
                dates.get(self._stop[at], ""),
                self.verdicts[at] if self.verdicts is not None else "",
            ]
            tips.append("\n".join(filter(None, facts)))
        return tips

    def _add_silences(self, marks: list[dict[str, Any]]) -> None:
        """`silent` lists the stretches of frames in which an edge was not in a spell."""
        place, start, end = Lives(self.found.activity, self.pairs).lulls()
        stretches = np.searchsorted(self.frames, np.column_stack([start, end]))
        is_seen = (stretches[:, 0] < stretches[:, 1]) & (end > self._stop[place])
        for at, stretch in zip(place[is_seen].tolist(), stretches[is_seen].tolist(), strict=True):
            marks[at].setdefault("silent", []).append(stretch)
