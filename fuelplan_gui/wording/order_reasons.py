"""The price, the value and the reason of each of today's orders, in words."""

import math

from fuelplan_gui.analysis.consequences import Consequence
from fuelplan_gui.analysis.order_reasons import OrderReason
from fuelplan_gui.analysis.order_values import OrderValue
from fuelplan_gui.analysis.supply import trouble
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import (
    N_,
    _,
    money_decimals,
    show_amount,
    show_chance,
    show_list,
    show_sum,
)
from fuelplan_gui.solving.reasons import Misses

_MORE_OF = {
    "imports": N_("more of {cargo} is bought"),
    "exports": N_("exports earn less"),
    "cancellations": N_("more is paid to cancel"),
    "delays": N_("more is paid for delays"),
    "increase": N_("more extra production is needed"),
    "decrease": N_("more production is given up"),
    "shortfall": N_("the stock falls further below the minimum"),
    "excess": N_("the stock rises further above the maximum"),
    "holding": N_("more stock is held"),
    "final-stock": N_("the stock left is worth less"),
    "emergency": N_("more emergency fuel is needed"),
    "disposal": N_("disposal earns less"),
    "fees": N_("more is paid in freight and port fees"),
    "penalty": N_("more is paid for fuel not taken"),
}
_RISK_OF = {
    **dict.fromkeys(("shortfall", "emergency"), N_("running short")),
    **dict.fromkeys(("excess", "disposal"), N_("full tanks")),
}


def value_text(instance: Instance, value: OrderValue) -> str:
    price = show_amount(value.price, instance.unit("price"), 2 if value.varies else 3)
    text = _("{value} at {price}, on average") if value.varies else _("{value} at {price}")
    text = text.format(value=show_sum(value.value, instance.currency), price=price)
    if not value.fee:
        return text
    fee = show_sum(value.fee, instance.currency)
    return _("{value}; a fee of {fee} is apart").format(value=text, fee=fee)


def reason_text(instance: Instance, reason: OrderReason, *, ordered: bool = True) -> str:
    """Word the reason for an order or, unless `ordered`, for ordering nothing."""
    if reason.finding == "no-offer":
        return _("No offer has to be decided today.")
    if reason.finding == "all-pinned":
        return _("Every offer of today is pinned to no order.")
    lead = _("It is required.") if reason.required else _("It is pinned.") if reason.pinned else ""
    if reason.required and reason.finding == "no-plan":
        return _("It is required, and no other size gives a plan.")
    sentence = _("{case}: {outcome}.").format(
        case=_case(instance, reason, ordered), outcome=_outcome(instance, reason)
    )
    return f"{lead} {sentence}".lstrip()


def _case(instance: Instance, reason: OrderReason, ordered: bool) -> str:
    if reason.instead:
        volume = show_amount(reason.instead.volume, instance.volume_unit)
        text = (
            _("With {volume} instead")
            if ordered
            else _("With the next best choice, {volume} of {cargo}")
        )
        return text.format(volume=volume, cargo=reason.instead.cargo)
    if reason.required:
        return _("With another size")
    if reason.one_of_several:
        return _("With one ship fewer")
    return _("Without it") if ordered else _("With any order today")


def money_and_risk(instance: Instance, money: float, short: tuple[float, float]) -> str:
    """Give the two parts of a difference in which the price on running short counts."""
    amount, (before, after) = _amount(instance, abs(money)), map(show_chance, short)
    paid = _("{amount} more is paid") if money >= 0 else _("{amount} less is paid")
    if before == after:
        text = _("{paid} on average, and the tree's chance of running short stays at {after}")
    else:
        text = _("{paid} on average, and the tree's chance of running short goes from {before} "
                 "to {after}")  # fmt: skip
    return text.format(paid=paid.format(amount=amount), before=before, after=after)


