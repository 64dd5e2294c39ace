"""The one reader of dates."""

import pytest

import fuelplan_gui
from fuelplan_gui.cli.main import main
from fuelplan_gui.instance.written_dates import read_dates


def firsts(text, likelier="future"):
    return {tuple(span.first) for span in read_dates(text, likelier)}


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("2027-05-12T08:00Z", {(2027, 5, 12)}),
        ("Miércoles 12 de mayo de 2027", {(2027, 5, 12)}),
        ("2027M05", {(2027, 5, None)}),
        ("03/04/2027", {(2027, 4, 3), (2027, 3, 4)}),
        ("May-27", {(2027, 5, None), (None, 5, 27)}),
        ("Semana 20 2027", {(2027, 5, 17)}),
        ("Week of 17 May", {(None, 5, 17)}),
        ("10-12 May", {(None, 5, 10)}),
        ("46154", {(2026, 5, 12)}),
        ("30 February 2027", set()),
        ("Week 3", set()),
    ],
)
def test_a_text_gives_all_its_readings(text, days):
    assert firsts(text) == days


def test_the_caller_says_which_century_is_likelier():
    assert firsts("1 May 85", "past") == {(1985, 5, 1)}
    assert firsts("1 May 85", "future") == {(2085, 5, 1)}


def test_a_start_means_the_same_to_tree_and_to_import(tmp_path):
    history, offers = tmp_path / "history.csv", tmp_path / "offers.csv"
    rows = [f"{year}-{month:02},{year % 7 + month}" for year in (2001, 2002) for month in (5, 6)]
    history.write_text("\n".join(["Month,Demand", *rows]))
    offers.write_text("Cargo,Period,Price,Sizes\nA,1,600,20")
    one, other = str(tmp_path / "one.xml"), str(tmp_path / "other.xml")
    assert main(["tree", str(history), "--branches", "1,1", "--start", "1 May 60", "-o", one]) == 0
    assert main(["import", str(offers), other, "--start", "1 May 60"]) == 0
    assert {str(fuelplan_gui.load(path).calendar.start) for path in (one, other)} == {"2060-05-01"}
