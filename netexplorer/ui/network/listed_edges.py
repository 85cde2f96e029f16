"""What the Network page lists and draws: the discovered edges, as far as the filters let them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from netexplorer.arrays import Flags, Ints
from netexplorer.inference.discovery import Discovery
from netexplorer.structure.network import Network
from netexplorer.structure.reciprocity import reciprocity
from netexplorer.ui.state.annotations import Filters
from netexplorer.ui.state.dataset import Dataset
from netexplorer.views.picture.edge_marks import TRUTH_STYLES
from netexplorer.views.picture.group_layout import HUGE_FROM
from netexplorer.views.picture.network import Picture, discovery_picture
from netexplorer.views.picture.style import Style, groups_by
from netexplorer.views.words.holding import Holding
from netexplorer.views.words.sentences import MAX_DRAWN_EDGES, cap_notice
from netexplorer.views.words.ties import by_strength
from netexplorer.words import counted

# Every hidden edge costs the browser time at each new picture.
_MOST_WITH_WEAKER = 2_000
_WEAKER_WHILE_DATES_MOVE = 200  # each move of the dates is a new picture


def listing_of(dataset: Dataset, found: Discovery) -> "Listing":
    inputs = found.settings, dataset.filters
    return dataset.latest("listing", inputs, lambda: Listing(dataset, found, dataset.filters))


@dataclass(frozen=True, eq=False)
class Listing:
    """For simulated data, the true edges that were missed follow the discovered ones."""

    dataset: Dataset
    found: Discovery
    filters: Filters

    @cached_property
    def _truth(self) -> Flags | None:
        """For every simulated pair, silent ones too, if it is known under this baseline."""
        simulated = self.dataset.simulated
        return simulated.truth_under(self.found.settings) if simulated else None

    @cached_property
    def _is_true(self) -> Flags | None:
        simulated = self.dataset.simulated
        return self._truth[simulated.observed] if simulated and self._truth is not None else None

    @cached_property
    def _unfiltered(self) -> Ints:
        found = self.found
        if self._is_true is None:
            return by_strength(found)
        return _joined(by_strength(found), found.ranking[self._is_true[found.ranking]])

    @cached_property
    def pairs(self) -> Ints:
        """Strongest first."""
        return self.filtered(self._unfiltered)

    @property
    def is_filtered(self) -> bool:
        return len(self.pairs) < len(self._unfiltered)

    def filtered(self, pairs: Ints) -> Ints:
        found, activity, filters = self.found, self.found.activity, self.filters
        keep = activity.messages[pairs] >= (filters.messages or 0)
        keep &= activity.active_periods[pairs] >= (filters.active_periods or 0)
        if filters.replies:
            keep &= reciprocity(activity, pairs, found.is_found) == filters.replies
        if filters.group:
            groups = groups_by(found.network, filters.group.attribute)
            is_member = groups.of_node == filters.group.number_among(groups)
            keep &= is_member[activity.source[pairs]] & is_member[activity.target[pairs]]
        return pairs[keep][: filters.first]

    def _verdicts(self, pairs: Ints) -> list[str] | None:
        if self._is_true is None:
            return None
        right, false, missed = TRUTH_STYLES
        is_found, is_true = self.found.is_found[pairs], self._is_true[pairs]
        return list(np.where(is_found, np.where(is_true, right, false), missed).tolist())

    @cached_property
    def table(self) -> pd.DataFrame:
        table, verdicts = self.found.rows_as_listed(self.pairs), self._verdicts(self.pairs)
        table["replies"] = reciprocity(self.found.activity, self.pairs, self.found.is_found)
        return table if verdicts is None else table.assign(truth=verdicts)

    def picture(self, style: Style, with_weaker: bool = False) -> Picture:
        """`with_weaker` adds the edges of lower levels, hidden, for the slider to reveal."""
        activity, exploration = self.found.activity, self.found.exploration
        settings, layouts = self.found.settings, self.dataset.layouts
        backdrop, drawn = layouts.backdrop([settings]), self.pairs[:MAX_DRAWN_EDGES]
        # Laying out the unfiltered edges too keeps every node in its place under a filter.
        placed, wider = _joined(self._unfiltered[:MAX_DRAWN_EDGES], drawn), None
        if exploration and self._is_true is None:
            most = len(placed) + _WEAKER_WHILE_DATES_MOVE if backdrop else MAX_DRAWN_EDGES
            all_levels = exploration.edges_at(exploration.levels[0])[: min(most, MAX_DRAWN_EDGES)]
            wider = Network(activity, _joined(all_levels, drawn))
            if with_weaker:
                drawn = _joined(drawn, self.filtered(all_levels)[:_MOST_WITH_WEAKER])
        laid_out = Network(activity, placed)
        is_huge = len((backdrop or laid_out).nodes) >= HUGE_FROM
        kind = settings.asked.levels.name, is_huge
        positions = layouts.arranged("network", laid_out, wider, kind, backdrop)
        graph, style = Network(activity, drawn), replace(style, backdrop=backdrop)
        return discovery_picture(self.found, graph, positions, style, self._verdicts(drawn))

    def remarks(self) -> list[str]:
        remarks = [cap_notice(len(self.pairs))]
        if self.is_filtered:
            shows = f"The filter shows {len(self.pairs):,} of {len(self._unfiltered):,} edges."
            remarks.append(f"{shows} {Holding.of(self.found, self.pairs).sentence}".strip())
        if self._truth is not None and self._is_true is not None:
            right = int(self._is_true[self.found.found].sum())
            missed = int(self._truth.sum()) - right
            silent = missed - int(self._is_true.sum()) + right
            remarks.append(
                f"The truth is known: {counted(right, 'true edge')} found, "
                f"{len(self.found.found) - right:,} false, {missed:,} missed"
                + (f" ({silent:,} of them never active, and not drawn)." if silent else ".")
            )
        return [remark for remark in remarks if remark]


def _joined(first: Ints, second: Ints) -> Ints:
    return np.concatenate([first, second[~np.isin(second, first)]])
