"""Reads a forward curve as exchanges publish it: a row for each contract month, and its prices."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from fuelplan_gui.formats.series.figures import is_gap
from fuelplan_gui.formats.tables.cell_numbers import decimal_mark_of, holds_numbers, read_cell
from fuelplan_gui.formats.tables.grid import Cell, Grid, cell_text, column_letters
from fuelplan_gui.formats.tables.headings import words
from fuelplan_gui.formats.tables.months import month_number, read_spans
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.written_dates import Day
from fuelplan_gui.language import _

# Futures exchanges write the months from January to December with these letters.
_MONTH_LETTERS = "FGHJKMNQUVXZ"
# A product, a month's letter and a year: GOG26, HOG6, NYMEX:CLG2026, CLG26.NYM or "LFG26 (Feb 26)".
_CODE = re.compile(
    r"(?:[A-Z]+:|[/@])?(?:[A-Z0-9]{1,4}[ :_-]?)??([FGHJKMNQUVXZ]) ?(20\d\d|\d\d?)"
    r"(?:[ .-]\D.*|\^\d)?"
)
# ICE's own symbols for the same contract, "G FMG0026!" and "G 26G-ICE".
_ICE_SYMBOL = re.compile(r"(\w+) +(?:FM([A-Z])00(\d\d)!?|(\d\d)([A-Z])(?:-ICE)?)")
# A month and its year after a product's name, as in "Gasoil Feb 26".
_AFTER_NAME = re.compile(r"(?:.* )?([^\W\d]{3,}[ '’-]*(?:20)?\d\d)")
# Settled, asked and bid prices are marked 701.5s, 701.5A and 701.5B.
_PRICE_MARK = re.compile(r"(?<=\d) ?[sSABP*]$")
_SETTLEMENT = re.compile(r"settle\w*|sett|ajuste|liquidacion")
_CLOSE = re.compile(r"close|cierre")
_EARLIER = re.compile(r"prior|prev\w*|yesterday|anterior")
_NO_PRICE = re.compile(
    r"vol(ume|umen)?|oi|interest|int|change|chg|chng|variacion|cambio|time|hora|lots|sizes?|efp|efs"
    r"|quantity|cantidad|tamanos?|block|spread|id"
)
_TRADED = re.compile(r"trade|trading|tradedate|business|as|report|updated?|time|negociacion")
_EXPIRY = re.compile(r"expir\w+|last|first|ltd|vencimiento")
_CARGO = re.compile(r"cargo(es)?|vessel|ships?|supplier|laycan|cargamentos?|buques?|proveedor")
_MOST_ROWS = 5_000


@dataclass(frozen=True)
class Curve:
    """An exchange's forward curve.

    `months` has each row's contract month. `columns` hold prices, the likeliest first. `left_out`
    names the rows that are no single month, such as a quarter.
    """

    grid: Grid
    months: Mapping[int, date]
    columns: Mapping[str, int]
    left_out: list[str]

    def prices(self, column: str) -> dict[date, float]:
        """Read a column by the first day of each month. A month with no price is skipped."""
        at = self.columns[column]
        cells = {row: _unmarked(self.grid.cell(row, at)) for row in self.months}
        mark = decimal_mark_of(cells.values())
        prices, rows = {}, dict[date, int]()
        for row, cell in cells.items():
            try:
                if is_gap(cell):
                    continue
                if (earlier := rows.setdefault(self.months[row], row)) != row:
                    message = _("This month is also in row {row}. Keep the rows of one product.")
                    raise InputError(message.format(row=earlier))
                prices[self.months[row]] = read_cell(cell, mark, self.grid.decimal)
            except InputError as error:
                raise InputError([self.grid.problem("error", str(error), row, at)]) from None
        # Exchanges print 0 for a contract that was not traded.
        return {month: price for month, price in prices.items() if price}


def find_curve(grid: Grid, near: date) -> Curve | None:
    """Return None if the table is no curve. `near` settles a year of one digit."""
    if len(grid.lines) > _MOST_ROWS or grid.hidden:
        return None
    return _by_rows(grid, near) or _by_rows(_turned(grid), near, turned=True)


def _turned(grid: Grid) -> Grid:
    """Exchange rows and columns, for a curve whose months head the columns."""
    width = min(max(map(len, grid.lines), default=0), _MOST_ROWS)
    # Where each row is a day of trading, the latest is at one end.
    rows = sorted({*list(grid.rows)[:25], *list(grid.rows)[-25:]})
    lines: list[Sequence[Cell]] = [[grid.cell(row, at) for row in rows] for at in range(width)]
    return Grid(grid.name, lines, grid.decimal)


def _by_rows(grid: Grid, near: date, *, turned: bool = False) -> Curve | None:
    filled = {row: cells for row, cells in grid.rows.items() if len(cells) > 1}
    columns = sorted({at for cells in filled.values() for at in cells})
    months = {at: _months({row: c.get(at) for row, c in filled.items()}, near) for at in columns}
    data = [row for row in filled if any(row in each for each in months.values())]
    priced = [row for row in data if any(map(_is_price, filled[row].values()))]
    if not priced:
        return None
    above = [r for r in filled if r < priced[0] and not any(map(_is_price, filled[r].values()))]
    header = max(above, key=lambda row: (row not in data, len(filled[row]), row), default=0)
    headings = {at: cell_text(grid.cell(header, at)) for at in columns}

    def says(pattern: re.Pattern[str], at: int) -> bool:
        return any(map(pattern.fullmatch, words(headings[at])))

    def merit(at: int) -> tuple[bool, bool, int]:
        # A contract may expire in the month before its own, so a day says less than a month does.
        has_days = any(_day(grid.cell(row, at)) > date.min for row in months[at])
        is_other = says(_TRADED, at) or says(_EXPIRY, at)
        return not is_other, not has_days, len(set(months[at].values()))

    if len({_month(text, near, None) for text in headings.values()} - {None}) > 1 and not turned:
        return None
    contract = max((at for at in columns if months[at]), key=merit)
    rows = [row for row in months[contract] if row > header]
    for at in columns:
        is_traded = says(_TRADED, at) or words(headings[at]) in (("date",), ("fecha",))
        has_repeats = len({months[contract][row] for row in rows}) < len(rows)
        if at != contract and is_traded and has_repeats and not says(_EXPIRY, at):
            rows = _of_latest_day(grid, rows, at)
    figures = [
        at
        for at in columns
        if len(months[at]) * 2 <= len(rows) and not says(_NO_PRICE, at)
        if any(_is_price(grid.cell(row, at)) for row in rows)
    ]

    def likeliness(at: int) -> tuple[bool, bool, bool, date, int]:
        kind = not says(_EARLIER, at), says(_SETTLEMENT, at), says(_CLOSE, at)
        return *kind, _day(grid.cell(header, at)), -len(words(headings[at]))

    figures.sort(key=likeliness, reverse=True)
    # Rows that each have a name of their own are cargoes, unless an exchange's headings say not.
    names = [
        at for at in columns if not months[at] and at not in figures and not says(_NO_PRICE, at)
    ]
    has_names = any(len({grid.cell(row, at) for row in rows}) > 1 for at in names)
    is_exchange = any(says(_SETTLEMENT, at) or says(_CLOSE, at) for at in columns) or any(
        _CODE.fullmatch(cell_text(grid.cell(row, contract))) for row in rows
    )
    if not figures or any(says(_CARGO, at) for at in columns) or (has_names and not is_exchange):
        return None
    texts = list(headings.values())
    titles = {
        at: text if text and texts.count(text) == 1 else f"{text} ({column_letters(at)})".strip()
        for at, text in headings.items()
    }
    others = [row for row in filled if row > header and row not in months[contract]]
    left_out = [
        cell_text(grid.cell(row, contract))
        for row in others
        if _is_price(grid.cell(row, figures[0]))
    ]
    found = {row: months[contract][row] for row in rows}
    return Curve(grid, found, {titles[at]: at for at in figures}, list(filter(None, left_out)))


def _day(cell: Cell) -> date:
    """Return the day that a cell names in full, or the earliest of all dates if it names none."""
    spans = [] if isinstance(cell, float) else read_spans(cell)
    days = [span.days(span.year) for span in spans if span.year and span.first.day]
    return days[0][0] if days and days[0] else date.min


def _of_latest_day(grid: Grid, rows: list[int], at: int) -> list[int]:
    """Keep the last day of trading, if the column's dates each have only one reading."""
    spans = {row: read_spans(grid.cell(row, at)) for row in rows}
    for order in ("dmy", "mdy"):
        days = {
            row: [s.first for s in each if s.order in (None, order)] for row, each in spans.items()
        }
        if all(len(each) == 1 and each[0].year for each in days.values()):
            latest = [row for row in rows if days[row] == max(days.values())]
            # With two possible orders, the rows are left for the check on repeated months.
            is_sure = any(len(each) == 1 for each in spans.values())
            return latest if is_sure else rows
    return rows


