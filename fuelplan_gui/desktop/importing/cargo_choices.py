"""The choices of an import of cargoes. Most are shown only once the table calls for them."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QVBoxLayout, QWidget

from fuelplan_gui.desktop.importing.preview import control_row
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.formats.tables.cargo_dates import DateChoices
from fuelplan_gui.formats.tables.cargo_import import CargoChoices
from fuelplan_gui.formats.tables.months import month_name
from fuelplan_gui.formats.tables.questions import Question
from fuelplan_gui.instance.instance import Instance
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
        month_row, drop_row = control_row(self._first_month), control_row(self._drop_others)
        self._asked = {
            "date-order": control_row(self._order),
            "laycan": control_row(self._laycan),
            "skip-later": control_row(self._skip_later),
            "replace-purchases": control_row(self._replace_purchases),
        }
        layout = QVBoxLayout(self)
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
        return CargoChoices(
            dates, self._drop_others.isChecked(), self._replace_purchases.isChecked()
        )

    def offer(self, problems: Sequence[Problem]) -> None:
        """Show the control that settles each question. It stays, so that it can be changed."""
        for problem in problems:
            if isinstance(problem, Question) and problem.choice in self._asked:
                self._asked[problem.choice].show()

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
