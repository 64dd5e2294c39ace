"""Branch and price, for a study with a risk measure.

The objective is the greatest of the expected costs in which some tail of scenarios weighs more.
So the least expected cost under any such weights is a bound, and dynamic programming finds it.
Each plan found is a column of a small linear programme, which gives the next weights and the
best mixture of the plans. If those differ about a cargo at some node, the search branches there.
"""

import heapq
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import mip
import numpy as np

from fuelplan_gui.instance.instance import Risk
from fuelplan_gui.solving.incumbent import Incumbent
from fuelplan_gui.solving.lattice.choosing import LatticeTask
from fuelplan_gui.solving.lattice.layers import Layer, Layers
from fuelplan_gui.solving.lattice.method import METHOD, LatticeMethod
from fuelplan_gui.solving.lattice.piecewise import Floats
from fuelplan_gui.solving.lattice.policy import Policy
from fuelplan_gui.solving.lattice.schedule import TooLarge
from fuelplan_gui.solving.lattice.sweep import Ban, WorkBudget
from fuelplan_gui.solving.milp.backend import new_model
from fuelplan_gui.solving.milp.libraries import working_back_end

# Each expected cost is solved to this share of the gap.
_SHARE_OF_THE_GAP = 0.1
# A branch is split once its bound is within this share of the way from its mixture to the cutoff.
_CLOSE_ENOUGH = 0.3
_NOISE = 1e-9
_NO_SHARE = 1e-9


class Mixture(NamedTuple):
    cost: float
    # Each plan's share of the mixture.
    shares: Floats
    # The weight of each scenario. Under them, no known plan has an expected cost below `cost`.
    weights: Floats


@dataclass(frozen=True)
class _Column:
    policy: Policy
    # The cost of each scenario, in the order of the last layer.
    costs: Floats


@dataclass(order=True)
class _Branch:
    bound: float
    bans: tuple[Ban, ...] = field(compare=False)
    # The scenarios' weights that gave the bound.
    weights: Floats = field(compare=False)
    # Pricing finds no plan that improves its mixture.
    converged: bool = field(default=False, compare=False)


class BranchAndPrice:
    def __init__(self, incumbent: Incumbent, risk: Risk, interrupted: Callable[[], bool]) -> None:
        self._incumbent, self._risk, self._interrupted = incumbent, risk, interrupted
        instance, options = incumbent.instance, incumbent.options
        self._layers = Layers(instance, instance.tree.probabilities())
        self._budget = WorkBudget(incumbent.deadline)
        self._gap = max(0.999 * options.gap, _NOISE)
        self._columns: list[_Column] = []
        self._waiting = [_Branch(-math.inf, (), _first_weights(self._layers[-1], risk))]
        self._least_closed = math.inf

    def run(self) -> None:
        """Run the search. It may raise Conflict, TooLarge, PlanRejected or OutOfTime."""
        incumbent = self._incumbent
        while self._waiting and not (incumbent.settled or self._interrupted()):
            branch = heapq.heappop(self._waiting)
            for each in self._advance(branch):
                heapq.heappush(self._waiting, each)
            bound = min([self._least_closed, *(each.bound for each in self._waiting[:1])])
            incumbent.raise_bound(bound)
            if bound == math.inf:
                incumbent.declare_infeasible(METHOD)
        if len(self._columns) > 1:
            self._mix(self._columns)

    @property
    def _cutoff(self) -> float:
        best = self._incumbent.objective
        return best - self._gap * abs(best) if best < math.inf else best

    def _advance(self, branch: _Branch) -> list[_Branch]:
        """Price the branch once, or split it. Returns what is left of it."""
        columns = [each for each in self._columns if _obeys(each.policy, branch.bans)]
        if not columns:
            return self._priced(branch, branch.weights, None)
        mixture, bans = self._mix(columns)
        room, left = mixture.cost - branch.bound, self._cutoff - branch.bound
        if not branch.converged and (room > _CLOSE_ENOUGH * left or not bans):
            cheapest = min(columns, key=lambda each: each.costs @ mixture.weights)
            return self._priced(branch, mixture.weights, cheapest)
        if not bans:
            self._least_closed = min(self._least_closed, branch.bound)
        return [_Branch(branch.bound, (*branch.bans, ban), branch.weights) for ban in bans]

    def _mix(self, columns: Sequence[_Column]) -> tuple[Mixture, list[Ban]]:
        """Find the columns' best mixture, and how to branch on it.

        If it needs no branching, it is a plan.
        """
        costs = np.array([each.costs for each in columns])
        mixture = _best_mixture(costs, self._layers[-1].probability, self._risk)
        shares = zip(columns, mixture.shares.tolist(), strict=True)
        mixed = [(each.policy, share) for each, share in shares if share]
        bans = _dispute(mixed)
        if not bans and mixture.cost + _NOISE * abs(mixture.cost) < self._incumbent.objective:
            self._incumbent.offer(Policy.mixed(mixed).decisions(), METHOD)
        return mixture, bans

    def _priced(self, branch: _Branch, weights: Floats, known: _Column | None) -> list[_Branch]:
        """Look for a plan that costs less than `known` under those weights, and for a bound."""
        layers = self._layers.reweighted(weights)
        pins, gap = self._incumbent.options.pins, _SHARE_OF_THE_GAP * self._gap
        # The weights do not sway the choice of method, so the bans name the same steps each time.
        method = next(
            LatticeTask(layers, pins, gap, self._budget, branch.bans).methods(steady=True), None
        )
        if method is None:
            raise TooLarge
        to_beat = float(known.costs @ weights) if known else math.inf
        if known and isinstance(method, LatticeMethod) and not method.has_few_candidates:
            # The same orders of today often give one, at a fraction of the work.
            method.try_orders_of(known.policy)
            if method.best and method.best.cost < to_beat - self._gap * abs(to_beat):
                method.polish()
                self._add_column(method.best)
                return [branch]
        for _pause in method.run():
            if self._interrupted():
                return [branch]
        if not branch.bans:
            self._incumbent.raise_bound(method.bound)
        method.polish()
        if best := method.best:
            self._add_column(best)
            if not branch.bans and method.rivals_bound >= self._cutoff:
                self._incumbent.settle_orders(best.todays_orders)
        if method.bound > branch.bound:
            branch = _Branch(method.bound, branch.bans, weights)
        if branch.bound < self._cutoff and best:
            return [replace(branch, converged=best.cost + _NOISE * abs(best.cost) >= to_beat)]
        self._least_closed = min(self._least_closed, branch.bound)
        return []

    def _add_column(self, policy: Policy) -> None:
        decisions = policy.decisions()
        plan = self._incumbent.check(decisions)
        self._incumbent.offer(decisions, METHOD, checked=plan)
        costs = [plan.nodes[leaf].cost_so_far for leaf in self._layers[-1].nodes]
        self._columns.append(_Column(policy, np.array(costs)))


