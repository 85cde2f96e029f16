"""The command and the Python that repeat an analysis."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from typing import Any

from netexplorer.calendar import Period
from netexplorer.errors import NetExplorerError
from netexplorer.export.recipe import Recipe
from netexplorer.export.shell import IS_WINDOWS, as_flag, quoted
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.settings import Settings
from netexplorer.reading.options import AUTO, ReadOptions

RECIPE_FILE = "recipe.json"
_TABLES = ("aliases", "node_table")
_WIDTH = 72


@dataclass(frozen=True)
class Repetition:
    """Both run in the folder that holds the files, and the recipe if `needs_recipe`."""

    files: Sequence[str]
    reading: ReadOptions
    settings: Settings
    saved: Recipe | None = None  # the project's own, if the first file is one
    changes: ChangeSettings | None = None  # to repeat these, and not the discovery

    @property
    def needs_recipe(self) -> bool:
        """Whether an option cannot be typed: a table, or a name with a line break.

        Nor can every choice of a project be undone by a flag.
        """
        saved = self.saved
        if saved and (saved.reading, saved.settings) != (self.reading, self.settings):
            return True
        if saved and self.changes and saved.changes != self.changes:
            return True
        return any(
            name in _TABLES or (isinstance(value, str) and not value.isprintable())
            for name, value in (self._read_options | self._test_options).items()
        )

    def command(self, windows: bool = IS_WINDOWS) -> str:
        options = self._read_options | self._test_options
        given = {"recipe": RECIPE_FILE} if self.needs_recipe else options
        files = (quoted(path, windows) for path in self._paths)
        flags = (as_flag(name, value, windows) for name, value in given.items())
        return " ".join([f"netexplorer {self._function}", *files, *flags, "-o", self._output])

    def python(self) -> str:
        tables = [name for name in _TABLES if name in self._read_options]
        lines = ["import netexplorer", ""]
        if tables:
            lines = ["import json", "", *lines, f"with open({RECIPE_FILE!r}, 'rb') as recipe:"]
            lines += ["    reading = json.load(recipe)['reading']", ""]
        reading = [
            f"{name}=reading[{name!r}]" if name in tables else f"{name}={value!r}"
            for name, value in self._read_options.items()
        ]
        testing = [f"{name}={value!r}" for name, value in self._test_options.items()]
        data = repr(self._paths if len(self._paths) > 1 else self._paths[0])
        lines.append(_call("activity = netexplorer.read_messages", [data, *reading]))
        lines.append(_call(f"found = netexplorer.{self._function}", ["activity", *testing]))
        return "\n".join([*lines, "print(found.edges)"])

    @property
    def _function(self) -> str:
        return "changes" if self.changes else "discover"

    @property
    def _paths(self) -> list[str]:
        """A dash would begin a flag, and a tilde a home folder."""
        return [f"./{name}" if name.startswith(("-", "~")) else name for name in self.files]

    @property
    def _output(self) -> str:
        name = "changes.csv" if self.changes else "edges.csv"
        while name in map(str.lower, self.files):
            name = f"found-{name}"
        return name

    @cached_property
    def _read_options(self) -> dict[str, Any]:
        """The period, and whatever is not the default."""
        reading = self.reading
        options = {
            field.name: _plain(getattr(reading, field.name))
            for field in fields(reading)
            if getattr(reading, field.name) != field.default
            or (self.saved and getattr(self.saved.reading, field.name) != field.default)
        }
        if reading.separator == "\t":
            options["separator"] = "tab"
        period = AUTO if reading.period == AUTO else Period.parse(reading.period).code
        return options | {"period": period}

    @cached_property
    def _test_options(self) -> dict[str, Any]:
        """The main settings, and those of the others that are not their defaults."""
        if self.changes:
            usual = asdict(ChangeSettings())
            asked = {name: v for name, v in asdict(self.changes).items() if v != usual[name]}
            return asked | {"alpha": self.settings.alpha}
        options = {name: value for name, value in self.settings.values.items() if value is not None}
        always = self.settings.asked.levels.parameter.name, "alpha", "procedure"
        for name in [name for name in options if name not in always]:
            others = {other: value for other, value in options.items() if other != name}
            with suppress(NetExplorerError):
                if Settings(**others) == self.settings:
                    options = others
        return options


def _plain(value: Any) -> Any:
    """NumPy's numbers would be written with their type."""
    return value.item() if hasattr(value, "item") else value


def _call(function: str, arguments: list[str]) -> str:
    line = f"{function}({', '.join(arguments)})"
    if len(line) <= _WIDTH:
        return line
    return "\n".join([f"{function}(", *(f"    {argument}," for argument in arguments), ")"])
