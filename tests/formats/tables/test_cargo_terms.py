import pytest

from fuelplan_gui.instance.problems import InputError
from tests.formats.tables.making import imported


def terms_in(text):
    found = imported("cargoes", text)
    terms = [
        (each.price, each.premium, each.fee, each.tolerance) for each in found.instance.cargoes
    ]
    return terms, " ".join(map(str, found.warnings))


@pytest.mark.parametrize(
    "text",
    [
        "Cargo,Period,Sizes,Price,Premium,Fee,Tolerance\nA,1,20,,-2.5,900,5%\nB,2,20,0,,,\n",
        "Cargo,Period,Sizes,Price,Differential (USD/m3),Freight (USD per cargo),Tolerance (%)\n"
        "A,1,20,-,-2.5,900,5\nB,2,20,0,-,-,-\n",
        "Cargamento;Período;Tamaños;Precio;Prima;Cargo fijo;Tolerancia\n"
        "A;1;20;;-2,5;900;±5%\nB;2;20;0;;;\n",
        "Buque;Mes;Tamaños;Precio;Premio;Gastos de puerto;Tolerancia (%)\n"
        "A;1;20;;-2,5;900;+/- 5\nB;2;20;0;;;\n",
    ],
)
def test_terms_are_read_under_their_usual_headings(text):
    assert terms_in(text) == ([(0, -2.5, 900, 0.05), (0, None, 0, 0)], "")


def test_a_premium_of_0_needs_no_price_column():
    assert terms_in("Cargo,Period,Sizes,Premium\nA,1,20,0\n")[0] == [(0, 0, 0, 0)]


def test_freight_for_each_unit_is_never_taken_silently_for_a_flat_fee():
    terms, warning = terms_in("Cargo,Period,Sizes,Price,Freight (USD/m3)\nA,1,20,600,25\n")
    assert terms == [(600, None, 0, 0)]
    assert "left out" in warning
    terms, warning = terms_in("Cargo,Period,Sizes,Price,Flete\nA,1,20,600,25\n")
    assert terms == [(600, None, 25, 0)]
    assert "one flat charge" in warning


@pytest.mark.parametrize(
    ("row", "words"),
    [("0,5,", "not both"), (",,", '"Price" is empty'), ("600,,0.5", "Add the % sign")],
)
def test_a_row_with_two_readings_or_no_price_is_refused(row, words):
    with pytest.raises(InputError, match=words):
        terms_in(f"Cargo,Period,Sizes,Price,Premium,Tolerance (%)\nA,1,20,{row}\n")
