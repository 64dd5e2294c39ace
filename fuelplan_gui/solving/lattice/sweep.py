"""Dynamic programming backward through a whole schedule."""

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from fuelplan_gui.solving.errors import OutOfTime
from fuelplan_gui.solving.lattice.layers import Layers
from fuelplan_gui.solving.lattice.levels import Lattice
from fuelplan_gui.solving.lattice.piecewise import (
    Flags,
    Floats,
    Integers,
    Piecewise,
    joined,
    simplified,
)
from fuelplan_gui.solving.lattice.reach import Adjustment, BoundedStage, Closing, bounded
from fuelplan_gui.solving.lattice.recent_sweeps import SweptStep, recall, remember
from fuelplan_gui.solving.lattice.schedule import Decide, Reveal, Stage, TooLarge
from fuelplan_gui.solving.lattice.steps import AdjustStep, ChargeStep, DecideStep, RevealStep, Step
from fuelplan_gui.solving.lattice.turns import Offers
from fuelplan_gui.solving.options import DEFAULT_GAP

# These are all by the number of a step.
# The number of the choice, for some of today's orders.
Orders = Mapping[int, int]
# The choices that are open, by state, choice and node. At a step that is left out, all are.
Allowed = Mapping[int, Flags]
# The value function before the step.
ValueFunctions = dict[int, Piecewise]
# Which functions a large sweep keeps: all, those that choices lead to, or one a period.
Keep = Literal["all", "choices", "periods"]

# With no more ways than this of choosing today's orders, each is simply evaluated.
FEW_CANDIDATES = 12
# Starting a step takes about as long as this many breakpoints do. Fewer are not simplified.
_BREAKPOINTS_A_STEP = 1_500
_MOST_DECISIONS_UNSIMPLIFIED = 3
# Below this much work, keep searching past the gap, for one that is this many times smaller.
_WORK_PAST_THE_GAP, _PAST_THE_GAP = 1e6, 100
# Value functions as rough as a wider gap would give bounds too weak to prune any orders.
WIDEST_FOR_TOLERANCE = 1e-3
# Costs that differ by less than this share are the same.
NOISE = 1e-10
_ROWS_FOR_A_CORRIDOR = 2**17
_RATIOS_A_DOUBLING = 3
# A breakpoint takes 16 bytes. Past the first figure, a sweep drops the functions it can spare.
_BREAKPOINTS_KEPT, MOST_BREAKPOINTS = 1_000_000, 35_000_000
_BREAKPOINTS_KEPT_FOR_A_CORRIDOR = 6_000_000


class Ban(NamedTuple):
    """A ban on making those choices at those nodes, at that step."""

    step: int
    nodes: slice
    choices: list[int]


@dataclass
class WorkBudget:
    """The work that a search has done.

    Work is counted in breakpoints, so that results do not depend on the machine.
    """

    deadline: float = math.inf
    work: float = 0.0

    def aim(self, gap: float) -> float:
        """Give the gap to search for.

        It is narrower than a usual one while little work has been done. It is always a hair inside,
        so that it still holds once the checker has added up the cost.
        """
        has_time = gap <= DEFAULT_GAP and self.work < _WORK_PAST_THE_GAP
        return max(0.999 * gap / (_PAST_THE_GAP if has_time else 1), NOISE)

    def spend(self, work: float) -> None:
        self.work += work
        if time.monotonic() > self.deadline:
            raise OutOfTime


