"""The five steps that every edit is made of. Applying steps returns the steps that undo them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import refuse_above_limits
from fuelplan_gui.instance.tree import ROOT, Branch, Families, Node


@dataclass(frozen=True)
class SetFields:
    """A step that replaces fields of the instance, other than `tree`."""

    values: Mapping[str, object]


@dataclass(frozen=True)
class SetNodes:
    nodes: Mapping[int, Node]


@dataclass(frozen=True)
class Insert:
    parent: int
    branch: Branch
    position: int | None = None


@dataclass(frozen=True)
class Remove:
    node_id: int


@dataclass(frozen=True)
class Reparent:
    """A step that changes the tree's shape in one go, as `ScenarioTree.reparent` does."""

    families: Families
    new: Mapping[int, Node] = field(default_factory=dict)


Step = SetFields | SetNodes | Insert | Remove | Reparent


@dataclass
class Change:
    """What an edit touched, so that views redo only that.

    `edited`, `added` and `reshaped` (the parents whose children changed) hold only nodes that are
    still in the tree. A node that moves is in both `removed` and `added`, or else `rearranged`
    says that some did.
    """

    fields: set[str] = field(default_factory=set)
    edited: set[int] = field(default_factory=set)
    reshaped: set[int] = field(default_factory=set)
    added: set[int] = field(default_factory=set)
    removed: set[int] = field(default_factory=set)
    rearranged: bool = False


def apply(instance: Instance, steps: Iterable[Step]) -> tuple[list[Step], Change]:
    """Make an edit whole or not at all. The undoing steps are empty if nothing changed."""
    undo: list[Step] = []
    change = Change()
    try:
        for step in steps:
            if inverse := _apply_step(instance, step, change):
                undo.append(inverse)
        refuse_above_limits(periods=instance.horizon, cargoes=len(instance.cargoes))
    except BaseException:
        for inverse in reversed(undo):
            _apply_step(instance, inverse, change)
        raise
    for ids in (change.edited, change.reshaped, change.added):
        ids -= {node_id for node_id in ids & change.removed if node_id not in instance.tree}
    return undo[::-1], change


def replace_tree(instance: Instance, branches: Sequence[Branch]) -> list[Step]:
    return [
        *(Remove(child) for child in instance.tree.children(ROOT)),
        *(Insert(ROOT, branch) for branch in branches),
    ]


def replace_all(instance: Instance, other: Instance) -> list[Step]:
    """Give the steps that turn one instance into another."""
    values = {each.name: getattr(other, each.name) for each in fields(other) if each.name != "tree"}
    same_tree = not _differs(instance.tree.branches(), other.tree.branches())
    tree_steps = [] if same_tree else replace_tree(instance, other.tree.branches())
    return [SetFields(values), *tree_steps]


def _apply_step(instance: Instance, step: Step, change: Change) -> Step | None:
    tree = instance.tree
    match step:
        case SetFields(values):
            before = {name: getattr(instance, name) for name in values}
            before = {name: old for name, old in before.items() if _differs(old, values[name])}
            for name in before:
                # Plain assignment may clear a second field, which could not be undone.
                object.__setattr__(instance, name, values[name])
            if before.keys() & {"cargoes", "calendar"}:
                instance.share_calendar()
            change.fields.update(before)
            if "calendar" in before:
                # The calendar names the periods, so whatever shows them is out of date.
                change.fields.add("periods")
            return SetFields(before) if before else None
        case SetNodes(nodes):
            old = {key: tree[key] for key, node in nodes.items() if _differs(tree[key], node)}
            for node_id in old:
                tree[node_id] = nodes[node_id]
            change.edited.update(old)
            return SetNodes(old) if old else None
        case Insert(parent, branch, position):
            refuse_above_limits(
                nodes=len(tree) + branch.size(), periods=tree.depth(parent) + branch.height()
            )
            node_id = tree.insert(parent, branch, position)
            change.added.update(tree.walk(node_id))
            change.reshaped.add(parent)
            return Remove(node_id)
        case Remove(node_id):
            return _note_removal(change, Reparent(*tree.remove(node_id)))
        case Reparent(families, new):
            undo = Reparent(*tree.reparent(families, new))
            change.added.update(new)
            change.rearranged |= any(
                [child for child in children if child not in new]
                != [child for child in undo.families.get(parent, ()) if child not in undo.new]
                for parent, children in families.items()
            )
            return _note_removal(change, undo) if families else None


def _note_removal(change: Change, undo: Reparent) -> Reparent:
    change.removed.update(undo.new)
    change.reshaped |= undo.families.keys() - undo.new.keys()
    return undo


def _differs(old: object, new: object) -> bool:
    # 1/2 equals 0.5, but is saved differently.
    return old is not new and (old != new or repr(old) != repr(new))
