"""Paths of thermal demand, from a history or from a tree, and their statistics."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from fuelplan_gui.instance.history import ForecastPaths, History
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import Hydro
from fuelplan_gui.language import _, show_number

Array = NDArray[np.float64]


def as_demand(values: Array, hydro: Hydro | None) -> Array:
    return np.maximum(0, hydro.a - hydro.b * values) if hydro else values


@dataclass(frozen=True)
class Paths:
    """Paths of demand.

    `values` has a row for each path and a column for each period. The weights need not sum to 1.
    """

    values: Array
    weights: Array
    names: Sequence[str] = ()

    def __len__(self) -> int:
        return len(self.values)

    def mean(self) -> Array:
        return np.asarray(np.average(self.values, axis=0, weights=self.weights))

    def spread(self) -> Array:
        """Give the standard deviation of the paths as a distribution, not as a sample."""
        squares = (self.values - self.mean()) ** 2
        varies = np.ptp(self.values, axis=0) > 0
        return np.asarray(np.sqrt(np.average(squares, axis=0, weights=self.weights)) * varies)

    def correlation(self) -> list[float | None]:
        """Give each period's correlation with the one before.

        It is None for the first period, and where either does not vary.
        """
        centred, spread = self.values - self.mean(), self.spread()
        products = self.weights @ (centred[:, 1:] * centred[:, :-1]) / self.weights.sum()
        pairs = zip(products, spread[1:] * spread[:-1], strict=True)
        return [None, *(float(product / scale) if scale else None for product, scale in pairs)]

    def up_to(self, most: float | None) -> "Paths":
        return Paths(self.values.clip(max=most), self.weights, self.names) if most else self

    def as_demand(self, hydro: Hydro | None) -> "Paths":
        if hydro:
            return Paths(as_demand(self.values, hydro), self.weights, self.names)
        if self.values.size and self.values.min() < 0:
            path = int(self.values.min(axis=1).argmin())
            message = _("The history has the value {value} in {name}; demand cannot be negative.")
            value = show_number(self.values.min())
            raise InputError(message.format(value=value, name=self.names[path]))
        return self


def history_paths(
    history: History | ForecastPaths, start: date, periods: int, skip: int = 0
) -> tuple[Paths, list[str]]:
    """The paths with no gap, and the names of those that have one."""
    runs = history.runs(start, periods, skip)
    whole = [run for run in runs if None not in run.values]
    values = np.array([run.values for run in whole], dtype=float).reshape(len(whole), periods)
    paths = Paths(values, np.array([run.weight for run in whole]), [run.name for run in whole])
    return paths, [run.name for run in runs if None in run.values]


def tree_paths(instance: Instance) -> Paths:
    """Give the scenarios of a tree in which every branch reaches the last period."""
    tree, probabilities = instance.tree, instance.tree.probabilities()
    demand = node_values(instance, "thermal-demand")
    leaves = tree.leaves()
    values = np.array([[demand[each] for each in tree.lineage(leaf)[1:]] for leaf in leaves], float)
    return Paths(values, np.array([probabilities[leaf] for leaf in leaves]))


def node_values(instance: Instance, attribute: str) -> dict[int, float]:
    """Give the value of one parameter that is in force at each node."""
    tree = instance.tree
    inherited = [instance.period_values(at)[attribute] for at in range(tree.height() + 1)]
    return {at: tree[at].values.get(attribute, inherited[tree.depth(at)]) for at in tree.walk()}


def refuse_negative_demand(history: History, hydro: Hydro | None) -> None:
    for index, value in enumerate(() if hydro else history.values):
        if value is not None and value < 0:
            message = _("The history has the value {value} in {name}; demand cannot be negative.")
            name = history.period_phrase(index)
            raise InputError(message.format(value=show_number(value), name=name))
