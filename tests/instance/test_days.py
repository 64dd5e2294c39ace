"""Days of arrival and deadlines in days: their checks, and how edits move them."""

from dataclasses import replace
from datetime import date

import pytest

import fuelplan_gui
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.edits.calendar_edits import set_calendar
from fuelplan_gui.instance.edits.period_edits import insert_period, remove_period
from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.rules import Event, Rule
from tests.known_cases import CASES, load_case

EARLY = 'arrives="2027-02-10" premium="36" sizes="45" notice-days="30"'


def problems_with(attributes):
    text = (CASES / "days.xml").read_text().replace(EARLY, f'premium="36" sizes="45" {attributes}')
    try:
        return [str(problem) for problem in check(from_xml(text.encode()))]
    except InputError as error:
        return [str(problem) for problem in error.problems]


@pytest.mark.parametrize(
    ("attributes", "told"),
    [
        ('arrives="2027-03-01"', "error: It arrives on 1 Mar 2027, which is in period 3"),
        ('arrives="10/02" notice-days="3"', "is not a date"),
        ('notice-days="30"', "error: A deadline in days needs the day"),
        ('arrives="2027-02-10" last-period="3"', "error: A day of arrival is for a cargo of one"),
        ('arrives="2027-02-10" every="1"', "error: A day of arrival is for a cargo of one"),
        ('arrives="2027-02-10" notice="0" notice-days="3"', "error: Give the notice either"),
        ('arrives="2027-02-10" lead-time="0" lead-days="3"', "error: Give the lead time either"),
        ('arrives="2027-02-10" lead-days="99999999"', "expected from 0 to 3660"),
        ('arrives="2027-02-10" lead-days="42"', "warning: Its order date, 30 Dec 2026, has passed"),
        ('arrives="2027-02-10" notice-days="42"', "delayed lapsed on 30 Dec 2026"),
        ('ships="2"', "error: Only a standing offer"),
        ('every="1" ships="11"', "from 1 to 10"),
        ('every="1" ships="0"', "from 1 to 10"),
    ],
)
def test_one_slip_gives_one_clear_message(attributes, told):
    (problem,) = problems_with(attributes)
    assert "cargo Early" in problem and told in problem


def test_a_deadline_on_the_eve_of_period_1_is_in_time():
    assert problems_with('arrives="2027-02-10" lead-days="41" notice-days="41"') == []


@pytest.mark.parametrize(("days", "period"), [(11, 0), (10, 1), (0, 1)])
def test_a_period_decides_only_if_it_is_over_by_the_deadline(days, period):
    early = load_case("days").cargoes[0]
    assert replace(early, notice_days=days).change_period(2) == period


def arrivals(instance):
    assert not [each for each in check(instance) if each.severity == "error"]
    return [cargo.arrives for cargo in instance.cargoes]


def test_days_stay_in_their_periods_through_edits_of_the_calendar():
    instance = load_case("days")
    before = arrivals(instance)
    undo, _change = apply(instance, insert_period(instance, 3))
    assert arrivals(instance) == [*before[:2], date(2027, 4, 20)]
    apply(instance, undo)
    apply(instance, remove_period(instance, 1).steps)
    assert arrivals(instance) == before
    apply(instance, set_calendar(instance, Calendar(date(2028, 4, 1))))
    assert arrivals(instance) == [date(2028, 4, 10), date(2028, 4, 25), date(2028, 5, 20)]
    with pytest.raises(InputError, match="days of arrival of Early"):
        set_calendar(instance, None)


def test_a_rule_follows_one_ship_to_another_calendar():
    instance = load_case("ships")
    instance.rules = (Rule("at-most", (Event("ordered", "Spot 2027-02 #2"),), 0),)
    apply(instance, set_calendar(instance, Calendar(date(2027, 6, 1))))
    assert instance.rules[0].cargoes == ["Spot 2027-07 #2"]


def test_a_script_gives_them_as_keywords():
    builder = fuelplan_gui.Builder(replace(load_case("days"), cargoes=()), short_penalty=50)
    terms = {"period": 2, "premium": 36, "sizes": [45]}
    builder.add_cargo("A", **terms, supplier="North", arrives="2027-02-25", lead_days=20)
    builder.add_cargo("B", **terms, every=1, ships=2)
    study = builder.build()
    assert (study.short_penalty, study.cargo("A").order_period(2)) == (50, 1)
    assert study.cargo("B 2027-03 #2").period == 3
