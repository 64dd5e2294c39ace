"""Two plans side by side: the inputs, orders, costs and scenarios in which they differ."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from fuelplan_gui.analysis.decision import difference
from fuelplan_gui.analysis.differences import Difference, InputChange, differences
from fuelplan_gui.analysis.solved import Solved
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.ships import equal_ships, first_ships
from fuelplan_gui.instance.tree import NodePath
from fuelplan_gui.solving.plan import NodePlan, Order, Plan, order_json


@dataclass(frozen=True)
class OrderChange:
    cargo: str
    before: Order | None
    after: Order | None


@dataclass(frozen=True)
class ScenarioChange:
    """The leaf of a scenario that both trees have."""

    path: NodePath
    before: NodePlan
    after: NodePlan

    @property
    def extra_cost(self) -> float:
        return difference(self.after.cost_so_far, self.before.cost_so_far) or 0.0


@dataclass(frozen=True)
class Comparison:
    """The differences between two studies and their plans.

    `orders` has today's orders that differ, and `later_actions` has the nodes where other decisions
    do.
    """

    before: Solved
    after: Solved
    changes: list[InputChange]
    orders: list[OrderChange]
    later_actions: list[tuple[NodePlan, NodePlan]]
    scenarios: list[ScenarioChange]
    # `changes` in words, which the public `compare` adds.
    inputs: Sequence[Difference] = ()

    @property
    def extra_cost(self) -> float | None:
        return difference(self.after.plan.objective, self.before.plan.objective)

    def to_json(self) -> dict[str, Any]:
        """Give what `fuelplan compare --json` prints."""
        return {
            "before": _summary(self.before.plan),
            "after": _summary(self.after.plan),
            "extra_cost": self.extra_cost,
            "inputs": [asdict(each) for each in self.inputs],
            "orders": [
                {
                    "cargo": each.cargo,
                    "before": order_json(each.before) if each.before else None,
                    "after": order_json(each.after) if each.after else None,
                }
                for each in self.orders
            ],
            "scenarios": [
                {
                    "path": list(each.path),
                    "before": {"cost": each.before.cost_so_far, "stock": each.before.stock},
                    "after": {"cost": each.after.cost_so_far, "stock": each.after.stock},
                }
                for each in self.scenarios
            ],
        }


def compare(before: Instance, before_plan: Plan, after: Instance, after_plan: Plan) -> Comparison:
    """Find what differs between two instances, and between the plans that were found for them."""
    old_nodes, new_nodes = (
        {node.path: node for node in plan.nodes.values()} for plan in (before_plan, after_plan)
    )
    shared = [(node, new_nodes[path]) for path, node in old_nodes.items() if path in new_nodes]
    sides = Solved(before, before_plan), Solved(after, after_plan)
    alike = _alike_in_both(before, after)
    return Comparison(
        *sides,
        differences(before, after),
        order_changes(*sides) if shared else [],
        [(old, new) for old, new in shared if _actions(old, alike) != _actions(new, alike)],
        [
            ScenarioChange(old.path, old, new)
            for old, new in shared
            if len(old.path) == before.horizon == after.horizon
        ],
    )


def order_changes(before: Solved, after: Solved) -> list[OrderChange]:
    """List today's orders that differ. Equal ships that only swap places do not."""
    alike = _alike_in_both(before.instance, after.instance)
    old, new = ({each.cargo: each for each in side.plan.todays_orders} for side in (before, after))
    for name in [name for name in old if old[name] == new.get(name)]:
        del old[name], new[name]
    for name, order in list(old.items()):
        swapped = (n for n, each in new.items() if _unnamed(each, alike) == _unnamed(order, alike))
        if (twin := next(swapped, None)) is not None:
            del old[name], new[twin]
    return [OrderChange(cargo, old.get(cargo), new.get(cargo)) for cargo in {**old, **new}]


def _alike_in_both(before: Instance, after: Instance) -> dict[str, object]:
    """Give each cargo a mark that it shares with the ships that are equal to it in both studies."""
    old, new = (first_ships(equal_ships(each)) for each in (before, after))
    return {name: (old.get(name), new.get(name)) for name in {**old, **new}}


def _unnamed(order: Order, alike: Mapping[str, object]) -> tuple[object, ...]:
    return alike[order.cargo], order.volume, order.period


def _actions(node: NodePlan, alike: Mapping[str, object]) -> Counter[object]:
    orders = (_unnamed(order, alike) for order in (node.orders if node.path else ()))
    delays = ((alike[each.cargo], each.periods) for each in node.delayed)
    return Counter([*orders, *(alike[name] for name in node.cancelled), *delays])


def _summary(plan: Plan) -> dict[str, Any]:
    result = {
        "status": plan.status,
        "objective": plan.objective,
        "expected_cost": plan.expected_cost,
        "costs": plan.expected_costs() if plan.nodes else None,
    }
    return result | ({"explanation": plan.explanation} if plan.explanation else {})
