"""Solver processes that stay alive between solves, shared by any number of threads."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from queue import Empty, SimpleQueue
from typing import NamedTuple

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.solving.child.process import SolverProcess
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Plan


class Workers(NamedTuple):
    """The ways of starting work, here or on a cluster."""

    # The flag asks why, if there is no plan.
    solve: Callable[[Instance, SolveOptions, bool], "Future[Plan]"]
    run: Callable[[Callable[[], object]], "Future[object]"]


class WarmSolvers:
    """A pool of solver processes, with as many as there have been solves at one time."""

    def __init__(self) -> None:
        self._idle: SimpleQueue[SolverProcess] = SimpleQueue()

    def solve(
        self, instance: Instance, options: SolveOptions, explain: bool, *, stop: threading.Event
    ) -> Plan:
        if stop.is_set():
            return Plan("no-plan")
        with self._process(stop) as process:
            return process.solve(instance, options, stop=stop, explain=explain)

    def run(self, work: Callable[[], object], *, stop: threading.Event) -> object:
        if stop.is_set():
            return None
        with self._process(stop) as process:
            return process.run(work, stop)

    @contextmanager
    def _process(self, stop: threading.Event) -> Iterator[SolverProcess]:
        process = self._take() or SolverProcess()
        try:
            yield process
        finally:
            if stop.is_set():
                process.close()
            else:
                self._idle.put(process)

    def close(self) -> None:
        """End the idle processes."""
        while process := self._take():
            process.close()

    def _take(self) -> SolverProcess | None:
        try:
            return self._idle.get_nowait()
        except Empty:
            return None
