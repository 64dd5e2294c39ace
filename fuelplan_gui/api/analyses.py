"""The analyses as `fuelplan_gui` exports them."""

import threading
from collections.abc import Mapping, Sequence
from typing import TypedDict, Unpack

from fuelplan_gui.analysis import comparison, decision, sensitivity
from fuelplan_gui.analysis.inputs import risk_of
from fuelplan_gui.analysis.offers import Ranking, rank_offers
from fuelplan_gui.api.arguments import public
from fuelplan_gui.batches.batch import Batch, ReportProgress
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.next_month.following import Told, follow_plan
from fuelplan_gui.solving.options import FINE_GAP, SolveOptions, Solver
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.request import refuse_outdated
from fuelplan_gui.wording import published_analyses


class How(TypedDict, total=False):
    """The options that every analysis takes.

    `time_limit` is for each solve. Setting `stop` ends the work and keeps what has finished.
    """

    solver: Solver
    time_limit: float | None
    gap: float
    jobs: int | None
    scheduler: str | None
    progress: ReportProgress | None
    stop: threading.Event | None


@public
def analyze(
    instance: Instance, *, with_risk: bool = False, **how: Unpack[How]
) -> decision.Analysis:
    """Work out the cost of each other choice today, and what planning on the tree is worth.

    Costs are expected costs, unless `with_risk` keeps the study's risk term.
    """
    with batch_for(**how) as batch:
        return published_analyses.analysis(
            instance, decision.analyse(instance, batch, with_risk=with_risk)
        )


@public
def offers(instance: Instance, **how: Unpack[How]) -> Ranking:
    """Rank today's offers, with the break-even price of each and what its right to cancel is worth.

    Costs are in the study's own objective, with any risk term.
    """
    with batch_for(**how) as batch:
        return published_analyses.ranking(rank_offers(instance, batch))


@public
def sweep(
    instance: Instance, vary: Mapping[str, Sequence[float]], **how: Unpack[How]
) -> list[sensitivity.Point]:
    """Solve for each value of one input, or each pair of two: `{"C11.price": [500, 600]}`."""
    with batch_for(**how) as batch:
        return sensitivity.sweep(instance, vary, batch)


@public
def tornado(
    instance: Instance,
    vary: Mapping[str, Sequence[float]] | None = None,
    *,
    by: float | None = sensitivity.DEFAULT_CHANGE,
    with_risk: bool = False,
    **how: Unpack[How],
) -> sensitivity.Tornado:
    """Move one input at a time: to the low and high values in `vary`, or else each `by` a share.

    Without `vary`, the study's risk term is kept only `with_risk`.
    """
    by = sensitivity.DEFAULT_CHANGE if by is None else by
    with batch_for(**how) as batch:
        return published_analyses.tornado(
            instance, sensitivity.tornado(instance, batch, vary, by, with_risk=with_risk)
        )


@public
def frontier(
    instance: Instance, *, tail: float | None = None, **how: Unpack[How]
) -> list[sensitivity.Point]:
    """Set expected cost against that of the worst share `tail`, for risk weights from 0 to 0.99."""
    with batch_for(**how) as batch:
        return sensitivity.frontier(
            instance, batch, risk_of(instance).tail if tail is None else tail
        )


@public
def advance(
    instance: Instance,
    plan: Plan,
    outcome: str | None = None,
    *,
    actual: float | None = None,
    stock: float | None = None,
    emergency: float | None = None,
    reopen: bool = False,
    replace_tree: bool = False,
) -> Instance:
    """Give next period's instance, after following the plan through the first period.

    With the `actual` demand or inflow, it moves on as Next Month does and records the period. With
    only an `outcome` it keeps that branch, and `reopen` leaves open what the plan decides there
    about later cargoes. `stock` is the measured stock, and `emergency` the emergency fuel bought.
    """
    _refuse_outdated(instance, plan)
    told = Told(outcome, actual, stock, emergency, reopen, replace_tree)
    return follow_plan(instance, plan, told).study


@public
def compare(
    before: Instance, before_plan: Plan, after: Instance, after_plan: Plan
) -> comparison.Comparison:
    """Find what differs between two instances, and between the plans that were found for them."""
    _refuse_outdated(before, before_plan)
    _refuse_outdated(after, after_plan)
    return published_analyses.comparison(comparison.compare(before, before_plan, after, after_plan))


def _refuse_outdated(instance: Instance, plan: Plan) -> None:
    """A plan from an analysis does not say what it was made for, and is taken on trust."""
    if plan.solved_for:
        refuse_outdated(instance, plan)


def batch_for(
    solver: Solver = "auto",
    time_limit: float | None = None,
    gap: float = FINE_GAP,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: ReportProgress | None = None,
    stop: threading.Event | None = None,
) -> Batch:
    options = SolveOptions(solver, time_limit, gap)
    return Batch(options, jobs=jobs, scheduler=scheduler, progress=progress, stop=stop)
