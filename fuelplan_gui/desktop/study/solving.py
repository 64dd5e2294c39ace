"""Solving the document in the background, and again after each edit if that is asked for."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from fuelplan_gui.desktop.preferences import solve_options
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.desktop.study.outlook_work import OutlookWork
from fuelplan_gui.desktop.study.reasoning import Reasoning
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.solving.child.process import SolverError, SolverProcess
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Plan

_PAUSE_AFTER_EDIT_MS = 300


class Solving(QObject):
    # Started, finished, or a tenth of a second went by.
    progressed = Signal()
    failed = Signal(str)
    # Work for the main thread, sent from the one that waits on the solver.
    _delivered = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.after_each_edit = False
        self._document = document
        self._process = SolverProcess()
        self._background = Reasoning(document), OutlookWork(document)
        self._thread: threading.Thread | None = None
        self._stop = threading.Event()
        self._started = 0.0
        self._wanted = True
        self._again = False
        self._closed = False
        self._clock = QTimer(self, interval=100)
        self._clock.timeout.connect(self.progressed)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_AFTER_EDIT_MS)
        self._pause.timeout.connect(self.start)
        self._delivered.connect(self._perform)
        document.was_reset.connect(self._abandon)
        document.edited.connect(self._follow_edit)
        document.pins_changed.connect(self._follow_edit)

    @property
    def running(self) -> bool:
        return self._thread is not None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def warm_up(self) -> None:
        """Start the solver's process before it is needed."""
        if not (self.running or self._closed):
            self._process.start()

    def start(self) -> None:
        """Solve the document as it stands, once any solve under way has stopped."""
        document = self._document
        if self.running:
            self._abandon()
            self._again = True
        elif not document.problems.has_errors():
            asked = Result(
                document.instance.copy(), Plan("no-plan"), document.pins, document.revision
            )
            options = replace(solve_options(), pins=document.pins)
            self._stop.clear()
            self._wanted, self._started = True, time.monotonic()
            self._thread = threading.Thread(target=self._solve, args=(asked, options), daemon=True)
            self._thread.start()
            self._clock.start()
            self._announce()

    def toggle_after_each_edit(self) -> None:
        self.after_each_edit = not self.after_each_edit
        if self._document.plan is None:
            self._follow_edit()

    def stop(self) -> None:
        """Stop the solve, and keep the best plan so far."""
        self._again = False
        self._pause.stop()
        self._stop.set()

    def close(self) -> None:
        self._closed = True
        self._abandon()
        if self._thread:
            self._thread.join(timeout=5)
        self._process.close()
        for work in self._background:
            work.close()

    def _abandon(self) -> None:
        self._wanted = False
        self.stop()

    def _follow_edit(self) -> None:
        if self.after_each_edit:
            self._pause.start()

    def _solve(self, asked: Result, options: SolveOptions) -> None:
        def send(plan: Plan, final: bool = False) -> None:
            self._delivered.emit(partial(self._show, replace(asked, plan=plan, final=final)))

        failure = ""
        try:
            send(self._process.solve(asked.instance, options, send, self._stop), final=True)
        except (InputError, SolverError) as error:
            failure = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("solving failed")
            failure = repr(error)
        self._delivered.emit(partial(self._finish, failure))

    def _perform(self, work: Callable[[], None]) -> None:
        work()

    def _show(self, result: Result) -> None:
        document = self._document
        if self._wanted and not document.show_result(result) and result.final:
            document.said.emit(_("This solve found nothing better, so the earlier plan is kept."))

    def _finish(self, failure: str) -> None:
        self._thread = None
        self._clock.stop()
        self._announce()
        shown = self._document.result
        if self._again:
            self._again = False
            self.start()
        elif shown and not shown.final:
            self._document.show_result(replace(shown, final=True))
        if failure and self._wanted:
            self.failed.emit(failure)

    def _announce(self) -> None:
        for work in self._background:
            work.hold(self.running or self._closed)
        self.progressed.emit()
        self._document.state_changed.emit()
