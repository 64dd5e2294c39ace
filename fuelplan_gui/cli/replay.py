"""`fuelplan replay`."""

from argparse import Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from fuelplan_gui.cli.analyses import add_batch_options
from fuelplan_gui.cli.history import add_hydro_option, chosen_hydro
from fuelplan_gui.cli.history_options import add_history_options, chosen_history
from fuelplan_gui.cli.solve import exit_status, solve_options
from fuelplan_gui.cli.terminal import (
    Commands,
    Exit,
    OutputFile,
    add_chart_option,
    add_command,
    load_finished,
    print_json,
    warn,
)
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import read_branches
from fuelplan_gui.language import _
from fuelplan_gui.solving.child.process import solve_once
from fuelplan_gui.solving.options import DEFAULT_GAP

if TYPE_CHECKING:
    from fuelplan_gui.replaying.results import Replay


def add_commands(commands: Commands) -> None:
    summary = _("plan again in every period of a history, beside simpler ways of planning")
    parser = add_command(commands, "replay", _replay, summary)
    parser.add_argument("file", type=Path, metavar="FILE")
    summary = _("the records (default: those that the study keeps)")
    parser.add_argument("history", type=Path, nargs="?", metavar="HISTORY", help=summary)
    summary = _("the branches in each period after the present one (default: the study's)")
    parser.add_argument("--branches", metavar="3,3,2", help=summary)
    summary = _("also list what the tree ordered in that year")
    parser.add_argument("--year", type=int, metavar="YEAR", help=summary)
    summary = _("write the plan's report, with the replay in it")
    parser.add_argument("--report", action=OutputFile, metavar="OUT.pdf", help=summary)
    add_hydro_option(parser)
    add_chart_option(parser)
    add_history_options(parser)
    add_batch_options(parser, DEFAULT_GAP)


def _replay(options: Namespace) -> Exit:
    from fuelplan_gui.cli.analysis_runs import open_batch
    from fuelplan_gui.forecasting.proposal import usual_branches
    from fuelplan_gui.replaying import playing
    from fuelplan_gui.replaying.halves import whole_years

    if options.report and options.report.suffix.lower() != ".pdf":
        raise InputError(_("Only a PDF report can carry a replay."))
    instance, hydro = load_finished(options.file), chosen_hydro(options)
    given = options.branches
    branches = usual_branches(instance) if given is None else read_branches(given)
    if options.history:
        history = playing.require_history(chosen_history(options, instance).history)
        if instance.recipe and instance.recipe.hydro and not hydro:
            warn(_("The study's own history is of inflows. Without --hydro, this one is demand."))
    elif instance.history is None:
        raise InputError(_("The study keeps no history, so name a file of records after it."))
    else:
        history, hydro = playing.own_history(instance, hydro)
    if options.year is not None and options.year not in whole_years(history):
        raise InputError(_("The history does not have all of {year}.").format(year=options.year))
    with open_batch(options) as batch:
        result = playing.replay(instance, history, branches, hydro, batch)
    _show(result, options)
    if result.stopped:
        warn(_("Interrupted. What had finished is shown."))
        return Exit.FAILED
    if options.chart:
        from fuelplan_gui.charts.figure import save_chart
        from fuelplan_gui.charts.replay import draw_yearly_costs

        save_chart(partial(draw_yearly_costs, result), options.chart)
    return _write_report(result, options) if options.report else Exit.DONE


def _show(result: "Replay", options: Namespace) -> None:
    from fuelplan_gui.cli.analysis_runs import print_sections
    from fuelplan_gui.wording.findings import replay as words

    summary, method = words.summary_section(result), words.method_section(result)
    simplified = words.simplification_sentences(result)
    if options.json:
        for sentence in (*summary.sentences[1:], *simplified):
            warn(sentence)
        print_json(result.to_json())
        return
    sections = [summary, replace(method, sentences=[*simplified, *method.sentences])]
    if any(played.year == options.year for played in result.policy("tree").by_year):
        sections.append(words.year_section(result, "tree", options.year))
    print_sections(sections)


def _write_report(result: "Replay", options: Namespace) -> Exit:
    from fuelplan_gui.reports.contents import Report
    from fuelplan_gui.reports.writing import save_report

    plan = solve_once(result.instance, solve_options(options))
    if plan.nodes:
        save_report(Report(result.instance, plan, options.file.stem, replay=result), options.report)
    else:
        warn(_("There is no plan to report."))
    return exit_status(plan)
