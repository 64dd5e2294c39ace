"""Candidate evaluation: a bound and a plan for each whole choice of today's orders."""

import heapq
import math
from collections.abc import Iterator

import numpy as np

from fuelplan_gui.solving.lattice.piecewise import Piecewise
from fuelplan_gui.solving.lattice.policy import Policy, follow
from fuelplan_gui.solving.lattice.sweep import (
    NOISE,
    WIDEST_FOR_TOLERANCE,
    Allowed,
    DynamicProgram,
    Orders,
    ValueFunctions,
)

# The number of the choice for each of today's orders.
_Candidate = tuple[int, ...]

# Each refinement level has a tolerance this many times smaller than the last.
_REFINEMENT = 20
_MOST_WAITING = 10_000


class CandidateEvaluation:
    def __init__(self, program: DynamicProgram, gap: float) -> None:
        self.best: Policy | None = None
        self.work = 0.0
        self._program = program
        # A hair inside, so that the gap still holds once the checker has added up the cost.
        self._gap = max(0.999 * gap, NOISE)
        self._tolerance = min(self._gap, WIDEST_FOR_TOLERANCE) * program.layers.turnover * 2
        self._tail: ValueFunctions = {}
        self._waiting: list[tuple[float, _Candidate]] = []
        self._bounds: dict[_Candidate, float] = {}
        self._leader: _Candidate | None = None
        self._best_is_exact = False

    @property
    def bound(self) -> float:
        """Give a lower bound on the cost of every candidate that was added."""
        return min([math.inf, *self._bounds.values(), *(each[0] for each in self._waiting[:1])])

    @property
    def rivals_bound(self) -> float:
        """Give a lower bound on the cost of every candidate except that of the best plan."""
        others = (bound for each, bound in self._bounds.items() if each != self._leader)
        return min([math.inf, *others, *(each[0] for each in self._waiting[:1])])

    @property
    def cutoff(self) -> float:
        """Give the bound at which a branch is pruned."""
        return self._below_best(self._program.budget.aim(self._gap))

    @property
    def backlog(self) -> float:
        """Give the work that the waiting candidates would take."""
        cutoff, work_of_one = self.cutoff, self.work / max(1, len(self._bounds))
        return work_of_one * sum(bound < cutoff for bound, _candidate in self._waiting)

    @property
    def tail(self) -> Piecewise:
        """Give the value function after the last of today's orders, which all candidates share."""
        program = self._program
        if not self._tail:
            self._tail = program.tail_from(program.tail_start, self._tolerance)
        return self._tail[program.tail_start]

    def bound_of(self, orders: Orders) -> float:
        """Give a lower bound on the cost of those orders, without walking to find their plan."""
        return self._swept(self._candidate(orders), self.tail)[0]

    def add(self, bound: float, orders: Orders) -> None:
        if (candidate := self._candidate(orders)) not in self._bounds:
            heapq.heappush(self._waiting, (bound, candidate))

    def forget_waiting(self) -> None:
        self._waiting.clear()

    def evaluate(self, orders: Orders) -> bool:
        """Evaluate those orders, and tell whether they leave any plan."""
        if (candidate := self._candidate(orders)) not in self._bounds:
            self._evaluate(candidate)
        return self._bounds[candidate] < math.inf

    def work_through(self, allowance: float) -> Iterator[None]:
        """Evaluate the waiting candidates, best bound first, until that much work is done."""
        while self._waiting and self._waiting[0][0] < self.cutoff:
            if self.work > allowance and len(self._waiting) < _MOST_WAITING:
                return
            self._evaluate(self._waiting[0][1])
            heapq.heappop(self._waiting)
            # A pause may mean checking a plan, which is not worth it so near the end.
            if self.backlog > self._program.budget.work / 2:
                yield

    def finish(self) -> Iterator[None]:
        """Evaluate all that wait, and then more closely those that the gap does not cover."""
        yield from self.work_through(math.inf)
        while self.best and self._tolerance and self.bound < self._below_best(self._gap):
            yield
            self._tolerance = min(self._tolerance, self._gap * abs(self.best.cost)) / _REFINEMENT
            if self._tolerance < NOISE / _REFINEMENT**2 * abs(self.best.cost):
                self._tolerance = 0.0
            self._tail = {}
            for candidate, bound in sorted(self._bounds.items(), key=lambda item: item[1]):
                if bound < self._below_best(self._gap):
                    self._evaluate(candidate)

    def polish(self) -> None:
        """Give the best plan the exact amounts for its cargoes."""
        if self.best and not self._best_is_exact:
            self.best, self._best_is_exact = self.best.with_best_amounts(), True

    def _below_best(self, gap: float) -> float:
        return self.best.cost - gap * abs(self.best.cost) if self.best else math.inf

    def _candidate(self, orders: Orders) -> _Candidate:
        return tuple(orders[number] for number in self._program.todays_orders)

    def _swept(
        self, candidate: _Candidate, tail: Piecewise
    ) -> tuple[float, ValueFunctions, Allowed]:
        program = self._program
        functions = {program.tail_start: tail, **self._tail}
        allowed = program.fixing(dict(zip(program.todays_orders, candidate, strict=True)))
        program.sweep(functions, range(program.tail_start), self._tolerance, allowed)
        return float(functions[0].at(np.zeros(1))[0]), functions, allowed

    def _evaluate(self, candidate: _Candidate) -> None:
        # The shared tail is not counted as any candidate's work.
        program, tail = self._program, self.tail
        started = program.budget.work
        bound, functions, allowed = self._swept(candidate, tail)
        if bound < self._below_best(0):
            policy = follow(program, functions, self._tolerance, allowed)
            if policy.cost < self._below_best(0):
                self.best, self._leader = policy, candidate
                self._best_is_exact = policy.cost - bound <= NOISE / 100 * abs(bound)
        self._bounds[candidate] = bound
        self.work += program.budget.work - started
