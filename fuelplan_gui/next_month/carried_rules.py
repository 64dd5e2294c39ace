"""What is left of the rules once the first period is over.

Real deals may break a rule. It then asks only for what is still possible, so that the new study
has a plan.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.quantity import exact, from_exact
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.next_month.carried_cargoes import Fate

# With more totals than this to choose from, there is no gap between them worth looking for.
_MOST_TOTALS = 2_000


@dataclass(frozen=True)
class BrokenRule:
    """A rule on volume is missed `by` so much: above its maximum, or if negative below its minimum.

    `left` is what it asks of the new study, if anything.
    """

    rule: Rule
    left: Rule | None = None
    by: float = 0.0


@dataclass(frozen=True)
class SettledPenalty:
    rule: Rule
    not_taken: float
    money: float


@dataclass(frozen=True)
class CarriedRules:
    left: tuple[Rule, ...]
    broken: tuple[BrokenRule, ...]
    settled: tuple[SettledPenalty, ...]


def carry_rules(rules: Sequence[Rule], fates: Mapping[str, Fate], *, settle: bool) -> CarriedRules:
    """Unless it is to `settle`, a penalty that has fallen due stays in the cost with its rule."""
    kept, broken, settled = [], [], []
    for rule in rules:
        if rule.kind == "total-volume":
            left, by = _volume_rule_left(rule, fates)
            if by:
                broken.append(BrokenRule(rule, left, by))
            if settle and left and not left.events and left.min and left.penalty:
                settled.append(SettledPenalty(rule, left.min, left.min * left.penalty))
                left = None
        else:
            left = _count_rule_left(rule, fates)
            if _count_rule_is_broken(rule, fates):
                broken.append(BrokenRule(rule, left))
        if left:
            kept.append(left)
    return CarriedRules(tuple(kept), tuple(broken), tuple(settled))


def with_more_taken(study: Instance, rule: Rule, more: float) -> Rule:
    """Give a rule on volume as it would stand had so much more been delivered in the past."""
    fates = {name: Fate("committed", {}, study.cargo(name)) for name in rule.cargoes}
    fates[""] = Fate("delivered", {}, delivered=more)
    counted = replace(rule, events=(*rule.events, Event("delivered", "")))
    left = _volume_rule_left(counted, fates)[0] or replace(rule, min=0.0)
    # How far a minimum that is already met was passed is not known.
    return left if rule.min else replace(left, min=rule.min)


def _count_rule_left(rule: Rule, fates: Mapping[str, Fate]) -> Rule | None:
    """Count the settled events into the rule. The result is None once it cannot be broken."""
    truths = _truths(rule, fates)
    unsettled = tuple(
        event for event, truth in zip(rule.events, truths, strict=True) if truth is None
    )
    if unsettled == rule.events:
        return rule
    if rule.kind == "implies":
        if truths == [True, None]:
            return replace(rule, kind="at-least", events=unsettled, count=1)
        if truths == [None, False]:
            return replace(rule, kind="at-most", events=unsettled, count=0)
        return None
    most = _most_to_come(rule, fates)
    count = int(min(most, max(0, rule.count - truths.count(True))))
    binds = count < most if rule.kind == "at-most" else count > 0
    return replace(rule, events=unsettled, count=count) if binds else None


def _count_rule_is_broken(rule: Rule, fates: Mapping[str, Fate]) -> bool:
    truths = _truths(rule, fates)
    if rule.kind == "implies":
        return truths == [True, False]
    if rule.kind == "at-most":
        return truths.count(True) > rule.count
    return truths.count(True) + _most_to_come(rule, fates) < rule.count


def _truths(rule: Rule, fates: Mapping[str, Fate]) -> list[bool | None]:
    return [fates[event.cargo].settled.get(event.kind) for event in rule.events]


def _most_to_come(rule: Rule, fates: Mapping[str, Fate]) -> float:
    left = [fates[e.cargo].cargo for e in rule.events if e.kind not in fates[e.cargo].settled]
    return sum(_cargoes_in(cargo) if cargo else 1 for cargo in left)


def _cargoes_in(cargo: Cargo) -> float:
    """Count the cargoes that a standing offer still has, past the horizon too.

    Any other cargo counts as one.
    """
    if not cargo.standing:
        return 1
    if cargo.last_period is None:
        return math.inf
    return len(cargo.offer_periods(cargo.last_period)) * cargo.ships


def _volume_rule_left(rule: Rule, fates: Mapping[str, Fate]) -> tuple[Rule | None, float]:
    """Give the rule for what is left to take, and by how much its bounds must be missed."""
    delivered = sum((exact(fates[name].delivered) for name in rule.cargoes), Fraction(0))
    least, most = (
        None if each is None else exact(each) - delivered for each in (rule.min, rule.max)
    )
    cargoes = [cargo for name in rule.cargoes if (cargo := fates[name].cargo)]
    firm = least if least is not None and rule.penalty is None else Fraction(0)
    by = _miss(cargoes, firm, most)
    if by < 0:
        least = firm + by
    elif by > 0 and most is not None:
        most += by
    low, high = (
        None if each is None else from_exact(max(Fraction(0), each)) for each in (least, most)
    )
    events = tuple(event for event in rule.events if fates[event.cargo].cargo)
    binds = (low or high is not None) if events else (low and rule.penalty)
    return (replace(rule, events=events, min=low, max=high) if binds else None), float(by)


def _miss(cargoes: Sequence[Cargo], least: Fraction, most: Fraction | None) -> Fraction:
    """Give how far the nearest total that the cargoes can make is outside the bounds.

    A total below the minimum gives a negative figure. An offer that never ends is taken to fit.
    """
    choices = []
    for cargo in cargoes:
        certain = (cargo.committed or cargo.required) and not cargo.cancel
        sizes = {*map(exact, cargo.volumes), *(() if certain else (Fraction(0),))}
        if math.isinf(count := _cargoes_in(cargo)):
            return Fraction(0) if most is None else max(Fraction(0), -most)
        choices.append((sizes, int(count)))
    lowest, highest = (
        sum((pick(sizes) * count for sizes, count in choices), Fraction(0)) for pick in (min, max)
    )
    if most is not None and lowest > most:
        return lowest - most
    if highest < least:
        return highest - least
    if most is None or least <= lowest or highest <= most:
        return Fraction(0)
    totals = {Fraction(0)}
    for sizes, count in choices:
        for _cargo in range(count):
            totals = {total + size for total in totals for size in sizes}
            if len(totals) > _MOST_TOTALS:
                return Fraction(0)
    return min(
        (total - min(max(total, least), most) for total in totals), key=lambda by: (abs(by), by)
    )
