"""Edits to cargoes and rules. Rules and terms follow the cargoes that they name."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal, TypeVar

from fuelplan_gui.instance.cargo import Cargo, Delay, Direction
from fuelplan_gui.instance.edits.steps import SetFields, SetNodes, Step
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.rules import Event, Rule, RuleKind
from fuelplan_gui.instance.source import NO_SOURCE
from fuelplan_gui.instance.tree import Node, Terms
from fuelplan_gui.language import _, ngettext, show_number

Commitment = Literal["optional", "required", "committed"]
Item = TypeVar("Item")
Naming = TypeVar("Naming", Event, Terms)


@dataclass(frozen=True)
class Removal:
    """The steps of an edit, and sentences that say what else it takes away."""

    steps: list[Step]
    losses: list[str]


def spliced(items: tuple[Item, ...], index: int, *new: Item) -> tuple[Item, ...]:
    """Give the items with the one at `index` replaced by none, one or several."""
    return (*items[:index], *new, *items[index + 1 :])


def add_cargo(instance: Instance, direction: Direction) -> list[Step]:
    return [SetFields({"cargoes": (*instance.cargoes, next_cargo(instance, direction))})]


def next_cargo(instance: Instance, direction: Direction) -> Cargo:
    """Propose a new cargo, with the figures of the last cargo that has the same direction."""
    alike = [cargo for cargo in instance.cargoes if cargo.direction == direction]
    cargo = Cargo(next(free_names(instance, _("Cargo"))), direction)
    if not alike:
        return cargo
    return replace(cargo, price=alike[-1].price, premium=alike[-1].premium, sizes=alike[-1].volumes)


def duplicate_cargo(instance: Instance, index: int) -> list[Step]:
    """Insert a copy right after the cargo. It has the same terms in the tree, and is in no rule."""
    cargo = instance.cargoes[index]
    name = next(free_names(instance, re.sub(r" \d+$", "", cargo.id), first=2))
    twin = replace(cargo, id=name, source=NO_SOURCE)
    nodes, names = {}, _names_of(instance, cargo, twin)
    for node_id, node in _nodes_with_terms(instance, names).items():
        copies = [
            replace(t, cargo=names[t.cargo], source=NO_SOURCE)
            for t in node.terms
            if t.cargo in names
        ]
        nodes[node_id] = replace(node, terms=(*node.terms, *copies))
    return [SetFields({"cargoes": spliced(instance.cargoes, index, cargo, twin)}), SetNodes(nodes)]


def set_cargoes(instance: Instance, changed: Mapping[int, Cargo]) -> list[Step]:
    """Replace cargoes by index, and add those past the last. Rules and terms follow new names."""
    old = instance.cargoes
    cargoes = {**dict(enumerate(old)), **dict(sorted(changed.items()))}
    named = {at for at, cargo in changed.items() if at >= len(old) or cargo.id != old[at].id}
    taken = {
        name
        for at, cargo in cargoes.items()
        if named and at not in named
        for name in _names_of(instance, cargo, cargo)
    }
    for name in (cargoes[at].id for at in sorted(named)):
        if not name:
            raise InputError(_("A cargo needs a name."))
        if name in taken:
            raise InputError(_('Another cargo is already named "{cargo}".').format(cargo=name))
        taken.add(name)
    steps: list[Step] = [SetFields({"cargoes": tuple(cargoes.values())})]
    if renamed := {at for at in named if at < len(old)}:
        names: dict[str, str] = {}
        for at in renamed:
            names |= _names_of(instance, old[at], replace(old[at], id=cargoes[at].id))
        freed = _names_freed(instance, renamed)
        steps += follow_names(instance, {name: names[name] for name in freed}).steps
    return steps


def delete_cargoes(
    instance: Instance, indices: Collection[int], renamed: Mapping[str, str | None] | None = None
) -> Removal:
    """`renamed` is as for `follow_names`, for an edit that does both."""
    gone = dict.fromkeys(_names_freed(instance, indices))
    followed = follow_names(instance, {**(renamed or {}), **gone})
    cargoes = tuple(cargo for at, cargo in enumerate(instance.cargoes) if at not in indices)
    return Removal([SetFields({"cargoes": cargoes}), *followed.steps], followed.losses)


def follow_names(instance: Instance, names: Mapping[str, str | None]) -> Removal:
    """Rules and terms take each cargo's new name, and let go of one whose new name is None."""
    names = {old: new for old, new in names.items() if old != new}

    def followed(parts: tuple[Naming, ...]) -> tuple[Naming, ...]:
        named = ((part, names.get(part.cargo, part.cargo)) for part in parts)
        return tuple(replace(part, cargo=name) for part, name in named if name is not None)

    rules, losses = [], []
    for rule in instance.rules:
        events = followed(rule.events)
        if len(events) == len(rule.events):
            rules.append(replace(rule, events=events))
        elif events and rule.kind != "implies":
            rules.append(replace(rule, events=events))
            message = _('The rule "{rule}" becomes "{shorter}".')
            losses.append(message.format(rule=rule.sentence(), shorter=rules[-1].sentence()))
        else:
            losses.append(_('The rule "{rule}" is deleted.').format(rule=rule.sentence()))
    before = _nodes_with_terms(instance, names)
    nodes = {node_id: replace(node, terms=followed(node.terms)) for node_id, node in before.items()}
    if poorer := sum(len(nodes[each].terms) < len(before[each].terms) for each in nodes):
        message = ngettext(
            "The terms set at {count} node are deleted.",
            "The terms set at {count} nodes are deleted.",
            poorer,
        )
        losses.append(message.format(count=show_number(poorer)))
    return Removal([SetFields({"rules": tuple(rules)}), SetNodes(nodes)], losses)


