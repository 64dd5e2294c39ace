"""A table of texts that is edited a block at a time, whole or not at all."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from fuelplan_gui.desktop.widgets.entries import with_thousands
from fuelplan_gui.desktop.widgets.plain_text import plain_tip
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _

Index = QModelIndex | QPersistentModelIndex
Spot = tuple[int, int]

_TOP = QModelIndex()
# Qt asks for seven roles of each cell that it paints, and its enums are slow to look up.
_DISPLAY, _EDIT, _TIP, _FONT, _ALIGNMENT, _COLOUR, _BACKGROUND, _SPOKEN = (
    Qt.ItemDataRole.DisplayRole.value,
    Qt.ItemDataRole.EditRole.value,
    Qt.ItemDataRole.ToolTipRole.value,
    Qt.ItemDataRole.FontRole.value,
    Qt.ItemDataRole.TextAlignmentRole.value,
    Qt.ItemDataRole.ForegroundRole.value,
    Qt.ItemDataRole.BackgroundRole.value,
    Qt.ItemDataRole.AccessibleDescriptionRole.value,
)
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


# About a screenful. With more cells painted, finding those that changed is slower than painting.
_MOST_COMPARED = 600


class ShownCell(NamedTuple):
    """One cell as a grid shows it.

    `text` is what is edited and copied. While it is empty, `placeholder` is shown in grey.
    """

    text: str
    numeric: bool = True
    inherited: bool = False
    wrong: bool = False
    marked: bool = False
    placeholder: str = ""
    bold: bool = False
    shaded: bool = False

    @property
    def display(self) -> str:
        text = self.text or self.placeholder
        return with_thousands(text) if self.numeric else text


def alike(one: object, other: object) -> bool:
    """Tell whether two values are the same to a spreadsheet, which keeps 15 digits."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-14)
    return one == other


