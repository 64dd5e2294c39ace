from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QFrame, QSpinBox

from fuelplan_gui.desktop.analyses.findings_view import FindingsTable
from fuelplan_gui.desktop.preferences import set_preference, set_solve_options
from fuelplan_gui.desktop.program.appearance import apply_appearance
from fuelplan_gui.desktop.study.document import Result
from fuelplan_gui.instance.edits.steps import SetFields
from fuelplan_gui.solving.options import Pin, SolveOptions
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.findings.section import Section
from tests.batches.solver_processes import solvers_of
from tests.desktop.driving import (
    click,
    named,
    set_initial_stock,
    show,
    solve_in,
    type_into,
)
from tests.known_cases import CASES, load_case
from tests.solving.sketches import stubborn


def rows_of(table):
    model = table.model()
    columns = range(model.columnCount())
    return [[model.index(row, at).data() for at in columns] for row in range(model.rowCount())]


def click_row(table, row):
    place = table.visualRect(table.model().index(row, 0)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=place)


def choose(box, text):
    QTest.keyClick(box, Qt.Key.Key_Home)
    for _step in range(box.findText(text)):
        QTest.keyClick(box, Qt.Key.Key_Down)
    assert box.currentText() == text


def test_a_pin_goes_with_its_size(document, editor):
    document.set_pins([Pin("C11", 30), Pin("C12", 20)])
    first, *others = document.instance.cargoes
    document.edit("Resize", [SetFields({"cargoes": (replace(first, sizes=(20,)), *others)})])
    assert document.pins == (Pin("C12", 20),)


def test_the_scenarios_that_a_case_fails_are_shown_in_the_tree(document, open_page, findings):
    page = open_page("worth")
    assert "a perfect forecast would save 10,432.73" in findings(page)
    assert rows_of(page.view.tables[0])[2] == [
        "Expected case",
        "C11: 20",
        "no plan exists",
        "",
        "34%",
    ]
    click(page, "Show in the Tree")
    chances = document.instance.tree.probabilities()
    assert sum(chances[leaf] for leaf in document.selection) == pytest.approx(0.34)
    assert page.window().workbench.tree.isVisible()


def test_todays_orders_stay_in_view_and_f5_repeats_the_analysis(
    qtbot, document, editor, open_page, findings
):
    document.reset(load_case("risk"))
    bench = editor.workbench
    bench.widget(0).setSizes([300, 370])
    heights = bench.widget(0).sizes()
    page = open_page("offers")
    before = findings(page)
    assert page.window() is editor and bench.summary.isVisible()
    set_initial_stock(document, 11)
    assert solve_in(qtbot, editor).status == "optimal"
    assert findings(page) != before and page.is_current
    bench.charts.choose("demand-paths")
    assert bench.charts.isVisible() and bench.tree.isVisible() and not page.isVisible()
    assert bench.widget(0).sizes() == pytest.approx(heights, abs=10)


def test_a_sweep_is_set_up_drawn_saved_and_goes_out_of_date(
    document, open_page, findings, dialogs, tmp_path
):
    document.reset(load_case("risk"))
    page = open_page("sweep")
    choose(named(page, "First input", QComboBox), "Risk weight")
    type_into(named(page, "First input: values", QSpinBox).lineEdit(), "3", Qt.Key.Key_Tab)
    type_into(named(page, "First input: to"), "2")
    findings(page)
    assert "With risk-weight = 1" in page.error.text()
    type_into(named(page, "First input: to"), "20%")
    assert findings(page) == "Today's orders change between 0.1 and 0.2 (A to B)."
    costs = [row[-2:] for row in rows_of(page.view.tables[0])]
    assert costs == [["500.00", "10%"], ["950.00", "10%"], ["1,000.00", "0%"]]
    assert not page.error.isVisible()
    dialogs.choose_file(tmp_path / "sweep.png")
    click(page, "Save Chart…")
    assert (tmp_path / "sweep.png").read_bytes().startswith(b"\x89PNG")

    set_initial_stock(document, 11)
    assert page.note.text().startswith("Out of date")
    document.history.undo()
    assert not page.note.isVisible()
    choose(named(page, "Second input", QComboBox), "Risk weight")
    click(page, "Analyse")
    assert page.error.text() == "Choose two different inputs."
    document.reset(load_case("delay"))
    assert (page.findings, page.view.lead.text()) == (None, "")


