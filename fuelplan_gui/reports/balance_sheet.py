"""The balance sheet in a workbook: flows are figures, and what follows from them is formulas."""

import math
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference, Series
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal
from openpyxl.utils import get_column_letter

from fuelplan_gui.analysis.balance import FLOWS, balance_of
from fuelplan_gui.formats.tables.formulas import Formula
from fuelplan_gui.formats.tables.sheets import Sheet, Value
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.balance import Line, balance_lines, balance_subject, decimals_for

_COLOURS = {
    "imports": "9DC3E6",
    "closing_stock": "1F4E79",
    "stock_min": "C00000",
    "stock_max": "7F7F7F",
}


def balance_sheet(instance: Instance, plan: Plan, through: int, title: str) -> Sheet:
    lines = balance_lines(instance, balance_of(instance, plan, through))
    # The headings are in row 1.
    row_of = {line.name: row for row, line in enumerate(lines, start=2)}
    periods = [instance.period_name(period) for period in range(1, instance.horizon + 1)]
    rows: list[list[Value | Formula]] = []
    for line in lines:
        row, last = row_of[line.name], get_column_letter(len(periods) + 1)
        total = None if line.total is None else Formula(f"SUM(B{row}:{last}{row})", line.total)
        rows.append([line.label, *(_cell(line, at, row_of) for at in range(len(periods))), total])
    note = _("Type over a flow, and the stocks and the chart follow. The plan is not solved again, "
             "so the chances and the cash stay.")  # fmt: skip
    return Sheet(
        title,
        [_("Item"), *periods, _("Total")],
        rows,
        row_formats=[_number_format(lines, line) for line in lines],
        bold_rows=[row_of[name] - 2 for name in ("closing_stock", "cash")],
        notes=[balance_subject(instance, through), note],
        add_chart=lambda page: _add_chart(page, lines, periods),
    )


def _cell(line: Line, at: int, row_of: dict[str, int]) -> Value | Formula:
    figure = line.figures[at]
    before, here = get_column_letter(at + 1), get_column_letter(at + 2)
    if line.name == "opening_stock" and at:
        return Formula(f"{before}{row_of['closing_stock']}", figure)
    if line.name == "closing_stock":
        flows = (f"{'+' if FLOWS[name] > 0 else '-'}{here}{row_of[name]}"
                 for name in FLOWS if name in row_of)  # fmt: skip
        return Formula(f"{here}{row_of['opening_stock']}{''.join(flows)}", figure)
    if line.name == "cash_so_far":
        return Formula(f"SUM($B{row_of['cash']}:{here}{row_of['cash']})", figure)
    return figure if math.isfinite(figure) else None


def _number_format(lines: list[Line], line: Line) -> str:
    if line.kind == "chance":
        return "0.0%"
    return f"#,##0.{'0' * decimals_for(lines, line.kind)}".rstrip(".")


def _add_chart(page: Any, lines: list[Line], periods: list[str]) -> None:
    """Add a chart to the sheet.

    Each series carries its figures too, for viewers that do not read them from the cells.
    """
    bars, curves = BarChart(), LineChart()
    names = StrData(len(periods), [StrVal(at, name) for at, name in enumerate(periods)])
    heads = StrRef(str(Reference(page, 2, 1, len(periods) + 1, 1)), strCache=names)
    for row, line in enumerate(lines, start=2):
        if line.name not in _COLOURS:
            continue
        cells = Reference(page, 2, row, len(periods) + 1, row)
        series: Any = Series(cells, title=line.label.removeprefix("+ "))
        series.cat = AxDataSource(strRef=heads)
        points = [NumVal(at, v=each) for at, each in enumerate(line.figures) if math.isfinite(each)]
        series.val.numRef.numCache = NumData(ptCount=len(periods), pt=points)
        if line.name == "imports":
            series.graphicalProperties.solidFill = _COLOURS[line.name]
            bars.series.append(series)
            continue
        series.smooth, stroke = False, series.graphicalProperties.line
        stroke.solidFill = _COLOURS[line.name]
        stroke.width, stroke.dashStyle = (
            (28_000, "solid") if line.name == "closing_stock" else (14_000, "dash")
        )
        curves.series.append(series)
    chart: Any = bars
    chart += curves
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.y_axis.number_format = _number_format(lines, lines[0])
    chart.legend.position, chart.width, chart.height = "b", 22, 9
    # Excel otherwise draws the key over the plot.
    chart.legend.overlay = False
    page.add_chart(chart, f"A{len(lines) + 6}")
