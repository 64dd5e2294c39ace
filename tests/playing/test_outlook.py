import json
import math
import threading
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import fuelplan_gui as fuelplan
from fuelplan_gui.cli.main import main
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.edits.three_outcomes import with_outcomes
from fuelplan_gui.instance.edits.tree_builder import Outcome
from fuelplan_gui.instance.instance import Risk
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.playing import outlook as playing
from fuelplan_gui.playing import sampling
from fuelplan_gui.playing.question import OutlookQuestion
from fuelplan_gui.playing.risk_target import least_penalty
from fuelplan_gui.playing.sources import past_years
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.findings import outlook as words
from tests.known_cases import load_case
from tests.playing.studies import EXACT, SPOT, BatchHere, from_history, outlook_of, study_with

TERM = '<import id="Term" period="1" every="1" price="600" volume="38"/>'
INDEXED = TERM.replace('price="600"', 'premium="20"')


def of(result, figure):
    return [getattr(period, figure).mean for period in result.periods]


def said(result):
    return " ".join(text for each in words.outlook_sections(result) for text in each.sentences)


def with_two_outcomes(study, low, high, chance_of_high):
    outcomes = [
        Outcome("wet", {"thermal-demand": low}, 1 - chance_of_high),
        Outcome("dry", {"thermal-demand": high}, chance_of_high),
    ]
    return with_outcomes(study, outcomes, lasting=False)


@pytest.fixture(scope="module")
def river_study():
    return from_history(study_with())


def test_a_hand_drawn_tree_gives_the_plans_own_figures():
    result = outlook_of(load_case("rt1207"), periods=12)
    assert (result.source, result.futures, len(result.periods)) == ("tree", 18, 3)
    assert result.cost.mean == pytest.approx(39_509.725)
    assert "cannot show what the tree lacks" in said(result)


def test_a_given_demand_worked_by_hand():
    """38 arrive and 8 go to others, so the stock is 95 + 30 - demand, month by month."""
    result = outlook_of(study_with(TERM, demand=0), demand=[30, 75, 100, 0, 0])
    assert of(result, "stock") == [95, 50, 0, 30, 60]
    assert of(result, "emergency") == [0, 0, 20, 0, 0]
    assert [period.short for period in result.periods] == [0, 1, 1, 1, 0]
    tanks = [570, 300 + 4000, 24_000 + 30_000, 180 + 12_000, 360]
    assert of(result, "cash") == [22_800 + each for each in tanks]
    assert result.cost.mean == 5 * 22_800 + sum(tanks) - 60 * 640
    assert result.worst_cash.p95 == 76_800
    assert result.days_of_cover(1, 95) == pytest.approx(95 / 38 * 31)
    assert "It runs short in February 2027 to April 2027." in said(result)


def test_a_cargo_on_its_way_adds_its_price_less_its_value():
    once = '<import id="Once" period="3" price="700" volume="10"/>'
    result = outlook_of(study_with(once), demand=[2])
    assert result.cost.mean == 85 * 6 - 85 * 640 + 10 * (700 - 640)


def test_other_demand_past_the_horizon_is_its_mean_over_the_horizon():
    periods = "".join(f'<period other-demand="{each}"/>' for each in (2, 4, 12))
    result = outlook_of(study_with(TERM, periods=periods), demand=[32] * 6)
    assert [period.all_demand - 32 for period in result.periods] == [2, 4, 12, 6, 6, 6]


def test_a_penalty_is_booked_once_when_its_contract_ends():
    offer = (
        '<import id="T" period="1" every="1" last-period="4" price="600" sizes="10" lead-time="0"/>'
    )
    rule = '<total-volume min="50" penalty="100"><delivered cargo="T"/></total-volume>'
    result = outlook_of(study_with(offer, rule, demand=2), demand=[2] * 6)
    assert of(result, "arrived") == [10, 10, 10, 10, 0, 0]
    assert of(result, "cash") == [6570, 6570, 6570, 7570, 510, 450]


