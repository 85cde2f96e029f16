"""Recipes: everything needed to repeat an analysis, except the data.

Every release must open every earlier version. To change the format, raise VERSION, migrate older
documents in `Recipe.from_json`, and add a fixture beside tests/fixtures/recipe-v1.json.
"""

import json
from dataclasses import asdict, dataclass

from netexplorer.errors import NetExplorerError, is_whole
from netexplorer.inference.settings import Settings
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import ReadOptions

FORMAT = "netexplorer-recipe"
VERSION = 1
MAX_BYTES = 1_000_000


@dataclass(frozen=True)
class Recipe:
    reading: ReadOptions
    settings: Settings
    files: tuple[str, ...]
    sha256: str

    @classmethod
    def of(cls, log: MessageLog, reading: ReadOptions, settings: Settings) -> "Recipe":
        return cls(reading, settings, tuple(file.name for file in log.originals), log.sha256)

    def to_json(self) -> bytes:
        document = {
            "format": FORMAT,
            "version": VERSION,
            "data": {"files": self.files, "sha256": self.sha256},
            "reading": asdict(self.reading),
            "settings": asdict(self.settings),
        }
        return (json.dumps(document, indent=2) + "\n").encode()

    @classmethod
    def from_json(cls, content: bytes) -> "Recipe":
        try:
            document = json.loads(content[:MAX_BYTES])
        except (ValueError, RecursionError):
            document = None
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise NetExplorerError(
                "This file is not a netexplorer recipe. Use one saved by Export or by --save-recipe."
            )
        version = document.get("version")
        if not is_whole(version) or not 1 <= document["version"] <= VERSION:
            raise NetExplorerError(
                f"This recipe has version {version!r}, and this netexplorer opens up to version "
                f"{VERSION}. Upgrade netexplorer."
            )
        try:
            data = document["data"]
            reading, settings = ReadOptions(**document["reading"]), Settings(**document["settings"])
            return cls(reading, settings, tuple(map(str, data["files"])), str(data["sha256"]))
        except (KeyError, TypeError) as error:
            raise NetExplorerError(
                f"This recipe is damaged: a part is missing or unknown ({error}). Save it again."
            ) from None

    def mismatch(self, log: MessageLog) -> str | None:
        """A warning if this is not the data that the recipe was made with."""
        if log.sha256 == self.sha256:
            return None
        return (
            f"The data differ from the recipe's: {log.name} does not have the SHA-256 recorded for "
            f"{', '.join(self.files)}. The settings are applied, but the result may differ."
        )
