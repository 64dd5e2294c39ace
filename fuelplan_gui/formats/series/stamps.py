"""Dates, years and times of day, as the cells and headings of a series write them."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime
from itertools import pairwise
from typing import NamedTuple

from fuelplan_gui.formats.tables.grid import Cell, cell_text
from fuelplan_gui.formats.tables.headings import words
from fuelplan_gui.formats.tables.months import month_number
from fuelplan_gui.instance.written_dates import full_year, read_dates

_YEAR = re.compile(r"([12]\d{3})(?:[.,]0+|\s*\*+|\s*[-/–]\s*(\d\d|\d{4}))?|([12])[.,\s](\d{3})")
# As in 2004 (prov.), 2004p, 2004 p/, 2004 /p1, 2004¹ and "Week ending 7 May 2004".
_NOTE = re.compile(
    r"\s*[(\[][^()\[\]]*[)\]]|(?<=\d) ?[pPrReE]$"
    r"|\s+(?:\w/|/[a-z]\d?|(?i:prov|prel)\w*\.?)$|\s*[¹²³⁴†]+$"
    r"|^(?i:week (?:end|start|beginn|commenc)(?:ing|ed)|w/[ec]|semana al) "
)
_IN_FIGURES = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([12][0-9]{3})")
_CLOCK_START = re.compile(
    r"(?:^|[T ,]\s*)(?=\d\d?:\d\d)|(?<=-\d\d)T(?=\d\d$)|(?<=^[12]\d{7})[T:]?(?=\d\d$|\d{4}$)"
)
_CLOCK = re.compile(r"(\d\d?)(?::?(\d\d))?(?::[\d.]+)?\s*(?:([ap])\.? ?m\b)?", re.IGNORECASE)
_UTC = re.compile(r"(?:Z|UTC|GMT|\+00:?(?:00)?)$")


class Stamp(NamedTuple):
    """A date whose unwritten parts are 0. `other` is a second reading, for the column to settle."""

    year: int = 0
    month: int = 0
    day: int = 0
    week: int = 0
    other: "Stamp | None" = None


def _without_note(cell: Cell) -> str:
    return _NOTE.sub("", cell_text(cell))


def year_of(cell: Cell, *, short: bool = False) -> int:
    """Read 1931, or the first year of 1931/32, or with `short` 31 too. Return 0 for no year."""
    if isinstance(cell, date):
        return cell.year
    text = _without_note(cell)
    if short and re.fullmatch(r"[0-9]{2}", text):
        return full_year(text, "past")
    if short and (split := re.fullmatch(r"([0-9]{2}) ?[-/–] ?([0-9]{2})", text)):
        return full_year(split[1], "past") if (int(split[2]) - int(split[1])) % 100 == 1 else 0
    found = _YEAR.fullmatch(text)
    if not found:
        return 0
    year = int(found[1] or found[3] + found[4])
    return year if not found[2] or int(found[2]) % 100 == (year + 1) % 100 else 0


def day_part(cell: Cell) -> Cell:
    if isinstance(cell, datetime):
        return cell.date()
    if isinstance(cell, str) and (found := _CLOCK_START.search(cell)):
        return cell[: found.start()]
    return cell


def clock_part(cell: Cell) -> str | None:
    if isinstance(cell, datetime):
        return f"{cell.hour}:{cell.minute:02}"
    if isinstance(cell, str) and (found := _CLOCK_START.search(cell)):
        return cell[found.end() :].strip()
    return None


def begins_with_clock(text: Cell) -> bool:
    """Tell whether the text begins with a time, like the end of "2027-05-17 13:00"."""
    return isinstance(text, str) and bool(re.match(r"[T ]\d\d?:\d\d", text))


def minute_of(clock: Cell) -> int:
    """Return the minute of the day, or -1 for no time. A bare number is an hour."""
    found = _CLOCK.match(cell_text(clock).lstrip("HhEe "))
    if not found:
        return -1
    hour = int(found[1]) % 12 + 12 * (found[3] in "pP") if found[3] else int(found[1])
    return 60 * hour + int(found[2] or 0)


def is_utc(clock: Cell) -> bool:
    return bool(_UTC.search(cell_text(clock)))


def read_stamp(cell: Cell, *, serials: bool = False) -> Stamp | None:
    """Read a past date. With `serials`, a number of five digits is a spreadsheet's day number."""
    if isinstance(cell, date):
        return Stamp(cell.year, cell.month, cell.day)
    # The two commonest forms are read at once, since a history may have 30,000 dates.
    if isinstance(cell, str) and (found := _IN_FIGURES.fullmatch(cell)):
        one, two, year = map(int, found.group(1, 3, 4))
        if 1 <= min(one, two) <= 12 and max(one, two) <= 31:
            return Stamp(year, two, one, other=Stamp(year, one, two))
    if isinstance(cell, str) and len(cell) == 10 and cell[4] == cell[7] == "-":
        with suppress(ValueError):
            return read_stamp(date.fromisoformat(cell))
    spans = [
        span
        for span in read_dates(_without_note(day_part(cell)), "past", unchecked=True)
        # Only a whole column can tell that 03/19 is a date.
        if span.layout not in ("laycan", "my", "dm", "md") and 1000 <= (span.year or 1000) < 3000
        if serials or span.layout != "serial"
    ]
    if not spans:
        return None
    span = min(spans, key=lambda span: span.year is None)
    stamp = Stamp(span.year or 0, span.first.month, span.first.day or 0)
    if span.layout == "week":
        year, week, _weekday = date(*stamp[:3]).isocalendar()
        return Stamp(year, week=week)
    if span.short_year:
        return stamp._replace(other=Stamp(0, stamp.month, stamp.year % 100 or 99))
    if span.order:
        swapped = Stamp(stamp.year, stamp.day, stamp.month)
        day_first, month_first = (stamp, swapped) if span.order == "dmy" else (swapped, stamp)
        return day_first._replace(other=month_first)
    return stamp


