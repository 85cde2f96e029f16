"""What a user asks of a test for changes. Its α is that of the rest of the analysis."""

from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from netexplorer.errors import NetExplorerError, is_number, is_whole, require_one_of
from netexplorer.inference.questions.parameter import ClashError, Parameter, Values

FACTORS = (1.0, 1.5, 2.0, 3.0, 5.0, 10.0)
REACHES = (1, 2, 3, 6, 12)
WHOLE_LOG = "all"


def _checked_date(at: Any, earlier: Values) -> str:
    if not (isinstance(at, str | date) or is_whole(at)):
        raise NetExplorerError('Give the date as text, such as "2024-03-01", or as a step number.')
    return str(at).strip()


def _checked_switch(value: Any, earlier: Values) -> bool:
    require_one_of("A switch", value, (True, False))
    return bool(value)


def _checked_reach(reach: Any, earlier: Values) -> int | None:
    if reach == WHOLE_LOG:
        return None
    if str(reach) not in map(str, REACHES):
        raise NetExplorerError(
            f"The reach is {reach!r}, but must be one of {', '.join(map(str, REACHES))}. "
            "Leave it out to compare all that came before with all that came after."
        )
    return int(reach)


def _checked_window(window: Any, earlier: Values) -> str:
    if not isinstance(window, str):
        raise NetExplorerError('Give the window as text, such as "2024-01-01..2024-06-30".')
    return window.strip()


def _checked_factor(factor: Any, earlier: Values) -> float:
    if not (is_number(factor) and FACTORS[0] <= factor <= FACTORS[-1]):
        raise NetExplorerError(
            f"The factor is {factor!r}, but must lie from 1 to 10. "
            "2 asks for ties that at least halved or doubled."
        )
    return float(factor)


def _unfit_plan(earlier: Values) -> str:
    needs = "A planned test needs the date that was fixed beforehand. Give that date."
    return needs if earlier["at"] is None else ""


def _unfit_window(earlier: Values) -> str:
    if not earlier["planned"]:
        return (
            "A window goes only with a planned test. If its dates were fixed before looking at "
            "the data, say that it is planned; otherwise choose a reach."
        )
    return "A window and a reach both set the sides. Give only one." if earlier["reach"] else ""


AT = Parameter(
    name="at",
    title="Date",
    noun="The date",
    help="The first period of the later side.",
    flag_help="the first period of the later side (the mark with the most changes)",
    metavar="DATE",
    kind=str,
    check=_checked_date,
)
PLANNED = Parameter(
    name="planned",
    title="I fixed this date beforehand",
    noun="Whether the date was fixed beforehand",
    help="For a date that you knew before you saw the data, such as that of a reorganisation. The "
    "test then takes any date and finds more, but its guarantee is void if you try several.",
    flag_help="the date was fixed before looking: any date will do, and more is found",
    kind=bool,
    default=False,
    check=_checked_switch,
    unfit=_unfit_plan,
)
REACH = Parameter(
    name="reach",
    title="Reach",
    noun="The reach",
    help="How far to look each way. A short reach tells better when a change came, but has less "
    "evidence to go on.",
    flag_help=f"look 1, 2, 3, 6 or 12 marks each way ({WHOLE_LOG})",
    metavar="K",
    kind=str,
    check=_checked_reach,
)
WINDOW = Parameter(
    name="window",
    title="Use only these dates",
    noun="The dates to use",
    help="FROM..TO, on both sides of the date. Either end may be left out.",
    flag_help="with --planned: where the two sides begin and end",
    metavar="FROM..TO",
    kind=str,
    check=_checked_window,
    unfit=_unfit_window,
)
FACTOR = Parameter(
    name="factor",
    title="Least size",
    noun="The least size",
    help="Show only changes that are confirmed to be at least this large.",
    flag_help="the least size: 2 is at least halved or doubled (1)",
    metavar="F",
    default=1.0,
    check=_checked_factor,
)
RELATIVE = Parameter(
    name="relative",
    title="Relative to everyone",
    noun="Whether changes are relative",
    help="Compare each tie's change with that of the whole log. If everything halved, a tie that "
    "kept its rate has then risen.",
    flag_help="compare each tie's change with that of the whole log",
    kind=bool,
    default=False,
    check=_checked_switch,
)
PARAMETERS = {each.name: each for each in (AT, PLANNED, REACH, WINDOW, FACTOR, RELATIVE)}


@dataclass(frozen=True, kw_only=True)
class ChangeSettings:
    """A value for each of PARAMETERS. Dates stay as typed, so they outlast a new reading."""

    at: str | None = None
    planned: bool = False
    reach: int | None = None
    window: str | None = None
    factor: float = 1.0
    relative: bool = False

    def __post_init__(self) -> None:
        for name, value in _checked(asdict(self), {}).items():
            object.__setattr__(self, name, value)

    def changed(self, **stated: Any) -> "ChangeSettings":
        """What does not go with these gives way. So does a plan: it was for its own date."""
        kept = asdict(self)
        if stated.get("at", self.at) != self.at:
            kept["planned"] = False
        if stated.get("window") is not None:
            kept["reach"] = None
        return ChangeSettings(**_checked(stated, kept))

    @property
    def least_factor(self) -> float:
        """`factor`, rounded up to one that is tested."""
        return min(factor for factor in FACTORS if factor >= self.factor)


def _checked(stated: Values, kept: Values) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, parameter in PARAMETERS.items():
        value = stated.get(name, kept.get(name, parameter.default))
        try:
            is_default = value is parameter.default
            values[name] = value if is_default else parameter.checked(value, values)
        except ClashError:
            if name in stated:
                raise
            values[name] = parameter.default
    return values
