"""The time that each row gives, from its date or from columns of its parts."""

import re
from dataclasses import dataclass, field

import numpy as np

from fuelplan_gui.formats.series import stamps
from fuelplan_gui.formats.series.columns import Column, Columns, Flags, Ints, fill_down
from fuelplan_gui.formats.series.date_forms import column_stamps, swapped_back
from fuelplan_gui.formats.series.layout import TableLayout
from fuelplan_gui.formats.series.notes import Answers
from fuelplan_gui.formats.series.stamps import Stamp
from fuelplan_gui.formats.series.vocabulary import TIME_FIELDS, field_of, is_summary, numbered
from fuelplan_gui.formats.tables.grid import Cell, cell_text
from fuelplan_gui.formats.tables.headings import words
from fuelplan_gui.formats.tables.months import month_number

UNREAD = -(10**9)


@dataclass
class RowTimes:
    """The time of each row.

    `parts` has a number for each row under year, month, week, day, minute, block or period.
    `unread` flags, for each column of times, the rows whose cell is no time.
    """

    parts: dict[str, Ints] = field(default_factory=dict)
    unread: dict[int, Flags] = field(default_factory=dict)
    utc: Flags | None = None
    date_column: int | None = None
    # The rows whose date has two readings, with one of them.
    doubts: dict[int, Stamp] = field(default_factory=dict)
    has_iso_weeks: bool = False
    has_split_years: bool = False
    has_repeats: bool = False
    # A row whose day and month seem to have been swapped, and its date if they were.
    swapped: tuple[int, Stamp] | None = None


def row_times(
    layout: TableLayout, columns: Columns, value_column: int, answers: Answers
) -> RowTimes:
    times = RowTimes()
    if dates := layout.columns("date"):
        # Tables may stand side by side, each with its own dates.
        values = layout.columns("value")
        own = [d for d in dates if d < value_column and any(dates[0] < v < d for v in values)]
        times.date_column = at = own[-1] if own else dates[0]
        are_weeks = field_of(layout.block.headings.get(at, "")) == "week"
        _read_dates(times, at, _filled(layout, columns, at), answers, are_weeks=are_weeks)
    for at in layout.columns(*set(TIME_FIELDS) - {"date"}):
        role = layout.roles[at]
        if role == "period" and "year" in times.parts and dates:
            role = "block"
        part = "minute" if role == "hour" else role
        if part in times.parts and part != "minute":
            continue
        if role == "week" and "day" in times.parts:
            continue
        column = _filled(layout, columns, at)
        numbers = column.read(_READERS[role])
        times.parts[part], times.unread[at] = numbers, numbers == UNREAD
        if role == "week":
            times.has_iso_weeks = "iso" in words(layout.block.headings.get(at, ""))
        if role == "year":
            texts = map(cell_text, column.cells)
            times.has_split_years = any(re.fullmatch(r"\d+\s*[-/–]\s*\d+", t) for t in texts)
    _take_years_from_titles(times, layout, columns)
    return times


def _filled(layout: TableLayout, columns: Columns, at: int) -> Column:
    """Fill an empty cell from the one above, if its row goes on with a finer time or a name."""
    column = columns[at]
    empty = column.codes == 0
    if not empty[layout.block.first :].any():
        return column
    finer = [other for other in layout.columns(*TIME_FIELDS, "path") if other > at]
    finer += layout.columns("month", "date") if layout.roles[at] == "year" else []
    # A year heads all the rows down to the next, whatever stands between them.
    if not finer:
        finer = [other for other in layout.columns("name") if at < other < _first_value(layout)]
    goes_on = np.zeros(len(empty), bool)
    for other in finer:
        goes_on |= columns[other].codes != 0
    filled = fill_down(column.codes, empty)
    return Column(column.cells, np.where(goes_on, filled, column.codes))


def _first_value(layout: TableLayout) -> int:
    return min(layout.columns("value"), default=0)


