"""Standing offers for the random instances, and their cargoes written out by other means."""

from dataclasses import replace
from datetime import date, timedelta
from random import Random

from fuelplan_gui.instance.calendar import Calendar


def with_offers(instance, seed):
    """A calendar, and the first one or two cargoes as offers. Rules and terms still name them."""
    draw, instance = Random(seed), instance.copy()
    instance.calendar = draw.choice(
        [Calendar(date(2027, 11, 1)), Calendar(date(2027, 12, 22), "week")]
    )
    count = draw.choice([1, 1, 2])
    offers = [_as_offer(draw, cargo, instance.horizon) for cargo in instance.cargoes[:count]]
    instance.cargoes = (*offers, *instance.cargoes[count:])
    names = {offer.id: _dated_names(instance, offer) for offer in offers}

    def named(rule, event):
        if event.cargo not in names or (rule.kind != "implies" and draw.random() < 0.7):
            return event
        own = list(names[event.cargo].values())
        return replace(event, cargo=draw.choice(own)) if own else None

    rules = [replace(r, events=tuple(named(r, e) for e in r.events)) for r in instance.rules]
    instance.rules = tuple(rule for rule in rules if all(rule.events))
    for node_id, node in instance.tree.outcomes().items():
        due = instance.tree.depth(node_id)
        terms = tuple(
            replace(each, cargo=names[each.cargo][due]) if each.cargo in names else each
            for each in node.terms
            if each.cargo not in names or due in names[each.cargo]
        )
        instance.tree[node_id] = replace(node, terms=terms)
    return instance


def with_ships_and_days(instance, seed):
    """Deadlines fall around the ends of periods, where a day decides, and some have passed."""
    draw, instance = Random(f"days {seed}"), instance.copy()
    instance.calendar = calendar = instance.calendar or draw.choice(
        [Calendar(date(2027, 12, 1)), Calendar(date(2027, 12, 22), "week")]
    )
    instance.short_penalty = draw.choice([0.0, 40.0, 300.0])

    def changed(cargo):
        cargo = replace(cargo, supplier=draw.choice(["", "North", "=Sur & Cía"]))
        if cargo.every:
            return replace(cargo, ships=draw.choice([1, 2, 2]))
        if cargo.last_period:
            return cargo
        arrives = calendar.first_day(cargo.period) + timedelta(draw.randrange(7))

        def days():
            end = calendar.last_day(draw.randint(0, cargo.period - 1))
            return (arrives - end).days + draw.choice([-1, 0, 0, 1])

        if not cargo.committed and draw.random() < 0.7:
            cargo = replace(cargo, lead_time=None, lead_days=days())
        if draw.random() < 0.7:
            cargo = replace(cargo, notice=0, notice_days=days())
        return replace(cargo, arrives=arrives)

    instance.cargoes = tuple(map(changed, instance.cargoes))
    return instance


def written_by_hand(instance):
    """The same study with no standing offer."""
    offers = {cargo.id: cargo for cargo in instance.cargoes if cargo.every}
    names = {
        name: {
            dated + ("" if ship == 1 else f" #{ship}"): due
            for due, dated in _dated_names(instance, offer).items()
            for ship in range(1, offer.ships + 1)
        }
        for name, offer in offers.items()
    }
    cargoes = [cargo for cargo in instance.cargoes if not cargo.every]
    for name, offer in offers.items():
        once = replace(offer, every=None, last_period=None, ships=1)
        cargoes += [replace(once, id=dated, period=due) for dated, due in names[name].items()]
    rules = []
    for rule in instance.rules:
        events = [event for event in rule.events if event.cargo not in offers]
        if len(events) < len(rule.events):
            for event in rule.events:
                events += [replace(event, cargo=n) for n in names.get(event.cargo, ())]
            events = set(events)
        least = rule.min
        for name in {event.cargo for event in rule.events} & offers.keys() if least else ():
            least = max(0, least - _later_volume(offers[name], instance.horizon))
        rules.append(replace(rule, events=tuple(events), min=least))
    return replace(instance, cargoes=tuple(cargoes), rules=tuple(rules))


def _later_volume(offer, horizon):
    dues = range(offer.period, (offer.last_period or 0) + 1, offer.every)
    later = [due for due in dues if due > horizon and due >= (offer.lead_time or 0)]
    return len(later) * offer.ships * (offer.volume or max(offer.sizes))


def _as_offer(draw, cargo, horizon):
    period = draw.choice([1, 1, 1, 2, 2, horizon + 1])
    last = draw.choice([None, None, period + draw.randint(0, 4)])
    return replace(cargo, every=draw.choice([1, 1, 1, 2]), period=period, last_period=last)


def _dated_names(instance, offer):
    names, day = {}, instance.calendar.start
    weekly = instance.calendar.step == "week"
    for due in range(1, instance.horizon + 1):
        in_turn = due >= offer.period and (due - offer.period) % offer.every == 0
        if in_turn and due <= (offer.last_period or due) and due - (offer.lead_time or 0) >= 0:
            names[due] = f"{offer.id} {day:%Y-%m-%d}" if weekly else f"{offer.id} {day:%Y-%m}"
        day = day + timedelta(7) if weekly else (day + timedelta(31)).replace(day=1)
    return names
