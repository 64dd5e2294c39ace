"""Running HiGHS or CBC through python-mip. Everything that we assume about them is here."""

import math
import time
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Literal

import mip

from fuelplan_gui.language import _
from fuelplan_gui.solving.errors import SolverError
from fuelplan_gui.solving.milp.highs_callbacks import Listener, listening
from fuelplan_gui.solving.milp.libraries import require
from fuelplan_gui.solving.options import Backend

_STATUS = mip.OptimizationStatus
_STRICT_TOLERANCE = 1e-9
USUAL_TOLERANCE = 1e-7


@dataclass(frozen=True)
class SolverAnswer:
    """What the solver says, in the model's units. `values` has one figure a variable."""

    claim: Literal["optimal", "unfinished", "infeasible"]
    values: Sequence[float] | None = None
    objective: float = math.inf
    bound: float = -math.inf


def new_model(backend: Backend) -> mip.Model:
    require(backend)
    # Given a name that it does not know, python-mip would quietly pick another solver.
    model = mip.Model("fuelplan", solver_name={"highs": mip.HIGHS, "cbc": mip.CBC}[backend])
    model.verbose = 0
    # cffi looks a function up on first use, under a lock that is not reentrant. Were that first use
    # the collector's, freeing a model while cffi holds the lock, it would wait for ever.
    _destructor = (
        model.solver._lib.Highs_destroy if backend == "highs" else mip.cbc.cbclib.Cbc_deleteModel
    )
    return model


def tighten(model: mip.Model, tolerance: float = _STRICT_TOLERANCE) -> None:
    """Allow less for a limit to be missed by, and for a whole number to be off by."""
    if _is_highs(model):
        # python-mip passes none of its tolerances on to HiGHS.
        for option in ("mip_feasibility_tolerance", "primal_feasibility_tolerance"):
            model.solver._set_double_option_value(option, tolerance)
    else:
        model.integer_tol = model.infeas_tol = tolerance


def make_strict(model: mip.Model) -> None:
    """Tighten, and skip presolve too: slower, for when an answer has failed the check."""
    tighten(model)
    if _is_highs(model):
        model.solver._set_string_option_value("presolve", "off")
    else:
        model.preprocess = 0


def run(
    model: mip.Model,
    gap: float,
    deadline: float,
    *,
    listener: Listener | None = None,
    first_only: bool = False,
) -> SolverAnswer:
    """Minimise until the gap is proved or `time.monotonic()` reaches the deadline.

    Only HiGHS talks to the `listener`: what CBC passes to its callback is not the solution.
    """
    seconds = deadline - time.monotonic()
    if seconds <= 0:
        return SolverAnswer("unfinished")
    # CBC divides by the larger of objective and bound, and we divide by the objective.
    model.max_mip_gap = gap / (1 + gap)
    # Limits stay from one run to the next, and python-mip does not pass on "no limit".
    solutions = 1 if first_only else mip.INT_MAX - 1
    try:
        with listening(model, listener) if listener and _is_highs(model) else nullcontext():
            status = model.optimize(max_seconds=min(seconds, 1e9), max_solutions=solutions)
    except mip.InterfacingError as error:
        raise SolverError(_("The solver gave up on this study."), str(error)) from error
    # No model of ours is unbounded, and HiGHS's "infeasible or unbounded" arrives as UNBOUNDED.
    if status in (_STATUS.INFEASIBLE, _STATUS.INT_INFEASIBLE, _STATUS.UNBOUNDED):
        # CBC also says so when time runs out in its first linear program.
        return SolverAnswer("infeasible" if time.monotonic() < deadline else "unfinished")
    if status in (_STATUS.NO_SOLUTION_FOUND, _STATUS.TRUNCATED):
        return SolverAnswer("unfinished")
    if status not in (_STATUS.OPTIMAL, _STATUS.FEASIBLE):
        raise SolverError(_("The solver gave up on this study."), str(status))
    values = [variable.x for variable in model.vars]
    objective = model.objective_value
    if status == _STATUS.FEASIBLE:
        return SolverAnswer("unfinished", values, objective, model.objective_bound)
    # With no integer variable, HiGHS reports a bound of 0.
    bound = model.objective_bound if model.num_int else objective
    return SolverAnswer("optimal", values, objective, bound)


def _is_highs(model: mip.Model) -> bool:
    return bool(model.solver_name == mip.HIGHS)
