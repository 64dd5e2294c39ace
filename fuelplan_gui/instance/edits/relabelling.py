"""Telling an edit that only changes words from one that can change a plan."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from fuelplan_gui.instance.edits.steps import Change, SetNodes, Step
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.model_fields import NOT_SOLVED, model_fields
from fuelplan_gui.instance.tree import Node

# These fields hold names beside figures, so an edit of one may or may not change the plan.
_NAMING = frozenset({"periods", "calendar", "cargoes", "rules"})


def only_relabels(before: Instance, after: Instance, change: Change, undo: Iterable[Step]) -> bool:
    """Tell whether an edit changed only names and other text that no solver reads.

    `before` has the fields as they were, and `undo` has the nodes as they were.
    """
    if change.reshaped or change.added or change.removed or change.rearranged:
        return False
    if change.fields - NOT_SOLVED[Instance] - _NAMING:
        return False
    names = _names_if_alike(before, after) if change.fields & _NAMING else {}
    if names is None:
        return False
    old: dict[int, Node] = {key: after.tree[key] for key in after.tree.with_terms() if names}
    for step in undo:
        if isinstance(step, SetNodes):
            old.update(step.nodes)
    return all(_alike(node, after.tree[key], names) for key, node in old.items())


def renamed_cargoes(before: Instance, after: Instance) -> dict[str, str]:
    """Each old name with its new one, for two instances that list the same cargoes."""
    pairs = zip(
        (*before.cargoes, *before.dated_cargoes),
        (*after.cargoes, *after.dated_cargoes),
        strict=True,
    )
    return {old.id: new.id for old, new in pairs if old.id != new.id}


def _names_if_alike(before: Instance, after: Instance) -> dict[str, str] | None:
    if [*map(model_fields, before.periods)] != [*map(model_fields, after.periods)]:
        return None
    if len(before.cargoes) != len(after.cargoes) or any(
        old is not new and model_fields(replace(old, id=new.id)) != model_fields(new)
        for old, new in zip(before.cargoes, after.cargoes, strict=True)
    ):
        return None
    if len(before.dated_cargoes) != len(after.dated_cargoes):
        return None
    names = renamed_cargoes(before, after)
    rules = tuple(
        replace(
            rule, events=tuple(replace(e, cargo=names.get(e.cargo, e.cargo)) for e in rule.events)
        )
        for rule in before.rules
    )
    return names if rules == after.rules else None


def _alike(old: Node, new: Node, names: Mapping[str, str]) -> bool:
    terms = tuple(replace(each, cargo=names.get(each.cargo, each.cargo)) for each in old.terms)
    return replace(old, name=new.name, terms=terms) == new
