"""Planning on the mean again at every node: how a planner without a tree would really fare.

The VSS fixes today's orders alone, and leaves every later decision to the tree. Here each node
decides for what it knows and the mean of what may follow, and the study is rolled forward.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from fuelplan_gui.analysis.single_paths import mean_path
from fuelplan_gui.analysis.todays_choices import choices_of
from fuelplan_gui.batches.batch import Batch, SolveRequest, is_proved
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.instance.tree import ROOT, NodePath, ScenarioTree
from fuelplan_gui.next_month.facts import as_planned, outcome_named
from fuelplan_gui.next_month.step import move_on
from fuelplan_gui.solving.checker import checked_plan
from fuelplan_gui.solving.decisions import Choices
from fuelplan_gui.solving.errors import PlanRejected
from fuelplan_gui.solving.plan import NodePlan, Plan

# What `mean_path` names the node of its first period.
_FIRST = "1"


@dataclass(frozen=True)
class Replanning:
    """The result of planning on the mean demand again in each period.

    There is no `cost` if it gets `stuck` anywhere, or if a solve did not finish. `stuck` has the
    nodes at which the mean leaves no plan, with their probabilities.
    """

    cost: float | None = None
    stuck: Mapping[NodePath, float] = field(default_factory=dict)
    proved: bool = True

    @property
    def chance_stuck(self) -> float:
        return min(1.0, sum(self.stuck.values(), 0.0))


def replan_on_the_mean(instance: Instance, todays_plan: Plan, batch: Batch) -> Replanning:
    """`todays_plan` is the plan for the mean path. It takes one small solve for each node."""
    if not todays_plan.nodes:
        proved = is_proved(todays_plan)
        return Replanning(None, {(): 1.0} if proved else {}, proved)
    instance = written_out(instance)
    # An offer with no cargo in the horizon can leave a rule with nothing to count.
    instance = replace(
        instance,
        rules=tuple(rule for rule in instance.rules if rule.events or rule.penalty is not None),
    )
    tree, probabilities = instance.tree, instance.tree.probabilities()
    decisions = {ROOT: _choices(instance, todays_plan, todays_plan.nodes[ROOT], 0)}
    stuck: dict[NodePath, float] = {}
    proved, pins = is_proved(todays_plan), choices_of(instance, todays_plan)
    # By node, the study as it stands once that node's decisions are made.
    reached = {ROOT: _with_todays_changes(instance, todays_plan)}
    for period in range(instance.horizon):
        outcomes = dict(_outcomes(tree, reached))
        plans = batch.solve([SolveRequest(mean_path(each), pins) for each in outcomes.values()])
        reached, pins = {}, ()
        for (node_id, study), plan in zip(outcomes.items(), plans, strict=True):
            proved &= is_proved(plan)
            if plan.status == "infeasible":
                stuck[tree.path(node_id)] = probabilities[node_id]
            elif plan.nodes:
                first = next(node for node in plan.nodes.values() if node.path == (_FIRST,))
                decisions[node_id] = _choices(study, plan, first, period)
                if study.horizon > 1:
                    facts = as_planned(study, plan, None, outcome_named(study, _FIRST), closed=True)
                    reached[node_id] = move_on(study, facts).study
    if len(decisions) < len(probabilities):
        return Replanning(None, stuck, proved)
    try:
        return Replanning(checked_plan(instance, decisions).objective, proved=proved)
    except PlanRejected:
        # Each solve may miss a limit by a rounding error, and those can add up.
        return Replanning(proved=False)


def _outcomes(
    tree: ScenarioTree, reached: Mapping[int, Instance]
) -> Iterator[tuple[int, Instance]]:
    """Yield each node of the next period, with the study in which that node is certain."""
    for parent, study in reached.items():
        for node_id, branch in zip(tree.children(parent), study.tree.branches(), strict=True):
            certain = replace(branch, node=replace(branch.node, name=_FIRST, probability=1.0))
            yield node_id, replace(study, tree=ScenarioTree([certain]))


def _with_todays_changes(instance: Instance, plan: Plan) -> Instance:
    """Pins hold today's orders. This holds what is cancelled or delayed today, and what is not."""
    today = plan.nodes[ROOT]
    delays = {each.cargo: each.periods for each in today.delayed}
    due = {order.cargo: order.period for order in today.orders}
    cargoes = tuple(
        replace(
            cargo,
            cancel=cargo.cancel if cargo.id in today.cancelled else None,
            delays=tuple(each for each in cargo.delays if each.periods == delays.get(cargo.id)),
        )
        if cargo.id in due and cargo.change_period(due[cargo.id]) == 0
        else cargo
        for cargo in instance.cargoes
    )
    events = [Event("cancelled", name) for name in today.cancelled]
    events += [Event("delayed", name) for name in delays]
    rules = (Rule("at-least", (event,), 1) for event in events)
    return replace(instance, cargoes=cargoes, rules=(*instance.rules, *rules))


def _choices(study: Instance, plan: Plan, node: NodePlan, periods_gone: int) -> Choices:
    """Give what the node decides, with periods numbered as in the original study."""
    sizes = {order.cargo: order.volume for order in plan.orders}
    extras = ((name, abs(volume) - sizes[name]) for name, volume in node.moved.items())
    return Choices(
        orders=tuple(
            replace(order, period=order.period + periods_gone)
            for order in node.orders
            if (cargo := study.cargo(order.cargo)) and not cargo.committed
        ),
        cancelled=node.cancelled,
        delayed=node.delayed,
        increase=node.increase,
        decrease=node.decrease,
        emergency=node.emergency,
        disposal=node.disposal,
        tolerance_used=tuple(
            (name, extra)
            for name, extra in extras
            if not math.isclose(extra, 0, abs_tol=1e-11 * sizes[name])
        ),
    )
