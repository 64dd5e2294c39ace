"""The parts of a plan's summary, in the order in which all show them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from fuelplan_gui.analysis.emergency_margin import OtherMargin
from fuelplan_gui.analysis.order_reasons import NO_ORDER, OrderReasons
from fuelplan_gui.analysis.order_values import value_of
from fuelplan_gui.analysis.situations import uncancelled_orders
from fuelplan_gui.analysis.supply import expected_value_left
from fuelplan_gui.analysis.todays_choices import ship_orders
from fuelplan_gui.instance.assumed_prices import EMERGENCY, assumed_prices, outdated_prices
from fuelplan_gui.instance.cargo_names import offer_in
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.rules import Rule
from fuelplan_gui.instance.standing_offers import dated_rules, volume_after_horizon
from fuelplan_gui.language import _, show_amount, show_chance, show_list, show_number
from fuelplan_gui.solving.cargo_chances import cargo_chances
from fuelplan_gui.solving.instructions import NEGLIGIBLE
from fuelplan_gui.solving.plan import Order, Plan
from fuelplan_gui.wording.assumed import assumed_figures, margins_text, prices_text
from fuelplan_gui.wording.figures import Figure, show_volume
from fuelplan_gui.wording.money import cash_by_kind, money_figures, risk_figures
from fuelplan_gui.wording.order_reasons import reason_text, value_text
from fuelplan_gui.wording.supply import (
    headline_supply,
    not_taken_figures,
    steering_text,
    supply_figures,
    supply_in_full,
    trees_limits,
)
from fuelplan_gui.wording.verdict import PROBABLE, order_terms, todays_orders


class Part(NamedTuple):
    """One part of the summary. `aside` says what the figures are, or gives their unit."""

    title: str
    aside: str
    figures: Sequence[Figure]
    # A sentence to stand under the figures.
    remark: str = ""


class OrderLine(NamedTuple):
    """One of today's orders, or several of equal ships. The `reason` may be empty."""

    cargo: str
    volume: str
    terms: str
    value: str
    reason: str
    orders: Sequence[Order]


def order_lines(instance: Instance, plan: Plan, reasons: OrderReasons) -> list[OrderLine]:
    chances = cargo_chances(instance, plan)

    def reason(ships: Sequence[Order]) -> str:
        last = ships[-1].cargo
        why = reason_text(instance, reasons[last]) if last in reasons else ""
        cancelled = max(chances[each.cargo].cancelled for each in ships)
        if len(ships) == 1:
            doubt = _("The plan will probably cancel it ({chance}).")
        else:
            doubt = _("The plan will probably cancel at least one ({chance}).")
        doubt = doubt.format(chance=show_chance(cancelled)) if cancelled > PROBABLE else ""
        return f"{doubt} {why}".strip()

    def value(ships: Sequence[Order]) -> str:
        each = [value_of(instance, plan, order) for order in ships]
        money, fees = sum(one.value for one in each), sum(one.fee for one in each)
        return value_text(instance, replace(each[0], value=money, fee=fees))

    return [
        OrderLine(
            _ships_name(instance, ships),
            show_amount(sum(order.volume for order in ships), instance.volume_unit),
            "; ".join(
                [order_terms(instance, ships[0], with_period=len(ships) == 1), *_ships_sizes(ships)]
            ),
            value(ships),
            reason(ships),
            ships,
        )
        for ships in ship_orders(instance, todays_orders(instance, plan))
    ]


def _ships_name(instance: Instance, ships: Sequence[Order]) -> str:
    name, period = ships[0].cargo, instance.period_phrase(ships[0].period)
    if len(ships) == 1:
        return name
    text = _("{offer}, {count} ships for {period}")
    return text.format(offer=offer_in(name) or name, count=len(ships), period=period)


def _ships_sizes(ships: Sequence[Order]) -> list[str]:
    """Word the sizes of several ships. Those that belong to different offers are named too."""
    if len(ships) == 1:
        return []
    if len({offer_in(each.cargo) or each.cargo for each in ships}) == 1:
        return [" + ".join(show_number(each.volume) for each in ships)]
    return [" + ".join(f"{show_number(each.volume)} ({each.cargo})" for each in ships)]


def why_no_order(instance: Instance, reasons: OrderReasons) -> str:
    return reason_text(instance, reasons[NO_ORDER], ordered=False) if NO_ORDER in reasons else ""


def main_parts(instance: Instance, plan: Plan, *, in_full: bool = False) -> list[Part]:
    """Give Supply and Money. `in_full` is for a spreadsheet, and leaves no figure out."""
    supply = supply_figures(instance, plan)
    if in_full:
        supply = headline_supply(instance, plan) + supply_in_full(instance, plan)
    remark = f"{trees_limits(instance)} {steering_text(instance)}".rstrip()
    money = money_figures(plan, "sum")
    if not (in_full or expected_value_left(plan)):
        money = money[-1:]
    return [
        Part(_("Supply"), _("on this tree, at any time"), supply, remark),
        Part(_("Money"), _on_average(instance), money, _left_for_later_text(instance, plan)),
    ]


def assumed_part(instance: Instance, margins: Sequence[OtherMargin] = ()) -> Part | None:
    if not (figures := assumed_figures(instance)):
        return None
    remarks = [margins_text(instance, margins) if EMERGENCY in assumed_prices(instance) else ""]
    if outdated := outdated_prices(instance):
        text = _("The cargoes' prices have moved, and now suggest: {prices}.")
        remarks.append(text.format(prices=prices_text(instance, outdated)))
    return Part(_("Assumed"), _("not entered by you"), figures, " ".join(remarks).strip())


def further_parts(
    instance: Instance, plan: Plan, *, in_full: bool = False, beside_outlook: bool = False
) -> list[Part]:
    """Give the rest, with the expected cost to the last digit unless the main parts have it."""
    money = money_figures(plan)
    rounded = not in_full and any(abs(each.value) >= 1e6 for each in money)
    money += not_taken_figures(instance, plan) if beside_outlook else []
    parts = (
        Part(
            _("This tree's cost"), _on_average(instance), money if rounded or beside_outlook else []
        ),
        Part(_("Cash by kind"), instance.currency, cash_by_kind(plan)),
        Part(_("Risk"), instance.currency, risk_figures(instance, plan)),
    )
    return [part for part in parts if part.figures]


def _on_average(instance: Instance) -> str:
    return ", ".join(filter(None, [instance.currency, _("on average")]))


def _left_for_later_text(instance: Instance, plan: Plan) -> str:
    """Give a sentence for each rule whose minimum can still be met after the horizon."""
    sentences = []
    for rule, dated in zip(instance.rules, dated_rules(instance), strict=True):
        if plan.nodes and rule.min and (later := volume_after_horizon(instance, rule)):
            # What the later cargoes cannot make up is paid for as not taken, and so is not left.
            left = [min(later, max(0.0, rule.min - each)) for each in _taken(instance, plan, dated)]
            sentences.append(_left_sentence(instance, rule, min(left), max(left), later))
    return " ".join(sentences)


def _taken(instance: Instance, plan: Plan, rule: Rule) -> list[float]:
    """List the volume that counts towards the rule in each scenario."""
    orders = uncancelled_orders(instance, plan, set(rule.cargoes))
    return [sum(each.volume for each in orders[leaf].values()) for leaf in plan.scenarios()]


def _left_sentence(instance: Instance, rule: Rule, low: float, high: float, later: float) -> str:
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