def _read_dates(
    times: RowTimes, at: int, column: Column, answers: Answers, *, are_weeks: bool
) -> None:
    if timed := next(filter(stamps.clock_part, column.cells), None):
        column, clocks = _days_and_clocks(column, len(cell_text(stamps.day_part(timed))))
        times.parts["minute"] = np.maximum(clocks.read(stamps.minute_of), 0)
        times.utc = clocks.read(stamps.is_utc, bool)
    read = column_stamps(column.cells, answers.date_order, are_weeks=are_weeks)
    if swapped := swapped_back(column.cells, read):
        code = next(code for code, stamp in enumerate(read) if stamp != swapped[code])
        times.swapped = int(np.argmax(column.codes == code)), swapped[code] or Stamp()
        read = swapped if answers.date_order else read
    table = np.array([(stamp or Stamp())[:4] for stamp in read], np.int64)[column.codes]
    unread = np.asarray(~table.any(axis=1))
    for part, numbers in zip(Stamp._fields, table.T, strict=False):
        given = numbers != 0
        if given.sum() * 2 > (~unread).sum():
            times.parts[part] = numbers
            # A month among days is their total, unless the days are only those of months.
            monthly = part == "day" and len(np.unique(numbers[given])) < 5
            unread |= ~given & (not monthly)
    times.unread[at], times.has_iso_weeks = unread, "week" in times.parts
    doubtful = np.array([bool(stamp and stamp.other) for stamp in read])[column.codes]
    for row in np.flatnonzero(doubtful).tolist():
        times.doubts[row] = read[column.codes[row]] or Stamp()


def _days_and_clocks(column: Column, width: int) -> tuple[Column, Column]:
    """Split dates from their times. Most have one `width`, and cutting there is far quicker."""
    cells = column.cells
    tails = Column.of([cell[width:] if isinstance(cell, str) else None for cell in cells])
    days: list[Cell] = [cell[:width] if isinstance(cell, str) else None for cell in cells]
    clocks = tails.read(stamps.clock_part, object).tolist()
    for at in np.flatnonzero(~tails.read(stamps.begins_with_clock, bool)).tolist():
        days[at], clocks[at] = stamps.day_part(cells[at]), stamps.clock_part(cells[at])
    return column.with_cells(days), column.with_cells(clocks)


def _take_years_from_titles(times: RowTimes, layout: TableLayout, columns: Columns) -> None:
    """Find years that stand in the column of months, above the months or with the first of them."""
    at = layout.column("month")
    if at is None or "year" in times.parts or (layout.across and layout.across.field == "year"):
        return
    years = columns[at].read(_year_among_months)
    first = layout.block.first
    above = [layout.block.grid.cell(row + 1, at) for row in list(layout.block.above)[:1]]
    if not years[first] and (title := max(map(stamps.year_of, above), default=0)):
        years[first] = title
    if years[first]:
        times.parts["year"] = fill_down(years, years == 0)


def _year_among_months(cell: Cell) -> int:
    stamp = stamps.read_stamp(cell)
    return stamps.year_of(cell) or (stamp.year if stamp and not stamp.other else 0)


def _year(cell: Cell) -> int:
    return stamps.year_of(cell, short=True) or UNREAD


def _month(cell: Cell) -> int:
    stamp = stamps.read_stamp(cell)
    return month_number(cell) or (stamp and stamp.month) or UNREAD


def _whole(cell: Cell) -> int:
    text = cell_text(cell)
    if re.fullmatch(r"-?[0-9]{1,8}([.,]0+)?", text):
        return int(re.split("[.,]", text)[0])
    counted = None if is_summary(text) else numbered(text)
    return counted[1] if counted and counted[0] not in ("", "other") else UNREAD


def _week(cell: Cell) -> int:
    return week if 1 <= (week := _whole(cell)) <= 53 else UNREAD


def _day(cell: Cell) -> int:
    return day if 1 <= (day := _whole(cell)) <= 366 else UNREAD


def _minute(cell: Cell) -> int:
    minute = stamps.minute_of(stamps.clock_part(cell) or cell)
    return minute if minute >= 0 else UNREAD


def _block(cell: Cell) -> int:
    """Blocks may have names, such as Peak; any number that tells them apart will do."""
    text = cell_text(cell)
    if not text or (is_summary(text) and not text.lower().startswith("medi")):
        return UNREAD
    return int.from_bytes(text.encode()) % (2**61 - 1)


_READERS = {
    "year": _year,
    "month": _month,
    "week": _week,
    "day": _day,
    "hour": _minute,
    "period": _whole,
    "block": _block,
}
