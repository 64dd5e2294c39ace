"""Make the actions on an unlikely branch the best for that branch.

A branch of probability 1e-6 can waste a fortune and barely move the objective, so a solver that
stops within a gap may leave anything there. Such a branch is solved again as if it were certain,
with all that is decided before it held.
"""

import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.decisions import NOTHING, Choices
from fuelplan_gui.solving.errors import OutOfTime, PlanRejected, SolverError
from fuelplan_gui.solving.incumbent import Incumbent
from fuelplan_gui.solving.milp.backend import run
from fuelplan_gui.solving.milp.formulation import formulate_part
from fuelplan_gui.solving.options import Backend
from fuelplan_gui.solving.plan import Plan

# A branch is solved again if it weighs less than this in the solve that chose its actions...
_LIGHT = 0.1
# ...and that solve's gap leaves room to waste more than this share of the cost on the branch.
_WASTE = 1e-3
# What a solver's tolerances can hide, as a share of the cost, even when it reports no gap.
_HIDDEN = 1e-7
_BRANCH_GAP = 1e-6
_MOST_SECONDS_A_BRANCH = 2.0


@dataclass(frozen=True)
class _Solved:
    """A subtree whose actions are at most `slack` from the best, as a share of the cost."""

    top: int
    slack: float


def polish(incumbent: Incumbent, backend: Backend) -> None:
    """Improve the plan in `incumbent` for as long as its deadline allows."""
    plan, tree = incumbent.result(), incumbent.instance.tree
    scale = incumbent.scale(incumbent.objective)
    probabilities = tree.probabilities()
    solved = [_Solved(ROOT, (incumbent.objective - incumbent.bound) / scale)]
    while solved and not incumbent.out_of_time:
        doubtful = [top for each in solved for top in _doubtful(incumbent, each, probabilities)]
        decisions, solved = dict(incumbent.decisions), []
        threshold = _tail_threshold(incumbent)
        with suppress(OutOfTime):
            for top in sorted(doubtful, key=probabilities.__getitem__):
                slack = _solve_branch(incumbent, backend, top, decisions, threshold)
                solved.append(_Solved(top, slack / scale))
        if any(each != incumbent.decisions.get(key, NOTHING) for key, each in decisions.items()):
            with suppress(PlanRejected):
                incumbent.offer(decisions, plan.method, wins_ties=True)


def _doubtful(
    incumbent: Incumbent, solved: _Solved, probabilities: Mapping[int, float]
) -> Iterator[int]:
    """Yield the top node of each branch that weighed too little in that solve."""
    tree, risk = incumbent.instance.tree, incumbent.instance.risk
    lightest = min(_LIGHT, (max(0.0, solved.slack) + _HIDDEN) / _WASTE)
    # Outside the tail, a scenario counts only through the expected cost.
    share = 1 - risk.weight if risk else 1.0
    pending = tree.children(solved.top)
    while pending:
        node_id = pending.pop()
        if share * probabilities[node_id] <= lightest * probabilities[solved.top]:
            yield node_id
        else:
            pending += tree.children(node_id)


def _solve_branch(
    incumbent: Incumbent,
    backend: Backend,
    top: int,
    decisions: dict[int, Choices],
    threshold: float | None,
) -> float:
    """Put the branch's best actions into `decisions`, and return the gap left, in money."""
    instance, tree = incumbent.instance, incumbent.instance.tree
    before, branch = tree.lineage(top)[:-1], list(tree.walk(top))
    # Divided by the weight of expected cost, so that a risk weight near 1 does not drown it.
    boost = 1 / (1 - instance.risk.weight) if instance.risk else 1.0
    weights = dict.fromkeys(before, 0.0) | {top: boost}
    for node_id in branch:
        for child, share in tree.child_shares(node_id).items():
            weights[child] = weights[node_id] * float(share)
    variables = formulate_part(
        instance, backend, weights, incumbent.scaling, incumbent.deadline, threshold=threshold
    )
    model = variables.model
    variables.fix(decisions, before)
    if model.num_int:
        model.start = variables.switches(decisions, before + branch)

    deadline = min(incumbent.deadline, time.monotonic() + _MOST_SECONDS_A_BRANCH)
    with suppress(SolverError):
        answer = run(model, gap=_BRANCH_GAP, deadline=deadline)
        if answer.claim == "optimal" and answer.values is not None:
            found = variables.read(answer.values)
            decisions.update({node_id: found[node_id] for node_id in branch})
            return (answer.objective - answer.bound) * incumbent.scaling.money / boost
    return float("inf")


def _tail_threshold(incumbent: Incumbent) -> float | None:
    """Give the cost at which the tail begins.

    While it is held there, solving a branch again cannot worsen the whole objective.
    """
    risk = incumbent.instance.risk
    return _value_at_risk(incumbent.result(), risk.tail) if risk else None


def _value_at_risk(plan: Plan, tail: float) -> float:
    outcomes = sorted(
        (leaf.cost_so_far + leaf.short_penalty_so_far, leaf.probability)
        for leaf in plan.scenarios().values()
    )
    for cost, probability in reversed(outcomes):
        tail -= probability
        if tail <= 0:
            return cost
    return outcomes[0][0]
