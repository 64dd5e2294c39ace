"""Planning where the stock limits leave no plan, by putting a price on the last resorts."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from fuelplan_gui.analysis.cautions import undervalued
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.controls import Form, ProblemNote, dialog_buttons, faint_label
from fuelplan_gui.desktop.widgets.entries import read_amount, read_price
from fuelplan_gui.desktop.widgets.fields import ValueField
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.instance.assumed_prices import assumed_prices, final_price, price_fields
from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.edits.steps import SetFields
from fuelplan_gui.instance.market import last_resort_prices
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _


class PlanAnywayDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Plan anyway"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._form = document, Form()
        instance = document.instance
        proposed = last_resort_prices(instance)
        hints = {
            "emergency-price": _(
                "What a unit costs when it must be had at once, or is not served."
            ),
            "disposal-price": _("What a unit earns when there is no room for it. It may be 0."),
        }
        self._prices = {
            name: ValueField(_(PARAMETERS[name].label), hint, read_amount)
            for name, hint in hints.items()
        }
        for name, field in self._prices.items():
            self._add(field, proposed.get(name, instance.defaults.get(name)))
        # With a disposal price and worthless final stock, the plan would sell off the tanks.
        self._replacement = undervalued(instance)
        self._proposed = proposed | assumed_prices(instance)
        if replacement := self._replacement:
            self._proposed |= final_price(replacement)
            label = _("Final stock premium") if replacement.indexed else _("Final stock value")
            hint = _("What a unit left at the end is worth. With none, the plan empties the tanks.")
            self._final_value = ValueField(label, hint, read_price)
            self._add(self._final_value, replacement.figure)
        self._form.show_units(instance)
        self.note = ProblemNote()
        intro = (
            _("These prices are proposed from your cargoes. Change them if you know better.")
            if proposed
            else _("Give the two prices. No cargo has a price to propose them from.")
        )
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(intro, wrap=True))
        layout.addLayout(self._form)
        layout.addWidget(self.note)
        layout.addWidget(dialog_buttons(self, _("Plan with These Prices"))[0])
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 78)

    def accept(self) -> None:
        try:
            fields = self._fields()
            refuse_errors(replace(self._document.instance, **fields))
        except InputError as error:
            self.note.show_problems(error.problems)
            return
        self._document.edit(_("Plan anyway"), [SetFields(fields)])
        super().accept()

    def _add(self, field: ValueField, value: float | None) -> None:
        field.set_value(value)
        self._form.add(field, "price")
        self._form.addRow(faint_label(field.accessibleDescription(), wrap=True, scale=0.9))

    def _fields(self) -> dict[str, Any]:
        prices = {name: field.value() for name, field in self._prices.items()}
        if self._replacement:
            prices |= final_price(replace(self._replacement, figure=self._final_value.value()))
        untouched = [name for name, price in prices.items() if self._proposed.get(name) == price]
        return price_fields(self._document.instance, prices, untouched)
