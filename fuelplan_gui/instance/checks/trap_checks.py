"""Figures that are allowed, but that lead to the best plan for a question nobody meant to ask."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import partial
from typing import Literal, get_args

from fuelplan_gui.instance.assumed_prices import outdated_prices
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.checks.inspection import Inspection, period_place
from fuelplan_gui.instance.checks.node_checks import node_place
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import MAX_MAGNITUDE
from fuelplan_gui.instance.market import cargo_prices, final_values, imports_on_offer, in_force
from fuelplan_gui.instance.overrides import overridden_figures, overridden_text
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import Problem
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.source import NO_SOURCE
from fuelplan_gui.language import _, show_number

# The cautions that may stand beside a plan, by the names under which a study dismisses them.
CautionKind = Literal[
    "low-final-value", "high-final-value", "free-limit", "late-order", "no-effect", "daily-stock"
]
# Each has a parameter "-limit" and a parameter "-cost".
LEEWAYS = ("increase", "decrease", "shortfall", "excess")
LIMITS_AND_COSTS = frozenset(f"{name}-{end}" for name in LEEWAYS for end in ("limit", "cost"))

# Parameters in force somewhere: their period, the node if it sets some itself, and the values.
_Setting = tuple[int, int | None, Mapping[str, float]]


def check_traps(instance: Instance, node_ids: Collection[int]) -> list[Problem]:
    """Warn of figures that are valid, but probably not what the planner means.

    `node_ids` must include every node that sets one of `LIMITS_AND_COSTS` itself.
    """
    settings = list(_settings(instance, node_ids))
    return [
        *_check_free_limits(instance, settings),
        *_check_cheap_production(instance, settings),
        *_check_final_value(instance, settings),
        *_check_overrides(instance),
        *_check_assumed(instance),
        *_check_dismissals(instance),
    ]


def _check_overrides(instance: Instance) -> list[Problem]:
    problems = []
    for each in overridden_figures(instance):
        found = _inherited(instance, each.periods[0])
        found.warn(each.attribute, overridden_text(instance, each))
        problems += found.problems
    return problems


def cheaper_cargo_price(instance: Instance) -> float | None:
    """Give the lowest price of an offer under the final stock's worth.

    An offer does not count if holding it until the last period would lose money.
    """
    offers = imports_on_offer(instance)
    if not offers or (instance.final_stock_premium is None and instance.final_stock_value <= 0):
        return None
    worth, horizon = min(final_values(instance)), instance.horizon
    if _price_below(instance, offers, worth) is None:
        return None
    by_last_due: dict[int, list[Cargo]] = defaultdict(list)
    for offer in offers:
        dues = [each.due_periods[-1] for each in instance.cargoes_of(offer) if each.due_periods]
        by_last_due[min(max(dues, default=horizon), horizon)].append(offer)
    holding, prices = 0.0, []
    for period in range(horizon, min(by_last_due) - 1, -1):
        price = _price_below(instance, by_last_due[period], worth)
        if price is not None and price + holding <= worth:
            prices.append(price)
        holding += min(in_force(instance, "holding-cost", [max(period - 1, 1)]))
    return min(prices, default=None)


def _price_below(instance: Instance, offers: list[Cargo], worth: float) -> float | None:
    if (premium := instance.final_stock_premium) is not None:
        # What follows the same index as the final stock is cheaper only by its premium.
        if lower := [
            each.premium for each in offers if each.premium is not None and each.premium < premium
        ]:
            return worth - premium + min(lower)
        offers = [each for each in offers if each.premium is None]
    price = min(cargo_prices(instance, offers), default=math.inf)
    return price if price < worth else None


def _check_free_limits(instance: Instance, settings: list[_Setting]) -> Iterator[Problem]:
    for name in LEEWAYS:
        limit, cost = f"{name}-limit", f"{name}-cost"
        for period, node_id, values in settings:
            if values[limit] > 0 and values[cost] == 0:
                message = _(
                    '"{limit}" is {value} but "{cost}" is 0, so a plan can use it for free. '
                    "Give its cost."
                ).format(
                    limit=_(PARAMETERS[limit].label),
                    value=show_exact(values[limit]),
                    cost=_(PARAMETERS[cost].label),
                )
                yield from _warning(instance, period, node_id, name, message)
                break


def _check_cheap_production(instance: Instance, settings: list[_Setting]) -> list[Problem]:
    if not (cheapest := _cheapest_production(settings)):
        return []
    period, node_id, values = cheapest
    imports = [cargo for cargo in instance.cargoes if cargo.direction == "import"]
    price = min(cargo_prices(instance, imports), default=0)
    if values["increase-cost"] >= price:
        return []
    message = _(
        "Extra production costs {cost}, less than the cheapest cargo at {price}, so a plan will "
        "use it first. Does that cost include the fuel itself?"
    ).format(cost=show_exact(values["increase-cost"]), price=show_number(price))
    return _warning(instance, period, node_id, "increase", message)


def _check_final_value(instance: Instance, settings: list[_Setting]) -> list[Problem]:
    production = _cheapest_production(settings)
    prices = (cheaper_cargo_price(instance), production[2]["increase-cost"] if production else None)
    price = min((each for each in prices if each is not None), default=math.inf)
    if math.isinf(price) or not price < (worth := min(final_values(instance))) <= MAX_MAGNITUDE:
        return []
    message = _(
        "The final stock is worth {value}, but the tanks can be filled at {price}, so a plan may "
        "buy fuel only to keep it."
    )
    fixed = instance.final_stock_premium is None
    found = _general(instance)
    found.warn(
        "final-stock-value" if fixed else "final-stock-premium",
        message.format(value=show_number(worth), price=show_number(price)),
    )
    return found.problems


def _check_assumed(instance: Instance) -> list[Problem]:
    """The final stock's value is left out, as it has warnings and cautions of its own."""
    found = _inherited(instance, None)
    for name, price in outdated_prices(instance).items():
        if name in PARAMETERS:
            message = _(
                'The assumed "{label}", {value}, no longer suits the cargoes; {price} would.'
            )
            label, value = _(PARAMETERS[name].label), show_exact(instance.defaults[name])
            found.warn(name, message.format(label=label, value=value, price=show_exact(price)))
    return found.problems


