import json
import re
import threading
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pypdf import PdfReader

import fuelplan_gui as fuelplan
from fuelplan_gui.cli.main import main
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import Hydro
from fuelplan_gui.replaying.halves import halves
from fuelplan_gui.replaying.playing import replay
from fuelplan_gui.replaying.setting import setting_of
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.wording.findings import replay as words
from tests.batches.solver_processes import warm_solvers  # noqa: F401
from tests.histories import history_of, river
from tests.playing.studies import BatchHere

NOISE = river(6, correlation=0.0)
HYDRO = Hydro(70, 0.007)
SPOT = """<import id="Spot" period="1" every="1" price="640" sizes="20 40 60 80" lead-time="2">
  <cancel cost="120"/></import>"""
EVERY_TERM = """
<import id="Once" period="1" price="600" volume="5"/>
<import id="Term" period="2" every="3" premium="-10" volume="30" fee="50" tolerance="10%"
  notice="1"><delay periods="1" cost="9" fee="20"/></import>
<import id="Spot" period="1" every="1" premium="20" sizes="25 50" lead-time="2" notice="1">
  <cancel cost="60" fee="30"/></import>
<export id="Sale" period="1" every="2" price="500" sizes="20" lead-time="1"/>"""


def study_with(cargoes=SPOT, rules="", defaults='emergency-price="1500" disposal-price="0"'):
    return from_xml(
        f"""<fuelplan version="1" initial-stock="95" currency="kUSD">
      <defaults other-demand="8" stock-min="60" stock-max="130" shortfall-limit="60" {defaults}
        shortfall-cost="400" excess-limit="70" excess-cost="150" holding-cost="6"/>
      <periods start="2027-01-01"><period/><period/><period/></periods>
      <cargoes>{cargoes}</cargoes><rules>{rules}</rules>
      <tree><node name="a" probability="1"><node name="b" probability="1">
        <node name="c" probability="1"/></node></node></tree></fuelplan>""".encode()
    )


def played(study, history, hydro=HYDRO, branches=(2, 2), **how):
    with BatchHere(SolveOptions(), **how) as batch:
        return replay(study, history, branches, hydro, batch)


@pytest.fixture(scope="module")
def result():
    return played(study_with(), NOISE)


def decisions_up_to(result, name, last):
    years = [year for year in result.policy(name).by_year if year.year >= 1953]
    orders = {
        (s.ordered, s.deal.due, s.deal.volume)
        for y in years
        for s in y.shipments
        if s.ordered <= last
    }
    return orders, [stock for year in years for stock in year.stocks][: last - 36 + 1]


def test_no_decision_sees_its_own_future(result):
    drought = played(study_with(), replace(NOISE, values=NOISE.values[:56] + (500.0,) * 16))
    for name in ("tree", "mean", "rule", "informed-rule"):
        assert decisions_up_to(drought, name, 55) == decisions_up_to(result, name, 55)
        assert decisions_up_to(drought, name, 60) != decisions_up_to(result, name, 60)


def test_in_pure_noise_the_tree_gains_nothing_from_foresight(result):
    assert result.waste("tree") > 0.6
    assert "cannot be told apart from the simple rule" in words.headline(result)
    # What is ordered is no guide to the demand of the two months ahead, as it is with foresight.
    assert abs(foretelling(result, "tree")) < 0.25 < 0.45 < foretelling(result, "foresight")


def foretelling(result, name):
    years = result.policy(name).by_year
    demand = np.concatenate([year.demand for year in years])
    sizes = np.zeros(len(demand) + 2)
    for each in (shipment for year in years for shipment in year.shipments):
        sizes[each.deal.due] = each.deal.volume
    return np.corrcoef(sizes[1:-2], demand[1:] + demand[:-1])[0, 1]


