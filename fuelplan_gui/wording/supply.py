"""How safe a plan's supply is on its own tree, as labelled figures."""

import math

from fuelplan_gui.analysis.supply import (
    Supply,
    Trouble,
    days_of_cover,
    supply_of,
    todays_band,
    unbranched_periods,
)
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.market import in_force
from fuelplan_gui.language import _, ngettext, show_amount, show_chance, show_list, show_number
from fuelplan_gui.solving.instructions import NEGLIGIBLE
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.figures import Figure, show_volume


def supply_figures(instance: Instance, plan: Plan) -> list[Figure]:
    """Give one chance of running short and one of full tanks, each with what it is made of."""
    supply = supply_of(instance, plan)
    figures = [stock_today(instance), _chance(instance, _("Chance of running short"), supply.short)]
    figures += _details(
        instance,
        (_("Below the minimum"), supply.shortfall),
        (_("Emergency fuel"), supply.emergency),
    )
    if supply.full.chance or has_a_maximum(instance):
        figures.append(_chance(instance, _("Chance of full tanks"), supply.full))
    figures += _details(
        instance, (_("Above the maximum"), supply.excess), (_("Disposal"), supply.disposal)
    )
    return [*figures, _lowest(instance, supply), *not_taken_figures(instance, plan)]


def supply_in_full(instance: Instance, plan: Plan) -> list[Figure]:
    """List the figures for a spreadsheet: none is left out, and each amount has its own row."""
    supply, figures = supply_of(instance, plan), []
    for label, trouble in (
        (_("Below the minimum"), supply.shortfall),
        (_("Emergency fuel"), supply.emergency),
        (_("Disposal"), supply.disposal),
        (_("Above the maximum"), supply.excess),
    ):
        note = _how_much(instance, trouble) if trouble.chance else ""
        chance, amount = _("{label}, chance"), _("{label}, expected amount")
        figures.append(Figure(chance.format(label=label), trouble.chance, "chance", note))
        figures.append(Figure(amount.format(label=label), trouble.expected, "volume"))
    return [*figures, _lowest(instance, supply), *not_taken_figures(instance, plan)]


def headline_supply(instance: Instance, plan: Plan) -> list[Figure]:
    """Give today's stock and the two chances, without their details."""
    supply = supply_of(instance, plan)
    return [
        stock_today(instance),
        _chance(instance, _("Chance of running short"), supply.short),
        _chance(instance, _("Chance of full tanks"), supply.full),
    ]


def has_a_maximum(instance: Instance) -> bool:
    return math.isfinite(min(in_force(instance, "stock-max")))


def stock_today(instance: Instance) -> Figure:
    stock, (low, high), notes = instance.initial_stock, todays_band(instance), []
    if (days := days_of_cover(instance)) is not None:
        text = ngettext("{count} day of demand", "{count} days of demand", round(days))
        notes.append(text.format(count=show_number(round(days))))
    if stock < low:
        notes.append(_("under the minimum of {volume}").format(volume=show_volume(instance, low)))
    elif stock > high:
        notes.append(_("over the maximum of {volume}").format(volume=show_volume(instance, high)))
    return Figure(_("Stock today"), stock, "volume", ": ".join(notes))


def trees_limits(instance: Instance) -> str:
    """Say whose chances these are, and where the tree hides risk by not branching."""
    periods = unbranched_periods(instance)
    text = _("These chances are the tree's own: it cannot show a future that it lacks.")
    if not periods:
        return text
    flat = _("It does not branch in {periods}, so the risk there is understated.")
    if len(periods) > 2 and periods[-1] - periods[0] == len(periods) - 1:
        first, last = map(instance.period_phrase, (periods[0], periods[-1]))
        flat = _("It does not branch from {first} to {last}, so the risk there is understated.")
        return f"{text} {flat.format(first=first, last=last)}"
    return f"{text} {flat.format(periods=show_list(map(instance.period_phrase, periods)))}"


def steering_text(instance: Instance) -> str:
    if not instance.short_penalty:
        return ""
    text = _("The plan is steered by a price of {price} on running short, which nobody pays.")
    return text.format(price=show_amount(instance.short_penalty, instance.unit("price")))


def likeliest_text(instance: Instance, period: int, chance: float) -> str:
    text = _("most likely in {period} ({chance})")
    return text.format(period=instance.period_phrase(period), chance=show_chance(chance))


def not_taken_figures(instance: Instance, plan: Plan) -> list[Figure]:
    """Only for a study with a take-or-pay rule."""
    if all(rule.penalty is None for rule in instance.rules):
        return []
    leaves = plan.scenarios().values()
    chance = sum(leaf.probability for leaf in leaves if leaf.not_taken > NEGLIGIBLE)
    mean = sum(leaf.probability * leaf.not_taken for leaf in leaves)
    note = _("{expected} on average").format(expected=show_volume(instance, mean))
    return [Figure(_("Paying for fuel not taken"), chance, "chance", note if chance else "")]


def _chance(instance: Instance, label: str, trouble: Trouble) -> Figure:
    note = likeliest_text(instance, trouble.worst_period, trouble.worst_chance)
    return Figure(label, trouble.chance, "chance", note if trouble.chance else "")


def _details(instance: Instance, *troubles: tuple[str, Trouble]) -> list[Figure]:
    return [
        Figure(label, each.chance, "chance", _how_much(instance, each), detail=True)
        for label, each in troubles
        if each.chance
    ]


def _how_much(instance: Instance, trouble: Trouble) -> str:
    return _("{expected} on average, and up to {most}").format(
        expected=show_volume(instance, trouble.expected), most=show_volume(instance, trouble.most)
    )


def _lowest(instance: Instance, supply: Supply) -> Figure:
    when = _("in {period}").format(period=instance.period_phrase(len(supply.lowest.path)))
    return Figure(_("Lowest stock"), supply.lowest.stock, "volume", when)
