import math
from dataclasses import replace

import pytest

import fuelplan_gui
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.findings.next_month import next_study_section
from tests.brute_force import best_objective
from tests.known_cases import EXPECTED, load_case
from tests.random_instances import random_instance
from tests.rolling import roll_forward


def solve(instance):
    return search(instance, SolveOptions(gap=0))


@pytest.mark.parametrize(("outcome", "cost"), EXPECTED["rt1207.xml"]["advanced"].items())
def test_the_reports_case_has_the_known_cost_left(outcome, cost):
    instance = load_case("rt1207")
    rolled = fuelplan_gui.advance(instance, solve(instance), outcome)
    assert solve(rolled).objective == pytest.approx(cost)
    assert rolled.initial_stock == EXPECTED["rt1207.xml"]["stock"][outcome]
    assert {cargo.id: (cargo.period, cargo.volume) for cargo in rolled.cargoes} == {
        "C21": (1, 20),
        "C22": (1, 20),
        "C31": (2, 10),
    }
    assert instance == load_case("rt1207")


def left_to_spend(instance, plan, node_id, reopen):
    """From the old plan's own books: what is booked below the node, less charges already agreed."""
    tree, reached = instance.tree, plan.nodes[node_id]
    below = [each for each in tree.walk(node_id) if each != node_id]
    chance = {each: plan.nodes[each].probability / reached.probability for each in below}
    left = sum(chance[each] * sum(plan.nodes[each].costs.values()) for each in below)
    past = [plan.nodes[ROOT], reached]
    orders = {order.cargo: order for node in past for order in node.orders}
    for node in past[: 1 if reopen else 2]:
        for name, periods in [(name, 0) for name in node.cancelled] + [
            (each.cargo, each.periods) for each in node.delayed
        ]:
            cargo, order = instance.cargo(name), orders[name]
            for each in below:
                if tree.depth(each) == order.period:
                    charge = next((d for d in cargo.delays if d.periods == periods), cargo.cancel)
                    terms = None if periods else tree[each].terms_for(name)
                    own = terms is None or terms.cancel_cost is None
                    cost = charge.cost if own else terms.cancel_cost
                    left -= chance[each] * (order.volume * cost + charge.fee)
    return left


def corners_met(instance, plan, node_id, rolled):
    past = [plan.nodes[ROOT], plan.nodes[node_id]]
    due = {order.cargo: order.period for node in past for order in node.orders}
    delayed = [each.cargo for node in past for each in node.delayed]
    pairs = [(instance.cargo(cargo.id), cargo) for cargo in rolled.cargoes]
    nodes = [rolled.tree[each] for each in rolled.tree.walk()]
    corners = {
        "delayed from period 1": any(due[name] == 1 for name in delayed),
        "delayed ahead": any(due[name] > 1 for name in delayed),
        "delayed with terms": any(node.terms_for(name) for name in delayed for node in nodes),
        "cancelled ahead": any(due[name] > 1 for node in past for name in node.cancelled),
        "notice passed": any(old.cancel and not new.cancel for old, new in pairs),
        "ordered at the outcome": any(order.period > 1 for order in past[1].orders),
        "window trimmed": any(
            new.sizes and len(new.due_periods) < len(old.due_periods) for old, new in pairs
        ),
        "still required": any(new.required for _old, new in pairs),
        "delayed ahead on the index": any(
            old.premium is not None and old.id in delayed and due[old.id] > 1 for old, _new in pairs
        ),
        "delayed with a tolerance": any(old.tolerance and old.id in delayed for old, _new in pairs),
        "fee booked": any(old.fee and not new.fee for old, new in pairs),
        "volume carried": any(
            rule.min and rule.min not in [old.min for old in instance.rules]
            for rule in rolled.rules
        ),
        "penalty unavoidable": any(rule.penalty and not rule.events for rule in rolled.rules),
        "rule dropped": len(rolled.rules) < len(instance.rules),
        "rule changed": any(rule not in instance.rules for rule in rolled.rules),
    }
    return {name for name, met in corners.items() if met}, set(corners)


def with_long_notice(instance):
    """Few random cargoes are changed ahead of time; with notice and dear storage many are."""
    cargoes = tuple(replace(cargo, notice=cargo.notice + 1) for cargo in instance.cargoes)
    return replace(instance, cargoes=cargoes, defaults={**instance.defaults, "holding-cost": 25})


