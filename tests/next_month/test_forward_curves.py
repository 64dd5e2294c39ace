"""Forward curves, as exchanges publish them, become the index of the next study."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from fuelplan_gui.formats.tables.csv_reading import read_csv
from fuelplan_gui.formats.tables.grid import Grid
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.next_month.price_list import curve_in, read_curve

FILES = Path(__file__).parents[1] / "formats" / "series" / "files"
PRICES = [701.5, 698.25, 694]


def study(start=date(2026, 2, 1), step="month"):
    return replace(load(FILES / "indexed_study.xml"), calendar=Calendar(start, step))


def index(table, instance=None):
    instance = instance or study()
    curve = curve_in(instance, table if isinstance(table, Grid) else read_csv(table.encode()))
    found = read_curve(instance, curve, next(iter(curve.columns)))
    return [price for _key, price in sorted(found.prices.items())]


def curve_of(heading, *labels, row="{label},{price}"):
    rows = (row.format(label=a, price=b) for a, b in zip(labels, PRICES, strict=True))
    return "\n".join([heading, *rows])


@pytest.mark.parametrize(
    "text",
    [
        (FILES / "curve_wide.csv").read_text(),
        (FILES / "curve_codes.csv").read_text(),
        curve_of("Symbol,Last", "HOG6", "HOH6", "HOJ6"),
        curve_of("Symbol,Last", "CLG2026.NYM", "CLH2026.NYM", "CLJ2026.NYM"),
        curve_of(
            "Contract,Last",
            "LFG26 (Feb '26)",
            "LFH26 (Mar '26)",
            "LFJ26 (Apr '26)",
            row="{label},{price}s",
        ),
        curve_of("Contract,Price", "Gasoil Feb26", "Gasoil Mar26", "Gasoil Apr26"),
        curve_of(
            "Mes;Ajuste", "01/02/2026", "01/03/2026", "01/04/2026", row="{label};{price}"
        ).replace(".", ","),
        curve_of("Month,Price", 202602, 202603, 202604),
        curve_of(
            "Settlements,21 Jan 2026\nStrip,Expiry,Settle",
            "Feb-26,2026-01-12",
            "Mar-26,2026-02-12",
            "Apr-26,2026-03-12",
        )
        + "\nQ2 26,,690\nCal 27,,650\nFeb 26-Mar 26,,3.25\nTotal,,",
        curve_of(
            "Trade date,Product,Month,Settle\n2026-01-20,G,FEB 26,1",
            "FEB 26",
            "MAR 26",
            "APR 26",
            row="2026-01-21,G,{label},{price}",
        ),
        "Contract,Feb 2026,Mar 2026,Apr 2026\nSettle,701.5,698.25,694",
        curve_of("Month,Settle", "FEB 2026 HOG6", "MAR 2026 HOH6", "APR 2026 HOJ6"),
        curve_of("Month,Settle", "26-Feb", "26-Mar", "26-Apr"),
        curve_of("Symbol,Settle", "G FMG0026!", "G 26H-ICE", "ICEEUR:ULSJ2026"),
        curve_of("Vto,Contrato,Ajuste", "2026-01-30,Feb26", "2026-02-27,Mar26", "2026-03-31,J26"),
        curve_of("Symbol,Time,Last", "LFG26,01/21/26", "LFH26,01/21/26", "LFJ26,01/20/26"),
        curve_of("Month,Prior settle,Close,Settle price", "G26,1,2", "H26,1,2", "J26,1,2"),
        curve_of(
            "Date,Code,Settle\n2026-01-20,G26,1",
            "G26",
            "H26",
            "J26",
            row="2026-01-21,{label},{price}",
        ),
        "Date,GOG26,GOH26,GOJ26\n2026-01-20,1,2,3\n2026-01-21,701.5,698.25,694",
    ],
    ids=range(19),
)
def test_a_curve_gives_each_month_its_price(text):
    assert index(text) == PRICES


def test_months_that_a_spreadsheet_took_for_days():
    days = [date(2025, 12, 26), date(2025, 1, 27), date(2025, 2, 27)]
    grid = Grid(lines=[("Month", "Settle"), *zip(days, map(float, PRICES), strict=True)])
    assert index(grid, study(date(2026, 12, 1))) == PRICES


def test_july_as_cme_writes_it_and_a_month_with_no_price():
    text = "Month,Settle\nJUN 26,-\nJLY 26,650\nAUG 26,0"
    instance = study(date(2026, 6, 1))
    found = read_curve(instance, curve_in(instance, read_csv(text.encode())), "Settle")
    assert (list(found.prices.values()), found.not_covered) == ([650], ["June 2026", "August 2026"])


def test_a_first_row_that_is_no_month_is_left_out_and_not_taken_for_the_header():
    curve = curve_in(study(), read_csv(b"Month,Open,Settle\nCash,705,706\nFEB 26,700,701.5"))
    assert (list(curve.columns), curve.left_out) == (["Settle", "Open"], ["Cash"])


def test_a_week_takes_the_price_of_its_month():
    text = (FILES / "curve_codes.csv").read_text()
    assert index(text, study(date(2026, 2, 16), "week")) == [701.5, 701.5, 698.25]


def test_the_columns_of_prices_are_offered_with_the_settlement_first():
    curve = curve_in(study(), read_csv((FILES / "curve_wide.csv").read_bytes()))
    assert list(curve.columns) == ["Settle", "Open", "High", "Low"]


@pytest.mark.parametrize(
    "text",
    [
        "Cargo,Period,Price\nA,Feb 2026,700",
        "Name,Period,Price,Volume\nNorth,Feb 2026,700,20\nSouth,Mar 2026,690,20",
        "Name,Premium\nSpot,25\nFeb 2026,700",
        "Tender 26,700\nLot 2,690",
    ],
)
def test_offers_are_no_curve(text):
    assert curve_in(study(), read_csv(text.encode())) is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Contract,Settle\nGOG26,700\nHOG26,2.4", "also in row 2"),
        ("Contract,Settle\nGOG24,700", "no price from February 2026"),
        ("Contract,Settle\nGOG26,700\nGOH26,7x0", "B3"),
    ],
)
def test_a_doubtful_curve_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        index(text)
