"""Naming the periods along a chart's axis, in the room that there is."""

import math
from itertools import pairwise

from matplotlib.axes import Axes

from fuelplan_gui.charts.figure import shorten
from fuelplan_gui.instance.instance import Instance

_EMS_A_LETTER = 0.56
_SMALLEST_TYPE = 7


def period_axis(
    axes: Axes, instance: Instance, first: int = 0, last: int | None = None, inches: float = 0
) -> None:
    """Name the periods along the x axis, as many as fit in `inches` or in the usual plot."""
    periods = range(first, (instance.horizon if last is None else last) + 1)
    names = [shorten(axis_name(instance, period), 16) for period in periods]
    slot = 72 * (inches or 0.7 * axes.bbox.width / axes.figure.dpi) / max(1, len(periods))
    if slot / _ems_a_name(names) < _SMALLEST_TYPE:
        names = [_short_month(instance, *each) for each in zip(periods, names, strict=True)]
    ems = _ems_a_name(names)
    size, step = min(9, slot / ems), 1
    if size < _SMALLEST_TYPE:
        # Two staggered lines hold twice as many names.
        names = [name.replace("\n", " ") for name in names]
        size, step = 8, math.ceil(8 * _ems_a_name(names) / slot / 2)
        names = [f"{name}\n" if n % 2 == 0 else f"\n{name}" for n, name in enumerate(names[::step])]
    axes.set_xticks(periods[::step], names)
    axes.tick_params("x", labelsize=size)
    axes.set_xlim(first - 0.25, periods.stop - 0.75)


def _ems_a_name(names: list[str]) -> float:
    letters = [max(map(len, name.split("\n"))) for name in names]
    return _EMS_A_LETTER * max(((a + b) / 2 + 2 for a, b in pairwise(letters)), default=1)


def _short_month(instance: Instance, period: int, name: str) -> str:
    """Cut a month to three letters, with any year under it. Other names stay as they are."""
    calendar = instance.calendar
    if not calendar or calendar.step != "month":
        return name
    if instance.period_name(period) != calendar.name(period):
        return name
    month, *year = name.split()
    return "\n".join([month[:3], *year])


def axis_name(instance: Instance, period: int) -> str:
    """Along an axis, a date names its year only where a new one begins."""
    name, calendar = instance.period_name(period), instance.calendar
    if calendar is None or period <= 1 or name != calendar.name(period):
        return name
    new_year = calendar.first_day(period).year != calendar.first_day(period - 1).year
    return name if new_year else calendar.yearless_name(period)
