"""The variables of the model: one set a node, so no decision can know the future."""

import math
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import mip

from fuelplan_gui.instance.cargo import Cargo, Delay
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.decisions import NOTHING, Choices, Decisions
from fuelplan_gui.solving.errors import OutOfTime
from fuelplan_gui.solving.milp.idle_limits import without_idle_limits
from fuelplan_gui.solving.plan import Delayed, Order
from fuelplan_gui.solving.scaling import Scaling

Sum = list[tuple[mip.Var, float]]
# The amounts that are decided at a node, and what a unit of each does to the stock.
ADJUSTMENTS = {"increase": 1.0, "decrease": -1.0, "emergency": 1.0, "disposal": -1.0}


@dataclass(frozen=True, eq=False)
class SizedShipment:
    """One size of a cargo, due in one period. `name` numbers the cargo and size from 1."""

    name: str
    cargo: Cargo
    due: int
    volume: float
    ordered_in: int
    changed_in: int
    delays: tuple[Delay, ...]


@dataclass(eq=False)
class NodeVariables:
    """The variables of one node.

    `lineage[t]` is the ancestor in period t. Only variables that can be above 0 exist.
    """

    id: int
    lineage: tuple["NodeVariables", ...]
    values: Mapping[str, float]
    amounts: dict[str, mip.Var] = field(default_factory=dict)
    orders: dict[SizedShipment, mip.Var] = field(default_factory=dict)
    cancels: dict[SizedShipment, mip.Var] = field(default_factory=dict)
    delays: dict[tuple[SizedShipment, Delay], mip.Var] = field(default_factory=dict)
    # By cargo: how far above its size it is.
    tolerance_used: dict[str, mip.Var] = field(default_factory=dict)
    # By the index of a take-or-pay rule whose last cargo is decided here.
    not_taken: dict[int, mip.Var] = field(default_factory=dict)

    @property
    def period(self) -> int:
        return len(self.lineage) - 1


