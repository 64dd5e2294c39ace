"""Where a history comes from, a file or the study itself, and what its values mean."""

import threading
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QRadioButton, QWidget

from fuelplan_gui.desktop.importing.choosing import choose_table
from fuelplan_gui.desktop.importing.history_source import HistorySource
from fuelplan_gui.desktop.importing.preview import control_row
from fuelplan_gui.desktop.importing.source import SourceFile
from fuelplan_gui.desktop.widgets.fields import ValueField, describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.desktop.widgets.tabs import Tabs
from fuelplan_gui.formats.series.notes import Answers
from fuelplan_gui.formats.series.reading import Reading
from fuelplan_gui.formats.series.study_periods import study_periods
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import Hydro
from fuelplan_gui.language import _
from fuelplan_gui.wording.findings.history import history_sentence


class HistoryForm(QObject):
    """The form in which a history is chosen.

    With no path, the study's own history is used until a file is chosen. The dialog lays out
    `month`, `other_file`, the `conversion` question and `tabs`.
    """

    changed = Signal()

    def __init__(self, instance: Instance, dialog: QWidget, path: Path | None) -> None:
        super().__init__(dialog)
        self._instance, self._dialog, self._from_file = instance, dialog, path is not None
        self._file = HistorySource(SourceFile(path or Path()))
        self._file.setParent(dialog)
        self._file.hide()
        self.month = self._file.month
        hydro = instance.recipe.hydro if instance.recipe else None
        self.conversion = self._ask_what_it_holds(hydro)
        self.other_file = QPushButton(_("Another File…"), autoDefault=False)
        self.tabs = Tabs()
        self.tabs.setTabBarAutoHide(True)
        if path:
            self._add_file_page()

        self.other_file.clicked.connect(self._choose_file)
        self.inflows.toggled.connect(self.changed)
        self._file.changed.connect(self.changed)
        self._file.needs_attention.connect(self._show_file)

    def reading(self) -> Callable[[threading.Event], Reading]:
        """Work for a thread."""
        if self._from_file:
            return self._file.reading(self._instance)
        reading = _own_reading(self._instance)
        self.month.setEnabled(False)
        self.month.setCurrentIndex(reading.start.month - 1)
        return lambda _stop: reading

    def hydro(self) -> Hydro | None:
        """Give the conversion of inflows to demand, if any.

        It raises InputError if a or b cannot be read.
        """
        return Hydro(self._a.value(), self._b.value()) if self.inflows.isChecked() else None

    def _ask_what_it_holds(self, hydro: Hydro | None) -> QWidget:
        demand, self.inflows = QRadioButton(_("Thermal demand")), QRadioButton(_("Inflows"))
        describe(demand, demand.text(), _("The fuel that the thermal plants burned."))
        tip = _("The water that reached the hydro plants. The demand is worked out from it.")
        describe(self.inflows, self.inflows.text(), tip)
        self._a = ValueField("a", _("The thermal demand of a period with no inflow at all."))
        self._b = ValueField("b", _("The demand that each unit of inflow saves."))
        for field, value in ((self._a, hydro and hydro.a), (self._b, hydro and hydro.b)):
            field.set_value(value)
            field.setFixedWidth(90)
            field.textEdited.connect(self.changed)
        formula = control_row(self._a, self._b, plain_label(_("demand = max(0, a − b × inflow)")))
        question = QWidget()
        row = QHBoxLayout(question)
        row.setContentsMargins(0, 0, 0, 0)
        for each in (
            plain_label(_("The history is of:"), bold=True),
            demand,
            self.inflows,
            formula,
        ):
            row.addWidget(each)
        row.addStretch()
        (self.inflows if hydro else demand).setChecked(True)
        formula.setVisible(hydro is not None)
        self.inflows.toggled.connect(formula.setVisible)
        return question

    def _choose_file(self) -> None:
        if path := choose_table(self._dialog, _("Choose a History")):
            if not self._from_file:
                self._from_file = True
                self._add_file_page()
            self._file.open(path)

    def _add_file_page(self) -> None:
        self.tabs.addTab(self._file, _("The File and Its Columns"))

    def _show_file(self) -> None:
        self.tabs.setCurrentWidget(self._file)


def _own_reading(instance: Instance) -> Reading:
    history, periods = instance.history, study_periods(instance, Answers())
    assert history is not None
    if periods.step not in (None, history.step):
        raise InputError(_("The history's periods are not as long as the study's."))
    start = (instance.recipe or history).start
    if periods.start and (periods.has_year or periods.start.month != start.month):
        start = periods.start
    return Reading(history, start, periods.has_year, history_sentence(instance), [], history.step)