def _check_dismissals(instance: Instance) -> list[Problem]:
    found, known = _general(instance), get_args(CautionKind)
    for name in instance.dismissed_cautions:
        if name not in known:
            message = _('There is no caution named "{name}"; expected {names}.')
            found.warn("dismissed-cautions", message.format(name=name, names=", ".join(known)))
    return found.problems


def _general(instance: Instance) -> Inspection:
    return Inspection("general", 0, str, instance.sources.get("fuelplan", NO_SOURCE))


def _inherited(instance: Instance, period: int | None) -> Inspection:
    """Collect the problems of a period, or else of the defaults."""
    if period is None:
        source = instance.sources.get("defaults", NO_SOURCE)
        return Inspection("defaults", 0, lambda: _("defaults"), source)
    name = partial(period_place, period)
    return Inspection("period", period, name, instance.periods[period - 1].source)


def _cheapest_production(settings: list[_Setting]) -> _Setting | None:
    """Find where raising production costs least.

    Production that is free is left out, since it has a warning of its own.
    """
    paid = (each for each in settings if each[2]["increase-limit"] > 0 < each[2]["increase-cost"])
    return min(paid, key=lambda each: each[2]["increase-cost"], default=None)


def _settings(instance: Instance, node_ids: Collection[int]) -> Iterator[_Setting]:
    tree = instance.tree
    own = sorted(each for each in node_ids if not LIMITS_AND_COSTS.isdisjoint(tree[each].values))
    set_apart = Counter(map(tree.depth, own))
    for period in range(1, instance.horizon + 1):
        if not set_apart[period] or set_apart[period] < tree.width(period):
            yield period, None, instance.period_values(period)
    for node_id in own:
        yield tree.depth(node_id), node_id, instance.values(node_id)


def _warning(
    instance: Instance, period: int, node_id: int | None, leeway: str, message: str
) -> list[Problem]:
    """Make a warning that points at the cost, in the nearest element that sets the limit or
    cost."""
    pair, tree = {f"{leeway}-limit", f"{leeway}-cost"}, instance.tree
    if node_id is not None and pair & tree[node_id].values.keys():
        name = partial(node_place, tree.path(node_id))
        found = Inspection("node", node_id, name, tree[node_id].source)
    elif period <= instance.horizon and pair & instance.periods[period - 1].values.keys():
        found = _inherited(instance, period)
    else:
        found = _inherited(instance, None)
    found.warn(f"{leeway}-cost", message)
    return found.problems
