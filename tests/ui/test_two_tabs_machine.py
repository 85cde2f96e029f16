"""Two tabs do anything in any order. A plain model says what each should then show."""

from dataclasses import dataclass, replace

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)
from tabs import daily, opened, run, upload

from netexplorer import NetExplorerError, Project
from netexplorer.project.log import open_log
from netexplorer.reading.options import ReadOptions
from netexplorer.ui.state import projects
from netexplorer.ui.state.draft import Origin
from netexplorer.ui.state.source import Source
from netexplorer.ui.state.workspace import Workspace

TABS = st.sampled_from([0, 1])
MOST_LOGS_MADE = 5  # so that no step has to make room
USED = set()


@dataclass(frozen=True)
class Expected:
    log: int = 0
    months: int = 1
    is_merged: bool = False
    level: float | None = None
    is_hidden: bool = False
    is_refused: bool = False

    @property
    def names(self):
        return {f"{letter}{self.log}" for letter in ("acd" if self.is_merged else "abcd")}

    @property
    def messages(self):
        return 3 * 28 * self.months


def month_of(log, month):
    pairs = [(f"{a}{log}", f"{b}{log}") for a, b in ("ac", "bd", "cd")]
    return daily(f"log{log}-{month}.csv", pairs, month)


class TwoTabs(RuleBasedStateMachine):
    @initialize()
    def start(self):
        first = opened(month_of(0, 1))
        self.tabs, self.store = [first, run(Workspace(first.store))], first.store
        self.steps, self.at, self.made = [Expected()], 0, 1
        self.drawn = [Expected(), Expected()]
        self.folders = {first.source.log.scratch}

    @property
    def now(self):
        return self.steps[self.at]

    def act(self, name, which, action, then=None, move=0):
        """An action from a tab that has fallen behind must change nothing at all."""
        tab = self.tabs[which]
        was_current, revision, work = (
            tab.is_current,
            self.store.revision,
            self.store.history.present,
        )
        try:
            action(tab)
        except NetExplorerError:
            assert not was_current
        run(tab)
        USED.add((name, was_current))
        if not was_current:
            assert (self.store.revision, self.store.history.present) == (revision, work)
        elif then and then != self.now:
            self.add(then)
        else:
            self.at += move
        self.drawn[which] = self.now
        self.folders |= {log.scratch for log in self.store.history.logs}

    def add(self, step):
        """Unsaved work on another log is moved from the future to the past, never dropped."""
        past, future = self.steps[: self.at + 1], self.steps[self.at + 1 :]
        latest = {each.log: each for each in future if each.log != self.now.log}
        unsaved = {int(work.read.study.file_name[3]) for work in self.unsaved_before}
        parked = [each for each in future if latest.get(each.log) is each and each.log in unsaved]
        self.steps = [*past, *parked, *([self.now] if parked else []), step]
        self.at = len(self.steps) - 1

    @property
    def is_open_to_data(self):
        return not (self.now.is_hidden or self.now.is_refused) and self.made < MOST_LOGS_MADE

    @rule(which=TABS, is_bad=st.booleans())
    def upload(self, which, is_bad):
        if not self.is_open_to_data:
            return
        self.made += 1
        file = upload("bad.csv", "no log") if is_bad else month_of(self.made, 1)
        then = replace(self.now, is_refused=True) if is_bad else Expected(self.made)
        source = Source.of(open_log(file), ReadOptions())
        self.folders.add(source.log.scratch)
        self.act("bad upload" if is_bad else "upload", which, lambda tab: tab.open(source), then)

    @rule(which=TABS)
    def merge(self, which):
        if not (self.now.is_refused or self.now.is_merged):
            aliases, then = (
                ((f"b{self.now.log}", f"a{self.now.log}"),),
                replace(self.now, is_merged=True),
            )
            self.act("merge", which, lambda tab: tab.change_reading(aliases=aliases), then)

    @rule(which=TABS)
    def add_later_data(self, which):
        if self.is_open_to_data:
            self.made += 1
            then = replace(self.now, months=self.now.months + 1)
            files = [month_of(then.log, then.months)]
            self.act("later", which, lambda tab: projects.add_later(tab, files), then)

    @rule(which=TABS, level=st.sampled_from([0.03, 0.07]))
    def type_a_level(self, which, level):
        def type_it(tab):
            tab.draft.set_level(level, Origin.TYPED)

        self.act("level", which, type_it, replace(self.now, level=level))

    @rule(which=TABS)
    def hide_or_show(self, which):
        then = replace(self.now, is_hidden=not self.now.is_hidden)
        self.act("hide", which, lambda tab: tab.hide_names(then.is_hidden), then)

    @rule(which=TABS)
    def undo(self, which):
        if self.at:
            self.act("undo", which, Workspace.undo, move=-1)

    @rule(which=TABS)
    def redo(self, which):
        self.act("redo", which, Workspace.redo, move=int(self.at + 1 < len(self.steps)))

    @rule(which=TABS)
    def save(self, which):
        def save_and_check(tab):
            content = projects.save(tab)
            assert tab.is_current and not tab.work.is_unsaved
            with Project(upload("saved.netexplorer", content)) as project:
                assert set(project.activity.nodes) == self.now.names
                assert project.activity.messages.sum() == self.now.messages

        if not self.now.is_hidden:
            self.act("save", which, save_and_check)

    @invariant()
    def each_tab_shows_one_revision_and_only_the_latest_hands_anything_out(self):
        self.unsaved_before = self.store.history.unsaved
        for tab, expected in zip(self.tabs, self.drawn, strict=True):
            activity = tab.dataset.activity
            assert (len(activity.nodes), activity.messages.sum()) == (
                len(expected.names),
                expected.messages,
            )
            assert set(activity.nodes) & expected.names == (
                set() if expected.is_hidden else expected.names
            )
            assert expected.level in (None, tab.settings.pi)
            assert tab.is_read != expected.is_refused
            if expected != self.now:
                with pytest.raises(NetExplorerError, match="out of date"):
                    tab.require_current(tab.dataset)

    @invariant()
    def every_step_can_still_be_reached_and_no_other_file_is_kept(self):
        history = self.store.history
        assert bool(history.redo_label) == (self.at + 1 < len(self.steps))
        assert {log.scratch for log in history.logs} == {f for f in self.folders if f.exists()}

    def teardown(self):
        if not hasattr(self, "tabs"):
            return
        while self.at:  # nothing is lost: all the way back, each step is as it was
            run(self.tabs[0])
            self.undo(0)
            self.each_tab_shows_one_revision_and_only_the_latest_hands_anything_out()
        run(self.tabs[1]).close_and_delete()
        assert not any(folder.exists() for folder in self.folders)
        with pytest.raises(NetExplorerError, match="out of date"):
            projects.save(self.tabs[0])


@pytest.mark.slow
def test_nothing_is_lost_and_no_revision_is_mixed():
    run_state_machine_as_test(
        TwoTabs,
        settings=settings(
            max_examples=12, stateful_step_count=30, derandomize=True, database=None, deadline=None
        ),
    )
    names = ("upload", "bad upload", "merge", "later", "level", "hide", "undo", "redo", "save")
    assert {(name, is_current) for name in names for is_current in (True, False)} == USED