def test_the_new_optimum_is_what_the_old_plan_had_left_to_spend():
    met, rolls = set(), 0
    for seed in range(70):
        instance = random_instance(
            seed, periods=4, branches=2, cargoes=5, risk=False, terms=seed % 3
        )
        instance = with_long_notice(instance) if seed % 2 else instance
        plan = solve(instance) if instance.horizon > 1 else None
        for node_id in instance.tree.children(ROOT) if plan and plan.nodes else ():
            for reopen in (False, True):
                name = instance.tree[node_id].name
                rolled = roll_forward(instance, plan, name, reopen=reopen).study
                expected = left_to_spend(instance, plan, node_id, reopen)
                found = solve(from_xml(to_xml(rolled))).objective
                assert found == pytest.approx(expected, abs=1e-4), (seed, name, reopen)
                corners, every_corner = corners_met(instance, plan, node_id, rolled)
                met |= corners
                rolls += 1
    assert met == every_corner
    assert rolls > 100


def instance_with(cargoes, rules="", second="", third=""):
    text = f"""<fuelplan version="1" initial-stock="0"><defaults stock-max="10"/>
    <periods><period/><period {second}/><period {third}/></periods>
    <cargoes>{cargoes}</cargoes><rules>{rules}</rules>
    <tree><node name="a" probability="1">
      <node name="b" probability="1/2"><terms cargo="A" price="7"/>
        <node name="c" probability="1"><terms cargo="A" price="999"/></node></node>
      <node name="d" probability="1/2"><node name="e" probability="1"/></node>
    </node></tree></fuelplan>"""
    return from_xml(text.encode())


def test_a_cargo_delayed_ahead_keeps_the_price_of_the_node_where_it_was_due():
    instance = instance_with(
        '<import id="A" period="2" price="3" volume="20" notice="1">'
        '<delay periods="1" fee="50"/></import>',
        third='thermal-demand="20"',
    )
    rolled = fuelplan_gui.advance(instance, solve(instance), "a")
    assert rolled.cargoes == (Cargo("A", period=2, price=3, volume=20),)
    assert best_objective(rolled) == 20 * (7 + 3) / 2
    assert fuelplan_gui.check(rolled) == []


def test_a_cargo_delayed_from_the_first_period_is_already_paid_for():
    instance = load_case("delay")
    rolled = roll_forward(instance, solve(instance), "wet")
    assert rolled.study.cargoes == (Cargo("A", period=1, price=0, volume=20),)
    assert next_study_section(rolled).rows[1:] == [
        ("A", "Delayed: 20, now due in July. Its price is now 0: it was already booked.")
    ]


def test_reopening_makes_the_outcomes_choices_todays():
    instance = instance_with(
        '<import id="A" period="2" last-period="3" lead-time="1" price="3" sizes="5 10"/>',
        second='thermal-demand="5"',
    )
    plan = solve(instance)
    followed = fuelplan_gui.advance(instance, plan, "a", stock=5)
    assert (followed.initial_stock, followed.cargoes[0].volume) == (5, 5)
    reopened = fuelplan_gui.advance(instance, plan, "a", stock=5, reopen=True)
    assert (reopened.cargoes[0].sizes, reopened.cargoes[0].due_periods) == ((5, 10), range(1, 3))
    assert best_objective(reopened) == 0


def test_settled_events_become_constants_in_the_rules():
    later = 'period="3" lead-time="0" price="1" sizes="1"'
    instance = instance_with(
        f'<import id="A" {later}/><import id="B" {later}/><import id="C" {later}/>'
        '<import id="Yes" period="1" price="1" volume="1"/>'
        '<import id="No" period="1" price="900" sizes="1"/>',
        '<implies><ordered cargo="Yes"/><ordered cargo="B"/></implies>'
        '<implies><ordered cargo="A"/><ordered cargo="No"/></implies>'
        '<implies><ordered cargo="No"/><ordered cargo="C"/></implies>'
        '<at-least count="1"><ordered cargo="Yes"/><ordered cargo="C"/></at-least>'
        '<at-most count="2"><ordered cargo="Yes"/><ordered cargo="B"/><ordered cargo="C"/>'
        "</at-most>",
    )
    a, b, c = (Event("ordered", name) for name in "ABC")
    assert fuelplan_gui.advance(instance, solve(instance), "a").rules == (
        Rule("at-least", (b,), 1),
        Rule("at-most", (a,), 0),
        Rule("at-most", (b, c), 1),
    )


@pytest.mark.parametrize(
    ("case", "outcome", "stock", "words"),
    [
        ("risk", "dry", None, "at least 2 periods"),
        ("rt1207", "hihg", None, 'Did you mean "high"'),
        ("rt1207", "high", -1, "expected 0 or more"),
        ("rt1207", "high", math.nan, "stock is nan; expected a finite number"),
        ("infeasible", "high", None, "no plan"),
    ],
)
def test_what_cannot_be_rolled_is_refused(case, outcome, stock, words):
    instance = load_case(case)
    with pytest.raises(InputError, match=words):
        fuelplan_gui.advance(instance, solve(instance), outcome, stock=stock)
