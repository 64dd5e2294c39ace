"""The Outlook page's question that sets the current plan beside a kept one, or a file's."""

from dataclasses import replace
from datetime import datetime
from functools import partial

from PySide6.QtCore import QObject

from fuelplan_gui.analysis.comparison import Comparison, compare
from fuelplan_gui.batches.batch import Batch, SolveRequest
from fuelplan_gui.desktop.analyses.findings_view import Findings
from fuelplan_gui.desktop.analyses.outlook_questions import QuestionRow, ShowEarly
from fuelplan_gui.desktop.analyses.page import Wording, Work, button
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.desktop.study.document_files import document_name
from fuelplan_gui.desktop.widgets.file_dialogs import choose_existing
from fuelplan_gui.desktop.widgets.plain_text import plain_label, show_error
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.actions import show_pins
from fuelplan_gui.wording.findings.comparison import Names, comparison_sections
from fuelplan_gui.wording.findings.key_figures import comparison_figures


def _findings(comparison: Comparison, names: Names, notes: list[str]) -> Findings:
    from fuelplan_gui.charts.comparison import draw_stock_comparison

    first, *rest = comparison_sections(comparison, names)
    if not first.rows:
        return Findings([*first.sentences, *notes], rest, result=comparison)
    drawing = partial(draw_stock_comparison, comparison, names)
    sections = [replace(first, sentences=()), *rest]
    figures = comparison_figures(comparison, names)
    lead, warnings = [*first.sentences, *notes], [*first.sentences[1:], *notes]
    return Findings(lead, sections, drawing, comparison, figures=figures, warnings=warnings)


def _against_kept(comparison: Comparison, pins: tuple[tuple[Pin, ...], ...]) -> Findings:
    names = (_("Kept plan"), _("Current plan"))
    notes = [
        _("{plan}, pinned: {pins}.").format(plan=name, pins=show_pins(side.instance, held))
        for name, side, held in zip(names, (comparison.before, comparison.after), pins, strict=True)
        if held
    ]
    return _findings(comparison, names, notes)


class KeptPlan(QObject):
    """The plan that is set aside to compare with. It outlives the study and the views."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.result: Result | None = None
        self.name = ""

    def can_keep(self) -> bool:
        result = self._document.result
        return bool(result and result.plan.nodes)

    def keep(self) -> None:
        document = self._document
        self.result = document.result
        self.name = f"{document_name(document)}, {datetime.now():%H:%M}"
        document.said.emit(_("The plan is kept. Change what you like, and then compare."))
        document.state_changed.emit()


class OtherPlan(QuestionRow):
    needs_fine_gap = True

    def __init__(self, document: Document) -> None:
        tip = _("Keep a plan, change the study or open another, and see what the change did.")
        super().__init__(document, _("Another Plan"), tip)
        self._kept = document.findChild(KeptPlan) or KeptPlan(document)
        tip = _("Set the plan now shown aside, to compare later plans with.")
        self._keep = button(_("Keep This Plan"), tip, self._kept.keep)
        tip = _("Solve a study that was saved earlier, and compare with its plan.")
        self._status = plain_label()
        self.row.addWidget(self._keep)
        self.row.addWidget(button(_("Compare with a File…"), tip, self._compare_with_file))
        self.row.addWidget(self._status)

    def subject(self) -> object:
        return id(self._kept.result)

    def hindrance(self) -> str:
        return "" if self._kept.result else _("No plan is kept yet. Solve, and then keep the plan.")

    def follow(self, answer: object) -> None:
        self._keep.setEnabled(self._kept.can_keep())
        kept = _("Kept: {name}").format(name=self._kept.name)
        self._status.setText(kept if self._kept.result else "")

    def prepare(self, instance: Instance, show_early: ShowEarly) -> Work:
        kept, pins = self._kept.result, self.document.pins
        if kept is None:
            raise InputError(self.hindrance())
        sides = [(kept.instance, kept.pins, kept.plan), (instance, pins, self.document.plan)]

        def work(batch: Batch) -> Wording:
            before, after = (
                plan if plan and plan.nodes else batch.solve([SolveRequest(side, held, True)])[0]
                for side, held, plan in sides
            )
            return partial(
                _against_kept, compare(kept.instance, before, instance, after), (kept.pins, pins)
            )

        return work

    def _compare_with_file(self) -> None:
        path = choose_existing(self, _("Compare with a File"), {"*.xml": _("Fuelplan studies")})
        if path is None:
            return
        try:
            earlier = load(path)
            refuse_errors(earlier)
        except InputError as error:
            show_error(self, _("{name} could not be opened.").format(name=path.name), str(error))
            return
        self._kept.result, self._kept.name = Result(earlier, Plan("no-plan"), (), None), path.name
        self.document.state_changed.emit()
        self.run_wanted.emit()
