"""What a path must remember besides its stock, and how each choice about a cargo changes that."""

from collections.abc import Collection, Iterator, Mapping
from functools import cache
from typing import NamedTuple, TypeVar

import numpy as np

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.rules import EventKind
from fuelplan_gui.solving.lattice.layers import Layers
from fuelplan_gui.solving.lattice.piecewise import Floats

_Key = TypeVar("_Key")


class Choice(NamedTuple):
    """One choice about a cargo. `period` is an order's due period, or the length of a delay.

    The event "delivered" gives a late ship its size, in place of the one that it was ordered in.
    """

    event: EventKind | None = None
    volume: float = 0.0
    period: int = 0


NOTHING = Choice()


class Shipment(NamedTuple):
    """A cargo that is due in one period, and the shortcuts that the timetable allows for it."""

    cargo: Cargo
    due: int
    # The cargo under whose name its tolerance is used.
    pool: str
    # Whether it is ordered and changed with the same knowledge.
    at_once: bool
    may_cancel: bool
    # Whether its size is left open if it is delayed by one period.
    sized_on_arrival: bool
    # The equal ship just before it.
    twin: str
    # In a rough schedule: the volume that it counts as within its pool's tolerance, and the equal
    # ships, itself among them, under whose names a delay of one period forgets its size.
    rough_volume: float = 0.0
    forgets_as: tuple[str, ...] = ()

    def is_unsized_by(self, delay: int) -> bool:
        return delay == 1 and (self.sized_on_arrival or bool(self.forgets_as))


class VolumeNote(NamedTuple):
    """A volume that a rough state leaves out or, if it `recalls`, that is needed for the last time.

    It is `about` ships that are "on time" or "late", by name and due period.
    """

    about: tuple[str, str, int]
    volume: float
    recalls: bool = False


class Commitments(NamedTuple):
    # Orders that may still be cancelled or delayed, by cargo.
    revocable: frozenset[tuple[str, Choice]] = frozenset()
    # Cargoes already ordered, while their window still offers another order.
    ordered: frozenset[str] = frozenset()
    # The net volume certain to arrive, by period, where it is not yet part of the position.
    arrivals: frozenset[tuple[int, float]] = frozenset()
    # The volume that will move on time, within a tolerance, by pool and period.
    flexible: frozenset[tuple[tuple[str, int], float]] = frozenset()
    # Delayed cargoes whose size is still open, each with the period in which it was due.
    unsized: frozenset[tuple[str, int]] = frozenset()
    # How many ships are certain to call, by period, where berths may run out.
    ships: frozenset[tuple[int, float]] = frozenset()
    # Each rule's running count or volume.
    counts: tuple[float, ...] = ()


class Transition(NamedTuple):
    choice: Choice
    after: Commitments
    # At each node of the layer.
    cost: Floats | None = None
    # The size of the cargo, if this choice makes it certain to move.
    delivered: float = 0.0
    note: VolumeNote | None = None


def take_out(
    figures: frozenset[tuple[_Key, float]], key: _Key
) -> tuple[frozenset[tuple[_Key, float]], float]:
    """Take a key out of the figures, and give the other entries and that key's figure."""
    for entry in figures:
        if entry[0] == key:
            return figures - {entry}, entry[1]
    return figures, 0.0


def can_change(cargo: Cargo, due: int, horizon: int) -> bool:
    return bool(cargo.cancel or cargo.delays_offered(due, horizon))


