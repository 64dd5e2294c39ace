from dataclasses import replace
from datetime import date

import pytest

import fuelplan_gui
from fuelplan_gui.analysis.inputs import find_input
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.exports.mathprog import to_mathprog
from fuelplan_gui.solving.exports.mps import to_mps
from fuelplan_gui.solving.options import SOLVERS, SolveOptions
from fuelplan_gui.solving.request import pins_for
from fuelplan_gui.solving.search import search
from tests.analysis.test_rolling import left_to_spend, solve
from tests.brute_force import best_objective, in_tens
from tests.glpk import run_glpsol
from tests.known_cases import load_case
from tests.random_instances import random_instance
from tests.random_offers import written_by_hand
from tests.rolling import roll_forward


def near(objective):
    return None if objective is None else pytest.approx(objective, abs=1e-4)


def names_an_offer(instance):
    offers = {cargo.id for cargo in instance.cargoes if cargo.every}
    return {rule.kind for rule in instance.rules if offers & set(rule.cargoes)}


def test_solvers_and_exports_agree_with_brute_force_on_the_offers_written_by_hand():
    named = set()
    for seed in range(40):
        sizes = {"periods": 2, "branches": 2, "cargoes": 2}
        instance = in_tens(random_instance(seed, **sizes, risk=False, terms=seed % 2, offers=True))
        optimum = near(best_objective(written_by_hand(instance)))
        for solver in SOLVERS:
            assert search(instance, SolveOptions(solver, gap=0)).objective == optimum, seed
        assert run_glpsol(to_mathprog(instance))[0] == optimum, seed
        assert run_glpsol(to_mps(instance), "--freemps")[0] == optimum, seed
        named |= names_an_offer(instance)
    assert named == {"at-most", "at-least", "total-volume"}


def test_after_a_roll_the_optimum_is_what_the_old_plan_had_left_to_spend():
    named = set()
    for seed in range(40):
        sizes = {"periods": 4, "branches": 2, "cargoes": 2}
        instance = random_instance(seed, **sizes, risk=False, terms=seed % 3, offers=True)
        plan = solve(instance) if instance.horizon > 1 else None
        for node_id in instance.tree.children(ROOT) if plan and plan.nodes else ():
            for reopen in (False, True):
                name = instance.tree[node_id].name
                rolled = roll_forward(instance, plan, name, reopen=reopen).study
                expected = left_to_spend(written_by_hand(instance), plan, node_id, reopen)
                assert solve(from_xml(to_xml(rolled))).objective == near(expected), (seed, reopen)
                named |= names_an_offer(rolled)
    assert named == {"at-most", "at-least", "total-volume"}


@pytest.mark.parametrize(
    ("reopen", "committed", "first"),
    [(False, ["Spot 2028-01", "Spot 2028-02"], 3), (True, ["Spot 2028-01"], 2)],
)
def test_ordered_cargoes_leave_the_offer_and_stay_in_its_rules(reopen, committed, first):
    instance = load_case("standing")
    instance.cargoes = (replace(instance.cargoes[0], last_period=9),)
    instance.rules = (Rule("total-volume", (Event("delivered", "Spot"),), max=500),)
    rolled = fuelplan_gui.advance(instance, solve(instance), "a", reopen=reopen)
    *bought, offer = rolled.cargoes
    assert rolled.calendar.start == date(2028, 1, 1)
    assert [(cargo.id, cargo.volume) for cargo in bought] == [(name, 10) for name in committed]
    assert (offer.id, offer.period, offer.every, offer.last_period) == ("Spot", first, 1, 8)
    assert rolled.rules[0].cargoes == [*committed, "Spot"]


@pytest.mark.parametrize(("kind", "objective"), [("at-most", 7500), ("at-least", None)])
def test_a_rule_on_an_offer_with_no_cargo_yet(kind, objective):
    instance = load_case("standing")
    instance.cargoes = (replace(instance.cargoes[0], period=4),)
    instance.rules = (Rule(kind, (Event("ordered", "Spot"),)),)
    for solver in SOLVERS:
        assert search(instance, SolveOptions(solver)).objective == near(objective)
    assert run_glpsol(to_mathprog(instance))[0] == near(objective)
    assert run_glpsol(to_mps(instance), "--freemps")[0] == near(objective)


def test_a_pin_names_one_cargo_and_a_sweep_the_whole_offer():
    instance = load_case("standing")
    pins = pins_for(instance, [("Spot 2028-01", 20)])
    # Ten more are held through January.
    assert search(instance, SolveOptions(pins=pins)).objective == near(3510)
    with pytest.raises(InputError, match=r'standing offer.*"Spot 2028-01" and "Spot 2028-02"'):
        pins_for(instance, [("Spot", 20)])
    assert solve(find_input(instance, "Spot.price").put(instance, 110)).objective == near(3700)
