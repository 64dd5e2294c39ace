"""What the plan does at the selected node, and then its figures and where each comes from."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout

from fuelplan_gui.desktop.editors.editor import Editor
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.controls import ProblemNote, ScrollingPage, faint_label
from fuelplan_gui.desktop.widgets.entries import (
    node_count,
)
from fuelplan_gui.desktop.widgets.plain_text import plain_label, plain_tip
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.edits.steps import Change
from fuelplan_gui.instance.problems import Place
from fuelplan_gui.instance.tree import path_text
from fuelplan_gui.language import _
from fuelplan_gui.wording.node_plan import PlanAtNodes

if TYPE_CHECKING:
    from fuelplan_gui.desktop.editors.nodes.node_form import NodeForm

_HINT_LINES = 6
_ANY_HEIGHT = 2**24 - 1


class Inspector(Editor):
    PARTS = ("node",)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._nodes: list[int] = []
        self._title = plain_label(bold=True)
        self._title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._hint = faint_label(wrap=True)
        self._problems = ProblemNote()
        self._decisions = plain_label(wrap=True, bold=True, colour=current_theme().accent)
        self._outcome = plain_label(wrap=True)
        self._outcome.setContentsMargins(0, 0, 0, 4)
        self._decisions.setAccessibleName(_("What the plan does here"))
        self._reading: PlanAtNodes | None = None
        self._form: NodeForm | None = None
        self._content = content = QVBoxLayout()
        content.setContentsMargins(8, 2, 5, 6)
        for widget in (self._decisions, self._outcome, self._hint, self._problems):
            content.addWidget(widget)
        content.addStretch()
        self._page = ScrollingPage(content)
        self._title.setContentsMargins(8, 4, 8, 0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self._title)
        layout.addWidget(self._page)
        document.selection_changed.connect(self.follow)
        document.result_changed.connect(self.follow)

    def sizeHint(self) -> QSize:
        return QSize(330, 330)

    def refresh(self, change: Change | None) -> None:
        self._nodes = self.document.selected_nodes()
        periods = set(map(self.instance.tree.depth, self._nodes))
        self._show_plan()
        self._show_heading(min(periods) if len(periods) == 1 else None)
        if self._nodes:
            self._form = self._form or self._make_form()
            self._form.show_nodes(self._nodes, periods)
        if self._form:
            self._form.setVisible(bool(self._nodes))

    def go_to(self, place: Place) -> None:
        if place.key in self.instance.tree:
            self.document.select([place.key])
            if self._form and self._nodes:
                self._form.go_to(place)

    def _make_form(self) -> "NodeForm":
        """Build the form. This waits until a node is selected, for a quick start."""
        from fuelplan_gui.desktop.editors.nodes.node_form import NodeForm

        form = NodeForm(self.document, self._page)
        self._content.insertWidget(self._content.count() - 1, form)
        return form

    def _show_plan(self) -> None:
        document, decisions, figures = self.document, [], []
        result, plan = document.result, document.plan
        if not (result and plan and plan.nodes):
            self._reading = None
        elif len(document.selection) == 1:
            if self._reading is None or self._reading.plan is not plan:
                self._reading = PlanAtNodes(result.instance, plan)
            (node_id,) = document.selection
            decisions = self._reading.decisions(node_id) or [_("Nothing is decided here.")]
            figures = self._reading.figures(node_id)
        for label, lines in ((self._decisions, decisions), (self._outcome, figures)):
            label.setText("\n".join(lines))
            label.setVisible(bool(lines))

    def _show_heading(self, period: int | None) -> None:
        nodes, hint = self._nodes, ""
        if len(nodes) == 1:
            title = path_text(self.instance.tree.path(nodes[0]))
        elif nodes:
            title = node_count(len(nodes))
        elif self.document.selection:
            title = _("Today")
            hint = _("The initial stock is on the Set-up tab.")
        else:
            title = _("No node is selected")
            hint = _("Select a node to see its figures, or several to change them all at once.")
        self._title.setText(f"{self.instance.period_name(period)}: {title}" if period else title)
        self._title.setToolTip(plain_tip(self._title.text()))
        self._hint.setText(hint)
        self._hint.setVisible(bool(hint))
        by_node, problems = self.document.problems.by_node, []
        if len(self.document.selection) == 1:
            (node_id,) = self.document.selection
            problems = by_node.get(node_id, [])
        self._problems.show_problems(problems)
        # With only a hint to show, it leaves its room to the plan's summary.
        brief = self.fontMetrics().height() * _HINT_LINES
        self.setMaximumHeight(_ANY_HEIGHT if nodes or problems or self._outcome.text() else brief)
