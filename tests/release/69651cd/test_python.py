"""The Python names, arguments and keys that the release added."""

import inspect
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import fuelplan_gui as fuelplan

TABLES = "orders actions cargoes nodes scenarios costs balance"
CHARTS = """stock-paths stock-percentiles demand-paths cost-by-scenario cost-distribution timeline
    tree"""
TERMS = Path(__file__).parent / "inputs" / "terms.xml"


@pytest.fixture(scope="module")
def solved():
    instance = fuelplan.load(TERMS)
    return instance, fuelplan.solve(instance, gap=0)


def test_every_name_is_exported():
    assert {"Builder", "chart", "replay", "table"} <= set(fuelplan.__all__)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("replay", "instance history branches hydro column where combine"),
        ("write_report", "instance plan path reasons replay"),
        ("analyze", "instance with_risk"),
        ("tornado", "instance vary by with_risk"),
    ],
)
def test_a_function_keeps_its_arguments(name, arguments):
    assert set(arguments.split()) <= set(inspect.signature(getattr(fuelplan, name)).parameters)


def test_tables(solved, assert_as_printed):
    instance, plan = solved
    tables = {
        name: fuelplan.table(instance=instance, plan=plan, name=name) for name in TABLES.split()
    }
    tables["dry/dry/next"] = fuelplan.table(instance, plan, "balance", scenario="dry/dry/next")
    assert_as_printed(tables, "tables.json")


@pytest.mark.parametrize("name", CHARTS.split())
def test_charts(solved, name):
    instance, plan = solved
    plan = None if name in ("demand-paths", "timeline") else plan
    figure = fuelplan.chart(instance=instance, plan=plan, name=name, size=(7, 3))
    assert isinstance(figure, Figure)
    assert list(figure.get_size_inches()) == [7, 3]


def test_the_builder_writes_every_kind_of_thing():
    study = fuelplan.Builder(initial_stock=30, start="2027-05-17", step="week", notes="Built.")
    study.set_defaults(stock_max=40, thermal_demand=25)
    study.add_period("One", holding_cost=1)
    study.add_period()
    study.add_cargo("Term", period=1, price=100, volume=20, delays=[{"periods": 1, "cost": 3}])
    study.add_cargo("Spot", period=2, price=110, sizes=[10, 20], lead_time=1, cancel={})
    study.add_cargo("Sale", direction="export", period=2, price=1, sizes=[50])
    study.add_rule("at-most", ("delayed", "Term"), ("ordered", "Spot"), count=1)
    study.add_rule("total-volume", "Term", "Spot", min=20)
    study.set_risk(weight=0.5, tail=0.25)
    study.add_node("dry", 0.25, thermal_demand=30)
    study.add_node(["wet"], "rest", thermal_demand=6)
    study.add_node("next", 1, period=2, terms={"Spot": {"price": 130}})
    instance = fuelplan.Builder(study.build()).build()
    # Dry holds 20 and buys 10 more. Wet delays Term for 60, and holds 24.
    dry, wet = 2000 + 20 + 1300, 2000 + 60 + 24
    expected = 0.25 * dry + 0.75 * wet
    assert fuelplan.solve(instance).objective == pytest.approx(0.5 * expected + 0.5 * dry)
    with pytest.raises(fuelplan.InputError):
        study.add_cargo("Slip", period=1, price="100", volume=1)


def test_the_final_stock_has_a_value_or_a_premium():
    instance = fuelplan.load(TERMS)
    assert instance.final_stock_premium == -5
    instance.final_stock_value = 600
    assert instance.final_stock_premium is None


def test_a_replays_attributes():
    Path("short.csv").write_text("\n".join(Path("burn.csv").read_text().split()[:9]))
    instance = fuelplan.load("no-risk.xml")
    result = fuelplan.replay(instance, "short.csv", branches=[1, 1], jobs=1)
    assert (result.years, result.stopped) == (7, False)
    tree, saving = result.policy("tree"), result.saving("rule")
    assert tree in result.policies and len(tree.by_year) == 7
    assert tree.name == "tree" and tree.cost > 0 and tree.periods_below_minimum >= 0
    assert saving.low <= saving.mean <= saving.high
    assert isinstance(result.waste("tree"), float)
    assert result.to_json()["years"] == 7
