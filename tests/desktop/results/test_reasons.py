from datetime import date

import pytest
from PySide6.QtWidgets import QCheckBox, QWidget

from fuelplan_gui.desktop.results.balance import BalanceSheet
from fuelplan_gui.desktop.results.report_action import report_entries
from fuelplan_gui.desktop.results.summary import PlanSummary
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.reasoning import Reasoning, current_explanation
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.edits.steps import SetFields
from fuelplan_gui.reports.contents import ReportedAnalysis
from fuelplan_gui.wording.findings.section import Section
from tests.analysis.test_order_reasons import study
from tests.desktop.driving import click, set_initial_stock, show, trigger
from tests.desktop.results.showing import node, solve, solved_document
from tests.desktop.results.test_tables import row_of
from tests.reports.test_pdf import texts_of


@pytest.fixture
def reasoning():
    document = Document(study())
    made = Reasoning(document)
    yield made, document
    made.close()


def test_the_plan_comes_first_and_a_reason_is_never_of_another_plan(qtbot, reasoning):
    worker, document = reasoning
    text = show(qtbot, PlanSummary(document)).body.toPlainText
    solve(document)
    assert "200.00 $ at 10 $/t" in text()
    assert "Working out why" in text()
    qtbot.waitUntil(lambda: "Without it: 300.00 $ dearer" in text())
    set_initial_stock(document, 12)
    solve(document)
    assert "Without it" not in text()
    # The edit comes while the reason is on its way, which can be too brief to wait for.
    worker._start()
    stop = worker._stop
    assert not stop.is_set()
    set_initial_stock(document, 14)
    assert stop.is_set() and not worker.working
    solve(document)
    qtbot.waitUntil(lambda: bool(current_explanation(document).reasons))
    # 25% x 16 x 100 against 200.
    assert "Without it: 200.00 $ dearer" in text()


def test_the_pdf_takes_the_analyses_that_are_ticked(qtbot, dialogs, tmp_path):
    def untick(dialog):
        dialog.findChildren(QCheckBox)[1].setChecked(False)
        click(dialog, "Write Report")

    parent, table = show(qtbot, QWidget()), Section("", rows=[["Size", "Cost"], ["large", "77"]])
    run = [
        ReportedAnalysis(name, [("A", "1", "")], [], [table], None) for name in ("Kept", "Dropped")
    ]
    report_entries(solved_document("contracts"), parent, lambda: run)
    dialogs.choose_file(tmp_path / "plan.pdf")
    dialogs.expect(untick)
    dialogs.expect(lambda _progress: None)
    trigger(parent, "report-pdf")
    pages = texts_of((tmp_path / "plan.pdf").read_bytes())
    assert "Order nothing today. No offer has to be decided today." in pages[0]
    assert "Kept A 1 Size Cost large 77" in " ".join(pages)
    assert "Dropped" not in " ".join(pages)


def test_the_balance_follows_the_selection(qtbot):
    document = solved_document("contracts")
    panel = show(qtbot, BalanceSheet(document))
    assert row_of(panel, 1) == ["+ Imports", "5.00", "20.00", "25.00"]
    document.select([node(document, "dry/cold")])
    assert panel.subject.text() == "Scenario dry/cold"
    assert row_of(panel, 1) == ["+ Imports", "20", "20", "40"]
    panel.table.selectRow(1)
    assert document.selection == {node(document, "dry/cold")}
    click(panel, "Follow the selection")
    assert row_of(panel, 1)[-1] == "25.00"


def test_only_analyses_that_are_up_to_date_are_offered(qtbot, window):
    panel = window.workbench.analyses
    assert panel.for_report() == []
    panel.open_page("offers", run=True)
    qtbot.waitUntil(lambda: panel.pages["offers"].is_current)
    (offered,) = panel.for_report()
    assert offered.title == "Offers"
    assert offered.ranking.objective == 39509.725
    set_initial_stock(window.document, 90)
    assert panel.for_report() == []


def test_a_weekly_study_has_a_weekly_tab(window):
    bar = window.workbench.balance.parentWidget().parentWidget().tabBar()
    assert bar.tabText(1) == "Month by month"
    window.document.edit("", [SetFields({"calendar": Calendar(date(2027, 5, 3), "week")})])
    assert bar.tabText(1) == "Week by week"
