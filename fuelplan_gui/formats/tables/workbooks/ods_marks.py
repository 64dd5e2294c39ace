"""The marks of an .ods file (OpenDocument 1.3, part 3, chapter 9)."""

import re
from collections.abc import Mapping
from itertools import product
from zipfile import ZipFile

from fuelplan_gui.formats.tables.grid import MAX_CELLS, refuse_too_many
from fuelplan_gui.formats.tables.workbooks.marks import (
    PERCENT_ROWS,
    Marks,
    attributes,
    blocks_of_rows,
    no_marks,
    too_spread_out,
    unescaped,
)

_TAG = rb"""((?:[^>"']+|"[^"]*"|'[^']*')*+)>"""
_SHEET_OR_ROW = re.compile(rb"<table:table(-row)?(?=[\s>/])" + _TAG)
_CELL = re.compile(rb"<table:(?:covered-)?table-cell" + _TAG)
_PARAGRAPH = re.compile(rb"<text:p\b[^>]*>(?:<text:span\b[^>]*>)?([^<]*)")
_REPEATED = re.compile(rb"""number-columns-repeated=["'](\d+)""")
_PERCENT = b'value-type="percentage"'
_SIGNS = (b"-spanned=", b'"error"', b":formula=", b">#", b">Err:")
# Excel 2016 saves an error as the number 0, and only its text tells, in the user's language: #N/A
# or #¡VALOR! (see SheetJS issue 548). Later versions, and LibreOffice, give it the type "error".
_ERROR = re.compile(r"#[¡¿]?[^\W\d].*|Err:\d+")


def read_marks(archive: ZipFile) -> Mapping[str, Marks]:
    sheets, marks, row = no_marks(), Marks(), 0
    with archive.open("content.xml") as file:
        for block in blocks_of_rows(file, b"</table:table-row>"):
            signs = [sign for sign in _SIGNS if sign in block]
            parts = iter(_SHEET_OR_ROW.split(block)[1:])
            for is_row, tag, cells in zip(parts, parts, parts, strict=True):
                if not is_row:
                    marks, row = sheets[attributes(tag).get("name", "")], 0
                    continue
                given = attributes(tag) if b"repeated" in tag or b"visibility" in tag else {}
                rows = range(row, row + int(given.get("number-rows-repeated", 1)))
                if given.get("visibility", "visible") != "visible":
                    marks.hidden.append(rows)
                percent = row < PERCENT_ROWS and _PERCENT in cells
                if percent or (signs and any(sign in cells for sign in signs)):
                    _mark_cells(cells, rows, marks)
                _measure(cells, rows, marks)
                row = rows.stop
    return sheets


def _measure(cells: bytes, rows: range, marks: Marks) -> None:
    """Measure the sheet, and refuse one that is too large before calamine sets aside room for
    it."""
    if (last := cells.rfind(b"value-type=")) < 0:
        return
    repeats = sum(int(count) - 1 for count in _REPEATED.findall(cells, 0, last))
    marks.height = rows.stop
    marks.width = max(marks.width, cells.count(b"<table:table-cell", 0, last) + repeats)
    if marks.height * marks.width > MAX_CELLS:
        raise too_spread_out()


def _mark_cells(cells: bytes, rows: range, marks: Marks) -> None:
    column, parts = 0, iter(_CELL.split(cells)[1:])
    for tag, content in zip(parts, parts, strict=True):
        given = attributes(tag)
        columns = range(column, column + int(given.get("number-columns-repeated", 1)))
        down, across = (int(given.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            marks.merged.append(((rows[0], column), (rows[0] + down - 1, column + across - 1)))
        if _PERCENT in tag:
            top = range(rows.start, min(rows.stop, PERCENT_ROWS))
            refuse_too_many(cells=len(marks.percent) + len(top) * len(columns))
            marks.percent.update(product(top, columns))
        shown, text = _PARAGRAPH.search(content), ""
        is_zero = re.fullmatch(r"0(\.0*)?", given.get("value", "")) is not None
        is_error = is_zero and shown and _ERROR.fullmatch(unescaped(shown[1]).strip())
        if is_error or b'value-type="error"' in tag:
            text = unescaped(shown[1]) if shown else given.get("string-value") or "#N/A"
        elif "formula" in given and not shown and not any(key.endswith("value") for key in given):
            text = "=" + given["formula"].partition("=")[2]
        if text:
            refuse_too_many(cells=len(marks.unreadable) + len(rows) * len(columns))
            marks.unreadable.update({(row, at): text for row in rows for at in columns})
        column = columns.stop
