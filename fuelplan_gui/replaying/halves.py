"""Cutting a history in two, so that each half is played with what was learnt from the other."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from itertools import groupby

import numpy as np

from fuelplan_gui.forecasting.autoregression import FEWEST_YEARS, Autoregression
from fuelplan_gui.forecasting.fitting import fit
from fuelplan_gui.forecasting.forecast import Forecast, forecast_after
from fuelplan_gui.forecasting.paths import Array, as_demand, refuse_negative_demand
from fuelplan_gui.instance.history import History
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import Hydro
from fuelplan_gui.instance.tree import Branch
from fuelplan_gui.language import _

# Long enough that a drought seldom lies in both halves.
BLOCK_YEARS = 7


@dataclass(frozen=True)
class YearsInARow:
    """Years in a row, played without a break. Periods are known by their index in the history."""

    first: int
    years: tuple[int, ...]
    demand: Array

    @property
    def periods(self) -> range:
        return range(self.first, self.first + len(self.demand))


@dataclass(frozen=True)
class Forecaster:
    """What a planner has learnt from the runs `past`, and sees as the history unfolds."""

    past: Sequence[YearsInARow]
    model: Autoregression
    seasonal_mean: Array
    history: History
    hydro: Hydro | None

    def forecast(self, now: int) -> Forecast:
        """Give the forecast of the periods after `now`, from the values up to it."""
        seen = self.history.values[: now + 1]
        return forecast_after(self.model, self.hydro, seen, (now + 1) % len(self.seasonal_mean))

    def trees(self, nows: Sequence[int], branches: Sequence[int]) -> list[tuple[Branch, ...]]:
        """Give the tree after each of some periods, which are at the same time of year."""
        forecasts = [self.forecast(now) for now in nows]
        states = np.array([astuple(forecast.state) for forecast in forecasts])
        return forecasts[0].trees(states, branches) if nows else []

    def usual_demand(self, now: int, periods: int) -> Array:
        return self.seasonal_mean.take(range(now + 1, now + 1 + periods), mode="wrap")

    def expected_demand(self, now: int, periods: int) -> Array:
        return np.asarray(self.forecast(now).demands(periods).mean(axis=1))


@dataclass(frozen=True)
class Half:
    runs: Sequence[YearsInARow]
    forecaster: Forecaster


def whole_years(history: History) -> dict[int, int]:
    """Give the index of each calendar year's first period, for the years that have no gap."""
    a_year, values = history.periods_a_year, history.values
    january = history.index_of(history.start.replace(month=1, day=1)) % a_year
    return {
        history.first_day(first + a_year // 2).year: first
        for first in range(january, len(values) - a_year + 1, a_year)
        if None not in values[first : first + a_year]
    }


def halves(history: History, hydro: Hydro | None) -> tuple[Half, Half]:
    """Split the history into two halves, by giving blocks of years to each in turn."""
    refuse_negative_demand(history, hydro)
    years = list(whole_years(history).items())
    if len(years) < 2 * FEWEST_YEARS:
        message = _("A replay needs {least} calendar years with no gap, half to learn from and "
                    "half to play; the history has {count}.")  # fmt: skip
        raise InputError(message.format(least=2 * FEWEST_YEARS, count=len(years)))
    size = min(BLOCK_YEARS, len(years) // 2)
    blocks = [years[at : at + size] for at in range(0, len(years), size)]
    one, other = (
        [run for block in blocks[half::2] for run in _runs(block, history, hydro)]
        for half in (0, 1)
    )
    return Half(one, _learn(other, history, hydro)), Half(other, _learn(one, history, hydro))


def _runs(
    block: Sequence[tuple[int, int]], history: History, hydro: Hydro | None
) -> list[YearsInARow]:
    runs = []
    for _offset, together in groupby(enumerate(block), key=lambda each: each[1][0] - each[0]):
        years, firsts = zip(*(year for _place, year in together), strict=True)
        values = history.values[firsts[0] : firsts[-1] + history.periods_a_year]
        runs.append(YearsInARow(firsts[0], years, as_demand(np.array(values, float), hydro)))
    return runs


def _learn(past: Sequence[YearsInARow], history: History, hydro: Hydro | None) -> Forecaster:
    a_year = history.periods_a_year
    known = np.full((len(history.values) // a_year + 1) * a_year, np.nan)
    for run in past:
        known[run.periods] = history.values[run.first : run.periods.stop]
    records = known.reshape(-1, a_year)
    return Forecaster(past, fit(records), np.nanmean(as_demand(records, hydro), 0), history, hydro)
