"""Small seeded studies with several ships a period: equal ones, rivals, and ones told apart."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from fuelplan_gui.instance.cargo import Cancel, Cargo, Delay
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.rules import EVENT_KINDS, Event, Rule
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree, Terms
from fuelplan_gui.solving.options import Pin

_SHAPES = ((2, 2, 1, 1), (2, 1, 2, 1), (1, 2, 2, 1), (2, 1, 1, 1), (2, 2, 2), (3, 1, 1), (2, 2, 1))
_TINY_SHAPES = ((2, 1, 1), (1, 2, 1), (2, 2), (1, 1, 1), (2, 1))


def ship_study(seed, *, tiny=False):
    """A study and its pins. A `tiny` one suits brute force: it is in tens, and has no pins.

    Prices swing and the tanks are small, so that cancelling and delaying often pay.
    """
    draw = Random(f"ships {seed}")
    shape = draw.choice(_TINY_SHAPES if tiny else _SHAPES)
    step = 10 if tiny else draw.choice([1, 1, 0.25])

    def volume(low, high):
        return float(step * draw.randint(round(low / step), round(high / step)))

    offers = _offers(draw, volume, 2 if tiny else draw.choice([2, 2, 3]), tiny)
    first = max(1, offers[0].lead_time - draw.choice([0, 0, 1]))
    dues = range(first, len(shape) + 1)[: 2 if tiny or len(offers) > 2 else 3]
    cargoes = [
        replace(offer, id=f"{offer.id}{due}", period=due) for due in dues for offer in offers
    ]
    defaults = {
        "stock-min": 10.0,
        "stock-max": volume(30, 60),
        "holding-cost": float(draw.choice([0, 2, 9])),
        "shortfall-limit": 10.0,
        "shortfall-cost": 60.0,
        "excess-limit": volume(0, 20),
        "excess-cost": 25.0,
    }
    if draw.random() < 0.75:
        defaults |= {"emergency-price": 260.0, "disposal-price": float(draw.choice([0, 40]))}
    if draw.random() < 0.2:
        defaults["berths"] = float(draw.randint(1, len(offers)))
    study = Instance(
        name=f"Ships {seed}",
        initial_stock=volume(30, 50),
        final_stock_value=float(draw.choice([50, 90, 110])),
        defaults=defaults,
        periods=(Period(),) * len(shape),
        cargoes=tuple(cargoes),
        rules=tuple(_rule(draw, cargoes, offers) for _each in range(draw.choice([0, 0, 1, 1, 2]))),
        tree=ScenarioTree(_branches(draw, volume, shape, 1, cargoes)),
    )
    today = [each for each in cargoes if each.order_period(each.period) == 0 and not tiny]
    pinned = [each for each in today if draw.random() < 0.2]
    return study, tuple(Pin(each.id, draw.choice([0, *each.sizes])) for each in pinned)


def _offers(draw, volume, count, tiny):
    lead = draw.choice([1, 2, 2])
    notice = draw.choice([0, 1, 1, 1, lead])

    def offer():
        lengths = draw.choice([(), (1,), (1,), (1,), (1,), (2,), (1, 2)])
        return Cargo(
            "",
            "export" if draw.random() < 0.08 else "import",
            sizes=tuple(dict.fromkeys(volume(10, 30) for _each in range(2))),
            required=draw.random() < 0.06,
            lead_time=lead,
            notice=notice,
            cancel=draw.choice([None, Cancel(0), Cancel(6), Cancel(15, 20)]),
            delays=tuple(Delay(each, draw.randint(0, 6), draw.choice([0, 15])) for each in lengths),
            premium=float(draw.choice([0, 0, 3, 8])),
            fee=float(draw.choice([0, 0, 60])),
            tolerance=draw.choice([0, 0, 0.5] if tiny else [0, 0.1, 0.1, 0.1, 0.25]),
        )

    offers = [offer()]
    while len(offers) < count:
        twin = offers[-1]
        near_twin = replace(twin, cancel=Cancel(2), sizes=(*twin.sizes[:1], 40.0))
        offers.append(draw.choice([twin, twin, twin, near_twin, offer(), offer()]))
    return [replace(each, id=name) for each, name in zip(offers, "ABC", strict=False)]


def _rule(draw, cargoes, offers):
    """It names all the ships, those of one offer, or any few."""
    of_one = [each for each in cargoes if each.id[0] == draw.choice(offers).id] or cargoes
    named = draw.choice([cargoes, cargoes[:: len(offers)], of_one, draw.sample(cargoes, 2)])
    if draw.random() < 0.55:
        offered = sum(max(each.sizes) for each in named)
        least = float(round(offered * draw.uniform(0.3, 0.8)))
        figures = draw.choice(
            [{"min": least, "penalty": 45.0}] * 3
            + [{"min": least / 2}, {"max": least}, {"min": least, "max": least + 9, "penalty": 9.0}]
        )
        return Rule("total-volume", tuple(Event("delivered", each.id) for each in named), **figures)
    kind = draw.choice(["implies", "at-most", "at-least"])
    if kind == "implies":
        return Rule(
            kind,
            tuple(
                Event(draw.choice(EVENT_KINDS), each.id) for each in named[-1::-1][:1] + cargoes[:1]
            ),
        )
    event = draw.choice(EVENT_KINDS)
    return Rule(kind, tuple(Event(event, each.id) for each in named), 1)


def _branches(draw, volume, shape, period, cargoes):
    if period > len(shape):
        return ()
    count = shape[period - 1]
    # Now and then one node does not branch where the others of its period do.
    weights = [draw.randint(1, 5) for _each in range(1 if draw.random() < 0.1 else count)]
    return tuple(
        Branch(
            Node(
                f"n{rank}",
                Fraction(weight, sum(weights)),
                {"thermal-demand": volume(0, 50), "price-index": float(draw.randint(80, 120))},
                tuple(
                    Terms(each.id, float(draw.randint(70, 130)), None)
                    for each in cargoes
                    if each.period == period and draw.random() < 0.04
                ),
            ),
            _branches(draw, volume, shape, period + 1, cargoes),
        )
        for rank, weight in enumerate(weights)
    )
