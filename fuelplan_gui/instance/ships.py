"""Equal ships: cargoes that differ in nothing but their names."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.standing_offers import dated_rules


def equal_ships(
    instance: Instance, pinned: Mapping[str, Hashable] | None = None
) -> list[tuple[Cargo, ...]]:
    """Group the dated cargoes, so that the ships of one group can swap places in any plan.

    They are equal by `ships` or by duplication, unless a rule, a node's terms or a pin tells them
    apart. `pinned` gives what each pinned cargo is held to. Every cargo is in one group, most of
    them alone, and the groups and their ships are in the study's order.
    """
    marks = _marks(instance)
    groups: dict[Hashable, list[Cargo]] = defaultdict(list)
    for cargo in instance.dated_cargoes:
        terms = replace(
            cargo,
            id="",
            sizes=tuple(sorted(cargo.sizes)),
            delays=tuple(sorted(cargo.delays, key=lambda delay: delay.periods)),
        )
        groups[terms, tuple(sorted(marks[cargo.id])), (pinned or {}).get(cargo.id)].append(cargo)
    return [tuple(ships) for ships in groups.values()]


def first_ships(groups: Iterable[tuple[Cargo, ...]]) -> dict[str, str]:
    """Give each cargo's name the name of the first ship of its group."""
    return {ship.id: ships[0].id for ships in groups for ship in ships}


def equal_offers(instance: Instance) -> list[list[str]]:
    """Group the names of the listed cargoes and standing offers that duplicate one another."""
    first = first_ships(equal_ships(instance))
    groups: dict[Hashable, list[str]] = defaultdict(list)
    for cargo in instance.cargoes:
        ships = frozenset(first[each.id] for each in instance.cargoes_of(cargo))
        groups[ships or cargo.id].append(cargo.id)
    return list(groups.values())


def _marks(instance: Instance) -> dict[str, list[tuple[int, str]]]:
    """List, by cargo, what the rules and the nodes' terms say of it."""
    marks: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for number, rule in enumerate(dated_rules(instance)):
        for place, event in enumerate(rule.events):
            # Only in an "if" rule does the order of the events matter.
            role = f"{event.kind} {place}" if rule.kind == "implies" else event.kind
            marks[event.cargo].append((number, role))
    for node_id in instance.tree.with_terms():
        for terms in instance.tree[node_id].terms:
            figures = (terms.price, terms.cancel_cost)
            marks[terms.cargo].append(
                (node_id, repr([f if f is None else f + 0.0 for f in figures]))
            )
    return marks
