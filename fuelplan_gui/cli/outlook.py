"""`fuelplan outlook`."""

import re
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from fuelplan_gui.cli.analyses import add_batch_options
from fuelplan_gui.cli.solve import add_pin_option
from fuelplan_gui.cli.terminal import (
    Commands,
    Exit,
    Value,
    add_chart_option,
    add_command,
    load_finished,
    print_json,
    read_option,
    warn,
)
from fuelplan_gui.formats.numbers import quoted, read_number, read_share, read_whole
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.language import _
from fuelplan_gui.solving.options import DEFAULT_GAP

if TYPE_CHECKING:
    from fuelplan_gui.playing.question import OutlookQuestion
    from fuelplan_gui.playing.results import Outlook


def add_commands(commands: Commands) -> None:
    summary = _("give the risk, the stock and the cash of the coming year, or of a what-if")
    parser = add_command(commands, "outlook", _outlook, summary)
    # Before Python 3.13 argparse takes "-5,10" for a flag, and says that --demand has no value.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument("file", type=Path, metavar="FILE")
    for flag, name, summary in (
        ("--futures", "N", _("how many futures to play (default: 1000)")),
        ("--seed", "N", _("the same seed gives the same futures (default: 0)")),
        ("--periods", "N", _("how far to look (default: a year, or the horizon if longer)")),
        ("--demand", "A,B,C", _("play these thermal demands, from period 1 on")),
        ("--like", "YEAR", _("play the history from the same time of that year on")),
        ("--risk-at-most", "SHARE", _("find what it costs to keep each period's chance of "
                                      "running short within this")),
        ("--price-swing", "SHARE", _("the standard deviation of a month's change in the "
                                     "logarithm of the price index (default: 0.09)")),
    ):  # fmt: skip
        parser.add_argument(flag, metavar=name, help=summary)
    for flag, name, summary in (
        ("--late", "CARGO=DAYS", _("that cargo comes so much later (may be repeated)")),
        ("--set", "NAME=VALUE", _("change an input, named as for sweep (may be repeated)")),
    ):
        parser.add_argument(flag, action="append", default=[], metavar=name, help=summary)
    add_chart_option(parser)
    add_batch_options(parser, DEFAULT_GAP)
    add_pin_option(parser)


def _outlook(options: Namespace) -> Exit:
    from fuelplan_gui.cli.analysis_runs import open_batch, saved_plan_and_pins
    from fuelplan_gui.playing.outlook import NoOutlook, outlook

    study = load_finished(options.file)
    question = _question(study, options)
    plan, pins = saved_plan_and_pins(study, options)
    try:
        with open_batch(options) as batch:
            result = outlook(study, question, batch, plan, pins)
    except NoOutlook as error:
        warn(str(error))
        return Exit.INFEASIBLE if error.infeasible else Exit.NO_PLAN
    if result:
        _show(result, options.json)
        _warn_of_unused(question, result)
    if not (result and result.finished):
        warn(_("Interrupted. What had finished is shown.") if result else _("Interrupted."))
        return Exit.FAILED
    if options.chart:
        from fuelplan_gui.charts.figure import save_chart
        from fuelplan_gui.charts.outlook import draw_outlook

        save_chart(partial(draw_outlook, result), options.chart, (9, 10 if result.target else 8))
    return Exit.DONE


def _question(study: Instance, options: Namespace) -> "OutlookQuestion":
    from fuelplan_gui.cli.analysis_runs import reader_of_input
    from fuelplan_gui.playing.question import USUAL_FUTURES, OutlookQuestion

    def given(flag: str, reader: Callable[[str], Value]) -> Value | None:
        text = getattr(options, flag[2:].replace("-", "_"))
        return None if text is None else read_option(flag, text, reader)

    late = [_named("--late", text, "C11=20") for text in options.late]
    changes = [_named("--set", text, "stock-max=150") for text in options.set]
    what_if = WhatIf(
        like=given("--like", read_whole),
        demand=given("--demand", _read_demands) or (),
        late=tuple((name, read_option(f"--late {name}", days, read_whole)) for name, days in late),
        changes=tuple(
            (name, read_option(f"--set {name}", value, reader_of_input(study, name)))
            for name, value in changes
        ),
    )
    futures = given("--futures", read_whole)
    return OutlookQuestion(
        what_if,
        USUAL_FUTURES if futures is None else futures,
        given("--seed", read_whole) or 0,
        given("--periods", read_whole),
        given("--risk-at-most", read_share),
        given("--price-swing", read_share),
    )


def _named(flag: str, text: str, example: str) -> tuple[str, str]:
    name, _sign, value = (part.strip() for part in text.rpartition("="))
    if not name:
        message = _("{flag} is {text}; expected a name and a figure, as in {example}.")
        raise InputError(message.format(flag=flag, text=quoted(text), example=example))
    return name, value


def _read_demands(text: str) -> tuple[float, ...]:
    # "80 100" would be read as one number.
    if re.search(r"\d\s+\d", text):
        raise InputError(_("Put a comma between the demands, as in 40,55,60."))
    return tuple(map(read_number, text.split(",")))


def _warn_of_unused(question: "OutlookQuestion", result: "Outlook") -> None:
    horizon = result.instance.horizon
    if result.source == "tree" and (question.periods or 0) > horizon:
        message = _("The tree has only {count} periods, so --periods cannot go further.")
        warn(message.format(count=horizon))
    if question.price_swing and not result.price_swing:
        warn(_("No cargo is priced on the index, so --price-swing has no effect."))


def _show(result: "Outlook", as_json: bool) -> None:
    from fuelplan_gui.cli.analysis_runs import print_sections
    from fuelplan_gui.wording.findings import outlook as words

    if not as_json:
        print_sections(words.outlook_sections(result))
        return
    for sentence in words.remarks(result):
        warn(sentence)
    print_json(result.to_json())
