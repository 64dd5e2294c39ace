"""`fuelplan solve`, and the solver's options for every command that solves."""

import time
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from itertools import islice
from pathlib import Path

from fuelplan_gui.analysis.cautions import cautions_of
from fuelplan_gui.analysis.emergency_margin import OtherMargin, other_margins
from fuelplan_gui.analysis.order_reasons import OrderReason, OrderReasons, find_reasons
from fuelplan_gui.analysis.rules_of_thumb import what_to_do
from fuelplan_gui.cli.terminal import (
    Commands,
    Exit,
    add_command,
    load_finished,
    print_json,
    read_option,
    warn,
)
from fuelplan_gui.formats.numbers import quoted, read_number, read_share
from fuelplan_gui.instance.assumed_prices import assumed_prices
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.language import _, show_chance, with_unit
from fuelplan_gui.solving.child.process import SolverProcess
from fuelplan_gui.solving.options import DEFAULT_GAP, SOLVERS, Pin, SolveOptions
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.request import pins_for, refuse_bad_options
from fuelplan_gui.wording import published, verdict
from fuelplan_gui.wording.cautions import caution_notes
from fuelplan_gui.wording.figures import INDENT, figure_rows
from fuelplan_gui.wording.no_plan import why_no_plan
from fuelplan_gui.wording.rules_of_thumb import advice_sentence, terms_explained
from fuelplan_gui.wording.summary import (
    assumed_part,
    further_parts,
    main_parts,
    order_lines,
    why_no_order,
)

_MOST_ACTIONS = 20


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "solve", _solve, _("find the best plan"))
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--json", action="store_true", help=_("print the whole plan as JSON"))
    parser.add_argument(
        "--why",
        action="store_true",
        help=_("give the reason for each of today's orders, which takes one more solve each"),
    )
    add_solver_options(parser)
    add_pin_option(parser)


def add_pin_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--fix",
        action="append",
        default=[],
        metavar="CARGO=VOLUME",
        help=_("pin one of today's orders; 0 means none (may be repeated)"),
    )


def add_solver_options(parser: ArgumentParser, gap: float = DEFAULT_GAP) -> None:
    parser.add_argument(
        "--solver", choices=SOLVERS, default="auto", help=_("which solver to use (default: auto)")
    )
    parser.add_argument(
        "--time-limit", metavar="S", help=_("stop after S seconds, with the best plan so far")
    )
    summary = _("stop within this share of the optimum (default: {gap})")
    default = number_text(gap)
    parser.add_argument("--gap", metavar="G", default=default, help=summary.format(gap=default))


def solve_options(arguments: Namespace) -> SolveOptions:
    """Give the options that the flags of `add_solver_options` ask for, or raise InputError."""
    limit = arguments.time_limit
    options = SolveOptions(
        arguments.solver,
        None if limit is None else read_option("--time-limit", limit, read_number),
        read_option("--gap", arguments.gap, read_share),
    )
    refuse_bad_options(options)
    return options


def chosen_pins(instance: Instance, arguments: Namespace) -> tuple[Pin, ...]:
    """Give the pins that the flag of `add_pin_option` asks for, or raise InputError."""
    return pins_for(instance, map(_read_pin, arguments.fix))


def time_left(options: SolveOptions, plan: Plan) -> SolveOptions:
    """A time limit is for the whole command."""
    limit = options.time_limit
    return options if limit is None else replace(options, time_limit=limit - plan.seconds)


def exit_status(plan: Plan) -> Exit:
    return {"infeasible": Exit.INFEASIBLE, "no-plan": Exit.NO_PLAN}.get(plan.status, Exit.DONE)


def _solve(arguments: Namespace) -> Exit:
    options, started = solve_options(arguments), time.monotonic()
    # The child loads the solvers while the file is read.
    with SolverProcess() as process:
        instance = load_finished(arguments.file)
        options = replace(options, pins=chosen_pins(instance, arguments))
        if limit := options.time_limit:
            # Reading a large file is part of the wait, but must leave some time to solve it.
            left = limit - (time.monotonic() - started)
            options = replace(options, time_limit=max(left, limit / 2))
        latest: dict[str, Plan] = {}
        reasons: dict[str, OrderReason] = {}
        margins: list[OtherMargin] = []
        try:
            plan = process.solve(instance, options, lambda plan: latest.update(plan=plan))
            plan = replace(plan, pins=options.pins)
            if plan.nodes:
                latest["plan"] = plan
            if not arguments.json:
                margins = other_margins(instance, plan, time_left(options, plan), process)
            if arguments.why and plan.nodes:
                reasons.update(find_reasons(instance, plan, time_left(options, plan), process))
        except KeyboardInterrupt:
            if latest:
                _show(
                    instance,
                    replace(latest["plan"], pins=options.pins),
                    reasons,
                    margins,
                    arguments.json,
                )
            raise
    _show(instance, plan, reasons, margins, arguments.json)
    return exit_status(plan)


