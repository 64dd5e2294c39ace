import pytest
from PySide6.QtWidgets import QLineEdit, QWidget

from fuelplan_gui.desktop.results.report_action import report_entries
from fuelplan_gui.desktop.widgets.actions import refresh_actions
from fuelplan_gui.solving.options import Pin
from tests.desktop.driving import set_initial_stock, show, trigger
from tests.desktop.results.showing import solve, solved_document


@pytest.fixture
def parent(qtbot):
    return show(qtbot, QWidget())


def test_a_report_names_the_pins(parent, document, dialogs, tmp_path):
    report_entries(document, parent)
    document.set_pins([Pin("C11", 30)])
    solve(document)
    dialogs.choose_file(tmp_path / "plan")
    trigger(parent, "report-csv")
    assert "Pinned orders: C11 = 30" in (tmp_path / "plan.csv").read_text(encoding="utf-8")


def test_a_plan_that_is_out_of_date_cannot_be_reported(parent):
    document = solved_document()
    entries = report_entries(document, parent)
    set_initial_stock(document, 90)
    refresh_actions(parent)
    assert not any(entry.isEnabled() for entry in entries)


def test_stopping_writes_nothing(parent, dialogs, tmp_path):
    report_entries(solved_document("contracts"), parent)
    dialogs.choose_file(tmp_path / "plan.pdf")
    dialogs.answer("Stop")
    trigger(parent, "report-pdf")
    assert not (tmp_path / "plan.pdf").exists()


@pytest.mark.parametrize(("kind", "separator"), [("with commas", ","), ("with semicolons", ";")])
def test_a_csv_is_offered_for_either_separator(parent, dialogs, tmp_path, kind, separator):
    def choose(dialog):
        dialog.selectNameFilter(next(each for each in dialog.nameFilters() if kind in each))
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / "plan.csv"))
        dialog.accept()

    report_entries(solved_document(), parent)
    dialogs.expect(choose)
    trigger(parent, "report-csv")
    assert f"{separator}Probability{separator}" in (tmp_path / "plan.csv").read_text("utf-8")


def test_a_report_is_proposed_beside_its_study(parent, dialogs, tmp_path):
    document = solved_document("contracts")
    document.path = tmp_path / "May.xml"
    report_entries(document, parent)
    proposed = []
    dialogs.expect(lambda dialog: (proposed.extend(dialog.selectedFiles()), dialog.reject()))
    trigger(parent, "report-csv")
    assert proposed == [(tmp_path / "May report.csv").as_posix()]
