import shutil
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QLabel, QMenu, QPushButton

from fuelplan_gui.desktop.analyses.findings_view import FindingsView
from fuelplan_gui.desktop.next_month.deals_view import DealsView
from fuelplan_gui.desktop.next_month.dialog import NextMonthDialog
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.desktop.study.document_files import open_file
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.language import set_language
from fuelplan_gui.next_month.prices import prices_of
from fuelplan_gui.shipped import SAMPLE_DATA
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.saved_plan import to_xml_with_plan
from fuelplan_gui.solving.search import search
from tests.desktop.driving import click, named, set_initial_stock, show, trigger, type_into
from tests.next_month.test_next_study import SPOT, TERM, study

TAB, SPACE = Qt.Key.Key_Tab, Qt.Key.Key_Space


class Clicks(QObject):
    count = 0

    def eventFilter(self, watched, event):
        self.count += event.type() == QEvent.Type.MouseButtonPress and watched.isWidgetType()
        return False


def choose(dialog, name, text):
    box = named(dialog, name)
    box.setCurrentIndex(index := box.findText(text, Qt.MatchFlag.MatchStartsWith))
    assert index >= 0
    box.activated.emit(index)


def tick(dialog, text):
    QTest.keyClick(next(b for b in dialog.findChildren(QCheckBox) if b.text() == text), SPACE)


def texts(widget):
    return "\n".join(each.text() for each in widget.findChildren(QLabel) if each.isVisible())


def changes(dialog):
    model = dialog.findChild(FindingsView).tables[0].model()
    rows = ([model.index(r, c).data() for c in range(3)] for r in range(model.rowCount()))
    return {name: (then, now) for name, then, now in rows}


def make_plan(qtbot, dialog):
    click(dialog, "Make the New Plan")
    qtbot.waitUntil(lambda: not any(b.isVisible() and b.text() == "Stop" for b in buttons(dialog)))
    return dialog.now and dialog.now.instance


def buttons(widget):
    return widget.findChildren(QPushButton)


@pytest.fixture
def page(qtbot):
    def page(instance, plan=None):
        document = Document(instance)
        plan = plan or search(instance, SolveOptions())
        document.show_result(Result(instance.copy(), plan, (), document.revision))
        return show(qtbot, NextMonthDialog(document, None), (1200, 680))

    return page


def test_as_planned_takes_three_clicks_and_the_next_month_goes_on(qtbot, window, dialogs, tmp_path):
    path, document = Path(shutil.copy(SAMPLE_DATA / "monthly.xml", tmp_path)), window.document
    old = from_xml(path.read_bytes())
    plan = search(old, SolveOptions())
    path.write_bytes(saved := to_xml_with_plan(old, plan, ()))
    (ordered,) = [order.volume for order in plan.todays_orders if order.cargo == "Spot 2026-02"]
    open_file(window, document, path)

    def january(dialog):
        QTest.keyClicks(dialog.focusWidget(), "31")
        make_plan(qtbot, dialog)
        assert "saved as monthly 2026-02.xml" in texts(dialog)
        click(dialog, "Save and Open")

    dialogs.expect(january)
    QApplication.instance().installEventFilter(clicks := Clicks())
    click(window, "Next Month")
    QApplication.instance().removeEventFilter(clicks)
    assert clicks.count == 3
    assert (path.read_bytes(), document.unsaved) == (saved, False)

    open_file(window, document, tmp_path / "monthly 2026-02.xml")
    new = document.instance
    assert (new.initial_stock, new.horizon, new.history.values[-1]) == (70 + 30 - 31 - 6, 3, 31)
    assert (new.calendar.start, new.tree_is_from_recipe()) == (date(2026, 2, 1), True)
    assert [(c.id, c.volume) for c in new.cargoes] == [("Spot 2026-02", ordered), ("Spot", None)]
    assert document.plan.status == "optimal"

    def february(dialog):
        assert "made just now" not in texts(dialog)
        type_into(named(dialog, "Real thermal demand"), "45", TAB)
        choose(dialog, "Spot 2026-03: What was done", "Ordered")
        type_into(named(dialog, "Spot 2026-03: Volume"), "52", TAB)
        type_into(named(dialog, "Measured stock"), "41", TAB)
        QApplication.clipboard().setText("spot\t570\nBrent\t80\n")
        click(dialog, "Paste a List")
        assert "left out: Brent" in texts(dialog)
        make_plan(qtbot, dialog)
        found = changes(dialog)
        assert (found["Spot 2026-03"][1], found["Price of Spot"]) == (
            "52 for March 2026",
            ("620", "570"),
        )
        click(dialog, "Open Without Saving")

    dialogs.expect(february)
    trigger(window, "next-month")
    new = document.instance
    assert [(c.volume, c.price) for c in new.cargoes] == [(52, 620), (None, 570)]
    assert (new.initial_stock, document.path, document.unsaved) == (41, None, True)
    dialogs.expect(lambda dialog: dialog.accept())
    trigger(window, "save")
    assert document.path == tmp_path / "monthly 2026-03.xml"


