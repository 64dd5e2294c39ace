"""A painter with the tree's fonts and colours, whose text never spills out of its place."""

from functools import cache, lru_cache
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QGuiApplication, QPainter, QPen

from fuelplan_gui.charts.colours import Theme

Style = Literal["plain", "bold", "italic", "small", "small-bold", "small-italic", "narrow"]
LEFT = Qt.AlignmentFlag.AlignLeft
RIGHT = Qt.AlignmentFlag.AlignRight
CENTRE = Qt.AlignmentFlag.AlignHCenter
# Made once: PySide is slow to turn a style or a colour into a pen or a brush.
_NO_PEN, _NO_BRUSH = QPen(Qt.PenStyle.NoPen), QBrush()


def blend(colour: str | QColor, into: str | QColor, share: float) -> QColor:
    """Mix `share` of a colour into another.

    The result is opaque, so that shapes that overlap do not darken.
    """
    over, under = QColor(colour), QColor(into)
    return QColor.fromRgbF(
        share * over.redF() + (1 - share) * under.redF(),
        share * over.greenF() + (1 - share) * under.greenF(),
        share * over.blueF() + (1 - share) * under.blueF(),
    )


def text_width(text: str, style: Style = "plain", compact: bool = False) -> float:
    return _width(_family(), style, compact, text)


@cache
def _family() -> str:
    return QGuiApplication.font().family()


class Pens:
    def __init__(self, painter: QPainter, theme: Theme) -> None:
        self.painter, self.theme = painter, theme
        # While set, all text is a size smaller.
        self.compact = False
        self._family = _family()
        self._font: QFont | None = None
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def width(self, text: str, style: Style = "plain") -> float:
        return _width(self._family, style, self.compact, text)

    def write(
        self,
        box: QRectF,
        text: str,
        colour: str | QColor,
        style: Style = "plain",
        align: Qt.AlignmentFlag = LEFT,
    ) -> None:
        left, top, room, height = box.x(), box.y(), box.width(), box.height()
        text, spare, font, drop = _fitted(self._family, style, self.compact, text, room)
        if align != LEFT:
            left += spare / 2 if align == CENTRE else spare
        if font is not self._font:
            self._font = font
            self.painter.setFont(font)
        self.painter.setPen(_pen(colour))
        self.painter.drawText(QPointF(left, round(top + height / 2 + drop)), text)

    def write_whole(
        self,
        box: QRectF,
        text: str,
        colour: str | QColor,
        style: Style = "plain",
        align: Qt.AlignmentFlag = RIGHT,
    ) -> None:
        """Write a figure, or leave it out: cut short, it would read as another."""
        if _width(self._family, style, self.compact, text) <= box.width():
            self.write(box, text, colour, style, align)

    def stroke(self, colour: str | QColor, width: float = 1) -> None:
        """Get ready for lines."""
        self.painter.setPen(_pen(colour, width))
        self.painter.setBrush(_NO_BRUSH)

    def fill(self, colour: str | QColor) -> None:
        """Get ready for shapes with no outline."""
        self.painter.setPen(_NO_PEN)
        self.painter.setBrush(_brush(colour))

    def card(self, box: QRectF, fill: str | QColor, border: str | QColor, width: float = 1) -> None:
        self.painter.setPen(_pen(border, width))
        self.painter.setBrush(_brush(fill))
        inset = width / 2
        self.painter.drawRoundedRect(box.adjusted(inset, inset, -inset, -inset), 4, 4)


@cache
def _font(family: str, style: Style, compact: bool) -> tuple[QFont, QFontMetricsF]:
    font = QFont(family)
    font.setPixelSize(10 if compact or style == "narrow" else 11 if "small" in style else 12)
    font.setBold("bold" in style)
    font.setItalic("italic" in style)
    return font, QFontMetricsF(font)


# Each repaint measures much the same texts as the one before.
@lru_cache(maxsize=4096)
def _width(family: str, style: Style, compact: bool, text: str) -> float:
    return _font(family, style, compact)[1].horizontalAdvance(text)


@lru_cache(maxsize=4096)
def _fitted(
    family: str, style: Style, compact: bool, text: str, room: float
) -> tuple[str, float, QFont, float]:
    """What fits of a text, the room that it leaves, its font, and its baseline below the middle."""
    font, metrics = _font(family, style, compact)
    text = " ".join(text.split())
    if metrics.horizontalAdvance(text) > room:
        text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
    return text, room - metrics.horizontalAdvance(text), font, metrics.capHeight() / 2 - 0.3


def _pen(colour: str | QColor, width: float = 1) -> QPen:
    return _kept_pen(colour if isinstance(colour, str) else colour.rgba(), width)


@lru_cache(maxsize=256)
def _kept_pen(colour: str | int, width: float) -> QPen:
    return QPen(QColor(colour) if isinstance(colour, str) else QColor.fromRgba(colour), width)


def _brush(colour: str | QColor) -> QBrush:
    return _kept_brush(colour if isinstance(colour, str) else colour.rgba())


@lru_cache(maxsize=256)
def _kept_brush(colour: str | int) -> QBrush:
    return QBrush(QColor(colour) if isinstance(colour, str) else QColor.fromRgba(colour))
