"""The whole method: find candidates for today's orders, and evaluate them until one is proved."""

import itertools
import math
from collections.abc import Generator, Iterator

from fuelplan_gui.language import N_
from fuelplan_gui.solving.lattice.evaluation import CandidateEvaluation
from fuelplan_gui.solving.lattice.orders.relaxation import relaxation_of
from fuelplan_gui.solving.lattice.orders.search import OrderSearch
from fuelplan_gui.solving.lattice.policy import Policy
from fuelplan_gui.solving.lattice.sweep import FEW_CANDIDATES, DynamicProgram

METHOD = N_("dynamic programming")

# Before any branching, subgradient steps are taken in stretches that each end with a guess at the
# orders. There is one for each so many pairs of orders, until one closes too little of the gap.
_ROUNDS_A_STRETCH, _PAIRS_A_STRETCH, _WORTH_ANOTHER_STRETCH = 12, 35, 0.15
# With this many cells a stretch is slow, so a guess is made before the first.
_MANY_CELLS = 5_000_000
# Of the relaxation's grid, and how many times more there are when it proves too coarse.
_LEVELS, _REFINEMENT = 250, 3
# Each period of orders widens the grid and adds to its error, so a long study starts with more
# levels: this many times the square of those periods, as far as that many cells allow.
_LEVELS_A_SQUARE, _CELLS_AT_FIRST = 16, 1_200_000
# While the search lasts, evaluating gets this share of its work.
_SHARE_FOR_EVALUATING = 0.5


class LatticeMethod:
    """The search on the lattice.

    `evaluation.best` and `bound` are valid at every moment, even after TooLarge or OutOfTime.
    """

    def __init__(self, program: DynamicProgram, gap: float) -> None:
        self._program = program
        self.evaluation = CandidateEvaluation(self._program, gap)
        self._choices = [
            range(len(program.decision(each).stage.choices)) for each in program.todays_orders
        ]
        # No choice of orders costs less, but for those that were handed over to be evaluated.
        self._others = -math.inf

    @property
    def bound(self) -> float:
        """Give a lower bound on the cost of every plan. It is infinite if there is no plan."""
        return min(self._others, self.evaluation.bound)

    @property
    def rivals_bound(self) -> float:
        """Give a lower bound for the plans whose orders of today differ from those of the best."""
        if self._program.chooses_today:
            return self.bound
        return min(self._others, self.evaluation.rivals_bound)

    @property
    def rows(self) -> int:
        return self._program.rows

    @property
    def best(self) -> Policy | None:
        return self.evaluation.best

    @property
    def cutoff(self) -> float:
        return self.evaluation.cutoff

    def try_orders_of(self, policy: Policy) -> None:
        numbers = self._program.todays_orders
        self.evaluation.evaluate({number: policy.choices[number][1][0] for number in numbers})

    def polish(self) -> None:
        self.evaluation.polish()

    @property
    def has_few_candidates(self) -> bool:
        return math.prod(map(len, self._choices)) <= FEW_CANDIDATES

    def run(self) -> Iterator[None]:
        """Search to the end, pausing after each piece of work. Raises TooLarge and OutOfTime."""
        program, evaluation = self._program, self.evaluation
        if self.has_few_candidates:
            # Where bounds are cheap they come first, so that only the best is walked to its plan.
            is_cheap = program.rows_before(program.tail_start) * FEW_CANDIDATES < program.rows
            for candidate in itertools.product(*self._choices):
                orders = dict(zip(program.todays_orders, candidate, strict=True))
                evaluation.add(evaluation.bound_of(orders) if is_cheap else -math.inf, orders)
            self._others = math.inf
        else:
            periods = program.decision(program.todays_orders[-1]).stage.period
            wanted = min(_LEVELS_A_SQUARE * periods**2, _CELLS_AT_FIRST // program.rows)
            levels = max(_LEVELS, wanted)
            while not (yield from self._explore(levels)):
                levels *= _REFINEMENT
        yield from evaluation.finish()

    def _explore(self, levels: int) -> Generator[None, None, bool]:
        """Branch and bound. Returns False if the grid is too coarse to tell candidates apart."""
        evaluation, budget = self.evaluation, self._program.budget
        relaxation = relaxation_of(self._program, levels)
        started = budget.work - evaluation.work
        search = OrderSearch(relaxation, relaxation.last_table(evaluation.tail))
        yield from self._tighten_root(search)
        guessing, can_refine = evaluation.work, True
        while not search.finished:
            for bound, orders in search.advance(evaluation.cutoff):
                evaluation.add(bound, orders)
            self._others = max(self._others, search.bound)
            if not search.finished:
                yield
            searching = budget.work - evaluation.work
            yield from evaluation.work_through(guessing + _SHARE_FOR_EVALUATING * searching)
            if can_refine and evaluation.backlog > _REFINEMENT * (searching - started):
                finer = relaxation_of(self._program, levels * _REFINEMENT)
                if not (can_refine := finer.spacing < relaxation.spacing / 1.5):
                    continue
                self._others = self.bound
                evaluation.forget_waiting()
                return False
        return True

    def _tighten_root(self, search: OrderSearch) -> Iterator[None]:
        evaluation, gap, worked = self.evaluation, math.inf, 0
        stretches = max(1, math.comb(len(self._program.todays_orders), 2) // _PAIRS_A_STRETCH)
        at_once = [1] if search.relaxation.cells_held > _MANY_CELLS else []
        for rounds in at_once + [_ROUNDS_A_STRETCH] * stretches:
            guesses = search.tighten_root(evaluation.cutoff, rounds)
            self._others = max(self._others, search.bound)
            # The likeliest guess is always tried, and then those near the last that left a plan.
            for index, guess in enumerate(guesses):
                if (not index or index >= worked - 1) and evaluation.evaluate(guess):
                    worked = index
                    break
            if search.bound >= evaluation.cutoff:
                return
            yield
            before, gap = gap, evaluation.cutoff - search.bound
            if gap < math.inf and gap >= (1 - _WORTH_ANOTHER_STRETCH) * before:
                return
