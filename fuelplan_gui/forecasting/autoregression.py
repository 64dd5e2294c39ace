"""How one period follows from those before: a periodic autoregression on their scores.

A score follows the one before it and a memory, which is a fading mean of the earlier ones. In a
steady record the memory stands for the slow swings between wet and dry years, after Treistman,
Maceira, Damázio and Cruz, "Periodic time series model with annual component applied to operation
planning of hydrothermal systems" (PMAPS 2020). In a drifting record it is the present level, and
nothing pulls the scores back to the record's mean.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

import numpy as np

from fuelplan_gui.forecasting.paths import Array
from fuelplan_gui.forecasting.seasons import Seasons, shrunk

FEWEST_YEARS = 3
# What a month weighs in the memory, against the month after it.
_STEADY_FADING = 0.8
_DRIFTING_FADINGS = (0.7, 0.8, 0.86, 0.91, 0.95)
_DRIFTING_HEADROOM = 1.3
_REMEMBERED_YEARS = 6
_MOST_CORRELATION = 0.98
# A period further out than this many standard deviations says no more about the next.
_MOST_SCORE = 4.0


@dataclass(frozen=True)
class State:
    """What is known after a period: its score, that score's variance, and the memory.

    The variance is 0 once a value above zero has been seen.
    """

    score: float
    variance: float
    memory: float


@dataclass(frozen=True)
class Autoregression:
    """A season's score is `on_score` x the last score + `on_memory` x the memory + `fresh` x noise.

    `level` is the score of an average period at the end of the record, and `variance` that of a
    period of which nothing is known. A lone score is taken to have come with a memory that is
    `usual_memory` times as far from the level.
    """

    seasons: Seasons
    on_score: Array
    on_memory: Array
    fresh: Array
    fading: float
    usual_memory: float
    level: float = 0.0
    variance: float = 1.0
    drifts: bool = False

    @property
    def periods_a_year(self) -> int:
        return len(self.fresh)

    @property
    def average_state(self) -> State:
        return State(self.level, self.variance, self.level)

    def widened(self, factor: float) -> "Autoregression":
        return replace(self, fresh=self.fresh * factor, variance=self.variance * factor**2)

    def scores(self, values: Array, seasons: Array) -> tuple[Array, Array]:
        """Give the score of each value that was seen, and the variance that is left in it."""
        scores, variances = self.seasons.scores(values.clip(min=0), seasons)
        scores = np.nan_to_num(scores).clip(-_MOST_SCORE, _MOST_SCORE)
        return scores, variances * min(1.0, self.variance)

    def state_after(self, recent: Sequence[float | None], season: int) -> State:
        """Give the model's state after the `recent` values, the last of which is of that season.

        Only the values since the last gap count.
        """
        newest_first = reversed(recent[-_REMEMBERED_YEARS * self.periods_a_year :])
        known = list(takewhile(lambda value: value is not None, newest_first))
        if not known:
            return self.average_state
        seasons = (season - np.arange(len(known), dtype=float)) % self.periods_a_year
        scores, variances = self.scores(np.array(known, float), seasons)
        memory = self.level + self.usual_memory * (scores[-1] - self.level)
        for score in scores[-2::-1].tolist():
            memory = self.fading * memory + (1 - self.fading) * score
        return State(float(scores[0]), float(variances[0]), float(memory))

    def next_score(self, state: State, season: int) -> tuple[float, float]:
        """The mean and the variance of the score of the period that follows the state."""
        mean, variance = self.next_scores(state.score, state.variance, state.memory, season)
        return float(mean), float(variance)

    def next_scores(self, score: Any, variance: Any, memory: Any, season: int) -> tuple[Any, Any]:
        """Give the next score's mean and variance from a state's parts, which may be arrays."""
        mean = self.on_score[season] * score + self.on_memory[season] * memory
        # A score that is higher than was thought comes with a higher memory.
        carried = self.on_score[season] + self.on_memory[season] * self.usual_memory
        return mean, self.fresh[season] ** 2 + carried**2 * variance

    def following(self, state: State, score: float, variance: float) -> State:
        return State(score, variance, self.fading * state.memory + (1 - self.fading) * score)


def steady_model(records: Array, seasons: Seasons, *, cyclic: bool) -> Autoregression:
    """`records` have a row a year, and NaN for a gap. If not `cyclic`, rows are separate paths."""
    scores = _scores(records, seasons)
    before = _period_before(scores)
    if not cyclic:
        before[:, 0] = np.nan
    correlation = _correlation(scores, before, (records == 0).any(axis=0), cyclic=cyclic)
    fading = _STEADY_FADING ** (12 / records.shape[1])
    fresh = np.sqrt(1 - correlation**2)
    surprises = (scores - correlation * before) / fresh
    paired = np.isfinite(surprises)
    usual = weight = 0.0
    if cyclic and before[paired].any():
        memory = _period_before(_memory(np.nan_to_num(scores), fading, 0.0))[paired]
        latest = before[paired]
        usual = float(memory @ latest / (latest @ latest))
        weight = _credible_slope(memory - usual * latest, surprises[paired])
    on_memory = fresh * weight
    return Autoregression(seasons, correlation - on_memory * usual, on_memory, fresh, fading, usual)


def drifting_model(records: Array, seasons: Seasons) -> Autoregression | None:
    """Fit by least squares a model whose weights on the last score and on the memory sum to 1.

    There is none for records that hardly vary.
    """
    scores, a_year = _scores(records, seasons), records.shape[1]
    before = _period_before(scores)
    paired = np.isfinite(scores + before)
    if paired.sum() < a_year:
        return None
    first_year = float(scores[np.isfinite(scores)][:a_year].mean())
    fits = []
    for fading in (monthly ** (12 / a_year) for monthly in _DRIFTING_FADINGS):
        memory = _memory(scores, fading, first_year)
        level = _period_before(memory)
        cause, effect = (before - level)[paired], (scores - level)[paired]
        weight = float(np.clip(cause @ effect / (cause @ cause + 1e-9), 0, _MOST_CORRELATION))
        errors = scores - level - weight * (before - level)
        fits.append((float(np.nanmean(errors**2)), fading, weight, errors, memory, effect))
    square, fading, weight, errors, memory, apart = min(fits, key=lambda each: each[0])
    if square < 1e-6:
        return None
    on_score = np.full(a_year, weight)
    return Autoregression(
        # A level that has moved may move on, past all that was seen.
        replace(seasons, ceiling=max(seasons.ceiling, _DRIFTING_HEADROOM * np.nanmax(records))),
        on_score,
        1 - on_score,
        np.sqrt(square * _seasonal_shape(errors**2 / square)),
        fading,
        usual_memory=1 - fading,
        level=float(memory[-1, -1]),
        variance=float(np.mean(apart**2)),
        drifts=True,
    )


def _scores(records: Array, seasons: Seasons) -> Array:
    """They are NaN in a gap, and in a season that never varied."""
    scores, _variances = seasons.scores(records, np.indices(records.shape)[1].astype(float))
    scores[:, seasons.spread == 0] = np.nan
    return scores


def _seasonal_shape(squares: Array) -> Array:
    """Each season's mean of figures that average 1, without the ripples that chance explains."""
    if (np.isfinite(squares).sum(axis=0) < FEWEST_YEARS - 1).any():
        return np.ones(squares.shape[1])
    return shrunk(np.nanmean(squares, axis=0), squares, cyclic=True).clip(min=0.25)


