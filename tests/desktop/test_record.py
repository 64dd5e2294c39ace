"""The record in the window: what Next Month puts into it, and the Record page."""

from dataclasses import replace
from random import Random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

import fuelplan_gui as fuelplan
from fuelplan_gui.cli.main import main
from fuelplan_gui.desktop.next_month.dialog import EntryPage, NextMonthDialog
from fuelplan_gui.desktop.preferences import remember_file
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.desktop.window.welcome import Welcome
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.shipped import SAMPLE_DATA
from fuelplan_gui.solving.options import Pin, SolveOptions
from fuelplan_gui.solving.saved_plan import read_saved_plan, to_xml_with_plan
from fuelplan_gui.solving.search import search
from tests.desktop.driving import activate, click, named, show, solve_in, type_into
from tests.desktop.test_next_month import TAB, buttons, texts
from tests.next_month.studies import TREES, after_months, running_study


def next_month(qtbot, study, plan, pins=()):
    document = Document(study)
    document.set_pins(pins)
    document.show_result(Result(study.copy(), plan, pins, document.revision))
    return show(qtbot, NextMonthDialog(document, None), (1300, 760))


def enter(dialog, name, value):
    type_into(named(dialog, name, QLineEdit), str(value), TAB)


def made_by(dialog):
    return dialog.findChild(EntryPage).work()().study


@pytest.mark.parametrize("seed", range(9))
def test_the_window_the_command_and_python_give_the_same_next_study(qtbot, tmp_path, seed):
    draw, tree = Random(seed), TREES[seed % 3]
    study, path = running_study(seed, tree), tmp_path / "study.xml"
    for month in range(2):
        today = [c for c in written_out(study).cargoes if c.sizes and not c.order_period(c.period)]
        pins = tuple(Pin(each.id, each.sizes[-1]) for each in today[:1] if draw.random() < 0.5)
        path.write_bytes(
            data := to_xml_with_plan(study, search(study, SolveOptions(pins=pins)), pins)
        )
        study = from_xml(data)
        plan = read_saved_plan(data, study).plan
        actual = draw.randint(500, 9000) if tree == "history" else draw.randint(0, 80)
        told = {"stock": draw.randint(0, 60), "emergency": draw.randint(0, 9)}
        told = {name: value for name, value in told.items() if draw.random() < 0.4}

        dialog = next_month(qtbot, study, plan, pins)
        enter(dialog, "Real inflow" if tree == "history" else "Real thermal demand", actual)
        for name, value in told.items():
            enter(
                dialog,
                {"stock": "Measured stock", "emergency": "Emergency fuel bought"}[name],
                value,
            )
        in_window = made_by(dialog)
        dialog.hide()
        flags = [f"--{name}={value}" for name, value in {"actual": actual, **told}.items()]
        assert main(["advance", str(path), *flags, "-o", str(tmp_path / "next.xml")]) == 0
        study = fuelplan.advance(study, plan, actual=actual, **told)

        assert to_xml(in_window) == (tmp_path / "next.xml").read_bytes() == to_xml(study)
        assert (len(study.record.periods), study.period_values(3)["production"]) == (month + 1, 10)


def test_next_month_asks_about_emergency_fuel_and_records_what_is_typed(qtbot):
    study = running_study(3)
    study = replace(study, initial_stock=0, cargoes=study.cargoes[:1], rules=())
    dialog = next_month(qtbot, study, search(study))
    enter(dialog, "Real thermal demand", 70)
    assert "25 above the highest outcome" in texts(dialog) and "Most like" not in texts(dialog)
    # At "dry" the plan has 25 + 14 - 45 - 6, and makes that up to the minimum of 15.
    assert "called for 27 of emergency fuel. Was it bought?" in texts(dialog)
    filled = ("Real production", "Real other demand", "Emergency fuel bought")
    assert [named(dialog, name, QLineEdit).text() for name in filled] == ["14", "6", "27"]
    for name, value in zip(
        (*filled, "Emergency price", "Term: Price"), (9, 7, 50, 300, 97), strict=True
    ):
        enter(dialog, name, value)
    assert "Was it bought?" not in texts(dialog)
    (period,) = made_by(dialog).record.periods
    assert period.stock == 25 + 9 + 50 - 70 - 7
    assert period.cash == 25 * 97 + 50 * 300 + 7 * 2 + (15 - 7) * 60


def test_a_record_month_within_the_tree_is_not_called_most_like_an_outcome(qtbot):
    study = fuelplan.load(SAMPLE_DATA / "monthly.xml")
    januaries = study.history.values[::12]
    first = study.tree.children(ROOT)[-1]
    study.tree[first] = replace(study.tree[first], values={"thermal-demand": 3 * max(januaries)})
    dialog = next_month(qtbot, study, search(study))
    enter(dialog, "Real thermal demand", max(januaries))
    assert "Most like" in texts(dialog)
    enter(dialog, "Real thermal demand", max(januaries) + 1)
    assert "so high a demand" in texts(dialog) and "Most like" not in texts(dialog)