def _months(cells: Mapping[int, Cell], near: date) -> dict[int, date]:
    days = {row: day for row, cell in cells.items() if (day := _typed_day(cell, near))}
    if _were_months(list(days.values())):
        return {row: date(2000 + (day.day or 0), day.month, 1) for row, day in days.items()}
    spans = {row: read_spans(cell) for row, cell in cells.items() if not isinstance(cell, float)}
    # 01/02/2026 and 01/03/2026 are February and March, since contracts begin on the first.
    firsts = {s.order for each in spans.values() for s in each if s.order}
    firsts -= {s.order for each in spans.values() for s in each if s.first.day != 1}
    order = firsts.pop() if len(firsts) == 1 else None
    months = {row: _month(cell, near, order) for row, cell in cells.items()}
    return {row: month for row, month in months.items() if month}


def _typed_day(cell: Cell, near: date) -> Day | None:
    """Read a spreadsheet's date, or the 26-Feb that it saves in a CSV file."""
    if isinstance(cell, date):
        return Day(cell.year, cell.month, cell.day)
    found = re.fullmatch(r"([23]\d)-([^\W\d]{3})", cell_text(cell))
    month = found and month_number(found[2])
    return Day(near.year, month, int(found[1])) if found and month else None


def _were_months(days: list[Day]) -> bool:
    """Tell whether a spreadsheet took "Feb 26" and "Jan 27" for days of the current year."""
    years = [(day.day or 0) - (day.year or 0) % 100 for day in days]
    if len({day.year for day in days}) != 1 or abs(years[0]) > 1:
        return False
    return all(b.day == (a.day or 0) + (b.month <= a.month) for a, b in pairwise(days))


