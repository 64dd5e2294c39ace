"""What a plan does, in words: "After low/low, cancel C22"."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from fuelplan_gui.instance.cargo_names import offer_in
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import path_text
from fuelplan_gui.language import _, ngettext, show_amount, show_date, show_list, show_number
from fuelplan_gui.solving.instructions import Action, Instruction, actions_at
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import NodePlan


def action_phrase(instance: Instance, action: Action) -> str:
    templates = {
        "order": _("order {volume} of {cargo} for {period}"),
        "sell": _("sell {volume} of {cargo} for {period}"),
        "cancel": _("cancel {cargo}"),
        "delay": ngettext(
            "delay {cargo} by {count} period", "delay {cargo} by {count} periods", action.periods
        ),
        "increase": _("raise production by {volume}"),
        "decrease": _("lower production by {volume}"),
        "resize": _("nominate {volume} for {cargo}, within its tolerance"),
        "emergency": _("get {volume} of emergency fuel"),
        "disposal": _("dispose of {volume}"),
    }
    volume = show_amount(action.volume, instance.volume_unit)
    if action.ships:
        templates["order"] = _("order {ships} ships of {offer} for {period} ({volume})")
        templates["sell"] = _("sell {ships} ships of {offer} for {period} ({volume})")
        sizes = " + ".join(show_number(each.volume) for each in action.ships)
        volume = f"{sizes} {instance.volume_unit}".rstrip()
    phrase = templates[action.kind].format(
        cargo=show_list(each.cargo for each in action.ships or [action]),
        offer=offer_of(action),
        ships=len(action.ships),
        volume=volume,
        period=instance.period_phrase(action.periods),
        count=action.periods,
    )
    if deadline := own_deadline(instance, action):
        return _("{action} (by {date})").format(action=phrase, date=show_date(deadline))
    return phrase


def offer_of(action: Action) -> str:
    """Name the offer that equal ships belong to, or each of the offers that are duplicates."""
    return show_list(dict.fromkeys(offer_in(each.cargo) or each.cargo for each in action.ships))


def own_deadline(instance: Instance, action: Action) -> date | None:
    """Give the deadline of an action where it is in days, and so is not the end of its period."""
    listed = (each for each in instance.cargoes if each.arrives and each.id == action.cargo)
    cargo, calendar = next(listed, None), instance.calendar
    if cargo is None or calendar is None:
        return None
    if action.kind in ("order", "sell") and cargo.lead_days is not None:
        return cargo.order_deadline(cargo.period, calendar)
    if action.kind in ("cancel", "delay") and cargo.notice_days is not None:
        return cargo.change_deadline(cargo.period, calendar)
    return None


def instruction_sentence(instance: Instance, instruction: Instruction) -> str:
    if instruction.period == 0:
        template = _("Today, {action}.")
    elif len(instruction.path) == instruction.period:
        template = _("After {path}, {action}.")
    elif instruction.path:
        template = _("In {period}, after {path} and whatever follows, {action}.")
    else:
        template = _("In {period}, whatever happens, {action}.")
    return template.format(
        period=instance.period_phrase(instruction.period),
        path=path_text(instruction.path),
        action=action_phrase(instance, instruction.action),
    )


def decisions_text(instance: Instance, node: NodePlan) -> str:
    """Give the orders, cancellations and delays of a node, in one line."""
    actions = (each for each in actions_at(instance, node) if each.cargo and each.kind != "resize")
    return "; ".join(action_phrase(instance, action) for action in actions)


def show_choice(instance: Instance, pin: Pin) -> str:
    """Word a choice by its size, with the due period if the cargo has several to choose from."""
    if not pin.volume:
        return _("no order")
    volume = show_amount(pin.volume, instance.volume_unit)
    cargo = instance.cargo(pin.cargo)
    if pin.period is None or cargo is None or len(cargo.due_periods) == 1:
        return volume
    return _("{volume} for {period}").format(
        volume=volume, period=instance.period_phrase(pin.period)
    )


def show_pins(instance: Instance, pins: Iterable[Pin]) -> str:
    return "; ".join(f"{pin.cargo}: {show_choice(instance, pin)}" for pin in pins)


def show_choices(instance: Instance, pins: Iterable[Pin]) -> str:
    """Word only what is ordered, with no unit, so that it fits a table's cell or a chart's key."""
    return show_pins(replace(instance, volume_unit=""), (pin for pin in pins if pin.volume)) or _(
        "no orders"
    )
