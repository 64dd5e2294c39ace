"""The inputs in which two instances differ. Nodes are matched by path, and cargoes by name."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import Part
from fuelplan_gui.instance.rules import Rule
from fuelplan_gui.instance.tree import ROOT

Figure = str | float | tuple[float, ...] | None
# An attribute, with the cargo or the length of delay that it is for where it needs one.
Key = str | tuple[str, str | int]
_Figures = Mapping[Key, Figure]


@dataclass(frozen=True)
class InputChange:
    """One input that differs between two studies.

    `which` is a period's number, a cargo's name, a node's path or a rule. `before` or `after` is
    None where that instance does not give the input. The key "whole" stands for a cargo, a rule or
    a branch that only one of them has.
    """

    part: Part
    which: object
    key: Key
    before: Figure
    after: Figure


@dataclass(frozen=True)
class Difference:
    """An `InputChange` in words, as the JSON has it."""

    place: str
    input: str
    before: str | float | None
    after: str | float | None


def differences(old: Instance, new: Instance) -> list[InputChange]:
    found = [
        *_between("general", None, _general(old), _general(new)),
        *_between("defaults", None, _parameters(old.defaults), _parameters(new.defaults)),
    ]
    for number, pair in enumerate(zip(old.periods, new.periods, strict=False), start=1):
        before, after = (_parameters(each.values, label=each.label) for each in pair)
        found += _between("period", number, before, after)
    for name in dict.fromkeys(cargo.id for cargo in (*old.cargoes, *new.cargoes)):
        first, second = old.cargo(name), new.cargo(name)
        if first and second:
            found += _between("cargo", name, _cargo(first), _cargo(second))
        else:
            found.append(_only_one("cargo", name, first is not None))
    found += [_only_one("rule", rule, True) for rule in _rules_only_in(old, new)]
    found += [_only_one("rule", rule, False) for rule in _rules_only_in(new, old)]
    return [*found, *_below(old, ROOT, new, ROOT)]


def _between(part: Part, which: object, old: _Figures, new: _Figures) -> Iterator[InputChange]:
    for key in {**old, **new}:
        if old.get(key) != new.get(key):
            yield InputChange(part, which, key, old.get(key), new.get(key))


def _only_one(part: Part, which: object, in_old: bool) -> InputChange:
    return InputChange(part, which, "whole", True if in_old else None, None if in_old else True)


def _rules_only_in(instance: Instance, other: Instance) -> list[Rule]:
    return [rule for rule in instance.rules if rule not in other.rules]


def _parameters(values: Mapping[str, float], **first: Figure) -> dict[Key, Figure]:
    return dict([*first.items(), *values.items()])


def _fixed(price: float, premium: float | None) -> float | None:
    return price if premium is None else None


def _general(instance: Instance) -> _Figures:
    return {
        "initial-stock": instance.initial_stock,
        "final-stock-value": _fixed(instance.final_stock_value, instance.final_stock_premium),
        "final-stock-premium": instance.final_stock_premium,
        "volume-unit": instance.volume_unit,
        "currency": instance.currency,
        "periods": instance.horizon,
        "start": instance.calendar.start.isoformat() if instance.calendar else None,
        "step": instance.calendar.step if instance.calendar else None,
        "short-penalty": instance.short_penalty,
        "risk-weight": instance.risk.weight if instance.risk else None,
        "risk-tail": instance.risk.tail if instance.risk else None,
    }


def _cargo(cargo: Cargo) -> _Figures:
    figures: dict[Key, Figure] = {
        "direction": cargo.direction,
        "period": cargo.period,
        "every": cargo.every,
        "last-period": cargo.last_period,
        "price": _fixed(cargo.price, cargo.premium),
        "premium": cargo.premium,
        "fee": cargo.fee,
        "tolerance": cargo.tolerance,
        "sizes": tuple(sorted(cargo.sizes)),
        "volume": cargo.volume,
        "required": cargo.required,
        "lead-time": cargo.lead_time,
        "notice": cargo.notice,
        "ships": cargo.ships,
        "supplier": cargo.supplier,
        "arrives": cargo.arrives.isoformat() if cargo.arrives else None,
        "lead-days": cargo.lead_days,
        "notice-days": cargo.notice_days,
        "cancel-cost": cargo.cancel.cost if cargo.cancel else None,
        "cancel-fee": cargo.cancel.fee if cargo.cancel else None,
    }
    for delay in cargo.delays:
        figures["delay-cost", delay.periods] = delay.cost
        figures["delay-fee", delay.periods] = delay.fee
    return figures


def _below(old: Instance, old_id: int, new: Instance, new_id: int) -> Iterator[InputChange]:
    old_children, new_children = _children(old, old_id), _children(new, new_id)
    for name in {**old_children, **new_children}:
        path = (*old.tree.path(old_id), name)
        if name in old_children and name in new_children:
            (first, before), (second, after) = old_children[name], new_children[name]
            yield from _between("node", path, before, after)
            yield from _below(old, first, new, second)
        else:
            yield _only_one("node", path, name in old_children)


def _children(instance: Instance, parent: int) -> dict[str, tuple[int, _Figures]]:
    found: dict[str, tuple[int, _Figures]] = {}
    for child, share in instance.tree.child_shares(parent).items():
        node = instance.tree[child]
        figures = _parameters(node.values, probability=float(share))
        for terms in node.terms:
            figures["terms-price", terms.cargo] = terms.price
            figures["terms-cancel-cost", terms.cargo] = terms.cancel_cost
        found[node.name] = (child, figures)
    return found
