"""Several ships a period, against HiGHS and brute force: the checker cannot see a false bound."""

import math
from dataclasses import replace
from functools import cache

import pytest

from fuelplan_gui.instance.instance import Risk
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.instance.tree import Terms
from fuelplan_gui.solving.incumbent import Incumbent
from fuelplan_gui.solving.lattice import auto, choosing, corridor, sweep
from fuelplan_gui.solving.lattice.auto import solve_on_lattice
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search
from tests.benchmarks.buyer_studies import buyer_study
from tests.brute_force import best_objective
from tests.random_ships import ship_study


@pytest.fixture(autouse=True)
def _never_too_large(monkeypatch):
    monkeypatch.setattr(auto, "_MOVES_ALWAYS_TRIED", math.inf)


def assert_lattice_gives(optimum, study, pins=(), gap=1e-8):
    """With no back end behind it. Every bound on the way must hold."""
    incumbent, bounds = Incumbent(study, SolveOptions(gap=gap, pins=pins)), [-math.inf]
    raise_bound = incumbent.raise_bound
    incumbent.raise_bound = lambda bound: (bounds.append(bound), raise_bound(bound))
    assert solve_on_lattice(incumbent)
    if optimum is None:
        assert incumbent.result().status == "infeasible"
        return
    noise = 1e-7 * max(abs(optimum), 1000)
    assert max(bounds) <= optimum + noise
    assert (
        optimum - noise <= incumbent.objective <= optimum + noise + gap * abs(incumbent.objective)
    )


@cache
def by_highs(seed):
    study, pins = ship_study(seed)
    return search(study, SolveOptions("highs", gap=1e-9, pins=pins)).objective


@pytest.fixture(params=["exact", "corridor", "corridor, short of memory"])
def _either_method(request, monkeypatch):
    """Small as these studies are, the corridor is narrow and its functions are simplified."""
    rough = request.param != "exact"
    monkeypatch.setattr(choosing, "has_several_ships", lambda _instance: rough)
    monkeypatch.setattr(corridor, "_FIRST_WIDTH", 2)
    monkeypatch.setattr(corridor, "_HOPELESS", 0.2)
    monkeypatch.setattr(sweep, "_BREAKPOINTS_A_STEP", 0)
    if "memory" in request.param:
        monkeypatch.setattr(sweep, "_BREAKPOINTS_KEPT_FOR_A_CORRIDOR", 0)
    if rough:
        monkeypatch.setattr(choosing, "LatticeMethod", lambda *_arguments: None)


@cache
def by_brute_force(seed):
    return best_objective(ship_study(seed, tiny=True)[0])


@pytest.mark.usefixtures("_either_method")
# In the last three, the best plan has equal sizes, delays a ship, and cancels for a rule's sake.
@pytest.mark.parametrize("seed", [*range(10), 21, 25, 61])
def test_it_agrees_with_highs(seed):
    assert_lattice_gives(by_highs(seed), *ship_study(seed))


@pytest.mark.usefixtures("_either_method")
@pytest.mark.parametrize("seed", range(4, 12))
def test_it_agrees_with_brute_force(seed):
    assert_lattice_gives(by_brute_force(seed), ship_study(seed, tiny=True)[0])


@pytest.mark.usefixtures("_either_method")
@pytest.mark.parametrize("by", ["rule", "terms"])
def test_the_second_ship_can_sail_alone_if_something_tells_it_from_the_first(by):
    study, first = written_out(buyer_study(3, (2, 2, 1))), "Spot A 2027-03"
    if by == "rule":
        study.rules = (Rule("at-most", (Event("ordered", first),), 0),)
    for node_id in study.tree.at_period(3) if by == "terms" else ():
        study.tree[node_id] = replace(study.tree[node_id], terms=(Terms(first, 2000.0, None),))
    plan = search(study, SolveOptions("highs", gap=1e-9))
    ordered = {order.cargo for node in plan.nodes.values() for order in node.orders}
    assert first not in ordered
    assert "Spot B 2027-03" in ordered
    assert_lattice_gives(plan.objective, study)


@pytest.mark.usefixtures("_either_method")
@pytest.mark.parametrize("seed", [2, 4])
def test_it_agrees_with_highs_under_risk(monkeypatch, seed):
    monkeypatch.setattr(auto, "_FEWEST_NODES_WITH_RISK", 0)
    study, pins = ship_study(seed)
    study.risk = Risk(0.6, 0.3)
    optimum = search(study, SolveOptions("highs", gap=1e-9, pins=pins)).objective
    assert_lattice_gives(optimum, study, pins, gap=1e-5)
