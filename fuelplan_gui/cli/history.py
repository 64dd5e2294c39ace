"""`fuelplan tree`, `fuelplan reduce` and `fuelplan backtest`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

from fuelplan_gui.cli.history_options import add_history_options, chosen_history
from fuelplan_gui.cli.importing import (
    refuse_overwriting,
    write_instance,
)
from fuelplan_gui.cli.solve import add_solver_options, exit_status, solve_options
from fuelplan_gui.cli.terminal import (
    Commands,
    Exit,
    OutputFile,
    add_chart_option,
    add_command,
    load_finished,
    print_json,
    print_table,
    read_option,
    warn,
)
from fuelplan_gui.formats.numbers import read_number, read_whole
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import Hydro, Recipe, read_branches
from fuelplan_gui.language import _
from fuelplan_gui.solving.child.process import SolverProcess, solve_once
from fuelplan_gui.wording.no_plan import why_no_plan


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "tree", _tree, _("build the scenario tree from a history"))
    parser.add_argument("history", type=Path, metavar="HISTORY")
    parser.add_argument(
        "--into",
        type=Path,
        metavar="FILE",
        help=_("the study whose tree is replaced (default: a new one)"),
    )
    parser.add_argument(
        "--branches", required=True, metavar="3,3,2", help=_("the branches in each period")
    )
    parser.add_argument("-o", "--output", action=OutputFile, required=True, metavar="OUT.xml")
    summary = _("the value of the period before period 1, in the history's unit, or none "
                "(default: the history's last, if it is that period's)")  # fmt: skip
    parser.add_argument("--latest", metavar="VALUE", help=summary)
    summary = _("use a fitted model even with no latest value, as for a short history")
    parser.add_argument("--fit", action="store_true", help=summary)
    summary = _("the most thermal demand that a period can have, or none (default: the study's)")
    parser.add_argument("--capacity", metavar="VOLUME", help=summary)
    parser.add_argument("--seed", metavar="N", help=_("has no effect: nothing is random"))
    _add_history_options(parser)

    parser = add_command(commands, "reduce", _reduce, _("keep fewer scenarios of the tree"))
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument(
        "--scenarios", type=int, required=True, metavar="N", help=_("how many to keep")
    )
    parser.add_argument("-o", "--output", action=OutputFile, required=True, metavar="OUT.xml")
    parser.add_argument(
        "--solve", action="store_true", help=_("solve both trees, and compare the plans")
    )
    add_chart_option(parser)
    add_solver_options(parser)

    summary = _("solve, and follow the plan through each year of a history")
    parser = add_command(commands, "backtest", _backtest, summary)
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("history", type=Path, metavar="HISTORY")
    parser.add_argument("--json", action="store_true", help=_("print every year as JSON"))
    _add_history_options(parser)
    add_solver_options(parser)


def add_hydro_option(parser: ArgumentParser) -> None:
    summary = _("the values are inflows: demand = max(0, A - B x inflow)")
    parser.add_argument("--hydro", nargs=2, metavar=("A", "B"), help=summary)


def chosen_hydro(options: Namespace) -> Hydro | None:
    figures = [read_option("--hydro", text, read_number) for text in options.hydro or ()]
    return Hydro(*figures) if figures else None


def _add_history_options(parser: ArgumentParser) -> None:
    add_hydro_option(parser)
    add_chart_option(parser)
    add_history_options(parser)


def _tree(options: Namespace) -> Exit:
    from fuelplan_gui.forecasting import building
    from fuelplan_gui.wording.findings import history as words

    refuse_overwriting(options.history, options.output)
    branches, hydro = read_branches(options.branches), chosen_hydro(options)
    instance = load(options.into) if options.into else Instance()
    if instance.periods and len(branches) != instance.horizon:
        message = _("--branches needs a number for each of the {periods} periods; it has {count}.")
        raise InputError(message.format(periods=instance.horizon, count=len(branches)))
    if options.seed is not None:
        read_option("--seed", options.seed, read_whole)
        warn(_("Nothing in a tree is random, so --seed has no effect."))
    reading = chosen_history(options, instance)
    history, dated = reading.history, reading.is_dated
    if options.latest is None:
        latest = building.own_latest(history, reading.start, dated=dated)
    elif options.latest.lower() == "none":
        latest = None
    else:
        latest = read_option("--latest", options.latest, read_number)
    if options.capacity is None:
        capacity = instance.recipe.capacity if instance.recipe else None
    elif options.capacity.lower() == "none":
        capacity = None
    else:
        capacity = read_option("--capacity", options.capacity, read_number)
    recipe = Recipe(reading.start, branches, hydro, latest, options.fit, capacity=capacity)
    try:
        built = building.build(instance, history, recipe, dated=dated, relabel=not instance.periods)
    except building.TooShort as error:
        if not building.can_fit(history, recipe):
            offer = _("Ask for fewer branches or periods, or use a file with more years or paths.")
        elif building.can_fit(history, replace(recipe, latest=1.0)):
            offer = _("Ask for fewer branches, or add --fit or --latest to use a fitted model.")
        else:
            offer = _("Ask for fewer branches, or add --fit to use a fitted model.")
        raise InputError(f"{error} {offer}") from None
    if options.chart:
        from fuelplan_gui.charts.figure import save_chart
        from fuelplan_gui.charts.history import draw_tree_over_history

        save_chart(partial(draw_tree_over_history, built), options.chart)
    write_instance(built.instance, options.output, words.tree_warnings(built))
    print(words.tree_summary(built))
    print_table(words.tree_figures(built))
    return Exit.DONE


def _reduce(options: Namespace) -> Exit:
    from fuelplan_gui.forecasting.reduction import reduce_tree
    from fuelplan_gui.wording.findings import history as words

    asked = solve_options(options)
    instance = load_finished(options.file)
    reduction = reduce_tree(instance, options.scenarios)
    if options.chart:
        from fuelplan_gui.charts.figure import save_chart
        from fuelplan_gui.charts.history import draw_reduction

        save_chart(partial(draw_reduction, reduction), options.chart)
    write_instance(reduction.instance, options.output, [])
    print("\n".join(words.reduction_sentences(reduction)))
    print_table(words.reduction_figures(reduction))
    if options.solve:
        with SolverProcess() as process:
            plans = [process.solve(each, asked) for each in (instance, reduction.instance)]
        print("\n".join(words.reduced_plan_sentences(instance, *plans)))
    return Exit.DONE


def _backtest(options: Namespace) -> Exit:
    from fuelplan_gui.forecasting.backtest import backtest
    from fuelplan_gui.wording.findings import history as words

    solve, hydro = partial(solve_once, options=solve_options(options)), chosen_hydro(options)
    instance = load_finished(options.file)
    reading = chosen_history(options, instance)
    result = backtest(instance, reading.history, reading.start, hydro, solve)
    for remark in words.gaps_remark(result.gaps):
        warn(remark)
    if not result.plan.nodes:
        warn(why_no_plan(instance, result.plan))
        return exit_status(result.plan)
    if options.chart:
        from fuelplan_gui.charts.figure import save_chart
        from fuelplan_gui.charts.history import draw_backtest

        save_chart(partial(draw_backtest, result), options.chart)
    if options.json:
        print_json([year.to_json() for year in result.years])
    else:
        print(words.backtest_summary(result))
        if result.broken():
            print_table(words.broken_years(result), text_columns=3)
    return Exit.DONE
