"""The editors among the window's other panels, menus and shortcuts."""

import pytest
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QLineEdit,
    QListWidget,
    QTableView,
    QToolButton,
)

from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.formats.xml_writer import to_xml
from tests.desktop.driving import (
    activate,
    begin_from_nothing,
    click,
    named,
    press,
    set_initial_stock,
    solve_in,
    trigger,
)
from tests.desktop.editors.entering import (
    click_cell,
    fill,
    hit,
    node,
    node_at,
    paste,
    select_block,
    tick,
    type_at,
    type_keys,
)
from tests.known_cases import load_case

CARGOES = """Cargo\tPeriod\tPrice\tSizes\tCommitted volume\tCancellation cost\tType
C11\t1\t540\t20 30 40\t\t1000
C12\t1\t570\t20 30 40
C21\t2\t540\t\t20
C22\t2\t560\t20 30 40\t\t1000
C31\t3\t580\t\t10\t1000
C32\t3\t550\t20 30 40\t\t1000
E31\t3\t500\t10 15\t\t\texport
"""


def describe_the_reports_tree(dialog):
    activate(dialog)
    grid, periods = named(dialog, "Outcomes", QTableView), named(dialog, "Period", QListWidget)
    type_at(grid, 0, 1, "0\n9\n16.5")
    type_at(grid, 0, 3, "0.3\n0.3\n0.4")
    click_cell(periods, 1, 0)
    type_at(grid, 0, 1, "0\n16.5\n22.5")
    tick(dialog, "Chances depend on the outcome of the period before")
    type_at(grid, 0, 3, "20%\t20%\t60%")
    type_at(grid, 1, 3, "60%\t60%\t20%")
    type_at(grid, 2, 3, "20%\t20%\t20%")
    click_cell(periods, 2, 0)
    click(dialog, "Remove Outcome")
    type_at(grid, 0, 1, "16.5\t\t0.5\t\t22.5\t\t0.5")
    click(dialog, "Build")


def test_the_reports_case_is_entered_from_a_new_document(qtbot, window, dialogs):
    bench, expected = window.workbench, load_case("rt1207")
    begin_from_nothing(window, dialogs)
    dialogs.expect(describe_the_reports_tree)
    press(window, "Ctrl+T")
    activate(window)
    qtbot.waitUntil(lambda: QApplication.activeWindow() is window)
    bench.show_page(bench.setup)
    type_keys("RT 12-07 test case\t\t\t80\t")
    named(bench.setup, "Notes").insertPlainText(expected.notes)
    named(bench.setup, "Notes").setFocus()
    for kind in ("increase", "decrease", "shortfall", "excess"):
        trigger(bench.setup, f"add-{kind}-limit")
    type_at(bench.setup.grid, 3, 0, "39\n42\n1.5\n1000\n1.5\n1000\n100\n130\n0\n5\n5\n5")
    type_at(bench.setup.grid, 11, 1, "80")
    bench.show_page(bench.cargoes)
    paste(CARGOES)
    assert to_xml(window.document.instance).decode() == to_xml(expected).decode()
    assert solve_in(qtbot, window).objective == pytest.approx(39509.725)


def test_undo_works_from_a_field_and_saving_takes_what_is_half_typed(window, case_file):
    document, bench = window.document, window.workbench
    document.select([node_at(document, "low")])
    fill(bench.inspector, {"Thermal demand": "3"})
    hit("Ctrl+Z")
    assert node(document, "low").values == {"thermal-demand": 0}
    bench.show_page(bench.table)
    click_cell(bench.table.grid, 0, 3)
    type_keys("4")
    hit("Ctrl+S")
    assert load(case_file).tree.branches()[0].node.values == {"thermal-demand": 4}
    assert QApplication.focusWidget() is bench.table.grid


def test_the_tables_shortcuts_do_not_reach_the_tree(window):
    document, bench = window.document, window.workbench
    bench.show_page(bench.table)
    select_block(bench.table.grid, (1, 3), (2, 3))
    for keys in ("Ctrl+D", "Ctrl+C", "Del"):
        hit(keys)
    paste(QApplication.clipboard().text())
    assert len(document.instance.tree) == 30
    assert node(document, "high").values["thermal-demand"] == 9


def test_tab_reaches_every_named_control(window):
    bench = window.workbench
    trigger(window, "add-at-most-rule")
    window.document.select([node_at(window.document, "low")])
    for editor in (bench.table, bench.cargoes, bench.rules, bench.setup, bench.inspector):
        if editor is not bench.inspector:
            bench.show_page(editor)
        controls = {
            control
            for kind in (QLineEdit, QComboBox, QTableView)
            for control in editor.findChildren(kind)
            if control.isVisible()
        }
        assert all(each.accessibleName() and each.accessibleDescription() for each in controls)
        buttons = editor.findChildren(QToolButton)
        controls |= {
            each
            for each in buttons
            if each.isVisible() and each.isEnabled() and each.defaultAction()
        }
        editor.setFocus()
        reached = set()
        while QApplication.focusWidget() not in reached:
            reached.add(QApplication.focusWidget())
            type_keys("\t")
        assert controls <= reached


def test_problems_follow_a_change_of_language(windows, window):
    set_initial_stock(window.document, -1)
    windows.rebuild("es")
    shown = window.workbench.problems.rows.topLevelItem(0).text(1)
    windows.rebuild("en")
    assert shown.startswith("El stock inicial")
