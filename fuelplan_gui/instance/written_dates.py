"""Reads dates as people write them: a day, a month, a week, or a laycan such as 10-12 May.

Every date in a table, a label or a flag is read here. A text may have several readings, and the
caller picks among them from what else it knows, such as the other dates in the column.
"""

import re
import unicodedata
from calendar import monthrange
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache
from itertools import product
from typing import Literal, NamedTuple

from fuelplan_gui.instance.calendar import YEARS

DateOrder = Literal["dmy", "mdy"]
Likelier = Literal["past", "future"]

# fmt: off
_MONTH_NAMES = (
    "january enero janeiro", "february febrero fevereiro", "march marzo marco", "april abril",
    "may mayo maio", "june junio junho", "july julio julho", "august agosto",
    "september septiembre setiembre setembro", "october octubre outubro",
    "november noviembre novembro", "december diciembre dezembro",
)
# fmt: on
# Names are in English, Spanish or Portuguese, in full or cut to three or four letters.
MONTH_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in (3, 4, 20)
}
_EXCEL_EPOCH = date(1899, 12, 30)
_LEAP_YEAR = 2000
_TIME = re.compile(
    r"(?:(?<=\d)t|\s+)\d{1,2}:\d\d(?::[\d.]+)?(?:z|[+-]\d\d:\d\d)?"
    r"(?:\s*(?:[ap]\.? ?m|hs?|lt)\b\.?)?"
)
_FILLERS = re.compile(
    r"(?<=\d)(?:st|nd|rd|th|ro|o|°)(?![a-z])|(?<![a-z])m(?=\d)"
    r"|\b(?:of|the|del?|el|la|en|in|m|from|desde|between|entre|eta|laycan"
    r"|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?"
    r"|lun(?:es)?|martes|mie(?:rcoles)?|jue(?:ves)?|vie(?:rnes)?|sab(?:ado)?|dom(?:ingo)?)\b\.?,?"
)
_WEEK = re.compile(r"(?<![a-z])(?:w|wk|week|s|sem|semana)(?![a-z])")
_UNTIL = re.compile(r"\b(?:to|till|until|through|and|al?|y|hasta)\b|\.\.+|[–—−‐‑~&]|--")
# The order of a date's parts: Year, year in two digits, Month's name, month's number, day.
_LAYOUTS = (
    *("M", "MY", "YM", "My", "dM", "Md", "dMY", "MdY", "YMd", "dMy", "Mdy", "yM"),
    *("Ym", "mY", "my", "Ymd", "dmY", "mdY", "dmy", "mdy", "dm", "md"),
)


class Day(NamedTuple):
    """A date that may lack its year. With no `day`, it is the whole month."""

    year: int | None
    month: int
    day: int | None


@dataclass(frozen=True)
class DateSpan:
    """One reading of a text, from its first day to its last.

    `order` is what the reading assumes of 03/04, and `short_year` says that it takes May-27 for
    a month of 2027. `layout` is the order of the parts, such as "dMY", or else "week", "laycan"
    or "serial", which is a date that lost its format in a spreadsheet.
    """

    first: Day
    last: Day
    order: DateOrder | None = None
    short_year: bool = False
    layout: str = field(default="", compare=False)

    @property
    def year(self) -> int | None:
        if self.first.year is None and self.last.year is not None:
            return self.last.year - self._crosses_new_year()
        return self.first.year

    def days(self, year: int) -> tuple[date, date] | None:
        """Give the span's first and last day if it begins in that year, and such days exist."""
        first, last = self.first, self.last
        last_year = last.year or year + self._crosses_new_year()
        with suppress(ValueError):
            begins = date(year, first.month, first.day or 1)
            ends = date(last_year, last.month, last.day or monthrange(last_year, last.month)[1])
            return (begins, ends) if begins <= ends else None
        return None

    def _crosses_new_year(self) -> bool:
        return self.last.month < self.first.month


def read_dates(text: str, likelier: Likelier, *, unchecked: bool = False) -> list[DateSpan]:
    """Return every reading of the text, or none if it is no date.

    `likelier` settles a year of two digits: 1 May 30 is in 1930 in a history, and in 2030 in
    an offer. With `unchecked`, days that no calendar has, such as 30 February, are returned too.
    """
    text = _tidied(text[:100])
    spans = (
        list(_coded(text, likelier))
        or list(_single(text, likelier))
        or list(_laycans(text, likelier))
    )
    return [span for span in dict.fromkeys(spans) if unchecked or _exists(span)]


def full_year(digits: str, likelier: Likelier) -> int:
    """Complete a year of two digits. A past one is at most three years ahead of today."""
    if len(digits) > 2:
        return int(digits)
    latest = date.today().year + 3 if likelier == "past" else 2099
    return latest - (latest - int(digits)) % 100


def _exists(span: DateSpan) -> bool:
    year = span.year or _LEAP_YEAR
    return year in YEARS and span.days(year) is not None


