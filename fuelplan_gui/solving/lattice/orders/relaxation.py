"""The dynamic programme up to the last of today's orders, on a grid. It gives only bounds."""

import statistics
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from fuelplan_gui.instance.prices import sample_price
from fuelplan_gui.solving.lattice.levels import Lattice
from fuelplan_gui.solving.lattice.orders.grid_steps import (
    CELLS_A_PART,
    ON_A_LEVEL,
    PRECISION,
    GridAdjust,
    GridCharge,
    GridDecide,
    GridReveal,
    GridStep,
)
from fuelplan_gui.solving.lattice.piecewise import Floats, Integers, Piecewise
from fuelplan_gui.solving.lattice.schedule import TooLarge
from fuelplan_gui.solving.lattice.steps import AdjustStep, ChargeStep, RevealStep, Walkers
from fuelplan_gui.solving.lattice.sweep import DynamicProgram

# Added to the cost of an open order, by the number of its step: by choice, node and variant.
Multipliers = Mapping[int, Floats]

# A call to NumPy takes about as long as this many cells do, and so does a unit of work.
_CELLS_A_CALL, _CELLS_A_BREAKPOINT = 4_000, 200
_FEWEST_LEVELS = 40
# A cell takes 4 bytes.
_MOST_CELLS = 100_000_000


