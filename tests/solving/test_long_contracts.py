"""A take-or-pay contract that runs past the horizon."""

from dataclasses import replace

import pytest

from fuelplan_gui import check
from fuelplan_gui.cli.main import main
from fuelplan_gui.instance.standing_offers import written_out
from tests.known_cases import CASES, load_case


def contract(rule=None, **terms):
    instance = load_case("year-contract")
    instance.cargoes = (replace(instance.cargoes[0], **terms), *instance.cargoes[1:])
    instance.rules = (replace(instance.rules[0], **rule or {}),)
    return instance


@pytest.mark.parametrize(
    ("terms", "least"),
    [
        ({}, 220 - 9 * 20),
        ({"last_period": None}, 220),
        ({"last_period": 3}, 220),
        ({"every": 2}, 220 - 4 * 20),
        ({"period": 7}, 220 - 6 * 20),
        ({"last_period": 5, "ships": 3}, 220 - 2 * 3 * 20),
        ({"last_period": 5, "volume": None, "sizes": (35, 10)}, 220 - 2 * 35),
        ({"last_period": 10**9}, 0),
    ],
)
def test_the_minimum_is_lowered_by_what_can_come_later_and_the_maximum_stays(terms, least):
    (rule,) = written_out(contract({"max": 230}, **terms)).rules
    assert (rule.min, rule.max) == (least, 230)


@pytest.mark.parametrize(
    ("instance", "warned"),
    [
        (contract(), False),
        (contract(last_period=None), True),
        (contract({"max": 230}), False),
        (contract({"max": 230}, cancel=None), True),
    ],
)
def test_only_later_cargoes_that_do_not_count_draw_a_warning(instance, warned):
    assert any("goes on past" in each.message for each in check(instance)) == warned


def test_the_result_says_what_is_left_for_later(capsys):
    assert main(["solve", str(CASES / "year-contract.xml")]) == 0
    # The plan takes two or three of the first three cargoes of 20, or pays for what it does not.
    expected = "leaves from 160 thousand m³ to 180 thousand m³ for after March 2027"
    assert expected in " ".join(capsys.readouterr().out.split())
