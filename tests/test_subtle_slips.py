"""Slips of one word that give plausible figures. Each test fails on one of them."""

import json
from statistics import fmean

import numpy as np
import pytest

import fuelplan_gui as fuelplan
from fuelplan_gui.cli.main import main
from fuelplan_gui.next_month.last_period import propose_last_period
from fuelplan_gui.next_month.prices import Market, Priced, with_market


def write_history(path, usual, years, spread):
    """A month that is high for its season is mostly followed by another."""
    random, swing, rows = np.random.default_rng(4), 0.0, ["Date,Demand"]
    for year in range(2027 - years, 2027):
        for month, mean in enumerate(usual, start=1):
            swing = 0.8 * swing + random.normal(0, 0.6)
            rows.append(f"{year}-{month:02}-01,{max(0, mean + spread * swing):.1f}")
    path.write_text("\n".join(rows))
    return path


def test_the_latest_value_is_judged_by_its_own_season(tmp_path):
    """100 is a usual December, though it would be a record in January."""
    history = write_history(tmp_path / "history.csv", [30] * 11 + [100], 40, spread=5)
    out = tmp_path / "study.xml"
    flags = ["--start", "2027-01-01", "--branches", "3", "--latest", "100", "-o", str(out)]
    assert main(["tree", str(history), *flags]) == 0
    tree = fuelplan.load(out).tree
    chances = tree.probabilities()
    mean = sum(chances[key] * tree[key].values["thermal-demand"] for key in tree.leaves())
    assert mean == pytest.approx(30, abs=2)


def one_period(**cargo):
    study = fuelplan.Builder(initial_stock=0, final_stock_value=8)
    study.add_period(thermal_demand=20)
    study.add_node("only", 1)
    study.add_cargo("Ship", period=1, price=10, **cargo)
    return study


def test_a_required_order_is_compared_with_its_best_other_size(tmp_path, capsys):
    """Each unit too many loses 2, so 25 costs 10 more than 20, and 60 costs 80 more."""
    fuelplan.save(one_period(sizes=[60, 20, 25], required=True).build(), tmp_path / "study.xml")
    assert main(["solve", str(tmp_path / "study.xml"), "--why", "--json"]) == 0
    (reason,) = json.loads(capsys.readouterr().out)["reasons"]
    assert reason["extra_cost"] == pytest.approx(10)
    assert "25" in reason["text"]


def test_a_replay_plans_with_the_risk_term(tmp_path):
    """Emergency fuel costs little more than a cargo, so only fear of the worst case stocks up."""
    history = write_history(tmp_path / "history.csv", [30] * 12, 6, spread=10)
    study = fuelplan.Builder(initial_stock=40, final_stock_value=100, start="2027-01-01")
    study.set_defaults(holding_cost=10, emergency_price=115, disposal_price=0)
    study.add_period()
    study.add_node("only", 1)
    study.add_cargo("Spot", period=1, every=1, price=100, sizes=[20, 40, 60], lead_time=1)

    def mean_stock():
        result = fuelplan.replay(study.build(), history, branches=[3], jobs=1)
        return fmean(stock for year in result.policy("tree").by_year for stock in year.stocks)

    neutral = mean_stock()
    study.set_risk(weight=0.9, tail=0.1)
    assert abs(mean_stock() - neutral) > 1


def test_a_year_long_study_takes_its_new_month_from_the_same_month_a_year_before():
    study = fuelplan.Builder(initial_stock=500, start="2027-01-01")
    for month in range(1, 13):
        study.add_period(other_demand=month, production=20 + month)
        study.add_node("next", 1, period=month, thermal_demand=100 - month)
    study.set_defaults(emergency_price=9)
    last = propose_last_period(study.build())
    assert last.figures == {"other-demand": 1, "production": 21}
    assert last.demands == {"next": 99}


def test_the_final_value_moves_with_imports_and_not_with_exports():
    study = one_period(sizes=[20])
    study.add_cargo("Sale", direction="export", period=1, price=7, sizes=[5])
    market = Market({Priced("price", "Ship"): 12, Priced("price", "Sale"): 1})
    assert with_market(study.build(), market).final_stock_value == pytest.approx(10)
