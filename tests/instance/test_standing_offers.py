from dataclasses import replace
from datetime import date

import pytest

from fuelplan_gui.cli.main import main
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.edits import cargo_edits, period_edits
from fuelplan_gui.instance.edits.calendar_edits import set_calendar
from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.standing_offers import written_out
from tests.renaming import rename_cargo

JUNE_TERMS = '<terms cargo="Spot 2027-06" price="9"/>'
LINKED = '<implies><ordered cargo="Spot 2027-05"/><ordered cargo="Spot 2027-06"/></implies>'


def study(offer='period="1" every="1" sizes="5"', rules="", terms="", others=""):
    """March to June 2027, with the terms in June."""
    node = '<node name="a" probability="1">'
    return from_xml(
        f"""<fuelplan version="1" initial-stock="0">
        <periods start="2027-03-01">{"<period/>" * 4}</periods>
        <cargoes><import id="Spot" price="10" {offer}/>{others}</cargoes><rules>{rules}</rules>
        <tree>{node * 4}{terms}{"</node>" * 4}</tree></fuelplan>""".encode()
    )


def named_in(instance):
    tree = instance.tree
    in_terms = [terms.cargo for each in tree.walk() for terms in tree[each].terms]
    return [event.cargo for rule in instance.rules for event in rule.events], in_terms


@pytest.mark.parametrize(
    ("offer", "months"),
    [
        ('period="1" every="1" sizes="5"', [3, 4, 5, 6]),
        ('period="1" every="2" sizes="5" lead-time="2"', [5]),
        ('period="2" every="1" volume="5" last-period="3"', [4, 5]),
        ('period="2" every="2" sizes="5" last-period="99999999999"', [4, 6]),
        ('period="7" every="1" sizes="5"', []),
    ],
)
def test_the_cargoes_that_an_offer_stands_for(offer, months):
    instance = study(offer)
    assert check(instance) == []
    found = [(cargo.id, cargo.period, cargo.last_period) for cargo in instance.dated_cargoes]
    assert found == [(f"Spot 2027-0{month}", month - 2, None) for month in months]


@pytest.mark.parametrize("stamp", ["2027-08", "2028-01", "2027-02", "2027-13", "2027-07-01"])
def test_a_dated_name_that_the_offer_will_never_use_is_free(stamp):
    other = f'<import id="Spot {stamp}" period="4" price="10" volume="5"/>'
    assert check(study('period="1" every="2" last-period="9" sizes="5"', others=other)) == []


def test_a_rule_that_names_the_offer_counts_each_cargo_once():
    rule = '<at-most count="1"><ordered cargo="Spot 2027-04"/><ordered cargo="Spot"/></at-most>'
    instance = study('period="2" every="1" last-period="3" sizes="5"', rule)
    assert check(instance) == []
    assert named_in(written_out(instance))[0] == ["Spot 2027-04", "Spot 2027-05"]


@pytest.mark.parametrize(
    ("instance", "problem"),
    [
        (replace(study(), calendar=None), "error: A standing offer needs a calendar"),
        (study('period="1" every="0" sizes="5"'), "error: The number of periods between"),
        (study('period="3" last-period="2" every="1" sizes="5"'), "error: The offer ends in"),
        (study(terms='<terms cargo="Spot" price="9"/>'), "error: Spot is a standing offer"),
        (study(rules=LINKED.replace(" 2027-05", "")), "error: Spot is a standing offer"),
        (study(rules=LINKED.replace("-05", "-09")), "error: The standing offer Spot has no cargo"),
        (
            study(others='<import id="Spot 2027-04" period="1" price="10" volume="5"/>'),
            "is the name of a cargo of the standing offer Spot",
        ),
        (
            study(others='<import id="Spot 2027-08" period="4" price="10" volume="5"/>'),
            'warning: "Spot 2027-08" is the name of a later cargo of the standing offer Spot',
        ),
        (
            study(rules='<at-most count="1"><ordered cargo="Spot"/></at-most>'),
            "warning: The standing offer Spot goes on past the last period",
        ),
    ],
)
def test_the_problems_of_an_offer(instance, problem):
    (found,) = check(instance)
    assert problem in str(found)


@pytest.mark.parametrize(
    ("edit", "first", "second"),
    [
        (lambda s: set_calendar(s, Calendar(date(2027, 4, 1))), "Spot 2027-06", "Spot 2027-07"),
        (
            lambda s: set_calendar(s, Calendar(date(2027, 5, 17), "week")),
            "Spot 2027-05-31",
            "Spot 2027-06-07",
        ),
        (lambda s: rename_cargo(s, 0, "Gulf"), "Gulf 2027-05", "Gulf 2027-06"),
        (lambda s: period_edits.insert_period(s, 1), "Spot 2027-05", "Spot 2027-06"),
        (lambda s: period_edits.insert_period(s, 4), "Spot 2027-05", "Spot 2027-07"),
        (lambda s: period_edits.remove_period(s, 1).steps, "Spot 2027-05", "Spot 2027-06"),
        (lambda s: period_edits.remove_period(s, 2).steps, "Spot 2027-04", "Spot 2027-05"),
    ],
)
def test_rules_and_terms_follow_an_offers_cargoes(edit, first, second):
    instance = study(rules=LINKED, terms=JUNE_TERMS)
    undo, _change = apply(instance, edit(instance))
    assert named_in(instance) == ([first, second], [second])
    assert check(instance) == []
    apply(instance, undo)
    assert instance == study(rules=LINKED, terms=JUNE_TERMS)


@pytest.mark.parametrize(
    "remove",
    [lambda s: cargo_edits.delete_cargoes(s, {0}), lambda s: period_edits.remove_period(s, 4)],
)
def test_rules_and_terms_go_with_an_offers_cargoes(remove):
    instance = study(rules=LINKED, terms=JUNE_TERMS)
    removal = remove(instance)
    apply(instance, removal.steps)
    assert named_in(instance) == ([], [])
    assert any("The rule" in loss for loss in removal.losses)


def test_removing_the_first_period_keeps_the_dates_of_an_offer():
    instance = study('period="1" every="2" last-period="3" sizes="5"')
    apply(instance, period_edits.remove_period(instance, 1).steps)
    assert [(cargo.id, cargo.period) for cargo in instance.dated_cargoes] == [("Spot 2027-05", 2)]


def test_check_says_once_that_there_are_too_many_cargoes(tmp_path, capsys):
    offer = '<import id="O{}" period="1" every="1" ships="10" price="7" sizes="5"/>'
    (path := tmp_path / "study.xml").write_text(
        f"""<fuelplan version="1" initial-stock="5"><periods start="2027-01-01"><period/></periods>
        <cargoes>{"".join(map(offer.format, range(201)))}</cargoes>
        <tree><node name="a" probability="1"/></tree></fuelplan>"""
    )
    assert main(["check", str(path)]) == 2
    assert capsys.readouterr().out.count("2,010 cargoes") == 1
