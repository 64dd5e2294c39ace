"""What the picture shows, and moving about it."""

from itertools import pairwise

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from fuelplan_gui.charts.colours import LIGHT
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.instance.edits.value_edits import set_on_nodes, set_on_periods
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.tree import ScenarioTree
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.reasons import Miss, Misses, Reason
from fuelplan_gui.solving.search import search
from tests.desktop.canvas.hands import CONTROL, SHIFT, even_tree
from tests.desktop.driving import named, trigger
from tests.known_cases import load_case


@pytest.fixture(scope="module")
def plan():
    return search(load_case("rt1207"), SolveOptions())


def change(hands, path, **entries):
    entries = {name.replace("_", "-"): value for name, value in entries.items()}
    hands.document.edit("Edit", set_on_nodes(hands.document.instance, {hands.id(path): entries}))


def badge(hands, path):
    line = hands.canvas.placing.name_box(hands.placed(path))
    return hands.colour_at(QPoint(int(line.left()) + 6, int(line.center().y())))


def test_the_reports_case_opens_whole_and_labelled(hands):
    assert all(hands.in_view("/".join(hands.tree.path(each))) for each in hands.tree.walk())
    assert hands.texts_on("average/high") == {"high", "22.5"}
    assert hands.texts_beside("high/low/high") == ["12%"]
    assert {"Period 1", "Period 3", "18 scenarios", "40%"} <= set(dict(hands.texts()))
    assert not hands.panel.minimap.isVisible()


def test_three_periods_of_three_outcomes_are_still_all_labelled(hands_on):
    hands = hands_on(Document(even_tree(3)))
    assert hands.texts_on("c/c/c") == {"c", "20"}
    assert hands.texts_beside("c/c/c") == ["3.7%"]


@pytest.mark.parametrize("periods", [4, 5, 6])
def test_periods_too_dense_to_label_are_summed_up_beside_the_last_label(hands_on, periods):
    hands = hands_on(Document(even_tree(periods)))
    hands.panel.resize(1000, 500)
    last = "c/c/c" + "/a" * (periods - 3)

    def demands():
        strip = hands.placed("c/c/c").strip
        assert [bundle.period for bundle in strip] == list(range(4, periods + 1))
        return hands.canvas.captions.bundle_description(strip[-1]).splitlines()[1]

    assert hands.texts_beside("c/c/c") == ["3.7%", f"{3 ** (periods - 3)} scenarios"]
    assert demands() == "Thermal demand: 0 to 20"
    change(hands, last, thermal_demand=55)
    assert demands().endswith("10 to 55" if periods == 4 else "0 to 55")
    hands.document.history.undo()
    assert demands().endswith(" 0 to 20")
    hands.click(hands.canvas.placing.bundle_box(hands.placed("c/c/c"), periods).center().toPoint())
    assert hands.document.selection == set(hands.tree.leaves(hands.id("c/c/c")))


def test_a_probability_is_rounded_rather_than_cut_short(hands_on):
    hands = hands_on(Document(even_tree(6)))
    for path, probability in (("a", 0.2468), ("b", 0.7512), ("c", 0.002)):
        change(hands, path, probability=probability)
    assert {"25%", "75%", "0.2%"} <= set(dict(hands.texts()))


def test_long_headings_do_not_run_into_each_other(hands_on):
    instance = even_tree(7, 1)
    instance.periods = tuple(Period(f"September 202{at}") for at in range(7))
    texts = hands_on(Document(instance)).texts()
    boxes = [box for text, box in texts if text.startswith(("September", "Scenario"))]
    assert len(boxes) >= 5
    assert all(one.right() <= other.left() for one, other in pairwise(boxes))


def test_a_plan_shows_on_the_nodes_until_an_edit(hands, plan):
    hands.show_plan(plan)
    assert hands.texts_on("low/low") == {"low", "0", "126", "5,800", "cancel C22"}
    assert hands.texts_on("high/high/high") == {"high", "22.5", "100", "production +1.5"}
    change(hands, "high", thermal_demand=1)
    assert hands.texts_on("low/low") == {"low", "0"}
    hands.document.history.undo()
    assert "cancel C22" in hands.texts_on("low/low")


