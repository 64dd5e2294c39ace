"""The panels of a window, and how they are arranged: the tree, today's orders and the plot."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from fuelplan_gui.desktop.analyses.panel import AnalysisPanel
from fuelplan_gui.desktop.canvas.panel import TreePanel
from fuelplan_gui.desktop.editors.cargoes.editor import CargoEditor
from fuelplan_gui.desktop.editors.nodes.inspector import Inspector
from fuelplan_gui.desktop.editors.nodes.node_table import NodeTable
from fuelplan_gui.desktop.editors.rules.editor import RuleEditor
from fuelplan_gui.desktop.editors.setup.editor import SetupEditor
from fuelplan_gui.desktop.preferences import preference, set_preference
from fuelplan_gui.desktop.results.balance import BalanceSheet
from fuelplan_gui.desktop.results.chart_panel import ChartPanel
from fuelplan_gui.desktop.results.instructions import InstructionList
from fuelplan_gui.desktop.results.node_results import NodeResults
from fuelplan_gui.desktop.results.summary import PlanSummary
from fuelplan_gui.desktop.results.timeline import CargoTimeline
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.tabs import Tabs
from fuelplan_gui.desktop.window.problem_list import ProblemList
from fuelplan_gui.instance.problems import Place
from fuelplan_gui.language import _, show_number

_ANY_HEIGHT = 2**24 - 1
# Enough for a node's name, probability and demand.
_LEAST_INSPECTOR_LINES = 9
_TABLE_LINES = 24


class Workbench(QSplitter):
    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        # Connected before the panels are, so that a tab is raised before it takes the focus.
        document.reveal_requested.connect(self._raise_editor)
        self.tree = TreePanel(document)
        self.table = NodeTable(document)
        self.cargoes = CargoEditor(document)
        self.rules = RuleEditor(document)
        self.timeline = CargoTimeline(document)
        self.setup = SetupEditor(document)
        self.analyses = AnalysisPanel(document)
        self.charts = ChartPanel(document)
        self.balance = BalanceSheet(document)
        self.instructions = InstructionList(document)
        self.node_results = NodeResults(document)
        self.problems = ProblemList(document)
        self.summary = PlanSummary(document)
        self.inspector = Inspector(document)

        self.upper_pages: dict[str, QWidget] = {
            _("Tree"): self.tree,
            _("Table"): self.table,
            _("Cargoes"): self.cargoes,
            _("Rules"): self.rules,
            _("Timeline"): self.timeline,
            _("Set-up"): self.setup,
            _("Analyses"): self.analyses,
        }
        self.lower_pages: dict[str, QWidget] = {
            _("Chart"): self.charts,
            _("Month by month"): self.balance,
            _("What to do"): self.instructions,
            _("By node"): self.node_results,
            _("Problems"): self.problems,
        }
        self._upper, self._lower = _tabs(self.upper_pages), _tabs(self.lower_pages)
        # Set-up is the first thing to fill in, though the tree is the first to be shown.
        self._upper.tabBar().moveTab(self._upper.indexOf(self.setup), 0)
        self._upper.setCurrentWidget(self.tree)
        self._plot_wanted = False
        # The column's state from before the plot was folded away.
        self._unfolded: QByteArray | None = None
        self._left = _column(self._upper, self._lower)
        self._right = _column(self.summary, self.inspector)
        self.addWidget(self._left)
        self.addWidget(self._right)
        self.setStretchFactor(0, 1)
        self._splitters = {"columns": self, "left": self._left, "right": self._right}
        self.reset_layout()
        for name, splitter in self._splitters.items():
            splitter.restoreState(QByteArray.fromHex(preference(f"layout/{name}").encode()))
        self.charts.titled.connect(self._title_chart)
        self.balance.titled.connect(self._title_balance)
        self.balance.announce_title()
        self.charts.announce_title()
        self.problems.counted.connect(self._count_problems)
        self.tree.canvas.wanted.connect(self._show_tree)
        self.analyses.tree_wanted.connect(self._show_tree)
        self.summary.outlook_wanted.connect(self._show_outlook)
        for panel in (
            self.analyses,
            self.charts,
            self.balance,
            self.instructions,
            self.node_results,
        ):
            panel.wanted.connect(self.show_page)
        self._upper.currentChanged.connect(self._follow_upper)
        self._lower.currentChanged.connect(self._make_room)
        self._lower.tabBarClicked.connect(self._toggle_plot)
        # Queued, so that the inspector has taken its own height first.
        for signal in (document.selection_changed, self.summary.body.textChanged):
            signal.connect(self._fit_summary, Qt.ConnectionType.QueuedConnection)
        document.was_reset.connect(self._show_first_pages)
        document.result_changed.connect(self._leave_empty_problem_list)

    def show_page(self, page: QWidget) -> None:
        tabs = self._upper if page in self.upper_pages.values() else self._lower
        if tabs is self._lower and self._upper.currentWidget() is self.analyses:
            self._upper.setCurrentWidget(self.tree)
        if 0 in (self._left.sizes()[self._left.indexOf(tabs)], self.sizes()[0]):
            self.reset_layout()
        tabs.setCurrentWidget(page)
        if page is self.charts:
            self._plot_wanted = True
            self._make_room()
        page.setFocus()

    def open_pages(self) -> tuple[int, int]:
        return self._upper.currentIndex(), self._lower.currentIndex()

    def set_open_pages(self, upper: int, lower: int) -> None:
        self._upper.setCurrentIndex(upper)
        self._lower.setCurrentIndex(lower)

    def reset_layout(self) -> None:
        self.setSizes([1020, 340])
        self._left.setSizes([418, 252])
        self._right.setSizes([370, 300])

    def remember_layout(self) -> None:
        for name, splitter in self._splitters.items():
            state = (self._unfolded if splitter is self._left else None) or splitter.saveState()
            set_preference(f"layout/{name}", bytes(state.data()).hex())

    def _show_outlook(self) -> None:
        self.analyses.open_page("outlook")

    def _show_tree(self) -> None:
        self.show_page(self.tree)

    def _follow_upper(self) -> None:
        self._plot_wanted = False
        self._make_room()

    def _toggle_plot(self, index: int) -> None:
        if self._lower.widget(index) is self.charts:
            self._plot_wanted = not self.charts.isVisible()
            self._make_room()

    def _make_room(self) -> None:
        """An analysis needs the whole column. Where data is typed, the plot folds to its tab."""
        upper, lower = self._upper.currentWidget(), self._lower
        lower.setVisible(upper is not self.analyses)
        typing = upper in (self.setup, self.table, self.cargoes, self.rules)
        fold = typing and lower.currentWidget() is self.charts and not self._plot_wanted
        if fold and self._unfolded is None:
            self._unfolded = self._left.saveState()
        if pages := self.charts.parentWidget():
            pages.setVisible(not fold)
        lower.setMaximumHeight(lower.tabBar().sizeHint().height() if fold else _ANY_HEIGHT)
        # The balance is of no use without its closing stock, nor a list with only today's lines.
        lines = _TABLE_LINES if lower.currentWidget() in (self.balance, self.instructions) else 0
        lower.setMinimumHeight(min(lines * self.fontMetrics().height(), self.height() // 2))
        self._left.refresh()
        if not fold and self._unfolded is not None:
            self._left.restoreState(self._unfolded)
            self._unfolded = None

    def _fit_summary(self) -> None:
        """The answer is not cut off for the sake of a node's figures."""
        summary, inspector = self._right.sizes()
        spare = inspector - _LEAST_INSPECTOR_LINES * self.fontMetrics().height()
        taken = min(self.summary.height_needed() - summary, spare)
        if summary and taken > 0 and self.summary.shown:
            self._right.setSizes([summary + taken, inspector - taken])

    def _show_first_pages(self) -> None:
        self.set_open_pages(self._upper.indexOf(self.tree), 0)

    def _leave_empty_problem_list(self) -> None:
        if self._lower.currentWidget() is self.problems and self.problems.is_empty:
            self._lower.setCurrentWidget(self.charts)

    def _raise_editor(self, place: Place) -> None:
        pages = {"node": self.tree, "cargo": self.cargoes, "rule": self.rules}
        self.show_page(pages.get(place.part, self.setup))

    def _title_chart(self, title: str) -> None:
        index = self._lower.indexOf(self.charts)
        # Setting even the same text would lay the tabs out anew, after every edit.
        if self._lower.tabText(index) != title:
            self._lower.setTabText(index, title)

    def _title_balance(self, title: str) -> None:
        self._lower.setTabText(self._lower.indexOf(self.balance), title)

    def _count_problems(self, errors: int, warnings: int) -> None:
        count = f" ({show_number(errors + warnings)})" if errors or warnings else ""
        self._lower.setTabText(self._lower.indexOf(self.problems), _("Problems") + count)


def _tabs(pages: dict[str, QWidget]) -> QTabWidget:
    tabs = Tabs()
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


def _column(top: QWidget, bottom: QWidget) -> QSplitter:
    column = QSplitter(Qt.Orientation.Vertical)
    column.addWidget(top)
    column.addWidget(bottom)
    return column
