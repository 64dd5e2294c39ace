import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from fuelplan_gui.desktop.editors.nodes.adjust_dialog import AdjustDialog
from fuelplan_gui.desktop.editors.nodes.new_tree_dialog import NewTreeDialog
from fuelplan_gui.desktop.window.solver_dialog import SolverDialog
from tests.desktop.driving import activate, click, named, show, type_into


def escape(dialog):
    activate(dialog)
    QTest.keyClick(dialog.focusWidget() or dialog, Qt.Key.Key_Escape)


def paste_an_outcome(dialog):
    grid = named(dialog, "Outcomes")
    grid.setFocus()
    QApplication.clipboard().setText("flood")
    QTest.keyClick(grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def typing(name, text):
    return lambda dialog: type_into(named(dialog, name), text, Qt.Key.Key_Tab)


@pytest.mark.parametrize(
    ("make", "enter"),
    [
        (lambda document: NewTreeDialog(document, None), paste_an_outcome),
        (lambda document: NewTreeDialog(document, None), typing("Periods", "5")),
        (lambda document: AdjustDialog(document, None), typing("Amount", "5")),
        (lambda document: SolverDialog(None), typing("Time limit (seconds)", "5")),
    ],
)
def test_esc_asks_only_where_entries_would_be_lost(qtbot, document, dialogs, make, enter):
    document.select([1])
    untouched = show(qtbot, make(document))
    escape(untouched)
    assert not untouched.isVisible()

    dialog = show(qtbot, make(document))
    enter(dialog)
    dialogs.expect(lambda box: QTest.keyClick(box, Qt.Key.Key_Return))
    escape(dialog)
    assert dialog.isVisible() and dialogs.messages == ["Discard what you have entered?"]
    dialogs.answer("Discard")
    escape(dialog)
    assert not dialog.isVisible() and not document.unsaved


def test_the_close_box_asks_and_cancel_does_not(qtbot, document, dialogs):
    dialog = show(qtbot, NewTreeDialog(document, None))
    paste_an_outcome(dialog)
    dialogs.answer("Keep Editing")
    QApplication.sendEvent(dialog.windowHandle(), QCloseEvent())
    assert dialog.isVisible()
    click(dialog, "Cancel")
    assert not dialog.isVisible()