def commitment_of(cargo: Cargo) -> Commitment:
    if cargo.committed:
        return "committed"
    return "required" if cargo.required else "optional"


def with_commitment(cargo: Cargo, commitment: Commitment) -> Cargo:
    """Committing keeps the first size, and drops what only an order can have."""
    if commitment == "committed":
        volume = next(iter(cargo.volumes), 0.0)
        last = cargo.last_period if cargo.standing else None
        return replace(
            cargo,
            volume=volume,
            sizes=(),
            required=False,
            last_period=last,
            lead_time=None,
            lead_days=None,
        )
    sizes = cargo.sizes or tuple(volume for volume in cargo.volumes if volume)
    return replace(cargo, volume=None, sizes=sizes, required=commitment == "required")


def with_due_period(cargo: Cargo, period: int) -> Cargo:
    """A window keeps its end, and closes once the start reaches it."""
    if cargo.standing:
        return replace(
            cargo, period=period, last_period=cargo.last_period and max(cargo.last_period, period)
        )
    still_open = cargo.last_period is not None and cargo.last_period > period
    return replace(cargo.due_in(period), last_period=cargo.last_period if still_open else None)


def with_repetition(cargo: Cargo, every: int | None) -> Cargo:
    """The end of a window is not the end of a standing offer, so neither becomes the other."""
    same_kind = cargo.standing == (every is not None)
    last = cargo.last_period if same_kind else None
    return replace(cargo, every=every, ships=cargo.ships if every else 1, last_period=last)


def with_delay_lengths(cargo: Cargo, lengths: Sequence[int]) -> Cargo:
    """Each keeps its charges, and a further one starts with those of the last."""
    old = cargo.delays
    if len(old) != len(lengths):
        known = {delay.periods: delay for delay in old}
        last = Delay(1, old[-1].cost, old[-1].fee) if old else Delay()
        old = tuple(known.get(length, last) for length in lengths)
    delays = (replace(delay, periods=length) for delay, length in zip(old, lengths, strict=True))
    return replace(cargo, delays=tuple(delays))


