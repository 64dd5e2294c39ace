"""Small seeded instances that mix every feature of the model. Most have a plan; none has errors."""

import math
from dataclasses import replace
from random import Random

from fuelplan_gui.instance.cargo import Cancel, Cargo, Delay
from fuelplan_gui.instance.instance import Instance, Period, Risk
from fuelplan_gui.instance.quantity import REST, Quotient
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree, Terms
from tests.corners import in_corners
from tests.random_offers import with_offers, with_ships_and_days
from tests.random_terms import with_terms

AWKWARD_NAMES = (
    "sequía",
    "sequia",
    "año húmedo",
    "O'Higgins",
    'the "big" one',
    "<b>bold<b> & co",
    "$x_1$",
    "=1+1",
    "燃料",
    "Ελλάδα",
    "a b",
    "a_b",
    "A B",
    "1",
    "1.0",
    "end;",
    "# * [x], (y)",
    "back\\slash",
    "{0} %s",
    "very " * 60 + "long",
    "very " * 60 + "long too",
)


def random_instance(
    seed,
    *,
    periods=3,
    branches=3,
    cargoes=4,
    risk=True,
    awkward_names=False,
    decimals=False,
    corners=False,
    terms=False,
    offers=False,
    days=False,
):
    """`periods`, `branches` (of a node) and `cargoes` are the most; the seed picks how many.

    `risk=False` never adds a risk measure. `decimals` gives figures such as 12.37 and 10/3.
    `corners` gives zeros, empty tanks, no maximum, exports only and the like.
    `terms` gives last-resort prices, an index, fees, tolerances, berths and rules on volume.
    `offers` gives a calendar and standing offers.
    `days` gives several ships, suppliers, deadlines in days and a price on running short.
    """
    draw = _Draw(seed, awkward_names, decimals)
    horizon = draw.count(periods)
    contracts = tuple(draw.cargo(name, horizon) for name in draw.names("C", draw.count(cargoes)))
    labels = draw.names("M", horizon)
    instance = Instance(
        name=draw.choice(AWKWARD_NAMES) if awkward_names else f"Random {seed}",
        initial_stock=draw.figure(30, 50),
        final_stock_value=draw.choice([0.0, draw.figure(40, 110), draw.figure(-5, 90)]),
        volume_unit=draw.choice(["", "m³", "kt"]),
        currency=draw.choice(["", "US$", "€"]),
        notes="\n".join(draw.names("Note ", draw.randint(0, 2))),
        defaults=draw.parameters(0.9),
        periods=tuple(Period(draw.choice(["", each]), draw.parameters(0.1)) for each in labels),
        cargoes=contracts,
        rules=tuple(draw.rule(contracts) for _ in range(draw.choice([0, 0, 1, 2]) * bool(cargoes))),
        tree=ScenarioTree(draw.branches(1, horizon, branches, contracts)),
    )
    if risk and draw.chance(0.35):
        instance.risk = Risk(draw.choice([0.0, 0.25, 0.5, 0.9]), draw.choice([0.05, 0.2, 0.5, 1.0]))
    if terms:
        instance = with_terms(instance, seed)
    if offers:
        instance = with_offers(instance, seed)
    if days:
        instance = with_ships_and_days(instance, seed)
    return in_corners(instance, seed) if corners else instance


