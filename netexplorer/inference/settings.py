"""Everything that the analyst decides before testing."""

from dataclasses import make_dataclass
from typing import Any

from netexplorer.errors import NetExplorerError, require_one_of
from netexplorer.inference.questions.asked import Asked, Procedure
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.parameter import Values
from netexplorer.inference.questions.registry import QUESTIONS, all_parameters, question_for

_POSITIONAL = ("pi", "alpha", "procedure", "rule", "lambdas", "cap", "weights", "randomize")
_OF_1_1_0 = (*_POSITIONAL, "baseline", "ratio")


class Settings:
    """A question and the values of its parameters. `discover` gives the meaning of each.

    Every parameter is an attribute, which is None under a question that does not take it. One that
    is not stated gets the default that suits the others. It is immutable: `changed` makes the next.
    """

    chosen_question: Question
    asked: Asked
    # Programs written for 1.1.0 may read its settings with `dataclasses.asdict`.
    __dataclass_fields__ = vars(make_dataclass("Fields", _OF_1_1_0))["__dataclass_fields__"]

    def __init__(self, *positional: Any, **given: Any) -> None:
        self._settle(dict(zip(_POSITIONAL, positional, strict=False), **given), kept={})

    def __getattr__(self, name: str) -> Any:
        if name not in all_parameters():
            raise AttributeError(f"There is no setting {name!r}.")
        return self.values.get(name)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("Settings cannot be changed. Call discover with the new value.")

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *all_parameters()})

    def changed(self, **changes: Any) -> "Settings":
        """With these values. The others give way where they do not go with them.

        So does one that equals a default which follows from others, since a recipe cannot tell
        whether it was stated.
        """
        following = {
            parameter.name: parameter.default(self.values)
            for parameter in self.chosen_question.parameters
            if callable(parameter.default)
        }
        kept = {n: v for n, v in self._stated.items() if n not in changes and v != following.get(n)}
        settings = object.__new__(Settings)
        settings._settle(changes, kept)
        return settings

    def for_any_log(self) -> "Settings":
        """Without the values that belong to one log, such as its dates."""
        own = (each.name for each in self.chosen_question.parameters if each.belongs_to_log)
        return self.changed(**dict.fromkeys(own))

    def asking(self, question: Question) -> "Settings":
        """Another question, with the values that it shares with this one."""
        return self.changed(**question.asked_with)

    def at_level(self, level: float) -> "Settings":
        return self.changed(**{self.asked.levels.parameter.name: level})

    @property
    def values(self) -> dict[str, Any]:
        """By name: the question, and each parameter that it takes."""
        return {"question": self.chosen_question.asked_with["question"], **self.asked.values}

    @property
    def chosen_procedure(self) -> Procedure:
        return self.asked.procedure

    @property
    def asked_level(self) -> float:
        """The π, ratio or amount as it was given."""
        return self.asked.asked_level

    @property
    def level(self) -> float:
        """The one that is tested. A procedure with levels rounds up to the next."""
        return self.asked.level

    @property
    def rounding_notice(self) -> str:
        return self.asked.rounding_notice

    @property
    def uses_e_values(self) -> bool:
        return self.chosen_procedure.uses_e_values

    @property
    def is_extension(self) -> bool:
        """Whether the result rests on more than the paper's method."""
        return self.chosen_procedure.is_extension

    @property
    def name(self) -> str:
        """The procedure as users know it."""
        return self.chosen_procedure.title

    def _settle(self, given: Values, kept: Values) -> None:
        parameters = all_parameters()
        for name in given:
            require_one_of("A setting", name, parameters)
        stated = {name: value for name, value in given.items() if value is not None}
        question = question_for({**kept, **stated})
        for name, value in stated.items():
            is_switched_off = value is False and parameters[name].kind is bool
            if name != "question" and not question.takes(name) and not is_switched_off:
                raise _no_meaning(name, question)
        vars(self).update(chosen_question=question, asked=question.asked(stated, kept))

    @property
    def _stated(self) -> dict[str, Any]:
        return {"question": self.question, **{n: self.asked[n] for n in self.asked.stated}}

    def __getstate__(self) -> dict[str, Any]:
        return self._stated

    def __setstate__(self, state: Values) -> None:
        self._settle(state, kept={})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Settings) and self.values == other.values

    def __hash__(self) -> int:
        return hash(tuple(self.values.items()))

    def __repr__(self) -> str:
        return f"Settings({', '.join(f'{n}={value!r}' for n, value in self.values.items())})"


def _no_meaning(name: str, question: Question) -> NetExplorerError:
    able = dict.fromkeys(each.label for each in QUESTIONS.values() if each.takes(name))
    reason = f": {question.refuses[name]}" if name in question.refuses else ""
    return NetExplorerError(
        f"{all_parameters()[name].noun} has no meaning under {question.label}{reason}. "
        f"Leave it out, or choose {' or '.join(able)}."
    )


def __getattr__(name: str) -> type:
    """Pickles of release 1.1.0 name these two classes for their defaults."""
    try:
        return {"_DefaultName": str, "_DefaultNumber": float}[name]
    except KeyError:
        raise AttributeError(name) from None
