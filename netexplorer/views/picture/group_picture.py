"""One group's own edges as a picture."""

from netexplorer.inference.discovery import Discovery
from netexplorer.structure.network import Network
from netexplorer.views.picture.layout import Positions
from netexplorer.views.picture.network import Picture, picture_of
from netexplorer.views.picture.style import Style
from netexplorer.views.words.sentences import pair_name
from netexplorer.words import counted


def group_picture(found: Discovery, graph: Network, positions: Positions, style: Style) -> Picture:
    activity = found.activity
    periods = activity.active_periods[graph.pairs]
    edges = [
        {
            "width": 2 + 2 * active / periods.max(),
            "shade": 0.6,
            "title": f"{pair_name(activity, pair)}\nactive in {counted(active, 'period')}",
        }
        for pair, active in zip(graph.pairs.tolist(), periods.tolist(), strict=True)
    ]
    legend = [{"text": "width: active periods"}]
    return picture_of(graph, positions, style, edges, legend, found.network)
