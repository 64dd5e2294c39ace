"""The one page that takes what happened, the new prices and the new last period."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from fuelplan_gui.desktop.next_month.facts_view import FactsView
from fuelplan_gui.desktop.next_month.horizon_view import HorizonView
from fuelplan_gui.desktop.next_month.prices_view import PricesView
from fuelplan_gui.desktop.widgets.controls import ScrollingPage
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.next_month.prices import Market
from fuelplan_gui.next_month.step import Ahead, NextStudy, move_on, outline


class EntryPage(ScrollingPage):
    changed = Signal()

    def __init__(self, instance: Instance) -> None:
        columns, right = QHBoxLayout(), QVBoxLayout()
        super().__init__(columns)
        self._instance = instance
        self.facts = FactsView(instance)
        self._prices, self._horizon = PricesView(instance), HorizonView(instance)
        right.addWidget(self._prices, 1)
        right.addWidget(self._horizon)
        columns.setContentsMargins(0, 0, 0, 0)
        columns.setSpacing(16)
        columns.addWidget(self.facts, 5)
        columns.addLayout(right, 3)
        self.facts.deals_changed.connect(self._list_prices)
        self._horizon.cargoes_changed.connect(self._list_prices)
        for part in (self.facts, self._horizon, self._prices.cells):
            part.changed.connect(self.changed)

    def has_entries(self) -> bool:
        """Other than in plain fields."""
        return self.facts.touched or self._prices.cells.market != Market()

    def work(self) -> Callable[[], NextStudy]:
        """For a thread. Raises InputError if an entry is missing or cannot be read."""
        facts, last = self.facts.facts(), self._horizon.last_period()
        ahead = Ahead(last, "new" if self._horizon.new_tree else "kept", self._prices.cells.market)
        return partial(move_on, self._instance, facts, ahead)

    def _list_prices(self) -> None:
        # While a row is half filled in, the list stays as it was.
        with suppress(InputError):
            facts = self.facts.dealings()
            study = outline(self._instance, facts, self._horizon.bare_period())
            self._prices.show_outline(study, facts.deals)