def test_an_undated_study_is_solved_first_and_unsaved_work_is_asked_about(qtbot, window, dialogs):
    document = window.document
    set_initial_stock(document, 81)

    def steps(dialog):
        qtbot.waitUntil(lambda: "made just now" in texts(dialog))
        choose(dialog, "Most like", "high")
        assert named(dialog, "Real thermal demand").text()
        tick(dialog, "Add a period at the end")
        assert make_plan(qtbot, dialog).horizon == 2
        dialogs.answer("Cancel")
        click(dialog, "Save and Open")
        assert (dialog.isVisible(), document.instance.horizon) == (True, 3)
        dialogs.answer("Don't Save")
        click(dialog, "Save and Open")

    dialogs.expect(steps)
    trigger(window, "next-month")
    assert (document.path.name, document.instance.horizon) == ("rt1207 2.xml", 2)


def test_what_is_missing_is_named_and_the_facts_win_over_a_tree_with_no_plan(qtbot, page):
    instance = study()
    instance.defaults = {"other-demand": 5}
    dialog = page(instance, Plan("infeasible"))
    assert "only its committed cargoes" in texts(dialog)
    assert make_plan(qtbot, dialog) is None
    assert "Real thermal demand is needed." in texts(dialog)
    type_into(named(dialog, "Real thermal demand"), "28", TAB)
    assert make_plan(qtbot, dialog) is None
    assert 'August 2027 for the outcome "dry"' in texts(dialog)
    type_into(named(dialog, 'Thermal demand, "dry"'), "60", TAB)
    choose(dialog, "Term: What was done", "Delayed")
    choose(dialog, "Term: Due", "July")
    menu = dialog.findChild(DealsView).findChild(QMenu)
    menu.aboutToShow.emit()
    next(each for each in menu.actions() if each.text() == "Another Purchase").trigger()
    type_into(named(dialog, "Purchase 1: Volume"), "17", TAB)
    type_into(named(dialog, "Purchase 1: Price"), "11", TAB)
    new = make_plan(qtbot, dialog)
    assert (new.initial_stock, new.cargo("Term").period, new.horizon) == (20 + 17 - 28 - 5, 2, 3)
    assert dialog.now.plan.status == "infeasible"
    assert "No plan can meet the limits" in texts(dialog)
    click(dialog, "Back")
    assert (dialog.now, named(dialog, "Purchase 1: Volume").text()) == (None, "17")


