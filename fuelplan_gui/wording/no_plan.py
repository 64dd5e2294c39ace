"""Why there is no plan, in a planner's words, and what would mend it."""

from collections.abc import Sequence

from fuelplan_gui.analysis.cautions import can_plan_anyway, undervalued
from fuelplan_gui.analysis.supply import trouble
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.market import in_force, last_resort_prices
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.instance.tree import path_text
from fuelplan_gui.language import _, ngettext, show_amount, show_chance, show_list, show_number
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.reasons import Berths, Condition, Miss, Misses, Reason
from fuelplan_gui.wording.cautions import replacement_attribute

_MOST_LINES = 4


def why_no_plan(instance: Instance, plan: Plan) -> str:
    """Explain in full why there is no plan, with the way out, for those who edit the file."""
    way_out = _attributes_to_give(instance) if can_plan_anyway(instance, plan) else ""
    return _joined(no_plan_in_brief(instance, plan), way_out, no_plan_details(instance, plan))


def no_plan_in_brief(instance: Instance, plan: Plan) -> str:
    reason = plan.reason
    if reason is None:
        return plan.explanation or (
            _("No plan can keep the stock within its limits and obey the rules.")
            if plan.status == "infeasible"
            else _("No plan was found within the time limit. There may be one: allow more time.")
        )
    if reason.missed:
        return _troubles(instance, reason.missed)
    heading = ngettext(
        "There is no plan, because this can never hold. Change it or remove it:",
        "There is no plan, because these contradict each other. Change or remove one of them:",
        len(reason.culprits),
    )
    return _listing(heading, [_condition(instance, each) for each in reason.culprits])


def no_plan_details(instance: Instance, plan: Plan) -> str:
    """Where the stock limits are missed, the worst first, and what else would mend that."""
    if not (plan.reason and plan.reason.missed):
        return ""
    misses = plan.reason.missed.misses
    worst = _listing(_("The worst cases:"), [_miss(instance, each) for each in misses], _MOST_LINES)
    return _joined(worst, _remedies(misses), _other_way(instance, plan.reason))


def _joined(*paragraphs: str) -> str:
    return "\n\n".join(filter(None, paragraphs))


def _troubles(instance: Instance, found: Misses) -> str:
    """Say how likely each breach of the limits is, when it comes, and how large it is."""
    heading = {
        "least": _("No plan keeps the stock within its limits. With the one that comes closest:"),
        "at-most": _(
            "No plan keeps the stock within its limits. With the closest found in the time:"
        ),
        "at-least": _(
            "No plan keeps the stock within its limits. Counting only the hardest scenarios:"
        ),
    }[found.standing]
    templates = {
        "low": _("Fuel runs short with a chance of {chance}, first in {period}. "
                 "Up to {amount} is missing in one scenario."),
        "high": _("The tanks are too full with a chance of {chance}, first in {period}. "
                  "Up to {amount} has no room in one scenario."),
    }  # fmt: skip
    lines = []
    for side, template in templates.items():
        if amounts := {miss.node: miss.amount for miss in found.misses if miss.side == side}:
            each = trouble(instance.tree, amounts, adds_up=False)
            chance, period = show_chance(each.chance), instance.period_phrase(each.first_period)
            amount = show_amount(each.most, instance.volume_unit)
            lines.append(template.format(chance=chance, period=period, amount=amount))
    return _listing(heading, lines)


def _attributes_to_give(instance: Instance) -> str:
    text = _(
        "To plan anyway, give emergency-price and disposal-price in <defaults>: what a unit costs "
        "when it must be had at once, and what it earns when it must go."
    )
    if not (prices := last_resort_prices(instance)):
        return text
    attributes = " ".join(f'{name}="{number_text(price)}"' for name, price in prices.items())
    text += " " + _("The cargoes suggest {attributes}.").format(attributes=attributes)
    if replacement := undervalued(instance):
        advice = _("Also give {attribute} in <fuelplan>, or the plan will empty the tanks.")
        text += " " + advice.format(attribute=replacement_attribute(replacement))
    return text


