"""The charts of a plan, sharing their selection with the tree and the tables."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox

from fuelplan_gui.desktop.results.chart_view import ChartView
from fuelplan_gui.desktop.results.panel import ResultPanel
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.actions import MenuAction, refresh_actions
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.instance.edits.steps import Change
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import N_, _
from fuelplan_gui.solving.plan import Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from fuelplan_gui.charts.colours import Theme
    from fuelplan_gui.charts.traces import Traces

_PAUSE_AFTER_EDIT_MS = 400
_PAUSE_AFTER_SELECTING_MS = 150
_PAUSE_WHILE_IMPROVING_MS = 700
# With more scenarios than this, bands say more than paths.
_MOST_PATHS = 250
# On a larger tree, demand is drawn only when asked for, as every edit would redraw it.
_MOST_NODES_UNASKED = 1500
_DEMAND_FIELDS = {"defaults", "periods", "volume_unit"}

# The title of each chart, by its name in `charts.by_name`.
_TITLES = {
    "stock-paths": N_("Stock paths"),
    "stock-percentiles": N_("Stock percentiles"),
    "day-by-day": N_("Day by day"),
    "demand-paths": N_("Demand paths"),
    "policy": N_("Orders against stock"),
    "cost-by-scenario": N_("Cost by scenario"),
    "cost-distribution": N_("Cost distribution"),
}


class ChartPanel(ResultPanel):
    # The signal carries the name of the chart on show, for its tab.
    titled = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._chosen = self._drawn_kind = ""
        self._drawn_selection: frozenset[int] = frozenset()
        self.view = ChartView(_("Chart"), zoomable=True)
        self.view.clicked.connect(self._select)
        self.view.zoomed.connect(self._follow_zoom)
        self.choice = QComboBox()
        tip = _("Point at a scenario to name it, and click to select it. Drag a box or turn the "
                "wheel to zoom.")  # fmt: skip
        describe(self.choice, _("Kind of chart"), tip)
        self._list_charts()
        self.choice.activated.connect(self._choose_listed)
        whole = MenuAction(
            self,
            "whole-chart",
            _("Show the Whole Chart"),
            partial(self.view.zoom_to, None),
            shortcuts=["0"],
            local=True,
            icon="fit",
            enabled=lambda: self.view.zoom,
        )
        self._save = MenuAction(
            self,
            "save-chart",
            _("Save Chart…"),
            self._save_chart,
            icon="save",
            tip=_("Save the chart as PNG, SVG or PDF"),
            enabled=lambda: self.kind == "demand-paths" or (document.plan and document.plan.nodes),
        )
        self.lay_out([self.choice], [whole, self._save], self.view)
        document.edited.connect(self._follow_edit)
        document.was_reset.connect(self._forget_choice)
        # The tab names the chart even while another tab covers it.
        document.state_changed.connect(self.announce_title)

    def announce_title(self) -> None:
        self.titled.emit(_(_TITLES[self.kind]))

    @property
    def kind(self) -> str:
        """Name the chart that the planner chose, or else one that suits the tree and result."""
        if self._chosen:
            return self._chosen
        result = self.document.result
        if result and result.plan.nodes:
            scenarios = result.instance.tree.width(result.instance.horizon)
            return "stock-paths" if scenarios <= _MOST_PATHS else "stock-percentiles"
        return (
            "demand-paths"
            if len(self.document.instance.tree) <= _MOST_NODES_UNASKED
            else "stock-percentiles"
        )

    def choose(self, kind: str) -> None:
        self._chosen = kind
        self.come_forward()
        self.show_plan()
        self.show_state()

    def show_plan(self, after_ms: int = 0, *, same_traces: bool = False) -> None:
        self._list_charts()
        kind, result = self.kind, self.document.result
        if kind != self._drawn_kind:
            self._drawn_kind = kind
            self.view.zoom_to(None)
        self.choice.setCurrentIndex(self.choice.findData(kind))
        self.announce_title()
        self._drawn_selection = selected = frozenset(self.document.selection - {ROOT})
        if kind == "demand-paths" and len(self.document.instance.tree):
            drawing = partial(_draw, kind, self.document.instance, None, selected)
            self.view.show_chart(drawing, after_ms=after_ms, same_traces=same_traces)
        elif kind != "demand-paths" and result and result.plan.nodes:
            # A quick solve sends a first plan just before its last: only the last is drawn.
            wait = after_ms if result.final else self.view.wait_left() or _PAUSE_WHILE_IMPROVING_MS
            drawing = partial(_draw, kind, result.instance, result.plan, selected)
            self.view.show_chart(drawing, after_ms=wait, same_traces=same_traces)
        else:
            self.view.show_message(self.why_empty())

    def show_state(self) -> None:
        super().show_state()
        if (
            self.shown
            and self.shown.final
            and self.kind != "demand-paths"
            and self.view.wait_left()
        ):
            self.show_plan()
        stale = self.document.out_of_date and self.kind != "demand-paths"
        self.view.set_faded(stale)
        if not stale:
            self.notice.clear()
        if self.view.drawing is None:
            self.view.show_message(self.why_empty())
        refresh_actions(self)

    def show_selection(self) -> None:
        if self.view.drawing and self.document.selection - {ROOT} != self._drawn_selection:
            self.show_plan(max(self.view.wait_left(), _PAUSE_AFTER_SELECTING_MS), same_traces=True)

    def _list_charts(self) -> None:
        """Day by day is only listed for a plan in which some cargo has a day."""
        result = self.document.result
        dated = bool(result and result.instance.has_days_of_arrival)
        names = [name for name in _TITLES if dated or name != "day-by-day"]
        if self._chosen not in names:
            self._chosen = ""
        if len(names) != self.choice.count():
            self.choice.clear()
            for name in names:
                self.choice.addItem(_(_TITLES[name]), name)

    def _follow_zoom(self) -> None:
        refresh_actions(self)

    def _choose_listed(self) -> None:
        self.choose(self.choice.currentData())

    def _forget_choice(self) -> None:
        self._chosen = self._drawn_kind = ""
        self.view.show_message("")
        self.show_plan()

    def _follow_edit(self, change: Change) -> None:
        touched = change.edited or change.reshaped or change.fields & _DEMAND_FIELDS
        if touched and "demand-paths" in (self.kind, self.choice.currentData()):
            self.show_plan(_PAUSE_AFTER_EDIT_MS)

    def _select(self, leaf: int | None, adding: bool) -> None:
        clicked = set() if leaf is None else {leaf}
        self.document.select(self.document.selection ^ clicked if adding else clicked, leaf)

    def _save_chart(self) -> None:
        self.show_plan()
        self.view.save(self.choice.currentText())


def _draw(
    name: str,
    instance: Instance,
    plan: Plan | None,
    selected: frozenset[int],
    axes: "Axes",
    theme: "Theme",
) -> "Traces":
    # Imported only now, so that the window opens without waiting for matplotlib.
    from fuelplan_gui.charts.by_name import draw_named

    return draw_named(name, instance, plan, selected, axes, theme)
