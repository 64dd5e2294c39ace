"""What the scenarios cost: one by one, and as a distribution with its mean and tail."""

from collections.abc import Collection

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter

from fuelplan_gui.analysis.inputs import risk_of
from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Key, add_key, money_axis
from fuelplan_gui.charts.scenarios import Scenarios, selection_label
from fuelplan_gui.charts.traces import Floats, Traces
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_percent, show_sum
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.money import scenario_cost_label, spending_lines

_BINS = 30
_MOST_PARTED_BARS = 100
_THIN_BAR = 0.01


def draw_scenario_costs(
    instance: Instance, plan: Plan, axes: Axes, theme: Theme, selected: Collection[int] = ()
) -> Traces:
    """Draw a bar for each scenario, from the expected cost to its own, as wide as it is likely."""
    scenarios = Scenarios(instance, plan)
    costs, chances = scenarios.costs(), scenarios.probability
    order = np.argsort(costs, kind="stable")
    right = np.empty_like(chances)
    right[order] = chances[order].cumsum()
    mean = float(scenarios.mean(costs))
    left, ground = right - chances, np.full_like(costs, mean)
    corners = np.array([(left, ground), (left, costs), (right, costs), (right, ground)])
    parted = len(scenarios) <= _MOST_PARTED_BARS
    key: Key = []
    for rows, colour, label in (
        (costs > mean, theme.error, _("Dearer than expected")),
        (costs <= mean, theme.accent, _("Cheaper than expected")),
    ):
        if parted:
            bars = list(corners.transpose(2, 0, 1)[rows])
            # The gap between bars would wipe out the rare ones, which are often the dearest.
            edges = [theme.paper if each > _THIN_BAR else colour for each in chances[rows]]
            axes.add_collection(PolyCollection(bars, fc=colour, ec=edges, lw=0.6))
        else:
            steps, tops = np.column_stack([left, right])[order].ravel(), costs[order].repeat(2)
            axes.fill_between(steps, mean, tops, rows[order].repeat(2), color=colour, lw=0)
        key.append((Patch(color=colour), label))
    line = axes.axhline(mean, color=theme.text, ls="--", lw=1.4, gid="mean")
    key.insert(1, (line, _expected_label(mean)))
    axes.autoscale_view()
    axes.set_xlim(0, 1)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda share, _place: show_percent(share)))
    axes.set_xlabel(_("Scenarios from cheapest to dearest, each as wide as it is likely"))
    money_axis(axes.yaxis, scenario_cost_label(plan), instance.currency)
    axes.grid(axis="y")
    middle = (left + right) / 2
    traces = _traces(axes, scenarios, np.array([(middle, ground), (middle, costs)]), chances / 2)
    add_key(axes, key + _mark_selected(axes, theme, scenarios, selected, middle, costs))
    return traces


def draw_cost_distribution(
    instance: Instance, plan: Plan, axes: Axes, theme: Theme, selected: Collection[int] = ()
) -> Traces:
    scenarios = Scenarios(instance, plan)
    costs, chances, tail = scenarios.costs(), scenarios.probability, risk_of(instance).tail
    order = np.argsort(costs, kind="stable")
    # The tail may take only part of a scenario's probability.
    in_tail = np.empty_like(chances)
    in_tail[order] = np.minimum(chances[order], chances[order].cumsum() - (1 - tail)).clip(min=0)
    spread = float(np.ptp(costs))
    if spread <= 1e-9 * abs(costs).max():
        spread = max(1.0, abs(costs).max() / 10)
    width = spread / (_BINS - 1)
    bins = ((costs - costs.min()) / width).round().astype(int)
    edges = costs.min() + width * (np.arange(bins.max() + 2) - 0.5)
    heights, tail_heights = np.bincount(bins, chances), np.bincount(bins, in_tail)
    body = heights - tail_heights
    axes.stairs(body, edges, fill=True, color=theme.accent, gid="body")
    worst = axes.stairs(heights, edges, baseline=body, fill=True, color=theme.error, lw=0)
    worst.set_gid("tail")
    mean, tail_cost = float(scenarios.mean(costs)), plan.tail_cost(tail)
    share = show_percent(tail)
    tail_label = _("Mean of the worst {share}: {cost}")
    key: Key = [
        (axes.axvline(mean, color=theme.text, ls="--", lw=1.4, gid="mean"), _expected_label(mean)),
        (worst, _("Worst {share}").format(share=share)),
        (
            axes.axvline(tail_cost, color=theme.text, ls=":", lw=1.4, gid="tail mean"),
            tail_label.format(share=share, cost=show_sum(tail_cost)),
        ),
    ]
    middle = (edges[0] + edges[-1]) / 2
    axes.set_xlim(middle - 0.55 * spread, middle + 0.55 * spread)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda chance, _place: show_percent(chance)))
    money_axis(axes.xaxis, scenario_cost_label(plan), instance.currency)
    axes.set_ylabel(_("Probability"))
    axes.grid(axis="y")
    # Within a bar the scenarios are stacked, cheapest at the bottom.
    top = np.empty_like(chances)
    top[order] = chances[order].cumsum()
    top -= (heights.cumsum() - heights)[bins]
    centre = costs.min() + width * bins
    add_key(axes, key + _mark_selected(axes, theme, scenarios, selected, centre, top - chances / 2))
    ends = np.array([(centre, top - chances), (centre, top)])
    return _traces(axes, scenarios, ends, np.full(len(costs), width / 2))


def _mark_selected(
    axes: Axes, theme: Theme, scenarios: Scenarios, selected: Collection[int], *places: Floats
) -> Key:
    """Put a dot on the bar of each scenario that runs through a selected node."""
    rows = scenarios.through(selected)
    if not len(rows):
        return []
    (dots,) = axes.plot(*(each[rows] for each in places), "o", color=theme.text, gid="selected")
    dots.set(mec=theme.paper, ms=6 if len(rows) <= _MOST_PARTED_BARS else 3, zorder=4)
    return [(dots, selection_label(scenarios.instance, selected))]


def _expected_label(mean: float) -> str:
    return _("Expected: {cost}").format(cost=show_sum(mean))


def _traces(axes: Axes, scenarios: Scenarios, ends: Floats, half_widths: Floats) -> Traces:
    """Give the outline of each scenario's bar, from the two ends of its middle line."""
    nodes = scenarios.plan.nodes if scenarios.plan else {}

    def describe(row: int) -> str:
        leaf = nodes[int(scenarios.lineage[row, -1])]
        return "\n".join([scenarios.heading(row), *spending_lines(scenarios.instance, leaf)])

    foot, head = ends
    aside = np.array([half_widths, np.zeros_like(half_widths)])
    outline = np.array([foot - aside, head - aside, head + aside, foot + aside, foot - aside])
    points = outline.transpose(2, 0, 1)
    return Traces(axes, points, scenarios.lineage, describe, scenarios.probability, boxes=True)
