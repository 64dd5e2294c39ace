"""Why this plan: what each other choice would cost, and what planning on the tree is worth."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from fuelplan_gui.analysis.coverage import Coverage, coverage_of
from fuelplan_gui.analysis.mean_policy import Replanning, replan_on_the_mean
from fuelplan_gui.analysis.single_paths import mean_path, scenario_alone, total_demand
from fuelplan_gui.analysis.todays_choices import choices_of, on_offer_today, twins_held
from fuelplan_gui.batches.batch import Batch, SolveRequest, is_proved
from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.instance import Instance, Risk
from fuelplan_gui.instance.tree import NodePath
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Plan

Case = Literal["best", "mean", "worst"]
# Costs that agree to this share are the same cost, added up in another order.
_NOISE = 1e-11


@dataclass(frozen=True)
class Alternative:
    """The best plan with this one choice pinned. Volume 0 is no order today."""

    cargo: str
    volume: float
    plan: Plan
    extra_cost: float | None
    chosen: bool

    @property
    def objective(self) -> float | None:
        return self.plan.objective


@dataclass(frozen=True)
class CasePlan:
    """Today's orders as planned for one path (`alone`), and how they fare `on_tree`.

    `scenario` is None for the mean path.
    """

    case: Case
    scenario: NodePath | None
    alone: Plan
    orders: tuple[Pin, ...]
    on_tree: Plan | None
    extra_cost: float | None
    coverage: Coverage

    @property
    def cost(self) -> float | None:
        return self.on_tree.objective if self.on_tree else None

    @property
    def proved(self) -> bool:
        plans = (self.alone, self.on_tree or self.alone)
        return all(map(is_proved, plans)) and not self.coverage.unchecked


@dataclass(frozen=True)
class Analysis:
    """What other choices would cost, and what the tree is worth.

    It goes by expected cost, unless `with_risk`. A figure is None where no plan was found.
    """

    optimum: Plan
    wait_and_see: float | None = None
    wait_and_see_proved: bool = True
    case_plans: tuple[CasePlan, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    replanning: Replanning | None = None
    # Whether the study has a risk term, and every cost here is weighted by it.
    with_risk: bool = False

    @property
    def objective(self) -> float | None:
        return self.optimum.objective

    @property
    def evpi(self) -> float | None:
        return difference(self.objective, self.wait_and_see)

    @property
    def mean_value(self) -> CasePlan | None:
        return next((each for each in self.case_plans if each.case == "mean"), None)

    @property
    def mean_value_orders(self) -> dict[str, float] | None:
        mean = self.mean_value
        if mean is None or not mean.alone.nodes:
            return None
        return {pin.cargo: pin.volume for pin in mean.orders if pin.volume}

    @property
    def mean_value_cost(self) -> float | None:
        return self.mean_value.cost if self.mean_value else None

    @property
    def vss(self) -> float | None:
        return self.mean_value.extra_cost if self.mean_value else None

    @property
    def replanned_cost(self) -> float | None:
        return self.replanning.cost if self.replanning else None

    @property
    def replanned_vss(self) -> float | None:
        return difference(self.replanned_cost, self.objective)

    @property
    def unproved(self) -> list[str]:
        """List the figures that rest on a solve that was stopped, failed or ran out of time."""
        optimum = is_proved(self.optimum)
        mean = self.mean_value.proved if self.mean_value else optimum
        replanned = self.replanning.proved if self.replanning else optimum
        proved = {
            "objective": optimum,
            "wait_and_see": self.wait_and_see_proved,
            "evpi": optimum and self.wait_and_see_proved,
            "mean_value_orders": is_proved(self.mean_value.alone) if self.mean_value else optimum,
            "mean_value_cost": mean,
            "vss": optimum and mean,
            "replanned_cost": replanned,
            "replanned_vss": optimum and replanned,
            "case_plans": optimum and all(each.proved for each in self.case_plans),
            "alternatives": optimum and all(is_proved(each.plan) for each in self.alternatives),
        }
        return [name for name, known in proved.items() if not known]

    def to_json(self) -> dict[str, Any]:
        """Give what `fuelplan analyze --json` prints."""
        names = ("objective", "wait_and_see", "evpi", "mean_value_orders", "mean_value_cost", "vss")
        result = {name: getattr(self, name) for name in names}
        result |= {"replanned_cost": self.replanned_cost, "replanned_vss": self.replanned_vss}
        result["replanned_stuck"] = _paths_json(self.replanning.stuck if self.replanning else {})
        result["alternatives"] = [
            {
                "cargo": each.cargo,
                "volume": each.volume,
                "objective": each.objective,
                "status": each.plan.status,
            }
            for each in self.alternatives
        ]
        result["case_plans"] = [_case_json(each) for each in self.case_plans]
        result |= {"status": self.optimum.status, "unproved": self.unproved}
        if self.with_risk:
            result["with_risk"] = True
        if not self.optimum.nodes:
            result["explanation"] = self.optimum.explanation
        return result


def difference(cost: float | None, other: float | None) -> float | None:
    if cost is None or other is None:
        return None
    return 0.0 if math.isclose(cost, other, rel_tol=_NOISE, abs_tol=1e-9) else cost - other


def analyse(
    instance: Instance,
    batch: Batch,
    *,
    alternatives: bool = True,
    with_risk: bool = False,
    shown: Plan | None = None,
) -> Analysis:
    """`shown` is a plan for the same objective, which stays the chosen one if none is cheaper."""
    refuse_errors(instance)
    with_risk = with_risk and instance.weighs_risk
    if not with_risk:
        instance = instance.without_risk()
    leaves = instance.tree.leaves()
    scenarios = {leaf: scenario_alone(instance, leaf) for leaf in leaves}
    singles = map(SolveRequest, [mean_path(instance), *scenarios.values()])
    first, *paths = batch.solve([SolveRequest(instance, explain=True), *singles])
    if not first.nodes:
        return Analysis(first, wait_and_see_proved=is_proved(first))
    if shown and shown.nodes and (difference(shown.objective, first.objective) or 0) <= 0:
        first = replace(shown, status=first.status, bound=first.bound, gap=first.gap)
    alone = dict(zip(leaves, paths[1:], strict=True))
    cases = _cases(instance, paths[0], alone)
    offered = on_offer_today(instance) if alternatives else []
    choices = [Pin(cargo.id, volume) for cargo in offered for volume in (0, *cargo.sizes)]

    pin_sets = [choices_of(instance, plan) for _case, _leaf, plan in cases if plan.nodes]
    held = {cargo.id: twins_held(instance, first, cargo.id) for cargo in offered}
    # Equal ships keep their orders, or one would only take the other's place.
    tried = {
        pin: (pin, *(twin for twin in held[pin.cargo] if twin.volume or not pin.volume))
        for pin in choices
    }
    pin_sets += tried.values()
    needed = [pins for pins in pin_sets if not _obeys(instance, first, pins)]
    answers = batch.solve([SolveRequest(instance, pins) for pins in needed])
    pinned = dict(zip(needed, answers, strict=True))
    optimum = _cheapest(first, answers)

    def with_pins(pins: tuple[Pin, ...]) -> Plan:
        return optimum if _obeys(instance, optimum, pins) else pinned.get(pins, first)

    def case_plan(case: Case, leaf: int | None, plan: Plan) -> CasePlan:
        orders = choices_of(instance, plan)
        on_tree = with_pins(orders) if plan.nodes else None
        fails = on_tree is not None and on_tree.status == "infeasible"
        coverage = coverage_of(instance, scenarios, orders, batch) if fails else Coverage()
        extra = difference(on_tree.objective if on_tree else None, optimum.objective)
        path = None if leaf is None else instance.tree.path(leaf)
        return CasePlan(case, path, plan, orders, on_tree, extra, coverage)

    def alternative(pin: Pin) -> Alternative:
        plan = with_pins(tried[pin])
        extra = difference(plan.objective, optimum.objective)
        return Alternative(pin.cargo, pin.volume, plan, extra, plan is optimum)

    return Analysis(
        optimum,
        _wait_and_see(optimum, alone, instance.risk),
        all(map(is_proved, alone.values())),
        tuple(case_plan(*case) for case in cases),
        tuple(map(alternative, choices)),
        replan_on_the_mean(instance, paths[0], batch),
        with_risk,
    )


def _cases(
    instance: Instance, mean: Plan, alone: dict[int, Plan]
) -> list[tuple[Case, int | None, Plan]]:
    demands = {leaf: total_demand(instance, leaf) for leaf in alone}
    best, worst = min(demands, key=demands.__getitem__), max(demands, key=demands.__getitem__)
    return [("best", best, alone[best]), ("mean", None, mean), ("worst", worst, alone[worst])]


def _obeys(instance: Instance, plan: Plan, pins: tuple[Pin, ...]) -> bool:
    made = choices_of(instance, plan)
    return set(pins) <= {*made, *(replace(pin, period=None) for pin in made)}


def _cheapest(first: Plan, pinned: list[Plan]) -> Plan:
    """A pinned plan is a plan too, and can beat one that is unproved or just within the gap."""
    best = first
    for plan in pinned:
        if (difference(plan.objective, best.objective) or 0) < 0:
            best = replace(plan, status=first.status, bound=first.bound, gap=first.gap)
    return best


def _wait_and_see(optimum: Plan, alone: dict[int, Plan], risk: Risk | None) -> float | None:
    if not alone or optimum.objective is None:
        return None
    known = {}
    for leaf, plan in alone.items():
        if plan.objective is None:
            return None
        # What the tree's plan does in a scenario is also open to one who knows it in advance.
        reached = optimum.nodes[leaf]
        best = min(plan.objective, reached.cost_so_far + reached.short_penalty_so_far)
        known[leaf] = replace(reached, cost_so_far=best, short_penalty_so_far=0.0)
    cost = replace(optimum, nodes=known).objective_with(risk)
    return min(cost, optimum.objective)


def _case_json(plan: CasePlan) -> dict[str, Any]:
    orders = [
        {"cargo": pin.cargo, "volume": pin.volume, "period": pin.period}
        for pin in plan.orders
        if pin.volume
    ]
    return {
        "case": plan.case,
        "scenario": None if plan.scenario is None else list(plan.scenario),
        "orders": orders if plan.alone.nodes else None,
        "status": (plan.on_tree or plan.alone).status,
        "objective": plan.cost,
        "uncovered": _paths_json(plan.coverage.uncovered),
        "uncovered_probability": plan.coverage.probability,
        "conflicts": _paths_json(plan.coverage.conflicts),
    }


def _paths_json(paths: Mapping[NodePath, float]) -> list[dict[str, Any]]:
    return [{"path": list(path), "probability": chance} for path, chance in paths.items()]
