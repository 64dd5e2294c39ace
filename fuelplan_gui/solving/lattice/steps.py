"""The steps of the dynamic programme, each backward on a value function and forward on a plan.

A value function, or cost-to-go, gives the least expected cost still to come, by state, node and
position. Each step's `states` is how many there are before it, and its `figures` are all that
going back through it depends on.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fuelplan_gui.solving.lattice import piecewise
from fuelplan_gui.solving.lattice.layers import Layer
from fuelplan_gui.solving.lattice.levels import BREAKPOINTS_A_PART, Lattice
from fuelplan_gui.solving.lattice.piecewise import INFINITE, Flags, Floats, Integers, Piecewise
from fuelplan_gui.solving.lattice.reach import Adjustment, Closing
from fuelplan_gui.solving.lattice.recent_sweeps import Figures
from fuelplan_gui.solving.lattice.schedule import Decide

# Costs that differ by less than this share are a tie, which doing nothing wins.
_TIE = 1e-13


class Walkers(NamedTuple):
    """Where a plan stands at each node of a layer."""

    state: Integers
    level: Floats


class _Step:
    def __init__(self, lattice: Lattice, layer: Layer, states: int) -> None:
        self.lattice, self.layer, self.states = lattice, layer, states
        self.nodes = len(layer.nodes)

    def _places(self, state: Integers | int, level: Floats) -> Floats:
        """Give the places of states and levels on a value function's axis.

        The last dimension is the node.
        """
        return (state * self.nodes + np.arange(self.nodes)) * self.lattice.stride + level


class RevealStep(_Step):
    """The outcome of a period becomes known. Costs are weighted, so the expectation is a sum."""

    def __init__(self, lattice: Lattice, layer: Layer, states: int, period: int) -> None:
        super().__init__(lattice, layer, states)
        self.period, self.families = period, layer.ranks[0].stop

    @property
    def figures(self) -> Figures:
        return self.states, self.layer.parents

    def back(self, after: Piecewise) -> Piecewise:
        if len(self.layer.ranks) == 1:
            return after
        starts = self.lattice.row_starts(after, self.states * self.nodes)
        groups = np.array_split(
            np.arange(self.states), min(self.states, 1 + len(after.x) // BREAKPOINTS_A_PART)
        )
        return piecewise.joined([self._summed(after, starts, each[:, None]) for each in groups])

    def _summed(self, after: Piecewise, starts: Integers, state: Integers) -> Piecewise:
        layer, lattice, families = self.layer, self.lattice, self.families
        parts = []
        for rank in layer.ranks:
            rows = state * self.nodes + np.arange(rank.start, rank.stop)
            to_rows = state * families + layer.parents[rank]
            parts.append(lattice.copied(after, starts, rows.ravel(), to_rows.ravel()))
        return lattice.summed(parts, self.children.T >= 0)

    @cached_property
    def children(self) -> Integers:
        """Give each child's place in the layer, by parent and rank, or -1 where there is none."""
        children = np.full((self.families, len(self.layer.ranks)), -1)
        for column, rank in zip(children.T, self.layer.ranks, strict=True):
            column[self.layer.parents[rank]] = np.arange(rank.start, rank.stop)
        return children

    def forward(self, walkers: Walkers) -> Walkers:
        return Walkers(walkers.state[self.layer.parents], walkers.level[self.layer.parents])


