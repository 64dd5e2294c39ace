"""A question about the future that leaves the study as it is."""

from dataclasses import dataclass

from fuelplan_gui.instance.source import Element


@dataclass(frozen=True)
class WhatIf(Element):
    """A past year repeats (`like`) or the `demand` is typed, ships are `late`, or inputs change.

    `late` has cargoes' names, each with its days. `changes` has inputs by the names that a sweep
    takes, each with its new value.
    """

    name: str = ""
    like: int | None = None
    demand: tuple[float, ...] = ()
    late: tuple[tuple[str, int], ...] = ()
    changes: tuple[tuple[str, float], ...] = ()

    @property
    def gives_demand(self) -> bool:
        return self.like is not None or bool(self.demand)
