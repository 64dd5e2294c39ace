"""Watching the solver processes that a batch starts."""

import time
from contextlib import suppress
from dataclasses import replace
from types import SimpleNamespace

import psutil
import pytest

from fuelplan_gui.batches import batch
from fuelplan_gui.batches.batch import SolveRequest
from fuelplan_gui.batches.warm_solvers import WarmSolvers
from tests.known_cases import load_case


@pytest.fixture(scope="module", autouse=True)
def warm_solvers():
    """Import this to have a module's batches share one solver process, which is slow to start."""
    shared = WarmSolvers()
    kept_open = SimpleNamespace(solve=shared.solve, run=shared.run, close=lambda: None)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(batch, "WarmSolvers", lambda: kept_open)
        patch.setattr(batch, "_MOST_JOBS", 1)
        yield shared
    shared.close()


def solvers_of(pid=None):
    """Not only its children: on Windows a venv's python.exe is a launcher of the real one."""
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.Error):
            if "fuelplan_gui.solving.child.worker" in child.cmdline():
                found.append(child)
    return found


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


def easy(price):
    """Its optimum is 20 times the price, and 32.5 for the delay."""
    instance = load_case("delay")
    return SolveRequest(replace(instance, cargoes=(replace(instance.cargoes[0], price=price),)))
