import math

import pytest

import fuelplan_gui
from fuelplan_gui.analysis import sensitivity
from fuelplan_gui.analysis.inputs import find_input, inputs_of
from fuelplan_gui.batches.batch import Batch
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.tree import Node, Terms
from fuelplan_gui.wording.findings import sensitivity as worded
from tests.batches.solver_processes import warm_solvers  # noqa: F401
from tests.known_cases import load_case
from tests.random_instances import random_instance


@pytest.fixture(scope="module")
def batch():
    with Batch() as opened:
        yield opened


@pytest.fixture
def neutral():
    """Buy 10 for 1000, or pay 500 for each of the 10 that are missing in a tenth of the futures."""
    instance = load_case("risk")
    instance.risk = None
    return instance


@pytest.mark.parametrize(
    ("name", "values", "costs"),
    [
        ("A.price", [20, 50, 80], [200, 500, 500]),
        ("initial-stock", [10, 15, 20], [500, 250, 0]),
        ("shortfall-cost", [100, 2000], [100, 1000]),
        ("dry.probability", [0.05, 0.5], [250, 1000]),
        ("demand-scale", [0.5, 2, 3], [250, 1500, None]),
        ("risk-weight", [0, 0.1, 0.5], [500, 950, 1000]),
        ("stock-max", [10, 20], [500, 500]),
        ("final-stock-value", [0, 100], [500, -900]),
    ],
)
def test_a_sweep_gives_the_costs_worked_by_hand(batch, neutral, name, values, costs):
    before = to_xml(neutral)
    points = sensitivity.sweep(neutral, {name: values}, batch)
    assert [point.objective for point in points] == pytest.approx(costs)
    assert [point.values for point in points] == [{name: value} for value in values]
    assert to_xml(neutral) == before


def test_a_cancellation_cost_is_swept(batch):
    points = sensitivity.sweep(
        load_case("rules"), {"A.cancel-cost": [0, 1], "C.cancel-fee": [10, 15]}, batch
    )
    assert [point.objective for point in points] == pytest.approx([2060, 2065, 2070, 2075])


def test_a_sweep_tells_where_todays_orders_change(batch, neutral):
    points = sensitivity.sweep(neutral, {"A.price": [80, 20, 40, 60]}, batch)
    section = worded.sweep_section(neutral, points)
    assert section.sentences == ["Today's orders change between 40 and 60 (B to A)."]
    assert section.rows[1:3] == [
        ["80", "[A] no orders", "500.00", "10%"],
        ["20", "[B] A: 10", "200.00", "0%"],
    ]


def test_siblings_keep_their_proportions():
    instance = load_case("rt1207")
    tree = find_input(instance, "high/low.probability").put(instance, 0.2).tree
    assert [tree[each].probability for each in tree.children(tree.find(["high"]))] == [
        0.2,
        0.4,
        0.4,
    ]


def test_a_factor_reaches_the_terms_and_a_price_warns_that_it_does_not():
    instance = load_case("risk")
    instance.tree[1] = Node("dry", 0.1, terms=(Terms("A", price=30),))
    assert "A.price-scale" in find_input(instance, "A.price").caution
    scaled = find_input(instance, "A.price-scale").put(instance, 1.1)
    assert (scaled.cargoes[0].price, scaled.tree[1].terms[0].price) == (110, 33)


def test_every_input_put_back_at_its_value_changes_no_figure():
    for seed in range(10):
        instance = random_instance(seed, decimals=True, awkward_names=True, terms=True)
        for name, each in inputs_of(instance).items():
            if math.isfinite(each.value):
                same = find_input(instance, name).put(instance, each.value)
                assert same.cargoes == instance.cargoes
                assert same.tree.probabilities() == pytest.approx(instance.tree.probabilities())
                for node_id in instance.tree.walk():
                    assert same.values(node_id) == instance.values(node_id)


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"initial-stok": [1]}, 'Did you mean "initial-stock"'),
        ({"B.price": [1]}, "cannot be varied"),
        ({"initial-stock": []}, "No values"),
        ({"initial-stock": [5, -1]}, "With initial-stock = -1: The initial stock is -1"),
        ({"demand-scale": [math.inf]}, "finite"),
        ({"dry.probability": [1]}, "less than 1"),
        ({"stock-max": [5]}, "above the maximum"),
        ({"A.price": [1], "stock-max": [50], "stock-min": [1]}, "one input or two"),
        ({"A.price": range(200), "stock-max": range(200)}, "at most 10,000"),
    ],
)
def test_a_bad_sweep_is_refused_before_any_solve(batch, neutral, vary, words):
    before = batch.solves
    with pytest.raises(InputError, match=words):
        sensitivity.sweep(neutral, vary, batch)
    assert batch.solves == before


def test_the_tornado_puts_lost_plans_first_and_then_the_widest(batch, neutral):
    vary = {"A.price": [200, 30], "shortfall-cost": [100, 900], "demand-scale": [1, 3]}
    tornado = sensitivity.tornado(neutral, batch, vary)
    assert [
        (each.name, tornado.change(each.low), tornado.change(each.high)) for each in tornado.swings
    ] == [
        ("demand-scale", 0, None),
        ("shortfall-cost", pytest.approx(-400), pytest.approx(400)),
        ("A.price", pytest.approx(-200), 0),
    ]
    rows = worded.tornado_section(neutral, tornado).rows
    assert rows[1][5] == "no plan exists"
    assert rows[3] == ["Price of A", "30", "† -200.00", "0%", "200", "0", "10%"]


def test_the_usual_tornado_moves_each_main_input_once(batch, neutral):
    neutral.defaults = {**neutral.defaults, "stock-max": 10}
    swings = {each.name: each for each in sensitivity.tornado(neutral, batch).swings}
    assert {"A.price", "initial-stock", "demand-scale", "dry.probability"} <= swings.keys()
    assert not {"shortfall-cost-scale", "thermal-demand", "holding-cost"} & swings.keys()
    assert swings["shortfall-cost"].high.objective == pytest.approx(550)
    assert "above the maximum" in swings["stock-max"].low.plan.explanation


def test_of_a_cargo_the_usual_tornado_moves_only_the_price(batch):
    instance = load_case("notice-0")
    assert any(cargo.cancel for cargo in instance.cargoes)
    names = [each.name for each in sensitivity.tornado(instance, batch).swings]
    assert any(".price" in name for name in names)
    assert not any(".cancel" in name for name in names)


def test_the_usual_tornado_sets_risk_aside_and_says_so(batch):
    wary = load_case("risk")
    usual = sensitivity.tornado(wary, batch)
    assert usual.base.objective == pytest.approx(500)
    assert "sets the risk term aside" in worded.tornado_section(wary, usual).sentences[2]
    named = sensitivity.tornado(wary, batch, {"A.price": [90, 110]})
    assert named.base.objective == pytest.approx(1000)


def test_the_frontier_trades_expected_cost_for_tail_cost(neutral):
    points = fuelplan_gui.frontier(neutral, jobs=1)
    costs = [(point.plan.expected_cost, point.tail_cost) for point in points]
    assert costs[0] == pytest.approx((500, 5000))
    assert costs[-1] == pytest.approx((1000, 1000))
    sentence = worded.frontier_section(neutral, points, 0.1).sentences[1]
    assert (
        sentence == "The safest plan costs 500.00 more on average, and 4,000.00 less in the tail."
    )
