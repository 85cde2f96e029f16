"""What a question is: a claim about each pair, the parameters that it takes, and its answer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError
from netexplorer.inference.questions.answer import Answer
from netexplorer.inference.questions.asked import Asked, Procedure
from netexplorer.inference.questions.column import Column
from netexplorer.inference.questions.levels import Levels
from netexplorer.inference.questions.parameter import ClashError, Parameter, Values


@dataclass(frozen=True, kw_only=True, eq=False)
class Question:
    id: str
    title: str  # ends "An edge is a pair in touch ..."
    suits: str  # the job that it is for, in a sentence
    label: str  # as an error names it: "the activity baseline"
    # The settings that ask it: `question`, and what tells it from others under that name.
    asked_with: Values

    levels: Levels
    parameters: tuple[Parameter, ...]  # with α and the level's; each may depend on those before it
    refuses: Mapping[str, str] = field(default_factory=dict)  # why it lacks others' parameters
    procedure: Callable[[Values], Procedure]
    answer: Callable[[Activity, Asked], Answer]
    columns: tuple[Column, ...] = ()  # after the common ones
    discounts_activity: bool = False  # being busy is not enough for an edge
    weighs_amounts: bool = False  # how much passed decides, and not only whether anything did

    def takes(self, name: str) -> bool:
        return any(parameter.name == name for parameter in self.parameters)

    def asked(self, stated: Values, kept: Values) -> Asked:
        """Checked, and with defaults for the rest. A kept value gives way where it does not fit."""
        values: dict[str, Any] = {}
        taken = {**kept, **stated}
        for parameter in self.parameters:
            name = parameter.name
            if name in taken:
                try:
                    values[name] = parameter.checked(taken[name], values)
                    continue
                except ClashError:
                    if name in stated:
                        raise
                    del taken[name]
            default = parameter.default_after(values)
            values[name] = None if default is None else parameter.check(default, values)
        asked = Asked(values, self.levels, self.procedure(values), taken.keys() & values.keys())
        if asked.procedure.has_levels and self.levels.rounded_up(asked.asked_level) is None:
            raise NetExplorerError(
                f"The {self.levels.name} is {asked.asked_level:g}, above the highest level that "
                f"is tested. Use at most {self.levels.values[-1]:g}."
            )
        return asked
