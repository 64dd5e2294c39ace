"""The market that the next study plans in: new offers and prices, and those that follow them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import Literal, NamedTuple

from fuelplan_gui.instance.assumed_prices import assumed_prices
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.checks.trap_checks import cheaper_cargo_price
from fuelplan_gui.instance.edits.cargo_edits import delete_cargoes
from fuelplan_gui.instance.edits.offer_updates import merge_offers
from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.prices import follows_index

_INDEX = "price-index"
_LAST_RESORTS = ("emergency-price", "disposal-price")


class Priced(NamedTuple):
    """Something that has a price.

    `name` is a cargo's name, a period's number or a parameter's name, and is empty for the final
    stock.
    """

    kind: Literal["price", "premium", "index", "final-value", "final-premium", "default"]
    name: str = ""


Prices = Mapping[Priced, float]
FINAL_VALUE = Priced("final-value")
# Unless they are typed, these move with the market.
FOLLOWING = (FINAL_VALUE, *(Priced("default", name) for name in _LAST_RESORTS))


@dataclass(frozen=True)
class Market:
    """The new prices and offers for the next study.

    `offers` come from a table, and are added or replace the offers with their names.
    """

    prices: Prices = field(default_factory=dict)
    offers: Sequence[Cargo] = ()
    withdrawn: Collection[str] = ()

    def without(self, dealt: Collection[str]) -> "Market":
        """A table must not bring back a cargo that was cancelled, or undo its delay."""
        return replace(self, offers=tuple(each for each in self.offers if each.id not in dealt))


def prices_of(instance: Instance) -> dict[Priced, float]:
    """A purchase is not among them: it keeps its price. An index is its period's mean."""
    prices = {
        Priced("price" if cargo.premium is None else "premium", cargo.id): (
            cargo.price if cargo.premium is None else cargo.premium
        )
        for cargo in instance.cargoes
        if cargo.standing or not cargo.committed
    }
    if follows_index(instance):
        prices |= {Priced("index", str(at)): mean for at, mean in _mean_index(instance).items()}
    if instance.final_stock_premium is None:
        prices[FINAL_VALUE] = instance.final_stock_value
    else:
        prices[Priced("final-premium")] = instance.final_stock_premium
    given = [name for name in _LAST_RESORTS if name in instance.defaults]
    return prices | {Priced("default", name): instance.defaults[name] for name in given}


def with_table(market: Market, before: Instance, after: Instance) -> Market:
    """Add what importing a table of cargoes made of the study. Its prices replace typed ones."""
    new = {cargo.id: cargo for cargo in after.cargoes if cargo not in before.cargoes}
    gone = {cargo.id for cargo in before.cargoes} - {cargo.id for cargo in after.cargoes}
    offers = {cargo.id: cargo for cargo in market.offers} | new
    replaced = {Priced(kind, name) for kind in ("price", "premium") for name in new}
    prices = {key: price for key, price in market.prices.items() if key not in replaced}
    return Market(prices, tuple(offers.values()), {*market.withdrawn, *gone} - new.keys())


def with_market(instance: Instance, market: Market) -> Instance:
    """Give the study with the market's offers and prices. No purchase is undone."""
    study = replace(instance.copy(), cargoes=merge_offers(instance, market.offers).cargoes)
    withdrawn = {
        index
        for index, cargo in enumerate(study.cargoes)
        if cargo.id in market.withdrawn and not cargo.committed
    }
    if withdrawn:
        apply(study, delete_cargoes(study, withdrawn).steps)
    study = with_prices(study, market.prices)
    move, prices = market_move(instance, study), prices_of(study)
    following = (key for key in FOLLOWING if key not in market.prices and prices.get(key, 0) > 0)
    moved = {key: max(0.0, float(f"{prices[key] + move:.6g}")) for key in following if move}
    study = with_prices(study, moved)
    if FINAL_VALUE in moved and "final-stock-value" in assumed_prices(instance):
        # Where only some offers rise, an assumed value must not pass one and invite hoarding.
        cheapest = cheaper_cargo_price(study)
        if cheapest is not None and cheaper_cargo_price(instance) is None:
            study = with_prices(study, {FINAL_VALUE: cheapest})
    # A price that was assumed still is after it has moved, but not once it is typed.
    typed = {_attribute(key) for key in market.prices}
    figures = {_attribute(key): price for key, price in prices_of(study).items()}
    assumed = assumed_prices(instance).keys() - typed
    return replace(study, assumed={name: figures[name] for name in figures if name in assumed})


