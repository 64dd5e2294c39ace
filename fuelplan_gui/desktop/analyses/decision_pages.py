"""The page that says what planning on the tree is worth."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal

from fuelplan_gui.analysis.decision import Analysis, analyse
from fuelplan_gui.batches.batch import Batch
from fuelplan_gui.desktop.analyses.findings_view import Findings
from fuelplan_gui.desktop.analyses.page import Page, Wording, Work, button
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, with_unit
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.findings import decision, key_figures
from fuelplan_gui.wording.findings.worth import worth_section

if TYPE_CHECKING:
    from fuelplan_gui.charts.figure import Drawing


class WorthPage(Page):
    runs_at_once = True
    tree_wanted = Signal()

    def __init__(self, document: Document) -> None:
        intro = _("What planning for every scenario gains over planning for one.")
        super().__init__(document, intro, _("Analyse"))
        tip = _("Select in the tree the scenarios that the selected case's orders cannot cover.")
        self._show = button(_("Show in the Tree"), tip, self._select_uncovered)
        self.buttons.addWidget(self._show)

    def prepare(self, instance: Instance) -> Work:
        shown = _unpinned_plan(self.document)

        def work(batch: Batch) -> Wording:
            analysis = analyse(instance, batch, alternatives=False, with_risk=True, shown=shown)
            return partial(_worth, instance, analysis)

        return work

    def show_findings(self, findings: Findings) -> None:
        super().show_findings(findings)
        for table in self.view.tables[:1]:
            table.selectionModel().selectionChanged.connect(self.refresh)
            # Under the tree's own row, the expected case comes second.
            table.selectRow(2)

    def refresh(self) -> None:
        super().refresh()
        self._show.setEnabled(bool(self._uncovered()))

    def _uncovered(self) -> list[tuple[str, ...]]:
        if not (self.findings and self.is_current and self.view.tables):
            return []
        rows = [index.row() for index in self.view.tables[0].selectionModel().selectedRows()]
        cases = self.findings.result.case_plans
        chosen = [cases[row - 1].coverage for row in rows if row]
        return [path for each in chosen for path in (*each.uncovered, *each.conflicts)]

    def _select_uncovered(self) -> None:
        found = map(self.document.instance.tree.find, self._uncovered())
        self.document.select(node_id for node_id in found if node_id is not None)
        self.tree_wanted.emit()


def _unpinned_plan(document: Document) -> Plan | None:
    return None if document.pins else document.plan


def _extra_costs(instance: Instance, bars: list[key_figures.Bar]) -> "Drawing | None":
    from fuelplan_gui.charts.bars import draw_bars

    measure = _("Extra risk-weighted cost") if instance.weighs_risk else _("Extra cost")
    return partial(draw_bars, bars, with_unit(measure, instance.currency)) if bars else None


def _worth(instance: Instance, analysis: Analysis) -> Findings:
    best = decision.optimum_section(instance, analysis).sentences
    if not analysis.optimum.nodes:
        return Findings(best)
    tables = (decision.cases_section(instance, analysis), decision.uncovered_section(analysis))
    return Findings(
        [*best, *worth_section(instance, analysis).sentences],
        [each for each in tables if each.rows],
        _extra_costs(instance, key_figures.worth_bars(analysis)),
        analysis,
        figures=key_figures.worth_figures(instance, analysis),
    )
