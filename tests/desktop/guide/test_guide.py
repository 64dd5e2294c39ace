"""New Study, filled in as a buyer would."""

from datetime import date, timedelta
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit, QTableView

from fuelplan_gui.analysis.cautions import cautions_of
from fuelplan_gui.desktop.guide.dialog import Guide
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cancel, Cargo
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.next_month.facts import keeps_history
from tests.desktop.driving import activate, click, named, press, show
from tests.desktop.editors.entering import (
    choose,
    field,
    fill,
    tick,
    type_at,
    type_keys,
    visible_text,
)

GAS_OIL = Path(__file__).parents[2] / "wording" / "gas_oil.xml"
BURN = Path(__file__).parents[2] / "release" / "69651cd" / "inputs" / "burn.csv"
FIELDS = (QLineEdit, QAbstractButton, QComboBox)
SITE = {
    "Title": "Gas oil",
    "First month": "mar 2027",
    "Months to plan": "5",
    "Volume unit": "m3",
    "Initial stock": "95,000",
    "Minimum stock": "60000",
    "Maximum stock": "180000",
    "Other demand": "70000",
    "Production": "62000",
}
OFFER = {"Sizes": "20000 38000", "Price": "640", "Lead time": "2", "Cancel cost": "30"}


class FieldCounter(QObject):
    """The fields, cells, boxes and lists that are given a key."""

    def __init__(self):
        super().__init__()
        self.names = set()

    def eventFilter(self, control, event):
        if event.type() == QEvent.Type.KeyPress and isinstance(control, FIELDS):
            self.names.add(control.accessibleName())
        return False


def give_demands(guide):
    type_at(named(guide, "Outcomes", QTableView), 0, 1, "0\n25000\n70000")


def plan_of(qtbot, window):
    qtbot.waitUntil(lambda: not window.solving.running)
    return window.document.plan


@pytest.fixture
def guide(qtbot):
    guide = show(qtbot, Guide(None), (1000, 640))
    fill(guide, SITE | OFFER)
    return guide


def futures(instance):
    tree = instance.tree
    return {
        tree.path(node): (pytest.approx(chance), instance.values(node)["thermal-demand"])
        for node, chance in tree.probabilities().items()
        if node != ROOT
    }


def test_a_first_study_takes_at_most_20_fields_and_ends_in_a_sound_plan(qtbot, window, dialogs):
    counter = FieldCounter()

    def answer(guide):
        activate(guide)
        QApplication.instance().installEventFilter(counter)
        fill(guide, SITE)
        give_demands(guide)
        tick(guide, "Wet and dry spells tend to last")
        fill(guide, OFFER | {"Already bought": "38000"})
        named(guide, "Due in").setFocus()
        type_keys("Apr")
        QApplication.instance().removeEventFilter(counter)
        click(guide, "Make the Plan")

    dialogs.expect(answer)
    press(window, "Ctrl+N")
    assert {"Title", "dry, Demand", "Due in"} <= counter.names
    assert len(counter.names) <= 20

    plan, study, typed = plan_of(qtbot, window), window.document.instance, load(GAS_OIL)
    assert futures(study) == futures(typed)
    assert (study.name, study.initial_stock, study.unit("price")) == ("Gas oil", 95000, "USD/m3")
    assert study.calendar == Calendar(date(2027, 3, 1))
    assert study.cargoes == (
        Cargo("Spot", price=640, sizes=(20000, 38000), lead_time=2, cancel=Cancel(30), every=1),
        Cargo("Bought", period=2, price=640, volume=38000),
    )
    assert study.defaults == {**typed.defaults, "emergency-price": 1280, "disposal-price": 320}
    assert (study.final_stock_value, list(window.document.problems)) == (640, [])
    assert (plan.status, cautions_of(study, plan)) == ("optimal", [])
    # Nothing can arrive in March, and a dry one leaves 95 - 70 + 62 - 70 = 17 thousand, of 60.
    march = {node.path: node.emergency for node in plan.nodes.values() if len(node.path) == 1}
    assert march == pytest.approx({("wet",): 0, ("normal",): 0, ("dry",): 43000})
    assert window.document.unsaved


@pytest.mark.parametrize(
    ("name", "text", "told"),
    [
        ("Initial stock", "", "Initial stock is still empty"),
        ("Maximum stock", "18000", "below the minimum"),
        ("Price", "six", '"six" is not a number'),
        ("Lead time", "6", "No cargo would arrive"),
    ],
)
def test_what_is_missing_or_wrong_is_pointed_to(guide, name, text, told):
    give_demands(guide)
    fill(guide, {name: text})
    click(guide, "Make the Plan")
    assert guide.isVisible() and told in visible_text(guide)
    assert QApplication.focusWidget() is field(guide, name)


def test_demands_are_asked_for_and_chances_must_add_up(guide):
    click(guide, "Make the Plan")
    type_keys("0\n25000\n70000\t50%\n")
    click(guide, "Make the Plan")
    assert "probabilities sum to 1.1666667" in visible_text(guide)


