"""The calendar that an undated study's labels spell. Nothing else reads a date in a label."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from fuelplan_gui.instance.calendar import TIME_STEPS, YEARS, Calendar, TimeStep
from fuelplan_gui.instance.written_dates import Day, read_dates

# The "(2)" of a month that comes round again.
_REPEAT = re.compile(r"\(\d+\)\s*$")
# Labels typed at different times may mix these layouts, since each has only one reading.
_PLAIN = ("M", "MY", "Ym", "dMY", "Ymd")


@dataclass(frozen=True)
class LabelledCalendar:
    """Where the labels give no year, the calendar starts in the one that is nearest to today."""

    calendar: Calendar
    has_year: bool


def calendar_of_labels(labels: Sequence[str], today: date | None = None) -> LabelledCalendar | None:
    """Find the calendar that the labels spell.

    The answer is None unless they are months or weeks in a row, in exactly one reading.
    """
    today = today or date.today()
    readings = list(_readings(labels))
    # A label alone has no next one to tell 01/05/2027 in May from the same in January.
    if len(labels) == 1 and len({dates[0][1] for dates in readings}) > 1:
        return None
    found = {
        LabelledCalendar(calendar, dates[0][0] is not None)
        for dates in readings
        for step in TIME_STEPS
        if (calendar := _calendar(dates, step, today))
    }
    # "May-27, Jun-27" are months of 2027 sooner than the 27th of each.
    found = {each for each in found if each.has_year} or found
    return found.pop() if len(found) == 1 else None


def next_label(labels: Sequence[str]) -> str:
    """Give the label that comes next if the last ones are months or weeks in a row, or else ""."""
    found = calendar_of_labels(labels[-2:])
    if found is None:
        return ""
    calendar, last = found.calendar, len(labels[-2:])
    label = calendar.name(last + 1)
    if labels[-1] == calendar.stamp(last):
        label = calendar.stamp(last + 1)
    elif not found.has_year:
        label = calendar.yearless_name(last + 1)
    return "" if label in labels else label


def _readings(labels: Sequence[str]) -> Iterator[list[Day]]:
    """Yield the labels' dates in each layout that fits them all."""
    read = [
        {span.layout: span.first for span in read_dates(_REPEAT.sub("", label), "future")}
        for label in labels
    ]
    for layout in read[0] if read else ():
        if layout not in ("laycan", "serial") and all(layout in each for each in read):
            yield [each[layout] for each in read]
    plain = [each[layout] for each in read for layout in _PLAIN if layout in each]
    if plain and len(plain) == len(read):
        yield plain


def _calendar(dates: list[Day], step: TimeStep, today: date) -> Calendar | None:
    year, month, day = dates[0]
    # Months keep to one day, or to their last. A day alone could be a week's or a month's.
    monthly = len({min(each[2] or 1, 28) for each in dates}) == 1
    if monthly != (step == "month") or (len(dates) == 1 and day not in (None, 1)):
        return None
    fitting = []
    for each in [year] if year is not None else range(today.year - 4, today.year + 5):
        with suppress(ValueError):
            calendar = Calendar(date(each, month, day if day and step == "week" else 1), step)
            if each in YEARS and all(_fits(calendar, *at) for at in enumerate(dates, start=1)):
                fitting.append(calendar)
    return min(fitting, key=lambda calendar: abs(calendar.start - today), default=None)


def _fits(calendar: Calendar, period: int, parts: Day) -> bool:
    first, (year, month, day) = calendar.first_day(period), parts
    same_day = calendar.step == "month" or day == first.day
    return same_day and month == first.month and year in (None, first.year)