def test_emergency_fuel_is_written_where_it_is_needed(hands_on):
    hands = hands_on(Document(load_case("emergency")))
    hands.show_plan(search(hands.document.instance, SolveOptions()))
    assert [text for text, _place in hands.texts() if "emergency" in text] == ["emergency 10"]


@pytest.mark.parametrize(("case", "word"), [("delay", "delay"), ("lead-times", "order")])
def test_delays_and_later_orders_are_written_where_they_are_decided(hands_on, case, word):
    hands = hands_on(Document(load_case(case)))
    hands.show_plan(plan := search(hands.document.instance, SolveOptions()))
    decided = [
        ("/".join(node.path), each.cargo)
        for node in plan.nodes.values()
        for each in (node.delayed if word == "delay" else node.orders)
        if node.path
    ]
    assert decided
    for path, cargo in decided:
        written = [*hands.texts_on(path), *hands.texts_beside(path)]
        assert any(text.startswith(f"{word} {cargo}") for text in written)


def test_problems_and_blamed_nodes_are_marked(hands):
    change(hands, "average", thermal_demand=-1)
    hands.show_plan(
        Plan("infeasible", reason=Reason(Misses((Miss(hands.id("high"), "low", 5, 1),), "least")))
    )
    marked = [badge(hands, path) == LIGHT.error for path in ("low", "average", "high")]
    assert marked == [False, True, True]


def test_a_problem_shows_through_what_hides_it(large):
    left = large.canvas.viewpoint.sides(6)[0]
    point = QPoint(left + 5, round(large.canvas.viewpoint.y(364.5)))
    before, elsewhere = large.colour_at(point), large.colour_at(point + QPoint(0, 40))
    change(large, "b/b/b/b/b/b", thermal_demand=-1)
    assert large.colour_at(point) != before
    assert large.colour_at(point + QPoint(0, 40)) == elsewhere


def test_a_tooltip_tells_all_in_plain_text(hands):
    change(hands, "low", name="<b>wet")
    viewport, point = hands.canvas.viewport(), hands.at("<b>wet/high")
    tip = QHelpEvent(QEvent.Type.ToolTip, point, viewport.mapToGlobal(point))
    QApplication.sendEvent(viewport, tip)
    assert "&lt;b&gt;wet/high<br>Probability of this branch: 20%" in QToolTip.text()
    QToolTip.hideText()


def test_a_long_figure_is_shown_whole(hands):
    change(hands, "low", thermal_demand=12_345_678)
    assert hands.texts_on("low") == {"low", "12,345,678"}


def test_the_wheel_zooms_about_the_pointer_and_fit_returns(hands):
    point = hands.at("average/high/high", "middle")
    for _turn in range(5):
        hands.wheel(point, 1, CONTROL)
    assert hands.canvas.viewpoint.magnification > 1.3
    assert (hands.at("average/high/high", "middle") - point).manhattanLength() < 15
    hands.click("average/high/high")
    assert hands.selected() == {"average/high/high"}
    hands.press("Ctrl+0")
    assert hands.at("average/high/high", "middle") == point
    assert not hands.canvas.verticalScrollBar().maximum()


def test_detail_drops_as_the_keys_zoom_out(hands):
    hands.press("-", "-", "-")
    assert hands.in_view("low/low") and not hands.in_view("low/low/high")
    assert "3%" not in dict(hands.texts())
    hands.press("+", "+", "+")
    assert "3%" in dict(hands.texts())


def test_every_way_to_pan_leaves_the_headings_in_view(large):
    large.panel.resize(700, 380)
    large.document.select([large.id("b/b/b/b/b/b")])
    viewpoint, spot = large.canvas.viewpoint, QPoint(400, 200)
    left, top = viewpoint.left, viewpoint.top
    large.drag(spot, spot + QPoint(20, -50), button=Qt.MouseButton.MiddleButton)
    assert (viewpoint.left, viewpoint.top) == pytest.approx((left - 20, top + 50))
    QTest.keyPress(large.canvas, Qt.Key.Key_Space)
    large.drag(spot, spot + QPoint(0, 30))
    QTest.keyRelease(large.canvas, Qt.Key.Key_Space)
    large.wheel(spot, -1)
    large.wheel(spot, 1, SHIFT)
    assert (viewpoint.left, viewpoint.top) == pytest.approx((left - 80, top + 80))
    large.press("PgDown")
    assert viewpoint.top > top + 300
    assert dict(large.texts())["Period 5"].top() < 5
    assert large.selected() == {"b/b/b/b/b/b"}


