"""`changes`, and the Changes that it returns."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import pandas as pd

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError
from netexplorer.inference.changes.result import Changes as Result
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.questions.parameter import ALPHA


def changes(
    activity: Activity,
    at: str | date | int | None = None,
    *,
    reach: int | None = None,
    factor: float = 1,
    relative: bool = False,
    planned: bool = False,
    window: str | None = None,
    alpha: float = ALPHA.default,
) -> "Changes":
    """Find the ties and the people whose rate of contact rose or fell at a date.

    On average at most a share α of the ties are wrongly named, and as few of the people, under any
    dependence. Unless the test is planned, this holds whichever date, reach, factor and scale one
    settles on. A tie that is not named may still have changed.

    Parameters
    ----------
    activity : what `read_messages` or `Activity.from_matrix` returned.
    at : the first period of the later side, as a date or a step number. It moves to the nearest
        mark, which the result's `at` gives. By default it is the mark with the most changes.
    reach : how many marks to look each way: 1, 2, 3, 6 or 12. By default, to the log's ends.
    factor : the least size; 2 is "at least halved or doubled". It is rounded up to one of 1, 1.5,
        2, 3, 5 and 10.
    relative : compare each tie's change with that of the whole log. People are never so compared.
    planned : the dates were fixed before looking at the data. Any will do, and more is found.
    window : for a planned test, "FROM..TO": where the two sides begin and end.
    alpha : the false discovery rate.

    Returns
    -------
    The Changes, with `edges` for the ties and `nodes` for the people.

    Examples
    --------
    >>> from netexplorer import Activity, changes
    >>> stops, goes_on = [1] * 24 + [0] * 24, [1, 0] * 24
    >>> activity = Activity.from_matrix([stops, goes_on], pairs=[("ann", "bob"), ("cat", "dan")])
    >>> changes(activity, at=25).edges
      source target change  factor  before  after
    0    ann    bob   fell     3.0     1.0    0.0
    """
    if not isinstance(activity, Activity):
        raise NetExplorerError(
            "changes needs an Activity. Make one with read_messages or Activity.from_matrix."
        )
    settings = ChangeSettings().changed(
        at=at, planned=planned, reach=reach, window=window, factor=factor, relative=relative
    )
    found = Changes(activity, settings, ALPHA.checked(alpha, {}))
    _ = found.at  # a bad date is refused now
    return found


@dataclass(frozen=True, eq=False, repr=False)
class Changes:
    """What `changes` returns. `activity`, `settings` and `alpha` say what was asked.

    Each table is computed when first used. It can be pickled, and written by `save`.

    Examples
    --------
    >>> from netexplorer import Activity, changes
    >>> found = changes(Activity.from_matrix([[0] * 30 + [1] * 18], pairs=[("ann", "bob")]))
    >>> found.at, list(found.edges["change"]), list(found.nodes["name"])
    ('31', ['rose'], ['ann', 'bob'])
    """

    activity: Activity
    settings: ChangeSettings
    alpha: float

    @cached_property
    def _result(self) -> Result:
        return Result(self.activity, self.settings, self.alpha)

    @cached_property
    def at(self) -> str:
        """The first period of the later side, as it was tested."""
        return self.activity.calendar.label(self._result.split.at)

    @cached_property
    def edges(self) -> pd.DataFrame:
        """A DataFrame of the ties that changed, the largest change first.

        `change` is "rose" or "fell", `factor` the size that is confirmed, and `before` and `after`
        the shares of the periods with contact. For a fall, `before` counts from the first contact.
        """
        return self._result.edges

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """A DataFrame of the people who became busier ("rose") or quieter ("fell").

        `before` and `after` are their partners per period. `factor` is not the ratio of these, but
        the confirmed change in how often they had at least some number of partners.
        """
        return self._result.nodes

    @cached_property
    def by_date(self) -> pd.DataFrame:
        """A DataFrame with a row for each mark: how many ties and people rose and fell `at` it."""
        from netexplorer.views.words.change_tables import mark_rows  # slow to import

        return mark_rows(self._result)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_result"}

    def _repr_html_(self) -> str:
        from netexplorer.api.notebook import changes_as_html  # slow to import

        return changes_as_html(self._result)

    def __repr__(self) -> str:
        return f"Changes({len(self.edges):,} ties and {len(self.nodes):,} people at {self.at})"
