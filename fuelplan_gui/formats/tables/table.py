"""A grid with its header found and its columns named, whose cells are read with their places."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import chain, islice
from typing import TypeVar

from fuelplan_gui.formats import numbers
from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.tables.cell_numbers import (
    bare,
    decimal_mark_of,
    mark_by_grouping,
    settle_mark,
)
from fuelplan_gui.formats.tables.grid import Cell, Grid, Unreadable, cell_text, column_letters
from fuelplan_gui.formats.tables.headings import Field, field_named, plain, words
from fuelplan_gui.formats.tables.hidden_rows import HiddenRows
from fuelplan_gui.formats.tables.questions import asking
from fuelplan_gui.instance.problems import InputError, Problem, errors_in
from fuelplan_gui.instance.spelling import with_suggestion
from fuelplan_gui.language import _, show_percent

T = TypeVar("T")
Matcher = Callable[[Mapping[int, str]], dict[int, str]]

# The key of a column that is left out knowingly, and so without a warning.
IGNORED = "ignore"
_MOST_PROBLEMS = 200
_ROWS_ABOVE_HEADER = 50
_TOTALS = {"total", "totals", "totales", "grandtotal", "totalgeneral", "sum", "suma"}
_PROSE = re.compile(r"^[#*`]|:\s|\S \S+ \S+ \S")
_FIGURE = re.compile(r"^[-+$]?[\d.,]|^rest", re.IGNORECASE)


@dataclass(frozen=True)
class TableChoices:
    """What the user said, where the file's own signs are not enough."""

    header_row: int | None = None
    columns: Mapping[int, str] = field(default_factory=dict)
    decimal: str | None = None
    hidden_rows: HiddenRows | None = None


