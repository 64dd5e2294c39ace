"""Tenders as suppliers write them: bare quantities, days, other units, and names that recur."""

from dataclasses import replace
from datetime import date

import pytest

from fuelplan_gui.cli.main import main
from fuelplan_gui.formats.tables.workbook import to_workbook
from fuelplan_gui.formats.tables.workbook_reading import from_workbook
from fuelplan_gui.formats.tables.workbooks.reading import read_workbook
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.formats.xml_writer import save
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cancel, Cargo, Delay
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.language import set_language
from tests.formats.tables.making import FILES
from tests.known_cases import load_case

TENDER = (FILES / "tender.csv").read_text()
IN_SPANISH = (
    "Proveedor;Oferta;Ventana de entrega;Cantidad (m³);Prima (USD/m³);Cancelación (USD/m³);"
    "Preaviso de cancelación (días);Tolerancia\n"
    + TENDER.split("\n", 1)[1].replace(",", ";").replace("10-14 Feb", "del 10 al 14 de febrero de")
)
OFFERED = ("--quantity", "offered")


@pytest.fixture
def take(tmp_path, capsys):
    """Import a table into January to March 2027. Give the study or None, and what was said."""

    def run(table, *flags, **fields):
        base = replace(load_case("days"), cargoes=(), volume_unit="m³", currency="USD")
        path, out = tmp_path / "table.csv", tmp_path / "out.xml"
        save(replace(base, **{"final_stock_premium": 0.0, **fields}), tmp_path / "base.xml")
        path.write_text(table, encoding="utf-8")
        out.unlink(missing_ok=True)
        main(["import", str(path), str(out), "--into", str(tmp_path / "base.xml"), *flags])
        return load(out) if out.exists() else None, capsys.readouterr().err

    return run


@pytest.mark.parametrize("table", [TENDER, IN_SPANISH], ids=["English", "Spanish"])
def test_a_tender_gives_offers_with_suppliers_days_and_the_award(take, table):
    study, said = take(table, *OFFERED, "--award", "1")
    assert said == ""
    assert [each.supplier for each in study.cargoes] == ["North", "North", "South", "South", "East"]
    assert study.cargoes[3] == Cargo(
        "S2 cancellable",
        period=2,
        sizes=(38000,),
        cancel=Cancel(4),
        premium=42,
        tolerance=0.1,
        supplier="South",
        arrives=date(2027, 2, 10),
        notice_days=30,
    )
    events = tuple(Event("ordered", each.id) for each in study.cargoes)
    assert study.rules == (Rule("at-most", events, 1),)


def test_without_its_flags_the_command_does_as_before_and_names_them(take):
    study, said = take(TENDER)
    assert all(each.committed for each in study.cargoes)
    assert "--quantity offered|bought" in said
    study, said = take(TENDER, *OFFERED)
    assert not study.rules
    assert "--award N" in said
    assert take(TENDER, "--quantity", "bought")[1] == ""


def test_importing_again_keeps_one_award_and_drops_it_with_its_offers(take):
    first, _said = take(TENDER, *OFFERED, "--award", "1")
    own = {"cargoes": first.cargoes, "rules": first.rules}
    assert take(TENDER, *OFFERED, **own)[1] == ""
    assert [rule.count for rule in take(TENDER, *OFFERED, "--award", "2", **own)[0].rules] == [2]
    study, said = take("Cargo,Period,Sizes,Premium\nNew,3,30,35", "--replace-offers", **own)
    assert not study.rules
    assert "is deleted" in said


@pytest.mark.parametrize(
    ("heading", "due", "cell", "periods", "days", "told"),
    [
        ("Notice (days)", "20 Mar 2027", "30", 0, 30, ""),
        ("Days of notice", "20 Mar 2027", "30", 0, 30, ""),
        ("Preaviso en días", "20 Mar 2027", "0", 0, 0, ""),
        ("Notice", "20 Mar 2027", "45 days", 0, 45, ""),
        ("Notice, weeks", "20 Mar 2027", "3", 0, 21, ""),
        ("Notice (months)", "20 Mar 2027", "1", 1, None, ""),
        ("Notice (days)", "March 2027", "30", 2, None, "30 days counts from the middle"),
        ("Notice (days)", "3", "15", 1, None, "becomes 1 month."),
        ("Notice (days)", "3", "16", 2, None, "becomes 2 months."),
        ("Notice\n,,,,days", "20 Mar 2027", "30", 0, 30, ""),
        ("Notice", "3", "30", 30, None, "If it is in days"),
    ],
)
def test_days_are_never_read_as_periods(take, heading, due, cell, periods, days, told):
    heading = f'"{heading}"' if ", " in heading else heading
    study, said = take(f"Cargo,Due,Sizes,Premium,{heading}\nA,{due},30,35,{cell}")
    assert (study.cargoes[0].notice, study.cargoes[0].notice_days) == (periods, days)
    assert told in said


