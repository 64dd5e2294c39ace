import json
import threading
from dataclasses import replace

import pytest
from pypdf import PdfReader

import fuelplan_gui as fuelplan
from fuelplan_gui.analysis.offers import rank_offers
from fuelplan_gui.cli.main import main
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.findings.award import award_sections
from tests.batches.solver_processes import warm_solvers  # noqa: F401
from tests.known_cases import CASES, load_case
from tests.random_instances import random_instance

TENDER = {
    "North flexible": (45, 10105.54, 10333.192, 12.46, 2638.8375),
    "South flexible": (0, 10333.192, 10105.54, -14.54, 1037.52),
    "South firm": (0, 10730.38, 10105.54, -20.98, None),
    "North firm": (0, 12030.8575, 10105.54, -42.75, None),
}


class InThisProcess:
    def solve(self, requests):
        return [search(each.instance, SolveOptions(gap=0, pins=each.pins)) for each in requests]


def ranked(instance):
    return rank_offers(instance, InThisProcess())


def study(cargoes, top="", more=""):
    """20 are needed if it is mild, which has a chance of 75%, and 50 if it is cold."""
    return from_xml(
        f"""<fuelplan version="1" initial-stock="0" {top}><defaults emergency-price="100"/>
        <periods start="2027-05-01"><period/></periods><cargoes>{cargoes}</cargoes>{more}
        <tree><node name="mild" probability="0.75" thermal-demand="20"/>
        <node name="cold" probability="0.25" thermal-demand="50"/></tree></fuelplan>""".encode()
    )


