"""The cargo that is on offer every month, one that is bought already, and a term contract."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox

from fuelplan_gui.desktop.guide.card import GuideCard, Unfinished, figure_in
from fuelplan_gui.desktop.widgets.controls import ChoiceBox, faint_label
from fuelplan_gui.desktop.widgets.entries import (
    read_amount,
    read_length,
    read_periods,
    read_price,
    read_ships,
    read_volume,
    read_volumes,
    show_sizes,
)
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.grouped_field import GroupedField
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cancel, Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.language import _, show_amount

_MONTHS_OF_A_TERM = 12


class OfferCard(GuideCard):
    unfolded = Signal()

    def __init__(self) -> None:
        super().__init__(5, _("The usual offer, each month"))
        self._calendar: Calendar | None = None
        self._make_fields()
        self._make_folded_fields()
        self.form.add(self._sizes, "volume")
        self.form.add(self._ships)
        self.form.add(self._price, "price")
        self.form.addRow(self._indexed)
        self.form.add(self._index, "price")
        self.form.add(self._premium, "price")
        row = self.form.add(self._lead_time, unit=_("months"))
        self._first_order = faint_label(scale=0.85)
        row.addWidget(self._first_order, 4)
        self.form.add(self._cancel_cost, "price")
        self.form.add(self._notice, unit=_("months"))
        self.form.add(self._bought, "volume")
        self.form.add(self._due).addStretch()
        self.form.add(self._bought_price, "price")
        self.form.addRow(self._has_term)
        self.form.add(self._term_volume, "volume")
        self.form.add(self._term_price, "price")
        self.form.add(self._term_premium, "price")
        self.form.add(self._term_every, unit=_("months"))
        self.form.add(self._term_months, unit=_("months"))
        self._first_term = faint_label(scale=0.85)
        self.form.add(self._term_least, "volume").addWidget(self._first_term, 4)
        self.form.add(self._term_penalty, "price")
        for control in (*self.findChildren(GroupedField), self._due):
            control.setFixedWidth(self.fontMetrics().averageCharWidth() * 28)
        self._show_what_is_used()
        for field in (
            self._cancel_cost,
            self._bought,
            self._lead_time,
            self._term_every,
            self._term_least,
        ):
            field.textChanged.connect(self._show_what_is_used)
        for box in (self._indexed, self._has_term):
            box.toggled.connect(self._show_what_is_used)
            box.toggled.connect(self.unfolded)
        self._term_least.textChanged.connect(self.unfolded)

    def follow(self, study: Instance) -> None:
        self._calendar, due = study.calendar, self._due.value() or 1
        self._due.offer((at, study.period_name(at)) for at in range(1, study.horizon + 1))
        # A month that has left the study stays chosen, and is refused, rather than moved unseen.
        self._due.set_value(due, study.period_name(due))
        self._show_what_is_used()

    def fill(self, study: Instance) -> Instance:
        offer = self._offer(study)
        study = replace(study, cargoes=(offer, *self._purchase(study, offer)))
        if self._indexed.isChecked():
            study.defaults = {**study.defaults, "price-index": figure_in(self._index)}
        return self._with_term(study, offer) if self._has_term.isChecked() else study

    def _offer(self, study: Instance) -> Cargo:
        if not (sizes := figure_in(self._sizes)):
            raise Unfinished(self._sizes, _("Give at least one size."))
        offer = Cargo(_("Spot"), sizes=sizes, every=1, ships=figure_in(self._ships) or 1)
        offer = self._priced(offer, self._price, self._premium)
        if (lead_time := figure_in(self._lead_time)) > study.horizon:
            message = _("No cargo would arrive within the study. Plan more months.")
            raise Unfinished(self._lead_time, message)
        if (cost := figure_in(self._cancel_cost)) is not None:
            offer = replace(offer, cancel=Cancel(cost), notice=figure_in(self._notice) or 0)
        return replace(offer, lead_time=lead_time)

    def _purchase(self, study: Instance, offer: Cargo) -> list[Cargo]:
        if (volume := figure_in(self._bought)) is None:
            return []
        if (due := self._due.value()) > study.horizon:
            raise Unfinished(self._due, _("It is due after the last month. Plan more months."))
        bought = Cargo(
            _("Bought"), "import", due, offer.price, volume=volume, premium=offer.premium
        )
        paid = figure_in(self._bought_price)
        return [bought.with_price(paid) if paid else bought]

    def _with_term(self, study: Instance, offer: Cargo) -> Instance:
        """With no least volume, every cargo of the contract is bought already."""
        volume, every = figure_in(self._term_volume), figure_in(self._term_every) or 1
        months = figure_in(self._term_months) or _MONTHS_OF_A_TERM
        term = Cargo(_("Term"), every=every, last_period=months)
        term = self._priced(term, self._term_price, self._term_premium)
        if (least := figure_in(self._term_least)) is None:
            return replace(study, cargoes=(*study.cargoes, replace(term, volume=volume)))
        term = replace(term, sizes=(volume,), lead_time=offer.lead_time)
        if least > (most := volume * len(term.offer_periods(months))):
            message = _("The cargoes that can still be ordered bring only {volume}.")
            text = message.format(volume=show_amount(most, study.volume_unit))
            raise Unfinished(self._term_least, text)
        taken, penalty = (Event("delivered", term.id),), figure_in(self._term_penalty)
        rule = Rule("total-volume", taken, min=least, penalty=penalty)
        return replace(study, cargoes=(*study.cargoes, term), rules=(rule,))

    def _priced(self, cargo: Cargo, price: GroupedField, premium: GroupedField) -> Cargo:
        if self._indexed.isChecked():
            return cargo.with_premium(figure_in(premium))
        return cargo.with_price(figure_in(price))

    def _make_fields(self) -> None:
        tip = _("The volumes to choose from, with spaces or semicolons between them.")
        self._sizes = GroupedField(_("Sizes"), tip, read_volumes, show_sizes)
        self._sizes.setPlaceholderText(_("such as 20; 30"))
        tip = _("The most ships of these sizes that you can order for one month.")
        self._ships = GroupedField(_("Ships a month"), tip, read_ships, optional=True)
        self._ships.setPlaceholderText("1")
        tip = _("It also values the fuel that is left at the end.")
        self._price = GroupedField(_("Price"), tip, read_volume)
        tip = _("How many months before it is due the order is placed.")
        self._lead_time = GroupedField(_("Lead time"), tip, read_periods)
        tip = _("Paid for each unit cancelled; it may be 0. Empty means that it cannot be "
                "cancelled.")  # fmt: skip
        self._cancel_cost = GroupedField(_("Cancel cost"), tip, read_amount, optional=True)
        self._cancel_cost.setPlaceholderText(_("not possible"))
        tip = _("How many months before it is due a cancellation must be decided.")
        self._notice = GroupedField(_("Notice"), tip, read_periods, optional=True)
        self._notice.setPlaceholderText("0")
        tip = _("A cargo that is on its way. Add any others on the Cargoes tab.")
        self._bought = GroupedField(_("Already bought"), tip, read_volume, optional=True)
        self._bought.setPlaceholderText(_("nothing"))
        self._due = ChoiceBox(
            _("Due in"), _("The month in which the cargo that is bought arrives.")
        )
        tip = _("Empty means the price of the usual offer.")
        self._bought_price = GroupedField(_("Bought at"), tip, read_volume, optional=True)
        self._bought_price.setPlaceholderText(_("the same price"))

    def _make_folded_fields(self) -> None:
        self._indexed = QCheckBox(_("Prices follow an index"))
        tip = _("Each price is then a market index plus a premium.")
        describe(self._indexed, self._indexed.text(), tip)
        tip = _("The market price today. A forward curve can be entered on the Set-up tab.")
        self._index = GroupedField(_("Price index"), tip, read_volume)
        over_index = _("What is added to the price index. It may be negative.")
        self._premium = GroupedField(_("Premium"), over_index, read_price)
        self._has_term = QCheckBox(_("There is a term contract"))
        tip = _("Cargoes of one supplier that come at regular times, from the first month on.")
        describe(self._has_term, self._has_term.text(), tip)
        tip = _("The volume of each cargo of the contract.")
        self._term_volume = GroupedField(_("Term cargo"), tip, read_volume)
        self._term_price = GroupedField(_("Term price"), _("Paid for each unit."), read_volume)
        self._term_premium = GroupedField(_("Term premium"), over_index, read_price)
        tip = _("The months between its cargoes. The first is due in the first month.")
        self._term_every = GroupedField(_("One every"), tip, read_length, optional=True)
        self._term_every.setPlaceholderText("1")
        tip = _("How long the contract still runs. It may outlast the months that are planned.")
        self._term_months = GroupedField(_("It lasts"), tip, read_length, optional=True)
        self._term_months.setPlaceholderText(str(_MONTHS_OF_A_TERM))
        tip = _("The least to take over the whole contract. The plan then chooses which cargoes "
                "to order, with the usual lead time. Empty means that every cargo "
                "comes.")  # fmt: skip
        self._term_least = GroupedField(_("Least to take"), tip, read_volume, optional=True)
        self._term_least.setPlaceholderText(_("every cargo"))
        tip = _("Paid for each unit missing from the least. Empty means that it must be taken.")
        self._term_penalty = GroupedField(_("Penalty"), tip, read_amount, optional=True)
        self._term_penalty.setPlaceholderText(_("it must be taken"))

    def _show_what_is_used(self) -> None:
        indexed, term = self._indexed.isChecked(), self._has_term.isChecked()
        for shown, fields in (
            (not indexed, [self._price]),
            (indexed, [self._index, self._premium]),
            (term, [self._term_volume, self._term_every, self._term_months, self._term_least]),
            (term and not indexed, [self._term_price]),
            (term and indexed, [self._term_premium]),
            (term and bool(self._term_least.text()), [self._term_penalty]),
        ):
            for field in fields:
                self.form.show_row(field, shown)
        self.form.show_row(self._notice, bool(self._cancel_cost.text()))
        self.form.show_row(self._bought_price, bool(self._bought.text()))
        self.form.show_row(self._due, bool(self._bought.text()))
        self._first_order.clear()
        self._first_term.clear()
        with suppress(InputError):
            if self._calendar and (lead_time := self._lead_time.value()):
                text = _("Today's order is for {month}.")
                self._first_order.setText(text.format(month=self._calendar.phrase(lead_time)))
                # The contract's first cargoes are left out if their order dates have passed.
                cargo = Cargo("", every=self._term_every.value() or 1, lead_time=lead_time)
                if (first := cargo.offer_periods(lead_time).start) > 1:
                    text = _("The first to order is for {month}.")
                    self._first_term.setText(text.format(month=self._calendar.phrase(first)))
