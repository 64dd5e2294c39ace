"""The plan checker: follow the decisions down the tree, and work out all that comes of them.

It is the second opinion on every search, so it shares no code with them, not even the methods
of `Cargo` that say when a choice is made. Its messages are for the log.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT, Node, NodePath
from fuelplan_gui.solving.bookings import TOLERANCE, Booking, Contracts, check_pin, require
from fuelplan_gui.solving.decisions import NOTHING, Choices, Decisions
from fuelplan_gui.solving.errors import PlanRejected
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import NodePlan, Order, Plan

_DIGITS = 12
# The amounts that have a limit and a cost. Emergency fuel and disposal have only a price.
_LIMITED = frozenset({"increase", "decrease", "shortfall", "excess"})
# Some of a NodePlan's fields.
_Figures = dict[str, Any]


def checked_plan(instance: Instance, decisions: Decisions, pins: Iterable[Pin] = ()) -> Plan:
    """Check the decisions and make a "feasible" plan of them, or raise PlanRejected."""
    plan = Plan("feasible", nodes=_Walk(instance, decisions).nodes())
    for pin in pins:
        check_pin(pin, plan.todays_orders)
    expected = math.fsum(leaf.probability * leaf.cost_so_far for leaf in plan.scenarios().values())
    steered = instance.risk or instance.short_penalty
    objective = plan.objective_with(instance.risk) if steered else expected
    return replace(plan, objective=_tidy(objective), expected_cost=_tidy(expected))


class _Past(NamedTuple):
    """What a node hands on to its children. Its figures are not rounded."""

    path: NodePath
    bookings: Mapping[str, Booking]
    stock: float
    largest_volume: float
    cost: float
    short_penalty: float = 0.0


class _Walk:
    def __init__(self, instance: Instance, decisions: Decisions) -> None:
        self._instance, self._decisions = instance, decisions
        self._cargoes = {cargo.id: cargo for cargo in instance.cargoes}
        self._exports = {cargo.id for cargo in instance.cargoes if cargo.direction == "export"}
        self._horizon = instance.horizon
        self._inherited = [instance.period_values(each) for each in range(self._horizon + 1)]
        self._contracts = Contracts(instance)
        self._probabilities = instance.tree.probabilities()

    def nodes(self) -> dict[int, NodePlan]:
        tree, stock = self._instance.tree, self._instance.initial_stock
        require(all(node_id in tree for node_id in self._decisions), "an unknown node decides")
        found = {}
        pending = [(ROOT, _Past((), {}, stock, stock, 0.0))]
        while pending:
            node_id, past = pending.pop()
            path = () if node_id == ROOT else (*past.path, tree[node_id].name)
            try:
                found[node_id], past = self._visit(node_id, path, past)
            except PlanRejected as fault:
                raise PlanRejected(f"at {'/'.join(path) or 'the root'}: {fault}") from None
            pending += [(child, past) for child in reversed(tree.children(node_id))]
        return found

    def _visit(self, node_id: int, path: NodePath, past: _Past) -> tuple[NodePlan, _Past]:
        choices, period = self._decisions.get(node_id, NOTHING), len(path)
        if node_id == ROOT:
            choices = self._contracts.with_committed(choices)
        bookings = self._contracts.book(choices, period, past.bookings)
        if period == self._horizon:
            self._contracts.check_scenario(bookings)
        if node_id == ROOT:
            require(not choices.increase and not choices.decrease, "production changes today")
            moves = choices.emergency or choices.disposal or choices.tolerance_used
            require(not moves, "fuel moves today")
            figures: _Figures = {"stock": float(past.stock)}
            past = past._replace(bookings=bookings)
        else:
            figures, past = self._run_period(node_id, path, choices, bookings, past)
        node = NodePlan(
            path,
            _tidy(self._probabilities[node_id], digits=15),
            orders=tuple([Order(o.cargo, o.volume, o.period, path) for o in choices.orders]),
            cancelled=choices.cancelled,
            delayed=choices.delayed,
            tolerance_used=choices.tolerance_used,
            **figures,
        )
        return node, past

    def _run_period(
        self,
        node_id: int,
        path: NodePath,
        choices: Choices,
        bookings: Mapping[str, Booking],
        past: _Past,
    ) -> tuple[_Figures, _Past]:
        period, node = len(path), self._instance.tree[node_id]
        values = {**self._inherited[period], **node.values}
        moved = self._moved(period, choices, bookings)
        require(len(moved) <= values["berths"], "more cargoes move than there are berths")
        stock, largest, amounts = self._close_stock(values, choices, moved, past)
        closing = _tidy(max(0.0, stock), largest)
        costs = self._cargo_costs(node, period, values["price-index"], bookings, moved)
        for name, amount in amounts.items():
            if name in _LIMITED:
                costs[name] = amount * values[f"{name}-cost"]
        costs["holding"] = closing * values["holding-cost"]
        if "emergency" in amounts:
            costs["emergency"] = amounts["emergency"] * values["emergency-price"]
        if "disposal" in amounts:
            costs["disposal"] = -amounts["disposal"] * values["disposal-price"]
        if period == self._horizon:
            fixed, premium = self._instance.final_stock_value, self._instance.final_stock_premium
            costs["final-stock"] = -closing * _priced(fixed, premium, values["price-index"])
            not_taken, costs["penalty"] = self._contracts.take_or_pay(bookings)
            amounts["not_taken"] = _tidy(not_taken)
        money = [past.cost, *costs.values()]
        total = math.fsum(money)
        short = amounts.get("shortfall", 0.0) + amounts.get("emergency", 0.0)
        short_penalty = past.short_penalty + short * self._instance.short_penalty
        figures = {
            "short_penalty_so_far": short_penalty,
            "stock": closing,
            "moved": moved,
            "costs": {kind: _tidy(each) for kind, each in costs.items() if each},
            "cost_so_far": _tidy(total, max(abs(total), *map(abs, money))),
            **amounts,
        }
        return figures, _Past(path, bookings, stock, largest, total, short_penalty)

    def _close_stock(
        self, values: Mapping[str, float], choices: Choices, moved: Mapping[str, float], past: _Past
    ) -> tuple[float, float, dict[str, float]]:
        """Give the closing stock, the largest volume so far, and the amounts that are not 0."""
        flows = [past.stock, values["production"], choices.increase, -choices.decrease]
        flows += [-values["thermal-demand"], -values["other-demand"]]
        flows += [choices.emergency, -choices.disposal]
        for name, size in moved.items():
            flows.append(-size if name in self._exports else size)
        stock, largest = math.fsum(flows), max(past.largest_volume, *map(abs, flows))
        slack, amounts = TOLERANCE * largest, {}
        for name, amount in (
            ("increase", choices.increase),
            ("decrease", choices.decrease),
            ("shortfall", max(0.0, values["stock-min"] - stock)),
            ("excess", max(0.0, stock - values["stock-max"])),
            ("emergency", choices.emergency),
            ("disposal", choices.disposal),
        ):
            if not amount:
                continue
            if name not in _LIMITED:
                priced = math.isfinite(values[f"{name}-price"])
                require(priced and 0 < amount < math.inf, f"{name} is not possible")
            elif not 0 < amount <= values[f"{name}-limit"] + slack:
                raise PlanRejected(f"the {name} of {amount} is outside its limits")
            amounts[name] = _tidy(amount, largest)
        require(choices.decrease <= values["production"] + slack, "production is below 0")
        require(stock >= -slack, "the stock is below 0")
        return stock, largest, amounts

    def _moved(
        self, period: int, choices: Choices, bookings: Mapping[str, Booking]
    ) -> dict[str, float]:
        moved = {
            name: booking.volume
            for name, booking in bookings.items()
            if booking.due + booking.delay == period and not booking.cancelled
        }
        for name, more in dict(choices.tolerance_used).items():
            require(name in moved and not bookings[name].delay, f"{name} does not move on time")
            most = (self._cargoes[name].tolerance + TOLERANCE) * moved[name]
            require(abs(more) <= most, f"{name} is outside its tolerance")
            moved[name] = _tidy(moved[name] + more, digits=14)
        return moved

    def _cargo_costs(
        self,
        node: Node,
        period: int,
        index: float,
        bookings: Mapping[str, Booking],
        moved: Mapping[str, float],
    ) -> dict[str, float]:
        costs: dict[str, float] = defaultdict(float)
        for name, booking in bookings.items():
            if booking.due != period:
                continue
            cargo, here = self._cargoes[name], node.terms_for(name)
            if booking.cancelled and cargo.cancel:
                cost = _in_force(here.cancel_cost if here else None, cargo.cancel.cost)
                costs["cancellations"] += booking.volume * cost + cargo.cancel.fee
                continue
            usual = _priced(cargo.price, cargo.premium, index)
            worth = moved.get(name, booking.volume) * _in_force(here.price if here else None, usual)
            costs["fees"] += cargo.fee
            if name in self._exports:
                costs["exports"] -= worth
            else:
                costs["imports"] += worth
            for delay in cargo.delays:
                if delay.periods == booking.delay:
                    costs["delays"] += booking.volume * delay.cost + delay.fee
        return dict(costs)


def _priced(fixed: float, premium: float | None, index: float) -> float:
    return fixed if premium is None else index + premium


def _in_force(at_node: float | None, usual: float) -> float:
    return usual if at_node is None else at_node


def _tidy(figure: float, among: float = 0.0, digits: int = _DIGITS) -> float:
    """Drop the last digits, which are rounding error in a sum of figures as large as `among`."""
    if not figure:
        return 0.0
    return round(figure, digits - 1 - math.floor(math.log10(among or abs(figure)))) + 0.0
