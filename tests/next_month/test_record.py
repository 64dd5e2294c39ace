"""The record: its sums, its files, its corrections and the budget."""

import json
import math
import re
from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date
from random import Random

import pytest
from lxml import etree
from openpyxl import load_workbook

import fuelplan_gui as fuelplan
from fuelplan_gui.analysis.budget import (
    budget_of_plan,
    set_budget,
    typed_over,
    variance_of,
    year_so_far,
)
from fuelplan_gui.analysis.record_review import forecast_errors
from fuelplan_gui.cli.main import main
from fuelplan_gui.formats.tables.opening import open_grids
from fuelplan_gui.formats.tables.workbook import to_workbook
from fuelplan_gui.formats.tables.workbook_reading import from_workbook
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_writer import save, to_xml
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.checks.instance_checks import check_record
from fuelplan_gui.instance.edits.calendar_edits import convert_rates, set_calendar
from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.edits.three_outcomes import outcomes_of
from fuelplan_gui.instance.record import BudgetPeriod, Record, RecordedCargo, RecordedPeriod
from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.instance.tree import ROOT, Branch, ScenarioTree
from fuelplan_gui.language import set_language
from fuelplan_gui.next_month import corrections
from fuelplan_gui.next_month.facts import Deal, Facts, as_planned
from fuelplan_gui.next_month.file_names import newest_of_each_run
from fuelplan_gui.next_month.last_period import LastPeriod
from fuelplan_gui.next_month.prices import Market, Priced, with_market
from fuelplan_gui.next_month.step import Ahead, move_on, usual_ahead
from fuelplan_gui.shipped import RESOURCES
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.saved_plan import read_saved_plan, to_xml_with_plan
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.findings.next_month import stock_remark
from fuelplan_gui.wording.findings.record import budget_sentence, forecast_sentence
from tests.next_month.studies import after_months, running_study
from tests.random_instances import random_instance


@pytest.fixture(scope="module")
def three_months():
    study = running_study(3)
    apply(study, set_budget(study, [BudgetPeriod(30, 25, 100, 2600)] * 5))
    return after_months(study, (50, 12, 41))


@pytest.fixture
def study(three_months):
    return three_months.copy()


def through_workbook(study, path, change=None):
    path.write_bytes(to_workbook(study))
    if change:
        book = load_workbook(path)
        change(book)
        book.save(path)
    return from_workbook(open_grids(path))


def deviate(draw, study, deals):
    """Cargoes are cancelled, delayed, short or dearer, and others are bought unplanned."""
    for cargo in study.dated_cargoes:
        deal, luck = deals.get(cargo.id), draw.random()
        if deal is None:
            if cargo.standing or cargo.order_period(cargo.period) > 0 or luck > 0.6:
                continue
            deal = Deal(draw.choice(cargo.sizes), cargo.period)
        elif cargo.cancel and luck < 0.12:
            deal = replace(deal, cancelled=True, delay=0)
        elif cargo.delays and luck < 0.4 and deal.due < 3:
            deal = replace(deal, cancelled=False, delay=1)
        if deal.moves_in == 1 and draw.random() < 0.4:
            deal = replace(deal, volume=deal.volume - 0.5, price=draw.randint(90, 130))
        deals[cargo.id] = deal
    return deals


