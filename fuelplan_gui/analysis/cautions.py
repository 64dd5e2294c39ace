"""Signs that a plan, though the best for its study, rests on a figure that was not meant."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from fuelplan_gui.instance.checks.trap_checks import LEEWAYS, CautionKind, cheaper_cargo_price
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.market import (
    Replacement,
    final_values,
    imports_on_offer,
    replacement_price,
)
from fuelplan_gui.instance.overrides import overridden_figures
from fuelplan_gui.solving.instructions import NEGLIGIBLE
from fuelplan_gui.solving.plan import Plan

if TYPE_CHECKING:
    from fuelplan_gui.analysis.daily_stock import DateTrouble

# A final stock worth less than this share of its replacement price is taken to be undervalued.
_FAIR_SHARE = 0.75


@dataclass(frozen=True)
class Caution:
    """A warning about a plan.

    `about` has what the plan does, the limits that it uses, or the cargoes that it orders.
    """

    kind: CautionKind
    about: tuple[str, ...] = ()
    # The value for the final stock that would settle it.
    replacement: Replacement | None = None
    troubles: tuple["DateTrouble", ...] = ()


def cautions_of(instance: Instance, plan: Plan) -> list[Caution]:
    """List the cautions about a plan, except those that the study has dismissed."""
    if not plan.nodes:
        return []
    found = [
        _free_limits(instance, plan),
        _final_value(instance, plan),
        _late_orders(instance, plan),
        _daily_stock(instance, plan),
        Caution("no-effect") if overridden_figures(instance) else None,
    ]
    return [each for each in found if each and each.kind not in instance.dismissed_cautions]


def can_plan_anyway(instance: Instance, plan: Plan) -> bool:
    """Tell whether stock limits may leave no plan, so that the two prices would give one."""
    if plan.status != "infeasible":
        return False
    if plan.reason:
        return plan.reason.missed is not None
    return not {"emergency-price", "disposal-price"} <= instance.defaults.keys()


def undervalued(instance: Instance) -> Replacement | None:
    """Give the replacement price, if the final stock's value seems far too low by mistake."""
    replacement = replacement_price(instance)
    if replacement is None or "low-final-value" in instance.dismissed_cautions:
        return None
    fair = replace(instance, **replacement.fields)
    too_low = max(final_values(instance)) < _FAIR_SHARE * min(final_values(fair))
    return replacement if too_low else None


def _final_value(instance: Instance, plan: Plan) -> Caution | None:
    if cheaper_cargo_price(instance) is not None:
        # The replacement price passes over an offer at 0 or less, and then would settle nothing.
        offered = replacement_price(instance)
        settles = offered and cheaper_cargo_price(replace(instance, **offered.fields)) is None
        return Caution("high-final-value", (), offered if settles else None)
    replacement = undervalued(instance)
    signs = _signs_of_emptying(instance, plan) if replacement else ()
    return Caution("low-final-value", signs, replacement) if signs else None


def _signs_of_emptying(instance: Instance, plan: Plan) -> tuple[str, ...]:
    nodes = plan.nodes.values()
    imports = {cargo.id for cargo in instance.dated_cargoes if cargo.direction == "import"}
    means = [0.0] * (instance.horizon + 1)
    for node in nodes:
        means[len(node.path)] += node.probability * node.stock
    could_buy, drains = bool(imports_on_offer(instance)), means[-1] < max(means) - NEGLIGIBLE
    at_minimum = any(
        leaf.stock <= instance.values(key)["stock-min"] + NEGLIGIBLE
        for key, leaf in plan.scenarios().items()
    )
    signs = {
        "drains": could_buy and drains,
        "ends-low": could_buy and at_minimum and not drains,
        "cancels": any(imports.intersection(node.cancelled) for node in nodes),
        "disposes": any(node.disposal > NEGLIGIBLE for node in nodes),
    }
    return tuple(sign for sign, seen in signs.items() if seen)


def _free_limits(instance: Instance, plan: Plan) -> Caution | None:
    used = tuple(
        name
        for name in LEEWAYS
        if any(
            getattr(node, name) > NEGLIGIBLE and not instance.values(key)[f"{name}-cost"]
            for key, node in plan.nodes.items()
        )
    )
    return Caution("free-limit", used) if used else None


def _daily_stock(instance: Instance, plan: Plan) -> Caution | None:
    if not instance.has_days_of_arrival:
        return None
    # This module needs numpy, which is slow to load.
    from fuelplan_gui.analysis.daily_stock import date_troubles

    troubles = date_troubles(instance, plan)
    return Caution("daily-stock", troubles=troubles) if troubles else None


def _late_orders(instance: Instance, plan: Plan) -> Caution | None:
    late = tuple(
        order.cargo
        for order in plan.todays_orders
        if (cargo := instance.cargo(order.cargo)) and (cargo.lead_periods or 0) > order.period
    )
    return Caution("late-order", late) if late else None
