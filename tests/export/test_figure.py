import io
import json
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import netexplorer
from netexplorer.export import colours, figure
from netexplorer.export.publication import Publication, Screen
from netexplorer.reading.nodetable import read_node_table
from netexplorer.views.assets import asset
from netexplorer.views.palette import CHOSEN
from netexplorer.views.picture.style import Style
from tests.results import described, discover


def parts(published):
    root = ElementTree.fromstring(figure.to_svg(published))
    return {part.get("id").removeprefix("figure-"): part for part in root.findall("{*}g")}


def texts(part):
    return [text.text for text in part.findall(".//{*}text")]


def test_it_draws_each_edge_and_node_and_names_are_text(found, odd_names):
    drawn = parts(Publication(found, style=Style(labels="all")))
    assert (len(drawn["edges"]), len(drawn["nodes"])) == (10, 11)
    assert set(texts(drawn["labels"])) == {*odd_names, "hub", "slow"}
    assert any(text.startswith("active days") for text in texts(drawn["legend"]))
    assert "e-BH found 10 edges" in texts(drawn["caption"])[0]


def test_labels_follow_the_choice_and_the_node_table(discovery_of):
    found = discovery_of([f"somebody.with.a.long.name.{at}@example.org" for at in range(150)])
    table = read_node_table(io.BytesIO(b"id,label\nhub,Head office\n"))
    named = {
        mode: set(
            texts(parts(Publication(described(found, table), style=Style(labels=mode)))["labels"])
        )
        for mode in ("none", "some", "all")
    }
    assert len(named["none"]) == 0 < len(named["some"]) < len(named["all"])
    assert len(named["all"]) == len(found.network.nodes) and "Head office" in named["all"]


def test_an_arrow_ends_on_the_rim_of_its_target_where_that_was_put(discovery_of):
    found = discovery_of(["ann"])
    places = {"ann": (-200, 0), "hub": (200, 0), "slow": (200, 300)}
    positions = {found.activity.find_node(name): place for name, place in places.items()}
    drawn = parts(Publication(found, positions=positions))
    ann, hub, slow = (
        np.array([c.get(key) for key in ("cx", "cy", "r")], float) for c in drawn["nodes"]
    )
    assert (hub[0] - ann[0]) / (slow[1] - hub[1]) == pytest.approx(4 / 3)
    tips = [
        head.get("points").split()[0].split(",") for head in drawn["edges"].findall(".//{*}polygon")
    ]
    expected = [(hub[0], hub[1] + hub[2]), (hub[0] - hub[2], hub[1])]
    assert np.array(tips, float) == pytest.approx(np.array(expected), abs=0.2)


def test_a_message_to_oneself_is_a_loop_and_without_direction_there_is_no_arrow():
    days = pd.date_range("2024-01-01", periods=20)
    rows = [("ann", other, day) for other in ("ann", "bob") for day in days]
    log = pd.DataFrame(rows, columns=["sender", "recipient", "time"])
    found = discover(netexplorer.read_messages(log, self_loops=True, directed=False))
    marks = [
        mark.tag.partition("}")[2] for edge in parts(Publication(found))["edges"] for mark in edge
    ]
    assert sorted(marks) == ["circle", "path"]


def test_the_caption_tells_of_a_filter(found):
    whole = Publication(found).screen
    shown = Screen(whole.picture, whole.pairs, "A filter was applied: answered.", ("Take care.",))
    caption = " ".join(texts(parts(Publication(found, shown=shown))["caption"]))
    assert caption.endswith("A filter was applied: answered. Take care.")


@pytest.mark.slow
def test_the_png_is_large_and_highlights_nothing(found):
    image = Image.open(io.BytesIO(figure.to_png(Publication(found)))).convert("RGB")
    used = {"#" + bytes(colour).hex().upper() for _, colour in image.getcolors(1 << 24)}
    assert image.width == 4_000
    assert {"#0072B2", "#222222", colours.ramp_colour(1)} <= used and CHOSEN[0] not in used


def test_without_a_font_the_png_is_refused_rather_than_left_unlabelled(found, monkeypatch):
    render = figure.resvg_py.svg_to_bytes
    monkeypatch.setattr(
        figure.resvg_py, "svg_to_bytes", lambda *a, **k: render(*a, **k, skip_system_fonts=True)
    )
    with pytest.raises(netexplorer.NetExplorerError, match="no font"):
        figure.to_png(Publication(found))


def test_an_empty_result_is_a_caption(discovery_of):
    drawn = parts(Publication(discovery_of(["ann"], pi=0.99)))
    assert len(drawn["nodes"]) == 0 and "found no edge" in texts(drawn["caption"])[0]


def test_the_colour_scale_is_the_viewers():
    light = re.search(r"light: (\[.*\]),", asset("legend.js"))[1]
    assert json.loads(light) == [list(stop) for stop in colours.RAMP]
