"""What to do, now and later. Choosing a line selects the nodes at which the plan does it."""

from concurrent.futures import Future, ThreadPoolExecutor

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QCheckBox

from fuelplan_gui.analysis.rules_of_thumb import Advice, what_to_do
from fuelplan_gui.desktop.results.panel import ResultPanel
from fuelplan_gui.desktop.results.table import ResultColumn, ResultTable, TableValue
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.actions import MenuAction, refresh_actions
from fuelplan_gui.desktop.widgets.controls import faint_label
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_chance
from fuelplan_gui.solving.instructions import instructions
from fuelplan_gui.wording.rules_of_thumb import advice_sentence, terms_explained

# Looking for rules in a larger tree would hold up the window.
MOST_NODES_AT_ONCE = 500


class InstructionList(ResultPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._put_off = False
        self._coming: Future[list[Advice]] | None = None
        self._watch = QTimer(self, interval=50)
        self._watch.timeout.connect(self._take_rules_if_found)
        self.table = ResultTable(document, _("What to do"))
        self.table.wrap_rows()
        self.terms = faint_label("", wrap=True, scale=0.9)
        self.terms.setContentsMargins(6, 2, 6, 2)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.production = QCheckBox(_("Include production changes"))
        self.production.setChecked(True)
        tip = _("Clear this to leave out raising and lowering production.")
        describe(self.production, self.production.text(), tip)
        self.production.toggled.connect(self.show_plan)
        self._copy = MenuAction(
            self,
            "copy-instructions",
            _("Copy Instructions"),
            self._copy_table,
            icon="copy",
            tip=_("Copy the table, to paste it in a spreadsheet"),
            enabled=lambda: document.plan and document.plan.nodes,
        )
        self.lay_out([self.production], [self._copy], self.table, self.terms)

    def show_plan(self) -> None:
        self._coming = None
        self._watch.stop()
        self.terms.hide()
        self.table.fill([], [], lambda _row: ())
        if self.shown is None:
            return
        instance = self.shown.instance
        large = len(instance.tree) > MOST_NODES_AT_ONCE
        self._put_off = large and not self.shown.final
        advice = what_to_do(instance, self.shown.plan, production=self.production.isChecked())
        if large and self.shown.final:
            worker = ThreadPoolExecutor(1)
            self._coming = worker.submit(lambda: list(advice))
            worker.shutdown(wait=False)
            self._watch.start()
            self.show_state()
        elif not self._put_off:
            self._list(instance, list(advice))

    def _take_rules_if_found(self) -> None:
        if self._coming and self._coming.done():
            self._take_rules()

    def _take_rules(self) -> None:
        coming, self._coming = self._coming, None
        self._watch.stop()
        if coming and self.shown:
            self._list(self.shown.instance, coming.result())
            self.show_state()

    def _list(self, instance: Instance, found: list[Advice]) -> None:
        self.terms.setText(terms_explained(found))
        self.terms.setVisible(bool(self.terms.text()))

        def cells(row: int) -> list[TableValue]:
            each = found[row]
            return [
                instance.period_name(each.period),
                each.probability,
                advice_sentence(instance, each),
            ]

        columns = [
            ResultColumn(_("When"), _("The period in which it is decided."), None),
            ResultColumn(
                _("Chance"),
                _("The chance that it comes to this."),
                show_chance,
            ),
            ResultColumn(_("Instruction"), show=None),
        ]
        self.table.fill(columns, [each.nodes for each in found], cells)
        self.table.show_selection()

    def show_state(self) -> None:
        super().show_state()
        if self._put_off and self.shown and self.shown.final:
            self.show_plan()
        nothing = _("The plan calls for no order and no change.")
        if self._coming or (self._put_off and self.shown):
            nothing = _("Working…")
        elif self.shown and not self.table.model().rowCount():
            production = self.production.isChecked()
            if instructions(self.shown.instance, self.shown.plan, production=production):
                nothing = _("The later decisions follow no simple rule. See By node.")
        self.table.show_state(nothing if self.shown else self.why_empty())
        refresh_actions(self)

    def show_selection(self) -> None:
        self.table.show_selection()

    def _copy_table(self) -> None:
        self.come_forward()
        self._take_rules()
        self.table.copy(everything=True)
