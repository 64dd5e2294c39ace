"""Painting a strip: the periods after a node as one piece, with a small line through them.

The line is the closing stock in a solved tree, and otherwise the thermal demand. Where the strip
stands for several scenarios, a band shows their least and their greatest.
"""

from collections.abc import Set
from functools import cached_property

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPolygonF

from fuelplan_gui.desktop.canvas.bundles import Bundle
from fuelplan_gui.desktop.canvas.colouring import Colouring
from fuelplan_gui.desktop.canvas.marks import paint_decision
from fuelplan_gui.desktop.canvas.pens import Pens, blend
from fuelplan_gui.desktop.canvas.placing import Placed, Placing
from fuelplan_gui.desktop.canvas.solved import SolvedTree
from fuelplan_gui.language import _
from fuelplan_gui.wording.node_plan import show_node_volume

# A decision that fewer of a bundle's scenarios take is left to the tooltip.
_LEAST_MARKED = 0.1
_MARK = 7


class StripPainter:
    def __init__(
        self,
        pens: Pens,
        placing: Placing,
        colouring: Colouring | None,
        selected: Set[int],
        path: Set[int],
    ) -> None:
        self._pens, self._placing, self._colouring = pens, placing, colouring
        self._selected, self._path = selected, path
        self._captions, theme = placing.captions, pens.theme
        self._edge = blend(theme.faint_text, theme.paper, 0.6)
        self._plain = blend(theme.accent, theme.paper, 0.09 if theme.dark else 0.05)
        self._band = QColor(theme.text)
        self._band.setAlpha(45)

    @cached_property
    def _ends(self) -> tuple[float, float]:
        """Give the ends of the scale that all strips share, so that they can be compared."""
        if solved := self._captions.solved:
            return solved.stock_ends
        strips = (placed.strip for placed in self._placing.nodes.values())
        ends = [end for strip in strips for bundle in strip for end in bundle.demands]
        return min(ends, default=0), max(ends, default=0)

    def scale_text(self) -> str:
        least, most = map(show_node_volume, self._ends)
        text = (
            _("stock, {least} to {most}")
            if self._captions.solved
            else _("demand, {least} to {most}")
        )
        return text.format(least=least, most=most)

    def paint(self, placed: Placed) -> None:
        pens, theme, box = self._pens, self._pens.theme, self._placing.strip_box(placed)
        rights = [self._placing.sides[bundle.period][1] for bundle in placed.strip]
        sides = zip([box.left(), *rights], rights, strict=False)
        cells = [QRectF(left, box.top(), right - left, box.height()) for left, right in sides]
        lit = placed.node_id in self._path and not self._path.isdisjoint(placed.strip[0].nodes)
        pens.stroke(theme.accent if lit else self._edge, 2 if lit else 1)
        middle = int(placed.y) + 0.5
        pens.painter.drawLine(QLineF(placed.box.right(), middle, box.left(), middle))
        pens.painter.fillRect(box, self._plain)
        troubled = placed.node_id in self._captions.troubled
        for bundle, cell in zip(placed.strip, cells, strict=True):
            if colour := self._fill(bundle, troubled):
                pens.painter.fillRect(cell, colour)
        pens.stroke(theme.accent if lit else theme.line)
        pens.painter.drawRect(box.adjusted(0.5, 0.5, -0.5, -0.5))
        points = self._paint_line(placed, box, cells)
        if solved := self._captions.solved:
            # The marks keep to the half of the strip that the line mostly leaves free.
            is_low = sum(point.y() for point in points) > len(points) * box.center().y()
            for bundle, cell in zip(placed.strip, cells, strict=True):
                y = box.top() + 4.5 if is_low else box.bottom() - 4.5
                self._paint_marks(solved, bundle, cell, y)
        pens.stroke(theme.accent, 2)
        for bundle, cell in zip(placed.strip, cells, strict=True) if lit else ():
            if not self._selected.isdisjoint(bundle.nodes):
                pens.painter.drawRect(cell.adjusted(1, 1, -1, -1))

    def _fill(self, bundle: Bundle, troubled: bool) -> QColor | None:
        theme, colouring, solved = self._pens.theme, self._colouring, self._captions.solved
        if troubled and (severity := self._captions.worst(bundle.nodes)):
            return blend(getattr(theme, severity), theme.paper, 0.4)
        if colouring and solved and colouring.key == "stock":
            return colouring.shade(solved.stocks(bundle).mean, theme)
        return colouring.mean_colour(bundle.nodes, theme) if colouring else None

    def _paint_line(self, placed: Placed, box: QRectF, cells: list[QRectF]) -> list[QPointF]:
        """Return the line's point in each cell."""
        pens, solved, (low, high) = self._pens, self._captions.solved, self._ends
        foot, rise = box.bottom() - 3, (box.height() - 6) / ((high - low) or 1)
        across = [cell.center().x() for cell in cells]
        if solved:
            figures = [solved.stocks(bundle)[:3] for bundle in placed.strip]
            figures.insert(0, (solved.nodes[placed.node_id].stock,) * 3)
        else:
            demands = [bundle.demands for bundle in placed.strip]
            figures = [(least, (least + most) / 2, most) for least, most in demands[:1] + demands]
        # The line runs from edge to edge, so that a strip of one period has one too.
        across, figures = [box.left() + 1, *across, box.right() - 1], [*figures, figures[-1]]
        least, middle, most = (
            [QPointF(x, foot - (y - low) * rise) for x, y in zip(across, each, strict=True)]
            for each in zip(*figures, strict=True)
        )
        has_band = any(each[0] < each[2] for each in figures)
        if has_band:
            pens.fill(self._band)
            pens.painter.drawPolygon(QPolygonF([*least, *reversed(most)]))
        pens.stroke(pens.theme.text if solved else pens.theme.faint_text)
        for line in (least, most) if has_band and not solved else (middle,):
            pens.painter.drawPolyline(line)
        return middle[1:-1]

    def _paint_marks(self, solved: SolvedTree, bundle: Bundle, cell: QRectF, y: float) -> None:
        shares = solved.stocks(bundle).decided.items()
        marks = [each for each in shares if each[1] >= _LEAST_MARKED][: int(cell.width() // _MARK)]
        painter = self._pens.painter
        for index, (kind, share) in enumerate(marks):
            painter.setOpacity(0.25 + 0.75 * share)
            x = cell.center().x() + _MARK * (index - (len(marks) - 1) / 2)
            paint_decision(self._pens, QPointF(x, y), kind, 2.8)
        painter.setOpacity(1)
