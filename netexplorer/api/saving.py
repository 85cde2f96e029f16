"""`save`: a result as a file."""

import os
from dataclasses import replace
from pathlib import Path

from netexplorer.api.changes import Changes
from netexplorer.api.discovery import Discovery
from netexplorer.errors import NetExplorerError
from netexplorer.export.atomic import Content, write_whole
from netexplorer.export.changes import ChangePublication
from netexplorer.export.formats import as_content, changes_as_file, changes_format, output_format
from netexplorer.export.pseudonyms import Pseudonyms
from netexplorer.export.publication import Publication
from netexplorer.export.tables import to_csv
from netexplorer.inference.comparison import discover_with
from netexplorer.inference.settings import Settings


def save(
    found: Discovery | Changes,
    path: str | os.PathLike[str],
    *,
    hide_names: str | os.PathLike[str] | None = None,
) -> Path:
    """Write a result as a file, whole or not at all, as `netexplorer discover -o` does.

    Parameters
    ----------
    found : what `discover` or `changes` returned.
    path : its ending chooses the format: .csv for the edges, .xlsx, .graphml, .gexf, .svg, .png,
        or .html for the report. Changes have no graph file.
    hide_names : a key file, to write pseudonyms instead of names. It is made if it is not there.
        Keep it private; the same key gives the same pseudonyms.

    Returns
    -------
    The path of the file.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from netexplorer import Activity, discover, save
    >>> found = discover(Activity.from_matrix([[1, 1, 0] * 10], pairs=[("ann", "bob")]), pi=0.1)
    >>> with TemporaryDirectory() as folder:
    ...     b">ann</text>" in save(found, f"{folder}/network.svg").read_bytes()
    True
    """
    if not isinstance(found, Discovery | Changes) or not isinstance(path, str | os.PathLike):
        raise NetExplorerError('save needs a Discovery and a path: save(found, "network.gexf").')
    if not isinstance(hide_names, str | os.PathLike | None):
        raise NetExplorerError('hide_names takes the path of a key, such as "names.key".')
    output, activity = Path(path).expanduser(), found.activity
    ending = changes_format(output) if isinstance(found, Changes) else output_format(output)
    if hide_names is not None:
        key = Path(hide_names).expanduser()
        if key.resolve() == output.resolve():
            raise NetExplorerError(f"{output} is also the key. Choose another name to write to.")
        found = replace(found, activity=Pseudonyms.from_file(key).activity(activity))
    write_whole(output, to_csv(found.edges) if ending == "csv" else _content(found, ending))
    return output


def _content(found: Discovery | Changes, ending: str) -> Content:
    if isinstance(found, Discovery):
        return as_content(Publication(found._result), ending)
    behind = discover_with(found.activity, Settings(alpha=found.alpha))
    return changes_as_file(ChangePublication(found._result, behind), ending)
