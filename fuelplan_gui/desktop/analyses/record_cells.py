"""The Record page's tables that can be typed in: past periods, their cargoes, and the budget."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject

from fuelplan_gui.analysis.budget import typed_over
from fuelplan_gui.desktop.grids.grid_model import GridModel, ShownCell, Spot
from fuelplan_gui.desktop.widgets.entries import read_amount, read_price
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.record import BudgetPeriod, Record, RecordedCargo
from fuelplan_gui.language import N_, _, decimal_mark, money_decimals
from fuelplan_gui.next_month.corrections import can_correct, with_cargo_figure, with_figure
from fuelplan_gui.wording.findings import record as words

# The function is given the name of the edit, and the record as it is to be.
Correct = Callable[[str, Record], None]

_PRICES = ("emergency-price", "disposal-price")
_UNITLESS = ("inflow", "advised", "cargo", "supplier", "status")


def _figure(value: float | None, decimals: int = 6, **look: Any) -> ShownCell:
    return ShownCell("" if value is None else show_exact(round(value, decimals) + 0.0), **look)


class _RecordCells(GridModel):
    """The base of the record's tables.

    `COLUMNS` has each column's heading, by the name of what it shows.
    """

    FILLS_RIGHT = False
    COLUMNS: Mapping[str, str]

    def __init__(self, parent: QObject, correct: Correct) -> None:
        super().__init__(parent)
        self._correct = correct
        self._study = Instance()
        self._keys = list(self.COLUMNS)
        self._names: list[str] = []

    def show(self, study: Instance) -> None:
        self._study = replace(study)
        self._names = words.period_names(study)
        self._lay_out()
        self.refresh()

    def column_heading(self, column: int) -> str:
        key, volume, money = self._keys[column], self._study.volume_unit, self._study.currency
        unit = money if key.endswith(("cash", "penalty")) else "" if key in _UNITLESS else volume
        if key.endswith("price"):
            unit = f"{money}/{volume}" if money and volume else ""
        return "\n".join(filter(None, (_(self.COLUMNS[key]), unit)))

    def read(self, row: int, column: int, text: str) -> object:
        key = self._keys[column]
        if key == "supplier":
            return text.strip()
        if key == "stock" and not text:
            return None
        reader = read_price if key in ("price", "cash", "penalty") else read_amount
        return reader(text or "0", decimal_mark())

    def write(self, action: str, values: Mapping[Spot, Any]) -> None:
        record = self._study.record
        for (row, column), value in values.items():
            record = self._with(record, row, self._keys[column], value)
        self._correct(action, record)

    def _lay_out(self) -> None:
        raise NotImplementedError

    def _with(self, record: Record, row: int, key: str, value: Any) -> Record:
        raise NotImplementedError


class RecordedPeriodCells(_RecordCells):
    """The newest period comes first. A column that no period needs is left out."""

    COLUMNS = {
        "inflow": N_("Real inflow"),
        "demand": N_("Thermal demand"),
        "forecast_mean": N_("Foreseen"),
        "range": N_("The tree's range"),
        "stock": N_("Closing stock"),
        "planned_stock": N_("Planned stock"),
        "cash": N_("Cash"),
        "planned_cash": N_("Planned cash"),
        "other_demand": N_("Other demand"),
        "production": N_("Production"),
        "emergency": N_("Emergency fuel"),
        "emergency-price": N_("Emergency price"),
        "disposal": N_("Disposal"),
        "disposal-price": N_("Disposal price"),
        "penalty": N_("Penalty"),
        "unexplained": N_("Unexplained"),
        "advised": N_("Advised orders"),
    }
    _FIXED = ("forecast_mean", "range", "planned_stock", "cash", "planned_cash", "unexplained")

    def shape(self) -> tuple[int, int]:
        return len(self._names), len(self._keys)

    def row_heading(self, row: int) -> str:
        return self._names[-1 - row]

    def editable(self, row: int, column: int) -> bool:
        return self._keys[column] not in (*self._FIXED, "advised")

    def cell(self, row: int, column: int) -> ShownCell:
        period, key = self._study.record.periods[-1 - row], self._keys[column]
        if key == "range":
            return ShownCell(words.range_text(period), numeric=False, shaded=True)
        if key == "advised":
            return ShownCell(words.advised_text(period), numeric=False, shaded=True)
        if key in _PRICES:
            used = getattr(period, key.removesuffix("-price"))
            return _figure(
                period.in_force.get(key) if used else None,
                wrong=key not in period.in_force,
                placeholder=_("needed") if used else "",
            )
        value = getattr(period, key)
        if key in self._FIXED:
            decimals = money_decimals if key.endswith("cash") else words.volume_decimals
            return _figure(value, decimals(value or 0), shaded=True)
        return _figure(value, inherited=key == "stock" and not period.measured)

    def tip(self, row: int | None, column: int | None) -> str:
        key = "" if column is None else self._keys[column]
        if key == "stock":
            return _("A stock in italics was worked out. Type a measured one, or clear it to have "
                     "it worked out.")  # fmt: skip
        if key == "unexplained":
            return _("How far the closing stock is above what the period's figures add up to.")
        return ""

    def _lay_out(self) -> None:
        periods = self._study.record.periods
        needs = {name: name.removesuffix("-price") for name in (*_PRICES, "penalty", "unexplained")}
        unused = {key for key, name in needs.items() if not any(getattr(p, name) for p in periods)}
        unused |= {"inflow"} if all(each.inflow is None for each in periods) else set()
        self._keys = [key for key in self.COLUMNS if key not in unused]

    def _with(self, record: Record, row: int, key: str, value: Any) -> Record:
        return with_figure(self._study, record, len(record.periods) - 1 - row, key, value)


class RecordedCargoCells(_RecordCells):
    COLUMNS = {
        "cargo": N_("Cargo"),
        "supplier": N_("Supplier"),
        "status": N_("What became of it"),
        "volume": N_("Volume"),
        "price": N_("Price paid"),
        "cash": N_("Cash"),
    }
    # Each row's period, and its place among that period's cargoes.
    _places: tuple[tuple[int, int], ...] = ()

    def shape(self) -> tuple[int, int]:
        return len(self._places), len(self._keys)

    def row_heading(self, row: int) -> str:
        return self._names[self._places[row][0]]

    def editable(self, row: int, column: int) -> bool:
        return can_correct(self._cargo(row), self._keys[column])

    def cell(self, row: int, column: int) -> ShownCell:
        cargo, key, fixed = self._cargo(row), self._keys[column], not self.editable(row, column)
        if key in ("cargo", "supplier", "status"):
            text = words.status_text(cargo) if key == "status" else getattr(cargo, key)
            return ShownCell(text, numeric=False, shaded=fixed)
        if key == "cash":
            return _figure(None if cargo.due_in else cargo.cash, 2, shaded=fixed)
        return _figure(getattr(cargo, key), shaded=fixed)

    def tip(self, row: int | None, column: int | None) -> str:
        if row is not None and self._cargo(row).due_in:
            return _("It is booked in the period when it is due. Until then, correct an order on "
                     "the Cargoes tab.")  # fmt: skip
        return ""

    def _cargo(self, row: int) -> RecordedCargo:
        index, place = self._places[row]
        return self._study.record.periods[index].cargoes[place]

    def _lay_out(self) -> None:
        periods = reversed(list(enumerate(self._study.record.periods)))
        self._places = tuple(
            (index, at) for index, each in periods for at in range(len(each.cargoes))
        )

    def _with(self, record: Record, row: int, key: str, value: Any) -> Record:
        return with_cargo_figure(record, *self._places[row], key, value)


class BudgetCells(_RecordCells):
    """The periods to come follow the past ones that had a budget."""

    COLUMNS = {
        "demand": N_("Thermal demand"),
        "volume": N_("Fuel to buy"),
        "price": N_("Mean price"),
        "cash": N_("Cash"),
    }
    _past: tuple[int, ...] = ()

    def shape(self) -> tuple[int, int]:
        return len(self._past) + len(self._study.record.budget), len(self._keys)

    def row_heading(self, row: int) -> str:
        if row < len(self._past):
            return self._names[self._past[row]]
        start, calendar = self._line(self._study.record, row).start, self._study.calendar
        if start:
            return Calendar(start, calendar.step if calendar else "month").name(1)
        return self._study.period_name(row - len(self._past) + 1)

    def editable(self, row: int, column: int) -> bool:
        return True

    def cell(self, row: int, column: int) -> ShownCell:
        figure = getattr(self._line(self._study.record, row), self._keys[column])
        return _figure(figure, 2 if abs(figure) >= 10 else 4)

    def tip(self, row: int | None, column: int | None) -> str:
        return _("Type over any figure. The cash follows a new volume or price.")

    def _line(self, record: Record, row: int) -> BudgetPeriod:
        past = record.periods[self._past[row]].budget if row < len(self._past) else None
        return past or record.budget[row - len(self._past)]

    def _lay_out(self) -> None:
        periods = self._study.record.periods
        self._past = tuple(index for index, each in enumerate(periods) if each.budget)

    def _with(self, record: Record, row: int, key: str, value: Any) -> Record:
        line = typed_over(self._line(record, row), key, value)
        if row < len(self._past):
            periods, index = list(record.periods), self._past[row]
            periods[index] = replace(periods[index], budget=line)
            return replace(record, periods=tuple(periods))
        budget = list(record.budget)
        budget[row - len(self._past)] = line
        return replace(record, budget=tuple(budget))
