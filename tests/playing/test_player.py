"""The player is held to the checker, to its own loop, and to Next Month's loop."""

import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from fuelplan_gui.analysis.balance import balance_of
from fuelplan_gui.instance.edits.three_outcomes import with_outcomes
from fuelplan_gui.instance.edits.tree_builder import Outcome
from fuelplan_gui.next_month.facts import as_planned
from fuelplan_gui.next_month.step import move_on
from fuelplan_gui.playing import player, sources
from fuelplan_gui.playing.books import Books
from fuelplan_gui.playing.carrying_on import course_of
from fuelplan_gui.playing.player import Loop, NoPlan, ShortCut, play
from fuelplan_gui.solving.lattice.schedule import TooLarge
from fuelplan_gui.solving.options import Pin, SolveOptions
from fuelplan_gui.solving.search import search
from tests.next_month.revealing import revealed
from tests.playing.studies import (
    EXACT,
    BatchHere,
    from_history,
    outlook_of,
    study_with,
    with_every_term,
)


def solved(seed, **how):
    study = with_every_term(seed, **how)
    plan = study and search(study, EXACT)
    return (study, plan) if plan and plan.nodes else (None, None)


def books_agree_with_the_checker(seed):
    study, plan = solved(seed)
    if not study:
        return False
    result, close = outlook_of(study, plan), {"abs": 1e-3}
    assert (result.source, result.futures) == ("tree", len(plan.scenarios()))
    assert result.cost.mean == pytest.approx(plan.expected_cost, **close)
    costs = [leaf.cost_so_far for leaf in plan.scenarios().values()]
    assert min(abs(result.cost.p95 - cost) for cost in costs) < 1e-3
    for period, checked in zip(result.periods, balance_of(study, plan), strict=True):
        nodes = [node for node in plan.nodes.values() if len(node.path) == period.period]
        short = sum(n.probability for n in nodes if max(n.shortfall, n.emergency) > 1e-6)
        full = sum(n.probability for n in nodes if max(n.excess, n.disposal) > 1e-6)
        assert (period.short, period.full) == pytest.approx((short, full))
        assert period.cash.mean == pytest.approx(checked["cash"], **close)
        assert period.stock.mean == pytest.approx(checked["closing_stock"], **close)
        assert period.arrived.mean == pytest.approx(
            checked["imports"] - checked["exports"], **close
        )
    return True


def test_the_books_agree_with_the_checker_on_every_term():
    assert sum(map(books_agree_with_the_checker, range(40))) > 20


def from_outcomes(study, seed):
    demands = sorted(round(Random(seed + at).uniform(0, 25), 2) for at in range(2))
    outcomes = [
        Outcome(name, {"thermal-demand": demand}, 0.5, {0: 0.7 - 0.4 * at, 1: 0.2 + 0.6 * at})
        for at, (name, demand) in enumerate(zip("ab", demands, strict=True))
    ]
    return with_outcomes(study, outcomes, lasting=seed % 2 == 0)


def played(course, futures, planner):
    """Each period's cash and stock, or the period in which some future has no plan."""
    try:
        closed = list(play(Books(course, len(futures.demand)), futures, planner))
    except NoPlan as error:
        return error.period
    return np.array([[each.cash for each in closed], [each.stock for each in closed]])


def short_cut_agrees_with_the_loop(seed):
    if not (study := with_every_term(seed, risk=False)):
        return False
    study = replace(from_outcomes(study, seed), short_penalty=float(seed % 4 == 0) * 83.1)
    if not (plan := search(study, EXACT)).nodes:
        return False
    course, model = course_of(study, plan, 4, study.horizon, {}), sources.model_of(study)
    futures = model.with_demand(np.random.default_rng(seed).uniform(0, 30, (2, 4)).round(2))
    with BatchHere(EXACT) as batch:
        try:
            quick = played(course, futures, ShortCut(course, futures, batch))
        except TooLarge:
            return False
        plain = played(course, futures, Loop(course, futures, batch))
    assert quick == pytest.approx(plain, abs=1e-2)
    return True


