from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
import pytest

from fuelplan_gui.charts.colours import LIGHT
from fuelplan_gui.charts.figure import ThemedFigure
from fuelplan_gui.charts.paths import draw_demand_paths, draw_stock_bands, draw_stock_paths
from fuelplan_gui.charts.scenarios import Scenarios
from fuelplan_gui.instance.instance import Period
from fuelplan_gui.instance.tree import ROOT, Branch, Node, ScenarioTree
from tests.known_cases import EXPECTED, load_case
from tests.solved_cases import drawn, key_of, part, solved


def marks_of(axes):
    return [text.get_text() for text in axes.texts if text.get_gid() != "path name"]


def names_of(axes):
    return [text for text in axes.texts if text.get_gid() == "path name"]


def test_every_stock_of_the_reports_tables_is_drawn():
    axes, traces = drawn(draw_stock_paths, *solved("rt1207"))
    stocks = EXPECTED["rt1207.xml"]["stock"]
    ends = {tuple(segment[1]) for segment in part(axes, "scenarios").get_segments()}
    assert ends == {(path.count("/") + 1, stock) for path, stock in stocks.items()}
    assert len(traces.points) == 18


def test_band_limits_expected_path_and_cancellation():
    axes, _traces = drawn(draw_stock_paths, *solved("rt1207"))
    band = part(axes, "band").get_data()
    assert (list(band.baseline), list(band.values)) == ([80, 100, 100], [130, 130, 130])
    assert list(part(axes, "floor").get_ydata()[::2]) == [80, 100, 100]
    assert set(part(axes, "ceiling").get_ydata()) == {135}
    means = part(axes, "expected").get_ydata()
    assert means[:2] == pytest.approx([80, 0.3 * 103 + 0.3 * 93.5 + 0.4 * 86.5])
    assert part(axes, "Cancellation").get_xydata().tolist() == [[2, 126]]
    assert marks_of(axes) == ["C22"]


def test_likelier_steps_are_heavier_and_delays_are_marked():
    axes, _traces = drawn(draw_stock_paths, *solved("contracts"))
    lines = part(axes, "scenarios")
    widths = dict(
        zip((tuple(step[1]) for step in lines.get_segments()), lines.get_linewidths(), strict=True)
    )
    # All scenarios take the first step; 62.5% end with no stock, and 37.5% with 5.
    assert widths[1, 0] > widths[2, 0] > widths[2, 5]
    assert part(axes, "Delay").get_xydata().tolist() == [[1, 0]]
    assert axes.get_ylabel() == "Stock (t)"
    assert [label.get_text() for label in axes.get_xticklabels()] == ["Today", "May", "June"]


def test_percentiles_weigh_scenarios_by_probability():
    scenarios = Scenarios(*solved("contracts"))
    assert scenarios.percentiles(scenarios.stocks(), [0.6, 0.65])[:, 2].tolist() == [0, 5]
    axes, _traces = drawn(draw_stock_bands, *solved("contracts"))
    assert key_of(axes)[:3] == ["All scenarios", "Middle 90%", "Middle 50%"]


@pytest.mark.parametrize("most", [np.inf, 1e9])
def test_a_vast_tank_does_not_flatten_the_paths(most):
    instance, plan = solved("contracts")
    axes, _traces = drawn(draw_stock_paths, replace(instance, defaults={"stock-max": most}), plan)
    assert axes.get_ylim()[1] < 10


def test_a_band_that_differs_between_nodes_says_so():
    instance, plan = solved("contracts")
    instance.tree[1] = replace(instance.tree[1], values={"stock-max": 12})
    axes, _traces = drawn(draw_stock_paths, instance, plan)
    assert list(part(axes, "band").get_data().values) == [12, 10]
    assert "Band, at its widest" in key_of(axes)


def test_demand_needs_no_plan():
    axes, traces = drawn(draw_demand_paths, load_case("rt1207"))
    assert part(axes, "expected").get_ydata()[0] == pytest.approx(39 + 0.3 * 9 + 0.4 * 16.5)
    assert traces.describe(0) == "low/low/average\nProbability: 3%\nDemand: 39 → 39 → 55.5"


