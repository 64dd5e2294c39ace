"""What `auto` does before it turns to a back end."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.solving.errors import OutOfTime, PlanRejected, SolverError
from fuelplan_gui.solving.incumbent import Incumbent
from fuelplan_gui.solving.lattice.choosing import LatticeTask, Method, has_several_ships
from fuelplan_gui.solving.lattice.corridor import CorridorMethod
from fuelplan_gui.solving.lattice.layers import Layers
from fuelplan_gui.solving.lattice.method import METHOD
from fuelplan_gui.solving.lattice.policy import Policy
from fuelplan_gui.solving.lattice.schedule import Conflict, TooLarge
from fuelplan_gui.solving.lattice.sweep import WorkBudget

# With risk, the MILP is quicker on a smaller tree.
_FEWEST_NODES_WITH_RISK = 50
# On a smaller tree the first plan comes soon enough without a simpler study.
_FEWEST_NODES_FOR_A_QUICK_PLAN = 60
_GAP_OF_A_QUICK_PLAN = 3e-4
# With less time than this, the first plan may come too late. Any plan then gets this much overtime.
_SECONDS_A_NODE, _SECONDS_FOR_ANY_PLAN = 0.0005, 0.5
# The MILP's time grows faster than the tree, and on a small one it is quicker than many moves.
_MOVES_ALWAYS_TRIED, _MOVES_A_SQUARED_NODE = 3_000, 6
# A corridor nearly always ends within these seconds, and a race would only take a core from it.
_HEAD_START_OF_A_CORRIDOR = 5
# Checking plans on the way takes at most this share of the time.
_SHARE_FOR_CHECKING = 0.15


def solve_on_lattice(incumbent: Incumbent, interrupted: Callable[[], bool] = bool) -> bool:
    """Solve on the lattice, and tell whether nothing is left for a back end to do.

    It may raise OutOfTime. `interrupted` is asked between pieces of work, and ends the search by
    returning True.
    """
    instance, risk = incumbent.instance, incumbent.instance.risk
    is_large = len(instance.tree) >= _FEWEST_NODES_FOR_A_QUICK_PLAN
    try:
        if (incumbent.options.time_limit or math.inf) < _SECONDS_A_NODE * len(instance.tree):
            offer_any_plan(incumbent)
        if is_large and incumbent.options.early_plans and has_several_ships(instance):
            _offer_plan_of(_with_firm_cargoes(instance), incumbent, incumbent.deadline)
        if not (risk and risk.weight > 0 and risk.tail < 1):
            _for_expected_cost(incumbent, interrupted)
        elif len(instance.tree) >= _FEWEST_NODES_WITH_RISK:
            # This module needs python-mip, which is slow to load.
            from fuelplan_gui.solving.lattice.risk import BranchAndPrice

            with suppress(TooLarge):
                BranchAndPrice(incumbent, risk, interrupted).run()
        if is_large and not (incumbent.has_plan or incumbent.settled):
            _offer_plan_of(_with_firm_cargoes(instance), incumbent, incumbent.deadline)
    except Conflict:
        incumbent.declare_infeasible(METHOD)
    except (PlanRejected, SolverError):
        incumbent.forget_claims()
        return False
    return incumbent.settled and incumbent.result().method == METHOD


def offer_any_plan(incumbent: Incumbent) -> None:
    """Offer a plan that orders only what it must, however late it is. That takes little time."""
    firm = _with_firm_cargoes(incumbent.instance)
    named = {name for rule in firm.rules for name in rule.cargoes}
    named |= {pin.cargo for pin in incumbent.options.pins}
    needed = (each for each in firm.cargoes if each.committed or each.required or each.id in named)
    with suppress(OutOfTime):
        deadline = max(incumbent.deadline, time.monotonic()) + _SECONDS_FOR_ANY_PLAN
        _offer_plan_of(replace(firm, cargoes=tuple(needed)), incumbent, deadline)


def _with_firm_cargoes(instance: Instance) -> Instance:
    """Make a far simpler study, with no changes to cargoes, whose plans are valid in this one.

    Nothing can be cancelled, delayed or resized. A penalty is left for the checker to add.
    """
    cargoes = tuple(replace(each.without_rights(), tolerance=0.0) for each in instance.cargoes)
    rules = tuple(
        rule if rule.penalty is None else replace(rule, min=None)
        for rule in instance.rules
        if rule.penalty is None or rule.max is not None
    )
    return replace(instance, cargoes=cargoes, rules=rules)


def _offer_plan_of(simpler: Instance, incumbent: Incumbent, deadline: float) -> None:
    """Offer the first plan found for it, if any. Its bounds say nothing of the true study."""
    with suppress(Conflict, TooLarge, PlanRejected):
        for method in _task(incumbent, simpler, _GAP_OF_A_QUICK_PLAN, deadline).methods():
            next((None for _pause in method.run() if method.best), None)
            if method.best:
                incumbent.offer(method.best.decisions(), METHOD)
            return


def _task(incumbent: Incumbent, instance: Instance, gap: float, deadline: float) -> LatticeTask:
    layers = Layers(instance, instance.tree.probabilities())
    most_moves = _MOVES_ALWAYS_TRIED + _MOVES_A_SQUARED_NODE * len(instance.tree) ** 2
    return LatticeTask(
        layers, incumbent.options.pins, gap, WorkBudget(deadline), most_moves=most_moves
    )


def _for_expected_cost(incumbent: Incumbent, interrupted: Callable[[], bool]) -> None:
    task = _task(incumbent, incumbent.instance, incumbent.options.gap, incumbent.deadline)
    for method in task.methods():
        try:
            _search(incumbent, method, interrupted)
        except TooLarge:
            pass
        except PlanRejected:
            # A method that leaves a rule out may find a plan that breaks it.
            incumbent.forget_claims()
        if incumbent.settled or interrupted():
            return


def _search(incumbent: Incumbent, method: Method, interrupted: Callable[[], bool]) -> None:
    offered: Policy | None = None
    next_check = 0.0
    racing_from = incumbent.started + _HEAD_START_OF_A_CORRIDOR * isinstance(method, CorridorMethod)

    def report(*, with_plan: bool) -> None:
        nonlocal offered, next_check
        incumbent.raise_bound(method.bound)
        if with_plan and method.best and method.best is not offered:
            offered, started = method.best, time.monotonic()
            incumbent.offer(offered.decisions(), METHOD, wins_ties=True)
            next_check = started + (time.monotonic() - started) / _SHARE_FOR_CHECKING
        cutoff = max(incumbent.cutoff, method.cutoff)
        if offered and offered is method.best and method.rivals_bound >= cutoff:
            incumbent.settle_orders(offered.todays_orders)

    try:
        for _pause in method.run():
            report(with_plan=incumbent.watched and time.monotonic() >= next_check)
            if time.monotonic() >= racing_from and interrupted():
                break
        method.polish()
    except (OutOfTime, TooLarge):
        report(with_plan=True)
        raise
    report(with_plan=True)
    if method.bound == math.inf:
        incumbent.declare_infeasible(METHOD)
