"""The search that can solve any instance: the whole model, handed to HiGHS or CBC."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress

from fuelplan_gui.instance.market import final_values, in_force
from fuelplan_gui.solving.errors import PlanRejected, SolverError
from fuelplan_gui.solving.incumbent import Incumbent
from fuelplan_gui.solving.milp.backend import USUAL_TOLERANCE, make_strict, run, tighten
from fuelplan_gui.solving.milp.first_plan import offer_first_plan
from fuelplan_gui.solving.milp.formulation import formulate
from fuelplan_gui.solving.milp.highs_callbacks import Listener
from fuelplan_gui.solving.milp.libraries import NAMES
from fuelplan_gui.solving.options import Backend

_MANY_SWITCHES = 1000
# The usual price is in the hundreds.
_HIGHEST_SCALED_COST = 1e6
_FIRST_STRETCH_SECONDS = 5.0
_STRETCH_GROWTH = 5


def solve_milp(incumbent: Incumbent, backend: Backend, deadline: float, *, strict: bool) -> bool:
    """Search on from the best plan so far. Returns whether the solver says that it finished.

    Raises PlanRejected if its last word fails the check, and OutOfTime.
    """
    instance, options, money = incumbent.instance, incumbent.options, incumbent.scaling.money
    cap = math.inf if strict else _cost_cap(incumbent)
    variables = formulate(instance, backend, options.pins, incumbent.scaling, deadline, cap)
    model, method = variables.model, NAMES[backend]
    if strict:
        make_strict(model)
    elif not incumbent.has_plan and model.num_int >= _MANY_SWITCHES:
        offer_first_plan(incumbent, variables, backend, deadline)

    def offer_interim(values: Sequence[float]) -> None:
        with suppress(PlanRejected):
            incumbent.offer(variables.read(values), method)

    listener = None
    if incumbent.watched:
        listener = Listener(offer_interim, lambda bound: incumbent.raise_bound(bound * money))
    for until, first_only in _stretches(incumbent, backend, deadline):
        if incumbent.has_plan and model.num_int:
            model.start = variables.switches(incumbent.decisions, variables.nodes)
        try:
            answer = run(model, options.gap, until, listener=listener, first_only=first_only)
        except SolverError:
            if not strict:
                raise
            # Where costs are very large, no arithmetic can meet the strict tolerance.
            tighten(model, USUAL_TOLERANCE)
            answer = run(model, options.gap, until, listener=listener, first_only=first_only)
        if answer.claim == "infeasible":
            incumbent.declare_infeasible(method)
        if answer.values is not None:
            incumbent.offer(variables.read(answer.values), method)
            incumbent.raise_bound(answer.bound * money, at_once=True)
        if answer.claim != "unfinished" or incumbent.settled:
            return True
    return False


def _cost_cap(incumbent: Incumbent) -> float:
    """Give the most that a unit is taken to cost.

    Risk puts costs into rows, where one that is huge to mean "never" makes HiGHS claim that there
    is no plan, or no better one. Lower costs give a true bound, and the checker the true cost: if
    the plan does pay a capped cost, the gap stays open and the strict attempt follows.
    """
    instance = incumbent.instance
    if instance.risk is None:
        return math.inf
    earnings = in_force(instance, "disposal-price") | final_values(instance)
    return max(_HIGHEST_SCALED_COST * incumbent.scaling.price, 2 * max(earnings))


def _stretches(
    incumbent: Incumbent, backend: Backend, deadline: float
) -> Iterator[tuple[float, bool]]:
    """Yield the time at which each run must end, and whether it ends at its first plan.

    CBC shows a plan only when it stops, so it runs for ever longer stretches, each starting from
    the best plan so far. They grow fast, to keep down the work that is done twice.
    """
    seconds = math.inf
    if backend == "cbc" and incumbent.watched:
        seconds = _FIRST_STRETCH_SECONDS
        if not incumbent.has_plan:
            yield deadline, True
    while time.monotonic() + 2 * seconds < deadline:
        yield time.monotonic() + seconds, False
        seconds *= _STRETCH_GROWTH
    yield deadline, False
