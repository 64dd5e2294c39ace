"""Many solves through one executor: each distinct one once, with progress and Stop."""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from queue import Empty, Queue
from typing import Any, Self, TypeVar, cast

from fuelplan_gui.batches.warm_solvers import WarmSolvers, Workers
from fuelplan_gui.formats.xml_writer import fingerprint
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.solving.errors import SolverError
from fuelplan_gui.solving.options import FINE_GAP, Pin, SolveOptions
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.request import refuse_bad_options

# Each solver process takes memory, and few batches gain from more than this.
_MOST_JOBS = 8
_PATIENCE = 0.05
_ANY_GAP = 0.99

ReportProgress = Callable[[int, int], None]
Result = TypeVar("Result")
_Key = tuple[str, frozenset[Pin], bool, bool]


@dataclass(frozen=True)
class SolveRequest:
    """One solve that a batch is asked for.

    `explain` asks why, if there is no plan. `any_plan` asks only whether there is one. `patience`
    is the time limit, in seconds, if the batch has none.
    """

    instance: Instance
    pins: tuple[Pin, ...] = ()
    explain: bool = False
    any_plan: bool = False
    patience: float | None = None


class Stopped(Exception):
    """The batch was stopped before some work had an answer."""


def is_proved(plan: Plan) -> bool:
    return plan.status in ("optimal", "infeasible")


class Batch:
    """A context manager. `progress` hears how many solves are done, of how many so far asked.

    A solve that is stopped or fails gives a plan with the status "no-plan", and the rest go on.
    """

    def __init__(
        self,
        options: SolveOptions | None = None,
        *,
        jobs: int | None = None,
        scheduler: str | None = None,
        progress: ReportProgress | None = None,
        stop: threading.Event | None = None,
    ) -> None:
        if jobs is not None and jobs < 1:
            raise InputError(
                _("The number of jobs is {jobs}; expected 1 or more.").format(jobs=jobs)
            )
        self.options = options or SolveOptions(gap=FINE_GAP)
        refuse_bad_options(self.options)
        self.failures: list[str] = []
        self._jobs = jobs or min(_MOST_JOBS, _cores())
        self._scheduler = scheduler
        self._progress = progress or (lambda done, total: None)
        self._stop = stop or threading.Event()
        self._halt = threading.Event()
        self._futures: dict[_Key, Future[Plan]] = {}
        self._plans: dict[Future[Plan], Plan] = {}
        # Not a SimpleQueue, whose get waits for ever if the thread is held up past its timeout.
        self._finished: Queue[Future[Plan]] = Queue()
        self._resources = ExitStack()
        self._forgotten = 0
        self._expected = 0

    def __enter__(self) -> Self:
        self._workers = self._open()
        self._resources.callback(self._end_all)
        return self

    def __exit__(self, *error: object) -> None:
        self._resources.close()

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    @property
    def solves(self) -> int:
        """Count the distinct problems that were sent to a solver."""
        return self._forgotten + len(self._futures)

    def expect(self, solves: int) -> None:
        """Say how many solves will come in all, so that progress is right over several rounds."""
        self._expected = solves

    def forget(self, asked: int) -> None:
        """Free the answers so far, which will not be wanted again. They count as `asked`."""
        self._forgotten += asked
        self._futures.clear()
        self._plans.clear()
        if asked and not self.stopped:
            self._report()

    def warm_up(self, module: str) -> None:
        """Have two solver processes start and load a module, while the caller does other work."""
        for _process in range(0 if self._scheduler else min(2, self._jobs)):
            self._workers.run(partial(_load, module))

    def run(
        self, function: Callable[..., Result], arguments: Iterable[tuple[Any, ...]]
    ) -> list[Result]:
        """Call a function in the solvers' processes, with each set of arguments. Raises Stopped."""
        futures = [self._workers.run(partial(function, *each)) for each in arguments]
        try:
            while not self.stopped and wait(futures, _PATIENCE).not_done:
                if any(future.cancelled() for future in futures):
                    raise SolverError(_("The cluster gave it up."))
            if self.stopped:
                self._end_all()
                raise Stopped
            return [cast(Result, future.result()) for future in futures]
        finally:
            for future in futures:
                future.cancel()

    def solve(self, questions: Iterable[SolveRequest]) -> list[Plan]:
        """Solve the requests, and give their plans in order.

        Each is started as soon as it is read.
        """
        # With each hash is its instance, so that no other takes its id.
        hashes: dict[int, tuple[str, Instance]] = {}
        futures: list[Future[Plan] | None] = []
        for question in questions:
            futures.append(None if self.stopped else self._ask(question, hashes))
        while len(self._plans) < len(self._futures):
            if self.stopped:
                self._end_all()
            self._report()
            try:
                finished = self._finished.get(timeout=_PATIENCE)
            except Empty:
                continue
            self._plans[finished] = self._result(finished)
        if not self.stopped:
            self._report()
        return [self._plans[future] if future else _not_solved() for future in futures]

    def _report(self) -> None:
        self._progress(self._forgotten + len(self._plans), max(self._expected, self.solves))

    def _open(self) -> Workers:
        if self._scheduler:
            from fuelplan_gui.batches.dask_cluster import connect

            return self._resources.enter_context(connect(self._scheduler))
        # The threads only wait, each on a solver process of its own.
        solvers = WarmSolvers()
        self._resources.callback(solvers.close)
        executor = self._resources.enter_context(ThreadPoolExecutor(self._jobs))
        return Workers(
            partial(executor.submit, partial(solvers.solve, stop=self._halt)),
            partial(executor.submit, partial(solvers.run, stop=self._halt)),
        )

    def _ask(
        self, question: SolveRequest, hashes: dict[int, tuple[str, Instance]]
    ) -> "Future[Plan]":
        instance = question.instance
        if id(instance) not in hashes:
            hashes[id(instance)] = fingerprint(instance), instance
        digest = hashes[id(instance)][0]
        key = (digest, frozenset(question.pins), question.explain, question.any_plan)
        if key not in self._futures:
            gap = _ANY_GAP if question.any_plan else self.options.gap
            limit = self.options.time_limit or question.patience
            options = replace(self.options, pins=question.pins, gap=gap, time_limit=limit)
            self._futures[key] = self._workers.solve(instance, options, question.explain)
            self._futures[key].add_done_callback(self._finished.put)
        return self._futures[key]

    def _result(self, future: "Future[Plan]") -> Plan:
        if future.cancelled() and self.stopped:
            return _not_solved()
        error = _("The cluster gave it up.") if future.cancelled() else future.exception()
        if isinstance(error, InputError):
            raise error
        if error is None:
            plan = future.result()
            return _not_solved() if self.stopped and plan.status == "no-plan" else plan
        self.failures.append(_("A solve failed: {cause}").format(cause=str(error) or repr(error)))
        return Plan("no-plan", explanation=self.failures[-1])

    def _end_all(self) -> None:
        if not self._halt.is_set():
            self._halt.set()
            for future in self._futures.values():
                future.cancel()


def _load(module: str) -> None:
    import_module(module)


def _not_solved() -> Plan:
    return Plan("no-plan", explanation=_("Stopped before it was solved."))


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
