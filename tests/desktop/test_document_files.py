import shutil
import sys

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMenu

from fuelplan_gui import load
from fuelplan_gui.desktop.study.document_files import file_stem
from fuelplan_gui.instance.edits.steps import Remove, SetFields
from fuelplan_gui.shipped import SAMPLE_DATA
from tests.desktop.driving import (
    activate,
    begin_from_nothing,
    click,
    press,
    set_initial_stock,
    trigger,
)
from tests.known_cases import CASES


def test_the_title_names_the_file_and_marks_unsaved_changes(window, case_file):
    def title():
        return window.windowHandle().title()

    assert title() == "rt1207.xml — Fuelplan"
    set_initial_stock(window.document, 81)
    assert window.isWindowModified()
    press(window, "Ctrl+Z")
    assert not window.isWindowModified()
    press(window, "Ctrl+Y")
    assert window.isWindowModified()
    press(window, "Ctrl+S")
    assert not window.isWindowModified()
    assert load(case_file).initial_stock == 81


def test_quitting_asks_about_unsaved_changes(window, case_file, dialogs):
    set_initial_stock(window.document, 81)
    dialogs.answer("Cancel")
    press(window, "Ctrl+Q")
    assert window.isVisible()
    dialogs.answer("Save")
    press(window, "Ctrl+Q")
    assert not window.isVisible()
    assert load(case_file).initial_stock == 81


def test_new_can_give_up_the_changes(window, case_file, dialogs):
    set_initial_stock(window.document, 81)
    dialogs.answer("Don't Save")
    begin_from_nothing(window, dialogs)
    assert (window.document.path, window.document.instance.cargoes) == (None, ())
    assert load(case_file).initial_stock == 80


def test_a_broken_file_leaves_the_document_and_its_next_save_alone(
    window, case_file, dialogs, tmp_path
):
    broken = tmp_path / "broken.xml"
    text = case_file.read_text("utf-8").replace('price="570"', 'price="57o"')
    broken.write_text(text, "utf-8")
    set_initial_stock(window.document, 81)
    dialogs.choose_file(broken)
    dialogs.answer("OK")
    press(window, "Ctrl+O")
    assert "line 14, cargo C12" in dialogs.messages[-1]
    assert '"57o" is not a number' in dialogs.messages[-1]
    assert window.document.unsaved
    press(window, "Ctrl+S")
    assert load(case_file).initial_stock == 81
    assert broken.read_text("utf-8") == text


def test_a_file_changed_on_disk_is_not_overwritten_unasked(window, case_file, dialogs):
    set_initial_stock(window.document, 81)
    theirs = case_file.read_bytes().replace(b'stock="80"', b'stock="79"')
    case_file.write_bytes(theirs)
    dialogs.answer("Cancel")
    press(window, "Ctrl+S")
    assert case_file.read_bytes() == theirs
    assert window.document.unsaved
    dialogs.answer("Overwrite")
    press(window, "Ctrl+S")
    assert load(case_file).initial_stock == 81


@pytest.mark.skipif(sys.platform == "win32", reason="limits on file size are POSIX")
def test_a_failing_write_leaves_the_file_whole_and_the_document_unsaved(
    window, case_file, dialogs, monkeypatch
):
    import resource

    # Python would cut a module's cached code short at the limit, and later tests would load it.
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    before = case_file.read_bytes()
    set_initial_stock(window.document, 81)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)

    def lift_limit(dialog):
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        click(dialog, "OK")

    dialogs.expect(lift_limit)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, limits[1]))
    try:
        trigger(window, "save")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert "not saved" in dialogs.messages[-1]
    assert case_file.read_bytes() == before
    assert window.isWindowModified()


def test_unfinished_work_saves_and_reopens(window, dialogs, tmp_path):
    document = window.document
    document.edit("Delete", [Remove(document.instance.tree.find(["low"]))])
    dialogs.choose_file(tmp_path / "año nuevo")
    press(window, "Ctrl+Shift+S")
    begin_from_nothing(window, dialogs)
    dialogs.choose_file(tmp_path / "año nuevo.xml")
    press(window, "Ctrl+O")
    assert document.path == tmp_path / "año nuevo.xml"
    assert ["sum to 0.7" in problem.message for problem in document.problems] == [True]


def test_an_example_opened_by_its_path_is_a_copy_too(windows):
    window = windows.add(SAMPLE_DATA / ".." / "sample_data" / "rt1207.xml")
    assert (window.document.instance.initial_stock, window.document.path) == (80, None)
    assert window.windowTitle().startswith(window.document.instance.name)
    assert window.findChild(QAction, "solve").isEnabled()


def test_an_example_is_a_copy_that_saving_cannot_spoil(windows, dialogs, tmp_path):
    original = (SAMPLE_DATA / "rt1207.xml").read_bytes()
    window = windows.add()
    activate(window)
    click(window, "The 2012 report's case: three months, 18 scenarios")
    assert window.workbench.tree.isVisible()
    set_initial_stock(window.document, 81)
    dialogs.choose_file(tmp_path / "mine.xml")
    press(window, "Ctrl+S")
    assert load(tmp_path / "mine.xml").initial_stock == 81
    assert (SAMPLE_DATA / "rt1207.xml").read_bytes() == original


def test_a_recent_file_opens_again(window, case_file, dialogs):
    begin_from_nothing(window, dialogs)
    recent = next(menu for menu in window.findChildren(QMenu) if menu.title() == "Open &Recent")
    recent.aboutToShow.emit()
    recent.actions()[0].trigger()
    assert window.document.path == case_file


# Qt 6.8 takes only a QPoint for this event.
@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")
def test_dropping_a_file_opens_it(qtbot, window, tmp_path):
    path = shutil.copy(CASES / "delay.xml", tmp_path)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    held = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier(0))
    QApplication.sendEvent(window, QDragEnterEvent(QPoint(300, 200), *held))
    QApplication.sendEvent(window, QDropEvent(QPointF(300, 200), *held))
    qtbot.waitUntil(lambda: window.document.path.name == "delay.xml")


def test_export_writes_the_model(window, dialogs, tmp_path):
    dialogs.choose_file(tmp_path / "model.mod")
    trigger(window, "export.mod")
    assert "C22" in (tmp_path / "model.mod").read_text("utf-8")
    assert window.document.path.name == "rt1207.xml"


def test_a_new_file_is_named_after_the_title(document):
    document.edit("Title", [SetFields({"name": "Gasoil: año 2027/28"})])
    assert file_stem(document) == "Gasoil año 2027 28"
