"""Nodes that stand for groups of people: a mail domain, a team, a role."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netexplorer.arrays import Ints, Texts
from netexplorer.errors import NetExplorerError
from netexplorer.groupings import DOMAIN, attribute_called, mail_domains
from netexplorer.people import NamesById
from netexplorer.reading.report import Notice, shorten
from netexplorer.words import counted


@dataclass(frozen=True)
class Groups:
    names: Texts
    of_node: Ints
    how: list[str]
    notices: list[Notice]


def group_nodes(
    nodes: Texts, attributes: pd.DataFrame, merged_names: NamesById, wanted: str
) -> Groups:
    """`attributes` has a row for each node. Whoever has no group stays a node."""
    domains = [mail_domains(node, *merged_names.get(node, ())) for node in nodes]
    attribute, values = _values(domains, attributes, wanted)
    alone = values == ""
    # A person called like a group is not thereby its member.
    own = np.where(pd.Index(nodes).isin(values), nodes + " (no group)", nodes)
    names, of_node = np.unique(np.where(alone, own, values), return_inverse=True)
    groups, by = counted(len(set(values[~alone])), "group"), shorten(attribute)
    how = f"Nodes: {counted(int((~alone).sum()), 'name')} were joined into {groups} by {by}."
    notices = [
        Notice(
            f"No {by} is known for {counted(int(alone.sum()), 'name')}, such as "
            f"{shorten(example)!r}. Each stays a node of its own."
        )
        for example in nodes[alone][:1]
    ]
    if attribute == DOMAIN and DOMAIN not in attributes:
        notices += _several_domains(nodes, domains)
    return Groups(names, of_node.astype(np.int32), [how], notices)


def _several_domains(nodes: Texts, domains: list[list[str]]) -> list[Notice]:
    several = [(node, own[0]) for node, own in zip(nodes, domains, strict=True) if own[1:]]
    return [
        Notice(
            f"Addresses in several domains were merged for {counted(len(several), 'name')}. Each "
            f"counts in one: {shorten(node)!r} in {shorten(domain)!r}. To choose, merge the other "
            "names into the address that should count."
        )
        for node, domain in several[:1]
    ]


def _values(domains: list[list[str]], attributes: pd.DataFrame, wanted: str) -> tuple[str, Texts]:
    offered = {name: attributes[name].to_numpy(object) for name in attributes}
    if DOMAIN not in offered:
        offered[DOMAIN] = np.array([own[0] if own else "" for own in domains], dtype=object)
    offered = {name: values for name, values in offered.items() if any(values)}
    if (name := attribute_called(wanted, offered)) is not None:
        return name, np.asarray(offered[name])
    cause = (
        "No name in the log is a mail address, so there are no domains to group by."
        if wanted == DOMAIN
        else f"The nodes have no attribute {shorten(wanted)!r} to group by."
    )
    raise NetExplorerError(
        f"{cause} Attributes come from a node table, or from columns that describe the sender and "
        "the recipient.",
        {f"Group by {shorten(name)}": {"group_by": name} for name in list(offered)[:5]}
        | {"Do not group": {"group_by": None}},
    )
