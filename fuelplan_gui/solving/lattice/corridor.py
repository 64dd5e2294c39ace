"""Exact value functions for only the states that a good plan comes near.

Several ships and rules on volume multiply the states, and nearly all of those are far from any
good plan. So the whole tree is swept once with rough states, which leave details out in the
planner's favour. Then, in rounds, a walk down the tree gives a true plan, and the rows that it and
its close rivals pass through, the *corridor*, are worked out again with their details.

A row outside the corridor is read from the rough sweep. That is never too high, so the value at
the root is a bound whichever rows the corridor has: choosing them badly costs only time.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fuelplan_gui.solving.lattice import piecewise
from fuelplan_gui.solving.lattice.details import Details
from fuelplan_gui.solving.lattice.levels import BREAKPOINTS_A_PART
from fuelplan_gui.solving.lattice.piecewise import INFINITE, Flags, Floats, Integers, Piecewise
from fuelplan_gui.solving.lattice.policy import Policy
from fuelplan_gui.solving.lattice.schedule import TooLarge
from fuelplan_gui.solving.lattice.steps import (
    AdjustStep,
    ChargeStep,
    DecideStep,
    Leeway,
    RevealStep,
    ties_with,
)
from fuelplan_gui.solving.lattice.sweep import (
    MOST_BREAKPOINTS,
    NOISE,
    WIDEST_FOR_TOLERANCE,
    DynamicProgram,
    ValueFunctions,
)
from fuelplan_gui.solving.options import DEFAULT_GAP

# The rough sweep's tolerance, in usual gaps of the turnover, and the corridor's, in gaps of the
# cost. Errors stay far below them.
_ROUGH_TOLERANCE, _FINE_TOLERANCE = 12, 1
# A branch whose plan is within this share of the gap of its bound is left alone.
_CLOSE_ENOUGH = 0.5
# How many paths are followed through a node at first, and by what each round multiplies that.
_FIRST_WIDTH, _WIDENING, _WIDEST = 16.0, 1.5, 500
# Paths whose stocks differ by less than this share of the smallest cargo count as one.
_SAME_STOCK = 0.1
# One that is not patient gives up if its first plan is this share of the cost above the bound, or
# after this many times the work of its sweep.
_HOPELESS, _PATIENCE = 0.006, 5


class _Paths(NamedTuple):
    """Where some paths stand. `used` is the share of its margin that each has lost to the best."""

    node: Integers
    state: Integers
    details: Integers
    level: Floats
    used: Floats

    def at(self, places: Integers | Flags) -> "_Paths":
        return _Paths(*(each[places] for each in self))  # type: ignore[arg-type]


class _Moves(NamedTuple):
    """Where the choices lead. Each array is indexed by path and choice."""

    state: Integers
    details: Integers
    shift: Floats
    cost: Floats


class _Rows(NamedTuple):
    """A value function whose rows have these `keys`, which `order` sorts."""

    keys: Integers
    order: Integers
    function: Piecewise

    def find(self, keys: Integers) -> tuple[Flags, Integers]:
        """Tell which of those keys the function has, and give their rows."""
        rows = self.order[
            np.minimum(self.keys.searchsorted(keys, sorter=self.order), len(self.keys) - 1)
        ]
        found = self.keys[rows] == keys
        return found, rows[found]


@dataclass
class _Walk:
    """The plan that is best by the value functions, and what was seen on its way."""

    policy: Policy
    # By step, the row of each node.
    keys: dict[int, Integers] = field(default_factory=dict)
    # By period and node, how much more the plan costs from there on than the bound.
    slack: list[Floats] = field(default_factory=list)


_FIRST = np.zeros(1, np.intp)
_START = _Paths(_FIRST, _FIRST, _FIRST, np.zeros(1), np.zeros(1))


class CorridorMethod:
    """The search with rough states and a corridor of exact ones.

    `best` and `bound` are valid at every moment, even after TooLarge or OutOfTime.
    """

    def __init__(
        self, program: DynamicProgram, details: Details, gap: float, *, patient: bool = True
    ) -> None:
        self.bound, self._patient = -math.inf, patient
        self._program, self._details, self._lattice = program, details, program.lattice
        self._gap = gap
        self._best: _Walk | None = None
        self._rough: ValueFunctions = {}
        self._rough_starts: dict[int, Integers] = {}
        self._fine: dict[int, _Rows] = {}
        # By step, the only choice that each node may make, while a plan is polished.
        self._held: Mapping[int, tuple[Integers, Integers]] = {}

    @property
    def best(self) -> Policy | None:
        return self._best.policy if self._best else None

    @property
    def rows(self) -> int:
        return self._program.rows

    @property
    def rivals_bound(self) -> float:
        """Give the plain bound, since the corridor knows no better one for other orders of
        today."""
        return self.bound

    @property
    def cutoff(self) -> float:
        gap = self._program.budget.aim(self._gap)
        return self.best.cost - gap * abs(self.best.cost) if self.best else math.inf

    def run(self) -> Iterator[None]:
        """Search to the end, pausing after each round. Raises TooLarge and OutOfTime."""
        program, started = self._program, self._program.budget.work
        tolerance = _ROUGH_TOLERANCE * DEFAULT_GAP * program.layers.turnover
        self._rough = program.tail_from(0, tolerance, "choices")
        most_work = started + _PATIENCE * (program.budget.work - started)
        width, strictness = _FIRST_WIDTH, 1.0
        while strictness > NOISE:
            self.bound = max(self.bound, float(self._values(0, _START)[0]))
            if self.bound >= self.cutoff:
                return
            walk = self._walk()
            if walk.policy.cost < (self.best.cost if self.best else math.inf):
                self._best = walk
            if self.bound >= self.cutoff:
                return
            yield
            is_far = self.cutoff - self.bound > _HOPELESS * abs(self.bound)
            if not self._patient and (is_far or program.budget.work > most_work):
                return
            gap = min(program.budget.aim(self._gap), WIDEST_FOR_TOLERANCE)
            allowed, known = strictness * gap * abs(self.bound), self._size()
            corridor = self._corridor(walk, _CLOSE_ENOUGH * allowed, int(width))
            self._refine(corridor, _FINE_TOLERANCE * allowed)
            width = min(width * _WIDENING, _WIDEST)
            # With no new row to try, what is left of the gap comes from simplifying.
            if self._size() == known:
                strictness /= 4

    def polish(self) -> None:
        """Give the best plan the exact amounts for its cargoes."""
        if self._best and not self._held:
            kept, self._fine, self._held = self._fine, {}, self._best.policy.choices
            try:
                self._refine({key: np.sort(each) for key, each in self._best.keys.items()}, 0)
                self._best = self._walk()
            finally:
                self._fine, self._held = kept, {}

    def _size(self) -> int:
        return sum(len(each.keys) for each in self._fine.values())

    def _shape(self, number: int) -> tuple[int, int]:
        """Count the rough states and the nodes before that step."""
        step = self._program.steps[number]
        return step.states, step.families if isinstance(step, RevealStep) else step.nodes

    def _keys(self, number: int, node: Integers, state: Integers, details: Integers) -> Integers:
        states, nodes = self._shape(number)
        return (details * states + state) * nodes + node

    def _paths(self, number: int, keys: Integers) -> _Paths:
        states, nodes = self._shape(number)
        rest, node = np.divmod(keys, nodes)
        details, state = np.divmod(rest, states)
        return _Paths(node, state, details, np.zeros(len(keys)), np.zeros(len(keys)))

    def _places(self, number: int, paths: _Paths) -> Iterator[tuple[Flags, Piecewise, Floats]]:
        """Yield the fine and the rough function, each with the paths that it has and their
        places."""
        stride, keys = self._lattice.stride, self._keys(number, *paths[:3])
        found = np.zeros(len(keys), bool)
        if fine := self._provided(number, keys):
            found, rows = fine.find(keys)
            yield found, fine.function, rows * stride + paths.level[found]
        rough = (paths.state * self._shape(number)[1] + paths.node) * stride + paths.level
        yield ~found, self._rough.get(number, INFINITE), rough[~found]

    def _provided(self, number: int, keys: Integers) -> _Rows | None:
        """Give the step's fine rows.

        If its rough function was dropped, they include all those keys.
        """
        if number not in self._rough:
            fine = self._fine.get(number)
            if len(missing := keys[~fine.find(keys)[0]] if fine else keys):
                self._refine({number: piecewise.union([missing])}, 0)
        return self._fine.get(number)

    def _values(self, number: int, paths: _Paths) -> Floats:
        """Give a lower bound on the cost of each path from that step on."""
        values = np.empty(len(paths.node))
        for which, function, places in self._places(number, paths):
            values[which] = function.at(places)
        return values

    def _moves(self, number: int, step: DecideStep, paths: _Paths) -> _Moves:
        details, penalty = self._details.after(step.stage, paths.state, paths.details)
        cost = step.costs[paths.state, :, paths.node]
        cost += np.where(
            penalty < np.inf, penalty * step.layer.probability[paths.node, None], np.inf
        )
        if self._held:
            cost[np.arange(cost.shape[1]) != self._held[number][1][paths.node, None]] = np.inf
        return _Moves(step.targets[paths.state], details, step.shifts[paths.state], cost)

    def _options(
        self, number: int, step: DecideStep, paths: _Paths
    ) -> tuple[_Paths, Floats, Floats]:
        """Give where each choice of each path leads, and its cost and value by path and choice."""
        moves, count = self._moves(number, step, paths), len(step.stage.choices)
        level = (paths.level[:, None] + moves.shift).ravel()
        state, details = moves.state.ravel(), moves.details.ravel()
        ahead = _Paths(paths.node.repeat(count), state, details, level, paths.used.repeat(count))
        values = self._values(number + 1, ahead).reshape(-1, count) if count > 1 else 0
        return ahead, moves.cost, moves.cost + values

    def _leeway(self, step: AdjustStep, paths: _Paths) -> Leeway:
        leeway, subject = step.leeway(paths.state, paths.node), step.adjustment.subject
        if isinstance(subject, str):
            return leeway
        volume = self._details.flexible(paths.details, subject[0].id, step.adjustment.period)
        limit = np.where(volume, self._lattice.above(subject[0].tolerance * volume), leeway.rise)
        return Leeway(paths.node, limit, limit)

    def _changes(self, number: int, step: AdjustStep, paths: _Paths) -> Floats:
        leeway, least = self._leeway(step, paths), self._values(number, paths)
        change = np.zeros(len(least))
        for which, function, places in self._places(number + 1, paths):
            own = Leeway(leeway.node[which], leeway.rise[which], leeway.fall[which])
            change[which] = step.best_changes(places, own, least[which], function)
        return change

    @np.errstate(invalid="ignore")
    def _walk(self) -> _Walk:
        """Follow the best choice at every node. Its costs are true ones, wherever it goes."""
        program, paths = self._program, _START
        choices, changes, keys = {}, {}, {}
        bounds, costs = [self._values(0, paths)], [np.zeros(1)]
        for number, step in enumerate(program.steps):
            keys[number] = self._keys(number, *paths[:3])
            if isinstance(step, RevealStep):
                paths = paths.at(step.layer.parents)._replace(node=np.arange(step.nodes))
                bounds.append(self._values(number + 1, paths))
                costs.append(np.zeros(step.nodes))
            elif isinstance(step, ChargeStep):
                costs[-1] += step.cost(paths.level)
            elif isinstance(step, AdjustStep):
                changes[number] = self._changes(number, step, paths)
                costs[-1] += step.cost(changes[number])
                paths = paths._replace(level=paths.level + changes[number])
            else:
                ahead, cost, values = self._options(number, step, paths)
                chosen = ties_with(values, values.min(axis=1, keepdims=True)).argmax(axis=1)
                choices[number] = paths.state, chosen
                costs[-1] += cost[paths.node, chosen]
                paths = ahead.at(paths.node * cost.shape[1] + chosen)
        for period in range(len(costs) - 1, 0, -1):
            costs[period - 1] += np.bincount(program.layers[period].parents, costs[period])
        slack = [
            np.nan_to_num(cost - bound, nan=0, posinf=np.inf)
            for cost, bound in zip(costs, bounds, strict=True)
        ]
        return _Walk(Policy(program, float(costs[0][0]), choices, changes), keys, slack)

    @np.errstate(invalid="ignore", divide="ignore")
    def _corridor(self, walk: _Walk, close_enough: float, width: int) -> dict[int, Integers]:
        """List, by step, the rows of the paths that may be best once their details are counted.

        Details can add about the walk's slack, so a path that loses more than that is given up.
        """
        program, paths, period, corridor = self._program, _START, 0, {}
        for number, step in enumerate(program.steps):
            if not len(paths.node):
                break
            corridor[number] = piecewise.union([self._keys(number, *paths[:3])])
            if isinstance(step, RevealStep):
                period = step.period
                is_open = np.append(
                    walk.slack[period] > close_enough * step.layer.probability, False
                )
                child = step.children[paths.node]
                parent, rank = is_open[child].nonzero()
                paths = paths.at(parent)._replace(node=child[parent, rank])
            elif isinstance(step, AdjustStep):
                paths = paths._replace(level=paths.level + self._changes(number, step, paths))
            elif isinstance(step, DecideStep):
                ahead, _cost, values = self._options(number, step, paths)
                margin = np.minimum(walk.slack[period], program.layers.turnover)[paths.node, None]
                least = values.min(axis=1, keepdims=True)
                # The walk's own choice comes first among equals, so that it is always kept.
                lost = (values - least) / margin + NOISE
                lost[np.arange(len(lost)), ties_with(values, least).argmax(axis=1)] = 0
                ahead = ahead._replace(used=ahead.used + lost.ravel())
                paths = self._likeliest(number + 1, ahead.at(ahead.used <= 1), width)
        return corridor

    def _likeliest(self, number: int, paths: _Paths, width: int) -> _Paths:
        """Keep at each node the paths that have lost least, and only one of any that are nearly
        alike."""
        stock = np.floor(paths.level / (_SAME_STOCK * self._program.smallest_cargo))
        keys = self._keys(number, *paths[:3])
        order = np.lexsort((paths.used, stock, keys))
        order = order[piecewise.changes(keys[order]) | piecewise.changes(stock[order])]
        order = order[np.lexsort((paths.used[order], paths.node[order]))]
        node = paths.node[order]
        return paths.at(order[np.arange(len(node)) - node.searchsorted(node) < width])

    @np.errstate(invalid="ignore")
    def _refine(self, corridor: dict[int, Integers], tolerance: float) -> None:
        """Work those rows out again, last step first. The rows of earlier rounds are kept."""
        program, function = self._program, INFINITE
        for number, keys in reversed(corridor.items()):
            step, rows = program.steps[number], self._paths(number, keys)
            is_last = number + 1 == len(program.steps)
            if isinstance(step, AdjustStep | ChargeStep) and not (
                is_last or number + 1 in corridor
            ):
                function = self._lattice.copied(
                    *self._gathered(number + 1, keys), np.arange(len(keys))
                )
            if isinstance(step, DecideStep):
                function = self._decided(number, step, rows)
            elif isinstance(step, RevealStep):
                function = self._revealed(number, step, rows)
            elif isinstance(step, AdjustStep):
                function = step.back(function, self._leeway(step, rows))
            elif is_last:
                function = step.at_the_horizon(rows.node)
            else:
                function = step.back(function, rows.node)
            function = program.finished(number, function, tolerance, rows.node)
            self._keep(number, keys, function)
        if sum(len(each.function.x) for each in self._fine.values()) > MOST_BREAKPOINTS / 2:
            raise TooLarge

    def _keep(self, number: int, keys: Integers, function: Piecewise) -> None:
        lattice, rows = self._lattice, _Rows(keys, np.arange(len(keys)), function)
        if (old := self._fine.get(number)) and len(
            others := (~rows.find(old.keys)[0]).nonzero()[0]
        ):
            starts = lattice.row_starts(old.function, len(old.keys))
            kept = lattice.copied(old.function, starts, others, len(keys) + np.arange(len(others)))
            keys = np.concatenate([keys, old.keys[others]])
            rows = _Rows(keys, keys.argsort(), piecewise.joined([function, kept]))
        if len(keys) > lattice.most_rows:
            raise TooLarge
        self._fine[number] = rows

    def _gathered(self, number: int, keys: Integers) -> tuple[Piecewise, Integers, Integers]:
        """Gather the rows of those keys into one function.

        Its rows' starts and each key's row are given too.
        """
        lattice, (states, nodes) = self._lattice, self._shape(number)
        parts, rows, found = [], np.empty(len(keys), np.intp), np.zeros(len(keys), bool)
        count = 0
        if fine := self._provided(number, keys):
            found, rows_found = fine.find(keys)
            parts, rows[found], count = [fine.function], rows_found, len(fine.keys)
        needed, places = np.unique(keys[~found] % (states * nodes), return_inverse=True)
        if count + len(needed) > lattice.most_rows:
            raise TooLarge
        if len(needed):
            rough, to_rows = self._rough[number], count + np.arange(len(needed))
            if number not in self._rough_starts:
                self._rough_starts[number] = lattice.row_starts(rough, states * nodes)
            parts.append(lattice.copied(rough, self._rough_starts[number], needed, to_rows))
        rows[~found], function = count + places, piecewise.joined(parts)
        return function, lattice.row_starts(function, count + len(needed)), rows

    def _decided(self, number: int, step: DecideStep, rows: _Paths) -> Piecewise:
        moves = self._moves(number, step, rows)
        possible, target = moves.cost < np.inf, np.zeros_like(moves.state)
        keys = self._keys(number + 1, rows.node[:, None], moves.state, moves.details)
        after, starts, target[possible] = self._gathered(number + 1, keys[possible])
        size, parts = max(1, BREAKPOINTS_A_PART * len(starts) // (len(after.x) + 1)), []
        for first in range(0, len(possible), size):
            best = INFINITE
            for choice, which in enumerate(possible[first : first + size].T):
                row = first + which.nonzero()[0]
                shift, cost = moves.shift[row, choice], moves.cost[row, choice]
                option = self._lattice.copied(after, starts, target[row, choice], row, shift, cost)
                best = piecewise.minimum(best, option)
            parts.append(best)
        return piecewise.joined(parts)

    def _revealed(self, number: int, step: RevealStep, rows: _Paths) -> Piecewise:
        child = step.children[rows.node]
        exists, source = child >= 0, np.zeros_like(child)
        keys = self._keys(number + 1, child, rows.state[:, None], rows.details[:, None])
        after, starts, source[exists] = self._gathered(number + 1, keys[exists])
        parts = []
        for rank, which in enumerate(exists.T):
            row = which.nonzero()[0]
            parts.append(self._lattice.copied(after, starts, source[row, rank], row))
        return self._lattice.summed(parts, exists.T)
