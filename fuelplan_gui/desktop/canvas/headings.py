"""The two lines over the tree, which name the periods and the figures in their columns."""

from itertools import groupby

from PySide6.QtCore import QRectF

from fuelplan_gui.desktop.canvas.captions import figure_caption
from fuelplan_gui.desktop.canvas.columns import CHANCE, PADDING
from fuelplan_gui.desktop.canvas.pens import CENTRE, LEFT, Pens, blend
from fuelplan_gui.desktop.canvas.placing import Placing
from fuelplan_gui.desktop.canvas.viewpoint import HEADING
from fuelplan_gui.desktop.widgets.entries import scenario_count
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _


def paint_headings(pens: Pens, placing: Placing, strip_scale: str) -> None:
    """`strip_scale` says what the strips' small lines show."""
    theme, viewpoint, captions = pens.theme, placing.viewpoint, placing.captions
    instance, faint = captions.instance, pens.theme.faint_text
    pens.painter.fillRect(
        QRectF(0, 0, viewpoint.width, HEADING), blend(theme.window, theme.paper, 0.7)
    )
    pens.painter.fillRect(QRectF(0, HEADING - 1, viewpoint.width, 1), theme.line)
    periods = range(1, viewpoint.periods + 1)
    for narrow, group in groupby(periods, lambda period: placing.columns[period].narrow):
        if narrow:
            _paint_strip_heading(pens, placing, list(group), strip_scale)
        else:
            for period in group:
                _paint_period_heading(pens, placing, period)

    left, right = placing.sides[0]
    count = scenario_count(placing.rows[ROOT].scenarios if captions.tree else 0)
    pens.write_whole(_upper(left, right + 40), count, faint, "small", LEFT)
    units = [instance.volume_unit, instance.currency if captions.solved else ""]
    if any(units):
        text = _("in {units}").format(units=", ".join(filter(None, units)))
        pens.write_whole(_lower(left, right + 40), text, faint, "narrow", LEFT)

    left = placing.sides[-1][1] + 2
    right = left + viewpoint.tail - 5
    pens.write(_upper(left + 12, right + 8), _("Scenario"), theme.text, "bold")
    pens.write_whole(_lower(left, left + CHANCE), _("chance"), faint, "narrow")
    if captions.solved:
        pens.write_whole(_lower(left + CHANCE, right), _("cost"), faint, "narrow")


def _paint_period_heading(pens: Pens, placing: Placing, period: int) -> None:
    instance, theme, column = placing.captions.instance, pens.theme, placing.columns[period]
    left, right = placing.sides[period]
    if right < 0 or left > placing.viewpoint.width:
        return
    name, box = instance.period_name(period), _upper(left + PADDING, right)
    # A long name begins early, over the edges, so as to end before the next heading.
    early = min(pens.width(name, "bold") + 1 - box.width(), column.gap)
    box.setLeft(box.left() - max(0.0, early))
    pens.write(box, name, theme.text if period <= instance.horizon else theme.error, "bold")
    for figure in column.figures:
        place = placing.figure_box(_lower(left, right), period, figure)
        pens.write_whole(place, figure_caption(figure), theme.faint_text, "narrow")


def _paint_strip_heading(pens: Pens, placing: Placing, periods: list[int], scale: str) -> None:
    instance, theme, sides = placing.captions.instance, pens.theme, placing.sides
    left, right = sides[periods[0]][0], sides[periods[-1]][1]
    names = {period: _short_name(instance, period) for period in periods}
    cell = (right - left) / len(periods)
    every = 1 + int((max(pens.width(each, "narrow") for each in names.values()) + 1) // cell)
    for period in periods[::every]:
        middle = sum(sides[period]) / 2
        box = _upper(middle - every * cell / 2, middle + every * cell / 2)
        pens.write_whole(box, names[period], theme.text, "narrow", CENTRE)
    if pens.width(scale, "narrow") > right - left:
        scale = figure_caption("stock" if placing.captions.solved else "demand")
    pens.write_whole(_lower(left, right), scale, theme.faint_text, "narrow", CENTRE)


def _short_name(instance: Instance, period: int) -> str:
    """Return "Jun" for June 2027, "7 Jun" for that week, and otherwise the period's number."""
    calendar, name = instance.calendar, instance.period_name(period)
    if calendar and period <= instance.horizon and name == calendar.name(period):
        return name[:3] if calendar.step == "month" else calendar.yearless_name(period)
    return name if len(name) <= 4 else str(period)


def _upper(left: float, right: float) -> QRectF:
    return QRectF(left, 1, right - left, 16)


def _lower(left: float, right: float) -> QRectF:
    return QRectF(left, 16, right - left, 13)
