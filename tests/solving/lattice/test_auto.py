"""`auto` as a whole: the lattice first, and a back end for whatever it leaves."""

import math
import time
from dataclasses import replace
from types import SimpleNamespace

import psutil
import pytest

from fuelplan_gui.instance.instance import Risk
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.solving.child import concurrent_milp
from fuelplan_gui.solving.incumbent import Incumbent
from fuelplan_gui.solving.lattice import auto, choosing, evaluation, method, sweep
from fuelplan_gui.solving.lattice.auto import solve_on_lattice
from fuelplan_gui.solving.lattice.method import METHOD, LatticeMethod
from fuelplan_gui.solving.lattice.orders import relaxation
from fuelplan_gui.solving.lattice.orders.search import OrderSearch
from fuelplan_gui.solving.lattice.policy import Policy
from fuelplan_gui.solving.milp.formulation import formulate
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search
from tests.benchmarks.buyer_studies import buyer_study
from tests.benchmarks.planner_studies import planner_study
from tests.benchmarks.solving_instances import generate
from tests.known_cases import load_case
from tests.random_instances import random_instance
from tests.solving.sketches import chain, node_at, sketch

AUTO, HIGHS = SolveOptions(), SolveOptions("highs", gap=1e-9)


def assert_agreement(instance):
    ours, plain = search(instance, AUTO), search(instance, HIGHS)
    assert ours.status == plain.status
    if plain.objective is not None:
        assert ours.objective == pytest.approx(plain.objective, rel=1e-4, abs=1e-6)
        assert ours.bound <= plain.objective + 1e-7 * abs(plain.objective) + 1e-6


@pytest.mark.parametrize("seed", range(300, 340))
def test_auto_agrees_with_the_plain_back_end(seed):
    assert_agreement(random_instance(seed, periods=4, decimals=seed % 2))


def test_the_result_names_the_method():
    plan = search(load_case("rt1207"), AUTO)
    assert (plan.status, plan.method, plan.objective, plan.gap) == ("optimal", METHOD, 39509.725, 0)
    assert search(load_case("risk"), AUTO).method == "HiGHS"


def test_plans_improve_and_bounds_hold_on_the_way():
    seen = []
    plan = search(generate(1, "firm", (3, 3, 3, 3)), AUTO, seen.append)
    objectives = [each.objective for each in seen]
    assert (plan.status, plan.method) == ("optimal", METHOD)
    assert objectives == sorted(objectives, reverse=True)
    assert objectives[0] > objectives[-1] == plan.objective
    assert all(each.bound <= plan.objective for each in seen if each.bound is not None)


@pytest.mark.parametrize("chance", ["0.000001", "0.000000000000001"])
@pytest.mark.parametrize(("demand", "cancelled"), [(300.1, ("A",)), (300.3, ())])
def test_an_unlikely_branch_gets_its_own_best_action(chance, demand, cancelled):
    # Cancelling saves 500, and leaves the stock short by demand - 300, at 2,500 a unit.
    tree = f"""<node name="usual" probability="rest" thermal-demand="700"/>
        <node name="rare" probability="{chance}" thermal-demand="{demand}"/>"""
    cargoes = '<import id="A" period="1" price="10" volume="500"><cancel cost="9"/></import>'
    defaults = 'stock-min="10" shortfall-limit="10" shortfall-cost="2500"'
    instance = sketch(tree, cargoes, defaults=defaults, general='initial-stock="310"')
    plan = search(instance, SolveOptions(gap=0.01))
    assert plan.method == METHOD
    assert node_at(plan, "rare").cancelled == cancelled


def test_the_time_limit_keeps_the_best_plan_so_far(monkeypatch):
    instance, seen = generate(1, "firm", (3, 3, 3, 3)), []
    late = SimpleNamespace(monotonic=lambda: time.monotonic() + (1000 if seen else 0))
    monkeypatch.setattr(sweep, "time", late)
    plan = search(instance, SolveOptions(time_limit=500), seen.append)
    assert (plan.status, plan.objective) == ("feasible", seen[0].objective)
    assert plan.bound < search(instance, AUTO).objective < plan.objective


def test_too_many_states_are_left_to_the_back_end():
    # Every set of these that is ordered today leaves different volumes waiting.
    cargoes = "".join(
        f'<import id="C{due}" period="{due}" price="{due}" sizes="1 2 3" notice="9">'
        '<cancel cost="1"/></import>'
        for due in range(1, 10)
    )
    tree = "".join(
        f'<node name="{name}" probability="0.5" thermal-demand="1">{chain(*[1] * 8)}</node>'
        for name in "ab"
    )
    plan = search(sketch(tree, cargoes, periods=9), AUTO)
    assert (plan.status, plan.method, plan.objective) == ("optimal", "HiGHS", 3 * (1 + 2 + 3))


@pytest.mark.parametrize("limits", [{"min": 70_000, "penalty": 90}, {"max": 0}, {"min": 1e9}])
def test_a_rule_on_volume_may_be_left_out_at_first(monkeypatch, limits):
    monkeypatch.setattr(choosing, "_MANY_ROWS", 0)
    rule = Rule("total-volume", (Event("delivered", "Spot"),), **limits)
    instance, seen = replace(planner_study(0, (3, 2, 1, 1), terms=True), rules=(rule,)), []
    assert_agreement(instance)
    plan = search(instance, AUTO, seen.append)
    assert plan.method == METHOD
    if "penalty" in limits:
        assert seen[0].bound < plan.objective < seen[0].objective


