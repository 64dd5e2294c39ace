"""Changing the tree with the mouse and the keyboard."""

import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.fields import finish_typing
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance import limits
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree, Terms
from fuelplan_gui.language import set_language
from tests.desktop.canvas.hands import CONTROL, Hands
from tests.desktop.driving import activate, click, trigger
from tests.known_cases import load_case

AS_OPENED = ["low 0.3", "average 0.3", "high 0.4"]


def test_the_reports_tree_is_built_from_the_keyboard_alone(hands_on):
    hands = hands_on(Document())

    def outcomes(first, *others):
        hands.press("Ctrl+Return")
        hands.type(first)
        for each in others:
            hands.press("Shift+Return")
            hands.type(each)
        hands.press("Return")

    hands.press("Home", "Right", "Del")
    outcomes("low\t0.3\t0", "average\t30%\t9", "high\t\t16.5")
    hands.press("Up", "Up")
    outcomes("low\t0.2\t0", "average\t0.6\t16.5", "high\t\t22.5")
    outcomes("average\t0.5\t16.5", "high\t\t22.5")
    hands.press("Left", "G", "Left", "G", "Down", "Down", "Right", "P")
    hands.type("0.6\n")
    hands.press("Down", "P")
    hands.type("0.2\n")

    assert hands.tree == load_case("rt1207").tree
    assert hands.document.instance.horizon == 3
    assert not hands.document.problems.by_node


def test_a_branch_past_the_last_period_brings_the_period_in_the_same_step(hands):
    hands.click("low/low/high")
    hands.press("Ins", "Esc")
    assert hands.branches("low/low/high") == ["outcome 1 rest"]
    assert (hands.document.instance.horizon, hands.document.history.count()) == (4, 1)
    hands.document.history.undo()
    assert hands.document.instance == load_case("rt1207")


def test_the_plus_beside_a_node_adds_a_branch_and_asks_for_its_name(hands):
    hands.point("low")
    hands.point(hands.at("low", "add"))
    hands.click(hands.at("low", "add"))
    hands.type("flood\n")
    assert hands.branches("low") == ["low 0.2", "average 0.6", "high 0.2", "flood 0.25"]


def test_the_toolbar_adds_a_sibling_just_below_and_deletes(hands):
    hands.click("low")
    click(hands.panel, "Add a Sibling")
    assert hands.branches("") == ["low 0.3", "outcome 4 0.25", "average 0.3", "high 0.4"]
    click(hands.panel, "Delete Branches")
    assert hands.branches("") == AS_OPENED


@pytest.mark.parametrize(
    ("part", "typed", "expected"),
    [
        ("name", "dry", Node("dry", 0.3, {"thermal-demand": 9})),
        ("probability", "25%", Node("average", 0.25, {"thermal-demand": 9})),
        ("probability", "rest", Node("average", "rest", {"thermal-demand": 9})),
        ("demand", "12.3456789", Node("average", 0.3, {"thermal-demand": 12.3456789})),
    ],
)
def test_a_double_click_edits_what_is_under_it(hands, part, typed, expected):
    point = hands.at("average", part)
    node_id = hands.id("average")
    hands.double_click(point)
    assert hands.field.geometry().contains(point)
    hands.type(typed + "\n")
    assert hands.tree[node_id] == expected
    assert hands.canvas.hasFocus()
    assert hands.document.history.count() == 1


def test_a_fraction_stays_one_and_an_emptied_demand_is_inherited(hands):
    hands.click("average")
    hands.press("P")
    hands.type("1/3\t")
    hands.press("Del", "Return")
    assert hands.branches("")[1] == "average 1/3"
    assert hands.tree[hands.id("average")].values == {}
    assert "33%" in dict(hands.texts())


def test_a_decimal_comma_is_read_in_spanish(hands_on, document):
    set_language("es")
    hands = hands_on(document)
    hands.click("low")
    hands.press("D")
    hands.type("1,250\n")
    assert hands.tree[hands.id("low")].values == {"thermal-demand": 1.25}


@pytest.mark.parametrize(
    ("key", "typed", "reason"),
    [("F2", "a/b", "/"), ("F2", "high", "sibling"), ("P", "x", "not a number"), ("D", "-1", "neg")],
)
def test_what_cannot_be_right_stays_open_with_the_reason(hands, key, typed, reason):
    hands.click("low")
    hands.press(key)
    hands.type(typed + "\n")
    assert reason in hands.field.error
    hands.press("Ctrl+Return")
    assert hands.field.text() == typed
    hands.press("Esc")
    assert hands.field is None
    assert not hands.document.unsaved


def test_letters_and_delete_in_a_field_are_not_commands(hands):
    hands.click("low")
    hands.press("Return", "Del", "G", "N", "-", "F", "Return")
    assert [each.lower() for each in hands.branches("")] == ["gn-f 0.3", *AS_OPENED[1:]]
    assert hands.document.history.count() == 1