class Variables:
    """A python-mip model with the variables of the given nodes, parents first, and no rows."""

    def __init__(
        self,
        model: mip.Model,
        instance: Instance,
        node_ids: Iterable[int],
        scaling: Scaling,
        deadline: float = math.inf,
    ) -> None:
        self.model, self.instance, self.scaling = model, instance, scaling
        self._deadline = deadline
        # Constants multiply this. CBC would leave a constant out of its gap, and MPS readers
        # disagree on its sign.
        self.one = model.add_var("one", lb=1, ub=1)
        self.shipments = {
            cargo.id: list(_shipments(cargo, number, instance.horizon))
            for number, cargo in enumerate(instance.cargoes, start=1)
        }
        self.cargoes = {cargo.id: cargo for cargo in instance.cargoes}
        self.due_in: dict[int, list[SizedShipment]] = defaultdict(list)
        self.delayed_to: dict[int, list[tuple[SizedShipment, Delay]]] = defaultdict(list)
        self.changed_in: dict[int, list[SizedShipment]] = defaultdict(list)
        self._ordered_in: dict[int, list[SizedShipment]] = defaultdict(list)
        for shipments in self.shipments.values():
            for shipment in shipments:
                self._schedule(shipment)
        self.nodes: dict[int, NodeVariables] = {}
        self.levels: dict[int, list[NodeVariables]] = defaultdict(list)
        given = {node_id: instance.values(node_id) for node_id in node_ids}
        for node_id, values in without_idle_limits(instance, given).items():
            self._watch_the_time()
            self._add_node(node_id, values)

    def future(self) -> list[NodeVariables]:
        return [node for node in self.nodes.values() if node.id != ROOT]

    def ordered(self, node: NodeVariables, shipment: SizedShipment) -> mip.Var:
        """Give the variable that is 1 if the shipment was ordered on the path to the node."""
        if shipment.cargo.committed:
            return self.one
        return node.lineage[shipment.ordered_in].orders[shipment]

    def cancelled(self, node: NodeVariables, shipment: SizedShipment) -> list[mip.Var]:
        if shipment.cargo.cancel is None:
            return []
        return [node.lineage[shipment.changed_in].cancels[shipment]]

    def delayed(self, node: NodeVariables, shipment: SizedShipment) -> list[mip.Var]:
        decider = node.lineage[shipment.changed_in]
        return [decider.delays[shipment, delay] for delay in shipment.delays]

    def on_time(self, node: NodeVariables, shipment: SizedShipment, times: float) -> Sum:
        """Give a sum that is `times` if the shipment is ordered and moves on time."""
        changes = self.cancelled(node, shipment) + self.delayed(node, shipment)
        return [(self.ordered(node, shipment), times), *((each, -times) for each in changes)]

    def moving(self, node: NodeVariables) -> Iterator[tuple[SizedShipment, Sum]]:
        """Yield each shipment that may move at the node, with a sum that is 1 if it does."""
        for shipment in self.due_in[node.period]:
            yield shipment, self.on_time(node, shipment, 1.0)
        for shipment, delay in self.delayed_to[node.period]:
            yield shipment, [(node.lineage[shipment.changed_in].delays[shipment, delay], 1.0)]

    def add_row(self, name: str, terms: Sum, sense: Literal["<", "=", ">"], side: float) -> None:
        self._watch_the_time()
        self.model.add_constr(expression(terms, sense, -side), name)

    def read(self, values: Sequence[float]) -> dict[int, Choices]:
        """Give the decisions that a solution stands for."""
        return {node.id: self._read_node(node, values) for node in self.nodes.values()}

    def switches(self, decisions: Decisions, node_ids: Iterable[int]) -> Sum:
        """Give the value that the decisions give to each yes-or-no variable of those nodes."""
        found: Sum = []
        for node_id in node_ids:
            node, choices = self.nodes[node_id], decisions.get(node_id, NOTHING)
            for shipment, variable in node.orders.items():
                found.append((variable, _is_placed(decisions, node, shipment)))
            for shipment, variable in node.cancels.items():
                chosen = shipment.cargo.id in choices.cancelled
                found.append((variable, chosen and _is_placed(decisions, node, shipment)))
            for (shipment, delay), variable in node.delays.items():
                chosen = Delayed(shipment.cargo.id, delay.periods) in choices.delayed
                found.append((variable, chosen and _is_placed(decisions, node, shipment)))
        return [(variable, float(value)) for variable, value in found]

    def fix(self, decisions: Decisions, node_ids: Sequence[int]) -> None:
        """Leave those nodes no choice but what the decisions say."""
        fixed = self.switches(decisions, node_ids)
        for node_id in node_ids:
            choices, node = decisions.get(node_id, NOTHING), self.nodes[node_id]
            for name in filter(node.amounts.__contains__, ADJUSTMENTS):
                fixed.append((node.amounts[name], getattr(choices, name) / self.scaling.volume))
            used = dict(choices.tolerance_used)
            for name, variable in node.tolerance_used.items():
                fixed.append((variable, used.get(name, 0.0) / self.scaling.volume))
        for variable, value in fixed:
            variable.lb = variable.ub = value

    def _watch_the_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise OutOfTime

    def _schedule(self, shipment: SizedShipment) -> None:
        self.due_in[shipment.due].append(shipment)
        if not shipment.cargo.committed:
            self._ordered_in[shipment.ordered_in].append(shipment)
        if shipment.cargo.cancel or shipment.delays:
            self.changed_in[shipment.changed_in].append(shipment)
        for delay in shipment.delays:
            self.delayed_to[shipment.due + delay.periods].append((shipment, delay))

    def _add_node(self, node_id: int, values: Mapping[str, float]) -> None:
        above = () if node_id == ROOT else self.nodes[self.instance.tree.parent(node_id)].lineage
        node = self.nodes[node_id] = NodeVariables(node_id, (), values)
        node.lineage = (*above, node)
        self.levels[node.period].append(node)

        def switch(name: str) -> mip.Var:
            return self.model.add_var(f"{name}_n{node_id}", var_type=mip.BINARY)

        for shipment in self._ordered_in[node.period]:
            node.orders[shipment] = switch(f"order_{shipment.name}")
        for shipment in self.changed_in[node.period]:
            if shipment.cargo.cancel:
                node.cancels[shipment] = switch(f"cancel_{shipment.name}")
            for delay in shipment.delays:
                node.delays[shipment, delay] = switch(f"delay{delay.periods}_{shipment.name}")
        for name, (least, most) in self._ranges(node).items():
            unit = self.scaling.volume
            node.amounts[name] = self.model.add_var(f"{name}_n{node_id}", least / unit, most / unit)

    def _ranges(self, node: NodeVariables) -> dict[str, tuple[float, float]]:
        if node.id == ROOT:
            return {"stock": (self.instance.initial_stock, self.instance.initial_stock)}
        values = node.values
        limits = {
            "increase": values["increase-limit"],
            "decrease": min(values["decrease-limit"], values["production"]),
            "shortfall": min(values["shortfall-limit"], values["stock-min"]),
            "excess": values["excess-limit"] if values["stock-max"] < math.inf else 0.0,
            "emergency": math.inf if math.isfinite(values["emergency-price"]) else 0.0,
            "disposal": math.inf if math.isfinite(values["disposal-price"]) else 0.0,
        }
        ranges = {name: (0.0, most) for name, most in limits.items() if most > 0}
        return {"stock": hard_limits(values), **ranges}

    def _read_node(self, node: NodeVariables, values: Sequence[float]) -> Choices:
        def amount(name: str) -> float:
            return float(values[node.amounts[name].idx]) if name in node.amounts else 0.0

        # Where both are free of charge, a solver may raise and lower production at once.
        change = _without_noise(amount("increase") - amount("decrease"), self.scaling.volume)
        added = _without_noise(amount("emergency") - amount("disposal"), self.scaling.volume)
        used = {
            name: _without_noise(float(values[variable.idx]), self.scaling.volume)
            for name, variable in node.tolerance_used.items()
        }
        orders = [each for each, switch in node.orders.items() if values[switch.idx] > 0.5]
        cancels = [each for each, switch in node.cancels.items() if values[switch.idx] > 0.5]
        delays = [each for each, switch in node.delays.items() if values[switch.idx] > 0.5]
        return Choices(
            tuple(Order(each.cargo.id, each.volume, each.due) for each in orders),
            tuple(each.cargo.id for each in cancels),
            tuple(Delayed(each.cargo.id, delay.periods) for each, delay in delays),
            max(0.0, change),
            max(0.0, -change),
            max(0.0, added) if "emergency" in node.amounts else 0.0,
            max(0.0, -added) if "disposal" in node.amounts else 0.0,
            tuple((name, more) for name, more in used.items() if more),
        )


