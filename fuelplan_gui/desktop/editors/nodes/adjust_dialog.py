"""Setting, adding to or scaling one parameter at all the selected nodes."""

from contextlib import suppress

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.controls import (
    ChoiceBox,
    Form,
    dialog_buttons,
    faint_label,
    unit_text,
)
from fuelplan_gui.desktop.widgets.entries import (
    read_amount,
    read_factor,
    read_price,
    show_range,
)
from fuelplan_gui.desktop.widgets.fields import ValueField
from fuelplan_gui.desktop.widgets.plain_text import plain_label, set_text_colour
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.edits.value_edits import adjust, adjusted, spreads
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, ngettext, show_number

_READERS = {"set": read_amount, "add": read_price, "scale": read_factor}


class AdjustDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self._nodes = document.selected_nodes()
        self._spreads = spreads(document.instance, self._nodes)
        self.setWindowTitle(_("Change a Parameter"))
        self._parameter = ChoiceBox(
            _("Parameter"),
            _("The figure to change at every selected node."),
            [(name, _(PARAMETERS[name].label)) for name in document.parameters],
        )
        self._how = ChoiceBox(
            _("Change"),
            _("Adding and multiplying start from each node's figure, its own or inherited."),
            [
                ("set", _("Set to")),
                ("add", _("Add")),
                ("scale", _("Multiply by")),
                ("reset", _("Inherit again")),
            ],
        )
        self._amount = ValueField(
            _("Amount"),
            _("Add a negative amount to subtract. Multiply by 1.1 or 110% for a tenth more."),
            lambda text, decimal: _READERS[self._how.value()](text, decimal),
        )
        self._unit = faint_label(scale=0.85)
        self._preview = plain_label(wrap=True)
        self._preview.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        buttons, _accept = dialog_buttons(self, _("OK"))
        count = len(self._nodes)
        heading = ngettext("{count} node is selected", "{count} nodes are selected", count)
        self._form = form = Form()
        form.add_heading(heading.format(count=show_number(count)))
        form.add(self._parameter)
        form.add(self._how)
        form.add(self._amount).addWidget(self._unit)
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        layout.addWidget(self._preview)
        layout.addWidget(buttons)
        self.setMinimumWidth(420)
        for signal in (self._parameter.chosen, self._how.chosen, self._amount.textChanged):
            signal.connect(self._show_preview)
        self._show_preview()

    def accept(self) -> None:
        attribute, how = self._parameter.value(), self._how.value()
        instance = self._document.instance
        try:
            amount = 0.0 if how == "reset" else self._amount.value()
            steps = adjust(instance, self._nodes, attribute, how, amount)
        except InputError as error:
            self._say(str(error), current_theme().error)
            self._amount.setFocus()
            return
        text = _("Change {parameter}").format(parameter=_(PARAMETERS[attribute].label))
        self._document.edit(text, steps)
        super().accept()

    def _show_preview(self) -> None:
        attribute, how = self._parameter.value(), self._how.value()
        unit = unit_text(self._document.instance, PARAMETERS[attribute].unit)
        self._unit.setText(_("times") if how == "scale" else unit)
        values = self._spreads[attribute].values
        ends = min(values), max(values)
        lines = [_("Now: {figures}").format(figures=show_range(*ends, attribute))]
        self._form.show_row(self._amount, how != "reset")
        with suppress(InputError):
            if how != "reset":
                low, high = (adjusted(end, how, self._amount.value()) for end in ends)
                lines.append(_("After: {figures}").format(figures=show_range(low, high, attribute)))
        self._say("\n".join(lines), current_theme().text)

    def _say(self, text: str, colour: str) -> None:
        self._preview.setText(text)
        set_text_colour(self._preview, colour)
