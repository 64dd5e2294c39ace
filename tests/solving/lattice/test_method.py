"""The lattice method alone, with no back end to fall back on, against python-mip alone."""

import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.solving.checker import checked_plan
from fuelplan_gui.solving.lattice import levels, method, steps, sweep
from fuelplan_gui.solving.lattice.choosing import LatticeTask
from fuelplan_gui.solving.lattice.layers import Layers
from fuelplan_gui.solving.lattice.orders import grid_steps, relaxation
from fuelplan_gui.solving.lattice.orders.relaxation import relaxation_of
from fuelplan_gui.solving.lattice.schedule import Conflict, stages_of
from fuelplan_gui.solving.lattice.sweep import DynamicProgram, WorkBudget
from fuelplan_gui.solving.lattice.turns import Timetable, todays_offers
from fuelplan_gui.solving.options import Pin, SolveOptions
from fuelplan_gui.solving.search import search
from tests.benchmarks.planner_studies import planner_study
from tests.benchmarks.solving_instances import generate
from tests.known_cases import load_case
from tests.random_instances import random_instance
from tests.solving.sketches import chain, in_other_units, sketch


def on_lattice(instance, pins=(), gap=1e-9):
    """The checked cost of its plan, if any, and every bound that it gave on the way."""
    layers = Layers(instance, instance.tree.probabilities())
    try:
        solver = next(LatticeTask(layers, pins, gap, WorkBudget()).methods(steady=True))
    except Conflict:
        return None, [math.inf]
    bounds = [*(solver.bound for _pause in solver.run()), solver.bound]
    solver.polish()
    if (best := solver.best) is None:
        return None, bounds
    plan = checked_plan(instance, best.decisions(), pins)
    assert best.cost == pytest.approx(plan.objective, rel=1e-9, abs=1e-6)
    return plan.objective, bounds


def assert_agrees(instance, pins=(), *, within, solver="highs", wide_gap=None):
    """Both its plan and its last bound are `within` that share of the optimum."""
    optimum = search(instance, SolveOptions(solver, gap=1e-9, pins=pins)).objective
    cost, bounds = on_lattice(instance, pins)
    if optimum is None:
        assert (cost, bounds[-1]) == (None, math.inf)
        return
    scale = max(abs(optimum), 1000)
    assert max(bounds) <= optimum + 1e-7 * scale
    assert optimum - 1e-7 * scale <= cost <= optimum + within * scale
    assert bounds[-1] >= optimum - within * scale
    if wide_gap:
        cost, bounds = on_lattice(instance, pins, wide_gap)
        assert max(bounds) <= optimum + 1e-7 * scale
        assert cost - bounds[-1] <= wide_gap * abs(cost) + 1e-7 * scale


@pytest.mark.parametrize("seed", range(50))
def test_whole_figures_are_solved_exactly(seed):
    assert_agrees(random_instance(seed, periods=4, cargoes=5, risk=False), within=1e-7)


@pytest.mark.parametrize("seed", range(100, 125))
def test_figures_off_the_lattice_keep_the_bounds_true(seed):
    instance = random_instance(seed, periods=4, cargoes=5, risk=False, decimals=True)
    assert_agrees(instance, within=1e-7)


@pytest.mark.parametrize("seed", range(520, 560))
def test_bounds_hold_with_every_term_however_coarse_the_work(monkeypatch, seed):
    """Small as they are, these studies are simplified and searched on a grid as large ones are."""
    monkeypatch.setattr(sweep, "_BREAKPOINTS_A_STEP", 0)
    monkeypatch.setattr(sweep, "_BREAKPOINTS_KEPT", 0)
    monkeypatch.setattr(method, "FEW_CANDIDATES", 1)
    monkeypatch.setattr(method, "_ROUNDS_A_STRETCH", 3)
    monkeypatch.setattr(method, "_LEVELS", 40)
    traits = {
        "terms": True,
        "offers": seed % 4 == 0,
        "decimals": seed % 2,
        "corners": seed % 3 == 0,
    }
    instance = written_out(random_instance(seed, periods=4, cargoes=5, risk=False, **traits))
    assert_agrees(instance, within=1e-7, wide_gap=0.05)


@pytest.mark.parametrize("seed", range(200, 225))
def test_pins_are_kept(seed):
    instance, draw = random_instance(seed, cargoes=5, risk=False), Random(seed)
    pins = tuple(
        Pin(cargo.id, draw.choice([0, *cargo.sizes]), draw.choice([None, cargo.period]))
        for cargo in instance.cargoes
        if cargo.sizes and cargo.order_period(cargo.period) == 0 and draw.random() < 0.6
    )
    assert_agrees(instance, pins, within=1e-7)


