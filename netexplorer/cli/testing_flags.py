"""The flags that say how the pairs are tested."""

import argparse
from collections.abc import Iterable
from typing import Any

from netexplorer.export.shell import flag_name
from netexplorer.inference.questions.parameter import Parameter


def add_parameter_flags(parser: argparse.ArgumentParser, parameters: Iterable[Parameter]) -> None:
    group = parser.add_argument_group("testing")
    for parameter in parameters:
        taking: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
        if parameter.kind is not bool:
            taking = {
                "type": _numbers if parameter.kind is tuple else parameter.kind,
                "choices": list(parameter.choices) or None,
                "metavar": parameter.metavar,
            }
        group.add_argument(
            flag_name(parameter.name), help=parameter.flag_help.replace("%", "%%"), **taking
        )


def given_values(arguments: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in names if name in arguments}


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, text.split(",")))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 0.1,0.1,1.5") from None
