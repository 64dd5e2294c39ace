"""Ways of writing dates that only a whole column can tell, such as 190317 or 2019-11 for a week."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import median_low

from fuelplan_gui.formats.series import stamps
from fuelplan_gui.formats.series.stamps import Stamp
from fuelplan_gui.formats.tables.grid import Cell, cell_text
from fuelplan_gui.formats.tables.months import month_number
from fuelplan_gui.instance.written_dates import full_year

Stamps = list[Stamp | None]

_YEAR_AND_WEEK = re.compile(r"([12]\d{3})[-/_ ]?(\d\d)|([12]\d{3})[-/_ ](\d)")
_WEEK_AND_YEAR = re.compile(r"(\d\d?)[-/_ ]([12]\d{3})")
_SIX_DIGITS = re.compile(r"(\d\d)([-/.]?)(\d\d)\2(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d)()(\d\d)([12]\d{3})")
_TWO_PARTS = re.compile(r"(\d\d?)[-/ ](\d\d|[^\W\d]+)")


def column_stamps(cells: Sequence[Cell], order: str | None, *, are_weeks: bool) -> Stamps:
    """Read a column's distinct cells, which are in the order of the file."""
    if are_weeks and any(weeks := [year_and_week(cell) for cell in cells]):
        return weeks
    read = stamps.settled([stamps.read_stamp(cell, serials=True) for cell in cells], order)
    if _are_plain(read):
        return read
    texts = [cell_text(cell) for cell in cells]
    return _in_digits(texts, order) or _short_years(texts) or read


def swapped_back(cells: Sequence[Cell], read: Stamps) -> Stamps | None:
    """Exchange day and month wherever both are 12 or less, if the column shows the need.

    A spreadsheet that is set to another country swaps those dates, and leaves the rest as text.
    """
    dated = [(cell, s) for cell, s in zip(cells, read, strict=True) if s and s.year and s.day]
    low = [cell for cell, stamp in dated if stamp.day <= 12]
    high = [cell for cell, stamp in dated if stamp.day > 12]
    # Where every date has two readings, the order of dates is asked for anyway.
    if not high and all(map(_has_two_orders, low)):
        return None
    swapped = [Stamp(s.year, s.day, s.month) if s and 0 < s.day <= 12 else s for s in read]
    is_split = high and not any(map(_has_two_orders, low)) and all(map(_has_two_orders, high))
    before, after = (_leaps(_existing(each)) for each in (read, swapped))
    # The first days of one year's months become 1 to 12 January.
    were_months = len(low) == 12 and not high and {stamp.month for _cell, stamp in dated} == {1}
    is_mended = before > 3 * after or (is_split and len(low) > 5) or were_months
    return swapped if is_mended and swapped != read else None


def _has_two_orders(cell: Cell) -> bool:
    stamp = stamps.read_stamp(cell)
    return bool(stamp and stamp.other)


def _existing(read: Stamps) -> list[date]:
    dated = (stamp for stamp in read if stamp and stamp.year and stamp.day and stamp.month <= 12)
    return [date(stamp.year, stamp.month, 1) + timedelta(stamp.day - 1) for stamp in dated]


def year_and_week(cell: Cell) -> Stamp | None:
    found = _YEAR_AND_WEEK.fullmatch(cell_text(cell)) or _WEEK_AND_YEAR.fullmatch(cell_text(cell))
    week, year = sorted(map(int, filter(None, found.groups()))) if found else (0, 0)
    return Stamp(year, week=week) if 1 <= week <= 53 else None


def _are_plain(read: Stamps) -> bool:
    """Tell whether all are dated and seldom change year. The first is the empty cell."""
    known = [stamp for stamp in read if stamp and stamp.year and not stamp.other]
    leaps = sum(a.year != b.year for a, b in pairwise(known))
    return len(known) >= len(read) - 1 and leaps * 4 <= len(known)


def _in_digits(texts: list[str], order: str | None) -> Stamps | None:
    """Find the one order of year, month and day in which the dates exist and follow one another."""
    # A spreadsheet drops the 0 before 010317, which then looks like one of its own day numbers.
    width = 8 if any(text.isdecimal() and len(text) == 8 for text in texts) else 6
    if any(text.isdecimal() and len(text) == width for text in texts):
        texts = [t.zfill(width) if t.isdecimal() and len(t) == width - 1 else t for t in texts]
    found = [(_YEAR_LAST if width == 8 else _SIX_DIGITS).fullmatch(text) for text in texts]
    count = sum(map(bool, found))
    if count * 2 <= len(texts) or _are_months(texts):
        return None
    orders = [order] if order else ["dmy", "mdy", "ymd"][: 2 if width == 8 else 3]
    readings = {}
    for each in orders:
        days = [
            match and _day(dict(zip(each, match.group(1, 3, 4), strict=True))) for match in found
        ]
        known = list(filter(None, days))
        if len(known) >= 0.98 * count:
            readings[tuple(days)] = _leaps(known)
    best = [days for days, leaps in readings.items() if leaps <= 2 * min(readings.values())]
    if len(best) != 1:
        return None
    return [Stamp(day.year, day.month, day.day) if day else None for day in best[0]]


def _leaps(days: list[date]) -> int:
    """Count the steps that go the wrong way, or are longer than a weekend would make them."""
    steps = [(b - a).days for a, b in pairwise(days)]
    usual = median_low(steps or [1]) or 1
    return sum(not 0 < step / usual <= 5 for step in steps)


def _are_months(texts: list[str]) -> bool:
    """Tell whether six digits are a year and a month, as in 201903 and 201904."""
    digits = [text for text in texts if text.isdecimal() and len(text) == 6]
    fits = all(1700 < int(text[:4]) < 2300 and int(text[4:]) <= 13 for text in digits)
    return fits and len({text[4:] for text in digits}) > 1


def _day(parts: dict[str, str]) -> date | None:
    try:
        return date(full_year(parts["y"], "past"), int(parts["m"]), int(parts["d"]))
    except ValueError:
        return None


def _short_years(texts: list[str]) -> Stamps | None:
    """Read months in turn such as 03/19, 19-03, or the 1-Mar that a spreadsheet makes of Mar-01."""
    found = [_TWO_PARTS.fullmatch(text) for text in texts]
    for year, month in ((1, 2), (2, 1)):
        read = [match and _month(match[year], match[month]) for match in found]
        months = [12 * stamp.year + stamp.month for stamp in read if stamp]
        in_turn = sum(abs(b - a) == 1 for a, b in pairwise(months))
        if len(months) > 12 and in_turn >= 0.9 * (len(texts) - 2):
            return read
    return None


def _month(year: str, month: str) -> Stamp | None:
    number = month_number(month)
    return Stamp(full_year(year, "past"), number) if number and year.isdecimal() else None
