"""The new prices: typed, pasted, or from a file."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from fuelplan_gui.desktop.grids.cell_block import from_clipboard
from fuelplan_gui.desktop.grids.grid import GridView
from fuelplan_gui.desktop.grids.grid_model import GridModel, ShownCell, Spot
from fuelplan_gui.desktop.importing.choosing import choose_table
from fuelplan_gui.desktop.importing.table_dialog import TableDialog
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.controls import faint_label
from fuelplan_gui.desktop.widgets.entries import read_price
from fuelplan_gui.desktop.widgets.plain_text import ask, plain_label, show_error
from fuelplan_gui.desktop.widgets.theme import flatten
from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.tables.grid import Grid
from fuelplan_gui.formats.tables.opening import open_grids
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.language import _, decimal_mark, show_list, with_unit
from fuelplan_gui.next_month.price_list import curve_in, is_price_list, read_curve, read_price_list
from fuelplan_gui.next_month.prices import Market, Priced, prices_of, with_market, with_table
from fuelplan_gui.wording.findings.next_month import price_name

_NEW = 1
_WIDEST_NAME = 260
_MOST_COLUMNS = 7


class PriceCells(GridModel):
    FILLS_RIGHT = False
    changed = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.market, self.outline = Market(), Instance()
        self.priced = self.outline
        self._keys: list[Priced] = []
        self._prices: tuple[dict[Priced, float], ...] = ({}, {})

    def show(self, outline: Instance, market: Market) -> None:
        self.priced = with_market(outline, market)
        self.outline, self.market = outline, market
        self._prices = prices_of(outline), prices_of(self.priced)
        self._keys = list(self._prices[_NEW])
        self.refresh()
        self.changed.emit()

    def shape(self) -> tuple[int, int]:
        return len(self._keys), 2

    def cell(self, row: int, column: int) -> ShownCell:
        prices = [each.get(self._keys[row]) for each in self._prices]
        price, same = prices[column], prices[0] == prices[_NEW]
        text = "" if price is None else show_exact(price)
        new = column == _NEW
        return ShownCell(text, inherited=new and same, marked=new and not same)

    def column_heading(self, column: int) -> str:
        return _("New price") if column == _NEW else _("Until now")

    def row_heading(self, row: int) -> str:
        return price_name(self.priced, self._keys[row])

    def editable(self, row: int, column: int) -> bool:
        return column == _NEW

    def read(self, row: int, column: int, text: str) -> object:
        return read_price(text, decimal_mark()) if text else None

    def write(self, action: str, values: Mapping[Spot, Any]) -> None:
        self.take({self._keys[row]: price for (row, _column), price in values.items()})

    def take(self, given: Mapping[Priced, float | None]) -> None:
        merged = {**self.market.prices, **given}
        prices = {key: price for key, price in merged.items() if price is not None}
        self.show(self.outline, replace(self.market, prices=prices))


class _PriceGrid(GridView):
    """The grid of new prices.

    Prices with names are pasted by name, and prices alone by position.
    """

    list_pasted = Signal()

    def _paste(self) -> None:
        if len(from_clipboard(QApplication.clipboard().mimeData())[0]) > 1:
            self.list_pasted.emit()
        else:
            super()._paste()


class PricesView(QWidget):
    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self.cells = PriceCells(self)
        self._dealt: Collection[str] = ()
        tip = _("A purchase keeps its price. The final stock value, the emergency price and the "
                "disposal price move with the imports on offer, unless you type them.")  # fmt: skip
        self._grid = _PriceGrid(self.cells, "new-prices", _("New prices"), tip)
        flatten(self._grid)
        self._grid.horizontalHeader().setStretchLastSection(True)
        self._grid.setMinimumHeight(self.fontMetrics().height() * 9)
        self._grid.list_pasted.connect(self._paste_list)
        self._note = faint_label(tip, wrap=True)
        head = QHBoxLayout()
        title = with_unit(_("New prices"), instance.unit("price"))
        for text, run in ((_("Paste a List"), self._paste_list), (_("From a File…"), self._open)):
            head.addWidget(button := QPushButton(text, autoDefault=False))
            button.clicked.connect(run)
        head.addStretch()
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(title, bold=True, scale=1.15, wrap=True))
        layout.addWidget(self._grid, 1)
        layout.addLayout(head)
        layout.addWidget(self._note)

    def show_outline(self, outline: Instance, dealt: Collection[str]) -> None:
        self._dealt = dealt
        self.cells.show(outline, self.cells.market.without(dealt))
        self._grid.widen_columns()
        # However long the names are, the column to type in stays in sight.
        grid, names = self._grid, self._grid.verticalHeader()
        names.setMaximumWidth(_WIDEST_NAME)
        columns = grid.columnWidth(0) + grid.horizontalHeader().sectionSizeHint(_NEW)
        bar = grid.verticalScrollBar().sizeHint().width()
        grid.setMinimumWidth(min(names.sizeHint().width(), _WIDEST_NAME) + columns + bar + 4)

    def _paste_list(self) -> None:
        def take() -> None:
            block = from_clipboard(QApplication.clipboard().mimeData())
            lines = [
                (line[0].text or None, *(c.figure or None for c in line[1:])) for line in block
            ]
            grid = Grid(lines=list(lines), decimal=decimal_mark())
            if self._took_curve(
                Grid(lines=[[c.text or None for c in line] for line in block], decimal=grid.decimal)
            ):
                return
            if not is_price_list(grid):
                raise InputError(_("Copy two columns: the names, and their prices."))
            self._take_list(grid)

        self._trying(take)

    def _open(self) -> None:
        if path := choose_table(self, _("Choose a Price List or a Table of Cargoes")):
            self._trying(lambda: self._read(path))

    def _read(self, path: Path) -> None:
        grids = [grid for grid in open_grids(path) if not grid.is_empty()]
        if len(grids) == 1 and self._took_curve(grids[0]):
            return
        if len(grids) == 1 and is_price_list(grids[0]):
            self._take_list(grids[0])
            return
        cells = self.cells
        draft = Document(cells.priced.copy())
        dialog = TableDialog(draft, self, path, "cargoes")
        if dialog.exec():
            market = with_table(cells.market, cells.priced, draft.instance)
            cells.show(cells.outline, market.without(self._dealt))
            kept = [cargo.id for cargo in market.offers if cargo.id in self._dealt]
            texts = [_("Read {name}.").format(name=path.name)]
            if kept:
                message = _("These stay as they are under What happened: {cargoes}.")
                texts.append(message.format(cargoes=show_list(kept)))
            self._note.setText(" ".join(texts))
        dialog.deleteLater()

    def _took_curve(self, grid: Grid) -> bool:
        """Take the index from a forward curve. Return False if the table is none."""
        curve = curve_in(self.cells.priced, grid)
        if curve is None:
            return False
        columns = list(curve.columns)[:_MOST_COLUMNS]
        chosen: int | None = 0
        if len(columns) > 1:
            text = _("This is a forward curve, and several of its columns hold prices.")
            chosen = ask(self, _("Which column is the price index?"), text, columns)
        if chosen is not None:
            found = read_curve(self.cells.priced, curve, columns[chosen])
            self.cells.take(found.prices)
            unit = self.cells.priced.unit("price") or _("the study's unit")
            message = _("The index is read from the column {name}, and taken to be in {unit}.")
            texts = [message.format(name=quoted(columns[chosen]), unit=unit)]
            if found.not_covered:
                message = _(
                    "The curve has no price for {periods}, where the index stays as it was."
                )
                texts.append(message.format(periods=show_list(found.not_covered, 6)))
            if found.left_out:
                message = _("These are not single months, and are left out: {names}.")
                texts.append(message.format(names=show_list(found.left_out, 6)))
            self._note.setText(" ".join(texts))
        return True

    def _take_list(self, grid: Grid) -> None:
        found = read_price_list(self.cells.priced, grid)
        self.cells.take(found.prices)
        texts = [_("Prices read: {count}.").format(count=len(found.prices))]
        if found.left_out:
            message = _("These are not on offer, and are left out: {cargoes}.")
            texts.append(message.format(cargoes=show_list(found.left_out)))
        self._note.setText(" ".join(texts))

    def _trying(self, run: Callable[[], None]) -> None:
        try:
            run()
        except InputError as error:
            show_error(self, _("The prices could not be read."), str(error))
