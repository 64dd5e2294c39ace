"""The whole window, used as a planner would."""

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt
from PySide6.QtGui import QAction, QContextMenuEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QMenu,
    QSplitter,
    QToolButton,
)

from fuelplan_gui import load
from fuelplan_gui.desktop.preferences import preference, set_preference
from fuelplan_gui.desktop.program.appearance import apply_appearance
from fuelplan_gui.desktop.widgets.actions import MenuAction
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.edits.steps import SetFields
from fuelplan_gui.instance.rules import Event, Rule
from tests.desktop.canvas.hands import Hands
from tests.desktop.driving import (
    begin_from_nothing,
    click,
    named,
    press,
    set_initial_stock,
    solve_in,
    trigger,
    type_into,
)
from tests.known_cases import CASES


@pytest.fixture
def restore_appearance():
    yield
    set_preference("theme", "light")
    apply_appearance("en")


TAB = Qt.FocusPolicy.TabFocus


def plotted_stocks(window):
    view = window.workbench.charts.view
    view.draw()
    return sorted(view.traces.points[:, -1, 1].tolist())


def menu_actions(menu):
    for action in menu.actions():
        yield action
        if isinstance(below := action.menu(), QMenu):
            yield from menu_actions(below)


def test_open_edit_solve_undo_save_and_reopen(qtbot, windows, dialogs, tmp_path):
    """Two outcomes. The cargo costs 100 x 10 where it is kept, and 10 x 10 where cancelled."""
    path = tmp_path / "notice.xml"
    path.write_bytes((CASES / "notice-0.xml").read_bytes())
    window = windows.add()
    dialogs.choose_file(path)
    press(window, "Ctrl+O")
    summary, hands = window.workbench.summary, Hands(window.workbench.tree)
    assert solve_in(qtbot, window).objective == pytest.approx(1000 / 4 + 100 * 3 / 4)
    assert plotted_stocks(window) == [0, 0]

    for node, text in (("now/high", "1/3"), ("now/low", "rest")):
        hands.double_click(hands.at(node, "probability"))
        hands.type(f"{text}\n")
    assert "Out of date" in summary.heading.text()
    hands.click(hands.at("now/high"))
    type_into(named(window.workbench.inspector, "Thermal demand", QLineEdit), "4")
    assert solve_in(qtbot, window).objective == pytest.approx(1000 / 3 + 100 * 2 / 3)
    assert summary.heading.text() == "Optimal plan, with 1 caution"
    assert "400" in summary.body.toPlainText()
    assert plotted_stocks(window) == [0, 6]

    hands.click(hands.at("now"))
    press(window, "Ctrl+Z")
    assert window.document.plan is None
    press(window, "Ctrl+S")
    begin_from_nothing(window, dialogs)
    dialogs.choose_file(path)
    press(window, "Ctrl+O")
    assert hands.branches("now") == ["high 1/3", "low rest"]
    assert hands.tree[hands.id("now/high")].values == {"thermal-demand": 10}


def test_the_reports_case_shows_its_orders_and_its_cancellation(qtbot, window):
    assert solve_in(qtbot, window).objective == pytest.approx(39509.725)
    text = window.workbench.summary.body.toPlainText()
    assert text.index("C11") < text.index("C22") < text.index("39,509.73")
    assert "cancel C22" in Hands(window.workbench.tree).texts_on("low/low")


def test_saving_takes_in_a_figure_that_is_still_being_typed(qtbot, window, case_file):
    window.workbench.show_page(window.workbench.setup)
    field = named(window, "Initial stock", QLineEdit)
    type_into(field, "85", key=Qt.Key.Key_End)
    press(window, "Ctrl+S")
    assert load(case_file).initial_stock == 85


