"""The solving benchmark's studies, each made from its name and a seed."""

import random
from dataclasses import replace
from fractions import Fraction

from fuelplan_gui.instance.cargo import Cancel, Cargo, Delay
from fuelplan_gui.instance.instance import Instance, Period, Risk
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree, Terms
from tests.benchmarks.buyer_studies import buyer_study
from tests.benchmarks.planner_studies import planner_study, with_spot_contract

# By name: the kind, the branches of each period, and what else sets it apart.
_YEAR = (3, 3, 2, 2, 2, 1, 2, 1, 1, 1, 1, 1)
_WEEKS = (3, 1, 1, 3, 1, 1, 1, 2, 1, 1, 1, 2, 1, 1, 1, 2, *(1,) * 10)
_PLANNERS = {
    "quarter": ((3, 3, 2), {}),
    "half-year": ((3, 3, 3, 2, 2, 1), {}),
    "half-year-full": ((3,) * 6, {}),
    "half-year-risk": ((3, 3, 3, 2, 2, 1), {"risk": True}),
    "weeks": (_WEEKS, {"weekly": True}),
    "year": (_YEAR, {}),
    "year-risk": (_YEAR, {"risk": True}),
    "year-full": ((3, 3, 3, 2, 2, 2, 2, 2, 1, 2, 1, 1), {}),
}
_BUYERS_HALF_YEAR, _BUYERS_YEAR = (3, 3, 2, 2, 1, 1), (3, 3, 3, 3, *(1,) * 8)
_BUYERS = {
    "half-year-2": (_BUYERS_HALF_YEAR, {}),
    "half-year-3": (_BUYERS_HALF_YEAR, {"ships": 3}),
    "half-year-3-rivals": (_BUYERS_HALF_YEAR, {"ships": 3, "rivals": True}),
    "year-2": (_BUYERS_YEAR, {}),
    "year-2-rivals": (_BUYERS_YEAR, {"rivals": True}),
    "year-2-term": (_BUYERS_YEAR, {"term": True}),
    "half-year-4": (_BUYERS_HALF_YEAR, {"ships": 4}),
    "half-year-full-3": ((3, 3, 2, 2, 2, 2), {"ships": 3, "indexed": True}),
    "year-3": (_BUYERS_YEAR, {"ships": 3, "indexed": True}),
    "year-spread-2-rivals": (_YEAR, {"rivals": True, "indexed": True}),
}
SHAPES = {
    **{f"buyer-{name}": ("buyer", *rest) for name, rest in _BUYERS.items()},
    "year+spot-contract": ("spot contract", _YEAR, {}),
    **{name: ("planner", *rest) for name, rest in _PLANNERS.items()},
    **{
        f"{name}+terms": ("planner", branches, {**traits, "terms": True})
        for name, (branches, traits) in _PLANNERS.items()
    },
    **{
        f"{kind}-{periods}x3": (kind, (3,) * periods, {})
        for kind in ("firm", "flexible", "contracts")
        for periods in (4, 5, 6, 7)
    },
    "large-9x3": ("firm", (3,) * 9, {}),
    "wide-6x6x6x6": ("flexible", (6, 6, 6, 6), {}),
    "long-10x2": ("flexible", (2,) * 10, {}),
    "year-12": ("firm", (3, 3, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1), {}),
    "two-years-24": ("firm", (2, 2, *(1,) * 22), {}),
    "deep-8x3": ("flexible", (3,) * 8, {}),
    "windows-5x3": ("windows", (3,) * 5, {}),
    "crowded-4x3": ("crowded", (3,) * 4, {}),
    "hard-band-5x3": ("flexible", (3,) * 5, {"hard_band": True, "decimals": 3}),
    "decimals-4x3": ("firm", (3,) * 4, {"decimals": 4}),
    "decimals-7x3": ("flexible", (3,) * 7, {"decimals": 3}),
    "odd-sizes-4x3": ("flexible", (3,) * 4, {"decimals": 3, "odd_sizes": True}),
    "odd-sizes-6x3": ("contracts", (3,) * 6, {"decimals": 3, "odd_sizes": True}),
    "risk-4x3": ("flexible", (3,) * 4, {"risk": True}),
    "risk-6x3": ("flexible", (3,) * 6, {"risk": True}),
}


