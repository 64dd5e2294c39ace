"""The tree under the planner's hands: mouse, wheel and arrow keys."""

import math

from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from fuelplan_gui.desktop.canvas.commands import TreeCommands
from fuelplan_gui.desktop.canvas.gestures import DragBranches, Gesture, Pan, RubberBand
from fuelplan_gui.desktop.canvas.pens import Pens
from fuelplan_gui.desktop.canvas.selecting import in_period, range_to, step_from
from fuelplan_gui.desktop.canvas.view import TreeView
from fuelplan_gui.desktop.canvas.viewpoint import HEADING
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.plain_text import plain_tip, show_error
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _

_CONTROL = Qt.KeyboardModifier.ControlModifier
_SHIFT = Qt.KeyboardModifier.ShiftModifier
_EDGE = 16


class TreeCanvas(TreeView):
    # The signal carries the point of the screen at which to open the menu.
    menu_wanted = Signal(QPoint)
    # One of its commands was chosen from a menu while another view covers it.
    wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.commands = TreeCommands(self)
        self._gesture: Gesture | None = None
        self._space_held = False
        self._edge_timer = QTimer(self, interval=30)
        self._edge_timer.timeout.connect(self._scroll_at_edges)
        self.reshaped.connect(self._end_gesture)
        self.setAccessibleName(_("Scenario tree"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setMouseTracking(True)

    def paint_over(self, pens: Pens) -> None:
        if self._gesture and self._gesture.dragging:
            self._gesture.paint(pens)
            return
        for name, box in self._handles().items():
            adds = name == "add"
            colour = pens.theme.accent if adds else pens.theme.faint_text
            pens.fill(colour)
            pens.painter.drawEllipse(box)
            pens.stroke(pens.theme.paper, 1.6)
            x, y = box.center().x(), box.center().y()
            if adds:
                lines = [QLineF(x - 3, y, x + 3, y), QLineF(x, y - 3, x, y + 3)]
            else:
                tip = 1.5 if name == "unfold" else -1.5
                lines = [QLineF(x - tip, y + end, x + tip, y) for end in (-3, 3)]
            pens.painter.drawLines(lines)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        point, button = self._point(event.position()), event.button()
        if self._gesture:
            self._end_gesture()
        elif button == Qt.MouseButton.MiddleButton or self._space_held:
            self._gesture = Pan(self, point)
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        elif button == Qt.MouseButton.LeftButton:
            try:
                self._press(point, event.modifiers())
            except InputError as error:
                show_error(self, _("The tree was not changed."), str(error))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self._point(event.position())
        if self._gesture:
            self._gesture.move(point)
            if self._gesture.dragging and self._gesture.scrolls_at_edges:
                self._edge_timer.start()
            self.viewport().update()
        elif not self._handle_at(point):
            hit = self.placing.hit(point)
            self._hover(hit[0].node_id if hit else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture = self._gesture
        self._end_gesture()
        if gesture:
            gesture.move(self._point(event.position()))
            try:
                gesture.release(event.modifiers())
            except InputError as error:
                show_error(self, _("The tree was not changed."), str(error))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self._point(event.position())
        hit = self.placing.hit(point)
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if not hit or not plain or self._handle_at(point):
            self.mousePressEvent(event)
        elif (bundle := self.placing.bundle_at(hit[0], point)) and len(bundle.nodes) == 1:
            self.select(bundle.nodes)
            self.reveal(bundle.nodes[0], to_edit=True)
        elif hit[1] == "hidden" or not hit[0].labelled:
            self.zoom_by(4, event.position())
        else:
            self.select([hit[0].node_id])
            self.commands.type_into(hit[1])

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & _CONTROL:
            self.zoom_step(event.angleDelta().y() / 120, event.position())
            return
        travel = QPointF(event.angleDelta()) / 2
        if event.modifiers() & _SHIFT and not travel.x():
            travel = QPointF(travel.y(), 0)
        self.pan_by(-travel.x(), -travel.y())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        at = event.globalPos()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            hit = self.placing.hit(self._point(QPointF(event.pos())))
            if hit:
                node_id, selection = hit[0].node_id, self.document.selection
                self.select(selection if node_id in selection else [node_id], node_id)
        elif placed := self.placing.nodes.get(self.document.current or ROOT):
            corner = placed.box.bottomLeft() * self.viewpoint.magnification
            at = self.viewport().mapToGlobal(corner.toPoint())
        self.menu_wanted.emit(at)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, document = event.key(), self.document
        if key == Qt.Key.Key_Space:
            self._hold_space(True)
        elif key == Qt.Key.Key_Escape and self._gesture:
            self._end_gesture()
        elif key == Qt.Key.Key_Escape:
            self.select([])
        elif (reached := step_from(self.rows, document.current, key)) is not None:
            kept = document.selection if event.modifiers() & _SHIFT else frozenset()
            document.select(kept | {reached}, reached)
            self.reveal(reached)
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._hold_space(False)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._hold_space(False)
        self.viewport().update()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            tip = self._tip_at(self._point(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), plain_tip(tip), self)
            return True
        if isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self.zoom_by(1 + event.value(), event.position())
            return True
        if event.type() == QEvent.Type.Leave:
            self._hover(None)
        return super().viewportEvent(event)

    def _point(self, pixel: QPointF) -> QPointF:
        return pixel / self.viewpoint.magnification

    def _press(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        document, hit = self.document, self.placing.hit(point)
        adding = bool(modifiers & (_CONTROL | _SHIFT))
        if (handle := self._handle_at(point)) and self.hovered is not None:
            node_id = self.hovered
            if handle == "add":
                self.select([node_id])
                self.commands.add_branch()
            else:
                self.set_folded([node_id], handle == "fold")
        elif point.y() < HEADING:
            period = in_period(self.rows, math.ceil(self.viewpoint.period_at(point.x())))
            self.select([*period, *(document.selection if adding else ())])
        elif hit and hit[1] == "hidden" and self.rows.is_folded(hit[0].node_id):
            self.set_folded([hit[0].node_id], False)
        elif not hit or hit[1] == "hidden":
            self._gesture = RubberBand(self, point, adding=adding)
        elif modifiers & _SHIFT:
            reached = range_to(self.rows.tree, document.current, hit[0].node_id)
            self.select(document.selection.union(reached), hit[0].node_id)
        else:
            self._gesture = DragBranches(self, point, self.commands, hit[0].node_id, toggle=adding)

    def _end_gesture(self) -> None:
        self._gesture = None
        self._edge_timer.stop()
        self._hold_space(self._space_held)
        self.viewport().update()

    def _scroll_at_edges(self) -> None:
        if self._gesture:
            x, y, viewpoint = self._gesture.point.x(), self._gesture.point.y(), self.viewpoint
            across = min(0.0, x - _EDGE) + max(0.0, x - viewpoint.width + _EDGE)
            down = min(0.0, y - HEADING - _EDGE) + max(0.0, y - viewpoint.height + _EDGE)
            if across or down:
                self.pan_by(across, down)

    def _hold_space(self, held: bool) -> None:
        self._space_held = held
        shape = Qt.CursorShape.OpenHandCursor if held else Qt.CursorShape.ArrowCursor
        self.viewport().setCursor(shape)

    def _hover(self, node_id: int | None) -> None:
        if node_id != self.hovered:
            self.hovered = node_id
            self.viewport().update()

    def _handles(self) -> dict[str, QRectF]:
        """List the round buttons beside the node under the pointer."""
        placed = None if self.hovered is None else self.placing.nodes.get(self.hovered)
        if placed is None or not placed.labelled:
            return {}
        handles = {"add": self.placing.add_handle(placed)}
        if placed.parent and placed.span.reach:
            handles["fold" if placed.span.children else "unfold"] = self.placing.fold_handle(placed)
        return handles

    def _handle_at(self, point: QPointF) -> str:
        boxes = self._handles().items()
        return next((name for name, box in boxes if box.adjusted(-1, -1, 1, 1).contains(point)), "")

    def _tip_at(self, point: QPointF) -> str:
        if handle := self._handle_at(point):
            return _("Add a branch") if handle == "add" else _("Fold or unfold")
        if point.y() < HEADING:
            return _("Click a heading to select every node of its period.")
        hit = self.placing.hit(point)
        if hit and (bundle := self.placing.bundle_at(hit[0], point)):
            return self.captions.bundle_description(bundle)
        if hit and hit[1] == "hidden":
            folded = self.rows.is_folded(hit[0].node_id)
            return _("Click to unfold.") if folded else _("Double-click to zoom in.")
        return self.captions.description(hit[0].node_id) if hit else ""
