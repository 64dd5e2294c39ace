"""Rules, days and prices on their way into the next study."""

from dataclasses import replace
from datetime import date

import pytest

from fuelplan_gui.cli.main import main
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.instance.assumed_prices import assumed_prices, with_assumed
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.next_month.facts import Deal, as_planned
from fuelplan_gui.next_month.following import Told, follow_plan
from fuelplan_gui.next_month.prices import Market, Priced
from fuelplan_gui.next_month.step import move_on, usual_ahead
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.findings.next_month import next_study_warnings
from tests.next_month.revealing import revealed
from tests.next_month.studies import FILES, TREES, running_study


def after(study, market=None, **deals):
    """Committed cargoes come as they should, apart from these."""
    facts = as_planned(study, Plan("no-plan"), 20)
    ahead = replace(usual_ahead(study), market=market or Market())
    return move_on(study, replace(facts, deals={**facts.deals, **deals}), ahead)


@pytest.mark.parametrize(
    ("told", "volume", "solved"),
    [
        (["--actual", "20"], 30, False),
        (["--outcome", "average"], 30, False),
        (["--actual", "20", "--fix", "Spot 2026-02=45"], 45, True),
    ],
)
def test_the_command_follows_the_saved_plan(told, volume, solved, tmp_path, capsys):
    assert main(["advance", str(FILES / "pinned.xml"), *told, "-o", str(tmp_path / "n.xml")]) == 0
    assert load(tmp_path / "n.xml").cargo("Spot 2026-02").volume == volume
    assert ("solved with these pins" in capsys.readouterr().err) == solved
    assert len(load(tmp_path / "n.xml").record.periods) == ("--actual" in told)


def test_an_outdated_plan_is_solved_again_with_its_pins(tmp_path, capsys):
    path, out = tmp_path / "study.xml", tmp_path / "next.xml"
    path.write_bytes((FILES / "pinned.xml").read_bytes().replace(b'stock="70"', b'stock="71"'))
    assert main(["advance", str(path), "--actual", "20", "-o", str(out)]) == 0
    assert load(out).cargo("Spot 2026-02").volume == 30
    said = capsys.readouterr().err
    assert "no current plan" in said and "Spot 2026-02 = 30" in said


def test_a_missed_firm_minimum_is_told_at_once_and_leaves_a_plan():
    study = load(FILES / "firm_minimum.xml")
    made = after(study, Jan=Deal(19.9, 1))
    assert "It is missed by 0.1. From now on the rule is: Take at least 40 " in " ".join(
        next_study_warnings(study, made)
    )
    for least in ([40], [20], []):
        assert [rule.min for rule in made.study.rules] == least
        assert search(made.study).status == "optimal"
        made = after(made.study)
        assert not made.broken_rules


@pytest.mark.parametrize(
    ("bounds", "sizes", "delivered", "left", "by"),
    [
        ({"min": 60, "max": 60}, None, 20.1, (39.9, 40), 0.1),
        ({"max": 60, "min": 10, "penalty": 5}, None, 21, (0, 40), 1),
        # No choice of cargoes gives the 35 that are left, and 40 is the nearest.
        ({"min": 50, "max": 50}, (20.0,), 15, (35, 40), 5),
        ({"min": 50, "max": 55}, (20.0,), 15, (35, 40), 0),
    ],
)
def test_no_delivery_leaves_a_rule_on_volume_impossible(bounds, sizes, delivered, left, by):
    study = load(FILES / "firm_minimum.xml")
    study.rules = (replace(study.rules[0], **bounds),)
    if sizes:
        offers = (replace(c, volume=None, sizes=sizes, lead_time=1) for c in study.cargoes[1:3])
        study.cargoes = (study.cargoes[0], *offers, study.cargoes[3])
    made = after(study, Jan=Deal(delivered, 1))
    assert (made.study.rules[0].min, made.study.rules[0].max) == left
    assert sum(each.by for each in made.broken_rules) == pytest.approx(by)
    assert search(made.study).status == "optimal"


def test_a_years_minimum_counts_every_ship_after_the_horizon():
    study = load(FILES / "firm_minimum.xml")
    study.cargoes = (Cargo("T", every=1, last_period=6, ships=2, sizes=(10.0,), lead_time=1),)
    study.rules = (Rule("total-volume", (Event("delivered", "T"),), min=115),)
    made = after(study, **{"T 2027-01": Deal(10, 1)})
    assert [(each.by, each.left.min) for each in made.broken_rules] == [(-5, 100)]
    assert search(made.study).status == "optimal"


def test_a_penalty_is_settled_once_when_its_rule_has_no_cargo_left():
    made = after(load(FILES / "penalty_for_ever.xml"), Jan=Deal(20, 1, cancelled=True))
    february = after(made.study).study
    assert search(february).expected_costs()["penalty"] == 2000
    made = after(february)
    assert (made.study.rules, made.penalty) == ((), 2000)
    assert search(made.study).expected_costs()["penalty"] == 0
    periods = after(made.study).study.record.periods
    assert [(each.penalty, each.cash) for each in periods] == [
        (0, 0),
        (0, 20 * 600),
        (2000, 20 * 600 + 2000),
        (0, 0),
    ]
    as_released = follow_plan(february, search(february), Told("a")).study
    assert search(as_released).expected_costs()["penalty"] == 2000


def test_a_day_of_arrival_stays_with_an_order_and_moves_with_a_delay():
    study = running_study(1)
    ordered = after(study, Dated=Deal(15, 3)).study
    cargo = ordered.cargo("Dated")
    assert (cargo.period, cargo.arrives, cargo.lead_days) == (2, date(2027, 3, 10), None)
    assert cargo.change_deadline(2, ordered.calendar) == date(2027, 3, 5)
    late = after(ordered, Dated=Deal(15, 2, delay=1)).study.cargo("Dated")
    assert (late.period, late.arrives, late.notice_days) == (2, date(2027, 4, 10), None)


def test_the_last_resorts_and_the_final_value_move_with_the_index_unless_typed():
    study = running_study(1)
    study.cargoes = study.cargoes[-1:]
    study.rules = ()
    study = with_assumed(study, {"emergency-price": 250, "disposal-price": 40})
    index = {Priced("index", str(period)): 125.0 for period in (1, 2, 3)}
    made = after(study, Market(index))
    assert assumed_prices(made.study) == {"emergency-price": 275, "disposal-price": 65}
    assert made.new_prices[Priced("final-value")] == (80, 105)
    typed = after(study, Market({**index, Priced("default", "emergency-price"): 250})).study
    assert (typed.defaults["emergency-price"], [*assumed_prices(typed)]) == (
        250,
        ["disposal-price"],
    )


@pytest.mark.parametrize("tree", TREES)
def test_a_revealed_period_is_followed_by_the_next_studys_tree(tree):
    study, actual = running_study(2, tree), 3000 if tree == "history" else 40
    known = revealed(study, actual)
    assert (known.horizon, known.tree.width(1)) == (4, 1)
    later = move_on(known, as_planned(known, search(known), actual, closed=True)).study
    usual = move_on(study, as_planned(study, search(study), actual), usual_ahead(study)).study
    for name in ("tree", "periods", "calendar", "history", "recipe", "outcome_recipe"):
        assert getattr(later, name) == getattr(usual, name), name