def test_outcomes_are_drawn_in_every_period_with_their_chances():
    """Each dry month takes the stock down by 10, so the fourth and later ones run short."""
    result = outlook_of(with_two_outcomes(study_with(TERM), 30, 40, 0.4), futures=4000, periods=6)
    assert result.source == "outcomes"
    for months, period in enumerate(result.periods, start=1):
        earlier = range(3, months)
        exact = sum(
            math.comb(months - 1, k) * 0.4 ** (k + 1) * 0.6 ** (months - 1 - k) for k in earlier
        )
        assert abs(period.short - exact) <= 1.5 * result.margin(exact)
    assert words.chance_text(result, result.periods[0].short) == "in none of 4,000 futures"


def test_many_futures_are_played_in_blocks(monkeypatch):
    study = with_two_outcomes(study_with(TERM), 30, 40, 0.4)
    monkeypatch.setattr(sampling, "_BLOCK", 1000)
    result = outlook_of(study, futures=2500, periods=2)
    assert (result.futures, result.periods[1].period) == (2500, 2)
    assert result.periods[1].stock.mean == pytest.approx(87, abs=0.4)


@pytest.mark.parametrize(("step", "swing"), [("month", 0.09), ("week", 0.09 * (7 / 30.44) ** 0.5)])
def test_the_index_swings_and_the_premium_does_not(step, swing):
    study = with_two_outcomes(study_with(INDEXED, defaults='price-index="600"'), 30, 30.5, 0.5)
    study = replace(
        study,
        calendar=Calendar(date(2027, 1, 1), step),
        defaults={**study.defaults, "holding-cost": 0},
    )
    for months, period in enumerate(outlook_of(study, futures=8000, periods=3).periods, start=1):
        bad = 600 * math.exp(1.645 * swing * months**0.5 - months * swing**2 / 2)
        assert period.cash.p95 == pytest.approx(38 * (bad + 20), rel=0.01)
        assert period.cash.mean == pytest.approx(38 * 620, rel=0.005)


def test_a_past_year_repeats_and_the_driest_is_listed_first(river_study):
    years = past_years(river_study)
    inflows = np.reshape(river_study.history.values, (-1, 12))
    demands = (70 - 0.007 * inflows).clip(min=0)
    assert [each.year for each in years] == list(1950 + np.argsort(-demands.sum(axis=1)))
    result = outlook_of(river_study, like=years[0].year, periods=4)
    assert (result.source, result.futures, result.base) == ("given", 1, None)
    assert of(result, "demand") == pytest.approx(demands[years[0].year - 1950, :4])


@pytest.mark.parametrize(
    ("cargo", "days", "arrived"),
    [("", 16, [38, 38, 38]), ("", 17, [0, 76, 38]), ('arrives="2027-01-28"', 4, [0, 76, 38])],
)
@pytest.mark.parametrize("demand", [(), (30, 30, 30)])
def test_a_late_ship_keeps_its_booking(cargo, days, arrived, demand):
    first = f'<import id="First" period="1" price="600" volume="38" {cargo}/>'
    study = study_with(first + TERM.replace('period="1"', 'period="2"'))
    result = outlook_of(study, late={"First": days}, demand=demand)
    assert of(result, "arrived") == arrived
    # Without the ship January closes at 57, which is 3 short, and saves a month's holding.
    extra = 3 * 400 - 38 * 6 if arrived[0] == 0 else 0
    assert (result.extra_cost.mean, result.extra_cost.low) == (extra, extra)
    assert result.periods[0].cash.mean == 22_800 + 570 + extra
    assert ("only the daily stock can differ" in said(result)) == (not extra)


@pytest.mark.parametrize("demand", [(), (30, 30, 30)])
@pytest.mark.parametrize(("rights", "february"), [("", 76), ('<cancel cost="1"/>', 38)])
def test_a_late_ship_gets_an_extra_berth_only_if_none_can_make_way(demand, rights, february):
    first = '<import id="First" period="1" price="600" volume="38"/>'
    second = f'<import id="Second" period="2" price="600" volume="38">{rights}</import>'
    study = study_with(first + second, defaults='berths="1"')
    result = outlook_of(study, late={"First": 30}, demand=demand)
    assert of(result, "arrived")[:2] == [0, february]
    assert ("Every berth is taken in February 2027" in said(result)) == (not rights)


def test_a_rule_still_binds_when_its_late_ship_is_past_the_horizon():
    """A cannot be cancelled, so neither can C: 1,000 + 3,000, with 10 for B and 40 for E."""
    assert outlook_of(load_case("rules"), late={"A": 40}).cost.mean == 4050


