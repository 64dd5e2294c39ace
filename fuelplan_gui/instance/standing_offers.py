"""A study with its standing offers written out as ordinary cargoes, which is what is solved."""

from collections.abc import Collection
from dataclasses import replace

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import MAX_SHIPS
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.source import NO_SOURCE


def written_out(instance: Instance) -> Instance:
    """It shares the tree, and its rules keep their numbers. A rule may be left with no event.

    A rule on volume asks only for what cannot wait until after the horizon.
    """
    if not any(cargo.standing or cargo.rights_lapsed for cargo in instance.cargoes):
        return instance
    rules = tuple(
        replace(dated, min=least_within_horizon(instance, rule))
        for rule, dated in zip(instance.rules, dated_rules(instance), strict=True)
    )
    return replace(instance, cargoes=instance.dated_cargoes, rules=rules)


def later_cargoes(offer: Cargo, horizon: int) -> int:
    """Count the cargoes that a standing offer with a last period has after the horizon."""
    if offer.last_period is None or offer.last_period <= horizon:
        return 0
    return offer.ships * (
        len(offer.offer_periods(offer.last_period)) - len(offer.offer_periods(horizon))
    )


def volume_after_horizon(instance: Instance, rule: Rule) -> float:
    """Give the most that the rule's standing offers can deliver after the horizon."""
    names = set(rule.cargoes)
    return sum(
        later_cargoes(offer, instance.horizon) * max(offer.volumes, default=0.0)
        for offer in instance.cargoes
        if offer.id in names
    )


def least_within_horizon(instance: Instance, rule: Rule) -> float | None:
    """Give the part of a rule's minimum that the cargoes after the horizon cannot make up."""
    if not rule.min or not (later := volume_after_horizon(instance, rule)):
        return rule.min
    # What rounding leaves of 0.3 - 3 x 0.1 must not ask for a cargo.
    return 0.0 if later >= rule.min * (1 - 1e-12) else float(f"{rule.min - later:.12g}")


def count_cargoes(instance: Instance) -> int:
    """Count the cargoes that a plan would know, without writing them out."""
    return sum(
        len(cargo.offer_periods(instance.horizon)) * min(cargo.ships, MAX_SHIPS)
        if cargo.standing
        else 1
        for cargo in instance.cargoes
    )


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
    """Take the cargoes that are already decided out of their standing offers.

    They are those ordered by period `closed`, and those due in period 1. So do all up to the last
    that is named in `dealt`. They become ordinary cargoes, and rules that name an offer list them
    too. An offer that has nothing left is kept, with its first period past its last.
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
