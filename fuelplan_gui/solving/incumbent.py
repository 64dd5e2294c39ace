"""The incumbent, which is the best checked plan so far, and the best bound."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _
from fuelplan_gui.solving.checker import checked_plan
from fuelplan_gui.solving.decisions import Decisions
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Order, Plan
from fuelplan_gui.solving.scaling import choose_scaling
from fuelplan_gui.solving.ship_order import ShipOrder
from fuelplan_gui.solving.short_penalty import with_penalty_in_costs

# Costs that differ by less than this share are the same cost.
_NOISE = 1e-9
# A bound that a checked plan undercuts by more than this share is wrong.
_BOUND_TOLERANCE = 1e-6
# About what a cargo costs, in the solver's units.
_USUAL_COST = 1e3
_SECONDS_BETWEEN_BOUNDS = 0.25


class Incumbent:
    """The best plan and the best bound so far.

    `report` gets the result each time that it improves. Times are those of `time.monotonic()`. The
    searches work on `instance`, whose costs include the price on running short. The result is
    checked against the study as it was given, with its equal ships in order.
    """

    def __init__(
        self,
        instance: Instance,
        options: SolveOptions,
        report: Callable[[Plan], None] | None = None,
        started: float | None = None,
    ) -> None:
        self.instance, self.options = with_penalty_in_costs(instance), options
        self._study, self._ships = instance, ShipOrder(instance, options.pins)
        self.started = time.monotonic() if started is None else started
        self.deadline = self.started + (options.time_limit or math.inf)
        self.scaling = choose_scaling(self.instance)
        self.decisions: Decisions = {}
        self.objective = math.inf
        self.bound = -math.inf
        self._plan = Plan("no-plan")
        self._settled_orders: frozenset[Order] | None = None
        self._report = report
        self._bound_reported = self._reported_at = -math.inf

    def check(self, decisions: Decisions) -> Plan:
        """Make a plan of the decisions with the checker, which may raise PlanRejected."""
        return checked_plan(self.instance, decisions, self.options.pins)

    def offer(
        self,
        decisions: Decisions,
        method: str,
        *,
        wins_ties: bool = False,
        checked: Plan | None = None,
    ) -> bool:
        """Keep the decisions if they are the best yet. Raises PlanRejected.

        `checked` is what `check` made of them, where it has been asked already.
        """
        in_order = self._ships.sorted(decisions)
        plan = checked if in_order is decisions and self._study is self.instance else None
        plan = plan or checked_plan(self._study, in_order, self.options.pins)
        assert plan.objective is not None
        margin = _NOISE * self.scale(plan.objective)
        if plan.objective >= self.objective + (margin if wins_ties else -margin):
            return False
        self.decisions, self.objective = decisions, plan.objective
        self._plan = replace(plan, method=method)
        self._announce()
        return True

    def raise_bound(self, bound: float, *, at_once: bool = False) -> None:
        """Record a proof that no plan costs less."""
        if self.bound < bound < math.inf:
            self.bound = bound
        waited = time.monotonic() > self._reported_at + _SECONDS_BETWEEN_BOUNDS
        if self.bound != self._bound_reported and (at_once or waited):
            self._announce()

    def settle_orders(self, orders: frozenset[Order]) -> None:
        """Record a proof that no other orders of today beat the plan by more than the gap."""
        if orders != self._settled_orders:
            self._settled_orders = orders
            if not self.settled:
                self._announce()

    def declare_infeasible(self, method: str) -> None:
        """Record a proof that there is no plan. A checked plan outweighs it."""
        if not self.has_plan:
            reason = _("No plan can keep to every stock limit, rule and pinned order at once.")
            self._plan = Plan("infeasible", method=method, explanation=reason)
            self._announce()

    def forget_claims(self) -> None:
        """After a failed search, drop a bound that no checked plan bears out."""
        if self._gap() is None:
            self.bound = -math.inf
        self._settled_orders = None
        if not self.has_plan:
            self._plan = Plan("no-plan")

    @property
    def watched(self) -> bool:
        """Tell whether anyone wants plans before the end."""
        return self._report is not None and self.options.early_plans

    @property
    def has_plan(self) -> bool:
        return self.objective < math.inf

    @property
    def cutoff(self) -> float:
        """Give the cost at or above which nothing can beat the plan by more than the gap."""
        return (
            self.objective - self.options.gap * abs(self.objective) if self.has_plan else math.inf
        )

    @property
    def settled(self) -> bool:
        """Tell whether the plan is proved within the gap, or it is proved that there is none."""
        gap = self._gap()
        return self._plan.status == "infeasible" or (gap is not None and gap <= self.options.gap)

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() >= self.deadline

    def scale(self, cost: float) -> float:
        """Give the figure to which an error in a cost is compared, even when the cost is near 0."""
        return max(abs(cost), _USUAL_COST * self.scaling.money)

    def result(self) -> Plan:
        plan = replace(self._plan, seconds=time.monotonic() - self.started)
        proved, unnumbered = self._settled_orders, self._ships.unnumbered
        same = proved is not None and unnumbered(proved) == unnumbered(plan.todays_orders)
        if same and not self.settled:
            plan = replace(plan, orders_settled=True)
        gap = self._gap()
        if gap is None:
            return plan
        return replace(
            plan,
            status="optimal" if self.settled else "feasible",
            bound=float(f"{self.bound:.12g}") if gap else self.objective,
            gap=gap if gap < math.inf else None,
        )

    def _gap(self) -> float | None:
        if not self.has_plan or self.bound == -math.inf:
            return None
        distance, scale = self.objective - self.bound, self.scale(self.objective)
        if distance < -_BOUND_TOLERANCE * scale:
            return None
        if distance <= _NOISE * scale:
            return 0.0
        return distance / abs(self.objective) if self.objective else math.inf

    def _announce(self) -> None:
        if self._report and self._plan.status != "no-plan":
            self._report(self.result())
            self._bound_reported, self._reported_at = self.bound, time.monotonic()
