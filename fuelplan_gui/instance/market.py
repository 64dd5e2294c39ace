"""The prices that a study's cargoes span, and the prices that can be proposed from them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance

# A last resort must lose money against every cargo, or the plan would make a habit of it.
_LAST_RESORT_FACTOR = 2


@dataclass(frozen=True)
class Replacement:
    """What fuel left at the end would cost to buy: a price, or a premium over the index."""

    figure: float
    indexed: bool = False

    @property
    def fields(self) -> dict[str, Any]:
        """Give the study's fields that value the final stock at this price."""
        if self.indexed:
            return {"final_stock_value": 0.0, "final_stock_premium": self.figure}
        return {"final_stock_value": self.figure, "final_stock_premium": None}


def last_resort_prices(instance: Instance) -> dict[str, float]:
    """Propose an `emergency-price` and a `disposal-price`, where the defaults lack them.

    They are twice the dearest cargo and half the cheapest, or further out where the study's other
    prices require it. With no priced cargo there is nothing to propose.
    """
    prices = [price for price in cargo_prices(instance, _for_sale(instance)) if price > 0]
    if not prices:
        return {}
    earnings = [*in_force(instance, "disposal-price"), *final_values(instance)]
    costs = in_force(instance, "emergency-price")
    proposed = {
        "emergency-price": max(*prices, *earnings) * _LAST_RESORT_FACTOR,
        "disposal-price": min(*prices, *costs) / _LAST_RESORT_FACTOR,
    }
    return {
        attribute: float(f"{price:.3g}")
        for attribute, price in proposed.items()
        if attribute not in instance.defaults
    }


def dearest_price(instance: Instance) -> float | None:
    return max(cargo_prices(instance, _for_sale(instance)), default=None)


def replacement_price(instance: Instance) -> Replacement | None:
    """Give the cheapest offer's price, as a value for the final stock.

    A higher value would pay the plan for filling the tanks.
    """
    cargoes = _for_sale(instance)
    premiums = [cargo.premium for cargo in cargoes if cargo.premium is not None]
    if premiums and len(premiums) == len(cargoes):
        found = Replacement(min(premiums), indexed=True)
        highest = max(_last_indexes(instance)) + found.figure
    else:
        highest = min((price for price in cargo_prices(instance, cargoes) if price > 0), default=0)
        found = Replacement(highest)
    return found if 0 < highest < min(in_force(instance, "emergency-price")) else None


def imports_on_offer(instance: Instance) -> list[Cargo]:
    return [each for each in instance.cargoes if each.direction == "import" and not each.committed]


def cargo_prices(instance: Instance, cargoes: Sequence[Cargo]) -> set[float]:
    """Collect the cargoes' prices: their own, those that follow the index, and those of nodes."""
    prices = {cargo.price for cargo in cargoes if cargo.premium is None}
    dated = [each for cargo in cargoes for each in instance.cargoes_of(cargo)]
    indexed = [cargo for cargo in dated if cargo.premium is not None]
    for period in range(1, instance.horizon + 1):
        if premiums := {cargo.premium or 0 for cargo in indexed if period in cargo.due_periods}:
            indexes = in_force(instance, "price-index", [period])
            ends = (min(indexes), max(indexes))
            prices.update(index + premium for index in ends for premium in premiums)
    return prices.union(*(instance.tree.prices_in_terms(cargo.id) for cargo in dated))


def final_values(instance: Instance) -> set[float]:
    """Collect the values that a unit of the final stock has in the different scenarios."""
    if (premium := instance.final_stock_premium) is None:
        return {instance.final_stock_value}
    return {index + premium for index in _last_indexes(instance)}


def in_force(instance: Instance, attribute: str, periods: Iterable[int] = ()) -> set[float]:
    """Give a parameter's values at the nodes of some periods, or of all."""
    tree, found = instance.tree, set()
    for period in periods or range(1, max(instance.horizon, 1) + 1):
        inherited = instance.period_values(period)[attribute]
        nodes = tree.at_period(period)
        found |= {tree[each].values.get(attribute, inherited) for each in nodes} or {inherited}
    return found


def _last_indexes(instance: Instance) -> set[float]:
    return in_force(instance, "price-index", [instance.horizon])


def _for_sale(instance: Instance) -> list[Cargo]:
    """List the imports on offer.

    If there are none, other cargoes are the best guide to the market.
    """
    finite = [each for each in instance.cargoes if math.isfinite(each.price)]
    imports = [each for each in finite if each.direction == "import"]
    return [each for each in imports if not each.committed] or imports or finite
