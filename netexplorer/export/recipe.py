"""Recipes: everything needed to repeat an analysis, except the data.

Every release must open every earlier version. To change the format, raise VERSION, migrate older
documents in `Recipe.from_json`, and add a fixture beside tests/fixtures/recipe-v1.json.
"""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Protocol

import pandas as pd

from netexplorer.errors import NetExplorerError, is_whole
from netexplorer.groupings import attribute_called
from netexplorer.inference.changes.settings import PARAMETERS, ChangeSettings
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.questions.ever.preferred import PREFERRED, WITHIN
from netexplorer.inference.questions.registry import all_parameters
from netexplorer.inference.settings import Settings
from netexplorer.reading.nodetable import NodeTable
from netexplorer.reading.options import ReadOptions
from netexplorer.version import __version__

FORMAT = "netexplorer-recipe"
VERSION = 3  # each only added entries, whose defaults mean what the earlier versions did
_LAST_WITH_WRONG_BASELINE = 2
MAX_BYTES = 100_000_000  # aliases and a node table are held in full


class Data(Protocol):
    """All that a recipe learns of a log. A database's address is not among it."""

    @property
    def name(self) -> str: ...
    @property
    def original_names(self) -> tuple[str, ...]: ...
    @property
    def sha256(self) -> str: ...


@dataclass(frozen=True)
class Recipe:
    reading: ReadOptions
    settings: Settings
    files: tuple[str, ...]
    sha256: str
    cycle: tuple[str, ...] = ()  # the weekday, hour or month of each periodic bet
    changes: ChangeSettings = field(default_factory=ChangeSettings)
    version: int = field(default=VERSION, compare=False)  # of the file that it came from

    @classmethod
    def of(
        cls,
        log: Data,
        reading: ReadOptions,
        found: Discovery,
        changes: ChangeSettings | None = None,
    ) -> "Recipe":
        cycle = found.activity.calendar.cycle_names(len(found.settings.lambdas or ()))
        return cls(
            self_contained(reading, found),
            found.settings,
            log.original_names,
            log.sha256,
            cycle,
            changes or ChangeSettings(),
        )

    def to_json(self) -> bytes:
        document = {
            "format": FORMAT,
            "version": VERSION,
            "saved_by": f"netexplorer {__version__}",
            "data": {"files": self.files, "sha256": self.sha256, "cycle": self.cycle},
            "reading": asdict(self.reading),
            "settings": self.settings.values,
        }
        if self.changes != ChangeSettings():
            document["changes"] = asdict(self.changes)
        # Only NumPy's numbers reach `default`.
        return (json.dumps(document, indent=2, default=lambda value: value.item()) + "\n").encode()

    @classmethod
    def from_json(cls, content: bytes) -> "Recipe":
        try:
            document = json.loads(content[:MAX_BYTES])
        except (ValueError, RecursionError):
            document = None
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise NetExplorerError(
                "This file is not a netexplorer recipe, or not a whole one. "
                "Use one saved by Export or by --save-recipe."
            )
        version: Any = document.get("version")
        if not is_whole(version) or version < 1:
            raise _damaged("Its version is missing or is no version number.")
        if version > VERSION:
            raise NetExplorerError(
                f"This recipe has version {version}, and this netexplorer opens up to version "
                f"{VERSION}. Upgrade netexplorer."
            )
        reading = _options(
            document, "reading", ReadOptions, [each.name for each in fields(ReadOptions)]
        )
        settings = _options(document, "settings", Settings, all_parameters())
        changes = _options({"changes": {}} | document, "changes", ChangeSettings, PARAMETERS)
        return cls(reading, settings, *_data(document), changes, version)

    @property
    def correction(self) -> str | None:
        """What to tell the user if it gave a wrong result when it was saved."""
        if (
            self.version > _LAST_WITH_WRONG_BASELINE
            or self.settings.chosen_question is not PREFERRED
        ):
            return None
        return (
            "This was saved with netexplorer 1.1, whose activity baseline expected too little "
            "contact between two busy people, and so could report false edges. The result is "
            "worked out anew with the corrected one, and may have fewer edges and lower strengths. "
            "Check whatever you passed on from the earlier result."
        )

    def warning(self, log: Data) -> str | None:
        """All that speaks against expecting the saved result from this log."""
        return " ".join(filter(None, [self.mismatch(log), self.correction])) or None

    def mismatch(self, log: Data) -> str | None:
        """A warning if this is not the data that the recipe was made with."""
        if log.sha256 == self.sha256:
            return None
        return (
            f"The data differ from the recipe's: {log.name} is not an exact copy of the "
            f"{', '.join(self.files)} that it was saved with. The settings are applied, but the "
            "result may differ."
        )


def self_contained(reading: ReadOptions, found: Discovery) -> ReadOptions:
    """With the attribute that was tested within, if that came from a table added after the reading.

    Without it, a recipe or a project would give this result only in the app.
    """
    activity, within = found.activity, found.settings.values.get(WITHIN.name)
    name = within and attribute_called(within, activity.groupings)
    if not (name and activity.node_table and name in activity.node_table.attributes):
        return reading
    header, *rows = reading.node_table or [("id",)]
    table = pd.DataFrame([row[1:] for row in rows], [row[0] for row in rows], header[1:], "str")
    others = table[~table.index.duplicated()].drop(columns=name, errors="ignore")
    joined = others.join(activity.people.attributes[name], how="outer").fillna("")
    return replace(reading, node_table=NodeTable("", {}, joined).rows())


def _damaged(cause: str) -> NetExplorerError:
    return NetExplorerError(f"This recipe is damaged; mend it, or save it again. {cause}")


def _part(document: dict[str, Any], name: str) -> dict[str, Any]:
    part = document.get(name)
    if not isinstance(part, dict):
        raise _damaged(f'Its part "{name}" is missing.')
    return part


def _options(document: dict[str, Any], name: str, kind: type, known: Iterable[str]) -> Any:
    part = _part(document, name)
    if unknown := part.keys() - set(known):
        raise _damaged(f'Its part "{name}" has the unknown entry {min(unknown)!r}.')
    try:
        return kind(**part)
    except NetExplorerError as error:
        raise _damaged(str(error)) from None
    except (TypeError, ValueError, OverflowError):
        raise _damaged(f'Its part "{name}" has a value of the wrong kind.') from None


def _data(document: dict[str, Any]) -> tuple[tuple[str, ...], str, tuple[str, ...]]:
    match _part(document, "data"):
        case {"files": [_, *_] as files, "sha256": str(sha256), "cycle": [*cycle]} if all(
            isinstance(name, str) for name in (*files, *cycle)
        ):
            return tuple(files), sha256, tuple(cycle)
    raise _damaged(
        'Its part "data" needs a list of file names, their SHA-256, and a list as "cycle".'
    )
