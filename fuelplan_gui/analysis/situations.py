"""What the planner has in hand at each node of a plan, before deciding there."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.plan import Order, Plan


class Situation(NamedTuple):
    # The closing stock and the cargoes on their way, before the node orders or cancels any.
    secured: float
    # What the node's decisions add to that. Cancellations and sales count against it.
    ordered: float
    # The period in which each cargo is due that is on order here, the node's own orders included.
    on_order: Mapping[str, int]


def situations(instance: Instance, plan: Plan) -> dict[int, Situation]:
    cargoes = {cargo.id: cargo for cargo in instance.dated_cargoes}
    # The signed volume and the due period of each cargo that is still to move after a node.
    on_their_way: dict[int, dict[str, tuple[float, int]]] = {}
    found = {}
    for node_id, node in plan.nodes.items():
        before = {} if node_id == ROOT else on_their_way[instance.tree.parent(node_id)]
        placed = {o.cargo: (cargoes[o.cargo].sign * o.volume, o.period) for o in node.orders}
        booked = {**before, **placed}
        on_order = {name: due for name, (_volume, due) in booked.items()}
        ordered = sum(placed[name][0] for name in placed if not cargoes[name].committed)
        ordered -= sum(booked[name][0] for name in node.cancelled)
        for name in (*node.cancelled, *node.moved):
            del booked[name]
        on_their_way[node_id] = booked
        secured = node.stock + sum(volume for volume, _due in booked.values()) - ordered
        found[node_id] = Situation(secured, ordered, on_order)
    return found


def uncancelled_orders(
    instance: Instance, plan: Plan, names: Collection[str]
) -> dict[int, Mapping[str, Order]]:
    """Give, by node, the orders of those cargoes that were placed on its path and not cancelled."""
    found: dict[int, Mapping[str, Order]] = {}
    for node_id, node in plan.nodes.items():
        before = {} if node_id == ROOT else found[instance.tree.parent(node_id)]
        placed = {**before, **{each.cargo: each for each in node.orders if each.cargo in names}}
        found[node_id] = {name: each for name, each in placed.items() if name not in node.cancelled}
    return found
