"""What is usual at each time of year, and how far a value is from it.

Records have a row a year and a column a season, and NaN is a gap. A score is a value, after a
Box-Cox power, in standard deviations from its season's mean. A zero says only that the score was
low enough to give none: it is censored, as in Tobin (1958), Econometrica 26(1), 24-36.
"""

import math
from dataclasses import dataclass

import numpy as np

from fuelplan_gui.forecasting.paths import Array

_POWERS = (0.0, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0)
# Where there are zeros, a lower power fits them by giving the other end a tail without limit.
_LEAST_POWER_WITH_ZEROS = 0.5
# The log-likelihood by which another power must beat the logarithm, which suits most rivers.
_EVIDENCE_AGAINST_LOGARITHM = 1.0
# A harmonic is dropped unless it is this many times as strong as chance would make it.
_SIGNAL_TO_NOISE = 2.0
_CENSORING_ROUNDS = 40


@dataclass(frozen=True)
class Seasons:
    """The distribution of the values in each season.

    `mean` and `spread` are of the transformed values. A season that never varied has no spread. No
    value is foreseen above `ceiling`.
    """

    power: float
    scale: float
    mean: Array
    spread: Array
    ceiling: float

    def values(self, scores: Array, season: int) -> Array:
        transformed = self.mean[season] + self.spread[season] * scores
        if self.power == 0:
            relative = np.exp(transformed)
        else:
            relative = np.maximum(0, transformed) ** (1 / self.power)
        return np.asarray(np.minimum(self.scale * relative, self.ceiling))

    def distances(self, values: Array, seasons: Array) -> Array:
        """Give how many standard deviations each value is above its season's mean."""
        at = seasons.astype(np.intp)
        distance = _transformed(values / self.scale, self.power) - self.mean[at]
        return np.asarray(distance / np.where(self.spread[at] > 0, self.spread[at], np.inf))

    def scores(self, values: Array, seasons: Array) -> tuple[Array, Array]:
        """Give each value's score, and the variance that is left in it: a zero's is not known."""
        scores, varies = self.distances(values, seasons), self.spread[seasons.astype(np.intp)] > 0
        variances = np.where(varies, 0.0, 1.0) * np.ones_like(scores)
        censored = (values == 0) & varies
        scores[censored], variances[censored], _chance = _below(scores[censored])
        return scores, variances


def fit_seasons(records: Array, *, cyclic: bool, power: float | None = None) -> Seasons:
    """`cyclic` says that the last season is followed by the first, so they can be smoothed.

    With no `power`, the likeliest is taken.
    """
    known = records[~np.isnan(records)]
    scale = float(known.mean()) or 1.0
    relative = records / scale
    varies = np.fmax.reduce(records) > np.fmin.reduce(records)
    least = _LEAST_POWER_WITH_ZEROS if (known == 0).any() else 0
    powers = [each for each in _POWERS if each >= least] if power is None else [power]
    fits = {each: _fit(relative[:, varies], each) for each in powers}
    power = max(fits, key=lambda at: fits[at][0] + (at == 0) * _EVIDENCE_AGAINST_LOGARITHM)
    mean = _transformed(np.fmax.reduce(relative), power)
    spread = np.zeros(len(mean))
    if varies.any():
        _likelihood, filled, doubt = fits[power]
        cyclic = cyclic and bool(varies.all())
        mean[varies] = shrunk(np.nanmean(filled, axis=0), filled, cyclic=cyclic)
        squares = (filled - mean[varies]) ** 2 + doubt
        variance = np.nanmean(squares, axis=0)
        shape = np.exp(shrunk(np.log(variance), squares / variance, cyclic=cyclic))
        # The means were fitted to these same years, which therefore lie a little too near them.
        years = np.isfinite(filled).sum() / varies.sum()
        spread[varies] = np.sqrt(shape * np.nanmean(squares / shape) * years / (years - 0.5))
    # Close above the highest record where records crowd at a limit, such as the plants' capacity.
    highest = np.fmax.reduce(records)
    ceiling = known.max() + max(known.max() - np.quantile(known, 0.95), np.nanstd(highest))
    return Seasons(power, scale, mean, spread, float(ceiling))


def shrunk(estimates: Array, influences: Array, *, cyclic: bool) -> Array:
    """Smooth a figure for each season, by removing the ripples that chance would explain.

    `influences` are what each year adds to each estimate; their scatter measures the chance.
    Each harmonic of the yearly cycle is shrunk by the share of it that is noise.
    """
    if not cyclic:
        return estimates
    counts = np.isfinite(influences).sum(axis=0)
    errors = np.nan_to_num(influences - np.nanmean(influences, axis=0))
    errors /= np.sqrt(counts * np.maximum(counts - 1, 1))
    noise = (np.abs(np.fft.rfft(errors, axis=1)) ** 2).sum(axis=0)
    harmonics = np.fft.rfft(estimates)
    kept = 1 - _SIGNAL_TO_NOISE * noise / np.maximum(np.abs(harmonics) ** 2, 1e-100)
    kept[0] = 1
    return np.fft.irfft(harmonics * kept.clip(min=0), len(estimates))


def _transformed(values: Array, power: float) -> Array:
    return np.log(np.maximum(values, 1e-9)) if power == 0 else values**power


def _fit(records: Array, power: float) -> tuple[float, Array, Array]:
    """Fit a normal law to each season by expectation-maximisation, and give its log-likelihood.

    With it come the transformed records, zeros at their expected place, and each one's variance.
    """
    filled, doubt = _transformed(records, power), np.zeros(records.shape)
    if not records.size:
        return 0.0, filled, doubt
    zero, positive = records == 0, records > 0
    for _round in range(_CENSORING_ROUNDS if zero.any() else 1):
        mean = np.nanmean(filled, axis=0)
        spread = np.sqrt(np.nanmean((filled - mean) ** 2 + doubt, axis=0))
        score, variance, chance = _below(-mean / spread)
        filled = np.where(zero, mean + spread * score, filled)
        doubt = np.where(zero, spread**2 * variance, 0)
    density = -0.5 * ((filled - mean) / spread) ** 2 - np.log(spread * math.sqrt(2 * math.pi))
    slope = math.log(power or 1) + (power - 1) * np.log(records[positive])
    likelihood = (density[positive] + slope).sum() + (zero * np.log(chance)).sum()
    return float(likelihood), filled, doubt


def _below(limits: Array) -> tuple[Array, Array, Array]:
    """The mean and variance of a standard normal that is below each limit, and its chance."""
    limits = limits.clip(-8, 8)
    chance = normal_chance(limits)
    mean = -np.exp(-(limits**2) / 2) / math.sqrt(2 * math.pi) / chance
    return mean, (1 + limits * mean - mean**2).clip(0, 1), chance


def normal_chance(limits: Array) -> Array:
    """Give the chance that a standard normal is below each limit."""
    chances = [math.erfc(-limit / math.sqrt(2)) / 2 for limit in limits.ravel().tolist()]
    return np.reshape(chances, limits.shape)
