"""A study with its standing offers written out as ordinary cargoes, which is what is solved."""

from collections.abc import Collection
from dataclasses import replace

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.source import NO_SOURCE


def written_out(instance: Instance) -> Instance:
    """It shares the tree, and its rules keep their numbers. A rule may be left with no event."""
    if not any(cargo.standing or cargo.rights_lapsed for cargo in instance.cargoes):
        return instance
    return replace(instance, cargoes=instance.dated_cargoes, rules=dated_rules(instance))


def dated_names(instance: Instance) -> dict[str, list[str]]:
    """By standing offer, the names of its cargoes within the horizon."""
    return {
        offer.id: [cargo.id for cargo in instance.cargoes_of(offer)]
        for offer in instance.cargoes
        if offer.standing
    }


def dated_rules(instance: Instance) -> tuple[Rule, ...]:
    names = dated_names(instance)
    return tuple(dated_rule(rule, names) for rule in instance.rules)


def dated_rule(rule: Rule, names: dict[str, list[str]]) -> Rule:
    """Each name in `names` gives way to those that it stands for, and no event is left twice."""
    if rule.kind == "implies" or names.keys().isdisjoint(rule.cargoes):
        return rule
    events = (
        event if name == event.cargo else Event(event.kind, name)
        for event in rule.events
        for name in names.get(event.cargo, [event.cargo])
    )
    return replace(rule, events=tuple(dict.fromkeys(events)))


def with_decided_apart(instance: Instance, closed: int, dealt: Collection[str] = ()) -> Instance:
    """The cargoes that are ordered by period `closed`, or due in period 1, leave their offers.

    So do all up to the last that is named in `dealt`. They become ordinary cargoes, and rules that
    name an offer list them too. An offer that has nothing left is kept, with its first period past
    its last.
    """
    cargoes, names = [], {}
    for cargo in instance.cargoes:
        if not cargo.every:
            cargoes.append(cargo)
            continue
        own = instance.cargoes_of(cargo)
        last = max((each.period for each in own if each.id in dealt), default=1)
        decided = [
            replace(each, source=NO_SOURCE)
            for each in own
            if each.period <= last or each.order_period(each.period) <= closed
        ]
        passed = decided[-1].period if decided else 1
        first = cargo.period + cargo.every * len(range(cargo.period, passed + 1, cargo.every))
        cargoes += [*decided, replace(cargo, period=first)]
        names[cargo.id] = [*(each.id for each in decided), cargo.id]
    rules = tuple(dated_rule(rule, names) for rule in instance.rules)
    return replace(instance, cargoes=tuple(cargoes), rules=rules)
