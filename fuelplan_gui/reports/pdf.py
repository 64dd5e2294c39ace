"""The report for a manager: four pages to sign, then the analyses and the appendix on request."""

import io
from collections.abc import Callable
from functools import partial

from matplotlib.backends.backend_pdf import PdfPages

from fuelplan_gui.analysis.balance import balance_of
from fuelplan_gui.analysis.supply import cash_spent
from fuelplan_gui.charts import costs, paths, plan_tree
from fuelplan_gui.charts.colours import LIGHT
from fuelplan_gui.charts.daily_stock import draw_daily_stock
from fuelplan_gui.charts.figure import shorten, styled
from fuelplan_gui.charts.replay import draw_stock, draw_yearly_costs
from fuelplan_gui.charts.timeline import draw_timeline
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import (
    _,
    show_chance,
    show_number,
    show_sum,
)
from fuelplan_gui.reports.analysis_pages import add_analyses
from fuelplan_gui.reports.assumptions_page import add_all_cargoes, add_assumptions
from fuelplan_gui.reports.contents import Report
from fuelplan_gui.reports.first_page import MOST_PATHS, add_figures, add_first_page, add_orders
from fuelplan_gui.reports.list_pages import (
    add_advice,
    add_scenarios,
    advice_height,
)
from fuelplan_gui.reports.outlook_pages import add_outlook
from fuelplan_gui.reports.pages import NOTE, Pages, Style
from fuelplan_gui.reports.record_pages import add_record
from fuelplan_gui.solving.instructions import instructions
from fuelplan_gui.wording import verdict
from fuelplan_gui.wording.balance import (
    balance_lines,
    balance_subject,
    balance_title,
    decimals_for,
    in_millions,
    show_figure,
)
from fuelplan_gui.wording.findings.replay import (
    method_section,
    simplification_sentences,
    summary_section,
)
from fuelplan_gui.wording.rules_of_thumb import terms_explained
from fuelplan_gui.wording.summary import further_parts

_MOST_PAGES = 4
_FIGURES = Style(7.5)
_CARGOES_A_CHART = 24
_PERIODS_A_TABLE = 6
_REPLAY_COLUMN_SHARES = (0.22, 0.17, 0.16, 0.16, 0.11, 0.18)


def to_pdf(report: Report, on_page: Callable[[int], object]) -> bytes:
    data = io.BytesIO()
    with (
        styled(LIGHT),
        PdfPages(data, metadata={"Title": report.name, "Creator": "Fuelplan"}) as pdf,
    ):
        pages = Pages(pdf, f"{shorten(report.name, 40)} · {report.hash[:12]}", on_page)
        more_orders = add_first_page(pages, report)
        if pages.number == 1:
            pages.new_page()
        if more_orders:
            pages.heading(_("Order today"))
            add_orders(pages, more_orders)
        if report.outlook:
            add_outlook(pages, report.outlook)
        # The assumptions have a page of their own, and so has a record.
        last_page = _MOST_PAGES - 1 - bool(report.instance.record.periods)
        whole = _balance(pages, report, last_page)
        _next_decisions(pages, report, last_page)
        add_record(pages, report)
        add_assumptions(pages, report)
        if report.analyses or report.replay:
            pages.new_page()
            add_analyses(pages, report)
            _replay(pages, report)
        if report.appendix:
            _appendix(pages, report, periods_left_out=not whole)
        pages.finish()
    return data.getvalue()


def _balance(pages: Pages, report: Report, last_page: int | None = None) -> bool:
    """Show the first periods, and the others up to `last_page`. Return whether all are shown."""
    instance = report.instance
    lines = in_millions(instance, balance_lines(instance, balance_of(instance, report.plan)))
    if report.outlook:
        # The outlook has just given the chances, and the tree's would flatter them.
        lines = [line for line in lines if line.kind != "chance"]
    decimals = {line.kind: decimals_for(lines, line.kind) for line in lines}
    pages.heading(balance_title(instance), 20 * len(lines))
    on_the_tree = _("Expected on the plan's own tree, which has fewer futures than the outlook")
    pages.paragraph(on_the_tree if report.outlook else balance_subject(instance, ROOT), NOTE)
    names = [instance.period_name(period) for period in range(1, instance.horizon + 1)]
    texts = [
        [show_figure(x, line.kind, decimals[line.kind]) for x in line.figures] for line in lines
    ]
    # A figure must not wrap.
    count = _PERIODS_A_TABLE if max(len(x) for row in texts for x in row) <= 11 else 4
    share = 0.75 / min(count, max(len(names), 4))
    for first in range(0, len(names), count):
        shown = slice(first, first + count)
        columns = [("", 0.25, "<"), *((shorten(name, 40), share, ">") for name in names[shown])]
        rows = [[line.label, *row[shown]] for line, row in zip(lines, texts, strict=True)]
        height = pages.table_height(columns, rows, _FIGURES) + 30
        if first and last_page and not pages.fits(height, last_page):
            pages.paragraph(_("The appendix, if asked for, has the later periods."), NOTE)
            return False
        pages.keep_together(height)
        pages.table(columns, rows, _FIGURES)
    return True


