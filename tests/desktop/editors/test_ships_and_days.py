"""Ships, suppliers, days and the award, typed and pasted in the cargo grid."""

from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtWidgets import QApplication

from fuelplan_gui.desktop.editors.cargoes.editor import CargoEditor
from fuelplan_gui.desktop.editors.setup.editor import SetupEditor
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.instance.rules import Event, Rule
from tests.desktop.driving import click, named, show, trigger, type_into
from tests.desktop.editors.entering import (
    click_cell,
    column_names,
    paste,
    select_block,
    text_at,
    type_at,
    visible_text,
)
from tests.formats.tables.making import FILES
from tests.known_cases import load_case

TENDER = (FILES / "tender.csv").read_text()


@pytest.fixture
def document():
    return Document(replace(load_case("days"), volume_unit="m³", currency="USD"))


@pytest.fixture
def editor(qtbot, document):
    return show(qtbot, CargoEditor(document), (1500, 500))


def enter(editor, row, key, text):
    type_at(editor.grid, row, editor.grid.cells.keys.index(key), text)
    return editor.instance.cargoes[row]


def test_a_study_without_them_shows_none_of_the_new_columns(qtbot):
    grid = show(qtbot, CargoEditor(Document(load_case("standing")))).grid
    assert not {"Supplier", "Arrives", "Ships"} & set(column_names(grid))


def test_days_are_shown_with_their_real_deadline_and_follow_the_period(editor):
    click_cell(editor.grid, 0, 0)
    assert text_at(editor.grid, 0, editor.grid.cells.keys.index("notice")) == "30 days"
    assert "cancelled until 11 Jan 2027" in visible_text(editor)
    assert "January 2027 is not known by then" in visible_text(editor)
    assert enter(editor, 0, "notice", "2 weeks").notice_days == 14
    assert enter(editor, 0, "period", "3").arrives == date(2027, 3, 10)
    moved = enter(editor, 0, "arrives", "28 Jan")
    assert (moved.period, moved.arrives) == (1, date(2027, 1, 28))
    in_periods = enter(editor, 0, "notice", "1")
    assert (in_periods.notice, in_periods.notice_days) == (1, None)


def test_days_with_no_date_become_periods_and_the_planner_is_told(editor, dialogs):
    dialogs.answer("OK")
    undated = enter(editor, 2, "arrives", "-")
    assert (undated.arrives, undated.lead_days, undated.lead_time) == (None, None, 2)
    assert "45 days counts from the middle of the period" in dialogs.messages[0]


def test_only_a_standing_offer_takes_several_ships(qtbot):
    editor = show(qtbot, CargoEditor(Document(load_case("ships"))), (1500, 500))
    assert enter(editor, 0, "ships", "2").ships == 2
    assert enter(editor, 0, "every", "never").ships == 1


def test_selected_rows_get_the_award_rule_in_one_action(editor, document):
    select_block(editor.grid, (0, 0), (1, 0))
    click(editor, "Award One")
    events = (Event("ordered", "Early"), Event("ordered", "Late"))
    assert document.instance.rules == (Rule("at-most", events, 1),)


def test_pasted_days_are_never_read_as_periods(editor, document):
    click_cell(editor.grid, 0, 0)
    paste("Cargo\tCancel notice (days)\nEarly\t3\n")
    assert (document.instance.cargoes[0].notice, document.instance.cargoes[0].notice_days) == (0, 3)


def answering(qtbot, *captions):
    def answer(dialog):
        for caption in captions:
            qtbot.waitUntil(lambda: not dialog.busy)
            assert dialog.outcome is None
            click(dialog, caption)
        qtbot.waitUntil(lambda: not dialog.busy)
        click(dialog, "Import")

    return answer


@pytest.mark.parametrize("how", ["paste", "button"])
def test_a_tender_on_the_clipboard_is_asked_about(qtbot, editor, document, dialogs, how):
    dialogs.expect(answering(qtbot, "On offer", "One"))
    if how == "paste":
        click_cell(editor.grid, 3, 0)
        paste(TENDER.replace(",", "\t"))
    else:
        QApplication.clipboard().setText(TENDER)
        trigger(editor, "add-tender-clipboard")
    offers = document.instance.cargoes[3:]
    assert [each.sizes[0] for each in offers] == [45000, 45000, 30000, 38000, 40000]
    assert [each.notice_days for each in offers] == [None, 30, None, 30, 30]
    assert document.instance.rules[0].cargoes == [each.id for each in offers]


def test_a_quantity_beside_sizes_is_not_taken_as_bought_unasked(qtbot, editor, document, dialogs):
    click_cell(editor.grid, 3, 0)
    dialogs.expect(answering(qtbot, "Already bought"))
    paste("Cargo\tDue\tSizes\tQuantity\tPremium\nNew\t3\t\t20\t30\n")
    assert document.instance.cargo("New").volume == 20


def test_the_price_on_running_short_is_shown_once_it_is_asked_for(qtbot, document):
    setup = show(qtbot, SetupEditor(document))
    penalty = named(setup, "Price on running short")
    assert not penalty.isVisible()
    trigger(setup, "add-short-penalty")
    type_into(penalty, "3000")
    assert document.instance.short_penalty == 3000
    type_into(penalty, "")
    assert (document.instance.short_penalty, penalty.isVisible()) == (0, True)


def test_pasted_prices_in_another_unit_wait_for_their_factor(qtbot, editor, document, dialogs):
    click_cell(editor.grid, 0, 0)
    dialogs.expect(answering(qtbot, "Convert"))
    paste("Cargo\tPremium (USD/bbl)\nEarly\t5\n")
    assert document.instance.cargoes[0].premium == pytest.approx(5 / 0.158987295)

    def by_density(dialog):
        qtbot.waitUntil(lambda: not dialog.busy)
        type_into(named(dialog, "Multiply Premium (USD/t) by"), "0.85")
        qtbot.waitUntil(lambda: not dialog.busy)
        click(dialog, "Import")

    dialogs.expect(by_density)
    editor.activateWindow()
    qtbot.waitUntil(editor.isActiveWindow)
    click_cell(editor.grid, 0, 0)
    paste("Cargo\tPremium (USD/t)\nEarly\t40\n")
    assert document.instance.cargoes[0].premium == 34
