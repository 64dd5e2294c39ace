from dataclasses import replace
from datetime import date

import pytest

from fuelplan_gui.formats.tables.csv_reading import read_csv
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Period
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.next_month.facts import Deal, Facts, as_planned, stock_sum
from fuelplan_gui.next_month.file_names import next_path
from fuelplan_gui.next_month.last_period import propose_last_period
from fuelplan_gui.next_month.price_list import read_price_list
from fuelplan_gui.next_month.prices import Market, Priced
from fuelplan_gui.next_month.step import Ahead, move_on
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search

SPOT = '<import id="Spot" period="1" every="1" price="10" sizes="20 40" lead-time="2"/>'
TERM = '<import id="Term" period="1" price="9" volume="30"/>'


def study(
    cargoes=TERM + SPOT, periods='<periods start="2027-05-01" step="month">', dry=(30, 40, 50)
):
    """May to July. Wet months need 10, and dry ones follow dry ones."""

    def nodes(depth, chance):
        if depth == 3:
            return ""
        return (
            f'<node name="wet" probability="rest" thermal-demand="10">'
            f"{nodes(depth + 1, 0.2)}</node>"
            f'<node name="dry" probability="{chance}" thermal-demand="{dry[depth]}">'
            f"{nodes(depth + 1, 0.7)}</node>"
        )

    return from_xml(
        f"""<fuelplan version="1" initial-stock="20" final-stock-value="8">
        <defaults other-demand="5" emergency-price="100" holding-cost="1"/>
        {periods}<period/><period/><period/></periods>
        <cargoes>{cargoes}</cargoes><tree>{nodes(0, 0.5)}</tree></fuelplan>""".encode()
    )


def after(instance, deals, market=None, actual=30, **facts):
    last = replace(propose_last_period(instance), demands={"wet": 11, "dry": 61})
    known = Facts(instance.tree.find(["dry"]), actual, deals, **facts)
    return move_on(instance, known, Ahead(last, "kept", market or Market()))


def purchases(made):
    return {c.id: (c.period, c.volume, c.price) for c in made.study.cargoes if c.volume}


def test_the_order_that_is_only_due_now_stays_open():
    instance = study()
    plan, dry = search(instance, SolveOptions()), instance.tree.find(["dry"])
    assert [order.cargo for order in plan.nodes[dry].orders] == ["Spot 2027-07"]
    deals = as_planned(instance, plan, 30).deals
    assert set(deals) == {"Term", "Spot 2027-06"}
    new = after(instance, deals).study
    assert [(c.id, c.period, c.committed) for c in new.dated_cargoes] == [
        ("Spot 2027-06", 1, True),
        ("Spot 2027-07", 2, False),
        ("Spot 2027-08", 3, False),
    ]


def test_deals_that_no_contract_allows_are_kept():
    deals = {
        "Term": Deal(28, 1, delay=3),
        "Spot 2027-06": Deal(33, 2, price=12),
        "Spot 2027-07": Deal(20, 3),
        "Barge": Deal(4, 1, price=15),
    }
    made = after(study(), deals, unlisted=(Cargo("Barge", volume=4),), actual=12)
    assert purchases(made) == {
        "Term": (3, 28, 0),
        "Spot 2027-06": (1, 33, 12),
        "Spot 2027-07": (2, 20, 10),
    }
    assert made.study.initial_stock == 20 + 4 - 12 - 5
    assert [c.id for c in made.study.dated_cargoes if c.sizes] == ["Spot 2027-08"]


def test_tanks_that_ran_dry_start_empty_unless_measured():
    deals = {"Term": Deal(30, 1, cancelled=True)}
    made = after(study(), deals)
    assert (stock_sum(study(), made.facts).closing, made.study.initial_stock) == (-15, 0)
    assert after(study(), deals, stock=3).study.initial_stock == 3


@pytest.mark.parametrize(("kind", "count", "left"), [("at-most", 0, 0), ("at-least", 3, 1)])
def test_a_rule_that_the_facts_broke_is_told_and_leaves_a_plan(kind, count, left):
    names = ("Term", "Spot 2027-06", "Spot 2027-07")
    rule = Rule(kind, tuple(Event("ordered", name) for name in names), count)
    rolled = after(replace(study(), rules=(rule,)), {"Term": Deal(30, 1)})
    assert [each.rule for each in rolled.broken_rules] == [rule]
    assert rolled.study.rules == (Rule(kind, (Event("ordered", "Spot 2027-07"),), left),)
    assert search(rolled.study, SolveOptions()).status == "optimal"


