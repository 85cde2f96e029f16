"""The viewer's colours on a white page."""

from functools import lru_cache
from typing import Any

import numpy as np

# From weak to strong, as views/assets/legend.js has them for a light background.
RAMP = ((140, 200, 170), (42, 140, 160), (40, 45, 125))


@lru_cache(maxsize=2_048)  # edges have their shades to three places
def ramp_colour(share: float) -> str:
    stops = np.linspace(0, 1, len(RAMP))
    return "#" + "".join(f"{round(np.interp(share, stops, ends)):02X}" for ends in np.array(RAMP).T)


def edge_colour(edge: dict[str, Any]) -> str:
    return edge.get("color") or ramp_colour(edge["shade"])


def channels(colour: str) -> bytes:
    """Red, green and blue of #RRGGBB."""
    return bytes.fromhex(colour[1:])
