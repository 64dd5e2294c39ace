"""Writing tidy sheets, in which users' text stays text."""

import io
import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeAlias, cast

from lxml.etree import LxmlError
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

from fuelplan_gui.formats.safe_writing import WriteError
from fuelplan_gui.formats.tables import csv_writing
from fuelplan_gui.formats.tables.formulas import Formula, with_stored_values
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.language import _, show_number

Value: TypeAlias = csv_writing.Value

MAX_SHEET_ROWS = 1_048_576
MAX_CELL_LENGTH = 32_767

# A workbook spells what XML cannot hold as _xHHHH_, so that spelling is itself escaped.
_ESCAPED = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_WIDEST = 70
_A4 = 9
# Print that is any smaller cannot be read.
_LETTERS_A_PAGE = 260
_LETTERS_A_LINE = 65
# In points.
_LINE_HEIGHT, _TALLEST = 15, 409


@dataclass(frozen=True)
class Sheet:
    """`formats` gives number formats, such as "0.0%", by the column's index from 0.

    In `text_columns`, what a user types later stays text too: 1/3 does not become a date.
    """

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Value | Formula]]
    formats: Mapping[int, str] = field(default_factory=dict)
    text_columns: Collection[int] = ()
    # For a sheet in which each row holds one kind of figure. Its labels then stay in view too.
    row_formats: Sequence[str] = ()
    bold_rows: Collection[int] = ()
    # Lines under the table, which do not widen its columns.
    notes: Sequence[str] = ()
    add_chart: Callable[[Any], None] | None = None
    # By the row's index and the column's. They come before the other formats.
    cell_formats: Mapping[tuple[int, int], str] = field(default_factory=dict)


def number_format(values: Iterable[object]) -> str:
    """Give the format that shows those figures grouped, with the decimals that mean something."""
    sizes = [abs(each) for each in values if isinstance(each, int | float) and math.isfinite(each)]
    largest = max(sizes, default=0)
    if largest >= 100_000 or all(abs(each - round(each)) < 1e-9 for each in sizes):
        return "#,##0"
    return "#,##0.00" if largest >= 1 else "0.0000"


def to_xlsx(sheets: Sequence[Sheet], first_shown: int = 0) -> bytes:
    """Headings are bold and stay in view, columns fit, and numbers keep every digit.

    The workbook opens on the sheet with the index `first_shown`.
    """
    for sheet in sheets:
        if len(sheet.rows) >= MAX_SHEET_ROWS:
            message = _('The sheet "{sheet}" needs {count} rows, more than a workbook can hold.')
            raise InputError(message.format(sheet=sheet.title, count=show_number(len(sheet.rows))))
    book = Workbook(write_only=True)
    book.properties.creator = "Fuelplan"
    data, stored = io.BytesIO(), {}
    try:
        for number, sheet in enumerate(sheets, start=1):
            page = book.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", sheet.title)[:31])
            page.sheet_view.tabSelected = number - 1 == first_shown
            if values := _fill(page, sheet):
                stored[f"xl/worksheets/sheet{number}.xml"] = values
        book.active = first_shown
        book.save(data)
    except (OSError, LxmlError) as error:
        # openpyxl builds each sheet in a temporary file, and would complain again of any left open.
        for page in book.worksheets:
            with suppress(Exception):
                cast(Any, page).close()
        message = _("The workbook could not be made: the disk for temporary files may be full.")
        raise WriteError(message) from error
    return with_stored_values(data.getvalue(), stored) if stored else data.getvalue()


def _set_up_printing(page: Any, sheet: Sheet) -> None:
    """Fit the columns to the width of a landscape page, and repeat the headings on each."""
    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    setup = page.page_setup
    setup.orientation, setup.paperSize = "landscape", _A4
    # 0 stands for as many pages as it takes.
    width = sum(column.width for column in page.column_dimensions.values())
    setup.fitToWidth = math.ceil(width / _LETTERS_A_PAGE)
    setup.fitToHeight = 1 if sheet.add_chart else 0
    page.page_margins = PageMargins(0.5, 0.5, 0.5, 0.7, 0.3, 0.3)
    page.print_title_rows = "1:1"
    if setup.fitToWidth > 1:
        page.print_title_cols = "A:A"
    # The sheet's name and the page's number.
    page.HeaderFooter.oddFooter.center.text = "&A, &P / &N"