def test_the_short_cut_agrees_with_the_loop_on_every_term():
    assert sum(map(short_cut_agrees_with_the_loop, range(24))) > 12


def outlook_agrees_with_next_month(seed):
    study, plan = solved(seed, risk=False)
    # Next Month's loop can pin today's orders, but not the changes that are decided today.
    changes = (c for c in study.dated_cargoes if c.cancel or c.delays) if study else ()
    if not study or any(cargo.change_period(cargo.period) == 0 for cargo in changes):
        return False
    demands = [round(Random(seed + at).uniform(0, 30), 2) for at in range(4)]
    ordered = {order.cargo: order for order in plan.todays_orders}
    pins = tuple(
        Pin(c.id, ordered[c.id].volume, ordered[c.id].period) if c.id in ordered else Pin(c.id, 0)
        for c in study.dated_cargoes
        if not c.committed and c.order_period(c.period) == 0
    )
    stocks, now = [], study
    for demand in demands:
        known = revealed(now, demand)
        own, pins = search(known, replace(EXACT, pins=pins)), ()
        if not own.nodes:
            return False
        now = move_on(known, as_planned(known, own, demand, closed=True), check=False).study
        stocks.append(now.initial_stock)
    result = outlook_of(study, plan, demand=demands)
    assert [each.stock.mean for each in result.periods] == pytest.approx(stocks, abs=1e-3)
    return True


def test_the_outlook_agrees_with_solving_and_moving_on_each_period():
    assert sum(map(outlook_agrees_with_next_month, range(24))) > 8


def test_no_decision_sees_its_future():
    study = from_history(study_with())
    course, model = course_of(study, search(study), 6, 3, {}), sources.model_of(study)
    values = model.forecast.futures(np.random.default_rng(1).standard_normal((80, 7)))
    drought = np.column_stack([values[:, :3], np.full((80, 3), 300.0)])

    def decided(inflows):
        futures = model.given(inflows)
        with BatchHere(EXACT) as batch:
            planner = ShortCut(course, futures, batch)
            closed = play(Books(course, 80), futures, planner)
            return np.array([[p.ordered, p.cancelled, p.emergency, p.stock] for p in closed])

    usual, dry = decided(values), decided(drought)
    assert np.array_equal(usual[:3], dry[:3])
    assert dry[3, 0].mean() > usual[3, 0].mean() + 10


def test_rough_states_for_later_ships_hardly_change_what_the_futures_cost(monkeypatch):
    ships = """<import id="Spot" period="1" every="1" ships="2" price="640" sizes="15 25"
      lead-time="1" notice="0" tolerance="5%"><delay periods="1" cost="9"/></import>"""
    study = from_history(study_with(ships))
    course, model = course_of(study, search(study), 3, 3, {}), sources.model_of(study)
    futures, costs = model.drawn(100, 3, np.random.default_rng(3)), []
    for rows_too_fine in (math.inf, 0):
        monkeypatch.setattr(player, "_ROWS_TOO_FINE", rows_too_fine)
        books = Books(course, 100)
        with BatchHere(SolveOptions()) as batch:
            closed = list(play(books, futures, ShortCut(course, futures, batch, 4)))
        costs.append(sum(p.cash for p in closed) - 640 * books.stock + books.still_to_pay(3))
    assert costs[1].mean() == pytest.approx(costs[0].mean(), rel=0.003)


def test_sharing_trees_between_futures_hardly_changes_what_they_cost():
    study = from_history(study_with())
    course, model = course_of(study, search(study), 4, 3, {}), sources.model_of(study)
    futures = model.drawn(120, 4, np.random.default_rng(2))
    with BatchHere(EXACT) as batch:
        planners = (ShortCut(course, futures, batch, most) for most in (None, 120))
        shared, own = (list(play(Books(course, 120), futures, each)) for each in planners)
    alike = [one.ordered == other.ordered for one, other in zip(shared, own, strict=True)]
    assert np.mean(alike) > 0.9
    costs = [sum(p.cash for p in each) - 640 * each[-1].stock for each in (shared, own)]
    assert costs[0].mean() == pytest.approx(costs[1].mean(), rel=0.003)