def with_kind(instance: Instance, rule: Rule, kind: RuleKind) -> Rule:
    """Change a rule's kind. An "if" rule has exactly two events, so events are dropped or added."""
    rule = replace(rule, kind=kind)
    if kind != "implies":
        return rule
    while len(rule.events) < 2:
        rule = with_another_event(instance, rule)
    return replace(rule, events=rule.events[:2], count=1)


def with_another_event(instance: Instance, rule: Rule) -> Rule:
    """Add an event like the rule's last, for a cargo that allows it and is not yet named."""
    if not instance.cargoes:
        raise InputError(_("Rules are about cargoes. Add a cargo first."))
    cancellable = sum(cargo.cancel is not None for cargo in instance.cargoes) > 1
    kind = rule.events[-1].kind if rule.events else "cancelled" if cancellable else "ordered"
    kind = "delivered" if rule.kind == "total-volume" else kind
    named = {event.cargo for event in rule.events}

    def suits(cargo: Cargo) -> tuple[bool, bool]:
        offers = {
            "ordered": not cargo.committed,
            "cancelled": cargo.cancel,
            "delayed": cargo.delays,
            "delivered": cargo.cancel or not cargo.committed,
        }
        return cargo.id not in named, bool(offers[kind])

    # An "if" rule cannot name a standing offer, but only one of its cargoes.
    choices = (instance.dated_cargoes if rule.kind == "implies" else ()) or instance.cargoes
    return replace(rule, events=(*rule.events, Event(kind, max(choices, key=suits).id)))


def add_rule(instance: Instance, kind: RuleKind) -> list[Step]:
    if kind == "total-volume":
        rule = with_another_event(instance, Rule(kind))
    else:
        rule = replace(with_kind(instance, Rule(kind), "implies"), kind=kind)
    return [SetFields({"rules": (*instance.rules, rule)})]


def is_award(rule: Rule) -> bool:
    """Tell whether a rule only limits how many of some offers are ordered."""
    return rule.kind == "at-most" and all(event.kind == "ordered" for event in rule.events)


def with_award(rules: Sequence[Rule], offers: Sequence[str], most: int) -> tuple[Rule, ...]:
    """Add the rule that at most so many of the offers are ordered, in place of an earlier one."""
    award = Rule("at-most", tuple(Event("ordered", name) for name in offers), most)
    earlier = [is_award(rule) and set(rule.cargoes) == set(offers) for rule in rules]
    return (*(rule for rule, same in zip(rules, earlier, strict=True) if not same), award)


def free_names(instance: Instance, stem: str, first: int = 1) -> Iterator[str]:
    taken = {cargo.id for cargo in instance.cargoes}
    taken.update(event.cargo for rule in instance.rules for event in rule.events)
    return (name for n in count(first) if (name := f"{stem} {n}".strip()) not in taken)


def _names_freed(instance: Instance, indices: Collection[int]) -> set[str]:
    """A file may name two cargoes alike; rules and terms then stay with the one that is left."""
    going, staying = set[str](), set[str]()
    for at, cargo in enumerate(instance.cargoes):
        (going if at in indices else staying).update(_names_of(instance, cargo, cargo))
    return going - staying


def _names_of(instance: Instance, cargo: Cargo, renamed: Cargo) -> dict[str, str]:
    """Its own name and, of a standing offer, its cargoes' names, each with the one in `renamed`."""
    pairs = zip(instance.cargoes_of(cargo), instance.cargoes_of(renamed), strict=True)
    return {cargo.id: renamed.id} | {old.id: new.id for old, new in pairs}


def _nodes_with_terms(instance: Instance, cargoes: Collection[str]) -> dict[int, Node]:
    tree = instance.tree
    return {
        node_id: tree[node_id]
        for node_id in tree.with_terms()
        if any(terms.cargo in cargoes for terms in tree[node_id].terms)
    }
