"""ProjectLog: a project and any later files, as one log."""

import os
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError
from netexplorer.project.amounts import require_amounts_in_both, require_same_units, unit_notices
from netexplorer.project.archive import Archive, unpack
from netexplorer.project.continuity import gap_notices, past_notices
from netexplorer.project.later import Later, clean_later, saved_layouts
from netexplorer.project.overlap import overlap_notices, require_clear_overlap
from netexplorer.project.rows import Rows, for_cleaned, scan_rows
from netexplorer.reading.columns.layout import find_layouts
from netexplorer.reading.files.file import File, as_path
from netexplorer.reading.files.folders import Folder
from netexplorer.reading.files.names import PROJECT_ENDING, starts_like_project
from netexplorer.reading.formats.table import Progress, Table, no_progress
from netexplorer.reading.grouping.messages import Screener
from netexplorer.reading.grouping.passes import group_messages
from netexplorer.reading.grouping.row_finder import RowFinder
from netexplorer.reading.grouping.rows_behind import rows_behind
from netexplorer.reading.grouping.scan import Scan, scan_tables
from netexplorer.reading.grouping.skipped import Skips
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.overlap.survey import Survey
from netexplorer.reading.report import Notice, ReadingReport, Skip, SkippedRow

# These turn files into rows. So they apply to later files, and no more to the project's own rows.
_COLUMNS = (
    "source", "target", "time", "time_of_day", "count", "until", "message_id", "reply_to",
    "conversation", "mentions", "amount", "direction", "inward", "owner", "where",
)  # fmt: skip
_FORMATS = ("sheet", "table", "encoding", "separator", "decimal", "date_order", "time_unit")
_CLEANING = (*_COLUMNS, *_FORMATS, "max_skipped")
# These answer questions about the files at hand. A project keeps the outcome, and not the answers.
ANSWERS = ("overlap", "same_chat")
FILE_OPTIONS = (*_CLEANING, *ANSWERS)


def is_project(source: Any) -> bool:
    """By its name, or by its first bytes if they can be seen without using them up."""
    with suppress(OSError, ValueError, AttributeError, TypeError):
        if isinstance(source, str | os.PathLike):
            if not as_path(source).is_file():
                return False
            with as_path(source).open("rb") as stream:
                return is_project(stream)
        if str(getattr(source, "name", "")).lower().endswith(PROJECT_ENDING):
            return hasattr(source, "read")
        place = source.tell()
        head = source.read(64)
        source.seek(place)
        return starts_like_project(head)
    return False


def open_log(sources: Any) -> MessageLog:
    listed = list(sources) if isinstance(sources, list | tuple) else [sources]
    projects = [source for source in listed if is_project(source)]
    if len(projects) > 1:
        raise NetExplorerError(
            "Two projects cannot be joined. Open one, and add the original files of the other."
        )
    if not projects:
        return MessageLog(sources)
    return ProjectLog([*projects, *(source for source in listed if source is not projects[0])])


@dataclass(frozen=True, eq=False)
class Joined:
    """The scans that one choice of file options gives."""

    stretches: list[Rows]
    whole: Scan
    finder: RowFinder
    earlier: Scan | None = None  # the project alone, if there is later data
    later: Later | None = None
    survey: Survey | None = None

    def discard(self, kept: Rows) -> None:
        for scan in filter(
            None, (self.whole, self.earlier, self.later.scan if self.later else None)
        ):
            scan.discard()
        for rows in self.stretches:
            if rows.path != kept.path:
                rows.path.unlink(missing_ok=True)