class DynamicProgram:
    def __init__(
        self, layers: Layers, stages: Sequence[Stage], budget: WorkBudget, bans: Sequence[Ban] = ()
    ) -> None:
        self.layers, self.budget = layers, budget
        with_bounds = list(bounded(layers, stages))
        self.lattice = _lattice_for(layers, with_bounds)
        self.steps = list(self._steps(with_bounds))
        for number, nodes, choices in bans:
            self.decision(number).costs[:, choices, nodes] = np.inf
        # The steps at which an order of today is chosen. The tail is all that follows them.
        self.todays_orders = [
            number
            for number, step in enumerate(self.steps)
            if isinstance(step, DecideStep) and step.stage.today and len(step.stage.choices) > 1
        ]
        # At the root there is one node, which a sweep lets choose among all the orders at once.
        at_root = all(self.decision(each).stage.period == 0 for each in self.todays_orders)
        ways = math.prod(len(self.decision(each).stage.choices) for each in self.todays_orders)
        self.chooses_today = at_root and ways > FEW_CANDIDATES
        if self.chooses_today:
            self.todays_orders = []
        self.tail_start = max(self.todays_orders, default=-1) + 1
        self._shares = self._shares_of_the_tolerance()
        self._all_shares = sum(math.sqrt(len(each)) for each in self._shares.values())

    @property
    def rows(self) -> int:
        """Count the rows of all the value functions, which is roughly what a sweep's time goes
        by."""
        return self.rows_before(len(self.steps))

    def rows_before(self, number: int) -> int:
        return sum(step.states * step.nodes for step in self.steps[:number])

    def decision(self, number: int) -> DecideStep:
        step = self.steps[number]
        assert isinstance(step, DecideStep)
        return step

    def hold_to(self, offers: Offers) -> None:
        """Ban the orders of today that are not among these."""
        for step in self.steps:
            if isinstance(step, DecideStep) and step.stage.today:
                allowed = offers[step.stage.cargo]
                step.costs[:, [each not in allowed for each in step.stage.choices]] = np.inf

    def fixing(self, orders: Orders) -> Allowed:
        """Allow only those orders, so that no work is spent on the states that they never lead
        to."""
        allowed, met = {}, np.ones(1, bool)
        for number, step in enumerate(self.steps[: self.tail_start]):
            if isinstance(step, DecideStep):
                moves = step.possible & met[:, None, None]
                if number in orders:
                    moves &= np.arange(moves.shape[1])[:, None] == orders[number]
                allowed[number] = moves
                met = np.bincount(step.targets[moves.any(axis=2)], minlength=step.stage.targets) > 0
        return allowed

    @np.errstate(invalid="ignore")
    def sweep(
        self,
        functions: ValueFunctions,
        numbers: range,
        tolerance: float,
        allowed: Allowed,
        *,
        keep_all: bool = False,
    ) -> None:
        """Add the value function before each of those steps, from the one after the last.

        None is ever too high. Over the whole schedule they are too low by about `tolerance` at
        most, and usually by far less.
        """
        keep: Keep = "all" if keep_all else "periods"
        self._sweep(functions, numbers, numbers.stop, tolerance, allowed, keep)

    @np.errstate(invalid="ignore")
    def tail_from(self, first: int, tolerance: float, keep: Keep = "periods") -> ValueFunctions:
        """Sweep from the horizon back to that step, as far as no recent sweep has done so."""
        numbers = range(len(self.steps) - 1, first - 1, -1)
        alike = self.lattice.stride, self.lattice.levels_a_unit, keep == "periods"
        figures = [
            (*alike, *self.steps[each].figures, self._tolerances(each, tolerance))
            for each in numbers
        ]
        known = dict(zip(numbers, recall(figures), strict=False))
        functions = {key: each.function for key, each in known.items() if each.function is not None}
        work = {key: each.work for key, each in known.items()}
        # It counts as work all the same, so that the search goes on as it would have.
        self.budget.spend(sum(work.values()))
        left = range(first, len(self.steps) - len(known))
        work |= self._sweep(functions, left, len(self.steps), tolerance, {}, keep)
        steps = zip(numbers, figures, strict=True)
        remember([SweptStep(each, functions.get(key), work[key]) for key, each in steps])
        return functions

    def _sweep(
        self,
        functions: ValueFunctions,
        numbers: range,
        end: int,
        tolerance: float,
        allowed: Allowed,
        keep: Keep,
    ) -> dict[int, float]:
        """Sweep back over those steps, and return each step's work.

        The functions before step `end` are this sweep's own.
        """
        held = sum(len(functions[key].x) for key in range(numbers.stop, end) if key in functions)
        work = {}
        for number in reversed(numbers):
            step, started = self.steps[number], self.budget.work
            if isinstance(step, DecideStep):
                function = step.back(functions[number + 1], allowed.get(number, step.possible))
            elif isinstance(step, ChargeStep) and step is self.steps[-1]:
                function = step.at_the_horizon()
            else:
                function = step.back(functions[number + 1])
            functions[number] = self.finished(number, function, tolerance)
            work[number] = self.budget.work - started
            held += len(functions[number].x)
            if number + 1 < end and self._is_spare(number + 1, keep, held):
                held -= len(functions.pop(number + 1).x)
            if held > MOST_BREAKPOINTS:
                raise TooLarge
        return work

    def period_from(
        self,
        functions: ValueFunctions,
        first: int,
        state: Integers,
        tolerance: float,
        allowed: Allowed,
    ) -> ValueFunctions:
        """Give the value functions from that step to its period's end, for a plan in those states.

        Those that were dropped to save memory are worked out again, for only the rows it can meet.
        """
        stop = next(
            each for each in range(first, len(self.steps) + 1) if self._starts_a_period(each)
        )
        if all(number in functions for number in range(first, stop)):
            return functions
        met = np.arange(self.steps[first].states)[:, None] == state
        narrowed = {}
        for number, step in enumerate(self.steps[first:stop], first):
            if isinstance(step, DecideStep):
                narrowed[number] = allowed.get(number, step.possible) & met[:, None]
                source, choice, node = narrowed[number].nonzero()
                met = np.zeros((step.stage.targets, step.nodes), bool)
                met[step.targets[source, choice], node] = True
        found = {}
        if stop in functions:
            rows, starts = (
                met.ravel().nonzero()[0],
                self.lattice.row_starts(functions[stop], met.size),
            )
            found[stop] = self.lattice.copied(functions[stop], starts, rows, rows)
        self.sweep(found, range(first, stop), tolerance, narrowed, keep_all=True)
        return found

    def _is_spare(self, number: int, keep: Keep, held: int) -> bool:
        if keep == "choices":
            before = self.steps[number - 1]
            is_chosen = isinstance(before, DecideStep) and len(before.stage.choices) > 1
            return held > _BREAKPOINTS_KEPT_FOR_A_CORRIDOR and not is_chosen
        return keep == "periods" and held > _BREAKPOINTS_KEPT and not self._starts_a_period(number)

    def _starts_a_period(self, number: int) -> bool:
        return number == len(self.steps) or isinstance(self.steps[number], RevealStep)

    def _tolerances(self, number: int, tolerance: float) -> Floats:
        """Give each node's tolerance.

        They go by fixed ratios, so that studies which differ a little have the same.
        """
        if number not in self._shares or not tolerance:
            return np.zeros(0)
        ratios = round(_RATIOS_A_DOUBLING * math.log2(tolerance / self._all_shares))
        return self._shares[number] * math.pow(2, ratios / _RATIOS_A_DOUBLING)

    def finished(
        self, number: int, function: Piecewise, tolerance: float, node: Integers | None = None
    ) -> Piecewise:
        """Count the work of that step's function, and simplify it if that is due.

        `node` is by row. Without it, the rows are those of every state and node.
        """
        self.budget.spend(_BREAKPOINTS_A_STEP + len(function.x))
        if not (number in self._shares and tolerance and len(function.x) > _BREAKPOINTS_A_STEP):
            return function
        by_row = self._tolerances(number, tolerance)[slice(None) if node is None else node]
        return joined(
            [
                simplified(part, by_row[self.lattice.row_of(part.x) % len(by_row)])
                for part in self.lattice.in_parts(function)
            ]
        )

    @cached_property
    def smallest_cargo(self) -> float:
        """Give the smallest size of any cargo, in levels."""
        volumes = (size for cargo in self.layers.instance.cargoes for size in cargo.volumes)
        return min(volumes, default=1.0) * self.lattice.levels_a_unit

    def _steps(self, stages: Sequence[BoundedStage]) -> Iterator[Step]:
        layers, lattice, states = self.layers, self.lattice, 1
        for stage in stages:
            layer = layers[stage.period]
            if isinstance(stage, Reveal):
                yield RevealStep(lattice, layer, states, stage.period)
            elif isinstance(stage, Decide):
                yield DecideStep(lattice, layer, stage)
                states = stage.targets
            elif isinstance(stage, Adjustment):
                yield AdjustStep(lattice, layer, states, stage)
            else:
                earned = layers.final_stock_value if stage is stages[-1] else 0
                yield ChargeStep(
                    lattice, layer, states, stage, layer.values["holding-cost"] - earned
                )

    def _shares_of_the_tolerance(self) -> dict[int, Floats]:
        """Give each node's share of the tolerance, for each step whose value function is
        simplified.

        A node's share goes by its probability, so an unlikely one is solved as closely as any.
        Wide layers get more, since they have more breakpoints to lose.
        """
        probabilities: dict[int, Floats] = {}
        decisions = 0
        for number, step in reversed(list(enumerate(self.steps))):
            decisions += isinstance(step, DecideStep) and len(step.stage.choices) > 1
            if isinstance(step, RevealStep):
                probabilities[number] = self.layers[step.period - 1].probability
                decisions = 0
            elif decisions == _MOST_DECISIONS_UNSIMPLIFIED:
                probabilities[number], decisions = step.layer.probability, 0
        return {key: each * math.sqrt(len(each)) for key, each in probabilities.items()}


def _lattice_for(layers: Layers, stages: Sequence[BoundedStage]) -> Lattice:
    """Choose a lattice that is wide enough.

    Going back from a closing, a value function widens by all that can move the position.
    """
    is_rough = any(isinstance(stage, Decide) and stage.effects for stage in stages)
    rows, extent, moves = _ROWS_FOR_A_CORRIDOR if is_rough else 1, 0.0, 0.0
    states = 1
    for stage in stages:
        if isinstance(stage, Decide):
            states = stage.targets
            moves += max(abs(move.volume) for move in stage.moves)
        elif isinstance(stage, Adjustment):
            moves += max(stage.rise.max(), stage.fall.max())
        elif isinstance(stage, Closing):
            extent = max(extent, moves + np.abs([stage.least, stage.most]).max())
            moves = 0.0
        rows = max(rows, states * len(layers[stage.period].nodes))
    sizes = [size for cargo in layers.instance.cargoes for size in cargo.volumes]
    return Lattice(rows, extent, np.array(sizes, float))
