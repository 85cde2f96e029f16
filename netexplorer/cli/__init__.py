"""The command line. Results go to standard output, everything else to standard error."""

import argparse
import os
import signal
import sys
from collections.abc import Sequence

from netexplorer.cli import app, discover, simulate
from netexplorer.cli.terminal import explain, say
from netexplorer.errors import NetExplorerError
from netexplorer.version import __version__


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="netexplorer",
        description="Find the relationships in a message log that are more than noise. "
        "Without a command, open the app.",
    )
    parser.add_argument("--version", action="version", version=f"netexplorer {__version__}")
    commands = parser.add_subparsers(title="commands", required=True)
    for command in (app, discover, simulate):
        command.register(commands)
    parsed = parser.parse_args((sys.argv[1:] if arguments is None else arguments) or ["app"])
    # Leaving by an exception removes the temporary copies of the messages.
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        parsed.run(parsed)
    except NetExplorerError as error:
        say(f"netexplorer: {explain(str(error), error.choices)}")
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    finally:
        signal.signal(signal.SIGTERM, previous)
    return 0