def test_every_way_keeps_the_balance_the_berths_and_the_rules():
    rules = """<total-volume min="50" max="100" penalty="80"><delivered cargo="Spot"/>
      </total-volume><at-most count="1"><ordered cargo="Once"/><ordered cargo="Sale"/></at-most>"""
    defaults = 'price-index="620" berths="1" production="6" increase-limit="4" increase-cost="700"'
    study = study_with(EVERY_TERM, rules, defaults)
    result = played(study, river(6), branches=(2, 1))
    simpler = result.simplifications
    assert (simpler.cargoes_left_out, simpler.rules_left_out) == (["Once"], [study.rules[1]])
    assert list(simpler.proposed_prices) == ["emergency-price", "disposal-price"]
    floor = sum(year.cost for year in result.policy("foresight").by_year[:3])
    for policy in result.policies:
        year = policy.by_year[0]
        moving = [each for each in year.shipments if each.deal.moves_in in range(12)]
        assert len({each.deal.moves_in for each in moving}) == len(moving)
        assert [s.deal.due for s in year.shipments if s.offer.id == "Term"] == [1, 4, 7, 10]
        for quarter in range(4):
            spot = (s.deal for s in moving if s.offer.id == "Spot" and s.deal.due // 3 == quarter)
            assert sum(deal.volume for deal in spot) <= 100
        flows = np.add(year.emergency, 6 - 8) - year.demand - year.disposal
        for each in moving:
            flows[each.deal.moves_in] += each.offer.sign * each.moved
        refined = np.diff([95, *year.stocks]) - flows
        assert refined.min() > -1e-5 and refined.max() < 4 + 1e-5
        assert sum(year.cost for year in policy.by_year[:3]) >= floor


def test_every_ship_of_an_offer_is_played_and_emergency_fuel_counts_as_short():
    """88 are burnt a month, and two ships bring 80. The tanks allow no shortfall."""
    study = study_with(SPOT.replace("20 40 60 80", "40").replace("lead-", 'ships="2" lead-'))
    study.defaults = {**study.defaults, "shortfall-limit": 0}
    for policy in played(study, history_of([80] * 72), None).policies:
        last = policy.by_year[-1]
        assert last.emergency == pytest.approx([8] * 12)
        assert (last.periods_short, last.periods_below_minimum) == (12, 0)


def test_a_contract_that_outlasts_the_study_starts_afresh_when_it_ends():
    offer = SPOT.replace('every="1"', 'every="1" last-period="12"')
    rule = '<total-volume min="600" penalty="9"><delivered cargo="Spot"/></total-volume>'
    course = setting_of(study_with(offer, rule), NOISE, 2, 24)[0].course
    assert list(course.settled) == [12, 24, 36]
    # After June, six cargoes of 80 can still come.
    assert [each.min for each in course.up_to(course.study, 6).rules] == [120]


def test_blocks_of_seven_years_alternate_and_a_gap_breaks_one():
    values = list(river(24).values)
    values[12 * 9 + 5] = None
    one, other = halves(replace(river(24), values=tuple(values)), None)
    spans = [[(s.years[0], s.years[-1]) for s in half.runs] for half in (one, other)]
    assert spans == [[(1950, 1956), (1965, 1971)], [(1957, 1958), (1960, 1964), (1972, 1973)]]
    assert one.forecaster.past is other.runs


def test_the_interval_is_students_on_paired_years(result):
    tree, rule = ([year.cost for year in result.policy(n).by_year] for n in ("tree", "rule"))
    savings = np.subtract(rule, tree)
    margin = 2.5706 * savings.std(ddof=1) / np.sqrt(6)
    saving = result.saving("rule")
    assert (saving.mean, saving.high - saving.mean) == pytest.approx((savings.mean(), margin), 1e-3)


def test_a_rule_that_wins_is_said_to(result):
    tree, *others = result.policies
    dear = replace(tree, by_year=[replace(y, cost=y.cost + 1e6) for y in tree.by_year])
    first, second, *_rest = words.summary_section(
        replace(result, policies=[dear, *others])
    ).sentences
    assert "a year to the informed rule" in first
    assert second.startswith("A rule wins")


def test_stop_keeps_the_years_that_were_finished(result):
    stop, totals = threading.Event(), set()

    def progress(done, total):
        totals.add(total)
        if done > 26:
            stop.set()

    stopped = played(study_with(), NOISE, progress=progress, stop=stop)
    assert (stopped.stopped, totals) == (True, {72})
    costs = {year.year: year.cost for year in result.policy("tree").by_year}
    kept = [(year.year, year.cost) for year in stopped.policy("tree").by_year]
    assert kept == [(1950, costs[1950]), (1953, costs[1953])]


def test_a_steady_demand_worked_by_hand_through_the_command(tmp_path, capsys):
    study, records = tmp_path / "study.xml", tmp_path / "river.csv"
    fuelplan.save(study_with(), study)
    rows = (f"{1950 + at // 12},{at % 12 + 1},4000" for at in range(72))
    records.write_text("\n".join(["Year,Month,Inflow", *rows]))
    assert main(f"replay {study} {records} --branches 2,2 --hydro 60 0.007 --json".split()) == 0
    output = capsys.readouterr()
    printed = json.loads(output.out)
    names = [policy["name"] for policy in printed["policies"]]
    assert (printed["years"], names) == (6, ["tree", "mean", "rule", "informed-rule", "foresight"])
    # 32 + 8 are burnt a month. The stock falls to 75 in the first, and stays there.
    for policy in printed["policies"]:
        assert policy["cost"] == pytest.approx(12 * (40 * 640 + 75 * 6))
        assert (policy["periods_below_minimum"], policy["waste"]) == (0, None)
        assert [year["year"] for year in policy["by_year"]] == [*range(1950, 1956)]
    assert "valued at the cheapest offer's price, 640" in output.err


def test_the_report_carries_it(result, tmp_path):
    study, pdf = study_with(), tmp_path / "plan.pdf"
    fuelplan.write_report(study, fuelplan.solve(study), pdf, replay=result)
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages]
    assert any(words.headline(result) in page for page in pages)


@pytest.mark.parametrize(
    ("study", "history", "message"),
    [
        (study_with(SPOT.replace('every="1"', "")), river(6), "needs a standing offer"),
        (study_with(SPOT.replace('time="2"', 'time="3"')), river(6), "at least 3 periods"),
        (study_with(), river(5), "needs 6 calendar years"),
        (study_with(), history_of([1, -2]), "February 1950"),
        (replace(study_with(), calendar=Calendar(date(2027, 1, 4), "week")), river(6), "as long"),
    ],
)
def test_refusals(study, history, message):
    with pytest.raises(InputError, match=message):
        played(study, history, None)


@pytest.mark.parametrize(
    ("periods", "said"), [(3, "every 3 periods, or 4 times a year: "), (12, "every year: ")]
)
def test_a_rule_is_said_to_start_afresh(result, periods, said):
    study = study_with(rules='<total-volume min="50"><delivered cargo="Spot"/></total-volume>')
    study.periods = study.periods[:1] * periods
    ruled = replace(result, instance=study, simplifications=setting_of(study, NOISE, 2, 12)[1])
    assert re.search(f"{said}.*50", " ".join(words.simplification_sentences(ruled)))
