import pytest

from fuelplan_gui.analysis.supply import Trouble, trouble
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.figures import INDENT, figure_rows
from fuelplan_gui.wording.summary import further_parts, main_parts, order_lines
from tests.known_cases import load_case
from tests.solving.sketches import sketch

TREE = """
<node name="dry" probability="1/4" thermal-demand="12">
  <node name="dry" probability="1/2" thermal-demand="3"/><node name="wet" probability="1/2"/>
</node>
<node name="wet" probability="3/4">
  <node name="dry" probability="1/3" thermal-demand="14"/><node name="wet" probability="2/3"/>
</node>"""


def rows_of(instance):
    plan = search(instance)
    parts = (*further_parts(instance, plan), *main_parts(instance, plan))
    rows = (row for part in parts for row in figure_rows(instance, part.figures))
    return {label.replace(INDENT, "- "): tuple(rest) for label, *rest in rows}


def test_a_scenario_counts_once_however_long_it_is_short():
    defaults = 'stock-min="10" shortfall-limit="10" shortfall-cost="1"'
    rows = rows_of(sketch(TREE, periods=2, defaults=defaults, general='initial-stock="20"'))
    # At its widest the gap is 5 and 2, an eighth each, and 4 with a quarter.
    assert rows["- Below the minimum"] == ("50%", "1.88 on average, and up to 5")
    assert rows["Chance of running short"] == ("50%", "most likely in Period 2 (50%)")
    assert rows["Lowest stock"] == ("5", "in Period 2")
    assert "- Emergency fuel" not in rows and "Chance of full tanks" not in rows


def test_purchases_add_up_along_a_scenario():
    tree = sketch(TREE, periods=2).tree
    amounts = {tree.find(["dry"]): 2, tree.find(["dry", "dry"]): 3}
    assert trouble(tree, amounts, adds_up=True) == Trouble(1 / 4, 2 / 4 + 3 / 8, 5, 1, 1, 1 / 4)


@pytest.mark.parametrize(
    ("label", "row"),
    [
        ("Chance of running short", ("50%", "most likely in Period 1 (50%)")),
        ("- Emergency fuel", ("50%", "5 on average, and up to 10")),
        ("Chance of full tanks", ("50%", "most likely in Period 1 (50%)")),
        ("- Disposal", ("50%", "2.5 on average, and up to 5")),
        # 3000 + (10 x 300 - 5 x 40) / 2, and 35 x 60 / 2.
        ("Cash spent", ("4,400.00", "")),
        ("Value of the stock left", ("1,050.00", "")),
        ("Expected cost", ("3,350.00", "cash less the stock left")),
        ("Least cash in a scenario", ("2,800.00", "")),
    ],
)
def test_the_worked_case(label, row):
    assert rows_of(load_case("emergency"))[label] == row


def test_a_shortfall_and_emergency_fuel_make_one_chance():
    # After "dry" the stock is 2 under the minimum, which is all that is allowed. So "dry/dry" buys
    # emergency fuel, as does "wet/dry": a quarter runs short first, and then another quarter.
    defaults = 'stock-min="10" shortfall-limit="2" shortfall-cost="1" emergency-price="100"'
    study = sketch(TREE, periods=2, defaults=defaults, general='initial-stock="20"')
    rows, printed = rows_of(study), search(study).to_json()
    chances = [rows[each][0] for each in ("Chance of running short", "- Emergency fuel")]
    assert chances == ["50%", "38%"]
    assert (printed["short"], printed["full"]) == (0.5, 0)


@pytest.mark.parametrize(
    ("stock", "note"), [(5, "under the minimum of 10"), (20, ""), (45, "over the maximum of 40")]
)
def test_it_says_when_todays_stock_is_outside_the_band(stock, note):
    defaults = 'stock-min="10" stock-max="40" emergency-price="100" disposal-price="0"'
    study = sketch(TREE, periods=2, defaults=defaults, general=f'initial-stock="{stock}"')
    assert rows_of(study)["Stock today"] == (str(stock), note)


def test_an_order_that_will_probably_be_cancelled_says_so():
    tree = """<node name="dry" probability="1/4" thermal-demand="10"/>
              <node name="wet" probability="3/4"/>"""
    cargo = '<import id="A" period="1" price="100" sizes="10"><cancel cost="1"/></import>'
    study = sketch(tree, cargo, periods=1)
    (line,) = order_lines(study, search(study), {})
    assert line.reason == "The plan will probably cancel it (75%)."


def test_the_periods_that_do_not_branch_are_named():
    tree = """<node name="a" probability="1/2"><node name="next" probability="1"/></node>
              <node name="b" probability="1/2"><node name="next" probability="1"/></node>"""
    study = sketch(tree, periods=2)
    assert "It does not branch in Period 2," in main_parts(study, search(study))[0].remark