@pytest.mark.parametrize("leave", [lambda hands: hands.click("high"), lambda _: finish_typing()])
def test_typing_is_kept_on_clicking_elsewhere_or_saving(hands, leave):
    hands.double_click("low")
    hands.type("wet")
    leave(hands)
    assert hands.branches("")[0] == "wet 0.3"
    assert hands.canvas.hasFocus()


def test_undoing_the_node_being_named_closes_its_field(hands):
    hands.press("Ins")
    hands.type("half")
    hands.document.history.undo()
    assert hands.field is None
    assert hands.branches("") == AS_OPENED


def test_a_typed_value_goes_to_every_selected_node_in_one_step(hands):
    hands.click("low/high")
    hands.press("Shift+N", "F2")
    hands.type("dry\n")
    names = [hands.tree[each].name for each in hands.tree.walk()]
    assert (names.count("dry"), names.count("high")) == (1 + 3 + 9, 0)
    assert hands.document.history.count() == 1


def test_deleting_shows_the_sum_on_the_parent_and_offers_to_normalise(hands):
    hands.click("low/high")
    hands.press("Del")
    assert "sum 80%" in hands.texts_on("low")
    assert hands.selected() == {"low/average"}
    click(hands.panel.rebalancing, "Normalise")
    assert hands.branches("low") == ["low 0.25", "average 0.75"]
    assert "sum 80%" not in hands.texts_on("low")
    assert not hands.panel.rebalancing.isVisible()


def test_after_adding_the_others_can_make_room(hands):
    size = hands.canvas.size()
    hands.press("Ins")
    hands.type("dry\t0.5")
    assert hands.canvas.size() == size
    click(hands.panel.rebalancing, "Adjust the others")
    assert hands.branches("") == ["low 0.15", "average 0.15", "high 0.2", "dry 0.5"]


def test_the_offer_can_be_dismissed_and_goes_with_an_undo(hands):
    hands.click("low")
    hands.press("Del")
    hands.document.history.undo()
    assert not hands.panel.rebalancing.isVisible()
    hands.click("low")
    hands.press("Del")
    click(hands.panel.rebalancing, "Dismiss")
    assert not hands.panel.rebalancing.isVisible()
    assert hands.panel.search.isVisible()
    assert hands.branches("") == AS_OPENED[1:]


def test_keys_share_equally_and_normalise(hands):
    hands.click("low")
    hands.press("E")
    assert hands.branches("low") == ["low 1/3", "average 1/3", "high 1/3"]
    hands.press("Ctrl+D", "N")
    assert hands.branches("") == ["low 3/13", "low 2 3/13", "average 3/13", "high 4/13"]
    assert hands.branches("low 2") == hands.branches("low")
    hands.press("P")
    hands.type("0.5\n")
    hands.press("A")
    assert hands.branches("") == ["low 0.15", "low 2 0.5", "average 0.15", "high 0.2"]


def test_cut_and_paste_move_a_subtree(hands):
    hands.click("high/low")
    hands.press("Ctrl+X")
    hands.click("average")
    hands.press("Ctrl+V")
    assert hands.branches("high") == ["average 0.2", "high 0.2"]
    assert hands.branches("average")[3] == "low 2 0.6"
    assert hands.branches("average/low 2") == ["average 0.5", "high 0.5"]
    assert hands.selected() == {"average/low 2"}


def test_a_whole_tree_is_pasted_into_another_window(hands, hands_on):
    other = hands_on(Document(Instance()))
    activate(hands.panel)
    hands.click("")
    hands.press("Ctrl+C")
    activate(other.panel)
    other.press("Ctrl+V")
    assert other.tree == hands.tree
    assert other.document.instance.horizon == 3


def test_the_clipboard_is_text_that_another_process_reads_and_writes(hands_on):
    odd = Node('sequía <&> "$x$"', "rest", {"production": 0.1}, (Terms("E", price=90),))
    source = Instance(periods=(Period(),), tree=ScenarioTree([Branch(odd)]))
    hands = hands_on(Document(source))
    hands.press("Home", "Ctrl+C")
    echo = (
        "import sys; from fuelplan_gui.formats import xml_reader as r, xml_writer as w;"
        "sys.stdout.buffer.write(w.to_xml(r.from_xml(sys.stdin.buffer.read())))"
    )
    copied = QGuiApplication.clipboard().text().encode()
    returned = subprocess.check_output([sys.executable, "-c", echo], input=copied)
    QGuiApplication.clipboard().setText(returned.decode().replace("\n", "\r\n"))
    hands.press("Right", "Ctrl+V")
    assert hands.tree[hands.document.current] == odd
    assert hands.tree.depth(hands.document.current) == 2
    assert {problem.place.line for problem in hands.document.problems} == {None}


