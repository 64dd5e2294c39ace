"""A plan outlives saving, a crash, and edits that only change words."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from PySide6.QtTest import QTest

from fuelplan_gui import load
from fuelplan_gui.desktop.study import recovery, reopening
from fuelplan_gui.desktop.study.document import Result
from fuelplan_gui.desktop.study.document_files import open_file
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.edits.steps import SetFields
from fuelplan_gui.instance.edits.value_edits import set_on_nodes
from fuelplan_gui.solving.options import Pin, SolveOptions
from fuelplan_gui.solving.search import search
from tests.desktop.driving import named, press, set_initial_stock, trigger, type_into
from tests.renaming import rename_cargo

PINS = (Pin("C11", 30),)


def solve(document, pins=()):
    document.set_pins(pins)
    plan = search(document.instance, SolveOptions(pins=pins))
    document.show_result(Result(document.instance.copy(), plan, pins, document.revision))


def test_reopening_shows_the_plan_unless_the_file_was_edited(window, case_file):
    document = window.document
    solve(document, PINS)
    press(window, "Ctrl+S")
    open_file(window, document, case_file)
    assert (document.pins, document.plan.status, document.unsaved) == (PINS, "optimal", False)
    assert document.plan.objective == pytest.approx(39724)
    assert window.workbench.tree.canvas.captions.planned and not window.solving.running

    case_file.write_bytes(case_file.read_bytes().replace(b'stock="80"', b'stock="79"'))
    open_file(window, document, case_file)
    assert (document.result, document.pins) == (None, PINS)
    assert "has changed since its plan was saved" in window.status.currentMessage()


def test_the_summary_says_why_a_released_plan_is_out_of_date(window, case_file):
    released = Path(__file__).parents[1] / "release/69651cd/saved/year-contract.xml"
    open_file(window, window.document, released)
    assert window.document.result is None
    assert "can be taken later" in window.workbench.summary.body.toPlainText()
    open_file(window, window.document, case_file)
    assert "saved plan" not in window.workbench.summary.body.toPlainText()


def test_an_outdated_plan_is_not_saved(window, case_file):
    solve(window.document)
    set_initial_stock(window.document, 79)
    press(window, "Ctrl+S")
    assert b"<plan" not in case_file.read_bytes()


def test_a_large_trees_plan_follows_the_opening(qtbot, window, case_file, monkeypatch):
    monkeypatch.setattr(reopening, "MOST_NODES_AT_ONCE", 1)
    document = window.document
    solve(document)
    press(window, "Ctrl+S")
    open_file(window, document, case_file)
    assert document.plan is None
    trigger(window, "save")
    assert b"<at " in case_file.read_bytes()

    open_file(window, document, case_file)
    set_initial_stock(document, 79)
    qtbot.waitUntil(lambda: document.result is not None)
    assert document.out_of_date
    document.history.undo()
    assert document.plan.objective == pytest.approx(39509.725)


def test_recovery_has_the_plan_and_the_text_being_typed(
    qtbot, monkeypatch, windows, case_file, home
):
    monkeypatch.setattr(recovery, "DELAY_MS", 10)
    window, other = windows.add(case_file), windows.add()
    solve(window.document, PINS)
    press(window, "Ctrl+S")
    window.workbench.show_page(window.workbench.setup)
    notes = named(window.workbench.setup, "Notes")
    notes.setFocus()
    notes.selectAll()
    QTest.keyClicks(notes, "Ring the broker")

    def kept():
        return [
            path for path in home.glob("recovery/*.xml") if load(path).notes == "Ring the broker"
        ]

    qtbot.waitUntil(lambda: bool(kept()))
    assert notes.hasFocus() and not window.document.unsaved
    # A copy, since the first window still writes to its own.
    copy = home / "copy.xml"
    copy.write_bytes(kept()[0].read_bytes())
    other.recovery.restore(recovery.RecoveryFile(copy))
    assert (other.document.instance.notes, other.document.pins) == ("Ring the broker", PINS)
    assert other.document.plan.objective == pytest.approx(39724)

    title = named(window.workbench.setup, "Title")
    title.setFocus()
    title.selectAll()
    QTest.keyClicks(title, "March")
    qtbot.waitUntil(lambda: any(load(path).name == "March" for path in kept()))
    title.clearFocus()


def test_words_and_units_leave_the_plan_current(window):
    document, setup = window.document, window.workbench.setup
    solve(document)
    window.workbench.show_page(setup)
    named(setup, "Notes").setFocus()
    QTest.keyClicks(named(setup, "Notes"), "Hello. ")
    for name, text in (("Title", "March"), ("Currency", "UYU"), ("Volume unit", "m3")):
        type_into(named(setup, name), text)
    periods = tuple(replace(each, label="May") for each in document.instance.periods)
    document.edit("Label", [SetFields({"periods": periods})])
    document.edit("Date", [SetFields({"calendar": Calendar(date(2031, 5, 1), "month")})])
    assert "Hello." in document.instance.notes and document.plan is not None
    assert document.result.instance == document.instance
    document.history.setIndex(0)
    assert document.plan is not None and document.result.instance.currency == ""
    periods = (replace(periods[0], values={"production": 1}), *periods[1:])
    document.edit("Produce", [SetFields({"periods": periods})])
    assert document.plan is None


def test_the_plan_and_its_pins_follow_a_new_name(document):
    solve(document, PINS)
    instance = document.instance
    low = instance.tree.find(["low"])
    document.edit("Rename", set_on_nodes(instance, {low: {"name": "wet"}}))
    index = [cargo.id for cargo in instance.cargoes].index("C11")
    document.edit("Rename", rename_cargo(instance, index, "Gulf"))
    assert document.pins == (Pin("Gulf", 30),)
    assert document.plan.nodes == search(instance, SolveOptions(pins=document.pins)).nodes
    document.history.undo()
    assert document.pins == PINS and "C11" in [o.cargo for o in document.plan.todays_orders]
    document.edit("Both", set_on_nodes(instance, {low: {"name": "x", "thermal-demand": 1.0}}))
    assert document.plan is None


def test_closing_offers_to_keep_a_new_plan(window, case_file, dialogs):
    solve(window.document)
    dialogs.answer("Save")
    assert window.close()
    assert b"<plan" in case_file.read_bytes()


def test_a_selected_node_does_not_cut_the_summary_off(qtbot, window):
    document, body = window.document, window.workbench.summary.body
    solve(document)
    document.select([document.instance.tree.find(["low", "low"])])
    qtbot.wait(50)
    qtbot.waitUntil(lambda: body.verticalScrollBar().maximum() == 0)
    assert window.workbench.inspector.height() > 120
