"""Edits to the figures of nodes, periods and defaults. None stands for "inherit it"."""

import math
import operator
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from fuelplan_gui.instance.assumed_prices import outdated_prices, price_fields
from fuelplan_gui.instance.edits.steps import SetFields, SetNodes, Step
from fuelplan_gui.instance.instance import Instance, Origin
from fuelplan_gui.instance.limits import MAX_MAGNITUDE
from fuelplan_gui.instance.overrides import Overridden
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import exact, from_exact, show_exact
from fuelplan_gui.instance.tree import Node, ScenarioTree, Terms, path_text
from fuelplan_gui.language import _


class Term(NamedTuple):
    """One figure of a node's terms."""

    cargo: str
    figure: Literal["price", "cancel_cost"]


Operation = Literal["set", "add", "scale", "reset"]
# By a parameter's attribute; a node's `name`, `probability` or Term; or a period's `label`.
Entries = Mapping[Any, Any]
DEFAULTS = 0


@dataclass(frozen=True)
class NodeValues:
    """The values of one parameter over some nodes, and where they come from."""

    values: set[float]
    origins: set[Origin]


def set_on_nodes(instance: Instance, entries: Mapping[int, Entries]) -> list[Step]:
    tree = instance.tree
    nodes = {}
    for node_id, given in entries.items():
        node = tree[node_id]
        for key in given:
            if isinstance(key, Term):
                node = _with_term(node, key, given[key])
        name, probability = given.get("name", node.name), given.get("probability", node.probability)
        # Twice as quick as `replace`, which counts over a whole column.
        nodes[node_id] = Node(
            name, probability, merged(node.values, given), node.terms, source=node.source
        )
    _refuse_twins(tree, nodes)
    return [SetNodes(nodes)]


def set_on_periods(instance: Instance, entries: Mapping[int, Entries]) -> list[Step]:
    """Set figures and labels on periods.

    `entries` is by period number, with `DEFAULTS` for the defaults.
    """
    periods = []
    for number, period in enumerate(instance.periods, start=1):
        given = entries.get(number, {})
        label = given.get("label", period.label)
        periods.append(replace(period, label=label, values=merged(period.values, given)))
    typed = entries.get(DEFAULTS, {})
    defaults = merged(instance.defaults, typed)
    assumed = {name: price for name, price in instance.assumed.items() if name not in typed}
    return [SetFields({"periods": tuple(periods), "defaults": defaults, "assumed": assumed})]


def update_prices(instance: Instance) -> list[Step]:
    """Propose anew the assumed prices that no longer suit the cargoes. They stay assumed."""
    prices = outdated_prices(instance)
    return [SetFields(price_fields(instance, prices, prices))]


def apply_to_nodes(instance: Instance, found: Overridden) -> list[Step]:
    """Let a figure that had no effect reach the nodes, by clearing their own."""
    nodes = (node for at in _typed(instance, found) for node in instance.tree.at_period(at))
    return set_on_nodes(instance, {node: {found.attribute: None} for node in nodes})


def scale_nodes(instance: Instance, found: Overridden) -> list[Step]:
    """Scale each period's nodes so that their mean is the figure that had no effect."""
    tree, name, steps = instance.tree, found.attribute, []
    chances = tree.probabilities()
    for period, figure in _typed(instance, found).items():
        held = {node: tree[node].values[name] for node in tree.at_period(period)}
        mean = math.fsum(chances[node] * value for node, value in held.items())
        if not mean > 0:
            message = _("The nodes of {period} average 0, so they cannot be scaled.")
            raise InputError(message.format(period=instance.period_phrase(period)))
        scaled = {node: {name: float(f"{held[node] * figure / mean:.9g}")} for node in held}
        steps += set_on_nodes(instance, scaled)
    return steps + drop_overridden(instance, found)


def drop_overridden(instance: Instance, found: Overridden) -> list[Step]:
    places = found.periods or (DEFAULTS,)
    return set_on_periods(instance, {at: {found.attribute: None} for at in places})


def _typed(instance: Instance, found: Overridden) -> dict[int, float]:
    """Give, by period, the figure that the nodes would inherit."""
    name, periods = found.attribute, enumerate(instance.periods, start=1)
    numbers = found.periods or [at for at, period in periods if name not in period.values]
    return {at: instance.period_values(at)[name] for at in numbers}


