"""How a tree that is kept grows again what it loses when its first period is over."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import refuse_above_limits
from fuelplan_gui.instance.tree import Branch, Node, NodePath, ScenarioTree

THERMAL = "thermal-demand"
# Demands that were worked out have six digits.
_ROUNDING = 1e-4


def period_to_split(instance: Instance) -> int:
    """Give the last period that branches, if others follow it that do not; or else 0.

    In the next study, the period of that number has a single outcome after each node.
    """
    width, periods = instance.tree.width, range(1, instance.horizon + 1)
    last = max((at for at in periods if width(at) > width(at - 1)), default=0)
    return last if last < instance.horizon else 0


def add_leaves(old: Instance, new: Instance, demands: Mapping[str, float]) -> None:
    """Give each leaf the branches that the old last period had after the most similar path."""
    leaves = new.tree.at_period(new.horizon - 1)
    if period_to_split(old):
        families = {leaf: [replace(new.tree[leaf], probability=1.0)] for leaf in leaves}
    else:
        most_like = _most_like(old.tree, old.horizon - 1)
        families = {
            leaf: [old.tree[each] for each in old.tree.children(most_like(new.tree.path(leaf)))]
            for leaf in leaves
        }
    refuse_above_limits(nodes=len(new.tree) + sum(map(len, families.values())))
    for leaf, family in families.items():
        for model in family:
            values = _with_demand(new, new.horizon, model.values, demands[model.name])
            new.tree.insert(leaf, Branch(Node(model.name, model.probability, values)))


def split_again(old: Instance, new: Instance) -> None:
    """Make the new tree branch as far ahead as the old one did.

    Without this, the branching would end a period sooner each time, until one scenario is left. The
    outcomes, and their demands in proportion, are those of the old tree at the same distance. Each
    period keeps its expected demand and its other figures.
    """
    period, tree = period_to_split(old), new.tree
    most_like = _most_like(old.tree, period - 1)
    models = {each: most_like(tree.path(each)) for each in tree.at_period(period - 1)}
    added = sum(len(old.tree.children(model)) - 1 for model in models.values())
    refuse_above_limits(nodes=len(tree) + added * (new.horizon - period + 1))
    means = {model: _mean_demands(old, model) for model in set(models.values())}
    for parent, model in models.items():
        own = list(tree.walk(parent))[1:]
        outcomes: list[Branch] = []
        for outcome in old.tree.children(model):
            below: tuple[Branch, ...] = ()
            steps = zip(own, old.tree.walk(outcome), means[model], strict=True)
            for node, like, mean in reversed(list(steps)):
                demand = _scaled(old.values(like)[THERMAL], mean, new.values(node)[THERMAL])
                values = _with_demand(new, tree.depth(node), tree[node].values, demand)
                name, chance = old.tree[like].name, old.tree[like].probability
                below = (Branch(Node(name, chance, values, tree[node].terms), below),)
            outcomes += below
        tree.remove(own[0])
        for branch in outcomes:
            tree.insert(parent, branch)


def _most_like(tree: ScenarioTree, period: int) -> Callable[[NodePath], int]:
    """Give a function that finds the period's node whose path ends most like a given path."""
    models: dict[NodePath, int] = {}
    for node in tree.at_period(period):
        path = tree.path(node)
        for start in range(len(path) + 1):
            models.setdefault(path[start:], node)

    def most_like(path: NodePath) -> int:
        endings = (path[start:] for start in range(len(path) + 1))
        return next(models[ending] for ending in endings if ending in models)

    return most_like


def _mean_demands(instance: Instance, parent: int) -> list[float]:
    """Give the mean demand in each period after a node whose children branch no further."""
    shares = instance.tree.child_shares(parent)
    weights = [float(share / sum(shares.values())) for share in shares.values()]
    return [
        sum(
            weight * instance.values(at)[THERMAL] for weight, at in zip(weights, nodes, strict=True)
        )
        for nodes in zip(*map(instance.tree.walk, shares), strict=True)
    ]


def _scaled(demand: float, mean: float, new_mean: float) -> float:
    if _same(mean, new_mean):
        return demand
    return float(f"{demand * new_mean / mean:.6g}") if mean else new_mean


def _same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=_ROUNDING)


def _with_demand(
    instance: Instance, period: int, values: Mapping[str, float], demand: float
) -> dict[str, float]:
    """A node does not repeat what it inherits."""
    others = {name: value for name, value in values.items() if name != THERMAL}
    inherited = instance.period_values(period)[THERMAL]
    return others if demand == inherited else {**others, THERMAL: demand}
