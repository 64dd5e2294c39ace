from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QLineEdit

from fuelplan_gui.desktop.results.plan_anyway import PlanAnywayDialog
from fuelplan_gui.desktop.results.summary import PlanSummary
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.instance.assumed_prices import assumed_prices, proposed_prices, with_assumed
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.edits.steps import SetFields
from tests.analysis.test_order_reasons import SHIP
from tests.analysis.test_order_reasons import study as one_period
from tests.desktop.driving import click, named, show, solve_in, type_into
from tests.desktop.results.showing import solve
from tests.solving.sketches import chain, sketch

GAS_OIL = Path(__file__).parents[2] / "wording" / "gas_oil.xml"
OFFER = '<import id="A" period="1" price="100" sizes="10"/>'


def text_of(summary):
    return " ".join(summary.body.toPlainText().split())


def is_green(summary):
    return summary.heading.palette().windowText().color().name() == current_theme().good


def wait_for_plan(qtbot, window):
    qtbot.waitUntil(lambda: bool(window.document.plan) and not window.solving.running)
    return window.document.plan


def test_a_first_study_reaches_a_plan_in_two_clicks(qtbot, windows):
    window = windows.add(GAS_OIL)
    document, summary = window.document, window.workbench.summary
    assert solve_in(qtbot, window).status == "infeasible"
    # Five dry months use 78,000 each; 95,000 and six cargoes of 38,000 leave -67,000.
    assert "Up to 127,000 m3 is missing" in summary.trouble.text()
    click(summary, "Plan anyway…")
    click(summary.findChild(PlanAnywayDialog), "Plan with These Prices")
    plan = wait_for_plan(qtbot, window)
    assert min(node.stock for node in plan.nodes.values()) >= 60000
    assert "and up to 127,000 m3" in text_of(summary).partition("Emergency fuel")[2]
    assert "Stock left after" not in text_of(summary)
    assert len(assumed_prices(document.instance)) == 3
    document.history.undo()
    assert document.instance == load(GAS_OIL)


def test_prices_that_would_earn_without_end_are_refused(qtbot, document):
    document.reset(sketch(chain(50), OFFER))
    dialog = show(qtbot, PlanAnywayDialog(None, document))
    assert named(dialog, "Emergency price", QLineEdit).text() == "200"
    type_into(named(dialog, "Disposal price", QLineEdit), "250")
    assert "must be above every disposal price" in dialog.note.text()
    assert dialog.isVisible() and not document.unsaved


def test_a_caution_is_dismissed_or_settled(qtbot, window):
    document, summary = window.document, window.workbench.summary
    document.reset(sketch(chain(5), OFFER, general='initial-stock="20"'))
    plan = solve_in(qtbot, window)
    assert not is_green(summary) and "Value it at 100" in text_of(summary)
    summary.body.anchorClicked.emit(QUrl("dismiss:low-final-value"))
    assert is_green(summary) and document.plan is plan and document.unsaved
    document.history.undo()
    assert not is_green(summary) and document.plan is plan
    summary.body.anchorClicked.emit(QUrl("replace:low-final-value"))
    assert wait_for_plan(qtbot, window).objective == -1500
    assert is_green(summary)


def prices(document):
    instance = document.instance
    last_resorts = map(instance.defaults.get, ("emergency-price", "disposal-price"))
    return instance.final_stock_value, *last_resorts


def offer_at(document, price):
    document.edit("", [SetFields({"cargoes": (Cargo("A", price=price, sizes=(10,)),)})])


def test_a_study_drawn_by_hand_gets_no_price_unasked(document):
    document.begin_new()
    offer_at(document, 60)
    assert prices(document) == (0, None, None)


def test_assumed_prices_stay_until_their_update_is_taken(qtbot, window):
    document, bench = window.document, window.workbench
    study = sketch(chain(5), OFFER)
    document.reset(with_assumed(study, proposed_prices(study)))
    offer_at(document, 40)
    assert prices(document) == (100, 200, 50)
    solve_in(qtbot, window)
    assert "not entered by you Emergency price 200 Disposal price 50" in text_of(bench.summary)
    assert "now suggest: Emergency price 80; Disposal price 20" in text_of(bench.summary)
    bench.summary.body.anchorClicked.emit(QUrl("update-prices"))
    plan = wait_for_plan(qtbot, window)
    assert prices(document) == (40, 80, 20)
    bench.summary.body.anchorClicked.emit(QUrl("change-prices"))
    assert bench.setup.isVisible()
    click(bench.setup, "Keep Them as Mine")
    assert document.plan.objective == plan.objective and "ASSUMED" not in text_of(bench.summary)
    document.history.undo()
    type_into(named(bench.setup, "Final stock value"), "35")
    assert list(assumed_prices(document.instance)) == ["emergency-price", "disposal-price"]


def test_a_study_from_a_file_keeps_its_meaning(document):
    document.reset(replace(document.instance))
    offer_at(document, 600)
    assert prices(document) == (0, None, None)


def test_emergency_fuel_that_is_certain_stands_with_the_orders(qtbot):
    # With empty tanks and a ship of 4 t, even the mild month's 10 t leave 6 t to find.
    instance = replace(one_period(SHIP.replace('"20"', '"4"')), initial_stock=0)
    instance.dismissed_cautions = ("low-final-value",)
    document = Document(instance)
    summary = show(qtbot, PlanSummary(document))
    solve(document)
    orders = text_of(summary).partition("SUPPLY")[0]
    assert "at least 6 t of emergency fuel is needed in May 2027." in orders
    assert summary.heading.text() == "Optimal plan" and not is_green(summary)
