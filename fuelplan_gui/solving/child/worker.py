"""The solver process: take jobs on standard input, and send plans on standard output."""

import gc
import os
import pickle
import queue
import sys
import threading
import time
import traceback
from dataclasses import replace
from typing import NoReturn

from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import set_language
from fuelplan_gui.solving.child.messages import (
    GREETING,
    Answer,
    Failure,
    Heartbeat,
    Job,
    Message,
    Task,
    Update,
)
from fuelplan_gui.solving.errors import SolverError
from fuelplan_gui.solving.plan import Plan

_SECONDS_BETWEEN_BEATS = 0.5
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def serve() -> NoReturn:
    """Solve until the parent goes."""
    line = _Line()
    try:
        # While the parent is still busy. On Windows, also before a thread waits on the pipe,
        # which can block the loading of libraries.
        _load_solvers()
    except Exception as error:
        line.send(_failure(error))
        os._exit(1)
    # A large tree and its plans are millions of objects, which each collection would visit again.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    line.open()
    while True:
        job = line.jobs.get()
        line.busy = True
        try:
            set_language(job.language, job.decimal_mark)
            if isinstance(job, Task):
                line.send(Answer(job.work()))
            else:
                _solve(job, line)
        except Exception as error:
            line.send(_failure(error))
        line.busy = False


class _Line:
    """The pipes to the parent. Its threads run while the solvers do, which release the GIL."""

    def __init__(self) -> None:
        self.jobs: queue.SimpleQueue[Job | Task] = queue.SimpleQueue()
        self.busy = False
        self._parent = os.getppid()
        self._lock = threading.Lock()
        self._nodes_sent: object = None
        # Move the pipes aside, so that what native code prints goes nowhere.
        self._in, self._out = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(nowhere, 0)
        os.dup2(nowhere, 1)
        self._write(b"\n" + GREETING)

    def open(self) -> None:
        threading.Thread(target=self._listen, daemon=True).start()
        threading.Thread(target=self._beat, daemon=True).start()

    def send(self, message: Message) -> None:
        self._write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))

    def send_plan(self, plan: Plan, last: bool = False) -> None:
        same, self._nodes_sent = plan.nodes is self._nodes_sent, None if last else plan.nodes
        self.send(Update(replace(plan, nodes={}) if same else plan, same, last))

    def _write(self, data: bytes) -> None:
        with self._lock:
            try:
                self._out.write(data)
                self._out.flush()
            except OSError:
                os._exit(0)

    def _listen(self) -> None:
        try:
            while True:
                self.jobs.put(pickle.load(self._in))
        except Exception as error:
            self.send(_failure(error))
        finally:
            # The pipe closes however the parent ends.
            os._exit(0)

    def _beat(self) -> None:
        # A process forked from the parent can keep the pipe open after the parent has gone.
        while os.getppid() == self._parent:
            time.sleep(_SECONDS_BETWEEN_BEATS)
            if self.busy:
                self.send(Heartbeat())
        os._exit(0)


def _load_solvers() -> None:
    from fuelplan_gui.solving import search  # noqa: F401

    # Elsewhere HiGHS can wait until it is needed, which for most solves is never.
    if sys.platform == "win32":
        from fuelplan_gui.solving.milp.libraries import working_back_end

        # A library that fails is reported by the solve that needs it.
        working_back_end("highs")


def _solve(job: Job, line: _Line) -> None:
    from fuelplan_gui.solving.child.concurrent_milp import ConcurrentMilp
    from fuelplan_gui.solving.search import search

    plan = search(job.instance, job.options, line.send_plan, ConcurrentMilp)
    if plan.status == "infeasible" and job.explain:
        from fuelplan_gui.solving.diagnosis import diagnosed

        plan = diagnosed(plan, job.instance, job.options, line.send_plan)
    line.send_plan(plan, last=True)


def _failure(error: Exception) -> Failure:
    ours = error if isinstance(error, InputError | SolverError) else None
    return Failure(ours, traceback.format_exc(), isinstance(error, MemoryError))


if __name__ == "__main__":
    serve()
