"""The grid of cargoes, which pastes by headings and names, and deletes whole rows."""

from contextlib import suppress
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal

from fuelplan_gui.desktop.editors.cargoes.cells import CargoCells
from fuelplan_gui.desktop.grids.cell_block import Block
from fuelplan_gui.desktop.grids.grid import GridView
from fuelplan_gui.desktop.grids.grid_blocks import placed
from fuelplan_gui.desktop.grids.grid_model import Spot
from fuelplan_gui.desktop.importing.menu import import_pasted_cargoes
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.plain_text import show_note
from fuelplan_gui.language import _, show_list

if TYPE_CHECKING:
    from fuelplan_gui.desktop.editors.cargoes.pasted_table import Line


class CargoGrid(GridView):
    deletion_wanted = Signal()

    def __init__(self, cells: CargoCells, document: Document) -> None:
        tip = _("A row for each cargo. Type in the last row to add one.")
        super().__init__(cells, "cargoes", _("Cargoes"), tip)
        self._cargo_cells, self._document = cells, document
        self.horizontalScrollBar().valueChanged.connect(self._keep_names_in_sight)

    def selected_cargoes(self) -> list[int]:
        rows = self.selected_rows() or [self.currentIndex().row()]
        return [row for row in rows if 0 <= row < len(self._document.instance.cargoes)]

    def spots(self) -> list[Spot]:
        """Filling a whole column must not make a cargo of the spare row."""
        spots = super().spots()
        return [spot for spot in spots if spot[0] < len(self._document.instance.cargoes)] or spots

    def clear_selected(self) -> None:
        if len(self.spots()) == len(self.selected_cargoes()) * self.cells.columnCount():
            self.deletion_wanted.emit()
        else:
            super().clear_selected()

    def paste_block(self, block: Block) -> None:
        from fuelplan_gui.desktop.editors.cargoes.due_dates import Declined
        from fuelplan_gui.desktop.editors.cargoes.entry import enter_cargoes
        from fuelplan_gui.desktop.editors.cargoes.pasted_table import PastedTable, grid_of

        table, document = PastedTable(block), self._document
        if table.needs_preview(document.instance):
            import_pasted_cargoes(self, document, grid_of(block))
            return
        before = document.instance.cargoes
        with suppress(Declined):
            if table.lines:
                rows = table.rows(self, document.instance, self.spots()[0][0])
            else:
                rows = self._by_place_or_name(block)
            if enter_cargoes(self, document, _("Paste cells"), rows):
                after = document.instance.cargoes
                changed = sum(old != new for old, new in zip(before, after, strict=False))
                message = _("Cargoes added: {added}. Cargoes changed: {changed}.")
                document.said.emit(message.format(added=len(after) - len(before), changed=changed))
                if table.lines and table.unknown:
                    heading = _("These columns are not known, and are left out:")
                    show_note(self, heading, show_list(table.unknown, 20))

    def _keep_names_in_sight(self, scrolled: int) -> None:
        hidden = scrolled > self.columnWidth(0) / 3
        if hidden != self._cargo_cells.names_head_rows:
            self._cargo_cells.names_head_rows = hidden
            self.cells.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.cells.rowCount() - 1)

    def _by_place_or_name(self, block: Block) -> dict[int, "Line"]:
        """Rows sorted in the spreadsheet must not rename the cargoes that they land on."""
        from fuelplan_gui.desktop.editors.cargoes.pasted_table import by_name

        instance = self._document.instance
        rows = self._cargo_cells.by_row(placed(self.cells, self.spots(), block))
        places = {cargo.id: at for at, cargo in enumerate(instance.cargoes)}
        moved = any(places.get(line.get("id", ""), row) != row for row, line in rows.items())
        if moved and len(block[0]) > 1:
            return by_name(instance, (line for line in rows.values() if any(line.values())))
        return rows