@pytest.mark.parametrize("seed", range(6))
def test_over_two_years_of_deviations_the_stocks_balance_and_the_cash_is_the_buyers_own_sum(seed):
    """The buyer's books are kept here by the month's number, from the contracts as first signed."""
    draw, study = Random(seed), running_study(seed, "outcomes" if seed % 2 else "drawn")
    contracts = {cargo.id: cargo for cargo in study.cargoes}
    cash, stocks, stock = defaultdict(float), [], study.initial_stock
    index, emergency_price, disposal_price = 100, 250, 40
    paid, agreed, taken, seen = {}, {}, 0, Counter()
    for month in range(24):
        demand, other, made = draw.randint(5, 60), draw.randint(4, 8), draw.randint(0, 16)
        plan = search(study) if month % 8 == 0 else Plan("no-plan")
        facts = as_planned(study, plan, demand)
        deals = deviate(draw, study, dict(facts.deals))
        stock += made - demand - other
        for name, deal in deals.items():
            terms, due = contracts[name.split()[0]], month + deal.due - 1
            listed = terms.price if terms.premium is None else index + terms.premium
            price = agreed[name] = deal.price or (agreed[name] if name in paid else listed)
            if deal.cancelled:
                cash[due] += deal.volume * terms.cancel.cost + terms.cancel.fee
            elif deal.delay or deal.due == 1:
                whole = terms.sign * deal.volume * price + terms.fee
                cash[due] += whole - paid.get(name, 0)
                paid[name] = whole
                cash[due] += deal.delay and deal.volume * terms.delays[0].cost + terms.delays[0].fee
            if deal.moves_in == 1:
                stock += terms.sign * deal.volume
                taken += deal.volume * (name in ("Term", "Dated"))
            seen[deal.cancelled, bool(deal.delay), deal.due > 1] += 1
        emergency, disposal = max(0, 2 - stock), max(0, stock - 70)
        stock += emergency - disposal
        measured = draw.choice([None, None, stock + draw.choice([-1, 0.5])])
        unexplained = 0 if measured is None else measured - stock
        stock += unexplained
        stocks.append((stock, unexplained))
        planned_production = 0 if month == 2 else 10
        cash[month] += 130 * min(4, max(0, made - planned_production)) + 2 * stock
        cash[month] += 60 * max(0, 15 - stock) + 9 * max(0, stock - 60)
        cash[month] += emergency * emergency_price - disposal * disposal_price

        facts = Facts(facts.outcome, demand, deals, production=made, other_demand=other)
        facts = replace(facts, emergency=emergency, disposal=disposal, stock=measured, plan=plan)
        rise = draw.choice([0, 3, -2]) * (month > 4)
        market = Market({Priced("index", str(at)): index + rise for at in (1, 2, 3)})
        had_rule = bool(study.rules)
        study = move_on(study, facts, replace(usual_ahead(study), market=market)).study
        study = from_xml(to_xml(study))
        index, emergency_price, disposal_price = (
            x + rise for x in (index, emergency_price, disposal_price)
        )
        if had_rule and not (study.cargo("Term") or study.cargo("Dated")):
            cash[month] += 20 * max(0, 45 - taken)

    periods = study.record.periods
    assert [each.cash for each in periods] == pytest.approx([cash[month] for month in range(24)])
    for each, expected in zip(periods, stocks, strict=True):
        assert (each.stock, each.unexplained) == pytest.approx(expected)
    assert [each.opening_stock for each in periods[1:]] == [each.stock for each in periods[:-1]]
    assert study.initial_stock == periods[-1].stock
    assert seen[False, True, False] + seen[False, True, True] + seen[True, False, False] > 0


def one_scenario(instance):
    """Its first scenario alone, with no standing offer."""
    below = ()
    for node in reversed(instance.tree.lineage(instance.tree.leaves()[0])[1:]):
        below = (Branch(replace(instance.tree[node], probability=1.0), below),)
    return replace(written_out(instance), tree=ScenarioTree(below))


def test_a_plan_that_is_followed_costs_in_the_record_what_the_checker_books():
    followed = early = 0
    for seed in range(60):
        study = one_scenario(
            random_instance(seed, periods=4, cargoes=5, risk=False, terms=seed % 3)
        )
        study.cargoes = tuple(
            replace(each, notice=each.notice + seed % 2) for each in study.cargoes
        )
        plan = search(study)
        if not plan.nodes or any(node.increase and node.decrease for node in plan.nodes.values()):
            continue
        today, *nodes = plan.nodes.values()
        deals = {}
        for gone, node in enumerate(nodes):
            for each in (today, node) if not gone else (node,):
                deals |= {o.cargo: Deal(o.volume, o.period - gone) for o in each.orders}
                deals |= {name: replace(deals[name], cancelled=True) for name in each.cancelled}
                deals |= {d.cargo: replace(deals[d.cargo], delay=d.periods) for d in each.delayed}
            deals |= {name: replace(deals[name], volume=size) for name, size in node.moved.items()}
            (outcome,) = study.tree.children(ROOT)
            values = study.values(outcome)
            facts = Facts(outcome, values["thermal-demand"], deals, closed=True)
            made = values["production"] + node.increase - node.decrease
            facts = replace(
                facts, production=made, emergency=node.emergency, disposal=node.disposal
            )
            ahead = Ahead(LastPeriod(demands={node.path[-1]: 0.0})) if study.horizon == 1 else None
            study = move_on(study, facts, ahead, check=False).study
            deals = {c.id: Deal(c.volume, c.period) for c in study.cargoes if c.committed}
        for node, period in zip(nodes, study.record.periods, strict=True):
            booked = sum(
                x for kind, x in node.costs.items() if kind not in ("final-stock", "penalty")
            )
            assert period.cash - period.penalty == pytest.approx(booked, abs=1e-4), seed
            assert period.stock == pytest.approx(node.stock, abs=1e-6), seed
            early += any(each.due_in and each.status != "ordered" for each in period.cargoes)
        settled = sum(each.penalty for each in study.record.periods)
        assert settled == pytest.approx(nodes[-1].penalty, abs=1e-4), seed
        followed += 1
    assert followed > 30 and early > 2


