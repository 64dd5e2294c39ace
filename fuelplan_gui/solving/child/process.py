"""Solving in a child process. Native solvers can crash or overrun, and cannot be interrupted."""

import math
import pickle
import queue
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Self

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, current_language, decimal_mark
from fuelplan_gui.solving.child.launching import launch
from fuelplan_gui.solving.child.messages import (
    GREETING,
    Answer,
    Failure,
    Job,
    Message,
    Task,
    Update,
)
from fuelplan_gui.solving.errors import SolverError as SolverError
from fuelplan_gui.solving.options import DEFAULT_OPTIONS, SolveOptions
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.request import refuse_bad_options, refuse_too_large

# How long the child may run past the time limit, to send its last plan.
GRACE_SECONDS = 1.0
# How long the child may give no sign of life.
SILENT_SECONDS = 60.0
_POLL_SECONDS = 0.05


class SolverProcess:
    """A child that is kept from one solve to the next, and replaced when it has to be killed.

    It does one solve at a time. `close` may be called from any thread, and stops that solve.
    """

    def __init__(self) -> None:
        self._child: _Child | None = None
        self._solving = threading.Lock()
        self._replacing = threading.Lock()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    @property
    def pid(self) -> int | None:
        return self._child.process.pid if self._child else None

    def start(self) -> None:
        """Have the child load the solvers now, so that the next solve need not wait for it."""
        self._living_child()

    def close(self) -> None:
        with self._replacing:
            if self._child:
                self._child.kill()
            self._child = None

    def solve(
        self,
        instance: Instance,
        options: SolveOptions = DEFAULT_OPTIONS,
        on_plan: Callable[[Plan], None] | None = None,
        stop: threading.Event | None = None,
        *,
        explain: bool = True,
    ) -> Plan:
        """Wait for the result. `on_plan` gets each better plan or bound, in this thread.

        Stopped or out of time, it returns the best so far. Raises InputError and SolverError.
        Without `explain`, no time is spent on why there is no plan.
        """
        refuse_bad_options(options)
        refuse_too_large(instance)
        with self._solving:
            started = time.monotonic()
            deadline = started + (options.time_limit or math.inf) + GRACE_SECONDS
            child = self._living_child()
            try:
                child.send(Job(instance, options, explain, current_language(), decimal_mark()))
                plan = child.follow(on_plan, stop or threading.Event(), deadline)
            finally:
                if child.busy:
                    child.kill()
            return replace(plan, seconds=time.monotonic() - started)

    def run(self, work: Callable[[], object], stop: threading.Event) -> object:
        """Call a function in the child, and give what it returns, or None if it is stopped."""
        with self._solving:
            child = self._living_child()
            try:
                child.send(Task(work, current_language(), decimal_mark()))
                return child.answer(stop)
            finally:
                if child.busy:
                    child.kill()

    def _living_child(self) -> "_Child":
        with self._replacing:
            if self._child is None or self._child.process.poll() is not None:
                if self._child:
                    self._child.kill()
                self._child = _Child()
            return self._child


def solve_once(instance: Instance, options: SolveOptions = DEFAULT_OPTIONS) -> Plan:
    with SolverProcess() as process:
        return process.solve(instance, options)


class _Child:
    """One solver process.

    Threads do the reading and writing, so a child that hangs cannot hold up its caller.
    """

    def __init__(self) -> None:
        try:
            self.process = launch()
        except OSError as error:
            message = _("The solver could not be started: {cause}").format(cause=error)
            raise SolverError(message) from error
        self.busy = False
        self._killed = False
        # None marks the end of either stream. A SimpleQueue's get can miss its timeout for ever.
        self._inbox: queue.Queue[Message | None] = queue.Queue()
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        threading.Thread(target=self._read, daemon=True).start()
        threading.Thread(target=self._write, daemon=True).start()

    def send(self, job: Job | Task) -> None:
        self.busy = True
        self._outbox.put(pickle.dumps(job, pickle.HIGHEST_PROTOCOL))

    def follow(
        self, on_plan: Callable[[Plan], None] | None, stop: threading.Event, deadline: float
    ) -> Plan:
        best = Plan("no-plan")
        for message, leaving in self._messages(stop, deadline):
            if isinstance(message, Update):
                plan = message.plan
                best = replace(plan, nodes=best.nodes) if message.same_nodes else plan
                if message.last:
                    self.busy = False
                    break
                if on_plan and best.nodes and not leaving:
                    on_plan(best)
        return best

    def answer(self, stop: threading.Event) -> object:
        for message, _leaving in self._messages(stop, math.inf):
            if isinstance(message, Answer):
                self.busy = False
                return message.value
        return None

    def _messages(self, stop: threading.Event, deadline: float) -> Iterator[tuple[Message, bool]]:
        """Give each message, and whether the wait is over. Those already sent are still read."""
        # Counted in polls, so that a computer that has slept does not take it for a hang.
        silence = 0.0
        while True:
            leaving = stop.is_set() or self._killed or time.monotonic() > deadline
            try:
                message = self._inbox.get(block=not leaving, timeout=_POLL_SECONDS)
            except queue.Empty:
                if leaving:
                    return
                silence += _POLL_SECONDS
                if silence > SILENT_SECONDS:
                    raise SolverError(_("The solver stopped answering. Solve again.")) from None
                continue
            silence = 0.0
            if message is None and self._killed:
                return
            if message is None or isinstance(message, Failure):
                raise self._error(message)
            yield message, leaving

    def kill(self) -> None:
        self._killed = True
        self.process.kill()
        self.process.wait()
        self._outbox.put(None)

    def _error(self, failure: Failure | None) -> Exception:
        if failure and failure.error:
            self.busy = False
            return failure.error
        if failure and not failure.out_of_memory:
            cause = failure.details.strip().splitlines()[-1]
            return SolverError(_("The solver failed: {cause}").format(cause=cause), failure.details)
        self.kill()
        message = _("The solver ended unexpectedly, perhaps for lack of memory. Solve again; if it "
                    "happens again, try the other solver or a smaller tree.")  # fmt: skip
        return SolverError(message, f"exit status {self.process.returncode}")

    def _read(self) -> None:
        assert self.process.stdout
        # A child that dies halfway through a message can leave a pickle broken in any way.
        with suppress(Exception), self.process.stdout as stream:
            while stream.readline() not in (GREETING, b""):
                pass
            while True:
                self._inbox.put(pickle.load(stream))
        self._inbox.put(None)

    def _write(self) -> None:
        assert self.process.stdin
        with suppress(OSError), self.process.stdin as stream:
            while data := self._outbox.get():
                stream.write(data)
                stream.flush()
