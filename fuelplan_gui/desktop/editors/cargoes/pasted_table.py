"""A pasted block that has headings or cargoes' names, and so finds its own columns and rows."""

from collections.abc import Iterable, Sequence
from itertools import count

from PySide6.QtWidgets import QWidget

from fuelplan_gui.desktop.editors.cargoes.columns import COLUMNS, STATUSES, text_of
from fuelplan_gui.desktop.editors.cargoes.due_dates import Declined
from fuelplan_gui.desktop.editors.cargoes.terms import is_blank
from fuelplan_gui.desktop.grids.cell_block import Block
from fuelplan_gui.desktop.grids.grid_blocks import figure_texts
from fuelplan_gui.desktop.widgets.plain_text import ask
from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.tables.cargo_import import says_bought
from fuelplan_gui.formats.tables.cargo_table import DEADLINES, cargo_table, match_cargo_headings
from fuelplan_gui.formats.tables.cargo_units import unit_questions
from fuelplan_gui.formats.tables.cell_numbers import holds_numbers
from fuelplan_gui.formats.tables.csv_reading import read_csv
from fuelplan_gui.formats.tables.durations import split_unit, time_unit
from fuelplan_gui.formats.tables.grid import Grid
from fuelplan_gui.formats.tables.headings import (
    CARGO_FIELDS,
    Field,
    field_named,
    plain,
    without_unit,
)
from fuelplan_gui.formats.tables.table import read_tick
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, in_every_language

Line = dict[str, str]

_TITLES = tuple(Field(column.key, column.title) for column in COLUMNS.values())
_ROWS_ABOVE_HEADINGS = 4
_TICKS = ("committed", "required", "cancel")
_DEADLINE_COLUMNS = {name: key for key, days in DEADLINES.items() for name in (key, days)}
_TOTALS = ("total", "totals", "totales")


class PastedTable:
    """A table that was pasted into the cargo grid.

    `lines` holds each row's texts by the key of the grid's column, and is empty if the table has no
    headings.
    """

    def __init__(self, block: Block) -> None:
        found = [_keys([each.text for each in line]) for line in block[:_ROWS_ABOVE_HEADINGS]]
        top = max(range(len(found)), key=lambda at: len(found[at]))
        filled = sum(bool(each.text) for each in block[top])
        # A column of statuses may begin with a word that is also a heading.
        lone = top == 0 and filled == 1 and not set(found[top].values()) <= set(_TICKS)
        headed = len(found[top]) > 1 or lone
        self._keys = found[top] if headed and top < len(block) - 1 else {}
        self._headings = [each.text for each in block[top]]
        self.unknown = [t for at, t in enumerate(self._headings) if t and at not in self._keys]
        self._block = block
        self.lines = self._lines(block[top + 1 :]) if self._keys else []

    def needs_preview(self, instance: Instance) -> bool:
        """Tell whether it has what only an import asks about: a tender, or other units."""
        keys, step = (
            set(self._keys.values()),
            instance.calendar.step if instance.calendar else "month",
        )
        known = {cargo.id.casefold() for cargo in instance.cargoes}
        new = [line for line in self.lines if line.get("id", "").casefold() not in known]
        if len(new) > 1 and {"supplier", "period"} <= keys and "status" not in keys:
            return True
        volumes = (self._headings[at] for at, key in self._keys.items() if key == "volume")
        if new and not all(map(says_bought, volumes)) and keys.isdisjoint({"status", "committed"}):
            return True
        delays = (self._headings[at] for at, key in self._keys.items() if key == "delay-periods")
        if any(time_unit(heading) not in (None, step) for heading in delays):
            return True
        return bool(keys) and any(unit_questions(cargo_table(grid_of(self._block)), instance))

    def rows(self, asker: QWidget, instance: Instance, top: int) -> dict[int, Line]:
        """Match the lines to the grid's rows by name, or else in order from row `top`."""
        named = "id" in self._keys.values()
        rows = by_name(instance, self.lines) if named else dict(enumerate(self.lines, top))
        new = [line for row, line in rows.items() if row >= len(instance.cargoes)]
        for line in new:
            if "period" not in line or not {"price", "premium"} & line.keys():
                message = _("{cargo} is a new cargo, so the table needs columns for when it is due "
                            "and for its price.")  # fmt: skip
                raise InputError(message.format(cargo=quoted(line.get("id", ""))))
        keys = set(self._keys.values())
        statuses = {"status", "committed", "required"}
        if new and keys.isdisjoint(statuses) and self._has_bare_volume() and _are_bought(asker):
            for line in new:
                line["status"] = _(STATUSES["committed"])
        for row, line in rows.items():
            _restate(line, instance, row)
        return rows

    def _has_bare_volume(self) -> bool:
        """A figure under "Volume" is an offer in one list, and a purchase in another."""
        bare = any(k == "sizes" and _is_volume(self._headings[at]) for at, k in self._keys.items())
        return bare and not any(";" in line["sizes"] for line in self.lines)

    def _lines(self, block: Block) -> list[Line]:
        texts = {"id", "period", "laycan-end", "last-period", "supplier", "arrives"}
        figures = figure_texts(
            {
                (row, at): line[at]
                for row, line in enumerate(block)
                for at, key in self._keys.items()
                if key not in texts
            }
        )
        lines = []
        for row, cells in enumerate(block):
            line: Line = {}
            for at, key in self._keys.items():
                text = figures.get((row, at), cells[at].text)
                if key == "tolerance" and "%" in self._headings[at] and not is_blank(text):
                    text = text.rstrip("% ") + "%"
                if key in _DEADLINE_COLUMNS:
                    key, text = (
                        _DEADLINE_COLUMNS[key],
                        _with_time_unit(text, self._headings[at], key),
                    )
                line[key] = "; ".join(filter(None, (line.get(key), text)))
            total = plain(line.get("id", "")) in _TOTALS and not line.get("period")
            if any(line.values()) and not total:
                lines.append(line)
        return lines


