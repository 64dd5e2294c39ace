"""How far an optimal plan can move the position, stage by stage down the tree.

This turns limits that stand for no limit, and amounts that have none, into finite ones.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.solving.lattice.layers import Layer, Layers
from fuelplan_gui.solving.lattice.piecewise import Floats
from fuelplan_gui.solving.lattice.schedule import Close, Decide, Reveal, Stage

# What is adjusted: production, emergency fuel and disposal, or cargoes within a tolerance.
Subject = Literal["production", "last resort"] | tuple[Cargo, ...]


@dataclass(frozen=True)
class Adjustment:
    """The position may rise or fall by any amount up to a limit, at a cost for each unit.

    Limits are by node, or by state and node. Costs are by node, and weighted.
    """

    period: int
    subject: Subject
    rise: Floats
    fall: Floats
    rise_cost: Floats
    fall_cost: Floats
    # No node needs to end beyond these.
    least: float
    most: float


@dataclass(frozen=True)
class Closing:
    """The least and the greatest closing position of each node."""

    period: int
    least: Floats
    most: Floats


BoundedStage = Reveal | Decide | Adjustment | Closing


def bounded(layers: Layers, stages: Sequence[Stage]) -> Iterator[BoundedStage]:
    enough, pays_to_produce = _enough(layers), _pays_to_produce(layers)
    least = most = np.zeros(1)
    for stage in stages:
        period, layer = stage.period, layers[stage.period]
        if isinstance(stage, Reveal):
            least, most = least[layer.parents], most[layer.parents]
            yield stage
        elif isinstance(stage, Decide):
            volumes = [move.volume for move in stage.moves]
            least, most = least + min(volumes), most + max(volumes)
            yield stage
        elif isinstance(stage, Close):
            fall, rise = _all_that_can_be_adjusted(layer)
            wanted = np.maximum(most + layer.values["increase-limit"] * pays_to_produce, enough)
            floor, ceiling = layer.hard_limits
            high = np.minimum(ceiling, np.minimum(most + rise, wanted))
            closing = Closing(period, np.maximum(floor, least - fall), high)
            for each in _adjustments(layer, least, most, closing):
                if each.rise.any() or each.fall.any():
                    yield each
            least, most = closing.least, closing.most
            yield closing
        else:
            cargo = stage.cargoes[0]
            leeway = cargo.tolerance * np.outer(stage.sizes, np.ones(len(layer.nodes)))
            least, most = least - leeway.max(), most + leeway.max()
            price = layers.terms(cargo, period, period)[0]
            ends = least.min(), most.max()
            yield Adjustment(period, stage.cargoes, leeway, leeway, price, -price, *ends)


def _all_that_can_be_adjusted(layer: Layer) -> tuple[Floats, Floats]:
    fall, rise = layer.production_limits
    return (
        np.where(layer.values["disposal-price"] > -np.inf, np.inf, fall),
        np.where(layer.values["emergency-price"] < np.inf, np.inf, rise),
    )


def _adjustments(layer: Layer, least: Floats, most: Floats, closing: Closing) -> list[Adjustment]:
    """List the adjustments that lead from between `least` and `most` to the closing position."""
    values, (fall, rise) = layer.values, layer.production_limits
    buys, sells = values["emergency-price"] < np.inf, values["disposal-price"] > -np.inf
    up, down = np.maximum(closing.most - least, 0), np.maximum(most - closing.least, 0)
    # Fuel may be made only to be disposed of.
    resold = rise * (values["disposal-price"] > values["increase-cost"])
    lowest = np.where(buys, np.minimum(least, closing.least), closing.least)
    highest = np.where(sells, np.maximum(most + resold, closing.most), closing.most)
    production = Adjustment(
        closing.period,
        "production",
        np.maximum(np.minimum(rise, up), resold),
        np.minimum(fall, down),
        values["increase-cost"] * layer.probability,
        values["decrease-cost"] * layer.probability,
        lowest.min(),
        highest.max(),
    )
    last_resort = Adjustment(
        closing.period,
        "last resort",
        up * buys,
        (down + resold) * sells,
        np.where(buys, values["emergency-price"], 0) * layer.probability,
        np.where(sells, -values["disposal-price"], 0) * layer.probability,
        closing.least.min(),
        closing.most.max(),
    )
    return [production, last_resort]


def _enough(layers: Layers) -> float:
    """Give a position that covers every later need."""
    exports = (cargo for cargo in layers.instance.cargoes if cargo.direction == "export")
    sold = sum(max(cargo.volumes) * (1 + cargo.tolerance) for cargo in exports)
    return float(max(layer.band[0].max() for layer in layers.periods) + sold)


def _pays_to_produce(layers: Layers) -> bool:
    """Tell whether fuel that is never needed may earn more than it cost.

    Emergency fuel never does.
    """
    cheapest = min(layer.values["increase-cost"].min() for layer in layers.periods)
    disposal = max(layer.values["disposal-price"].max() for layer in layers.periods)
    return bool(cheapest < max(disposal, layers.final_stock_value.max()))
