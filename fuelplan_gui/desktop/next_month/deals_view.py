"""What was bought, sold, cancelled or delayed: a row for each cargo that was due a decision."""

from collections.abc import Mapping
from functools import partial
from itertools import count

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from fuelplan_gui.desktop.next_month.deal_row import DealRow
from fuelplan_gui.desktop.widgets.controls import chain_focus, faint_label
from fuelplan_gui.desktop.widgets.plain_text import plain_caption
from fuelplan_gui.instance.cargo import Cargo, Direction
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _
from fuelplan_gui.next_month.facts import Deal


class DealsView(QWidget):
    changed = Signal()

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._instance = instance
        self._outcome = instance.tree.children(ROOT)[0]
        self._rows: dict[str, DealRow] = {}
        self._grid = QGridLayout()
        self._grid.setColumnStretch(0, 1)
        self._grid.setColumnStretch(1, 1)
        headings = _("Cargo"), _("Plan"), _("What was done"), _("Volume"), _("Due"), _("Price paid")
        for column, heading in enumerate(headings):
            self._grid.addWidget(faint_label(heading), 0, column)
        for cargo in sorted(instance.dated_cargoes, key=lambda cargo: cargo.period):
            if cargo.committed or cargo.order_period(cargo.period) <= 1:
                self._add(cargo)
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._list_others)
        add = QPushButton(_("Add a Purchase or Sale"), autoDefault=False)
        add.setMenu(self._menu)
        below = QGridLayout()
        below.addWidget(add, 0, 0)
        below.setColumnStretch(1, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self._grid)
        layout.addLayout(below)

    @property
    def touched(self) -> bool:
        return any(row.touched for row in self._rows.values())

    def follow(self, planned: Mapping[str, Deal], outcome: int) -> None:
        self._outcome = outcome
        for name, row in self._rows.items():
            if not row.unlisted:
                row.follow(planned.get(name), outcome)

    def deals(self) -> dict[str, Deal]:
        return {row.cargo().id: deal for row in self._rows.values() if (deal := row.deal())}

    def unlisted(self) -> tuple[Cargo, ...]:
        return tuple(row.cargo() for row in self._rows.values() if row.unlisted and row.deal())

    def _add(self, cargo: Cargo, unlisted: bool = False) -> DealRow:
        self._rows[cargo.id] = row = DealRow(self, self._instance, cargo, unlisted)
        for column, widget in enumerate(row.widgets):
            self._grid.addWidget(widget, len(self._rows), column)
        row.changed.connect(self.changed)
        return row

    def _list_others(self) -> None:
        self._menu.clear()
        for cargo in self._instance.dated_cargoes:
            if cargo.id not in self._rows:
                self._menu.addAction(plain_caption(cargo.id), partial(self._begin, cargo))
        self._menu.addSeparator()
        self._menu.addAction(_("Another Purchase"), partial(self._begin_unlisted, "import"))
        self._menu.addAction(_("Another Sale"), partial(self._begin_unlisted, "export"))

    def _begin_unlisted(self, direction: Direction) -> None:
        stem = _("Purchase") if direction == "import" else _("Sale")
        names = (f"{stem} {number}" for number in count(1))
        name = next(n for n in names if n not in self._rows and not self._instance.cargo(n))
        self._begin(Cargo(name, direction), unlisted=True)

    def _begin(self, cargo: Cargo, unlisted: bool = False) -> None:
        row = self._add(cargo, unlisted)
        if not unlisted:
            row.follow(None, self._outcome)
        for widget in row.widgets:
            widget.show()
        chain_focus(self.window())
        row.begin()
