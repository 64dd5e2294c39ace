"""The stock at the end of each day, which a period's closing stock can hide.

This is a check on a plan, and no constraint in it. A cargo with a date moves on its day. Demand,
production and cargoes with no date are spread evenly over their period. So are the planned
emergency fuel and disposal, unless the stock needs them sooner.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.solving.plan import Plan

Floats = NDArray[np.float64]
# A limit that is passed by less than this share of the stock is kept.
_ROUNDING = 1e-6


@dataclass(frozen=True)
class DailyBreach:
    """The stock passes a limit with that `chance`, from `first_day` on, by at `most` so much."""

    too_full: bool
    chance: float
    first_day: date
    most: float


@dataclass(frozen=True)
class BetterDays:
    """The days for one cargo that leave the smallest breach, if no other cargo moves.

    `breach` is the mean over the outcomes of the farthest that the stock is past a limit.
    """

    cargo: str
    days: tuple[date, ...]
    breach: float


@dataclass(frozen=True)
class DateTrouble:
    """A period in which dated cargoes take the stock past its limits. `dates` are by cargo."""

    dates: Mapping[str, date]
    breaches: tuple[DailyBreach, ...]
    better: tuple[BetterDays, ...]


class DailyStock:
    """One period of a plan. Each array has a row for each of the period's nodes."""

    def __init__(self, instance: Instance, plan: Plan, period: int) -> None:
        calendar, tree = instance.calendar, instance.tree
        assert calendar is not None
        first = calendar.first_day(period)
        self.days = [
            first + timedelta(n) for n in range((calendar.last_day(period) - first).days + 1)
        ]
        self.node_ids = list(tree.at_period(period))
        nodes = [plan.nodes[key] for key in self.node_ids]
        values = [instance.values(key) for key in self.node_ids]
        self.chances = np.array([node.probability for node in nodes])
        self.opening = np.array([plan.nodes[tree.parent(key)].stock for key in self.node_ids])
        self.floor = np.array([max(0.0, e["stock-min"] - e["shortfall-limit"]) for e in values])
        self.ceiling = np.array([each["stock-max"] + each["excess-limit"] for each in values])
        # No date is to blame for a stock that opens outside the limits, only for taking it further.
        self._least = np.minimum(self.floor, self.opening)[:, None]
        self._most = np.maximum(self.ceiling, self.opening)[:, None]
        self._emergency = np.array([[node.emergency] for node in nodes])
        self._disposal = np.array([[node.disposal] for node in nodes])

        self.dates: dict[str, date] = {}
        self._volumes: dict[str, Floats] = {}
        for cargo in _dated(instance):
            volumes = cargo.sign * np.array([[node.moved.get(cargo.id, 0.0)] for node in nodes])
            if cargo.arrives and volumes.any():
                self.dates[cargo.id] = calendar.same_day_in(period, cargo.arrives)
                self._volumes[cargo.id] = volumes
        change = np.array([[node.stock] for node in nodes]) - self.opening[:, None]
        self._spread = change - self._emergency + self._disposal - sum(self._volumes.values())

    def stocks(self, dates: Mapping[str, date] | None = None) -> Floats:
        """Give a column for each day. `dates` moves some cargoes to other days of the period."""
        count = len(self.days)
        share = np.arange(1, count + 1) / count
        stocks: Floats = self.opening[:, None] + self._spread * share
        for name, day in {**self.dates, **(dates or {})}.items():
            stocks[:, (day - self.days[0]).days :] += self._volumes[name]
        bought = _in_time(self._least - stocks, self._emergency, share)
        return stocks + bought - _in_time(stocks - self._most, self._disposal, share)

    def trouble(self) -> DateTrouble | None:
        breaches = tuple(
            DailyBreach(
                too_full,
                float(self.chances @ past.any(axis=1)),
                self.days[int(past.any(axis=0).argmax())],
                float(past.max()),
            )
            for too_full, past in zip((False, True), self._past_limits({}), strict=True)
            if past.any()
        )
        if not breaches:
            return None
        now = self._mean_breach({})
        better = [found for name in self.dates if (found := self._best_days(name)).breach < now]
        least = min((each.breach for each in better), default=now)
        return DateTrouble(self.dates, breaches, tuple(e for e in better if e.breach == least))

    def _past_limits(self, dates: Mapping[str, date]) -> tuple[Floats, Floats]:
        """Give how far the stock is under the lower limit and over the upper one, or else 0."""
        stocks = self.stocks(dates)
        noise = _ROUNDING * np.abs(stocks).max()
        under, over = self._least - stocks, stocks - self._most
        return np.where(under > noise, under, 0.0), np.where(over > noise, over, 0.0)

    def _mean_breach(self, dates: Mapping[str, date]) -> float:
        under, over = self._past_limits(dates)
        return float(f"{self.chances @ (under + over).max(axis=1):.9g}")

    def _best_days(self, cargo: str) -> BetterDays:
        breaches = {day: self._mean_breach({cargo: day}) for day in self.days}
        least = min(breaches.values())
        return BetterDays(cargo, tuple(day for day in self.days if breaches[day] == least), least)


def daily_stocks(instance: Instance, plan: Plan) -> list[DailyStock]:
    """Give the periods up to today's farthest order, or to a committed cargo with a date."""
    cargoes = {cargo.id: cargo for cargo in instance.dated_cargoes}
    dues = (
        order.period
        for order in plan.todays_orders
        if cargoes[order.cargo].arrives or not cargoes[order.cargo].committed
    )
    return [DailyStock(instance, plan, period) for period in range(1, max(dues, default=1) + 1)]


def date_troubles(instance: Instance, plan: Plan) -> tuple[DateTrouble, ...]:
    periods = (each for each in daily_stocks(instance, plan) if each.dates)
    return tuple(trouble for each in periods if (trouble := each.trouble()))


def _dated(instance: Instance) -> list[Cargo]:
    return [cargo for cargo in instance.cargoes if cargo.arrives]


def _in_time(needed: Floats, planned: Floats, share: Floats) -> Floats:
    """Give how much of a planned amount has been used by each day."""
    so_far = np.maximum.accumulate(needed, axis=1)
    return np.asarray(np.minimum(planned, np.maximum(so_far, planned * share)))
