"""A plan with the study that it is for."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace

from fuelplan_gui.instance.edits.relabelling import renamed_cargoes
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.model_fields import REMARKS
from fuelplan_gui.instance.tree import NodePath
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import NodePlan, Plan

# A saved plan keeps 12 digits, so its cost may differ a little from that of the same plan solved.
_SAME_COST = 1e-9


@dataclass(frozen=True)
class Result:
    """A plan with a copy of the instance that it was solved for, which edits leave alone."""

    instance: Instance
    plan: Plan
    pins: tuple[Pin, ...]
    revision: object
    # False for a plan sent while the solver looks for a better one.
    final: bool = True


def better_of(shown: Result, later: Result) -> Result:
    """Choose between the current result, which has a plan, and one that arrives after it."""
    old, new = shown.plan, later.plan
    if later.revision is not shown.revision or later.pins != shown.pins:
        return shown
    if old.objective is None or new.objective is None:
        return shown
    saving = (old.objective - new.objective) / max(1.0, abs(old.objective))
    if abs(saving) <= _SAME_COST:
        return later if not shown.final or _proof(new) >= _proof(old) else shown
    if saving > 0:
        return later
    if new.status == "optimal" and old.status != "optimal":
        # What was proved of a dearer plan holds for a cheaper one too.
        return replace(shown, plan=replace(old, status="optimal", bound=new.bound, gap=new.gap))
    return shown


def _proof(plan: Plan) -> tuple[bool, bool, float]:
    """Return how much is proved about a plan, in a form that sorts from least to most."""
    if plan.status == "optimal":
        return True, True, 0.0
    return False, plan.orders_settled, -math.inf if plan.bound is None else plan.bound


def relabelled(result: Result, instance: Instance) -> Result:
    """Give the same result in the names of an instance that differs from its own only in names."""
    old, plan, tree = result.instance, result.plan, instance.tree
    differing = {
        each.name
        for each in fields(old)
        if each.name != "tree" and getattr(old, each.name) != getattr(instance, each.name)
    }
    renamed = [key for key, node in tree.outcomes().items() if node.name != old.tree[key].name]
    if differing <= REMARKS and not renamed:
        return replace(result, instance=replace(instance, tree=old.tree)) if differing else result
    names = renamed_cargoes(old, instance)
    if not plan.nodes and (names or renamed):
        # Why there is no plan is told in the old names.
        return replace(result, revision=None)
    nodes = dict(plan.nodes)
    for key in nodes if names else {each for top in renamed for each in tree.walk(top)}:
        nodes[key] = _renamed_node(nodes[key], tree.path(key), names)
    plan = replace(plan, nodes=nodes, pins=renamed_pins(plan.pins, names))
    return replace(
        result, instance=instance.copy(), plan=plan, pins=renamed_pins(result.pins, names)
    )


def renamed_pins(pins: tuple[Pin, ...], names: Mapping[str, str]) -> tuple[Pin, ...]:
    return tuple(replace(pin, cargo=names.get(pin.cargo, pin.cargo)) for pin in pins)


def _renamed_node(node: NodePlan, path: NodePath, names: Mapping[str, str]) -> NodePlan:
    def new(name: str) -> str:
        return names.get(name, name)

    return replace(
        node,
        path=path,
        orders=tuple(replace(o, cargo=new(o.cargo), decided_at=path) for o in node.orders),
        cancelled=tuple(map(new, node.cancelled)),
        delayed=tuple(replace(each, cargo=new(each.cargo)) for each in node.delayed),
        moved={new(name): volume for name, volume in node.moved.items()},
        tolerance_used=tuple((new(name), volume) for name, volume in node.tolerance_used),
    )
