"""The buyer's balance sheet: how each period's opening stock becomes its closing stock."""

from collections import defaultdict

from fuelplan_gui.analysis.supply import value_left
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.instructions import NEGLIGIBLE
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.running_short import runs_short, tanks_full

# Each flow, and what a unit of it does to the stock.
FLOWS = {
    "production": 1,
    "production_change": 1,
    "imports": 1,
    "emergency": 1,
    "thermal_demand": -1,
    "other_demand": -1,
    "exports": -1,
    "disposal": -1,
}
Balance = list[dict[str, float]]


def balance_of(instance: Instance, plan: Plan, through: int = ROOT) -> Balance:
    """For each period, the mean over the scenarios that pass through a node."""
    tree = instance.tree
    weights = dict.fromkeys(tree.lineage(through), 1.0)
    for node_id in tree.walk(through):
        weights[node_id] = plan.nodes[node_id].probability / plan.nodes[through].probability
    del weights[ROOT]
    exports = {cargo.id for cargo in instance.dated_cargoes if cargo.direction == "export"}
    sums: list[dict[str, float]] = [defaultdict(float) for _period in instance.periods]
    for node_id, weight in weights.items():
        for name, figure in _figures(instance, plan, node_id, exports).items():
            sums[tree.depth(node_id) - 1][name] += weight * figure
    # Without the last digits, which are rounding error from the weights.
    return [{name: float(f"{mean:.13g}") for name, mean in each.items()} for each in sums]


def _figures(instance: Instance, plan: Plan, node_id: int, exports: set[str]) -> dict[str, float]:
    node, values = plan.nodes[node_id], instance.values(node_id)
    return {
        "opening_stock": plan.nodes[instance.tree.parent(node_id)].stock,
        "production": values["production"],
        "production_change": node.increase - node.decrease,
        "imports": sum(size for name, size in node.moved.items() if name not in exports),
        "emergency": node.emergency,
        "thermal_demand": values["thermal-demand"],
        "other_demand": values["other-demand"],
        "exports": sum(size for name, size in node.moved.items() if name in exports),
        "disposal": node.disposal,
        "closing_stock": node.stock,
        "stock_min": values["stock-min"],
        "stock_max": values["stock-max"],
        "chance_short": runs_short(node.shortfall, node.emergency),
        "chance_full": tanks_full(node.excess, node.disposal),
        "chance_below_minimum": node.shortfall > NEGLIGIBLE,
        "chance_of_emergency": node.emergency > NEGLIGIBLE,
        "cash": sum(money for kind, money in node.costs.items() if kind != "final-stock"),
        "cash_so_far": node.cost_so_far + value_left(node),
    }
