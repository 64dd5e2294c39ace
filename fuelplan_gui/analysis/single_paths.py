"""Instances with one scenario: each scenario taken alone, and the path of the means."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.prices import cancel_cost_at, price_at
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree, Terms

DEMANDS = ("thermal-demand", "other-demand")


def scenario_alone(instance: Instance, leaf: int) -> Instance:
    """Names and probabilities are left out, so that scenarios with equal figures are equal."""
    tree = instance.tree
    steps = [(instance.values(each), tree[each].terms) for each in tree.lineage(leaf)[1:]]
    return _one_path(instance, steps)


def total_demand(instance: Instance, leaf: int) -> float:
    along = [instance.values(each) for each in instance.tree.lineage(leaf)[1:]]
    return math.fsum(values[demand] for values in along for demand in DEMANDS)


def mean_path(instance: Instance) -> Instance:
    """Give the study with one scenario, which has each period's mean figures.

    A price is worked out at each node and then averaged, and berths are rounded down.
    """
    tree, probabilities = instance.tree, instance.tree.probabilities()
    steps = []
    for period in range(1, instance.horizon + 1):
        node_ids = tree.at_period(period)
        weights = [probabilities[each] for each in node_ids]
        rows = [instance.values(each) for each in node_ids]
        values = {name: _mean([row[name] for row in rows], weights) for name in PARAMETERS}
        if values["berths"] < math.inf:
            values["berths"] = float(math.floor(values["berths"]))
        steps.append((values, _mean_terms(instance, period, node_ids, weights)))
    return _one_path(instance, steps)


def _mean_terms(
    instance: Instance, period: int, node_ids: list[int], weights: list[float]
) -> tuple[Terms, ...]:
    means = []
    for cargo in instance.dated_cargoes:
        nodes = (instance.tree[each] for each in node_ids)
        if period in cargo.due_periods and any(node.terms_for(cargo.id) for node in nodes):
            price = _mean([price_at(instance, cargo, each) for each in node_ids], weights)
            cost = _mean([cancel_cost_at(instance, cargo, each) for each in node_ids], weights)
            means.append(Terms(cargo.id, price, cost if cargo.cancel else None))
    return tuple(means)


def _mean(figures: Sequence[float], weights: Sequence[float]) -> float:
    # No limit, or a price that is not given, at one node is none on the mean.
    if lacking := [figure for figure in figures if math.isinf(figure)]:
        return lacking[0]
    total = math.fsum(figure * weight for figure, weight in zip(figures, weights, strict=True))
    # The mean of equal figures must be that figure, not one a rounding error away.
    return float(f"{total / math.fsum(weights):.13g}")


def _one_path(
    instance: Instance, steps: Sequence[tuple[Mapping[str, float], tuple[Terms, ...]]]
) -> Instance:
    below: tuple[Branch, ...] = ()
    for period in range(len(steps), 0, -1):
        values, terms = steps[period - 1]
        inherited = instance.period_values(period)
        own = {name: value for name, value in values.items() if value != inherited[name]}
        below = (Branch(Node(str(period), 1.0, own, terms), below),)
    return replace(instance, risk=None, notes="", tree=ScenarioTree(below))