def hard_limits(values: Mapping[str, float]) -> tuple[float, float]:
    """Give the least and the most closing stock that a node allows."""
    least = max(0.0, values["stock-min"] - values["shortfall-limit"])
    return least, values["stock-max"] + values["excess-limit"]


def net_demand(values: Mapping[str, float]) -> float:
    """Give what a node takes from the stock before any decision."""
    return values["thermal-demand"] + values["other-demand"] - values["production"]


def expression(terms: Sum, sense: str = "", constant: float = 0.0) -> mip.LinExpr:
    """Build an expression in one step, since adding terms one by one takes quadratic time."""
    merged: dict[mip.Var, float] = {}
    for variable, coefficient in terms:
        merged[variable] = merged.get(variable, 0.0) + coefficient
    kept = {variable: coefficient for variable, coefficient in merged.items() if coefficient}
    return mip.LinExpr(expr=kept, const=constant, sense=sense)


def _shipments(cargo: Cargo, number: int, horizon: int) -> Iterator[SizedShipment]:
    for due in cargo.due_periods:
        dates = cargo.order_period(due), cargo.change_period(due)
        delays = cargo.delays_offered(due, horizon)
        for size, volume in enumerate(cargo.volumes, start=1):
            yield SizedShipment(f"c{number}_t{due}_s{size}", cargo, due, volume, *dates, delays)


def _is_placed(decisions: Decisions, node: NodeVariables, shipment: SizedShipment) -> bool:
    orders = decisions.get(node.lineage[shipment.ordered_in].id, NOTHING).orders
    purchase = Order(shipment.cargo.id, shipment.volume, shipment.due)
    return shipment.cargo.committed or purchase in orders


def _without_noise(amount: float, unit: float) -> float:
    """Convert from the solver's units to the planner's, as a short decimal if one is very near."""
    short = round(amount, 6)
    return float(f"{(short if abs(short - amount) < 1e-8 else amount) * unit:.13g}")
