"""A table that works like a spreadsheet: type over, copy, paste, fill and clear."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QMenu,
    QTableView,
    QToolButton,
    QToolTip,
)

from fuelplan_gui.desktop.grids.cell_block import Block, from_clipboard, to_clipboard
from fuelplan_gui.desktop.grids.cell_typing import ENTER_KEYS, CellTyping
from fuelplan_gui.desktop.grids.grid_blocks import copied, filled, pasted
from fuelplan_gui.desktop.grids.grid_model import GridModel, Spot
from fuelplan_gui.desktop.widgets.actions import MenuAction, Shortcut
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.plain_text import plain_caption, plain_tip
from fuelplan_gui.desktop.widgets.theme import flatten
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _

_WIDEST = 220
_ROWS_FITTED = 20
_ARROW_WIDTH = 16


class TableView(QTableView):
    """The look that all the editors' tables share."""

    def __init__(self, cells: GridModel, name: str, tip: str) -> None:
        super().__init__()
        self.cells = cells
        self._fitted: dict[int, str] = {}
        self.setModel(cells)
        describe(self, name, tip)
        self.setToolTip("")
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        flatten(self)
        self.verticalScrollBar().valueChanged.connect(self.widen_columns)
        rows = self.verticalHeader()
        rows.setMinimumSectionSize(self.fontMetrics().height())
        rows.setDefaultSectionSize(self.fontMetrics().height() + 6)
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        for header in (rows, self.horizontalHeader()):
            # To paint itself, a header would ask after every selected cell of a column.
            header.setSelectionModel(QItemSelectionModel(cells, header))

    def selected_rows(self) -> list[int]:
        ranges = self.selectionModel().selection().toList()
        return sorted({row for each in ranges for row in range(each.top(), each.bottom() + 1)})

    def widen_columns(self) -> None:
        """Widen columns so that no figure in sight is cut short.

        A width that the planner set is kept.
        """
        if self.cells.changing_shape:
            return
        header, metrics = self.horizontalHeader(), self.fontMetrics()
        top = max(self.rowAt(0), 0)
        rows = range(top, min(top + _ROWS_FITTED, self.cells.rowCount()))
        for column in range(self.cells.columnCount() - header.stretchLastSection()):
            heading = self.cells.column_heading(column)
            if self._fitted.get(column) != heading:
                self._fitted[column] = heading
                header.resizeSection(column, header.sectionSizeHint(column))
            longest = max((self.cells.display(row, column) for row in rows), key=len, default="")
            wanted = min(metrics.horizontalAdvance(longest) + self._margin(column), _WIDEST)
            header.resizeSection(column, max(wanted, header.sectionSize(column)))

    def _margin(self, column: int) -> int:
        return 14

    def go_to(self, row: int, column: int) -> None:
        index = self.cells.index(row, column)
        flag = QItemSelectionModel.SelectionFlag
        by_rows = self.selectionBehavior() == QTableView.SelectionBehavior.SelectRows
        rows = flag.Rows if by_rows else flag.NoUpdate
        self.selectionModel().setCurrentIndex(index, flag.ClearAndSelect | rows)
        self.scrollTo(index)


