"""Typing a node's name, probability or demand where it is drawn."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent

from fuelplan_gui.desktop.canvas.bundles import DEMAND
from fuelplan_gui.desktop.canvas.view import TreeView
from fuelplan_gui.desktop.widgets.entries import read_amount, read_node_name, read_node_probability
from fuelplan_gui.desktop.widgets.fields import ValueField
from fuelplan_gui.instance.edits.steps import Step
from fuelplan_gui.instance.edits.value_edits import set_on_nodes
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.language import _

# In the order in which Tab visits them.
PARTS = ("name", "probability", "demand")
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class NodeField(ValueField):
    """The field in which one value is typed on the tree.

    Enter keeps what was typed, Escape drops it, and Tab goes on.
    """

    # With the step to the part that is wanted next: -1, 1, or 0 for none.
    ended = Signal(int)

    def __init__(self, view: TreeView, node_id: int, part: str) -> None:
        node = view.rows.tree[node_id]
        value: object
        read: Callable[[str, str], Any]
        if part == "name":
            name, tip = _("Name"), _("Tab goes on to the probability and the demand.")
            value, read = node.name, self._read_name
        elif part == "probability":
            name, tip = _("Probability"), _("Type a probability as 0.3, 30%, 1/3 or rest.")
            value, read = node.probability, read_node_probability
        else:
            name, tip = _("Thermal demand"), _("Leave it empty to use the period's demand.")
            value, read = node.values.get(DEMAND), read_amount
        super().__init__(
            name, tip, read, str if part == "name" else show_exact, optional=part == "demand"
        )
        self.node_id, self.part = node_id, part
        self._view = view
        self._node_ids = view.document.selected_nodes()
        self._over = False
        self.setParent(view.viewport())
        self.set_value(value)
        if part == "demand":
            inherited = view.document.instance.period_values(view.rows.tree.depth(node_id))
            self.setPlaceholderText(show_exact(inherited[DEMAND]))
        self.selectAll()
        self.follow_node()
        view.moved.connect(self.follow_node)

    def steps(self, value: object) -> list[Step]:
        """Give the edit that gives the value to all the nodes that were selected."""
        instance = self._view.document.instance
        entries = {DEMAND if self.part == "demand" else self.part: value}
        node_ids = [node_id for node_id in self._node_ids if node_id in instance.tree]
        return set_on_nodes(instance, dict.fromkeys(node_ids, entries))

    def follow_node(self) -> None:
        placing = self._view.placing
        placed = placing.nodes.get(self.node_id)
        if placed is None:
            # Out of sight, but still open: scrolling must not lose what is half typed.
            self.move(0, -100)
            return
        box = placing.name_box(placed)
        if self.part == "probability":
            box = placing.probability_box(placed).adjusted(-22, 0, 2, 0)
        elif self.part == "demand":
            box = placing.figure_box(box, placed.period, "demand").adjusted(-16, 0, 6, 0)
        scale = placing.viewpoint.magnification
        height = max(self.sizeHint().height(), box.height() * scale)
        top = min(box.center().y() * scale - height / 2, placing.viewpoint.pixels_high - height)
        self.setGeometry(QRectF(box.left() * scale, top, box.width() * scale, height).toRect())

    def finish(self, step: int = 0) -> bool:
        """Keep what was typed and close. What cannot be read stays open, with the reason."""
        self.editingFinished.emit()
        if not self.error:
            self.drop(step)
        return not self.error

    def drop(self, step: int = 0) -> None:
        if not self._over:
            self._over = True
            self._view.moved.disconnect(self.follow_node)
            self.committed.disconnect()
            if self.window().focusWidget() in (self, None):
                self._view.setFocus()
            self.hide()
            self.deleteLater()
            self.ended.emit(step)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            key = event.key()
            plain = not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
            ours = key == Qt.Key.Key_Escape or (key in _ENTER and plain)
            if event.type() == QEvent.Type.ShortcutOverride and ours:
                event.accept()
                return True
            if event.type() == QEvent.Type.KeyPress and self._take_key(event):
                return True
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        staying = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
        if not self._over and event.reason() not in staying and not self.finish():
            self._view.document.said.emit(self.error)
            self.drop()

    def _take_key(self, event: QKeyEvent) -> bool:
        key = event.key()
        if key == Qt.Key.Key_Escape:
            self.drop()
        elif key in _ENTER:
            self.finish()
        elif key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            back = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.finish(-1 if back or key == Qt.Key.Key_Backtab else 1)
        else:
            return key in (Qt.Key.Key_Up, Qt.Key.Key_Down)
        return True

    def _read_name(self, text: str, decimal: str) -> str:
        name = read_node_name(text, decimal)
        # A sibling's name is refused here, while the field is still open to mend it.
        self.steps(name)
        return name
