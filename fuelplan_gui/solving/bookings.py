"""The plan checker's account of cargoes and rules. Like it, this shares no code with any search."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.solving.decisions import Choices
from fuelplan_gui.solving.errors import PlanRejected
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Order

# A limit may be missed by this share of the largest volume that has passed through the stock.
TOLERANCE = 1e-8


class Booking(NamedTuple):
    """What has become of an ordered cargo on one path."""

    volume: float
    due: int
    ordered_in: int
    cancelled: bool = False
    delay: int = 0


class Contracts:
    """The checker's books of cargoes, which reject any decision that a contract does not allow."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._cargoes = {cargo.id: cargo for cargo in instance.cargoes}
        self._required = [cargo.id for cargo in instance.cargoes if cargo.required]

    def with_committed(self, choices: Choices) -> Choices:
        orders = [
            Order(cargo.id, cargo.volume, cargo.period)
            for cargo in self._cargoes.values()
            if cargo.volume is not None
        ]
        places = {name: place for place, name in enumerate(self._cargoes)}
        orders = sorted([*orders, *choices.orders], key=lambda order: places.get(order.cargo, 0))
        return replace(choices, orders=tuple(orders))

    def book(
        self, choices: Choices, period: int, before: Mapping[str, Booking]
    ) -> Mapping[str, Booking]:
        if not (choices.orders or choices.cancelled or choices.delayed):
            return before
        bookings = dict(before)
        for order in choices.orders:
            require(order.cargo in self._cargoes, f"{order.cargo} is not a cargo")
            require(order.cargo not in bookings, f"{order.cargo} is ordered twice")
            self._check_order(self._cargoes[order.cargo], order, period)
            bookings[order.cargo] = Booking(order.volume, order.period, period)
        for name in choices.cancelled:
            booking = self._open_to_change(name, period, bookings)
            require(self._cargoes[name].cancel is not None, f"{name} cannot be cancelled")
            bookings[name] = booking._replace(cancelled=True)
        for delayed in choices.delayed:
            name, length = delayed.cargo, delayed.periods
            booking = self._open_to_change(name, period, bookings)
            offered = any(delay.periods == length for delay in self._cargoes[name].delays)
            in_time = booking.due + length <= self._instance.horizon
            require(offered and in_time, f"{name} cannot be delayed by {length}")
            bookings[name] = booking._replace(delay=length)
        return bookings

    def _open_to_change(self, name: str, period: int, bookings: Mapping[str, Booking]) -> Booking:
        require(name in bookings, f"{name} is changed but was not ordered")
        booking = bookings[name]
        require(not booking.cancelled and not booking.delay, f"{name} is changed twice")
        cargo, last = self._cargoes[name], booking.due - self._cargoes[name].notice
        if cargo.notice_days is not None:
            last = self._last_period_in_time(cargo, cargo.notice_days)
            require(last >= 0, f"the right to change {name} has lapsed")
        date = max(booking.ordered_in, last)
        require(period == date, f"{name} can only be changed in period {date}")
        return booking

    def _check_order(self, cargo: Cargo, order: Order, period: int) -> None:
        offered = order.volume == cargo.volume or order.volume in cargo.sizes
        require(offered, f"{cargo.id} does not come in {order.volume}")
        last = cargo.period if cargo.last_period is None else cargo.last_period
        require(cargo.period <= order.period <= last, f"{cargo.id} is due outside its window")
        date = 0 if cargo.lead_time is None else max(order.period - cargo.lead_time, 0)
        if cargo.lead_days is not None:
            date = max(self._last_period_in_time(cargo, cargo.lead_days), 0)
        require(period == date, f"that order of {cargo.id} can only be placed in period {date}")

    def _last_period_in_time(self, cargo: Cargo, days: int) -> int:
        """Find the last period that ends at least so many days before it arrives, or else -1."""
        calendar, arrives = self._instance.calendar, cargo.arrives
        if calendar is None or arrives is None:
            raise PlanRejected(f"{cargo.id} has days but no date")
        period = cargo.period
        while period >= 0 and calendar.last_day(period) + timedelta(days) > arrives:
            period -= 1
        return period

    def check_scenario(self, bookings: Mapping[str, Booking]) -> None:
        for name in self._required:
            require(name in bookings, f"{name} is required but was not ordered")
        for number, rule in enumerate(self._instance.rules, start=1):
            happened = [_happened(event, bookings) for event in rule.events]
            if rule.kind == "implies":
                holds = happened[1] or not happened[0]
            elif rule.kind == "at-most":
                holds = sum(happened) <= rule.count
            elif rule.kind == "total-volume":
                too_little = rule.penalty is None and _missing(rule, bookings)
                most = math.inf if rule.max is None else rule.max * (1 + TOLERANCE)
                holds = _taken(rule, bookings) <= most and not too_little
            else:
                holds = sum(happened) >= rule.count
            require(holds, f"rule {number} is broken")

    def take_or_pay(self, bookings: Mapping[str, Booking]) -> tuple[float, float]:
        """Give the volume that a scenario promised and did not take, and the penalty for it."""
        volume = money = 0.0
        for rule in self._instance.rules:
            if rule.kind == "total-volume" and rule.penalty is not None:
                missing = _missing(rule, bookings)
                volume, money = volume + missing, money + missing * rule.penalty
        return volume, money


def check_pin(pin: Pin, today: Iterable[Order]) -> None:
    order = next((order for order in today if order.cargo == pin.cargo), None)
    if order is None:
        kept = not pin.volume
    else:
        kept = order.volume == pin.volume and pin.period in (None, order.period)
    require(kept, f"the pin on {pin.cargo} is not kept")


def _happened(event: Event, bookings: Mapping[str, Booking]) -> bool:
    booking = bookings.get(event.cargo)
    if booking is None:
        return False
    return {
        "ordered": True,
        "cancelled": booking.cancelled,
        "delayed": booking.delay > 0,
        "delivered": not booking.cancelled,
    }[event.kind]


def _taken(rule: Rule, bookings: Mapping[str, Booking]) -> float:
    delivered = {event.cargo for event in rule.events if _happened(event, bookings)}
    return math.fsum(bookings[name].volume for name in delivered)


def _missing(rule: Rule, bookings: Mapping[str, Booking]) -> float:
    least = rule.min or 0.0
    missing = least - _taken(rule, bookings)
    return missing if missing > TOLERANCE * least else 0.0


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise PlanRejected(fault)
