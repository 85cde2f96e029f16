"""The flags that say how the pairs are tested."""

import argparse
from typing import Any

from netexplorer.export.shell import flag_name
from netexplorer.inference.questions.registry import all_parameters


def add_testing_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("testing")
    for name, parameter in all_parameters().items():
        taking: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
        if parameter.kind is not bool:
            taking = {
                "type": _numbers if parameter.kind is tuple else parameter.kind,
                "choices": list(parameter.choices) or None,
                "metavar": parameter.metavar,
            }
        group.add_argument(flag_name(name), help=parameter.flag_help.replace("%", "%%"), **taking)


def given_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in all_parameters() if name in arguments}


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, text.split(",")))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 0.1,0.1,1.5") from None
