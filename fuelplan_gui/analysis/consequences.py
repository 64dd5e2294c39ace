"""The main way in which one plan is worse than another: in what, when, and how likely."""

from collections import defaultdict
from dataclasses import dataclass

from fuelplan_gui.analysis.supply import supply_of, trouble
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.prices import price_at
from fuelplan_gui.solving.instructions import NEGLIGIBLE
from fuelplan_gui.solving.plan import Plan

# These are told before any other cost: running short matters most to a buyer.
_SHORTAGES = ("emergency", "shortfall")
_OVERFLOWS = ("disposal", "excess")
# A shortage that explains less than this share of the largest rise is not the reason.
_TELLING_SHARE = 0.1

# A kind of cost, and for imports the cargo.
_Item = tuple[str, str]


@dataclass(frozen=True)
class Consequence:
    """There is more of one `kind` of cost with that `chance`, likeliest in that `period`.

    For imports it is of one `cargo`. For a supply trouble, `risk` is the chance of running short,
    or else of full tanks, in the plan and in the other. `newly_ordered` has the imports that only
    the other plan orders today.
    """

    kind: str
    cargo: str
    chance: float
    period: int
    only_then: bool
    risk: tuple[float, float] | None = None
    newly_ordered: tuple[str, ...] = ()


def consequence_of(
    instance: Instance, plan: Plan, other: Plan, passed_over: str | None = None
) -> Consequence | None:
    """`passed_over` is a cargo whose own price is left out."""
    rises: dict[_Item, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for sign, each in ((1, other), (-1, plan)):
        for node_id, node in each.nodes.items():
            for kind, money in node.costs.items():
                if kind != "imports":
                    rises[kind, ""][node_id] += sign * money
            for name, volume in node.moved.items():
                cargo = instance.cargo(name)
                if cargo and cargo.direction == "import" and name != passed_over:
                    price = price_at(instance, cargo, node_id)
                    rises["imports", name][node_id] += sign * volume * price
    means = {
        item: sum(plan.nodes[node_id].probability * rise for node_id, rise in by_node.items())
        for item, by_node in rises.items()
    }
    largest = max(means.values(), default=0.0)
    if largest <= NEGLIGIBLE:
        return None
    shortages = [item for item in means if item[0] in _SHORTAGES]
    telling = [item for item in shortages if means[item] >= _TELLING_SHARE * largest]
    kind, name = max(telling or means, key=means.__getitem__)
    floor = 1e-9 * max(rises[kind, name].values())
    more = {node_id: rise for node_id, rise in rises[kind, name].items() if rise > floor}
    where = trouble(instance.tree, more, adds_up=True)
    risk = None
    if kind in _SHORTAGES + _OVERFLOWS:
        supplies = (supply_of(instance, each) for each in (plan, other))
        before, after = ((s.short if kind in _SHORTAGES else s.full).chance for s in supplies)
        risk = before, after
    only_then = len(set(map(instance.tree.depth, more))) == 1
    before_today = {order.cargo for order in plan.todays_orders}
    new = tuple(
        order.cargo
        for order in other.todays_orders
        if order.cargo not in before_today and ("imports", order.cargo) in rises
    )
    return Consequence(kind, name, where.chance, where.worst_period, only_then, risk, new)
