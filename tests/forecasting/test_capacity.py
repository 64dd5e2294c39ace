"""No tree and no future goes above the plant's capacity, and the study keeps it."""

import re
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import fuelplan_gui as fuelplan
from fuelplan_gui.cli.main import main
from fuelplan_gui.forecasting.building import build, forecast_of
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.recipe import Hydro, Recipe
from fuelplan_gui.wording.findings.history import tree_figures, tree_summary, tree_warnings
from tests.histories import history_of, river, thermal_burn

START = date(1980, 1, 1)
BURN = history_of(thermal_burn("steady", 30, 0))


@pytest.mark.parametrize(("latest", "fitted"), [(None, False), (None, True), (180, False)])
def test_no_tree_goes_above_it(latest, fitted):
    recipe = Recipe(START, (3, 3, 2), None, latest, fitted)
    assert build(Instance(), BURN, recipe).scenarios.values.max() > 130
    capped = build(Instance(), BURN, replace(recipe, capacity=120.45)).scenarios.values
    assert 110 < capped.max() <= 120.45


def test_no_future_goes_above_it():
    shocks = np.random.default_rng(0).standard_normal((500, 13))
    for history, hydro, capacity in ((BURN, None, 120), (river(30), Hydro(70, 0.007), 40)):
        forecast = forecast_of(history, Recipe(START, (3,), hydro, capacity=capacity))
        assert forecast.demand_of(forecast.futures(shocks)).max() == capacity


def test_the_planner_is_told_of_a_capacity_under_the_record():
    burn = history_of([50, 60, 70] * 12 + [55, 95, 65] + [52, 61, 72] * 3)
    built = build(Instance(), burn, Recipe(date(1954, 1, 1), (2,), latest=72, capacity=80))
    assert "80 is under the thermal demand of February 1953, which was 95" in " ".join(
        each.message for each in tree_warnings(built)
    )


def test_the_average_year_is_the_sum_of_the_row_under_it():
    burn = thermal_burn("many zeros", 12, 1).round(1)
    built = build(Instance(), history_of(burn), Recipe(date(1962, 1, 1), (3, 2, 1), latest=9))
    usual = float(re.search(r"against ([\d.]+)", tree_summary(built))[1])
    assert usual == pytest.approx(burn.reshape(-1, 12)[:, :3].sum() / 12, abs=0.051)
    assert usual == pytest.approx(sum(map(float, tree_figures(built)[1][1:])), abs=0.2)


def test_the_command_keeps_it_through_the_workbook_and_a_new_tree(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = (f"{1950 + at // 12}-{at % 12 + 1:02},{value}" for at, value in enumerate(BURN.values))
    (tmp_path / "burn.csv").write_text("\n".join(["Month,Burn", *rows]))
    tree = ["tree", "burn.csv", "--branches", "3,3", "--latest", "150"]
    assert main([*tree, "--capacity", "125", "-o", "a.xml"]) == 0
    assert main(["export", "a.xml", "a.xlsx"]) == main(["import", "a.xlsx", "b.xml"]) == 0
    assert main([*tree, "--into", "b.xml", "-o", "c.xml"]) == 0
    assert fuelplan.load("c.xml").recipe.capacity == 125
    assert main([*tree, "--capacity", "0", "-o", "d.xml"]) == 2
    assert "The plant capacity is 0; expected a volume above 0." in capsys.readouterr().err
