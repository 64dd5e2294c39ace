"""Cargoes from a table with a row for each."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import cast

from fuelplan_gui.formats.numbers import quoted, read_share
from fuelplan_gui.formats.tables.cargo_dates import CargoDates
from fuelplan_gui.formats.tables.cargo_units import is_flat
from fuelplan_gui.formats.tables.cell_numbers import could_be_two_sizes, decimal_mark_of, read_list
from fuelplan_gui.formats.tables.durations import (
    TIME_WORDS,
    Duration,
    read_duration,
    time_unit,
    with_deadline,
)
from fuelplan_gui.formats.tables.grid import Grid, cell_text
from fuelplan_gui.formats.tables.headings import (
    CARGO_FIELDS,
    DIRECTIONS,
    Field,
    field_named,
    match,
    plain,
    title_of,
    without_unit,
    words,
)
from fuelplan_gui.formats.tables.table import Table, TableChoices
from fuelplan_gui.instance.calendar import TimeStep
from fuelplan_gui.instance.cargo import Cancel, Cargo, Delay, Direction
from fuelplan_gui.instance.checks.contract_checks import periods_and_days, price_and_premium
from fuelplan_gui.instance.limits import refuse_above_limits
from fuelplan_gui.instance.quantity import exact
from fuelplan_gui.language import N_, _

FIELDS = (
    *CARGO_FIELDS,
    Field("committed", N_("Committed"), "firm, comprometido, firme"),
    Field(
        "laycan-end",
        N_("End of laycan"),
        "laycan end, laycan to, cancelling date, fin de laycan, laycan fin, laycan hasta",
    ),
)
# Each deadline in periods, and the same in days.
DEADLINES = {"lead-time": "lead-days", "notice": "notice-days"}
_DAY_WORDS = {"eta", "laycan", "laydays", "arrival", "delivery", "llegada", "arribo", "entrega"}
_CANCELLING = {"cancel", "cancellation", "cancelation", "cancellationcharge", "cancelacion"}
_PER = re.compile(r"(/|\bp[eo]r\b)\s*(?!\s|cargo|ship|vessel|voyage|carga|buque|viaje)", re.I)
_EITHER_WAY = re.compile(r"(±|\+\s*/?\s*-)\s*")
# No contract has a deadline of so many periods.
_LIKELY_DAYS = {"month": 7, "week": 27}


def cargo_table(grid: Grid, choices: TableChoices | None = None) -> Table:
    return Table(grid, match_cargo_headings, choices)


def match_cargo_headings(headings: Mapping[int, str]) -> dict[int, str]:
    mapping = match(headings, FIELDS)
    for column, heading in headings.items():
        key = _by_its_unit(heading, mapping.get(column))
        if key is None:
            mapping.pop(column, None)
        elif key not in mapping.values():
            mapping[column] = key
        # Size 1, Size 2 and so on.
        stem = without_unit(heading).rstrip("0123456789 ")
        if stem != without_unit(heading) and field_named(stem, FIELDS) in ("sizes", "volume"):
            mapping.setdefault(column, "sizes")
    if "period" not in mapping.values():
        return {at: "period" if key == "arrives" else key for at, key in mapping.items()}
    # Beside a column of months, one of laycans gives the day.
    for column, heading in headings.items():
        unused = column not in mapping and "arrives" not in mapping.values()
        of_days = _DAY_WORDS.intersection(words(heading)) and not time_unit(heading)
        if unused and of_days and field_named(heading, FIELDS) == "period":
            mapping[column] = "arrives"
    return mapping


def _by_its_unit(heading: str, key: str | None) -> str | None:
    """A heading's unit may say what its words leave open, or overrule them."""
    if key is None and time_unit(heading):
        name = " ".join(word for word in words(heading) if word not in TIME_WORDS)
        found = field_named(name, FIELDS)
        key = found if found in (*DEADLINES, "delay-periods") else None
    if key in DEADLINES and time_unit(heading) == "day":
        return DEADLINES[key]
    per_unit = _is_per_unit(heading)
    cancelling = plain(without_unit(heading).split("/")[0]).removesuffix("usd") in _CANCELLING
    if cancelling and (per_unit or is_flat(heading)):
        return "cancel-cost" if per_unit else "cancel-fee"
    if per_unit and key in ("fee", "cancel-fee", "delay-fee"):
        return None if key == "fee" else key.replace("fee", "cost")
    return key


