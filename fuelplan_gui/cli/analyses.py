"""The options of the analysis commands, and of `fuelplan advance`."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from fuelplan_gui.cli.solve import add_pin_option, add_solver_options
from fuelplan_gui.cli.terminal import Commands, Exit, OutputFile, add_chart_option, add_command
from fuelplan_gui.language import _
from fuelplan_gui.solving.options import FINE_GAP


def add_commands(commands: Commands) -> None:
    parser = _add_batch(
        commands, "analyze", _("price the alternatives, and what the tree is worth")
    )
    _add_risk_option(parser)

    _add_batch(commands, "offers", _("rank today's offers, with their break-even prices"))

    parser = _add_batch(commands, "sweep", _("solve for each value of one or two inputs"))
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument(
        "--vary",
        action="append",
        metavar="NAME=A,B,C",
        help=_("an input and its values; give two to solve for each pair"),
    )
    what.add_argument("--list", action="store_true", help=_("list the inputs that can be varied"))
    add_chart_option(parser)

    parser = _add_batch(commands, "tornado", _("rank the inputs by how much they move the cost"))
    what = parser.add_mutually_exclusive_group()
    what.add_argument(
        "--vary",
        action="append",
        metavar="NAME=LOW,HIGH",
        help=_("an input and its two values (may be repeated)"),
    )
    what.add_argument(
        "--by",
        metavar="SHARE",
        default="0.1",
        help=_("move each main input down and up by this share (default: 0.1)"),
    )
    _add_risk_option(parser)
    add_chart_option(parser)

    parser = _add_batch(commands, "frontier", _("trade expected cost against tail cost"))
    parser.add_argument(
        "--tail",
        metavar="SHARE",
        help=_("the worst share of the future (default: the file's, or 0.1)"),
    )
    add_chart_option(parser)

    summary = _("compare the best plan with another file's, or with one that has pinned orders")
    parser = _add_batch(commands, "compare", summary)
    parser.add_argument("other", type=Path, nargs="?", metavar="OTHER")
    add_pin_option(parser)
    add_chart_option(parser)

    parser = _add(commands, "record", _("show what was foreseen, what happened and what it cost"))
    parser.add_argument("--json", action="store_true", help=_("print the result as JSON"))
    add_chart_option(parser)

    parser = _add(commands, "advance", _("write next period's study"))
    summary = _("the first period's real thermal demand, or inflow if the history is of inflows: "
                "the study moves on as in Next Month, and records the period")  # fmt: skip
    parser.add_argument("--actual", metavar="VALUE", help=summary)
    summary = _("the first period's branch that was followed (with --actual: the nearest)")
    parser.add_argument("--outcome", metavar="NAME", help=summary)
    summary = _("with --actual, replace the tree even if it was edited by hand")
    parser.add_argument("--replace-tree", action="store_true", help=summary)
    parser.add_argument("--stock", metavar="X", help=_("the measured stock, if not the plan's"))
    summary = _("with --actual, the emergency fuel that was bought, if not the plan's")
    parser.add_argument("--emergency", metavar="X", help=summary)
    parser.add_argument(
        "--reopen",
        action="store_true",
        help=_("leave open what the plan decides at that outcome about later cargoes"),
    )
    parser.add_argument("-o", "--output", action=OutputFile, required=True, metavar="OUT.xml")
    add_solver_options(parser)
    add_pin_option(parser)


def _add_risk_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--with-risk",
        action="store_true",
        help=_("keep the study's risk term, instead of using expected cost alone"),
    )


def _add(commands: Commands, name: str, summary: str) -> ArgumentParser:
    parser = add_command(commands, name, partial(_run, name), summary)
    parser.add_argument("file", type=Path, metavar="FILE")
    return parser


def _add_batch(commands: Commands, name: str, summary: str) -> ArgumentParser:
    parser = _add(commands, name, summary)
    add_batch_options(parser, FINE_GAP)
    return parser


def add_batch_options(parser: ArgumentParser, gap: float) -> None:
    parser.add_argument("--json", action="store_true", help=_("print the result as JSON"))
    add_solver_options(parser, gap)
    parser.add_argument(
        "--jobs", type=int, metavar="N", help=_("solves at one time (default: one for each core)")
    )
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help=_("solve on the Dask cluster at this address")
    )


def _run(name: str, arguments: Namespace) -> Exit:
    from fuelplan_gui.cli.analysis_runs import RUNS

    return RUNS[name](arguments)
