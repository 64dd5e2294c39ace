"""The choices of an import of cargoes. Most are shown only once the table calls for them."""

from collections.abc import Sequence
from typing import Literal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QRadioButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from fuelplan_gui.desktop.importing.preview import control_row, labelled
from fuelplan_gui.desktop.widgets.entries import read_volume
from fuelplan_gui.desktop.widgets.fields import ValueField, describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.formats.tables.cargo_dates import DateChoices
from fuelplan_gui.formats.tables.cargo_import import CargoChoices, Quantity
from fuelplan_gui.formats.tables.cargo_units import UnitQuestion
from fuelplan_gui.formats.tables.months import month_name
from fuelplan_gui.formats.tables.questions import Question
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import MAX_CARGOES
from fuelplan_gui.instance.problems import Problem
from fuelplan_gui.instance.written_dates import Day
from fuelplan_gui.language import _


class CargoChoicesView(QWidget):
    changed = Signal()

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._first_month = self._list(
            _("First month"),
            _("The month of period 1, where the table dates its cargoes by month."),
            {0: _("That of the earliest cargo"), **{n: month_name(n) for n in range(1, 13)}},
        )
        self._first_month.setCurrentIndex(0)
        self._order = self._list(
            _("Order of dates"),
            _("It settles dates such as 03/04/2027."),
            {"dmy": _("Day first: 31/12"), "mdy": _("Month first: 12/31")},
        )
        self._laycan = self._list(
            _("Laycan across periods"),
            _("When a cargo is due if its laycan spans more than one period."),
            {
                "first": _("Due in the period of its first day"),
                "last": _("Due in the period of its last day"),
                "window": _("A delivery window: the plan picks the period"),
            },
        )
        self._skip_later = self._box(
            _("Leave out the cargoes that are due after the last period"),
            _("To keep them, add periods to the study first."),
        )
        self._drop_others = self._box(
            _("Remove the offers that are not in this table"),
            _("Otherwise these are added to them."),
        )
        self._replace_purchases = self._box(
            _("Replace or remove committed cargoes too"),
            _("The plan may then order them again."),
        )
        self._offered = self._option(_("On offer"), _("The plan chooses which to order."))
        self._bought = self._option(_("Already bought"), _("The plan counts on all of them."))
        self._one = self._option(_("One"), _("At most one of the offers is ordered."))
        self._several = self._option(_("Up to"), _("At most so many of the offers are ordered."))
        self._any = self._option(_("Any number"), _("The plan may order all of the offers."))
        self._most = QSpinBox(minimum=2, maximum=MAX_CARGOES)
        describe(self._most, _("Most offers awarded"), self._several.accessibleDescription())
        self._most.valueChanged.connect(self._choose_several)
        self._rank = QCheckBox(_("Then rank them on the Offers page"))
        self._rank.setChecked(True)
        describe(self._rank, self._rank.text(), _("It solves the study, and prices each offer."))
        self._factors: dict[tuple[int, str], _FactorRow] = {}
        month_row, drop_row = control_row(self._first_month), control_row(self._drop_others)
        self._asked = {
            "quantity": _question(_("The quantities are:"), self._offered, self._bought),
            "award": _question(
                _("Offers that may be awarded:"),
                self._one,
                self._several,
                self._most,
                self._any,
                self._rank,
            ),
            "date-order": control_row(self._order),
            "laycan": control_row(self._laycan),
            "skip-later": control_row(self._skip_later),
            "replace-purchases": control_row(self._replace_purchases),
        }
        self._layout = layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for row in (month_row, drop_row, *self._asked.values()):
            layout.addWidget(row)
            row.hide()
        month_row.setVisible(not instance.calendar and not any(p.label for p in instance.periods))
        drop_row.setVisible(bool(instance.cargoes))

    def choices(self) -> CargoChoices:
        month = self._first_month.currentData()
        dates = DateChoices(
            Day(None, month, None) if month else None,
            self._order.currentData(),
            self._laycan.currentData(),
            self._skip_later.isChecked(),
        )
        factors = {at: row.factor for (at, _heading), row in self._factors.items() if row.factor}
        return CargoChoices(
            dates,
            self._drop_others.isChecked(),
            self._replace_purchases.isChecked(),
            self._quantity(),
            self._award(),
            factors,
            must_answer=True,
        )

    def wants_ranking(self) -> bool:
        return self._rank.isVisible() and self._rank.isChecked() and not self._bought.isChecked()

    def forget_factors(self) -> None:
        """Drop the factors once their columns may mean something else."""
        for row in self._factors.values():
            row.hide()
            row.deleteLater()
        self._factors = {}

    def offer(self, problems: Sequence[Problem]) -> None:
        """Show the control that settles each question. It stays, so that it can be changed."""
        for problem in problems:
            if isinstance(problem, Question) and problem.choice in self._asked:
                self._asked[problem.choice].show()
            elif isinstance(problem, UnitQuestion):
                self._offer_factor(problem)

    def _offer_factor(self, question: UnitQuestion) -> None:
        if (key := (question.column, question.heading)) not in self._factors:
            self._factors[key] = row = _FactorRow(question)
            row.confirmed.connect(self.changed)
            self._layout.addWidget(row)
            row.show()

    def _quantity(self) -> Quantity | None:
        if self._offered.isChecked():
            return "offered"
        return "bought" if self._bought.isChecked() else None

    def _award(self) -> int | Literal["any"] | None:
        if self._bought.isChecked() or self._any.isChecked():
            return "any"
        if self._several.isChecked():
            return self._most.value()
        return 1 if self._one.isChecked() else None

    def _choose_several(self) -> None:
        self._several.setChecked(True)
        self.changed.emit()

    def _option(self, text: str, tip: str) -> QRadioButton:
        option = QRadioButton(text)
        describe(option, text, tip)
        option.toggled.connect(self.changed)
        return option

    def _list(self, name: str, tip: str, items: dict[object, str]) -> QComboBox:
        box = QComboBox(maxVisibleItems=13, placeholderText=_("Choose…"))
        for value, text in items.items():
            box.addItem(text, value)
        describe(box, name, tip)
        box.activated.connect(self.changed)
        return box

    def _box(self, text: str, tip: str) -> QCheckBox:
        box = QCheckBox(text)
        describe(box, text, tip)
        box.toggled.connect(self.changed)
        return box


