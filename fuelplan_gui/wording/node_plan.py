"""What a plan does and expects at one node, for the tree and the inspector."""

from functools import cached_property

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.ships import equal_ships, first_ships
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _, show_amount, show_chance, show_sum
from fuelplan_gui.solving.instructions import NEGLIGIBLE, Action, actions_at, ships_together
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.actions import action_phrase
from fuelplan_gui.wording.money import spending_lines


class PlanAtNodes:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan, self.nodes = instance, plan, plan.nodes
        self._mean_costs: dict[int, float] = {}

    @cached_property
    def values_final_stock(self) -> bool:
        return any(node.costs.get("final-stock") for node in self.nodes.values())

    def mean_cost(self, node_id: int) -> float:
        """Return the expected cost of the scenarios that pass through a node, from today on."""
        if node_id not in self._mean_costs:
            tree, node = self.instance.tree, self.nodes[node_id]
            children = tree.children(node_id)
            if not children:
                return node.cost_so_far
            if node.probability > 0:
                shares = [self.nodes[each].probability / node.probability for each in children]
            else:
                shares = list(map(float, tree.child_shares(node_id).values()))
            costs = zip(shares, map(self.mean_cost, children), strict=True)
            self._mean_costs[node_id] = sum(share * cost for share, cost in costs)
        return self._mean_costs[node_id]

    def cost_ahead(self, node_id: int) -> float:
        """Return the expected cost of the periods that follow a node. Today has all of it ahead."""
        spent = self.nodes[node_id].cost_so_far if node_id != ROOT else 0.0
        return self.mean_cost(node_id) - spent

    @cached_property
    def _first_ships(self) -> dict[str, str]:
        return first_ships(equal_ships(self.instance))

    def actions(self, node_id: int) -> list[Action]:
        return ships_together(actions_at(self.instance, self.nodes[node_id]), self._first_ships)

    def decisions(self, node_id: int) -> list[str]:
        phrases = (action_phrase(self.instance, action) for action in self.actions(node_id))
        return [f"{phrase[0].upper()}{phrase[1:]}." for phrase in phrases]

    def figures(self, node_id: int) -> list[str]:
        """Return a line for each of the node's stock, chance and costs."""
        instance, node = self.instance, self.nodes[node_id]
        lines = []
        if node_id != ROOT:
            lines.append(self._stock_line(node_id))
            lines.append(
                _("Chance from today: {chance}").format(chance=show_chance(node.probability))
            )
            lines += spending_lines(instance, node)
        if instance.tree.children(node_id):
            text, cost = _("Expected cost from here on: {amount}"), self.cost_ahead(node_id)
        else:
            text, cost = _("Cost of this scenario: {amount}"), node.cost_so_far
        net = f" ({_('cash less the stock left')})" if self.values_final_stock else ""
        return [*lines, text.format(amount=show_sum(cost, instance.currency)) + net]

    def _stock_line(self, node_id: int) -> str:
        node, unit = self.nodes[node_id], self.instance.volume_unit
        text = _("Closing stock: {volume}")
        if node.shortfall > NEGLIGIBLE:
            text = _("Closing stock: {volume}, which is {outside} below the minimum")
        elif node.excess > NEGLIGIBLE:
            text = _("Closing stock: {volume}, which is {outside} above the maximum")
        outside = max(node.shortfall, node.excess)
        return text.format(
            volume=show_node_volume(node.stock, unit), outside=show_node_volume(outside, unit)
        )


def show_node_volume(volume: float, unit: str = "") -> str:
    """Show a worked-out volume without decimals that mean nothing, as 28,333 or 93.5."""
    return show_amount(volume, unit, 0 if abs(volume) >= 1000 else 1 if abs(volume) >= 100 else 2)