def test_what_was_foreseen_is_the_trees_and_the_plans():
    study = running_study(3)
    plan = search(study)
    (period,) = after_months(study, [50]).record.periods
    wet, dry = (plan.nodes[each] for each in study.tree.children(ROOT))
    assert (period.forecast_low, period.forecast_mean, period.forecast_high) == (15, 30, 45)
    assert period.planned_stock == pytest.approx((wet.stock + dry.stock) / 2)
    assert period.planned_cash == pytest.approx((wet.cost_so_far + dry.cost_so_far) / 2)
    orders = {each.cargo: each.volume for each in plan.todays_orders}
    assert {each.cargo: each.volume for each in period.advised} | {"Term": 25, "Sale": 8} == orders


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_record_and_the_outcomes_survive_the_file_and_the_workbook(study, language, tmp_path):
    set_language(language)
    book, warnings = through_workbook(study, tmp_path / "study.xlsx")
    assert warnings == []
    for again in (from_xml(to_xml(study)), book, fuelplan.Builder(study).build()):
        assert (again.record, again.outcome_recipe) == (study.record, study.outcome_recipe)
    etree.XMLSchema(file=RESOURCES / "fuelplan.xsd").assertValid(etree.fromstring(to_xml(study)))


def test_a_saved_plan_stays_current_whatever_the_record_says(study):
    data = to_xml_with_plan(study, search(study), ())
    for changed in (
        data.replace(b'demand="50"', b'demand="x"'),
        re.sub(rb"(?s)<record>.*</record>", b"", data),
    ):
        assert read_saved_plan(changed, from_xml(changed)).plan


@pytest.mark.parametrize(
    ("right", "wrong", "left"),
    [
        (b'demand="12"', b'demand="twelve"', [50, 41]),
        (b'demand="12"', b'demand="-12"', [50, 41]),
        (b'demand="12"', b'demand="12', [50, 41]),
        (b'demand="12"', b'demnad="12"', [50, 41]),
        (b' demand="12"', b"", [50, 41]),
        (b'status="delivered"', b'status="lost"', [12, 41]),
        (b"Atlas &amp; Co", b"Atlas & Co", [12, 41]),
        (b'status="delivered"', b'due-in="-1" status="delivered"', [12, 41]),
        (b"<in-force", b"<node/><in-force", [12, 41]),
        (b'<past start="2027-02-01"', b'stray text <past start="2027-02-01"', [50, 12, 41]),
        (b'<past start="2027-02-01"', b'<psat start="2027-02-01"', [50, 41]),
        (b'<budgeted start="2027-04-01"', b'<budgeted start="April"', [50, 12, 41]),
    ],
)
def test_a_damaged_record_names_its_line_and_is_never_dropped(study, right, wrong, left, tmp_path):
    before, tag, record = to_xml(study).partition(b"<record>")
    line = (before + record[: record.index(right)]).count(b"\n") + 1
    damaged = from_xml(before + tag + record.replace(right, wrong, 1))
    assert [each.demand for each in damaged.record.periods] == left
    assert check_record(damaged)[0].place.line in (line, line + (wrong == b'demand="12'))
    assert len(damaged.record.budget) == 2 - (b"April" in wrong)
    later = to_xml(after_months(damaged, [33]))
    assert wrong.removesuffix(b' <past start="2027-02-01"') in later
    assert [each.demand for each in from_xml(later).record.periods] == [*left, 33]
    assert through_workbook(damaged, tmp_path / "study.xlsx")[0].record == damaged.record


def test_a_file_that_is_cut_off_in_its_record_opens(study):
    data = to_xml(study)
    for end in range(data.index(b"<record>") + 8, data.index(b"</record>"), 97):
        cut = from_xml(data[:end])
        assert cut.cargoes == study.cargoes
        assert len(cut.record.periods) == data[:end].count(b"</past>")
        assert from_xml(to_xml(cut)).record == cut.record


