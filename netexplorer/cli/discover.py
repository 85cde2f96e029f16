"""`netexplorer discover`: from files to edges."""

import argparse
from dataclasses import replace

from netexplorer.cli import projects
from netexplorer.cli.analysis import (
    Analysis,
    add_analysis_flags,
    opened_analysis,
    summarise_reading,
)
from netexplorer.cli.console import say
from netexplorer.cli.terminal import write, write_table
from netexplorer.cli.testing_flags import add_parameter_flags, given_values
from netexplorer.errors import NetExplorerError
from netexplorer.export.formats import FORMATS, as_content, endings, output_format
from netexplorer.inference.common_columns import LIFE_COLUMNS
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.questions.registry import all_parameters
from netexplorer.views.words import amounts, sentences

_UNCONFIRMED_LISTED = 5


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_analysis_flags(parser, endings(FORMATS), "all the nodes")
    parser.set_defaults(run=run, all=False, status=False)
    add = parser.add_argument
    add("--all", action="store_true", help="write every observed pair, discovered or not")
    add("--status", action="store_true", help="add when each tie began, and whether it goes on")
    projects.add_new_edges_flag(parser)
    add_parameter_flags(parser, all_parameters().values())


def run(arguments: argparse.Namespace) -> None:
    kind = output_format(arguments.output)
    if arguments.all and kind != "csv":
        raise NetExplorerError("--all writes a table, not a network. Name a file ending in .csv.")
    with opened_analysis(arguments, given_values(arguments, all_parameters()), {}) as analysis:
        if arguments.status:
            analysis = replace(analysis, found=replace(analysis.found, extra_columns=LIFE_COLUMNS))
        found, project = analysis.found, analysis.project_to_save()
        _write_results(analysis, kind)
        news = projects.changes_since_save(analysis.log, analysis.reading, found, analysis.real)
        if arguments.new_edges:
            write_table(
                news.table if news else found.edges, arguments.new_edges, arguments.raw_names
            )
        analysis.save(project)
    _summarise(found)
    projects.summarise_project(analysis.log, news, arguments)


def _write_results(analysis: Analysis, kind: str) -> None:
    found, arguments = analysis.found, analysis.arguments
    if kind == "csv":
        analysis.write_edges(found.pairs if arguments.all else found.edges)
    else:
        from netexplorer.export.publication import Publication  # slow to import, and rarely needed

        published = Publication(found, analysis.name, analysis.sha256)
        write(as_content(published, kind), arguments.output)
    if arguments.nodes_output:
        analysis.write_nodes(found.nodes)
        if found.network.betweenness.is_estimated:
            say(
                "The network is huge, so betweenness is approximate: it comes from a sample "
                "of nodes."
            )


def _summarise(found: Discovery) -> None:
    summarise_reading(found.activity)
    for line in found.answer.notices:
        say(line)
    if lambdas := found.settings.lambdas:
        say(sentences.bets_by_day(lambdas, found.activity.calendar))
    say(sentences.summary(found))
    if lines := list(sentences.unconfirmed_lines(found).values())[:_UNCONFIRMED_LISTED]:
        say("\n  ".join([f"{amounts.UNCONFIRMED_TITLE}:", *lines]))
    if hint := amounts.other_question_hint(found, with_flags=True):
        say(hint)
    procedure = found.settings.chosen_procedure
    if procedure.warning:
        say(procedure.warning)
    say(
        procedure.scope
        if len(found.found)
        else "\n".join(sentences.why_empty(found, with_flags=True))
    )
