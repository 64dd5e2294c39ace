"""Each rule is tried at every node, as a planner would, and must match as often as it says."""

from collections import Counter

import pytest

from fuelplan_gui.analysis.rules_of_thumb import RuleOfThumb, round_between, what_to_do
from fuelplan_gui.solving.instructions import actions_at
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.rules_of_thumb import advice_sentence
from tests.random_instances import random_instance
from tests.solved_cases import solved


def figure_seen(instance, plan, node_id, rule):
    """Work the rule's figure out from the path to the node, without the code under test."""
    *earlier, node = (plan.nodes[each] for each in instance.tree.lineage(node_id))
    values, signal = instance.values(node_id), rule.threshold.signal
    if signal in ("demand", "index"):
        return values["thermal-demand" if signal == "demand" else "price-index"]
    stock = earlier[-1].stock + values["production"]
    stock -= values["thermal-demand"] + values["other-demand"]
    if signal == "ending":
        stock += sum(instance.cargo(name).sign * volume for name, volume in node.moved.items())
        return stock + (node.increase - node.decrease) * (rule.kind in ("emergency", "disposal"))
    gone = {name for each in earlier for name in (*each.cancelled, *each.moved)}
    coming = [order for each in earlier for order in each.orders if order.cargo not in gone]
    stock += sum(instance.cargo(order.cargo).sign * order.volume for order in coming)
    stock += sum(instance.cargo(name).sign * more for name, more in node.tolerance_used)
    return stock + node.increase - node.decrease + node.emergency - node.disposal


def could_change(instance, plan, node_id, kind):
    *earlier, node = lineage = [plan.nodes[each] for each in instance.tree.lineage(node_id)]
    gone = {name for each in earlier for name in (*each.cancelled, *each.moved)}
    orders = (order for each in lineage for order in each.orders if order.cargo not in gone)
    return any(
        (cargo.cancel if kind == "cancel" else cargo.delays)
        and cargo.change_period(order.period) == len(node.path)
        for order in orders
        for cargo in [instance.cargo(order.cargo)]
    )


def share_matched(instance, plan, rule):
    matched = total = 0.0
    for node_id in instance.tree.at_period(rule.period):
        node = plan.nodes[node_id]
        if rule.kind in ("cancel", "delay") and not could_change(
            instance, plan, node_id, rule.kind
        ):
            continue
        done = [each for each in actions_at(instance, node) if each.kind == rule.kind]
        acts = bool(done) and sum(each.volume for each in done) >= rule.volume - 1e-9
        says = True
        if rule.threshold:
            beyond = figure_seen(instance, plan, node_id, rule) - rule.threshold.limit
            says = (beyond if rule.threshold.above else -beyond) > 1e-5
        total += node.probability
        matched += node.probability * (says == acts)
    return matched / total


def test_rules_are_few_run_the_sensible_way_and_match_as_often_as_they_say():
    rules = []
    for seed in range(40):
        instance = random_instance(seed, periods=4, terms=seed % 2, offers=seed % 3 == 0)
        plan = search(instance, SolveOptions(gap=0.05))
        advice = list(what_to_do(instance, plan))
        found = [each for each in advice if isinstance(each, RuleOfThumb)]
        assert all((each.period > 1) == (each in found) for each in advice)
        assert max(Counter(rule.period for rule in found).values(), default=0) <= 3
        for rule in found:
            assert rule.match == pytest.approx(share_matched(instance, plan, rule)), seed
        rules += found
    with_limits = [rule for rule in rules if rule.threshold]
    assert len(with_limits) >= 20 and any(rule.match < 0.99 for rule in rules)
    for rule in with_limits:
        signal, above, limit = rule.threshold
        assert limit >= 0
        if rule.kind not in ("cancel", "delay"):
            adds_fuel = rule.kind in ("order", "increase", "emergency")
            assert above == (adds_fuel if signal == "demand" else not adds_fuel)


def sentences(instance, plan):
    return [advice_sentence(instance, each) for each in what_to_do(instance, plan)]


def test_the_reports_case_has_its_first_period_in_full_and_cancels_above_a_round_stock():
    found = sentences(*solved("rt1207"))
    assert "After average, lower production by 0.5." in found
    # After low/low there are 103 + 42 - 39 + 50 = 156, and after average/low at most 146.5.
    assert (
        "In Period 2, cancel C22 if the stock and cargoes on their way are above 150 "
        "(matches the plan in 100% of cases)."
    ) in found


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [
        (111_300, 112_700, (112_000, 3)),
        (87_000, 131_000, (100_000, 1)),
        (100, 110, (105, 3)),
        (0, 8, (5, 1)),
        (0.1, 0.2, (0.15, 2)),
        (1.0001, 1.0002, None),
    ],
)
def test_a_threshold_is_the_roundest_between(low, high, expected):
    assert round_between(low, high) == expected
