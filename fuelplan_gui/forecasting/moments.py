"""Giving a tree the mean and the spread that the records have in each period."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fuelplan_gui.forecasting.paths import Array, Paths
from fuelplan_gui.instance.tree import Branch, ScenarioTree

# Beyond these, the tree has too few branches to show the spread without distorting the outcomes.
_LEAST_POWER, _MOST_POWER = 0.5, 3.0
_ROUNDS = 30


def with_moments_of(
    records: Sequence[Paths], branches: Sequence[Branch], ceilings: Sequence[float]
) -> tuple[Branch, ...]:
    """A few branches are narrower than the years that they stand for, and so hide dry ones.

    `records` are of one period each. A period's demands are raised to a power and scaled, which
    keeps their order and their zeros. None passes the period's ceiling. A period that does not
    branch only gets its mean.
    """
    tree = ScenarioTree(branches)
    chances = tree.probabilities()
    for at, period in enumerate(records):
        mean, spread = period.mean()[0], period.spread()[0]
        recorded = (n for n in range(6) if np.array_equal(period.values, period.values.round(n)))
        decimals = next(recorded, 15)
        ids = tree.at_period(at + 1)
        demands = np.array([tree[each].values["thermal-demand"] for each in ids])
        weights = np.array([chances[each] for each in ids])
        branching = tree.width(at + 1) > tree.width(at)
        power = _power_for(demands, weights, mean, spread, ceilings[at]) if branching else 1
        matched = _with_mean(demands**power, weights, mean, ceilings[at])
        for node_id, demand in zip(ids, matched.tolist(), strict=True):
            values = {"thermal-demand": min(_rounded(demand, decimals), ceilings[at])}
            tree[node_id] = replace(tree[node_id], values=values)
    return tuple(map(_without_ids, tree.branches()))


def _power_for(demands: Array, weights: Array, mean: float, spread: float, ceiling: float) -> float:
    low, high = _LEAST_POWER, _MOST_POWER
    for _round in range(_ROUNDS):
        power = (low + high) / 2
        tried = _with_mean(demands**power, weights, mean, ceiling)
        # Demands that meet at the ceiling would be branches that change nothing.
        crowded = len(np.unique(demands[tried >= ceiling])) > 1
        too_wide = crowded or weights @ (tried - mean) ** 2 > spread**2
        low, high = (low, power) if too_wide else (power, high)
    return low


def _with_mean(demands: Array, weights: Array, mean: float, ceiling: float) -> Array:
    if not demands.any():
        return np.full(len(demands), mean)
    for _round in range(_ROUNDS):
        demands = demands * mean / ((weights @ demands) or 1)
        if demands.max() <= ceiling * (1 + 1e-9):
            break
        demands = demands.clip(max=ceiling)
    return demands


def _rounded(demand: float, decimals: int) -> float:
    """Round a demand to one decimal more than the records have, keeping four to six digits."""
    if demand <= 0:
        return 0.0
    whole_digits = math.floor(math.log10(demand)) + 1
    return round(demand, min(max(decimals + 1, 4 - whole_digits), 6 - whole_digits, 9))


def _without_ids(branch: Branch) -> Branch:
    return Branch(branch.node, tuple(map(_without_ids, branch.children)))
