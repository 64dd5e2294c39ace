"""A plan read as what to do, when, and after which outcomes."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.ships import equal_ships, first_ships
from fuelplan_gui.instance.tree import ROOT, NodePath
from fuelplan_gui.solving.plan import NodePlan, Plan

Kind = Literal[
    "order", "sell", "cancel", "delay", "increase", "decrease", "resize", "emergency", "disposal"
]
# Volumes below this are the solver's rounding, not something to do.
NEGLIGIBLE = 1e-6


@dataclass(frozen=True)
class Action:
    """One thing to do. `periods` is an order's due period, or the length of a delay.

    An action on several equal ships has their total `volume`, and each one's own in `ships`.
    """

    kind: Kind
    cargo: str = ""
    volume: float = 0.0
    periods: int = 0
    ships: tuple["Action", ...] = ()


@dataclass(frozen=True)
class Instruction:
    """What to do in `period` once `path` has happened, at every one of `nodes`.

    The path is shorter than the period where the outcomes in between make no difference.
    """

    period: int
    path: NodePath
    probability: float
    nodes: tuple[int, ...]
    action: Action


def actions_at(instance: Instance, node: NodePlan) -> list[Action]:
    """List what is decided at a node, without the cargoes that were already committed."""
    actions = []
    for order in node.orders:
        cargo = instance.cargo(order.cargo)
        if cargo and not cargo.committed:
            kind: Kind = "order" if cargo.direction == "import" else "sell"
            actions.append(Action(kind, order.cargo, order.volume, order.period))
    actions += [Action("cancel", cargo_id) for cargo_id in node.cancelled]
    actions += [Action("delay", each.cargo, periods=each.periods) for each in node.delayed]
    actions += [
        Action("resize", cargo_id, round(node.moved[cargo_id], 6))
        for cargo_id, more in node.tolerance_used
        if abs(more) > NEGLIGIBLE
    ]
    amounts: dict[Kind, float] = {
        "increase": node.increase,
        "decrease": node.decrease,
        "emergency": node.emergency,
        "disposal": node.disposal,
    }
    for kind, amount in amounts.items():
        if amount > NEGLIGIBLE:
            actions.append(Action(kind, volume=round(amount, 6)))
    return actions


def ships_together(actions: list[Action], first: Mapping[str, str]) -> list[Action]:
    """Make one action of the same thing done to equal ships. Nominations stay one for each."""
    groups: dict[tuple[Kind, str, int], list[Action]] = defaultdict(list)
    for each in actions:
        name = each.cargo if each.kind == "resize" else first.get(each.cargo, each.cargo)
        groups[each.kind, name, each.periods].append(each)
    return [
        replace(alike[0], volume=sum(each.volume for each in alike), ships=tuple(alike))
        if len(alike) > 1
        else alike[0]
        for alike in groups.values()
    ]


def instructions(
    instance: Instance, plan: Plan, *, production: bool = True, together: bool = False
) -> list[Instruction]:
    """List them by period, then in the tree's order. What a whole branch does alike is said once.

    With `together`, equal ships share an instruction.
    """
    first = first_ships(equal_ships(instance)) if together else {}
    doers: dict[tuple[int, Action], list[int]] = defaultdict(list)
    for node_id, node in plan.nodes.items():
        for action in ships_together(actions_at(instance, node), first):
            if production or action.kind not in ("increase", "decrease"):
                doers[len(node.path), action].append(node_id)
    rank = {node_id: place for place, node_id in enumerate(instance.tree.walk())}
    found = [
        Instruction(period, plan.nodes[top].path, plan.nodes[top].probability, tuple(below), action)
        for (period, action), node_ids in doers.items()
        for top, below in _whole_branches(instance, node_ids).items()
    ]
    return sorted(found, key=lambda each: (each.period, rank[each.nodes[0]], len(each.path)))


def _whole_branches(instance: Instance, node_ids: list[int]) -> dict[int, list[int]]:
    """Group nodes of one period under the earliest ancestors that lead to none but them."""
    tree = instance.tree
    found: dict[int, list[int]] = {}
    level = {node_id: [node_id] for node_id in node_ids}
    while level and ROOT not in level:
        counts = Counter(map(tree.parent, level))
        whole = {parent for parent, count in counts.items() if count == len(tree.children(parent))}
        above: dict[int, list[int]] = defaultdict(list)
        for node_id, below in level.items():
            if (parent := tree.parent(node_id)) in whole:
                above[parent] += below
            else:
                found[node_id] = below
        level = above
    return found | level
