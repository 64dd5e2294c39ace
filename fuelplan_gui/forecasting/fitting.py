"""Choosing the model, and how wide its forecast is, by its errors in years that it did not see.

A model looks surer on the years that it was fitted to than it is. So the record is cut at several
years, each kind of model is fitted to what came before the cut, and it forecasts what came after,
one period at a time. The kind that did better is fitted to the whole record, and its noise is
scaled to the errors that it made.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fuelplan_gui.forecasting.autoregression import (
    FEWEST_YEARS,
    Autoregression,
    drifting_model,
    steady_model,
)
from fuelplan_gui.forecasting.paths import Array
from fuelplan_gui.forecasting.seasons import Seasons, fit_seasons, normal_chance

_MOST_CUTS = 12
_WIDENINGS = np.geomspace(0.5, 3, 73)
# The share of the record that is never tested: a fit to less errs much more than the whole does.
_UNTESTED = 0.35
# What the earliest tested period weighs, against the last. Plants change, and so do the errors.
_EARLIEST_WEIGHT = 0.3
# The standard deviation of the widening's logarithm, before any error is seen.
_DOUBT_OF_WIDENING = 0.2
# The log-likelihood by which a drifting level must beat a steady one, which suits most rivers.
_EVIDENCE_OF_DRIFT = 1.5
# An error counts as if it were Student's t, so that one jump does not widen every later forecast.
_TAIL_FREEDOM = 12


def fit(records: Array, *, cyclic: bool = True) -> Autoregression:
    """`records` have a row a year, and NaN for a gap. If not `cyclic`, rows are separate paths."""
    # An inflow that is net of evaporation may be below 0. It is learnt from as none.
    return _fit(records.astype(float).clip(min=0).tobytes(), records.shape[1], cyclic)


@lru_cache(maxsize=8)
def _fit(data: bytes, a_year: int, cyclic: bool) -> Autoregression:
    records = np.frombuffer(data).reshape(-1, a_year)
    seasons = fit_seasons(records, cyclic=cyclic)
    steady = steady_model(records, seasons, cyclic=cyclic)
    if not cyclic:
        return steady
    steady_errors, drifting_errors = _unseen_errors(records, seasons)
    support, widening = _best_widening(steady_errors)
    if len(drifting_errors) == len(steady_errors) and (model := drifting_model(records, seasons)):
        drifting_support, drifting_widening = _best_widening(drifting_errors)
        if drifting_support > support + _EVIDENCE_OF_DRIFT:
            return model.widened(drifting_widening)
    return steady.widened(widening)


@dataclass(frozen=True)
class _Error:
    """How far a score fell from its forecast, whose standard deviation was `spread`.

    Of a zero it is known only that the error was no more than this.
    """

    size: float
    spread: float
    at_most: bool


def _unseen_errors(records: Array, seasons: Seasons) -> tuple[list[_Error], list[_Error]]:
    """List the errors of the steady and of the drifting model on unseen years, oldest first."""
    known = np.isfinite(records)
    years = np.flatnonzero(known.any(axis=1))
    enough = known.cumsum(axis=0).min(axis=1) >= FEWEST_YEARS
    tested = [year for year in years[max(1, int(_UNTESTED * len(years))) :] if enough[year - 1]]
    steady: list[_Error] = []
    drifting: list[_Error] = []
    for block in np.array_split(tested, min(len(tested), _MOST_CUTS)) if tested else ():
        past, so_far = records[: block[0]], records[: block[-1] + 1]
        fitted = fit_seasons(past, cyclic=True, power=seasons.power)
        model = steady_model(past, fitted, cyclic=True)
        steady += _errors(model, so_far, past.size)
        drifting += _errors(drifting_model(past, fitted) or model, so_far, past.size)
    return steady, drifting


def _errors(model: Autoregression, records: Array, first: int) -> list[_Error]:
    """Give the errors one period ahead, from the period with the index `first` on."""
    values, a_year = records.ravel(), model.periods_a_year
    recent = [None if math.isnan(value) else value for value in values[:first].tolist()]
    state, later = model.state_after(recent, a_year - 1), values[first:]
    seasons = np.arange(len(later)) % a_year
    scores, variances = model.scores(later, seasons.astype(float))
    exact = model.seasons.distances(later, seasons.astype(float))
    errors = []
    for at, season in enumerate(seasons.tolist()):
        mean, variance = model.next_score(state, season)
        if math.isnan(later[at]) or model.seasons.spread[season] == 0:
            state = model.following(state, mean, variance)
        else:
            errors.append(_Error(exact[at] - mean, math.sqrt(variance), later[at] == 0))
            state = model.following(state, scores[at], variances[at])
    return errors


def _best_widening(errors: list[_Error]) -> tuple[float, float]:
    """Find the factor on the noise that best suits the errors.

    The log-likelihood is given first, and then the factor.
    """
    if not errors:
        return 0.0, 1.0
    spreads = np.outer(_WIDENINGS, [error.spread for error in errors])
    sizes = np.array([error.size for error in errors]) / spreads
    support = -np.log(spreads) - (_TAIL_FREEDOM + 1) / 2 * np.log1p(sizes**2 / (_TAIL_FREEDOM - 2))
    zeros = np.array([error.at_most for error in errors])
    support[:, zeros] = np.log(normal_chance(sizes[:, zeros].clip(min=-4)))
    weights = np.linspace(_EARLIEST_WEIGHT, 1, len(errors))
    total = support @ weights - (np.log(_WIDENINGS) / _DOUBT_OF_WIDENING) ** 2 / 2
    return float(total.max()), float(_WIDENINGS[total.argmax()])
