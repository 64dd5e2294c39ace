"""The values of a series: numbers, gaps, and what is neither."""

import math
import re
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property
from itertools import chain

import numpy as np

from fuelplan_gui.formats.numbers import quoted, read_number
from fuelplan_gui.formats.series.columns import Column, Floats, Ints
from fuelplan_gui.formats.series.notes import Notes
from fuelplan_gui.formats.tables.cell_numbers import (
    bare,
    decimal_mark_of,
    mark_by_grouping,
    settle_mark,
)
from fuelplan_gui.formats.tables.grid import Cell, Unreadable, cell_text
from fuelplan_gui.formats.tables.headings import plain
from fuelplan_gui.formats.tables.table import why_unreadable
from fuelplan_gui.instance.limits import MAX_MAGNITUDE
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _

# As `plain` leaves them: N/A, s/d, #N/A, and any cell of signs alone, such as "-" or "..".
_GAPS = re.compile(
    r"|na|nan|nd|sd|si|sr|nm|w|x|m|null|none|missing|withheld|sindatos?"
    r"|ice|eqp|ssn|dis|bkw|rat|mnt|fld"
    r"|sininformacion|nodisponible|nodata(reported)?|not(available|applicable|meaningful|reported)"
)
_GAP_CODES = (-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999, -999999)
_DECLARED_GAP = re.compile(
    r"(?:missing|no ?data|fill.?value|faltantes?|sin datos?)[a-z _]{0,30}[:=]? *"
    r"(-?\d+(?:[.,]\d+)?)\.?$",
    re.IGNORECASE,
)
_CODE = re.compile(r"-9+(\.9*0*)?|9{3,}(\.9*0*)?|99\.9+0*|-32768(\.0*)?")
_MOST_NOTES = 200
_SIMPLE = {
    mark: re.compile(rf"\s*-?[0-9]{{1,15}}(?:[{mark}][0-9]+)?\s*").fullmatch for mark in ".,"
}
# The marks of a provisional, estimated or revised figure.
_MARK = re.compile(r"(?<=\d)(?: ?[*#†]+| [perPER]| ?[(\[][a-zA-Z][)\]])$")
_MOST_JUDGED = 3000


def is_gap(cell: Cell) -> bool:
    return not isinstance(cell, float) and bool(_GAPS.fullmatch(plain(cell_text(cell))))


def without_mark(text: str) -> str:
    return _MARK.sub("", text)


class FigureReader:
    """Reads the columns that hold values, in the rows that hold data. A gap is NaN."""

    def __init__(self, columns: dict[int, Column], rows: Ints, notes: Notes, decimal: str | None):
        self._columns, self._rows, self._notes, self._decimal = columns, rows, notes, decimal
        self._marked = ""

    def matrix(self) -> Floats:
        values = np.column_stack([self._read(at) for at in self._columns])
        if self._marked:
            message = _("Figures with a mark, such as {text}, are read without it.")
            self._notes.warn(message.format(text=quoted(self._marked)))
        values[np.isin(values, [*_GAP_CODES, *self._declared_gaps()])] = math.nan
        return values

    def _declared_gaps(self) -> Iterator[float]:
        """The codes that notes above or below the data give, as in "Missing: 999.9"."""
        lines = self._notes.grid.lines
        above, below = lines[: self._rows[0]][:_MOST_NOTES], lines[self._rows[-1] + 1 :]
        for line in chain(above, below[-_MOST_NOTES:]):
            text = " ".join(cell_text(cell) for cell in line[:20] if cell is not None)[:200]
            found = _DECLARED_GAP.search(text)
            code = found[1].replace(",", ".") if found else text
            # NOAA writes its code alone under the table. "Missing days: 3" is only a count.
            if _CODE.fullmatch(code):
                yield float(code)

    def _read(self, at: int) -> Floats:
        column = self._columns[at]
        used, first, inverse, counts = np.unique(
            column.codes[self._rows], return_index=True, return_inverse=True, return_counts=True
        )
        mark = self._decimal or decimal_mark_of(self._sample(at)) or self._shared_mark
        usual = self._notes.grid.decimal
        simple = _SIMPLE.get(mark or usual or "")
        values = []
        for index, code in enumerate(used.tolist()):
            cell = column.cells[code]
            if simple and isinstance(cell, str) and simple(cell):
                values.append(float(cell.replace(",", ".")))
                continue
            row, count, choice = int(self._rows[first[index]]), int(counts[index]), "decimal"
            if isinstance(cell, str) and _MARK.search(cell.strip()):
                self._marked = self._marked or cell
            try:
                text = _number_text(cell)
                own = settle_mark(text, lambda: mark, usual) if isinstance(cell, str) else "."
                choice = ""
                values.append(_within_limits(text, own) if text else math.nan)
            except InputError as error:
                values.append(math.nan)
                asked = choice if isinstance(cell, str) else ""
                self._notes.fault(f"number {asked}", str(error), row, at, count, asked)
        return np.array(values, float)[inverse]

    def _sample(self, at: int, most: int = _MOST_JUDGED) -> Sequence[Cell]:
        column = self._columns[at]
        rows = self._rows[:: len(self._rows) // most + 1]
        return [column.cells[code] for code in column.codes[rows].tolist()]

    @cached_property
    def _shared_mark(self) -> str | None:
        most = max(10, 10 * _MOST_JUDGED // len(self._columns))
        samples = [self._sample(at, most) for at in self._columns]
        lines = (self._notes.grid.lines[row] for row in self._rows[:100].tolist())
        # A column that is not read may show the mark too, but not by a date such as 01.2001.
        beside = (cell for line in lines for cell in line[min(self._columns) :])
        grouping = mark_by_grouping(samples)
        return (
            decimal_mark_of(chain(*samples))
            or decimal_mark_of(beside)
            or (grouping if self._notes.grid.decimal in (None, grouping) else None)
        )


def _number_text(cell: Cell) -> str:
    """Empty for a gap."""
    if is_gap(cell):
        return ""
    if isinstance(cell, Unreadable):
        raise InputError(why_unreadable(cell))
    if isinstance(cell, date):
        raise InputError(_("{text} is not a number.").format(text=quoted(cell_text(cell))))
    return bare(without_mark(cell_text(cell)))


def _within_limits(text: str, mark: str | None) -> float:
    value = read_number(text, mark)
    if abs(value) > MAX_MAGNITUDE:
        raise InputError(_("{text} is too large.").format(text=quoted(text)))
    return value
