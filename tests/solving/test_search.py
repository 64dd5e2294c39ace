"""What a solver says is checked before it is believed. Here the real solvers are made to lie."""

from dataclasses import replace

import pytest

from fuelplan_gui.solving.errors import SolverError
from fuelplan_gui.solving.milp import method as milp
from fuelplan_gui.solving.milp.backend import SolverAnswer, run
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search
from tests.known_cases import load_case
from tests.solving.sketches import BACK_ENDS, stubborn

HIGHS = SolveOptions("highs")
LEAD_TIMES = 17546.96875


def spoil_answers(monkeypatch, spoil, times=99):
    left = iter(range(times))

    def lying(*arguments, **options):
        answer = run(*arguments, **options)
        return answer if next(left, None) is None else spoil(answer)

    monkeypatch.setattr(milp, "run", lying)


def order_nothing(answer):
    return replace(answer, values=[0.0] * len(answer.values))


def test_a_wrong_plan_is_never_returned(monkeypatch):
    spoil_answers(monkeypatch, order_nothing)
    with pytest.raises(SolverError, match="did not pass the check") as caught:
        search(load_case("lead-times"), HIGHS)
    assert "outside its limits" in caught.value.details


@pytest.mark.parametrize("solver", BACK_ENDS)
def test_a_wrong_plan_is_solved_again_strictly(monkeypatch, solver):
    spoil_answers(monkeypatch, order_nothing, times=1)
    plan = search(load_case("lead-times"), SolveOptions(solver))
    assert (plan.status, plan.objective) == ("optimal", LEAD_TIMES)


@pytest.mark.parametrize(("factor", "gap"), [(0.9, pytest.approx(0.1)), (1.1, None)])
def test_optimal_needs_a_bound_that_bears_it_out(monkeypatch, factor, gap):
    spoil_answers(monkeypatch, lambda answer: replace(answer, bound=answer.bound * factor))
    plan = search(load_case("lead-times"), HIGHS)
    assert (plan.status, plan.objective, plan.gap) == ("feasible", LEAD_TIMES, gap)


def test_a_checked_plan_outweighs_a_claim_that_there_is_none(monkeypatch):
    spoil_answers(monkeypatch, lambda _answer: SolverAnswer("infeasible"))
    plan = search(load_case("lead-times"), HIGHS, report=lambda _plan: None)
    assert plan.objective == LEAD_TIMES


@pytest.mark.parametrize(("solver", "name"), [("highs", "HiGHS"), ("cbc", "CBC")])
def test_plans_improve_and_bounds_hold_on_the_way(solver, name):
    seen = []
    plan = search(stubborn(2), SolveOptions(solver, gap=0), seen.append)
    objectives = [each.objective for each in seen]
    assert (plan.status, plan.method) == ("optimal", name)
    assert objectives == sorted(objectives, reverse=True)
    assert objectives[0] > objectives[-1] == plan.objective
    assert all(each.bound <= plan.objective for each in seen if each.bound is not None)


@pytest.mark.parametrize("solver", BACK_ENDS)
def test_a_wide_gap_is_reported_as_it_is(solver):
    plan = search(stubborn(3), SolveOptions(solver, gap=0.3))
    assert plan.status == "optimal"
    assert 0 < plan.gap <= 0.3
    assert plan.gap == pytest.approx(1 - plan.bound / plan.objective)


def test_building_the_model_counts_against_the_time_limit(monkeypatch):
    monkeypatch.setattr(milp, "run", lambda *_a, **_k: pytest.fail("the model was finished"))
    assert search(stubborn(5), SolveOptions("highs", time_limit=1e-3)).status == "no-plan"