def test_the_cash_table_gives_the_unit_of_its_volumes():
    result = outlook_of(replace(study_with(), volume_unit="t"))
    assert "Volumes are in t." in words.cash_section(result).sentences


def test_a_late_ship_names_the_period_that_it_puts_at_risk():
    result = outlook_of(study_with(TERM), late={"Term 2027-01": 30})
    assert "changes most in January 2027: 0% in the base, and 100% here" in said(result)


def test_one_future_is_not_set_beside_the_bases_bad_case():
    study = with_two_outcomes(study_with(TERM), 30, 60, 0.2)
    base, dry = outlook_of(study, futures=200, periods=1), outlook_of(study, demand=[60])
    # A wet January costs 22,800 + 570, and a dry one 22,800 + 390.
    rows = {row[0]: row[1:] for row in words.comparison_rows(dry, base)}
    assert rows["Cash in the worst period"] == ["23,300 kUSD", "23,190.00 kUSD"]


def test_a_known_base_is_not_played_again(river_study):
    plan = search(river_study, EXACT)
    known = outlook_of(river_study, plan, futures=30, periods=3)
    asked = OutlookQuestion(WhatIf("Tank", changes=(("stock-max", 150),)), futures=30, periods=3)
    with BatchHere(EXACT) as batch:
        quick = playing.outlook(river_study, asked, batch, plan, known=known)
        longer = playing.outlook(river_study, replace(asked, periods=4), batch, plan, known=known)
        assert quick.to_json() == playing.outlook(river_study, asked, batch, plan).to_json()
    assert quick.base is known and len(longer.base.periods) == 4


def test_the_command_names_a_negative_first_demand_and_has_the_fixed_keys(tmp_path, capsys):
    fuelplan.save(study_with(), path := tmp_path / "study.xml")
    assert main(["outlook", str(path), "--demand", "-5,10"]) == 2
    assert "The demand in January 2027 is -5" in capsys.readouterr().err
    keys = ["source", "futures", "short_penalty", "short", "full", "cost", "periods"]
    assert list(outlook_of(study_with()).to_json()) == keys


def test_a_late_ship_that_leaves_a_tree_no_plan_is_named_as_the_cause():
    with pytest.raises(InputError, match="With the ship late"):
        outlook_of(load_case("rt1207"), late={search(load_case("rt1207")).orders[0].cargo: 40})


def test_a_change_is_set_beside_the_base_on_the_same_futures(river_study):
    result = outlook_of(river_study, changes={"stock-max": 180}, futures=200, periods=4)
    assert result.base.to_json() == outlook_of(river_study, futures=200, periods=4).to_json()
    assert of(result, "demand") == of(result.base, "demand")
    assert result.full < result.base.full
    assert (
        result.extra_cost.low
        < result.cost.mean - result.base.cost.mean
        < result.extra_cost.high
        < 0
    )


def test_scaling_the_demand_scales_the_futures(river_study):
    result = outlook_of(river_study, changes={"thermal-demand-scale": 1.5}, futures=60, periods=3)
    assert of(result, "demand") == pytest.approx([1.5 * each for each in of(result.base, "demand")])


@pytest.mark.parametrize("has_model", [True, False])
def test_scaling_the_demand_scales_a_given_future_too(river_study, has_model):
    study = river_study if has_model else replace(river_study, recipe=None, history=None)
    result = outlook_of(study, changes={"thermal-demand-scale": 1.5}, demand=(10, 20))
    assert (of(result.base, "demand"), of(result, "demand")) == ([10, 20], [15, 30])


def test_a_risk_target_is_met_by_the_least_penalty():
    study = with_two_outcomes(study_with(), 10, 45, 0.15)
    result = outlook_of(study, risk_at_most=0.01, futures=300, periods=4)
    worst = [max(p.short for p in each.periods[1:]) for each in (result, result.base)]
    assert result.target_met and worst[0] <= 0.01 < worst[1]
    less = outlook_of(
        replace(study, short_penalty=result.short_penalty / 1.2), futures=300, periods=4
    )
    assert max(each.short for each in less.periods[1:]) > 0.01
    assert result.extra_cost.mean > 0
    assert "No order can help any more in January 2027" in said(result)


