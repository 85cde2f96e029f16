"""Find the relationships in a message log that are more than noise.

The names in `__all__` are the public interface; docs/api.md lists their public members.
"""

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError
from netexplorer.inference.discovery import Discovery, discover
from netexplorer.reading import read_messages
from netexplorer.version import __version__

__all__ = ["Activity", "Discovery", "NetExplorerError", "__version__", "discover", "read_messages"]