class Transitions:
    """The price and the fee are charged with the order, and a cancellation refunds them."""

    def __init__(self, layers: Layers, shipments: Mapping[tuple[str, int], Shipment]) -> None:
        self._layers, self._shipments = layers, shipments
        self._horizon = layers.instance.horizon
        # Many states make the same choice, and share its cost.
        self._order_cost, self._changes = cache(self._cost_of_order), cache(self._changes_of)

    def of_order(
        self,
        period: int,
        cargo: Cargo,
        offers: Collection[Choice],
        last_chance: bool,
        before: Commitments,
    ) -> Iterator[Transition]:
        taken = cargo.id in before.ordered
        flags = before.ordered - {cargo.id} if last_chance else before.ordered | {cargo.id}
        after = before if flags == before.ordered else before._replace(ordered=flags)
        for offer in offers:
            if offer == NOTHING:
                if taken or not (last_chance and cargo.required):
                    yield Transition(offer, after if taken else before)
            elif not taken:
                shipment = self._shipments[cargo.id, offer.period]
                cost = self._order_cost(period, cargo.id, offer)
                if not can_change(cargo, offer.period, self._horizon):
                    shipped = self._shipped(after, shipment, offer.volume)
                    note = _on_time(shipment, offer.volume)
                    yield Transition(offer, shipped, cost, offer.volume, note)
                elif offer.volume <= _largest_order(shipment, before):
                    revocable = after.revocable | {(cargo.id, offer)}
                    yield Transition(offer, after._replace(revocable=revocable), cost)

    def of_change(
        self, period: int, shipment: Shipment, before: Commitments
    ) -> Iterator[Transition]:
        name, due = shipment.cargo.id, shipment.due
        order = _order_among(before.revocable, name, due)
        if order is None:
            yield Transition(NOTHING, before)
            return
        volume = order.volume
        after = before._replace(revocable=before.revocable - {(name, order)})
        shipped = self._shipped(after, shipment, volume)
        yield Transition(NOTHING, shipped, None, volume, _on_time(shipment, volume))
        for choice, cost in self._changes(period, name, order):
            if choice.event == "cancelled":
                yield Transition(choice, after, cost)
            elif not shipment.is_unsized_by(choice.period):
                late = self._shipped(after, shipment, volume, choice.period)
                yield Transition(choice, late, cost, volume)
            elif shipment.forgets_as:
                alias = next(
                    each for each in shipment.forgets_as if (each, due) not in after.unsized
                )
                late = self._shipped(after, shipment, 0.0, 1)
                late = late._replace(unsized=late.unsized | {(alias, due)})
                yield Transition(choice, late, cost, note=VolumeNote(("late", alias, due), volume))
            elif _may_be_unsized(shipment, volume, before):
                late = self._shipped(after, shipment, 0.0, 1)
                yield Transition(choice, late._replace(unsized=late.unsized | {(name, due)}), cost)

    def of_size(self, shipment: Shipment, before: Commitments) -> Iterator[Transition]:
        cargo, due = shipment.cargo, shipment.due
        if (cargo.id, due) not in before.unsized:
            yield Transition(NOTHING, before)
            return
        delay = next(delay for delay in cargo.delays if delay.periods == 1)
        price = cargo.sign * self._layers.terms(cargo, due, due)[0]
        price += delay.cost * self._layers[due].probability
        for size in cargo.sizes:
            after = before._replace(
                unsized=before.unsized - {(cargo.id, due)},
                arrivals=plus(before.arrivals, due + 1, cargo.sign * size),
            )
            if shipment.forgets_as:
                note = VolumeNote(("late", cargo.id, due), size, recalls=True)
                yield Transition(Choice(None, size), after, size * price, size, note)
            else:
                yield Transition(Choice("delivered", size), after, size * price, size)

    def of_tolerance(self, shipment: Shipment, before: Commitments) -> Iterator[Transition]:
        flexible = take_out(before.flexible, (shipment.pool, shipment.due))[0]
        note = VolumeNote(("on time", shipment.pool, shipment.due), 0.0, recalls=True)
        yield Transition(NOTHING, before._replace(flexible=flexible), note=note)

    def of_berths(self, period: int, before: Commitments) -> Iterator[Transition]:
        later, ships = take_out(before.ships, period)
        fits = ships <= self._layers[period].values["berths"]
        if fits.any():
            cost = None if fits.all() else np.where(fits, 0, np.inf)
            yield Transition(NOTHING, before._replace(ships=later), cost)

    def _cost_of_order(self, period: int, name: str, order: Choice) -> Floats:
        cargo, layers = self._shipments[name, order.period].cargo, self._layers
        price = layers.terms(cargo, order.period, period)[0]
        return cargo.sign * order.volume * price + cargo.fee * layers[period].probability

    def _changes_of(self, period: int, name: str, order: Choice) -> list[tuple[Choice, Floats]]:
        shipment, volume = self._shipments[name, order.period], order.volume
        cargo, probability = shipment.cargo, self._layers[period].probability
        price, charge = self._layers.terms(cargo, order.period, period)
        changes = []
        if cargo.cancel and shipment.may_cancel:
            fees = (cargo.cancel.fee - cargo.fee) * probability
            changes.append((Choice("cancelled"), volume * (charge - cargo.sign * price) + fees))
        for delay in cargo.delays_offered(order.period, self._horizon):
            if shipment.is_unsized_by(delay.periods):
                # What goes by the size is refunded, and charged again on arrival.
                cost = delay.fee * probability - cargo.sign * volume * price
            else:
                cost = (volume * delay.cost + delay.fee) * probability
            changes.append((Choice("delayed", period=delay.periods), cost))
        return changes

    def _shipped(
        self, before: Commitments, shipment: Shipment, volume: float, delay: int = 0
    ) -> Commitments:
        period = shipment.due + delay
        revocable, ordered, arrivals, flexible, unsized, ships, counts = before
        arrivals = plus(arrivals, period, shipment.cargo.sign * volume)
        if shipment.pool and not delay:
            flexible = plus(flexible, (shipment.pool, period), shipment.rough_volume or volume)
        if period in self._layers.congested:
            ships = plus(ships, period, 1)
        return Commitments(revocable, ordered, arrivals, flexible, unsized, ships, counts)


def _on_time(shipment: Shipment, volume: float) -> VolumeNote | None:
    return (
        VolumeNote(("on time", shipment.pool, shipment.due), volume)
        if shipment.rough_volume
        else None
    )


def _largest_order(shipment: Shipment, before: Commitments) -> float:
    """Equal ships can swap names, so each need never be larger than the one before it."""
    if not shipment.twin or shipment.at_once:
        return np.inf
    order = _order_among(before.revocable, shipment.twin, shipment.due)
    return order.volume if order else 0.0


def _may_be_unsized(shipment: Shipment, volume: float, before: Commitments) -> bool:
    """The size is chosen anew, so an order in the first size serves for all.

    Equal ships can swap names here too, so those that are delayed can be the first of them.
    """
    follows_twin = not shipment.twin or (shipment.twin, shipment.due) in before.unsized
    return volume == shipment.cargo.sizes[0] and follows_twin


def _order_among(orders: frozenset[tuple[str, Choice]], cargo: str, due: int) -> Choice | None:
    for name, order in orders:
        if name == cargo and order.period == due:
            return order
    return None


def plus(
    figures: frozenset[tuple[_Key, float]], key: _Key, figure: float
) -> frozenset[tuple[_Key, float]]:
    others, before = take_out(figures, key)
    return others | {(key, total)} if (total := before + figure) else others
