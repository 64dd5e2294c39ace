import shutil
from functools import partial
from pathlib import Path

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QSettings

from fuelplan_gui.desktop.program.garbage import collect_on_main_thread
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.theme import apply_theme
from fuelplan_gui.shipped import SAMPLE_DATA
from tests.desktop.driving import PATIENCE, SHOWN, Dialogs, activate
from tests.known_cases import load_case


@pytest.fixture(scope="session", autouse=True)
def application(qapp):
    QCoreApplication.setOrganizationName("Fuelplan")
    QCoreApplication.setApplicationName("Fuelplan")
    apply_theme("light")
    collect_on_main_thread(qapp)
    yield qapp
    # The offscreen clipboard outlives Python, and would crash at exit on data that Python made.
    qapp.clipboard().clear()


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Settings, logs and recovery files go to a folder of the test's own."""
    folder = tmp_path / "home"
    monkeypatch.setenv("FUELPLAN_HOME", str(folder))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    return folder


@pytest.fixture(autouse=True)
def patient(qtbot):
    """pytest-qt's own five seconds are too few for a busy machine."""
    qtbot.waitUntil = partial(qtbot.waitUntil, timeout=PATIENCE)


@pytest.fixture(autouse=True)
def deleted_in_order():
    """Qt deletes a test's windows before Python may take them apart."""
    yield
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    SHOWN.clear()


@pytest.fixture(autouse=True)
def dialogs(qtbot):
    """Answers the modal dialogs that a test expects; any other fails it, instead of hanging."""
    watcher = Dialogs()
    yield watcher
    watcher.finish()


@pytest.fixture
def document():
    """The report's case."""
    return Document(load_case("rt1207"))


@pytest.fixture
def windows():
    """The program's windows, of which none is open yet."""
    from fuelplan_gui.desktop.program.application import Windows

    opened = Windows()
    yield opened
    for each in opened.open[:]:
        each.document.history.setClean()
        each.document.plan_is_saved = True
        each.close()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def case_file(tmp_path):
    return Path(shutil.copy(SAMPLE_DATA / "rt1207.xml", tmp_path))


@pytest.fixture
def window(windows, case_file):
    """The main window, on a copy of the report's case."""
    opened = windows.add(case_file)
    opened.showNormal()
    opened.resize(1366, 740)
    activate(opened)
    return opened
