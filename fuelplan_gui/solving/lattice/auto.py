"""What `auto` does before it turns to a back end."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.solving.errors import OutOfTime, PlanRejected, SolverError
from fuelplan_gui.solving.incumbent import Incumbent
from fuelplan_gui.solving.lattice.layers import Layers
from fuelplan_gui.solving.lattice.method import METHOD, LatticeMethod
from fuelplan_gui.solving.lattice.policy import Policy
from fuelplan_gui.solving.lattice.schedule import Conflict, TooLarge
from fuelplan_gui.solving.lattice.sweep import DynamicProgram, WorkBudget, program_for

# With risk, the MILP is quicker on a smaller tree.
_FEWEST_NODES_WITH_RISK = 50
# Rules on volume are left out at first if they multiply the rows by this, to this many or more.
_MANY_TIMES_THE_ROWS, _MANY_ROWS = 5, 200_000
_MOVES_ALWAYS_TRIED = 3_000
# Checking plans on the way takes at most this share of the time.
_SHARE_FOR_CHECKING = 0.15


def solve_on_lattice(incumbent: Incumbent, interrupted: Callable[[], bool] = bool) -> bool:
    """Returns whether nothing is left for a back end to do. Raises OutOfTime.

    `interrupted` is asked between pieces of work, and ends the search by returning True.
    """
    instance, risk = incumbent.instance, incumbent.instance.risk
    try:
        with suppress(TooLarge):
            if not (risk and risk.weight > 0 and risk.tail < 1):
                _for_expected_cost(incumbent, interrupted)
            elif len(instance.tree) >= _FEWEST_NODES_WITH_RISK:
                # It needs python-mip, which is slow to load.
                from fuelplan_gui.solving.lattice.risk import BranchAndPrice

                BranchAndPrice(incumbent, risk, interrupted).run()
    except Conflict:
        incumbent.declare_infeasible(METHOD)
    except (PlanRejected, SolverError):
        incumbent.forget_claims()
        return False
    return incumbent.settled and incumbent.result().method == METHOD


def _for_expected_cost(incumbent: Incumbent, interrupted: Callable[[], bool]) -> None:
    """A rule on volume can multiply the states. The study is then solved without it first.

    That gives a bound, and a plan unless it breaks the rule outright.
    """
    instance = incumbent.instance
    others = tuple(rule for rule in instance.rules if rule.kind != "total-volume")
    whole = None
    with suppress(TooLarge):
        whole = _program(incumbent, instance)
    if others != instance.rules and (whole is None or whole.rows > _MANY_ROWS):
        relaxed = _program(incumbent, replace(instance, rules=others))
        if whole is None or whole.rows > _MANY_TIMES_THE_ROWS * relaxed.rows:
            with suppress(PlanRejected):
                _search(incumbent, relaxed, interrupted)
    if whole and not incumbent.settled:
        _search(incumbent, whole, interrupted)


def _program(incumbent: Incumbent, instance: Instance) -> DynamicProgram:
    layers = Layers(instance, instance.tree.probabilities())
    # The MILP's time grows faster than the tree, and on a small one it is quicker than many moves.
    most_moves = _MOVES_ALWAYS_TRIED + len(instance.tree) ** 2 * 3
    budget = WorkBudget(incumbent.deadline)
    return program_for(layers, incumbent.options.pins, budget, most_moves=most_moves)


def _search(incumbent: Incumbent, program: DynamicProgram, interrupted: Callable[[], bool]) -> None:
    method = LatticeMethod(program, incumbent.options.gap)
    evaluation = method.evaluation
    offered: Policy | None = None
    next_check = 0.0

    def report(*, with_plan: bool) -> None:
        nonlocal offered, next_check
        incumbent.raise_bound(method.bound)
        if with_plan and evaluation.best and evaluation.best is not offered:
            offered, started = evaluation.best, time.monotonic()
            incumbent.offer(offered.decisions(), METHOD, wins_ties=True)
            next_check = started + (time.monotonic() - started) / _SHARE_FOR_CHECKING
        cutoff = max(incumbent.cutoff, evaluation.cutoff)
        if offered and offered is evaluation.best and method.rivals_bound >= cutoff:
            incumbent.settle_orders(offered.todays_orders)

    try:
        for _pause in method.run():
            report(with_plan=incumbent.watched and time.monotonic() >= next_check)
            if interrupted():
                break
        evaluation.polish()
    except (OutOfTime, TooLarge):
        report(with_plan=True)
        raise
    report(with_plan=True)
    if method.bound == math.inf:
        incumbent.declare_infeasible(METHOD)
