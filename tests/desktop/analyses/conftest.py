import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from fuelplan_gui.desktop.window.main_window import MainWindow
from tests.batches.solver_processes import warm_solvers  # noqa: F401
from tests.desktop.driving import SHOWN, activate, named, trigger


@pytest.fixture
def editor(document):
    window = MainWindow(document)
    document.reset(document.instance)
    SHOWN.append(window)
    window.showNormal()
    window.resize(1366, 740)
    activate(window)
    yield window
    document.history.setClean()
    window.close()
    window.deleteLater()


@pytest.fixture
def open_page(editor):
    def open_page(name):
        trigger(editor, "replay" if name == "worth" else name)
        if name == "worth":
            parts = named(editor, "Is this way of planning worth it?")
            QTest.mouseClick(parts, Qt.MouseButton.LeftButton, pos=parts.tabRect(1).center())
        return editor.workbench.analyses.pages[name]

    return open_page


@pytest.fixture
def findings(qtbot):
    """Wait for a page's work, and give its main sentences."""

    def findings(page):
        qtbot.waitUntil(lambda: not page.task.running)
        return page.view.lead.text()

    return findings
