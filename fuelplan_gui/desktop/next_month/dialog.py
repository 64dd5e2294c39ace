"""Next Month: say what happened, see what changed, and go on in a file of its own."""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from fuelplan_gui.analysis.solved import Solved
from fuelplan_gui.batches.batch import ReportProgress
from fuelplan_gui.desktop.analyses.findings_view import FindingsView
from fuelplan_gui.desktop.next_month.changes import changes
from fuelplan_gui.desktop.next_month.facts_view import FactsView
from fuelplan_gui.desktop.next_month.horizon_view import HorizonView
from fuelplan_gui.desktop.next_month.prices_view import PricesView
from fuelplan_gui.desktop.preferences import solve_options
from fuelplan_gui.desktop.study import document_files
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.desktop.study.reopening import wait_for_saved_plan
from fuelplan_gui.desktop.widgets.controls import (
    ScrollingPage,
    chain_focus,
    dialog_buttons,
    faint_label,
)
from fuelplan_gui.desktop.widgets.entry_guard import guard_of
from fuelplan_gui.desktop.widgets.fields import finish_typing
from fuelplan_gui.desktop.widgets.plain_text import plain_caption, plain_label
from fuelplan_gui.desktop.widgets.tasks import TaskBar
from fuelplan_gui.desktop.widgets.theme import button_style, current_theme
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.next_month.facts import with_history_dated
from fuelplan_gui.next_month.file_names import next_path
from fuelplan_gui.next_month.prices import Market
from fuelplan_gui.next_month.step import Ahead, NextStudy, move_on, outline
from fuelplan_gui.solving.child.process import SolverProcess
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.findings.next_month import solved_anew_text


def go_to_next_month(parent: QWidget, document: Document, title: str) -> None:
    finish_typing()
    wait_for_saved_plan(document)
    document.refuse_errors()
    dialog = NextMonthDialog(document, parent)
    dialog.setWindowTitle(title)
    accepted, now, path, saving = dialog.exec(), dialog.now, dialog.path, dialog.saving
    dialog.deleteLater()
    if not (accepted and now and path):
        return
    document.reset(now.instance, unsaved=True)
    document.proposed_path = path
    document.show_result(Result(now.instance.copy(), now.plan, (), document.revision))
    if saving and path.is_absolute() and not path.exists():
        document_files.save_to(parent, document, path)
    elif saving:
        document_files.save_as(parent, document)


class EntryPage(ScrollingPage):
    """The one page that takes what happened, the new prices and the new last period."""

    changed = Signal()

    def __init__(self, instance: Instance) -> None:
        columns, right = QHBoxLayout(), QVBoxLayout()
        super().__init__(columns)
        self._instance = instance
        self.facts = FactsView(instance)
        self._prices, self._horizon = PricesView(instance), HorizonView(instance)
        right.addWidget(self._prices, 1)
        right.addWidget(self._horizon)
        columns.setContentsMargins(0, 0, 0, 0)
        columns.setSpacing(16)
        columns.addWidget(self.facts, 5)
        columns.addLayout(right, 3)
        self.facts.deals_changed.connect(self._list_prices)
        self._horizon.cargoes_changed.connect(self._list_prices)
        for part in (self.facts, self._horizon, self._prices.cells):
            part.changed.connect(self.changed)

    def has_entries(self) -> bool:
        """Tell whether the planner has entered anything outside the plain fields."""
        return self.facts.touched or self._prices.cells.market != Market()

    def work(self) -> Callable[[], NextStudy]:
        """Give the work that makes the next study, to be run in a thread.

        It raises InputError if an entry is missing or cannot be read.
        """
        facts, last = self.facts.facts(), self._horizon.last_period()
        ahead = Ahead(last, "new" if self._horizon.new_tree else "kept", self._prices.cells.market)
        return partial(move_on, self._instance, facts, ahead)

    def _list_prices(self) -> None:
        # While a row is half filled in, the list stays as it was.
        with suppress(InputError):
            facts = self.facts.dealings()
            study = outline(self._instance, facts, self._horizon.bare_period())
            self._prices.show_outline(study, facts.deals)


