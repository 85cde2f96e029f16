"""Output, messages and progress."""

import shlex
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from netexplorer.export.atomic import write_whole
from netexplorer.export.tables import to_csv

_QUIET_SECONDS = 2.0


def say(text: str) -> None:
    print(("\r\033[K" if sys.stderr.isatty() else "") + text, file=sys.stderr)


def explain(text: str, choices: Mapping[str, Mapping[str, Any]]) -> str:
    """A message, with the flags that apply each of its choices."""
    lines = [text]
    for answer, options in choices.items():
        flags = " ".join(_flag(name, value) for name, value in options.items())
        lines.append(f"  {answer}: {flags}")
    return "\n".join(lines)


def _flag(name: str, value: Any) -> str:
    flag = "--" + name.replace("_", "-")
    if value is None:
        return f"no {flag}"
    return flag if value is True else f"{flag} {shlex.quote(str(value))}"


def write_table(table: pd.DataFrame, output: Path | None, raw_names: bool = False) -> None:
    if output:
        write_whole(output, to_csv(table, raw_names))
    else:
        sys.stdout.buffer.write(to_csv(table, raw_names, mark_encoding=False))
        sys.stdout.buffer.flush()


class ProgressLine:
    """Silent for quick work; then one line that is rewritten, or in a log, a line now and then."""

    def __init__(self) -> None:
        self._next = time.monotonic() + _QUIET_SECONDS

    def __call__(self, share: float, text: str) -> None:
        if time.monotonic() < self._next:
            return
        live = sys.stderr.isatty()
        self._next = time.monotonic() + (0.2 if live else 10)
        line = f"{text} ({share:.0%})"
        print(f"\r\033[K{line}" if live else f"{line}\n", end="", file=sys.stderr, flush=True)
