"""From an instance to the best checked plan, in this process."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.language import _
from fuelplan_gui.solving.errors import OutOfTime, PlanRejected, SolverError
from fuelplan_gui.solving.incumbent import Incumbent
from fuelplan_gui.solving.lattice.auto import offer_any_plan, solve_on_lattice
from fuelplan_gui.solving.milp.libraries import load_failure, require, working_back_end
from fuelplan_gui.solving.options import DEFAULT_OPTIONS, Backend, SolveOptions, Solver
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.request import accepted

# Each back end and whether it is strict. The next is tried when an answer fails the check.
_ATTEMPTS: dict[Solver, tuple[tuple[Backend, bool], ...]] = {
    "auto": (("highs", False), ("highs", True), ("cbc", True)),
    "highs": (("highs", False), ("highs", True)),
    "cbc": (("cbc", False), ("cbc", True)),
}
# Runs another search beside the lattice, and gives a function that asks whether it has won.
Race = Callable[[Incumbent], AbstractContextManager[Callable[[], bool]]]

_SHARE_FOR_POLISHING = 0.1
_MOST_SECONDS_FOR_POLISHING = 10.0


def search(
    instance: Instance,
    options: SolveOptions = DEFAULT_OPTIONS,
    report: Callable[[Plan], None] | None = None,
    race: Race | None = None,
) -> Plan:
    """Find the best plan.

    `report` gets each better plan or bound. It raises InputError and SolverError.
    """
    started = time.monotonic()
    options = accepted(instance, options)
    incumbent = Incumbent(written_out(instance), options, report, started)
    gave_up = False
    with suppress(OutOfTime):
        if options.solver == "auto":
            with race(incumbent) if race else nullcontext(bool) as race_is_over:
                if solve_on_lattice(incumbent, race_is_over):
                    return incumbent.result()
        # python-mip is slow to load, and most solves end before here.
        from fuelplan_gui.solving.milp.polishing import polish

        if not incumbent.settled:
            gave_up = _solve_with_back_ends(incumbent)
        if incumbent.has_plan and not load_failure(backend := first_back_end(options)):
            polish(incumbent, backend)
    if options.solver == "auto" and not (incumbent.has_plan or incumbent.settled):
        offer_any_plan(incumbent)
    return replace(incumbent.result(), proof_failed=gave_up and not incumbent.settled)


def first_back_end(options: SolveOptions) -> Backend:
    return working_back_end("highs") if options.solver == "auto" else options.solver


def _solve_with_back_ends(incumbent: Incumbent) -> bool:
    """Try the back ends, and tell whether every attempt ended by itself with no proof."""
    from fuelplan_gui.solving.milp.method import solve_milp

    first = first_back_end(incumbent.options)
    if load_failure(first) and incumbent.has_plan:
        return True
    require(first)
    attempts = _ATTEMPTS[incumbent.options.solver if first == "highs" else first]
    kept_back = _SHARE_FOR_POLISHING * (incumbent.options.time_limit or 0)
    deadline = incumbent.deadline - min(kept_back, _MOST_SECONDS_FOR_POLISHING)
    faults = []
    for backend, strict in attempts:
        try:
            finished = solve_milp(incumbent, backend, deadline, strict=strict)
        except (PlanRejected, SolverError) as fault:
            faults.append(f"{backend}: {fault!r}")
        else:
            if incumbent.settled or not finished:
                return False
        incumbent.forget_claims()
    if not incumbent.has_plan:
        message = _(
            "The solver's answer did not pass the check, so it is not shown. Try the other "
            "solver, and look for figures far larger or smaller than the rest."
        )
        raise SolverError(message, "\n".join(faults))
    return True
