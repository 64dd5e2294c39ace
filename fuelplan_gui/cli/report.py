"""`fuelplan report`."""

import time
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from fuelplan_gui.cli.solve import add_solver_options, exit_status, solve_options, time_left
from fuelplan_gui.cli.terminal import Commands, Exit, OutputFile, add_command, load_finished, warn
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.solving.child.process import SolverProcess
from fuelplan_gui.solving.options import FINE_GAP


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "report", _report, _("solve, and write a report of the plan"))
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument(
        "out", action=OutputFile, metavar="OUT", help=_("a .pdf, .xlsx or .csv file")
    )
    parser.add_argument(
        "--csv",
        choices=("commas", "semicolons", "local"),
        default="commas",
        help=_("commas and decimal points, semicolons and decimal commas, or as this system uses"),
    )
    parser.add_argument(
        "--no-reasons",
        action="store_true",
        help=_("leave out the reason for each of today's orders, which takes one more solve each"),
    )
    summary = _("give the tree's own figures, and do not wait for the outlook")
    parser.add_argument("--no-outlook", action="store_true", help=summary)
    summary = _("add a page to the PDF that ranks today's offers, as the case for the award")
    parser.add_argument("--offers", action="store_true", help=summary)
    summary = _("add to the PDF the tree, each scenario, all later decisions and more charts")
    parser.add_argument("--appendix", action="store_true", help=summary)
    add_solver_options(parser)


def _report(arguments: Namespace) -> Exit:
    from fuelplan_gui.formats.tables.csv_writing import COMMAS, SEMICOLONS, local_style
    from fuelplan_gui.reports.contents import Report
    from fuelplan_gui.reports.writing import (
        refuse_offers_unless_pdf,
        refuse_unknown_kind,
        save_report,
        with_award,
        with_outlook,
        with_reasons,
    )
    from fuelplan_gui.wording.verdict import assurance, headline

    options, out = solve_options(arguments), arguments.out
    style = {"commas": COMMAS, "semicolons": SEMICOLONS}.get(arguments.csv) or local_style()
    # Before a solve that may be long.
    refuse_unknown_kind(out)
    if arguments.offers:
        refuse_offers_unless_pdf(out)
    started = time.monotonic()
    with SolverProcess() as process:
        instance = load_finished(arguments.file)
        plan = process.solve(instance, options)
        report = Report(instance, plan, arguments.file.stem, appendix=arguments.appendix)
        if plan.nodes and not arguments.no_reasons:
            report = with_reasons(report, out, time_left(options, plan), process)
    if plan.nodes and not arguments.no_outlook:
        limit = options.time_limit
        left = limit and limit - (time.monotonic() - started)
        try:
            report = with_outlook(report, out, replace(options, time_limit=left))
        except InputError as error:
            warn(f"{error} " + _("The report has the tree's own figures instead."))
    if plan.nodes and arguments.offers:
        from fuelplan_gui.analysis.offers import rank_offers
        from fuelplan_gui.batches.batch import Batch

        with Batch(replace(options, gap=min(options.gap, FINE_GAP))) as batch:
            report = with_award(report, rank_offers(instance, batch))
    if plan.status != "optimal":
        warn(f"{headline(plan)}. {assurance(instance, plan)}")
    if plan.nodes:
        save_report(report, out, style)
    else:
        warn(_("No report was written."))
    return exit_status(plan)
