"""What every analysis page does: read its controls, solve in the background, show the findings."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from fuelplan_gui.batches.batch import Batch, ReportProgress
from fuelplan_gui.desktop.analyses.findings_view import Findings, FindingsView
from fuelplan_gui.desktop.preferences import preference, solve_options
from fuelplan_gui.desktop.results.panel import out_of_date_text
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.fields import ValueField, describe, finish_typing
from fuelplan_gui.desktop.widgets.plain_text import plain_label, show_error
from fuelplan_gui.desktop.widgets.tasks import TaskBar
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.formats.numbers import read_number
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.solving.options import DEFAULT_GAP, FINE_GAP
from fuelplan_gui.wording.findings.section import Section, gap_note

# Puts a result into the language in force. It is called again when that changes.
Wording = Callable[[], Findings]
Work = Callable[[Batch], Wording]


class Shown(NamedTuple):
    """Findings that are set aside, and the subject that they are for."""

    wording: Wording | None = None
    subject: object = None


def button(caption: str, tip: str, run: Callable[[], object]) -> QPushButton:
    made = QPushButton(caption)
    describe(made, caption, tip)
    made.clicked.connect(lambda: run())
    return made


class PercentField(QWidget):
    """A field for a percentage, with its caption before it."""

    def __init__(self, name: str, tip: str, share: float) -> None:
        super().__init__()
        self.field = ValueField(name, tip, lambda text, mark: read_number(text.rstrip("% "), mark))
        self.field.set_value(round(100 * share, 9))
        self.field.setMaximumWidth(70)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(plain_label(name))
        row.addWidget(self.field)

    def share(self) -> float:
        return float(self.field.value()) / 100


def leading(section: Section) -> tuple[list[str], list[Section]]:
    """Split a section into the sentences that go on top and the table that goes in a tab."""
    return list(section.sentences), [replace(section, title=_("Table"), sentences=())]


def _with_notes(wording: Wording, gap: float, failures: list[str], stopped: bool) -> Findings:
    findings, notes = wording(), [*gap_note(gap), *failures]
    if stopped:
        notes.append(_("Stopped. What had finished is shown."))
    return replace(findings, lead=[*findings.lead, *notes], warnings=[*notes, *findings.warnings])


def _copy_setting(old: QWidget, new: QWidget) -> None:
    if isinstance(old, QComboBox) and isinstance(new, QComboBox):
        new.setCurrentIndex(max(0, new.findData(old.currentData())))
        # A list is empty while the study has errors, and then nothing can have been chosen.
        if new.count():
            new.activated.emit(new.currentIndex())
    elif isinstance(old, QSpinBox) and isinstance(new, QSpinBox):
        new.setValue(old.value())
    elif isinstance(old, ValueField) and isinstance(new, ValueField):
        # By value, since the decimal mark may have changed.
        new.set_value(old.last_value)
    elif isinstance(old, QLineEdit) and isinstance(new, QLineEdit):
        new.setText(old.text())


class Page(QWidget):
    """A subclass fills `controls` and `buttons`, and says in `prepare` what is to be solved."""

    # Whether it needs nothing from the planner, and so can start as it is opened.
    runs_at_once = False
    uses_pins = False
    # Whether its findings are offered for the report, which may have them already.
    goes_in_report = True
    # Whether it subtracts one optimum from another.
    needs_fine_gap = True

    def __init__(self, document: Document, intro: str, caption: str) -> None:
        super().__init__()
        self.document = document
        self.intro = intro
        self.findings: Findings | None = None
        self._wording: Wording | None = None
        self._shown_for: object = None
        self._asked_for: object = None
        theme = current_theme()
        self.run_button = button(caption, intro, self.run)
        self.task = TaskBar()
        self.note = plain_label(wrap=True, colour=theme.warning)
        self.error = plain_label(wrap=True, colour=theme.error)
        self.view = FindingsView()
        self._invitation = _('Press "{button}" to see the findings here.').format(button=caption)
        self.hint = plain_label(self._invitation, colour=theme.faint_text)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        tip = _("Save the chart as a picture or a PDF.")
        self._save = button(_("Save Chart…"), tip, self._save_chart)

        self.controls = QVBoxLayout()
        self.buttons = QHBoxLayout()
        self.buttons.addWidget(self.run_button)
        row = QHBoxLayout()
        row.addLayout(self.buttons)
        row.addWidget(self.task, 100)
        row.addStretch(1)
        row.addWidget(self._save)
        self.body = QHBoxLayout()
        self.body.addWidget(self.view, 1)
        self.body.addWidget(self.hint, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self.controls)
        layout.addLayout(row)
        layout.addWidget(self.error)
        layout.addWidget(self.note)
        layout.addLayout(self.body, 1)
        self._show_error("")

        self.task.finished.connect(self._finish)
        self.task.failed.connect(self._fail)
        document.state_changed.connect(self._follow)
        document.was_reset.connect(self._forget)

    def prepare(self, instance: Instance) -> Work:
        """Read the controls. The work is done on another thread, and must touch no widget."""
        raise NotImplementedError

    def subject(self) -> object:
        """Findings are out of date once this differs from what it was as they were asked for."""
        return self.document.revision, self.document.labels

    @property
    def is_current(self) -> bool:
        return self.findings is not None and self._shown_for == self.subject()

    @property
    def is_working(self) -> bool:
        """Tell whether work is going on whose findings are still wanted."""
        return self.task.running and self._asked_for is not None

    def refresh(self) -> None:
        """Bring the controls up to date with the document. Only called while the page shows."""
        self.run_button.setEnabled(not self.task.running)
        self._save.setVisible(bool(self.findings and self.findings.drawing))
        waiting = self.findings is None and not self.is_working
        self.hint.setText(self._invitation)
        self.hint.setVisible(waiting)
        self.view.setVisible(not waiting)
        stale = self.findings is not None and not self.is_current
        self.view.chart.set_faded(stale)
        notes = []
        if stale and not self.task.running:
            notes.append(out_of_date_text())
        if self.document.pins and not self.uses_pins:
            notes.append(_("Pinned orders are set aside here."))
        self.note.setText(" ".join(notes))
        self.note.setVisible(bool(notes))

    def run(self) -> None:
        finish_typing()
        if self.task.running:
            return
        try:
            self.document.refuse_errors()
            work = self.prepare(self.document.instance.copy())
        except InputError as error:
            self._show_error(str(error))
            return
        options, scheduler = solve_options(), preference("scheduler") or None
        if self.needs_fine_gap and options.gap == DEFAULT_GAP:
            options = replace(options, gap=FINE_GAP)
        # Where the usual gap serves, it is far below what the findings can tell apart anyway.
        gap = 0 if options.gap == DEFAULT_GAP else options.gap

        def in_batch(progress: ReportProgress, stop: threading.Event) -> tuple[Wording, Findings]:
            with Batch(options, scheduler=scheduler, progress=progress, stop=stop) as batch:
                wording = work(batch)
            noted = partial(_with_notes, wording, gap, batch.failures[:1], batch.stopped)
            return noted, noted()

        self._show_error("")
        self._asked_for = self.subject()
        self.task.start(in_batch)
        self.refresh()

    def show_findings(self, findings: Findings) -> None:
        self.findings = findings
        self.view.show_findings(findings)

    def set_aside(self) -> Shown:
        """Stop any work and clear the page. What it showed can be brought back."""
        shown = Shown(self._wording, self._shown_for)
        self.task.stop()
        self.findings = self._wording = self._asked_for = None
        self.view.show_findings(Findings(()))
        self._show_error("")
        return shown

    def bring_back(self, shown: Shown) -> None:
        if shown.wording:
            self._wording, self._shown_for = shown
            self.show_findings(shown.wording())
        self._follow()

    def take_over(self, old: "Page") -> None:
        """Go on from the page that this one replaces, in another language or theme."""
        self.refresh()
        for before, after in zip(old.settings(), self.settings(), strict=True):
            _copy_setting(before, after)
        if old._wording:
            self._wording, self._shown_for = old._wording, old._shown_for
            self.show_findings(old._wording())
        if old.is_working:
            old.task.stop()
            self.run()

    def settings(self) -> list[QWidget]:
        """List the controls that say what to work out."""
        return []

    def showEvent(self, event: object) -> None:
        self.refresh()

    def _finish(self, outcome: tuple[Wording, Findings]) -> None:
        if self._asked_for is not None:
            self._shown_for = self._asked_for
            self._wording, findings = outcome
            self.show_findings(findings)
        self.refresh()

    def _fail(self, cause: str) -> None:
        if self._asked_for is not None:
            self.view.show_findings(self.findings or Findings(()))
            self._show_error(cause)
        self.refresh()

    def _show_error(self, text: str) -> None:
        self.error.setText(text)
        self.error.setVisible(bool(text))

    def _follow(self) -> None:
        if self.isVisible():
            self.refresh()

    def _forget(self) -> None:
        """Another instance was opened."""
        self.set_aside()
        self._follow()

    def _save_chart(self) -> None:
        try:
            self.view.chart.save(_("Chart"))
        except (InputError, OSError) as error:
            show_error(self, _("Save Chart"), str(error))
