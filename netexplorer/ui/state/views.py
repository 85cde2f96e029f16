"""What People, Time and Simulate are showing, apart from the selection that all pages share."""

from dataclasses import dataclass, field

from netexplorer.inference.questions.registry import QUESTIONS
from netexplorer.structure.group_names import ChosenGroup
from netexplorer.ui.state.experiments import PlanDraft, StudyDraft, StudyRun

PEOPLE_TABS = EVERYONE, PROFILE, GROUPS = "Everyone", "One person", "Groups"
SIMULATE_TABS = ("See the guarantee hold", "Check on my data", "What can my data detect?")
TIME_TABS = TIMELINE, CHANGES = "Timeline", "Changes"


@dataclass
class PeopleView:
    tab: str = EVERYONE
    seen: object = None  # the selection as this page last showed it
    attribute: str | None = None  # the one to take groups from; otherwise they are found
    group: ChosenGroup | None = None  # the open one; otherwise the largest


@dataclass
class TimeView:
    tab: str = TIMELINE
    status: str = "All"
    order: str = "Strongest first"
    page: int = 1
    seen: tuple[object, object] = None, None  # the rows and the edge for which `page` was turned
    direction: str = "All"  # of the changes that are listed
    attribute: str | None = None  # by which they are counted; otherwise by the found groups


@dataclass
class SimulateView:
    tab: str = SIMULATE_TABS[0]


@dataclass
class PageChoices:
    """Those that outlast a log, and are no step for Undo."""

    overlay: bool = False
    compares_questions: bool = False
    compared: tuple[str, str] | None = None  # the two questions, once the user has chosen one
    simulate_view: SimulateView = field(default_factory=SimulateView)
    study_draft: StudyDraft = field(default_factory=StudyDraft)
    study_run: StudyRun | None = None
    plan_draft: PlanDraft = field(default_factory=PlanDraft)

    def compared_beside(self, own: str) -> tuple[str, str]:
        """Until the user picks them: the default question, and the sidebar's or else the next."""
        first, second, *_ = QUESTIONS
        return self.compared or (first, second if own == first else own)

    def compare(self, shown: tuple[str, str], side: int, question: str) -> None:
        """Picking the question of the other side exchanges the two."""
        other = shown[side] if shown[1 - side] == question else shown[1 - side]
        self.compared = (other, question) if side else (question, other)
