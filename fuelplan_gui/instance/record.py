"""The study's record of past periods, and its budget. No solver reads either."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, get_args

from fuelplan_gui.instance.cargo import Direction
from fuelplan_gui.instance.parameters import BUILT_IN_VALUES

CargoStatus = Literal["ordered", "delivered", "cancelled", "delayed"]
CARGO_STATUSES: tuple[CargoStatus, ...] = get_args(CargoStatus)
# The parameters that a period's cash depends on.
COSTED_PARAMETERS = (
    "production",
    "increase-limit",
    "increase-cost",
    "decrease-limit",
    "decrease-cost",
    "stock-min",
    "stock-max",
    "shortfall-cost",
    "excess-cost",
    "holding-cost",
    "emergency-price",
    "disposal-price",
)


@dataclass(frozen=True, slots=True)
class RecordedCargo:
    """A cargo that was due or decided in a period.

    It is due `due_in` periods later, not counting a delay. Its `cash`, with fees and charges, is
    booked when it is due, so a cargo that is cancelled or delayed early is listed again then. A
    delayed cargo is listed once more when it arrives, with only what had not been booked.
    """

    cargo: str
    status: CargoStatus
    volume: float
    price: float
    cash: float = 0.0
    due_in: int = 0
    direction: Direction = "import"
    supplier: str = ""

    @property
    def sign(self) -> int:
        return 1 if self.direction == "import" else -1

    @property
    def booked(self) -> float:
        """Give the part of its cash that belongs to the period that lists it."""
        return 0.0 if self.due_in else self.cash


@dataclass(frozen=True, slots=True)
class AdvisedOrder:
    cargo: str
    volume: float


@dataclass(frozen=True, slots=True)
class BudgetPeriod:
    """The budget for one period.

    `volume` is the fuel to be bought, at a mean `price`. `cash` has every other cost too.
    """

    demand: float
    volume: float
    price: float
    cash: float
    start: date | None = None


@dataclass(frozen=True, slots=True)
class RecordedPeriod:
    """What was foreseen for a period, and what happened in it.

    `demand` is thermal demand, and `inflow` what it was worked out from, if the history is of
    inflows. `stock` is the closing stock. `in_force` has the study's costs and limits at the time,
    so that a corrected figure corrects the cash too.
    """

    demand: float
    opening_stock: float
    stock: float
    forecast_mean: float
    forecast_low: float
    forecast_high: float
    start: date | None = None
    label: str = ""
    inflow: float | None = None
    other_demand: float = 0.0
    production: float = 0.0
    emergency: float = 0.0
    disposal: float = 0.0
    penalty: float = 0.0
    measured: bool = False
    planned_stock: float | None = None
    planned_cash: float | None = None
    in_force: Mapping[str, float] = field(default_factory=dict)
    cargoes: tuple[RecordedCargo, ...] = ()
    advised: tuple[AdvisedOrder, ...] = ()
    budget: BudgetPeriod | None = None

    def value(self, parameter: str) -> float:
        return self.in_force.get(parameter, BUILT_IN_VALUES[parameter])

    def delivered(self, direction: Direction) -> float:
        moved = (each for each in self.cargoes if each.status == "delivered")
        return math.fsum(each.volume for each in moved if each.direction == direction)

    @property
    def stock_by_sum(self) -> float:
        """Give the closing stock that the flows give. It is negative if the tanks ran dry."""
        came = self.opening_stock, self.production, self.delivered("import"), self.emergency
        went = self.demand, self.other_demand, self.delivered("export"), self.disposal
        return round(math.fsum(came) - math.fsum(went), 9) + 0.0

    @property
    def unexplained(self) -> float:
        """Give how far the closing stock is above what the flows give."""
        return round(self.stock - self.stock_by_sum, 6) + 0.0

    def costs(self) -> dict[str, float]:
        """Give the period's cash by kind, with earnings negative.

        Production that is off its plan by more than the limit was no choice, and is not charged.
        """
        value = self.value
        change = self.production - value("production")
        amounts = {
            "increase": min(change, value("increase-limit")),
            "decrease": min(-change, value("decrease-limit")),
            "shortfall": value("stock-min") - self.stock,
            "excess": self.stock - value("stock-max"),
            "holding": self.stock,
        }
        return {
            "cargoes": math.fsum(each.booked for each in self.cargoes),
            **{kind: max(0.0, each) * value(f"{kind}-cost") for kind, each in amounts.items()},
            "emergency": self.emergency * self.in_force.get("emergency-price", 0.0),
            "disposal": -self.disposal * self.in_force.get("disposal-price", 0.0),
            "penalty": self.penalty,
        }

    @property
    def cash(self) -> float:
        return float(f"{math.fsum(self.costs().values()):.13g}") + 0.0


@dataclass(frozen=True, slots=True)
class KeptText:
    """A part of a file's record that is saved again as it stood, after `position` periods.

    It could not be read, for that `cause`. With no cause it is a comment.
    """

    text: str
    position: int
    cause: str = field(default="", compare=False)
    line: int | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Record:
    """What happened in past periods, oldest first.

    `budget` is for the periods to come, since a past period holds its own.
    """

    periods: tuple[RecordedPeriod, ...] = ()
    budget: tuple[BudgetPeriod, ...] = ()
    kept: tuple[KeptText, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.periods or self.budget or self.kept)

    @property
    def damaged(self) -> list[KeptText]:
        return [each for each in self.kept if each.cause]