def _fill(page: Any, sheet: Sheet) -> dict[str, float]:
    """Write a sheet's rows into the page, and return the values of its formulas by cell."""
    sample = [*sheet.rows[:200], *sheet.rows[-200:]]
    for index, heading in enumerate(sheet.headings):
        column = page.column_dimensions[get_column_letter(index + 1)]
        shown = [
            row[index] for row in sample if index < len(row) and not _runs_on(sheet, row, index)
        ]
        column.width = min(_WIDEST, max([len(heading), *map(_width, shown)]) + 3)
        if index in sheet.text_columns:
            column.number_format = "@"
    _set_up_printing(page, sheet)
    page.freeze_panes = "B2" if sheet.row_formats else "A2"
    headings = [_cell(page, heading) for heading in sheet.headings]
    figures = {at for row in sample for at, value in enumerate(row) if _is_figure(value)}
    # Figures stand to the right, so a text that follows them is set in to keep clear of them.
    set_in = {at + 1 for at in figures} - figures
    for index, cell in enumerate(headings):
        cell.font = Font(name=cell.font.name, size=cell.font.size, bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", start_color="1F4E79")
        side = "right" if index in figures else "left"
        cell.alignment = Alignment(horizontal=side, indent=int(index in set_in))
    page.append(headings)
    stored = {}
    for number, row in enumerate(sheet.rows):
        cells = []
        for index, value in enumerate(row):
            style = sheet.row_formats[number] if sheet.row_formats else sheet.formats.get(index)
            style = sheet.cell_formats.get((number, index), style)
            cells.append(None if value in (None, "") else _cell(page, value, style))
            if isinstance(value, Formula):
                stored[f"{get_column_letter(index + 1)}{number + 2}"] = value.value
        for cell in filter(None, cells) if number in sheet.bold_rows else ():
            cell.font = Font(name=cell.font.name, size=cell.font.size, bold=True)
        if (lines := max(map(_lines, row), default=1)) > 1:
            for cell in filter(None, cells):
                cell.alignment = Alignment(wrap_text=cell.alignment.wrap_text, vertical="top")
            # Not every viewer makes a row tall enough by itself.
            page.row_dimensions[number + 2].height = min(_TALLEST, lines * _LINE_HEIGHT)
        for cell in filter(None, (cells[at] for at in set_in if at < len(cells))):
            was = cell.alignment
            cell.alignment = Alignment("left", was.vertical, wrap_text=was.wrap_text, indent=1)
        page.append(cells)
    for note in ("", *sheet.notes) if sheet.notes else ():
        cell = _cell(page, note)
        cell.alignment = Alignment()
        page.append([cell] if note else [])
    if sheet.add_chart:
        sheet.add_chart(page)
    return stored


def _is_figure(value: Value | Formula) -> bool:
    return isinstance(value, int | float | Formula) and not isinstance(value, bool)


def _runs_on(sheet: Sheet, row: Sequence[Value | Formula], index: int) -> bool:
    """Tell whether the cell is a text that ends a short row, and so may run into empty cells."""
    ends_short_row = index == len(row) - 1 < len(sheet.headings) - 1
    return ends_short_row and isinstance(row[index], str) and _width(row[index]) <= _WIDEST


def _lines(value: Value | Formula) -> int:
    if not isinstance(value, str) or (len(value) <= _WIDEST and "\n" not in value):
        return 1
    return sum(math.ceil(len(line) / _LETTERS_A_LINE) or 1 for line in value.split("\n"))


def _width(value: Value | Formula) -> int:
    if isinstance(value, Formula):
        value = value.value
    if value is None:
        return 0
    return len(value) if isinstance(value, str) else len(f"{value:,.2f}")


def _cell(page: Any, value: Value | Formula, number_format: str | None = None) -> Any:
    cell = WriteOnlyCell(page)
    if isinstance(value, Formula):
        cell.value, cell.number_format = f"={value.text}", number_format or "General"
        return cell
    if isinstance(value, float) and not math.isfinite(value):
        value = show_number(value)
    if isinstance(value, str):
        cell.value = _ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
        cell.data_type = "s"
        cell.number_format = "@"
        if len(value) > _WIDEST or "\n" in value:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
            # Older versions of Excel show a long cell of the text format as ####.
            cell.number_format = "General"
            cell.quotePrefix = True
    elif isinstance(value, bool) or value is None:
        cell.value = value
    else:
        # Given a float, openpyxl writes 16 digits; some need 17.
        cell.value = number_text(float(value))
        cell.data_type = "n"
        if number_format:
            cell.number_format = number_format
    return cell