class _FactorRow(QWidget):
    """A row that asks what a column in another unit is multiplied by.

    A proposed factor counts only once it is accepted.
    """

    confirmed = Signal()

    def __init__(self, question: UnitQuestion) -> None:
        super().__init__()
        self.factor: float | None = None
        name = _("Multiply {heading} by").format(heading=question.heading)
        tip = _("The factor that gives the study's unit. With 1, the figures stay as they are.")
        self._field = ValueField(name, tip, read_volume, optional=True)
        self._field.set_value(question.factor)
        self._field.setMaximumWidth(14 * self.fontMetrics().averageCharWidth())
        self._button = QPushButton(_("Convert"), autoDefault=False)
        describe(self._button, _("Convert"), tip)
        row = labelled(self._field, self._button)
        row.setContentsMargins(0, 0, 0, 0)
        self.setLayout(row)
        self._field.committed.connect(self._confirm)
        self._button.clicked.connect(self._confirm)

    def _confirm(self) -> None:
        given = self._field.last_value
        self.factor = given if isinstance(given, float) and not self._field.error else None
        self._button.setEnabled(self.factor is None)
        self.confirmed.emit()


def _question(text: str, *answers: QWidget) -> QWidget:
    """Lay out a question. Its answers share a parent widget, so that only one can be chosen."""
    widget = QWidget()
    row = QHBoxLayout(widget)
    row.setContentsMargins(0, 0, 0, 0)
    for each in (plain_label(text, bold=True), *answers):
        row.addWidget(each)
        row.addSpacing(6)
    row.addStretch()
    return widget
