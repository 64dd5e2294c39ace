from dataclasses import replace
from functools import partial

import pytest

from fuelplan_gui.charts.costs import draw_cost_distribution, draw_scenario_costs
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.instance.instance import Risk
from fuelplan_gui.solving.search import search
from tests.solved_cases import CONTRACTS, drawn, key_of, part, solved


def test_bars_are_as_wide_as_they_are_likely():
    axes, traces = drawn(draw_scenario_costs, *solved("contracts"))
    assert traces.points.min(axis=1).tolist() == [[0, 220], [0.375, 220], [0.75, 290]]
    assert traces.points.max(axis=1).tolist() == [[0.375, 290], [0.75, 290], [1, 500]]
    assert axes.get_ylim()[0] > 150
    assert part(axes, "mean").get_ydata()[0] == 290
    inside_the_last = axes.transData.transform((0.9, 350))
    assert traces.describe(traces.nearest(*inside_the_last, 1)).startswith("dry/cold\n")


def test_the_tail_may_take_part_of_a_scenario():
    instance, plan = solved("contracts")
    axes, _traces = drawn(draw_cost_distribution, replace(instance, risk=Risk(0, 0.5)), plan)
    tail = part(axes, "tail").get_data()
    assert (tail.values[[0, -1]].tolist(), tail.baseline[[0, -1]].tolist()) == (
        [0.75, 0.25],
        [0.5, 0],
    )
    assert key_of(axes) == ["Expected: 290.00", "Worst 50%", "Mean of the worst 50%: 360.00"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("cost", [0, -5e12])
def test_scenarios_that_all_cost_the_same(cost):
    instance, plan = solved("contracts")
    nodes = {key: replace(node, cost_so_far=cost) for key, node in plan.nodes.items()}
    axes, _traces = drawn(draw_cost_distribution, instance, replace(plan, nodes=nodes))
    assert part(axes, "tail").get_data().values.tolist() == [1]
    assert axes.get_xlim()[0] < cost < axes.get_xlim()[1]


@pytest.mark.parametrize("draw", [draw_scenario_costs, draw_cost_distribution])
def test_large_sums_are_in_millions_and_the_selection_is_in_the_key(draw):
    instance, plan = solved("contracts")
    nodes = {
        key: replace(each, cost_so_far=1e6 * each.cost_so_far) for key, each in plan.nodes.items()
    }
    cold = instance.tree.find(["dry", "cold"])
    axes, _traces = drawn(partial(draw, selected={cold}), instance, replace(plan, nodes=nodes))
    money = axes.yaxis if draw is draw_scenario_costs else axes.xaxis
    assert "million" in money.get_label_text()
    assert "400" in [label.get_text() for label in money.get_ticklabels()]
    assert {"Expected: 290 million", "Selected: dry/cold"} <= set(key_of(axes))
    assert len(part(axes, "selected").get_xydata()) == 1


def test_a_rare_scenario_is_not_hidden_by_the_gap_between_bars():
    rare = CONTRACTS.replace('"0.75"', '"0.999"').replace('"0.25"', '"0.001"')
    instance = from_xml(rare.encode())
    axes, _traces = drawn(draw_scenario_costs, instance, search(instance))
    dearer = axes.collections[0]
    assert dearer.get_edgecolor().tolist() == dearer.get_facecolor().tolist()