def _first_weights(leaves: Layer, risk: Risk) -> Floats:
    """Guess the first weights, taking the scenarios that use the most fuel as the dearest."""
    driest, tail = leaves.idle_stock.argsort(kind="stable"), np.zeros(len(leaves.nodes))
    tail[driest] = np.diff(
        np.minimum(leaves.probability[driest].cumsum() / risk.tail, 1), prepend=0
    )
    return (1 - risk.weight) * leaves.probability + risk.weight * tail


def _obeys(policy: Policy, bans: Sequence[Ban]) -> bool:
    return not any(
        np.isin(policy.choices[ban.step][1][ban.nodes], ban.choices).any() for ban in bans
    )


def _dispute(mixed: Sequence[tuple[Policy, float]]) -> list[Ban]:
    """Give two bans that separate the plans at the likeliest node where they differ, if any."""
    leader = max(mixed, key=lambda each: each[1])[0]
    most, bans = 0.0, []
    for number, (_state, chosen) in leader.choices.items():
        step = leader.program.decision(number)
        against = np.sum(
            [share * (each.choices[number][1] != chosen) for each, share in mixed], axis=0
        )
        stake = against * (1 if step.stage.today else step.layer.probability)
        node = int(stake.argmax())
        if stake[node] > most * (1 + _NOISE):
            nodes = slice(None) if step.stage.today else slice(node, node + 1)
            others = [each for each in range(len(step.stage.choices)) if each != chosen[node]]
            most, bans = (
                stake[node],
                [Ban(number, nodes, [chosen[node]]), Ban(number, nodes, others)],
            )
    return bans


def _best_mixture(costs: Floats, probability: Floats, risk: Risk) -> Mixture:
    """`costs` is by plan and scenario. The dual is solved: the tail that is worst for them all."""
    centre, spread = costs.mean(), np.ptp(costs) or 1.0
    scaled = 1e3 * (costs - centre) / spread
    most = probability / risk.tail
    model = new_model(working_back_end("highs"))
    tail = [model.add_var(ub=each) for each in most.tolist()]
    least_cost = model.add_var(lb=-mip.INF)
    model.add_constr(mip.xsum(tail) == 1)
    rows = [
        model.add_constr(
            least_cost - mip.LinExpr(tail, (risk.weight * each).tolist())
            <= (1 - risk.weight) * float(each @ probability)
        )
        for each in scaled
    ]
    model.objective = mip.minimize(-least_cost)
    model.optimize()
    shares = np.abs([row.pi for row in rows])
    shares[shares < _NO_SHARE] = 0
    weights = (1 - risk.weight) * probability + risk.weight * _exactly(
        np.array([each.x for each in tail]), most
    )
    return Mixture(float((costs @ weights).min()), shares / shares.sum(), weights)


def _exactly(tail: Floats, most: Floats) -> Floats:
    """Make the weights keep their limits and sum to exactly 1.

    The bound needs that, and a solver only comes near it.
    """
    tail = tail.clip(0, most)
    missing = 1 - tail.sum()
    room = most - tail if missing > 0 else tail
    exact: Floats = tail + missing * room / room.sum()
    return exact
