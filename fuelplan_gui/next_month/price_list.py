"""New prices from a list of offers and periods, or from an exchange's forward curve."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from fuelplan_gui.formats.series.curves import Curve, find_curve
from fuelplan_gui.formats.tables.cell_numbers import bare, decimal_mark_of, read_cell
from fuelplan_gui.formats.tables.grid import Cell, Grid, cell_text
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.labelled_calendar import calendar_of_labels
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.spelling import plain_name
from fuelplan_gui.language import _, in_every_language, show_month
from fuelplan_gui.next_month.prices import Priced, prices_of

_PREMIUM_WORDS = {"premium", "prima"}
_VOLUME_WORDS = {"size", "sizes", "volume", "quantity", "tamaño", "tamaños", "volumen", "cantidad"}


@dataclass(frozen=True)
class PriceList:
    """The prices that were read from a list.

    `left_out` names the rows that are no offer or period of the study. `not_covered` names the
    periods for which a curve has no price.
    """

    prices: dict[Priced, float]
    left_out: list[str]
    not_covered: Sequence[str] = ()


def is_price_list(grid: Grid) -> bool:
    """Tell whether the table has just two columns, and no hidden rows."""
    return not grid.hidden and len({at for cells in grid.rows.values() for at in cells}) == 2


def curve_in(instance: Instance, grid: Grid) -> Curve | None:
    """Find a forward curve. A table that names offers, or the study's own weeks, is none."""
    calendar = _calendar(instance)
    curve = find_curve(grid, calendar.start if calendar else date.today())
    if curve is None:
        return None
    offers = {plain_name(cargo.id) for cargo in instance.cargoes}
    names_offers = any(plain_name(cell_text(c)) in offers for line in grid.lines for c in line)
    if is_price_list(grid):
        # Its rows may be weeks, or the index for all periods.
        weekly = calendar is None or calendar.step == "week"
        others = [
            line for row, line in enumerate(grid.lines, 1) if weekly or row not in curve.months
        ]
        names_offers |= any(_named(instance, cell) for line in others for cell in line if cell)
    return None if names_offers else curve


def read_curve(instance: Instance, curve: Curve, column: str) -> PriceList:
    """Give each period's index the price of its month. A week is in the month of its middle."""
    calendar, known = _calendar(instance), prices_of(instance)
    if Priced("index", "1") not in known:
        message = _("This is a forward curve, but no cargo follows the price index. Give a cargo "
                    "a premium over the index, or list prices by cargo.")  # fmt: skip
        raise InputError(message)
    if calendar is None:
        raise InputError(_("This is a forward curve, but the study's periods have no dates. Give "
                           "the study a calendar."))  # fmt: skip
    by_month, periods = curve.prices(column), range(1, instance.horizon + 1)
    months = {at: (calendar.first_day(at) + timedelta(3)).replace(day=1) for at in periods}
    prices = {Priced("index", str(at)): by_month[m] for at, m in months.items() if m in by_month}
    if not prices:
        message = _("The curve has no price from {first} to {last}. Use a newer one.")
        first, last = show_month(months[1]), show_month(months[instance.horizon])
        raise InputError(message.format(first=first, last=last))
    kept = [instance.period_name(at) for at, month in months.items() if month not in by_month]
    return PriceList(prices, curve.left_out, kept)


def read_price_list(instance: Instance, grid: Grid) -> PriceList:
    """A row names an offer, a period, or the index for all periods. Headings are optional."""
    names, figures = sorted({at for cells in grid.rows.values() for at in cells})
    if not any(_named(instance, cells.get(names)) for cells in grid.rows.values()):
        names, figures = figures, names
    known = prices_of(instance)
    mark = decimal_mark_of(cells.get(figures) for cells in grid.rows.values())
    prices: dict[Priced, float] = {}
    rows: dict[tuple[Priced, ...], int] = {}
    left_out, heading = [], ""
    for row, cells in grid.rows.items():
        name, cell = cells.get(names), cells.get(figures)
        keys = tuple(key for key in _named(instance, name) if key in known)
        if cell is None:
            continue
        if not keys and not re.search(r"^\W*\d", bare(cell_text(cell))):
            heading = plain_name(cell_text(cell))
        elif not keys:
            left_out.append(cell_text(name))
        else:
            try:
                if rows.setdefault(keys, row) != row:
                    raise InputError(_("It is also in row {row}.").format(row=rows[keys]))
                _refuse_other_kind(keys[0], heading)
                prices |= dict.fromkeys(keys, read_cell(cell, mark, grid.decimal))
            except InputError as error:
                raise InputError([grid.problem("error", str(error), row, figures)]) from None
    if not prices:
        raise InputError(_("No row names an offer of the new study, or a period of its index."))
    return PriceList(prices, left_out)


def _refuse_other_kind(key: Priced, heading: str) -> None:
    words = re.findall(r"\w+", heading)
    if _VOLUME_WORDS.intersection(words[:1]):
        raise InputError(_("The column is headed as volumes, and prices are expected."))
    premiums = not _PREMIUM_WORDS.isdisjoint(words)
    if key.kind == "premium" and not premiums:
        message = _('{cargo} follows the price index. If this is its premium, head the column '
                    '"Premium".')  # fmt: skip
        raise InputError(message.format(cargo=key.name))
    if key.kind == "price" and premiums:
        raise InputError(_("{cargo} has a fixed price, and no premium.").format(cargo=key.name))


def _named(instance: Instance, cell: Cell) -> list[Priced]:
    text, periods = plain_name(cell_text(cell)), range(1, instance.horizon + 1)
    exact = [each for each in instance.cargoes if each.id == cell_text(cell)]
    if cargoes := exact or [each for each in instance.cargoes if plain_name(each.id) == text]:
        return [Priced("price", cargoes[0].id), Priced("premium", cargoes[0].id)]
    for title in map(plain_name, in_every_language(PARAMETERS["price-index"].label)):
        if text == title:
            return [Priced("index", str(at)) for at in periods]
        text = text.removeprefix(title).strip(" ,:")
    return [Priced("index", str(at)) for at in periods if _is_period(instance, at, cell, text)][:1]


def _is_period(instance: Instance, period: int, cell: Cell, text: str) -> bool:
    if text == plain_name(instance.period_name(period)):
        return True
    calendar = _calendar(instance)
    if calendar is None:
        return False
    if isinstance(cell, date):
        return calendar.period_of(cell) == period
    found = calendar_of_labels([text], calendar.start)
    day = calendar.first_day(period)
    if found and not found.has_year:
        return calendar.step == "month" and found.calendar.start.month == day.month
    return text == day.isoformat() or bool(found and found.calendar == calendar.moved(period - 1))


def _calendar(instance: Instance) -> Calendar | None:
    labelled = calendar_of_labels([each.label for each in instance.periods])
    return instance.calendar or (labelled.calendar if labelled else None)
