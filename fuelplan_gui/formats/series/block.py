"""Where a table's data begin, found by their run of dates and numbers, and what heads them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import islice, pairwise
from typing import Literal

from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.series import stamps
from fuelplan_gui.formats.series.figures import is_gap, without_mark
from fuelplan_gui.formats.series.sddp import sddp_heading
from fuelplan_gui.formats.series.vocabulary import TIME_FIELDS, field_of, numbered
from fuelplan_gui.formats.tables.cell_numbers import holds_numbers
from fuelplan_gui.formats.tables.grid import Cell, Grid, cell_text, column_letters, is_filled
from fuelplan_gui.formats.tables.headings import words
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.spelling import with_suggestion
from fuelplan_gui.language import _

Shape = Literal["number", "date", "text"]
Shapes = Mapping[int, Shape]

_SAMPLED_CELLS = 20_000
_SAMPLED_ROWS = 400
_MOST_ROWS_ABOVE = 5_000
_MOST_HEADING_ROWS = 12
_LONGEST_GROUP = 40
_LONGEST_SUMMARY = 60
# A unit in brackets, or a column's width and type such as 14n.
_NO_NAME = re.compile(r"[(\[].*[)\]]|\d+[sdn]")
_ERROR = re.compile(r"#[¡¿]?[\w/]+[!?]|#N/[AD]")
_COUNTED = re.compile(r"(\D*)(\d{1,4})")


@dataclass(frozen=True)
class Block:
    """A table's run of data. Rows are indexes from 0, and `header` is -1 if there is none.

    `above` has every row over the data that could name its columns, the nearest first.
    `sample` has rows of data from all over the table. `summary_row` begins a small table
    above this one, which is passed over.
    """

    grid: Grid
    first: int
    header: int
    headings: Mapping[int, str]
    above: Mapping[int, Mapping[int, str]]
    shapes: Shapes
    sample: list[int]
    summary_row: int | None = None

    @cached_property
    def _times_used(self) -> Counter[str]:
        return Counter(self.headings.values())

    def cells(self, column: int) -> list[Cell]:
        cells = (self.grid.cell(row + 1, column) for row in self.sample)
        return [cell for cell in cells if cell is not None]

    def title(self, column: int) -> str:
        """Name a column by its heading, with its letter if the heading is not unique."""
        heading = self.headings.get(column, "")
        alone = self._times_used[heading] == 1
        heading, letter = " ".join(heading.split()), column_letters(column)
        return heading if alone else f"{heading} ({letter})" if heading else letter

    def column_called(self, name: str) -> int:
        """Find a column by its heading, by another text over it, or by its letter."""
        letters = {at: column_letters(at) for at in {*self.shapes, *self.headings}}
        titles = {at: self.title(at) for at in letters}
        for alike in (str.strip, words):
            for names in (self.headings, titles, letters, *self.above.values()):
                found = [at for at, text in names.items() if alike(text) == alike(name)]
                if len(found) == 1:
                    return found[0]
        message = _("The table has no column {name}.").format(name=quoted(name))
        raise InputError(with_suggestion(message, name, titles.values()))


def find_block(grid: Grid, header_row: int | None = None) -> Block | None:
    """`header_row` is the user's own, from 1; 0 says that there is none."""
    if header_row is None and (sddp := sddp_heading(grid)):
        header_row = sddp.header_row
    top = header_row or 0
    rough = _column_shapes(grid, _sample(grid, top), least_share=0.2)
    first = _first_row(grid, rough, top, may_be_headed=header_row is None)
    if first is None:
        return None
    if header_row is None and (main := _header_under_summary(grid, rough, first)):
        below = find_block(grid, main + 1)
        return below and replace(below, summary_row=first)
    sample = [row for row in _sample(grid, first) if _fits(_shapes(grid, row), rough)]
    shapes = _column_shapes(grid, sample) or rough
    filled = (row for row in range(first - 1, -1, -1) if is_filled(grid.lines[row]))
    above = {row: _texts(grid, row) for row in islice(filled, _MOST_HEADING_ROWS)}
    header = _header(above, shapes) if header_row is None else header_row - 1
    headings = _headings(grid, header, above, shapes) if header >= 0 else {}
    return Block(grid, first, header, headings, above, shapes, sample or [first])


@lru_cache(maxsize=50_000)
def shape_of(cell: Cell) -> Shape | None:
    """Tell what kind of value a cell holds. An empty cell or a gap gives None."""
    if isinstance(cell, float):
        return "number"
    if is_gap(cell):
        return None
    text = cell_text(cell)
    if holds_numbers([without_mark(text)]) and not ("/" in text and stamps.read_stamp(cell)):
        return "number"
    dated = stamps.read_stamp(cell) or stamps.year_of(cell) or stamps.day_part(cell) == ""
    return "date" if dated else "text"


def _shapes(grid: Grid, row: int) -> Shapes:
    return {at: shape for at, cell in enumerate(grid.lines[row]) if (shape := shape_of(cell))}


