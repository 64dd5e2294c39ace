"""The Outlook page and the summary, used as a buyer would."""

from dataclasses import replace
from datetime import date

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QTabWidget

from fuelplan_gui.desktop.program.appearance import apply_appearance
from fuelplan_gui.desktop.results.report_writing import write_report
from fuelplan_gui.desktop.study.outlook_work import finished_outlook
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.instance.history import History
from fuelplan_gui.instance.what_ifs import WhatIf
from tests.desktop.analyses.test_pages import cards_of, rows_of
from tests.desktop.driving import click, named, solve_in, type_into
from tests.roomy_study import roomy_study

# Each month is dry, with a demand of 10, one time in ten. A ship of 10 costs 1,000.
SMALL = b"""<fuelplan version="1" initial-stock="0" currency="USD" volume-unit="t">
  <defaults stock-max="10" emergency-price="500" disposal-price="0" other-demand="5"/>
  <periods start="2027-01-01"><period/><period other-demand="0"/></periods>
  <cargoes>
    <import id="Term" period="1" price="100" volume="20"/>
    <import id="Spot" period="2" price="100" sizes="10"/>
  </cargoes>
  <tree>
    <node name="usual" probability="1">
      <node name="dry" probability="0.1" thermal-demand="20"/><node name="wet" probability="0.9"/>
    </node>
  </tree>
</fuelplan>"""


def small_study():
    """The term cargo leaves 15, of which the tank takes 10. A dry February then lacks 10.

    Emergency fuel for that costs 500 on average, and the spot ship 1,000, so it is not ordered.
    """
    study = from_xml(SMALL)
    years = (0,) * 12 + (0, 30, *(0,) * 10) + (0, 5, *(0,) * 10)
    return replace(study, history=History(date(2001, 1, 1), "month", years))


@pytest.fixture
def ask(qtbot, document, editor):
    """Solve a study, and give a function that clicks the Analyses tab and then some buttons."""
    analyses = editor.workbench.analyses

    def ask(*captions, study=None):
        if study:
            document.reset(study)
            solve_in(qtbot, editor)
        (tabs,) = (each for each in editor.findChildren(QTabWidget) if each.indexOf(analyses) >= 0)
        tab = tabs.tabBar().tabRect(tabs.indexOf(analyses)).center()
        QTest.mouseClick(tabs.tabBar(), Qt.MouseButton.LeftButton, pos=tab)
        assert 1 + len(captions) <= 5
        page = analyses.pages["outlook"]
        for caption in captions:
            click(page, caption)
            if caption == "Show":
                qtbot.waitUntil(lambda: page.is_current or page.error.isVisible())
        qtbot.waitUntil(lambda: not page.task.running)
        qtbot.wait(1)
        assert not page.error.text()
        return page

    return ask


def text_of(editor):
    return " ".join(editor.workbench.summary.body.toPlainText().split())


def test_the_worst_months_cash_takes_one_click(ask, editor):
    page = ask(study=small_study())
    # A dry February, one time in ten, buys 10 at 500.
    assert cards_of(page) == [
        "Chance of running short: 10%",
        "Chance of full tanks: 100%",
        "Expected cash, next 2 months: 2,500.00 USD",
        "Worst month, bad case: 5,000.00 USD",
    ]
    assert "cannot show what the tree lacks" in page.view.warnings.text()
    assert "SUPPLY on this tree" in text_of(editor) and "Expected cost 2,500.00" in text_of(editor)


@pytest.mark.parametrize(
    ("question", "supposed", "cards"),
    [
        # The tank takes 12, so a dry February lacks 8: 100 less on average.
        ("Another Input", WhatIf(changes=(("stock-max", 12),)), ["-100.00 USD", "10%", "0 t"]),
        # January buys its 5 at 500, and February has the 20 that it may need.
        ("A Late Ship", WhatIf(late=(("Term", 30),)), ["+2,000.00 USD", "100%", "0 t"]),
        # The spot ship costs 1,000 and saves 500.
        ("A Risk Target", WhatIf(), ["+500.00 USD", "0%", "10 t"]),
    ],
)
def test_a_what_if_takes_three_clicks(ask, document, question, supposed, cards):
    page = ask(question, "Show", study=small_study())
    assert page.findings.result.what_if == supposed
    assert [card.partition(": ")[2] for card in cards_of(page)] == cards
    assert page.view.chart.isVisible() and not document.unsaved


