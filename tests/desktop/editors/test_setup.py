from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtWidgets import QApplication

from fuelplan_gui.desktop.editors.setup.editor import SetupEditor
from fuelplan_gui.desktop.study.document import new_instance
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.edits.steps import SetFields
from fuelplan_gui.instance.instance import Period, Risk
from fuelplan_gui.instance.problems import Place
from tests.desktop.driving import click, named, show, trigger
from tests.desktop.editors.entering import (
    choose,
    click_cell,
    field,
    fill,
    hit,
    paste,
    row_names,
    select_block,
    text_at,
    tick,
    type_at,
    type_keys,
    visible_text,
)
from tests.known_cases import load_case

PRODUCTION, STOCK_MIN, STOCK_MAX = 5, 11, 12


@pytest.fixture
def editor(qtbot, document):
    return show(qtbot, SetupEditor(document), (1000, 400))


def test_units_risk_and_notes(editor, document):
    fill(editor, {"Final stock value": "450", "Volume unit": "m³", "Currency": "USD"})
    assert "USD/m³" in visible_text(editor)
    tick(editor, "Guard against the worst scenarios")
    fill(editor, {"Risk weight": "20%", "Tail": "1/20"})
    named(editor, "Notes").setFocus()
    hit("Ctrl+A")
    type_keys("Two\nlines\t")
    instance = document.instance
    assert (instance.final_stock_value, instance.volume_unit) == (450, "m³")
    assert (instance.risk, instance.notes) == (Risk(0.2, 0.05), "Two\nlines")
    fill(editor, {"Risk weight": "1"})
    assert "short of" in field(editor, "Risk weight").error
    tick(editor, "Guard against the worst scenarios")
    assert instance.risk is None


def test_rows_are_grouped_and_those_not_in_use_wait_behind_a_button(editor, document):
    document.reset(replace(new_instance(), calendar=Calendar(date(2027, 3, 1))))
    assert row_names(editor.grid) == [
        "Demand", "Thermal demand", "Other demand", "Refinery", "Production",
        "Tanks", "Minimum stock", "Maximum stock",
    ]  # fmt: skip
    trigger(editor, "add-shortfall-limit")
    type_keys("10\n25\n")
    assert document.instance.defaults == {"shortfall-limit": 10, "shortfall-cost": 25}
    trigger(editor, "add-label")
    type_keys("Peak\n")
    assert document.instance.periods[0].label == "Peak"


def test_a_column_is_pasted_and_copied_across_the_headings(editor, document):
    document.reset(new_instance())
    click_cell(editor.grid, 3, 0)
    paste("70000\n62000\n60000")
    assert document.instance.defaults == {
        "other-demand": 70000, "production": 62000, "stock-min": 60000,
    }  # fmt: skip
    assert text_at(editor.grid, 3, 1) == "70,000"
    select_block(editor.grid, (3, 0), (7, 0))
    hit("Ctrl+C")
    assert QApplication.clipboard().text() == "70000\n62000\n60000\n"


def test_periods_inherit_from_the_defaults_until_they_are_given_a_figure(editor, document):
    type_at(editor.grid, PRODUCTION, 0, "50")
    assert [text_at(editor.grid, PRODUCTION, column) for column in range(4)] == ["50"] * 4
    click_cell(editor.grid, 0, 1)
    paste("May\tJune\tJuly")
    select_block(editor.grid, (STOCK_MIN, 1), (STOCK_MIN, 2))
    hit("Ctrl+R")
    assert document.instance.periods == (
        Period("May", {"stock-min": 80}),
        Period("June", {"stock-min": 80}),
        Period("July"),
    )
    click_cell(editor.grid, STOCK_MAX, 0)
    hit("Del")
    assert text_at(editor.grid, STOCK_MAX, 3) == "unlimited"


@pytest.mark.parametrize(
    ("answer", "scenarios"), [("Repeat the Branches", 36), ("Single Outcome", 18)]
)
def test_a_period_is_added_to_every_leaf(editor, document, dialogs, answer, scenarios):
    dialogs.answer(answer)
    click(editor, "Add Period")
    assert "makes 36 scenarios" in dialogs.messages[0]
    assert (document.instance.tree.width(4), check(document.instance)) == (scenarios, [])


def test_cargoes_stay_with_their_periods(editor, document):
    click_cell(editor.grid, 0, 2)
    click(editor, "Insert Period")
    assert [cargo.period for cargo in document.instance.cargoes] == [1, 1, 3, 3, 4, 4, 4]
    assert check(document.instance) == []


def test_removing_a_period_says_what_goes(editor, document, dialogs):
    before = to_xml(document.instance)
    click_cell(editor.grid, 0, 2)
    dialogs.answer("Remove")
    click(editor, "Remove Period")
    for loss in ("Its 9 nodes", "12 later nodes", "C21 and C22"):
        assert loss in dialogs.messages[0]
    assert (document.instance.horizon, check(document.instance)) == (2, [])
    document.history.undo()
    assert to_xml(document.instance) == before


def test_a_problem_leads_to_its_cell_or_field(editor, document):
    document.reveal_requested.emit(Place("period", 2, attribute="stock-min"))
    type_keys("90\n")
    assert document.instance.periods[1].values == {"stock-min": 90}
    document.reveal_requested.emit(Place("general", attribute="initial-stock"))
    assert QApplication.focusWidget() is field(editor, "Initial stock")


@pytest.mark.parametrize(
    ("labels", "following"),
    [
        (["May", "June", "July"], "August"),
        (["Oct 2026", "Nov 2026", "Dec 2026"], "January 2027"),
        (["2027-05-03", "2027-05-10", "2027-05-17"], "2027-05-24"),
        (["Autumn", "Winter", "Spring"], ""),
    ],
)
def test_a_period_added_after_months_is_the_next_month(
    editor, document, dialogs, labels, following
):
    document.edit("Label", [SetFields({"periods": tuple(Period(label=each) for each in labels)})])
    dialogs.answer("Single Outcome")
    click(editor, "Add Period")
    assert [period.label for period in document.instance.periods] == [*labels, following]


def test_a_study_labelled_by_weeks_is_offered_their_calendar(editor, document, dialogs):
    labels = tuple(Period(label=each) for each in ("2027-05-17", "2027-05-24", "2027-05-31"))
    document.edit("Label", [SetFields({"periods": labels})])
    assert "weeks in a row, from 17 May 2027" in visible_text(editor)
    click(editor, "Use These Dates")
    assert document.instance.calendar == Calendar(date(2027, 5, 17), "week")
    assert "in a row" not in visible_text(editor)
    dialogs.answer("Single Outcome")
    click(editor, "Add Period")
    assert editor.grid.cells.column_heading(4) == document.instance.period_name(4) == "7 Jun 2027"
    document.history.undo()
    document.history.undo()
    assert (document.instance.calendar, document.instance.periods) == (None, labels)


def test_a_start_and_a_step_date_every_period(editor, document, dialogs):
    document.reset(load_case("standing"))
    named(editor, "Starting").setFocus()
    hit("Down")
    assert document.instance.period_name(2) == "December 2027"
    dialogs.answer("Keep the Figures")
    choose(editor, "Periods are", "Weeks")
    assert document.instance.period_name(2) == "8 Nov 2027"
    said = []
    document.said.connect(said.append)
    editor.calendar.step.chosen.emit(None)
    assert said == ["The periods must keep their dates for the standing offers: Spot."]
    assert editor.calendar.step.currentText() == "Weeks"
