import codecs
import json
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest

from netexplorer import NetExplorerError
from netexplorer.export.recipe import VERSION, Recipe
from netexplorer.inference.questions.registry import QUESTIONS, all_parameters
from netexplorer.inference.settings import Settings
from netexplorer.reading.options import ReadOptions

FIXTURES = Path(__file__).parents[1] / "fixtures"
VERSION_1 = (FIXTURES / "recipe-v1.json").read_bytes()
VERSION_2 = (FIXTURES / "recipe-v2.json").read_bytes()
NEWEST = (FIXTURES / f"recipe-v{VERSION}.json").read_bytes()
EVERY_FIELD = Recipe(
    ReadOptions(
        source="von",
        target=2,
        time="Tag",
        time_of_day="Uhrzeit",
        count="Anzahl",
        sheet="März",
        encoding="cp1252",
        time_unit="serial",
        date_order="dmy",
        period="2d",
        timezone="Europe/Berlin",
        start="2024-03-03",
        end="2024-03-30",
        directed=False,
        self_loops=True,
        merge_case=True,
        split_recipients="always",
        min_count=2,
        family_size=50,
        max_skipped=0.25,
        include_cc=True,
        decimal="comma",
    ),
    Settings(0.05, 0.2, "by", "periodic", (0.5, 8), cap=6, weights="equal", randomize=7),
    ("office.xlsx",),
    "0123456789abcdef" * 4,
    ("00:00", "12:00"),
)
ADDED_IN_VERSION_2 = {
    "separator": ";",
    "table": "post",
    "until": "Ende",
    "link": "reply,mention",
    "message_id": "Nr",
    "reply_to": "Antwort auf",
    "conversation": "Kanal",
    "mentions": 9,
    "aliases": (("a.lee@x.org", "Ann Lee"), ("Zoë", "Zoe")),
    "node_table": (("id", "team"), ("Ann Lee", "red")),
    "phone_region": "DE",
    "exclude": ("noreply*", "-"),
    "group_by": "team",
}


def changed(*path, to):
    document = part = json.loads(NEWEST)
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = to
    return json.dumps(document).encode()


def test_version_1_opens_with_the_same_meaning():
    assert Recipe.from_json(VERSION_1) == EVERY_FIELD


def test_version_2_opens_with_the_same_meaning():
    reading = replace(EVERY_FIELD.reading, **ADDED_IN_VERSION_2)
    assert Recipe.from_json(VERSION_2) == replace(EVERY_FIELD, reading=reading)
    activity = Recipe.from_json((FIXTURES / "recipe-v2-activity.json").read_bytes())
    assert activity.settings == Settings(baseline="activity", ratio=5)
    assert activity.reading == ReadOptions(period="auto")


def test_the_newest_fixtures_are_what_we_write_and_set_every_field():
    """A new field fails this test: it needs a new VERSION, and a new fixture."""
    contents = [path.read_bytes() for path in FIXTURES.glob(f"recipe-v{VERSION}*.json")]
    recipes, unsigned = [*map(Recipe.from_json, contents)], {"saved_by": None}
    for content, recipe in zip(contents, recipes, strict=True):
        assert json.loads(recipe.to_json()) | unsigned == json.loads(content) | unsigned
    for field in fields(ReadOptions):
        values = {getattr(recipe.reading, field.name) for recipe in recipes}
        assert values - {field.default, None}, field.name
    assert {recipe.settings.chosen_question.id for recipe in recipes} == QUESTIONS.keys()
    for name, parameter in all_parameters().items():
        values = {recipe.settings.values.get(name) for recipe in recipes}
        assert values - {parameter.default, None}, name


@pytest.mark.parametrize("name", ["aliases", "node_table"])
def test_a_recipe_cannot_name_a_file_to_open(name):
    with pytest.raises(NetExplorerError, match=r"damaged.*rows of text"):
        Recipe.from_json(changed("reading", name, to=str(FIXTURES / "cases" / "expected.csv")))


@pytest.mark.parametrize(
    "recipe",
    [
        EVERY_FIELD,
        Recipe(ReadOptions(), Settings(), ("</script>.csv", "李.csv"), "0" * 64),
        replace(EVERY_FIELD, settings=Settings(pi=np.float32(0.25), randomize=np.int64(3))),
    ],
)
def test_round_trip(recipe):
    assert Recipe.from_json(recipe.to_json()) == recipe


def test_a_recipe_saved_by_a_windows_editor_opens():
    assert Recipe.from_json(codecs.BOM_UTF8 + VERSION_1.replace(b"\n", b"\r\n")) == EVERY_FIELD


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "not a netexplorer recipe"),
        (b"\xff\x00\xfe", "not a netexplorer recipe"),
        (b"[]", "not a netexplorer recipe"),
        (b"[" * 100_000, "not a netexplorer recipe"),
        (VERSION_1[:200], "not a whole one"),
        (changed("format", to="other"), "not a netexplorer recipe"),
        (changed("version", to=VERSION + 1), "Upgrade netexplorer"),
        (changed("version", to="1"), "damaged.*version"),
        (changed("version", to=0), "damaged.*version"),
        (changed("settings", to=None), 'damaged.*"settings" is missing'),
        (changed("settings", "gamma", to=1), "damaged.*unknown entry 'gamma'"),
        (changed("settings", "pi", to=2), "damaged.*between 0 and 1"),
        (changed("reading", "timezone", to="Mars"), "damaged.*time zone"),
        (changed("data", "files", to="log.csv"), "damaged.*list of file names"),
        (changed("data", "sha256", to=None), "damaged.*SHA-256"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_recipe_gets_our_own_message(content, words):
    with pytest.raises(NetExplorerError, match=words):
        Recipe.from_json(content)


@pytest.mark.parametrize(
    "value",
    [None, True, -1, 10**400, 0.5, "", "x\0", [], [[]], {"a": 1}],
    ids=lambda v: repr(v)[:9],
)
def test_no_value_in_any_field_raises_another_error(value):
    refused = 0
    for part in ("data", "reading", "settings"):
        for name in json.loads(NEWEST)[part]:
            try:
                recipe = Recipe.from_json(changed(part, name, to=value))
            except NetExplorerError:
                refused += 1
            else:
                assert Recipe.from_json(recipe.to_json()) == recipe
    assert refused