def _memory(scores: Array, fading: float, memory: float) -> Array:
    """The fading mean up to each period. It stands still through a gap."""
    memories = []
    for score in scores.ravel().tolist():
        if not math.isnan(score):
            memory = fading * memory + (1 - fading) * score
        memories.append(memory)
    return np.reshape(memories, scores.shape)


def _period_before(table: Array) -> Array:
    return np.append(np.nan, table.ravel()[:-1]).reshape(table.shape)


def _correlation(scores: Array, before: Array, has_zeros: Array, *, cyclic: bool) -> Array:
    paired = np.isfinite(scores + before)
    enough = paired.sum(axis=0) >= FEWEST_YEARS - 1
    correlation = np.zeros(len(enough))
    if not enough.any():
        return correlation
    now, then = (np.where(paired, each, np.nan)[:, enough] for each in (scores, before))
    sizes = [np.sqrt(np.nanmean(each**2, axis=0)).clip(min=1e-9) for each in (now, then)]
    now, then = now / sizes[0], then / sizes[1]
    raw = np.nanmean(now * then, axis=0).clip(-_MOST_CORRELATION, _MOST_CORRELATION)
    influences = (now * then - raw * (now**2 + then**2) / 2) / (1 - raw**2)
    # Zeros hide part of each score's spread. A correlation r then shows as seen r + hidden r².
    one = np.where(has_zeros[enough], sizes[0].clip(0.7, 1), 1)
    two = np.where(np.roll(has_zeros, 1)[enough], sizes[1].clip(0.7, 1), 1)
    seen, hidden = one * two, np.sqrt((1 - one**2) * (1 - two**2))
    true = 2 * raw / (seen + np.sqrt(seen**2 + 4 * hidden * raw.clip(min=0)))
    # Fisher's transformation gives each estimate about the same error.
    estimates = np.arctanh(true.clip(-_MOST_CORRELATION, _MOST_CORRELATION))
    influences /= seen
    correlation[enough] = np.tanh(shrunk(estimates, influences, cyclic=cyclic and enough.all()))
    return correlation.clip(-_MOST_CORRELATION, _MOST_CORRELATION)


def _credible_slope(cause: Array, effect: Array) -> float:
    """Give a regression's slope, less what chance would give. The errors have unit variance."""
    strength, covariance = float(cause @ cause), float(cause @ effect)
    if covariance <= 0 or covariance**2 <= strength:
        return 0.0
    return covariance / strength - 1 / covariance