def _other_way(instance: Instance, reason: Reason) -> str:
    """Name the terms that force the misses, or else say what avoiding them would lead to."""
    if reason.culprits:
        heading = ngettext(
            "The limits could be kept but for this, so you could also change or remove it:",
            "The limits cannot be kept with all of these, so you could also change or remove one:",
            len(reason.culprits),
        )
        return _listing(heading, [_condition(instance, each) for each in reason.culprits])
    if not reason.instead:
        return ""
    heading = _("Other orders would only move the trouble elsewhere:")
    return _listing(heading, [_miss(instance, miss) for miss in reason.instead], 3)


def _miss(instance: Instance, miss: Miss) -> str:
    if miss.side == "high":
        text = _("At {node} ({period}), the stock is {amount} above the highest allowed, {limit}.")
    elif miss.limit:
        text = _("At {node} ({period}), the stock is {amount} below the lowest allowed, {limit}.")
    else:
        text = _("At {node} ({period}), the fuel runs out: {amount} more is needed.")
    return text.format(
        node=path_text(instance.tree.path(miss.node)),
        period=instance.period_phrase(instance.tree.depth(miss.node)),
        amount=show_amount(miss.amount, instance.volume_unit),
        limit=show_amount(miss.limit, instance.volume_unit),
    )


def _remedies(misses: Sequence[Miss]) -> str:
    """A limit is never suggested without its cost, or the plan would use it for free."""
    hints = []
    if any(miss.side == "low" and miss.amount <= miss.limit for miss in misses):
        hints.append(_("Where the stock is too low, offer another cargo, or raise the shortfall "
                       "limit and give the shortfall cost."))  # fmt: skip
    if any(miss.side == "low" and miss.amount > miss.limit for miss in misses):
        hints.append(_("Where the tanks would run dry, check the demand, offer another cargo, or "
                       "raise the increase limit and give the increase cost."))  # fmt: skip
    if any(miss.side == "high" for miss in misses):
        hints.append(_("Where the stock is too high, offer an export, allow cancelling and give "
                       "its cost, or raise the excess limit and give the excess "
                       "cost."))  # fmt: skip
    return " ".join(hints)


def _condition(instance: Instance, condition: Condition) -> str:
    if isinstance(condition, Berths):
        return _berths(instance, condition.period)
    if isinstance(condition, Cargo):
        return _("{cargo} is required.").format(cargo=condition.id)
    if isinstance(condition, Pin):
        if not condition.volume:
            text = _("{cargo} is pinned to no order today.")
        elif condition.period is None:
            text = _("{cargo} is pinned to {volume}.")
        else:
            text = _("{cargo} is pinned to {volume}, for {period}.")
        volume = show_amount(condition.volume, instance.volume_unit)
        period = instance.period_phrase(condition.period or 0)
        return text.format(cargo=condition.cargo, volume=volume, period=period)
    sentence = instance.rules[condition].sentence()
    return _("Rule {number}: {sentence}.").format(number=condition + 1, sentence=sentence)


def _berths(instance: Instance, period: int) -> str:
    limits = in_force(instance, "berths", [period])
    count = int(min(limits))
    if len(limits) == 1:
        text = ngettext("{period} has {count} berth.", "{period} has {count} berths.", count)
    else:
        text = ngettext(
            "{period} has {count} berth in some scenarios.",
            "{period} has {count} berths in some scenarios.",
            count,
        )
    name = instance.period_phrase(period)
    if name != instance.period_name(period):
        name = name[0].upper() + name[1:]
    text = text.format(period=name, count=count)
    due = [each.id for each in instance.dated_cargoes if each.committed and each.period == period]
    committed = _("Already committed for then: {cargoes}.").format(cargoes=show_list(due))
    return f"{text} {committed}" if due else text


def _listing(heading: str, items: Sequence[str], most: int = 0) -> str:
    if 0 < most < len(items):
        count = len(items) - most + 1
        items = [*items[:-count], _("… and {count} more.").format(count=show_number(count))]
    return "\n".join([heading, *(f"- {item}" for item in items)])
