"""One group's own edges as a picture."""

from netexplorer.inference.discovery import Discovery
from netexplorer.structure.network import Network
from netexplorer.views.picture.layout import Positions
from netexplorer.views.picture.network import Picture, picture_of
from netexplorer.views.picture.style import Style
from netexplorer.views.words.sentences import active_count, pair_name
from netexplorer.views.words.ties import closeness


def group_picture(found: Discovery, graph: Network, positions: Positions, style: Style) -> Picture:
    activity, close = found.activity, closeness(found, graph.pairs)
    edges = [
        {
            "width": 2 + 2 * share,
            "shade": 0.6,
            "title": f"{pair_name(activity, pair)}\n{active_count(activity, pair)}",
        }
        for pair, share in zip(graph.pairs.tolist(), (close / close.max()).tolist(), strict=True)
    ]
    measure = found.exploration.closeness_name if found.exploration else "active periods"
    legend = [{"text": f"width: {measure}"}]
    return picture_of(graph, positions, style, edges, legend, found.network)
