"""The steps of the dynamic programme on a coarse, even grid, where they are far quicker.

A table is a value function by state, level, node and variant. Variants are choices of today's
orders that are worked on together, to keep NumPy's loops long. Every figure is rounded in the
planner's favour, so the line between two levels of a table never lies above the true function.

Every step tells the levels `before` and `after` it, and what going back through it takes: the
`cells` of one variant's table, the `passes` over them, the `calls` to NumPy, and the most
`roundings` that a cost goes through.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from fuelplan_gui.solving.lattice.piecewise import Floats, Integers
from fuelplan_gui.solving.lattice.steps import (
    AdjustStep,
    ChargeStep,
    DecideStep,
    RevealStep,
    Walkers,
)

PRECISION = np.float32
# Small enough for the processor's cache.
CELLS_A_PART = 100_000
# A figure this close to a level, as a share of the spacing, is on it.
ON_A_LEVEL = 1e-7
# NumPy is slow over fewer nodes and variants than this, unless the levels join them in one loop.
_SHORT_LOOP = 100
# Dearer than any real cost, but better than a choice that does not exist.
_OUT_OF_REACH = 1e35


class GridReveal:
    def __init__(self, step: RevealStep, levels: range) -> None:
        self.exact = step
        self.before = self.after = levels
        self.cells = step.states * len(levels) * step.nodes
        self.passes = 1
        self.calls = self.roundings = len(step.layer.ranks)

    def back(self, table: Floats) -> Floats:
        layer = self.exact.layer
        first, *others = layer.ranks
        total = table[:, :, first].copy()
        for rank in others:
            everyone = rank.stop - rank.start == first.stop
            total[:, :, slice(None) if everyone else layer.parents[rank]] += table[:, :, rank]
        return total


class GridCharge:
    def __init__(self, step: ChargeStep, spacing: float, levels: range) -> None:
        self.exact, self._spacing = step, spacing
        self.before = levels
        self.after = _overlap(levels, step.least.min() / spacing, step.most.max() / spacing)
        self.cells = step.states * len(levels) * step.nodes
        self.passes = self.calls = self.roundings = 2

    def back(self, table: Floats) -> Floats:
        closing = table + self._costs[:, :, None]
        return closing if self.before == self.after else _widened(closing, self.after, self.before)

    @cached_property
    def _costs(self) -> Floats:
        """Give the costs by level and node.

        They are worked out only when needed, since the grid may not fit.
        """
        layer, spacing = self.exact.layer, self._spacing
        level = np.arange(self.after.start, self.after.stop, dtype=float)[:, None]
        low, high = (_snapped(edge / spacing) for edge in layer.band)
        cost = (level * spacing + layer.idle_stock) * self.exact.carrying_cost
        for outside, name in ((low - level, "shortfall-cost"), (level - high, "excess-cost")):
            # Moving each edge of the band out to a level can only lower the cost between levels.
            outside[outside < 1] = 0
            outside *= layer.values[name] * spacing
            cost += outside
        cost *= layer.probability
        least, most = (_snapped(limit / spacing) for limit in layer.hard_limits)
        cost[(level < np.floor(least)) | (level > np.ceil(most))] = np.inf
        return cost.astype(PRECISION)


class GridAdjust:
    def __init__(self, step: AdjustStep, spacing: float, levels: range) -> None:
        self.exact, adjustment = step, step.adjustment
        fall, rise = (
            np.atleast_2d(np.ceil(_snapped(limit / spacing)).astype(int))
            for limit in (adjustment.fall, adjustment.rise)
        )
        reached = range(levels.start - fall.max(), levels.stop + rise.max())
        self.before = levels
        self.after = _overlap(reached, adjustment.least / spacing, adjustment.most / spacing)
        self._span = range(min(levels.start, self.after.start), max(levels.stop, self.after.stop))
        self._reach = [np.minimum(limit, len(self._span) - 1) for limit in (fall, rise)]
        self._unit_costs = [adjustment.fall_cost * spacing, adjustment.rise_cost * spacing]
        self.cells = step.states * len(self._span) * step.nodes
        self.passes = 1 + sum(2 * int(reach.max()).bit_length() for reach in self._reach)
        self.calls = self.roundings = 2 * self.passes

    def back(self, table: Floats) -> Floats:
        work = _widened(table, self.after, self._span)
        for upward, size, costs in self._moves:
            cost = _for_variants(costs, table)
            low, high = work[:, :-size], work[:, size:]
            if len(cost) < len(work) and cost[0].size < _SHORT_LOOP:
                cost = cost.repeat(low.shape[1], axis=1)
            start, end = (low, high) if upward else (high, low)
            np.minimum(start, end + cost, out=start)
        return work[:, _within(self.before, self._span)]

    def forward(self, walkers: Walkers, table: Floats) -> Walkers:
        node = np.arange(self.exact.nodes)[:, None]
        fall, rise = (reach[walkers.state % len(reach), node] for reach in self._reach)
        fall_cost, rise_cost = (cost[:, None] for cost in self._unit_costs)
        sizes = np.array(sorted(range(-fall.max(), rise.max() + 1), key=abs))
        change = sizes[:, None, None]
        cost = _read(table, walkers.state, walkers.level + change - self.after.start)
        cost += np.where(change > 0, change * rise_cost, -change * fall_cost)
        cost = np.where((change <= rise) & (change >= -fall), cost, np.inf)
        return Walkers(walkers.state, walkers.level + sizes[cost.argmin(axis=0)])

    @cached_property
    def _moves(self) -> list[tuple[int, int, Floats]]:
        """List moves as (upward, size, cost), so that any adjustment is a sum of some of them."""
        return [
            (upward, size, np.where(allowed, size * self._unit_costs[upward], np.inf)[:, None])
            for upward, reach in enumerate(self._reach)
            for size, allowed in _pieces(reach)
        ]


class GridDecide:
    def __init__(self, step: DecideStep, spacing: float, levels: range, price: float) -> None:
        """`price` is roughly what a unit of fuel is worth."""
        self.exact, self.stage = step, step.stage
        self._usual_slope = -price * spacing * step.layer.probability
        self._shifts = shifts = _snapped(step.volumes / spacing)
        self.before = levels
        self.after = range(
            levels.start + math.floor(shifts.min()), levels.stop + math.ceil(shifts.max())
        )
        odd_volumes = int(np.count_nonzero(shifts % 1))
        states = max(self.stage.sources, self.stage.targets)
        self.cells = states * len(self.after) * step.nodes
        self.calls = 2 * len(self.stage.moves) + 8 * odd_volumes
        self.passes = self.calls / states
        self.roundings = 12 if odd_volumes else 3

    def back(
        self, table: Floats, multipliers: Floats | None = None, only: int | None = None
    ) -> Floats:
        """`multipliers`, by choice, node and variant, are added to the costs."""
        best = np.empty((self.stage.sources, len(self.before), *table.shape[2:]), table.dtype)
        underestimates: dict[int, Underestimate] = {}
        options = []
        for source, choice, target, cost in self._moves:
            if only not in (None, choice):
                continue
            if multipliers is not None:
                cost = multipliers[choice] + (0 if cost is None else cost[:, None])
            elif cost is not None:
                cost = _for_variants(cost, table)
            whole, fraction = divmod(float(self._shifts[source, choice]), 1)
            if fraction and target not in underestimates:
                slope = _for_variants(self._usual_slope, table)
                underestimates[target] = Underestimate(table[target], slope)
            offset = self.before.start + int(whole) - self.after.start
            options.append((source, target, offset, fraction, cost))
        size = max(1, CELLS_A_PART // table[0, 0].size)
        for first in range(0, len(self.before), size):
            part, untouched = best[:, first : first + size], set(range(len(best)))
            for source, target, offset, fraction, cost in options:
                rows = slice(first + offset, first + offset + part.shape[1])
                ahead = (
                    underestimates[target].at(fraction, rows) if fraction else table[target, rows]
                )
                if source in untouched:
                    untouched.remove(source)
                    np.add(ahead, 0 if cost is None else cost, out=part[source])
                else:
                    ahead = ahead if cost is None else ahead + cost
                    np.minimum(part[source], ahead, out=part[source])
            part[list(untouched)] = np.inf
        return best

    def choose(self, walkers: Walkers, table: Floats, multipliers: Floats | None) -> Integers:
        state, choice = walkers.state, np.arange(len(self.stage.choices))[:, None, None]
        level = walkers.level + self._shifts[state, choice] - self.after.start
        cost = _read(table, self.exact.targets[state, choice], level)
        cost += self.exact.costs[state, choice, np.arange(len(state))[:, None]]
        chosen: Integers = (cost if multipliers is None else cost + multipliers).argmin(axis=0)
        return chosen

    def forward(self, walkers: Walkers, chosen: Integers) -> Walkers:
        place = walkers.state, chosen
        return Walkers(self.exact.targets[place], walkers.level + self._shifts[place])

    @cached_property
    def _moves(self) -> list[tuple[int, int, int, Floats | None]]:
        """List each move's source state, choice, target state and cost."""
        costs = self.exact.costs.astype(PRECISION)
        return [
            (source, choice, target, costs[source, choice] if costs[source, choice].any() else None)
            for source, choice, target, _volume, _cost in self.stage.moves
        ]


