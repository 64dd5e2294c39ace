"""The file as it was read, with a choice of meaning over each column."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QSpinBox, QVBoxLayout, QWidget

from fuelplan_gui.desktop.importing.preview import TextTable, control_row, labelled
from fuelplan_gui.desktop.widgets.controls import ChoiceBox
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.formats.series.notes import Answers
from fuelplan_gui.formats.tables.grid import Grid, ReadingProgress, cell_text, column_letters
from fuelplan_gui.formats.tables.headings import Field
from fuelplan_gui.formats.tables.hidden_rows import settle_hidden
from fuelplan_gui.formats.tables.opening import grid_named, open_grids
from fuelplan_gui.formats.tables.table import IGNORED, Table, TableChoices
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.language import _

_ROWS_SHOWN = 60
_COLUMNS_SHOWN = 60
_ENCODINGS = ("utf-8", "cp1252", "cp850", "mac-roman", "cp1250", "cp1251", "cp1253", "cp1254",
              "cp1255", "cp1256", "gb18030", "big5", "shift-jis", "euc-kr")  # fmt: skip


@dataclass(frozen=True)
class TableReader:
    """How one kind of table is found in a file and understood."""

    likeliest: Callable[[Sequence[Grid]], Grid]
    table: Callable[[Grid, TableChoices], Table]
    fields: Callable[[Table], Sequence[Field]]


@dataclass(frozen=True)
class SourceFile:
    """A file and all that the planner has said about it. `answers` are of a history's series.

    Cells that were `pasted` stand instead of a file, and `path` then only names them.
    """

    path: Path
    sheet: str | None = None
    encoding: str | None = None
    choices: TableChoices = field(default_factory=TableChoices)
    answers: Answers = field(default_factory=Answers)
    pasted: Grid | None = None


class CellsView(QWidget):
    """A view of the table that `was_read` brings, which takes the planner's choices about it."""

    changed = Signal()
    # From the thread that read the file: its source, its grids, and the table to show.
    was_read = Signal(object, object, object)

    def __init__(self, source: SourceFile, fields: Callable[[Table], Sequence[Field]]) -> None:
        super().__init__()
        self.source, self._fields = source, fields
        self._grids: dict[tuple[Path, str | None], list[Grid]] = {}
        self._shown: object = None
        self._sheet, self._decimal, self._encoding = QComboBox(), QComboBox(), QComboBox()
        self._header = QSpinBox(minimum=0, maximum=10**6)
        self._header.setKeyboardTracking(False)
        self._sheet.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        for text, mark in ((_("Automatic"), None), (_("Point: 1.5"), "."), (_("Comma: 1,5"), ",")):
            self._decimal.addItem(text, mark)
        for name in (None, *_ENCODINGS):
            self._encoding.addItem(name or _("Automatic"), name)
        describe(self._sheet, _("Sheet"), _("Which sheet of the workbook to read."))
        describe(self._header, _("Header row"), _("The row of the headings; 0 if there is none."))
        describe(self._decimal, _("Decimal mark"), _("It settles numbers such as 1,570."))
        describe(self._encoding, _("Encoding"), _("Change it if accented letters look wrong."))
        self._hidden = QComboBox(placeholderText=_("Choose…"))
        self._hidden.addItem(_("Leave them out"), "skip")
        self._hidden.addItem(_("Read them too"), "keep")
        describe(self._hidden, _("Hidden rows"), _("Rows that the sheet hides or filters out."))
        self._hidden_row = control_row(self._hidden)
        self.cells = TextTable(_("The file"))
        self.cells.verticalHeader().show()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addLayout(labelled(self._sheet, self._header, self._decimal, self._encoding))
        layout.addWidget(self._hidden_row)
        layout.addWidget(self.cells)
        self._hidden_row.hide()

        self._sheet.activated.connect(self._choose_sheet)
        self._header.valueChanged.connect(self._choose_header)
        self._decimal.activated.connect(self._choose_decimal)
        self._encoding.activated.connect(self._choose_encoding)
        self._hidden.activated.connect(self._choose_hidden)
        self.was_read.connect(self._show)

    def grids(self, source: SourceFile, progress: ReadingProgress | None = None) -> list[Grid]:
        """Read the sheets of a file, which is opened only once. This may run in a thread."""
        if source.pasted:
            return [source.pasted]
        key = source.path, source.encoding
        if key not in self._grids:
            self._grids = {key: open_grids(*key, progress)}
        return self._grids[key]

    def choose(self, source: SourceFile) -> None:
        self.source = source
        self.changed.emit()

    def _choose_sheet(self) -> None:
        choices = TableChoices(decimal=self.source.choices.decimal)
        self.choose(
            replace(
                self.source, sheet=self._sheet.currentText(), choices=choices, answers=Answers()
            )
        )

    def _choose_encoding(self) -> None:
        self.choose(replace(self.source, encoding=self._encoding.currentData()))

    def _choose_header(self, row: int) -> None:
        self._set_choices(replace(self.source.choices, header_row=row))

    def _choose_decimal(self) -> None:
        self._set_choices(replace(self.source.choices, decimal=self._decimal.currentData()))

    def _choose_hidden(self) -> None:
        self._set_choices(replace(self.source.choices, hidden_rows=self._hidden.currentData()))

    def _choose_meaning(self, column: int, key: str) -> None:
        choices = self.source.choices
        columns = {**choices.columns, column: key}
        self._set_choices(replace(choices, header_row=self._header.value(), columns=columns))

    def _set_choices(self, choices: TableChoices) -> None:
        self.choose(replace(self.source, choices=choices))

    def _show(self, source: SourceFile, grids: list[Grid], table: Table) -> None:
        if source is not self.source:
            return
        self._sheet.clear()
        self._sheet.addItems([grid.name or source.path.name for grid in grids])
        self._sheet.setCurrentIndex([grid.name for grid in grids].index(table.grid.name))
        self._sheet.setEnabled(len(grids) > 1)
        self._encoding.setEnabled(table.grid.is_csv and not source.pasted)
        self._encoding.setCurrentIndex(max(0, self._encoding.findData(source.encoding)))
        self._decimal.setCurrentIndex(max(0, self._decimal.findData(source.choices.decimal)))
        self._hidden_row.setVisible(bool(table.grid.hidden))
        self._hidden.setCurrentIndex(self._hidden.findData(source.choices.hidden_rows))
        self._header.blockSignals(True)
        self._header.setValue(table.header_row)
        self._header.blockSignals(False)
        columns = table.all_columns()[:_COLUMNS_SHOWN]
        # The choosers stay, with the keyboard's focus, while only a meaning changes.
        shown = source.path, source.encoding, table.grid.name, table.header_row, table.headings
        if shown != self._shown:
            self._shown = shown
            self._fill(table, columns)
        for index, column in enumerate(columns):
            box = self.cells.cellWidget(0, index)
            assert isinstance(box, ChoiceBox)
            box.set_value(table.mapping.get(column, IGNORED))
            needed = box.fontMetrics().horizontalAdvance(box.currentText()) + 36
            self.cells.setColumnWidth(index, max(self.cells.columnWidth(index), needed))

    def _fill(self, table: Table, columns: list[int]) -> None:
        rows = table.rows[:_ROWS_SHOWN]
        cells = [[table.cell(row, at) for at in columns] for row in rows]
        texts = [
            [show_exact(c) if isinstance(c, float) else cell_text(c) for c in r] for r in cells
        ]
        headings = [table.headings.get(at, "") for at in columns]
        self.cells.fill([list(map(column_letters, columns)), [], headings, *texts], len(columns))
        hidden = set(table.grid.hidden)
        numbers = [_("{row} (hidden)").format(row=at) if at in hidden else str(at) for at in rows]
        self.cells.setVerticalHeaderLabels([_("Read as"), str(table.header_row), *numbers])
        fields = self._fields(table)
        meanings = [(IGNORED, _("(leave out)")), *((each.key, each.title()) for each in fields)]
        for index, column in enumerate(columns):
            name = _("Column {letter}").format(letter=column_letters(column))
            box = ChoiceBox(name, _("What this column holds."), meanings)
            box.setMaxVisibleItems(20)
            box.chosen.connect(partial(self._choose_meaning, column))
            self.cells.setCellWidget(0, index, box)
            self.cells.setRowHeight(0, box.sizeHint().height())
            if heading := self.cells.item(1, index):
                heading.setForeground(QColor(current_theme().accent))


class SourceView(CellsView):
    """A view of a table that reads the table by itself."""

    def __init__(self, source: SourceFile, reader: TableReader) -> None:
        super().__init__(source, reader.fields)
        self._reader = reader

    def reading(self) -> Callable[[], Table]:
        """Work for a thread: the table as now chosen, which this view then shows."""
        source, reader, report = self.source, self._reader, self.was_read.emit

        def read() -> Table:
            grids = self.grids(source)
            grid = grid_named(grids, source.sheet) if source.sheet else reader.likeliest(grids)
            report(source, grids, reader.table(grid, source.choices))
            return reader.table(settle_hidden(grid, source.choices.hidden_rows), source.choices)

        return read
