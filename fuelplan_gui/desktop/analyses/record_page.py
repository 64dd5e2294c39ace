"""The Record page: what was foreseen, what happened and what it cost, against the budget."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from fuelplan_gui.analysis.budget import (
    ExpectedPeriod,
    budget_of_means,
    budget_of_plan,
    set_budget,
)
from fuelplan_gui.desktop.analyses.findings_view import FindingsTable
from fuelplan_gui.desktop.analyses.page import Page, button
from fuelplan_gui.desktop.analyses.record_cells import (
    BudgetCells,
    RecordedCargoCells,
    RecordedPeriodCells,
)
from fuelplan_gui.desktop.grids.grid import GridView
from fuelplan_gui.desktop.results.chart_view import ChartView
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.outlook_work import finished_outlook, shared_outlook
from fuelplan_gui.desktop.widgets.plain_text import ask, plain_label, show_note
from fuelplan_gui.desktop.widgets.tabs import Tabs
from fuelplan_gui.desktop.widgets.tasks import wait_for
from fuelplan_gui.desktop.widgets.theme import flatten
from fuelplan_gui.instance.checks.instance_checks import check_record
from fuelplan_gui.instance.edits.steps import SetFields
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.record import Record
from fuelplan_gui.language import _
from fuelplan_gui.next_month.corrections import (
    Consequences,
    consequences_of,
    correction_steps,
    rules_in_doubt,
    without_damage,
)
from fuelplan_gui.wording.findings import record as words
from fuelplan_gui.wording.findings.section import Section

if TYPE_CHECKING:
    from fuelplan_gui.playing.results import Outlook

_MOST_DAMAGE_SHOWN = 3


def set_the_budget(parent: QWidget, document: Document, outlook: "Outlook | None") -> bool:
    """Take the budget from the outlook if it goes beyond the tree, and otherwise from the plan."""
    study, plan = document.instance, document.plan
    if outlook and outlook.sampled and plan:
        means = (
            ExpectedPeriod(each.demand.mean, each.bought, each.bought_for, each.cash.mean)
            for each in outlook.periods
        )
        lines = budget_of_means(study, means)
    elif plan and plan.nodes:
        lines = budget_of_plan(study, plan)
    else:
        text = _("The budget is taken from the plan. Solve the study first, with F5.")
        show_note(parent, _("There is no current plan."), text)
        return False
    text = _("The periods to come have a budget already. Past periods keep theirs.")
    if study.record.budget and ask(parent, _("Replace the budget?"), text, [_("Replace")]) is None:
        return False
    document.edit(_("Set the Budget"), set_budget(study, lines))
    return True


class RecordPage(Page):
    """The Record page, which solves nothing and so always shows the study as it stands."""

    uses_pins = True

    def __init__(self, document: Document) -> None:
        intro = _("How have we done? Type over a figure to correct it.")
        super().__init__(document, intro, _("Set the Budget"))
        self._shown: object = None
        tip = _("Freeze the plan's expected volumes, prices and cash as the budget.")
        self.run_button.setToolTip(tip)
        self._delete = button(_("Delete What Cannot Be Read…"), "", self._delete_damage)
        self.buttons.addWidget(self._delete)
        self.lead = plain_label(wrap=True, bold=True)
        self.more = plain_label(wrap=True)
        # The page's own button saves this chart.
        self.chart: ChartView = self.view.chart
        self.chart.setMinimumHeight(self.fontMetrics().height() * 8)
        self.cells = {
            "periods": RecordedPeriodCells(self, self._correct),
            "cargoes": RecordedCargoCells(self, self._correct),
            "budget": BudgetCells(self, self._correct),
        }
        titles = {"periods": _("Period by period"), "cargoes": _("Cargoes"), "budget": _("Budget")}
        self.grids = {
            key: GridView(cells, f"record-{key}", _("Record") + f": {titles[key]}", "")
            for key, cells in self.cells.items()
        }
        self._suppliers, self._against = _Holder(), _Holder()
        self.tabs = Tabs()
        for widget, title in (
            (self.grids["periods"], titles["periods"]),
            (self.grids["cargoes"], titles["cargoes"]),
            (self._suppliers, _("By supplier")),
            (self._against, _("Against the budget")),
            (self.grids["budget"], titles["budget"]),
        ):
            self.tabs.addTab(widget, title)
        for grid in self.grids.values():
            flatten(grid)
        self._top = QWidget()
        top = QVBoxLayout(self._top)
        top.setContentsMargins(0, 0, 0, 0)
        top.addWidget(self.chart, 1)
        top.addWidget(self.more)
        parts = QSplitter(Qt.Orientation.Vertical)
        parts.addWidget(self._top)
        parts.addWidget(self.tabs)
        parts.setSizes([550, 450])
        column = QVBoxLayout()
        column.addWidget(self.lead)
        column.addWidget(parts, 1)
        column.addStretch()
        self.body.addLayout(column, 1)
        self.view.hide()
        self.hint.hide()
        document.was_reset.connect(self._start_again)

    def run(self) -> None:
        # Otherwise the budget would reach only as far as the tree, for whoever pressed too soon.
        shared = shared_outlook(self.document, start=True)
        if shared and not wait_for(self, _("Set the Budget"), shared.ended.wait):
            return
        if set_the_budget(self, self.document, finished_outlook(self.document)):
            self.tabs.setCurrentWidget(self.grids["budget"])

    def refresh(self) -> None:
        study = self.document.instance
        record = study.record
        shown = record, study.calendar, study.volume_unit, study.currency, study.periods
        if (*shown, study.recipe) == self._shown:
            return
        self._shown = (*shown, study.recipe)
        for cells in self.cells.values():
            cells.show(study)
        self.lead.setText(words.lead_sentence(study))
        self.more.setText("\n".join(words.further_sentences(study)))
        damage = [str(problem) for problem in check_record(study)]
        self.note.setText("\n".join(damage[:_MOST_DAMAGE_SHOWN]))
        self.note.setVisible(bool(damage))
        self._delete.setVisible(bool(record.damaged))
        for part in (self._top, self.chart, self._save):
            part.setVisible(bool(record.periods))
        if record.periods:
            self._draw(replace(study))
        self._suppliers.show_section(words.suppliers_section(study))
        self._against.show_section(words.budget_section(study))
        periods, cargoes, budget = (each.shape()[0] for each in self.cells.values())
        filled = periods, cargoes, cargoes, any(each.budget for each in record.periods), budget
        for index, has_rows in enumerate(filled):
            self.tabs.setTabVisible(index, bool(has_rows))
        self.tabs.setVisible(any(filled))
        for grid in self.grids.values():
            grid.widen_columns()

    def _start_again(self) -> None:
        """Draw everything again, since the base class has just cleared the chart."""
        self._shown = None
        self.refresh()

    def _draw(self, study: Instance) -> None:
        from fuelplan_gui.charts.record import draw_record

        self.chart.show_chart(partial(draw_record, study))

    def _correct(self, action: str, record: Record) -> None:
        study = self.document.instance
        before, following = study.record, consequences_of(study, record)
        if following:
            answers = [_("Correct the Study Too"), _("Only the Record")]
            heading = _("This correction reaches today's study.")
            answer = ask(self, heading, words.consequences_text(study, following), answers)
            if answer is None:
                return
            following = Consequences() if answer else following
        self.document.edit(action, correction_steps(study, record, following))
        if rules := rules_in_doubt(study, before, record):
            show_note(self, _("Check the rules on volume."), words.rules_in_doubt_text(rules))

    def _delete_damage(self) -> None:
        text = _("The periods that it holds are then lost. To keep them, mend the file in a text "
                 "editor instead, and open it again.")  # fmt: skip
        heading = _("Delete the part of the record that cannot be read?")
        if ask(self, heading, text, [_("Delete")], safe=True) == 0:
            record = without_damage(self.document.instance.record)
            self.document.edit(_("Delete What Cannot Be Read…"), [SetFields({"record": record})])


class _Holder(QWidget):
    """A place for a table that is made anew whenever its figures change."""

    def __init__(self) -> None:
        super().__init__()
        self.table: FindingsTable | None = None
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)

    def show_section(self, section: Section) -> None:
        if self.table:
            self.table.hide()
            self.table.deleteLater()
        self.table = FindingsTable(section)
        self._layout.addWidget(self.table)