class Table:
    """`mapping` gives the key of each column that has a meaning.

    Reading a bad cell records a problem and returns None; `finish` raises them all at once.
    """

    def __init__(self, grid: Grid, matcher: Matcher, choices: TableChoices | None = None) -> None:
        self.grid = grid
        self.choices = choices or TableChoices()
        self.header_row, self.headings = _find_header(grid, matcher, self.choices.header_row)
        self.mapping = {**matcher(self.headings), **self.choices.columns}
        self.problems = [grid.problem("warning", remark) for remark in grid.remarks]
        header = grid.rows.get(self.header_row)
        self.rows = [at for at, row in grid.rows.items() if at > self.header_row and row != header]
        # By column, what its figures are multiplied by to be in the study's units.
        self.factors: Mapping[int, float] = {}
        self._marks: dict[int | None, str | None] = {}

    def all_columns(self) -> list[int]:
        return sorted({*self.headings, *(at for row in self.rows for at in self.grid.rows[row])})

    def columns(self, key: str) -> list[int]:
        return [at for at, each in self.mapping.items() if each == key]

    def column(self, key: str) -> int | None:
        return next((at for at, each in self.mapping.items() if each == key), None)

    def column_called(self, name: str) -> int:
        """Find a column by its heading, or else by its letter."""
        names = {column_letters(at): at for at in self.all_columns()}
        names.update({heading: at for at, heading in self.headings.items()})
        for each, at in reversed(names.items()):
            if words(each) == words(name):
                return at
        message = _("The table has no column {name}.").format(name=quoted(name))
        raise InputError(with_suggestion(message, name, names))

    def full_heading(self, column: int) -> str:
        """Give the heading with its unit, which may stand in a row of its own under it."""
        below = self.header_row + 1
        unit = "" if below in self.rows else cell_text(self.grid.cell(below, column))
        heading = self.headings.get(column, "")
        return heading if unit in ("", heading) else f"{heading} ({unit.strip('()[]')})"

    def cells(self, column: int) -> list[Cell]:
        return [cell for row in self.rows if (cell := self.grid.cell(row, column)) is not None]

    def figures(self) -> list[list[Cell]]:
        """Give the cells of each column that is read, except the columns that hold names."""
        return [self.cells(at) for at, key in self.mapping.items() if not _holds_names(key)]

    def cell(self, row: int, key: str | int) -> Cell:
        """A column is given by its key or its index, here and below."""
        column = self._index(key)
        return None if column is None else self.grid.cell(row, column)

    def text(self, row: int, key: str | int) -> str:
        cell = self.cell(row, key)
        if isinstance(cell, Unreadable):
            self.error(why_unreadable(cell), row, key)
        return cell_text(cell)

    def number(self, row: int, key: str | int) -> float | None:
        figure = self.read(row, key, numbers.read_number)
        return None if figure is None else self.converted(key, figure)

    def converted(self, key: str | int, figure: float) -> float:
        column = self._index(key)
        if column is None or column not in self.factors:
            return figure
        return float(f"{figure * self.factors[column]:.12g}")

    def whole(self, row: int, key: str | int) -> int | None:
        return self.read(row, key, numbers.read_whole)

    def truth(self, row: int, key: str) -> bool | None:
        return self.read(row, key, lambda text, _mark: read_tick(text))

    def word(self, row: int, key: str, known: tuple[Field, ...]) -> str | None:
        text = self.text(row, key)
        found = field_named(text, known)
        if text and not found:
            message = _("{text} is not known here; expected one of: {words}.")
            titles = [each.title() for each in known]
            message = message.format(text=quoted(text), words=", ".join(titles))
            self.error(with_suggestion(message, text, titles), row, key)
        return found

    def read(self, row: int, key: str | int, reader: Callable[[str, str | None], T]) -> T | None:
        """Read a cell with one of the readers of numbers. A dash alone counts as an empty cell."""
        column, cell = self._index(key), self.cell(row, key)
        if column is None or cell is None:
            return None
        try:
            if isinstance(cell, Unreadable):
                raise InputError(why_unreadable(cell))
            if isinstance(cell, date):
                message = _("This is a date, {date}; expected a number. A spreadsheet turns 1/3 "
                            "into a date unless the cell's format is Text.")  # fmt: skip
                raise InputError(message.format(date=cell))
            is_share = reader in (numbers.read_share, numbers.read_probability)
            shown_in_percent = cell and (row, column) in self.grid.percent
            if isinstance(cell, float) and shown_in_percent and not is_share:
                message = _("The cell shows {percent}; expected a number, not a percentage.")
                raise InputError(message.format(percent=show_percent(cell, 4)))
            if not isinstance(cell, str):
                return reader(cell_text(cell), ".")
            text = bare(cell)
            if text in ("-", "–", "—"):
                return None
            if is_share:
                # No share runs to thousands, so its mark is never in doubt.
                return reader(text, None)
            return reader(text, settle_mark(text, lambda: self._mark(column), self.grid.decimal))
        except InputError as error:
            self.error(str(error), row, column)
            return None

    def error(self, message: str, row: int | None = None, key: str | int | None = None) -> None:
        self.problems.append(self.grid.problem("error", message, row, self._index(key)))
        if len(self.problems) > _MOST_PROBLEMS and len(errors_in(self.problems)) >= _MOST_PROBLEMS:
            last = _("There are too many problems to list; the rest of the file was not read.")
            raise InputError([*self.problems, self.grid.problem("error", last)])

    def ask(self, message: str, choice: str, row: int, key: str | int) -> None:
        """Note an error that the user can settle with that choice."""
        self.error(message, row, key)
        self.problems[-1] = asking(self.problems[-1], choice)

    def warn(self, message: str, row: int | None = None, key: str | int | None = None) -> None:
        self.problems.append(self.grid.problem("warning", message, row, self._index(key)))

    def finish(self) -> list[Problem]:
        """Give the warnings or, if there are errors, raise InputError with all the problems."""
        if errors_in(self.problems):
            raise InputError(self.problems)
        return self.problems

    def check_columns(
        self, fields: Iterable[Field], needed: Iterable[str] = (), repeatable: str = ""
    ) -> None:
        """Say which columns are left out, and stop if one is missing or given twice."""
        titles = {each.key: each.title() for each in fields}
        unused = [title for key, title in titles.items() if key not in self.mapping.values()]
        for column in self.all_columns():
            key = self.mapping.get(column)
            if key is None:
                self._leave_out(column, unused)
            elif key not in (IGNORED, repeatable) and self.column(key) != column:
                message = _('Columns {one} and {other} both give "{field}". Keep one of them.')
                one, other = (column_letters(at) for at in self.columns(key)[:2])
                text = message.format(one=one, other=other, field=titles.get(key, key))
                self.error(text, self.header_row, column)
        for key in needed:
            if self.column(key) is None:
                message = _('No column gives "{field}". Add one, or say which it is.')
                self.error(message.format(field=titles[key]), self.header_row or None)
        self.finish()

    def drop_remarks(self) -> None:
        """Leave out a row of units, totals, stray cells, and lines of text such as "Source: …"."""
        first, last = min(self.headings, default=0), max([0, *self.headings, *self.mapping])
        last_full = max((at for at in self.rows if len(self._texts(at)) > 1), default=math.inf)
        kept: list[int] = []
        for row in self.rows:
            texts, at_left = self._texts(row), min(self.grid.rows[row]) <= first
            if not "".join(texts).strip("-–—=_ "):
                continue
            apart = row > last_full and row - 1 not in kept[-1:]
            remark = len(texts) == 1 and at_left and (apart or _PROSE.search(texts[0]))
            # A cargo may come from a company called Total, but then it has a period.
            total = plain(texts[0]) in _TOTALS and self.cell(row, "period") is None
            units = row == self.rows[0] and not any(map(_FIGURE.search, texts))
            units = units and (not at_left or all(text[0] in "([" for text in texts))
            stray = min(self.grid.rows[row]) > last and row > last_full
            if remark or units or stray or (total and row >= last_full):
                self.warn(_("The row {text} is left out.").format(text=quoted(texts[0])), row)
            else:
                kept.append(row)
        self.rows = kept

    def _texts(self, row: int) -> list[str]:
        cells = self.grid.rows[row]
        texts = [cell_text(cells[at]) for at in sorted(cells)]
        # A line merged across the columns is one text.
        merged = len(set(texts)) == 1 and " " in texts[0]
        return texts[:1] if merged else texts

    def _leave_out(self, column: int, unused: list[str]) -> None:
        filled = [row for row in self.rows if column in self.grid.rows[row]]
        if heading := self.headings.get(column):
            message = _("The column {heading} is not known, and is left out.")
            text = with_suggestion(message.format(heading=quoted(heading)), heading, unused)
            self.warn(text, self.header_row, column)
        elif self.grid.is_csv and column > max(self.headings, default=column):
            message = _("This row has more cells than the header. If a value has the separator "
                        "in it, put the value in quotation marks.")  # fmt: skip
            self.error(message, filled[0], column)
        else:
            self.warn(_("This column has no heading, and is left out."), filled[0], column)

    def _index(self, key: str | int | None) -> int | None:
        return self.column(key) if isinstance(key, str) else key

    def _mark(self, column: int) -> str | None:
        """Give a column's decimal mark: the chosen one, or what its cells or other columns show."""
        if self.choices.decimal:
            return self.choices.decimal
        if column not in self._marks:
            self._marks[column] = decimal_mark_of(self.cells(column))
        if self._marks[column] is None and None not in self._marks:
            used = self.figures()
            self._marks[None] = decimal_mark_of(chain(*used))
            grouping = mark_by_grouping(used)
            if self._marks[None] is None and self.grid.decimal in (None, grouping):
                self._marks[None] = grouping
        return self._marks[column] or self._marks[None]