def test_comments_and_a_commented_record_are_not_damage(study):
    data = to_xml(study).replace(b"<in-force", b"<!-- <past> --><in-force", 1)
    again = from_xml(data.replace(b"<defaults", b"<!-- <record> --><defaults"))
    assert (again.record.periods, again.record.damaged) == (study.record.periods, [])
    assert b"<!-- <past> -->" in to_xml(again)


def test_a_wrong_cell_of_the_record_is_named_and_kept(study, tmp_path):
    def spoil(book):
        book["Record"]["D3"] = "twelve"

    book, warnings = through_workbook(study, tmp_path / "study.xlsx", spoil)
    assert [each.demand for each in book.record.periods] == [50, 41]
    assert 'sheet "Record", row 3: demand' in warnings[0].message
    assert from_xml(to_xml(book).replace(b"? twelve", b"12")).record == study.record


def test_the_command_python_and_the_reports_agree(study, tmp_path, capsys):
    save(study, tmp_path / "study.xml")
    assert main(["record", str(tmp_path / "study.xml"), "--json"]) == 0
    printed, rows = (
        json.loads(capsys.readouterr().out)["periods"],
        fuelplan.table(study, None, "record"),
    )
    assert [each["start"] for each in printed] == ["2027-01-01", "2027-02-01", "2027-03-01"]
    assert printed[0]["forecast"] == {"mean": 30, "low": 15, "high": 45}
    first = {"cargo": "Term", "supplier": "Norte", "volume": 25, "price": 95, "status": "delivered"}
    assert printed[0]["cargoes"][0].items() >= first.items()
    assert fuelplan.table(study, None, "past-cargoes")[0].items() >= first.items()
    plan = fuelplan.solve(study)
    fuelplan.write_report(study, plan, tmp_path / "report.xlsx", reasons=False)
    headings, *sheet = load_workbook(tmp_path / "report.xlsx")["Record"].values
    for key, heading in (
        ("demand", "Thermal demand"),
        ("stock", "Closing stock"),
        ("cash", "Cash"),
    ):
        in_sheet = [row[headings.index(heading)] for row in sheet[:3]]
        assert [each[key] for each in printed] == [each[key] for each in rows] == in_sheet


