"""What a plan leaves of a contract's minimum for after the horizon."""

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.rules import Rule
from fuelplan_gui.instance.standing_offers import dated_rules, volume_after_horizon
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _, show_list
from fuelplan_gui.solving.instructions import NEGLIGIBLE
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.figures import show_volume


def left_for_later_text(instance: Instance, plan: Plan) -> str:
    """Give a sentence for each rule whose minimum can still be met after the horizon."""
    sentences = []
    for rule, dated in zip(instance.rules, dated_rules(instance), strict=True):
        if plan.nodes and rule.min and (later := volume_after_horizon(instance, rule)):
            # What the later cargoes cannot make up is paid for as not taken, and so is not left.
            left = [min(later, max(0.0, rule.min - each)) for each in _taken(instance, plan, dated)]
            sentences.append(_sentence(instance, rule, min(left), max(left), later))
    return " ".join(sentences)


def _taken(instance: Instance, plan: Plan, rule: Rule) -> list[float]:
    """List the volume that counts towards the rule in each scenario."""
    names, tree = set(rule.cargoes), instance.tree
    sizes: dict[int, dict[str, float]] = {}
    for key, node in plan.nodes.items():
        held = {} if key == ROOT else sizes[tree.parent(key)]
        held = held | {order.cargo: order.volume for order in node.orders if order.cargo in names}
        sizes[key] = {name: size for name, size in held.items() if name not in node.cancelled}
    return [sum(sizes[leaf].values()) for leaf in plan.scenarios()]


def _sentence(instance: Instance, rule: Rule, low: float, high: float, later: float) -> str:
    if high - low > NEGLIGIBLE:
        text = _("Of the {least} to take of {cargoes}, the plan leaves from {low} to {high} for "
                 "after {period}, when at most {later} can still come.")  # fmt: skip
    else:
        text = _("Of the {least} to take of {cargoes}, the plan leaves {high} for after {period}, "
                 "when at most {later} can still come.")  # fmt: skip
    volumes = {"least": rule.min or 0.0, "low": low, "high": high, "later": later}
    return text.format(
        cargoes=show_list(rule.cargoes),
        period=instance.period_phrase(instance.horizon),
        **{name: show_volume(instance, volume) for name, volume in volumes.items()},
    )
