"""What really happened: the demand, the cargoes and the stock."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from fuelplan_gui.desktop.next_month.deals_view import DealsView
from fuelplan_gui.desktop.widgets.controls import ChoiceBox, Form, faint_label
from fuelplan_gui.desktop.widgets.entries import read_amount, read_price
from fuelplan_gui.desktop.widgets.grouped_field import GroupedField
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _, show_amount, show_number
from fuelplan_gui.next_month import facts
from fuelplan_gui.next_month.facts import Deal, Facts, StockSum
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.findings.next_month import (
    stock_remark,
    stock_sum_text,
    unusual_demand_text,
)


class FactsView(QWidget):
    """The real demand is never filled in unasked, since it may join the history."""

    changed = Signal()
    deals_changed = Signal()

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._instance, self._plan = instance, Plan("no-plan")
        tree = instance.tree
        self._demands, self._inflows = facts.first_demands(instance), facts.takes_inflow(instance)
        keeps = facts.keeps_history(instance)
        name = _("Real inflow") if self._inflows else _("Real thermal demand")
        tip = _("It joins the history.") if keeps else _("What the thermal plants burned.")
        self.actual = GroupedField(name, tip, read_amount, optional=True)
        tip = _("The cargoes are filled in as the plan has them for this outcome.")
        self._outcome = ChoiceBox(_("Most like"), tip)
        self._outcome.offer(
            (each, f"{tree[each].name}: {show_amount(demand, instance.volume_unit)}")
            for each, demand in self._demands.items()
        )
        self._outcome.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        self._outcome.setPlaceholderText(_("Choose…"))
        self._outcome.setCurrentIndex(-1)
        self._deals = DealsView(instance)
        tip = _("It is filled in from the plan. Correct it if it differed.")
        names = {
            "other_demand": _("Real other demand"),
            "production": _("Real production"),
            "emergency": _("Emergency fuel bought"),
            "disposal": _("Fuel disposed of"),
        }
        self._volumes = {
            key: GroupedField(name, tip, read_amount, optional=True) for key, name in names.items()
        }
        # The volumes that the planner has typed, which no longer follow the plan.
        self._own: set[str] = set()
        self._prices = {
            "emergency": GroupedField(_("Emergency price"), tip, read_price, optional=True),
            "disposal": GroupedField(_("Disposal price"), tip, read_price, optional=True),
        }
        self._like = plain_label(self._outcome.accessibleName())
        self._outside = plain_label(wrap=True, colour=current_theme().warning)
        self._question = plain_label(wrap=True, colour=current_theme().warning)
        tip = _("The stock at the end of the period. Left empty, it is worked out.")
        self._stock = GroupedField(_("Measured stock"), tip, read_amount, optional=True)
        self._balance = faint_label(wrap=True)
        self._remark = plain_label(wrap=True, colour=current_theme().warning)

        demand, flows, resorts, closing = Form(), Form(), Form(), Form()
        unit = _("in the history's unit") if self._inflows else ""
        row = demand.add(self.actual, None if unit else "volume", unit=unit)
        row.addWidget(self._like)
        row.addWidget(self._outcome)
        for key, field in self._volumes.items():
            (resorts if key in self._prices else flows).add(field, "volume")
            if key in self._prices:
                resorts.add(self._prices[key], "price")
        closing.add(self._stock, "volume")
        self._resorts = resorts
        for form in (demand, flows, resorts, closing):
            form.show_units(instance)
        sides = QHBoxLayout()
        sides.setSpacing(20)
        sides.addLayout(flows, 1)
        sides.addLayout(resorts, 1)
        title = _("What happened in {period}").format(period=instance.period_phrase(1))
        hint = _("Correct whatever differs from the plan. What is only due now is left to the new "
                 "plan, unless you have already done it.")  # fmt: skip
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(title, bold=True, scale=1.15, wrap=True))
        layout.addLayout(demand)
        layout.addWidget(self._outside)
        layout.addSpacing(8)
        layout.addWidget(plain_label(_("Cargoes"), bold=True))
        layout.addWidget(faint_label(hint, wrap=True))
        layout.addWidget(self._deals)
        layout.addSpacing(8)
        layout.addWidget(plain_label(_("Stock"), bold=True))
        layout.addLayout(sides)
        layout.addWidget(self._question)
        layout.addLayout(closing)
        layout.addWidget(self._balance)
        layout.addWidget(self._remark)
        layout.addStretch()

        self.actual.textEdited.connect(self._follow_actual)
        self._outcome.chosen.connect(self._follow_outcome)
        self._deals.changed.connect(self.deals_changed)
        self._deals.changed.connect(self._show_balance)
        for field in self._volumes.values():
            field.textEdited.connect(self._note_typing)
        for field in (*self._prices.values(), self._stock):
            field.textEdited.connect(self._show_balance)
        # Whether the demand is the planner's own, and not an outcome's.
        self._typed = False

    @property
    def touched(self) -> bool:
        return self._deals.touched

    def take_plan(self, plan: Plan) -> None:
        self._plan = plan
        self._follow_plan()

    def planned(self) -> Mapping[str, Deal]:
        return self._as_planned().deals

    def dealings(self) -> Facts:
        """Give the facts about the cargoes alone, which need no demand."""
        return replace(
            self._as_planned(), deals=self._deals.deals(), unlisted=self._deals.unlisted()
        )

    def facts(self) -> Facts:
        """Give the period's facts, or raise InputError that names what is missing."""
        needed = _("{name} is needed.")
        if (actual := self.actual.value()) is None:
            raise InputError(needed.format(name=self.actual.accessibleName()))
        known, values = self._known(actual), self._instance.values(self._node())
        prices = {}
        for key, field in self._prices.items():
            prices[key] = field.value() if getattr(known, key) else None
            if getattr(known, key) and prices[key] is None and math.isinf(values[f"{key}-price"]):
                raise InputError(needed.format(name=field.accessibleName()))
        return replace(
            known, emergency_price=prices["emergency"], disposal_price=prices["disposal"]
        )

    def _as_planned(self) -> Facts:
        return facts.as_planned(self._instance, self._plan, None, self._node())

    def _known(self, actual: float | None) -> Facts:
        """Give the facts that were typed, with the plan's figures for the rest."""
        typed: dict[str, Any] = {key: self._volumes[key].value() for key in self._own}
        known = replace(self.dealings(), actual=actual, stock=self._stock.value())
        known = replace(known, **typed)
        return replace(facts.with_last_resorts_as_planned(self._instance, known), **typed)

    def _node(self) -> int:
        if self._outcome.currentIndex() >= 0:
            return int(self._outcome.value())
        shares = self._instance.tree.child_shares(ROOT)
        return max(shares, key=shares.__getitem__)

    def _note_typing(self) -> None:
        for key, field in self._volumes.items():
            if field is self.sender():
                self._own = self._own | {key} if field.text().strip() else self._own - {key}
        self._show_balance()

    def _follow_actual(self) -> None:
        self._typed, before = bool(self.actual.text().strip()), self._outcome.currentIndex()
        with suppress(InputError):
            if (actual := self.actual.value()) is not None:
                demand = facts.demand_of(self._instance, actual)
                misses = {each: abs(own - demand) for each, own in self._demands.items()}
                if before < 0 or misses[self._node()] > min(misses.values()):
                    self._outcome.set_value(min(misses, key=misses.__getitem__))
        if self._outcome.currentIndex() != before:
            self._follow_plan()
        else:
            self._show_balance()

    def _follow_outcome(self) -> None:
        if not (self._typed or self._inflows):
            self.actual.set_value(self._demands[self._node()])
        self._follow_plan()

    def _follow_plan(self) -> None:
        self._deals.follow(self.planned(), self._node())
        self.deals_changed.emit()
        self._show_balance()

    def _show_balance(self) -> None:
        instance, closing = self._instance, ""
        outside = question = total = remark = ""
        with suppress(InputError):
            known = self._known(self.actual.value())
            fuel = facts.stock_sum(instance, known)
            self._fill_in(known, fuel)
            if known.actual is not None:
                outside, closing = (
                    unusual_demand_text(instance, known.actual),
                    show_number(max(0, fuel.closing)),
                )
                total, remark = stock_sum_text(fuel), stock_remark(instance, known)
            if known.emergency and "emergency" not in self._own:
                question = _("The plan called for {volume} of emergency fuel. Was it bought? If "
                             "not, type 0 or the real volume.")  # fmt: skip
                question = question.format(
                    volume=show_amount(known.emergency, instance.volume_unit)
                )
        self._like.setText(_("Cargoes as for") if outside else self._outcome.accessibleName())
        for label, text in ((self._outside, outside), (self._question, question)):
            label.setText(text)
            label.setVisible(bool(text))
        self._balance.setText(total)
        self._remark.setText(remark)
        self._stock.setPlaceholderText(closing)
        self.changed.emit()

    def _fill_in(self, known: Facts, fuel: StockSum) -> None:
        values, typing = self._instance.values(known.outcome), self.sender()
        for key, field in self._volumes.items():
            volume = abs(getattr(fuel, key))
            if key not in self._own:
                field.setPlaceholderText(show_number(volume))
                if field is not typing:
                    field.set_value(round(volume, 6))
        for key, field in self._prices.items():
            price = values[f"{key}-price"]
            field.setPlaceholderText(_("needed") if math.isinf(price) else show_number(price))
            self._resorts.show_row(field, bool(getattr(known, key)))
