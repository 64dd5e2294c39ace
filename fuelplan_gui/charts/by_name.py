"""The charts of a tree and its plan, by the names that the window and Python know them by."""

from collections.abc import Collection

from matplotlib.axes import Axes

from fuelplan_gui.charts import costs, daily_stock, paths, policy
from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.traces import Traces
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.solving.plan import Plan

_OF_A_PLAN = {
    "stock-paths": paths.draw_stock_paths,
    "stock-percentiles": paths.draw_stock_bands,
    "day-by-day": daily_stock.draw_daily_stock,
    "policy": policy.draw_policy,
    "cost-by-scenario": costs.draw_scenario_costs,
    "cost-distribution": costs.draw_cost_distribution,
}


def draw_named(
    name: str,
    instance: Instance,
    plan: Plan | None,
    selected: Collection[int],
    axes: Axes,
    theme: Theme,
) -> Traces:
    """`selected` are nodes to bring out. Only "demand-paths" can do without a plan."""
    if name == "demand-paths":
        return paths.draw_demand_paths(instance, axes, theme, selected)
    assert plan is not None
    return _OF_A_PLAN[name](instance, plan, axes, theme, selected)