def test_solving_with_errors_shows_them_and_choosing_one_goes_to_its_place(qtbot, window):
    bench = window.workbench
    rule = Rule("at-most", (Event("ordered", "C99"),))
    window.document.edit("Add a rule", [SetFields({"rules": (rule,)})])
    assert window.status.problems.text() == "1 error"
    press(window, "F5")
    assert not window.solving.running
    rows = bench.problems.rows
    assert rows.isVisible()
    assert 'no cargo named "C99"' in rows.topLevelItem(0).text(1)
    spot = rows.visualItemRect(rows.topLevelItem(0)).center()
    qtbot.mouseClick(rows.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert bench.rules.isVisible()


def test_a_wrong_sum_leads_to_its_node(qtbot, window):
    bench, hands = window.workbench, Hands(window.workbench.tree)
    hands.double_click(hands.at("high/low", "probability"))
    hands.type("0.5\n")
    bench.show_page(bench.cargoes)
    click(window.status, "1 error")
    bench.problems.rows.setCurrentItem(bench.problems.rows.topLevelItem(0))
    qtbot.keyClick(bench.problems.rows, Qt.Key.Key_Return)
    assert bench.tree.isVisible()
    assert hands.selected() == {"high"}


def test_changing_language_and_theme_keeps_the_work(qtbot, window, restore_appearance):
    set_initial_stock(window.document, 80.5)
    solve_in(qtbot, window)
    for choice in ("language-es", "theme-dark"):
        trigger(window, choice)
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert window.menuBar().actions()[0].text() == "&Archivo"
    assert QCoreApplication.translate("QPlatformTheme", "Cancel") == "Cancelar"
    assert current_theme().dark
    qtbot.waitUntil(window.workbench.isVisible)
    assert window.workbench.summary.heading.text() == "Plan óptimo"
    window.workbench.show_page(window.workbench.setup)
    assert named(window, "Stock inicial", QLineEdit).text() == "80,5"
    window.workbench.show_page(window.workbench.tree)
    press(window, "Ctrl+Z")
    assert window.document.instance.initial_stock == 80


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_window_fits_a_small_screen_and_names_its_fields(
    qtbot, windows, case_file, language, restore_appearance
):
    apply_appearance(language)
    window = windows.add(case_file)
    bench = window.workbench
    window.document.select([1])
    for page in (bench.upper_pages | bench.lower_pages).values():
        bench.show_page(page)
        qtbot.wait(1)
        assert window.minimumSizeHint().width() <= 1366
        assert window.minimumSizeHint().height() <= 700
    for kind in (QLineEdit, QComboBox, QAbstractSpinBox, QAbstractItemView):
        for field in window.findChildren(kind):
            is_part = isinstance(field, QHeaderView) or field.parent().inherits("QAbstractSpinBox")
            if field.window() is window and not is_part:
                assert field.accessibleName() or field.parent().accessibleName(), field


def test_the_menus_have_at_most_65_entries(window):
    menus = [QMenu.menuInAction(each) for each in window.menuBar().actions()]
    entries = 0
    while menus:
        actions = [each for each in menus.pop().actions() if not each.isSeparator()]
        menus += [below for each in actions if (below := QMenu.menuInAction(each))]
        entries += sum(each.objectName() != "recent" for each in actions)
    assert entries <= 65


def test_a_cluster_is_chosen_with_the_solver(window, dialogs):
    def choose(dialog):
        type_into(named(dialog, "Cluster for long analyses"), "my-cluster", Qt.Key.Key_Tab)
        click(dialog, "OK")

    dialogs.expect(choose)
    trigger(window, "solver-settings")
    assert preference("scheduler") == "my-cluster"


def test_ctrl_tab_reaches_the_tab_that_has_no_digit(window):
    press(window, "Alt+7")
    press(window, "Ctrl+Tab")
    assert window.workbench.balance.isVisible()


def test_the_keyboard_reaches_every_action_and_no_two_share_a_key(window):
    listed = list(menu_actions(window.menuBar()))
    names = {each.objectName() for each in listed}
    buttons = [each for each in window.findChildren(QToolButton) if each.focusPolicy() & TAB]
    on_buttons = [each.defaultAction() for each in buttons]
    on_buttons += [
        action for each in buttons if each.menu() for action in menu_actions(each.menu())
    ]
    # The Menu key opens the tree's own menu.
    canvas = window.workbench.tree.canvas
    QApplication.sendEvent(
        canvas, QContextMenuEvent(QContextMenuEvent.Reason.Keyboard, QPoint(), QPoint())
    )
    listed += menu_actions(QApplication.activePopupWidget())
    QApplication.activePopupWidget().close()
    out_of_reach = {
        each.objectName()
        for each in window.findChildren(MenuAction)
        if each not in listed + on_buttons
        and not each.shortcuts()
        and f"edit-{each.verb}" not in names
    }
    assert out_of_reach <= {"recent"}
    everywhere = [
        key.toString()
        for action in window.findChildren(QAction)
        if action.shortcutContext() == Qt.ShortcutContext.WindowShortcut
        for key in action.shortcuts()
    ]
    assert len(everywhere) == len(set(everywhere))


def test_the_layout_is_remembered(windows, window, case_file):
    def column(each):
        return each.workbench.findChild(QSplitter).sizes()

    window.workbench.findChild(QSplitter).setSizes([400, 0])
    window.close()
    assert column(windows.add(case_file))[1] == 0


def test_the_summary_has_the_inspectors_room_until_a_node_is_selected(qtbot, window):
    bench = window.workbench
    qtbot.waitUntil(lambda: bench.summary.height() > 4 * bench.inspector.height())
    window.document.select([window.document.instance.tree.find(["low"])])
    qtbot.waitUntil(lambda: bench.inspector.height() > 250)


def test_a_new_instance_says_what_it_still_lacks(window, dialogs):
    begin_from_nothing(window, dialogs)
    text = window.workbench.summary.body.toPlainText
    assert "New Tree" in text() and "initial stock" in text() and "Cargoes tab" in text()
    set_initial_stock(window.document, 50)
    assert "initial stock" not in text()


def test_the_closing_stock_and_the_decisions_are_in_sight(qtbot, window):
    solve_in(qtbot, window)
    press(window, "Alt+9")
    table = window.workbench.node_results.table
    headings = [" ".join(column.heading.split()) for column in table.rows.columns]
    for column in map(headings.index, ("Closing stock", "Decided here")):
        right = table.columnViewportPosition(column) + table.columnWidth(column)
        assert right <= table.viewport().width()
