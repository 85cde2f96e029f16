"""Find the relationships in a message log that are more than noise.

The names in `__all__` are the public interface; docs/api.md lists their public members.
"""

import importlib as _importlib
import typing as _typing

from netexplorer.errors import NetExplorerError
from netexplorer.version import __version__

__all__ = [
    "Activity",
    "Changes",
    "Discovery",
    "NetExplorerError",
    "Project",
    "__version__",
    "changes",
    "discover",
    "read_messages",
    "save",
]

# These load when first used: they take a second, and the command line must answer before that.
_HOMES = {
    "Activity": "netexplorer.activity",
    "Changes": "netexplorer.api.changes",
    "changes": "netexplorer.api.changes",
    "Discovery": "netexplorer.api.discovery",
    "discover": "netexplorer.api.discovery",
    "Project": "netexplorer.api.project",
    "read_messages": "netexplorer.api.project",
    "save": "netexplorer.api.saving",
}

if _typing.TYPE_CHECKING:
    from netexplorer.activity import Activity
    from netexplorer.api.changes import Changes, changes
    from netexplorer.api.discovery import Discovery, discover
    from netexplorer.api.project import Project
    from netexplorer.api.saving import save
    from netexplorer.reading import read_messages  # unwrapped, so that editors see its keywords
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'netexplorer' has no attribute {name!r}")
        return getattr(_importlib.import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
