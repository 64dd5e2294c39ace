"""What an outlook found."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

import numpy as np

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.playing.books import Closed
from fuelplan_gui.playing.sources import Source
from fuelplan_gui.solving.lattice.piecewise import Flags, Floats
from fuelplan_gui.solving.plan import Plan

_DIGITS = 12
# The 97.5% point of the normal distribution.
NORMAL_POINT = 1.959964


@dataclass(frozen=True)
class Spread:
    """A figure's mean over the futures, and its percentiles."""

    mean: float
    p5: float
    p25: float
    p50: float
    p75: float
    p95: float

    @staticmethod
    def of(figures: Floats, weights: Floats) -> "Spread":
        order = figures.argsort()
        shares = np.array([0.05, 0.25, 0.5, 0.75, 0.95]) - 1e-9
        places = order[weights[order].cumsum().searchsorted(shares)]
        return Spread(*map(tidy, (figures @ weights, *figures[places])))

    def to_json(self) -> dict[str, float]:
        return {"mean": self.mean, "p5": self.p5, "p50": self.p50, "p95": self.p95}


@dataclass(frozen=True)
class Interval:
    """A mean with its 95% interval."""

    mean: float
    low: float
    high: float

    def to_json(self) -> dict[str, float]:
        return {"mean": self.mean, "low": self.low, "high": self.high}


@dataclass(frozen=True)
class PeriodOutlook:
    """One period. `short` and `full` are chances, and `demand` is thermal demand.

    `ordered`, `cancelled` and `delayed` are volumes of imports that are decided at its end, and
    `cargoes` counts the imports that arrive.
    """

    period: int
    short: float
    full: float
    # The chance of running short although every import on offer came in its largest size.
    short_of_ships: float
    demand: Spread
    arrived: Spread
    ordered: Spread
    cancelled: Spread
    delayed: Spread
    cargoes: Spread
    emergency: Spread
    disposal: Spread
    stock: Spread
    cash: Spread
    # The mean of thermal and other demand together.
    all_demand: float
    # The mean volume of imports and emergency fuel, and its mean cost without fees.
    bought: float
    bought_for: float
    stock_min: float
    stock_max: float

    @staticmethod
    def of(period: int, closed: Closed, weights: Floats) -> "PeriodOutlook":
        spreads = (each.name for each in fields(PeriodOutlook) if each.type is Spread)
        return PeriodOutlook(
            period,
            short=chance(closed.short, weights),
            full=chance(closed.full, weights),
            short_of_ships=chance(closed.short & closed.all_taken, weights),
            all_demand=tidy(closed.all_demand @ weights),
            bought=tidy(closed.bought @ weights),
            bought_for=tidy(closed.bought_for @ weights),
            stock_min=tidy((closed.band[0] * weights).sum()),
            stock_max=tidy((closed.band[1] * weights).sum()),
            **{name: Spread.of(getattr(closed, name), weights) for name in spreads},
        )

    def to_json(self) -> dict[str, Any]:
        names = ("demand", "arrived", "ordered", "emergency", "disposal", "stock", "cash")
        spreads = {name: getattr(self, name).to_json() for name in names}
        return {"period": self.period, "short": self.short, "full": self.full, **spreads}


@dataclass(frozen=True)
class PlayedFigures:
    """What some futures came to. `short` and `full` are the chances that it happens at any time.

    `cost` is all the cash, less the value of the stock that is left. `worst_cash` is the cash of
    each future's dearest period.
    """

    futures: int
    short: float
    full: float
    cost: Spread
    cash: Spread
    worst_cash: Spread
    periods: Sequence[PeriodOutlook]


@dataclass(frozen=True)
class RiskPoint:
    """One price on running short that was tried.

    `chance` is that of the riskiest period, and `mean_chance` the mean of all that are tested.
    """

    short_penalty: float
    chance: float
    mean_chance: float
    cost: float


@dataclass(frozen=True)
class RiskTarget:
    """The result of the search for a risk target.

    `curve` has the penalties that were tried, rising. No order can help the periods before
    `first_period`, so they are left out of the test.
    """

    share: float
    met: bool
    first_period: int
    curve: Sequence[RiskPoint]


