"""The charts of a study and its plan, as `fuelplan_gui` exports them."""

import io
from collections.abc import Sequence
from functools import partial
from typing import Literal

from matplotlib.figure import Figure

from fuelplan_gui.api.arguments import public
from fuelplan_gui.api.reporting import plan_on_tree
from fuelplan_gui.api.values import refusal
from fuelplan_gui.charts import plan_tree
from fuelplan_gui.charts.by_name import draw_named
from fuelplan_gui.charts.colours import LIGHT
from fuelplan_gui.charts.figure import Drawing, ThemedFigure
from fuelplan_gui.charts.timeline import draw_timeline
from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.solving.plan import Plan

ChartName = Literal[
    "stock-paths",
    "stock-percentiles",
    "day-by-day",
    "demand-paths",
    "cost-by-scenario",
    "cost-distribution",
    "policy",
    "tree",
    "timeline",
]

_WIDTH, _HEIGHT = 9, 4.5
_HEADING_HEIGHT, _ROW_HEIGHT = 0.8, 0.35


class _NotebookFigure(ThemedFigure):
    def _repr_png_(self) -> bytes:
        """Give Jupyter a picture.

        It shows a figure by itself only once pyplot is in use, and Fuelplan never uses pyplot.
        """
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


@public
def chart(
    instance: Instance, plan: Plan | None, name: ChartName, *, size: Sequence[float] | None = None
) -> Figure:
    """Draw a chart as a matplotlib figure. `size` is its width and height in inches.

    The plan may be None for "demand-paths" and "timeline".
    """
    if size is not None and (len(size) != 2 or min(size) < 1):
        message = _("{name} is {value}; expected a width and a height, each of 1 inch or more.")
        raise refusal(message, "size", size)
    refuse_errors(instance)
    drawing, height = _drawing(instance, plan and plan_on_tree(instance, plan), name)
    figure = _NotebookFigure(LIGHT, (size[0], size[1]) if size else (_WIDTH, height))
    figure.add_chart(drawing)
    return figure


def _drawing(instance: Instance, plan: Plan | None, name: ChartName) -> tuple[Drawing, float]:
    """Give the drawing of that name, and the height that suits it."""
    if name == "demand-paths":
        return partial(draw_named, name, instance, None, ()), _HEIGHT
    if name == "timeline":
        if not instance.cargoes:
            raise InputError(_("The study has no cargoes, so there is no timeline."))
        rows = range(len(instance.cargoes))
        return partial(draw_timeline, instance, plan, rows), _height_for(len(rows))
    if plan is None:
        raise InputError(_('The chart "{name}" needs a plan, from solve().').format(name=name))
    if name == "day-by-day" and instance.calendar is None:
        raise InputError(_("The daily stock needs a calendar: give the periods a start date."))
    if name == "tree":
        ends = instance.tree.width(plan_tree.periods_that_fit(instance))
        height = _height_for(min(ends, plan_tree.MOST_ROWS))
        return partial(plan_tree.draw_plan_tree, instance, plan), height
    return partial(draw_named, name, instance, plan, ()), _HEIGHT


def _height_for(rows: int) -> float:
    return _HEADING_HEIGHT + _ROW_HEIGHT * max(rows, 2)
