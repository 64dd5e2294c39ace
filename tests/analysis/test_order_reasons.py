"""One period: 10 t are needed if it is mild (75%), and 30 t if it is cold. All by hand."""

from dataclasses import replace

import pytest

from fuelplan_gui.analysis.order_reasons import NO_ORDER, reason_for, subjects_of
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.solving.options import Pin, SolveOptions
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.order_reasons import reason_text
from fuelplan_gui.wording.summary import order_lines

SHIP = '<import id="Ship" period="1" price="10" sizes="20"/>'
TWO_SHIPS = '<import id="Ship" period="1" every="1" ships="2" price="10" sizes="10"/>'


def study(cargoes=SHIP, defaults='emergency-price="100"', more=""):
    text = f"""<fuelplan version="1" initial-stock="10" volume-unit="t" currency="$">
    <defaults {defaults}/><periods start="2027-05-01"><period/></periods>
    <cargoes>{cargoes}</cargoes>{more}
    <tree><node name="mild" probability="0.75" thermal-demand="10" price-index="8"/>
    <node name="cold" probability="0.25" thermal-demand="30" price-index="12"/></tree></fuelplan>"""
    return from_xml(text.encode())


def why(instance, pins=(), solve=search):
    plan = replace(search(instance, SolveOptions(pins=pins)), pins=pins)
    subject = subjects_of(instance, plan)[0]
    reason = reason_for(instance, plan, subject, SolveOptions(), solve)
    return reason_text(instance, reason, ordered=subject != NO_ORDER)


EMERGENCY = "the tree's chance of running short rises from 0% to 25%, in May 2027."
BARGE = '<import id="Barge" period="1" price="12" sizes="20"/>'


@pytest.mark.parametrize(
    ("instance", "pins", "expected"),
    [
        # 25% x 20 x 100 against 20 x 10.
        (study(), (), f"Without it: 300.00 $ dearer, and {EMERGENCY}"),
        (
            study('<import id="Ship" period="1" every="1" price="10" sizes="20"/>'),
            (),
            f"Without it: 300.00 $ dearer, and {EMERGENCY}",
        ),
        # Half of 500 and half of 2,000, against 200.
        (
            study(more='<risk weight="0.5" tail="0.25"/>'),
            (),
            f"Without it: 1,050.00 $ dearer with risk weighed in, and {EMERGENCY}",
        ),
        (
            study(SHIP + BARGE),
            (),
            "Without it: 40.00 $ dearer, and Barge is bought instead.",
        ),
        (study(SHIP + BARGE), (Pin("Barge", 0),), f"Without it: 300.00 $ dearer, and {EMERGENCY}"),
        (
            study(SHIP + BARGE),
            (Pin("Barge", 20),),
            "It is pinned. Without it: a plan was found that is 40.00 $ cheaper.",
        ),
        (
            study(SHIP + BARGE.replace('"12"', '"10" supplier="South"')),
            (),
            "Without it: the cost is the same, within the solver's gap.",
        ),
        # A twin is no alternative.
        (
            study(SHIP + BARGE.replace("12", "10")),
            (),
            f"Without it: 300.00 $ dearer, and {EMERGENCY}",
        ),
        # 100 + 25% x 10 x 100 against 200.
        (study(TWO_SHIPS), (), f"With one ship fewer: 150.00 $ dearer, and {EMERGENCY}"),
        # 25% x 20 x 30 is paid in place of 200, but 25% x 20 x 70 counts too.
        (
            replace(study(defaults='emergency-price="30"'), short_penalty=70.0),
            (),
            "Without it: 50.00 $ less is paid on average, "
            "and the tree's chance of running short goes "
            "from 0% to 25%, which is worse with risk weighed in.",
        ),
        (
            study(SHIP.replace("/>", ' required="true"/>')),
            (),
            "It is required, and no other size gives a plan.",
        ),
        # 100 + 25% x 10 x 100 against 200.
        (
            study(SHIP.replace('"20"', '"10 20" required="true"')),
            (),
            f"It is required. With 10 t instead: 150.00 $ dearer, and {EMERGENCY}",
        ),
        # 200 against 25% x 20 x 30.
        (
            study(SHIP + BARGE, 'emergency-price="30"'),
            (),
            "With the next best choice, 20 t of Ship: 50.00 $ dearer.",
        ),
        (
            study(defaults='emergency-price="30" stock-max="15"'),
            (),
            "With any order today: no plan keeps to the limits, rules and pins.",
        ),
        (study(), (Pin("Ship", 0),), "Every offer of today is pinned to no order."),
        (study(SHIP.replace("/>", ' lead-time="0"/>')), (), "No offer has to be decided today."),
    ],
)
def test_the_reason(instance, pins, expected):
    assert why(instance, pins) == expected


@pytest.mark.parametrize(
    ("stopped", "expected"),
    [
        (
            {"bound": 399.99},
            "Without it: at least 199.99 $ dearer (how much more is not proved), and",
        ),
        (
            {"bound": 150},
            "Without it: the best plan found is 300.00 $ dearer, but no difference is",
        ),
        (
            {"bound": None},
            "Without it: the best plan found is 300.00 $ dearer, but no difference is",
        ),
        (None, "Without it: not known, as that solve did not finish."),
    ],
)
def test_an_unproved_solve_claims_only_what_is_known(stopped, expected):
    def solve(instance, options):
        plan = search(instance, options)
        return replace(plan, status="feasible", **stopped) if stopped else Plan("no-plan")

    assert why(study(), solve=solve).startswith(expected)


@pytest.mark.parametrize(
    ("cargo", "expected"),
    [
        (SHIP, "200.00 $ at 10 $/t"),
        # The index is 9 on average.
        (
            SHIP.replace('price="10"', 'premium="2" fee="5"'),
            "220.00 $ at 11 $/t, on average; a fee of 5.00 $ is apart",
        ),
    ],
)
def test_an_orders_price_and_value(cargo, expected):
    instance = study(cargo)
    (line,) = order_lines(instance, search(instance, SolveOptions()), {})
    assert line.value == expected


def test_equal_ships_are_one_line():
    instance = study(TWO_SHIPS)
    (line,) = order_lines(instance, search(instance), {})
    assert (line.cargo, line.volume) == ("Ship, 2 ships for May 2027", "20 t")
    assert line.terms.endswith("; 10 + 10") and line.value.startswith("200.00 $ at 10")