def grid_of(block: Block) -> Grid:
    """Give the cells as an import reads them. Lines with no tabs are the text of a CSV file."""
    if len(block[0]) == 1:
        return read_csv("\n".join(line[0].text for line in block).encode())
    return Grid(
        lines=[
            [each.figure if holds_numbers([each.figure]) else each.text or None for each in line]
            for line in block
        ]
    )


def _with_time_unit(text: str, heading: str, key: str) -> str:
    if is_blank(text):
        return ""
    figure, unit = split_unit(text, heading)
    return f"{figure} {unit or ('day' if key in DEADLINES.values() else '')}".strip()


def by_name(instance: Instance, lines: Iterable[Line]) -> dict[int, Line]:
    """A line goes to the cargo of its name, whatever its capitals, or else to a new row."""
    places = {cargo.id.casefold(): at for at, cargo in enumerate(instance.cargoes)}
    places |= {cargo.id: at for at, cargo in enumerate(instance.cargoes)}
    rows: dict[int, Line] = {}
    further = count(len(instance.cargoes))
    for line in lines:
        name = " ".join(line["id"].split())
        row = places.get(name, places.get(name.casefold()))
        if row in rows:
            raise InputError(_("{cargo} is pasted twice.").format(cargo=quoted(name)))
        if row is None:
            rows[next(further)] = line
        else:
            rows[row] = {**line, "id": instance.cargoes[row].id}
    return rows


def _keys(headings: Sequence[str]) -> dict[int, str]:
    """Match headings to columns, by the grid's own titles or those of an imported table."""
    if any(holds_numbers([text]) for text in headings):
        return {}
    keys = match_cargo_headings(dict(enumerate(headings)))
    own = {at: key for at, text in enumerate(headings) if (key := field_named(text, _TITLES))}
    own = {at: key for at, key in own.items() if keys.get(at) not in DEADLINES.values()}
    if "period" not in own.values() and "period" in keys.values():
        own = {at: key for at, key in own.items() if keys.get(at) != "period"}
    keys = {at: key for at, key in keys.items() if key == "sizes" or key not in own.values()} | own
    # Beside a column of sizes, one of volumes can only hold what is committed.
    volumes = [at for at, text in enumerate(headings) if _is_volume(text)]
    beside = any(key == "sizes" and at not in volumes for at, key in keys.items())
    committed = {plain(each) for each in in_every_language("Committed volume")}
    for at in volumes:
        keys[at] = "volume" if beside or plain(without_unit(headings[at])) in committed else "sizes"
    for key in set(keys.values()) - {"sizes"}:
        # Of two columns with one name, the second is told as unknown.
        for at in sorted(at for at in keys if keys[at] == key)[1:]:
            del keys[at]
    return keys


def _is_volume(heading: str) -> bool:
    return field_named(heading, CARGO_FIELDS) == "volume"


def _are_bought(asker: QWidget) -> bool:
    heading = _("Are the new cargoes on offer, or already bought?")
    answer = ask(asker, heading, "", [_("On Offer"), _("Already Bought")])
    if answer is None:
        raise Declined
    return answer == 1


def _restate(line: Line, instance: Instance, row: int) -> None:
    """Put the columns that only imported tables have in the grid's terms."""
    cargo = instance.cargoes[row] if row < len(instance.cargoes) else None
    try:
        ticks = {
            key: read_tick(text) if text.strip("-–— ") else None
            for key in _TICKS
            if (text := line.pop(key, None)) is not None
        }
    except InputError as error:
        raise InputError(f"{line.get('id', row + 1)}: {error}") from None
    volume = line.pop("volume", None)
    if volume and not is_blank(volume):
        line["sizes"] = volume
        ticks["committed"] = ticks.get("committed") is not False
    elif volume is not None and "sizes" in line:
        ticks.setdefault("committed", False)
    relaxed = "required" in ticks and cargo and cargo.required
    if "committed" in ticks or ticks.get("required") or relaxed:
        offered = STATUSES["required" if ticks.get("required") else "optional"]
        line.setdefault("status", _(STATUSES["committed"] if ticks.get("committed") else offered))
    if ticks.get("cancel") is False:
        line |= {"cancel-cost": "", "cancel-fee": ""}
    elif ticks.get("cancel") and is_blank(line.get("cancel-cost", "")):
        line["cancel-cost"] = (text_of(instance, cargo, "cancel-cost") if cargo else "") or "0"
