"""The options of every command that reads a history."""

import re
import shlex
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from fuelplan_gui.cli.importing import add_table_options, flag_hints, meaning_given
from fuelplan_gui.cli.terminal import warn
from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.tables.questions import Question
from fuelplan_gui.instance.calendar import TIME_STEPS
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError, Problem
from fuelplan_gui.language import _, show_percent

if TYPE_CHECKING:
    from fuelplan_gui.formats.series.notes import Answers
    from fuelplan_gui.formats.series.reading import Reading
    from fuelplan_gui.formats.tables.grid import ReadingProgress


def add_history_options(parser: ArgumentParser) -> None:
    summary = _("the month or date of period 1, if the study has no calendar")
    parser.add_argument("--start", metavar="MONTH", help=summary)
    summary = _("the length of a period, if the study has no calendar (default: month)")
    parser.add_argument("--step", choices=TIME_STEPS, help=summary)
    summary = _("keep the rows of one series, as in Station=North (may be repeated)")
    parser.add_argument("--where", action="append", default=[], metavar="COLUMN=TEXT", help=summary)
    summary = _("how hours, days, weeks or load blocks become one period's value")
    parser.add_argument("--combine", choices=("mean", "sum"), help=summary)
    summary = _("add up several series, or take each as a forecast path")
    parser.add_argument("--several", choices=("add", "paths"), help=summary)
    summary = _("how to read a date such as 03/04/2027")
    parser.add_argument("--date-order", choices=("dmy", "mdy"), help=summary)
    summary = _("whether a week's date is its first day or its last")
    parser.add_argument("--week-dated", choices=("first", "last"), help=summary)
    summary = _("what a day, or a plant's period, with no row means (default: gap)")
    parser.add_argument("--absent", choices=("zero", "gap"), help=summary)
    parser.add_argument("--last-row", type=int, metavar="N", help=_("the last row to read"))
    summary = _("accept a reading that leaves part of the file unexplained")
    parser.add_argument("--as-read", action="store_true", help=summary)
    add_table_options(parser)


def chosen_history(options: Namespace, instance: Instance) -> "Reading":
    """Read `options.history`, and say what was read."""
    from fuelplan_gui.formats.series.notes import OpenChoice
    from fuelplan_gui.formats.series.reading import read_history
    from fuelplan_gui.formats.tables.opening import open_grids

    answers = _answers(options)
    with _progress_shown(_("Opening the file: {share}")) as progress:
        grids = open_grids(options.history, options.encoding, progress)
    try:
        with _progress_shown(_("Reading the series: {share}")) as progress:
            reading = read_history(grids, instance, answers, progress=progress)
    except InputError as error:
        asked = [each for each in error.problems if isinstance(each, Question)]
        if not any(isinstance(each, OpenChoice) or each.choice == "absent" for each in asked):
            raise
        lines = ("\n  ".join([each.message, *_hints(each)]) for each in error.problems)
        raise InputError("\n".join(lines)) from None
    warn(reading.account)
    for problem in reading.warnings:
        warn(" ".join([str(problem), *_hints(problem)]))
    return reading


def _answers(options: Namespace) -> "Answers":
    from fuelplan_gui.formats.series.notes import Answers
    from fuelplan_gui.formats.series.vocabulary import FIELDS
    from fuelplan_gui.formats.tables.table import TableChoices

    return Answers(
        sheet=options.sheet,
        choices=TableChoices(options.header_row, {}, options.decimal, options.hidden_rows),
        meanings=[meaning_given(text, FIELDS) for text in options.map],
        where=list(map(_filter_given, options.where)),
        combine=options.combine,
        several=options.several,
        start=options.start,
        step=options.step,
        date_order=options.date_order,
        week_dated=options.week_dated,
        absent=options.absent,
        last_row=options.last_row,
        as_read=options.as_read,
    )


def _filter_given(text: str) -> tuple[str, str]:
    column, _sign, kept = text.partition("=")
    if not column.strip() or not kept.strip():
        message = _("--where is {text}; expected a column and a text, as in Station=North.")
        raise InputError(message.format(text=quoted(text)))
    return column, kept


def _hints(problem: Problem) -> list[str]:
    """Name the flags that answer a question. Each can be pasted into the command as it stands."""
    from fuelplan_gui.formats.series.notes import OpenChoice

    if isinstance(problem, Question) and problem.choice == "absent":
        return [_("With {flag}, whatever has no row counts as zero.").format(flag="--absent zero")]
    if not isinstance(problem, OpenChoice) or problem.choice not in ("value", "where", "fit"):
        return list(flag_hints([problem]))
    choice = problem.open
    if choice.kind == "fit":
        return [
            f"{phrase}: --{name.replace('_', '-')}" + ("" if value is True else f" {value}")
            for phrase, answers in zip(choice.options, choice.answers, strict=True)
            for name, value in answers.items()
        ]
    option = next(filter(None, choice.options), "")
    flag = f"--map {_for_shell(f'{option}=value')}"
    if choice.kind == "where":
        flag = "--where " + _for_shell(f"{choice.column.replace('=', ' ')}={option}")
    return [_("Say so as in {flag}, or with --several add|paths.").format(flag=flag)]


def _for_shell(text: str) -> str:
    # A text that begins with a dash would be taken for a flag.
    text = f" {text}" if text.startswith("-") else text
    return shlex.quote(text) if re.search(r'["`!\\]|\$[\w({$]', text) else f'"{text}"'


@contextmanager
def _progress_shown(message: str) -> Iterator["ReadingProgress | None"]:
    """Show progress on a terminal, in a line that is wiped afterwards."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield None
        return

    def show(done: int, total: int) -> None:
        text = message.format(share=show_percent(done / total, 0) if total else "…")
        print(f"\r{text:{len(message)}}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        print(f"\r{' ' * len(message)}\r", end="", file=sys.stderr, flush=True)