@pytest.mark.parametrize("text", ["", "1\t2", "<fuelplan version='1'><tree><node"])
def test_pasting_anything_else_says_so_and_changes_nothing(hands, dialogs, text):
    QGuiApplication.clipboard().setText(text)
    dialogs.answer("OK")
    hands.press("Ctrl+V")
    assert "Paste Branches" in dialogs.messages[0]
    assert not hands.document.unsaved


def test_dragging_above_or_below_a_node_reorders(hands):
    hands.drag("high", hands.at("low", "above") - QPoint(0, 10))
    assert hands.branches("") == ["high 0.4", "low 0.3", "average 0.3"]
    hands.drag("low/low/average", hands.at("low/low/high", "below"))
    assert hands.branches("low/low") == ["high 0.5", "average 0.5"]
    assert hands.document.history.count() == 2


def test_dragging_onto_a_node_moves_the_subtree_there(hands):
    moved = hands.id("low/high")
    hands.drag("low/high", hands.at("high", "middle"))
    assert hands.tree.path(moved) == ("high", "high 2")
    assert len(hands.tree.children(moved)) == 2
    assert "sum 80%" in hands.texts_on("low")
    assert "sum 120%" in hands.texts_on("high")


def test_dragging_with_control_copies(hands):
    hands.drag("low/average", hands.at("high/low", "above"), CONTROL)
    assert hands.branches("high")[0] == "average 2 0.6"
    assert len(hands.branches("low")) == 3


def test_a_drag_into_itself_to_its_own_place_or_with_escape_does_nothing(hands):
    hands.drag("low", hands.at("low/high", "middle"))
    hands.drag("low", hands.at("average", "above"))
    hands.hold("low")
    hands.point(hands.at("high", "below"))
    hands.press("Esc")
    hands.let_go(hands.at("high", "below"))
    assert hands.document.history.count() == 0


def test_control_and_arrows_reorder_and_stop_at_the_ends(hands):
    hands.click("average")
    hands.press("Ctrl+Up", "Ctrl+Up")
    assert hands.branches("") == ["average 0.3", "low 0.3", "high 0.4"]
    hands.press("Ctrl+Down", "Ctrl+Down", "Ctrl+Down")
    assert hands.branches("") == ["low 0.3", "high 0.4", "average 0.3"]
    assert hands.document.history.count() == 3


def test_the_context_menu_acts_on_the_node_under_the_pointer(hands):
    hands.click("high", button=Qt.MouseButton.RightButton)
    menu = QApplication.activePopupWidget()
    entry = next(each for each in menu.actions() if each.objectName() == "spread-branches")
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(entry).center())
    assert hands.branches("low") == ["low 0.6", "average 0.2", "high 0.2"]


def test_passing_the_limit_on_nodes_is_refused_whole(hands, dialogs, monkeypatch):
    monkeypatch.setattr(limits, "MAX_NODES", 35)
    before = to_xml(hands.document.instance)
    hands.click("low")
    dialogs.answer("OK")
    hands.press("Ctrl+D")
    activate(hands.panel)
    dialogs.answer("OK")
    hands.drag("high", hands.at("low", "above"), CONTROL)
    assert [("at most 35 nodes" in each) for each in dialogs.messages] == [True, True]
    assert to_xml(hands.document.instance) == before


def test_a_command_from_the_menu_brings_the_tree_to_the_front(window):
    hands = Hands(window.workbench.tree)
    hands.click("low")
    window.workbench.show_page(window.workbench.table)
    trigger(window, "add-sibling")
    hands.type("flood\n")
    assert hands.branches("")[1] == "flood 0.25"
    assert hands.texts_beside("flood") == ["needs branches"]
    hands.press("Ctrl+Z", "Ctrl+Z")
    assert hands.branches("") == AS_OPENED


def test_no_key_of_the_tree_is_also_taken_by_the_window(window):
    canvas = window.workbench.tree.canvas
    ours = [keys.toString() for action in canvas.actions() for keys in action.shortcuts()]
    everywhere = [
        keys.toString()
        for action in window.findChildren(QAction)
        if action.shortcutContext() == Qt.ShortcutContext.WindowShortcut
        and action not in canvas.actions()
        for keys in action.shortcuts()
    ]
    assert len(set(ours)) == len(ours) > 30
    assert "F5" in everywhere
    assert not set(ours) & set(everywhere)


def test_adjusting_the_others_keeps_what_was_typed_whatever_is_selected(hands):
    hands.click("low")
    hands.press("P")
    hands.type("0.65\n")
    hands.click("high")
    click(hands.panel.rebalancing, "Adjust the others")
    assert hands.branches("") == ["low 0.65", "average 0.15", "high 0.2"]

    for path, text in (("low", "0.5\n"), ("average", "0.1\n")):
        hands.click(path)
        hands.press("P")
        hands.type(text)
    hands.click("low/low")
    click(hands.panel.rebalancing, "Adjust the others")
    assert hands.branches("") == ["low 0.5", "average 0.1", "high 0.4"]
