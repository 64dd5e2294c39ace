"""Refuses values that are for longer than a month, or that have no dates, and says which."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np

from fuelplan_gui.formats.series.columns import Floats
from fuelplan_gui.formats.series.layout import MONTH_INITIALS, TableLayout
from fuelplan_gui.formats.series.notes import Notes
from fuelplan_gui.formats.series.sddp import SddpHeading
from fuelplan_gui.formats.series.vocabulary import TIME_FIELDS
from fuelplan_gui.formats.tables.grid import Cell, cell_text
from fuelplan_gui.formats.tables.headings import words
from fuelplan_gui.formats.tables.months import month_number
from fuelplan_gui.language import _

# A bare T1 is more often a period or a thermal unit than a "trimestre".
_QUARTER = re.compile(r"(\d+ )?(q 0?[1-4]|[1-4] [qt])( \d+)?|\d+ t [1-4]|t [1-4] \d+")
_QUARTER_WORDS = {"quarter", "quarters", "quarterly", "qtr", "trimestre", "trimestres", "trim"}
_SEASONS = {(initials * 2)[at : at + 3] for initials in MONTH_INITIALS for at in range(12)}


def why_undated(layout: TableLayout) -> str:
    """Say what a table has in the place of months, weeks or days."""
    block = layout.block
    columns: list[Sequence[Cell]] = [block.cells(at)[:50] for at in block.shapes]
    for cells in (*columns, list(block.headings.values())):
        if len(_SEASONS & {cell_text(cell).upper() for cell in cells}) > 4:
            return _("The file's values are for overlapping seasons of three months, such as DJF "
                     "and JFM. Use a file with a value for each month.")  # fmt: skip
    if has_quarters(layout) or any(map(_says_quarter, block.headings.values())):
        return _too_long(3)
    return _too_long(12) if layout.time_fields else no_dates()


def has_quarters(layout: TableLayout) -> bool:
    """Tell whether the headings, or the cells of a column, are mostly quarters."""
    block = layout.block
    return any(map(_are_quarters, (block.headings.values(), *map(block.cells, block.shapes))))


def refuse_long_stages(sddp: SddpHeading, notes: Notes) -> None:
    if sddp.stages_a_year < 12:
        message = {
            0: _("This SDDP file does not say how long its stages are."),
            1: _("This SDDP file's stages are years or longer."),
            4: _("This SDDP file's stages are quarters."),
        }.get(sddp.stages_a_year, _("This SDDP file's stages are several months long."))
        advice = _("Export the results by month or by week.")
        raise notes.refusal(f"{message} {advice}")


def refuse_long_months(
    starts: Floats, layout: TableLayout, values: list[int], notes: Notes
) -> None:
    """Refuse quarters and years that are dated like months: by their first, last or number."""
    apart = math.gcd(*months_apart(starts))
    # A table with a row a year may well have a column for only one month.
    is_one_month = apart % 12 == 0 and layout.across and len(values) == 1
    if apart > 1 and len(starts) > 3 - (apart == 3) and not is_one_month:
        raise notes.refusal(_too_long(apart))
    labels = layout.columns(*TIME_FIELDS) or [0]
    if any(_says_quarter(layout.block.headings.get(at, "")) for at in labels) and (
        apart == 3 or max(date.fromordinal(int(day)).month for day in starts) <= 4
    ):
        raise notes.refusal(_too_long(3))


def refuse_long_periods(layout: TableLayout, values: list[int], notes: Notes) -> None:
    """Refuse the periods of a forecast if their headings call them quarters."""
    headings = [layout.block.headings.get(at, "") for at in values]
    if layout.across and (_are_quarters(headings) or _says_quarter(headings[0])):
        raise notes.refusal(_too_long(3))


def months_apart(starts: Floats) -> list[int]:
    return [round(days / 30.44) for days in np.diff(starts)]


def no_dates() -> str:
    return _("The table has no dates. Add a column with the date of each value, such as 2027-05 "
             "or 2027-05-17, under the heading Date.")  # fmt: skip


def _says_quarter(heading: str) -> bool:
    return not _QUARTER_WORDS.isdisjoint(words(heading))


def _are_quarters(cells: Iterable[Cell]) -> bool:
    found = [_is_quarter(cell_text(cell)) for cell in cells]
    return sum(found) > 1 and sum(found) * 2 > len(found)


def _is_quarter(text: str) -> bool:
    """Recognise 2027 Q1, 1T2027, "First quarter" and "Jan to Mar"."""
    months = [number for word in words(text) if word.isalpha() and (number := month_number(word))]
    is_span = len(months) == 2 and (months[1] - months[0]) % 12 == 2
    return is_span or _says_quarter(text) or bool(_QUARTER.fullmatch(" ".join(words(text))))


def _too_long(months: int) -> str:
    if months == 3:
        return _("The file's values are for quarters, which are longer than a month. Use a file "
                 "with a value for each month, week or day.")  # fmt: skip
    return _("The file's values are for longer than a month, so they cannot fill months. Use a "
             "file with a value for each month, week or day.")  # fmt: skip