def shaped_instance(name, seed=0):
    kind, branches, traits = SHAPES[name]
    if kind == "buyer":
        return buyer_study(f"{name} {seed}", branches, **traits)
    if kind == "spot contract":
        return with_spot_contract(shaped_instance("year", seed), seed)
    if kind == "planner":
        # With and without the terms, it is the same tree.
        return planner_study(f"{name.removesuffix('+terms')} {seed}", branches, **traits)
    return generate(f"{name} {seed}", kind, branches, **traits)


def generate(seed, kind, branches, *, decimals=1, odd_sizes=False, hard_band=False, risk=False):
    draw = random.Random(seed)
    horizon = len(branches)

    def volume(usual):
        return round(usual * draw.uniform(0.9, 1.1), decimals) if odd_sizes else usual

    defaults = {
        "other-demand": 62,
        "production": 48,
        "stock-min": 70,
        "stock-max": 125,
        "holding-cost": 3,
        "shortfall-limit": 0 if hard_band else 70,
        "shortfall-cost": draw.randrange(250, 500),
        "excess-limit": 150,
        "excess-cost": draw.randrange(40, 90),
        "increase-limit": volume(2),
        "increase-cost": 900,
        "decrease-limit": volume(3),
        "decrease-cost": 700,
    }
    cargoes = [
        cargo
        for due in range(1, horizon + 1)
        for cargo in _cargoes(draw, kind, due, horizon, volume)
    ]
    rules = [
        Rule("at-most", (Event("cancelled", f"term{due}"), Event("cancelled", f"term{due + 1}")))
        for due in range(2, horizon, 2)
        if kind == "contracts"
    ]
    return Instance(
        name=str(seed),
        initial_stock=85,
        final_stock_value=430,
        defaults=defaults,
        periods=(Period(),) * horizon,
        cargoes=tuple(cargoes),
        rules=tuple(rules),
        risk=Risk(0.4, 0.2) if risk else None,
        tree=ScenarioTree(_branches(draw, branches, 1, 14.0, decimals)),
    )


def _cargoes(draw, kind, due, horizon, volume):
    price = draw.randrange(520, 600)
    cancel = Cancel(1000 if kind == "firm" else draw.randrange(25, 60))
    term = Cargo(
        f"term{due}", "import", due, price, tuple(map(volume, (16, 28, 44))), cancel=cancel
    )
    spot = Cargo(f"spot{due}", "import", due, price - draw.randrange(5, 25))
    spot = replace(spot, sizes=tuple(map(volume, (8, 20, 32))))
    if kind == "contracts":
        term = replace(term, notice=due % 2, delays=(Delay(1, draw.randrange(8, 20), 30),))
        spot = replace(spot, lead_time=2)
    if kind == "windows" and due % 2:
        spot = replace(spot, last_period=min(horizon, due + 1), lead_time=3)
        term = replace(term, delays=(Delay(1, 12), Delay(2, 20)))
    yield from (term, spot)
    if kind == "crowded":
        for extra in range(3):
            dearer = price + draw.randrange(-10, 20)
            yield replace(term, id=f"extra{due}-{extra}", price=dearer, sizes=(6 + 4 * extra, 24))
    if due % 3 == 0:
        sizes = tuple(map(volume, (12, 18)))
        yield Cargo(f"sale{due}", "export", due, draw.randrange(480, 520), sizes, cancel=cancel)
    if due % 4 == 2:
        yield Cargo(f"signed{due}", "import", due, price + 15, volume=volume(12), cancel=cancel)


def _branches(draw, branches, period, demand_before, decimals):
    if not branches:
        return ()
    weights = [draw.randint(2, 7) for _each in range(branches[0])]
    found = []
    for rank, weight in enumerate(weights):
        swing = 26 * (rank / (len(weights) - 1) - 0.5) if len(weights) > 1 else 0
        demand = round(max(0, 7 + demand_before / 2 + swing + draw.uniform(-3, 3)), decimals)
        terms = (Terms(f"term{period}", price=round(540 + demand)),)
        node = Node(f"o{rank}", Fraction(weight, sum(weights)), {"thermal-demand": demand}, terms)
        found.append(Branch(node, _branches(draw, branches[1:], period + 1, demand, decimals)))
    return tuple(found)
