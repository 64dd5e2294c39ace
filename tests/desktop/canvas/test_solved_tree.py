"""Reading a plan from the tree. The report's figures are those of its tables 7 to 10."""

import json
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor, QPainter

from fuelplan_gui.desktop.editors.nodes.inspector import Inspector
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.instance.instance import Period
from fuelplan_gui.instance.quantity import Quotient
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree
from fuelplan_gui.language import set_language
from fuelplan_gui.solving.search import search
from tests.desktop.canvas.hands import even_tree
from tests.desktop.driving import named, set_initial_stock, show, trigger
from tests.desktop.editors.entering import visible_text
from tests.desktop.monkey import CASES
from tests.known_cases import load_case

REPORT = json.loads((CASES / "expected.json").read_text())["rt1207.xml"]
# Worked out by hand from the stocks: each is the closing stock less what the balance alone gives.
PRODUCTION = {"average": -0.5, "average/low": -1.5, "high/high": 1, "high/high/high": 1.5}


@pytest.fixture(scope="module")
def plan():
    return search(load_case("rt1207"))


@pytest.fixture
def solved(hands, plan):
    hands.show_plan(plan)
    return hands


def shaped(*branches):
    """Return a solvable study whose periods have these numbers of branches, with large figures."""
    below = ()
    for count in reversed(branches):
        outcomes = [("wet", 0.0), ("normal", 25_000.0), ("dry", 70_000.0)] if count > 1 else []
        below = tuple(
            Branch(Node(name, Quotient(1, count), {"thermal-demand": demand}), below)
            for name, demand in outcomes[:count] or [("average", 85_000 / 3)]
        )
    defaults = {"stock-min": 50_000.0, "emergency-price": 1380.0}
    periods, tree = (Period(),) * len(branches), ScenarioTree(below)
    return replace(
        even_tree(1), periods=periods, tree=tree, initial_stock=130_000, defaults=defaults
    )


def solved_shape(hands_on, *branches):
    hands = hands_on(Document(shaped(*branches)))
    hands.show_plan(search(hands.document.instance))
    return hands


def test_today_shows_the_orders_and_the_expected_cost(solved):
    written = {box.top(): [] for _text, box in solved.texts()}
    for text, box in solved.texts():
        if solved.placed("").box.contains(box.center()):
            written[box.top()].append(text)
    lines = {" ".join(texts) for texts in written.values()}
    assert {"order C11: 20", "order C22: 20", "committed C21: 20", "committed C31: 10"} < lines
    assert "cost ahead 39,509.73" in lines


def test_every_stock_and_decision_of_the_report_is_at_its_node(solved):
    for path, stock in REPORT["stock"].items():
        texts = solved.texts_on(path)
        assert f"{stock:g}" in texts
        expected = {f"cancel {cargo}" for cargo in REPORT["cancelled"].get(path, ())}
        if path in PRODUCTION:
            expected.add(f"production {PRODUCTION[path]:+g}".replace("-", "−"))
        assert {text for text in texts if text.startswith(("cancel", "production"))} == expected
        assert (f"{stock - 130:g} above max." in texts) == (stock > 130)


def test_the_cost_ahead_is_that_of_the_study_moved_on_to_that_node(solved):
    for path, cost in REPORT["advanced"].items():
        assert f"{cost:,.0f}" in solved.texts_on(path)


def test_the_leaves_costs_and_chances_give_the_optimum(solved):
    leaves = [solved.texts_beside(path) for path in REPORT["stock"] if path.count("/") == 2]
    figures = [(float(chance[:-1]) / 100, float(cost.replace(",", ""))) for chance, cost in leaves]
    assert sum(chance * cost for chance, cost in figures) == pytest.approx(39_509.725)
    # The four cargoes cost 38,600, and cancelling C22 costs 20,000 and saves 11,200.
    assert solved.texts_beside("low/low/high") == ["3%", "47,400.00"]


@pytest.mark.parametrize("width", [1000, 1570])
def test_the_tree_fills_the_width(solved, width):
    solved.panel.resize(width, 380)
    ends = [box.right() for _text, box in solved.texts()]
    assert width - 20 < max(ends) <= width


def test_a_solved_tree_is_coloured_by_stock_until_the_planner_chooses(solved):
    def fill(path):
        box = solved.placed(path).box
        return QColor(solved.colour_at(box.topRight().toPoint() + QPoint(-4, 8)))

    assert fill("high").red() > fill("high").blue()
    assert fill("average/low").red() < fill("average/low").blue()
    trigger(solved.panel, "colour-by-nothing")
    set_initial_stock(solved.document, 81)
    solved.document.history.undo()
    assert fill("high") == fill("average/low")


def test_a_run_that_does_not_branch_is_one_strip_which_opens_for_editing(hands_on):
    hands = solved_shape(hands_on, 3, 2, *[1] * 10)
    assert [bundle.period for bundle in hands.placed("dry/wet").strip] == list(range(3, 13))
    assert not [text for text, _box in hands.texts() if "28,333" in text]
    # 130,000 less 70,000 and ten times 28,333 leaves 273,333 to buy at 1,380, down to 50,000.
    assert hands.texts_beside("dry/wet") == ["17%", "377.2M"]
    cell = hands.canvas.placing.bundle_box(hands.placed("dry/wet"), 4).center().toPoint()
    hands.click(cell)
    assert hands.selected() == {"dry/wet/average/average"}
    hands.double_click(cell)
    assert {"28,333", "50,000", "emergency 28,333"} < hands.texts_on("dry/wet/average/average")
    hands.press("Ctrl+0")
    assert hands.placed("dry/wet").strip


def test_the_key_names_the_marks_that_are_on_show(hands_on):
    hands = solved_shape(hands_on, 3, 2, *[1] * 10)
    key = dict(hands.texts(named(hands.panel, "Legend")))
    assert "emergency" in key and "delay" not in key and "problem" not in key


def test_the_tree_goes_on_after_a_run_in_its_middle(hands_on):
    hands = solved_shape(hands_on, 3, 1, 1, 1, 1, 1, 2)
    assert [bundle.period for bundle in hands.placed("dry").strip] == [2, 3, 4, 5, 6]
    leaf = "dry" + "/average" * 5 + "/normal"
    hands.click(leaf)
    assert hands.selected() == {leaf} and hands.texts_beside(leaf)[0] == "17%"


@pytest.mark.parametrize("language", ["en", "es"])
def test_nothing_is_cut_short_in_a_long_study(hands_on, monkeypatch, language):
    set_language(language)
    hands = solved_shape(hands_on, 3, 3, 2, 2, 1, 1)
    drawn, draw = [], QPainter.drawText
    monkeypatch.setattr(
        QPainter, "drawText", lambda *given: (drawn.append(given[-1]), draw(*given))
    )
    hands.canvas.viewport().grab()
    assert drawn.count("33%") == 12 and not [text for text in drawn if "…" in text]


def test_the_inspector_leads_with_what_the_plan_does(qtbot, solved):
    inspector = show(qtbot, Inspector(solved.document), (340, 500))
    decisions = named(inspector, "What the plan does here")
    solved.document.select([solved.id("average/low")])
    assert decisions.text() == "Lower production by 1.5."
    assert "Closing stock: 135, which is 5 above the maximum" in visible_text(inspector)
    assert "Expected cost from here on: 5,803.75" in visible_text(inspector)
    solved.document.select([solved.id("")])
    assert decisions.text().startswith("Order 20 of C11 for Period 1.\nOrder 20 of C22")
    set_initial_stock(solved.document, 81)
    assert not decisions.isVisible()
