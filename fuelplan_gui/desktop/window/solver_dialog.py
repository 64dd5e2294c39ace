"""Choosing the solver, the time limit, the gap and a cluster."""

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QWidget

from fuelplan_gui.desktop.preferences import (
    preference,
    set_preference,
    set_solve_options,
    solve_options,
)
from fuelplan_gui.desktop.widgets.controls import dialog_buttons
from fuelplan_gui.desktop.widgets.fields import TextField, ValueField, describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import exact
from fuelplan_gui.language import _
from fuelplan_gui.solving.options import SOLVERS, SolveOptions


class SolverDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Solver Settings"))
        options = solve_options()
        self._solver = QComboBox()
        self._solver.addItems([_("Automatic (fastest)"), "HiGHS", "CBC"])
        self._solver.setCurrentIndex(SOLVERS.index(options.solver))
        describe(self._solver, _("Solver"), _("All find plans of the same cost, given the time."))
        tip = _("When it runs out, the best plan so far is kept. Leave it empty for no limit.")
        self._time_limit = ValueField(_("Time limit (seconds)"), tip, optional=True)
        self._time_limit.setPlaceholderText(_("no limit"))
        self._time_limit.set_value(options.time_limit)
        tip = _("A plan counts as optimal once no other can be cheaper by more than this.")
        self._gap = ValueField(_("Accepted gap (% of the cost)"), tip)
        self._gap.set_value(float(exact(options.gap) * 100))
        tip = _("The address of a Dask scheduler, such as tcp://HOST:8786.\n"
                "Leave it empty to run the analyses on this computer.")  # fmt: skip
        self._cluster = TextField(_("Cluster for long analyses"), tip)
        self._cluster.setPlaceholderText(_("this computer"))
        self._cluster.set_value(preference("scheduler"))
        self._error = plain_label(wrap=True, colour=current_theme().error)

        buttons, _accept = dialog_buttons(self, _("OK"))
        form = QFormLayout(self)
        for field in (self._solver, self._time_limit, self._gap, self._cluster):
            form.addRow(field.accessibleName(), field)
        form.addRow(self._error)
        form.addRow(buttons)

    def accept(self) -> None:
        try:
            set_solve_options(self._options())
        except InputError as error:
            self._error.setText(str(error))
        else:
            set_preference("scheduler", self._cluster.value())
            super().accept()

    def _options(self) -> SolveOptions:
        time_limit, gap = self._time_limit.value(), self._gap.value()
        if time_limit is not None and time_limit <= 0:
            raise InputError(_("The time limit must be more than 0, or empty."))
        if not 0 <= gap < 100:
            raise InputError(_("The gap must be 0 or more, and less than 100."))
        solver = SOLVERS[self._solver.currentIndex()]
        return SolveOptions(solver, time_limit, float(exact(gap) / 100))
