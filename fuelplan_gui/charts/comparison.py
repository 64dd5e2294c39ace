"""Two plans' stock paths on one chart."""

from dataclasses import replace

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from fuelplan_gui.analysis.comparison import Comparison
from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Key, add_key, shorten
from fuelplan_gui.charts.period_axis import period_axis
from fuelplan_gui.instance.instance import Period
from fuelplan_gui.language import _, with_unit
from fuelplan_gui.solving.plan import Plan

# More steps than this are a blur, and show better as the range that they fill.
_MOST_STEPS = 150


def draw_stock_comparison(
    comparison: Comparison, names: tuple[str, str], axes: Axes, theme: Theme
) -> None:
    plans = (comparison.before.plan, comparison.after.plan)
    key: Key = []
    for plan, name, colour, style in zip(
        plans, names, (theme.warning, theme.accent), ("--", "-"), strict=True
    ):
        if plan.nodes:
            key.append((_draw_stocks(plan, colour, style, axes), shorten(name, 44)))
    axes.set_title(_("Stock in every scenario, and its mean"))
    sides = (comparison.after.instance, comparison.before.instance)
    longer, shorter = sorted(sides, key=lambda side: -side.horizon)
    named_alike = all(
        longer.period_name(at) == shorter.period_name(at) for at in range(shorter.horizon + 1)
    )
    period_axis(
        axes,
        longer
        if named_alike
        else replace(longer, periods=(Period(),) * longer.horizon, calendar=None),
    )
    axes.set_ylabel(with_unit(_("Stock"), comparison.after.instance.volume_unit))
    axes.grid(axis="y")
    add_key(axes, key)


def _draw_stocks(plan: Plan, colour: str, style: str, axes: Axes) -> Artist:
    nodes = plan.nodes.values()
    periods = range(1 + max(len(node.path) for node in nodes))
    levels = [[node for node in nodes if len(node.path) == period] for period in periods]
    if len(nodes) <= _MOST_STEPS:
        stocks = {node.path: node.stock for node in nodes}
        steps = [
            [(len(path) - 1, stocks[path[:-1]]), (len(path), stock)]
            for path, stock in stocks.items()
            if path
        ]
        lines = LineCollection(steps, colors=colour, linestyles=style, linewidths=0.9, alpha=0.55)
        axes.add_collection(lines)
    else:
        low, high = ([end(node.stock for node in level) for level in levels] for end in (min, max))
        axes.fill_between(periods, low, high, color=colour, alpha=0.2, linewidth=0)
    means = [sum(node.probability * node.stock for node in level) for level in levels]
    return axes.plot(periods, means, color=colour, linestyle=style, linewidth=2.6)[0]
