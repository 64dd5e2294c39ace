"""Which method suits a study: the exact states throughout, or rough ones and a corridor."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.solving.lattice.corridor import CorridorMethod
from fuelplan_gui.solving.lattice.details import Details
from fuelplan_gui.solving.lattice.layers import Layers
from fuelplan_gui.solving.lattice.method import LatticeMethod
from fuelplan_gui.solving.lattice.schedule import TooLarge, stages_of
from fuelplan_gui.solving.lattice.sweep import Ban, DynamicProgram, WorkBudget
from fuelplan_gui.solving.lattice.turns import Timetable, todays_offers
from fuelplan_gui.solving.options import Pin

Method = LatticeMethod | CorridorMethod

_MANY_ROWS = 200_000
# These count the ways of choosing today's orders. Above the first figure, the search over the
# orders is tried before the root.
_WAYS_THAT_SUIT_THE_ROOT, _MOST_WAYS_AT_THE_ROOT = 1_100, 20_000


@dataclass(frozen=True)
class LatticeTask:
    """A study to solve for its expected cost, by the probabilities of `layers`."""

    layers: Layers
    pins: Sequence[Pin]
    gap: float
    budget: WorkBudget
    bans: Sequence[Ban] = ()
    most_moves: float = math.inf

    def methods(self, *, steady: bool = False) -> Iterator[Method]:
        """Yield the methods to try, starting with the likeliest to be quick.

        The next is tried when one ends with no proof. With `steady`, only methods that keep every
        rule in their states are given. Raises Conflict and OutOfTime.
        """
        instance = self.layers.instance
        ways, within_lead_times = _todays_choice(instance)
        at_root = within_lead_times and ways <= _WAYS_THAT_SUIT_THE_ROOT
        several = has_several_ships(instance) and ways <= _MOST_WAYS_AT_THE_ROOT
        exact = cache(partial(self._method, at_root=at_root))
        rough = partial(self._method, at_root=True, rough=True)
        attempts: list[Callable[[], Method | None]] = [exact]
        if several:
            attempts.insert(0 if at_root else 1, rough)
        if not steady and any(rule.kind == "total-volume" for rule in instance.rules):
            # A rule on volume multiplies the states, and often binds in few scenarios or none.
            is_rough = several and at_root
            if is_rough or not (whole := exact()) or whole.rows > _MANY_ROWS:
                uncounted = partial(self._method, at_root=at_root, rough=is_rough, uncounted=True)
                attempts.insert(0, partial(uncounted, patient=False))
            if at_root:
                attempts.append(partial(rough, uncounted=True))
        return (method for attempt in attempts if (method := attempt()))

    def _method(
        self, *, at_root: bool, rough: bool = False, uncounted: bool = False, patient: bool = True
    ) -> Method | None:
        """Set up one method.

        With `at_root`, pins only ban choices, so later steps are the same whatever is pinned.
        """
        layers, cargoes = self.layers, self.layers.instance.cargoes
        pinned = todays_offers(cargoes, self.pins)
        offers = todays_offers(cargoes, ()) if at_root else pinned
        timetable = Timetable(
            layers, offers, put_off=True, at_root=at_root, rough=rough, uncounted=uncounted
        )
        try:
            stages = stages_of(timetable, self.most_moves, self.budget.deadline)
        except TooLarge:
            return None
        program = DynamicProgram(layers, stages, self.budget, self.bans)
        if at_root and self.pins:
            program.hold_to(pinned)
        if rough:
            return CorridorMethod(program, Details(timetable), self.gap, patient=patient)
        return LatticeMethod(program, self.gap)


def has_several_ships(instance: Instance) -> bool:
    """Tell whether some period has two cargoes whose sizes a rough state could leave out."""
    periods = Counter(
        cargo.period
        for cargo in instance.cargoes
        if len(cargo.sizes) > 1 and cargo.lead_periods and (cargo.tolerance or cargo.delays)
    )
    return max(periods.values(), default=0) > 1


def _todays_choice(instance: Instance) -> tuple[int, bool]:
    """Count the ways of ordering today, and tell whether all are due within the longest lead
    time."""
    offers = todays_offers(instance.cargoes, ())
    leads = [cargo.lead_periods for cargo in instance.cargoes if cargo.lead_periods is not None]
    last_due = max(
        (each.period for offer in offers.values() if len(offer) > 1 for each in offer), default=0
    )
    return math.prod(map(len, offers.values())), last_due <= max(leads, default=0)
