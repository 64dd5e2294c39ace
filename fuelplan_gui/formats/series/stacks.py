"""Series that are stacked one under another, each below a title."""

import re
from itertools import islice

import numpy as np

from fuelplan_gui.formats.series.block import shape_of
from fuelplan_gui.formats.series.columns import Column, Ints, group_numbers
from fuelplan_gui.formats.series.data_rows import texts_in
from fuelplan_gui.formats.series.layout import TableLayout
from fuelplan_gui.formats.series.row_times import RowTimes
from fuelplan_gui.formats.series.vocabulary import field_of, is_summary, may_name_series
from fuelplan_gui.formats.tables.grid import is_filled
from fuelplan_gui.formats.tables.headings import words

_MOST_TITLE_ROWS = 40


def stacked_titles(layout: TableLayout, rows: Ints, times: RowTimes) -> tuple[str, Column] | None:
    """Return what the titles call their series, such as "Station", and the title over each row."""
    block, grid = layout.block, layout.block.grid
    # Rows that have names and no times are in sections, each of which needs only a title.
    least_between = 1 if layout.columns("name") else 2
    keys = [part[rows] for part in times.parts.values()]
    slots = group_numbers(*keys) if keys else np.zeros(len(rows), np.int64)
    breaks = (np.flatnonzero(np.diff(rows) > 1) + 1).tolist()
    starts, seen = [0], np.zeros(len(rows), bool)
    titled = [0]
    header = texts_in(grid, block.header) if block.header >= 0 else []
    for before, at, after in zip([0, *breaks], breaks, [*breaks[1:], len(rows)], strict=False):
        seen[slots[before:at]] = True
        between = _rows_above(layout, int(rows[at]), int(rows[at - 1]))
        # Where the times begin again, so does a series. Rows with no times need a new header.
        if seen[slots[at:after]].any() and (keys or len(between) >= least_between):
            starts.append(at)
            seen[:] = False
        if keys and any(_is_title(texts, header, header in between) for texts in between):
            titled.append(at)

    def names_at(places: list[int]) -> tuple[str, list[str]] | None:
        over = [
            _rows_above(layout, int(rows[at]), int(rows[at - 1]) if at else -1) for at in places
        ]
        return _names_in(over, header) if len(places) > 1 else None

    if len(starts) > 1:
        heading, names = names_at(starts) or ("", [str(n + 1) for n in range(len(starts))])
    elif (found := names_at(titled)) and may_name_series(*found):
        # Their dates do not overlap, so only their titles tell them apart.
        starts, (heading, names) = titled, found
    else:
        return None
    codes = np.zeros(len(grid.lines), np.int64)
    codes[rows] = np.searchsorted(starts, np.arange(len(rows)), side="right")
    taken = {words(text) for text in block.headings.values()}
    free = (each for each in (heading, "series", "section") if each and words(each) not in taken)
    return next(free, "title above"), Column([None, *names], codes).as_names()


def _is_title(texts: list[str], header: list[str], header_repeats: bool) -> bool:
    """Tell a title, such as "Station: North" or any text over a header, from a note."""
    if texts == header or is_summary(texts[0]):
        return False
    return header_repeats or field_of(_parts(texts)[0].split()[0]) == "name"


def _rows_above(layout: TableLayout, row: int, limit: int) -> list[list[str]]:
    """List the texts of the rows that may be titles. A year's total, shaped like data, is none."""
    block, grid = layout.block, layout.block.grid

    def is_total(at: int) -> bool:
        own = (shape_of(grid.cell(at + 1, column)) for column in block.shapes)
        return len(block.shapes) > 2 and list(own) == list(block.shapes.values())

    filled = (at for at in range(row - 1, limit, -1) if is_filled(grid.lines[at]))
    return [texts_in(grid, at) for at in islice(filled, _MOST_TITLE_ROWS) if not is_total(at)]


def _names_in(over: list[list[list[str]]], header: list[str]) -> tuple[str, list[str]] | None:
    """Name each series from a row above it that says "Station" or the like, or else the nearest."""
    shared = [texts for texts in over[0] if all(texts in rows for rows in over[1:])]
    own = [
        [_parts(t) for t in rows if t not in (header, *shared) and not is_summary(t[0])]
        for rows in over
    ]
    if not all(own):
        return None
    labels = [title[0] for title in own[1] if len(title) > 1]
    for label in sorted(labels, key=lambda label: field_of(label) != "name"):
        names = [next((t[1] for t in rows if t[0] == label and t[1:]), "") for rows in own]
        if all(names) and len(set(names)) == len(names):
            return label, names
    titles = [rows[0] for rows in own]
    # The first series may have notes between it and its title.
    alike = [t for t in own[0] if t[0].split()[0] == titles[1][0].split()[0]]
    brief = [t for t in own[0] if len(t) == len(titles[1])]
    titles[0] = (alike or brief or own[0])[0]
    names = [" ".join(title) for title in titles]
    if len(set(names)) == 1:
        return None
    return "", [
        name if names.count(name) == 1 else f"{name} ({at})" for at, name in enumerate(names, 1)
    ]


def _parts(texts: list[str]) -> list[str]:
    """Split a title into its label and its name, whether they are in one cell or in two."""
    parts = (part.strip("#% ") for text in texts for part in re.split(r"[:=](?!\d\d\b)", text))
    return [part for part in parts if part] or texts
