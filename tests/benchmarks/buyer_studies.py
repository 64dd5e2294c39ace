"""Seeded studies as buyers set them up: several ships a month, each with rights to change it."""

import math
import random
from dataclasses import replace
from datetime import date

from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cancel, Cargo, Delay
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree

# By the number of outcomes: each one's chance, and how far it moves the demand.
_OUTCOMES = {
    1: ((1.0, 0.0),),
    2: ((0.73, -0.45), (0.27, 1.2)),
    3: ((0.6, -0.6), (0.33, 0.55), (0.07, 2.4)),
}


def buyer_study(seed, branches, *, ships=2, rivals=False, term=False, indexed=False):
    """`term` adds a take-or-pay contract. With `indexed` the price rises with the demand."""
    draw, horizon = random.Random(seed), len(branches)
    offers = [_spot(draw) for _each in range(ships)] if rivals else [_spot(draw)] * ships
    cargoes = [replace(each, id=f"Spot {'ABCDEFGHIJ'[rank]}") for rank, each in enumerate(offers)]
    rules = ()
    if term:
        sizes = (1_000.0 * draw.randint(27, 32), 1_000.0 * draw.randint(41, 46))
        terms = {"last_period": horizon, "lead_time": 1, "premium": draw.randint(25, 34)}
        cargoes.append(Cargo("Term", sizes=sizes, every=1, **terms))
        promised = 1_000.0 * draw.randint(17, 26) * horizon
        rules = (Rule("total-volume", (Event("delivered", "Term"),), min=promised, penalty=60),)
    weather = _Weather(draw, indexed)
    return Instance(
        name=str(seed),
        initial_stock=1_000 * draw.randint(105, 145),
        final_stock_premium=30,
        volume_unit="m³",
        currency="USD",
        calendar=Calendar(date(2027, 1, 1), "month"),
        defaults={
            "other-demand": 85_000,
            "production": 70_000,
            "stock-min": 50_000,
            "stock-max": 1_000 * draw.randint(190, 240),
            "holding-cost": draw.choice([4, 5, 6.5]),
            "emergency-price": 1_380,
            "disposal-price": 345,
            "price-index": 650,
        },
        periods=(Period(),) * horizon,
        cargoes=tuple(cargoes),
        rules=rules,
        tree=ScenarioTree(weather.branches(branches, 1, 0.0)),
    )


def _spot(draw):
    return Cargo(
        "",
        sizes=tuple(1_000.0 * each for each in sorted(draw.sample(range(28, 46), 3))),
        lead_time=2,
        notice=1,
        cancel=Cancel(draw.randint(15, 35)),
        delays=(Delay(1, draw.randint(6, 13)),),
        premium=draw.randint(35, 45),
        tolerance=0.05,
        every=1,
    )


class _Weather:
    """Thermal demand has a season, and a dry or wet month carries over into the next."""

    def __init__(self, draw, indexed):
        self._draw, self._indexed = draw, indexed
        self._mean, self._spread = draw.uniform(20_000, 30_000), draw.uniform(22_000, 30_000)
        self._peak, self._memory = draw.randrange(12), draw.uniform(0.5, 0.75)

    def branches(self, counts, period, before):
        if not counts:
            return ()
        usual = self._mean * (1 + 0.25 * math.cos((period - self._peak) * math.pi / 6))
        found = []
        for rank, (chance, move) in enumerate(_OUTCOMES[counts[0]], start=1):
            beyond = self._memory * before + move * self._spread
            demand = max(0, round(usual + beyond + self._draw.uniform(-1_500, 1_500)))
            values = {"thermal-demand": demand}
            if self._indexed:
                values["price-index"] = round(630 + demand / 1_500, 2)
            below = self.branches(counts[1:], period + 1, beyond)
            found.append(Branch(Node(f"s{rank}", chance, values), below))
        return tuple(found)
