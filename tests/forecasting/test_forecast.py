"""The tree from the latest value, against the laws that the histories were drawn from."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from fuelplan_gui.forecasting.building import build, own_latest
from fuelplan_gui.forecasting.proposal import proposed_branches, proposed_horizon
from fuelplan_gui.forecasting.quadrature import gaussian_quadrature
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.history import ForecastPaths, Run
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import Hydro, Recipe
from tests.histories import history_of, river, scores

MAY = date(2300, 5, 1)
NORMALS = np.random.RandomState(1).standard_normal(200_000)
pytestmark = pytest.mark.filterwarnings("error")


def built(history, latest, branches=(3, 3, 2), hydro=None, start=MAY):
    result = build(Instance(), history, Recipe(start, branches, hydro, latest, fitted=True))
    tree = result.instance.tree
    assert check(result.instance) == []
    for parent in tree.walk():
        demands = [tree[child].values["thermal-demand"] for child in tree.children(parent)]
        assert demands == sorted(set(demands))
    return result


def test_three_outcomes_keep_five_moments():
    values = np.exp(NORMALS[:500])
    (outcomes,), (chances,) = gaussian_quadrature(values[None], 3)
    moments = [(values**power).mean() for power in range(6)]
    assert [chances @ outcomes**power for power in range(6)] == pytest.approx(moments)


@pytest.mark.parametrize("score", [-2, 0, 1.5])
def test_the_tree_follows_the_true_law_from_the_latest_value(score):
    tree = built(river(200), 6000 * np.exp(0.6 * score), hydro=Hydro(70, 0.007)).scenarios
    for period in range(3):
        carried = 0.6 ** (period + 1)
        inflows = 6000 * np.exp(0.6 * (carried * score + np.sqrt(1 - carried**2) * NORMALS))
        demand = np.maximum(0, 70 - 0.007 * inflows)
        assert tree.mean()[period] == pytest.approx(demand.mean(), abs=1.5)
        assert tree.spread()[period] == pytest.approx(demand.std(), rel=0.08)
        skew = tree.weights @ ((tree.values[:, period] - demand.mean()) / demand.std()) ** 3
        assert skew == pytest.approx(
            np.mean(((demand - demand.mean()) / demand.std()) ** 3), abs=0.3
        )


@pytest.mark.parametrize("latest", [0, 40])
def test_a_history_that_is_mostly_zeros(latest):
    tree = built(history_of(np.maximum(0, 30 * scores(200, 0.7) - 10)), latest).scenarios
    before = NORMALS[NORMALS < 1 / 3][:100_000] if latest == 0 else (latest + 10) / 30
    demand = np.maximum(0, 30 * (0.7 * before + np.sqrt(0.51) * NORMALS[-100_000:]) - 10)
    assert tree.mean()[0] == pytest.approx(demand.mean(), rel=0.2)
    assert tree.spread()[0] == pytest.approx(demand.std(), rel=0.2)


def test_in_pure_noise_the_latest_value_says_nothing():
    low, high = (built(river(80, 0.0), latest).scenarios.mean() for latest in (2500, 14000))
    assert low == pytest.approx(high, rel=0.1)


def test_a_long_drought_says_more_than_one_dry_month():
    slow = 0.7 * scores(100, 0.3) + 0.7 * scores(100, 0.96, seed=1)
    values = 50 + 10 * slow
    start = date(2051, 1, 1)
    after_dry, after_wet = (
        built(history_of([*values, *[year] * 12]), 60, start=start).scenarios.mean()[0]
        for year in (60, 40)
    )
    assert after_dry > after_wet + 4


@pytest.mark.parametrize("latest", [None, 0, 7, 1e6])
@pytest.mark.parametrize(
    "values",
    [
        [0] * 36,
        [7] * 36,
        list(range(12)) * 3,
        [0] * 40 + [9] + [0] * 19,
        np.maximum(0, 20 * scores(3, 0.5)),
        np.maximum(0, 20 * scores(9, 0.5)) * np.tile([0] * 5 + [1] * 7, 9),
    ],
)
def test_short_and_odd_records_give_a_tree_within_reason(values, latest):
    tree = built(history_of(values), latest).scenarios
    assert 0 <= tree.values.min() <= tree.values.max() <= 2 * max(values)
    if latest is None:
        means = np.reshape(values, (-1, 12)).mean(axis=0)[4:7]
        assert tree.mean() == pytest.approx(means, abs=0.05)


def test_a_record_of_one_season():
    history = river(60)
    winters = tuple(v if 3 <= at % 12 <= 7 else None for at, v in enumerate(history.values))
    low, high = (built(replace(history, values=winters), v).scenarios.mean() for v in (2e3, 15e3))
    assert high[0] > 2 * low[0]


def test_weeks():
    cycle = np.tile(np.arange(52.0), 20)
    history = history_of(100 + cycle + 5 * scores(20, 0.9, a_year=52), "week")
    # 3 May begins the 18th week, and the week before it is 10 above its usual 116.
    tree = built(history, 126, (2, 2), start=date(2027, 5, 3)).scenarios
    assert tree.mean() == pytest.approx([117 + 9, 118 + 8.1], abs=1.5)


def test_the_historys_last_value_counts_only_if_it_is_the_one_before_period_1():
    history = river(3)
    assert own_latest(history, date(1953, 1, 1), dated=True) == history.values[-1]
    assert own_latest(history, date(1953, 1, 1), dated=False) is None
    assert own_latest(history, date(1953, 2, 1), dated=True) is None
    assert own_latest(history, date(1952, 12, 1), dated=True) is None
    assert own_latest(river(2), date(1952, 1, 1), dated=True) is None


def test_an_inflow_below_zero_is_no_obstacle():
    history = history_of(3000 + 2000 * scores(30, 0.6))
    assert min(history.values) < 0
    tree = built(history, 3000, hydro=Hydro(70, 0.007)).scenarios
    assert tree.mean() == pytest.approx([70 - 21] * 3, abs=3)


@pytest.mark.parametrize(
    ("history", "latest", "message"),
    [
        (river(5), -1, "expected 0 or more"),
        (river(2), 5, "at least 3 years"),
        (ForecastPaths((Run("a", (1, 2, 3)),)), 5, "take no latest value"),
    ],
)
def test_refusals(history, latest, message):
    with pytest.raises(InputError, match=message):
        built(history, latest)


@pytest.mark.parametrize(
    ("lead_time", "every", "branches"),
    [
        (None, 1, (3, 3, 2)),
        (2, 1, (3, 3, 2)),
        (2, 2, (3, 3, 2, 2)),
        (7, 1, (3, 2, 2, 1, 2, 1, 2, 2)),
    ],
)
def test_the_proposed_tree_goes_past_the_slowest_order(lead_time, every, branches):
    study = Instance(cargoes=(Cargo("Spot", sizes=(10,), lead_time=lead_time, every=every),))
    assert proposed_branches(study, proposed_horizon(study)) == branches
