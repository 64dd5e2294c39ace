"""The small marks on the tree, and the key that explains them."""

from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPolygonF

from fuelplan_gui.desktop.canvas.captions import figure_caption, kind_name
from fuelplan_gui.desktop.canvas.pens import Pens, Style, text_width
from fuelplan_gui.desktop.canvas.placing import Placing
from fuelplan_gui.desktop.canvas.solved import TONES
from fuelplan_gui.language import _
from fuelplan_gui.solving.instructions import Kind

_GAP = 12
# Shapes as corners around the mark's centre, and signs as the ends of their strokes.
_SHAPES = {
    "delay": ((-1, -1), (1, 0), (-1, 1)),
    "emergency": ((-1, 1), (0, -1), (1, 1)),
    "disposal": ((-1, -1), (0, 1), (1, -1)),
    "resize": ((-1, 0), (0, -1), (1, 0), (0, 1)),
}
_SIGNS = {
    "cancel": ((-0.8, -0.8, 0.8, 0.8), (-0.8, 0.8, 0.8, -0.8)),
    "increase": ((-0.8, 0, 0.8, 0), (0, -0.8, 0, 0.8)),
    "decrease": ((-0.8, 0, 0.8, 0),),
}


def paint_decision(
    pens: Pens, centre: QPointF, kind: Kind, radius: float, colour: str | None = None
) -> None:
    """Kinds are told apart by shape as well as colour."""
    colour, painter = colour or getattr(pens.theme, TONES[kind]), pens.painter
    if kind in _SHAPES:
        pens.fill(colour)
        corners = [centre + QPointF(*each) * radius for each in _SHAPES[kind]]
        painter.drawConvexPolygon(QPolygonF(corners))
    elif kind in _SIGNS:
        pens.stroke(colour, 1.7)
        lines = (QLineF(*(radius * each for each in ends)) for ends in _SIGNS[kind])
        painter.drawLines([line.translated(centre) for line in lines])
    else:
        if kind == "sell":
            pens.stroke(colour, 1.3)
        else:
            pens.fill(colour)
        painter.drawEllipse(centre, radius, radius)


def paint_badge(pens: Pens, centre: QPointF, colour: str) -> None:
    pens.fill(colour)
    pens.painter.drawEllipse(centre, 5.5, 5.5)
    for top, height in ((-3.5, 4.2), (1.8, 1.7)):
        mark = QRectF(centre.x() - 0.85, centre.y() + top, 1.7, height)
        pens.painter.fillRect(mark, pens.theme.paper)


class KeyEntry(NamedTuple):
    """A meaning, with the mark or the sample of text that has it."""

    meaning: str
    sample: str = ""
    tone: str = "faint_text"
    style: Style = "small-bold"
    kind: Kind | None = None

    @property
    def lead(self) -> float:
        return (text_width(self.sample, self.style) if self.sample else 11) + 4

    @property
    def width(self) -> float:
        return self.lead + text_width(self.meaning, "small") + _GAP


def key_entries(placing: Placing) -> list[KeyEntry]:
    """List what needs explaining in this picture, the least obvious first."""
    solved, nodes = placing.captions.solved, placing.nodes.values()
    grouped = any(placed.strip and placed.span.scenarios > 1 for placed in nodes)
    entries = [KeyEntry(_("problem"))] if placing.captions.troubled else []
    if solved:
        marked = {kind for placed in nodes for kind in placed.card.marks}
        if any(placed.strip or not placed.labelled for placed in nodes):
            marked.update(solved.all_kinds)
        entries += [KeyEntry(kind_name(kind), kind=kind) for kind in TONES if kind in marked]
        if solved.leaves_band:
            entries.append(KeyEntry(_("outside the band"), _("bold stock:"), "warning"))
        entries.append(KeyEntry(_("expected cost after that node"), f"{figure_caption('ahead')}:"))
        if solved.values_final_stock:
            entries.append(KeyEntry(_("cash less the stock left"), _("cost:")))
        if grouped:
            several = _("several scenarios, with their mean stock, its range and their mean cost")
            entries.append(KeyEntry(several, _("strip:")))
            entries.append(KeyEntry(_("taken in only some of them"), _("faint mark:")))
    elif grouped:
        entries.append(KeyEntry(_("least and greatest demand"), _("strip:")))
    entries.append(KeyEntry(_("probability of the branch"), "%:"))
    if not solved:
        entries.append(KeyEntry(_("inherited"), _("italics:"), style="small-italic"))
    return entries


def key_text(entries: list[KeyEntry]) -> str:
    """Return the key as text, for a tooltip and for screen readers."""
    signs = {"order": "●", "sell": "○", "cancel": "✕", "delay": "▶", "resize": "◆",
             "increase": "+", "decrease": "−", "emergency": "▲", "disposal": "▼"}  # fmt: skip
    lines = (f"{signs.get(e.kind or '', e.sample or '!')} {e.meaning}" for e in entries)
    return "\n".join(lines)


def key_lines(entries: list[KeyEntry], width: float) -> list[list[KeyEntry]]:
    lines: list[list[KeyEntry]] = [[]]
    for entry in entries:
        if sum(each.width for each in (*lines[-1], entry)) - _GAP > width:
            lines.append([])
        lines[-1].append(entry)
    return lines


def paint_key(pens: Pens, strip: QRectF, entries: list[KeyEntry]) -> None:
    """Paint one line of the key."""
    theme, left, middle = pens.theme, strip.left(), strip.center().y()
    for entry in entries:
        box = QRectF(left, strip.top(), entry.width, strip.height())
        if entry.sample:
            pens.write(box, entry.sample, getattr(theme, entry.tone), entry.style)
        elif entry.kind:
            paint_decision(pens, QPointF(left + 7, middle), entry.kind, 4)
        else:
            paint_badge(pens, QPointF(left + 5.5, middle), theme.error)
        pens.write(box.adjusted(entry.lead, 0, 0, 0), entry.meaning, theme.faint_text, "small")
        left += entry.width
