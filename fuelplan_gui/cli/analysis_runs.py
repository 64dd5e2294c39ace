"""What the analysis commands do, once their options are read."""

import re
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from pathlib import Path
from textwrap import fill, wrap
from typing import TYPE_CHECKING

from fuelplan_gui.analysis import sensitivity
from fuelplan_gui.analysis.comparison import compare
from fuelplan_gui.analysis.decision import analyse
from fuelplan_gui.analysis.inputs import find_input, inputs_of, risk_of
from fuelplan_gui.analysis.offers import rank_offers
from fuelplan_gui.analysis.record_review import record_json
from fuelplan_gui.batches.batch import Batch, SolveRequest
from fuelplan_gui.cli.solve import chosen_pins, exit_status, solve_options
from fuelplan_gui.cli.terminal import (
    Exit,
    load_finished,
    print_json,
    print_table,
    read_option,
    warn,
)
from fuelplan_gui.formats.numbers import quoted, read_number, read_share
from fuelplan_gui.formats.reading import read_file
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.formats.xml_writer import save
from fuelplan_gui.instance.checks.instance_checks import check_record
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, show_number
from fuelplan_gui.next_month.following import EditedTree, Told, follow_plan, refuse_to_follow
from fuelplan_gui.solving.child.process import solve_once
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.saved_plan import loss_text, read_saved_plan
from fuelplan_gui.wording import published_analyses
from fuelplan_gui.wording.findings import comparison as compared
from fuelplan_gui.wording.findings import decision as decided
from fuelplan_gui.wording.findings import record as recorded
from fuelplan_gui.wording.findings import sensitivity as swept
from fuelplan_gui.wording.findings.award import award_sections, how_to_read
from fuelplan_gui.wording.findings.next_month import advanced_section, solved_anew_text
from fuelplan_gui.wording.findings.section import Section, gap_note
from fuelplan_gui.wording.findings.worth import worth_section
from fuelplan_gui.wording.no_plan import why_no_plan

if TYPE_CHECKING:
    from fuelplan_gui.charts.figure import Drawing

_WIDTH = 100
_NARROW_HEADING = 12
_MOST_COMPARED_ROWS = 20


def _analyze(arguments: Namespace) -> Exit:
    instance = load_finished(arguments.file)
    with open_batch(arguments) as batch:
        analysis = analyse(instance, batch, with_risk=arguments.with_risk)
    if arguments.json:
        print_json(published_analyses.analysis(instance, analysis).to_json())
    else:
        sections = [decided.optimum_section]
        if analysis.optimum.nodes:
            sections += [decided.alternatives_section, worth_section, decided.cases_section]
        print_sections([section(instance, analysis) for section in sections])
    return _status(batch, analysis.optimum)


def _offers(arguments: Namespace) -> Exit:
    instance = load_finished(arguments.file)
    with open_batch(arguments) as batch:
        ranking = rank_offers(instance, batch)
    if arguments.json:
        print_json(published_analyses.ranking(ranking).to_json())
    else:
        award, *tables = award_sections(ranking)
        tables = [replace(_folded(each), sentences=how_to_read(ranking)) for each in tables]
        print_sections([award, *tables])
    return _status(batch, ranking.plan)


def _folded(table: Section) -> Section:
    """Put long headings on several lines, so that a table of many columns fits a terminal."""
    headings = [wrap(each, _NARROW_HEADING, break_long_words=False) for each in table.rows[0]]
    return replace(table, rows=[*zip_longest(*headings, fillvalue=""), *table.rows[1:]])


def _sweep(arguments: Namespace) -> Exit:
    instance = load_finished(arguments.file)
    if arguments.list:
        return _list_inputs(instance, arguments.json)
    vary = _read_vary(instance, arguments.vary)
    with open_batch(arguments) as batch:
        points = sensitivity.sweep(instance, vary, batch)
    if arguments.json:
        for name in vary:
            if caution := find_input(instance, name).caution:
                warn(f"{name}: {caution}")
        print_json([point.to_json() for point in points])
    else:
        print_sections([swept.sweep_section(instance, points)])
    if arguments.chart:
        from fuelplan_gui.charts.sensitivity import draw_sweep

        _save_chart(partial(draw_sweep, instance, points), arguments.chart)
    return _status(batch)


def _list_inputs(instance: Instance, as_json: bool) -> Exit:
    inputs = inputs_of(instance).values()
    if as_json:
        print_json([each.name for each in inputs])
    else:
        rows = [[each.name, each.title(instance), show_number(each.value)] for each in inputs]
        print_table([["NAME", _("Input"), _("Now")], *rows], text_columns=2)
        print(_("Any branch's probability is PATH.probability, with a / between its names."))
    return Exit.DONE


