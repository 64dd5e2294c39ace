"""The parts of a plan's summary, in the order in which all show them."""

from collections.abc import Sequence
from typing import NamedTuple

from fuelplan_gui.analysis.emergency_margin import OtherMargin
from fuelplan_gui.analysis.order_reasons import NO_ORDER, OrderReasons
from fuelplan_gui.analysis.order_values import value_of
from fuelplan_gui.analysis.supply import expected_value_left
from fuelplan_gui.instance.assumed_prices import EMERGENCY, assumed_prices, outdated_prices
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_amount, show_chance
from fuelplan_gui.solving.cargo_chances import cargo_chances
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.assumed import assumed_figures, margins_text, prices_text
from fuelplan_gui.wording.contracts import left_for_later_text
from fuelplan_gui.wording.figures import Figure
from fuelplan_gui.wording.money import cash_by_kind, money_figures, risk_figures
from fuelplan_gui.wording.order_reasons import reason_text, value_text
from fuelplan_gui.wording.supply import (
    headline_supply,
    supply_figures,
    supply_in_full,
    trees_limits,
)
from fuelplan_gui.wording.verdict import PROBABLE, order_terms, todays_orders


class Part(NamedTuple):
    """`aside` says what the figures are, or gives their unit."""

    title: str
    aside: str
    figures: Sequence[Figure]
    # A sentence to stand under the figures.
    remark: str = ""


class OrderLine(NamedTuple):
    """One of today's orders. The `reason` is empty where there is nothing to say."""

    cargo: str
    volume: str
    terms: str
    value: str
    reason: str


def order_lines(instance: Instance, plan: Plan, reasons: OrderReasons) -> list[OrderLine]:
    chances = cargo_chances(instance, plan)

    def reason(cargo: str) -> str:
        why = reason_text(instance, reasons[cargo]) if cargo in reasons else ""
        cancelled = chances[cargo].cancelled
        doubt = _("The plan will probably cancel it ({chance}).") if cancelled > PROBABLE else ""
        return f"{doubt.format(chance=show_chance(cancelled))} {why}".strip()

    return [
        OrderLine(
            order.cargo,
            show_amount(order.volume, instance.volume_unit),
            order_terms(instance, order),
            value_text(instance, value_of(instance, plan, order)),
            reason(order.cargo),
        )
        for order in todays_orders(instance, plan)
    ]


def why_no_order(instance: Instance, reasons: OrderReasons) -> str:
    return reason_text(instance, reasons[NO_ORDER], ordered=False) if NO_ORDER in reasons else ""


def main_parts(instance: Instance, plan: Plan, *, in_full: bool = False) -> list[Part]:
    """Give Supply and Money. `in_full` is for a spreadsheet, and leaves no figure out."""
    supply = supply_figures(instance, plan)
    if in_full:
        supply = headline_supply(instance, plan) + supply_in_full(instance, plan)
    money = money_figures(plan, "sum")
    if not (in_full or expected_value_left(plan)):
        money = money[-1:]
    return [
        Part(_("Supply"), _("on this tree, at any time"), supply, trees_limits(instance)),
        Part(_("Money"), _on_average(instance), money, left_for_later_text(instance, plan)),
    ]


def assumed_part(instance: Instance, margins: Sequence[OtherMargin] = ()) -> Part | None:
    if not (figures := assumed_figures(instance)):
        return None
    remarks = [margins_text(instance, margins) if EMERGENCY in assumed_prices(instance) else ""]
    if outdated := outdated_prices(instance):
        text = _("The cargoes' prices have moved, and now suggest: {prices}.")
        remarks.append(text.format(prices=prices_text(instance, outdated)))
    return Part(_("Assumed"), _("not entered by you"), figures, " ".join(remarks).strip())


def further_parts(instance: Instance, plan: Plan, *, in_full: bool = False) -> list[Part]:
    """Give the rest, with the expected cost to the last digit where the main parts round it."""
    money = money_figures(plan)
    rounded = not in_full and any(abs(each.value) >= 1e6 for each in money)
    parts = (
        Part(_("This tree's cost"), _on_average(instance), money if rounded else []),
        Part(_("Cash by kind"), instance.currency, cash_by_kind(plan)),
        Part(_("Risk"), instance.currency, risk_figures(instance, plan)),
    )
    return [part for part in parts if part.figures]


def _on_average(instance: Instance) -> str:
    return ", ".join(filter(None, [instance.currency, _("on average")]))
