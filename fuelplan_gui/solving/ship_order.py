"""Equal ships in a fixed order, so that a plan reads the same whichever search found it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.ships import equal_ships, first_ships
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.decisions import NOTHING, Choices, Decisions
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Delayed, Order

# What is done to one ship at one node, such that less means more fuel, or sooner.
_Use = tuple[float, float, float, float]
_UNTOUCHED: _Use = (0, 0, 0, 0)
# The ships that nothing has told apart so far: their names in the search, and the names to give.
_Alike = tuple[Sequence[str], Sequence[str]]


class ShipOrder:
    """The order in which equal ships are used.

    Lower numbers are used first and in the larger sizes, and are cancelled or delayed last.
    """

    def __init__(self, instance: Instance, pins: Iterable[Pin] = ()) -> None:
        groups = equal_ships(instance, {pin.cargo: (pin.volume, pin.period) for pin in pins})
        self._tree = instance.tree
        self._first = first_ships(groups)
        self._places = {cargo.id: place for place, cargo in enumerate(instance.dated_cargoes)}
        self._groups = [[ship.id for ship in ships] for ships in groups if len(ships) > 1]

    def unnumbered(self, orders: Iterable[Order]) -> list[tuple[str, float, int]]:
        """Give the orders in a form that stays the same when equal ships swap."""
        return sorted((self._first[each.cargo], each.volume, each.period) for each in orders)

    def sorted(self, decisions: Decisions) -> Decisions:
        """Rename the equal ships. Decisions that are in order already come back as they are."""
        if not self._groups:
            return decisions
        renamed = {}
        start: list[_Alike] = [(names, names) for names in self._groups]
        pending = [(ROOT, start, dict[str, str]())]
        while pending:
            node_id, alike, names = pending.pop()
            choices = decisions.get(node_id, NOTHING)
            if uses := _uses(choices):
                alike, names = _told_apart(alike, names, uses)
                if any(names.get(name, name) != name for name in uses):
                    renamed[node_id] = self._renamed(choices, names)
            pending += [(child, alike, names) for child in self._tree.children(node_id)]
        return {**decisions, **renamed} if renamed else decisions

    def _renamed(self, choices: Choices, names: Mapping[str, str]) -> Choices:
        def new(name: str) -> str:
            return names.get(name, name)

        place = self._places
        orders = (replace(each, cargo=new(each.cargo)) for each in choices.orders)
        delayed = (Delayed(new(each.cargo), each.periods) for each in choices.delayed)
        resized = ((new(name), more) for name, more in choices.tolerance_used)
        return replace(
            choices,
            orders=tuple(sorted(orders, key=lambda each: place[each.cargo])),
            cancelled=tuple(sorted(map(new, choices.cancelled), key=place.__getitem__)),
            delayed=tuple(sorted(delayed, key=lambda each: place[each.cargo])),
            tolerance_used=tuple(sorted(resized, key=lambda each: place[each[0]])),
        )


def _uses(choices: Choices) -> dict[str, _Use]:
    orders = {each.cargo: (-each.volume, each.period) for each in choices.orders}
    late: dict[str, float] = {each.cargo: each.periods for each in choices.delayed}
    late |= dict.fromkeys(choices.cancelled, math.inf)
    resized = dict(choices.tolerance_used)
    return {
        name: (*orders.get(name, (0, 0)), late.get(name, 0), -resized.get(name, 0))
        for name in (*orders, *late, *resized)
    }


def _told_apart(
    alike: list[_Alike], names: dict[str, str], uses: Mapping[str, _Use]
) -> tuple[list[_Alike], dict[str, str]]:
    """Split the ships that were alike by what is done to them here, and name them in that order."""
    still_alike: list[_Alike] = []
    for ships, numbered in alike:
        if uses.keys().isdisjoint(ships):
            still_alike.append((ships, numbered))
            continue
        ranked = sorted(ships, key=lambda name: uses.get(name, _UNTOUCHED))
        names = names | dict(zip(ranked, numbered, strict=True))
        by_use: dict[_Use, list[str]] = {}
        for name in ranked:
            by_use.setdefault(uses.get(name, _UNTOUCHED), []).append(name)
        still_alike += [
            (same, [names[name] for name in same]) for same in by_use.values() if len(same) > 1
        ]
    return still_alike, names
