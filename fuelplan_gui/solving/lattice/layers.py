"""The tree as arrays, one layer of nodes for each period."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.prices import (
    cancel_cost_at,
    final_stock_value_at,
    price_at,
    price_without_terms,
)
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.lattice.piecewise import Floats, Integers

_SAY_OF_HARD_LIMITS = 0.3


@dataclass(frozen=True)
class Layer:
    """The nodes of one period: all first children, then all second children, and so on.

    A node's stock is its `idle_stock` plus its *position*: all that cargoes and changes of
    production have added on the way there. Positions compare across nodes; stocks do not.
    """

    nodes: list[int]
    parents: Integers
    # The nodes of each rank among siblings.
    ranks: list[slice]
    probability: Floats
    idle_stock: Floats
    values: Mapping[str, Floats]
    # The places of the nodes that have terms of their own for some cargo.
    with_terms: Sequence[int] = ()

    @property
    def band(self) -> tuple[Floats, Floats]:
        """Give the positions between which there is neither shortfall nor excess."""
        values = self.values
        return values["stock-min"] - self.idle_stock, values["stock-max"] - self.idle_stock

    @property
    def hard_limits(self) -> tuple[Floats, Floats]:
        """Give the least and the greatest position allowed."""
        low, high = self.band
        least = np.maximum(low - self.values["shortfall-limit"], -self.idle_stock)
        return least, high + self.values["excess-limit"]

    @property
    def production_limits(self) -> tuple[Floats, Floats]:
        """Give the most that production can fall, and rise."""
        values = self.values
        return np.minimum(values["decrease-limit"], values["production"]), values["increase-limit"]


class Layers:
    """The tree's nodes as arrays, indexed by period.

    Money is weighted by probability throughout, so expectations are sums.
    """

    def __init__(self, instance: Instance, probabilities: Mapping[int, float]) -> None:
        self.instance = instance
        stock = np.array([float(instance.initial_stock)])
        self._layers = [Layer([ROOT], np.zeros(1, np.intp), [], np.ones(1), stock, {})]
        for period in range(1, instance.horizon + 1):
            self._layers.append(self._next_layer(period, probabilities))
        self._prices: dict[tuple[str, int], tuple[Floats, Floats]] = {}
        self._terms: dict[tuple[str, int, int], tuple[Floats, Floats]] = {}

    def __getitem__(self, period: int) -> Layer:
        return self._layers[period]

    def reweighted(self, weights: Floats) -> "Layers":
        """The same, with other probabilities for the leaves."""
        twin = object.__new__(Layers)
        twin.instance, twin._prices, twin._terms = self.instance, self._prices, {}
        twin.final_stock_value, twin._layers = self.final_stock_value, self._layers[:1]
        for layer in reversed(self.periods):
            twin._layers.insert(1, replace(layer, probability=weights))
            weights = _summed(weights, layer.parents)
        return twin

    @property
    def periods(self) -> list[Layer]:
        """List the layers of all periods, without today's."""
        return self._layers[1:]

    def handed_down(self, figures: Floats, period: int, later: int) -> Floats:
        """Give each node of the later period the figure of its ancestor."""
        for layer in self._layers[period + 1 : later + 1]:
            figures = figures[layer.parents]
        return figures

    @cached_property
    def influence(self) -> list[Floats]:
        """Give each node's say in today's orders, by period, as shares of one.

        That is its probability, but for the way to a node whose hard limit a usual plan would
        break: however unlikely it is, the orders must suit it.
        """
        shares: list[Floats] = []
        pressed: Floats = np.zeros(len(self._layers[-1].nodes))
        for layer in reversed(self.periods):
            least, most = layer.hard_limits
            usual = float(layer.band[0] @ layer.probability)
            pressed[least.argmax()] += least.max() > usual
            pressed[most.argmin()] += most.min() < usual
            extra = _SAY_OF_HARD_LIMITS * pressed / (pressed.sum() or 1)
            shares.append((1 - extra.sum()) * layer.probability + extra)
            pressed = _summed(pressed, layer.parents)
        return [np.ones(1), *reversed(shares)]

    @cached_property
    def final_stock_value(self) -> Floats:
        """Give the value of a unit of stock at each leaf, not weighted by probability."""
        return np.array([final_stock_value_at(self.instance, leaf) for leaf in self[-1].nodes])

    @cached_property
    def congested(self) -> set[int]:
        """List the periods in which more cargoes could move than some node has berths."""
        ships: Counter[int] = Counter()
        for cargo in self.instance.cargoes:
            delays = [0, *(delay.periods for delay in cargo.delays)]
            ships.update({due + delay for due in cargo.due_periods for delay in delays})
        numbered = enumerate(self.periods, start=1)
        return {period for period, each in numbered if ships[period] > each.values["berths"].min()}

    @cached_property
    def turnover(self) -> float:
        """Give the most that a plan can spend and earn on cargoes.

        It serves as a scale where costs cancel out.
        """
        total = 0.0
        for cargo in self.instance.cargoes:
            prices = (self.terms(cargo, due, due)[0] for due in cargo.due_periods)
            total += max(cargo.volumes) * max(np.abs(price).sum() for price in prices)
        return float(total)

    def terms(self, cargo: Cargo, due: int, seen_from: int) -> tuple[Floats, Floats]:
        """Give a unit's price and cancellation cost, summed over the due nodes below each node."""
        key = (cargo.id, due, seen_from)
        if key not in self._terms:
            if seen_from == due:
                (price, cancel), probability = self.prices(cargo, due), self[due].probability
                self._terms[key] = price * probability, cancel * probability
            else:
                parents = self[seen_from + 1].parents
                price, cancel = self.terms(cargo, due, seen_from + 1)
                self._terms[key] = (_summed(price, parents), _summed(cancel, parents))
        return self._terms[key]

    def prices(self, cargo: Cargo, due: int) -> tuple[Floats, Floats]:
        """Give a unit's price and cancellation cost at each due node, not weighted."""
        if (cargo.id, due) not in self._prices:
            instance, layer = self.instance, self[due]
            # Nodes with one index and no terms of their own have one price, so one is asked.
            index = layer.values["price-index"].tolist()
            asked = dict(zip(index, layer.nodes, strict=True))
            usual = {key: price_without_terms(instance, cargo, node) for key, node in asked.items()}
            price = np.array([usual[key] for key in index], float)
            cancel = np.full(len(price), cargo.cancel.cost if cargo.cancel else 0, float)
            for place in layer.with_terms:
                price[place] = price_at(instance, cargo, layer.nodes[place])
                cancel[place] = cancel_cost_at(instance, cargo, layer.nodes[place])
            self._prices[cargo.id, due] = price, cancel
        return self._prices[cargo.id, due]

    def _next_layer(self, period: int, probabilities: Mapping[int, float]) -> Layer:
        tree, above = self.instance.tree, self[period - 1]
        families = [tree.children(node_id) for node_id in above.nodes]
        nodes: list[int] = []
        parents: list[int] = []
        ranks: list[slice] = []
        having = list(range(len(families)))
        while having := [index for index in having if len(families[index]) > len(ranks)]:
            here = slice(len(nodes), len(nodes) + len(having))
            nodes += [families[index][len(ranks)] for index in having]
            parents += having
            ranks.append(here)
        inherited = self.instance.period_values(period)
        values = {name: np.full(len(nodes), float(inherited[name])) for name in PARAMETERS}
        for index, node_id in enumerate(nodes):
            for name, value in tree[node_id].values.items():
                values[name][index] = value
        surplus = values["production"] - values["thermal-demand"] - values["other-demand"]
        probability = np.array([probabilities[node_id] for node_id in nodes])
        idle_stock = above.idle_stock[parents] + surplus
        with_terms = [index for index, node_id in enumerate(nodes) if tree[node_id].terms]
        return Layer(nodes, np.array(parents), ranks, probability, idle_stock, values, with_terms)


def _summed(figures: Floats, parents: Integers) -> Floats:
    return np.bincount(parents, figures).astype(float)
