"""The cargo timeline. Its rows scroll under the names of the periods."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QScrollBar, QWidget

from fuelplan_gui.desktop.results.chart_view import ChartView
from fuelplan_gui.desktop.results.panel import ResultPanel
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.actions import MenuAction
from fuelplan_gui.instance.edits.steps import Change
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import Place
from fuelplan_gui.language import _
from fuelplan_gui.solving.plan import Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from fuelplan_gui.charts.colours import Theme
    from fuelplan_gui.charts.traces import Traces

_ROW_PIXELS = 30
_HEADING_PIXELS = 90
# A picture cannot be of any height.
_MOST_ROWS_SAVED = 500
_PAUSE_AFTER_EDIT_MS = 200


class CargoTimeline(ResultPanel):
    """The panel that shows the cargoes as they now stand, with their chances if the plan is
    current."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._had_chances = False
        self.view = ChartView(_("Cargo timeline"))
        self.view.clicked.connect(self._reveal)
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical)
        self.scroll_bar.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.scroll_bar.setAccessibleName(_("First cargo shown"))
        self.scroll_bar.valueChanged.connect(self._scroll)
        self._save = MenuAction(
            self,
            "save-timeline",
            _("Save Timeline…"),
            self._save_timeline,
            icon="save",
            tip=_("Save the timeline as PNG, SVG or PDF"),
            enabled=lambda: document.instance.cargoes,
        )
        body = QWidget()
        row = QHBoxLayout(body)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.view)
        row.addWidget(self.scroll_bar)
        self.lay_out([], [self._save], body)
        document.edited.connect(self._follow_edit)

    def show_plan(self, after_ms: int = 0) -> None:
        instance, plan = self.document.instance, self._settled_plan()
        self._had_chances = plan is not None
        count = max(1, (self.height() - _HEADING_PIXELS) // _ROW_PIXELS)
        self.scroll_bar.setRange(0, max(0, len(instance.cargoes) - count))
        self.scroll_bar.setPageStep(count)
        self.scroll_bar.setVisible(len(instance.cargoes) > count)
        if instance.cargoes:
            rows = range(self.scroll_bar.value(), self.scroll_bar.value() + count)
            drawing = partial(_draw, instance, plan, rows)
            self.view.show_chart(drawing, after_ms=after_ms)
        else:
            self.view.show_message(_("There are no cargoes yet."))

    def show_state(self) -> None:
        super().show_state()
        if self._had_chances != (self._settled_plan() is not None):
            self.show_plan(_PAUSE_AFTER_EDIT_MS if self._had_chances else 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_plan(60)

    def wheelEvent(self, event: QWheelEvent) -> None:
        QApplication.sendEvent(self.scroll_bar, event)

    def _settled_plan(self) -> Plan | None:
        result = self.document.result
        return self.document.plan if result and result.final else None

    def _scroll(self) -> None:
        self.show_plan(30)

    def _follow_edit(self, change: Change) -> None:
        if change.fields or self._had_chances:
            self.show_plan(_PAUSE_AFTER_EDIT_MS)

    def _reveal(self, row: int | None, _adding: bool) -> None:
        cargoes = self.document.instance.cargoes
        if row is not None and row < len(cargoes):
            self.document.reveal_requested.emit(Place("cargo", row, cargoes[row].id))

    def _save_timeline(self) -> None:
        self.show_plan()
        instance = self.document.instance
        rows = range(min(len(instance.cargoes), _MOST_ROWS_SAVED))
        whole = partial(_draw, instance, self._settled_plan(), rows)
        self.view.save(_("Cargo timeline"), whole, _HEADING_PIXELS + _ROW_PIXELS * len(rows))


def _draw(
    instance: Instance, plan: Plan | None, rows: range, axes: "Axes", theme: "Theme"
) -> "Traces":
    from fuelplan_gui.charts.timeline import draw_timeline

    return draw_timeline(instance, plan, rows, axes, theme)
