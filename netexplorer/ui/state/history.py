"""The steps that Undo and Redo move through, and the files that they keep on disk."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

from netexplorer.reading.log import MessageLog
from netexplorer.ui.state.work import Work

MOST_STEPS = 200
# Of logs that are kept only for Undo or Redo.
MOST_LOGS = 5
MOST_BYTES = 2 * 10**9
_WHOLE_STUDY = "the earlier work on this log"


@dataclass(frozen=True, eq=False)
class Step:
    work: Work
    label: str  # what led here, such as "merging names"


class History:
    """Old steps go first. The latest work on a log, if unsaved, goes only once the user agrees."""

    def __init__(self) -> None:
        self._steps, self._at = [Step(Work(), "")], 0

    @property
    def present(self) -> Work:
        return self._steps[self._at].work

    @property
    def undo_label(self) -> str | None:
        return self._steps[self._at].label if self._at else None

    @property
    def redo_label(self) -> str | None:
        return self._steps[self._at + 1].label if self._at + 1 < len(self._steps) else None

    @property
    def logs(self) -> list[MessageLog]:
        """Oldest first."""
        return _logs_of(self._steps)

    @property
    def unsaved(self) -> list[Work]:
        """The latest work on each log, where it is not saved. Oldest first."""
        return [step.work for step in _latest_unsaved([*self._steps, self._steps[self._at]])]

    def move(self, steps: int) -> None:
        self._at = min(max(self._at + steps, 0), len(self._steps) - 1)

    def add(self, label: str, work: Work) -> None:
        """What could be redone is dropped, but for unsaved work on other logs."""
        past, future = self._steps[: self._at + 1], self._steps[self._at + 1 :]
        others = [s for s in _latest_unsaved(future) if s.work.study is not self.present.study]
        if others:
            past += [Step(step.work, _WHOLE_STUDY) for step in others]
            past.append(Step(self.present, "switching logs"))
        if work.study and work.source == work.read:
            work.study.may_be_dropped = False
        self._keep([*past, Step(work, label)], len(past))

    def amend(self, work: Work) -> None:
        """Completes the present step, as when its log has been read."""
        steps = list(self._steps)
        steps[self._at] = replace(steps[self._at], work=work)
        self._keep(steps, self._at)

    def clear(self) -> None:
        self._keep([Step(Work(), "")], 0)

    def crowded_out(self) -> list[Work]:
        """The unsaved work for which there would be no room if another log were opened."""
        unsaved = self.unsaved
        while unsaved and not _fit({log for work in unsaved for log in work.logs}):
            del unsaved[0]
        return self.unsaved[: len(self.unsaved) - len(unsaved)]

    def _keep(self, steps: list[Step], at: int) -> None:
        before = self.logs
        self._steps, self._at = steps, at
        precious = [self._steps[at], *_latest_unsaved(steps)]
        spare = [step for step in steps if step not in precious]
        self._drop(spare[: max(len(steps) - MOST_STEPS, 0)])
        needed = _logs_of(precious)
        for log in [log for log in self.logs if log not in needed]:
            if _fit(set(self.logs) - set(self.present.logs)):
                break
            self._drop([step for step in self._steps if log in step.work.logs])
        for log in set(before) - set(self.logs):
            log.close()

    def _drop(self, unwanted: list[Step]) -> None:
        present, dropped = self._steps[self._at], None
        kept: list[Step] = []
        for step in self._steps:
            if step in unwanted:
                dropped = step
                continue
            if step is present:
                self._at = len(kept)
            # Undoing this step now takes back the dropped ones too.
            spans = dropped is not None and dropped.work.study is step.work.study
            kept.append(replace(step, label=_WHOLE_STUDY) if spans else step)
            dropped = None
        self._steps = kept


def _latest_unsaved(steps: list[Step]) -> list[Step]:
    """Each log's last step, where that has unsaved work. The most recent comes last."""
    latest = {step.work.study: at for at, step in enumerate(steps)}
    return [
        steps[at]
        for study, at in sorted(latest.items(), key=lambda item: item[1])
        if study and not study.may_be_dropped and steps[at].work.is_unsaved
    ]


def _logs_of(steps: Iterable[Step]) -> list[MessageLog]:
    return list(dict.fromkeys(log for step in steps for log in step.work.logs))


def _fit(logs: Iterable[MessageLog]) -> bool:
    sizes = [_bytes_on_disk(log) for log in logs]
    return len(sizes) <= MOST_LOGS and sum(sizes) <= MOST_BYTES


def _bytes_on_disk(log: MessageLog) -> int:
    total = 0
    for path in log.scratch.rglob("*"):
        with suppress(OSError):  # a reading may be replacing its files
            total += path.stat().st_size
    return total