def test_other_durations_follow_the_studys_step(take):
    table = "Cargo,Due,Sizes,Premium,Lead time (months),Delay (days)\nA,2,30,35,1,14"
    study, said = take(table, calendar=Calendar(date(2027, 1, 4), "week"))
    # 30 days from the middle of a week are 4.8 weeks.
    assert (study.cargoes[0].lead_time, study.cargoes[0].delays) == (5, (Delay(2),))
    assert "14 days becomes 2 weeks" in said
    study, said = take("Cargo,Due,Sizes,Premium,Notice (working days)\nA,2,30,35,10")
    assert study is None
    assert "Give calendar days" in said


def test_a_laycan_beside_the_month_gives_the_day_and_a_first_of_the_month_does_not(take):
    table = "Cargo,Month,Laycan,Sizes,Premium\nA,2,10-14 Feb,30,35"
    assert take(table)[0].cargoes[0].arrives == date(2027, 2, 10)
    assert take("Cargo,Month,Sizes,Premium\nA,2027-02-01,30,35")[0].cargoes[0].arrives is None
    spanning = "Cargo,Laycan,Sizes,Premium\nA,27 Feb-3 Mar,30,35"
    assert take(spanning, "--laycan", "last")[0].cargoes[0].arrives == date(2027, 3, 1)
    assert take(spanning, "--laycan", "window")[0].cargoes[0].arrives is None


@pytest.mark.parametrize(
    ("heading", "units", "told"),
    [
        ("Premium (USD/bbl)", {}, "a factor of 6.289811."),
        ("Premium US$ per barrel", {}, "a factor of 6.289811."),
        ("Premium (c/gal)", {}, "a factor of 2.641721."),
        ("Premium (USD/t)", {}, "from a density"),
        ("Premium (EUR/m3)", {}, "exchange rate"),
        ("Premium (USD/m3)", {"currency": "kUSD"}, "a factor of 0.001."),
        ("Premium (USD/m3)", {"currency": "kUSD", "volume_unit": "thousand m³"}, ""),
        ("Premium (USD/m3)", {"currency": "miles de USD", "volume_unit": "miles de m³"}, ""),
        ("Premium ($/cbm, FOB)", {}, ""),
    ],
)
def test_another_unit_is_never_ignored(take, heading, units, told):
    study, said = take(f"Cargo;Due;Sizes;{heading}\nA;2;30;5", **units)
    assert study.cargoes[0].premium == 5
    assert (told in said and "--convert COLUMN=FACTOR" in said) if told else not said


def test_columns_are_converted_by_heading_letter_or_meaning(take):
    table = "Cargo,Due,Sizes (kbbl),Prima (USD/bbl),Cancellation fee (USD/bbl)\nA,2,200;300,5,2"
    flags = ("--convert", "Sizes (kbbl)=159", "--convert", "premium=6.29", "--convert", "E=6.29")
    study, said = take(table, *flags)
    assert study.cargoes == (
        Cargo("A", period=2, sizes=(31800, 47700), premium=31.45, cancel=Cancel(12.58)),
    )
    assert "--convert" not in said
    for flag, cause in (("Due=2", "cannot be converted"), ("D=0", "above 0"), ("Z=2", "no column")):
        study, said = take(table, "--convert", flag)
        assert study is None
        assert cause in said


def test_a_ship_that_comes_twice_is_told_apart_by_its_dates(take):
    table = (FILES / "same_ship_twice.csv").read_text()
    study, said = take(table, "--map", "Vessel=cargo", "--map", "Arrival=period")
    assert study is None
    assert "Blue Heron (2027-05-04) and Blue Heron (2027-07-09)" in said
    assert 'No column gives "Price"' in said
    assert "also in row" not in said


def test_a_quantity_that_is_no_number_is_quoted_whole(take):
    assert '"N/A" is not a number' in take(TENDER.replace("38000", "N/A"), *OFFERED)[1]


def test_offers_with_no_names_take_their_suppliers(take):
    table = "Seller,Due,Sizes,Premium\nNorth,2,30,35\nNorth,2,45,33\nSouth,2,30,36"
    assert [each.id for each in take(table)[0].cargoes] == ["North 1", "North 2", "South"]


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("name", ["ships", "days", "tender", "short-penalty"])
def test_the_workbook_keeps_the_new_terms(name, language):
    set_language(language)
    study = load_case(name)
    again, _warnings = from_workbook(read_workbook(to_workbook(study)))
    assert (again.cargoes, again.short_penalty) == (study.cargoes, study.short_penalty)


def test_the_workbook_has_no_column_for_a_term_that_is_not_used():
    sheets = {grid.name: grid for grid in read_workbook(to_workbook(load_case("tender")))}
    assert "Supplier" in sheets["Cargoes"].lines[0]
    assert not {"Ships", "Arrives", "Notice in days"} & set(sheets["Cargoes"].lines[0])


@pytest.mark.parametrize(
    "headings",
    [
        "Bid,Delivery date,Offered quantity [m³],Premium,Order lead time (weeks),Cost to cancel",
        "Oferta,Entrega,Volumen ofertado (m3),Prima,Plazo de pedido (semanas),Costo de cancelar",
    ],
)
def test_a_quantity_that_is_called_offered_needs_no_question(take, headings):
    study, said = take(f"{headings}\nA,2027-03-10,30,40,6,5\n")
    (offer,) = study.cargoes
    assert (offer.sizes, offer.lead_days, offer.cancel.cost, said) == ((30,), 42, 5, "")