class ProjectLog(MessageLog):
    """The first source is the project. `files` and `tables` are those of the later data alone."""

    def __init__(self, sources: list[Any]) -> None:
        self._joined: tuple[object, Joined] | None = None
        super().__init__(sources)

    def _unpack(self, original: File | Folder) -> list[File]:
        if original is not self.originals[0]:
            return super()._unpack(original)
        assert isinstance(original, File)
        self.archive: Archive = unpack(original, self.scratch)
        return []

    @property
    def has_later_data(self) -> bool:
        return len(self.originals) > 1

    @property
    def later_name(self) -> str:
        more = len(self.originals) - 2
        return self.originals[1].name + (f" and {more} more" if more else "")

    @property
    def name(self) -> str:
        return self.originals[0].name + (f" with {self.later_name}" if self.has_later_data else "")

    def tables(self, options: ReadOptions) -> list[Table]:
        return super().tables(options) if self.has_later_data else []

    def activity(self, options: ReadOptions, progress: Progress = no_progress) -> Activity:
        with self.explaining_errors():
            joined = self.joined(options, progress)
            cleaned = for_cleaned(options, joined.stretches)
            whole = group_messages(joined.whole, joined.finder, [], cleaned, progress)
            assert whole.report is not None
            if not joined.later:  # a cleaned row is no example: it has no line to look up
                told = (*_needless_answers(options), *whole.report.notices)
                return replace(whole, report=replace(whole.report, examples=(), notices=told))
            notices = [
                *self._seam_notices(joined, whole, cleaned),
                *self._filter_notices(options),
                *joined.later.notices,
                *joined.later.column_notices(whole.calendar.period),
                *self._notices,
                *self._opened(options)[1],
            ]
            return replace(whole, report=_extended(whole.report, joined.later, notices))

    def skipped_rows(self, options: ReadOptions) -> pd.DataFrame:
        with self.explaining_errors():
            try:
                joined = self.joined(options)
            except NetExplorerError:
                if not self.has_later_data:
                    raise
                return super().skipped_rows(options)  # those that stopped the later files
            skips = Skips(keep=None)
            for rows in Screener(joined.whole, for_cleaned(options, joined.stretches)).rows():
                skips.add(rows)
            dropped = joined.later.every_dropped_row() if joined.later else []
            listed = [*dropped, *joined.finder.every_row(skips)]
            return pd.DataFrame(listed, columns=SkippedRow._fields)

    def rows_behind(self, options: ReadOptions, first: str, second: str) -> pd.DataFrame:
        with self.explaining_errors():
            joined = self.joined(options)
            screener = Screener(joined.whole, for_cleaned(options, joined.stretches))
            return rows_behind(joined.whole, screener, joined.finder, (first, second))

    def joined(self, options: ReadOptions, progress: Progress = no_progress) -> Joined:
        self._require_applicable(options)
        for_later = (*_CLEANING, "group_by") if self.has_later_data else ()
        key = [getattr(options, name) for name in ("link", *for_later)]
        if not self._joined or self._joined[0] != key:
            joined = self._join(options, progress)
            if self._joined:
                self._joined[1].discard(self.archive.rows)
            self._joined = key, joined
        joined = self._joined[1]
        if not joined.later:
            return joined
        saved, later = (rows.contents for rows in joined.stretches)
        if options.currency == self.archive.recipe.reading.currency:
            require_same_units(saved, later, options.currency, self.later_name)
        cleaned = for_cleaned(options, joined.stretches)
        survey = self._surveyed(joined.whole, cleaned, len(saved.parts))
        require_clear_overlap(survey, options)
        return replace(joined, whole=survey.united(options.overlap != "keep"), survey=survey)

    def _require_applicable(self, options: ReadOptions) -> None:
        saved = self.archive.recipe.reading
        fixed = ("include_cc",) if self.has_later_data else ("include_cc", *_COLUMNS, *_FORMATS)
        was = {n: getattr(saved, n) for n in fixed if getattr(options, n) != getattr(saved, n)}
        if was:
            raise NetExplorerError(
                f"{self.originals[0].name} holds rows that have been read already, so it is too "
                f"late to change this: {', '.join(was).replace('_', ' ')}. Leave it as it was "
                "saved, or start again from the original files.",
                {"Leave it as it was saved": was},
            )

    def _filter_notices(self, options: ReadOptions) -> Iterator[Notice]:
        """The later files may have other headers, so these options are not fixed."""
        saved = self.archive.recipe.reading
        names = ("where", "inward", "owner")
        if was := {n: getattr(saved, n) for n in names if getattr(options, n) != getattr(saved, n)}:
            yield Notice(
                f"The project's own rows stay as they were read. The new choice of "
                f"{' and '.join(was)} applies only to {self.later_name}.",
                {"Leave it as it was saved": was},
            )

    def _join(self, options: ReadOptions, progress: Progress) -> Joined:
        saved, scratch = self.archive.rows, self.scratch
        if options.link != self.archive.recipe.reading.link:
            saved = saved.relinked(options.links)
        if not options.amount:
            saved = saved.without_amounts()
        later = self._later(options, saved, progress) if self.has_later_data else None
        own = scan_rows([saved], scratch, progress)
        if not later:
            return Joined([saved], own, RowFinder(own.tables, own.table_rows, scratch))
        stretches = [saved, later.rows]
        whole = scan_rows(stretches, scratch, progress)
        finder = RowFinder(whole.tables, whole.table_rows, scratch)
        return Joined(stretches, whole, finder, own, later)

    def _later(self, options: ReadOptions, saved: Rows, progress: Progress) -> Later:
        tables, before = self.tables(options), self.archive.recipe.reading
        require_amounts_in_both(saved, tables, options)
        is_as_saved = all(getattr(options, n) == getattr(before, n) for n in (*_COLUMNS, "link"))
        layouts = saved_layouts(tables, options, saved.contents) if is_as_saved else None
        scan = scan_tables(tables, layouts or find_layouts(tables, options), self.scratch, progress)
        try:
            return clean_later(self.later_name, scan, options, saved.contents, self.scratch)
        except BaseException:
            scan.discard()
            raise

    def _seam_notices(
        self, joined: Joined, whole: Activity, options: ReadOptions
    ) -> Iterator[Notice]:
        assert joined.survey and joined.earlier and whole.report
        own, (contents, later) = joined.earlier, (rows.contents for rows in joined.stretches)
        yield from overlap_notices(joined.survey, options, self.later_name)
        yield from unit_notices(contents, later, options.currency, self.later_name)
        try:
            finder = RowFinder(own.tables, own.table_rows, self.scratch)
            # Rows beyond the saved end were no part of the last result.
            end = self.archive.recipe.reading.end or options.end
            before = replace(options, period=whole.calendar.period.code, end=end)
            earlier = group_messages(own, finder, [], before, no_progress)
        except NetExplorerError:  # under these options it has no periods of its own to compare
            return
        assert earlier.report is not None
        yield from past_notices(earlier, whole)
        yield from gap_notices(earlier, whole)
        cut = [
            each.skipped.get(Skip.OUT_OF_RANGE.text, 0) for each in (earlier.report, whole.report)
        ]
        if options.end and options.end == self.archive.recipe.reading.end and cut[1] > cut[0]:
            yield Notice(
                f"The project's date range ends on {options.end}, which leaves out rows of "
                f"{self.later_name}. Choose a later end to use them.",
                about=("end",),
            )
        seeks_mentions = any(not part.links or "mention" in part.links for part in contents.parts)
        if (
            contents.unmatched_mentions
            and seeks_mentions
            and _senders(joined.whole) - _senders(own)
        ):
            yield Notice(
                "A project keeps no texts. So an earlier @mention of someone who first writes in "
                "the later data is not counted, as it would be in one reading of all the files."
            )


def _needless_answers(options: ReadOptions) -> Iterator[Notice]:
    if options.overlap:
        yield Notice(
            "Which rows are copies was settled when they joined the project. The choice for "
            "overlaps applies to later data only."
        )


def _senders(scan: Scan) -> set[str]:
    return {cell for cell, sends in zip(scan.cells, scan.is_sender, strict=True) if sends}


def _extended(report: ReadingReport, later: Later, notices: list[Notice]) -> ReadingReport:
    """With the later rows that never got as far as the cleaned ones."""
    return replace(
        report,
        notices=tuple({notice.text: notice for notice in (*notices, *report.notices)}.values()),
        rows=report.rows + sum(later.dropped.values()),
        skipped=dict(Counter(later.dropped) + Counter(report.skipped)),
        examples=later.examples,
    )