def _read_pin(text: str) -> tuple[str, float]:
    cargo, _sign, volume = text.rpartition("=")
    if not cargo.strip():
        message = _("--fix is {text}; expected a cargo and a volume, as in C11=20.")
        raise InputError(message.format(text=quoted(text)))
    return cargo.strip(), read_option(f"--fix {cargo}", volume, read_number)


def _show(
    instance: Instance, plan: Plan, reasons: OrderReasons, margins: list[OtherMargin], as_json: bool
) -> None:
    if as_json:
        worded: dict[str, object] = (
            {"assumed": assumed_prices(instance)} if assumed_prices(instance) else {}
        )
        worded |= {"reasons": published.reasons(instance, reasons)} if reasons else {}
        print_json(published.plan(instance, plan).to_json() | worded)
    if plan.status == "no-plan":
        warn(why_no_plan(instance, plan))
    elif as_json:
        return
    elif plan.status == "infeasible":
        print(why_no_plan(instance, plan))
    else:
        cautions = cautions_of(instance, plan)
        print(f"{verdict.headline(plan, cautions)}. {verdict.doubt(instance, plan)}".rstrip())
        for text in (verdict.pins_text(instance, plan.pins), *caution_notes(instance, cautions)):
            if text:
                _print_heading(text)
        _print_orders(instance, plan, reasons)
        _print_figures(instance, plan, margins)
        _print_later_actions(instance, plan)
        _print_heading(verdict.method_in_full(instance, plan))


def _print_heading(text: str) -> None:
    print(f"\n{text}")


def _print_orders(instance: Instance, plan: Plan, reasons: OrderReasons) -> None:
    lines = order_lines(instance, plan, reasons)
    _print_heading(_("Order today") if lines else _("Order nothing today."))
    names, terms, volumes = (max((len(line[at]) for line in lines), default=0) for at in (0, 2, 1))
    for line in lines:
        order = f"{line.cargo:<{names}}  {line.terms:<{terms}}  {line.volume:>{volumes}}"
        print(f"  {order}  {line.value}")
        if line.reason:
            print(f"    {line.reason}")
    if why := why_no_order(instance, reasons):
        print(f"  {why}")
    for text in (verdict.also_today(instance, plan), verdict.committed_text(instance, plan)):
        if text:
            _print_heading(text)


def _print_figures(instance: Instance, plan: Plan, margins: list[OtherMargin]) -> None:
    assumed = filter(None, [assumed_part(instance, margins)])
    for part in (*main_parts(instance, plan), *assumed, *further_parts(instance, plan)):
        _print_heading(with_unit(part.title, part.aside))
        rows = [
            (label.replace(INDENT, "  "), figure, note)
            for label, figure, note in figure_rows(instance, part.figures)
        ]
        labels, figures = (max(len(row[column]) for row in rows) for column in (0, 1))
        for label, figure, note in rows:
            print(f"  {label:<{labels}}  {figure:>{figures}}  {note}".rstrip())
        if part.remark:
            print(f"  {part.remark}")


def _print_later_actions(instance: Instance, plan: Plan) -> None:
    # Rules are worked out only as far as they are printed.
    later = (each for each in what_to_do(instance, plan, production=False) if each.period)
    advice = list(islice(later, _MOST_ACTIONS + 1))
    shown = advice[:_MOST_ACTIONS]
    if shown:
        _print_heading(_("What to do later, and its chance"))
    for each in shown:
        print(f"  {show_chance(each.probability):>7}  {advice_sentence(instance, each)}")
    if len(advice) > len(shown):
        print("  " + _("… and more; a workbook report lists them all."))
    if terms := terms_explained(shown):
        _print_heading(terms)
