"""The Outlook page: how safe the supply is, how much cash it needs, and what if."""

from contextlib import suppress

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QPushButton, QWidget

from fuelplan_gui.desktop.analyses import outlook_questions as questions
from fuelplan_gui.desktop.analyses.kept_plan import OtherPlan
from fuelplan_gui.desktop.analyses.page import Page, Shown, Wording, Work
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.outlook_work import stop_outlook
from fuelplan_gui.desktop.widgets.controls import chain_focus, faint_label
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.theme import button_style
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _


class OutlookPage(Page):
    """A row of buttons chooses the question. Each question keeps its last answer."""

    _worded_early = Signal(object, object)

    def __init__(self, document: Document) -> None:
        intro = _("How safe are we, how much cash do we need, and what if things go otherwise?")
        super().__init__(document, intro, _("Show"))
        kinds = (
            questions.ComingYear,
            questions.RepeatedYear,
            questions.TypedDemand,
            questions.LateShip,
            questions.OtherInput,
            questions.KeptWhatIfs,
            questions.RiskAtMost,
            questions.WorstCosts,
            OtherPlan,
        )
        self.questions: list[questions.QuestionRow] = [kind(document) for kind in kinds]
        self.question = self.questions[0]
        self._answers: dict[questions.QuestionRow, Shown] = {}
        self._offered_for: object = None
        self._begun_for: object = None
        self._run_next = False
        self._choice = QButtonGroup(self)
        bar = QHBoxLayout()
        bar.setSpacing(3)
        for index, question in enumerate(self.questions):
            choice = QPushButton(question.title)
            choice.setCheckable(True)
            describe(choice, question.title, question.tip)
            self._choice.addButton(choice, index)
            if isinstance(question, questions.RepeatedYear):
                bar.addSpacing(8)
                bar.addWidget(faint_label(_("What if:")))
            elif isinstance(question, questions.RiskAtMost):
                bar.addSpacing(16)
            bar.addWidget(choice)
            self.buttons.insertWidget(index, question)
            self.buttons.addWidget(question.sequel)
            question.run_wanted.connect(self.run)
        bar.addStretch()
        self.controls.addLayout(bar)
        self.findChildren(questions.RiskAtMost)[0].adopted.connect(self._go_to_first)
        self._choice.idClicked.connect(self._choose)
        self._worded_early.connect(self._show_early)
        self.task.stop_button.clicked.connect(self._stop_the_summarys)
        document.was_reset.connect(self._start_afresh)
        chain_focus(self)
        self._choose(0)

    def subject(self) -> object:
        pins = self.document.pins if self.uses_pins else ()
        return super().subject(), pins, self.question.subject()

    def refresh(self) -> None:
        self._offer()
        super().refresh()
        question, document = self.question, self.document
        question.follow(self.findings.result if self.findings and self.is_current else None)
        if hindrance := question.hindrance():
            self.hint.setText(hindrance)
        # While the answer to another question is being dropped, this one can already be asked.
        self.run_button.setEnabled(not (hindrance or self.is_working))
        if self.task.running:
            return
        # The study's own outlook needs no setting, so it is shown as soon as there is a plan.
        solved = document.plan and document.plan.nodes and document.result and document.result.final
        due = question is self.questions[0] and solved and not self.is_current and self.isVisible()
        if self._run_next or (due and self._begun_for != self.subject()):
            self.run()

    def run(self) -> None:
        self._run_next = self.task.running and not self.is_working
        if not self.task.running:
            self._offer()
            self._begun_for = self.subject()
            super().run()

    def prepare(self, instance: Instance) -> Work:
        asked = self.question, self.subject()

        def show_early(wording: Wording) -> None:
            # Qt raises RuntimeError for a signal of a window that has gone.
            with suppress(RuntimeError):
                self._worded_early.emit(asked, wording)

        return self.question.prepare(instance, show_early)

    def settings(self) -> list[QWidget]:
        return [control for question in self.questions for control in question.settings]

    def take_over(self, old: Page) -> None:
        assert isinstance(old, OutlookPage)
        self._answers = {
            new: old._answers[each]
            for new, each in zip(self.questions, old.questions, strict=True)
            if each in old._answers
        }
        index = old.questions.index(old.question)
        self._choose(index)
        super().take_over(old)

    def _offer(self) -> None:
        document = self.document
        state = document.revision, document.labels, id(document.plan), document.instance.what_ifs
        if state != self._offered_for and not document.problems.has_errors():
            self._offered_for = state
            for question in self.questions:
                question.offer(document.instance)

    def _choose(self, index: int) -> None:
        old, self.question = self.question, self.questions[index]
        self.uses_pins, self.needs_fine_gap = self.question.uses_pins, self.question.needs_fine_gap
        self.goes_in_report = index > 0
        for at, question in enumerate(self.questions):
            question.setVisible(at == index and question.row.count() > 0)
            question.sequel.setVisible(at == index)
            self._choice.button(at).setChecked(at == index)
            self._choice.button(at).setStyleSheet(button_style("QPushButton", main=at == index))
        if old is self.question:
            return
        self._run_next, self._begun_for = False, None
        self._answers[old] = self.set_aside()
        self.bring_back(self._answers.get(self.question, Shown()))

    def _show_early(self, asked: object, wording: Wording) -> None:
        if self.is_working and asked == (self.question, self.subject()):
            self.view.show_findings(wording())
            self.view.chart.set_faded(False)

    def _stop_the_summarys(self) -> None:
        stop_outlook(self.document)

    def _start_afresh(self) -> None:
        self._answers, self._offered_for, self._run_next = {}, None, False
        for question in self.questions:
            question.start_afresh()
        self._go_to_first()
        self._answers = {}
        if self.isVisible():
            self.refresh()

    def _go_to_first(self) -> None:
        self._choose(0)
