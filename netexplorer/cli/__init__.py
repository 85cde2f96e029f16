"""The command line. Results go to standard output, everything else to standard error.

Only the command that is named is imported, so that `--help` and `--version` answer at once.
"""

import argparse
import gc
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from netexplorer.cli.console import prepare_console, say
from netexplorer.errors import NetExplorerError
from netexplorer.passwords import hide_passwords, is_address
from netexplorer.version import __version__

_COMMANDS = {
    "app": "open the app",
    "discover": "write the discovered edges as CSV",
    "changes": "write the ties that rose or fell at a date",
    "simulate": "measure FDR and power on simulated data",
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later flag begins the same way.
        options["allow_abbrev"] = False
        super().__init__(**options)

    def error(self, message: str) -> NoReturn:
        raise NetExplorerError(f"{message}. See: {self.prog} --help")


class _Command(_Parser):
    def __init__(self, module: str, **options: Any) -> None:
        super().__init__(**options)
        self._module = module

    def parse_known_args(self, *arguments: Any, **options: Any) -> Any:
        if not self.get_default("run"):
            import_module(self._module).add_flags(self)
        return super().parse_known_args(*arguments, **options)


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="netexplorer",
        description="Find the relationships in a message log that are more than noise. "
        "Without a command, open the app.",
    )
    parser.add_argument("--version", action="version", version=f"netexplorer {__version__}")
    commands = parser.add_subparsers(
        title="commands", metavar="COMMAND", required=True, parser_class=_Command
    )
    for name, purpose in _COMMANDS.items():
        commands.add_parser(name, help=purpose, module=f"{__name__}.{name}")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_console()
    stopped_by: list[int] = []
    parsed = None

    def stop(number: int, frame: object) -> None:
        stopped_by.append(number)
        # Leaving by an exception removes the temporary copies of the messages. It must wait for
        # the imports, as libraries swallow or print one that is raised while they load.
        if parsed:
            raise KeyboardInterrupt

    previous = {
        number: signal.signal(number, stop)
        for number in signal.Signals
        if number.name in ("SIGINT", "SIGTERM", "SIGHUP")
        and signal.getsignal(number) != signal.SIG_IGN
    }
    given = sys.argv[1:] if arguments is None else arguments
    try:
        parsed = build_parser().parse_args(given or ["app"])
        if arguments is None:
            gc.freeze()  # the libraries' objects stay to the end, so no collection need visit them
        if stopped_by:
            raise KeyboardInterrupt
        parsed.run(parsed)
    except (Exception, KeyboardInterrupt) as error:
        # DuckDB turns an interrupt into an error of its own, so the signal is what counts.
        return 128 + stopped_by[0] if stopped_by else _report(error, given)
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
    return 0


def _report(error: BaseException, arguments: Sequence[str]) -> int:
    status, text = _verdict(error)
    for address in filter(is_address, arguments):  # it may have been given to any flag
        text = hide_passwords(text, address)
    say(f"netexplorer: {text}")
    return status


def _verdict(error: BaseException) -> tuple[int, str]:
    if isinstance(error, NetExplorerError):
        from netexplorer.cli.terminal import explain

        return 2, explain(str(error), error)
    if isinstance(error, MemoryError):
        return 2, "There is not enough memory. Use less data, or longer periods."
    if sys.flags.dev_mode:
        raise error
    return 1, (
        f"A fault in netexplorer itself: {error!r}. "
        "To report it, run the command again with PYTHONDEVMODE=1, which shows where."
    )
