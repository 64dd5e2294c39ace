"""The nodes in view and their boxes. The work depends on the picture's size, not on the tree's."""

from dataclasses import dataclass, field
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF

from fuelplan_gui.desktop.canvas.bundles import Bundle
from fuelplan_gui.desktop.canvas.captions import Captions, Figure
from fuelplan_gui.desktop.canvas.cards import Card, fill_card
from fuelplan_gui.desktop.canvas.columns import (
    NAME_LINE,
    NOTE_LINE,
    PADDING,
    TALLEST_BUNDLE,
    note_lines,
)
from fuelplan_gui.desktop.canvas.rows import Rows, RowSpan
from fuelplan_gui.desktop.canvas.viewpoint import HEADING, LABELLED, ROOMY, Viewpoint
from fuelplan_gui.instance.tree import ROOT

# Siblings closer than this cannot be told apart, and are drawn as one block.
_FINEST = 2.5
_HANDLE = 7
_TALLEST_STRIP = 44
_TYPING_WIDTH = 50


@dataclass(slots=True)
class Placed:
    node_id: int
    period: int
    span: RowSpan
    box: QRectF
    # Where the rows of its subtree begin and end.
    top: float
    bottom: float
    parent: "Placed | None"
    labelled: bool
    card: Card = field(default_factory=Card)
    # True if its descendants are too close to draw.
    packed: bool = False
    # What follows it, where that is drawn as one piece.
    strip: list[Bundle] = field(default_factory=list)
    # True if it is the last of a strip, and is placed only for the edges that go on from it.
    ends_strip: bool = False

    @property
    def compact(self) -> bool:
        return self.parent is not None and self.bottom - self.top < ROOMY

    @property
    def y(self) -> float:
        return self.box.center().y()