def test_a_grid_that_does_not_fit_proves_nothing(monkeypatch):
    instance = generate(1, "flexible", (2, 2))
    monkeypatch.setattr(relaxation, "_MOST_CELLS", 1)
    plan = search(instance, AUTO)
    assert (plan.status, plan.method) == ("optimal", "HiGHS")
    assert plan.objective == pytest.approx(search(instance, HIGHS).objective, rel=1e-4)


def test_a_plan_that_fails_the_check_is_left_to_the_back_end(monkeypatch):
    monkeypatch.setattr(Policy, "decisions", lambda *_arguments: {})
    plan = search(load_case("rt1207"), AUTO)
    assert (plan.status, plan.method, plan.objective) == ("optimal", "HiGHS", 39509.725)


@pytest.mark.parametrize("risk", [Risk(0.4, 0.2), Risk(0.9, 0.05)])
def test_with_risk_it_proves_a_plan_with_a_true_bound(monkeypatch, risk):
    monkeypatch.setattr(auto, "_FEWEST_NODES_WITH_RISK", 0)
    instance = generate(1, "flexible", (2, 2, 2))
    neutral = search(instance, AUTO)
    instance = replace(instance, risk=risk)
    incumbent, optimum = Incumbent(instance, AUTO), search(instance, HIGHS).objective
    assert solve_on_lattice(incumbent)
    assert neutral.objective < 0.98 * optimum < incumbent.bound <= optimum * (1 + 1e-9)
    assert optimum * (1 - 1e-9) <= incumbent.objective <= optimum * (1 + 1e-4)


@pytest.mark.parametrize("kind", ["firm", "flexible", "contracts"])
def test_a_search_that_starts_again_on_a_finer_grid_finds_the_same_optimum(monkeypatch, kind):
    spacings = []

    def noted(grid, table):
        spacings.append(grid.spacing)
        return OrderSearch(grid, table)

    endless_at_first = property(lambda _self: math.inf if len(spacings) == 1 else 0)
    monkeypatch.setattr(evaluation.CandidateEvaluation, "backlog", endless_at_first)
    monkeypatch.setattr(method, "OrderSearch", noted)
    assert_agreement(generate(2, kind, (2, 2, 2)))
    assert len(spacings) == 2
    assert spacings[1] < spacings[0]


@pytest.mark.usefixtures("new_solvers")
def test_highs_settles_what_the_search_is_slow_at(monkeypatch):
    def stuck(_method):
        for _pause in range(6000):
            yield time.sleep(0.01)
        pytest.fail("the search was never cut short")

    monkeypatch.setattr(LatticeMethod, "run", stuck)
    monkeypatch.setattr(concurrent_milp, "HEAD_START_SECONDS", 0)
    before = set(psutil.Process().children())
    plan = search(load_case("rt1207"), AUTO, race=concurrent_milp.ConcurrentMilp)
    assert (plan.status, plan.method, plan.objective) == ("optimal", "HiGHS", 39509.725)
    assert set(psutil.Process().children()) <= before


def test_orders_are_found_for_an_unlikely_path_that_must_not_run_dry(monkeypatch):
    # The first guesses alone, with no branching, must already allow for the driest path.
    instance = generate("firm-7x3-other 0", "firm", (3,) * 7)
    monkeypatch.setattr(OrderSearch, "finished", True)
    incumbent = Incumbent(instance, AUTO)
    solve_on_lattice(incumbent)
    relaxed = formulate(instance, "highs")
    relaxed.model.optimize(relax=True)
    linear_bound = relaxed.model.objective_value * relaxed.scaling.money
    assert incumbent.bound > 0.99 * linear_bound
    assert incumbent.objective < 1.03 * linear_bound


@pytest.mark.parametrize("traits", [{"ships": 3, "rivals": True}, {"term": True}])
def test_a_study_with_a_way_out_has_a_plan_however_short_the_time(monkeypatch, traits):
    monkeypatch.setattr(auto, "_SECONDS_A_NODE", 0)
    monkeypatch.setattr(auto, "_SECONDS_FOR_ANY_PLAN", 1000)
    plan = search(buyer_study(0, (3, 2, 1, 1), **traits), SolveOptions(time_limit=1e-9))
    assert (plan.status, plan.todays_orders) == ("feasible", ())


def test_several_ships_get_a_close_plan_before_any_sweep_of_their_states():
    study, seen = buyer_study(1, (3, 3, 2, 1, 1), rivals=True), []
    best = search(study, AUTO, seen.append)
    assert best.status == "optimal"
    assert seen[0].bound is None
    assert best.objective < seen[0].objective < 1.01 * best.objective


def test_a_contract_that_binds_hard_is_counted_in_the_states(monkeypatch):
    study = buyer_study(2, (2, 2, 1, 1), term=True)
    study.rules = (replace(study.rules[0], min=175_000, penalty=400),)
    left_out, details = [], choosing.Details
    monkeypatch.setattr(
        choosing, "Details", lambda each: left_out.append(each.rules_left_out) or details(each)
    )
    assert_agreement(study)
    assert [len(each) for each in left_out] == [1, 0]