def test_rows_follow_the_demand_until_they_are_touched(page):
    cancellable = TERM.replace("/>", '><cancel cost="0"/></import>')
    instance = replace(study(cancellable, dry=(30, 0, 0)), initial_stock=30, final_stock_value=0)
    instance.defaults = {"emergency-price": 100, "other-demand": 0}
    instance.periods = (
        replace(instance.periods[0], values={"stock-min": 20}),
        *instance.periods[1:],
    )
    dialog = page(instance)
    demand, done = named(dialog, "Real thermal demand"), named(dialog, "Term: What was done")
    type_into(demand, "9", TAB)
    assert (done.currentText(), named(dialog, "Measured stock").placeholderText()) == (
        "Cancelled",
        "21",
    )
    type_into(demand, "33", TAB)
    assert done.currentText() == "Arrived"
    choose(dialog, "Term: What was done", "Arrived")
    type_into(demand, "9", TAB)
    assert done.currentText() == "Arrived"


def test_prices_are_typed_or_come_with_a_table_of_offers(qtbot, page, dialogs, tmp_path):
    dialog = page(study(TERM + SPOT, dry=(30, 30, 30)))
    type_into(named(dialog, "Real thermal demand"), "30", TAB)
    table = tmp_path / "offers.csv"
    table.write_text("name,period,price,sizes\nTender,2027-08,9,25\nSpot 2027-06,2027-06,99,20\n")

    def accept(preview):
        qtbot.waitUntil(lambda: preview.outcome is not None)
        click(preview, "Import")

    dialogs.choose_file(table)
    dialogs.expect(accept)
    click(dialog, "From a File…")
    grid = named(dialog, "New prices")
    grid.go_to(0, 1)
    QTest.keyClicks(grid, "1")
    type_into(named(grid, "Spot, New price"), "12")
    new = make_plan(qtbot, dialog)
    assert [(c.id, c.period, c.price) for c in new.cargoes] == [
        ("Spot 2027-06", 1, 10),
        ("Spot", 2, 12),
        ("Tender", 3, 9),
    ]


@pytest.mark.parametrize("replacing", [False, True])
def test_an_edited_tree_is_replaced_only_when_asked(qtbot, page, replacing):
    old = from_xml((SAMPLE_DATA / "monthly.xml").read_bytes())
    key = old.tree.find(["low", "low"])
    old.tree[key] = replace(old.tree[key], name="mine")
    dialog = page(old)
    type_into(named(dialog, "Real thermal demand"), "5", TAB)
    if replacing:
        tick(dialog, "Build a new tree, and lose my edits to this one")
    else:
        for outcome in ("low", "high"):
            type_into(named(dialog, f'Thermal demand, "{outcome}"'), "20", TAB)
    new = make_plan(qtbot, dialog)
    assert (new.tree.find(["mine"]) is None, new.history.values[-1]) == (replacing, 5)
    assert new.horizon == 3


def test_spanish_months_are_in_lower_case_within_a_phrase(qtbot, page):
    set_language("es")
    dialog = page(study())
    assert "30 para mayo de 2027" in texts(dialog)
    tick(dialog, "Agregar agosto de 2027 al final")


def test_a_weekly_study_has_a_next_week(window):
    window.document.reset(replace(study(), calendar=Calendar(date(2027, 5, 3), "week")))
    assert window.findChild(QAction, "next-month").iconText() == "Next Week"


@pytest.mark.parametrize("name", ["curve_wide.csv", "curve_codes.csv"])
def test_a_forward_curve_gives_the_index(qtbot, page, dialogs, name):
    files = Path(__file__).parents[1] / "formats" / "series" / "files"
    dialog = page(from_xml((files / "indexed_study.xml").read_bytes()))
    type_into(named(dialog, "Real thermal demand"), "20", TAB)
    dialogs.choose_file(files / name)
    if name == "curve_wide.csv":
        dialogs.answer("Settle")
    click(dialog, "From a File…")
    new = make_plan(qtbot, dialog)
    index = [price for key, price in prices_of(new).items() if key.kind == "index"]
    assert index == [701.5, 698.25, 694]


def test_long_names_leave_the_new_prices_in_sight(page):
    dialog = page(study(SPOT.replace('id="', 'id="' + "A very long name " * 4)))
    assert named(dialog, "New prices").horizontalScrollBar().maximum() == 0
