"""Cargoes, the ways of changing them, and when each choice is made."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Literal

from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.limits import MAX_DAYS
from fuelplan_gui.instance.source import Element

Direction = Literal["import", "export"]


@dataclass(frozen=True, slots=True)
class Cancel(Element):
    cost: float = 0.0
    fee: float = 0.0


@dataclass(frozen=True, slots=True)
class Delay(Element):
    periods: int = 1
    cost: float = 0.0
    fee: float = 0.0


@dataclass(frozen=True, slots=True)
class Cargo(Element):
    """A cargo that is on offer in `sizes`, or is already committed with a `volume`.

    With a `premium` it follows the price index, and `price` is 0: `prices` gives what it costs.
    With `every` it is a standing offer, and stands for the cargoes in `Instance.cargoes_of`.
    With `arrives`, `lead_days` and `notice_days` may stand instead of `lead_time` and `notice`.
    """

    id: str
    direction: Direction = "import"
    period: int = 1
    price: float = 0.0
    sizes: tuple[float, ...] = ()
    volume: float | None = None
    required: bool = False
    last_period: int | None = None
    lead_time: int | None = None
    notice: int = 0
    cancel: Cancel | None = None
    delays: tuple[Delay, ...] = ()
    premium: float | None = field(default=None, kw_only=True)
    fee: float = field(default=0.0, kw_only=True)
    tolerance: float = field(default=0.0, kw_only=True)
    every: int | None = field(default=None, kw_only=True)
    ships: int = field(default=1, kw_only=True)
    supplier: str = field(default="", kw_only=True)
    arrives: date | None = field(default=None, kw_only=True)
    lead_days: int | None = field(default=None, kw_only=True)
    notice_days: int | None = field(default=None, kw_only=True)
    # The study sets this on each cargo that has `arrives`, so that its days can become periods.
    calendar: Calendar | None = field(default=None, kw_only=True, compare=False, repr=False)

    def with_price(self, price: float) -> "Cargo":
        return replace(self, price=price, premium=None)

    def with_premium(self, premium: float) -> "Cargo":
        return replace(self, price=0.0, premium=premium)

    def due_in(self, period: int) -> "Cargo":
        """Move the cargo to another period of the same calendar, and its day with it."""
        if self.arrives is None or self.calendar is None:
            return replace(self, period=period)
        return replace(self, period=period, arrives=self.calendar.same_day_in(period, self.arrives))

    def without_rights(self) -> "Cargo":
        """Give the cargo as one that can be neither cancelled nor delayed."""
        return replace(self, cancel=None, delays=(), notice=0, notice_days=None)

    @property
    def committed(self) -> bool:
        return self.volume is not None

    @property
    def standing(self) -> bool:
        return self.every is not None

    @property
    def volumes(self) -> tuple[float, ...]:
        return self.sizes if self.volume is None else (self.volume,)

    @property
    def sign(self) -> int:
        """Give 1 for an import, which adds to the stock and the cost, and -1 for an export."""
        return 1 if self.direction == "import" else -1

    @property
    def due_periods(self) -> range:
        return range(self.period, (self.last_period or self.period) + 1)

    def offer_periods(self, horizon: int) -> range:
        """Give the periods in which a standing offer's cargoes are due.

        A cargo whose order date has passed is left out.
        """
        if self.every is None or self.every < 1:
            return range(0)
        first = max(self.period, self.lead_time or 0, 1)
        first += (self.period - first) % self.every
        last = horizon if self.last_period is None else min(horizon, self.last_period)
        return range(first, last + 1, self.every)

    def outlasts(self, horizon: int) -> bool:
        """Tell whether it is a standing offer with a cargo after that period."""
        if self.last_period is None:
            return self.standing
        return any(due > horizon for due in self.offer_periods(self.last_period)[-1:])

    @property
    def lead_periods(self) -> int | None:
        """Give how many periods ahead the order is decided, even if the lead time is in days."""
        return self.lead_time if self.lead_days is None else self._periods_ahead(self.lead_days)

    @property
    def notice_periods(self) -> int:
        """Give how many periods ahead a change is decided, even if the notice is in days."""
        return self.notice if self.notice_days is None else self._periods_ahead(self.notice_days)

    @property
    def rights_lapsed(self) -> bool:
        """Tell whether its deadline in days for cancelling or delaying is before today."""
        return self.notice_days is not None and self.notice_periods > self.period

    def order_period(self, due: int) -> int:
        """Give the period in which the order for that due period is decided. Today is 0."""
        lead = self.lead_periods
        return 0 if lead is None else max(0, due - lead)

    def change_period(self, due: int) -> int:
        """Give the period in which cancelling or delaying is decided."""
        return max(self.order_period(due), due - self.notice_periods)

    def order_deadline(self, due: int, calendar: Calendar) -> date:
        """Give the last day for ordering it, which is before today if the order is late."""
        if self.arrives and self.lead_days is not None:
            return _days_before(self.arrives, self.lead_days)
        return calendar.deadline(0 if self.lead_time is None else due - self.lead_time)

    def change_deadline(self, due: int, calendar: Calendar) -> date:
        """Give the last day for cancelling or delaying it."""
        if self.arrives and self.notice_days is not None:
            return _days_before(self.arrives, self.notice_days)
        return calendar.deadline(self.change_period(due))

    def _periods_ahead(self, days: int) -> int:
        if self.arrives is None:
            # The checks refuse days with no date.
            return 0
        calendar = self.calendar or Calendar(self.arrives.replace(day=1))
        deciding = calendar.deciding_period(_days_before(self.arrives, days))
        return calendar.period_of(self.arrives) - deciding

    def delays_offered(self, due: int, horizon: int) -> tuple[Delay, ...]:
        return tuple(delay for delay in self.delays if due + delay.periods <= horizon)


def _days_before(day: date, days: int) -> date:
    """An unchecked cargo may have more days than a date can hold."""
    return day - timedelta(days=max(0, min(days, MAX_DAYS)))