def _attribute(key: Priced) -> str:
    """The file's name for a price of the study itself. It is empty for any other."""
    names = {"default": key.name, "final-value": "final-stock-value"}
    return "final-stock-premium" if key.kind == "final-premium" else names.get(key.kind, "")


def market_move(before: Instance, after: Instance) -> float:
    """The mean change in the prices of the imports on offer, or with none that of the index.

    The final stock value and the last resorts move by as much. Otherwise a fall in prices would
    make hoarding look gainful, and a rise would make emergency fuel look cheap.
    """
    old, new = prices_of(before), prices_of(after)
    changes = {key: new[key] - old[key] for key in new if key in old}
    index = {int(key.name): change for key, change in changes.items() if key.kind == "index"}
    moves = []
    for cargo in after.cargoes:
        key = Priced("price" if cargo.premium is None else "premium", cargo.id)
        if cargo.direction == "import" and key in changes:
            dues = cargo.offer_periods(after.horizon) if cargo.standing else cargo.due_periods
            on_index = [index[due] for due in dues if due in index and key.kind == "premium"]
            moves.append(changes[key] + fmean(on_index or [0.0]))
    return fmean(moves or index.values() or [0.0])


def with_prices(instance: Instance, prices: Prices) -> Instance:
    """Set these prices. Those of things that the study does not have are left out."""
    old = prices_of(instance)
    new = {key: price for key, price in prices.items() if old.get(key, price) != price}
    instance = instance.copy()
    instance.cargoes = tuple(
        replace(
            cargo,
            price=new.get(Priced("price", cargo.id), cargo.price),
            premium=new.get(Priced("premium", cargo.id), cargo.premium),
        )
        for cargo in instance.cargoes
    )
    for key, price in new.items():
        if key.kind == "index":
            _move_index(instance, int(key.name), old[key], price)
        elif key.kind == "default":
            instance.defaults = {**instance.defaults, key.name: price}
        elif key.kind == "final-value":
            instance.final_stock_value = price
        elif key.kind == "final-premium":
            instance.final_stock_premium = price
    return instance


def _mean_index(instance: Instance) -> dict[int, float]:
    means = {at: instance.period_values(at)[_INDEX] for at in range(1, instance.horizon + 1)}
    usual, chances = dict(means), instance.tree.probabilities()
    for key, node in instance.tree.outcomes().items():
        if _INDEX in node.values:
            period = instance.tree.depth(key)
            means[period] += chances[key] * (node.values[_INDEX] - usual[period])
    return {at: float(f"{mean:.10g}") for at, mean in means.items()}


def _move_index(instance: Instance, period: int, old: float, new: float) -> None:
    """Outcomes with an index of their own keep their distance from the mean."""

    def moved(values: Mapping[str, float], index: float) -> dict[str, float]:
        return {**values, _INDEX: max(0.0, float(f"{index + new - old:.10g}"))}

    tree, periods = instance.tree, list(instance.periods)
    for key in tree.at_period(period):
        if _INDEX in (values := tree[key].values):
            tree[key] = replace(tree[key], values=moved(values, values[_INDEX]))
    own = periods[period - 1]
    index = instance.period_values(period)[_INDEX]
    periods[period - 1] = replace(own, values=moved(own.values, index))
    instance.periods = tuple(periods)
