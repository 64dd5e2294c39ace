"""Months and dates in the cells of a table, and their names in messages."""

import re
from typing import NamedTuple

from fuelplan_gui.formats.tables.grid import Cell, cell_text
from fuelplan_gui.formats.tables.headings import words
from fuelplan_gui.instance.written_dates import MONTH_NUMBERS, DateSpan, read_dates
from fuelplan_gui.language import show_month_name


class Month(NamedTuple):
    year: int | None
    number: int

    def __str__(self) -> str:
        return month_name(self.number) + ("" if self.year is None else f" {self.year}")


def month_name(number: int) -> str:
    """Name a month. 13 is January again."""
    return show_month_name((number - 1) % 12 + 1)


def month_labels(first: int, count: int) -> list[str]:
    """Label periods by month. Those that come round again are told apart: May, …, May (2)."""
    return [
        month_name(first + step) + (f" ({step // 12 + 1})" if step >= 12 else "")
        for step in range(count)
    ]


def month_number(cell: Cell) -> int | None:
    """Read a month that stands alone: March, mar., 3, 03 or M3."""
    match words(cell_text(cell)):
        case [word] | ["m" | "mes" | "month", word]:
            if word.isascii() and word.isdigit() and 1 <= int(word) <= 12:
                return int(word)
            return MONTH_NUMBERS.get(word)
    return None


def read_spans(cell: Cell) -> list[DateSpan]:
    """Return every reading of a cell that holds a date to come. 1.5 is only a number."""
    text = cell_text(cell)
    return [] if re.fullmatch(r"-?\d{1,4}[.,]\d\d?", text) else read_dates(text, "future")
