"""Projects from Python."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace
from datetime import date
from functools import wraps
from inspect import signature
from os import PathLike
from typing import IO, Any, Literal, ParamSpec, Self

import pandas as pd

from netexplorer.activity import Activity
from netexplorer.api.discovery import Discovery, checked_discovery
from netexplorer.errors import NetExplorerError, require_one_of
from netexplorer.export.atomic import sole_writer, write_whole
from netexplorer.inference.opening import Request
from netexplorer.inference.questions.registry import all_parameters
from netexplorer.project.changes import Changes, LastSave
from netexplorer.project.guard import require_project_name
from netexplorer.project.log import ProjectLog, is_project, open_log
from netexplorer.project.saving import project_bytes
from netexplorer.reading import read_messages as read_files
from netexplorer.reading.files.file import as_path
from netexplorer.reading.nodetable import with_tables
from netexplorer.reading.options import Column, ReadOptions
from netexplorer.reading.warehouse import is_ibis_table
from netexplorer.windows import Moment

P = ParamSpec("P")
_READING = [field.name for field in fields(ReadOptions)]


class _Unset:
    """The default of an option: the opened project's own value, or else the usual one."""

    def __repr__(self) -> str:
        return "..."


_UNSET: Any = _Unset()


class Project:
    """An analysis that can be saved as one file, opened again, and extended by later data.

    Parameters
    ----------
    data : what `read_messages` takes, or a saved project, or a list of a project and later data.
    period, source, pi and the other keywords : those of `read_messages` and of `discover`.
        Those that are given override a project's own.

    Attributes
    ----------
    activity : what was read. Its `report` points out an overlap with the later data.
    result : the Discovery.

    Examples
    --------
    >>> import pandas as pd, netexplorer, tempfile
    >>> def month(start, sender):
    ...     days = pd.date_range(start, periods=30)
    ...     return pd.DataFrame({"from": sender, "to": "bob", "time": days})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = f"{folder}/study.netexplorer"
    ...     netexplorer.Project(month("2024-03-02", "ann"), procedure="explore").save(path)
    ...     with netexplorer.Project([path, month("2024-04-01", "cat")]) as project:
    ...         project.save(path)
    >>> list(project.new_edges.source)
    ['cat']
    """

    def __init__(
        self,
        data: Any,
        *,
        period: str = _UNSET,
        source: Column = _UNSET,
        target: Column = _UNSET,
        time: Column = _UNSET,
        time_of_day: Column = _UNSET,
        count: Column = _UNSET,
        amount: Column = _UNSET,
        amount_sign: str | None = _UNSET,
        amount_each: bool = _UNSET,
        currency: str | None = _UNSET,
        until: Column = _UNSET,
        where: str | Sequence[str] | None = _UNSET,
        direction: Column = _UNSET,
        inward: str | Sequence[str | int] | int | None = _UNSET,
        owner: str | None = _UNSET,
        link: str | Sequence[str] | None = _UNSET,
        turn_gap: str | None = _UNSET,
        max_recipients: int | None = _UNSET,
        message_id: Column = _UNSET,
        reply_to: Column = _UNSET,
        conversation: Column = _UNSET,
        mentions: Column = _UNSET,
        aliases: Mapping[str, str] | str | PathLike[str] | IO[bytes] | pd.DataFrame | None = _UNSET,
        phone_region: str | None = _UNSET,
        exclude: str | Sequence[str] | None = _UNSET,
        group_by: str | None = _UNSET,
        node_table: str | PathLike[str] | IO[bytes] | pd.DataFrame | None = _UNSET,
        decimal: str | None = _UNSET,
        include_cc: bool = _UNSET,
        min_count: float | None = _UNSET,
        directed: bool = _UNSET,
        self_loops: bool = _UNSET,
        family_size: int | None = _UNSET,
        timezone: str = _UNSET,
        time_unit: str | None = _UNSET,
        date_order: str | None = _UNSET,
        start: str | date | int | None = _UNSET,
        end: str | date | int | None = _UNSET,
        merge_case: bool = _UNSET,
        split_recipients: str = _UNSET,
        sheet: Column = _UNSET,
        table: Column = _UNSET,
        encoding: str | None = _UNSET,
        separator: str | None = _UNSET,
        max_skipped: float = _UNSET,
        overlap: str | None = _UNSET,
        same_chat: str | Sequence[str] | None = _UNSET,
        pi: float | Literal["auto"] | None = _UNSET,
        alpha: float = _UNSET,
        procedure: str = _UNSET,
        rule: str | None = _UNSET,
        lambdas: Sequence[float] | None = _UNSET,
        cap: float | None = _UNSET,
        weights: str | None = _UNSET,
        randomize: int | None = _UNSET,
        baseline: str = _UNSET,
        ratio: float | Literal["auto"] | None = _UNSET,
        within: str | None = _UNSET,
        question: str = _UNSET,
        window: str | tuple[Moment | None, Moment | None] | None = _UNSET,
        parts: int | None = _UNSET,
        planned: bool = _UNSET,
        level: float | Literal["auto"] | None = _UNSET,
        **others: Any,
    ) -> None:
        options = {name: value for name, value in locals().items() if value is not _UNSET}
        for name in others:
            require_one_of("An option", name, [*_READING, *all_parameters()])
        if is_ibis_table(data):
            raise NetExplorerError(
                "A project holds the single rows, which stay in the database. "
                "Use read_messages and discover, or export the table to a file."
            )
        reading = with_tables({name: options[name] for name in _READING if name in options})
        testing = {n: value for n, value in (options | others).items() if n in all_parameters()}
        self._log = log = open_log(data)
        try:
            recipe = log.archive.recipe if isinstance(log, ProjectLog) else None
            if recipe and recipe.correction:
                warnings.warn(recipe.correction, stacklevel=2)
            self._reading = replace(recipe.reading if recipe else ReadOptions(), **reading)
            request = Request(testing, recipe.settings if recipe else None)
            self.activity: Activity = log.activity(self._reading)
            settings = request.settings_for(self.activity)
            if recipe and settings.lambdas and "lambdas" not in testing:
                lambdas = self.activity.calendar.realigned(settings.lambdas, recipe.cycle)
                settings = settings.changed(lambdas=tuple(lambdas))
            self.result: Discovery = checked_discovery(self.activity, settings)
        except BaseException:
            self.close()
            raise

    @property
    def new_edges(self) -> pd.DataFrame:
        """A DataFrame of the `result.edges` that the opened project lacked; without one, all."""
        if not isinstance(self._log, ProjectLog):
            return self.result.edges
        last = LastSave.of(self._log.archive)
        return Changes.since(last, self._reading, self.result._result).table

    def save(self, path: str | PathLike[str]) -> None:
        """Write it whole, or not at all. The name ends in .netexplorer.

        It is refused if the file there has grown by data that this analysis lacks, as when another
        run has added to it meanwhile, or if that file cannot be read.
        """
        if not self._log.scratch.exists():
            raise NetExplorerError("This project is closed. Save it before closing it.")
        target, found = as_path(path), self.result._result
        require_project_name(target)
        with sole_writer(target):
            write_whole(target, project_bytes(self._log, self._reading, found, replacing=target))

    def close(self) -> None:
        """Remove the temporary copies now. The results stay, but it can no longer be saved."""
        self._log.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _opening_projects(read: Callable[P, Activity]) -> Callable[P, Activity]:
    """`read_messages`, for projects too. Only the options that are given override a project's."""

    @wraps(read)
    def read_messages(*args: P.args, **kwargs: P.kwargs) -> Activity:
        data: Any = args[0] if args else kwargs.get("data")
        if not any(map(is_project, data if isinstance(data, list | tuple) else [data])):
            return read(*args, **kwargs)
        given = dict(zip(signature(read).parameters, args, strict=False)) | kwargs
        del given["data"]
        for name in given:
            require_one_of("An option", name, _READING)
        with open_log(data) as log:
            assert isinstance(log, ProjectLog)
            return log.activity(replace(log.archive.recipe.reading, **with_tables(given)))

    read_messages.__module__ = "netexplorer"  # where pickle, and so multiprocessing, looks for it
    return read_messages


read_messages = _opening_projects(read_files)
