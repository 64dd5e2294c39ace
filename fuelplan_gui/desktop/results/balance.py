"""The balance sheet, a column a period: expected, or for what is selected in the tree."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QSizePolicy

from fuelplan_gui.analysis.balance import balance_of
from fuelplan_gui.desktop.results.panel import ResultPanel
from fuelplan_gui.desktop.results.table import ResultColumn, ResultTable, RowStyle, TableValue
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.desktop.widgets.actions import MenuAction, refresh_actions
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.instance.edits.steps import Change
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _
from fuelplan_gui.wording.balance import (
    balance_lines,
    balance_subject,
    balance_title,
    decimals_for,
    in_millions,
    show_figure,
)


def chosen_node(document: Document, result: Result) -> int:
    """Give the current node if the plan has it, or else today, which all scenarios pass through."""
    current = document.current
    return current if current is not None and current in result.plan.nodes else ROOT


class BalanceSheet(ResultPanel):
    titled = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._through = ROOT
        self.table = ResultTable(document, _("Month by month"))
        self.table.horizontalHeader().setStretchLastSection(False)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.table.verticalHeader().setHighlightSections(False)
        self.table.verticalHeader().setMinimumSectionSize(1)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.follows = QCheckBox(_("Follow the selection"))
        self.follows.setChecked(True)
        tip = _("Show the scenario that is selected in the tree or the plot, not the mean of all.")
        describe(self.follows, self.follows.text(), tip)
        self.follows.toggled.connect(self.show_selection)
        self.subject = plain_label(bold=True)
        self.subject.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Preferred)
        self._copy = MenuAction(
            self,
            "copy-balance",
            _("Copy the Balance Sheet"),
            self._copy_table,
            icon="copy",
            tip=_("Copy the table, to paste it in a spreadsheet"),
            enabled=lambda: document.plan and document.plan.nodes,
        )
        self.lay_out([self.follows, self.subject], [self._copy], self.table)
        document.was_reset.connect(self.announce_title)
        document.edited.connect(self._follow_edit)

    def announce_title(self) -> None:
        self.titled.emit(balance_title(self.document.instance))

    def show_plan(self) -> None:
        if self.shown is None:
            self.subject.clear()
            self.table.fill([], [], lambda _row: ())
            return
        instance, self._through = self.shown.instance, self._wanted()
        subject = balance_subject(instance, self._through)
        self.subject.setText(
            self.fontMetrics().elidedText(subject, Qt.TextElideMode.ElideMiddle, 380)
        )
        lines = balance_lines(instance, balance_of(instance, self.shown.plan, self._through))
        lines = in_millions(instance, lines)

        def cells(row: int) -> list[TableValue]:
            line = lines[row]
            return [line.label, *line.figures, "" if line.total is None else line.total]

        periods = map(instance.period_name, range(1, instance.horizon + 1))
        columns = [
            ResultColumn("", show=None),
            *map(ResultColumn, periods),
            ResultColumn(_("Total")),
        ]
        styles = [
            RowStyle(
                partial(show_figure, kind=line.kind, decimals=decimals_for(lines, line.kind)),
                bold=line.name in ("closing_stock", "cash"),
            )
            for line in lines
        ]
        self.table.fill(columns, [()] * len(lines), cells, styles)

    def show_state(self) -> None:
        super().show_state()
        self.table.show_state(self.why_empty())
        refresh_actions(self)

    def show_selection(self) -> None:
        if self.shown and self._wanted() != self._through:
            self.show_plan()

    def _follow_edit(self, change: Change) -> None:
        if "calendar" in change.fields:
            self.announce_title()

    def _wanted(self) -> int:
        follows = self.follows.isChecked()
        return chosen_node(self.document, self.shown) if self.shown and follows else ROOT

    def _copy_table(self) -> None:
        self.come_forward()
        self.table.copy(everything=True)