def _texts(grid: Grid, row: int) -> dict[int, str]:
    line = grid.lines[row] if row < len(grid.lines) else ()
    texts = {at: cell_text(cell) for at, cell in enumerate(line) if cell is not None}
    errors = {at for at, text in texts.items() if text[:1] == "#" and _ERROR.fullmatch(text)}
    texts = {at: text for at, text in texts.items() if at not in errors}
    texts = dict(sorted((texts | _lost_numbers(texts, errors)).items()))
    # A header may be written as a comment.
    return {at: text.lstrip("#% ") for at, text in texts.items() if text.lstrip("#% ")}


def _lost_numbers(texts: Mapping[int, str], errors: set[int]) -> dict[int, str]:
    """Give an error or an empty cell among numbered headings the one number that fits there."""
    if not errors and len(texts) > max(texts, default=-1) - min(texts, default=0):
        return {}
    counted = {at: found for at, text in texts.items() if (found := _COUNTED.fullmatch(text))}
    runs = {(found[1], int(found[2]) - at) for at, found in counted.items()}
    if len(counted) < 2 or len(runs) > 1:
        return {}
    word, shift = runs.pop()
    # An error after the last number may have headed a total.
    lost = [*range(min(counted), max(counted)), *(at for at in errors if at < min(counted))]
    return {at: f"{word}{at + shift}" for at in lost if at not in texts and at + shift > 0}


