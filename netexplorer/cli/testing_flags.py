"""The flags that say how the pairs are tested."""

import argparse
from collections.abc import Callable, Iterable
from typing import Any

from netexplorer.export.shell import flag_name
from netexplorer.inference.questions.parameter import AUTO, Parameter


def add_parameter_flags(parser: argparse.ArgumentParser, parameters: Iterable[Parameter]) -> None:
    group = parser.add_argument_group("testing")
    for parameter in parameters:
        taking: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
        if parameter.kind is not bool:
            taking = {
                "type": _reader(parameter),
                "choices": list(parameter.choices) or None,
                "metavar": parameter.metavar,
            }
        group.add_argument(
            flag_name(parameter.name), help=parameter.flag_help.replace("%", "%%"), **taking
        )


def given_values(arguments: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in names if name in arguments}


def _reader(parameter: Parameter) -> Callable[[str], Any]:
    if parameter.may_be_auto:
        return _number_or_auto
    return _numbers if parameter.kind is tuple else parameter.kind


def _number_or_auto(text: str) -> float | str:
    try:
        return text if text == AUTO else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is neither a number nor {AUTO}") from None


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, text.split(",")))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 0.1,0.1,1.5") from None