def check_cargo_columns(table: Table) -> None:
    name = "supplier" if table.columns("supplier") and not table.columns("id") else "id"
    needed = (name, "period") if table.columns("premium") else (name, "period", "price")
    table.check_columns(FIELDS, needed, repeatable="sizes")
    _warn_of_bare_freight(table)
    refuse_above_limits(cargoes=len(table.rows))


def read_cargoes(
    table: Table, dates: CargoDates, due: Mapping[int, range | None], *, offered: bool = False
) -> tuple[Cargo, ...]:
    """Read the rows in `due`, which gives their periods. Problems are left in the table.

    With `offered`, a volume is the size of an offer unless its row says that it is committed.
    """
    doubtful = _commas_may_part_sizes(table)
    cargoes = {
        row: _dated(
            _cargo(table, row, doubtful, offered), table, row, dates, periods or range(1, 2)
        )
        for row, periods in due.items()
    }
    days = _days_of_arrival(table, dates, cargoes)
    return tuple(
        _with_durations(replace(cargo, arrives=days[row]), table, row, dates.step)
        for row, cargo in cargoes.items()
    )


def _days_of_arrival(
    table: Table, dates: CargoDates, cargoes: Mapping[int, Cargo]
) -> dict[int, date | None]:
    column = table.column("arrives")
    if column is not None and (
        column in table.choices.columns or field_named(table.headings[column], FIELDS) == "arrives"
    ):
        return {row: dates.day(row, "arrives") for row in cargoes}
    days = {
        row: dates.day_in(row, "arrives", cargo.period) or dates.day_in(row, "period", cargo.period)
        if not cargo.standing and cargo.last_period is None
        else None
        for row, cargo in cargoes.items()
    }
    calendar = dates.instance.calendar
    in_days = any(table.columns(key) for key in DEADLINES.values())
    firsts = (
        calendar and day == calendar.first_day(cargoes[row].period)
        for row, day in days.items()
        if day
    )
    # A spreadsheet stores a month as its first day.
    whole_periods = all(firsts) and not in_days and not dates.has_laycans()
    return dict.fromkeys(days) if whole_periods else days


def _with_durations(cargo: Cargo, table: Table, row: int, step: TimeStep) -> Cargo:
    for key, in_days in DEADLINES.items():
        given = {each: _duration(table, row, each) for each in (key, in_days)}
        if all(given.values()):
            table.error(periods_and_days(in_days), row, in_days)
        column = in_days if given[in_days] else key
        cargo, remark = with_deadline(cargo, key, given[column], step)
        if remark:
            table.warn(remark, row, column)
        elif (bare := given[key]) and not bare.unit and bare.number >= _LIKELY_DAYS[step]:
            message = _('This is read as {periods}. If it is in days, add "(days)" to its heading.')
            table.warn(message.format(periods=Duration(bare.number, step)), row, key)
    if cargo.standing and (every := _duration(table, row, "every")):
        cargo = replace(cargo, every=_whole_periods(table, row, "every", every, step))
    unit = time_unit(_heading(table, "delay-periods"))
    if unit is None:
        return cargo
    delays: dict[int, Delay] = {}
    for delay in cargo.delays:
        periods = _whole_periods(table, row, "delay-periods", Duration(delay.periods, unit), step)
        delays.setdefault(periods, replace(delay, periods=periods))
    return replace(cargo, delays=tuple(delay for delay in delays.values() if delay.periods))