def test_enter_in_the_days_shows_the_late_ship(qtbot, ask):
    page = ask("A Late Ship", study=small_study())
    type_into(named(page, "Days late"), "21")
    qtbot.waitUntil(lambda: page.is_current)
    assert page.findings.result.what_if.late == (("Term", 21),)


def test_the_driest_year_takes_three_clicks(ask):
    page = ask("A Past Year", "Show", study=small_study())
    years = named(page, "Year")
    assert [years.itemData(row) for row in range(years.count())] == [2002, 2003, 2001]
    # Its February burns 30, of which 20 are emergency fuel: 10,000 against 500 on average.
    assert cards_of(page)[:2] == ["Cost against the base: +9,500.00 USD", "Runs short: yes"]
    assert ["Emergency fuel", "1 t", "20 t"] in rows_of(page.view.tables[0])


def test_one_click_adopts_a_risk_target(qtbot, ask, document, editor):
    page = ask("A Risk Target", "Show", "Adopt It", study=small_study())
    # The ship pays once emergency fuel counts as 1,000 a unit, which is 500 more.
    assert 500 <= document.instance.short_penalty <= 600
    assert [order.cargo for order in document.plan.todays_orders] == ["Term", "Spot"]
    assert "on running short, which nobody pays" in text_of(editor)
    qtbot.waitUntil(lambda: page.is_current and bool(cards_of(page)))
    assert cards_of(page)[0] == "Chance of running short: 0%"


def test_a_typed_demand_is_kept_by_name_and_outlasts_the_language(ask, dialogs, document, editor):
    def name_it(dialog):
        dialog.findChild(QLineEdit).setText("<b>Heat wave")
        dialog.accept()

    page = ask("A Demand", study=small_study())
    plan, field = document.plan, named(page, "Thermal demand", QLineEdit)
    assert field.text() == "0; 2"
    type_into(field, "0, -4")
    assert "-4" in page.error.text()
    type_into(field, "0, 14", Qt.Key.Key_Tab)
    dialogs.expect(name_it)
    click(page, "Keep…")
    assert document.instance.what_ifs == (WhatIf("<b>Heat wave", demand=(0, 14)),)
    assert document.plan is plan
    ask("Kept", "Show")
    assert cards_of(page)[0] == "Cost against the base: +1,500.00 USD"
    try:
        apply_appearance("es")
        editor.rebuild()
        page = editor.workbench.analyses.pages["outlook"]
        assert page.is_current and page.findings.figures[0].value == "+1.500,00 USD"
    finally:
        apply_appearance("en")


def test_the_summary_and_the_pdf_take_their_figures_from_the_outlook(
    qtbot, ask, document, editor, dialogs, tmp_path
):
    study = roomy_study()
    page = ask(study=study)
    qtbot.waitUntil(lambda: "from 1,000 futures" in text_of(editor))
    assert page.findings.result is finished_outlook(document)
    assert "Chance of full tanks in none of 1,000 futures" in text_of(editor)
    assert (
        "CASH next 12 months" in text_of(editor)
        and "on this tree" not in text_of(editor).partition("SUPPLY")[2]
    )
    dialogs.choose_file(tmp_path / "plan.pdf")
    write_report(document, editor, ".pdf", editor.workbench.analyses.for_report())
    assert "from 1,000 futures" in PdfReader(tmp_path / "plan.pdf").pages[0].extract_text()
    click(page, "Set the Budget")
    cash = [each.cash.mean for each in page.findings.result.periods]
    assert [each.cash for each in document.instance.record.budget] == pytest.approx(cash, abs=0.5)
    assert page.is_current and len(cash) == 12


def test_stop_ends_the_summarys_outlook_too_and_show_begins_again(
    qtbot, document, editor, open_page
):
    document.reset(roomy_study())
    solve_in(qtbot, editor)
    page = open_page("outlook")
    click(page, "Stop")
    qtbot.waitUntil(lambda: not page.task.running)
    assert finished_outlook(document) is None and "on this tree" in text_of(editor)
    click(page, "Show")
    qtbot.waitUntil(lambda: not page.task.running)
    assert len(page.findings.result.periods) == 12
