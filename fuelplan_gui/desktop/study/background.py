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

# So that the plan is drawn first, and a planner who edits on starts nothing.
_PAUSE_MS = 400
Publish = Callable[[Any], object]


class BackgroundWork(QObject):
    """Subclasses give `work`. It is stopped when the plan goes out of date or is solved again."""

    _published = Signal(object, object)
    _ended = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        # What `_found` is for.
        self._subject: object = None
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

    def work(
        self, result: Result, options: SolveOptions, stop: threading.Event, publish: Publish
    ) -> None:
        """Do the work, and publish what is found so far. It must touch no widget."""
        raise NotImplementedError

    def subject_of(self, result: Result) -> object:
        """Give what the findings depend on. They are kept for as long as it is the same object."""
        return result.plan

    def found(self) -> Any:
        """Give what was last published for the result on show, and None for any other."""
        result = self._document.result
        return self._found if result and self.subject_of(result) is self._subject else None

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

    def begin_again(self) -> None:
        self._subject = None
        self._follow()
        self._document.state_changed.emit()

    def close(self) -> None:
        self.hold(True)
        if self._thread:
            self._thread.join(timeout=5)

    def _wanted(self) -> Result | None:
        result, plan = self._document.result, self._document.plan
        if self._held or not (result and result.final and plan and plan.nodes):
            return None
        return None if self._done and self.subject_of(result) is self._subject else result

    def _follow(self) -> None:
        wanted = self._wanted()
        if self._stop and (wanted is None or self.subject_of(wanted) is not self._subject):
            self._stop.set()
            self._stop = None
        if wanted and self._stop is None:
            self._pause.start()

    def _begin_on(self, result: Result) -> None:
        if (subject := self.subject_of(result)) is not self._subject:
            self._subject, self._found, self._done = subject, None, False

    def _start(self) -> None:
        result = self._wanted()
        if result is None or self._stop:
            return
        self._begin_on(result)
        self._stop = threading.Event()
        arguments = result, solve_options(), self._stop
        self._thread = threading.Thread(target=self._run, args=arguments, daemon=True)
        self._thread.start()

    def _run(self, result: Result, options: SolveOptions, stop: threading.Event) -> None:
        # Qt raises RuntimeError for a signal of a window that has gone.
        with suppress(RuntimeError):
            try:
                self.work(result, options, stop, lambda found: self._published.emit(stop, found))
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
