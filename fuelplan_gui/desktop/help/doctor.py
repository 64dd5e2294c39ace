"""Help > Check This Computer: the report of `fuelplan doctor`, ready to copy."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import qVersion
from PySide6.QtGui import QFontMetrics, QGuiApplication
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from fuelplan_gui.desktop.widgets.controls import dialog_buttons, faint_label
from fuelplan_gui.desktop.widgets.icons import program_icon
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.desktop.widgets.tasks import wait_for
from fuelplan_gui.doctor import Trial, TrialFailed, examine_core, examine_drawing, report, verdict
from fuelplan_gui.language import _


def check_computer(parent: QWidget, study_file: Path | None) -> None:
    """Saving is tried beside the open study, where the planner will need it."""
    folder = study_file.parent if study_file else None
    if trials := wait_for(parent, _("Check This Computer"), partial(examine_core, folder)):
        dialog = DoctorDialog(parent, [*trials, *examine_drawing(try_drawing)])
        dialog.exec()
        dialog.deleteLater()


def try_drawing() -> str:
    if not QFontMetrics(QGuiApplication.font()).inFontUcs4(ord("a")):
        raise TrialFailed(_("No font was found, so the window can show no text. Install one."))
    if program_icon().pixmap(20).isNull():
        raise TrialFailed(_("The icons could not be drawn. Install Fuelplan again."))
    screen = QGuiApplication.primaryScreen()
    size = f"{screen.size().width()}×{screen.size().height()}, {screen.devicePixelRatio():.0%}"
    return f"Qt {qVersion()}, {QGuiApplication.platformName()}, {size}"


class DoctorDialog(QDialog):
    def __init__(self, parent: QWidget, trials: Sequence[Trial]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Check This Computer"))
        self._report = f"{verdict(trials)}\n\n{report(trials)}"
        text = QPlainTextEdit(report(trials), readOnly=True, tabChangesFocus=True)
        text.setAccessibleName(_("Details"))
        buttons = dialog_buttons(self, "")[0]
        self._copy = buttons.addButton(_("Copy"), QDialogButtonBox.ButtonRole.ActionRole)
        self._copy.clicked.connect(self._copy_report)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(verdict(trials), wrap=True, bold=True))
        layout.addWidget(text)
        advice = _("To report a fault, copy this and paste it in. It holds nothing of your study.")
        layout.addWidget(faint_label(advice, wrap=True))
        layout.addWidget(buttons)
        self.resize(700, 430)

    def _copy_report(self) -> None:
        QGuiApplication.clipboard().setText(self._report)
        self._copy.setText(_("Copied"))
