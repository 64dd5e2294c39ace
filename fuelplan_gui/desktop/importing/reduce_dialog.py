"""Reducing the tree to fewer scenarios, with what that changes."""

import threading
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from fuelplan_gui.desktop.importing.preview import (
    PreviewDialog,
    Previewed,
    TextTable,
    Work,
    labelled,
)
from fuelplan_gui.desktop.preferences import solve_options
from fuelplan_gui.desktop.results.chart_view import ChartView
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.forecasting.reduction import Reduction, reduce_tree
from fuelplan_gui.formats.tables.merging import warnings_of
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.solving.child.process import SolverProcess
from fuelplan_gui.wording.findings import history as words


class ReduceDialog(PreviewDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent, _("Reduce Scenarios"), _("Reduce"))
        scenarios = document.instance.tree.width(document.instance.horizon)
        self._count = QSpinBox(minimum=1, maximum=scenarios, value=min(100, scenarios // 2))
        tip = _("Each scenario that is dropped gives its probability to the nearest one kept.")
        describe(self._count, _("Scenarios to keep"), tip)
        self._solve = QCheckBox(_("Solve both trees, and compare the plans"))
        describe(self._solve, self._solve.text(), _("Shows the change in cost and in orders."))
        self._chart, self._figures = ChartView(_("Scenarios kept")), TextTable(_("Figures"))
        self._figures.fit_height(6)
        self.body.addLayout(labelled(self._count, self._solve))
        self.body.addWidget(self._chart, 1)
        self.body.addWidget(self._figures)
        self._count.valueChanged.connect(self.refresh)
        self._solve.toggled.connect(self.refresh)
        self.refresh()

    def _prepare(self) -> Work:
        instance, count, solving = self._instance, self._count.value(), self._solve.isChecked()
        options, known = replace(solve_options(), pins=self._document.pins), self._document.plan

        def work(stop: threading.Event) -> Previewed:
            reduction = reduce_tree(instance, count, stop)
            summary, *remarks = words.reduction_sentences(reduction)
            if solving:
                with SolverProcess() as process:
                    before = known or process.solve(instance, options, stop=stop)
                    after = process.solve(reduction.instance, options, stop=stop)
                if stop.is_set():
                    raise InputError(_("Stopped."))
                remarks += words.reduced_plan_sentences(instance, before, after)
            return Previewed(summary, reduction.instance, warnings_of(remarks), reduction)

        return work

    def _show(self, detail: Reduction | None) -> None:
        self._figures.fill(words.reduction_figures(detail) if detail else [])
        if detail:
            from fuelplan_gui.charts.history import draw_reduction

            self._chart.show_chart(partial(draw_reduction, detail))
        else:
            self._chart.show_message("")
