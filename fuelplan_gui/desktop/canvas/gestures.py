"""What a drag does, from the press of a button to its release: one small class each."""

import math
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from fuelplan_gui.desktop.canvas.commands import TreeCommands
from fuelplan_gui.desktop.canvas.pens import Pens
from fuelplan_gui.desktop.canvas.view import TreeView
from fuelplan_gui.desktop.widgets.entries import node_count
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _

_LEAST_DRAG = 6


class Gesture:
    """One use of the mouse, from press to release.

    Points are in the picture's coordinates. A press that never travels far is a click.
    """

    scrolls_at_edges = True

    def __init__(self, view: TreeView, start: QPointF) -> None:
        self.view, self.start, self.point = view, start, start
        self.dragging = False

    def move(self, point: QPointF) -> None:
        self.point = point
        self.dragging = self.dragging or (point - self.start).manhattanLength() >= _LEAST_DRAG

    def release(self, modifiers: Qt.KeyboardModifier) -> None:
        pass

    def paint(self, pens: Pens) -> None:
        pass


class Pan(Gesture):
    scrolls_at_edges = False

    def move(self, point: QPointF) -> None:
        travel = self.point - point
        self.view.pan_by(travel.x(), travel.y())
        super().move(point)


class RubberBand(Gesture):
    def __init__(self, view: TreeView, start: QPointF, *, adding: bool) -> None:
        super().__init__(view, start)
        self._kept = view.document.selection if adding else frozenset()
        # The corner stays with the tree, which may scroll under the band.
        self._corner = start.x() + view.viewpoint.left, view.viewpoint.row_at(start.y())

    def release(self, modifiers: Qt.KeyboardModifier) -> None:
        self.view.select(self._kept.union(self._touched() if self.dragging else self._clicked()))

    def paint(self, pens: Pens) -> None:
        if self.dragging:
            tint = QColor(pens.theme.accent)
            tint.setAlpha(36)
            viewpoint = self.view.viewpoint
            shown = QRectF(-9, -9, viewpoint.width + 18, viewpoint.height + 18)
            pens.card(self._band() & shown, tint, pens.theme.accent)

    def _clicked(self) -> list[int]:
        placing = self.view.placing
        hit = placing.hit(self.start)
        bundle = placing.bundle_at(hit[0], self.start) if hit else None
        return bundle.nodes if bundle else []

    def _band(self) -> QRectF:
        viewpoint = self.view.viewpoint
        corner = QPointF(self._corner[0] - viewpoint.left, viewpoint.y(self._corner[1]))
        return QRectF(corner, self.point).normalized().adjusted(0, 0, 0.1, 0.1)

    def _touched(self) -> list[int]:
        """List the nodes in the dragged band, even those scrolled past or too small to be drawn."""
        band, rows, viewpoint = self._band(), self.view.rows, self.view.viewpoint
        placed, pitch = self.view.placing.nodes, viewpoint.pitch
        sides = self.view.placing.sides
        found, pending = [], [(ROOT, 0, viewpoint.y(0))]
        while pending:
            node_id, period, top = pending.pop()
            span, (left, right) = rows[node_id], sides[period]
            bottom = top + span.rows * pitch
            if left > band.right() or top > band.bottom() or bottom < band.top():
                continue
            if node_id in placed and placed[node_id].labelled:
                touched = band.intersects(placed[node_id].box)
            else:
                touched = right >= band.left() and band.top() <= (top + bottom) / 2 <= band.bottom()
            if touched:
                found.append(node_id)
            for child, start in zip(span.children, span.starts, strict=True):
                pending.append((child, period + 1, top + start * pitch))
        return found


class _Landing(NamedTuple):
    parent: int
    position: int | None
    mark: QRectF


class DragBranches(Gesture):
    """Dragging the selection.

    Dropped on a node, it becomes the node's branches. Dropped above or below a node, it becomes its
    siblings.
    """

    def __init__(
        self, view: TreeView, start: QPointF, commands: TreeCommands, node_id: int, *, toggle: bool
    ) -> None:
        super().__init__(view, start)
        self._commands, self._node_id, self._toggle = commands, node_id, toggle
        selection = view.document.selection
        self._was_selected = node_id in selection
        view.select(selection | {node_id} if toggle or self._was_selected else [node_id], node_id)

    def release(self, modifiers: Qt.KeyboardModifier) -> None:
        if self.dragging:
            if landing := self._landing():
                copy = modifiers & (
                    Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
                )
                self._commands.drop(landing.parent, landing.position, copy=bool(copy))
        elif not self._toggle:
            self.view.select([self._node_id])
        elif self._was_selected:
            self.view.select(self.view.document.selection - {self._node_id})

    def paint(self, pens: Pens) -> None:
        if not self.dragging or self._node_id == ROOT or self._node_id not in self.view.rows.tree:
            return
        theme, count = pens.theme, len(self.view.document.selection)
        text = self.view.rows.tree[self._node_id].name
        if count > 1:
            text = node_count(count)
        if landing := self._landing():
            pens.stroke(theme.good, 2.5)
            pens.painter.drawRoundedRect(landing.mark, 4, 4)
            if landing.position is None:
                text = _("{name}, as a branch of this node").format(name=text)
        box = QRectF(self.point.x() + 14, self.point.y() + 8, min(320, pens.width(text) + 16), 20)
        pens.card(box, theme.paper, theme.good if landing else theme.faint_text)
        pens.write(box.adjusted(7, 0, -5, 0), text, theme.text)

    def _landing(self) -> _Landing | None:
        view, point = self.view, self.point
        tree, viewpoint = view.rows.tree, view.viewpoint
        inside = QRectF(0, 0, viewpoint.width, viewpoint.height).contains(point)
        if self._node_id == ROOT or not inside:
            return None
        period = max(0, math.ceil(viewpoint.period_at(point.x())))
        near = view.placing.nodes.get(view.rows.node_at(viewpoint.row_at(point.y()), period))
        if near is None or near.ends_strip:
            return None
        box = near.box
        # A leaf's siblings are close by, so only its very middle means "into".
        rim = box.height() * (0.15 if near.span.reach else 0.35)
        over = box.top() + rim <= point.y() <= box.bottom() - rim
        if near.parent is None or near.period < period or (over and point.x() >= box.left()):
            landing = _Landing(near.node_id, None, box.adjusted(-2, -2, 2, 2))
        else:
            below = point.y() > near.y
            position = near.parent.span.children.index(near.node_id) + below
            y = box.bottom() + 1 if below else box.top() - 1
            landing = _Landing(
                near.parent.node_id, position, QRectF(box.left(), y, box.width(), 0.1)
            )
        into_itself = (view.document.selection - {ROOT}).intersection(tree.lineage(landing.parent))
        return None if into_itself else landing
