"""How safe a plan's supply is, and how much of its cost is cash."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.market import in_force
from fuelplan_gui.instance.tree import ROOT, ScenarioTree
from fuelplan_gui.solving.instructions import NEGLIGIBLE
from fuelplan_gui.solving.plan import NodePlan, Plan
from fuelplan_gui.solving.running_short import runs_short, tanks_full


@dataclass(frozen=True)
class Trouble:
    """Something that happens at some nodes: its `chance` at any time, and a scenario's amount.

    The `worst_period` is that in which it is likeliest; among equals, that with the most of it.
    """

    chance: float = 0.0
    expected: float = 0.0
    most: float = 0.0
    first_period: int = 0
    worst_period: int = 0
    worst_chance: float = 0.0


@dataclass(frozen=True)
class Supply:
    """How safe a plan's supply is.

    `short` is any shortfall or emergency fuel, and `full` is any excess or disposal.
    """

    short: Trouble
    full: Trouble
    shortfall: Trouble
    excess: Trouble
    emergency: Trouble
    disposal: Trouble
    lowest: NodePlan


def supply_of(instance: Instance, plan: Plan) -> Supply:
    def measured(figure: str, adds_up: bool) -> Trouble:
        amounts = {key: getattr(node, figure) for key, node in plan.nodes.items()}
        return trouble(instance.tree, amounts, adds_up=adds_up)

    nodes = plan.nodes.items()
    short = {
        key: n.shortfall + n.emergency for key, n in nodes if runs_short(n.shortfall, n.emergency)
    }
    full = {key: n.excess + n.disposal for key, n in nodes if tanks_full(n.excess, n.disposal)}
    future = (node for key, node in plan.nodes.items() if key != ROOT)
    return Supply(
        trouble(instance.tree, short, adds_up=False),
        trouble(instance.tree, full, adds_up=False),
        measured("shortfall", adds_up=False),
        measured("excess", adds_up=False),
        measured("emergency", adds_up=True),
        measured("disposal", adds_up=True),
        min(future, key=lambda node: (round(node.stock, 6), len(node.path))),
    )


def trouble(tree: ScenarioTree, amounts: Mapping[int, float], *, adds_up: bool) -> Trouble:
    """Sum up how likely and how large some amounts are, over the scenarios.

    Fuel that is bought `adds_up` along a scenario. A gap in the stock counts at its widest.
    """
    amounts = {node: amount for node, amount in amounts.items() if amount > NEGLIGIBLE}
    if not amounts:
        return Trouble()
    probabilities = tree.probabilities()
    chance = expected = 0.0
    so_far = {ROOT: 0.0}
    chances, means = defaultdict[int, float](float), defaultdict[int, float](float)
    for node in tree.walk():
        before, amount = so_far[tree.parent(node)], amounts.get(node, 0.0)
        so_far[node] = before + amount if adds_up else max(before, amount)
        if amount:
            probability, period = probabilities[node], tree.depth(node)
            chance += 0 if before else probability
            expected += probability * (so_far[node] - before)
            chances[period] += probability
            means[period] += probability * amount
    worst = max(sorted(chances), key=lambda period: (round(chances[period], 9), means[period]))
    most, likeliest = max(so_far.values()), min(chances[worst], 1.0)
    return Trouble(min(chance, 1.0), expected, most, min(chances), worst, likeliest)


def todays_band(instance: Instance) -> tuple[float, float]:
    """Return the band of the first period: the widest, where its nodes differ."""
    return min(in_force(instance, "stock-min", [1])), max(in_force(instance, "stock-max", [1]))


def days_of_cover(instance: Instance) -> float | None:
    """Say how long today's stock would meet the first period's mean demand, if it has dates."""
    tree, calendar = instance.tree, instance.calendar
    demand = math.fsum(
        float(share) * (values["thermal-demand"] + values["other-demand"])
        for node, share in tree.child_shares(ROOT).items()
        for values in [instance.values(node)]
    )
    if calendar is None or demand <= 0:
        return None
    return instance.initial_stock / demand * (calendar.first_day(2) - calendar.start).days


def unbranched_periods(instance: Instance) -> list[int]:
    """List the periods in which the tree has no more nodes than in the one before."""
    width = instance.tree.width
    return [at for at in range(1, instance.horizon + 1) if width(at) == width(at - 1)]


def certain_emergency(instance: Instance, plan: Plan) -> float:
    """Give the emergency fuel that the first period needs whatever its demand turns out to be."""
    least = min(plan.nodes[each].emergency for each in instance.tree.children(ROOT))
    return least if least > NEGLIGIBLE else 0.0


def value_left(leaf: NodePlan) -> float:
    """Give what the scenario's final stock is worth. It lowers the cost, but brings in no cash."""
    return 0.0 - leaf.costs.get("final-stock", 0.0)


def cash_spent(leaf: NodePlan) -> float:
    return leaf.cost_so_far + value_left(leaf)


def expected_value_left(plan: Plan) -> float:
    return math.fsum(leaf.probability * value_left(leaf) for leaf in plan.scenarios().values())