def _holds_names(key: str) -> bool:
    return key.partition(":")[0] in (
        IGNORED,
        "id",
        "supplier",
        "node",
        "parent",
        "path",
        "outcome",
        "date",
    )


def read_tick(text: str) -> bool:
    marks = {"x": True, "y": True, "s": True, "✓": True, "n": False}
    return marks[text.lower()] if text.lower() in marks else numbers.read_truth(text)


def why_unreadable(cell: Unreadable) -> str:
    if cell.text.startswith("="):
        message = _("The formula {text} has no stored value: it was never calculated. Open the "
                    "workbook in a spreadsheet, recalculate it and save it again.")  # fmt: skip
    else:
        message = _("The cell shows the error {text}.")
    return message.format(text=quoted(cell.text))


def _find_header(grid: Grid, matcher: Matcher, chosen: int | None) -> tuple[int, dict[int, str]]:
    """Find the row whose cells name the most fields, alone or under a row that groups them."""
    top = list(islice(grid.rows, _ROWS_ABOVE_HEADER)) if chosen is None else [chosen]
    candidates = []
    for number in top:
        own = {at: cell_text(cell) for at, cell in sorted(grid.rows.get(number, {}).items())}
        candidates.append((number, own))
        if own and number - 1 in grid.rows:
            candidates.append((number, _under_groups(grid.rows[number - 1], own)))
    scores = [len(set(matcher(headings).values())) for _number, headings in candidates]
    if max(scores) >= 2 or chosen is not None:
        best = [each for each, n in zip(candidates, scores, strict=True) if n == max(scores)]
        # Headings that repeat, as merged ones do, are told apart by the row under them.
        number, headings = best[0]
        repeats = len(set(headings.values())) < len(headings)
        return next((each for each in best if repeats and each[0] == number + 1), best[0])
    # No names are known: take the first row that is about as wide as the table.
    widths = [len(set(headings.values())) for _number, headings in candidates]
    return next(each for each, n in zip(candidates, widths, strict=True) if n > max(widths) / 2)


def _under_groups(above: Mapping[int, Cell], own: Mapping[int, str]) -> dict[int, str]:
    joined, group = {}, ""
    for column in sorted({*above, *own}):
        group = cell_text(above.get(column)) or group
        below = own.get(column, "")
        joined[column] = group if below in ("", group) else f"{group} {below}".strip()
    return joined
