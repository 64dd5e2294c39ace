"""What a column of dates shows of how they are written, which no one cell may."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from fuelplan_gui.formats.tables.grid import Cell, cell_text
from fuelplan_gui.formats.tables.months import read_spans
from fuelplan_gui.formats.tables.study_dates import StudyDates
from fuelplan_gui.instance.written_dates import DateOrder, DateSpan, Day

# Further than this from the study, the 27 of May-27 is no year.
_YEARS_NEAR = 3


@dataclass(frozen=True)
class DateStyle:
    order: DateOrder | None
    short_years: bool

    def readings(self, cell: Cell) -> list[DateSpan]:
        """List the readings of a cell that its column allows, first those that have a year."""
        spans = read_spans(cell)
        if self.order:
            spans = [span for span in spans if span.order in (None, self.order)]
        if not self.short_years:
            spans = [span for span in spans if not span.short_year] or spans
        return sorted(spans, key=lambda span: span.year is None)


def style_of(
    cells: Iterable[Cell], study: StudyDates | None, chosen: DateOrder | None
) -> DateStyle:
    january = Day(None, 1, None)
    columns = {cell_text(cell): read_spans(cell) for cell in cells}
    order = chosen or _shown_order(columns.values())
    if order is None and not (study and study.holds(DateSpan(january, january))):
        order = _firsts_of_months(columns.values())
    return DateStyle(order, _may_be_years(columns, study))


def _shown_order(columns: Iterable[list[DateSpan]]) -> DateOrder | None:
    """Find the order of day and month, if dates such as 31/01/2027 show it."""
    shown = {spans[0].order for spans in columns if len(spans) == 1} - {None}
    return shown.pop() if len(shown) == 1 else None


def _firsts_of_months(columns: Iterable[list[DateSpan]]) -> DateOrder | None:
    """01/05/2027 and 01/06/2027 are how a spreadsheet stores May and June."""
    spans = [span for each in columns for span in each if span.order]
    orders: tuple[DateOrder, ...] = ("dmy", "mdy")
    for order in orders:
        days = {span.last for span in spans if span.order == order}
        if len(days) > 1 and all(each.day == 1 for each in days):
            return order
    return None


def _may_be_years(columns: dict[str, list[DateSpan]], study: StudyDates | None) -> bool:
    """Tell whether the 27 of "May 27" may be a year.

    A "May 12" in the column shows that it is a day, and so does a "Jun 28" that would be 13 months
    later.
    """
    short = {text: s for text, spans in columns.items() for s in spans if s.short_year}
    months = [12 * (span.year or 0) + span.first.month for span in short.values()]
    if not months:
        return False
    spaced = any(re.search(r"\w \d", text) for text in short)
    first = last = date.today().year
    margin = _YEARS_NEAR
    if study and study.has_year:
        first, last = study.calendar.start.year, study.calendar.last_day(study.horizon).year
        margin = 0 if spaced else margin
    near = all(first - margin <= (month - 1) // 12 <= last + margin for month in months)
    return near and not (spaced and max(months) - min(months) >= 12)