@pytest.mark.parametrize("solver", ["auto", "highs", "cbc"])
def test_the_tender_has_its_known_figures(capsys, solver):
    assert main(["offers", str(CASES / "tender.xml"), "--json", "--solver", solver]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["objective"] == pytest.approx(10105.54)
    assert [each["cargo"] for each in result["offers"]] == list(TENDER)
    for offer in result["offers"]:
        figures = [
            offer[key] for key in ("ordered", "with", "without", "break_even", "cancel_worth")
        ]
        assert figures == pytest.approx(TENDER[offer["cargo"]], abs=1e-3)
        assert offer["supplier"] == offer["cargo"].split()[0]
        assert offer["cancel_chance"] == (0.6 if "flexible" in offer["cargo"] else None)


def is_ordered_today(instance, cargo, added):
    if cargo.premium is None:
        moved = cargo.with_price(cargo.price + added)
    else:
        moved = cargo.with_premium(cargo.premium + added)
    cargoes = tuple(moved if each.id == cargo.id else each for each in instance.cargoes)
    plan = search(replace(instance, cargoes=cargoes), SolveOptions(gap=0))
    return cargo.id in {order.cargo for order in plan.todays_orders}


def test_the_award_changes_at_each_break_even_price():
    seen = set()
    for seed in range(24):
        instance = random_instance(
            seed, periods=3, branches=2, cargoes=3, terms=True, decimals=True
        )
        last = instance.cargoes[-1]
        if seed % 2 and not last.committed:
            # A window that can be ordered today for period 1, or later for a later period.
            window = replace(last, period=1, last_period=instance.horizon, lead_time=1)
            instance.cargoes = (*instance.cargoes[:-1], window)
        instance.short_penalty = 30.0 * (seed % 4 == 0)
        for offer in ranked(instance).offers:
            cargo, amount = offer.ships[0], offer.break_even
            if amount is None or len(offer.ships) > 1:
                continue
            assert is_ordered_today(instance, cargo, amount - 0.01 * cargo.sign), (seed, cargo)
            if is_ordered_today(instance, cargo, amount + 0.01 * cargo.sign):
                # Ordering it and always cancelling for nothing is a tie with not ordering it.
                assert cargo.cancel and not cargo.cancel.fee, (seed, cargo)
            later = cargo.order_period(cargo.due_periods[-1]) > 0
            kinds = {"risk": instance.risk, "premium": cargo.premium, "window": later}
            seen |= {cargo.direction, bool(offer.ordered), *filter(kinds.get, kinds)}
    assert seen == {"import", "export", True, False, "risk", "premium", "window"}


SHIP = """<import id="{}" period="1" every="1" ships="{}" price="20" sizes="20">
    <cancel cost="1"/></import>"""


@pytest.mark.parametrize(
    "cargoes", [SHIP.format("A", 4), SHIP.format("A", 2) + SHIP.format("B", 2)]
)
def test_equal_ships_are_one_offer_judged_by_the_last_that_is_ordered(cargoes):
    (offer,) = ranked(study(cargoes)).offers
    # Mild cancels two of three ships. With one fewer, cold needs 10 of emergency fuel.
    three, two = 0.75 * 440 + 0.25 * 1200, 0.75 * 420 + 0.25 * 1800
    assert (offer.cargo, offer.ordered) == ("A 2027-05", 60)
    assert (offer.cost_with, offer.cost_without) == pytest.approx((three, two))
    assert offer.cancel_chance == 0.75
    # Only cold takes the third ship, and pays its price.
    assert offer.break_even == pytest.approx((two - three) / (0.25 * 20))


def test_an_offer_that_cannot_be_dropped_or_cannot_fit_has_no_break_even():
    instance = study(
        '<import id="Must" period="1" price="20" sizes="20 30" required="true"/>'
        '<import id="Huge" period="1" price="1" sizes="900"/>'
    )
    instance.defaults |= {"stock-max": 100}
    must, huge = (each.to_json() for each in ranked(instance).offers)
    assert (must["ordered"], must["without"], must["break_even"]) == (30, None, None)
    assert (huge["with"], huge["without"], huge["break_even"]) == (None, must["with"], None)


def test_an_offer_that_would_always_be_cancelled_still_has_a_price_at_which_it_wins():
    dear = '<import id="Dear" period="1" price="500" sizes="20"><cancel cost="2"/></import>'
    (offer,) = ranked(study(dear)).offers
    assert (offer.cancel_chance, offer.break_even, offer.cancel_worth) == (1, -400, 10000 - 2040)


def test_small_prices_get_more_decimals():
    instance = study('<import id="Ship" period="1" price="0.5" sizes="30"/>')
    instance.defaults = {"emergency-price": 0.7777}
    # It saves 20 of emergency fuel if it is mild, and 30 if it is cold.
    assert ranked(instance).offers[0].break_even == pytest.approx(
        0.7777 * 22.5 / 30 - 0.5, abs=1e-5
    )


def test_money_and_risk_are_told_apart():
    instance = study('<import id="Ship" period="1" price="60" sizes="50"/>', 'short-penalty="100"')
    # 3,000 for the ship, against 27.5 of emergency fuel at 100, and as much again in penalty.
    assert (
        "2,500.00 more with risk weighed in (250.00 less in money, with a 100% chance of running "
        "short against 0%)" in award_sections(ranked(instance))[0].sentences[0]
    )


def test_a_study_with_no_plan_exits_with_3(capsys):
    assert main(["offers", str(CASES / "infeasible.xml"), "--json"]) == 3
    result = json.loads(capsys.readouterr().out)
    assert result["objective"] is None and result["explanation"]
    assert {each["with"] for each in result["offers"]} == {None}


def test_stopping_keeps_what_is_known_and_claims_nothing_else():
    stop = threading.Event()
    result = fuelplan.offers(
        load_case("tender"), stop=stop, progress=lambda done, _all: done and stop.set()
    )
    assert result.objective == pytest.approx(10105.54)
    assert {(each.proved, each.break_even) for each in result.offers} == {(False, None)}
    assert "not solved" in award_sections(result)[1].rows[2]


def test_the_pdf_carries_the_award_on_one_page(tmp_path):
    instance, path = load_case("tender"), tmp_path / "award.pdf"
    plan, offers = fuelplan.solve(instance), fuelplan.offers(instance)
    fuelplan.write_report(instance, plan, path, offers=offers, reasons=False)
    (page,) = (text for each in PdfReader(path).pages if "59.46" in (text := each.extract_text()))
    assert page.startswith("The case for the award") and all(name in page for name in TENDER)
    with pytest.raises(fuelplan.InputError, match="Only a PDF"):
        fuelplan.write_report(instance, plan, tmp_path / "award.csv", offers=offers)
    instance.initial_stock = 100
    with pytest.raises(fuelplan.InputError, match="not ranked"):
        fuelplan.write_report(instance, fuelplan.solve(instance), path, offers=offers)


def test_offers_for_different_periods_say_when_they_are_due():
    headings, *rows = award_sections(ranked(load_case("rt1207")))[1].rows
    assert headings[1] == "Due"
    assert {row[0]: row[1] for row in rows}["C22"] == "Period 2"
