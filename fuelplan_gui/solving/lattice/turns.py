"""When each decision about a cargo is taken, and which of its options need no trying.

Each period runs: its outcome is revealed; cargoes due now are decided; the stock closes; later
cargoes are decided. Taking one cargo at a time keeps the states between the turns few.

A path must remember an order from the turn that places it until its cargo moves, and the orders
that it remembers multiply the states. So each is placed as late as it can be. Where the tree does
not branch nothing is learned by waiting, and a decision can be put off with no gain or loss.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.ships import equal_ships
from fuelplan_gui.solving.lattice.commitments import NOTHING, Choice, Shipment, can_change
from fuelplan_gui.solving.lattice.layers import Layers
from fuelplan_gui.solving.options import Pin

# What may be ordered today, by cargo.
Offers = Mapping[str, tuple[Choice, ...]]


class Phase(IntEnum):
    REVEAL = 0
    TOLERANCE = 1
    DUE_NOW = 2
    BERTHS = 3
    CLOSE = 4
    RECEIVE = 5
    DUE_LATER = 6
    TODAYS_FIRM = 7
    TODAYS_REVOCABLE = 8


class Turn(NamedTuple):
    """A turn with no `action` is the one that its phase names.

    The others are about the `cargo` that is `due`; an order of today has no `due` yet. The planner
    decides in period `made_in`, which is earlier than `period` if the decision was put off.
    """

    period: int
    phase: Phase
    action: str = ""
    cargo: Cargo | None = None
    due: int = 0
    made_in: int = 0
    offers: tuple[Choice, ...] = ()


ORDER, CHANGE, TOLERANCE, SIZE = "order", "change", "tolerance", "size"


def todays_offers(cargoes: Iterable[Cargo], pins: Sequence[Pin]) -> Offers:
    offers = {}
    for cargo in cargoes:
        if dues := [due for due in cargo.due_periods if cargo.order_period(due) == 0]:
            choices = _offers(cargo, dues)
            for pin in pins:
                if pin.cargo == cargo.id:
                    choices = tuple(choice for choice in choices if _obeys(choice, pin))
            offers[cargo.id] = choices
    return offers


def _offers(cargo: Cargo, dues: Sequence[int]) -> tuple[Choice, ...]:
    orders = [Choice("ordered", volume, due) for due in dues for volume in cargo.volumes]
    return tuple(orders) if cargo.committed else (NOTHING, *orders)


def _obeys(choice: Choice, pin: Pin) -> bool:
    return choice.volume == pin.volume and (
        choice == NOTHING or pin.period in (None, choice.period)
    )


class Timetable:
    """When each decision is made.

    `turns` are in their order, and `shipments` are by cargo and due period. With `put_off`,
    decisions wait for as long as the tree does not branch. With `at_root`, today's orders are
    chosen before anything else; otherwise each stands near its delivery.

    A `rough` one has far fewer states, and no plan costs more in it: each ship has the tolerance
    of its largest size, and a late ship's size is chosen anew. If it is also `uncounted`, the rules
    on volume are left out.

    Nothing that is decided before the period `first_eased` is put off or made rough.
    """

    def __init__(
        self,
        layers: Layers,
        offers: Offers,
        *,
        put_off: bool = False,
        at_root: bool = False,
        rough: bool = False,
        uncounted: bool = False,
        first_eased: int = 0,
    ) -> None:
        self.layers, self.rough, self._offers, self.at_root = layers, rough, offers, at_root
        instance, self._horizon = layers.instance, layers.instance.horizon
        self.rules_left_out = tuple(
            rule for rule in instance.rules if uncounted and rule.kind == "total-volume"
        )
        self.rules = tuple(rule for rule in instance.rules if rule not in self.rules_left_out)
        self._first_eased = first_eased
        # By period, the last one in which no more is known.
        self._same_until = list(range(self._horizon + 1))
        for period in reversed(range(first_eased, self._horizon if put_off else 0)):
            if len(layers[period + 1].nodes) == len(layers[period].nodes):
                self._same_until[period] = self._same_until[period + 1]
        self._rewarded = {
            event.cargo
            for rule in instance.rules
            for event in rule.events
            if event.kind in ("ordered", "cancelled")
        }
        groups = [ships for ships in equal_ships(instance) if len(ships[0].due_periods) == 1]
        self._equals = {
            ship.id: tuple(each.id for each in ships) for ships in groups for ship in ships
        }
        self._twins = {
            ship.id: before.id
            for ships in groups
            for before, ship in pairwise(ships)
            if ship.id not in offers
        }
        # Delays add states, so they come after the choices that remove some.
        cargoes = sorted(instance.cargoes, key=lambda each: (bool(each.delays), each.committed))
        self._largest = {
            cargo.period: cargo.id
            for cargo in sorted(cargoes, key=lambda each: max(each.volumes))
            if cargo.id in offers and cargo.sizes and can_change(cargo, cargo.period, self._horizon)
        }
        self.pools: dict[tuple[str, int], list[Cargo]] = defaultdict(list)
        self._pool_names: dict[Hashable, str] = {}
        self.shipments: dict[tuple[str, int], Shipment] = {}
        turns = [Turn(period, Phase.BERTHS) for period in layers.congested]
        for period in range(1, self._horizon + 1):
            turns += [Turn(period - 1, Phase.RECEIVE)]
            turns += [Turn(period, Phase.REVEAL), Turn(period, Phase.CLOSE)]
        for cargo in cargoes:
            turns += self._turns_of(cargo)
        self.turns = sorted(turns, key=self._place)

    def _place(self, turn: Turn) -> tuple[int, Phase, bool]:
        """The sort is stable, so an order stays before its own change.

        Orders that will be remembered go last, since they multiply whatever follows them.
        """
        cargo, due = turn.cargo, turn.due
        is_kept = (
            cargo is not None
            and turn.action == ORDER
            and due > 0
            and can_change(cargo, due, self._horizon)
            and self._changed_in(cargo, due) > turn.period
        )
        return turn.period, turn.phase, is_kept

    def _is_rough(self, cargo: Cargo, due: int) -> bool:
        return self.rough and cargo.order_period(due) >= self._first_eased

    def _ordered_in(self, cargo: Cargo, due: int) -> int:
        return min(due, self._same_until[cargo.order_period(due)])

    def _changed_in(self, cargo: Cargo, due: int) -> int:
        return min(due, self._same_until[cargo.change_period(due)])

    def _turns_of(self, cargo: Cargo) -> list[Turn]:
        turns = [self._todays_turn(cargo)] if cargo.id in self._offers else []
        for due in cargo.due_periods:
            made_in, ordered_in = cargo.order_period(due), self._ordered_in(cargo, due)
            if made_in:
                offers = _offers(cargo, [due])
                turns.append(Turn(*_moment(ordered_in, due), ORDER, cargo, due, made_in, offers))
            if can_change(cargo, due, self._horizon):
                moment = _moment(self._changed_in(cargo, due), due)
                turns.append(Turn(*moment, CHANGE, cargo, due, cargo.change_period(due)))
            decided_when_due = any(
                turn.period == due and turn.due in (0, due) and turn.phase == Phase.DUE_NOW
                for turn in turns
            )
            pool = self._pool(cargo, due, alone=decided_when_due) if cargo.tolerance else ""
            if pool == cargo.id:
                phase = Phase.DUE_NOW if decided_when_due else Phase.TOLERANCE
                turns.append(Turn(due, phase, TOLERANCE, cargo, due, due))
            shipment = self._shipment(cargo, due, pool)
            if self._is_rough(cargo, due) and pool and not decided_when_due:
                shipment = shipment._replace(rough_volume=max(cargo.volumes))
            self.shipments[cargo.id, due] = shipment
            if shipment.is_unsized_by(1):
                turns.append(Turn(due, Phase.RECEIVE, SIZE, cargo, due, made_in))
        return turns

    def _pool(self, cargo: Cargo, due: int, *, alone: bool) -> str:
        """Name the pool of a cargo.

        Ships with one price and one tolerance act as a single larger ship, which is named after the
        first. A ship that is decided when it is due uses its tolerance at once, and is never
        remembered.
        """
        prices = self.layers.prices(cargo, due)[0].tobytes()
        key = cargo.id if alone else (due, cargo.sign, cargo.tolerance, prices)
        name = self._pool_names.setdefault(key, cargo.id)
        self.pools[name, due].append(cargo)
        return name

    def _shipment(self, cargo: Cargo, due: int, pool: str) -> Shipment:
        later = cargo.order_period(due) > 0
        at_once = later and self._ordered_in(cargo, due) == self._changed_in(cargo, due)
        # With nothing learned in between, not ordering does all that cancelling does, for no more.
        pointless = at_once and not cargo.required and cargo.id not in self._rewarded
        delays = cargo.delays_offered(due, self._horizon)
        has_sizes_late = len(cargo.sizes) > 1 and any(delay.periods == 1 for delay in delays)
        # If the order can wait until the ship is due, a late ship's size can wait a little longer.
        sized_on_arrival = has_sizes_late and later and self._ordered_in(cargo, due) == due
        forgets = self._is_rough(cargo, due) and has_sizes_late and not sized_on_arrival
        return Shipment(
            cargo,
            due,
            pool,
            at_once,
            may_cancel=bool(cargo.cancel) and not pointless,
            sized_on_arrival=sized_on_arrival,
            twin=self._twins.get(cargo.id, ""),
            forgets_as=self._equals.get(cargo.id, (cargo.id,)) if forgets else (),
        )

    def _todays_turn(self, cargo: Cargo) -> Turn:
        """Choose the turn of one of today's orders.

        Standing before its period is revealed gives tighter bounds. For an order that can be
        changed that multiplies the states, so only the largest of a period goes ahead.
        """
        offers = self._offers[cargo.id]
        if self.at_root and not cargo.committed:
            return Turn(0, Phase.RECEIVE, ORDER, cargo, offers=offers)
        due = min((offer.period for offer in offers if offer != NOTHING), default=cargo.period)
        revocable = can_change(cargo, due, self._horizon)
        period, phase = _moment(self._changed_in(cargo, due) if revocable else due, due)
        ahead = self._largest.get(cargo.period) == cargo.id
        if phase == Phase.DUE_NOW and len(offers) > 1 and (ahead or not revocable):
            period, phase = period - 1, Phase.TODAYS_REVOCABLE if revocable else Phase.TODAYS_FIRM
        return Turn(period, phase, ORDER, cargo, offers=offers)


def _moment(period: int, due: int) -> tuple[int, Phase]:
    return period, Phase.DUE_NOW if period == due else Phase.DUE_LATER