def _whole_periods(table: Table, row: int, key: str, duration: Duration, step: TimeStep) -> int:
    periods = duration.nearest_periods(step)
    if duration.days(step) is not None:
        message = _("The plan counts in whole periods, so {given} becomes {periods}.")
        table.warn(message.format(given=duration, periods=Duration(periods, step)), row, key)
    return periods


def _duration(table: Table, row: int, key: str) -> Duration | None:
    heading = _heading(table, key)
    if key in DEADLINES.values() and not time_unit(heading):
        heading += " (days)"
    return table.read(row, key, lambda text, mark: read_duration(text, mark, heading))


def _heading(table: Table, key: str) -> str:
    column = table.column(key)
    return "" if column is None else table.full_heading(column)


def _dated(cargo: Cargo, table: Table, row: int, dates: CargoDates, due: range) -> Cargo:
    horizon, until = dates.instance.horizon, dates.periods(row, "last-period")
    if cargo.standing:
        return replace(cargo, period=due[0], last_period=until[-1] if until else None)
    if len(due) > 1 and cargo.committed:
        message = _("A committed cargo is due in one period, not in a window.")
        table.ask(message, "laycan", row, "period")
    last = until[-1] if until else min(due[-1], horizon) if len(due) > 1 else None
    for key, period in (("period", due[0]), ("last-period", last)):
        if period is not None and dates.is_date(row, key) and not 1 <= period <= horizon:
            if key == "last-period" and period > horizon:
                table.warn(_("Its window is cut at the last period."), row, key)
                last = horizon
            else:
                table.error(dates.not_a_period(dates.text(row, key)), row, key)
    return replace(cargo, period=due[0], last_period=last)


def _commas_may_part_sizes(table: Table) -> bool:
    """Tell whether commas may separate the sizes, since 10,15 does not show a decimal mark."""
    columns = table.columns("sizes")
    if len(columns) != 1 or table.choices.decimal == ",":
        return False
    if any(re.search(r"\d,\d\d?,\d", cell_text(cell)) for cell in table.cells(columns[0])):
        return True
    sizes = set(filter(could_be_two_sizes, table.cells(columns[0])))
    others = (cell for cells in table.figures() for cell in cells if cell not in sizes)
    return bool(sizes) and decimal_mark_of(others) != ","


def _sizes(table: Table, row: int, column: int, doubtful: bool) -> tuple[float, ...]:
    if doubtful and could_be_two_sizes(table.cell(row, column)):
        listed = table.read(row, column, lambda text, _mark: read_list(text, None)) or ()
        return tuple(table.converted(column, size) for size in listed)
    sizes = _list(table, row, column)
    text = cell_text(table.cell(row, column))
    # 50 100 is an ordinary list, but no seller offers 12 or else 500.
    if re.fullmatch(r"\d{1,3} \d{3}", text) and len(sizes) == 2 and sizes[1] > 4 * sizes[0]:
        message = _("{text} is read as two sizes. If it is one, write it with no space.")
        table.warn(message.format(text=quoted(text)), row, column)
    return sizes


def _cargo(table: Table, row: int, doubtful: bool, offered: bool) -> Cargo:
    priced_by = (
        "price" if _is_empty(table, row, "premium") and table.columns("price") else "premium"
    )
    for key in ("period", priced_by):
        if _is_empty(table, row, key):
            message = _('"{field}" is empty; every cargo needs one.')
            table.error(message.format(field=title_of(key, FIELDS)), row, key)
    sizes = tuple(
        size for at in table.columns("sizes") for size in _sizes(table, row, at, doubtful)
    )
    committed = table.truth(row, "committed")
    if committed is False or (committed is None and offered):
        sizes, volume = sizes + _list(table, row, "volume"), None
    else:
        volume = table.number(row, "volume")
    if committed and volume is None and len(sizes) == 1:
        volume, sizes = sizes[0], ()
    elif committed and volume is None:
        table.error(_("A committed cargo needs one volume."), row, "committed")
    every, ships = _duration(table, row, "every"), table.whole(row, "ships")
    cargo = Cargo(
        id=table.text(row, "id"),
        direction=cast(Direction, table.word(row, "direction", DIRECTIONS) or "import"),
        sizes=sizes,
        volume=volume,
        required=bool(table.truth(row, "required")),
        every=every.number if every else None,
        ships=1 if ships is None else ships,
        supplier=table.text(row, "supplier"),
        cancel=_cancel(table, row),
        delays=_delays(table, row),
    )
    return _with_terms(cargo, table, row)