def _month(cell: Cell, near: date, order: str | None) -> date | None:
    text = re.sub(r"(?i)\bjly", "jul", cell_text(cell))
    if symbol := _ICE_SYMBOL.fullmatch(text):
        text = symbol.expand(r"\2\3\5\4")
    # CME writes the code after the month, as in "FEB 2026 HOG6".
    text = re.sub(r"(?<=\d\d)\s+[A-Z0-9]{1,4}[FGHJKMNQUVXZ]\d\d?$", "", text)
    if re.fullmatch(r"[\d.,]+", text) and not re.fullmatch(r"20\d\d(0[1-9]|1[0-2])(\d\d)?", text):
        return None
    named = _AFTER_NAME.fullmatch(text)
    # A spread or a strip, such as "Feb 26-Mar 26", is no single month.
    product = named and not re.search(r"\d|[-/]", text[: named.start(1)])
    # Unlike a cargo's date, "FEB 26" is never a day.
    spans = read_spans(text) or (read_spans(named[1]) if named and product else [])
    spans = [span for span in spans if span.year and (not order or span.order in (None, order))]
    months = {(span.year or 0, each.month) for span in spans for each in (span.first, span.last)}
    if len(months) == 1:
        return date(*months.pop(), 1)
    code = None if spans else _CODE.fullmatch(text)
    if (
        not code
        or re.fullmatch(r"[QH][1-4]([ -].*)?", text)
        or re.search(r"\d[-/:][A-Z]*[A-Z]\d", text)
    ):
        return None
    year = int(code[2])
    year = near.year - 1 + (year - near.year + 1) % 10 if len(code[2]) == 1 else 2000 + year % 100
    return date(year, _MONTH_LETTERS.index(code[1]) + 1, 1)


def _unmarked(cell: Cell) -> Cell:
    return _PRICE_MARK.sub("", cell.strip()) if isinstance(cell, str) else cell


def _is_price(cell: Cell) -> bool:
    return not isinstance(cell, date) and not is_gap(cell) and holds_numbers([_unmarked(cell)])
