"""The chosen series as one list of values, each with its time and its path."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuelplan_gui.formats.numbers import read_share
from fuelplan_gui.formats.series.choosing import ChosenColumns, ChosenRows
from fuelplan_gui.formats.series.columns import Column, Flags, Floats, Ints, group_numbers
from fuelplan_gui.formats.series.layout import TableLayout
from fuelplan_gui.formats.series.notes import Absent, Notes
from fuelplan_gui.formats.series.spans import Spans
from fuelplan_gui.formats.tables.grid import cell_text
from fuelplan_gui.instance.limits import MAX_MAGNITUDE
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _


@dataclass(frozen=True)
class Observations:
    """Flat arrays with an entry for each value. `path` indexes `paths`, which a history lacks."""

    start: Floats
    length: Floats
    part: Ints
    path: Ints
    value: Floats
    paths: list[str]
    weights: list[float]
    # Whether a sum of series is a gap only because one of them has no row.
    lacks_rows: bool = False

    def only(self, kept: Flags | Ints) -> "Observations":
        names = ("start", "length", "part", "path", "value")
        return replace(self, **{name: getattr(self, name)[kept] for name in names})


def observe(
    layout: TableLayout,
    columns: ChosenColumns,
    chosen: ChosenRows,
    spans: Spans,
    values: Floats,
    notes: Notes,
    absent: Absent | None,
) -> Observations:
    rows, across = chosen.rows, np.arange(len(columns.values))[None, :]
    path, firsts = _numbered(chosen.paths, rows)
    names = [_name(chosen.paths, row) for row in firsts] if chosen.paths else []
    weights = [_weight(layout, row, notes) for row in firsts] if names else []
    member = _numbered(chosen.added, rows)[0]
    if columns.several == "paths":
        titles = [layout.block.title(at) for at in columns.values]
        names = [f"{name} {title}".strip() for name in names or [""] for title in titles]
        weights = [weight for weight in weights or [1.0] for _title in titles]
        path = path * len(titles) + across
    elif columns.several == "add":
        member = member * across.size + across
    arrays: list[NDArray[Any]] = [
        spans.start,
        spans.length,
        spans.part,
        path,
        member,
        rows[:, None],
        across,
        values,
    ]
    start, length, part, path, member, row, column, value = (
        np.broadcast_to(array, values.shape).ravel() for array in arrays
    )
    # A table with a column for each day leaves 30 February empty, or fills it with a sign.
    if len(wrong := np.flatnonzero((length == 0) & ~np.isnan(value))) and not layout.across:
        notes.fault("time", _("There is no such date."), int(row[wrong[0]]), None, len(wrong))
    exists = length > 0
    found = Observations(start, length, part, path, value, names, weights).only(exists)
    slots = group_numbers(found.start, found.part, found.path)
    places = row[exists], np.array(columns.values)[column[exists]]
    _refuse_repeats(found, group_numbers(slots, member[exists]), places, spans, notes)
    notes.stop_at_faults()
    if not member.any():
        return found
    return _added_up(found, slots, 0 if absent == "zero" else len(np.unique(member)))


def _numbered(keys: list[Column], rows: Ints) -> tuple[Ints, list[int]]:
    """A number for each row's names, in the order of the file, and the first row of each."""
    groups = group_numbers(np.zeros(len(rows)), *(key.codes[rows] for key in keys))
    firsts = np.unique(groups, return_index=True)[1]
    return np.argsort(np.argsort(firsts))[groups, None], rows[np.sort(firsts)].tolist()


def _name(keys: list[Column], row: int) -> str:
    return " ".join(cell_text(key.cells[key.codes[row]]) for key in keys).strip()


def _weight(layout: TableLayout, row: int, notes: Notes) -> float:
    at = layout.column("probability")
    if at is None:
        return 1.0
    try:
        weight = read_share(cell_text(layout.block.grid.cell(row + 1, at)) or "0")
        if not 0 < weight <= MAX_MAGNITUDE:
            raise InputError(_("A path's probability must be above 0."))
    except InputError as error:
        notes.fault("probability", str(error), row, at)
        return 1.0
    return weight


def _refuse_repeats(
    found: Observations, slots: Ints, places: tuple[Ints, Ints], spans: Spans, notes: Notes
) -> None:
    earlier = np.unique(slots, return_index=True)[1][slots]
    again = np.flatnonzero(earlier != np.arange(len(slots)))
    # Clocks go back on a Sunday, and so give an hour twice: in Chile, Saturday's last.
    if spans.has_hours and len(again) <= max(4, len(slots) / 500):
        minute_of_week = (found.start[again] * 24 * 60 + found.part[again] + 60) % (7 * 24 * 60)
        again = again[minute_of_week > 5 * 60]
    if len(again):
        rows, columns = places
        message = _("This date or period is also in row {row}. Delete one of the two rows, or name "
                    "their series in a column.")  # fmt: skip
        message = message.format(row=rows[earlier[again[0]]] + 1)
        notes.fault("repeat", message, int(rows[again[0]]), int(columns[again[0]]), len(again))


def _added_up(found: Observations, slots: Ints, members: int) -> Observations:
    """Add up the series. A sum of fewer than `members` is a gap."""
    sums, is_short = np.bincount(slots, found.value), np.bincount(slots) < members
    firsts = np.unique(slots, return_index=True)[1]
    lacks_rows = bool((is_short & ~np.isnan(sums)).any())
    return replace(
        found.only(firsts), value=np.where(is_short, np.nan, sums), lacks_rows=lacks_rows
    )