def _is_empty(table: Table, row: int, key: str) -> bool:
    return cell_text(table.cell(row, key)) in ("", "-", "–", "—")


def _list(table: Table, row: int, key: str | int) -> tuple[float, ...]:
    return tuple(table.converted(key, each) for each in table.read(row, key, read_list) or ())


def _cancel(table: Table, row: int) -> Cancel | None:
    allowed = table.truth(row, "cancel")
    cost, fee = table.number(row, "cancel-cost"), table.number(row, "cancel-fee")
    if allowed is False and (cost or fee):
        table.warn(
            _("It cannot be cancelled, so its charges for that are left out."), row, "cancel"
        )
    if allowed is False or (allowed is None and cost is None and fee is None):
        return None
    if allowed is None and not cost and not fee:
        table.warn(_("With a charge of 0, this cargo can be cancelled for free."), row)
    return Cancel(cost or 0.0, fee or 0.0)


def _delays(table: Table, row: int) -> tuple[Delay, ...]:
    lengths = _list(table, row, "delay-periods")
    charges = []
    for key in ("delay-cost", "delay-fee"):
        figures = _list(table, row, key)
        if len(figures) > 1 and len(figures) != len(lengths):
            table.error(_("Give one figure, or one for each length of delay."), row, key)
        elif any(figures) and not lengths:
            table.error(
                _('A charge for a delay needs its length, under "Delay lengths".'), row, key
            )
        charges.append(figures if len(figures) > 1 else (figures or (0.0,)) * len(lengths))
    if not all(length.is_integer() for length in lengths):
        table.error(_("A delay is a whole number of periods."), row, "delay-periods")
    # A lone 0 is how a table says "no delay".
    if lengths == (0,) and table.cell(row, "delay-cost") is None:
        return ()
    return tuple(Delay(int(n), *rest) for n, *rest in zip(lengths, *charges, strict=False))


def _is_per_unit(heading: str) -> bool:
    """Freight is as often quoted for each tonne as for the ship."""
    return bool(_PER.search(heading))


def _warn_of_bare_freight(table: Table) -> None:
    column = table.column("fee")
    if column is not None and words(table.headings.get(column, "")) in (("freight",), ("flete",)):
        message = _("This is read as one flat charge for the cargo. Freight for each unit belongs "
                    "in the price or the premium.")  # fmt: skip
        table.warn(message, table.header_row, column)


def _with_terms(cargo: Cargo, table: Table, row: int) -> Cargo:
    price, premium = table.number(row, "price"), table.number(row, "premium")
    if price is not None and premium is not None:
        table.error(price_and_premium(), row, "premium")
    fee, tolerance = table.number(row, "fee") or 0.0, _tolerance(table, row)
    return replace(cargo, price=price or 0.0, premium=premium, fee=fee, tolerance=tolerance)


def _tolerance(table: Table, row: int) -> float:
    column, cell = table.column("tolerance"), table.cell(row, "tolerance")
    if isinstance(cell, str) and _EITHER_WAY.match(cell.strip()):
        share = table.read(row, "tolerance", _read_either_way) or 0.0
    else:
        share = table.read(row, "tolerance", read_share) or 0.0
    has_sign = "%" in str(cell) or (row, column) in table.grid.percent
    if column is None or has_sign or "%" not in table.headings.get(column, ""):
        return share
    if 0 < share < 1:
        table.error(_("This could be a share or a percentage. Add the % sign."), row, column)
    return float(exact(share) / 100)


def _read_either_way(text: str, _mark: str | None) -> float:
    return read_share(_EITHER_WAY.sub("", text, count=1))