class _Draw(Random):
    def __init__(self, seed, awkward_names, decimals):
        super().__init__(seed)
        self._awkward_names = awkward_names
        self._decimals = decimals

    def chance(self, probability):
        return self.random() < probability

    def count(self, most):
        """From 1 to `most`, more often high."""
        return max(self.randint(1, most), self.randint(1, most)) if most else 0

    def figure(self, low, high):
        if not self._decimals:
            return float(self.randint(low, high))
        if self.chance(0.1):
            return Quotient(self.randint(3 * low, 3 * high), 3)
        return round(self.uniform(low, high), 2)

    def sometimes(self, low, high):
        return self.figure(low, high) if self.chance(0.6) else 0.0

    def names(self, prefix, count):
        awkward = self.sample(AWKWARD_NAMES, len(AWKWARD_NAMES)) if self._awkward_names else []
        return [*awkward, *(f"{prefix}{number + 1}" for number in range(count))][:count]

    def parameters(self, share):
        """The band's ranges do not overlap, so no mix of them puts a minimum above a maximum."""
        ranges = {
            "other-demand": (0, 8),
            "production": (3, 18),
            "increase-limit": (0, 20),
            "increase-cost": (80, 260),
            "decrease-limit": (0, 15),
            "decrease-cost": (0, 60),
            "stock-min": (10, 35),
            "stock-max": (35, 65),
            "shortfall-limit": (5, 40),
            "shortfall-cost": (0, 220),
            "excess-limit": (5, 50),
            "excess-cost": (0, 120),
            "holding-cost": (0, 6),
        }
        return {
            name: 0.0 if name != "stock-max" and self.chance(0.05) else self.figure(*bounds)
            for name, bounds in ranges.items()
            if self.chance(share)
        }

    def cargo(self, name, horizon):
        period = self.randint(1, horizon)
        lengths = self.sample([1, 2], self.choice([0, 0, 1, 1, 2]))
        cargo = Cargo(
            name,
            "export" if self.chance(0.25) else "import",
            period,
            price=self.figure(-20, 0) if self.chance(0.03) else self.figure(60, 130),
            notice=self.choice([0, 0, 0, 1, 2]),
            cancel=Cancel(self.sometimes(0, 30), self.sometimes(0, 90)),
            delays=tuple(
                Delay(each, self.sometimes(0, 8), self.sometimes(0, 30)) for each in lengths
            ),
        )
        if self.chance(0.4):
            cargo = replace(cargo, cancel=None)
        if self.chance(0.3):
            return replace(cargo, volume=self.figure(5, 20))
        return replace(
            cargo,
            sizes=tuple(dict.fromkeys(self.figure(5, 25) for _ in range(self.randint(1, 2)))),
            required=self.chance(0.2),
            last_period=self.randint(period, horizon) if self.chance(0.45) else None,
            lead_time=self.choice([None, None, 0, 1, 1, 2]),
        )

    def rule(self, cargoes):
        offered = [
            Event(kind, cargo.id)
            for cargo in cargoes
            for kind, possible in (
                ("ordered", not cargo.committed),
                ("cancelled", cargo.cancel),
                ("delayed", cargo.delays),
            )
            if possible or self.chance(0.1)
        ] or [Event("ordered", cargoes[0].id)]
        kind = self.choice(["implies", "at-most", "at-least"])
        if kind == "implies":
            return Rule(kind, tuple(self.choices(offered, k=2)))
        pick = self.choices if self.chance(0.1) else self.sample
        events = tuple(pick(offered, k=min(len(offered), self.randint(2, 3))))
        return Rule(kind, events, self.choice([0, 1, 1, 1, min(2, len(events))]))

    def branches(self, period, horizon, most, cargoes):
        if period > horizon:
            return ()
        names = self.names("n", self.count(most) if period == 1 else self.randint(1, most))
        return tuple(
            Branch(
                Node(
                    name,
                    probability,
                    {**self.parameters(0.05), "thermal-demand": self.figure(0, 25)},
                    self.terms(period, cargoes),
                ),
                self.branches(period + 1, horizon, most, cargoes),
            )
            for name, probability in zip(names, self.probabilities(len(names)), strict=True)
        )

    def probabilities(self, count):
        weights = [self.randint(1, 6) for _ in range(count)]
        given = [Quotient(weight, sum(weights)) for weight in weights]
        if self.chance(0.5):
            return given
        decimals = [math.floor(100 * share) / 100 for share in given]
        resting = self.randint(1, count)
        return self.sample([REST] * resting + decimals[resting:], count)

    def terms(self, period, cargoes):
        """Now and then also where they have no effect."""
        return tuple(
            Terms(
                cargo.id,
                self.figure(40, 160) if self.chance(0.8) else None,
                self.sometimes(0, 40) if self.chance(0.5 if cargo.cancel else 0.05) else None,
            )
            for cargo in cargoes
            if self.chance(0.25 if period in cargo.due_periods else 0.02)
        )
