"""The page that plays the study through the years of its history, beside simpler ways to plan."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from fuelplan_gui.batches.batch import Batch
from fuelplan_gui.charts.replay import draw_stock, draw_yearly_costs
from fuelplan_gui.desktop.analyses.findings_view import Findings
from fuelplan_gui.desktop.analyses.page import Page, Wording, Work, button
from fuelplan_gui.desktop.importing.menu import choose_history
from fuelplan_gui.desktop.importing.preview import control_row, labelled
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.last_replay import keep_replay
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.forecasting.proposal import usual_branches
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.recipe import read_branches, show_branches
from fuelplan_gui.language import _
from fuelplan_gui.replaying.playing import own_history, replay
from fuelplan_gui.replaying.results import POLICY_NAMES, Replay
from fuelplan_gui.wording.findings import replay as words
from fuelplan_gui.wording.findings.history import history_sentence
from fuelplan_gui.wording.findings.key_figures import replay_figures


class ReplayPage(Page):
    needs_fine_gap = False

    def __init__(self, document: Document) -> None:
        intro = _("What this way of planning would have cost in years that it had not seen, "
                  "beside a rule that tops the tanks up for the usual demand (simple) or for the "
                  "forecast (informed).")  # fmt: skip
        super().__init__(document, intro, _("Replay"))
        self._history = plain_label()
        tip = _("The study keeps it. Its tree stays as it is.")
        choose = button(_("Choose a History…"), tip, partial(choose_history, self, document))
        self._branches = QLineEdit()
        self._branches.setMaximumWidth(130)
        tip = _("Into how many outcomes each node splits: a number for each period.")
        describe(self._branches, _("Branches"), tip)
        row = labelled(self._branches, choose)
        row.insertWidget(row.count() - 1, self._history, 1)
        self.controls.addLayout(row)

        self._shown, self._policy = QComboBox(), QComboBox()
        describe(self._shown, _("Show"), _("Choose a year to see what was ordered, and when."))
        describe(self._policy, _("Way of planning"), _("Whose stock and orders are shown."))
        for name in POLICY_NAMES:
            self._policy.addItem(words.policy_title(name), name)
        self._choices = control_row(self._shown, self._policy)
        self.buttons.addWidget(self._choices)
        for box in (self._shown, self._policy):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.activated.connect(self._show_chosen)
        self._branches.textChanged.connect(self.refresh)
        self._branches.returnPressed.connect(self.run)

    def subject(self) -> object:
        return super().subject(), self._branches.text()

    def settings(self) -> list[QWidget]:
        return [self._branches]

    def refresh(self) -> None:
        super().refresh()
        instance = self.document.instance
        self._history.setText(history_sentence(instance))
        self._branches.setPlaceholderText(show_branches(usual_branches(instance)))
        self._choices.setVisible(bool(self.findings and self.findings.result.years))
        self._policy.setEnabled(self._shown.currentData() != "costs")

    def prepare(self, instance: Instance) -> Work:
        (history, hydro), text = own_history(instance, None), self._branches.text()
        branches = read_branches(text) if text.strip() else usual_branches(instance)

        def work(batch: Batch) -> Wording:
            return partial(Findings, (), result=replay(instance, history, branches, hydro, batch))

        return work

    def show_findings(self, findings: Findings) -> None:
        result: Replay = findings.result
        self.findings = findings
        keep_replay(self.document, result)
        self._shown.clear()
        self._shown.addItem(_("Cost by year"), "costs")
        self._shown.addItem(_("Stock through time"), "stock")
        for played in result.policy("tree").by_year:
            self._shown.addItem(str(played.year), played.year)
        self._show_chosen()

    def _show_chosen(self) -> None:
        assert self.findings is not None
        result: Replay = self.findings.result
        shown, name = self._shown.currentData(), self._policy.currentData()
        summary, method = words.summary_section(result), words.method_section(result)
        lead = [*summary.sentences, *words.simplification_sentences(result)]
        sections = [replace(summary, title=_("Table"), sentences=()), words.years_section(result)]
        year = None if shown in ("costs", "stock") else shown
        if year:
            sections = [replace(words.year_section(result, name, year), title=_("Orders"))]
            lead = lead[:1]
        drawing = partial(draw_stock, result, name, year)
        drawing = partial(draw_yearly_costs, result) if shown == "costs" else drawing
        self.findings = Findings(lead, result=result)
        if result.years:
            self.findings = Findings(
                lead,
                [*sections, method],
                drawing,
                result,
                not year,
                replay_figures(result),
                lead[1:],
            )
        self.view.show_findings(self.findings)
        if self.sender() is not self._policy:
            self.view.tabs.setCurrentIndex(0)
        if result.years and not year:
            self.view.tables[1].activated.connect(self._open_year)
        self.refresh()

    def _open_year(self, index: QModelIndex) -> None:
        self._shown.setCurrentText(index.siblingAtColumn(0).data())
        self._show_chosen()
