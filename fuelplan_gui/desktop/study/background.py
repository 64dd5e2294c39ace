"""Work about the plan on show, done on a thread once that plan has been drawn."""

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from fuelplan_gui.desktop.preferences import solve_options
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Plan

# The pause lets the plan be drawn first, and starts nothing for a planner who edits on.
_PAUSE_MS = 400
Publish = Callable[[Any], object]
Work = Callable[[threading.Event, Publish], object]


class BackgroundWork(QObject):
    """Work about the plan on show, done on a thread.

    Subclasses give `prepare`. The work stops when the plan is out of date or solved again.
    """

    _published = Signal(object, object)
    _ended = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        # The plan that `_found` is for.
        self._plan: Plan | None = None
        self._found: Any = None
        self._stop: threading.Event | None = None
        self._thread: threading.Thread | None = None
        self._held = self._done = False
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._start)
        self._published.connect(self._keep)
        self._ended.connect(self._end)
        document.result_changed.connect(self._follow)
        document.was_reset.connect(self._follow)
        self._follow()

    def prepare(self, result: Result, options: SolveOptions) -> tuple[Any, Work]:
        """Give what stands as found at first, and the work, which publishes more.

        The work is done on another thread, and must touch no widget.
        """
        raise NotImplementedError

    def found(self) -> Any:
        """Give what was last published for the result on show, and None for any other."""
        result = self._document.result
        return self._found if result and result.plan is self._plan else None

    @property
    def working(self) -> bool:
        return self._wanted() is not None

    def hold(self, held: bool) -> None:
        """Hold the work back while the plan itself is being solved."""
        self._held = held
        self._follow()

    def give_up(self) -> None:
        """Stop, and keep what has been found."""
        if result := self._wanted():
            self._begin_on(result)
            self._done = True
            self._follow()
            self._document.state_changed.emit()

    def start_now(self, *, again: bool = False) -> None:
        """Start without the pause. With `again`, start even if the work was done or given up."""
        self._done &= not again
        self._start()

    def close(self) -> None:
        self.hold(True)
        if self._thread:
            self._thread.join(timeout=5)

    def _wanted(self) -> Result | None:
        result, plan = self._document.result, self._document.plan
        if self._held or not (result and result.final and plan and plan.nodes):
            return None
        return None if self._done and result.plan is self._plan else result

    def _follow(self) -> None:
        wanted = self._wanted()
        if self._stop and (wanted is None or wanted.plan is not self._plan):
            self._stop.set()
            self._stop = None
        if wanted and self._stop is None:
            self._pause.start()

    def _begin_on(self, result: Result) -> None:
        if result.plan is not self._plan:
            self._plan, self._found, self._done = result.plan, None, False

    def _start(self) -> None:
        result = self._wanted()
        if result is None or self._stop:
            return
        self._begin_on(result)
        self._stop = threading.Event()
        self._found, work = self.prepare(result, solve_options())
        self._thread = threading.Thread(target=self._run, args=(work, self._stop), daemon=True)
        self._thread.start()

    def _run(self, work: Work, stop: threading.Event) -> None:
        # Qt raises RuntimeError for a signal of a window that has gone.
        with suppress(RuntimeError):
            try:
                work(stop, lambda found: self._published.emit(stop, found))
            except Exception:
                logging.getLogger(__name__).exception("%s failed", type(self).__name__)
            self._ended.emit(stop)

    def _keep(self, stop: threading.Event, found: object) -> None:
        if stop is self._stop:
            self._found = found
            self._document.state_changed.emit()

    def _end(self, stop: threading.Event) -> None:
        if stop is self._stop:
            self._stop, self._done = None, True
            self._document.state_changed.emit()