@pytest.mark.parametrize("needed", [0, 0.2, 3, 150, 9_999, 10_001])
def test_the_search_comes_within_a_fifth(needed):
    found = least_penalty(lambda penalty: penalty >= needed, 10_000)
    assert found is None if needed > 10_000 else needed <= found <= 1.2 * needed


def test_where_one_period_cannot_be_helped_the_safest_way_helps_the_others():
    """Only 1 can come for February, so a dry month runs short there."""
    drop = '<import id="Drop" period="2" price="640" sizes="1"/>'
    study = with_two_outcomes(
        study_with(SPOT.replace('period="1"', 'period="3"') + drop), 0, 45, 0.15
    )
    result = outlook_of(study, risk_at_most=0, futures=300, periods=4)
    assert not result.target_met and result.periods[1].short == result.base.periods[1].short
    assert sum(p.short for p in result.periods) < sum(p.short for p in result.base.periods)


def test_too_few_ships_are_named_as_the_cause():
    study = with_two_outcomes(study_with(SPOT.replace("20 40 60", "20")), 30, 45, 0.5)
    result = outlook_of(study, risk_at_most=0.05, futures=60, periods=3)
    assert result.to_json()["target_met"] is False
    assert "Too few ships are on offer for February 2027 and March 2027" in said(result)


def test_a_risk_term_is_played_by_the_loop_on_fewer_futures(monkeypatch):
    monkeypatch.setattr(sampling, "_MOST_LOOPED", 3)
    study = replace(with_two_outcomes(study_with(TERM), 30, 40, 0.4), risk=Risk(0.5, 0.2))
    result = outlook_of(study, periods=2)
    assert result.futures == 3
    assert "3 of the 1,000 that were asked for" in said(result)


def test_stop_keeps_the_periods_that_were_finished(river_study):
    stop, seen = threading.Event(), []

    def on_figures(so_far):
        seen.append(len(so_far.periods))
        if len(seen) == 2:
            stop.set()

    with BatchHere(EXACT, stop=stop) as batch:
        result = playing.outlook(
            river_study, OutlookQuestion(futures=60), batch, on_figures=on_figures
        )
    assert (seen, len(result.periods), result.finished) == ([1, 2], 2, False)


def test_the_command_and_python_agree_whatever_the_jobs(river_study, tmp_path, capsys):
    path, chart = tmp_path / "study.xml", tmp_path / "outlook.svg"
    study = replace(river_study, defaults={**river_study.defaults})
    del study.defaults["disposal-price"]
    fuelplan.save(study, path)
    flags = "--futures 80 --seed 4 --periods 3 --price-swing 20% --set stock-min=50"
    flags += f" --jobs 2 --chart {chart} --json"
    assert main(["outlook", str(path), *flags.split()]) == 0
    output = capsys.readouterr()
    asked = {"futures": 80, "periods": 3, "set": {"stock-min": 50}, "jobs": 1}
    assert json.loads(output.out) == fuelplan.outlook(study, seed=4, **asked).to_json()
    assert "Disposal price is not given, so the proposed one is used: 320" in output.err
    assert "--price-swing has no effect" in output.err
    assert chart.stat().st_size > 10_000


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"futures": 1_000_001}, "1,000,001 futures are asked for; expected 1 to 1,000,000"),
        ({"like": 1890}, "no value at this time of 1890. It runs from January 1950"),
        ({"like": 1961, "periods": 13}, "has 12 of the 13 periods"),
        ({"like": 1955, "demand": [3]}, "not both"),
        ({"demand": [3, -1]}, "The demand in February 2027 is -1"),
        ({"demand": [3], "periods": 2}, "the demands are for 1"),
        ({"late": {"Spto 2027-02": 9}}, "Spot 2027-02"),
        ({"late": {"Spot 2027-03": 9}}, "neither committed nor among today's orders"),
        ({"late": {"Spot 2027-02": -9}}, "-9 days late"),
        ({"changes": {"stock-max": 10}}, "[Mm]aximum"),
        ({"risk_at_most": 5}, "For 5%, give 0.05"),
    ],
)
def test_refusals(river_study, asked, message):
    with pytest.raises(InputError, match=message):
        outlook_of(river_study, **asked)
