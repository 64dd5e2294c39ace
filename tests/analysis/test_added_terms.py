"""Last-resort prices and contract terms in the analyses."""

import math

import pytest

import fuelplan_gui
from fuelplan_gui.analysis.inputs import find_input, inputs_of
from fuelplan_gui.analysis.single_paths import mean_path
from fuelplan_gui.forecasting.reduction import reduce_tree
from fuelplan_gui.instance.prices import price_at
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.findings.sensitivity import tornado_section
from tests.known_cases import load_case
from tests.rolling import roll_forward
from tests.solving.sketches import chain, sketch


def test_the_mean_path_averages_prices_lacks_what_a_node_lacks_and_rounds_berths_down():
    mean = mean_path(
        sketch(
            '<node name="a" probability="1/4" price-index="80" berths="1" emergency-price="300"'
            ' disposal-price="20"><terms cargo="A" price="40"/></node>'
            '<node name="b" probability="3/4" price-index="100" berths="3" emergency-price="500"/>',
            '<import id="A" period="1" premium="4" sizes="1"/>',
        )
    )
    (node,) = mean.tree.leaves()
    values = mean.values(node)
    assert price_at(mean, mean.cargoes[0], node) == 40 / 4 + 104 * 3 / 4
    assert (values["berths"], values["emergency-price"]) == (2, 450)
    assert values["disposal-price"] == -math.inf
    assert fuelplan_gui.check(mean) == []


@pytest.mark.parametrize(
    ("name", "value", "cost"),
    [
        # A dry period pays for 40, and a wet one the penalty of 600.
        ("price-index-scale", 1.5, (40 * 185 + 600) / 2),
        ("price-index-shift", -10, (40 * 115 + 600) / 2),
        ("A.premium", 15, (20 * 135 + 20 * 125 + 600) / 2),
        ("A.price", 200, (20 * 200 + 20 * 125 + 600) / 2),
        ("A.fee", 100, (5100 + 600) / 2),
        ("rule1.penalty", 10, (5000 + 300) / 2),
        # One cargo, the rest as emergency fuel, and the penalty on 10.
        ("emergency-price", 110, (20 * 125 + 20 * 110 + 10 * 20 + 600) / 2),
        ("final-stock-value", 0, 2800),
    ],
)
def test_a_sweep_moves_the_curve_and_each_term(name, value, cost):
    instance = load_case("take-or-pay")
    varied = find_input(instance, name).put(instance, value)
    assert search(varied).objective == pytest.approx(cost)


def test_terms_that_a_study_does_not_use_are_not_listed():
    names = " ".join(inputs_of(load_case("rt1207")))
    for term in ("emergency", "disposal", "index", "berths", "premium", "tolerance", ".fee"):
        assert term not in names
    assert "A.price" not in inputs_of(load_case("take-or-pay"))


def test_a_tornado_skips_a_point_that_would_make_the_study_invalid_and_says_so():
    instance = load_case("emergency")
    tornado = fuelplan_gui.tornado(instance, {"emergency-price": [50, 400]}, jobs=1)
    (swing,) = tornado.swings
    assert swing.low.to_json()["skipped"]
    assert swing.high.objective == pytest.approx(3350 + 10 * 100 / 2)
    section = tornado_section(instance, tornado)
    assert section.rows[1][2] == "skipped"
    assert "With emergency-price = 50: The emergency price" in section.sentences[-1]
    with pytest.raises(InputError, match="earn without end"):
        fuelplan_gui.tornado(instance, {"emergency-price": [10, 20]}, jobs=1)


def test_reduction_tells_a_disposal_price_from_none():
    instance = sketch(
        '<node name="a" probability="0.4" disposal-price="50"/>'
        '<node name="b" probability="0.3" disposal-price="51"/><node name="c" probability="0.3"/>'
    )
    tree = reduce_tree(instance, 2).instance.tree
    assert {tree[leaf].name: tree[leaf].probability for leaf in tree.leaves()} == {
        "a": 0.7,
        "c": 0.3,
    }


def test_rolling_forward_carries_what_is_left_of_a_term_contract():
    """Two of three monthly cargoes are wanted, so 10 of the 50 promised are paid for."""
    instance = sketch(
        chain(20, 20, 0),
        '<import id="T" period="1" every="1" last-period="3" price="9" volume="20">'
        "<cancel/></import>",
        periods=3,
        more='<rules><total-volume min="50" max="60" penalty="2"><delivered cargo="T"/>'
        "</total-volume></rules>",
    )
    instance.calendar = load_case("standing").calendar
    for bounds, cost in (((30, 40), 20 * 9 + 10 * 2), ((10, 20), 10 * 2)):
        outcome = instance.tree[instance.tree.at_period(1)[0]].name
        instance = roll_forward(instance, search(instance), outcome).study
        assert [(rule.min, rule.max) for rule in instance.rules] == [bounds]
        assert search(instance).objective == pytest.approx(cost)
