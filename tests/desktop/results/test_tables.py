from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from fuelplan_gui.desktop.results import instructions
from fuelplan_gui.desktop.results.instructions import InstructionList
from fuelplan_gui.desktop.results.node_results import NodeResults
from fuelplan_gui.instance.edits.steps import Remove
from fuelplan_gui.language import set_language
from tests.desktop.driving import click, show, trigger
from tests.desktop.results.showing import give, node, solved_document
from tests.solved_cases import plan_named


def row_of(panel, row):
    model = panel.table.model()
    return [model.index(row, column).data() for column in range(model.columnCount())]


def click_row(panel, row):
    middle = panel.table.visualRect(panel.table.model().index(row, 0)).center()
    QTest.mouseClick(panel.table.viewport(), Qt.MouseButton.LeftButton, pos=middle)


def test_a_period_reads_as_the_reports_table(qtbot):
    panel = show(qtbot, NodeResults(solved_document()))
    assert panel.table.model().rowCount() == 31
    QTest.keyClick(panel.period, Qt.Key.Key_Down)
    QTest.keyClick(panel.period, Qt.Key.Key_Down)
    assert panel.table.model().rowCount() == 9
    assert row_of(panel, 0)[:13] == [
        "low/low", "Period 2", "6%", "103", "42", "0", "0", "39", "20", "0", "126",
        "cancel C22", "C21 (20)",
    ]  # fmt: skip


def test_the_selection_is_shared_both_ways(qtbot):
    document = solved_document()
    panel = show(qtbot, NodeResults(document))
    click_row(panel, 2)
    assert document.selection == {node(document, "average")}
    document.select([node(document, path) for path in ("low", "high", "low/low")])
    assert panel.table.selected_rows() == [1, 3, 4]


def test_copying_follows_the_locale(qtbot):
    set_language("es")
    panel = show(qtbot, NodeResults(solved_document()))
    click_row(panel, 2)
    QTest.keySequence(panel.table, QKeySequence.StandardKey.Copy)
    headings, row = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    assert row[headings.index("Stock de cierre")] == "93,5"
    trigger(panel, "copy-node-results")
    assert len(QApplication.clipboard().text().splitlines()) == 32


def test_copied_names_are_not_formulas(qtbot):
    trigger(show(qtbot, NodeResults(solved_document("awkward"))), "copy-node-results")
    assert "\n'@засуха\t" in QApplication.clipboard().text()


def test_an_old_result_outlives_its_nodes(qtbot):
    document = solved_document()
    panel = show(qtbot, NodeResults(document))
    document.edit("", [Remove(node(document, "low"))])
    assert panel.notice.text().startswith("Out of date")
    assert row_of(panel, 1)[0] == "low"
    click_row(panel, 1)
    assert not document.selection


def test_instructions_wait_until_shown_and_select_their_nodes(qtbot, document):
    panel = InstructionList(document)
    give(document, plan_named("rt1207"))
    assert panel.table.model().rowCount() == 0
    show(qtbot, panel)
    assert panel.table.model().rowCount() == 7
    click(panel, "Include production changes")
    assert row_of(panel, 2) == [
        "Period 2",
        "6%",
        "In Period 2, cancel C22 if the stock and cargoes on their way are above 150 "
        "(matches the plan in 100% of cases).",
    ]
    click_row(panel, 2)
    assert document.selection == {node(document, "low/low")}


def test_a_large_trees_rules_are_found_in_the_background(qtbot, monkeypatch):
    at_once = show(qtbot, InstructionList(solved_document()))
    monkeypatch.setattr(instructions, "MOST_NODES_AT_ONCE", 1)
    panel = show(qtbot, InstructionList(solved_document()))
    panel.show_plan()
    assert panel.table.model().rowCount() == 0
    qtbot.waitUntil(lambda: panel.table.model().rowCount() > 0)
    assert row_of(panel, 2) == row_of(at_once, 2)
