"""What runs on a Dask worker. It solves in a child, so that a native crash cannot take it down."""

import threading
from collections.abc import Callable

from fuelplan_gui.batches.warm_solvers import WarmSolvers
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import set_language
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Plan

_WATCH_SECONDS = 0.1


class BatchSolvers:
    """One batch's solver processes. None is left after `close`, whenever its solves come.

    A solve can be running, or yet to start, when its batch ends: it may have been stopped, or be
    one that Dask repeats after losing another worker.
    """

    def __init__(self) -> None:
        self._solvers = WarmSolvers()
        self._running: set[threading.Event] = set()
        self._changed = threading.Condition()
        self._closed = False

    def solve(
        self, instance: Instance, options: SolveOptions, explain: bool, stop: threading.Event
    ) -> Plan:
        with self._changed:
            if self._closed:
                return Plan("no-plan")
            self._running.add(stop)
        try:
            return self._solvers.solve(instance, options, explain, stop=stop)
        finally:
            with self._changed:
                self._running.remove(stop)
                self._changed.notify_all()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            for stop in self._running:
                stop.set()
            self._changed.wait_for(lambda: not self._running)
        self._solvers.close()


# Closed ones stay, to turn late solves away.
_BATCHES: dict[str, BatchSolvers] = {}


def solve_for(
    batch: str, language: tuple[str, str], instance: Instance, options: SolveOptions, explain: bool
) -> Plan:
    from distributed import get_worker

    set_language(*language)
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    stop, done = threading.Event(), threading.Event()

    def watch() -> None:
        # Dask cannot interrupt a task; it only marks one that no client wants any more.
        while not done.wait(_WATCH_SECONDS):
            if task.state == "cancelled":
                stop.set()

    threading.Thread(target=watch, daemon=True).start()
    try:
        return _solvers_of(batch).solve(instance, options, explain, stop)
    finally:
        done.set()


def run_for(language: tuple[str, str], work: Callable[[], object]) -> object:
    """Other work than a solve is short and calls no native solver, so it needs no child."""
    set_language(*language)
    return work()


def end_batch(batch: str) -> None:
    _solvers_of(batch).close()


def _solvers_of(batch: str) -> BatchSolvers:
    return _BATCHES.setdefault(batch, BatchSolvers())