def _span_of(first: date, days: int, layout: str) -> DateSpan:
    ends = (Day(day.year, day.month, day.day) for day in (first, first + timedelta(days - 1)))
    return DateSpan(next(ends), next(ends), layout=layout)


def _tidied(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("_", " "))
    text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    text = _UNTIL.sub("-", _FILLERS.sub(" ", _TIME.sub("", text)))
    return " ".join(text.split())


def _coded(text: str, likelier: Likelier) -> Iterator[DateSpan]:
    """Read 202705, 20270512, a spreadsheet's day number, or a week such as 2027-W20."""
    if found := re.fullmatch(r"([0-9]{4})([0-9]{2})([0-9]{2})?", text):
        yield from _single("-".join(filter(None, found.groups())), likelier)
    elif found := re.fullmatch(r"([0-9]{5})(?:[.,]\d+)?", text):
        yield _span_of(_EXCEL_EPOCH + timedelta(days=int(found[1])), 1, "serial")
    elif found := re.fullmatch(r"([0-9]{4})-?w([0-9]{2})-?([1-7])", text):
        with suppress(ValueError):
            yield _span_of(date.fromisocalendar(*map(int, found.groups())), 1, "Ymd")
    elif _WEEK.search(text):
        rest = _WEEK.sub(" ", text).strip()
        numbers = sorted(map(int, re.findall(r"[0-9]+", rest)))
        if len(numbers) != 2 or re.search(r"[^\W\d]", rest) or not 1000 < numbers[1] < 3000:
            # "Week of 17 May" is dated by a day.
            yield from (span for span in _single(rest, likelier) if span.first.day)
        else:
            with suppress(ValueError):
                yield _span_of(date.fromisocalendar(numbers[1], numbers[0], 1), 7, "week")


def _single(text: str, likelier: Likelier) -> Iterator[DateSpan]:
    for layout, day in _days(text, likelier):
        yield DateSpan(day, day, _order_of(layout), layout in ("My", "my", "yM"), layout)


def _order_of(layout: str) -> DateOrder | None:
    return "dmy" if layout.startswith("dm") else "mdy" if layout.startswith("md") else None


def _days(text: str, likelier: Likelier) -> Iterator[tuple[str, Day]]:
    words = re.findall(r"[^\W\d_]+|[0-9]+", text)
    marks = set(re.findall(r"(?<=\d)\s*([-/.])\s*(?=\d)", text))
    # 10-12/05 and May 25-27 are laycans.
    if len(words) > 3 or len(marks) > 1 or re.fullmatch(r"[a-z]+\.? \d+ ?[-/] ?\d\d?", text):
        return
    has_apostrophe = re.search(r"[a-z] ?['’]\d\d$", text)
    # Spreadsheets write a past month as 19-Mar. In an offer that is a day.
    for layout in _layouts_for(tuple(map(_roles, words))):
        # Spreadsheets write a past month as 19-Mar. In an offer that is a day.
        if ("d" in layout and has_apostrophe) or (layout == "yM" and likelier == "future"):
            continue
        parts = dict(zip(layout.lower(), words, strict=True))
        month = MONTH_NUMBERS.get(parts["m"]) or int(parts["m"])
        year = full_year(parts["y"], likelier) if "y" in parts else None
        day = int(parts["d"]) if "d" in parts else None
        if 1 <= month <= 12 and year != 0 and (day is None or 1 <= day <= 31):
            yield layout, Day(year, month, day)


def _roles(word: str) -> str:
    """List the parts of a date that the word could be."""
    if word.isascii() and word.isdigit():
        return {1: "dm", 2: "dmy", 4: "Y"}.get(len(word), "")
    return "M" if word in MONTH_NUMBERS else ""


@cache
def _layouts_for(roles: tuple[str, ...]) -> list[str]:
    possible = {"".join(each) for each in product(*roles)}
    return [layout for layout in _LAYOUTS if layout in possible]


def _laycans(text: str, likelier: Likelier) -> Iterator[DateSpan]:
    """Read two dates, of which one may be only a day, as in 10-12 May."""
    # Among figures alone a stroke is part of a date, unless they are written year first.
    for mark in re.finditer("[-/]" if re.search(r"[a-z]|^\d{4}-", text) else "-", text):
        left, right = text[: mark.start()].strip(), text[mark.end() :].strip()
        firsts, lasts = list(_days(left, likelier)), list(_days(right, likelier))
        if re.fullmatch(r"0?[1-9]|[1-3][0-9]", left):
            firsts = [(at, d._replace(day=int(left))) for at, d in lasts if at[0] == "d"]
        elif found := re.fullmatch(r"(0?[1-9]|[1-3][0-9])(?:,? (\d{4}))?", right):
            day, year = int(found[1]), int(found[2]) if found[2] else None
            lasts = [(at, Day(year, d.month, day)) for at, d in firsts if at[-1] == "d"]
        for (one, first), (other, last) in product(firsts, lasts):
            alike = _order_of(one) == _order_of(other) and (first.day is None) == (last.day is None)
            if alike and "my" not in (one, other):
                yield DateSpan(first, last, _order_of(one), "My" in (one, other), "laycan")
