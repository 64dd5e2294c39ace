"""A widget that shows one chart. It draws only while it is visible, and never at once."""

import importlib
import threading
from functools import cache, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from fuelplan_gui.desktop.widgets.picture_export import choose_picture
from fuelplan_gui.desktop.widgets.plain_text import plain_tip
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.language import _

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from fuelplan_gui.charts.colours import Theme
    from fuelplan_gui.charts.figure import Drawing, ThemedFigure
    from fuelplan_gui.charts.traces import Traces

_DPI = 96
_REACH_PIXELS = 8
_PAUSE_AFTER_RESIZE_MS = 60
_ZOOM_STEP = 1.3
_LEAST_ZOOMED_SHARE = 1e-4
_PANS = {
    Qt.Key.Key_Left: (-0.2, 0),
    Qt.Key.Key_Right: (0.2, 0),
    Qt.Key.Key_Down: (0, -0.2),
    Qt.Key.Key_Up: (0, 0.2),
}

Corners = tuple[float, float, float, float]


@cache
def _matplotlib_loader() -> threading.Thread:
    """Importing matplotlib takes half a second, for which the window must not freeze."""
    loader = threading.Thread(target=importlib.import_module, args=["fuelplan_gui.charts.figure"])
    loader.start()
    return loader


class ChartView(QWidget):
    """A widget that shows a `Drawing`.

    If that returns `Traces`, they can be pointed at and clicked. The trace that is pointed at is
    painted over the finished picture, so it costs no redrawing. A `zoomable` chart is zoomed by
    dragging a box, by the wheel, or by the + and − keys.
    """

    # A trace's last key, or None for a click on nothing; and whether Ctrl or Shift was held.
    clicked = Signal(object, bool)
    drawn = Signal()
    zoomed = Signal()

    def __init__(self, name: str = "", *, zoomable: bool = False) -> None:
        super().__init__()
        self.drawing: Drawing | None = None
        self.figure: ThemedFigure | None = None
        self.traces: Traces | None = None
        self.message = ""
        self.pointed: int | None = None
        # The lower left and upper right corners of what is on show, in the chart's own units.
        self.zoom: Corners | None = None
        self._whole_width = 1.0
        self._zoomable = zoomable
        self._dragged: QRectF | None = None
        self._picture: QImage | None = None
        self._stale = self._faded = False
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._draw_when_ready)
        self.setAccessibleName(name)
        self.setMouseTracking(True)
        if zoomable:
            self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(240, 120)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_chart(
        self, drawing: "Drawing", *, after_ms: int = 0, same_traces: bool = False
    ) -> None:
        """With `same_traces`, the old picture can be clicked until the new one is drawn."""
        self.drawing, self.message, self._stale = drawing, "", True
        if not same_traces:
            # The old traces may describe nodes that are gone.
            self.traces = self.pointed = None
        self._pause.start(after_ms)

    def wait_left(self) -> int:
        """Give the milliseconds until the chart is drawn, or 0 if no drawing is due."""
        return max(0, self._pause.remainingTime())

    def show_message(self, message: str) -> None:
        """Show words in place of a chart."""
        self.drawing = self.figure = self.traces = self._picture = self.pointed = None
        self.message, self._stale = message, False
        self.update()

    def set_faded(self, faded: bool) -> None:
        """Fade the chart, to show that it is out of date."""
        self._faded = faded
        self.update()

    def drawing_on_show(self) -> "Drawing":
        """Give the drawing as it is seen, zoomed if it is."""
        assert self.drawing
        return partial(_draw_zoomed, self.drawing, self.zoom) if self.zoom else self.drawing

    def zoom_to(self, corners: Corners | None) -> None:
        """Zoom to those corners, or with None show the whole chart."""
        if corners != self.zoom:
            self.zoom, self._stale = corners, True
            self._pause.start(_PAUSE_AFTER_RESIZE_MS)
            self.zoomed.emit()

    def draw(self) -> None:
        """Draw now, without waiting."""
        self._stale = False
        if self.drawing is None:
            return
        _matplotlib_loader().join()
        from fuelplan_gui.charts.figure import ThemedFigure

        ratio = self.devicePixelRatioF()
        inches = (self.width() / _DPI, self.height() / _DPI)
        self.figure = ThemedFigure(current_theme(), inches, _DPI * ratio)
        self.traces, self.pointed = self.figure.add_chart(self.drawing_on_show()), None
        if self.traces and not self.zoom:
            self._whole_width = self.traces.axes.viewLim.width
        self.figure.agg.draw()  # type: ignore[no-untyped-call]
        pixels = self.figure.agg.buffer_rgba()  # type: ignore[no-untyped-call]
        height, width = pixels.shape[:2]
        self._picture = QImage(pixels, width, height, QImage.Format.Format_RGBA8888).copy()
        self._picture.setDevicePixelRatio(ratio)
        self.update()
        self.drawn.emit()

    def save(self, name: str, whole: "Drawing | None" = None, pixels_high: int = 0) -> None:
        """Ask for a file, and save in it the chart, or the `whole` of which it shows a part."""
        picture = choose_picture(self, name, pixels_high)
        if picture and self.drawing:
            from fuelplan_gui.charts.figure import save_chart

            drawing = whole or self.drawing_on_show()
            save_chart(drawing, picture.path, picture.inches, grey=picture.grey)

    def position_of(self, trace: int, point: int) -> QPointF:
        assert self.traces and self._picture
        x, y = self.traces.pixels[trace, point]
        return QPointF(x, self._picture.height() - y) / self._picture.devicePixelRatio()

    def event(self, event: QEvent) -> bool:
        kind = event.type()
        if kind in (QEvent.Type.Resize, QEvent.Type.DevicePixelRatioChange) and self.drawing:
            self._stale = True
            self._pause.start(_PAUSE_AFTER_RESIZE_MS if self._picture else 0)
        elif kind == QEvent.Type.Show and self._stale:
            self._pause.start(0)
        elif kind == QEvent.Type.Leave:
            self._point_at(None)
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._dragged = QRectF(event.position(), event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged is not None and self._zoomable:
            self._dragged.setBottomRight(event.position())
            self.update()
            return
        self._point_at(self._trace_at(event.position()))
        if self.traces and self.pointed is not None:
            tip = plain_tip(self.traces.describe(self.pointed))
            QToolTip.showText(event.globalPosition().toPoint(), tip, self)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        start, self._dragged = self._dragged, None
        self.update()
        if start is None or not self.traces:
            return
        box = QRectF(start.topLeft(), event.position()).normalized()
        if self._zoomable and min(box.width(), box.height()) > _REACH_PIXELS:
            self.zoom_to((*self._figures_at(box.bottomLeft()), *self._figures_at(box.topRight())))
            return
        trace = self._trace_at(event.position())
        adding = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
        key = None if trace is None else int(self.traces.keys[trace, -1])
        self.clicked.emit(key, bool(event.modifiers() & adding))

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._zoomable and self.traces:
            factor = _ZOOM_STEP ** (-event.angleDelta().y() / 120)
            self._scale(factor, *self._figures_at(event.position()))
        else:
            event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not (self._zoomable and self.traces):
            return super().keyPressEvent(event)
        left, bottom, right, top = self._corners()
        if event.text() in ("+", "=", "-"):
            factor = _ZOOM_STEP if event.text() == "-" else 1 / _ZOOM_STEP
            self._scale(factor, (left + right) / 2, (bottom + top) / 2)
        elif self.zoom and event.key() in _PANS:
            across, up = _PANS[Qt.Key(event.key())]
            across, up = across * (right - left), up * (top - bottom)
            self.zoom_to((left + across, bottom + up, right + across, top + up))
        else:
            super().keyPressEvent(event)
        return None

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            if self._picture is None:
                painter.setPen(QColor(theme.faint_text))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                text = _("Working…") if self.drawing else self.message
                painter.drawText(self.rect().adjusted(16, 0, -16, 0), flags, text)
                return
            painter.setOpacity(0.45 if self._faded else 1)
            painter.drawImage(0, 0, self._picture)
            painter.setOpacity(1)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.traces and self.pointed is not None:
                self._paint_trace(painter, self.traces, self.pointed)
            if self._dragged is not None and self._zoomable:
                painter.setPen(QPen(QColor(theme.text), 1, Qt.PenStyle.DashLine))
                painter.drawRect(self._dragged.normalized())

    def _paint_trace(self, painter: QPainter, traces: "Traces", trace: int) -> None:
        points = [self.position_of(trace, point) for point in range(traces.points.shape[1])]
        painter.setPen(QPen(QColor(current_theme().text), 3))
        if points[0] == points[-1] and not traces.boxes:
            painter.drawEllipse(points[0], _REACH_PIXELS, _REACH_PIXELS)
        else:
            painter.drawPolyline(points)

    def _corners(self) -> Corners:
        assert self.traces
        left, bottom, right, top = map(float, self.traces.axes.viewLim.extents)
        return self.zoom or (left, bottom, right, top)

    def _scale(self, factor: float, x: float, y: float) -> None:
        """Zoom about a point. Zooming out ends at the whole chart."""
        pairs = zip(self._corners(), (x, y, x, y), strict=True)
        left, bottom, right, top = (about + (edge - about) * factor for edge, about in pairs)
        share = (right - left) / self._whole_width
        if share > _LEAST_ZOOMED_SHARE:
            self.zoom_to((left, bottom, right, top) if share < 0.999 else None)

    def _figures_at(self, position: QPointF) -> tuple[float, float]:
        assert self.traces
        x, y = self.traces.axes.transData.inverted().transform(self._pixel_at(position))
        return float(x), float(y)

    def _pixel_at(self, position: QPointF) -> tuple[float, float]:
        """Turn a position into a pixel of the picture, counted from its bottom left corner."""
        assert self._picture
        ratio = self._picture.devicePixelRatio()
        return position.x() * ratio, self._picture.height() - position.y() * ratio

    def _draw_when_ready(self) -> None:
        if not (self._stale and self.isVisible()):
            return
        if _matplotlib_loader().is_alive():
            self._pause.start(15)
        else:
            self.draw()

    def _trace_at(self, position: QPointF) -> int | None:
        if not (self.traces and self._picture):
            return None
        reach = _REACH_PIXELS * self._picture.devicePixelRatio()
        return self.traces.nearest(*self._pixel_at(position), reach)

    def _point_at(self, trace: int | None) -> None:
        if trace != self.pointed:
            self.pointed = trace
            if trace is None:
                QToolTip.hideText()
            self.update()


def _draw_zoomed(
    drawing: "Drawing", corners: Corners, axes: "Axes", theme: "Theme"
) -> "Traces | None":
    traces = drawing(axes, theme)
    axes.set(xlim=corners[::2], ylim=corners[1::2])
    return traces
