"""Painting the placed nodes, the same way on the screen and in an exported picture."""

from collections.abc import Set
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainterPath, QPolygonF

from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.desktop.canvas.bundles import DEMAND
from fuelplan_gui.desktop.canvas.cards import BADGE
from fuelplan_gui.desktop.canvas.colouring import Colouring, ink_on
from fuelplan_gui.desktop.canvas.columns import CHANCE, MARK, NOTE_LINE, PADDING
from fuelplan_gui.desktop.canvas.headings import paint_headings
from fuelplan_gui.desktop.canvas.marks import paint_badge, paint_decision
from fuelplan_gui.desktop.canvas.pens import CENTRE, LEFT, Pens, Style, blend
from fuelplan_gui.desktop.canvas.placing import Placed, Placing
from fuelplan_gui.desktop.canvas.solved import TONES, is_outside_band
from fuelplan_gui.desktop.canvas.strips import StripPainter
from fuelplan_gui.desktop.widgets.entries import scenario_count
from fuelplan_gui.instance.quantity import REST
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _

# Blocks closer than this are painted as one.
_SEAM = 2.5


@dataclass(frozen=True)
class Highlights:
    selected: Set[int] = frozenset()
    # The selected nodes and all those above them.
    path: Set[int] = frozenset()
    current: int | None = None
    hovered: int | None = None


