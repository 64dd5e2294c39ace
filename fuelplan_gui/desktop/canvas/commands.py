"""What the menus, keys and gestures do to the tree. Each edit is one undo step."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from fuelplan_gui.desktop.canvas.node_field import PARTS, NodeField
from fuelplan_gui.desktop.canvas.typed_branches import TypedBranches
from fuelplan_gui.desktop.canvas.view import TreeView
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.edits import tree_edits
from fuelplan_gui.instance.edits.steps import Change, Step
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.source import NO_SOURCE
from fuelplan_gui.instance.tree import ROOT, Branch, ScenarioTree
from fuelplan_gui.language import _, show_number


class TreeCommands(QObject):
    # The parents whose branches may no longer sum to 1.
    unbalanced = Signal(object)

    def __init__(self, view: TreeView) -> None:
        super().__init__(view)
        self._view, self._document = view, view.document
        self._field: NodeField | None = None
        self._typed = TypedBranches()
        self._document.was_reset.connect(self._start_afresh)
        self._document.edited.connect(self._follow_edit)

    @property
    def _tree(self) -> ScenarioTree:
        return self._document.instance.tree

    @property
    def _current(self) -> int:
        return self._document.current or ROOT

    def finish_typing(self) -> bool:
        """Enter what is being typed. The answer is False if it cannot be read."""
        return self._field is None or self._field.finish()

    def type_into(self, part: str) -> None:
        """Edit the current node in place. The value goes to every selected node."""
        if self._current == ROOT or not self.finish_typing():
            return
        self._view.reveal(self._current, to_edit=True)
        self._field = field = NodeField(self._view, self._current, part)
        field.committed.connect(self._set_typed)
        field.ended.connect(self._go_on_typing)
        field.show()
        field.setFocus()
        self._document.said.emit(field.accessibleDescription())

    def add_branch(self) -> None:
        self._add(self._current, None)

    def add_sibling(self) -> None:
        parent = self._tree.parent(self._current)
        self._add(parent, self._tree.children(parent).index(self._current) + 1)

    def delete(self, text: str = "") -> None:
        chosen = self._chosen()
        parent = self._tree.parent(chosen[0])
        place = self._tree.children(parent).index(chosen[0])
        self._reshape(text or _("Delete branches"), tree_edits.delete(self._tree, chosen))
        left = self._tree.children(parent)
        self._view.select([left[min(place, len(left) - 1)] if left else parent])

    def copy(self) -> None:
        chosen = self._chosen() or self._tree.children(ROOT)
        _copy_branches([self._tree.branch(node_id) for node_id in chosen])

    def cut(self) -> None:
        self.copy()
        self.delete(_("Cut branches"))

    def paste(self) -> None:
        parents = sorted(self._document.selection) or [ROOT]
        steps = tree_edits.paste(self._document.instance, parents, _copied_branches())
        self._select_added(self._reshape(_("Paste branches"), steps))

    def duplicate(self) -> None:
        steps = tree_edits.duplicate(self._tree, self._chosen())
        self._select_added(self._reshape(_("Duplicate branches"), steps))

    def drop(self, parent: int, position: int | None, *, copy: bool) -> None:
        """Move or copy the selected subtrees."""
        instance = self._document.instance
        if copy:
            branches = [self._tree.branch(node_id) for node_id in self._chosen()]
            steps = tree_edits.paste(instance, [parent], branches, position)
            self._select_added(self._reshape(_("Copy branches"), steps))
        else:
            steps = tree_edits.move(instance, self._chosen(), parent, position)
            self._reshape(_("Move branches"), steps)
            self._view.reveal(self._current)

    def shift(self, step: int) -> None:
        """Move the current node up (-1) or down (1) among its siblings."""
        node_id = self._current
        parent = self._tree.parent(node_id)
        position = self._tree.children(parent).index(node_id) + (2 if step > 0 else -1)
        steps = tree_edits.move(self._document.instance, [node_id], parent, max(0, position))
        self._document.edit(_("Move branches"), steps)
        self._view.reveal(node_id)

    def spread(self) -> None:
        steps = tree_edits.spread_branches(self._document.instance, self._current)
        self._document.edit(_("Give branches to the whole period"), steps)

    def normalise(self, parents: Iterable[int] = ()) -> None:
        steps = tree_edits.normalise(self._tree, parents or self._families())
        self._document.edit(_("Normalise probabilities"), steps)

    def share_equally(self, parents: Iterable[int] = ()) -> None:
        steps = tree_edits.share_equally(self._tree, parents or self._families())
        self._document.edit(_("Share probability equally"), steps)

    def kept_branches(self) -> set[int]:
        """Give the branches that were just typed or added, or else those that are selected."""
        return self._typed.to_keep(self._tree) or set(self._document.selected_nodes())

    def scale_others(self, kept: set[int] | None = None) -> None:
        """Keep some branches' probabilities, and fit their siblings' to them."""
        if kept is None:
            selected, kept = set(self._document.selected_nodes()), self.kept_branches()
            # From the menu, it is meant for the families of the selection.
            families = set(map(self._tree.parent, selected))
            kept = {each for each in kept if self._tree.parent(each) in families} or selected
        steps = tree_edits.normalise(self._tree, set(map(self._tree.parent, kept)), kept)
        self._document.edit(_("Adjust the other branches"), steps)

    def _chosen(self) -> list[int]:
        return tree_edits.topmost(self._tree, self._document.selection)

    def _families(self) -> set[int]:
        """Give the parents that the selection stands for.

        A node stands for itself, unless it is a leaf or only its siblings' probabilities are wrong.
        """
        wrong_sum, found = self._view.captions.wrong_sum, set()
        for node_id in self._document.selection:
            parent = self._tree.parent(node_id)
            only_above = wrong_sum(parent) is not None and wrong_sum(node_id) is None
            found.add(parent if only_above or not self._tree.children(node_id) else node_id)
        return found

    def _add(self, parent: int, position: int | None) -> None:
        steps = tree_edits.add_branch(self._document.instance, parent, position)
        self._select_added(self._reshape(_("Add a branch"), steps))
        self.type_into("name")

    def _reshape(self, text: str, steps: list[Step]) -> Change:
        change = self._document.edit(text, steps)
        added = change.added
        self._typed.note(self._tree, (n for n in added if self._tree.parent(n) not in added))
        self.unbalanced.emit(change.reshaped)
        if "periods" in change.fields:
            count = show_number(self._document.instance.horizon)
            self._document.said.emit(_("The tree now has {count} periods.").format(count=count))
        return change

    def _select_added(self, change: Change) -> None:
        added = change.added
        self._document.select(each for each in added if self._tree.parent(each) not in added)

    def _set_typed(self, value: object) -> None:
        if field := self._field:
            texts = {
                "name": _("Rename"),
                "probability": _("Change the probability"),
                "demand": _("Change the demand"),
            }
            change = self._document.edit(texts[field.part], field.steps(value))
            if field.part == "probability":
                self._typed.note(self._tree, change.edited)
                self.unbalanced.emit(set(map(self._tree.parent, change.edited)))

    def _go_on_typing(self, step: int) -> None:
        field, self._field = self._field, None
        if field and step and 0 <= (index := PARTS.index(field.part) + step) < len(PARTS):
            self.type_into(PARTS[index])

    def _follow_edit(self, change: Change) -> None:
        self._typed.follow(self._tree, change)
        if self._field and self._field.node_id not in self._tree:
            self._drop_field()

    def _start_afresh(self) -> None:
        self._typed = TypedBranches()
        self._drop_field()

    def _drop_field(self) -> None:
        if self._field:
            self._field.drop()


def _copy_branches(branches: Sequence[Branch]) -> None:
    """Put the branches on the clipboard as the text of a study, which any window can read."""
    tree = ScenarioTree(branches)
    holder = Instance(periods=(Period(),) * tree.height(), tree=tree)
    QGuiApplication.clipboard().setText(to_xml(holder).decode())


def _copied_branches() -> list[Branch]:
    text = QGuiApplication.clipboard().text().strip()
    is_instance = "<fuelplan" in text
    branches = from_xml(text.encode(errors="replace")).tree.branches() if is_instance else ()
    if not branches:
        raise InputError(_("The clipboard holds no branches. Copy some from a tree first."))
    return [_without_lines(branch) for branch in branches]


def _without_lines(branch: Branch) -> Branch:
    """A problem must not cite a line of the clipboard as if it were a line of the file."""
    terms = tuple(replace(each, source=NO_SOURCE) for each in branch.node.terms)
    node = replace(branch.node, source=NO_SOURCE, terms=terms)
    return Branch(node, tuple(map(_without_lines, branch.children)))