GridStep = GridReveal | GridCharge | GridAdjust | GridDecide


def _snapped(levels: Floats) -> Floats:
    nearest = np.rint(levels)
    return np.where(
        (nearest - ON_A_LEVEL < levels) & (levels < nearest + ON_A_LEVEL), nearest, levels
    )


def _overlap(levels: range, least: float, most: float) -> range:
    """Give those of the levels that are needed from `least` to `most`, and always at least one."""
    start = min(max(levels.start, math.floor(least + ON_A_LEVEL)), levels.stop - 1)
    return range(start, max(start + 1, min(levels.stop, math.ceil(most - ON_A_LEVEL) + 1)))


def _within(levels: range, span: range) -> slice:
    return slice(levels.start - span.start, levels.stop - span.start)


def _widened(table: Floats, levels: range, span: range) -> Floats:
    wide = np.empty((len(table), len(span), *table.shape[2:]), table.dtype)
    inside = _within(levels, span)
    wide[:, : inside.start] = wide[:, inside.stop :] = np.inf
    wide[:, inside] = table
    return wide


def _for_variants(by_node: Floats, table: Floats) -> Floats:
    # Written out in full, so that nodes and variants make one long loop.
    return by_node.astype(table.dtype)[..., None].repeat(table.shape[3], axis=-1)