class DecideStep(_Step):
    """One choice about one cargo. Its arrays are by state and choice, and `costs` by node too."""

    def __init__(self, lattice: Lattice, layer: Layer, stage: Decide) -> None:
        super().__init__(lattice, layer, stage.sources)
        self.stage = stage
        shape = (stage.sources, len(stage.choices))
        self.targets, self.volumes = np.zeros(shape, np.intp), np.zeros(shape)
        self.costs = np.full((*shape, self.nodes), np.inf)
        for source, choice, target, volume, cost in stage.moves:
            self.targets[source, choice], self.volumes[source, choice] = target, volume
            self.costs[source, choice] = 0 if cost is None else cost
        self.shifts = lattice.nearest(self.volumes)

    @property
    def figures(self) -> Figures:
        return self.stage.targets, self.targets, self.shifts, self.costs

    @cached_property
    def possible(self) -> Flags:
        return self.costs < np.inf

    def back(self, after: Piecewise, allowed: Flags) -> Piecewise:
        starts = self.lattice.row_starts(after, self.stage.targets * self.nodes)
        size = max(1, BREAKPOINTS_A_PART * self.stage.targets // (len(after.x) + 1))
        parts = []
        for first in range(0, self.states, size):
            best = INFINITE
            for choice in range(len(self.stage.choices)):
                state, node = allowed[first : first + size, choice].nonzero()
                if len(node):
                    state = state + first
                    rows = self.targets[state, choice] * self.nodes + node
                    to_rows = state * self.nodes + node
                    shift, cost = self.shifts[state, choice], self.costs[state, choice, node]
                    option = self.lattice.copied(after, starts, rows, to_rows, shift, cost)
                    best = piecewise.minimum(best, option)
            parts.append(best)
        return piecewise.joined(parts)

    def choose(self, walkers: Walkers, after: Piecewise, allowed: Flags) -> Integers:
        state, choice = walkers.state, np.arange(len(self.stage.choices))[:, None]
        if len(choice) == 1:
            return np.zeros_like(state)
        level = walkers.level + self.shifts[state, choice]
        cost = after.at(self._places(self.targets[state, choice], level))
        move = state, choice, np.arange(self.nodes)
        cost += np.where(allowed[move], self.costs[move], np.inf)
        chosen: Integers = ties_with(cost, cost.min(axis=0)).argmax(axis=0)
        return chosen

    def forward(self, walkers: Walkers, chosen: Integers) -> Walkers:
        move = walkers.state, chosen
        return Walkers(self.targets[move], walkers.level + self.shifts[move])


class Leeway(NamedTuple):
    """How many levels each row or walker may rise and fall, and at which node it is."""

    node: Integers
    rise: Floats
    fall: Floats


class AdjustStep(_Step):
    """An amount is chosen freely, within limits."""

    def __init__(self, lattice: Lattice, layer: Layer, states: int, adjustment: Adjustment) -> None:
        super().__init__(lattice, layer, states)
        self.adjustment = adjustment
        # These are by state and node.
        self._rise, self._fall = (
            lattice.above(limit) + np.zeros((states, 1))
            for limit in (adjustment.rise, adjustment.fall)
        )
        self._rise_cost = adjustment.rise_cost / lattice.levels_a_unit
        self._fall_cost = adjustment.fall_cost / lattice.levels_a_unit
        self.is_tolerance = not isinstance(adjustment.subject, str)

    @property
    def figures(self) -> Figures:
        return self.is_tolerance, self._rise, self._fall, self._rise_cost, self._fall_cost

    def leeway(self, state: Integers, node: Integers) -> Leeway:
        return Leeway(node, self._rise[state, node], self._fall[state, node])

    def back(self, after: Piecewise, leeway: Leeway | None = None) -> Piecewise:
        """Give the infimal convolution of the value function with the cost of adjusting.

        `leeway` is by row. Without it, the rows are those of every state and node.
        """
        if leeway is None:
            node = np.tile(np.arange(self.nodes), self.states)
            leeway = Leeway(node, self._rise.ravel(), self._fall.ravel())
        back = self._back_at_one_price if self.is_tolerance else self._back
        return piecewise.joined([back(part, leeway) for part in self.lattice.in_parts(after)])

    def _back(self, after: Piecewise, leeway: Leeway) -> Piecewise:
        stride, rows = self.lattice.stride, self.lattice.row_of(after.x)
        level = after.x - rows * stride
        adjusted = INFINITE
        for upward, limits, costs in (
            (False, leeway.fall, -self._fall_cost),
            (True, leeway.rise, self._rise_cost),
        ):
            if not limits.any():
                continue
            # With the cost of getting there added, the best position is simply the lowest.
            slopes = costs[leeway.node]
            tilted, reach = Piecewise(after.x, after.y + slopes[rows] * level), limits[rows]
            if upward:
                x, y = piecewise.best_ahead(tilted, reach)
            else:
                x, y = piecewise.best_ahead(tilted.mirrored(), reach[::-1]).mirrored()
            row = self.lattice.row_of(x)
            # Where nothing is gained, rounding must not make it look so.
            y = np.where(y == tilted.at(x), after.at(x), y - slopes[row] * (x - row * stride))
            adjusted = piecewise.minimum(adjusted, Piecewise(x, y))
        return piecewise.minimum(after, adjusted)

    def _back_at_one_price(self, after: Piecewise, leeway: Leeway) -> Piecewise:
        """Step back where a fall earns what a rise costs.

        One rise from the lowest amount then covers both.
        """
        stride, rows = self.lattice.stride, self.lattice.row_of(after.x)
        slopes = self._rise_cost[leeway.node]
        tilted = Piecewise(after.x, after.y + slopes[rows] * (after.x - rows * stride))
        ahead = piecewise.best_ahead(tilted, (leeway.rise + leeway.fall)[rows])
        x, y = piecewise.minimum(tilted, ahead)
        row = self.lattice.row_of(x)
        x = x + leeway.fall[row]
        return Piecewise(x, y - slopes[row] * (x - row * stride))

    def choose(self, walkers: Walkers, before: Piecewise, after: Piecewise) -> Floats:
        """Choose how many levels each node rises."""
        places = self._places(*walkers)
        leeway = self.leeway(walkers.state, np.arange(self.nodes))
        return self.best_changes(places, leeway, before.at(places), after)

    def best_changes(
        self, places: Floats, leeway: Leeway, least: Floats, after: Piecewise
    ) -> Floats:
        """The best is at a breakpoint or at a limit. No change can cost less than `least`."""
        change, staying = np.zeros(len(places)), after.at(places)
        moving = (~ties_with(staying, least)).nonzero()[0]
        if not (len(moving) and len(after.x)):
            return change
        start = places[moving]
        low, high = start - leeway.fall[moving], start + leeway.rise[moving]
        first = np.maximum(after.x.searchsorted(low) - 1, 0)
        counts = np.minimum(after.x.searchsorted(high) + 1, len(after.x)) - first
        begins, owner = counts.cumsum() - counts, np.arange(len(moving)).repeat(counts)
        ends = after.x[(first - begins)[owner] + np.arange(len(owner))]
        ends = ends.clip(low[owner], high[owner])
        steps = ends - start[owner]
        cost = after.at(ends) + self.cost(steps, leeway.node[moving][owner])
        lowest = np.minimum.reduceat(cost, begins)
        best = ties_with(cost, lowest[owner])
        smallest = steps[np.lexsort((np.abs(steps), ~best, owner))[begins]]
        change[moving] = np.where(ties_with(staying[moving], lowest), 0, smallest)
        return change

    def cost(self, change: Floats, node: Integers | slice = slice(None)) -> Floats:
        return change * np.where(change > 0, self._rise_cost[node], -self._fall_cost[node])


class ChargeStep(_Step):
    """The closing stock is held to its limits, and charged for."""

    def __init__(
        self, lattice: Lattice, layer: Layer, states: int, closing: Closing, carrying_cost: Floats
    ) -> None:
        super().__init__(lattice, layer, states)
        self.least, self.most, self.carrying_cost = closing.least, closing.most, carrying_cost

    def back(self, after: Piecewise, node: Integers | None = None) -> Piecewise:
        """`node` is by row. Without it, the rows are those of every state and node."""
        parts = []
        for part in self.lattice.in_parts(after):
            rows = self.lattice.row_of(part.x)
            parts.append(piecewise.add(part, self._in_rows(rows[piecewise.changes(rows)], node)))
        return piecewise.joined(parts)

    @property
    def figures(self) -> Figures:
        return self.states, self.nodes, *self._by_node

    def at_the_horizon(self, node: Integers | None = None) -> Piecewise:
        """Give the value function before this step, where nothing follows it."""
        return self._in_rows(
            np.arange(self.states * self.nodes if node is None else len(node)), node
        )

    def _in_rows(self, rows: Integers, node: Integers | None) -> Piecewise:
        own = rows % self.nodes if node is None else node[rows]
        return self.lattice.copied(self._by_node, self._starts, own, rows)

    @cached_property
    def _starts(self) -> Integers:
        return self.lattice.row_starts(self._by_node, self.nodes)

    def cost(self, level: Floats) -> Floats:
        return self._by_node.at(self._places(0, level))

    @cached_property
    def _by_node(self) -> Piecewise:
        lattice, layer = self.lattice, self.layer
        least, most = lattice.lower_limit(self.least), lattice.upper_limit(self.most)
        low, high = lattice.lower_limit(layer.band[0]), lattice.upper_limit(layer.band[1])
        corners = [least, low.clip(least, most), high.clip(least, most), most]
        level = np.array([least - 1, *corners, most + 1])
        cost = (level / lattice.levels_a_unit + layer.idle_stock) * self.carrying_cost
        for outside, name in ((low - level, "shortfall-cost"), (level - high, "excess-cost")):
            cost += np.maximum(outside, 0) / lattice.levels_a_unit * layer.values[name]
        cost *= layer.probability
        cost[[0, -1]] = np.inf
        x = self._places(0, level).T[least <= most].ravel()
        return Piecewise(x, cost.T[least <= most].ravel()).where(piecewise.changes(x))


Step = RevealStep | DecideStep | AdjustStep | ChargeStep


def ties_with(cost: Floats, least: Floats) -> Flags:
    return cost <= least + _TIE * np.abs(least)
