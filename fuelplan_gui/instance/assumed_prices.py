"""The three prices that the program can propose, and which of them nobody has typed.

`Instance.assumed` has each figure as it was proposed. A price counts as assumed only while it still
equals that figure, so changing it in a file, a workbook or a script makes it the planner's own.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.market import (
    Replacement,
    final_values,
    last_resort_prices,
    replacement_price,
)
from fuelplan_gui.language import N_

EMERGENCY, DISPOSAL = "emergency-price", "disposal-price"
FINAL_VALUE, FINAL_PREMIUM = "final-stock-value", "final-stock-premium"
PRICE_LABELS = {
    EMERGENCY: N_("Emergency price"),
    DISPOSAL: N_("Disposal price"),
    FINAL_VALUE: N_("Final stock value"),
    FINAL_PREMIUM: N_("Final stock premium"),
}
# An assumed price still suits the cargoes between these shares of what would be proposed now.
# Above its proposal, the final stock would pay the plan for filling the tanks.
_REASONABLE = {EMERGENCY: (0.75, 1.5), DISPOSAL: (0.5, 1.5), FINAL_VALUE: (0.75, 1 + 1e-9)}


def assumed_prices(instance: Instance) -> dict[str, float]:
    """Return the prices that the program proposed and that nobody has changed since."""
    figures = _figures(instance)
    return {
        name: figure for name, figure in figures.items() if instance.assumed.get(name) == figure
    }


def proposed_prices(instance: Instance) -> dict[str, float]:
    """Propose, from the cargoes, each of the three prices that is assumed or not given."""
    assumed = assumed_prices(instance)
    bare = replace(instance, defaults=_without(instance.defaults, assumed))
    proposed = {}
    if assumed.keys() & {FINAL_VALUE, FINAL_PREMIUM} or not any(final_values(instance)):
        replacement = replacement_price(bare)
        bare = replace(bare, **(replacement or Replacement(0.0)).fields)
        proposed = final_price(replacement) if replacement else {}
    return last_resort_prices(bare) | proposed


def outdated_prices(instance: Instance) -> dict[str, float]:
    """Propose anew each assumed price that the cargoes have moved too far from."""
    assumed = assumed_prices(instance)
    proposed = proposed_prices(instance) if assumed else {}
    outdated = {}
    for name, figure in proposed.items():
        if name in (EMERGENCY, DISPOSAL):
            now, fair, (low, high) = assumed.get(name), figure, _REASONABLE[name]
        elif assumed.keys() & {FINAL_VALUE, FINAL_PREMIUM}:
            now, (low, high) = min(final_values(instance)), _REASONABLE[FINAL_VALUE]
            fair = min(final_values(with_assumed(instance, {name: figure})))
        else:
            continue
        if now is not None and not low * fair <= now <= high * fair:
            outdated[name] = figure
    return outdated


def final_price(replacement: Replacement) -> dict[str, float]:
    return {FINAL_PREMIUM if replacement.indexed else FINAL_VALUE: replacement.figure}


def price_fields(
    instance: Instance, prices: Mapping[str, float], assumed: Collection[str]
) -> dict[str, Any]:
    """Return the fields that set these prices. Those not named in `assumed` were typed."""
    last_resorts = {name: prices[name] for name in (EMERGENCY, DISPOSAL) if name in prices}
    fields: dict[str, Any] = {"defaults": {**instance.defaults, **last_resorts}}
    kept = _without(assumed_prices(instance), prices)
    for name in prices.keys() & {FINAL_VALUE, FINAL_PREMIUM}:
        fields |= Replacement(prices[name], indexed=name == FINAL_PREMIUM).fields
        kept = _without(kept, (FINAL_VALUE, FINAL_PREMIUM))
    return fields | {"assumed": kept | {name: prices[name] for name in prices if name in assumed}}


def with_assumed(instance: Instance, prices: Mapping[str, float]) -> Instance:
    """Return the study with these prices, marked as assumed. It shares the tree."""
    return replace(instance, **price_fields(instance, prices, prices))


def _figures(instance: Instance) -> dict[str, float]:
    defaults, premium = instance.defaults, instance.final_stock_premium
    final = (
        Replacement(instance.final_stock_value) if premium is None else Replacement(premium, True)
    )
    given = {name: defaults[name] for name in (EMERGENCY, DISPOSAL) if name in defaults}
    return given | final_price(final)


def _without(prices: Mapping[str, float], names: Collection[str]) -> dict[str, float]:
    return {name: price for name, price in prices.items() if name not in names}
