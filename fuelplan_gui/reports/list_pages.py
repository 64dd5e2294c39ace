"""The PDF report's lists: what to do later, and each scenario."""

from collections.abc import Sequence
from heapq import nlargest
from operator import attrgetter

from fuelplan_gui.analysis.rules_of_thumb import Advice
from fuelplan_gui.charts.figure import shorten
from fuelplan_gui.language import (
    _,
    show_chance,
    show_number,
    with_unit,
)
from fuelplan_gui.reports.contents import Report, Scenario
from fuelplan_gui.reports.pages import NOTE, Pages, Style
from fuelplan_gui.wording.figures import in_column
from fuelplan_gui.wording.rules_of_thumb import advice_sentence

# Longer lists are cut short, with a note: the workbook has them whole.
_MOST_INSTRUCTIONS = 80
_MOST_SCENARIOS = 100
_SCENARIOS_IN_A_SELECTION = 30
_ADVICE = Style(8)


def add_advice(pages: Pages, report: Report, advice: Sequence[Advice]) -> None:
    if len(advice) > _MOST_INSTRUCTIONS:
        note = _("These are the first {shown} of {count}. The workbook report lists them all.")
        pages.paragraph(note.format(shown=_MOST_INSTRUCTIONS, count=show_number(len(advice))), NOTE)
    pages.table(_advice_columns(), _advice_rows(report, advice[:_MOST_INSTRUCTIONS]), _ADVICE)


def advice_height(report: Report, advice: Sequence[Advice]) -> float:
    return Pages.table_height(_advice_columns(), _advice_rows(report, advice), _ADVICE)


def _advice_columns() -> list[tuple[str, float, str]]:
    return [(_("When"), 0.15, "<"), (_("Chance"), 0.135, ">"), (_("Instruction"), 0.715, "<")]


def _advice_rows(report: Report, advice: Sequence[Advice]) -> list[tuple[str, str, str]]:
    instance = report.instance
    return [
        (
            instance.period_name(each.period),
            show_chance(each.probability),
            advice_sentence(instance, each),
        )
        for each in advice
    ]


def add_scenarios(pages: Pages, report: Report) -> None:
    scenarios = report.scenarios()
    pages.heading(_("Actions by scenario"), 100)
    if len(scenarios) <= _MOST_SCENARIOS:
        _scenario_table(pages, report, scenarios)
        return
    note = _("There are {count} scenarios. The workbook report lists them all.")
    pages.paragraph(note.format(count=show_number(len(scenarios))))
    for title, figure in (
        (_("The {count} likeliest scenarios"), attrgetter("probability")),
        (_("The {count} dearest scenarios"), attrgetter("cash")),
    ):
        pages.keep_together(100)
        pages.paragraph(title.format(count=_SCENARIOS_IN_A_SELECTION), Style(bold=True))
        _scenario_table(pages, report, nlargest(_SCENARIOS_IN_A_SELECTION, scenarios, key=figure))


def _scenario_table(pages: Pages, report: Report, scenarios: list[Scenario]) -> None:
    columns = [
        (_("Scenario"), 0.21, "<"),
        (_("Chance"), 0.125, ">"),
        (with_unit(_("Cash spent"), shorten(report.instance.currency, 24)), 0.145, ">"),
        (_("Actions after today"), 0.52, "<"),
    ]
    rows = (
        (each.name, show_chance(each.probability), cost, "\n".join(each.actions) or "–")
        for each, cost in zip(scenarios, in_column([each.cash for each in scenarios]), strict=True)
    )
    pages.table(columns, rows, Style(7))