def _pieces(reach: Integers) -> Iterator[tuple[int, Any]]:
    """Split each node's reach into sizes whose sums make every amount from 0 to that reach.

    Each size comes with the nodes that may use it.
    """
    left, size = reach.copy(), 1
    while (allowed := left >= size).any():
        yield size, allowed
        left -= size * allowed
        size *= 2
    while size := int(left.max()):
        if np.any((left > 0) & (left < size)):
            size = 1 << (size.bit_length() - 1)
        allowed = left >= size
        yield size, allowed
        left -= size * allowed


def _read(table: Floats, state: Integers | int, row: Floats) -> Floats:
    """Read the table at each node's own state and row, interpolating between two rows."""
    _states, rows, nodes, variants = table.shape
    columns = np.arange(nodes)[:, None], np.arange(variants)

    def at(whole: Floats) -> Floats:
        inside = np.minimum(np.maximum(whole, 0), rows - 1)
        cost = np.where(inside == whole, table[state, inside.astype(np.intp), *columns], np.inf)
        return np.minimum(cost, _OUT_OF_REACH, dtype=float)

    below = np.floor(row + ON_A_LEVEL)
    fraction = row - below
    if fraction.max() < ON_A_LEVEL:
        return at(below)
    fraction[fraction < ON_A_LEVEL] = 0
    between: Floats = at(below) * (1 - fraction) + at(below + 1) * fraction
    return between


class Underestimate:
    """A way to read a table between its levels, for a volume off the grid, that is never too high.

    Each row is lowered to lines that support the table at the levels on either side. Of those
    lines the one with the slope nearest to `usual_slope` is taken, since a steep one, as at a
    hard limit or a prohibitive cost, would dig a hole beside it.
    """

    def __init__(self, table: Floats, usual_slope: Floats) -> None:
        slopes = np.empty((len(table) + 1, *table.shape[1:]), table.dtype)
        slopes[0], slopes[-1] = -np.inf, np.inf
        with np.errstate(invalid="ignore"):
            np.subtract(table[1:], table[:-1], out=slopes[1:-1])
        before, within, after = slopes[:-2], slopes[1:-1], slopes[2:]
        self._table = table
        self._onward = np.minimum(within, np.maximum(before, usual_slope))
        self._backward = np.maximum(within, np.minimum(after, usual_slope))

    def at(self, fraction: float, rows: slice) -> Floats:
        with np.errstate(invalid="ignore"):
            from_below = self._onward[rows] * fraction
            from_below += self._table[:-1][rows]
            from_above = self._backward[rows] * (fraction - 1)
            from_above += self._table[1:][rows]
        # A line from a level that is not allowed is NaN, which fmin passes over.
        np.fmin(from_below, from_above, out=from_below)
        return np.fmin(from_below, np.inf, out=from_below)