class Relaxation:
    """The study on a coarse grid, for bounds.

    It is cheap to build, since no table exists until it is swept.
    """

    def __init__(self, program: DynamicProgram, spacing: float) -> None:
        self.program, self.layers, self.spacing = program, program.layers, spacing
        instance = self.layers.instance
        price = statistics.median(sample_price(instance, cargo) for cargo in instance.cargoes)
        self.steps: list[GridStep] = []
        levels = range(1)
        for step in program.steps[: program.tail_start]:
            if isinstance(step, RevealStep):
                self.steps.append(GridReveal(step, levels))
            elif isinstance(step, ChargeStep):
                self.steps.append(GridCharge(step, spacing, levels))
            elif isinstance(step, AdjustStep):
                self.steps.append(GridAdjust(step, spacing, levels))
            else:
                self.steps.append(GridDecide(step, spacing, levels, price))
            levels = self.steps[-1].after
        self._roundings = 1 + sum(step.roundings for step in self.steps)

    @property
    def cells_held(self) -> int:
        """Count the most cells that a sweep holds if it keeps its tables for a walk."""
        kept = sum(step.cells for step in self.steps if _has_choice(step))
        return kept + 3 * max(step.cells for step in self.steps)

    def scale(self, cost: Floats) -> Floats:
        """Give a scale for differences in cost, even where costs and earnings cancel out."""
        return np.abs(cost) + self._turnover / 10

    def proved(self, costs: Floats, multipliers: Multipliers) -> Floats:
        """Lower a sweep's least costs by the most that rounding can have added to them."""
        finite = np.where(np.isfinite(costs), costs, 0)
        swing = sum(np.abs(each).max(axis=0).sum(axis=0) for each in multipliers.values())
        error = self._roundings * float(np.finfo(PRECISION).eps) / 2
        return costs - error * (np.abs(finite) + 2 * (self._turnover + swing))

    def decision(self, number: int) -> GridDecide:
        step = self.steps[number]
        assert isinstance(step, GridDecide)
        return step

    def last_table(self, tail: Piecewise) -> Floats:
        """Give a table whose lines lie under `tail`, the value function after the last step."""
        last, lattice = self.decision(len(self.steps) - 1), self.program.lattice
        states, nodes, levels = last.stage.targets, last.exact.nodes, last.after
        table: Floats = np.empty((states, len(levels), nodes, 1), PRECISION)
        size = max(1, CELLS_A_PART // len(levels))
        for first in range(0, states * nodes, size):
            rows = range(first, min(first + size, states * nodes))
            state, node = np.divmod(np.arange(rows.start, rows.stop), nodes)
            table[state, :, node, 0] = _sampled(tail, lattice, rows, levels, self.spacing)
        return table

    def sweep(
        self,
        table: Floats,
        numbers: range,
        multipliers: Multipliers | None = None,
        kept: dict[int, Floats] | None = None,
    ) -> Floats:
        """Go back from the table after those steps to the one before.

        `kept` gets what a walk needs.
        """
        for number in reversed(numbers):
            step = self.steps[number]
            cells = step.passes * step.cells * table.shape[3] + step.calls * _CELLS_A_CALL
            self.program.budget.spend(cells / _CELLS_A_BREAKPOINT)
            if kept is not None and _has_choice(step):
                kept[number] = table
            if isinstance(step, GridDecide):
                table = step.back(table, (multipliers or {}).get(number))
            else:
                table = step.back(table)
        return table

    def walk(
        self, kept: Mapping[int, Floats], end: int, multipliers: Multipliers, variants: int
    ) -> dict[int, Integers]:
        """Find the best choice at each node and variant, for each decision before step `end`."""
        walkers = Walkers(np.zeros((1, variants), np.intp), np.zeros((1, variants)))
        choices = {}
        for number, step in enumerate(self.steps[:end]):
            if isinstance(step, GridReveal):
                walkers = step.exact.forward(walkers)
            elif isinstance(step, GridAdjust):
                walkers = step.forward(walkers, kept[number])
            elif isinstance(step, GridDecide):
                if _has_choice(step):
                    choices[number] = step.choose(walkers, kept[number], multipliers.get(number))
                else:
                    choices[number] = np.zeros_like(walkers.state)
                walkers = step.forward(walkers, choices[number])
        return choices

    @cached_property
    def _turnover(self) -> float:
        """Give the most that a plan can earn, and spend on cargoes before any refund."""
        layers, total = self.layers, self.layers.turnover
        for step in self.program.steps:
            if isinstance(step, AdjustStep):
                each = step.adjustment
                for limit, cost in ((each.rise, each.rise_cost), (each.fall, each.fall_cost)):
                    total += float((limit * np.maximum(-cost, 0)).sum(axis=-1).max())
        last = self.program.steps[-1]
        assert isinstance(last, ChargeStep)
        stock = np.maximum(last.most + last.layer.idle_stock, 0)
        return total + float(np.abs(layers.final_stock_value) * stock @ last.layer.probability)


def _has_choice(step: GridStep) -> bool:
    if isinstance(step, GridDecide):
        return len(step.stage.choices) > 1
    return isinstance(step, GridAdjust)


def relaxation_of(program: DynamicProgram, levels: float) -> Relaxation:
    """Make a relaxation with about that many levels, or as many as fit. It may raise TooLarge."""
    lattice = program.lattice
    # Never swept: it only tells how far the positions range.
    probe = Relaxation(program, lattice.stride / lattice.levels_a_unit / 1e6)
    width = probe.spacing * (
        max(step.after.stop for step in probe.steps) - min(step.after.start for step in probe.steps)
    )
    affordable = probe.spacing * probe.cells_held / _MOST_CELLS
    if affordable > width / _FEWEST_LEVELS:
        raise TooLarge
    return Relaxation(program, _best_fit(program, max(width / levels, affordable)))


def _best_fit(program: DynamicProgram, aim: float) -> float:
    """Find the spacing, within about a factor of two of `aim`, that rounds the data least."""
    layers = program.layers
    volumes = np.array([size for cargo in layers.instance.cargoes for size in cargo.volumes], float)
    limits = np.array([each[0] for layer in layers.periods for each in layer.production_limits])
    options = [aim]
    # np.unique is avoided, since it takes 20 ms to load.
    for figure in sorted({*volumes.tolist(), *limits.tolist()})[:20]:
        parts = range(int(figure / aim / 2) + 1, int(2 * figure / aim) + 1)
        options += [figure / count for count in parts[:200]]
    spacing = np.array(options)
    sizes, reaches = volumes / spacing[:, None], limits / spacing[:, None]
    off_grid = (np.abs(sizes - np.rint(sizes)) > ON_A_LEVEL).sum(axis=1) / max(1, len(volumes))
    widening = (np.ceil(reaches - ON_A_LEVEL) - reaches).mean(axis=1)
    # Coarser is less precise, and finer is slower.
    distance = np.maximum(np.sqrt(spacing / aim), aim / spacing)
    # Production that a wider limit lets through adds up over the periods.
    rounding = 6 * off_grid + max(3, len(layers.periods)) * widening
    return float(spacing[np.argmin(distance * (1 + rounding))])


def _sampled(
    function: Piecewise, lattice: Lattice, rows: range, levels: range, spacing: float
) -> Floats:
    """Give those rows by row and level, so that the lines between levels lie under the function."""
    table = np.full((len(rows), len(levels)), np.inf)
    edges = (np.arange(rows.start, rows.stop + 1) - 0.5) * lattice.stride
    within = slice(*function.x.searchsorted(edges[[0, -1]]))
    function = Piecewise(function.x[within], function.y[within])
    function = function.where(function.y < np.inf)
    starts = function.x.searchsorted(edges)
    finite = np.diff(starts).nonzero()[0]
    spacing *= lattice.levels_a_unit
    origins = np.arange(rows.start, rows.stop) * lattice.stride + levels.start * spacing
    grid = np.rint(origins[:, None] + spacing * np.arange(len(levels)))
    # Each row is continued level beyond its ends, for as far as the next level.
    first, final = function.x[starts[finite], None], function.x[starts[finite + 1] - 1, None]
    places = grid[finite]
    near = (places > first - spacing) & (places < final + spacing)
    table[finite] = function.at(places.clip(first, final))
    row, cell = np.divmod(grid.ravel().searchsorted(function.x, "right") - 1, len(levels))
    between = (row >= 0) & (cell < len(levels) - 1) & (function.x > grid[row, cell])
    row, cell, (x, cost) = row[between], cell[between], function.where(between)
    share = (x - grid[row, cell]) / (grid[row, cell + 1] - grid[row, cell])
    _lower_to_points(table, row, cell, share, cost)
    table[finite] = np.where(near, table[finite], np.inf)
    return table


def _lower_to_points(
    table: Floats, row: Integers, cell: Integers, share: Floats, cost: Floats
) -> None:
    """Lower the levels until no line between two is above a point that share of the way along.

    The cheaper end falls to the least cost between them, and the dearer as far as it must. So
    neither falls below that least cost, even beside a prohibitive one.
    """
    least = np.minimum(table[:, :-1], table[:, 1:])
    falling = table[row, cell] > table[row, cell + 1]
    np.minimum.at(least, (row, cell), cost)
    floor, distance = least[row, cell], np.where(falling, 1 - share, share)
    np.minimum.at(table, (row, cell + falling), floor)
    np.minimum.at(table, (row, cell + ~falling), floor + (cost - floor) / distance)
