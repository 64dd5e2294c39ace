"""What the planner can see at a node before deciding there, and which choices are still open."""

from collections.abc import Mapping
from dataclasses import replace

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.prices import price_at
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.next_month.facts import Deal
from fuelplan_gui.solving.instructions import Action
from fuelplan_gui.solving.plan import Plan

# In the order in which a rule of thumb prefers them.
SIGNALS = ("stock", "position", "opening", "demand", "index", "price")


class Situations:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self._instance, self._plan = instance, plan
        self._cargoes = {cargo.id: cargo for cargo in instance.dated_cargoes}
        self._booked: dict[int, Mapping[str, Deal]] = {}
        self._seen: dict[int, tuple[float, ...]] = {}

    def seen(self, node_id: int, action: Action) -> tuple[float, ...]:
        """The `SIGNALS`. A cargo's price is known only in the period in which it is due."""
        if node_id not in self._seen:
            self._seen[node_id] = self._figures(node_id)
        cargo, period = self._cargoes.get(action.cargo), self._instance.tree.depth(node_id)
        if cargo and self._is_due(cargo, action, period):
            return *self._seen[node_id], price_at(self._instance, cargo, node_id)
        return *self._seen[node_id], 0.0

    def is_open(self, node_id: int, action: Action) -> bool:
        """A cargo is ordered once, and changed only if it is on order and its notice is due."""
        if not action.cargo:
            return True
        node, tree = self._plan.nodes[node_id], self._instance.tree
        before = self._bookings(tree.parent(node_id))
        if action.kind in ("order", "sell"):
            return action.cargo not in before
        booking, period = self._bookings(node_id).get(action.cargo), len(node.path)
        if booking is None:
            return False
        if action.kind == "resize":
            return booking.due == booking.moves_in == period
        return self._cargoes[action.cargo].change_period(booking.due) == period

    @staticmethod
    def _is_due(cargo: Cargo, action: Action, period: int) -> bool:
        if action.kind in ("order", "sell"):
            return action.periods == period
        return list(cargo.due_periods) == [period]

    def _figures(self, node_id: int) -> tuple[float, ...]:
        tree, values = self._instance.tree, self._instance.values(node_id)
        parent, period = tree.parent(node_id), tree.depth(node_id)
        opening = self._plan.nodes[parent].stock
        demand = values["thermal-demand"] + values["other-demand"]
        stock = opening + values["production"] - demand
        on_their_way = sum(
            self._cargoes[name].sign * each.volume
            for name, each in self._bookings(parent).items()
            if each.moves_in is not None and each.moves_in >= period
        )
        return stock, stock + on_their_way, opening, demand, values["price-index"]

    def _bookings(self, node_id: int) -> Mapping[str, Deal]:
        """Once the node has decided."""
        if node_id not in self._booked:
            node, tree = self._plan.nodes[node_id], self._instance.tree
            found = {} if node_id == ROOT else dict(self._bookings(tree.parent(node_id)))
            for order in node.orders:
                found[order.cargo] = Deal(order.volume, order.period)
            for name in node.cancelled:
                found[name] = replace(found[name], cancelled=True)
            for delayed in node.delayed:
                found[delayed.cargo] = replace(found[delayed.cargo], delay=delayed.periods)
            self._booked[node_id] = found
        return self._booked[node_id]
