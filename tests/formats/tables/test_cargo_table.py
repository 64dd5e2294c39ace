from dataclasses import replace
from datetime import date

import pytest

from fuelplan_gui.formats.tables import merging
from fuelplan_gui.formats.tables.cargo_import import CargoChoices
from fuelplan_gui.instance.cargo import Cancel, Cargo, Delay
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree
from tests.formats.tables.making import grid_of, imported, rewritten, xlsx
from tests.known_cases import load_case

CLEAN = "id,period,price,sizes,volume\nCañón,1,1540.5,20 30,\nB,3,1570,,16.5\n"
CARGOES = (
    Cargo("Cañón", period=1, price=1540.5, sizes=(20, 30)),
    Cargo("B", period=3, price=1570, volume=16.5),
)
SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "cp1252", "cp850", "macroman")},
    "decomposed": CLEAN.replace("ñ", "n\u0303"),
    "a stray byte among UTF-8": CLEAN.encode() + b"\nSource: \xeb\n",
    "full-width digits": CLEAN.replace("1540.5", "１５４０．５"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "semicolons in a list": CLEAN.replace("20 30", "20;30"),
    "slashes in a list": CLEAN.replace("20 30", "20/30"),
    "a ruled line": CLEAN.replace("\n", "\n--,--,-,,-\n", 1),
    "stray NULs": CLEAN.replace("B,", "B\0,"),
    "units and a total": CLEAN.replace("\n", "\n,,USD/m3,m3,m3\n", 1) + "Total,,3110.5,,\n",
    "spanish": "Contratos, 2027\n\nCARGAMENTO;Mes;Precio (USD/m³);Tamaños;Volumen\n"
    'Cañón;nov.;1.540,5;"20; 30";-\n;;;;\nB;Enero;1.570;;16,5\n\nFuente: compras\n',
    "thousands": 'Name,Due,Price USD,Size 1,Size 2,Volume\nCañón,1,"$1,540.50",20,30\n'
    'B,Period 3,"$1,570",,,16.5\n',
    "committed column": "id,period,price,volume,committed\nCañón,1,1540.5,20 30,no\n"
    "B,3,1570,16.5,sí",
    "workbook": xlsx(
        [
            ["Offers for the season"],
            [],
            [None, " cargo ", "Delivery", "PRICE", "Sizes", "Volume"],
            [None, "Cañón", date(2026, 11, 20), "1540,5", "20, 30"],
            [None, "B ", date(2027, 1, 5), 1570, None, " 16.5"],
        ],
        merged=["A1:F1"],
    ),
}


def cargoes(data, **choices):
    return imported("cargoes", data, **choices).instance.cargoes


@pytest.mark.parametrize("name", SAVED)
def test_files_as_they_are_saved_read_as_the_clean_one(name):
    assert cargoes(SAVED[name]) == CARGOES


@pytest.mark.parametrize(
    "rows",
    ['A,1,570.5,"10,15"', 'A,1,570,"10,15"', 'A,1,570,"10,15"\nB,1,570,"20,30,40"'],
)
def test_two_sizes_parted_by_a_comma_are_not_taken_for_one(rows):
    with pytest.raises(InputError, match='cell D2: error: "10,15" could be one size or several'):
        cargoes(f"cargo,period,price,sizes\n{rows}")


@pytest.mark.parametrize(
    ("row", "choices", "size"),
    [("570,5;10,25", {}, 10.25), ("570;16,5", {}, 16.5), ("570;10,25", {"decimal": ","}, 10.25)],
)
def test_a_size_may_have_a_decimal_comma(row, choices, size):
    assert cargoes(f"cargo;Mes de llegada;price;sizes\nA;1;{row}", **choices)[0].sizes == (size,)


def priced(prices):
    rows = (f"C{number};1;{price};20" for number, price in enumerate(prices.split()))
    return [cargo.price for cargo in cargoes("\n".join(["cargo;period;price;volume", *rows]))]


@pytest.mark.parametrize("mark", ".,")
def test_thousands_are_known_by_the_hundreds_among_them(mark):
    prices = "850 1.570 1.028 2.241 1.100 1.005".replace(".", mark)
    assert priced(prices) == [850, 1570, 1028, 2241, 1100, 1005]


@pytest.mark.parametrize(
    "prices", ["850 1.570", "2 1.570 1.028 2.241 1.100 1.005", "850 1.571 1.028 2.241 1.101 1.005"]
)
def test_less_than_that_leaves_thousands_in_doubt(prices):
    with pytest.raises(InputError, match="could mean"):
        priced(prices)


def test_another_script_is_recognised_and_the_guess_is_told():
    result = imported("cargoes", CLEAN.replace("Cañón", "Первая поставка").encode("cp1251"))
    assert result.instance.cargoes[0].id == "Первая поставка"
    assert "cp1251" in result.warnings[0].message


def test_every_term_of_a_contract():
    text = (
        "Cargo,Type,Period,Last period,Price,Sizes,Required,Lead time,Notice,Cancellation cost,"
        "Delay,Delay cost,Delay fee\nTotal,venta,1,December,5,10,x,0,1,7,1; 2,3; 4,9\n"
    )
    delays = (Delay(1, 3, 9), Delay(2, 4, 9))
    expected = Cargo("Total", "export", 1, 5, (10,), None, True, 2, 0, 1, Cancel(7), delays)
    assert cargoes(text) == (expected,)


