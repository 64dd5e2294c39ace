"""Asking how to save the tree or a chart as a picture: its size, colour or grey, and the file."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QDialog, QDoubleSpinBox, QVBoxLayout, QWidget

from fuelplan_gui.charts.files import picture_filters
from fuelplan_gui.desktop.preferences import preference, set_preference
from fuelplan_gui.desktop.widgets.controls import ChoiceBox, Form, dialog_buttons, faint_label
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.file_dialogs import choose_target
from fuelplan_gui.language import N_, _

PIXELS_PER_INCH = 96
_CM_PER_INCH = 2.54
_LEAST_CM, _MOST_CM = 6, 120
# Widths and heights in centimetres.
_SIZES = {
    "a4": (N_("A4 page, landscape"), (29.7, 21.0)),
    "a3": (N_("A3 page, landscape"), (42.0, 29.7)),
    "letter": (N_("Letter page, landscape"), (27.94, 21.59)),
    "slide": (N_("Slide"), (33.87, 19.05)),
    "figure": (N_("Figure in a document"), (16.0, 9.0)),
}


class Picture(NamedTuple):
    """The path's suffix says whether it is a PNG, an SVG or a PDF."""

    path: Path
    inches: tuple[float, float]
    grey: bool = False


def choose_picture(view: QWidget, name: str, pixels_high: int = 0) -> Picture | None:
    """`name` is suggested for the file. `pixels_high` is for a picture taller than its view."""
    dialog = _PictureDialog(view, max(view.height(), pixels_high))
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        return None
    inches, grey = dialog.inches(), dialog.colours.value() == "grey"
    set_preference("picture/size", dialog.size_choice.value())
    set_preference("picture/colours", dialog.colours.value())
    path = choose_target(view, dialog.windowTitle(), picture_filters(), name)
    return Picture(path, inches, grey) if path else None


class _PictureDialog(QDialog):
    def __init__(self, view: QWidget, pixels_high: int) -> None:
        super().__init__(view)
        self.setWindowTitle(_("Save as a Picture"))
        scale = _CM_PER_INCH / PIXELS_PER_INCH
        screen = _("As on the screen"), (view.width() * scale, pixels_high * scale)
        self._sizes = {"screen": screen} | {key: (_(n), cm) for key, (n, cm) in _SIZES.items()}
        sizes = [(key, text) for key, (text, _cm) in self._sizes.items()]
        self.size_choice = ChoiceBox(
            _("Size"), _("The picture is laid out anew for its size."), [*sizes, ("", _("Other"))]
        )
        self._sides = [self._side(_("Width")), self._side(_("Height"))]
        self.colours = ChoiceBox(
            _("Colours"),
            _("In grey, marks and lines are still told apart by their shapes."),
            [("colour", _("In colour")), ("grey", _("In grey"))],
        )
        size = preference("picture/size")
        self.size_choice.set_value(size if size in self._sizes else "screen")
        self.colours.set_value("grey" if preference("picture/colours") == "grey" else "colour")
        self.size_choice.chosen.connect(self._take_size)
        self._take_size()
        form = Form()
        for control in (self.size_choice, *self._sides, self.colours):
            form.add(control)
        column = QVBoxLayout(self)
        hint = _("The picture shows what is on the screen, with its selection and a key.")
        column.addWidget(faint_label(hint, wrap=True))
        column.addLayout(form)
        column.addWidget(dialog_buttons(self, _("Save…"))[0])
        self.setMinimumWidth(360)

    def inches(self) -> tuple[float, float]:
        width, height = (side.value() / _CM_PER_INCH for side in self._sides)
        return width, height

    def _side(self, name: str) -> QDoubleSpinBox:
        side = QDoubleSpinBox(minimum=_LEAST_CM, maximum=_MOST_CM, suffix=" cm")
        describe(side, name, "")
        side.valueChanged.connect(self._show_other)
        return side

    def _take_size(self) -> None:
        key = self.size_choice.value()
        if key in self._sizes:
            for side, length in zip(self._sides, self._sizes[key][1], strict=True):
                side.setValue(length)
            self.size_choice.set_value(key)

    def _show_other(self) -> None:
        self.size_choice.set_value("")
