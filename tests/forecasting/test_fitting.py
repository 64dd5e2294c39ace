"""The forecast's bands, against months that it did not see."""

from datetime import date

import numpy as np
import pytest

from fuelplan_gui.forecasting.building import forecast_of
from fuelplan_gui.instance.recipe import Hydro, Recipe
from tests.histories import BURN_KINDS, START, history_of, river, scores, thermal_burn

pytestmark = pytest.mark.filterwarnings("error")


def forecast_from_the_end(values, hydro=None):
    start = date(START.year + len(values) // 12, len(values) % 12 + 1, 1)
    return forecast_of(history_of(values), Recipe(start, (3,), hydro, float(values[-1])))


@pytest.mark.parametrize("kind", BURN_KINDS)
def test_the_90_percent_band_holds_85_to_95_percent_of_unseen_months(kind):
    """The model was tuned on seeds under 100. A zero counts as inside a band that starts at 0
    only by the share of the zeros that the band covers."""
    inside = []
    for seed in range(100, 136):
        years = [8, 10, 13, 16, 20, 25][seed % 6]
        burn = thermal_burn(kind, years + 1, seed)
        forecast = forecast_from_the_end(burn[: 12 * years])
        for real in burn[12 * years :]:
            [demands] = forecast.demands(1)
            under, up_to = (demands < real).mean(), (demands <= real).mean()
            if up_to > under:
                inside.append(max(0, min(up_to, 0.95) - max(under, 0.05)) / (up_to - under))
            else:
                inside.append(0.05 <= under <= 0.95)
            forecast = forecast.after(real)
    assert 0.85 <= np.mean(inside) <= 0.95


def test_a_year_after_a_plant_opens_the_forecast_stays_at_the_new_level():
    burn = 100 * np.exp(0.15 * scores(15, 0.4)) * np.repeat([1, 2], [12 * 13, 12 * 2])
    means = forecast_from_the_end(burn).demands(12).mean(axis=1)
    assert means[6:].mean() == pytest.approx(200, rel=0.12)


def test_a_steady_river_goes_back_to_its_mean():
    inflows = [*river(40).values[:-1], 1500]
    means = forecast_from_the_end(inflows).demands(24).mean(axis=1)
    assert means[12:].mean() == pytest.approx(6000 * np.exp(0.18), rel=0.1)


def test_futures_follow_the_law_that_the_history_was_drawn_from():
    inflows = [*river(200).values[:-1], 6000 * np.exp(-0.6 * 2)]
    shocks = np.random.default_rng(0).standard_normal((20_000, 5))
    drawn = np.log(forecast_from_the_end(inflows, Hydro(70, 0.007)).futures(shocks) / 6000) / 0.6
    carried = 0.6 ** np.arange(1, 5)
    assert drawn.mean(axis=0) == pytest.approx(-2 * carried, abs=0.15)
    assert drawn.std(axis=0) == pytest.approx(np.sqrt(1 - carried**2), rel=0.08)
    assert np.corrcoef(drawn[:, 2], drawn[:, 3])[0, 1] == pytest.approx(0.6, abs=0.06)


def test_following_values_one_by_one_is_as_starting_after_them():
    burn = np.round(thermal_burn("zeros, and a plant opens", 12, 3), 1)
    forecast = forecast_from_the_end(burn[:132])
    states = forecast.states_after(burn[None, 132:])
    for value in burn[132:]:
        forecast = forecast.after(value)
    direct = forecast.model.state_after(list(burn), 11)
    for state in (forecast.state, direct):
        seen = (state.score, state.variance, state.memory)
        assert seen == pytest.approx([each[0, -1] for each in states], abs=0.02)