def _sample(grid: Grid, top: int) -> list[int]:
    """Pick the first rows, and others at intervals from there to the end."""
    rows = range(top, len(grid.lines))
    width = max((len(grid.lines[row]) for row in rows[:: len(rows) // 20 + 1]), default=1)
    half = max(10, min(_SAMPLED_ROWS, _SAMPLED_CELLS // max(width, 1)) // 2)
    # An odd stride does not keep step with months, hours or pairs of rows.
    stride = len(rows) // half // 6 * 6 + 1
    return [*rows[:half], *rows[half::stride]]


def _column_shapes(grid: Grid, rows: Iterable[int], least_share: float = 0) -> Shapes:
    """Find what each column mostly holds. Rows with many figures count for more than notes."""
    votes: dict[int, Counter[Shape]] = defaultdict(Counter)
    for row in rows:
        shapes = _shapes(grid, row)
        if len(shapes) > 1 and "number" in shapes.values():
            weight = sum(shape != "text" for shape in shapes.values()) ** 2
            for at, shape in shapes.items():
                votes[at][shape] += weight
    least = least_share * max((each.total() for each in votes.values()), default=0)
    return {
        at: votes[at].most_common(1)[0][0] for at in sorted(votes) if votes[at].total() >= least
    }


def _figure_columns(shapes: Shapes) -> list[int]:
    return [at for at, shape in shapes.items() if shape != "text"]


def _fits(own: Shapes, shapes: Shapes) -> bool:
    """Tell whether a row has dates and numbers where the table has. One slip is allowed."""
    figures = _figure_columns(shapes)
    if not figures:
        return False
    if shapes[figures[0]] == "date":
        return own.get(figures[0], "text") != "text"
    numbers = sum(own.get(at) == "number" for at in figures)
    others = sum(own.get(at, "number") != "number" for at in figures)
    named = min(shapes) == figures[0] and own.get(figures[0]) == "text"
    return numbers >= max(others, 1) and not named


def _first_row(grid: Grid, shapes: Shapes, top: int, *, may_be_headed: bool) -> int | None:
    rows = range(top, min(len(grid.lines), top + _MOST_ROWS_ABOVE))
    fitting = (row for row in rows if _fits(_shapes(grid, row), shapes))
    first = next((row for row in fitting if not _is_span_of_years(grid, row, shapes)), None)
    if first is None or not may_be_headed:
        return first
    earlier = range(max(0, first - _MOST_HEADING_ROWS), first)
    is_title = len(_texts(grid, first)) == 1
    if not is_title and any(_names_all(grid, row, shapes) for row in earlier):
        return first
    # A note may look like data, but then the true header is still to come.
    notes: list[int] = []
    for row in range(first, min(first + 40, len(grid.lines))):
        is_first_full = not any(_is_full(_shapes(grid, each), shapes) for each in notes)
        if _names_all(grid, row, shapes) or (is_first_full and _counts_up(grid, row, shapes)):
            return _first_row(grid, shapes, row + 1, may_be_headed=False) or first
        notes += [row] * _fits(_shapes(grid, row), shapes)
        if len(notes) > 5:
            break
    return first


def _header_under_summary(grid: Grid, shapes: Shapes, first: int) -> int | None:
    """Find the header of a long table that stands under a short one with other headings."""
    lead = _figure_columns(shapes)[0]
    above = range(max(0, first - _MOST_HEADING_ROWS), first)
    seen = {(texts.get(lead), len(texts)) for texts in (_texts(grid, row) for row in above)}
    fitting = 0
    for row in range(first, min(first + _LONGEST_SUMMARY, len(grid.lines))):
        fitting += _fits(_shapes(grid, row), shapes)
        heading = _texts(grid, row).get(lead, "")
        says_time = any(field_of(word) in TIME_FIELDS for word in words(heading))
        if (
            says_time
            and (heading, len(_texts(grid, row))) not in seen
            and _names_all(grid, row, shapes)
        ):
            below = range(row + 1, min(row + 1 + 5 * fitting, len(grid.lines)))
            is_long = sum(_fits(_shapes(grid, each), shapes) for each in below) >= 4 * fitting
            return row if is_long and not is_filled(grid.lines[row - 1][lead + 1 :]) else None
    return None


def _is_full(own: Shapes, shapes: Shapes) -> bool:
    figures = _figure_columns(shapes)
    return sum(own.get(at) == shapes[at] for at in figures) * 2 > len(figures)


def _is_span_of_years(grid: Grid, row: int, shapes: Shapes) -> bool:
    """Tell whether a row only gives the first and last year, as in some climate indices."""
    cells = list(_texts(grid, row).values())
    return len(cells) <= 2 and len(shapes) > 2 * len(cells) and all(map(stamps.year_of, cells))


def _names_all(grid: Grid, row: int, shapes: Shapes) -> bool:
    own = _shapes(grid, row)
    numbers = [at for at, shape in shapes.items() if shape == "number"]
    named = [at for at in numbers if at in own]
    varied = len(set(_texts(grid, row).values())) > 1 or len(own) == 1 == len(numbers)
    wide = len(named) >= max(1, len(numbers) - 1, min(len(numbers), 2))
    return wide and varied and "number" not in own.values() and not _fits(own, shapes)


def _counts_up(grid: Grid, row: int, shapes: Shapes) -> bool:
    """Tell whether a row's numbers are periods, months or years in turn, as a header's are."""
    own, cells = _shapes(grid, row), _texts(grid, row)
    if "date" in own.values():
        return False
    texts = [text for text in cells.values() if shape_of(text) == "number"]
    if len(texts) < 2 or not all(text.isdecimal() and len(text) <= 8 for text in texts):
        return False
    steps = {b - a for a, b in pairwise(map(int, texts))}
    if all(map(stamps.read_stamp, texts)) or stamps.are_serial_dates(texts):
        return min(steps) > 0
    return steps <= {1, -11} or (steps == {-1} and all(map(stamps.year_of, texts)))


def _header(above: Mapping[int, Mapping[int, str]], shapes: Shapes) -> int:
    """Pick the row that dates the columns, or else the one with the most known names."""
    numbers = [at for at, shape in shapes.items() if shape == "number"]

    def merit(row: int) -> tuple[bool, int, int, int]:
        texts = {at: text for at, text in above[row].items() if at in shapes}
        times = {texts[at] for at in numbers if at in texts and _is_time(texts[at])}
        bare = sorted(int(text) for text in times if text.isdecimal() and len(text) < 4)
        times = times if not bare or bare[-1] - bare[0] < len(bare) else set()
        dated = len(times) > 1 and sum(texts.get(at) in times for at in numbers) > len(numbers) / 2
        known = len(set(map(field_of, texts.values())) - {None, "name"})
        # Over many series, names stand above their units and codes; over one, notes do.
        height = -row if len(numbers) > 1 and not (known or dated) else row
        return dated, known, _names(above[row], numbers), height

    best = max(above, key=merit, default=-1)
    if best < 0 or not (any(merit(best)[:2]) or _names(above[best], numbers) > len(numbers) / 2):
        return -1
    return best


def _is_time(text: str) -> bool:
    count = numbered(text)
    in_words = count and count[0] not in ("other", "") and len(text) > 1
    return bool(stamps.heading_stamp(text) or in_words or (text.isdecimal() and int(text) < 54))


def _names(texts: Mapping[int, str], columns: Iterable[int]) -> int:
    return len({texts[at] for at in columns if at in texts and not _NO_NAME.fullmatch(texts[at])})


def _headings(
    grid: Grid, header: int, above: Mapping[int, Mapping[int, str]], shapes: Shapes
) -> dict[int, str]:
    headings = _texts(grid, header)
    over = [row for row in above if row < header][:1]
    if over and len(set(headings.values())) < len(headings):
        group = ""
        for at in range(max(headings) + 1):
            group = above[over[0]].get(at, group)
            group = group if len(group) <= _LONGEST_GROUP else ""
            if at in headings and group not in ("", headings[at]) and not _is_label(headings[at]):
                headings[at] = f"{group} {headings[at]}"
    # Columns that the header leaves unnamed are named by a row beside it.
    for at in shapes:
        beside = [row for row in above if abs(row - header) == 1 and at in above[row]]
        if at not in headings and (known := [r for r in beside if _is_label(above[r][at])]):
            headings[at] = above[known[0]][at]
    unnamed = [at for at in shapes if at not in headings and at > min(shapes)]
    if unnamed:
        row = max(above, key=lambda row: (_names(above[row], unnamed), -row), default=header)
        headings.update({at: above[row][at] for at in unnamed if at in above.get(row, ())})
    return dict(sorted(headings.items()))


def _is_label(text: str) -> bool:
    return field_of(text) not in (None, "value")
