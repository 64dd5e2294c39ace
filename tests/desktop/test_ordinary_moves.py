"""Sequences of ordinary actions that once raised an unexpected error."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableView

from fuelplan_gui.desktop.program.appearance import apply_appearance
from fuelplan_gui.instance.edits.value_edits import set_on_nodes
from tests.desktop.driving import activate, named, solve_in, trigger
from tests.desktop.editors.entering import visible_text
from tests.known_cases import load_case


def let_qt_catch_up():
    QApplication.processEvents()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.processEvents()


def click_tab(page):
    tabs = page.parent().parent()
    place = tabs.tabBar().tabRect(tabs.indexOf(page)).center()
    QTest.mouseClick(tabs.tabBar(), Qt.MouseButton.LeftButton, pos=place)
    let_qt_catch_up()


@pytest.mark.parametrize("page", ["table", "setup"])
def test_theme_and_language_change_again_with_the_focus_in_a_grid(window, page):
    try:
        for choice in ("language-es", "theme-light", "language-en"):
            editor = getattr(window.workbench, page)
            window.workbench.show_page(editor)
            activate(window)
            grid = next(each for each in editor.findChildren(QTableView) if each.isVisible())
            grid.setFocus()
            grid.go_to(1, 1)
            trigger(window, choice)
            let_qt_catch_up()
    finally:
        apply_appearance("en")
    assert getattr(window.workbench, page).isVisible()


@pytest.fixture
def scrolled_table(window):
    table = window.workbench.table
    window.workbench.show_page(table)
    let_qt_catch_up()
    table.grid.setFocus()
    QTest.keyClick(table.grid, Qt.Key.Key_End, Qt.KeyboardModifier.ControlModifier)
    assert table.grid.verticalScrollBar().value()
    return table


def test_filtering_a_table_that_is_scrolled_down(scrolled_table):
    QTest.keyClick(named(scrolled_table, "Period shown"), Qt.Key.Key_Down)
    let_qt_catch_up()
    assert scrolled_table.grid.model().rowCount() == 3
    assert scrolled_table.grid.rowAt(0) == 0


def test_opening_a_smaller_study_while_the_table_is_scrolled_down(window, scrolled_table):
    window.document.reset(load_case("delay"))
    window.workbench.show_page(scrolled_table)
    let_qt_catch_up()
    assert scrolled_table.grid.model().rowCount() == len(window.document.instance.tree)


def test_down_on_rules_after_a_rule_was_undone_from_another_tab(window):
    bench = window.workbench
    rules = window.document.instance.rules
    trigger(window, "add-at-most-rule")
    let_qt_catch_up()
    click_tab(bench.tree)
    trigger(window, "undo")
    click_tab(bench.rules)
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Down)
    assert QApplication.focusWidget().isVisible()
    assert window.document.instance.rules == rules


def test_selecting_a_node_at_which_no_cargo_of_a_standing_offer_is_due(window):
    study = load_case("standing")
    offer = next(cargo for cargo in study.cargoes if cargo.standing)
    window.document.reset(replace(study, cargoes=(replace(offer, period=2),), rules=()))
    window.document.select(window.document.instance.tree.at_period(1)[:1])
    assert "No cargo is due in this period." in visible_text(window.workbench.inspector)


def test_a_covered_charts_tab_follows_the_solve(qtbot, window):
    bench = window.workbench
    tabs = bench.charts.parent().parent()
    bench.show_page(bench.balance)
    assert tabs.tabText(tabs.indexOf(bench.charts)) == "Demand paths"
    solve_in(qtbot, window)
    assert tabs.tabText(tabs.indexOf(bench.charts)) == "Stock paths"


def test_changing_the_theme_while_a_study_with_errors_leaves_an_analysis_nothing_to_list(window):
    document = window.document
    document.edit("", set_on_nodes(document.instance, {1: {"probability": 0.9}}))
    assert document.problems.has_errors()
    window.workbench.show_page(window.workbench.analyses)
    trigger(window, "theme-light")
    let_qt_catch_up()
    assert window.workbench.analyses.isVisible()