def _next_decisions(pages: Pages, report: Report, last_page: int) -> None:
    """Write the decisions of the first period that has any, if there is room for them."""
    later = report.later_advice
    first = [each for each in later if each.period == later[0].period]
    if first and pages.fits(advice_height(report, first) + 80, last_page):
        pages.heading(_("What to do next"), advice_height(report, first))
        add_advice(pages, report, first)
        pages.paragraph(terms_explained(first), NOTE)


def _rules(pages: Pages, report: Report) -> None:
    later = report.later_advice
    pages.heading(_("What to do later"))
    if later:
        add_advice(pages, report, later)
        pages.paragraph(terms_explained(later), NOTE)
    elif any(each.period for each in instructions(report.instance, report.plan)):
        pages.paragraph(_("The later decisions follow no simple rule. The workbook lists them."))
    else:
        pages.paragraph(_("Nothing more is to be ordered or changed, whatever happens."))


def _figures(pages: Pages, report: Report) -> None:
    for part in further_parts(report.instance, report.plan, beside_outlook=bool(report.outlook)):
        add_figures(pages, report, part)
    pages.paragraph(
        _(
            "An average is over all scenarios, each weighted by its probability, if later "
            "decisions follow this plan as demand becomes known."
        ),
        NOTE,
    )


def _appendix(pages: Pages, report: Report, *, periods_left_out: bool) -> None:
    pages.new_page()
    pages.paragraph(_("Appendix"), Style(19, bold=True))
    if periods_left_out:
        _balance(pages, report)
    for part in (_rules, _figures, _risk, _stock, _cargoes, _tree, add_scenarios):
        part(pages, report)


def _tree(pages: Pages, report: Report) -> None:
    instance, tree = report.instance, report.instance.tree
    periods = plan_tree.periods_that_fit(instance)
    rows = min(tree.width(periods), plan_tree.MOST_ROWS)
    height = 55 + min(590, 30 * rows)
    pages.heading(_("Scenario tree"), height + 55)
    pages.paragraph(
        _(
            "Each box is an outcome, with its chance after the one before and the stock at the "
            "end of its period. A scenario is a path from left to right."
        )
    )
    if periods < instance.horizon or rows < tree.width(periods):
        note = _("Only the start of the tree fits here: it has {count} scenarios, up to {period}.")
        count, last = tree.width(instance.horizon), instance.period_name(instance.horizon)
        pages.paragraph(note.format(count=show_number(count), period=shorten(last, 30)), NOTE)
    pages.chart(partial(plan_tree.draw_plan_tree, instance, report.plan), height)


def _stock(pages: Pages, report: Report) -> None:
    """Add the stock chart that the first page does not have."""
    instance = report.instance
    many = instance.tree.width(instance.horizon) > MOST_PATHS
    pages.heading(_("Stock paths") if many else _("Stock percentiles"), 250)
    pages.paragraph(
        _(
            "Closing stock should stay in the band. It may leave the band at a cost, "
            "but it never passes the hard limits."
        )
    )
    draw = paths.draw_stock_paths if many else paths.draw_stock_bands
    pages.chart(partial(draw, instance, report.plan), 220)
    if instance.has_days_of_arrival:
        pages.heading(_("Day by day"), 200)
        pages.chart(partial(draw_daily_stock, instance, report.plan), 200)


def _risk(pages: Pages, report: Report) -> None:
    instance, plan = report.instance, report.plan
    pages.heading(_("Cost by scenario"), 260)
    dearest = max(plan.scenarios().values(), key=cash_spent)
    text = _("The dearest scenario is {name}. It spends {cost}, and its chance is {chance}.")
    pages.paragraph(
        text.format(
            name="/".join(dearest.path),
            cost=show_sum(cash_spent(dearest), instance.currency),
            chance=show_chance(dearest.probability),
        )
    )
    pages.chart(partial(costs.draw_cost_distribution, instance, plan), 185)
    pages.chart(partial(costs.draw_scenario_costs, instance, plan), 185)


def _cargoes(pages: Pages, report: Report) -> None:
    count = len(report.instance.cargoes)
    if count:
        add_all_cargoes(pages, report)
    for first in range(0, count, _CARGOES_A_CHART):
        rows = range(first, min(count, first + _CARGOES_A_CHART))
        height = 50 + 24 * len(rows)
        pages.heading(_("Cargo timeline"), height)
        pages.chart(partial(draw_timeline, report.instance, report.plan, rows), height)
    pages.paragraph(verdict.committed_text(report.instance, report.plan))


def _replay(pages: Pages, report: Report) -> None:
    replay = report.replay
    if replay is None:
        return
    summary = summary_section(replay)
    pages.new_page()
    pages.heading(_("What this way of planning would have cost"))
    pages.paragraph(summary.sentences[0], Style(bold=True))
    for sentence in (*summary.sentences[1:], *simplification_sentences(replay)):
        pages.paragraph(sentence)
    if replay.years:
        headings, *rows = summary.rows
        columns = list(zip(headings, _REPLAY_COLUMN_SHARES, "<>>>>>", strict=True))
        pages.table(columns, rows, Style(8))
        pages.chart(partial(draw_yearly_costs, replay), 180)
        pages.chart(partial(draw_stock, replay, "tree", None), 150)
    for sentence in method_section(replay).sentences:
        pages.paragraph(sentence, NOTE)
    pages.new_page()
