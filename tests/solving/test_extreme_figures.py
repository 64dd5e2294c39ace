"""Huge limits, huge costs and too many cargoes."""

from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from fuelplan_gui import InputError, check, load
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.instance.checks.live_checks import LiveChecks
from fuelplan_gui.instance.edits.steps import SetFields, apply
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.solving.incumbent import Incumbent
from fuelplan_gui.solving.options import SOLVERS, SolveOptions
from fuelplan_gui.solving.saved_plan import read_saved_plan, to_xml_with_plan
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording import verdict
from tests.known_cases import load_case
from tests.random_instances import random_instance

FILES = Path(__file__).parent / "files"


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("name", "optimum"), [("cbc_false_proof", -6884.89), ("highs_unproved", 4271357193.18)]
)
def test_every_solver_proves_the_optimum(name, optimum, solver):
    plan = search(load(FILES / f"{name}.xml"), SolveOptions(solver))
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(optimum, abs=0.01))


@pytest.mark.parametrize("seed", range(1, 9))
def test_a_limit_of_1e15_is_as_good_as_one_that_is_merely_out_of_reach(seed):
    instance, draw = random_instance(seed, terms=True), Random(seed)
    names = [name for name in ("stock-max", "excess-limit") if draw.random() < 0.7]

    def optimum(limit, solver):
        study = replace(instance, defaults=instance.defaults | dict.fromkeys(names, limit))
        return search(study, SolveOptions(solver, gap=0)).objective

    assert optimum(1e15, "cbc") == pytest.approx(optimum(1e4, "auto"))


def test_a_huge_limit_that_a_plan_uses_still_holds():
    instance = load_case("risk")
    instance.defaults |= {"increase-limit": 1e8, "increase-cost": 1, "disposal-price": 2}
    plan = search(instance, SolveOptions("cbc"))
    assert {node.increase for node in plan.scenarios().values()} == {1e8}


def test_a_plan_that_the_solver_cannot_prove_is_not_called_stopped(monkeypatch):
    raise_bound = Incumbent.raise_bound
    monkeypatch.setattr(
        Incumbent, "raise_bound", lambda it, bound, **how: raise_bound(it, bound / 2)
    )
    instance = load_case("risk")
    data = to_xml_with_plan(instance, search(instance, SolveOptions("highs")), ())
    plan = read_saved_plan(data, from_xml(data)).plan
    assert plan.status == "feasible"
    assert verdict.headline(plan) == "The solver could not prove that this plan is the best"
    assert "far larger or smaller" in verdict.doubt(instance, plan)


def with_offers(count, ships=1):
    offer = f'<import id="S{{}}" period="1" every="1" ships="{ships}" price="5" sizes="10"/>'
    return from_xml(
        f"""<fuelplan version="1" initial-stock="5">
        <periods start="2027-01-01">{"<period/>" * 100}</periods>
        <cargoes>{"".join(map(offer.format, range(count)))}</cargoes>
        <tree>{'<node name="a" probability="1">' * 100}{"</node>" * 100}</tree>
        </fuelplan>""".encode()
    )


def errors(problems):
    return [each.message for each in problems if each.severity == "error"]


def test_standing_offers_count_towards_the_limit_on_cargoes():
    assert not errors(check(with_offers(20)))
    assert "2,100 cargoes" in errors(check(with_offers(7, ships=3)))[0]


def test_too_many_cargoes_are_refused_without_being_written_out(monkeypatch):
    monkeypatch.delattr(Instance, "cargoes_of")
    instance = with_offers(2000)
    assert "200,000 cargoes" in errors(check(instance))[0]
    assert LiveChecks(instance).has_errors()
    with pytest.raises(InputError, match="200,000 cargoes"):
        search(instance)


def test_the_error_comes_and_goes_with_edits():
    instance = with_offers(21)
    live = LiveChecks(instance)
    undo, change = apply(instance, [SetFields({"cargoes": instance.cargoes[:2]})])
    live.update(change)
    assert not live.has_errors()
    live.update(apply(instance, undo)[1])
    assert errors(live) == errors(check(instance)) != []