@pytest.mark.filterwarnings("error")
def test_demand_of_an_unfinished_tree():
    instance = load_case("rt1207")
    instance.tree.insert(ROOT, Branch(Node("stump", 0.5, {"thermal-demand": 1})))
    _axes, traces = drawn(draw_demand_paths, instance)
    assert traces.points[-1].tolist() == [[1, 40]] * 4
    impossible = replace(instance, periods=(), tree=ScenarioTree([Branch(Node("never", 0))]))
    assert len(drawn(draw_demand_paths, impossible)[1].points) == 1


def test_names_of_many_periods_do_not_collide():
    branch = Branch(Node("only"))
    for _period in range(59):
        branch = Branch(Node("only"), (branch,))
    instance = replace(load_case("rt1207"), periods=(Period(),) * 60, tree=ScenarioTree([branch]))
    axes, _traces = drawn(draw_demand_paths, instance, inches=(7, 3))
    # Neighbours are on different lines.
    boxes = [label.get_window_extent() for label in axes.get_xticklabels()]
    assert len(boxes) > 5
    assert all(first.x1 < third.x0 for first, third in zip(boxes, boxes[2:], strict=False))


def test_a_long_axis_name_stays_inside_a_low_plot():
    instance = replace(load_case("rt1207"), volume_unit="thousand barrels")
    figure = ThemedFigure(LIGHT, (10, 1.9))
    figure.add_chart(partial(draw_demand_paths, instance))
    figure.agg.draw()
    label = figure.axes[0].yaxis.label.get_window_extent()
    assert label.x0 >= 0 and label.y0 >= 0 and label.y1 <= figure.bbox.height


@pytest.mark.parametrize("draw", [draw_stock_paths, draw_stock_bands])
def test_emergency_fuel_and_disposal_are_marked_with_their_chances(draw):
    axes, _traces = drawn(draw, *solved("emergency"))
    assert part(axes, "emergency").get_xydata().tolist() == [[1, 0]]
    assert part(axes, "disposal").get_xydata().tolist() == [[1, 35]]
    assert marks_of(axes) == ["50%", "50%"]
    assert key_of(axes)[-2:] == ["Emergency fuel, chance", "Disposal, chance"]
    assert all(axes.bbox.contains(*text.get_window_extent().p0) for text in axes.texts)
    assert "Emergency fuel, chance" not in key_of(drawn(draw, *solved("rt1207"))[0])


def test_a_selected_node_has_the_fan_from_there_on():
    instance, plan = solved("rt1207")
    stocks, high = EXPECTED["rt1207.xml"]["stock"], instance.tree.find(["high"])
    axes, _traces = drawn(partial(draw_stock_paths, selected={high}), instance, plan)
    ends = {tuple(segment[1]) for segment in part(axes, "scenarios").get_segments()}
    own = {path: stock for path, stock in stocks.items() if path.startswith("high")}
    assert ends == {(path.count("/") + 1, stock) for path, stock in own.items()}
    assert part(axes, "selected").get_xydata().tolist() == [[0, 80], [1, 86.5]]
    children = [instance.tree[child] for child in instance.tree.children(high)]
    mean = sum(each.probability * stocks[f"high/{each.name}"] for each in children)
    assert part(axes, "expected").get_ydata()[:2] == pytest.approx([86.5, mean])
    assert key_of(axes)[0] == "Selected: high (40%)"
    assert "Cancellation" not in key_of(axes)


def test_paths_are_named_where_there_is_room_and_no_names_touch():
    names = names_of(drawn(draw_stock_paths, *solved("rt1207"), inches=(9, 4.5))[0])
    assert len(names) == 18
    assert names[0].get_text().strip() == "high/high/high"
    boxes = [each.get_window_extent() for each in names]
    assert all(lower.y1 <= upper.y0 + 1 for lower, upper in pairwise(boxes))
    assert all(box.x1 <= names[0].axes.bbox.x1 for box in boxes)
    assert not names_of(drawn(draw_stock_paths, *solved("rt1207"), inches=(9, 2))[0])