def heading_stamp(heading: str) -> Stamp | None:
    """Read the date in a heading, which may have other words, as "inflow_jan" does."""
    if stamp := read_stamp(heading):
        return stamp
    months = list(filter(None, map(month_number, filter(str.isalpha, words(heading)))))
    # "Jan-Dec" is a total.
    month = months[0] if len(set(months)) == 1 else 0
    years = [int(word) for word in words(heading) if len(word) == 4 and year_of(word)]
    return Stamp(years[0] if years else 0, month) if month and len(words(heading)) <= 5 else None


def settled(stamps: Sequence[Stamp | None], order: str | None = None) -> list[Stamp | None]:
    """Give each date the reading that the others show. Those still in doubt keep `other`."""
    known = [stamp for stamp in stamps if stamp]
    doubtful = [(Stamp(*stamp[:4]), stamp.other) for stamp in known if stamp.other]
    if not doubtful:
        return list(stamps)
    fits = [all(_exists(pair[pick]) for pair in doubtful) for pick in (0, 1)]
    if not doubtful[0][0].day:
        are_days = fits[1] and _are_days([other for _stamp, other in doubtful])
        fits = [not are_days, are_days]
    elif order:
        fits = [order == "dmy", order == "mdy"]
    elif all(fits):
        # A monthly series stays on one day of the month and moves through the months.
        spread = [len({pair[pick].month for pair in doubtful}) for pick in (0, 1)]
        fits = [count > 1 or max(spread) == 1 for count in spread]
    elif not any(fits):
        slips = [sum(not _exists(pair[pick]) for pair in doubtful) for pick in (0, 1)]
        fits = [slips[0] * 20 < slips[1], slips[1] * 20 < slips[0]]
    return [_picked(stamp, fits) if stamp and stamp.other else stamp for stamp in stamps]


def weeks_made_dates(stamps: list[Stamp]) -> list[Stamp]:
    """Undo a spreadsheet's reading of the headings "April 1" and "April 2" as 2001 and 2002."""
    weeks = [Stamp(0, stamp.month, stamp.year - 2000) for stamp in stamps]
    fits = all(stamp.day == 1 and 2000 < stamp.year <= 2005 for stamp in stamps)
    return (
        weeks if fits and len({stamp.year for stamp in stamps}) > 3 and _are_days(weeks) else stamps
    )


def are_serial_dates(cells: Iterable[Cell]) -> bool:
    """Tell whether numbers run like a spreadsheet's dates do, by days, weeks or months."""
    found = [re.fullmatch(r"([2-5][0-9]{4})([.,][0-9]+)?", cell_text(cell)) for cell in cells]
    days = list(dict.fromkeys(int(each[1]) for each in found if each))
    if len(days) < 6 or not all(found) or sorted(days) not in (days, days[::-1]):
        return False
    steps = [abs(b - a) for a, b in pairwise(days)]
    kinds = ((1, 2, 3), (7,), (28, 29, 30, 31))
    return any(sum(step in kind for step in steps) >= 0.8 * len(steps) for kind in kinds)


def _are_days(days: Sequence[Stamp]) -> bool:
    """Tell whether the numbers are days, as in "Jan-05, Jan-12", or years, as in "Jan-05,
    Feb-05"."""
    steps = [b.day - a.day for a, b in pairwise(days) if a.month == b.month]
    if len(steps) * 2 < len(days):
        return False
    # Years may be sorted by their month, but seldom run from 1 as a month's days or weeks do.
    numbers = [each.day for each in days]
    return set(map(abs, steps)) != {1} or (min(numbers) == 1 and not 5 < max(numbers) < 28)


def _picked(stamp: Stamp, fits: list[bool]) -> Stamp | None:
    readings = [Stamp(*stamp[:4]), stamp.other or stamp]
    if fits[0] == fits[1]:
        return readings[0] if readings[0] == readings[1] else stamp
    return readings[fits[1]] if _exists(readings[fits[1]]) else None


def _exists(stamp: Stamp) -> bool:
    return 1 <= stamp.month <= 12 and stamp.day <= 31 and stamp.year < 3000
