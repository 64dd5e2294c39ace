"""Using widgets as a planner does."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDoubleSpinBox,
    QLineEdit,
    QMessageBox,
    QProgressDialog,
    QWidget,
)

from fuelplan_gui.desktop.widgets.actions import refresh_actions
from fuelplan_gui.instance.edits.steps import SetFields

# pytest-qt holds only weak references, and a window must not be collected while it is up.
SHOWN = []
PATIENCE = 120_000


def show(qtbot, widget, size=(1000, 600)):
    """Show and activate a window, so that focus and shortcuts work."""
    qtbot.addWidget(widget)
    SHOWN.append(widget)
    widget.resize(*size)
    widget.show()
    activate(widget)
    return widget


def activate(widget):
    widget.window().activateWindow()
    assert QTest.qWaitForWindowActive(widget.window(), PATIENCE)


def named(parent, accessible_name, kind=QWidget):
    """The one control with that accessible name, visible ones first."""
    found = [each for each in parent.findChildren(kind) if each.accessibleName() == accessible_name]
    found = [each for each in found if each.isVisible()] or found
    assert len(found) == 1, f"{len(found)} controls are named {accessible_name!r}"
    return found[0]


def type_into(field, text, key=Qt.Key.Key_Return):
    field.setFocus()
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    if text.isascii():
        QTest.keyClicks(field, text)
    else:
        # QTest can only type Latin-1.
        field.insert(text)
    QTest.keyClick(field, key)


def click(parent, caption):
    buttons = [
        button
        for button in parent.findChildren(QAbstractButton)
        if button.isVisible()
        and caption in (button.text().replace("&", ""), button.accessibleName())
    ]
    assert buttons, f"there is no button {caption!r}"
    assert buttons[0].isEnabled(), f"{caption!r} is disabled"
    QTest.mouseClick(buttons[0], Qt.MouseButton.LeftButton)


def trigger(parent, name):
    """Choose an action as from its menu."""
    refresh_actions(parent)
    action = parent.findChild(QAction, name)
    assert action is not None, f"there is no action {name!r}"
    assert action.isEnabled(), f"{name!r} is disabled"
    action.trigger()


class Dialogs:
    """Queue up what to do with each coming modal dialog, then do the thing that opens them."""

    def __init__(self):
        self.messages = []
        self._queue = []
        self._failures = []
        self._taken = []
        self._timer = QTimer(interval=5)
        self._timer.timeout.connect(self._look)
        self._timer.start()

    def expect(self, handle):
        """`handle` gets the dialog, and must close it."""
        self._queue.append(handle)

    def answer(self, caption):
        self.expect(lambda dialog: click(dialog, caption))

    def choose_file(self, path):
        def choose(dialog):
            if dialog.findChild(QDoubleSpinBox):
                # A picture's size and colours are asked for first, and are left as they are.
                self._queue.insert(0, choose)
                dialog.accept()
                return
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()

        self.expect(choose)

    def finish(self):
        self._timer.stop()
        if self._failures:
            raise self._failures[0]
        assert not self._queue, "an expected dialog never opened"

    def _look(self):
        dialog = QApplication.activeModalWidget()
        # Whether progress is shown depends on the machine's speed.
        if isinstance(dialog, QProgressDialog) and not self._queue:
            return
        if dialog is not None and not any(dialog is each for each in self._taken):
            self._taken.append(dialog)
            # A timer of its own, as a handler may open a further dialog.
            QTimer.singleShot(0, lambda: self._handle(dialog))

    def _handle(self, dialog):
        text = dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle()
        self.messages.append(text)
        try:
            assert self._queue, f"an unexpected dialog opened: {text}"
            self._queue.pop(0)(dialog)
        except BaseException as failure:
            self._failures.append(failure)
            dialog.reject()
        finally:
            self._taken = [each for each in self._taken if each is not dialog]


def press(window, keys):
    """A shortcut such as "Ctrl+S"."""
    activate(window)
    QTest.keySequence(window.focusWidget() or window, QKeySequence(keys))


def begin_from_nothing(window, dialogs):
    dialogs.answer("Draw the Tree Myself")
    press(window, "Ctrl+N")
    activate(window)


def solve_in(qtbot, window):
    """Press F5, and return the plan."""
    press(window, "F5")
    assert window.solving.running
    qtbot.waitUntil(lambda: not window.solving.running)
    return window.document.plan


def set_initial_stock(document, stock):
    """An edit, for tests of what follows one."""
    document.edit("Set the initial stock", [SetFields({"initial_stock": stock})])
