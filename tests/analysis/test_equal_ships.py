"""Offers that duplicate one another, and the price on running short, in the analyses."""

from dataclasses import replace

import pytest

import fuelplan_gui
from fuelplan_gui.analysis import sensitivity
from fuelplan_gui.analysis.comparison import compare
from fuelplan_gui.analysis.decision import analyse
from fuelplan_gui.analysis.solved import Solved
from fuelplan_gui.batches.batch import Batch
from fuelplan_gui.charts.sensitivity import draw_sweep
from fuelplan_gui.solving.options import Pin, SolveOptions
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.findings.comparison import comparison_sections
from fuelplan_gui.wording.findings.sensitivity import sweep_section
from fuelplan_gui.wording.plan_change import plan_change
from tests.analysis.test_order_reasons import SHIP, study
from tests.batches.solver_processes import warm_solvers  # noqa: F401
from tests.known_cases import load_case
from tests.solved_cases import drawn, key_of

TWINS = study(SHIP + SHIP.replace("Ship", "Twin"))
# A ship costs 200. Without it, 150 is paid on average, and 350 more counts.
STEERED = replace(study(defaults='emergency-price="30"'), short_penalty=70.0)


@pytest.fixture(scope="module")
def batch():
    with Batch() as opened:
        yield opened


def test_twins_that_swap_are_no_change():
    first, swapped = search(TWINS), search(TWINS, SolveOptions(pins=(Pin("Ship", 0),)))
    assert [plan.todays_orders[0].cargo for plan in (first, swapped)] == ["Ship", "Twin"]
    assert compare(TWINS, first, TWINS, swapped).orders == []
    assert "orders are the same" in plan_change(Solved(TWINS, first), Solved(TWINS, swapped))


def test_the_tornado_moves_the_prices_of_twins_together(batch):
    tornado = sensitivity.tornado(TWINS, batch)
    (swing,) = [each for each in tornado.swings if each.name.endswith(".price")]
    assert (swing.low.objective, swing.high.objective) == (180, 220)
    assert swing.low.choices == swing.high.choices == tornado.base.choices


def test_a_sweep_in_which_a_twin_takes_over_shows_no_change_of_orders(batch):
    section = sweep_section(TWINS, sensitivity.sweep(TWINS, {"Ship.price": [9, 11]}, batch))
    assert [row[1] for row in section.rows[1:]] == ["[A] Ship: 20", "[A] Twin: 20"]
    assert "are the same" in section.sentences[0] and "only swap" in section.sentences[-1]


def test_the_key_of_a_sweep_names_the_twin_that_was_ordered(batch):
    points = sensitivity.sweep(TWINS, {"Ship.price": [11, 12]}, batch)
    axes, _traces = drawn(draw_sweep, TWINS, points)
    assert key_of(axes) == ["[A] Twin: 20"]


def test_a_twin_is_no_alternative(batch):
    found = {(a.cargo, a.volume): a.plan.objective for a in analyse(TWINS, batch).alternatives}
    assert found == {("Ship", 0): 500, ("Ship", 20): 200, ("Twin", 0): 200, ("Twin", 20): 400}


def test_analyses_set_the_price_on_running_short_aside_unless_asked(batch):
    assert analyse(STEERED, batch).optimum.objective == 150
    kept = analyse(STEERED, batch, with_risk=True)
    # One who knew the weather would order only when it is cold.
    assert (kept.optimum.objective, kept.wait_and_see) == (200, 50)
    assert sensitivity.tornado(STEERED, batch).risk_set_aside


def test_a_sweep_varies_the_price_on_running_short():
    points = fuelplan_gui.sweep(load_case("short-penalty"), {"short-penalty": [0, 3000]})
    assert points[0].objective == points[0].plan.expected_cost
    assert points[1].objective == pytest.approx(12039.4)


def test_a_comparison_gives_money_and_risk_apart():
    plans = search(STEERED), search(STEERED, SolveOptions(pins=(Pin("Ship", 0),)))
    costs = comparison_sections(compare(STEERED, plans[0], STEERED, plans[1]), ("A", "B"))[0]
    assert "50.00 $ less is paid" in costs.sentences[0] and "from 0% to 25%" in costs.sentences[0]
