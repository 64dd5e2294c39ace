"""Tables and charts. The figures are worked by hand from the notes of delay.xml."""

from dataclasses import replace
from datetime import date
from typing import get_args

import pandas as pd
import pytest
from matplotlib.figure import Figure

import fuelplan_gui as fuelplan
from fuelplan_gui.api.figures import ChartName
from fuelplan_gui.api.reporting import TableName
from fuelplan_gui.language import set_language
from tests.known_cases import load_case

JUNE, JULY = date(2027, 6, 1), date(2027, 7, 1)


@pytest.fixture(scope="module")
def solved():
    """With an export for the wet branch, and nodes added in another order than a file has."""
    study = fuelplan.Builder(initial_stock=30, start=JUNE, name="$x_{$")
    study.set_defaults(stock_max=40)
    study.add_period("$a_{$")
    study.add_period(thermal_demand=25)
    study.add_cargo(
        "A", period=1, price=100, volume=20, delays=[{"periods": 1, "cost": 3, "fee": 5}]
    )
    study.add_cargo("E", direction="export", period=2, price=90, sizes=[10], lead_time=1)
    study.add_node("dry", 0.5, thermal_demand=20)
    study.add_node("wet", 0.5, thermal_demand=6)
    study.add_node("next", 1, period=2)
    instance = study.build()
    return instance, fuelplan.solve(instance)


def columns(solved, name, keys):
    return [tuple(row[key] for key in keys.split()) for row in fuelplan.table(*solved, name)]


def test_orders_and_actions(solved):
    keys = "cargo direction committed volume period date decided_at probability"
    assert columns(solved, "orders", keys) == [
        ("A", "import", True, 20, 1, JUNE, "", 1),
        ("E", "export", False, 10, 2, JULY, "wet", 0.5),
    ]
    keys = "path period date probability action cargo volume due delay"
    assert columns(solved, "actions", keys) == [
        ("wet", 1, JUNE, 0.5, "sell", "E", 10, 2, None),
        ("wet", 1, JUNE, 0.5, "delay", "A", None, None, 1),
    ]


def test_cargoes_scenarios_and_costs(solved):
    keys = "cargo ordered delivered delayed cancelled expected_volume"
    assert columns(solved, "cargoes", keys) == [("A", 1, 1, 0.5, 0, 20), ("E", 0.5, 0.5, 0, 0, 5)]
    assert columns(solved, "scenarios", "path probability cost lowest_stock final_stock") == [
        ("dry/next", 0.5, 2000, 5, 5),
        ("wet/next", 0.5, 2065 - 900, 9, 9),
    ]
    costs = {kind: cost for kind, cost in columns(solved, "costs", "kind expected_cost") if cost}
    assert costs == {"imports": 2000, "exports": -450, "delays": 32.5}


def test_nodes(solved):
    keys = "path period opening_stock thermal_demand imports exports stock cost cost_so_far"
    assert columns(solved, "nodes", keys) == [
        ("", 0, 30, 0, 0, 0, 30, 0, 0),
        ("dry", 1, 30, 20, 20, 0, 30, 2000, 2000),
        ("wet", 1, 30, 6, 0, 0, 24, 2065, 2065),
        ("dry/next", 2, 30, 25, 0, 0, 5, 0, 2000),
        ("wet/next", 2, 24, 25, 20, 10, 9, -900, 1165),
    ]
    keys = "production other_demand increase decrease shortfall excess"
    assert set(columns(solved, "nodes", keys)) == {(0,) * 6}


@pytest.mark.parametrize("name", get_args(TableName))
def test_a_table_is_the_same_in_spanish_and_after_saving(solved, name, tmp_path):
    instance, plan = solved
    if name in ("record", "past-cargoes"):
        instance, plan = fuelplan.advance(instance, plan, actual=18), None
    frame = pd.DataFrame(fuelplan.table(instance, plan, name))
    fuelplan.save(instance, tmp_path / "study.xml")
    set_language("es")
    again = pd.DataFrame(fuelplan.table(fuelplan.load(tmp_path / "study.xml"), plan, name))
    assert len(frame) and frame.equals(again)


@pytest.mark.parametrize("name", get_args(ChartName))
def test_a_chart_is_a_figure_that_a_notebook_shows(solved, name):
    figure = fuelplan.chart(*solved, name, size=(6, 3))
    assert isinstance(figure, Figure)
    assert list(figure.get_size_inches()) == [6, 3]
    assert figure.axes[0].has_data()
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_the_timeline_needs_cargoes_but_no_plan():
    with pytest.raises(fuelplan.InputError, match="no cargoes"):
        fuelplan.chart(replace(load_case("delay"), cargoes=()), None, "timeline")
    figure = fuelplan.chart(load_case("delay"), None, "timeline")
    assert "A" in [text.get_text() for text in figure.axes[0].texts]


def test_the_node_table_adds_up_with_emergency_fuel_and_disposal():
    instance = load_case("emergency")
    nodes = pd.DataFrame(fuelplan.table(instance, fuelplan.solve(instance), "nodes"))
    added = nodes.eval("opening_stock + production + increase + imports + emergency")
    taken = nodes.eval("thermal_demand + other_demand + decrease + exports + disposal")
    assert nodes.emergency.sum() > 0
    assert list(added - taken) == pytest.approx(list(nodes.stock))


def test_a_standing_offer_is_built_once_and_listed_by_date():
    """It is too late to order for December, and each later cargo is ordered two months ahead."""
    study = fuelplan.Builder(initial_stock=5, start="2027-12-01")
    study.set_defaults(thermal_demand=10, holding_cost=1, emergency_price=300)
    study.add_cargo("Spot", period=1, every=1, price=100, sizes=[10, 20], lead_time=2)
    for period in (1, 2, 3):
        study.add_period()
        study.add_node("a", 1, period=period)
    instance = study.build()
    solved = instance, fuelplan.solve(instance)
    assert solved[1].objective == 5 * 300 + 2 * 10 * 100
    assert columns(solved, "orders", "cargo date decided_at") == [
        ("Spot 2028-01", date(2028, 1, 1), ""),
        ("Spot 2028-02", date(2028, 2, 1), "a"),
    ]
    assert columns(solved, "nodes", "imports emergency") == [(0, 0), (0, 5), (10, 0), (10, 0)]
    assert columns(solved, "cargoes", "cargo ordered") == [("Spot 2028-01", 1), ("Spot 2028-02", 1)]
    assert fuelplan.chart(*solved, "timeline").axes[0].has_data()


def test_a_plan_for_another_study_and_no_plan_are_refused(solved):
    infeasible = load_case("infeasible")
    no_plan = fuelplan.solve(infeasible)
    for show, name in ((fuelplan.table, "nodes"), (fuelplan.chart, "stock-paths")):
        with pytest.raises(fuelplan.InputError, match="Solve it again"):
            show(load_case("delay"), solved[1], name)
        with pytest.raises(fuelplan.InputError, match="There is no plan"):
            show(infeasible, no_plan, name)
