"""Blocks from a spreadsheet, pasted into the cargo grid."""

from dataclasses import replace
from datetime import date

import pytest

from fuelplan_gui.desktop.editors.cargoes.editor import CargoEditor
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cancel, Cargo
from fuelplan_gui.language import set_language
from fuelplan_gui.shipped import EXAMPLES
from tests.desktop.driving import activate, show, trigger
from tests.desktop.editors.entering import click_cell, hit, paste
from tests.known_cases import load_case

OFFER = Cargo("Gulf", period=2, price=640, sizes=(20000, 38000), cancel=Cancel(30))
BOUGHT = Cargo("Term", period=1, price=600, volume=38000)


@pytest.fixture
def grid(qtbot, document):
    """March to May 2027, with the focus in the spare row."""
    document.instance.calendar = Calendar(date(2027, 3, 1))
    document.instance.cargoes = (OFFER, BOUGHT)
    document.reset(document.instance)
    grid = show(qtbot, CargoEditor(document)).grid
    click_cell(grid, 2, 0)
    return grid


def test_rows_without_headings_are_added_in_one_undo_step(grid, document):
    paste("A\tApr-27\t20,000; 38,000\t$655.50\r\nB\t15/05/2027\t12,500\t1,010\r\n")
    assert document.instance.cargoes[2:] == (
        Cargo("A", period=2, price=655.5, sizes=(20000, 38000)),
        Cargo("B", period=3, price=1010, sizes=(12500,), arrives=date(2027, 5, 15)),
    )
    document.history.undo()
    assert document.instance.cargoes == (OFFER, BOUGHT)


def test_headings_find_their_columns_and_names_their_rows(grid, document, dialogs):
    dialogs.answer("OK")
    paste(
        "Ofertas de marzo\n"
        "Precio (USD/m3)\tBuque\tTrader\tETA\tTamaño 1\tTamaño 2\tTolerancia (%)\tFirme\n"
        "655,5\tgulf\tVitol\t30/04/2027\t20.000\t38.000\t5\tno\n"
        "1.010\tNew\tShell\t03/05/2027\t12.500\t\t\tsí\n"
        "\tTotal\t\t\t32.500\n"
    )
    assert document.instance.cargoes == (
        replace(OFFER, price=655.5, tolerance=0.05, arrives=date(2027, 4, 30)),
        BOUGHT,
        Cargo("New", period=3, price=1010, volume=12500, arrives=date(2027, 5, 3)),
    )
    assert "Trader" in dialogs.messages[0]


def test_sorted_rows_do_not_rename_the_cargoes_that_they_land_on(grid, document):
    click_cell(grid, 0, 0)
    paste("Term\tMarch 2027\t38000\t600\nGulf\tApril 2027\t20000; 38000\t650")
    assert document.instance.cargoes == (replace(OFFER, price=650), BOUGHT)


@pytest.mark.parametrize(
    ("answer", "term"),
    [
        ("Change the Others Only", BOUGHT),
        ("Change Committed Too", Cargo("Term", price=610, sizes=(20000, 38000))),
    ],
)
def test_pasting_the_offers_again_asks_about_a_purchase(grid, document, dialogs, answer, term):
    dialogs.answer(answer)
    paste("Cargo\tSizes\tPrice\nGulf\t20000 38000\t650\nTerm\t20000 38000\t610")
    assert document.instance.cargoes == (replace(OFFER, price=650), term)


def test_what_has_two_readings_is_asked_about(grid, document, dialogs):
    for answer in ("Already Bought", "Month first: 12/31"):
        dialogs.answer(answer)
    paste("Vessel\tETA\tVolume\tPrice\nA\t04/05/2027\t9000\t600")
    activate(grid)
    dialogs.answer("The Plan Picks")
    paste("Vessel\tLaycan start\tLaycan end\tSize\tPrice\nB\t2027-04-28\t2027-05-02\t9000\t600")
    assert document.instance.cargoes[2:] == (
        Cargo("A", period=2, price=600, volume=9000, arrives=date(2027, 4, 5)),
        Cargo("B", period=2, last_period=3, price=600, sizes=(9000,)),
    )


def test_a_row_for_a_past_month_does_not_hold_up_the_others(grid, document, dialogs):
    dialogs.answer("OK")
    paste("Old\tJanuary 2027\t9000\t600\nA\tMay 2027\t9000\t600")
    assert [cargo.id for cargo in document.instance.cargoes] == ["Gulf", "Term", "A"]
    assert "Old (January 2027)" in dialogs.messages[0]


@pytest.mark.parametrize(
    ("block", "told"),
    [
        ("A\t1\t9000\t600\nB\t2\t9000\tTBC", 'B, Price: "TBC" is not a number'),
        ("A\t1\t9000\t600\nB\t2\t9000\t", "B, Price: A cargo needs a price"),
        ("A\t1\t9000\t600\nA\t2\t9000\t600", 'already named "A"'),
        ("Cargo\tPrice\nGulf\t650\nGolf\t660", '"Golf" is a new cargo'),
    ],
)
def test_one_wrong_cell_is_named_and_nothing_changes(grid, document, dialogs, block, told):
    dialogs.answer("OK")
    paste(block)
    assert told in dialogs.messages[0]
    assert document.instance.cargoes == (OFFER, BOUGHT)


def test_a_column_of_statuses_has_no_heading(grid, document, dialogs):
    click_cell(grid, 0, 5)
    paste("Required\nCommitted")
    assert document.instance.cargoes == (replace(OFFER, required=True), BOUGHT)


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("case", ["season", "take-or-pay", "standing"])
def test_cargoes_copied_with_headings_come_back_whole(qtbot, language, case):
    set_language(language)
    document = Document(load(EXAMPLES[case]) if case == "season" else load_case(case))
    cargoes, editor = document.instance.cargoes, show(qtbot, CargoEditor(document))
    click_cell(editor.grid, 0, 0)
    hit("Ctrl+A")
    trigger(editor, "cargoes-copy-headings")
    document.reset(replace(document.instance, cargoes=()))
    hit("Ctrl+V")
    assert document.instance.cargoes == cargoes
