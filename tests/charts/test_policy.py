from functools import partial

from fuelplan_gui.charts.policy import draw_policy, node_orders
from tests.solved_cases import drawn, key_of, part, solved


def test_the_reports_case_orders_today_and_cancels_once():
    instance, plan = solved("rt1207")
    found = {plan.nodes[each.node_id].path: each for each in node_orders(instance, plan)}
    # There are 80 in the tanks, C21 and C31 bring 30, and the plan orders C11 and C22.
    today, cancelling = found[()], found["low", "low"]
    assert (today.secured, today.ordered) == (80 + 30, 20 + 20)
    # It closes at 126 without C22, and C31 is still to come.
    assert (cancelling.secured, cancelling.ordered) == (126 + 20 + 10, -20)
    assert {each.period for each in found.values()} == {0, 2}


def test_there_is_a_dot_for_each_node_and_the_selection_is_in_the_key():
    instance, plan = solved("rt1207")
    node = instance.tree.find(["low", "low"])
    axes, traces = drawn(partial(draw_policy, selected={node}), instance, plan)
    assert len(part(axes, "period 2").get_offsets()) == 9
    assert key_of(axes) == ["Period 2", "Selected: low/low"]
    dot = traces.nearest(*axes.transData.transform((156, -20)), 3)
    assert traces.keys[dot, -1] == node
    assert "Net order: -20" in traces.describe(dot)