def test_far_months_go_on_with_the_mean_demand(guide):
    give_demands(guide)
    tick(guide, "Wet and dry spells tend to last")
    fill(guide, {"Months to plan": "12"})
    click(guide, "Make the Plan")
    study = guide.study
    after_dry = study.tree.find(["dry"] * 6 + ["mean after dry"])
    assert (study.horizon, study.tree.width(12)) == (12, 729)
    assert study.values(after_dry)["thermal-demand"] == 0.3 * 25000 + 0.6 * 70000


def test_esc_asks_before_it_discards_entries_in_fields_or_cells(qtbot, guide, dialogs):
    in_cells = show(qtbot, Guide(None))
    give_demands(in_cells)
    for each in (guide, in_cells):
        activate(each)
        dialogs.answer("Keep Editing")
        QTest.keyClick(each.focusWidget(), Qt.Key.Key_Escape)
        assert each.isVisible()


def test_drawing_by_hand_keeps_the_steps_that_were_completed(guide):
    click(guide, "Draw the Tree Myself")
    study = guide.study
    assert (study.initial_stock, len(study.cargoes), study.tree.width(5)) == (95000, 1, 1)


def test_a_daily_history_with_several_columns_is_kept_with_its_recipe(
    qtbot, window, dialogs, tmp_path
):
    days = [date(2015, 1, 1) + timedelta(at) for at in range(12 * 365 + 3)]
    lines = (f"{day},{900 - day.month},{500 + 50 * (day.year % 7)}" for day in days)
    path = tmp_path / "daily.csv"
    path.write_text("\n".join(["Date,North,South", *lines]))

    def settle(dialog):
        qtbot.waitUntil(lambda: not dialog.busy)

    def read(dialog):
        activate(dialog)
        settle(dialog)
        for name, index in (("Series", 1), ("A period is", 1)):
            box = named(dialog, name, QComboBox)
            choose(dialog, name, box.itemText(index))
            settle(dialog)
        click(dialog, "Use This Tree")

    def confirm_for_other_months(dialog):
        settle(dialog)
        click(dialog, "Use This Tree")

    def answer(guide):
        activate(guide)
        fill(guide, SITE | OFFER)
        tick(guide, "From a history")
        dialogs.choose_file(path)
        dialogs.expect(read)
        click(guide, "Choose a History…")
        activate(guide)
        fill(guide, {"First month": "2027-04", "Months to plan": "3"})
        dialogs.expect(confirm_for_other_months)
        click(guide, "Make the Plan")

    dialogs.expect(answer)
    press(window, "Ctrl+N")
    plan, study = plan_of(qtbot, window), window.document.instance
    assert study.history.values[:2] == (31 * 800, 28 * 800)
    assert (study.recipe.start, study.horizon) == (date(2027, 4, 1), 3)
    assert keeps_history(study) and study.tree_is_from_recipe()
    assert (study.initial_stock, study.final_stock_value, plan.status) == (95000, 640, "optimal")


def test_ships_an_index_and_a_term_contract_are_folded_away_until_wanted(guide):
    give_demands(guide)
    assert not any(field(guide, name).isVisible() for name in ("Premium", "Term cargo", "Penalty"))
    tick(guide, "There is a term contract")
    fill(guide, {"Term cargo": "30000", "Term price": "620", "Least to take": "340000"})
    click(guide, "Make the Plan")
    # With two months of lead time, eleven of the year's twelve cargoes can still be ordered.
    assert "bring only 330,000" in visible_text(guide)
    fill(guide, {"One every": "2"})
    assert "The first to order is for May 2027." in visible_text(guide)
    fill(guide, {"One every": "1"})
    fill(guide, {"Least to take": "200000", "Penalty": "50"})
    click(guide, "Make the Plan")
    assert guide.study.cargoes[1] == Cargo(
        "Term", price=620, sizes=(30000,), lead_time=2, every=1, last_period=12
    )
    (rule,) = guide.study.rules
    assert (rule.cargoes, rule.min, rule.penalty) == (["Term"], 200000, 50)


def test_a_burn_history_goes_to_a_plan_with_two_ships_and_a_years_contract(qtbot, window, dialogs):
    def read(dialog):
        qtbot.waitUntil(lambda: not dialog.busy)
        assert named(dialog, "Thermal demand").isChecked() and named(dialog, "Inflows").isVisible()
        click(dialog, "Use This Tree")

    def answer(guide):
        activate(guide)
        for box in ("Prices follow an index", "There is a term contract", "From a history"):
            tick(guide, box)
        fill(guide, SITE | {"First month": "2027-01", "Months to plan": "3"})
        fill(guide, {"Sizes": "30000 45000", "Ships a month": "2", "Lead time": "2"})
        fill(guide, {"Price index": "650", "Premium": "40"})
        fill(guide, {"Term cargo": "30000", "Term premium": "28", "One every": "2"})
        dialogs.choose_file(BURN)
        dialogs.expect(read)
        click(guide, "Choose a History…")
        activate(guide)
        click(guide, "Make the Plan")

    dialogs.expect(answer)
    press(window, "Ctrl+N")
    plan, study = plan_of(qtbot, window), window.document.instance
    assert study.cargoes == (
        Cargo("Spot", premium=40, sizes=(30000, 45000), lead_time=2, every=1, ships=2),
        Cargo("Term", premium=28, volume=30000, every=2, last_period=12),
    )
    assert (study.defaults["price-index"], study.final_stock_premium) == (650, 40)
    assert plan.status == "optimal"
