"""One cargo's row: what the plan said, and what was in fact done."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from fuelplan_gui.desktop.widgets.controls import ChoiceBox, faint_label
from fuelplan_gui.desktop.widgets.entries import read_price, read_volume
from fuelplan_gui.desktop.widgets.fields import TextField
from fuelplan_gui.desktop.widgets.grouped_field import GroupedField
from fuelplan_gui.desktop.widgets.plain_text import plain_label, set_text_colour
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _, show_number
from fuelplan_gui.next_month.facts import Deal, is_past_ordering
from fuelplan_gui.next_month.last_period import last_period_name
from fuelplan_gui.next_month.recording import price_to_record
from fuelplan_gui.wording.findings.next_month import deal_text


class DealRow(QObject):
    """One cargo's row in Next Month.

    It follows the plan until it is touched. An `unlisted` cargo is not in the study.
    """

    changed = Signal()

    def __init__(self, parent: QWidget, instance: Instance, cargo: Cargo, unlisted: bool) -> None:
        super().__init__(parent)
        self.unlisted, self.touched = unlisted, False
        self._instance, self._cargo = instance, cargo
        self._planned: Deal | None = None
        # When it is due, before any delay.
        self._due = cargo.period
        self._outcome = instance.tree.children(ROOT)[0]

        def name(what: str) -> str:
            return f"{cargo.id}: {what}"

        self._name = TextField(name(_("Name")), _("What the cargo is called."))
        self._name.set_value(cargo.id)
        self._plan = faint_label(wrap=True)
        self.done = ChoiceBox(name(_("What was done")), _("What was in fact done, up to today."))
        self.done.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        tip = _("The real volume. It need not be a size that was on offer.")
        self._volume = GroupedField(name(_("Volume")), tip, read_volume)
        self._period = ChoiceBox(name(_("Due")), _("When it arrives or leaves."))
        self._period.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        tip = _("The price on the invoice or in the deal, if it is not the one shown.")
        self._price = GroupedField(name(_("Price")), tip, read_price, optional=not unlisted)
        for field in (self._volume, self._price):
            field.setFixedWidth(field.fontMetrics().horizontalAdvance("0" * 9))
        self._volume.set_value(cargo.volume)
        label = self._name if unlisted else plain_label(cargo.id, wrap=True)
        self.widgets = (label, self._plan, self.done, self._volume, self._period, self._price)
        self.done.chosen.connect(self._choose_state)
        self._period.chosen.connect(self._choose_period)
        for entry in (self._name, self._volume, self._price):
            entry.textEdited.connect(self._touch)
        self._offer("none")

    def cargo(self) -> Cargo:
        if not self.unlisted:
            return self._cargo
        return replace(self._cargo, id=self._name.value(), volume=self._volume.value())

    def deal(self) -> Deal | None:
        """Give the deal as typed. It raises InputError if a figure is missing or cannot be read."""
        state = self.done.value()
        if state == "none":
            return None
        for field in (self._volume, self._price)[: 1 + self.unlisted]:
            if not field.text().strip():
                raise InputError(_("{name} is needed.").format(name=field.accessibleName()))
        delay = self._period.value() - self._due if state == "delayed" else 0
        price = None if state == "cancelled" else self._price.value()
        return Deal(self._volume.value(), self._due, state == "cancelled", delay, price)

    def follow(self, planned: Deal | None, outcome: int) -> None:
        self._planned, self._outcome = planned, outcome
        self._plan.setText(deal_text(self._instance, self._cargo, planned))
        if not self.touched:
            self._due = planned.due if planned else self._cargo.period
            self._volume.set_value(planned.volume if planned else None)
            state = "delayed" if planned and planned.delay else "done" if planned else "none"
            delay = planned.delay if planned else 0
            self._offer("cancelled" if planned and planned.cancelled else state, delay)
        self._show_price()
        self._mark()

    def begin(self) -> None:
        """Make a row that the planner has just added ready for typing."""
        self.done.set_value("done")
        self._choose_state()
        self._volume.setFocus()

    def _choose_state(self) -> None:
        state = self.done.value()
        if state == "none":
            self._volume.set_value(None)
        elif not self._volume.text() and len(self._cargo.volumes) == 1:
            self._volume.set_value(self._cargo.volumes[0])
        self._offer(state, 1)
        if state != "none" and not self._volume.text():
            self._volume.setFocus()
        self._touch()

    def _choose_period(self) -> None:
        if self.done.value() != "delayed":
            self._due = self._period.value()
            self._offer(self.done.value())
        self._touch()

    def _offer(self, state: str, delay: int = 0) -> None:
        cargo, instance, due = self._cargo, self._instance, self._due
        if cargo.direction == "import":
            done = _("Arrived") if due == 1 else _("Ordered")
        else:
            done = _("Shipped") if due == 1 else _("Sold")
        none = _("Not ordered") if is_past_ordering(cargo) else _("Not yet")
        states = {"done": done, "cancelled": _("Cancelled"), "delayed": _("Delayed")}
        self.done.offer((states if cargo.committed else {"none": none, **states}).items())
        self.done.set_value("done" if cargo.committed and state == "none" else state)
        names = {at: instance.period_name(at) for at in range(1, instance.horizon + 2)}
        names[instance.horizon + 1] = last_period_name(instance) or names[instance.horizon + 1]
        late = state == "delayed"
        periods = range(due + 1, instance.horizon + 2) if late else range(1, instance.horizon + 1)
        self._period.offer((at, names[at]) for at in periods)
        self._period.set_value(due + delay if late else due)
        for control in (self._volume, self._period, self._price):
            control.setEnabled(self.done.value() in ("done", "delayed"))
        self._volume.setEnabled(self.done.value() != "none")

    def _show_price(self) -> None:
        """Show the price that the record will take unless another is typed."""
        cargo, instance = self._cargo, self._instance
        if self.unlisted:
            return
        if self._due == 1:
            text = show_number(price_to_record(instance, cargo, self._outcome))
        else:
            text = _("indexed") if cargo.premium is not None else show_number(cargo.price)
        self._price.setPlaceholderText(text)

    def _touch(self) -> None:
        self.touched = True
        self._show_price()
        self._mark()
        self.changed.emit()

    def _mark(self) -> None:
        try:
            differs = self.deal() != self._planned
        except InputError:
            differs = True
        theme = current_theme()
        set_text_colour(self._plan, theme.warning if differs else theme.faint_text)
