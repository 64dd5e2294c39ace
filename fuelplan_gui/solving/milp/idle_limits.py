"""Limits that are typed huge to mean "no limit".

Beside figures in the tens, a bound of 1e15 drowns a solver's arithmetic, and CBC then proves a plan
that is not the best. A limit that no best plan can reach is therefore left out of the model.
"""

import math
from collections.abc import Mapping

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.prices import final_stock_value_at

Values = Mapping[str, float]
# A limit is only left out if it is this many times what could be used. Smaller ones do no harm.
_FAR_BEYOND = 1000
_LIMITS = ("stock-max", "excess-limit", "increase-limit")


def without_idle_limits(instance: Instance, nodes: Mapping[int, Values]) -> dict[int, Values]:
    """Give the values of some whole scenarios' nodes, with each idle limit made infinite."""
    future = {key: values for key, values in nodes.items() if instance.tree.depth(key)}
    needs = _all_needs(instance, future)
    if not any(
        _FAR_BEYOND * needs < each[name] < math.inf for each in future.values() for name in _LIMITS
    ):
        return dict(nodes)
    leaves = (key for key in future if instance.tree.depth(key) == instance.horizon)
    best_earning = max(
        *(values["disposal-price"] for values in future.values()),
        *(final_stock_value_at(instance, key) for key in leaves),
    )
    increases = {key: _useful_increase(each, needs, best_earning) for key, each in future.items()}
    most_stock = needs + instance.horizon * max(increases.values())
    found = dict(nodes)
    for key, values in future.items():
        usable = {
            "stock-max": most_stock,
            "excess-limit": most_stock,
            "increase-limit": increases[key],
        }
        idle = [name for name in _LIMITS if values[name] > _FAR_BEYOND * usable[name]]
        found[key] = {**values, **dict.fromkeys(idle, math.inf)}
    return found


def _all_needs(instance: Instance, nodes: Mapping[int, Values]) -> float:
    """Give a volume above all that a scenario can start with, be sent, use or have to keep."""
    names = ("production", "thermal-demand", "other-demand", "stock-min")
    flows = max((sum(values[name] for name in names) for values in nodes.values()), default=0.0)
    cargoes = sum(max(cargo.volumes) * (1 + cargo.tolerance) for cargo in instance.cargoes)
    return instance.initial_stock + cargoes + instance.horizon * flows


def _useful_increase(values: Values, needs: float, best_earning: float) -> float:
    """Give the most extra production that a best plan needs at a node."""
    cost, limit = values["increase-cost"], values["increase-limit"]
    if cost > best_earning:
        return min(limit, needs)
    if cost > values["disposal-price"]:
        # It may pay to keep, but it has to fit into the tanks.
        return min(limit, needs + values["stock-max"] + values["excess-limit"])
    return limit
