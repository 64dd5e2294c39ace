"""Several ships, deadlines in days and the price on running short, against other opinions."""

from dataclasses import replace
from datetime import date

import pytest

from fuelplan_gui.formats.tables.workbook import to_workbook
from fuelplan_gui.formats.tables.workbook_reading import from_workbook
from fuelplan_gui.formats.tables.workbooks.reading import read_workbook
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.instance import Risk
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.ships import equal_ships
from fuelplan_gui.instance.tree import ROOT, Terms
from fuelplan_gui.solving.checker import checked_plan
from fuelplan_gui.solving.decisions import Choices
from fuelplan_gui.solving.errors import PlanRejected
from fuelplan_gui.solving.exports.mathprog import to_mathprog
from fuelplan_gui.solving.exports.mps import to_mps
from fuelplan_gui.solving.options import SOLVERS, Pin, SolveOptions
from fuelplan_gui.solving.plan import Order
from fuelplan_gui.solving.search import search
from tests.analysis.test_rolling import left_to_spend, solve
from tests.brute_force import best_objective, in_tens, without_adjustments
from tests.glpk import run_glpsol
from tests.known_cases import load_case
from tests.random_instances import random_instance
from tests.random_offers import written_by_hand
from tests.rolling import roll_forward

FEBRUARY = ["Spot 2027-02", "Spot 2027-02 #2", "Spot 2027-02 #3"]


def near(objective):
    return None if objective is None else pytest.approx(objective, abs=1e-4)


def drawn(seed, **more):
    offers = seed % 3 == 0
    sizes = {"periods": 2 if offers else 3, "branches": 2, "cargoes": 1 if offers else 2}
    return random_instance(seed, **sizes, terms=seed % 2, offers=offers, days=True, **more)


def test_solvers_and_exports_agree_with_brute_force():
    met = set()
    for seed in range(36):
        instance = in_tens(drawn(seed))
        instance = without_adjustments(instance) if instance.risk else instance
        optimum = near(best_objective(written_by_hand(instance)))
        for solver in SOLVERS:
            assert search(instance, SolveOptions(solver, gap=0)).objective == optimum, seed
        assert run_glpsol(to_mathprog(instance))[0] == optimum, seed
        assert run_glpsol(to_mps(instance), "--freemps")[0] == optimum, seed
        for cargo in instance.cargoes:
            met |= {"ships"} if cargo.ships > 1 else set()
            met |= {"lapsed"} if cargo.rights_lapsed and cargo.cancel else set()
        met |= {"penalty with risk"} if instance.risk and instance.short_penalty else set()
    assert met == {"ships", "lapsed", "penalty with risk"}


@pytest.mark.parametrize("seed", range(6))
def test_the_file_and_the_workbook_keep_them(seed):
    instance = drawn(seed)
    for again in (
        from_xml(to_xml(instance)),
        from_workbook(read_workbook(to_workbook(instance)))[0],
    ):
        assert (again.cargoes, again.short_penalty) == (instance.cargoes, instance.short_penalty)


def test_after_a_roll_the_optimum_is_what_the_old_plan_had_left_to_spend():
    for seed in range(24):
        instance = replace(drawn(seed, risk=False), short_penalty=0.0)
        plan = solve(instance) if instance.horizon > 1 else None
        for node_id in instance.tree.children(ROOT) if plan and plan.nodes else ():
            for reopen in (False, True):
                name = instance.tree[node_id].name
                rolled = roll_forward(instance, plan, name, reopen=reopen).study
                expected = left_to_spend(written_by_hand(instance), plan, node_id, reopen)
                assert solve(from_xml(to_xml(rolled))).objective == near(expected), (seed, reopen)


@pytest.mark.parametrize("solver", SOLVERS)
def test_lower_numbers_are_ordered_first_and_larger_and_are_cancelled_last(solver):
    plan = search(load_case("ships"), SolveOptions(solver))
    assert [(o.cargo, o.volume) for o in plan.todays_orders] == [
        *zip(FEBRUARY, (30, 30, 20), strict=True)
    ]
    for node in plan.nodes.values():
        assert FEBRUARY[1] in node.cancelled or FEBRUARY[0] not in node.cancelled
        assert [o.volume for o in node.orders] == sorted(
            (o.volume for o in node.orders), reverse=True
        )
        assert not node.orders or "#" not in node.orders[0].cargo


def test_a_pinned_ship_keeps_its_number():
    plan = search(load_case("ships"), SolveOptions(pins=(Pin(FEBRUARY[0], 20),)))
    assert [order.volume for order in plan.todays_orders] == [20, 30, 30]


def test_a_rule_or_terms_on_one_ship_tell_it_apart():
    instance = load_case("ships")

    def groups():
        found = ([ship.id for ship in ships] for ships in equal_ships(instance))
        return [names for names in found if names[0] in FEBRUARY]

    instance.rules = (Rule("at-most", (Event("ordered", "Spot"),), 4),)
    assert groups() == [FEBRUARY]
    instance.rules = (Rule("at-most", (Event("cancelled", FEBRUARY[1]),), 0),)
    assert groups() == [FEBRUARY[::2], FEBRUARY[1:2]]
    node_id = instance.tree.at_period(2)[0]
    instance.tree[node_id] = replace(instance.tree[node_id], terms=(Terms(FEBRUARY[0], 600.0),))
    assert groups() == [[name] for name in FEBRUARY]


def test_the_checker_holds_each_decision_to_its_deadline_in_days():
    instance = load_case("days")
    wet = instance.tree.children(ROOT)[0]
    instance.defaults = {"price-index": 650.0}
    instance.initial_stock = 500.0
    today = Choices((Order("Early", 45, 2), Order("Late", 45, 2)))

    def check(**at):
        return checked_plan(instance, {ROOT: at.get("today", today), wet: at["wet"]})

    # Notice for Late runs until 5 February, and the order for March until 3 February.
    check(wet=Choices((Order("March", 30, 3),), cancelled=("Late",)))
    with pytest.raises(PlanRejected, match="Early can only be changed in period 0"):
        check(wet=Choices(cancelled=("Early",)))
    with pytest.raises(PlanRejected, match="March can only be placed in period 1"):
        check(today=Choices((Order("March", 30, 3),)), wet=Choices())
    early, *others = instance.cargoes
    instance.cargoes = (replace(early, arrives=date(2027, 2, 1), notice_days=33), *others)
    with pytest.raises(PlanRejected, match="lapsed"):
        check(today=replace(today, cancelled=("Early",)), wet=Choices())


@pytest.mark.parametrize("risk", [None, Risk(0.5, 0.2)])
def test_the_price_on_running_short_steers_the_plan_and_is_never_paid(risk):
    instance = replace(load_case("short-penalty"), risk=risk)
    raised = {**instance.defaults, "emergency-price": 4100.0}
    plan, twin = search(instance), search(replace(instance, short_penalty=0.0, defaults=raised))
    emergency = sum(node.probability * node.emergency for node in plan.nodes.values())
    assert plan.objective == near(twin.objective)
    assert plan.expected_costs()["emergency"] == near(1100 * emergency)
    assert plan.expected_cost == near(twin.expected_cost - 3000 * emergency)