class NextMonthDialog(QDialog):
    """The dialog of Next Month.

    Once it is accepted, `now` is the new study with its plan, and `path` is the file proposed for
    it.
    """

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.now: Solved | None = None
        self.path: Path | None = None
        self.saving = True
        self._document = document
        self._instance = instance = with_history_dated(document.instance.copy())
        self._plan = document.plan if document.result and document.result.final else None
        self._notice = plain_label(wrap=True, colour=current_theme().warning)
        self._entries, self._changes = EntryPage(instance), FindingsView()
        self._pages = QStackedWidget()
        self._pages.addWidget(self._entries)
        self._pages.addWidget(self._changes)
        self._error = plain_label(wrap=True, colour=current_theme().error)
        self._status, self._task = faint_label(wrap=True), TaskBar()
        self._task.stop_button.setAutoDefault(False)
        buttons, self._go = dialog_buttons(self, _("Make the New Plan"))
        self._go.setStyleSheet(button_style("QPushButton:enabled", main=True))
        self._go.setMinimumHeight(buttons.sizeHint().height())
        self._back = buttons.addButton(_("Back"), QDialogButtonBox.ButtonRole.ResetRole)
        self._open = buttons.addButton(_("Open Without Saving"), buttons.ButtonRole.ActionRole)
        for button in (self._back, self._open):
            button.setAutoDefault(False)
        guard_of(self).has_other_entries = self._entries.has_entries

        layout = QVBoxLayout(self)
        for part in (self._notice, self._pages, self._error, self._status, self._task, buttons):
            layout.addWidget(part, part is self._pages)
        width, line = self.fontMetrics().averageCharWidth(), self.fontMetrics().height()
        room = self.screen().availableSize() * 0.92
        self.resize(min(max(1250, 170 * width), room.width()), min(54 * line, room.height()))

        self._back.clicked.connect(self._show_entries)
        self._open.clicked.connect(self._open_unsaved)
        self._entries.changed.connect(self._error.hide)
        self._task.finished.connect(self._take)
        self._task.failed.connect(self._refuse)
        self._notice.hide()
        self._show_entries()
        self._entries.facts.take_plan(self._plan or Plan("no-plan"))
        if self._plan is None or self._plan.status == "no-plan":
            self._solve_last()
        else:
            self._tell_of_plan(just_made=False)
        chain_focus(self)
        self._entries.facts.actual.setFocus()

    def accept(self) -> None:
        if self.now is None:
            self._solve_next()
        elif document_files.confirm_discard(self, self._document):
            super().accept()

    def done(self, result: int) -> None:
        self._task.stop()
        super().done(result)

    def _open_unsaved(self) -> None:
        self.saving = False
        self.accept()
        self.saving = self.isVisible()

    def _solve_last(self) -> None:
        document = self._document
        asked = Result(document.instance.copy(), Plan("no-plan"), document.pins, document.revision)
        options = replace(solve_options(), pins=document.pins)

        def work(_progress: ReportProgress, stop: threading.Event) -> Result:
            with SolverProcess() as process:
                return replace(asked, plan=process.solve(asked.instance, options, stop=stop))

        self._wait(_("Solving first, to know what the plan does…"))
        self._task.start(work)

    def _solve_next(self) -> None:
        finish_typing()
        try:
            make, options = self._entries.work(), solve_options()
        except InputError as error:
            self._refuse(str(error))
            return

        def work(_progress: ReportProgress, stop: threading.Event) -> tuple[NextStudy, Plan]:
            made = make()
            with SolverProcess() as process:
                return made, process.solve(made.study, options, stop=stop)

        self._entries.setEnabled(False)
        self._wait(_("Building the tree, and solving…"))
        self._task.start(work)

    def _take(self, result: Result | tuple[NextStudy, Plan]) -> None:
        self._wait("")
        if isinstance(result, Result):
            self._plan = result.plan
            self._document.show_result(result)
            self._entries.facts.take_plan(result.plan)
            self._tell_of_plan(just_made=True)
        else:
            self._show_changes(*result)

    def _tell_of_plan(self, *, just_made: bool) -> None:
        text = ""
        if not (self._plan and self._plan.nodes):
            text = _("This study has no plan, so only its committed cargoes are filled in.")
        elif just_made:
            text = solved_anew_text(self._document.pins)
        self._notice.setText(text)
        self._notice.setVisible(bool(text))

    def _show_changes(self, made: NextStudy, plan: Plan) -> None:
        document, new = self._document, made.study
        self.now = Solved(new, plan)
        before = Solved(self._instance, self._plan or Plan("no-plan"))
        self._changes.show_findings(changes(before, self._entries.facts.planned(), made, self.now))
        last = document.path or document.proposed_path
        last = last or Path(f"{document_files.file_stem(document)}.xml")
        self.path = next_path(last, self._instance, new)
        if self.path.is_absolute():
            text = _("The new study is saved as {new}, beside {old}, which stays as it is.")
            self._wait("", text.format(new=self.path.name, old=last.name))
        self._go.setText(plain_caption(_("Save and Open") + "…" * (not self.path.is_absolute())))
        self._turn_to(self._changes)

    def _show_entries(self) -> None:
        self.now = None
        self._wait("")
        self._go.setText(_("Make the New Plan"))
        self._turn_to(self._entries)

    def _turn_to(self, page: QWidget) -> None:
        self._pages.setCurrentWidget(page)
        self._notice.setVisible(page is self._entries and bool(self._notice.text()))
        for button in (self._back, self._open):
            button.setVisible(page is self._changes)
        self._go.setFocus()

    def _wait(self, work: str, remark: str = "") -> None:
        """With no `work`, the wait is over."""
        self._go.setEnabled(not work)
        if not work:
            self._entries.setEnabled(True)
        self._error.hide()
        self._status.setText(work or remark)
        self._status.setVisible(bool(work or remark))

    def _refuse(self, cause: str) -> None:
        self._wait("")
        self._error.setText(cause)
        self._error.show()
