"""The plan node by node: how each opening stock becomes a closing stock."""

from functools import partial

from PySide6.QtWidgets import QComboBox

from fuelplan_gui.desktop.results.panel import ResultPanel
from fuelplan_gui.desktop.results.table import ResultColumn, ResultTable, TableValue
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.actions import MenuAction, refresh_actions
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_money, show_number, show_percent, with_unit
from fuelplan_gui.reports.node_table import (
    ADDED_COLUMNS,
    NODE_COLUMNS,
    added_columns,
    node_row,
    nodes_by_period,
)

# The answers come first on the screen. A copy keeps the order in which the figures add up.
_IN_SIGHT = ("node", "period", "probability", "closing", "emergency", "disposal", "decisions")
_MONEY = ("cost", "cost-so-far", "penalty")
_TEXT = ("node", "period", "decisions", "cargoes")


class NodeResults(ResultPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = ResultTable(document, _("Results by Node"))
        self.period = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.period.setMaximumWidth(260)
        describe(self.period, _("Period of the results"), _("Show only the nodes of one period."))
        self.period.activated.connect(self._show_period)
        self._copy = MenuAction(
            self,
            "copy-node-results",
            _("Copy Results by Node"),
            self._copy_table,
            icon="copy",
            tip=_("Copy the table, to paste it in a spreadsheet"),
            enabled=lambda: document.plan and document.plan.nodes,
        )
        self.lay_out([self.period], [self._copy], self.table)

    def show_plan(self) -> None:
        chosen = self.period.currentIndex()
        self.period.clear()
        self.period.addItem(_("All periods"))
        if self.shown:
            instance = self.shown.instance
            self.period.addItems([instance.period_name(t + 1) for t in range(instance.horizon)])
        self.period.setCurrentIndex(chosen if 0 < chosen < self.period.count() else 0)
        self._show_period()

    def show_state(self) -> None:
        super().show_state()
        self.table.show_state(self.why_empty())
        refresh_actions(self)

    def show_selection(self) -> None:
        self.table.show_selection()

    def _show_period(self) -> None:
        if self.shown is None:
            self.table.fill([], [], lambda _row: ())
            return
        instance, plan, period = self.shown.instance, self.shown.plan, self.period.currentIndex()
        node_ids = nodes_by_period(instance, [period] if period else None)
        names = [*NODE_COLUMNS, *added_columns(instance)]

        def cells(row: int) -> list[TableValue]:
            found = node_row(instance, plan, node_ids[row])
            return [found[name] for name in names]

        columns = [_column(instance, name) for name in names]
        self.table.fill(columns, [(node_id,) for node_id in node_ids], cells)
        header = self.table.horizontalHeader()
        first = [name for name in _IN_SIGHT if name in names]
        for place, name in enumerate(dict.fromkeys([*first, *names])):
            header.moveSection(header.visualIndex(names.index(name)), place)
        self.table.show_selection()

    def _copy_table(self) -> None:
        self.come_forward()
        self.table.copy(everything=True)


def _column(instance: Instance, name: str) -> ResultColumn:
    heading, tip = map(_, (NODE_COLUMNS | ADDED_COLUMNS)[name])
    theme = current_theme()
    if name in _TEXT:
        return ResultColumn(heading, tip, None, theme.accent if name == "decisions" else "")
    if name == "probability":
        return ResultColumn(heading, tip, partial(show_percent, decimals=2))
    unit = instance.currency if name in _MONEY else instance.volume_unit
    return ResultColumn(
        "\n".join(heading.rsplit(" ", 1)),
        with_unit(tip, unit),
        show_money if name in _MONEY else show_number,
        theme.error if name in ("shortfall", "excess", "emergency") else "",
    )