def test_only_the_inputs_that_the_study_uses_are_listed(open_page):
    box = named(open_page("sweep"), "First input", QComboBox)
    names = {box.itemData(row) for row in range(box.count())}
    assert {"excess-cost", "stock-max", "thermal-demand-scale", "C11.price"} <= names
    # The report's case allows no shortfall, and its nodes each have their own thermal demand.
    assert names.isdisjoint({"shortfall-cost", "holding-cost", "thermal-demand", "risk-weight"})


def test_the_selected_branch_can_be_swept(document, open_page):
    box = named(open_page("sweep"), "First input", QComboBox)
    document.select([document.instance.tree.find(["low", "high"])])
    assert box.findText("Probability of low/high") >= 0


def test_tornado_and_frontier(document, open_page, findings):
    document.reset(load_case("risk"))
    page = open_page("sweep")
    type_into(named(page, "Move each input by (%)"), "5%")
    findings(page)
    # Under the risk term the cargo of 10 is bought.
    assert ["Price of A", "95", "-50.00", "0%", "105", "+50.00", "0%"] in rows_of(
        page.view.tables[0]
    )
    page = open_page("outlook")
    click(page, "Worst Costs")
    click(page, "Show")
    assert "500.00 more on average, and 4,000.00 less in the tail" in findings(page)


def test_a_kept_plan_outlives_its_instance(document, editor, open_page, findings, dialogs):
    document.reset(load_case("notice-0"))
    plan = search(document.instance, SolveOptions())
    document.show_result(Result(document.instance.copy(), plan, (), document.revision))
    page = open_page("outlook")
    click(page, "Another Plan")
    click(page, "Keep This Plan")
    findings(page)
    document.reset(load_case("notice-1"))
    open_page("outlook")
    click(page, "Another Plan")
    click(page, "Show")
    assert findings(page) == '"Current plan" costs 675.00 more than "Kept plan".'
    assert rows_of(named(page, "Inputs that differ"))[0][1:] == ["Notice", "0", "1"]
    dialogs.choose_file(CASES / "notice-1.xml")
    click(page, "Compare with a File…")
    assert findings(page) == '"Current plan" costs the same as "Kept plan".'


@pytest.mark.parametrize("way", ["Stop", "closing the editor"])
@pytest.mark.usefixtures("new_solvers")
def test_long_work_can_be_ended(qtbot, document, editor, open_page, findings, warm_solvers, way):
    warm_solvers.close()
    # Or else it would start a solver of its own at some moment, to be taken for the analysis's.
    editor.solving.close()
    before = set(solvers_of())
    set_solve_options(SolveOptions("highs", gap=0))
    document.reset(stubborn(6))
    page = open_page("offers")
    qtbot.waitUntil(lambda: bool(set(solvers_of()) - before))
    assert not page.run_button.isEnabled()
    if way == "Stop":
        click(page, "Stop")
    else:
        editor.close()
        assert not page.isVisible()
    assert findings(page).endswith("Stopped. What had finished is shown.")
    assert not set(solvers_of()) - before


def test_an_instance_with_errors_is_not_analysed(document, open_page):
    set_initial_stock(document, -1)
    page = open_page("worth")
    assert not page.task.running
    assert "has errors" in page.error.text()


def test_copied_names_stay_text(qtbot):
    table = show(qtbot, FindingsTable(Section("T", [], [["Cargo", "Cost"], ["=1+1", "+600"]])))
    QTest.keySequence(table, QKeySequence.StandardKey.Copy)
    assert QApplication.clipboard().text() == "Cargo\tCost\n'=1+1\t+600\n"


def cards_of(page):
    return [each.accessibleName() for each in page.findChildren(QFrame, "card") if each.isVisible()]


def test_findings_outlast_a_change_of_language_and_theme(document, editor, open_page, findings):
    document.reset(load_case("risk"))
    page = open_page("sweep")
    type_into(named(page, "Move each input by (%)"), "2.5")
    findings(page)
    try:
        set_preference("theme", "dark")
        apply_appearance("es")
        editor.rebuild()
        page = editor.workbench.analyses.pages["sweep"]
        QApplication.processEvents()
        assert page.isVisible() and page.is_current and not page.task.running
        assert cards_of(page)[0] == "Costo ponderado por riesgo: 1.000,00"
        assert ["Precio de A", "97,5", "-25,00", "0%", "102,5", "+25,00", "0%"] in rows_of(
            page.view.tables[0]
        )
        assert page.settings()[0].text() == "2,5"
    finally:
        set_preference("theme", "light")
        apply_appearance("en")