def _tornado(arguments: Namespace) -> Exit:
    instance = load_finished(arguments.file)
    vary = _read_vary(instance, arguments.vary or [])
    by = read_option("--by", arguments.by, read_share)
    with open_batch(arguments) as batch:
        tornado = sensitivity.tornado(instance, batch, vary, by, with_risk=arguments.with_risk)
    if arguments.json:
        print_json(published_analyses.tornado(instance, tornado).to_json())
    else:
        print_sections([swept.tornado_section(instance, tornado)])
    if arguments.chart and tornado.base.plan.nodes:
        from fuelplan_gui.charts.sensitivity import draw_tornado

        _save_chart(partial(draw_tornado, instance, tornado), arguments.chart)
    return _status(batch, tornado.base.plan)


def _frontier(arguments: Namespace) -> Exit:
    instance = load_finished(arguments.file)
    tail = (
        risk_of(instance).tail
        if arguments.tail is None
        else read_option("--tail", arguments.tail, read_share)
    )
    with open_batch(arguments) as batch:
        points = sensitivity.frontier(instance, batch, tail)
    if arguments.json:
        print_json([point.to_json() for point in points])
    else:
        print_sections([swept.frontier_section(instance, points, tail)])
    if arguments.chart:
        from fuelplan_gui.charts.sensitivity import draw_frontier

        _save_chart(partial(draw_frontier, instance, points, tail), arguments.chart)
    return _status(batch, points[0].plan)


def _compare(arguments: Namespace) -> Exit:
    if not (arguments.other or arguments.fix):
        raise InputError(_("Give a second file to compare with, or pin an order with --fix."))
    first = load_finished(arguments.file)
    second = load_finished(arguments.other) if arguments.other else first
    pins = chosen_pins(second, arguments)
    with open_batch(arguments) as batch:
        plans = batch.solve(
            [SolveRequest(first, explain=True), SolveRequest(second, pins, explain=True)]
        )
    comparison = compare(first, plans[0], second, plans[1])
    names = (_("Best plan"), _("With the pins"))
    if arguments.other:
        alike = arguments.file.name == arguments.other.name
        old, new = (str(each) if alike else each.name for each in (arguments.file, arguments.other))
        names = (old, new)
    if arguments.json:
        print_json(published_analyses.comparison(comparison).to_json())
    else:
        print_sections(compared.comparison_sections(comparison, names), _MOST_COMPARED_ROWS)
    if arguments.chart:
        from fuelplan_gui.charts.comparison import draw_stock_comparison

        _save_chart(partial(draw_stock_comparison, comparison, names), arguments.chart)
    return _status(batch, *plans)


def _record(arguments: Namespace) -> Exit:
    """The past can be read even while today's study is unfinished."""
    instance = load(arguments.file)
    for problem in check_record(instance):
        warn(str(problem))
    if arguments.json:
        print_json(record_json(instance.record))
    else:
        sentences = [recorded.lead_sentence(instance), *recorded.further_sentences(instance)]
        print_sections([Section(_("Record"), sentences), *recorded.record_sections(instance)])
    if arguments.chart and not instance.record.periods:
        warn(_("There is no chart, since the record is empty."))
    elif arguments.chart:
        from fuelplan_gui.charts.record import draw_record

        _save_chart(partial(draw_record, instance), arguments.chart)
    return Exit.DONE


def _advance(arguments: Namespace) -> Exit:
    if arguments.output.suffix.lower() != ".xml":
        raise InputError(_("{name}: a study is saved as .xml.").format(name=arguments.output))
    instance = load_finished(arguments.file)
    told = _told(instance, arguments)
    plan = _plan_followed(instance, arguments)
    if not plan.nodes:
        warn(why_no_plan(instance, plan))
        return exit_status(plan)
    if plan.status == "feasible":
        warn(_("The plan that is rolled forward is not proved to be the best."))
    made = follow_plan(instance, plan, told)
    save(made.study, arguments.output)
    print_sections([advanced_section(instance, made)])
    if made.period and made.period.emergency and told.emergency is None:
        warn(_("Emergency fuel is taken from the plan. Give the real volume with --emergency."))
    return Exit.DONE


def _told(instance: Instance, arguments: Namespace) -> Told:
    if arguments.actual is None and arguments.outcome is None:
        raise InputError(_("Say what happened, with --actual VALUE or --outcome NAME."))
    actual, stock, emergency = (
        None
        if (text := getattr(arguments, name)) is None
        else read_option(f"--{name}", text, read_number)
        for name in ("actual", "stock", "emergency")
    )
    told = Told(
        arguments.outcome, actual, stock, emergency, arguments.reopen, arguments.replace_tree
    )
    try:
        refuse_to_follow(instance, told)
    except EditedTree as error:
        hint = _("Add --replace-tree to go on, or give only --outcome to keep its branch.")
        raise InputError(f"{error} {hint}") from None
    return told


