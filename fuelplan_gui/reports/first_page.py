"""The PDF's first page: the order, its value and reason, the supply risk and the stock plot."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from fuelplan_gui.analysis.cautions import cautions_of
from fuelplan_gui.charts import paths
from fuelplan_gui.charts.colours import LIGHT
from fuelplan_gui.charts.figure import Drawing, shorten
from fuelplan_gui.charts.outlook import draw_stock_fan
from fuelplan_gui.instance.assumed_prices import assumed_prices
from fuelplan_gui.language import _, show_date, with_unit
from fuelplan_gui.reports.contents import Report
from fuelplan_gui.reports.pages import BODY, NOTE, Pages, Style, height_of
from fuelplan_gui.wording import verdict
from fuelplan_gui.wording.assumed import prices_text
from fuelplan_gui.wording.cautions import marked_caution
from fuelplan_gui.wording.figures import INDENT, figure_rows
from fuelplan_gui.wording.findings.outlook import span_text
from fuelplan_gui.wording.outlook_summary import outlook_parts
from fuelplan_gui.wording.summary import (
    OrderLine,
    Part,
    assumed_part,
    main_parts,
    order_lines,
    why_no_order,
)

_FIGURE_COLUMNS = (("", 0.3, "<"), ("", 0.23, ">"), ("", 0.47, "<"))
_ORDER_COLUMNS = (("", 0.3, "<"), ("", 0.22, ">"), ("", 0.48, ">"))
_FIGURES, _ORDER, _TERMS = replace(BODY, size=9), Style(10.5, bold=True), replace(NOTE, size=8.5)
# In points.
_HEADING, _LEAST_PLOT, _MOST_PLOT, _OVERFLOW_NOTE = 37, 150, 270, 20
# With more scenarios than this, bands say more than paths.
MOST_PATHS = 250


def add_first_page(pages: Pages, report: Report) -> list[OrderLine]:
    """Write the first page, and return the orders for which it had no room."""
    instance, plan = report.instance, report.plan
    _title(pages, report)
    supply, money = outlook_parts(report.outlook) if report.outlook else main_parts(instance, plan)
    changes, committed = verdict.also_today(instance, plan), verdict.committed_text(instance, plan)
    committed = shorten(committed, 300)
    assumed = _assumed_text(report)
    below = (
        height_of(assumed, _FIGURES)
        + height_of(changes, _ORDER)
        + height_of(committed, BODY)
        + _height(report, supply)
    )
    pages.heading(_("Order today"))
    orders = order_lines(instance, plan, report.reasons)
    if not orders:
        pages.paragraph(_("Order nothing today."), Style(12, bold=True))
        pages.paragraph(why_no_order(instance, report.reasons))
    left_over = add_orders(pages, orders, below + _HEADING + _LEAST_PLOT + _OVERFLOW_NOTE)
    if left_over:
        text = _("Today's orders go on after this page: {count} more.")
        pages.paragraph(text.format(count=len(left_over)), Style(bold=True, colour=LIGHT.warning))
    pages.paragraph(changes, _ORDER)
    pages.paragraph(committed)
    add_figures(pages, report, supply)
    if assumed:
        pages.paragraph(assumed, _FIGURES)
    title, drawing = _stock_chart(report)
    pages.heading(title, _LEAST_PLOT)
    height = pages.room - _height(report, money) - 10
    height = min(_MOST_PLOT, height if height >= _LEAST_PLOT else pages.room - 1)
    pages.chart(drawing, height)
    add_figures(pages, report, money)
    return left_over


def add_orders(
    pages: Pages, orders: Sequence[OrderLine], room_kept: float | None = None
) -> list[OrderLine]:
    """Write the orders.

    With `room_kept`, stop before less room than that is left, and return the other orders.
    """
    for index, order in enumerate(orders):
        row = [order.cargo, order.volume, order.value]
        needed = pages.table_height(_ORDER_COLUMNS, [row], _ORDER)
        needed += height_of(order.terms, _TERMS) + height_of(order.reason, BODY)
        if room_kept is not None and index and pages.room - needed < room_kept:
            return list(orders[index:])
        pages.keep_together(needed)
        pages.table(_ORDER_COLUMNS, [row], _ORDER, space_after=2)
        pages.paragraph(order.terms, _TERMS, indent=True, space_after=1)
        pages.paragraph(order.reason, indent=True, space_after=6)
    return []


def add_figures(pages: Pages, report: Report, part: Part) -> None:
    pages.heading(with_unit(part.title, shorten(part.aside, 56)), _height(report, part) - _HEADING)
    rows = figure_rows(report.instance, part.figures)
    pages.table(_FIGURE_COLUMNS, [(a.replace(INDENT, "– "), b, c) for a, b, c in rows], _FIGURES)
    pages.paragraph(part.remark, _TERMS)


def _stock_chart(report: Report) -> tuple[str, Drawing]:
    instance, plan = report.instance, report.plan
    if outlook := report.outlook:
        title = _("Stock, {span}").format(span=span_text(outlook))
        return title, partial(draw_stock_fan, outlook, None)
    if instance.tree.width(instance.horizon) > MOST_PATHS:
        return _("Stock percentiles"), partial(paths.draw_stock_bands, instance, plan)
    return _("Stock paths"), partial(paths.draw_stock_paths, instance, plan)


def _assumed_text(report: Report) -> str:
    instance = report.instance
    if (part := assumed_part(instance, report.margins)) is None:
        return ""
    text = _("Assumed, not entered by you: {prices}.")
    return f"{text.format(prices=prices_text(instance, assumed_prices(instance)))} {part.remark}"


def _height(report: Report, part: Part) -> float:
    rows = figure_rows(report.instance, part.figures)
    return (
        _HEADING
        + Pages.table_height(_FIGURE_COLUMNS, rows, _FIGURES)
        + height_of(part.remark, _TERMS)
    )


def _title(pages: Pages, report: Report) -> None:
    instance, plan = report.instance, report.plan
    pages.paragraph(_("Fuel purchase plan, {date}").format(date=show_date(date.today())), NOTE)
    pages.paragraph(shorten(report.name, 110), Style(19, bold=True))
    cautions = cautions_of(instance, plan)
    proved = plan.status == "optimal" and not plan.pins and not cautions
    status = Style(bold=True, colour=LIGHT.good if proved else LIGHT.warning)
    pages.paragraph(f"{verdict.headline(plan, cautions)}. {verdict.doubt(instance, plan)}", status)
    pages.paragraph(verdict.pins_text(instance, plan.pins), status)
    for caution in cautions:
        pages.paragraph(marked_caution(instance, caution), Style(colour=LIGHT.warning))