def test_a_seasonal_demand_is_asked_for_and_the_branching_goes_on():
    instance = study()
    last = propose_last_period(instance)
    assert last.demands == {"wet": 10, "dry": None}
    with pytest.raises(InputError, match='August 2027 for the outcome "dry"'):
        move_on(instance, Facts(1, 10, {}), Ahead(last))
    tree = after(instance, {}).study.tree
    found = [tree[tree.find(["wet", before, "dry"])] for before in ("wet", "dry")]
    assert [(n.probability, n.values["thermal-demand"]) for n in found] == [(0.2, 61), (0.7, 61)]
    assert tree[tree.find(["dry"])].values["thermal-demand"] == 40


def test_one_months_exception_is_not_copied():
    figures = [{"other-demand": each} for each in (1, 2, 3)]
    figures[2]["production"] = 7
    instance = replace(study(), periods=tuple(Period(values=each) for each in figures))
    assert propose_last_period(instance).figures == {"other-demand": None, "production": 0}


def test_an_undated_study_goes_on_with_its_labels_and_its_series_of_offers():
    offer = '<import id="Spot {}" period="{}" price="10" sizes="20" lead-time="2"/>'
    instance = study(offer.format("June", 2) + offer.format("July", 3), "<periods>")
    instance.periods = tuple(Period(label) for label in ("May", "June", "July"))
    new = after(instance, {}).study
    assert [period.label for period in new.periods] == ["June", "July", "August"]
    assert [(c.id, c.period) for c in new.cargoes] == [("Spot July", 2), ("Spot August", 3)]


def test_new_prices_and_tables_leave_purchases_alone():
    deals = {"Term": Deal(30, 1, cancelled=True), "Spot 2027-06": Deal(20, 2)}
    again = [Cargo("Term", period=1, volume=30), Cargo("Spot 2027-06", sizes=(20,))]
    made = after(study(), deals, Market({Priced("price", "Spot"): 7}, again))
    new = made.study
    assert purchases(made) == {"Spot 2027-06": (1, 20, 10)}
    assert (new.cargo("Spot").price, new.final_stock_value) == (7, 5)


def test_the_index_is_read_by_period_and_outcomes_keep_their_distance():
    instance = study(SPOT.replace('price="10"', 'premium="2"'))
    instance.defaults = {**instance.defaults, "price-index": 10}
    key = instance.tree.find(["dry", "dry"])
    instance.tree[key] = replace(instance.tree[key], values={"price-index": 20})
    text = "Name;Premium\nspot;3\nJun 2027;27\nPrice index 2027-08;12,5\nBrent;80\n"
    found = read_price_list(after(instance, {}).study, read_csv(text.encode()))
    assert found.left_out == ["Brent"]
    new = after(instance, {}, Market(found.prices)).study
    # June's mean was 0.3 x 10 + 0.7 x 20 = 17.
    assert [new.values(each)["price-index"] for each in new.tree.at_period(1)] == [20, 30]
    assert [new.period_values(at)["price-index"] for at in (2, 3)] == [10, 12.5]
    assert new.cargo("Spot").premium == 3
    with pytest.raises(InputError, match=r"B1.*follows the price index"):
        read_price_list(new, read_csv(b"Spot;640\n"))


def test_prices_may_stand_before_their_names():
    found = read_price_list(study(), read_csv(b"Price,Name\n655.5,Spot\n"))
    assert found.prices == {Priced("price", "Spot"): 655.5}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Spot;1.570\nx;2\n", "could mean"),
        ("Spot;5\nSPOT;6\n", "row 1"),
        ("a;1\nb;2\n", "No row"),
        ("Name;Volume\nSpot;30\n", "headed as volumes"),
    ],
)
def test_a_doubtful_price_list_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_price_list(study(), replace(read_csv(text.encode()), decimal=None))


@pytest.mark.parametrize(
    ("name", "dated", "expected"),
    [
        ("gas", True, "gas 2027-06"),
        ("gas_2027-05 (2)", True, "gas_2027-06"),
        ("gas may 2027", True, "gas June 2027"),
        ("mayor", True, "mayor 2027-06"),
        ("taken", True, "taken 2027-06 (2)"),
        ("gas", False, "gas 2"),
        ("gas 9", False, "gas 10"),
    ],
)
def test_the_next_files_name(tmp_path, name, dated, expected):
    (tmp_path / "taken 2027-06.xml").touch()
    old, new = (
        replace(study(), calendar=Calendar(date(2027, month, 1)) if dated else None)
        for month in (5, 6)
    )
    assert next_path(tmp_path / f"{name}.xml", old, new) == tmp_path / f"{expected}.xml"