@pytest.fixture
def page(window):
    window.document.reset(after_months(running_study(3), (50, 12, 41)))
    window.workbench.analyses.open_page("record")
    return window.workbench.analyses.pages["record"]


def type_cell(page, table, row, heading, text):
    cells, grid = page.cells[table], page.grids[table]
    column = [cells.column_heading(at) for at in range(cells.shape()[1])].index(heading)
    page.tabs.setCurrentWidget(grid)
    activate(page)
    grid.setFocus()
    grid.go_to(row, column)
    for key in (*text, Qt.Key.Key_Return):
        QTest.keyClick(QApplication.focusWidget(), key)
    QApplication.processEvents()


@pytest.mark.parametrize(
    ("answer", "demand", "more"),
    [("Correct the Study Too", 47, 3), ("Only the Record", 47, 0), ("Cancel", 50, 0)],
)
def test_a_correction_that_reaches_todays_stock_asks_and_can_be_undone(
    page, dialogs, answer, demand, more
):
    document = page.document
    before = document.instance.copy()
    assert "In 3 months, thermal demand was 103 against" in page.lead.text()
    dialogs.answer(answer)
    type_cell(page, "periods", 2, "Thermal demand", "47")
    assert document.instance.record.periods[0].demand == demand
    assert document.instance.initial_stock == pytest.approx(before.initial_stock + more)
    assert f"was {demand + 53} against" in page.lead.text()
    document.history.undo()
    assert document.instance == before and "was 103 against" in page.lead.text()


def test_a_price_and_the_budget_leave_the_plan_current(page):
    document = page.document
    study = document.instance
    document.show_result(Result(study.copy(), search(study), (), document.revision))
    cash, cells = study.record.periods[0].cash, page.cells["cargoes"]
    row = next(at for at in range(cells.shape()[0]) if cells.cell(at, 0).text == "Term")
    type_cell(page, "cargoes", row, "Price paid", "99")
    assert study.record.periods[0].cash == pytest.approx(cash + 25 * 4)
    click(page, "Set the Budget")
    type_cell(page, "budget", 1, "Cash", "5000")
    assert (page.cells["budget"].row_heading(1), study.record.budget[1].cash) == ("May 2027", 5000)
    assert document.plan is not None and document.unsaved


def test_a_damaged_part_is_deleted_only_when_asked(window, page, dialogs):
    document = page.document
    document.reset(from_xml(to_xml(document.instance).replace(b'demand="12"', b'demand="x"')))
    window.workbench.analyses.open_page("record")
    assert page.note.isVisible() and page.note.text().startswith("line ")
    for answer, left in (("Cancel", 1), ("Delete", 0)):
        dialogs.answer(answer)
        click(page, "Delete What Cannot Be Read…")
        assert len(document.instance.record.damaged) == left
    assert not page.note.isVisible()


def test_the_welcome_page_lists_a_run_of_months_once(qtbot, tmp_path):
    study = running_study(3)
    for name in ("gas", "gas 2027-02", "gas 2027-03"):
        fuelplan.save(study, tmp_path / f"{name}.xml")
        remember_file(tmp_path / f"{name}.xml")
        study = after_months(study, [30])
    remember_file(tmp_path / "gas.xml")
    welcome = show(qtbot, Welcome([], {}, print))
    assert [each.accessibleName() for each in buttons(welcome)] == ["gas 2027-03.xml"]


def test_the_planner_is_told_that_a_corrected_single_cargo_may_count_towards_a_rule(
    window, page, dialogs
):
    window.document.reset(after_months(running_study(3), [50]))
    cells = page.cells["cargoes"]
    row = next(at for at in range(cells.shape()[0]) if cells.cell(at, 0).text == "Term")
    dialogs.answer("Correct the Study Too")
    dialogs.answer("OK")
    type_cell(page, "cargoes", row, "Volume", "22")
    assert "Check the rules on volume." in dialogs.messages[-1]


def test_the_budget_waits_for_the_year_and_has_the_prices_that_would_be_paid(qtbot, window, page):
    study = running_study(3)
    never = Cargo("Never", every=1, sizes=(20.0,), price=9000)
    steady = Cargo("Steady", every=1, volume=30, price=100)
    sale = Cargo("Sale", "export", every=1, volume=4, price=70)
    defaults = {"production": 30, "emergency-price": 250}
    window.document.reset(
        replace(study, cargoes=(never, steady, sale), rules=(), defaults=defaults, initial_stock=90)
    )
    solve_in(qtbot, window)
    window.workbench.analyses.open_page("record")
    with qtbot.waitSignal(window.document.edited):
        click(page, "Set the Budget")
    budget = window.document.instance.record.budget
    assert [(each.volume, each.price, each.cash) for each in budget] == [(30, 100, 2720)] * 12
