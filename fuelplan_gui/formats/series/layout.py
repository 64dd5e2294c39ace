"""What each column of a data block holds, judged by its heading and by its cells."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from fuelplan_gui.formats.series import stamps
from fuelplan_gui.formats.series.block import Block
from fuelplan_gui.formats.series.date_forms import year_and_week
from fuelplan_gui.formats.series.sddp import SDDP_COLUMNS, sddp_heading
from fuelplan_gui.formats.series.stamps import Stamp
from fuelplan_gui.formats.series.vocabulary import (
    TIME_FIELDS,
    field_of,
    is_called_series,
    is_summary,
    names_a_path,
    numbered,
    says_when_published,
)
from fuelplan_gui.formats.tables.grid import Cell, cell_text
from fuelplan_gui.formats.tables.months import month_number
from fuelplan_gui.formats.tables.table import IGNORED

MONTH_INITIALS = ("JFMAMJJASOND", "EFMAMJJASOND")


@dataclass(frozen=True)
class Across:
    """The headings of a table that has times or paths across its top.

    `field` says which. Dates are held as stamps, and the rest as numbers.
    """

    field: str
    values: Mapping[int, Stamp | int]


@dataclass(frozen=True)
class TableLayout:
    """What each column of a table means.

    `roles` has a field's key for each column that may be read, and `chosen` are those that the user
    chose.
    """

    block: Block
    roles: Mapping[int, str]
    chosen: Mapping[int, str]
    across: Across | None

    def columns(self, *roles: str) -> list[int]:
        return [at for at, role in self.roles.items() if role in roles]

    def column(self, role: str) -> int | None:
        return next(iter(self.columns(role)), None)

    @property
    def time_fields(self) -> set[str]:
        return {*self.roles.values(), self.across.field if self.across else ""} & {*TIME_FIELDS}


def find_layout(block: Block, chosen: Mapping[int, str]) -> TableLayout:
    roles: dict[int, str] = {}
    plants = {at: "value" for at, shape in block.shapes.items() if shape == "number"}
    fixed = plants | SDDP_COLUMNS if sddp_heading(block.grid) else {}
    for at in sorted({*block.shapes, *chosen}):
        role = chosen.get(at) or fixed.get(at) or _role(block, at)
        # The user's column, or else the first, is the one that gives a part of the time.
        taken = at not in chosen and role in (*roles.values(), *chosen.values())
        roles[at] = IGNORED if taken and role not in ("value", "name", "date") else role
    _find_unnamed_times(block, roles, chosen)
    if _only_counts_rows(block, roles) and 0 not in chosen:
        del roles[0]
    free = [at for at in block.headings if roles.get(at, "value") == "value"]
    across = _across(block, roles, free) or _unnamed_periods(block, roles)
    picked = [at for at, role in chosen.items() if role == "value"]
    if across and picked and (across.field == "path" or not set(picked) <= set(across.values)):
        across = None
    if across:
        _settle_beside(block, roles, chosen, across)
    return TableLayout(block, dict(sorted(roles.items())), chosen, across)


def _mostly(test: Callable[[Cell], object], cells: Sequence[Cell]) -> bool:
    return sum(bool(test(cell)) for cell in cells) * 2 > len(cells)


def _is_year(cell: Cell) -> bool:
    # 1931.0 and 2001/02 are years, though they look like dates too.
    return not isinstance(cell, date) and 1700 < stamps.year_of(cell) < 2300


def _are_labels(cells: Sequence[Cell], field: str) -> bool:
    if field == "year" or (field in ("date", "month") and _mostly(stamps.read_stamp, cells)):
        return True
    if field == "date" and _mostly(lambda c: re.fullmatch(r"\d\d/\d\d", cell_text(c)), cells):
        return True
    if field == "week" and _mostly(year_and_week, cells):
        return True
    whole = _mostly(lambda cell: re.fullmatch(r"-?\d+([.,]0+)?", cell_text(cell)), cells)
    return whole and (field != "name" or len(cells) < 25 or len(set(cells)) <= len(cells) / 2)


def _role(block: Block, at: int) -> str:
    named, shape, cells = field_of(block.headings.get(at, "")), block.shapes[at], block.cells(at)
    if is_called_series(block.headings.get(at, "")):
        named = "name"
    if named == "name" and shape == "date":
        named = None
    # Under "Central" or "T" there may be a region's demand, or a temperature.
    if shape == "number" and named in ("name", *TIME_FIELDS) and not _are_labels(cells, named):
        named = None
    if named in ("path", "probability", "name"):
        return named
    if named in TIME_FIELDS or shape == "date":
        if _only_dates_release(block, at):
            return IGNORED
        if _mostly(lambda cell: stamps.day_part(cell) == "", cells):
            return "hour"
        if named == "week" and _mostly(year_and_week, cells):
            return "date"
        if _mostly(_is_year, cells) and named not in ("hour", "block"):
            return "year"
        dates = [stamps.read_stamp(cell, serials=named != "hour") for cell in cells]
        if sum(map(bool, dates)) * 2 > len(dates):
            # "2001 January" may be followed by "February".
            dated = sum(bool(d.year or d.day) for d in dates if d)
            return "date" if dated * 4 > len(dates) or any(d.day for d in dates if d) else "month"
        if all(re.fullmatch(r"[QT]0?[1-4]", cell_text(cell)) for cell in cells):
            return IGNORED
        if named == "date" and _mostly(
            lambda cell: re.fullmatch(r"\d{1,3}", cell_text(cell)), cells
        ):
            return "period"
        # The hours of a whole week or month are no time of day.
        if named == "hour" and any(
            re.fullmatch(r"[3-9]\d|[1-9]\d[1-9]", cell_text(c)) for c in cells
        ):
            return "block"
        return named or "name"
    counts = {(numbered(cell_text(cell)) or ("other",))[0] for cell in cells}
    if shape == "text" and counts in ({"month"}, {"week"}):
        return counts.pop()
    return "value" if shape == "number" else "name"


def _only_dates_release(block: Block, at: int) -> bool:
    return says_when_published(block.headings.get(at, "")) and any(
        other != at and (shape == "date" or field_of(block.headings.get(other, "")) in TIME_FIELDS)
        for other, shape in block.shapes.items()
    )


def _find_unnamed_times(block: Block, roles: dict[int, str], chosen: Mapping[int, str]) -> None:
    """Find columns of years or dates that no heading names, and the months and days after them."""
    numbers = [
        at
        for at, role in roles.items()
        if role == "value" and at not in chosen and not _heads_values(block.headings.get(at, ""))
    ]
    if not {"year", "date"} & set(roles.values()):
        varied = [at for at in numbers if at == numbers[0] or len(set(block.cells(at))) > 1]
        leading = [at for at in varied if at < max(block.shapes)][:3]
        dates = [at for at in leading if _mostly(is_date_in_figures, block.cells(at)[:50])]
        down = set(roles.values())
        if not down & {*TIME_FIELDS} and not any(
            map(stamps.heading_stamp, block.headings.values())
        ):
            free = [at for at in list(roles)[:-1][:3] if at not in chosen and roles[at] != "path"]
            dates += [at for at in free if stamps.are_serial_dates(block.cells(at)[:150])]
        may_be_years = "period" not in down and ("path" not in down or "month" in down)
        if dates:
            roles[dates[0]] = "date"
        elif leading and may_be_years and _mostly(_is_year, block.cells(leading[0])):
            roles[leading[0]] = "year"
    for coarser, finer, most in (("year", "month", 13), ("month", "day", 31), ("day", "hour", 24)):
        at = next((at + 1 for at, role in roles.items() if role == coarser), -1)
        if at not in numbers[:-1] or {finer, "date", "week", "period"} & set(roles.values()):
            continue
        cells = [cell_text(cell) for cell in block.cells(at)]
        repeats = len(set(block.cells(at - 1)[:24])) * 2 <= len(cells[:24])
        fits = all(text.isdecimal() and int(text) <= most for text in cells)
        # Numbers that stop at 4 may be quarters.
        says_so = block.headings.get(at, "").lower() == "mm"
        if repeats and fits and (says_so or max(map(int, cells), default=0) > 4):
            roles[at] = finer
    for at in [at for at, role in roles.items() if role == "period" and at not in chosen]:
        is_month = _mostly(month_number, block.cells(at)) and len(set(block.cells(at))) <= 13
        if is_month and "year" in roles.values() and not {"month", "date"} & set(roles.values()):
            roles[at] = "month"


def _only_counts_rows(block: Block, roles: Mapping[int, str]) -> bool:
    """Tell whether the first column is the unnamed row number that a data frame is saved with."""
    if roles.get(0) != "value" or 0 in block.headings or "date" not in roles.values():
        return False
    numbers = [cell_text(cell) for cell in block.cells(0)[:10]]
    counts = [list(map(str, range(first, first + len(numbers)))) for first in (0, 1)]
    return bool(block.headings) and numbers in counts


def is_date_in_figures(cell: Cell) -> bool:
    stamp = stamps.read_stamp(cell) if cell_text(cell).isdecimal() else None
    return bool(stamp and _is_year(str(stamp.year)))


def _heads_values(heading: str) -> bool:
    counted = numbered(heading)
    return bool(field_of(heading) or stamps.heading_stamp(heading) or counted)


def _across(block: Block, roles: Mapping[int, str], free: list[int]) -> Across | None:
    down = set(roles.values()) & set(TIME_FIELDS)
    texts = {at: block.headings[at] for at in free}
    others = sum(at in roles and not is_summary(text) for at, text in texts.items())

    def enough(found: Mapping[int, object]) -> bool:
        return (len(found) > 1 and len(found) * 2 >= others) or len(found) == others == 1

    years = {at: stamps.year_of(text) for at, text in texts.items() if _is_year(text)}
    dates = {at: stamp for at, text in texts.items() if (stamp := stamps.heading_stamp(text))}
    figures = {at: text for at, text in texts.items() if text.isdecimal()}
    if stamps.are_serial_dates(figures.values()):
        dates = {at: s for at, t in figures.items() if (s := stamps.read_stamp(t, serials=True))}
    dated = "date" in down and any(
        (stamp := stamps.read_stamp(cell, serials=True)) and stamp.year and not stamp.other
        for at in roles
        if roles[at] == "date"
        for cell in block.cells(at)[:50]
    )
    if enough(years) and len(years) >= len(dates) and "year" not in down and not dated:
        return Across("year", years)
    if enough(dates) and not down & {"date", "month", "week", "period"}:
        headings = stamps.weeks_made_dates(list(dates.values()))
        read = zip(dates, stamps.settled(headings), strict=True)
        return Across("date", {at: stamp for at, stamp in read if stamp})
    clocks = {at: stamps.minute_of(text) for at, text in texts.items() if not stamps.day_part(text)}
    if enough(clocks) and down:
        return Across("hour", clocks)
    counts = {at: count for at, text in texts.items() if (count := numbered(text))}
    if enough(counts) and (field := _counted(block, roles, counts)):
        scale = 60 if field == "hour" else 1
        return Across(field, {at: number * scale for at, (_word, number) in counts.items()})
    paths = [at for at, text in texts.items() if names_a_path(text)]
    if len(paths) > 1 and len(paths) >= others and "path" not in roles.values():
        return Across("path", dict.fromkeys(paths, 0))
    return None


def _counted(
    block: Block, roles: Mapping[int, str], counts: Mapping[int, tuple[str, int]]
) -> str | None:
    """Decide what numbered headings count, from the times that the rows give."""
    down = set(roles.values()) & set(TIME_FIELDS)
    kinds, numbers = {kind for kind, _n in counts.values()}, [n for _kind, n in counts.values()]
    kind = kinds.pop() if len(kinds) == 1 else "other"
    if not down - {"block", "hour"}:
        return {"": "period", "other": "period", "day": None}.get(kind, kind)
    if down == {"year"}:
        # "Unit 1" to "Unit 3" are no months, and nor are the stations 101 and 205.
        in_turn = {b - a for a, b in pairwise(numbers)} <= {1, -11} and min(numbers) <= 12
        if not in_turn or (kind in ("other", "path") and len(numbers) not in (12, 48, 52, 53)):
            return None
        return kind if kind in ("month", "week", "day") else "period"
    if kind in ("hour", "block"):
        return kind
    days = {
        stamp.day
        for at in roles
        if roles[at] == "date"
        for stamp in stamps.settled([stamps.read_stamp(c, serials=True) for c in block.cells(at)])
        if stamp
    }
    daily = "day" in down or len(days) > 4
    if kind != "path" and max(numbers) == len(numbers) == 31 and not daily and "period" not in down:
        return "day"
    if kind != "path" and daily and len(numbers) in (24, 25, 48):
        return "hour" if len(numbers) < 48 else "block"
    in_turn = numbers == list(range(numbers[0], numbers[0] + len(numbers))) and numbers[0] <= 1
    is_path = kind in ("path", "period") or (kind == "" and in_turn)
    return "path" if is_path and len(numbers) > 1 and "path" not in roles.values() else None


def _unnamed_periods(block: Block, roles: Mapping[int, str]) -> Across | None:
    """After a path's name, columns are its periods. After a year, twelve are its months."""
    values = [at for at, role in roles.items() if role == "value"]
    down = set(roles.values()) & set(TIME_FIELDS)
    if not down and {"path", "probability"} & set(roles.values()):
        periods = [at for at in values if not is_summary(block.headings.get(at, ""))]
        return Across("period", {at: n for n, at in enumerate(periods, 1)}) if periods else None
    # A thirteenth is the year's total.
    if down != {"year"} or len(values) not in (12, 13):
        return None
    initials = "".join(block.headings.get(at, "-")[0] for at in values[:12]).upper()
    if "-" in initials or initials in MONTH_INITIALS:
        return Across("date", {at: Stamp(0, month) for month, at in enumerate(values[:12], 1)})
    return None


def _settle_beside(
    block: Block, roles: dict[int, str], chosen: Mapping[int, str], across: Across
) -> None:
    """Give roles to the columns beside the values.

    Numbers before the values name or number their rows, and those after them are left out.
    """
    roles.update(dict.fromkeys(across.values, "value"))
    for at in [at for at, role in roles.items() if role == "value" and at not in across.values]:
        cells = block.cells(at)
        before = at < min(across.values) and at not in chosen
        needs_times = across.field in ("year", "path") and not set(roles.values()) & {*TIME_FIELDS}
        if before and needs_times:
            roles[at] = "period"
        elif before and all(cell_text(cell).isdecimal() or month_number(cell) for cell in cells):
            roles[at] = "name"
        else:
            roles[at] = IGNORED
