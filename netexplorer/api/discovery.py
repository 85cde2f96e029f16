"""`discover`, and the Discovery that it returns."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError, require_probability
from netexplorer.inference.carried import Carried
from netexplorer.inference.discovery import Discovery as Result
from netexplorer.inference.opening import Request
from netexplorer.inference.questions.parameter import ALPHA
from netexplorer.inference.questions.registry import all_parameters
from netexplorer.inference.settings import Settings
from netexplorer.windows import Moment

if TYPE_CHECKING:
    import networkx as nx


class _Default:
    """For a setting whose default depends on the question."""

    def __repr__(self) -> str:
        return "default"


DEFAULT: Any = _Default()


def discover(
    activity: Activity,
    pi: float | Literal["auto"] | None = DEFAULT,
    alpha: float = ALPHA.default,
    procedure: str = DEFAULT,
    *,
    rule: str | None = None,
    lambdas: Sequence[float] | None = None,
    cap: float | None = None,
    weights: str | None = None,
    randomize: int | None = None,
    baseline: str = DEFAULT,
    ratio: float | Literal["auto"] | None = None,
    within: str | None = None,
    question: str = DEFAULT,
    window: str | tuple[Moment | None, Moment | None] | None = None,
    parts: int | None = None,
    planned: bool = False,
    level: float | Literal["auto"] | None = None,
    **others: Any,
) -> Discovery:
    """Find the pairs that were in touch above a level: at some point, on average, or by amount.

    On average at most a share α of the discovered edges are false. Under "explore" this holds
    whichever level and end date one settles on; the other procedures need their settings chosen
    before seeing results. BH promises it only for independent or positively dependent pairs; the
    others under any dependence.

    Parameters
    ----------
    activity : what `read_messages` or `Activity.from_matrix` returned.
    pi : the noise level: the highest chance per period that still counts as no relationship.
        By default 0.01. "explore" rounds it up to one of its levels, which `settings.level` gives.
        With "explore", "auto" is the level on which the app opens; so too for `ratio` and `level`.
    alpha : the false discovery rate.
    procedure : "ebh" (the default), "bh", "by", "sequential" or "explore".
    rule : how each period's bet λ is set: "adaptive", "periodic", "learned" or "seasonal".
        By default "seasonal" for "explore", and "adaptive" for the others.
    lambdas : the periodic rule's cycle of bets, starting at the first period.
    cap : the largest bet; by default 1/π - 0.01.
    weights : for "sequential": "arrival" (the default), "equal" or "open".
    randomize : a seed, to randomise "by" or "ebh".
    baseline : "rate" compares every pair with π. "activity" compares it with what the two's
        activity explains; it implies "explore", and takes only `alpha`, `ratio` and `within`.
    ratio : under "activity", how many times as often an edge was in touch; by default 2.
    within : under "activity", an attribute of the people, or "domain" for their mail domain. An
        edge is then a preference that these groups do not explain either.
    question : what makes a pair an edge. "ever": it was above the level at some point. "average":
        its chance was above `pi` on average over `window`. "amount": so was its amount, above
        `level`. These two take no procedure, rule or baseline, and one may choose their window and
        level after looking.
    window : "FROM..TO" or (from, to), in dates or steps. Both ends count, and either may be left
        out. It moves to the nearest marks, with a warning, unless it is `planned`.
    parts : an edge must be above the level in each of so many equal parts of the window.
    planned : the window was fixed before looking. It is tested as it is, and more edges are found.
    level : for "amount", the mean amount in one period to exceed; by default 1. Without a column
        of amounts, the amount is the number of messages.

    Returns
    -------
    A Discovery, whose `edges` are the network.

    Examples
    --------
    >>> from netexplorer import Activity, discover
    >>> often, once = [1, 1, 0] * 10, [1] + [0] * 29
    >>> activity = Activity.from_matrix([often, once], pairs=[("ann", "bob"), ("ann", "cat")])
    >>> discover(activity, pi=0.1).edges[["source", "target", "active_periods"]]
      source target  active_periods
    0    ann    bob              20
    """
    given = {name: value for name, value in locals().items() if value is not DEFAULT}
    del given["activity"], given["others"]
    if not isinstance(activity, Activity):
        raise NetExplorerError(
            "discover needs an Activity. Make one with read_messages or Activity.from_matrix."
        )
    settings = Request(given | others).settings_for(activity)
    for name in ("pi", "alpha"):  # Settings takes None for the default
        if given.get(name, DEFAULT) is None and name in settings.values:
            require_probability(all_parameters()[name].noun, given[name])
    return checked_discovery(activity, settings)


def checked_discovery(activity: Activity, settings: Settings) -> Discovery:
    """Settings that do not fit the log fail now, and what the caller must know is a warning."""
    found = Discovery(activity, settings)
    for notice in found._result.answer.notices:
        if notice != settings.rounding_notice:  # `settings.level` tells that
            warnings.warn(notice, stacklevel=3)
    return found


@dataclass(frozen=True, eq=False, repr=False)
class Discovery:
    """The result of one procedure on one Activity, as `discover` returns it.

    `activity` and `settings` say what was tested, and how. Each other part is computed when first
    used. A Discovery can be pickled, and in a notebook it shows its picture and first rows.

    Examples
    --------
    >>> from netexplorer import Activity, discover
    >>> often, once = [1, 1, 0] * 10, [1] + [0] * 29
    >>> activity = Activity.from_matrix([often, once], pairs=[("ann", "bob"), ("ann", "cat")])
    >>> found = discover(activity, pi=0.1)
    >>> len(found.edges), len(found.pairs), len(found.nodes)
    (1, 2, 3)
    >>> found.groups["members"].tolist()
    [['ann', 'bob']]
    """

    activity: Activity
    settings: Settings

    @cached_property
    def _result(self) -> Result:
        return Result(self.activity, self.settings)

    @cached_property
    def edges(self) -> pd.DataFrame:
        """A DataFrame of the discovered edges, strongest first. docs/api.md has the columns."""
        return self._result.edges

    @property
    def pairs(self) -> pd.DataFrame:
        """A DataFrame of every observed pair, strongest first, with the columns of `edges`."""
        return self._result.pairs

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """A DataFrame of everyone in the log, with their group and figures in the network.

        `degree` and `betweenness` ignore direction and `pagerank` follows it, as networkx gives
        them on `to_networkx()`; they are 0 for a node without an edge. `sent`, `received` and
        `messages` count the whole log. On a huge network betweenness is estimated, and a column
        `approximate` says so. The attributes that the log gives come last.

        These figures describe the edges. They are no further test.
        """
        return self._result.nodes

    @cached_property
    def groups(self) -> pd.DataFrame:
        """A DataFrame of the network's communities, largest first, by the seeded Leiden method.

        The columns are `group`, as in `nodes`; `size`; `ties_inside` and `ties_outside`, which
        ignore direction; `best_connected`; and `members`, a list of names.
        """
        return self._result.groups

    @cached_property
    def lives(self) -> pd.DataFrame:
        """A DataFrame with a row for each of `edges`: when it `began`, its `status`, `last_seen`.

        The status is "ongoing", "slowed" or "stopped". Both come from the tie's busy spells, so
        stray messages decide neither. They describe the edges, and are no further test.
        """
        return self._result.lives

    @property
    def amount_share(self) -> float:
        """The share of the total amount that the edges carry, in the window if there is one.

        Here and in `unconfirmed`, the amount is the number of messages if the log has no other.
        """
        return Carried(self._result.answer).share

    @cached_property
    def unconfirmed(self) -> pd.DataFrame:
        """A DataFrame of the ten pairs with the largest amounts that are no edges.

        The columns are `source`, `target`, `amount`, its `share` of the total, and `why`.
        """
        return Carried(self._result.answer).unconfirmed.reset_index(drop=True)

    def trajectory(self, source: str, target: str) -> pd.DataFrame:
        """One observed pair's e-process, as a DataFrame with a row for each period.

        The process is shown past its stopping time, where `stopped` is true. `log10_threshold` is
        the level that stops it: n/α, or under "sequential" and "explore" the pair's own moving bar.

        Under "explore" it is `log10_peak` that must meet the bar. The activity baseline adds
        `expected`, the chance of contact that the two's activity explains, and `noise_level`, that
        chance at the chosen ratio.

        Examples
        --------
        >>> from netexplorer import Activity, discover
        >>> activity = Activity.from_matrix([[1, 1, 0] * 10], pairs=[("ann", "bob")])
        >>> evidence = discover(activity, pi=0.1).trajectory("ann", "bob")
        >>> len(evidence), bool(evidence["stopped"].any())
        (30, True)
        """
        return self._result.trajectory(source, target)

    def to_networkx(self) -> nx.Graph:
        """The network as a DiGraph, or if undirected a Graph, with the columns of `edges`.

        Examples
        --------
        >>> from netexplorer import Activity, discover
        >>> activity = Activity.from_matrix([[1, 1, 0] * 10], pairs=[("ann", "bob")])
        >>> discover(activity, pi=0.1).to_networkx().edges["ann", "bob"]["active_periods"]
        20
        """
        return self._result.to_networkx()

    def __getstate__(self) -> dict[str, Any]:
        """The tables made so far travel along; the procedure's working state is made again."""
        return {name: value for name, value in vars(self).items() if name != "_result"}

    def _repr_html_(self) -> str:
        from netexplorer.api.notebook import as_html  # slow to import

        return as_html(self._result)

    def __repr__(self) -> str:
        return f"Discovery({len(self._result.found):,} edges, {self.settings})"