class TreePainter:
    def __init__(
        self, pens: Pens, placing: Placing, colouring: Colouring | None, highlights: Highlights
    ) -> None:
        self._pens, self._painter, self._theme = pens, pens.painter, pens.theme
        self._placing, self._captions = placing, placing.captions
        self._viewpoint = placing.viewpoint
        self._colouring, self._highlights = colouring, highlights
        theme = pens.theme
        self._edge = blend(theme.faint_text, theme.paper, 0.6)
        self._card = blend(theme.accent, theme.paper, 0.09 if theme.dark else 0.05)
        self._block = blend(blend(theme.accent, theme.faint_text, 0.4), theme.paper, 0.2)
        self._small = blend(blend(theme.accent, theme.faint_text, 0.4), theme.paper, 0.42)
        self._tones = _tones_on_tints(theme)
        self._paper = QColor(theme.paper)
        self._lit = blend(theme.accent, theme.paper, 0.2)

    def paint(self) -> None:
        viewpoint = self._viewpoint
        self._painter.fillRect(QRectF(0, 0, viewpoint.width, viewpoint.height), self._theme.paper)
        nodes, lit = list(self._placing.nodes.values()), self._highlights
        self._edges([each for each in nodes if each.node_id not in lit.path], False)
        self._edges([each for each in nodes if each.node_id in lit.path], True)
        self._packed([each for each in nodes if each.packed])
        strips = StripPainter(self._pens, self._placing, self._colouring, lit.selected, lit.path)
        for placed in nodes:
            self._pens.compact = placed.compact
            if placed.span.reach and not placed.span.children:
                self._folded(placed)
            if placed.strip:
                strips.paint(placed)
            if not placed.labelled:
                if not placed.ends_strip:
                    self._bar(placed)
                continue
            gap = self._placing.columns[placed.period].gap
            if placed.box.right() > 0 and placed.box.left() - gap < viewpoint.width:
                self._node(placed)
                if placed.parent:
                    self._probability(placed, placed.parent)
            last = placed.strip[-1].period if placed.strip else placed.period
            if placed.parent and last == placed.period + placed.span.reach:
                self._scenario(placed, last)
        self._pens.compact = False
        paint_headings(self._pens, self._placing, strips.scale_text())

    def _edges(self, nodes: list[Placed], lit: bool) -> None:
        self._pens.stroke(self._theme.accent if lit else self._edge, 2 if lit else 1)
        lines = []
        for placed in nodes:
            if (parent := placed.parent) is None or placed.ends_strip:
                continue
            # On the middle of a pixel, so that a thin line is sharp.
            start = QPointF(parent.box.right(), int(parent.y) + 0.5)
            end = QPointF(placed.box.left(), int(placed.y) + 0.5)
            fork = self._placing.fork(parent)
            if placed.labelled and start.y() == end.y():
                lines.append(QLineF(start, end))
            elif placed.labelled:
                self._painter.drawPath(_elbow(start, fork, end))
            else:
                lines.append(QLineF(start.x(), start.y(), fork, start.y()))
                lines.append(QLineF(fork, start.y(), fork, end.y()))
                lines.append(QLineF(fork, end.y(), end.x(), end.y()))
        self._painter.drawLines(lines)

    def _hidden_colour(self, placed: Placed) -> QColor:
        """Colour a block or a folded branch so that it shows a problem or a selection inside it."""
        troubled, path = self._captions.troubled, self._highlights.path
        if placed.node_id in troubled or placed.node_id in path:
            children = self._captions.tree.children(placed.node_id)
            if any(child in troubled for child in children):
                return blend(self._theme.error, self._theme.paper, 0.5)
            if any(child in path for child in children):
                return blend(self._theme.accent, self._theme.paper, 0.5)
        return self._block

    def _packed(self, nodes: list[Placed]) -> None:
        """Nodes too close to tell apart are a block in each of their periods."""
        sides = self._placing.sides
        runs: list[tuple[tuple[int, int, QColor], QRectF]] = []
        for placed in nodes:
            kind = placed.period, placed.span.reach, self._hidden_colour(placed)
            if runs and runs[-1][0] == kind and placed.top - runs[-1][1].bottom() < _SEAM:
                runs[-1][1].setBottom(placed.bottom)
            else:
                runs.append((kind, QRectF(0, placed.top, 0, placed.bottom - placed.top)))
        for (period, reach, colour), rows in runs:
            top, height = round(rows.top()), max(1, round(rows.bottom()) - round(rows.top()))
            start, end = sides[period][1], sides[period + reach][1]
            behind = blend(colour, self._theme.paper, 0.3)
            self._painter.fillRect(QRectF(start, top, end - start, height), behind)
            for left, right in sides[period + 1 : period + reach + 1]:
                self._painter.fillRect(QRectF(left, top, right - left, height), colour)

    def _folded(self, placed: Placed) -> None:
        half, left = placed.box.height() / 2, placed.box.right()
        right = left + 44
        self._pens.fill(self._hidden_colour(placed))
        corners = [(left, placed.y), (right, placed.y - half), (right, placed.y + half)]
        self._painter.drawConvexPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
        if placed.labelled:
            box = QRectF(right + 6, placed.y - 7, 150, 14)
            text = scenario_count(placed.span.scenarios)
            self._pens.write(box, text, self._theme.faint_text, "small")

    def _bar(self, placed: Placed) -> None:
        node_id, theme = placed.node_id, self._theme
        colour: str | QColor = self._small
        if severity := self._captions.severity(node_id):
            colour = getattr(theme, severity)
        elif node_id in self._highlights.selected:
            colour = theme.accent
        elif self._colouring:
            colour = self._colouring.colour(node_id, theme) or colour
        self._painter.fillRect(placed.box, colour)
        if solved := self._captions.solved:
            for index, kind in enumerate(solved.kinds(solved.nodes[node_id])):
                centre = QPointF(placed.box.right() - 5 - 7 * index, placed.y)
                paint_decision(self._pens, centre, kind, 2.5)

    def _node(self, placed: Placed) -> None:
        node_id, theme, pens = placed.node_id, self._theme, self._pens
        severity = self._captions.severity(node_id)
        selected = node_id in self._highlights.selected
        coloured = self._colouring.colour(node_id, theme) if self._colouring else None
        # Dark outlines so close together would crowd the text out.
        border: str | QColor = theme.line if placed.compact else self._edge
        if selected:
            border = theme.accent
        elif severity:
            border = getattr(theme, severity)
        elif node_id in self._highlights.path or node_id == self._highlights.hovered:
            border = theme.accent
        if node_id == self._highlights.current:
            pens.fill(blend(theme.accent, theme.paper, 0.35))
            self._painter.drawRoundedRect(placed.box.adjusted(-2, -2, 2, 2), 6, 6)
        fill = coloured or (self._lit if selected else self._card)
        pens.card(placed.box, fill, border, 2 if selected else 1)

        strong = coloured and self._colouring and not self._colouring.is_light
        ink = ink_on(coloured) if coloured and strong else None
        line = self._placing.name_box(placed)
        if severity:
            centre = QPointF(line.left() + 10, line.center().y())
            paint_badge(pens, centre, getattr(theme, severity))
        self._first_line(placed, line, BADGE if severity else 0, ink)
        if placed.card.spots or placed.card.marks:
            self._notes(placed, line, ink)

    def _first_line(self, placed: Placed, line: QRectF, indent: float, ink: str | None) -> None:
        node_id, theme, pens, captions = placed.node_id, self._theme, self._pens, self._captions
        name = QRectF(line.left() + PADDING + indent, line.top(), placed.card.name, line.height())
        if node_id == ROOT:
            pens.write(name, _("Today"), theme.text, "bold")
            return
        node = captions.tree[node_id]
        fits = pens.width(node.name) <= name.width()
        pens.write(name, node.name, ink or theme.text, "plain" if fits else "narrow")
        for figure, text in placed.card.figures.items():
            colour = theme.text
            style: Style = "plain"
            if figure == "demand" and DEMAND not in node.values:
                colour, style = theme.faint_text, "italic"
            elif figure == "stock" and is_outside_band(captions.planned[node_id]):
                colour, style = self._tones["warning"], "bold"
            elif figure == "ahead":
                colour = self._tones["faint_text"]
            box = self._placing.figure_box(line, placed.period, figure)
            # The card has left it room, which a long figure takes from the name's.
            box.setLeft(line.left())
            pens.write_whole(box, text, ink or colour, style)

    def _notes(self, placed: Placed, line: QRectF, ink: str | None) -> None:
        pens, card = self._pens, placed.card
        left, right = line.left() + PADDING, line.right() - PADDING
        for spot in card.spots:
            note = spot.note
            box = QRectF(left + spot.left, line.top(), right - left - spot.left, line.height())
            if spot.line:
                box.setTop(line.bottom() + (spot.line - 1) * NOTE_LINE - 2.6)
                box.setHeight(NOTE_LINE)
            colour = ink or self._tones[note.tone]
            if spot.spread:
                pens.write_whole(box, note.words, colour, "small", LEFT)
                pens.write_whole(box, note.figure, colour, "small")
            else:
                pens.write_whole(box, note.text, colour, "small", LEFT)
        for index, kind in enumerate(card.marks):
            centre = QPointF(left + card.marks_left + MARK * (index + 0.5), line.center().y())
            paint_decision(pens, centre, kind, 3 if placed.compact else 3.5, ink)

    def _probability(self, placed: Placed, parent: Placed) -> None:
        node_id, theme = placed.node_id, self._theme
        share = self._captions.share(node_id)
        if share == 1 and len(parent.span.children) == 1:
            return
        worked_out = self._captions.tree[node_id].probability == REST
        style: Style = "small-italic" if worked_out else "small"
        colour = theme.accent if node_id in self._highlights.path else theme.faint_text
        problems = self._captions.problems.get(parent.node_id)
        if problems and any(problem.place.attribute == "branches" for problem in problems):
            colour = theme.error
        text, box = self._captions.chance_text(share), self._placing.probability_box(placed)
        spare = box.width() - self._pens.width(text, style)
        if spare < 0:
            style, box = "narrow", box.adjusted(-3, 0, 1, 0)
        inset = max(0.0, spare - 3) / 2
        self._painter.fillRect(box.adjusted(inset, 2, -inset, -2), self._paper)
        self._pens.write_whole(box, text, colour, style, CENTRE)

    def _scenario(self, placed: Placed, last: int) -> None:
        """Write the chance and the cost of a scenario after its end, or those of a strip's."""
        pens, theme, captions = self._pens, self._theme, self._captions
        box = QRectF(self._placing.sides[last][1] + 2, placed.y - 7, CHANCE, 14)
        if last < captions.instance.horizon:
            pens.write(box.adjusted(28, 0, 120, 0), _("needs branches"), theme.error, "small")
            return
        colour = theme.accent if placed.node_id in self._highlights.path else theme.text
        pens.write_whole(
            box, captions.chance_text(captions.chance(placed.node_id)), colour, "small"
        )
        box = QRectF(box.right(), box.top(), self._viewpoint.tail - CHANCE - 5, 14)
        several = placed.span.scenarios > 1
        if solved := captions.solved:
            cost = solved.cost_text(solved.mean_cost(placed.node_id))
            pens.write_whole(box, cost, colour, "small-italic" if several else "small")
        elif several:
            pens.write_whole(box, scenario_count(placed.span.scenarios), theme.faint_text, "small")


@cache
def _tones_on_tints(theme: Theme) -> dict[str, str]:
    """On a tinted card, coloured words need to be a little closer to the text's own colour."""
    tones = {*TONES.values(), "text", "faint_text"}
    return {each: blend(theme.text, getattr(theme, each), 0.18).name() for each in tones}


def _elbow(start: QPointF, fork: float, end: QPointF) -> QPainterPath:
    path = QPainterPath(start)
    rise = end.y() - start.y()
    bend = min(5.0, abs(rise) / 2, fork - start.x())
    turn = bend if rise > 0 else -bend
    path.lineTo(fork - bend, start.y())
    path.quadTo(fork, start.y(), fork, start.y() + turn)
    path.lineTo(fork, end.y() - turn)
    path.quadTo(fork, end.y(), fork + bend, end.y())
    path.lineTo(end)
    return path
