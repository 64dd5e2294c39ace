"""A plan: what to do at every node, and what comes of it."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from fuelplan_gui.instance.instance import Risk
from fuelplan_gui.instance.tree import ROOT, NodePath
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.reasons import Reason
from fuelplan_gui.solving.running_short import runs_short, tanks_full

Status = Literal["optimal", "feasible", "infeasible", "no-plan"]

COST_KINDS = (
    "imports",
    "exports",
    "cancellations",
    "delays",
    "increase",
    "decrease",
    "shortfall",
    "excess",
    "holding",
    "final-stock",
    "emergency",
    "disposal",
    "fees",
    "penalty",
)


@dataclass(frozen=True, slots=True)
class Order:
    """An order for one cargo.

    `period` is when the cargo is due. Committed cargoes count as ordered today.
    """

    cargo: str
    volume: float
    period: int
    decided_at: NodePath = ()


@dataclass(frozen=True, slots=True)
class Delayed:
    cargo: str
    periods: int


@dataclass(frozen=True, slots=True)
class NodePlan:
    """One node. Orders, cancellations and delays are those decided here; `stock` is closing."""

    path: NodePath
    probability: float
    stock: float
    increase: float = 0.0
    decrease: float = 0.0
    shortfall: float = 0.0
    excess: float = 0.0
    orders: tuple[Order, ...] = ()
    cancelled: tuple[str, ...] = ()
    delayed: tuple[Delayed, ...] = ()
    # The real volume of each cargo that arrives or leaves in this period.
    moved: Mapping[str, float] = field(default_factory=dict)
    # Money booked here, by kind, earnings negative. A leaf books the final stock's value.
    costs: Mapping[str, float] = field(default_factory=dict)
    # All money booked from today to here: at a leaf, the scenario's cost.
    cost_so_far: float = 0.0
    emergency: float = 0.0
    disposal: float = 0.0
    # Cargoes that move here, each with how far above its size it is; below is negative.
    tolerance_used: tuple[tuple[str, float], ...] = ()
    # At a leaf: the volume missing from the minimums of take-or-pay rules.
    not_taken: float = 0.0
    # The price on running short, from today to here. It steers the plan, but nobody pays it.
    short_penalty_so_far: float = field(default=0.0, kw_only=True)

    @property
    def penalty(self) -> float:
        """Give the money paid for fuel not taken."""
        return self.costs.get("penalty", 0.0)


@dataclass(frozen=True)
class Plan:
    """The result of a solve. With no plan found, `nodes` is empty and figures are None."""

    status: Status
    objective: float | None = None
    expected_cost: float | None = None
    bound: float | None = None
    gap: float | None = None
    # By the tree's node ids: today first, and a parent before its children.
    nodes: Mapping[int, NodePlan] = field(default_factory=dict)
    method: str = ""
    seconds: float = 0.0
    # Why there is no plan. The public functions word `reason` into `explanation`.
    reason: Reason | None = None
    explanation: str = ""
    # In words, by name. The public `solve` adds them.
    cautions: Mapping[str, str] = field(default_factory=dict)
    # Set by the public `solve`, so that a report can tell what the plan answers.
    pins: tuple[Pin, ...] = ()
    solved_for: str = ""
    # The cost's gap is still open, but every other choice of today's orders is ruled out.
    orders_settled: bool = field(default=False, kw_only=True)
    # The gap is open though nothing stopped the search: every attempt at a proof failed.
    proof_failed: bool = field(default=False, kw_only=True)

    @property
    def blamed_nodes(self) -> tuple[int, ...]:
        """Where a stock limit is missed, the worst first."""
        misses = self.reason.missed.misses if self.reason and self.reason.missed else ()
        return tuple(dict.fromkeys(miss.node for miss in misses))

    @property
    def orders(self) -> list[Order]:
        return [order for node in self.nodes.values() for order in node.orders]

    @property
    def todays_orders(self) -> tuple[Order, ...]:
        return self.nodes[ROOT].orders if self.nodes else ()

    def scenarios(self) -> dict[int, NodePlan]:
        """The leaves."""
        horizon = max((len(node.path) for node in self.nodes.values()), default=0)
        return {key: node for key, node in self.nodes.items() if len(node.path) == horizon}

    def expected_costs(self) -> dict[str, float]:
        """Give expected cost by kind, in the order of `COST_KINDS`."""
        totals = dict.fromkeys(COST_KINDS, 0.0)
        for node in self.nodes.values():
            for kind, amount in node.costs.items():
                totals[kind] += node.probability * amount
        return totals

    def tail_cost(self, tail: float) -> float:
        """The mean cost of the worst share of the scenarios (CVaR)."""
        leaves = self.scenarios().values()
        return _tail_mean(((leaf.cost_so_far, leaf.probability) for leaf in leaves), tail)

    def objective_with(self, risk: Risk | None) -> float:
        """Weigh the scenarios as a search does: with the price on running short, and the risk."""
        outcomes = [
            (leaf.cost_so_far + leaf.short_penalty_so_far, leaf.probability)
            for leaf in self.scenarios().values()
        ]
        mean = math.fsum(cost * probability for cost, probability in outcomes)
        if risk is None:
            return mean
        return (1 - risk.weight) * mean + risk.weight * _tail_mean(outcomes, risk.tail)

    def chance_short(self) -> float | None:
        """Give the chance of any shortfall or emergency fuel, at any time, on the plan's tree."""
        return self._chance(lambda node: runs_short(node.shortfall, node.emergency))

    def chance_full(self) -> float | None:
        """Give the chance of any excess or disposal, at any time, on the plan's tree."""
        return self._chance(lambda node: tanks_full(node.excess, node.disposal))

    def _chance(self, happens: Callable[[NodePlan], bool]) -> float | None:
        chance, so_far = 0.0, set[NodePath]()
        for node in self.nodes.values():
            if node.path[:-1] in so_far:
                so_far.add(node.path)
            elif happens(node):
                so_far.add(node.path)
                chance += node.probability
        return min(chance, 1.0) if self.nodes else None

    def to_json(self) -> dict[str, Any]:
        """Give what `fuelplan solve --json` prints."""
        result: dict[str, Any] = {
            "status": self.status,
            "objective": self.objective,
            "expected_cost": self.expected_cost,
            "bound": self.bound,
            "gap": self.gap,
            "method": self.method,
            "short": self.chance_short(),
            "full": self.chance_full(),
            "orders": [order_json(order) for order in self.orders],
            "nodes": [_node_json(node) for node in self.nodes.values()],
        }
        if self.cautions:
            result["cautions"] = dict(self.cautions)
        if self.status == "infeasible":
            result["explanation"] = self.explanation
        return result


def _tail_mean(outcomes: Iterable[tuple[float, float]], tail: float) -> float:
    """Each outcome is a cost and its probability."""
    left, total = tail, 0.0
    for cost, probability in sorted(outcomes, key=lambda outcome: -outcome[0]):
        taken = min(left, probability)
        total += taken * cost
        left -= taken
    return total / tail


def order_json(order: Order) -> dict[str, Any]:
    return {
        "cargo": order.cargo,
        "volume": order.volume,
        "period": order.period,
        "decided_at": list(order.decided_at),
    }


def _node_json(node: NodePlan) -> dict[str, Any]:
    return {
        "path": list(node.path),
        "probability": node.probability,
        "stock": node.stock,
        "increase": node.increase,
        "decrease": node.decrease,
        "shortfall": node.shortfall,
        "excess": node.excess,
        "cancelled": list(node.cancelled),
        "delayed": [{"cargo": each.cargo, "periods": each.periods} for each in node.delayed],
        "emergency": node.emergency,
        "disposal": node.disposal,
        "penalty": node.penalty,
        "moved": [{"cargo": cargo, "volume": volume} for cargo, volume in node.moved.items()],
    }