def test_a_study_with_no_record_gives_an_empty_list(tmp_path, capsys):
    save(running_study(1), tmp_path / "study.xml")
    assert main(["record", str(tmp_path / "study.xml"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {"periods": []}


def month(demand=30, **more):
    return RecordedPeriod(demand, 0, 0, forecast_mean=30, forecast_low=20, forecast_high=40, **more)


@pytest.mark.parametrize(
    ("demands", "outside", "words"),
    [
        ((45, 44, 46, 45, 47), (5, 0), "It takes 6 periods"),
        ((35, 41, 33, 38, 36, 34), (1, 0), "leans low, by 6.167 a period (17% of demand)"),
        ((25, 19, 27, 22, 24, 26), (0, 1), "leans high"),
        ((45, 18, 33, 38, 22, 34), (1, 1), "no lean"),
        ((30,) * 6, (0, 0), "no lean"),
    ],
)
def test_a_lean_is_told_only_when_chance_does_not_explain_it(study, demands, outside, words):
    study.record = Record(tuple(map(month, demands)))
    errors = forecast_errors(study.record.periods)
    assert (errors.above, errors.below) == outside
    assert words in forecast_sentence(study)


def test_the_difference_from_the_budget_is_split_into_volume_and_price():
    cargo = RecordedCargo("A", "delivered", 40, 110, cash=40 * 110 + 30)
    period = month(cargoes=(cargo,), budget=BudgetPeriod(30, 30, 100, 3050))
    split = variance_of(period)
    assert (split.by_volume, split.by_price, split.rest) == (10 * 100, 40 * 10, 30 - 50)
    assert split.difference == 4430 - 3050
    total, count = year_so_far([period, month(), period])
    assert (total.by_price, total.price, count) == (800, 110, 2)
    assert typed_over(period.budget, "price", 120).cash == 3050 + 30 * 20


def test_the_year_so_far_starts_again_in_january(study):
    periods = list(study.record.periods)
    periods[0] = replace(periods[0], start=periods[0].start.replace(year=2026))
    assert year_so_far(periods)[1] == 2


def test_a_budget_is_frozen_and_each_month_takes_its_own():
    study = running_study(3)
    plan = search(study)
    apply(study, set_budget(study, budget_of_plan(study, plan)))
    frozen = study.record.budget
    spent = plan.expected_cost - plan.expected_costs()["final-stock"]
    assert math.fsum(each.cash for each in frozen) == pytest.approx(spent, abs=0.02)
    record = after_months(study, (50, 12)).record
    assert [each.budget for each in record.periods] == [replace(b, start=None) for b in frozen[:2]]
    assert record.budget == frozen[2:]


def test_a_corrected_demand_moves_the_stocks_up_to_one_that_was_measured(study):
    old = study.record.periods
    record = corrections.with_figure(study, study.record, 0, "demand", 47)
    assert [
        new.stock - was.stock for new, was in zip(record.periods, old, strict=True)
    ] == pytest.approx([3, 3, 3])
    assert corrections.consequences_of(study, record).stock == pytest.approx(
        study.initial_stock + 3
    )
    study.record = corrections.with_figure(study, study.record, 1, "stock", old[1].stock)
    record = corrections.with_figure(study, study.record, 0, "demand", 47)
    assert (record.periods[1].unexplained, record.periods[2]) == (-3, old[2])
    assert not corrections.consequences_of(study, record)


def test_a_corrected_inflow_gives_the_study_that_the_right_one_would_have():
    first = running_study(1, "history")
    facts, ahead = as_planned(first, Plan("no-plan"), 4000), usual_ahead(first)
    study, right = (move_on(first, replace(facts, actual=x), ahead).study for x in (400, 4000))
    record = corrections.with_figure(study, study.record, 0, "inflow", 4000)
    following = corrections.consequences_of(study, record)
    before = to_xml(study)
    undo, _change = apply(study, corrections.correction_steps(study, record, following))
    assert to_xml(study) == to_xml(right)
    apply(study, undo)
    assert to_xml(study) == before


def test_a_delayed_cargos_corrected_price_is_paid_once():
    booked = RecordedCargo("A", "delayed", 10, 100, cash=1040)
    record = Record(
        (month(cargoes=(booked,)), month(cargoes=(replace(booked, status="delivered", cash=0),)))
    )
    periods = corrections.with_cargo_figure(record, 0, 0, "price", 110).periods
    assert [(each.cash, each.cargoes[0].price) for each in periods] == [(1140, 110), (0, 110)]


def test_a_run_of_months_is_listed_once_by_its_newest(study, tmp_path):
    first = running_study(3)
    studies = {
        "gas": first,
        "other": running_study(4),
        "renamed": after_months(first, [50]),
        "gas 2027-04": study,
        "gas if dry": study,
        "old 2027-01": replace(first, name="Old"),
        "old 2027-04": replace(study, name="Old", record=Record()),
    }
    for name, each in studies.items():
        save(each, tmp_path / f"{name}.xml")
    listed = newest_of_each_run([tmp_path / f"{name}.xml" for name in (*studies, "gone")])
    assert [path.stem for path in listed] == [
        "gas 2027-04",
        "other",
        "gas if dry",
        "old 2027-04",
        "gone",
    ]


@pytest.mark.parametrize(
    ("right", "wrong", "warnings"),
    [
        (b"<record>", b"", 0),
        (b"<record>", b"<recrod>", 1),
        (b"<record>", b"<Record>", 1),
        (b"</past>", b"</past></record><record>", 0),
    ],
)
def test_a_record_whose_frame_is_spoilt_loses_no_period(study, right, wrong, warnings):
    data = to_xml(study)
    opened = from_xml(data.replace(right, wrong, 1))
    assert (opened.record.periods, opened.cargoes) == (study.record.periods, study.cargoes)
    line = data[: data.index(right)].count(b"\n") + 1
    assert [each.place.line for each in check_record(opened)] == [line] * warnings
    assert from_xml(to_xml(opened)).record == opened.record


def test_a_period_that_is_in_the_record_twice_is_warned_of(study):
    first, second, _third = study.record.periods
    study.record = Record((first, second, second))
    assert "from 1 Feb 2027 follows the one from 1 Feb 2027" in check_record(study)[0].message


def steady_study(cargoes, rules=""):
    return from_xml(
        f"""<fuelplan version="1" initial-stock="10">
        <defaults thermal-demand="10" stock-max="40" holding-cost="1" emergency-price="999"/>
        <periods start="2027-01-01"><period/><period/></periods>
        <cargoes>{cargoes}</cargoes><rules>{rules}</rules>
        <tree><node name="a" probability="1"><node name="a" probability="1"/></node></tree>
        </fuelplan>""".encode()
    )


def test_a_penalty_that_the_plan_foresaw_is_in_the_planned_cash_of_the_month_that_settles_it():
    study = steady_study(
        '<import id="Dear" period="1" price="900" sizes="20"/>'
        '<import id="Cheap" period="2" price="5" sizes="10"/>',
        '<total-volume min="20" penalty="3"><delivered cargo="Dear"/></total-volume>',
    )
    periods = after_months(study, (10, 10)).record.periods
    assert [(each.cash, each.planned_cash) for each in periods] == [(60, 60), (50, 50)]


def test_the_budget_prices_a_delayed_cargo_as_it_is_paid():
    study = steady_study(
        '<import id="A" period="1" price="100" volume="20"><delay periods="1" cost="0.1"/></import>'
        '<import id="B" period="2" price="130" volume="10"/>'
    )
    first, second = budget_of_plan(study, search(study))
    assert (first.volume, second.volume, second.price) == (0, 30, 110)
    study = after_months(study, [10])
    assert budget_of_plan(study, search(study))[0] == second


@pytest.mark.parametrize(("volume", "least", "most"), [(7, 23, 33), (14, 16, 26)])
def test_a_corrected_volume_reaches_the_rule_of_its_standing_offer(volume, least, most):
    study = steady_study(
        '<import id="Term" period="1" every="1" last-period="4" price="100" volume="10"/>',
        '<total-volume min="30" max="40" penalty="3"><delivered cargo="Term"/></total-volume>',
    )
    study.cargoes = (replace(study.cargoes[0], volume=None, sizes=(10.0,)),)
    study = move_on(study, Facts(1, 10, {"Term 2027-01": Deal(10, 1)}), usual_ahead(study)).study
    record = corrections.with_cargo_figure(study.record, 0, 0, "volume", volume)
    assert corrections.rules_in_doubt(study, study.record, record) == []
    following = corrections.consequences_of(study, record)
    apply(study, corrections.correction_steps(study, record, following))
    assert (study.rules[0].min, study.rules[0].max, study.initial_stock) == (least, most, volume)


def test_months_that_become_weeks_share_out_the_budget_and_keep_their_outcomes():
    study = running_study(3)
    lines = [BudgetPeriod(31, 62, 100, 6200), BudgetPeriod(56, 28, 200, 5600)]
    apply(study, set_budget(study, lines))
    apply(study, convert_rates(study, "month", "week"))
    apply(study, set_calendar(study, Calendar(date(2027, 1, 1), "week")))
    weeks = study.record.budget
    assert weeks[0] == BudgetPeriod(7, 14, 100, 1400, date(2027, 1, 1))
    # The fifth week has three days of January and four of February.
    assert weeks[4] == BudgetPeriod(3 + 8, 6 + 4, 140, 600 + 800, date(2027, 1, 29))
    assert math.fsum(each.cash for each in weeks) == 11800
    assert outcomes_of(study).outcomes[0].demand == pytest.approx(15 * 7 / 30.4375, rel=1e-5)


def test_a_stock_that_works_out_under_the_minimum_asks_about_emergency_fuel():
    study = steady_study("")
    study.defaults = {**study.defaults, "stock-min": 5}
    assert "is 3 under the minimum" in stock_remark(study, Facts(1, 8, {}))
    assert stock_remark(study, Facts(1, 8, {}, emergency=3)) == ""


@pytest.mark.parametrize(("term", "value"), [(100, 100), (120, 120)])
def test_an_assumed_final_value_follows_the_market_but_passes_no_offer(term, value):
    study = steady_study(
        '<import id="Term" period="2" every="1" price="100" sizes="10"/>'
        '<import id="Spot" period="2" every="1" price="110" sizes="10"/>'
    )
    study.final_stock_value, study.assumed = 100, {"final-stock-value": 100}
    market = Market({Priced("price", "Spot"): 130, Priced("price", "Term"): term})
    assert with_market(study, market).final_stock_value == value


@pytest.mark.parametrize(("cash", "told"), [(3_000_001, False), (3_000_500, True)])
def test_the_budgets_own_rounding_is_not_called_other_costs(study, cash, told):
    cargo = RecordedCargo("A", "delivered", 40_000, 100, cash=4_000_000)
    study.record = Record((month(cargoes=(cargo,), budget=BudgetPeriod(1, 30_000, 100, cash)),))
    assert ("other costs" in budget_sentence(study)) == told
