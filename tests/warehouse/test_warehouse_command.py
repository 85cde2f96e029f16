"""`netexplorer discover --database`, and the places where a password must not show."""

import json
import socket
import sys
from pathlib import Path
from urllib.parse import urlsplit
from zipfile import ZipFile

import pandas as pd
import pytest

from netexplorer import NetExplorerError, Project, read_messages
from netexplorer.export.recipe import Recipe
from netexplorer.ui.examples import college_messages, office_messages

ADDRESSED = ["sqlite", pytest.param("postgres", marks=pytest.mark.engine("postgres"))]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def flags(sqlite, office):
    return "--database", sqlite.address, "--table", sqlite.store(office).get_name()


@pytest.fixture
def closed_port():
    """Ours, and bound without listening, so that it refuses every connection."""
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        yield ours.getsockname()[1]


@pytest.mark.slow
@pytest.mark.parametrize("engine", ADDRESSED)
def test_collegemsg_gives_the_edges_of_its_file(run, open_warehouse, engine):
    database, log = open_warehouse(engine), pd.read_csv(college_messages())
    log["Timestamp"] = pd.to_datetime(log["Timestamp"], format="%m/%d/%y %I:%M %p")
    table = database.store(log).get_name()
    ours = run("discover --database", database.address, "--table", table)
    assert len(ours.table) == 122
    assert ours.out == run("discover", college_messages()).out


@pytest.mark.slow
@pytest.mark.parametrize("engine", ADDRESSED)
def test_a_recipe_repeats_it_and_nothing_written_has_the_address(
    run, open_warehouse, engine, office
):
    database = open_warehouse(engine)
    flags = "--database", database.address, "--table", database.store(office).get_name()
    first = run("discover --pi 0.6 --save-recipe recipe.json", *flags)
    again = run("discover --recipe recipe.json", *flags[:2])
    assert first.pairs == again.pairs == {("ann", "bob")}
    assert "Warning" not in again.err
    assert "--database URL --recipe recipe.json" in run("discover --recipe recipe.json").refusal

    said = [run(f"discover -o out.{kind}", *flags).err for kind in ("html", "gexf", "xlsx")]
    with ZipFile("out.xlsx") as workbook:
        said += [workbook.read(name).decode() for name in workbook.namelist()]
    said += [Path(name).read_text("utf-8") for name in ("recipe.json", "out.html", "out.gexf")]
    secret = urlsplit(database.address).password or "logs.db"
    assert not any(secret in text for text in [first.err, *said])


@pytest.mark.slow
def test_a_recipe_notices_that_the_table_has_grown(run, sqlite, flags):
    run("discover --save-recipe recipe.json", *flags)
    with sqlite.backend.begin() as cursor:
        cursor.execute(f"INSERT INTO {flags[3]} SELECT * FROM {flags[3]} LIMIT 1")
    assert "The data differ" in run("discover --recipe recipe.json", *flags[:2]).err


def test_a_recipe_cannot_name_a_database(run, flags):
    run("discover --save-recipe recipe.json", *flags)
    recipe = json.loads(Path("recipe.json").read_bytes())
    recipe["reading"]["database"] = flags[1]
    with pytest.raises(NetExplorerError, match="unknown entry 'database'"):
        Recipe.from_json(json.dumps(recipe).encode())


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("--save-project a.netexplorer", "no --save-project. Use --save-recipe"),
        ("--skipped rows.csv", "no --skipped"),
        ("log.csv", "cannot be read together"),
        ("--period auto", "The option period cannot be used"),
        ("--table absent", "has no table 'absent'. It has: "),
        ("--database logs.db", "must begin with an engine"),
        ("--database=", "must begin with an engine"),
        ("--database sqlite://absent.db", "There is no file absent.db"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(run, flags, more, words):
    assert words in run("discover", *flags, *more.split()).refusal
    assert list(Path().iterdir()) == []


def test_without_a_table_the_tables_are_offered(run, flags):
    assert "--table log_" in run("discover", *flags[:2]).refusal


def test_the_database_is_not_written_over(run, sqlite, flags):
    assert "is also an input" in run("discover", *flags, "-o", sqlite.folder / "logs.db").refusal


def test_a_file_that_is_no_database_is_refused(run):
    Path("a.db").write_text("sender,recipient,time\n" * 50)
    assert "not a database" in run("discover --database sqlite://a.db --table log").refusal


def test_without_the_extra_it_says_how_to_install_it(run, flags, monkeypatch):
    monkeypatch.setitem(sys.modules, "ibis", None)
    assert 'pip install ".[warehouse]"' in run("discover", *flags).refusal


@pytest.mark.parametrize(
    "words",
    [
        "discover --table log --database",
        "discover --databse",
        "discover",
        "discover --recipe",
        "discover log.csv --pi",
        "app",
    ],
)
@pytest.mark.parametrize(
    "address",
    [
        "postgres://ann:hunter2@127.0.0.1:{}/logs",
        "postgres://ann:hunter2%40home@127.0.0.1:{}/logs",
        "postgres://ann:hunter2/home@127.0.0.1:{}/logs",
        "postgres://ann@127.0.0.1:{}/logs?password=hunter2",
        "postgress://ann:hunter2@127.0.0.1:{}/logs",
    ],
)
def test_no_error_repeats_a_password_wherever_it_was_typed(run, closed_port, words, address):
    assert "hunter2" not in run(words, address.format(closed_port)).refusal


@pytest.mark.parametrize("read", [read_messages, Project])
@pytest.mark.parametrize("given", [str, Path, lambda address: [address]])
def test_in_python_an_address_is_no_file_and_is_not_repeated(read, given, closed_port):
    with pytest.raises(NetExplorerError, match=r"ibis\.connect") as raised:
        read(given(f"postgres://ann:hunter2@127.0.0.1:{closed_port}/logs"))
    assert "hunter2" not in str(raised.value)


def test_a_table_is_no_project(sqlite, office):
    with pytest.raises(NetExplorerError, match="stay in the database"):
        Project(sqlite.store(office))


@pytest.mark.engine("postgres")
def test_a_wrong_password_is_not_repeated_and_the_right_one_may_come_from_the_environment(
    run, open_warehouse, office, monkeypatch
):
    postgres = open_warehouse("postgres")
    table, password = (
        f"public.{postgres.store(office).get_name()}",
        urlsplit(postgres.address).password,
    )
    words = f"discover --table {table} --database"
    message = run(words, postgres.address.replace(password, "hunter2")).refusal
    assert "authentication failed" in message and "hunter2" not in message
    monkeypatch.setenv("PGPASSWORD", password)
    assert len(run(words, postgres.address.replace(f":{password}", "")).table) == 2


@pytest.mark.slow
def test_changes_in_a_table_are_those_of_its_file(run, sqlite):
    Path("office.csv").write_bytes(office_messages().read())
    table = sqlite.store(pd.read_csv("office.csv", parse_dates=["time"])).get_name()
    ours = run("changes --database", sqlite.address, "--table", table)
    assert len(ours.table) == 44 and ours.out == run("changes office.csv").out