@pytest.mark.parametrize(("text", "point", "comma"), [("1.570", 1.57, 1570), ("1,570", 1570, 1.57)])
def test_a_number_with_two_readings_needs_a_choice(text, point, comma):
    data = xlsx([["id", "period", "price", "volume"], ["A", 1, text, 20]])
    with pytest.raises(InputError, match=f'sheet "Data", cell C2: error: "{text}" could mean'):
        cargoes(data)
    assert [cargoes(data, decimal=mark)[0].price for mark in ".,"] == [point, comma]


def test_each_column_has_its_own_decimal_mark():
    found = cargoes("id;period;price;volume\nA;1;1.250;1.250\nB;1;0,5;0.5\n")
    assert (found[0].price, found[0].volume) == (1250, 1.25)


def test_a_formula_gives_its_stored_value_or_a_message():
    data = xlsx([["id", "period", "price", "volume"], ["A", 1, "=500+40", 20]])
    with pytest.raises(InputError, match=r"cell C2: error: The formula .* has no stored value"):
        cargoes(data)
    assert cargoes(rewritten(data, b"</f><v></v>", b"</f><v>540</v>"))[0].price == 540


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,March,5,1", 'cell B2: error: "March" is not one of the periods'),
        ("A,01/12/2026,5,1", "could be 1 December 2026 or 12 January 2026"),
        ("A,2026-11-01,5,1\nB,2027-12-01,5,1", "not in the same run of months"),
        ("A,1,,1", 'cell C2: error: "Price" is empty'),
        ("A,1,5,16,5", "cell E2: error: This row has more cells"),
        ("A,1,5,1\nA,1,6,1", "cell A3: error: It is also in row 2"),
        ("A,1.5,5,1", "cell B2"),
    ],
)
def test_mistakes_are_named(rows, message):
    with pytest.raises(InputError, match=message):
        cargoes(f"id,period,price,volume\n{rows}\n")


def dated(*dates):
    rows = (f"C{at};{date};5;1" for at, date in enumerate(dates))
    return "\n".join(["id;period;price;volume", *rows])


@pytest.mark.parametrize(
    ("dates", "labels", "periods"),
    [
        (["July", "may"], ["May", "June", "July"], [3, 1]),
        (["ene", "nov", "2"], ["November", "December", "January"], [3, 1, 2]),
        (["15/01/2028", "31/12/2027"], ["December 2027", "January 2028"], [2, 1]),
        (["1"], ["Period 1"], [1]),
    ],
)
def test_unlabelled_periods_take_their_months_from_the_cargoes(dates, labels, periods):
    blank = Instance(periods=(Period(),), tree=ScenarioTree([Branch(Node("only"))]))
    made = imported("cargoes", dated(*dates), blank).instance
    assert [made.period_name(at + 1) for at in range(made.horizon)] == labels
    assert [cargo.period for cargo in made.cargoes] == periods
    assert check(made) == []
    assert (blank.periods, len(blank.tree)) == ((Period(),), 1)


def test_a_tree_that_branches_gets_labels_but_no_more_periods():
    built = replace(load_case("delay"), periods=(Period(),) * 2)
    made = imported("cargoes", dated("Feb"), built)
    assert "are now February and March" in made.warnings[0].message
    with pytest.raises(InputError, match='"May" is not one of the periods: February and March'):
        imported("cargoes", dated("Feb", "May"), built)
    with pytest.raises(InputError, match="neither a period's number nor a month"):
        imported("cargoes", dated("soon"), built)


def test_unknown_headings_are_reported_and_can_be_mapped():
    text = "id,period,Offer,volume,Notise\nA,1,5,20,1\n"
    with pytest.raises(InputError, match='No column gives "Price"'):
        cargoes(text)
    result = imported("cargoes", text, columns={2: "price"})
    assert result.instance.cargoes == (Cargo("A", price=5, volume=20),)
    assert 'Did you mean "Notice"?' in result.warnings[0].message


def test_cargoes_are_added_updated_or_replace_all():
    old, text = load_case("rt1207"), "id,period,price,volume\nNew,1,5,1\nC12,1,5,1"
    result = imported("cargoes", text, old)
    names = [cargo.id for cargo in old.cargoes]
    assert [cargo.id for cargo in result.instance.cargoes] == [*names, "New"]
    assert (result.instance.cargo("C12").price, old.cargo("C12").price) == (5, 570)
    assert "C12" in result.warnings[0].message
    table = merging.table_of("cargoes", grid_of(text))
    only = merging.import_table(
        old, "cargoes", table, CargoChoices(drop_others=True, replace_purchases=True)
    ).instance
    assert [cargo.id for cargo in only.cargoes] == ["New", "C12"]


def test_a_space_that_may_group_thousands_is_pointed_out():
    made = imported("cargoes", "Cargo;Period;Price;Sizes\nA;2;540;50 100\nB;3;540;12 500")
    assert [cargo.sizes for cargo in made.instance.cargoes] == [(50, 100), (12, 500)]
    (warning,) = made.warnings
    assert "cell D3" in str(warning)
    assert "two sizes" in warning.message