class GridModel(QAbstractTableModel):
    """The data behind a grid.

    Subclasses give the first group of methods, and call `refresh` when their data changes.
    """

    # Whether a paste may run past the last row.
    GROWS = False
    # Whether neighbouring columns hold the same kind of figure.
    FILLS_RIGHT = True

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._rows = self._columns = 0
        self._painted: dict[Spot, dict[int, Any]] = {}
        # Those that were asked for, by whether they run across and by their place.
        self._headings: dict[tuple[bool, int], str] = {}
        theme = current_theme()
        self._faint, self._wrong = QColor(theme.faint_text), QColor(theme.error)
        self._mark = QColor(theme.accent)
        self._mark.setAlpha(45)
        self._shade = QColor(theme.window)
        self._slanted = QFont()
        self._slanted.setItalic(True)
        self._bold = QFont()
        self._bold.setBold(True)

    def shape(self) -> tuple[int, int]:
        raise NotImplementedError

    def cell(self, row: int, column: int) -> ShownCell:
        raise NotImplementedError

    def column_heading(self, column: int) -> str:
        raise NotImplementedError

    def row_heading(self, row: int) -> str:
        return str(row + 1)

    def tip(self, row: int | None, column: int | None) -> str:
        """Give the tooltip of a cell, or of a heading if the row or the column is None."""
        return ""

    def editable(self, row: int, column: int) -> bool:
        return False

    def choices(self, row: int, column: int) -> Sequence[str]:
        """The texts of the cell's drop-down list, if it has one."""
        return ()

    def is_caption(self, row: int) -> bool:
        """Tell whether the row only heads a group. Typing, copying and pasting pass over it."""
        return False

    def takes_a_column(self, row: int) -> bool:
        """Tell whether a single column that is pasted in this row is laid along it."""
        return False

    def read(self, row: int, column: int, text: str) -> object:
        raise NotImplementedError

    def write(self, action: str, values: Mapping[Spot, Any]) -> None:
        raise NotImplementedError

    def column_name(self, column: int) -> str:
        """Give the column's heading without its second line, which is the unit."""
        return self.column_heading(column).partition("\n")[0]

    def display(self, row: int, column: int) -> str:
        painted = self._painted.get((row, column))
        return str(painted[_DISPLAY]) if painted else self.cell(row, column).display

    def cell_name(self, row: int, column: int) -> str:
        return f"{self.row_heading(row)}, {self.column_name(column)}"

    def enter(self, action: str, texts: Mapping[Spot, str], *, typed: bool = False) -> None:
        """Unless it was typed, a text that a cell already shows leaves it alone, so inherited."""
        values = {}
        for (row, column), text in texts.items():
            shown = self.cell(row, column)
            if text == shown.text and not typed:
                continue
            try:
                if not self.editable(row, column):
                    message = _("It cannot be changed, and {text} differs from what it holds.")
                    raise InputError(message.format(text=quoted(text)))
                value = self.read(row, column, text)
            except InputError as error:
                raise InputError(f"{self.cell_name(row, column)}: {error}") from None
            if typed or not self._reads_as(row, column, shown.text, value):
                values[row, column] = value
        self.write(action, values)

    @property
    def changing_shape(self) -> bool:
        """Tell whether Qt has yet to hear of rows or columns that came or went.

        It scrolls meanwhile.
        """
        return self.shape() != (self._rows, self._columns)

    def refresh(self) -> None:
        """Unlike a reset, this keeps the current cell, the scrolling and the columns' widths."""
        painted, self._painted = self._painted, {}
        rows, columns = self.shape()
        compared = (rows, columns) == (self._rows, self._columns) and len(painted) < _MOST_COMPARED
        if rows != self._rows:
            grows = rows > self._rows
            begin = self.beginInsertRows if grows else self.beginRemoveRows
            begin(_TOP, min(rows, self._rows), max(rows, self._rows) - 1)
            self._rows = rows
            (self.endInsertRows if grows else self.endRemoveRows)()
        if columns != self._columns:
            grows = columns > self._columns
            begin = self.beginInsertColumns if grows else self.beginRemoveColumns
            begin(_TOP, min(columns, self._columns), max(columns, self._columns) - 1)
            self._columns = columns
            (self.endInsertColumns if grows else self.endRemoveColumns)()
        if rows and columns:
            if compared and painted:
                self._repaint_changed(painted)
            else:
                self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))
            if compared and self._headings_stand():
                return
            self._headings.clear()
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self._columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        # Qt moves the current cell while it removes rows, and asks about those that have gone.
        with suppress(LookupError):
            if self.editable(index.row(), index.column()):
                return _EDITABLE
            if not self.is_caption(index.row()):
                return _FIXED
        return Qt.ItemFlag.NoItemFlags

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        spot = index.row(), index.column()
        # A hidden table is not refreshed, so Qt may ask for a row that has gone.
        try:
            if role in (_TIP, _SPOKEN):
                return plain_tip(self.tip(*spot)) if role == _TIP else self.tip(*spot)
            if spot not in self._painted:
                self._painted[spot] = self._roles(self.cell(*spot))
        except LookupError:
            return None
        return self._painted[spot].get(role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role == _FONT and orientation == Qt.Orientation.Vertical and self.is_caption(section):
            return self._bold
        if role in (_DISPLAY, _TIP):
            across = orientation == Qt.Orientation.Horizontal
            with suppress(LookupError):
                if role == _TIP:
                    return plain_tip(self.tip(None, section) if across else self.tip(section, None))
                self._headings[across, section] = heading = self._heading(across, section)
                return heading
        return None

    def _heading(self, across: bool, section: int) -> str:
        return self.column_heading(section) if across else self.row_heading(section)

    def _headings_stand(self) -> bool:
        """Tell whether the headings are unchanged.

        If Qt is told of new ones, it lays the whole table out again.
        """
        shown = self._headings.items()
        if not 0 < len(shown) < _MOST_COMPARED:
            return False
        with suppress(LookupError):
            return all(self._heading(*place) == text for place, text in shown)
        return False

    def _repaint_changed(self, painted: Mapping[Spot, dict[int, Any]]) -> None:
        self._painted = {spot: self._roles(self.cell(*spot)) for spot in painted}
        if changed := [spot for spot, roles in painted.items() if roles != self._painted[spot]]:
            rows, columns = zip(*changed, strict=True)
            first, last = self.index(min(rows), min(columns)), self.index(max(rows), max(columns))
            self.dataChanged.emit(first, last)

    def _reads_as(self, row: int, column: int, text: str, value: object) -> bool:
        """A spreadsheet may give 39 back as 39.00, and 1/3 as 0.333333333333333."""
        with suppress(InputError):
            return alike(self.read(row, column, text), value)
        return False

    def _roles(self, cell: ShownCell) -> dict[int, Any]:
        faint = cell.inherited or not cell.text
        return {
            _DISPLAY: cell.display,
            _EDIT: cell.text,
            _FONT: self._slanted if faint else self._bold if cell.bold else None,
            _ALIGNMENT: _RIGHT if cell.numeric else None,
            _COLOUR: self._wrong if cell.wrong else self._faint if faint else None,
            _BACKGROUND: self._mark if cell.marked else self._shade if cell.shaded else None,
        }
