"""What can be ordered today, and what a plan chose."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import MAX_PERIODS
from fuelplan_gui.instance.ships import equal_ships, first_ships
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Order, Plan


def on_offer_today(instance: Instance) -> list[Cargo]:
    optional = (cargo for cargo in instance.dated_cargoes if not cargo.committed)
    return [cargo for cargo in optional if cargo.order_period(cargo.period) == 0]


def possible_pins(cargo: Cargo) -> list[Pin]:
    """List the choices for a cargo today: no order, or each size for each possible due period."""
    dues = [due for due in cargo.due_periods[:MAX_PERIODS] if cargo.order_period(due) == 0]
    pins = [Pin(cargo.id, volume) for volume in (0, *cargo.sizes)]
    return pins + [Pin(cargo.id, size, due) for due in dues if dues[1:] for size in cargo.sizes]


def choices_of(instance: Instance, plan: Plan) -> tuple[Pin, ...]:
    """Give pins that fix a plan's choices today, both what it orders and what it does not."""
    if not plan.nodes:
        return ()
    ordered = {each.cargo: Pin(each.cargo, each.volume, each.period) for each in plan.todays_orders}
    return tuple(ordered.get(cargo.id, Pin(cargo.id, 0)) for cargo in on_offer_today(instance))


def in_ship_order(instance: Instance, choices: Sequence[Pin]) -> tuple[Pin, ...]:
    """Give the larger orders to the first of any equal ships, so that a swap is no change."""
    given = {pin.cargo: pin for pin in choices}
    renamed: dict[str, Pin] = {}
    for ships in equal_ships(instance):
        names = [ship.id for ship in ships if ship.id in given]
        pins = sorted((given[name] for name in names), key=lambda p: (-p.volume, p.period or 0))
        renamed |= {name: replace(pin, cargo=name) for name, pin in zip(names, pins, strict=True)}
    return tuple(renamed.get(pin.cargo, pin) for pin in choices)


def ship_orders(instance: Instance, orders: Iterable[Order]) -> list[list[Order]]:
    """Put together the orders of equal ships for one period, the largest first."""
    first = first_ships(equal_ships(instance))
    groups: dict[tuple[str, int], list[Order]] = {}
    for order in orders:
        groups.setdefault((first[order.cargo], order.period), []).append(order)
    return [sorted(ships, key=lambda order: -order.volume) for ships in groups.values()]


def twins_held(instance: Instance, plan: Plan, cargo: str) -> tuple[Pin, ...]:
    """Pin the cargo's equal ships as the plan has them, so that none can swap places with it."""
    first = first_ships(equal_ships(instance))
    others = (pin for pin in choices_of(instance, plan) if pin.cargo != cargo)
    return tuple(pin for pin in others if first[pin.cargo] == first[cargo])
