"""Where the next tree comes from, and the period that is added at its end."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QVBoxLayout, QWidget

from fuelplan_gui.desktop.widgets.controls import Form, faint_label
from fuelplan_gui.desktop.widgets.entries import read_amount
from fuelplan_gui.desktop.widgets.fields import ValueField
from fuelplan_gui.desktop.widgets.plain_text import plain_caption, plain_label
from fuelplan_gui.instance.edits.three_outcomes import outcomes_of
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import PARAMETERS, UnitKind
from fuelplan_gui.language import _
from fuelplan_gui.next_month.branching import period_to_split
from fuelplan_gui.next_month.facts import keeps_history
from fuelplan_gui.next_month.last_period import LastPeriod, last_period_phrase, propose_last_period
from fuelplan_gui.next_month.step import builds_tree


class HorizonView(QWidget):
    changed = Signal()
    cargoes_changed = Signal()

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._instance, self._builds = instance, builds_tree(instance)
        self._from_outcomes = outcomes_of(instance) is not None
        self._proposed = propose_last_period(instance, demands=not self._builds)
        self._tree = faint_label(wrap=True)
        self._replace = QCheckBox(_("Build a new tree, and lose my edits to this one"))
        name = last_period_phrase(instance)
        text = _("Add {period} at the end") if name else _("Add a period at the end")
        self._add = QCheckBox(plain_caption(text.format(period=name)))
        offer = self._proposed.offer
        text = _("Offer {cargo}, like the one before").format(cargo=offer.id if offer else "")
        self._offer = QCheckBox(plain_caption(text))
        self._add.setChecked(True)
        self._offer.setChecked(True)
        self._form = Form()
        self._demands = {
            outcome: self._field(_('Thermal demand, "{outcome}"').format(outcome=outcome), demand)
            for outcome, demand in self._proposed.demands.items()
        }
        self._figures = {
            key: self._field(_(PARAMETERS[key].label), figure, PARAMETERS[key].unit)
            for key, figure in self._proposed.figures.items()
        }
        self._form.show_units(instance)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(_("Looking ahead"), bold=True, scale=1.15))
        for widget in (self._tree, self._replace, self._add):
            layout.addWidget(widget)
        layout.addLayout(self._form)
        layout.addWidget(self._offer)
        self._replace.setVisible(keeps_history(instance) and not self._builds)
        for box in (self._replace, self._add, self._offer):
            box.toggled.connect(self._follow_boxes)
        self._follow_boxes()

    @property
    def new_tree(self) -> bool:
        return self._builds or self._replace.isChecked()

    def bare_period(self) -> LastPeriod | None:
        """With its offer, whatever figures have been typed."""
        offer = self._proposed.offer if self._offer.isChecked() else None
        return LastPeriod({}, self._proposed.demands, offer) if self._add.isChecked() else None

    def last_period(self) -> LastPeriod | None:
        if (bare := self.bare_period()) is None:
            return None
        figures = {key: field.value() for key, field in self._figures.items()}
        demands = {} if self.new_tree else {key: f.value() for key, f in self._demands.items()}
        return LastPeriod(figures, demands, bare.offer)

    def _field(self, name: str, figure: float | None, unit: UnitKind = "volume") -> ValueField:
        field = ValueField(name, _("For the period that is added."), read_amount, optional=True)
        field.set_value(figure)
        field.setPlaceholderText(_("needed"))
        field.textEdited.connect(self.changed)
        self._form.add(field, unit)
        return field

    def _follow_boxes(self) -> None:
        adding = self._add.isChecked()
        for field in self._demands.values():
            self._form.show_row(field, adding and not self.new_tree)
        for field in self._figures.values():
            self._form.show_row(field, adding)
        self._offer.setVisible(adding and self._proposed.offer is not None)
        if self._from_outcomes:
            text = _("The tree is built anew from your outcomes, after the one that came.")
        elif self.new_tree:
            text = _("The tree is built anew from the history, with the real value added.")
        elif adding and period_to_split(self._instance):
            text = _("Your tree is kept, from the outcome most like what happened. It branches as "
                     "far ahead as before, with demands in the same proportions.")  # fmt: skip
        else:
            text = _("Your tree is kept, from the outcome most like what happened. A new period "
                     "branches as the last one does.")  # fmt: skip
        self._tree.setText(text)
        self.cargoes_changed.emit()
        self.changed.emit()
