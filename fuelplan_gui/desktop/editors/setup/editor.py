"""What holds for the whole instance: stock, units, risk and notes, the defaults and the periods."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QAction, QFocusEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QPlainTextEdit, QVBoxLayout

from fuelplan_gui.desktop.editors.add_button import add_parameter_button
from fuelplan_gui.desktop.editors.editor import Editor
from fuelplan_gui.desktop.editors.setup import period_actions
from fuelplan_gui.desktop.editors.setup.calendar_rows import CalendarRows
from fuelplan_gui.desktop.editors.setup.notices import AssumedNotice, OverriddenNotice
from fuelplan_gui.desktop.editors.setup.period_grid import LABEL, PeriodCells
from fuelplan_gui.desktop.grids.grid import GridView
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.actions import MenuAction, refresh_actions
from fuelplan_gui.desktop.widgets.controls import (
    Form,
    ScrollingPage,
    action_bar,
    chain_focus,
    faint_label,
)
from fuelplan_gui.desktop.widgets.entries import read_amount, read_price, read_tail, read_weight
from fuelplan_gui.desktop.widgets.fields import TextField, ValueField, describe
from fuelplan_gui.desktop.widgets.grouped_field import GroupedField
from fuelplan_gui.instance.edits.steps import Change, SetFields
from fuelplan_gui.instance.instance import Instance, Risk, with_what_it_clears
from fuelplan_gui.instance.problems import Place
from fuelplan_gui.language import _

_FIRST_RISK = Risk(weight=0.5, tail=0.1)


class SetupEditor(Editor):
    PARTS = ("general", "defaults", "period", "risk")

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._form = Form()
        # Once shown, the price on running short stays until another study is opened.
        self._penalty_shown_for: Instance | None = None
        self._add_general()
        self._form.add_heading(_("Calendar"))
        self.calendar = CalendarRows(self, document, self._form)
        self._add_risk()
        self._notes = _NotesBox()
        self._notes.committed.connect(partial(self._set, "notes", _("Notes")))
        self._notes.textChanged.connect(self._note_typing)
        self._form.add_heading(_("Notes"))
        self._form.addRow(self._notes)
        self._page = ScrollingPage(self._form)
        self._page.setMaximumWidth(self.fontMetrics().averageCharWidth() * 56)

        self._cells = PeriodCells(self, document)
        self.grid = GridView(
            self._cells,
            "periods",
            _("Defaults and periods"),
            _("A row for each parameter, and a column for the defaults and for each period."),
        )
        self.grid.refused.connect(document.said)
        self.grid.selectionModel().currentChanged.connect(self._refresh_actions)
        self._period_actions = self._make_actions()
        self.grid.addActions(self._period_actions)
        bar = action_bar(*self._period_actions)
        self._add = add_parameter_button(document, self._go_to_parameter)
        tip = _("A name to show for the period, in place of its date or number.")
        self._add.offer(LABEL, _("Label"), tip, self._add_labels, lambda: LABEL in self._cells.rows)
        penalty = self._fields["short_penalty"]
        name, tip = penalty.accessibleName(), penalty.accessibleDescription()
        self._add.offer("short-penalty", name, tip, self._add_penalty, self._shows_penalty)
        bar.insertWidget(len(self._period_actions), self._add)
        bar.addWidget(
            faint_label(
                _("Grey figures are inherited, or are the range that the nodes hold."),
                wrap=True,
                scale=0.9,
            ),
            100,
        )
        right = QVBoxLayout()
        right.setContentsMargins(0, 4, 4, 4)
        right.setSpacing(4)
        right.addLayout(bar)
        right.addWidget(self.grid, 1)
        self._notices = OverriddenNotice(document), AssumedNotice(document)
        for notice in self._notices:
            right.addWidget(notice)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._page, 1)
        layout.addLayout(right, 2)
        chain_focus(self)
        self.first_stop = self._fields["name"]

    def refresh(self, change: Change | None) -> None:
        instance = self.instance
        for name, field in self._fields.items():
            field.set_value(getattr(instance, name))
        self.calendar.refresh()
        self._show_final_stock()
        self._notes.set_value(instance.notes)
        self._averse.setChecked(instance.risk is not None)
        for name, field in self._risk_fields.items():
            field.set_value(getattr(instance.risk, name, None))
            self._form.show_row(field, instance.risk is not None)
        if instance.short_penalty:
            self._penalty_shown_for = instance
        self._form.show_row(self._fields["short_penalty"], self._shows_penalty())
        self._form.show_units(instance)
        self.grid.cells.refresh()
        self._add.refresh()
        for notice in self._notices:
            notice.refresh()
        self.grid.widen_columns()
        if change and change.fields & {"volume_unit", "currency"}:
            # Wider row headings push the top header along, and Qt leaves its trace on the window.
            self.grid.updateGeometries()
            self.window().update()

    def go_to(self, place: Place) -> None:
        name = place.attribute.replace("-", "_")
        if place.part == "risk":
            self._page.focus_on(self._risk_fields.get(name, self._averse))
        elif name == "start":
            self._page.focus_on(self.calendar.start)
        elif place.part == "general" and name != "periods":
            self._page.focus_on(self._fields.get(name, self._fields["name"]))
        else:
            self._go_to_parameter(place.attribute, place.key)

    def _go_to_parameter(self, attribute: str, period: int | None = None) -> None:
        if period is None:
            # A curve begins in the first period; the others mostly hold throughout.
            period = int(attribute == "price-index")
        rows = self._cells.rows
        first = LABEL if LABEL in rows else "thermal-demand"
        self.grid.go_to(rows.index(attribute if attribute in rows else first), period)
        self.grid.setFocus()

    def _add_labels(self) -> None:
        self._cells.show_labels()
        self.follow()
        self._go_to_parameter(LABEL, 1)

    def _shows_penalty(self) -> bool:
        return self._penalty_shown_for is self.instance

    def _add_penalty(self) -> None:
        self._penalty_shown_for = self.instance
        self.refresh(None)
        self._page.focus_on(self._fields["short_penalty"])

    def _show_final_stock(self) -> None:
        indexed = self.instance.final_stock_premium is not None
        value, premium = self._fields["final_stock_value"], self._fields["final_stock_premium"]
        value.setPlaceholderText(_("on the index") if indexed else "")
        if indexed:
            value.set_value(None)
        self._form.show_row(premium, "price-index" in self.document.parameters)

    def _add_general(self) -> None:
        self._fields: dict[str, ValueField] = {
            "name": TextField(_("Title"), _("What this study is called in reports.")),
            "volume_unit": TextField(
                _("Volume unit"), _("A label for volumes, such as m³. Nothing is converted.")
            ),
            "currency": TextField(
                _("Currency"), _("A label for money, such as USD. Nothing is converted.")
            ),
            "initial_stock": GroupedField(
                _("Initial stock"), _("Fuel in the tanks today."), read_amount
            ),
            "final_stock_value": GroupedField(
                _("Final stock value"),
                _("What each unit left after the last period is worth. It lowers the cost."),
                read_price,
            ),
            "final_stock_premium": ValueField(
                _("Or index plus"),
                _("Values the final stock at the price index plus this, which may be negative."),
                read_price,
                optional=True,
            ),
        }
        headings = {"name": _("The study"), "initial_stock": _("Stock")}
        for name, field in self._fields.items():
            if name in headings:
                self._form.add_heading(headings[name])
            priced, stocked = name.startswith("final_stock"), name == "initial_stock"
            self._form.add(field, "price" if priced else "volume" if stocked else None)
            field.committed.connect(partial(self._set, name, field.accessibleName()))
            if isinstance(field, TextField):
                field.textChanged.connect(partial(self.document.note_typing, name))

    def _add_risk(self) -> None:
        self._averse = QCheckBox(_("Guard against the worst scenarios"))
        describe(
            self._averse,
            self._averse.text(),
            _("Accept a higher expected cost for a lower cost where things go worst (CVaR)."),
        )
        self._averse.clicked.connect(self._switch_risk)
        self._form.add_heading(_("Risk"))
        self._form.addRow(self._averse)
        self._risk_fields = {
            "weight": ValueField(
                _("Risk weight"),
                _("How much the worst scenarios count beside the expected cost: 0 is not at all."),
                read_weight,
            ),
            "tail": ValueField(
                _("Tail"),
                _("The share of the scenarios, by probability, that count as the worst."),
                read_tail,
            ),
        }
        for name, field in self._risk_fields.items():
            self._form.add(field, unit=_("0 to 1"))
            field.committed.connect(partial(self._set_risk, name))
        name = _("Price on running short")
        tip = _("It steers the plan away from shortfall and emergency fuel, but nobody pays it.")
        self._fields["short_penalty"] = penalty = GroupedField(
            name, tip, read_amount, optional=True
        )
        self._form.add(penalty, "price")
        penalty.committed.connect(self._set_penalty)

    def _make_actions(self) -> list[QAction]:
        return [
            MenuAction(
                self,
                "add-period",
                _("&Add Period"),
                lambda: period_actions.add_period(self, self.document),
                icon="add",
                tip=_("Add a period at the end, and carry every scenario into it."),
            ),
            MenuAction(
                self,
                "insert-period",
                _("&Insert Period"),
                lambda: period_actions.insert_period(self.document, self._period() or 1),
                tip=_("Insert a period before the selected one. Cargoes stay with their periods."),
                enabled=self._period,
            ),
            MenuAction(
                self,
                "remove-period",
                _("&Remove Period…"),
                lambda: period_actions.remove_period(self, self.document, self._period() or 1),
                icon="remove",
                tip=_("Remove the selected period, after saying what goes with it."),
                enabled=lambda: self._period() and self.instance.horizon > 1,
            ),
        ]

    def _period(self) -> int | None:
        """Give the period of the current cell or, from another tab, of the current node."""
        if self.isVisible():
            period = self.grid.currentIndex().column()
        else:
            period = self.instance.tree.depth(self.document.current or 0)
        return period if 1 <= period <= self.instance.horizon else None

    def _refresh_actions(self) -> None:
        refresh_actions(self)

    def _set(self, name: str, label: str, value: object) -> None:
        text = _("Change {parameter}").format(parameter=label)
        fields = with_what_it_clears(name, value)
        typed = [each.replace("_", "-") for each in fields]
        fields["assumed"] = {k: v for k, v in self.instance.assumed.items() if k not in typed}
        self.document.edit(text, [SetFields(fields)])

    def _note_typing(self) -> None:
        self.document.note_typing("notes", self._notes.toPlainText())

    def _switch_risk(self) -> None:
        self._set("risk", _("Risk"), _FIRST_RISK if self._averse.isChecked() else None)

    def _set_penalty(self, value: float | None) -> None:
        self._set("short_penalty", _("Price on running short"), value or 0.0)

    def _set_risk(self, name: str, value: Any) -> None:
        if self.instance.risk:
            self._set("risk", _("Risk"), replace(self.instance.risk, **{name: value}))


class _NotesBox(QPlainTextEdit):
    """Commits when the focus leaves, so that a paragraph is one undo step."""

    committed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        describe(self, _("Notes"), _("Free text, saved with the study."))
        self.setTabChangesFocus(True)
        self.setMinimumHeight(60)

    def sizeHint(self) -> QSize:
        return QSize(100, 60)

    def set_value(self, text: str) -> None:
        if text != self.toPlainText():
            self.setPlainText(text)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self.document().isModified():
            self.document().setModified(False)
            self.committed.emit(self.toPlainText().strip())