@dataclass(frozen=True, kw_only=True)
class Outlook(PlayedFigures):
    """The figures of `instance`, whose `plan` gave today's orders. A what-if has changed both.

    `base` has the same futures without the late ships, the changes and the risk target. Until it
    is `finished`, it may have fewer periods or futures than were asked for, and no `base`.
    """

    instance: Instance = field(repr=False)
    plan: Plan = field(repr=False)
    source: Source
    what_if: WhatIf = field(default_factory=WhatIf)
    # The first period for which an import can still be ordered, if there is one.
    first_orderable: int | None = None
    price_swing: float = 0.0
    proposed_prices: Mapping[str, float] = field(default_factory=dict)
    # How many futures were asked for, if the study was too rich to play them all.
    futures_asked: int | None = None
    # Plans on the way that were not proved to be the best.
    unproved: int = 0
    # Late cargoes that stay within their period.
    hardly_late: Sequence[str] = ()
    # Periods in which a late ship needs one more berth than there is.
    crowded: Sequence[int] = ()
    # Once it is finished, each future's cost, by which two outlooks are compared.
    costs: Floats = field(default_factory=lambda: np.zeros(0), repr=False, compare=False)
    base: "Outlook | None" = None
    extra_cost: Interval | None = None
    target: RiskTarget | None = None
    finished: bool = True

    @property
    def short_penalty(self) -> float:
        return self.instance.short_penalty

    @property
    def target_met(self) -> bool | None:
        return self.target.met if self.target else None

    @property
    def sampled(self) -> bool:
        """Tell whether the demands were drawn, so that the chances have a sampling error."""
        return self.source in ("history", "outcomes")

    @property
    def riskiest(self) -> PeriodOutlook:
        return max(self.periods, key=lambda each: each.short)

    @property
    def too_few_ships(self) -> list[int]:
        """List the periods that mostly run short although all that was on offer for them came."""
        helped = self.periods[self.first_orderable - 1 :] if self.first_orderable else ()
        return [each.period for each in helped if each.short_of_ships > max(0.01, each.short / 2)]

    def margin(self, chance: float) -> float:
        """Give half the width of a chance's 95% interval (Wilson's), which is 0 if it is exact."""
        if not self.sampled:
            return 0.0
        few = NORMAL_POINT**2 / self.futures
        return math.sqrt(few * (chance * (1 - chance) + few / 4)) / (1 + few)

    def days_of_cover(self, period: int, stock: float) -> float | None:
        """Give how long a stock would last at that period's mean demand, with no supply."""
        demand, calendar = self.periods[period - 1].all_demand, self.instance.calendar
        if not (demand and calendar):
            return None
        return stock / demand * (calendar.first_day(period + 1) - calendar.first_day(period)).days

    def to_json(self) -> dict[str, Any]:
        """Give what `fuelplan outlook --json` prints."""
        result: dict[str, Any] = {
            "source": self.source,
            "futures": self.futures,
            "short_penalty": self.short_penalty,
            "short": self.short,
            "full": self.full,
            "cost": self.cost.to_json(),
            "periods": [period.to_json() for period in self.periods],
        }
        if self.base and self.extra_cost:
            result |= {"base": self.base.to_json(), "extra_cost": self.extra_cost.to_json()}
        if self.target:
            result["target_met"] = self.target.met
        return result


def chance(happens: Flags, weights: Floats) -> float:
    return min(1.0, tidy(happens @ weights))


def tidy(figure: Any) -> float:
    """Drop the last digits, which are rounding error from the weights."""
    return float(f"{figure:.{_DIGITS}g}") + 0.0


_Averaged = TypeVar("_Averaged")


def merged(blocks: Sequence[PlayedFigures]) -> PlayedFigures:
    """Blocks of many thousands of futures are summed up apart, which bounds the memory."""
    if len(blocks) == 1:
        return blocks[0]
    sizes = [block.futures for block in blocks]
    return replace(_averaged(blocks, np.array(sizes) / sum(sizes)), futures=sum(sizes))


def _averaged(alike: Sequence[_Averaged], weights: Floats) -> _Averaged:
    first: Any = alike[0]
    if isinstance(first, int):
        return alike[0]
    if isinstance(first, float):
        found: Any = tidy(np.array(alike) @ weights)
    elif isinstance(first, list):
        lists: Any = alike
        found = [_averaged(each, weights) for each in zip(*lists, strict=True)]
    else:
        parts = {each.name: [getattr(one, each.name) for one in alike] for each in fields(first)}
        found = type(first)(**{name: _averaged(each, weights) for name, each in parts.items()})
    averaged: _Averaged = found
    return averaged
