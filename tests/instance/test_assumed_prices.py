from dataclasses import replace

import pytest

from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.assumed_prices import (
    assumed_prices,
    outdated_prices,
    proposed_prices,
    with_assumed,
)
from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.edits.value_edits import DEFAULTS, set_on_periods
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import set_language, show_chance, show_sum
from tests.solving.sketches import chain, sketch

PROPOSED = {"emergency-price": 200, "disposal-price": 50, "final-stock-value": 100}


def guided():
    study = sketch(chain(5), '<import id="A" period="1" price="100" sizes="10"/>')
    return with_assumed(study, proposed_prices(study))


def at_price(study, price):
    return replace(study, cargoes=(replace(study.cargoes[0], price=price),))


def test_a_file_remembers_the_assumed_prices_until_one_is_changed_in_it():
    saved = to_xml(guided())
    assert assumed_prices(from_xml(saved)) == PROPOSED
    edited = from_xml(saved.replace(b'emergency-price="200"', b'emergency-price="900"'))
    assert assumed_prices(edited) == {"disposal-price": 50, "final-stock-value": 100}
    with pytest.raises(InputError, match="is not an assumed price"):
        from_xml(saved.replace(b"emergency-price=200", b"berths=2"))


def test_typing_even_the_same_figure_makes_it_the_planners():
    study = guided()
    apply(study, set_on_periods(study, {DEFAULTS: {"emergency-price": 200.0}}))
    assert list(assumed_prices(study)) == ["disposal-price", "final-stock-value"]
    assert "emergency-price" not in outdated_prices(at_price(study, 190))


@pytest.mark.parametrize(
    ("price", "offered"),
    [
        (100, {}),
        (125, {}),
        (90, {"final-stock-value": 90}),
        (300, {"emergency-price": 600, "disposal-price": 150, "final-stock-value": 300}),
        (50, {"emergency-price": 100, "disposal-price": 25, "final-stock-value": 50}),
    ],
)
def test_an_update_is_offered_only_once_a_price_is_unreasonable(price, offered):
    assert outdated_prices(at_price(guided(), price)) == offered


def test_sums_and_chances_have_few_digits():
    chances = [show_chance(each) for each in (0, 0.0004, 0.0624, 0.664, 0.997, 1)]
    assert chances == ["0%", "<0.1%", "6.2%", "66%", ">99%", "100%"]
    sums = [show_sum(each, "USD") for each in (39509.725, 62_140_000, -1_023_400_000)]
    assert sums == ["39,509.73 USD", "62.1 million USD", "-1,020 million USD"]
    set_language("es")
    assert show_sum(62_140_000, "USD") == "62,1 millones de USD"