def adjust(
    instance: Instance, node_ids: Collection[int], attribute: str, how: Operation, amount: float
) -> list[Step]:
    """Set, add to or scale the value in force at each node. An unlimited one can only be set."""
    if how == "reset":
        return set_on_nodes(instance, {node_id: {attribute: None} for node_id in node_ids})
    tree = instance.tree
    inherited = [instance.period_values(period)[attribute] for period in range(tree.height() + 1)]
    results: dict[float, float] = {}
    entries = {}
    for node_id in node_ids:
        old = tree[node_id].values.get(attribute, inherited[tree.depth(node_id)])
        if old not in results:
            results[old] = adjusted(old, how, amount)
        new = results[old]
        if how != "set" and new == old:
            continue
        if not 0 <= new <= MAX_MAGNITUDE:
            message = _("At {path} the result would be {value}; expected from 0 to {most}.")
            path, most = path_text(tree.path(node_id)), f"{MAX_MAGNITUDE:g}"
            raise InputError(message.format(path=path, value=show_exact(new), most=most))
        entries[node_id] = {attribute: new}
    return set_on_nodes(instance, entries)


def adjusted(value: float, how: Operation, amount: float) -> float:
    """Set, add to or multiply a value.

    It is worked out on the numbers as written, so that 0.1 and 0.2 make 0.3.
    """
    if how == "set":
        return amount
    if math.isinf(value):
        return value
    combine = operator.add if how == "add" else operator.mul
    return from_exact(combine(exact(value), exact(amount)))


def set_term(
    instance: Instance, node_ids: Collection[int], term: Term, value: float | None
) -> list[Step]:
    concerned = nodes_concerned(instance, node_ids, term.cargo)
    return set_on_nodes(instance, {node_id: {term: value} for node_id in concerned})


def nodes_concerned(instance: Instance, node_ids: Collection[int], cargo_id: str) -> list[int]:
    """List those of the nodes where the cargo can be due, or that hold terms for it anyway."""
    tree, cargo = instance.tree, instance.cargo(cargo_id)
    due = cargo.due_periods if cargo else ()
    holding = {
        each for each in tree.with_terms().intersection(node_ids) if tree[each].terms_for(cargo_id)
    }
    return [each for each in node_ids if each in holding or tree.depth(each) in due]


def spreads(instance: Instance, node_ids: Collection[int]) -> dict[str, NodeValues]:
    """Give the values that each parameter has over those nodes."""
    tree = instance.tree
    found = {attribute: NodeValues(set(), set()) for attribute in PARAMETERS}
    # Nodes of one period that set the same parameters inherit the same.
    own = [tree[node_id].values for node_id in node_ids]
    kinds = zip(map(tree.depth, node_ids), map(tuple, own), strict=True)
    samples = dict(zip(kinds, node_ids, strict=True))
    for attribute in {attribute for _period, given in samples for attribute in given}:
        found[attribute].values.update({each[attribute] for each in own if attribute in each})
    for node_id in samples.values():
        for attribute, value in instance.values(node_id).items():
            found[attribute].values.add(value)
            found[attribute].origins.add(instance.origin(node_id, attribute))
    return found


def merged(values: Mapping[str, float], given: Entries) -> Mapping[str, float]:
    both = dict(values)
    for name, value in given.items():
        if value is None:
            both.pop(name, None)
        elif name in PARAMETERS:
            both[name] = value
    return both


def _with_term(node: Node, term: Term, value: Any) -> Node:
    """Set one figure of a cargo's terms at a node.

    Terms that are left with no figure are dropped.
    """
    old = node.terms_for(term.cargo)
    new = replace(old or Terms(term.cargo), **{str(term.figure): value})
    listed = [new if each is old else each for each in node.terms] + ([] if old else [new])
    return replace(node, terms=tuple(each for each in listed if each != Terms(term.cargo)))


def _refuse_twins(tree: ScenarioTree, nodes: Mapping[int, Node]) -> None:
    renamed = [node_id for node_id, node in nodes.items() if node.name != tree[node_id].name]
    names = {
        parent: Counter(nodes.get(child, tree[child]).name for child in tree.children(parent))
        for parent in {tree.parent(node_id) for node_id in renamed}
    }
    for node_id in renamed:
        if names[tree.parent(node_id)][nodes[node_id].name] > 1:
            message = _('{path} cannot be named "{name}": a sibling has that name.')
            path = path_text(tree.path(node_id))
            raise InputError(message.format(path=path, name=nodes[node_id].name))
