"""Imports run one way: file -> Activity -> Discovery -> picture or export.

`structure` describes any pairs of an Activity and imports only the base, so that a Discovery can
hand out its tables without a circle.
"""

import ast
import re
import sys
from functools import cache
from graphlib import TopologicalSorter
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

import netexplorer

ROOT = Path(__file__).parents[1]
BASE = {
    "activity", "amounts", "arrays", "calendar", "errors", "groupings", "idle", "marks", "names",
    "passwords", "people", "version", "windows", "words",
}  # fmt: skip
# What each part may import, besides itself and the base.
MAY_IMPORT = {
    **{part: set() for part in BASE},
    "reading": set(),
    "structure": set(),
    "inference": {"structure"},
    "simulation": {"inference"},
    "views": {"reading", "structure", "inference", "simulation"},
    "export": {"reading", "structure", "inference", "views"},
    "project": {"reading", "structure", "inference", "export"},
    "cli": {"reading", "inference", "simulation", "views", "export", "project"},
    "ui": {"reading", "structure", "inference", "simulation", "views", "export", "project"},
    "api": {"reading", "inference", "views", "export", "project"},
    "__init__": set(),
    "__main__": {"cli"},
}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for path in sorted((ROOT / "netexplorer").rglob("*.py"))
}


@cache
def imports(path):
    """Every module that a file imports when it runs; type checking does not count."""
    found, nodes = set(), [ast.parse(path.read_bytes())]
    while nodes:
        match node := nodes.pop():
            case ast.If(test=ast.Name(id="TYPE_CHECKING") | ast.Attribute(attr="TYPE_CHECKING")):
                continue
            case ast.Import():
                found |= {alias.name for alias in node.names}
            case ast.ImportFrom():
                assert not node.level, f"{path} has a relative import"
                names = (f"{node.module}.{alias.name}" for alias in node.names)
                found |= {name if own(name) else node.module for name in names}
        nodes += ast.iter_child_nodes(node)
    return {own(name) or name for name in found}


def own(name):
    return next((module for module in (name, f"{name}.__init__") if module in MODULES), None)


def part_of(module):
    return module.split(".")[1]


def libraries(path):
    return (
        {name.split(".")[0] for name in imports(path)} - sys.stdlib_module_names - {"netexplorer"}
    )


def test_each_part_imports_only_what_comes_before_it():
    wrong = [
        f"{module} imports {other}"
        for module, path in MODULES.items()
        for other in imports(path) & MODULES.keys()
        if part_of(other) not in {part_of(module), *BASE, *MAY_IMPORT[part_of(module)]}
    ]
    assert wrong == []


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: imports(path) & MODULES.keys() for module, path in MODULES.items()}
    assert set(TopologicalSorter(graph).static_order()) == MODULES.keys()


def test_a_format_is_opened_without_judging_its_columns():
    used = [imports(path) for module, path in MODULES.items() if ".reading.formats." in module]
    assert used and not [name for name in set().union(*used) if ".reading.columns" in name]


def test_only_the_app_and_its_launcher_import_streamlit():
    users = {module for module, path in MODULES.items() if "streamlit" in libraries(path)}
    assert {module for module in users if part_of(module) != "ui"} == {"netexplorer.cli.app"}


def test_inference_knows_nothing_of_files_or_pictures():
    used = [libraries(path) for module, path in MODULES.items() if part_of(module) == "inference"]
    assert set().union(*used) <= {"numpy", "scipy", "pandas", "networkx"}


def test_no_test_rests_on_structure_and_only_the_tables_hand_it_out():
    users = {
        module
        for module, path in MODULES.items()
        if part_of(module) == "inference"
        and any(part_of(other) == "structure" for other in imports(path) & MODULES.keys())
    }
    assert users == {"netexplorer.inference.discovery", "netexplorer.inference.common_columns"}


def test_structure_knows_nothing_of_files_or_pictures():
    used = [libraries(path) for module, path in MODULES.items() if part_of(module) == "structure"]
    assert set().union(*used) <= {"numpy", "pandas", "igraph"}


def test_every_library_that_is_imported_is_required():
    required = set(re.findall(r"(?m)^[\w-]+", (ROOT / "requirements.txt").read_text()))
    paths = [*MODULES.values(), ROOT / "app.py", *(ROOT / "pages").glob("*.py")]
    providers = packages_distributions()
    used = {providers[name][0].lower().replace("_", "-") for p in paths for name in libraries(p)}
    assert used - required == {"ibis-framework"}


def test_only_the_warehouse_imports_its_extra():
    users = {module for module, path in MODULES.items() if "ibis" in libraries(path)}
    assert {module.rpartition(".")[0] for module in users} == {"netexplorer.reading.warehouse"}


def test_only_the_command_line_opens_a_database_so_that_no_browser_can():
    def users(other):
        paths = MODULES | {path.name: path for path in (ROOT / "pages").glob("*.py")}
        return {module for module, path in paths.items() if other in imports(path)}

    outside = users("netexplorer.reading.warehouse.connection") - {
        module for module in MODULES if module.startswith("netexplorer.reading.warehouse.")
    }
    assert outside == {"netexplorer.cli.database"}
    assert users("netexplorer.cli.database") == {"netexplorer.cli.analysis"}


def test_the_public_names_stay_and_are_all_that_the_package_offers():
    public = {
        "Activity",
        "Changes",
        "Discovery",
        "NetExplorerError",
        "Project",
        "changes",
        "discover",
        "read_messages",
        "save",
    }
    assert set(netexplorer.__all__) == {*public, "__version__"}
    offered = {name for name in dir(netexplorer) if not name.startswith("_")}
    assert {getattr(netexplorer, name).__name__ for name in offered} == public


@pytest.mark.parametrize("name", netexplorer.__all__)
def test_each_public_name_is_documented(name):
    assert f"netexplorer.{name}" in (ROOT / "docs/api.md").read_text(encoding="utf-8")


def test_a_question_needs_nothing_that_is_made_from_questions_not_even_its_types():
    later = r"netexplorer\.inference\.(settings|discovery|comparison|common_columns)"
    folders = {
        "questions": later,
        "evidence": f"{later}|\\.questions",
        "selection": f"{later}|\\.questions",
    }
    for folder, forbidden in folders.items():
        for path in (ROOT / "netexplorer/inference" / folder).rglob("*.py"):
            assert not re.search(f"(?m)^ *from .*({forbidden})", path.read_text("utf-8")), path


def test_nothing_outside_the_questions_tells_them_apart_by_name_or_by_a_missing_level():
    named = r"question|baseline|procedure|rule|chosen_question\.id"
    telling = rf'\.(pi|ratio) is (not )?None|\.({named}) [=!]= "'
    paths = [*MODULES.values(), *(ROOT / "pages").glob("*.py")]
    outside = (path for path in paths if "questions" not in path.relative_to(ROOT).parent.parts)
    assert [path for path in outside if re.search(telling, path.read_text("utf-8"))] == []