def _plan_followed(instance: Instance, arguments: Namespace) -> Plan:
    options, (plan, pins) = solve_options(arguments), saved_plan_and_pins(instance, arguments)
    if plan:
        return plan
    warn(solved_anew_text(pins, asked=bool(arguments.fix)))
    return solve_once(instance, replace(options, pins=pins))


def saved_plan_and_pins(
    instance: Instance, arguments: Namespace
) -> tuple[Plan | None, tuple[Pin, ...]]:
    """Give the file's plan, if it is current and --fix is not given, and all the pins."""
    fixed = chosen_pins(instance, arguments)
    saved = read_saved_plan(read_file(arguments.file), instance)
    if saved.loss and not fixed:
        warn(loss_text(saved.loss))
    pins = tuple({pin.cargo: pin for pin in (*saved.pins, *fixed)}.values())
    return None if fixed else saved.plan, pins


@contextmanager
def open_batch(arguments: Namespace) -> Iterator[Batch]:
    """The first Ctrl+C stops the batch and keeps what has finished; a second ends the command."""
    stop = threading.Event()
    progress = _show_progress if sys.stderr and sys.stderr.isatty() else None
    batch = Batch(
        solve_options(arguments),
        jobs=arguments.jobs,
        scheduler=arguments.scheduler,
        progress=progress,
        stop=stop,
    )
    usual = signal.getsignal(signal.SIGINT)

    def interrupt(*_signal: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, usual)

    listening = threading.current_thread() is threading.main_thread() and callable(usual)
    with batch:
        if listening:
            signal.signal(signal.SIGINT, interrupt)
        try:
            yield batch
        finally:
            if listening:
                signal.signal(signal.SIGINT, usual)
            if progress:
                print("\r" + " " * 40, end="\r", file=sys.stderr)


def _show_progress(done: int, total: int) -> None:
    text = _("Solved {done} of {total}").format(done=done, total=total)
    print(f"\r{text}", end="", file=sys.stderr, flush=True)


def _status(batch: Batch, *plans: Plan) -> Exit:
    for note in (*gap_note(batch.options.gap), *dict.fromkeys(batch.failures)):
        warn(note)
    if batch.stopped:
        warn(_("Interrupted. What had finished is shown."))
    if batch.stopped or batch.failures:
        return Exit.FAILED
    return next((exit_status(plan) for plan in plans if not plan.nodes), Exit.DONE)


def _read_vary(instance: Instance, texts: Sequence[str]) -> dict[str, list[float]]:
    vary: dict[str, list[float]] = {}
    for text in texts:
        name, _sign, values = (part.strip() for part in text.rpartition("="))
        # "80 100" would be read as one number.
        if not name or re.search(r"\d\s+\d", values):
            message = _("--vary is {text}; expected a name and values, as in initial-stock=70,80.")
            raise InputError(message.format(text=quoted(text)))
        if name in vary:
            raise InputError(_("{name} is varied twice.").format(name=name))
        reader = reader_of_input(instance, name)
        vary[name] = [read_option(f"--vary {name}", value, reader) for value in values.split(",")]
    return vary


def reader_of_input(instance: Instance, name: str) -> Callable[[str], float]:
    """Only a share or a factor may be a percentage: a stock or a price of 80% is not 0.8."""
    try:
        return read_share if find_input(instance, name).kind in ("share", "factor") else read_number
    except InputError as error:
        hint = _("fuelplan sweep FILE --list shows what can.")
        raise InputError(f"{error}\n{hint}") from None


def print_sections(sections: Sequence[Section], most_rows: int = sys.maxsize) -> None:
    for index, section in enumerate(sections):
        print(f"\n{section.title}" if index else section.title)
        for line in (line for sentence in section.sentences for line in sentence.splitlines()):
            print(fill(line, _WIDTH, initial_indent="  ", subsequent_indent="  "))
        if section.rows and section.sentences:
            print()
        print_table(section.rows[: most_rows + 1], section.text_columns)
        if (more := len(section.rows) - 1 - most_rows) > 0:
            print("  " + _("… and {count} more.").format(count=show_number(more)))
        if footnote := section.footnote():
            print(f"  {footnote}")


def _save_chart(drawing: "Drawing", path: Path) -> None:
    from fuelplan_gui.charts.figure import save_chart

    save_chart(drawing, path)


RUNS: dict[str, Callable[[Namespace], Exit]] = {
    "analyze": _analyze,
    "offers": _offers,
    "sweep": _sweep,
    "tornado": _tornado,
    "frontier": _frontier,
    "compare": _compare,
    "advance": _advance,
    "record": _record,
}
