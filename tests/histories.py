"""Generated histories, whose true law is known."""

from datetime import date

import numpy as np

from fuelplan_gui.instance.history import History

START = date(1950, 1, 1)


def scores(years, correlation, seed=0, a_year=12):
    """Standard normals, each with that correlation to the one before."""
    shocks = np.random.RandomState(seed).standard_normal(years * a_year)
    for at in range(1, len(shocks)):
        shocks[at] = correlation * shocks[at - 1] + np.sqrt(1 - correlation**2) * shocks[at]
    return shocks


def history_of(values, step="month"):
    return History(START, step, tuple(round(float(value), 1) for value in values))


def river(years, correlation=0.6, seed=0):
    """Lognormal inflows with a median of 6,000, a log spread of 0.6, and no seasons."""
    return history_of(6000 * np.exp(0.6 * scores(years, correlation, seed)))


def thermal_burn(kind, years, seed):
    """Monthly burn with seasons and dry spells, in the ways that real thermal plants change."""
    draw = np.random.RandomState(1000 + seed)
    months = np.arange(12 * years)
    usual = 0.5 * np.cos(months * np.pi / 6 + draw.uniform(0, 6))
    weather = usual + scores(years, draw.uniform(0.3, 0.8), seed)
    if kind == "steady":
        return 100 * np.exp(0.3 * weather)
    if kind == "trend":
        return 100 * np.exp(0.25 * weather + draw.choice([-0.05, 0.05, 0.1]) * months / 12)
    if kind == "wandering":
        return 100 * np.exp(0.2 * weather + np.cumsum(draw.normal(0, 0.05, len(months))))
    opened = months >= draw.randint(len(months) // 4, len(months) - 18)
    if kind == "plant opens":
        return 100 * np.exp(0.25 * weather) * np.where(opened, draw.choice([0.5, 1.8, 2.5]), 1)
    if kind == "many zeros":
        return np.maximum(0, 40 * weather + draw.uniform(-5, 15))
    assert kind == "zeros, and a plant opens"
    return np.maximum(0, 40 * weather + np.where(opened, 30, 0)) * np.where(opened, 1.6, 1)


BURN_KINDS = "steady", "trend", "wandering", "plant opens", "many zeros", "zeros, and a plant opens"