def test_ancestors_stay_in_view_far_from_the_middle_of_their_subtree(large):
    large.document.select([large.id("a/a/a/a/a/a")])
    assert large.in_view("a/a")


def test_the_minimap_appears_when_zoomed_and_leads_anywhere(large):
    large.document.select([large.id("a/a/a/a/a/a")])
    minimap = large.panel.minimap
    assert minimap.isVisible()
    large.click(minimap.pos() + QPoint(77, 92))
    minimap.grab()
    assert large.in_view("c/c/c/c/c/c")
    assert large.selected() == {"a/a/a/a/a/a"}
    trigger(large.panel, "minimap")
    assert not minimap.isVisible()


def test_a_double_click_on_what_is_too_small_zooms_into_it(large):
    point = QPoint(large.canvas.viewpoint.sides(6)[0] + 5, round(large.canvas.viewpoint.y(364.5)))
    zoom = large.canvas.viewpoint.zoom
    large.double_click(point)
    assert large.canvas.viewpoint.zoom == pytest.approx(4 * zoom)


def test_folding_by_handle_and_key_is_no_edit(hands):
    hands.point("low")
    hands.click(hands.at("low", "fold"))
    assert not hands.in_view("low/low")
    assert hands.texts_beside("low") == ["6 scenarios"]
    hands.click("average/low")
    hands.press("Up")
    assert hands.selected() == {"average/low"}
    hands.press("Shift+P", "F")
    assert not hands.in_view("high/high/high")
    hands.point(QPoint(5, 40))
    hands.click(hands.at("low", "fold") + QPoint(20, 0))
    assert hands.in_view("low/low") and not hands.in_view("low/low/high")
    hands.press("Shift+F")
    assert hands.in_view("low/low/high")
    assert not hands.document.unsaved


def test_colours_and_their_legend_follow_edits(hands):
    def fill(path):
        return hands.colour_at(hands.at(path, "middle"))

    legend = named(hands.panel, "Legend")
    trigger(hands.panel, "colour-by-thermal-demand")
    assert (fill("low"), fill("low/high")) == ("#fdf3bf", "#173f7c")
    assert set(dict(hands.texts(legend))) >= {"0", "22.5"}
    change(hands, "low", thermal_demand=50)
    assert fill("low") == "#173f7c" != fill("low/high")
    trigger(hands.panel, "colour-by-stock-min")
    hands.document.edit("Edit", set_on_periods(hands.document.instance, {1: {"stock-min": 70}}))
    assert set(dict(hands.texts(legend))) >= {"70", "100"}


def test_colouring_by_a_result_waits_for_a_plan(hands, plan):
    legend = named(hands.panel, "Legend")
    trigger(hands.panel, "colour-by-stock")
    assert set(dict(hands.texts(legend))) >= {"Solve to see this"}
    hands.show_plan(plan)
    assert set(dict(hands.texts(legend))) >= {"86.5", "135"}


@pytest.mark.parametrize("instance", [Instance(), even_tree(120, 1), even_tree(1, 3000)])
def test_empty_long_and_wide_trees_are_drawn_and_walked(hands_on, instance):
    hands = hands_on(Document(instance))
    assert "Today" in dict(hands.texts())
    hands.press("Ctrl+0")
    assert len(hands.canvas.placing.nodes) < 200
    hands.press("Home", "End", "Down")
    hands.panel.grab()
    assert hands.in_view("/".join(hands.tree.path(hands.document.current)))


def test_an_edit_and_a_frame_visit_few_nodes_of_a_large_tree(hands_on, monkeypatch):
    hands = hands_on(Document(even_tree(8)))
    hands.document.select([hands.id("b/b/b/b/b/b/b/b")])
    visited, children = [], ScenarioTree.children
    monkeypatch.setattr(
        ScenarioTree, "children", lambda tree, each: visited.append(each) or children(tree, each)
    )
    hands.press("Ctrl+D")
    hands.panel.grab()
    assert len(hands.tree) == 9841
    assert len(set(visited)) < 60
