"""A log as the app holds it, and what outlasts each new reading of it."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace

from netexplorer.errors import NetExplorerError
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.project.changes import LastSave
from netexplorer.project.log import ProjectLog
from netexplorer.reading.files.names import PROJECT_ENDING
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import AUTO, ReadOptions
from netexplorer.reading.steps.link import with_turns
from netexplorer.ui.state.draft import Draft
from netexplorer.ui.state.picks import NamedPicks

_LONGEST_NAME = 100


@dataclass(eq=False)
class Study:
    """One log through all its readings and later data. Undo changes nothing that is noted here."""

    file_name: str  # of its project
    own_draft: Draft | None = None  # the settings that an example brings with it
    kept: object = None  # `Work.worth_saving` when it was opened or last saved
    is_saved: bool = False  # whether a project holds that
    last_save: LastSave | None = None
    may_be_dropped: bool = False  # from the history, though unsaved: the user has agreed
    picks: NamedPicks = field(default_factory=NamedPicks)  # when it was last on show


@dataclass(frozen=True)
class Source:
    """A log, and how to read it."""

    log: MessageLog
    options: ReadOptions
    study: Study
    credit: str = ""
    before_later: LastSave | None = None  # the result to which the later data were added
    # What Changes opens on. A date suits one log only, so just a recipe brings one along.
    first_changes: ChangeSettings = field(default_factory=ChangeSettings, compare=False)

    @classmethod
    def of(cls, log: MessageLog, options: ReadOptions, credit: str = "") -> "Source":
        """A project brings its own options and credit."""
        study = Study(_project_name(log))
        if not isinstance(log, ProjectLog):
            return cls(log, options, study, credit)
        study.last_save = LastSave.of(log.archive)
        return cls(log, log.archive.recipe.reading, study, log.archive.manifest.view.credit)

    @classmethod
    def uploaded(cls, log: MessageLog) -> "Source":
        """As the app first reads a log: in fitting periods, and a chat with its turns."""
        options = ReadOptions(period=AUTO)
        with suppress(NetExplorerError):  # reported when the log is read
            tables = [] if isinstance(log, ProjectLog) else log.tables(options)
            if tables and all(table.known and not table.known.links for table in tables):
                options = replace(options, link=with_turns())
        return cls.of(log, options)

    @property
    def has_later_data(self) -> bool:
        return isinstance(self.log, ProjectLog) and self.log.has_later_data


def _project_name(log: MessageLog) -> str:
    name = log.originals[0].name
    if name.lower().endswith(PROJECT_ENDING):
        stem = name[: -len(PROJECT_ENDING)]
    else:
        if isinstance(log, ProjectLog):
            name = next((first for names in log.archive.manifest.history for first in names), name)
        stem = re.sub(r"(\.[A-Za-z]\w{0,11}){1,2}$", "", name)
    safe = re.sub(r'[\x00-\x1f\x7f<>:"/\\|?*]', "_", stem)
    return (safe.strip(" .")[:_LONGEST_NAME] or "study") + PROJECT_ENDING
