"""Seeded studies as planners write them: cubic metres, odd figures, the same offers each period."""

import random
from dataclasses import replace
from datetime import date
from fractions import Fraction

from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cancel, Cargo, Delay
from fuelplan_gui.instance.instance import Instance, Period, Risk
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree

_FEE = 50_000


def planner_study(seed, branches, *, weekly=False, risk=False, terms=False):
    """With `terms`: standing offers, emergency prices, a price index and take-or-pay."""
    draw = random.Random(seed)
    share, horizon = 1 / 4 if weekly else 1, len(branches)
    defaults = {
        "other-demand": 71_350 * share,
        "production": 62_400 * share,
        "stock-min": 60_000,
        "stock-max": 165_000,
        "holding-cost": 4.8 * share,
        "shortfall-limit": 45_000,
        "shortfall-cost": 350 * share,
        "excess-limit": 15_000,
        "excess-cost": 80 * share,
        "increase-limit": 90_000 * share,
        "increase-cost": 1_450,
        "decrease-limit": 40_000 * share,
        "decrease-cost": 260,
    }
    study = Instance(
        name=str(seed),
        initial_stock=draw.randrange(95_000, 125_000),
        final_stock_value=610,
        volume_unit="m³",
        currency="USD",
        defaults=defaults,
        periods=(Period(),) * horizon,
        risk=Risk(0.3, 0.1) if risk else None,
        tree=ScenarioTree(_branches(draw, branches, 20_000.0, share, terms)),
    )
    term, spot, sale = _offers(draw, weekly)
    if not terms:
        offers = (term, spot, sale)
        return replace(study, cargoes=tuple(_one_by_one(draw, offers, horizon)))
    cargoes = term.with_premium(-8), spot.with_premium(7), sale.with_premium(-63)
    promised = round(0.8 * term.volume * len(range(term.period, horizon + 1, term.every)), -3)
    return replace(
        study,
        calendar=Calendar(date(2027, 3, 1), "week" if weekly else "month"),
        defaults={**defaults, "emergency-price": 1_900, "disposal-price": 150},
        cargoes=(replace(cargoes[0], last_period=horizon), *cargoes[1:]),
        rules=(Rule("total-volume", (Event("delivered", "Term"),), min=promised, penalty=90),),
        final_stock_value=0.0,
        final_stock_premium=-30,
    )


def with_spot_contract(study, seed):
    """Take-or-pay over all the spot cargoes, for a third to two thirds of what they can bring."""
    spot = [cargo for cargo in study.cargoes if cargo.id.startswith("Spot")]
    share = random.Random(seed).uniform(1 / 3, 2 / 3)
    promised = round(share * sum(max(cargo.sizes) for cargo in spot), -3)
    events = tuple(Event("delivered", cargo.id) for cargo in spot)
    return replace(study, rules=(Rule("total-volume", events, min=promised, penalty=90),))


def _offers(draw, weekly):
    sizes = (50 * draw.randrange(360, 420), 50 * draw.randrange(720, 800))
    changes = {"cancel": Cancel(45, _FEE), "delays": (Delay(1, 10),)}
    volume, lead = draw.randrange(29_000, 32_000), 6 if weekly else 2
    term = Cargo("Term", "import", 1, volume=volume, notice=1, every=4 if weekly else 2, **changes)
    spot = Cargo("Spot", "import", lead, sizes=sizes, lead_time=lead, every=1 + weekly, **changes)
    every = 8 if weekly else 3
    return term, spot, Cargo("Sale", "export", every, sizes=sizes[:1], lead_time=1, every=every)


def _one_by_one(draw, offers, horizon):
    """Each cargo with its own figures."""
    for due in range(1, horizon + 1):
        price = round(draw.uniform(605, 665), 2)
        cancel, delay = Cancel(draw.randrange(25, 70), _FEE), Delay(1, draw.randrange(6, 15))
        for offer, premium in zip(offers, (0, 15, -55), strict=True):
            if due in range(offer.period, horizon + 1, offer.every):
                cargo = replace(offer, id=f"{offer.id} {due}", period=due, every=None)
                if cargo.cancel:
                    cargo = replace(cargo, cancel=cancel, delays=(delay,))
                if cargo.committed:
                    cargo = replace(cargo, volume=draw.randrange(29_000, 32_000))
                yield cargo.with_price(round(price + premium, 2))


def _branches(draw, branches, before, share, indexed):
    if not branches:
        return ()
    weights = [draw.randint(2, 6) for _each in range(branches[0])]
    found = []
    for rank, weight in enumerate(weights):
        swing = 40_000 * (rank / (len(weights) - 1) - 0.5) if len(weights) > 1 else 0
        demand = max(0, 7_000 + 0.7 * before + swing + draw.uniform(-5_000, 5_000))
        values = {"thermal-demand": round(demand * share, 1)}
        if indexed:
            values["price-index"] = round(610 + demand / 800, 2)
        below = _branches(draw, branches[1:], demand, share, indexed)
        found.append(Branch(Node(f"s{rank + 1}", Fraction(weight, sum(weights)), values), below))
    return tuple(found)
