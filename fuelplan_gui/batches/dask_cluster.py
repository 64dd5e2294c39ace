"""Solving on an existing Dask cluster, whose scheduler and workers have Fuelplan installed."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from fuelplan_gui.batches.dask_worker import end_batch, run_for, solve_for
from fuelplan_gui.batches.warm_solvers import Workers
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, current_language, decimal_mark
from fuelplan_gui.solving.errors import SolverError
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Plan

_CONNECT_SECONDS = 10
_WATCH_SECONDS = 0.1


@contextmanager
def connect(address: str) -> Iterator[Workers]:
    with _client(address) as client:
        link = _Link(client)
        try:
            yield Workers(link.solve, link.run)
        finally:
            link.close()


class _Link:
    """Futures that fail if the scheduler is lost, where those of Dask's executor would hang."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._futures: set[Future[Any]] = set()
        self._closed = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def solve(self, instance: Instance, options: SolveOptions, explain: bool) -> "Future[Plan]":
        language = (current_language(), decimal_mark())
        return self._submit(solve_for, self._client.id, language, instance, options, explain)

    def run(self, work: Callable[[], object]) -> "Future[object]":
        return self._submit(run_for, (current_language(), decimal_mark()), work)

    def _submit(self, function: Callable[..., object], *arguments: object) -> "Future[Any]":
        future: Future[Any] = Future()
        if self._client.status == "running":
            task = self._client.submit(function, *arguments, pure=False)
            # That stops it if it is cancelled. And an answer that is still held when its worker
            # is lost would be worked out again.
            future.add_done_callback(lambda _future: task.release())
            task.add_done_callback(partial(_pass_on, future))
        self._futures.add(future)
        future.add_done_callback(self._futures.discard)
        return future

    def close(self) -> None:
        self._closed.set()
        if self._client.status == "running":
            with suppress(OSError):
                self._client.run(
                    end_batch, self._client.id, on_error="ignore", callback_timeout=_CONNECT_SECONDS
                )

    def _watch(self) -> None:
        while not self._closed.wait(_WATCH_SECONDS):
            while self._futures and self._client.status != "running":
                with suppress(InvalidStateError, KeyError):
                    lost = SolverError(_("The connection to the cluster was lost."))
                    self._futures.pop().set_exception(lost)


def _pass_on(future: "Future[Any]", task: Any) -> None:
    with suppress(InvalidStateError):
        try:
            result = task.result()
        except CancelledError:
            future.cancel()
        except Exception as error:
            future.set_exception(error)
        else:
            future.set_result(result)


def _client(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        message = _("A cluster needs Dask. Install it with: pip install distributed")
        raise InputError(message) from None
    open_client: Any = distributed.Client
    try:
        return open_client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except ValueError as error:
        message = _('"{address}" is not the address of a scheduler, such as tcp://HOST:8786.')
        raise InputError(message.format(address=address)) from error
    except OSError as error:
        message = _("No Dask scheduler answers at {address}.")
        raise InputError(message.format(address=address)) from error
