"""`netexplorer changes`: from files to the ties and people that rose or fell at a date."""

import argparse

from netexplorer.cli import projects
from netexplorer.cli.analysis import add_analysis_flags, opened_analysis, summarise_reading
from netexplorer.cli.console import say
from netexplorer.cli.terminal import write
from netexplorer.cli.testing_flags import add_parameter_flags, given_values
from netexplorer.export.formats import CHANGE_FORMATS, changes_as_file, changes_format, endings
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.changes.settings import PARAMETERS
from netexplorer.inference.questions.parameter import ALPHA
from netexplorer.views.words import changes as words


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_analysis_flags(parser, endings(CHANGE_FORMATS), "the people who changed")
    parser.set_defaults(run=run, new_edges=None)
    add_parameter_flags(parser, [*PARAMETERS.values(), ALPHA])


def run(arguments: argparse.Namespace) -> None:
    kind = changes_format(arguments.output)
    alpha, asked = given_values(arguments, [ALPHA.name]), given_values(arguments, PARAMETERS)
    with opened_analysis(arguments, alpha, asked) as analysis:
        found = analysis.found
        changes = Changes(found.activity, analysis.change_settings, found.settings.alpha)
        _ = changes.split  # a bad date is refused before anything is written
        project = analysis.project_to_save()
        if kind == "csv":
            analysis.write_edges(changes.edges)
        else:
            from netexplorer.export.changes import ChangePublication  # slow to import

            published = ChangePublication(changes, found, analysis.name, analysis.sha256)
            write(changes_as_file(published, kind), arguments.output)
        if arguments.nodes_output:
            analysis.write_nodes(changes.nodes)
        analysis.save(project)
    _summarise(changes)
    projects.summarise_project(analysis.log, None, arguments)


def _summarise(changes: Changes) -> None:
    summarise_reading(changes.activity)
    lines = words.notices(changes)
    if changes.settings.at is None and (len(changes.ties) or len(changes.people)):
        lines.append("This is the mark with the most changes. --at chooses another.")
    if note := words.trend_note(changes):
        lines.append(note if changes.settings.relative else f"{note} --relative allows for that.")
    lines += [words.headline(changes), words.terms(changes), words.limits(changes)]
    say("\n".join(lines))