class GridView(TableView):
    """A table that is edited like a spreadsheet. `prefix` starts the names of its actions."""

    # Why what was typed into a cell was not taken.
    refused = Signal(str)

    def __init__(self, cells: GridModel, prefix: str, name: str, tip: str) -> None:
        super().__init__(cells, name, tip)
        typing = CellTyping(self, self._type)
        typing.went_down.connect(self._go_down)
        self.setItemDelegate(typing)
        typing.closeEditor.connect(self._take_focus_back)
        self.drop_down = _DropDown(self, cells)
        self.drop_down.chosen.connect(self._choose)
        self._prefix = prefix
        keys = QKeySequence.StandardKey
        self._offer("cut", _("Cu&t"), self._cut, keys.Cut)
        self._offer("copy", _("&Copy"), self._copy, keys.Copy)
        self._offer("copy-headings", _("Copy with &Headings"), lambda: self._copy(True))
        self._offer("paste", _("&Paste"), self._paste, keys.Paste)
        self._offer("fill-down", _("Fill &Down"), self._fill_down, "Ctrl+D")
        if cells.FILLS_RIGHT:
            self._offer("fill-right", _("Fill &Right"), self._fill_right, "Ctrl+R")
        self._offer("delete", _("C&lear Cells"), self.clear_selected, keys.Delete, "Backspace")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index = self.currentIndex()
        if event.key() in ENTER_KEYS and self.cells.editable(index.row(), index.column()):
            self.edit(index)
        elif event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.drop_down.click()
        else:
            super().keyPressEvent(event)

    def paste_block(self, block: Block) -> None:
        self.cells.enter(_("Paste cells"), pasted(self.cells, self.spots(), block))

    def clear_selected(self) -> None:
        spots = [spot for spot in self.spots() if self.cells.editable(*spot)]
        self.cells.enter(_("Clear cells"), dict.fromkeys(spots, ""))

    def _take_focus_back(self) -> None:
        """Saving ends the typing by taking the focus away, and it has nowhere to return to."""
        if self.isActiveWindow() and QApplication.focusWidget() is None:
            self.setFocus()

    def _margin(self, column: int) -> int:
        """The drop-down's arrow must not cover the text."""
        return 26 if self.cells.choices(0, column) else 14

    def _type(self, spot: Spot, text: str, everywhere: bool) -> bool:
        spots = [each for each in self.spots() if self.cells.editable(*each)] if everywhere else []
        return self._enter(dict.fromkeys([spot, *spots], text), spot)

    def _choose(self, text: str) -> None:
        """Enter the chosen text in every selected cell of the current column."""
        current = self.currentIndex()
        spots = [spot for spot in self.spots() if spot[1] == current.column()]
        self._enter(dict.fromkeys(spots, text), (current.row(), current.column()))

    def _enter(self, texts: Mapping[Spot, str], beside: Spot) -> bool:
        try:
            self.cells.enter(_("Edit cell"), texts, typed=True)
        except InputError as error:
            corner = self.visualRect(self.cells.index(*beside)).bottomLeft()
            QToolTip.showText(self.viewport().mapToGlobal(corner), plain_tip(str(error)), self)
            self.refused.emit(str(error))
            return False
        return True

    def _go_down(self) -> None:
        current = self.currentIndex()
        below = range(current.row() + 1, self.cells.rowCount())
        row = next((row for row in below if not self.cells.is_caption(row)), current.row())
        self.go_to(row, current.column())

    def _offer(self, verb: str, text: str, run: Callable[[], None], *keys: Shortcut) -> None:
        MenuAction(self, f"{self._prefix}-{verb}", text, run, shortcuts=keys, local=True, verb=verb)

    def spots(self) -> list[Spot]:
        """List the selected cells, row by row."""
        spots = {
            (row, column)
            for each in self.selectionModel().selection().toList()
            for columns in [range(each.left(), each.right() + 1)]
            for row in range(each.top(), each.bottom() + 1)
            if not self.cells.is_caption(row)
            for column in columns
        }
        current = self.currentIndex()
        if not spots and not current.isValid():
            raise InputError(_("Select some cells first."))
        return sorted(spots) or [(current.row(), current.column())]

    def _cut(self) -> None:
        self._copy()
        self.clear_selected()

    def _copy(self, headings: bool = False) -> None:
        block = copied(self.cells, self.spots(), headings=headings)
        QApplication.clipboard().setMimeData(to_clipboard(block))

    def _paste(self) -> None:
        self.paste_block(from_clipboard(QApplication.clipboard().mimeData()))

    def _fill_down(self) -> None:
        self.cells.enter(_("Fill down"), filled(self.cells, self.spots(), down=True))

    def _fill_right(self) -> None:
        self.cells.enter(_("Fill right"), filled(self.cells, self.spots(), down=False))


class _DropDown(QToolButton):
    chosen = Signal(str)

    def __init__(self, table: QTableView, cells: GridModel) -> None:
        super().__init__(table.viewport())
        self._table, self._cells = table, cells
        describe(self, _("Choices"), _("Choose for the selected cells of this column (Alt+Down)."))
        self.setArrowType(Qt.ArrowType.DownArrow)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.hide()
        self._list = QMenu(self)
        self._list.triggered.connect(self._announce)
        self.clicked.connect(self._open)
        # The viewport carries it along as it scrolls.
        table.selectionModel().currentChanged.connect(self._follow)
        table.horizontalHeader().sectionResized.connect(self._follow)
        cells.headerDataChanged.connect(self._follow)

    def _texts(self) -> list[str]:
        current = self._table.currentIndex()
        rows, columns = self._cells.shape()
        there = 0 <= current.row() < rows and current.column() < columns
        return list(self._cells.choices(current.row(), current.column())) if there else []

    def _follow(self) -> None:
        self.setVisible(bool(self._texts()))
        if not self.isHidden():
            cell = self._table.visualRect(self._table.currentIndex())
            self.setGeometry(cell.adjusted(cell.width() - _ARROW_WIDTH, 0, 0, 0))

    def _open(self) -> None:
        self._list.clear()
        for text in self._texts():
            self._list.addAction(plain_caption(text)).setData(text)
        if not self._list.isEmpty():
            corner = self._table.visualRect(self._table.currentIndex()).bottomLeft()
            self._list.popup(self._table.viewport().mapToGlobal(corner))

    def _announce(self, action: QAction) -> None:
        self._table.setFocus()
        self.chosen.emit(action.data())
