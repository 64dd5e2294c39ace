"""Correcting a slip in a past period, and following it through to today."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from fuelplan_gui.instance.edits.steps import SetFields, Step, replace_all
from fuelplan_gui.instance.history import History
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.record import Record, RecordedCargo, RecordedPeriod
from fuelplan_gui.instance.rules import Rule
from fuelplan_gui.next_month.carried_rules import with_more_taken
from fuelplan_gui.next_month.facts import demand_of, keeps_history, takes_inflow

# What the name of a standing offer's cargo has after the offer's own.
_STAMP = re.compile(r" \d{4}-\d\d(?:-\d\d)?(?: #\d+)?$")


@dataclass(frozen=True)
class Consequences:
    """What a corrected record would change in the study. None is no change."""

    stock: float | None = None
    history: History | None = None
    rules: tuple[Rule, ...] | None = None

    def __bool__(self) -> bool:
        return self != Consequences()


def with_figure(study: Instance, record: Record, index: int, name: str, figure: Any) -> Record:
    """Correct a field of a period, or a price in force. A stock of None is worked out again."""
    period = record.periods[index]
    if name == "stock":
        stock = period.stock if figure is None else figure
        period = replace(period, stock=stock, measured=figure is not None)
    elif name == "inflow" and takes_inflow(study):
        period = replace(period, inflow=figure, demand=demand_of(study, figure))
    elif name in ("emergency-price", "disposal-price"):
        period = replace(period, in_force={**period.in_force, name: figure})
    else:
        period = replace(period, **{name: figure})
    return _with_stocks_followed(record, index, period)


def can_correct(cargo: RecordedCargo, name: str) -> bool:
    """Tell whether that field of a recorded cargo can be corrected.

    A cargo that is still to come is in the study, and is corrected there.
    """
    if name == "supplier":
        return True
    correctable = {"delivered": ("volume", "price"), "delayed": ("price",), "cancelled": ("cash",)}
    return not cargo.due_in and name in correctable.get(cargo.status, ())


def with_cargo_figure(record: Record, index: int, place: int, name: str, figure: Any) -> Record:
    """Correct the cargo at that place in a period. Its cash follows its volume and price."""
    old = record.periods[index].cargoes[place]
    new = replace(old, **{name: figure})
    if name not in ("volume", "price"):
        return _with_cargo(record, index, place, new)
    more = old.sign * (new.volume * new.price - old.volume * old.price)
    record = _with_cargo(record, index, place, replace(new, cash=round(new.cash + more, 9)))
    for later, period in enumerate(record.periods[index + 1 :], start=index + 1):
        for at, each in enumerate(period.cargoes if old.status == "delayed" else ()):
            if each.cargo == old.cargo:
                # This line has only what was left to pay, and the cargo is not paid for twice.
                price = new.price if each.price == old.price else each.price
                cash = each.cash - more + old.sign * each.volume * (price - each.price)
                line = replace(each, price=price, cash=round(cash, 9) + 0.0)
                return _with_cargo(record, later, at, line)
    return record


def consequences_of(study: Instance, record: Record) -> Consequences:
    """Today's stock and the history follow the record only where they agreed with it before."""
    old, new, stock = study.record.periods, record.periods, None
    if old and study.initial_stock == old[-1].stock != new[-1].stock:
        stock = new[-1].stock
    history = study.history if keeps_history(study) else None
    for before, after in zip(old, new, strict=True):
        was, now = (each.inflow if takes_inflow(study) else each.demand for each in (before, after))
        if not (history and after.start and now is not None and now != was):
            continue
        if history.value_on(after.start) == was:
            history = history.with_value(after.start, now)
    changes = list(_volume_changes(study.record, record))
    rules = tuple(_rule_following(study, rule, changes) for rule in study.rules)
    return Consequences(
        stock,
        None if history is study.history else history,
        None if rules == study.rules else rules,
    )


def rules_in_doubt(study: Instance, old: Record, new: Record) -> list[Rule]:
    """List the rules that a corrected cargo may have counted towards.

    A rule forgets its cargoes as they are delivered. They can be traced only while it still names
    their standing offer.
    """

    def in_doubt(rule: Rule, name: str) -> bool:
        offer = _offer_of(name)
        return not offer or (offer not in rule.cargoes and offer in map(_offer_of, rule.cargoes))

    names = [name for name, _more in _volume_changes(old, new)]
    rules = (rule for rule in study.rules if rule.kind == "total-volume")
    return [rule for rule in rules if any(in_doubt(rule, name) for name in names)]


def _offer_of(cargo: str) -> str:
    """Give the name of a cargo's standing offer. It is empty for a single cargo."""
    stamp = _STAMP.search(cargo)
    return cargo[: stamp.start()] if stamp else ""


def _volume_changes(old: Record, new: Record) -> Iterator[tuple[str, float]]:
    for before, after in zip(old.periods, new.periods, strict=True):
        for was, now in zip(before.cargoes, after.cargoes, strict=True):
            if now.status == "delivered" and now.volume != was.volume:
                yield now.cargo, round(now.volume - was.volume, 9)


def _rule_following(study: Instance, rule: Rule, changes: Sequence[tuple[str, float]]) -> Rule:
    if rule.kind != "total-volume" or not all(map(study.cargo, rule.cargoes)):
        return rule
    more = math.fsum(volume for name, volume in changes if _offer_of(name) in rule.cargoes)
    return with_more_taken(study, rule, more) if more else rule


def correction_steps(study: Instance, record: Record, following: Consequences) -> list[Step]:
    """Give the whole correction as one edit.

    A tree that was built from the history is built again.
    """
    new = replace(study, record=record, rules=following.rules or study.rules)
    if following.stock is not None:
        new.initial_stock = following.stock
    history, recipe = following.history, study.recipe
    if history and recipe:
        was = study.history.value_before(recipe.start) if study.history else None
        if recipe.latest is not None and recipe.latest == was:
            recipe = replace(recipe, latest=history.value_before(recipe.start))
        new = replace(new, history=history, recipe=recipe)
        if study.tree_is_from_recipe() and study.calendar and recipe.start == study.calendar.start:
            from fuelplan_gui.forecasting.building import build

            return replace_all(study, build(new, history, recipe).instance)
    names = ("record", "initial_stock", "history", "recipe") + ("rules",) * bool(following.rules)
    return [SetFields({name: getattr(new, name) for name in names})]


def without_damage(record: Record) -> Record:
    return replace(record, kept=tuple(each for each in record.kept if not each.cause))


def _with_cargo(record: Record, index: int, place: int, cargo: RecordedCargo) -> Record:
    period = record.periods[index]
    cargoes = (*period.cargoes[:place], cargo, *period.cargoes[place + 1 :])
    return _with_stocks_followed(record, index, replace(period, cargoes=cargoes))


def _with_stocks_followed(record: Record, index: int, corrected: RecordedPeriod) -> Record:
    """Replace a period, and work out the later stocks again as far as the first measured one."""
    old: Sequence[RecordedPeriod] = record.periods
    periods = [*old[:index], corrected, *old[index + 1 :]]
    for at in range(index, len(periods)):
        if at > index:
            if old[at].opening_stock != old[at - 1].stock:
                break
            periods[at] = replace(periods[at], opening_stock=periods[at - 1].stock)
        if not periods[at].measured:
            periods[at] = replace(periods[at], stock=max(0.0, periods[at].stock_by_sum))
        if periods[at].stock == old[at].stock:
            break
    return replace(record, periods=tuple(periods))