@pytest.mark.parametrize(
    ("kind", "traits", "within"),
    [
        ("firm", {}, 1e-7),
        ("flexible", {}, 1e-7),
        ("contracts", {}, 1e-7),
        ("windows", {}, 1e-7),
        ("firm", {"decimals": 4, "hard_band": True}, 1e-7),
        ("contracts", {"decimals": 4, "hard_band": True}, 1e-7),
        ("contracts", {"decimals": 3, "odd_sizes": True}, 1e-7),
    ],
)
def test_a_search_over_many_orders_finds_the_optimum(monkeypatch, kind, traits, within):
    for module in (grid_steps, relaxation):
        monkeypatch.setattr(module, "CELLS_A_PART", 1500)
    assert_agrees(generate(kind, kind, (2, 2, 2), **traits), within=within, solver="cbc")


@pytest.mark.parametrize("terms", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_planners_study_swept_in_small_parts_gives_the_optimum(monkeypatch, seed, terms):
    for module in (levels, steps):
        monkeypatch.setattr(module, "BREAKPOINTS_A_PART", 150)
    monkeypatch.setattr(sweep, "_BREAKPOINTS_A_STEP", 0)
    monkeypatch.setattr(sweep, "_BREAKPOINTS_KEPT", 0)
    instance = written_out(planner_study(seed, (3, 2, 1, 1), terms=terms))
    assert_agrees(instance, within=1e-7, wide_gap=0.01)


@pytest.mark.parametrize("seed", range(600, 640))
def test_no_grid_overstates_the_cost_of_any_orders(seed):
    """The checker cannot see a false bound, and one on a single branch may never reach the root."""
    traits = {"terms": seed % 5 > 0, "decimals": seed % 2, "corners": seed % 3 == 0}
    instance = random_instance(seed, periods=4, risk=False, **traits)
    layers, draw = Layers(instance, instance.tree.probabilities()), Random(seed)
    try:
        stages = stages_of(Timetable(layers, todays_offers(instance.cargoes, ())))
    except Conflict:
        assert search(instance, SolveOptions("highs")).status == "infeasible"
        return
    program, functions = DynamicProgram(layers, stages, WorkBudget()), {}
    choices = {key: program.decision(key).stage.choices for key in program.todays_orders}
    orders = {key: draw.randrange(len(each)) for key, each in choices.items()}
    program.sweep(functions, range(len(program.steps)), 0, program.fixing(orders))
    exact = functions[0].at(np.zeros(1))[0]
    for grid in (relaxation_of(program, count) for count in (7, 23, 90) if orders):
        table = grid.last_table(functions[program.tail_start])
        for number, step in reversed(list(enumerate(grid.steps))):
            table = step.back(table, only=orders[number]) if number in orders else step.back(table)
        assert grid.proved(table.ravel().astype(float), {})[0] <= exact + 1e-6


def test_fuel_is_made_only_to_be_disposed_of():
    """Each of the 30 units costs 10 and earns 25, though the tanks hold only 5."""
    defaults = 'stock-max="5" increase-limit="30" increase-cost="10" disposal-price="25"'
    assert on_lattice(sketch(chain(0), "", defaults=defaults))[0] == pytest.approx(30 * (10 - 25))


def test_a_prohibitive_cost_does_not_spoil_the_bound():
    instance = generate(1, "flexible", (2, 2, 2), decimals=3, odd_sizes=True)
    instance.defaults = {**instance.defaults, "shortfall-cost": 1e9}
    assert_agrees(instance, within=1e-7, solver="cbc")


@pytest.mark.parametrize(("volume", "price"), [(1e6, 1e-3), (1e-3, 1e6), (1e-8, 1e8)])
def test_units_do_not_matter(volume, price):
    cost, bounds = on_lattice(in_other_units(load_case("rt1207"), volume, price))
    assert cost == pytest.approx(39509.725 * volume * price)
    assert 0.999 * cost <= bounds[-1] <= cost * (1 + 1e-9)


def test_limits_that_stand_for_no_limit_do_not_stretch_the_lattice():
    instance = generate(2, "flexible", (2, 2, 2))
    huge = dict.fromkeys(("increase-limit", "decrease-limit", "stock-max"), 1e9)
    assert_agrees(replace(instance, defaults={**instance.defaults, **huge}), within=1e-7)


def test_a_wide_gap_ends_the_search_sooner():
    instance = generate(3, "flexible", (3, 3, 3, 3))
    optimum, every_bound = on_lattice(instance)
    cost, bounds = on_lattice(instance, gap=0.05)
    assert len(bounds) < len(every_bound)
    assert 0.95 * cost <= bounds[-1] <= optimum <= cost
