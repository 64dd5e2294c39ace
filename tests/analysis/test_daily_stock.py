"""June has 30 days, and 2 t are used on each. The tanks hold from 20 to 100 t. All by hand."""

from datetime import date

import pytest

import fuelplan_gui as fuelplan
from fuelplan_gui.analysis.cautions import cautions_of
from fuelplan_gui.analysis.daily_stock import daily_stocks
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.cautions import caution_text

JUNE = '<node name="usual" probability="1" thermal-demand="60">{}</node>'
JULY = '<node name="usual" probability="1" thermal-demand="0"/>'


def ship(day, name="Ship", volume=60, tag="import"):
    arrives = f'arrives="2027-06-{day:02}"' if day else ""
    return f'<{tag} id="{name}" period="1" {arrives} price="1" volume="{volume}"/>'


def study(cargoes, stock=50, tree=JUNE, defaults=""):
    return from_xml(
        f"""<fuelplan version="1" initial-stock="{stock}" volume-unit="t">
        <defaults stock-min="20" stock-max="100" {defaults}/>
        <periods start="2027-06-01"><period/><period/></periods><cargoes>{cargoes}</cargoes>
        <tree>{tree.replace("{}", JULY)}</tree></fuelplan>""".encode()
    )


def caution(instance):
    found = [each for each in cautions_of(instance, search(instance)) if each.kind == "daily-stock"]
    return caution_text(instance, found[0]) if found else ""


def test_a_cargo_comes_on_its_day_and_the_rest_is_spread():
    instance = study(ship(10) + ship(20, "Sale", 15, "export") + ship(None, "Undated", 30))
    (june,) = daily_stocks(instance, search(instance))
    stocks = dict(zip(june.days, june.stocks()[0], strict=True))
    expected = {9: 41, 10: 100, 19: 91, 20: 75, 30: 65}
    assert {day: stocks[date(2027, 6, day)] for day in expected} == pytest.approx(expected)


@pytest.mark.parametrize("day", [None, 5, 16])
def test_a_date_that_works_raises_no_caution(day):
    assert caution(study(ship(day))) == ""


WOULD_WORK = "It would keep within the limits with Ship on any day from 5 Jun 2027 to 16 Jun 2027."


def test_a_late_ship_runs_the_tanks_down():
    assert caution(study(ship(25))) == (
        "With Ship on 25 Jun 2027, the daily stock falls under its limit from 16 Jun 2027, by up "
        f"to 18 t, with a chance of 100%. {WOULD_WORK}"
    )


def test_an_early_ship_does_not_fit():
    assert caution(study(ship(3))) == (
        "With Ship on 3 Jun 2027, the daily stock rises over its limit from 3 Jun 2027, by up to "
        f"4 t, with a chance of 100%. {WOULD_WORK}"
    )


def test_where_no_day_suits_every_outcome_the_best_days_are_given():
    # It fits from the 20th if it is mild, and is needed by the 11th if it is cold. Each day after
    # the 11th saves 75% of 0.5 t, but costs 25% of 3 t.
    tree = """<node name="mild" probability="0.75" thermal-demand="15">{}</node>
        <node name="cold" probability="0.25" thermal-demand="90">{}</node>"""
    assert caution(study(ship(15), tree=tree)).endswith(
        "No day for one cargo suits every outcome. It comes closest with Ship on 11 Jun 2027."
    )


def test_planned_emergency_fuel_comes_when_it_is_needed():
    # 40 t of it last until the 20th. Spread evenly, it would leave the tanks low from the 1st.
    assert caution(study(ship(21, volume=20), stock=20, defaults='emergency-price="9"')) == ""
    assert "from 21 Jun" in caution(
        study(ship(22, volume=20), stock=20, defaults='emergency-price="9"')
    )


def test_a_stock_that_opens_outside_the_limits_is_not_blamed_on_a_date():
    assert caution(study(ship(30, volume=5), stock=130)) == ""


def test_a_delayed_cargo_keeps_its_day_of_the_month():
    late = """<import id="Late" period="1" arrives="2027-06-12" price="1" volume="30">
        <delay periods="1"/></import><import id="July" period="2" price="-1" sizes="1"/>"""
    instance = study(late, stock=90, defaults='holding-cost="0.1"')
    june, july = daily_stocks(instance, search(instance))
    assert (june.dates, july.dates) == ({}, {"Late": date(2027, 7, 12)})


def test_python_has_the_chart_and_the_caution():
    instance = study(ship(25))
    plan = fuelplan.solve(instance)
    assert "16 Jun 2027" in plan.to_json()["cautions"]["daily-stock"]
    (axes,) = fuelplan.chart(instance, plan, "day-by-day").axes
    (path,) = axes.collections[0].get_segments()
    assert path[[0, 24, 25, 30], 1] == pytest.approx([50, 2, 60, 50])
    instance = study(ship(None))
    instance.calendar = None
    with pytest.raises(fuelplan.InputError, match="calendar"):
        fuelplan.chart(instance, fuelplan.solve(instance), "day-by-day")
