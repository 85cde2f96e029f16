"""Output, messages and progress."""

import sys
import time
from pathlib import Path

import pandas as pd

from netexplorer.cli.console import WIDTH, abandon, tell
from netexplorer.errors import NetExplorerError
from netexplorer.export.atomic import Content, pieces_of, write_whole
from netexplorer.export.shell import as_flag, flag_name
from netexplorer.export.tables import to_csv
from netexplorer.reading.report import Notice

_QUIET_SECONDS = 2.0


def explain(text: str, remedies: NetExplorerError | Notice) -> str:
    """A message, with the flags that apply each of its choices and the rows that each gives."""
    lines = [text]
    previews = remedies.previews if isinstance(remedies, NetExplorerError) else {}
    for answer, options in remedies.choices.items():
        flags = " ".join(
            as_flag(name, None if value == () else value) for name, value in options.items()
        )
        lines += [f"  {answer}: {flags}", *(f"      {row}" for row in previews.get(answer, ()))]
    if remedies.about:
        flags = ", ".join(map(flag_name, remedies.about))
        lines.append(f"  {'Or see' if remedies.choices else 'See'} {flags} in --help.")
    return "\n".join(lines)


def is_standard_output(output: Path) -> bool:
    return str(output) in ("-", "/dev/stdout")


def write(content: Content, output: Path) -> None:
    if not is_standard_output(output):
        write_whole(output, content)
        return
    try:
        for piece in pieces_of(content):
            rest = memoryview(piece)
            while rest:  # an unbuffered stream may take only a part
                rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        abandon(sys.stdout)
        if not isinstance(error, BrokenPipeError):  # as under `| head`, which has all it wants
            raise NetExplorerError(
                f"The output could not be written: {error.strerror}. Send it somewhere else."
            ) from None


def write_table(table: pd.DataFrame, output: Path | None, raw_names: bool = False) -> None:
    output = output or Path("-")
    write(to_csv(table, raw_names, mark_encoding=not is_standard_output(output)), output)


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
        tell(line[:WIDTH] if live else f"{line}\n")
