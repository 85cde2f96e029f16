"""The changes as readers see them: with sizes in words, and counted by group."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from netexplorer.arrays import Flags, Ints
from netexplorer.inference.changes.result import Changes
from netexplorer.structure.groups import Groups
from netexplorer.views.words.changes import person_sizes, size_words

GROUP_HEADINGS = {
    "group": "Group",
    "rose_inside": "Rose in",
    "fell_inside": "Fell in",
    "rose_outside": "Rose out",
    "fell_outside": "Fell out",
    "busier": "Busier",
    "quieter": "Quieter",
}
MARK_HEADINGS = {
    "at": "From",
    "ties_rose": "Ties rose",
    "ties_fell": "Ties fell",
    "people_rose": "People busier",
    "people_fell": "People quieter",
}
GROUPS_MEANING = (
    "In: ties between two members. Out: ties between a member and anyone else. These are "
    "counts of the changes, and no further test."
)


def edge_rows(changes: Changes, pairs: Ints) -> pd.DataFrame:
    """The rows of `changes.edges` for pairs that changed, in the order given."""
    return changes.edges.iloc[pd.Index(changes.pairs).get_indexer(pd.Index(pairs))]


def tie_rows(changes: Changes, pairs: Ints) -> pd.DataFrame:
    """The same, with the `size` in words."""
    rows = edge_rows(changes, pairs)
    sizes = list(map(size_words, rows["change"] == "rose", rows["factor"]))
    return rows.assign(size=pd.array(sizes, dtype="str"))


def people_rows(changes: Changes) -> pd.DataFrame:
    """`changes.nodes` with the `size` in words, indexed by node."""
    nodes = changes.people.claims.subject[changes.people.ranking]
    return changes.nodes.assign(size=pd.array(person_sizes(changes), dtype="str")).set_axis(nodes)


def mark_rows(changes: Changes) -> pd.DataFrame:
    scan = changes.scan
    dates = pd.array(changes.activity.calendar.labels(np.array(scan.marks)), dtype="str")
    columns = dates, scan.ties.rose, scan.ties.fell, scan.people.rose, scan.people.fell
    return pd.DataFrame(dict(zip(MARK_HEADINGS, columns, strict=True)))


def group_rows(changes: Changes, groups: Groups, names: Sequence[str]) -> pd.DataFrame:
    """The columns of GROUP_HEADINGS for each group with a change, the one with the most first."""
    activity, ties, people = changes.activity, changes.ties.claims, changes.people.claims
    source = groups.of_node[activity.source[ties.subject]]
    target = groups.of_node[activity.target[ties.subject]]
    is_inside, own = source == target, groups.of_node[people.subject]

    def count(numbers: Ints, which: Flags) -> Ints:
        return np.bincount(numbers[which], minlength=len(groups) + 1)

    def outside(which: Flags) -> Ints:
        return count(source, which & ~is_inside) + count(target, which & ~is_inside)

    counts = np.column_stack(
        [
            count(source, ties.rose & is_inside),
            count(source, ~ties.rose & is_inside),
            outside(ties.rose),
            outside(~ties.rose),
            count(own, people.rose),
            count(own, ~people.rose),
        ]
    )
    table = pd.DataFrame(counts, columns=list(GROUP_HEADINGS)[1:])
    if groups.attribute is None:  # a number alone would mean nothing here
        known = activity.people.labels_of(groups.figures["best_connected"].to_numpy(object))
        names = [
            f"{name} (around {label})" if name == title else name
            for name, title, label in zip(names, groups.titles, known, strict=True)
        ]
    table.insert(0, "group", pd.array(["In no group", *names], dtype="str"))
    totals = counts.sum(axis=1)
    order = np.append(np.argsort(-totals[1:], kind="stable") + 1, 0)
    return table.iloc[order[totals[order] > 0]]