def _outcome(instance: Instance, reason: OrderReason) -> str:
    if reason.money is not None and reason.short and reason.finding != "same":
        parts = money_and_risk(instance, reason.money, reason.short)
        if reason.finding == "cheaper":
            return _("{parts}, which is better with risk weighed in").format(parts=parts)
        if reason.finding == "dearer" and reason.money < 0:
            parts = _("{parts}, which is worse with risk weighed in").format(parts=parts)
        return parts if reason.proved else _("{parts} (not proved)").format(parts=parts)
    match reason.finding:
        case "no-plan":
            return _no_plan(instance, reason.missed)
        case "unsolved":
            return _("not known, as that solve did not finish")
        case "same":
            return _("the cost is the same, within the solver's gap")
        case "cheaper":
            text = _("a plan was found that is {amount} cheaper")
            return text.format(amount=_amount(instance, -reason.extra))
        case "unsettled":
            text = _("the best plan found is {amount} dearer, but no difference is proved")
            return text.format(amount=_amount(instance, max(reason.extra, 0)))
    if reason.proved:
        cost = _("{amount} dearer").format(amount=_amount(instance, reason.extra))
    else:
        text = _("at least {amount} dearer (how much more is not proved)")
        cost = text.format(amount=_amount(instance, reason.least, down=True))
    if instance.risk and instance.risk.weight:
        cost = _("{cost} with risk weighed in").format(cost=cost)
    if reason.consequence is None:
        return cost
    text = (
        _("{cost}, and {consequence}")
        if reason.proved
        else _("{cost}, and in the best plan found {consequence}")
    )
    return text.format(cost=cost, consequence=_consequence(instance, reason.consequence))


def _amount(instance: Instance, money: float, *, down: bool = False) -> str:
    """`down` is for a least amount, which rounding must not raise."""
    if down and money >= 1:
        digits = 2 - math.floor(math.log10(money)) if money >= 1e6 else money_decimals(money)
        scale = 10.0**digits
        money = math.floor(money * scale + 1e-6) / scale
    return show_sum(money, instance.currency)


def _consequence(instance: Instance, found: Consequence) -> str:
    when = _("in {period}") if found.only_then else _("mostly in {period}")
    when = when.format(period=instance.period_phrase(found.period))
    if found.risk and found.kind in _RISK_OF:
        before, after = map(show_chance, found.risk)
        if found.risk[1] > found.risk[0] and before != after:
            text = _("the tree's chance of {trouble} rises from {before} to {after}, {when}")
            risk = _(_RISK_OF[found.kind])
            return text.format(trouble=risk, before=before, after=after, when=when)
    what = _(_MORE_OF[found.kind]).format(cargo=found.cargo)
    chance = show_chance(found.chance)
    at_the_end = found.kind in ("final-stock", "penalty")
    if found.chance > 1 - 1e-9:
        if (
            found.kind == "imports"
            and found.cargo in found.newly_ordered
            and found.newly_ordered[1:]
        ):
            return _("{cargoes} are bought instead").format(cargoes=show_list(found.newly_ordered))
        if found.kind == "imports":
            return _("{cargo} is bought instead").format(cargo=found.cargo)
        return what if at_the_end else f"{what}, {when}"
    if at_the_end:
        return _("{what}, with a chance of {chance}").format(what=what, chance=chance)
    text = _("{what}, {when}, with a chance of {chance}")
    return text.format(what=what, chance=chance, when=when)


def _no_plan(instance: Instance, missed: Misses | None) -> str:
    if missed is None or not missed.misses:
        return _("no plan keeps to the limits, rules and pins")
    side = missed.misses[0].side
    amounts = {miss.node: miss.amount for miss in missed.misses if miss.side == side}
    found = trouble(instance.tree, amounts, adds_up=False)
    text = (
        _("no plan keeps the limits; fuel runs short with a chance of {chance}, first in {period}")
        if side == "low"
        else _("no plan keeps the limits; the tanks are too full with a chance of {chance}, "
               "first in {period}")
    )  # fmt: skip
    period = instance.period_phrase(found.first_period)
    text = text.format(chance=show_chance(found.chance), period=period)
    return text if missed.standing == "least" else _("{text} (an estimate)").format(text=text)
