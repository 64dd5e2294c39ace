import re
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QUrl

from fuelplan_gui.desktop.results.summary import PlanSummary
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Plan
from tests.desktop.driving import set_initial_stock, show
from tests.desktop.results.showing import give, solve, solved_document
from tests.known_cases import load_case
from tests.solved_cases import plan_named


def text_of(summary):
    return " ".join(summary.body.toPlainText().split())


def test_orders_come_first_then_costs(qtbot):
    summary = show(qtbot, PlanSummary(solved_document()), (330, 300))
    assert summary.heading.text() == "Optimal plan"
    assert text_of(summary).startswith(
        "ORDER TODAY C11 20 import, for Period 1 10,800.00 at 540 "
        "C22 20 import, for Period 2 11,200.00 at 560 "
        "Already committed: C21 (20), C31 (10) SUPPLY on this tree, at any time "
        "Stock today 80 Chance of running short 0%"
    )
    assert "Expected cost 39,509.73" in text_of(summary).partition("MONEY")[2]
    assert "Cancellations" not in text_of(summary)
    summary.body.anchorClicked.emit(QUrl("fold"))
    # 6% x 20 x 1000
    assert "Cancellations 1,200.00" in text_of(summary)


def test_each_state_has_its_own_words_and_look(qtbot, document):
    document.instance.dismissed_cautions = ("low-final-value",)
    summary = show(qtbot, PlanSummary(document), (330, 300))
    stopped = replace(plan_named("rt1207"), status="feasible", gap=0.031)
    seen = [(summary.heading.text(), text_of(summary))]
    colours = [summary.heading.palette().windowText().color().name()]
    for plan, final in (
        (stopped, False),
        (stopped, True),
        (plan_named("rt1207"), True),
        (Plan("infeasible", explanation="After <b>dry, the tank is empty."), True),
        (Plan("no-plan"), True),
    ):
        # A worse result would not replace the one before.
        document.result = None
        give(document, plan, final=final)
        seen.append((summary.heading.text(), text_of(summary)))
        colours.append(summary.heading.palette().windowText().color().name())
    assert len({heading for heading, _text in seen}) == 6
    assert len(set(colours[:5])) == 5
    assert seen[2][1].startswith("Gap: no plan is more than 3.1% better. ORDER TODAY")
    assert "After &lt;b&gt;dry, the tank is empty." in summary.trouble.text()
    assert "allow more time" in seen[5][1]


def test_out_of_date_until_the_edit_is_undone(qtbot):
    document = solved_document()
    summary = show(qtbot, PlanSummary(document))
    set_initial_stock(document, 90)
    assert summary.heading.text().startswith("Out of date")
    assert "39,509.73" in text_of(summary)
    document.history.undo()
    assert summary.heading.text() == "Optimal plan"
    document.reset(load_case("delay"))
    assert summary.heading.text() == "No plan yet"
    assert "C11" not in text_of(summary)


def test_a_pin_and_what_it_changed(qtbot):
    document = solved_document()
    summary = show(qtbot, PlanSummary(document))
    document.set_pins([Pin("C11", 30)])
    solve(document)
    assert summary.heading.text() == "Best plan with the pinned orders"
    assert "Pinned orders: C11 = 30." in text_of(summary)
    assert re.search(
        r"214\.28 \(0\.5%\) more than the previous plan\. C11: 20 → 30", text_of(summary)
    )


def test_names_are_not_markup(qtbot):
    summary = show(qtbot, PlanSummary(solved_document("awkward")))
    assert "Order nothing today. Already committed: <b>$x^$ & Ñandú (20)" in text_of(summary)


def test_a_calendar_gives_todays_orders_their_date(qtbot, document):
    document.instance.calendar = Calendar(date(2027, 3, 1))
    summary = show(qtbot, PlanSummary(document))
    give(document, plan_named("rt1207"))
    assert "C22 20 import, for April 2027; order by 28 Feb 2027" in text_of(summary)
    assert summary.title.text() == "Plan for March 2027"


def test_it_says_when_todays_orders_are_settled_though_the_cost_is_not(qtbot):
    document = solved_document()
    summary = show(qtbot, PlanSummary(document), (330, 300))
    unproved = replace(document.plan, status="feasible", gap=0.002)
    document.result = None
    give(document, replace(unproved, orders_settled=False), final=False)
    assert summary.heading.text() == "Best plan so far, still improving…"
    assert "ruled out" not in text_of(summary)
    give(document, replace(unproved, orders_settled=True), final=False)
    assert summary.heading.text() == "Today's orders are settled; still working on the cost…"
    assert "Every other choice of today's orders is ruled out. Gap:" in text_of(summary)
