"""The record: real demand and stock against what was foreseen."""

import math

import numpy as np
from matplotlib.axes import Axes

from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Key, add_key, shorten
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, with_unit
from fuelplan_gui.wording.findings.record import period_names

_INCHES_A_LABEL = 1.25
# Beyond this many periods, marks on the lines would run together.
_MOST_MARKED = 40
# A short record leaves room for more, so that its bars are not as wide as the chart.
_FEWEST_SLOTS = 4


def draw_record(study: Instance, axes: Axes, theme: Theme) -> None:
    periods = study.record.periods
    times = np.arange(len(periods))

    def figures(name: str) -> np.ndarray:
        return np.array([getattr(each, name) for each in periods], float)

    demand, low, high = map(figures, ("demand", "forecast_low", "forecast_high"))
    size = 4.5 if len(periods) <= _MOST_MARKED else 0
    ranges = axes.bar(times, high - low, 0.36, low, color=theme.warning, alpha=0.22, linewidth=0)
    means = axes.hlines(figures("forecast_mean"), times - 0.18, times + 0.18, theme.warning, lw=1)
    (burnt,) = axes.plot(times, demand, "o-", color=theme.warning, ms=size, linewidth=1.6)
    (stock,) = axes.plot(times, figures("stock"), "s-", color=theme.accent, ms=size, linewidth=1.6)
    (planned,) = axes.plot(
        times, figures("planned_stock"), "s--", color=theme.accent, ms=size, lw=0.9, mfc="none"
    )
    key: Key = [
        (stock, _("Closing stock")),
        (planned, _("Planned stock")),
        (burnt, _("Thermal demand")),
        (means, _("Foreseen")),
        (ranges[0], _("The tree's range")),
    ]
    if (outside := (demand > high * (1 + 1e-9)) | (demand < low * (1 - 1e-9))).any():
        (rings,) = axes.plot(
            times[outside], demand[outside], "o", ms=10, mec=theme.error, mfc="none"
        )
        key.append((rings, _("Outside the tree")))
    minimums = [each.value("stock-min") for each in periods]
    if any(minimums):
        floor = axes.stairs(
            minimums, np.arange(len(periods) + 1) - 0.5, baseline=None, color=theme.accent, ls=":"
        )
        key.insert(2, (floor, _("Minimum stock")))
    room = max(2.0, axes.bbox.width / axes.figure.dpi - 2.2)
    step = math.ceil(len(periods) * _INCHES_A_LABEL / room)
    names = [shorten(name, 18) for name in period_names(study)]
    axes.set_xticks(times[::step], names[::step])
    axes.set_xlim(-0.5, max(_FEWEST_SLOTS, len(periods)) - 0.5)
    axes.use_sticky_edges = False
    axes.set_ylim(bottom=0)
    axes.grid(axis="y")
    axes.set_ylabel(with_unit(_("Volume"), shorten(study.volume_unit, 16)))
    add_key(axes, key)
