"""The price at which ordering a cargo today costs as much as not ordering it.

The optimum is piecewise linear in the price, but what one plan costs at any price can be worked out
without a solver. So the plans found so far give a price at which the two choices seem to meet, and
the study is solved again at that price. Once that finds no better plan, the price is exact. With no
risk term this is Newton's method on the plan's expected volume, and takes two or three solves.
"""

import math
from collections.abc import Callable, Generator, Sequence

import numpy as np

from fuelplan_gui.analysis.situations import uncancelled_orders
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.prices import sample_price
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.plan import Plan

# Costs that agree to this share are the same cost, added up in another order.
_NOISE = 1e-10
# Where no plan so far takes the cargo, these multiples of its price are tried to find one.
_PROBES = (1, 1000)
_FARTHEST = 1e13
_MOST_ROUNDS = 50


class Unsettled(Exception):
    """A solve was stopped or failed, so the price is not known."""


def break_even(
    instance: Instance, cargo: Cargo, ordered: Plan, declined: Plan
) -> Generator[float, Sequence[Plan], float | None]:
    """Find the amount to add to the price, or None if no amount makes the two choices equal.

    `ordered` and `declined` are the best plans of the two choices at today's price. The generator
    yields an amount, and is sent those two plans at that amount. Raises Unsettled.
    """
    sides = [[_CostAtAnyPrice(instance, cargo, plan, 0.0)] for plan in (ordered, declined)]
    noise = _NOISE * max(abs(ordered.objective or 0), abs(declined.objective or 0), 1.0)

    def wins(worse: float) -> bool:
        taken, left = (min(plan.at(worse) for plan in side) for side in sides)
        return taken < left - noise

    price = abs(sample_price(instance, cargo)) or 1.0
    decimals = max(2, 4 - math.floor(math.log10(price)))
    # `worse` is how much less attractive the price is: dearer for an import, lower for an export.
    direction, tried = 1 if wins(0.0) else -1, [0.0]
    probes = (direction * price * times for times in _PROBES)
    for _round in range(_MOST_ROUNDS):
        worse = _turning_point(wins, direction * price / 1000)
        if worse is not None and any(abs(worse - each) < 10 ** -(decimals + 3) for each in tried):
            return round(cargo.sign * worse, decimals) + 0.0
        if worse is None and (worse := next(probes, None)) is None:
            return None
        plans = yield cargo.sign * worse
        if not all(plan.nodes for plan in plans):
            break
        tried.append(worse)
        for side, plan in zip(sides, plans, strict=True):
            side.append(_CostAtAnyPrice(instance, cargo, plan, worse))
    raise Unsettled


def _turning_point(wins: Callable[[float], bool], step: float) -> float | None:
    """Walk from 0 in ever longer steps until the answer changes, and then close in on where."""
    near, far, at_first = 0.0, step, wins(0.0)
    while wins(far) == at_first:
        near, far = far, 2 * far
        if abs(far) > _FARTHEST:
            return None
    for _halving in range(50):
        middle = (near + far) / 2
        near, far = (middle, far) if wins(middle) == at_first else (near, middle)
    return far


class _CostAtAnyPrice:
    """The objective of one plan, if its decisions stay and only the cargo's price moves."""

    def __init__(self, instance: Instance, cargo: Cargo, plan: Plan, solved_at: float) -> None:
        leaves, paid = plan.scenarios(), _volumes_paid_for(instance, cargo, plan)
        self._risk, self._solved_at = instance.risk, solved_at
        self._chances = np.array([leaf.probability for leaf in leaves.values()])
        self._volumes = np.array([paid[key] for key in leaves])
        self._costs = np.array([e.cost_so_far + e.short_penalty_so_far for e in leaves.values()])

    def at(self, worse: float) -> float:
        costs = self._costs + (worse - self._solved_at) * self._volumes
        mean, risk = float(self._chances @ costs), self._risk
        if risk is None:
            return mean
        dearest = np.argsort(-costs)
        in_tail = np.diff(np.minimum(self._chances[dearest].cumsum(), risk.tail), prepend=0.0)
        return (1 - risk.weight) * mean + risk.weight * float(in_tail @ costs[dearest]) / risk.tail


def _volumes_paid_for(instance: Instance, cargo: Cargo, plan: Plan) -> dict[int, float]:
    """Give, by node, the volume of the cargo that was settled at its own price on the way there."""
    tree, name = instance.tree, cargo.id
    orders = uncancelled_orders(instance, plan, {name})
    paid: dict[int, float] = {}
    for key, node in plan.nodes.items():
        parent = ROOT if key == ROOT else tree.parent(key)
        order = orders[key].get(name)
        paid[key] = paid.get(parent, 0.0)
        terms = tree[key].terms_for(name)
        if order and order.period == len(node.path) and (terms is None or terms.price is None):
            paid[key] = node.moved.get(name, order.volume)
    return paid
