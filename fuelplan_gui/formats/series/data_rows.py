"""Which rows hold data, and which are totals, notes or slips."""

import re
from difflib import get_close_matches

import numpy as np

from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.series.block import shape_of
from fuelplan_gui.formats.series.columns import Columns, Flags, Ints
from fuelplan_gui.formats.series.layout import TableLayout
from fuelplan_gui.formats.series.notes import Notes
from fuelplan_gui.formats.series.row_times import RowTimes
from fuelplan_gui.formats.series.vocabulary import is_summary, says_total
from fuelplan_gui.formats.tables.grid import Grid, cell_text, is_filled
from fuelplan_gui.formats.tables.months import Month, month_name
from fuelplan_gui.language import _, ngettext, show_list, show_number

# A year, a span of years, a quarter, or month 13: what a total is dated by.
_LONGER_PERIOD = re.compile(
    r"\d{4}\W*(\d{4}|M?13|[QT][1-4])?\W*|[QT][1-4]\W*\d{2,4}|M?13", re.IGNORECASE
)


def data_rows(
    layout: TableLayout, columns: Columns, times: RowTimes, values: list[int], notes: Notes
) -> Ints:
    """Return the rows of data. Others are left out with a remark; a mistyped date is a fault."""
    block, lines = layout.block, layout.block.grid.lines
    is_data = np.arange(len(lines)) >= block.first
    for unread in times.unread.values():
        is_data &= ~unread
    # Only a row whose first value is missing, or no number, needs a closer look.
    lead = columns[values[0]]
    header = lines[block.header] if block.header >= 0 else ()
    heading = block.grid.cell(block.header + 1, values[0])
    odd = ~lead.read(_begins_as_number, bool)
    if heading in lead.cells:
        odd |= lead.codes == lead.cells.index(heading)
    last = int(np.flatnonzero(is_data & ~odd).max(initial=0))
    for row in np.flatnonzero(is_data & (odd | (not times.parts))).tolist():
        is_gap = bool(times.parts) and row < last
        is_data[row] = lines[row] != header and (is_gap or _holds_data(layout, times, row, values))
    _report_others(layout, times, ~is_data, values, notes)
    for row, stamp in times.doubts.items():
        if is_data[row] and stamp.other:
            message = _("{text} could be in {one} or in {other}. Choose the order of dates.")
            text = quoted(cell_text(block.grid.cell(row + 1, times.date_column or 0)))
            one, other = Month(*stamp[:2]), Month(*stamp.other[:2])
            message = message.format(text=text, one=one, other=other)
            notes.fault("doubt", message, row, times.date_column, len(times.doubts), "date-order")
            break
    return np.flatnonzero(is_data)


def _begins_as_number(cell: object) -> bool:
    return cell[:1].isdigit() if isinstance(cell, str) else isinstance(cell, float)


def has_number(grid: Grid, row: int, values: list[int]) -> bool:
    return any(shape_of(grid.cell(row + 1, at)) == "number" for at in values)


def texts_in(grid: Grid, row: int) -> list[str]:
    return list(dict.fromkeys(cell_text(cell) for cell in grid.lines[row] if cell is not None))


def _holds_data(layout: TableLayout, times: RowTimes, row: int, values: list[int]) -> bool:
    grid = layout.block.grid
    line = grid.lines[row]
    if times.parts:
        return len(texts_in(grid, row)) > 1 or has_number(grid, row, values)
    # In a wide table, a word and one figure are a note.
    filled = len(line) - line.count(None)
    if filled < (3 if len(values) > 5 else 2) or not has_number(grid, row, values):
        return False
    # A path may well be called Average.
    return layout.column("path") is not None or not is_summary(texts_in(grid, row)[0])


def _report_others(
    layout: TableLayout, times: RowTimes, others: Flags, values: list[int], notes: Notes
) -> None:
    block, grid = layout.block, layout.block.grid
    headers = {tuple(grid.lines[row]) for row in block.above}
    left_out: dict[int, str] = {}
    for row in np.flatnonzero(others).tolist():
        if row < block.first or not is_filled(grid.lines[row]) or tuple(grid.lines[row]) in headers:
            continue
        at = next((at for at, unread in times.unread.items() if unread[row]), None)
        label = "" if at is None else cell_text(grid.cell(row + 1, at))
        if at is not None and _is_slip(label) and has_number(grid, row, values):
            is_year = layout.roles[at] == "year"
            message = (
                _("{text} is not a year.") if is_year else _("{text} is not a date or a month.")
            )
            advice = _("Correct it, or delete its row.")
            notes.fault("time", f"{message.format(text=quoted(label))} {advice}", row, at)
        elif (text := label or texts_in(grid, row)[0]).strip("-–—=_ "):
            left_out[row] = text
    if len(left_out) == 1:
        row, text = left_out.popitem()
        notes.warn(_("The row {text} is left out.").format(text=quoted(text)), row)
    elif left_out:
        message = ngettext(
            "{count} row is a total or a note, and is left out: {texts}.",
            "{count} rows are totals or notes, and are left out: {texts}.",
            len(left_out),
        )
        texts = show_list(map(quoted, dict.fromkeys(left_out.values())), 4)
        notes.warn(message.format(count=show_number(len(left_out)), texts=texts), min(left_out))


def is_total(label: str) -> bool:
    return bool(_LONGER_PERIOD.fullmatch(label)) or says_total(label)


def _is_slip(label: str) -> bool:
    if is_total(label):
        return False
    digits, letters = sum(map(str.isdigit, label)), "".join(filter(str.isalpha, label))
    if digits and len(letters) <= min(digits - 1, 3):
        return True
    months = [month_name(number).lower() for number in range(1, 13)]
    return bool(get_close_matches(letters.lower(), months, 1, 0.8))
