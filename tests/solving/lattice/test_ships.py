"""Several ships a period, against HiGHS and brute force: the checker cannot see a false bound."""

import math
from functools import cache

import pytest

from fuelplan_gui.solving.incumbent import Incumbent
from fuelplan_gui.solving.lattice import auto, choosing, corridor, sweep
from fuelplan_gui.solving.lattice.auto import solve_on_lattice
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search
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
@pytest.mark.parametrize("seed", range(14))
def test_it_agrees_with_highs(seed):
    assert_lattice_gives(by_highs(seed), *ship_study(seed))


@pytest.mark.usefixtures("_either_method")
@pytest.mark.parametrize("seed", range(4, 14))
def test_it_agrees_with_brute_force(seed):
    assert_lattice_gives(by_brute_force(seed), ship_study(seed, tiny=True)[0])
