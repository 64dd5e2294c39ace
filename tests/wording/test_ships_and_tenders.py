"""What a buyer reads about equal ships and a tender."""

from dataclasses import replace

from fuelplan_gui.analysis.balance import balance_of
from fuelplan_gui.analysis.order_reasons import reason_for
from fuelplan_gui.analysis.rules_of_thumb import what_to_do
from fuelplan_gui.analysis.solved import Solved
from fuelplan_gui.charts.costs import draw_scenario_costs
from fuelplan_gui.desktop.canvas.solved import SolvedTree
from fuelplan_gui.desktop.next_month.changes import changes
from fuelplan_gui.instance.checks.trap_checks import cheaper_cargo_price
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import set_language
from fuelplan_gui.next_month.facts import as_planned
from fuelplan_gui.next_month.step import move_on
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.assumptions import cargoes_section
from fuelplan_gui.wording.balance import balance_lines, in_millions
from fuelplan_gui.wording.findings.award import award_figures, award_sections
from fuelplan_gui.wording.order_reasons import reason_text
from fuelplan_gui.wording.rules_of_thumb import advice_sentence
from tests.analysis.test_offers import ranked, study
from tests.known_cases import load_case
from tests.solved_cases import drawn, solved


def test_equal_ships_share_an_instruction():
    instance, plan = solved("ships")
    told = [advice_sentence(instance, each) for each in what_to_do(instance, plan)]
    assert told[:3] == [
        "Today, order 3 ships of Spot for February 2027 (30 + 30 + 20 thousand m³).",
        "After wet, order 2 ships of Spot for March 2027 (30 + 20 thousand m³).",
        "After wet, cancel Spot 2027-02 #2 and Spot 2027-02 #3.",
    ]


def test_equal_ships_share_a_line_of_the_tree_and_are_each_counted():
    tree = SolvedTree(*solved("ships"))
    (note,), _brief = tree.notes(ROOT)
    assert note[:2] == ("order 3 ships of Spot:", "80")
    _full, brief = tree.notes(tree.instance.tree.find(["wet"]))
    assert brief[1][0] == "cancel 2 cargoes"


def test_a_reason_names_every_cargo_that_takes_the_place_of_one():
    instance = study(
        '<import id="Large" period="1" price="10" sizes="50"/>'
        '<import id="A" period="1" price="11" sizes="30"/>'
        '<import id="B" period="1" price="11" sizes="20"/>'
    )
    reason = reason_for(instance, search(instance), "Large", SolveOptions(), search)
    assert reason_text(instance, reason).endswith("50.00 dearer, and A and B are bought instead.")


def test_the_runner_up_has_its_winning_price_beside_it():
    runner_up = award_figures(ranked(load_case("tender")))[-1]
    assert "It would win below index + 27.46" in runner_up.remark


def test_a_notice_that_ends_before_any_demand_is_known_is_explained():
    """Early's notice ends on 11 January, and Late's on 5 February."""
    last = award_sections(ranked(load_case("days")))[0].sentences[-1]
    assert last.startswith("The right to cancel Early is worth nothing here")


def test_a_cheap_offer_is_no_trap_if_holding_it_costs_more_than_it_gains():
    """North firm, at 31, is held for a month at 5 before the last. Spot, at 44, is not held."""
    tender = load_case("tender")
    assert cheaper_cargo_price(replace(tender, final_stock_premium=35.0)) is None
    assert cheaper_cargo_price(replace(tender, final_stock_premium=37.0)) == 681


def test_the_assumptions_give_months_units_and_the_first_cargo_that_is_on_offer():
    ((_name, due, *_figures, terms),) = cargoes_section(load_case("ships")).rows[1:]
    assert due == "February 2027, every month"
    assert "ordered 2 months ahead" in terms and "notice of 1 month" in terms
    rule = replace(load_case("take-or-pay").rules[0], min=60.0, max=None, penalty=50.0)
    assert "60 m³ in all" in rule.sentence("m³", "USD") and "50 USD" in rule.sentence("m³", "USD")


def test_only_large_sums_of_the_balance_are_in_millions():
    instance, plan = solved("ships")
    lines = balance_lines(instance, balance_of(instance, plan))
    assert in_millions(instance, lines) == lines
    lines[-2] = lines[-2]._replace(figures=[0.0, 62_100_000.0, 500_000.0], total=62_600_000.0)
    cash = in_millions(instance, lines)[-2]
    assert cash[1:] == ("Cash spent (million kUSD)", "millions", [0, 62.1, 0.5], 62.6)


def test_a_long_name_fits_beside_a_low_chart():
    set_language("es")
    try:
        axes, _traces = drawn(draw_scenario_costs, *solved("ships"), inches=(10, 1.9))
    finally:
        set_language("en")
    assert axes.yaxis.label.get_window_extent().y1 <= axes.figure.bbox.y1


def test_next_month_has_one_card_for_equal_ships_and_no_gap_in_its_headline():
    instance, plan = solved("ships")
    made = move_on(instance, as_planned(instance, plan, outcome=instance.tree.find(["dry"])))
    found = changes(Solved(instance, plan), {}, made, Solved(made.study, search(made.study)))
    assert found.figures[0].label.endswith("Spot, 3 ships for March 2027")
    assert found.figures[0].remark == "import; order by 31 Jan 2027; 30 + 30 + 30"
    assert [*found.lead, *found.sections[0].sentences][0] == "Optimal plan."
