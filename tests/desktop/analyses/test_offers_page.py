import pytest

from fuelplan_gui.desktop.analyses import offers_page
from fuelplan_gui.desktop.program.appearance import apply_appearance
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.wording.no_plan import why_no_plan
from tests.desktop.analyses.test_pages import choose, click_row, rows_of
from tests.desktop.driving import click, named, set_initial_stock, trigger
from tests.known_cases import load_case


@pytest.fixture
def tender(document, open_page, findings):
    document.reset(load_case("tender"))
    page = open_page("offers")
    findings(page)
    return page


def test_opening_the_page_ranks_the_offers_and_shows_the_plan(document, tender):
    rows = rows_of(tender.view.tables[0])
    assert [row[0] for row in rows] == [
        "North flexible",
        "South flexible",
        "South firm",
        "North firm",
    ]
    assert rows[0][1:9] == [
        *("North", "45", "chosen", "+227.65"),
        *("index + 47", "index + 59.46", "2,638.84", "60%"),
    ]
    assert document.plan.objective == pytest.approx(10105.54)


def test_ordering_one_pins_it_without_ranking_again(document, tender, findings, monkeypatch):
    monkeypatch.delattr(offers_page, "rank_offers")
    for row, pin, cost in (
        (2, Pin("South firm", 30), 10730.38),
        (1, Pin("South flexible", 38), 10333.192),
    ):
        click_row(tender.view.tables[0], row)
        click(tender, "Order This One")
        assert f"costs {cost - 10105.54:.2f} kUSD more" in findings(tender).splitlines()[0]
        assert (document.pins, document.plan.objective) == ((pin,), pytest.approx(cost))
    click(tender, "Order Nothing")
    findings(tender)
    assert not document.plan.todays_orders
    click(tender, "Unpin All")
    findings(tender)
    assert (document.pins, document.plan.objective) == ((), pytest.approx(10105.54))


def test_an_outdated_ranking_cannot_be_acted_on(document, tender):
    click_row(tender.view.tables[0], 1)
    set_initial_stock(document, 90)
    assert tender.note.text().startswith("Out of date")
    assert not named(tender, "Order This One").isEnabled()


def test_any_size_can_be_pinned_and_pins_that_leave_no_plan_say_why(
    qtbot, document, editor, open_page, findings
):
    page = open_page("offers")
    findings(page)
    click(page, "Choose Sizes")
    choose(named(page, "C12"), "40")
    choose(named(page, "E31"), "no order")
    assert document.pins == (Pin("C12", 40), Pin("E31", 0))
    qtbot.waitUntil(lambda: page.is_current)
    assert why_no_plan(document.instance, document.plan).splitlines()[0] in findings(page)
    trigger(editor, "unpin")
    assert (document.pins, named(page, "C12").currentText()) == ((), "free")


def test_the_ranking_outlasts_a_change_of_language(editor, tender):
    apply_appearance("es")
    try:
        editor.rebuild()
        page = editor.workbench.analyses.pages["offers"]
        assert page.ranking and rows_of(page.view.tables[0])[0][6] == "índice + 59,46"
    finally:
        apply_appearance("en")