class Placing:
    def __init__(self, rows: Rows, viewpoint: Viewpoint, captions: Captions) -> None:
        self.rows, self.viewpoint, self.captions = rows, viewpoint, captions
        self.nodes: dict[int, Placed] = {}
        self.columns = viewpoint.columns
        self._pitch, self._height = viewpoint.pitch, viewpoint.height
        self.sides = [viewpoint.sides(period) for period in range(viewpoint.periods + 1)]
        self._last_period = viewpoint.period_at(viewpoint.width) + 1
        self._place(ROOT, viewpoint.y(0), None)

    def name_box(self, placed: Placed) -> QRectF:
        """Give the first line of a node's box."""
        return placed.box.adjusted(0, 0, 0, -NOTE_LINE * placed.card.lines)

    def figure_box(self, line: QRectF, period: int, figure: Figure) -> QRectF:
        """Give the box of a figure on a node's line.

        A figure that the period does not show gets the end of the line, to be typed in.
        """
        right, widths = line.right() - PADDING, self.columns[period].figures
        if figure in widths:
            names = list(widths)
            right -= sum(widths[each] for each in names[names.index(figure) + 1 :])
        width = widths.get(figure, _TYPING_WIDTH)
        return QRectF(right - width, line.top(), width, line.height())

    def probability_box(self, placed: Placed) -> QRectF:
        width = max(33, min(self.columns[placed.period].gap - 13, 48))
        height = min(14, placed.box.height())
        return QRectF(placed.box.left() - width - 1, placed.y - height / 2, width, height)

    def strip_box(self, placed: Placed) -> QRectF:
        left, right = self.sides[placed.period + 1][0], self.sides[placed.strip[-1].period][1]
        room = placed.bottom - placed.top
        height = min(int(room - (2 if room >= ROOMY else 1)), _TALLEST_STRIP)
        return QRectF(left, round(placed.y - height / 2), right - left, height)

    def bundle_box(self, placed: Placed, period: int) -> QRectF:
        box = self.strip_box(placed)
        box.setLeft(max(box.left(), self.sides[period - 1][1]))
        box.setRight(self.sides[period][1])
        return box

    def bundle_at(self, placed: Placed, point: QPointF) -> Bundle | None:
        """Return the part of a node's strip that is at a point."""
        found = (b for b in placed.strip if self.bundle_box(placed, b.period).contains(point))
        return next(found, None)

    def fork(self, placed: Placed) -> float:
        """Return where a node's edges part."""
        gap = self.columns[placed.period + 1].gap
        return placed.box.right() + max(9, int(gap) - 52) + 0.5

    def add_handle(self, placed: Placed) -> QRectF:
        return _around(QPointF(placed.box.right() + 2, placed.y))

    def fold_handle(self, placed: Placed) -> QRectF:
        return _around(QPointF(placed.box.right() + 3 + 2 * _HANDLE, placed.y))

    def hit(self, point: QPointF) -> tuple[Placed, str] | None:
        """Find the node at a point, and which part of it: name, demand, probability or hidden."""
        if point.y() < HEADING:
            return None
        for placed in self.nodes.values():
            if placed.top - NAME_LINE <= point.y() <= placed.bottom + NAME_LINE and (
                part := self._part_at(placed, point)
            ):
                return placed, part
        return None

    def _part_at(self, placed: Placed, point: QPointF) -> str:
        if placed.ends_strip:
            return ""
        if placed.box.adjusted(0, -0.5, 0, 0.5).contains(point):
            shown = "demand" in self.columns[placed.period].figures
            demand = self.figure_box(self.name_box(placed), placed.period, "demand")
            return "demand" if shown and demand.contains(point) else "name"
        if placed.labelled and placed.parent and self.probability_box(placed).contains(point):
            return "probability"
        hides = placed.packed or placed.strip or self.rows.is_folded(placed.node_id)
        if hides and placed.top <= point.y() < placed.bottom:
            last = placed.strip[-1].period if placed.strip else placed.period + placed.span.reach
            end = self.sides[last][1]
            return "hidden" if placed.box.right() < point.x() < end else ""
        return ""

    def _place(self, node_id: int, top: float, parent: Placed | None) -> None:
        span = self.rows[node_id]
        period = parent.period + 1 if parent else 0
        room = span.rows * self._pitch
        bottom = top + room
        in_view = bottom > HEADING and top < self._height
        labelled = parent is None or (in_view and room >= LABELLED)
        left, right = self.sides[period]
        card = Card()
        if labelled:
            lines = note_lines(
                min(room, self._height - HEADING) if parent else self._height - HEADING
            )
            column, compact = self.columns[period], bool(parent) and room < ROOMY
            card = fill_card(self.captions, node_id, column, right - left, lines, compact)
            height = NAME_LINE + NOTE_LINE * card.lines
            height = min(height, int(room - (2 if room >= ROOMY else 0))) if parent else height
        else:
            height = max(1, min(int(room - 1.5), 8))
        # A node slides along its subtree's rows to stay in view, so the way to a leaf is seen.
        y = (top + bottom - height) / 2
        if room > height + 8:
            margin = max(3, min(0.3 * self._height, (room - height) / 4))
            y = max(HEADING + margin, min(y, self._height - height - margin))
            y = max(top + 1, min(y, bottom - height - 1))
        y = max(-50.0, min(y, self._height + 50))
        box = QRectF(left, round(y), right - left, height)
        placed = Placed(node_id, period, span, box, top, bottom, parent, labelled, card)
        self.nodes[node_id] = placed
        if span.children and in_view and period < self._last_period:
            narrow = self.columns[period + 1].narrow
            if labelled and narrow:
                self._place_strip(placed)
            elif labelled and room < TALLEST_BUNDLE and self._too_close_to_label(span):
                placed.strip = self.captions.bundles.after(node_id, self.viewpoint.periods)
            elif narrow or room < _FINEST * min(len(span.children), 4):
                placed.packed = True
            else:
                self._place_children(placed)

    def _place_children(self, placed: Placed) -> None:
        span, top = placed.span, placed.top
        for index in self._children_in_view(span, top):
            self._place(span.children[index], top + span.starts[index] * self._pitch, placed)

    def _place_strip(self, placed: Placed) -> None:
        """Place a strip. Where the tree branches again after it, the cards go on from its end."""
        periods, last = self.viewpoint.periods, placed.period + 1
        while last < periods and self.columns[last + 1].narrow:
            last += 1
        placed.strip = strip = self.captions.bundles.after(placed.node_id, last)
        if last == periods or strip[-1].period < last:
            return
        end = strip[-1].nodes[0]
        span = self.rows[end]
        goes_on = len(strip[-1].nodes) == 1 and span.rows == placed.span.rows and span.children
        if not goes_on or self._too_close_to_label(span):
            placed.strip = self.captions.bundles.after(placed.node_id, periods)
        else:
            box = self.bundle_box(placed, last)
            box.moveCenter(QPointF(box.center().x(), placed.y))
            self.nodes[end] = Placed(
                end, last, span, box, placed.top, placed.bottom, placed, False, ends_strip=True
            )
            self._place_children(self.nodes[end])

    def _too_close_to_label(self, span: RowSpan) -> bool:
        edges = pairwise((*span.starts, span.rows))
        return all((end - start) * self._pitch < LABELLED for start, end in edges)

    def _children_in_view(self, span: RowSpan, top: float) -> list[int]:
        """List the children in view, and one more on each side for the sake of its edge."""
        index = max(0, span.child_at((HEADING - top) / self._pitch) - 1)
        last = min(len(span.children) - 1, span.child_at((self._height - top) / self._pitch) + 1)
        found = []
        while index <= last:
            found.append(index)
            index = max(index + 1, span.child_at(span.starts[index] + _FINEST / self._pitch))
        return found


def _around(centre: QPointF) -> QRectF:
    return QRectF(centre.x() - _HANDLE, centre.y() - _HANDLE, 2 * _HANDLE, 2 * _HANDLE)
