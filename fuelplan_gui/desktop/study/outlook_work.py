"""The outlook of the plan on show. The summary, the Outlook page and the PDF all use this one."""

import threading
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from fuelplan_gui.batches.batch import Batch
from fuelplan_gui.desktop.study.background import BackgroundWork, Publish, Work
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.solving.child.process import SolverError
from fuelplan_gui.solving.options import SolveOptions

if TYPE_CHECKING:
    from fuelplan_gui.playing.outlook import OnFigures
    from fuelplan_gui.playing.results import Outlook

_GLANCE_SECONDS = 0.1


@dataclass
class SharedOutlook:
    """An outlook while it is worked out. One thread writes it, and any other may wait for it."""

    latest: "Outlook | None" = None
    # Why there is no outlook, if it could not be worked out.
    failure: str = ""
    # Whether the study has futures beyond its tree. Without them there is nothing to work out.
    has_futures: bool = False
    done: int = 0
    total: int = 0
    ended: threading.Event = field(default_factory=threading.Event)

    @property
    def finished(self) -> "Outlook | None":
        return self.latest if self.latest and self.latest.finished else None

    def note_progress(self, done: int, total: int) -> None:
        self.done, self.total = done, total

    def wait(self, batch: Batch, on_figures: "OnFigures | None" = None) -> None:
        """Wait until it ends or the batch is stopped, showing its progress as the batch's."""
        told, counted = None, 0
        while not (self.ended.wait(_GLANCE_SECONDS) or batch.stopped):
            done, latest = self.done, self.latest
            batch.expect(self.total)
            batch.forget(done - counted)
            counted = done
            if on_figures and latest and latest is not told:
                on_figures(told := latest)


class OutlookWork(BackgroundWork):
    def prepare(self, result: Result, options: SolveOptions) -> tuple[SharedOutlook, Work]:
        shared = SharedOutlook()

        def work(stop: threading.Event, publish: Publish) -> None:
            try:
                self._play(shared, result, options, stop, publish)
            except (InputError, SolverError) as error:
                shared.failure = str(error)
            finally:
                shared.ended.set()

        return shared, work

    def _play(
        self,
        shared: SharedOutlook,
        result: Result,
        options: SolveOptions,
        stop: threading.Event,
        publish: Publish,
    ) -> None:
        # Imported here, for a quick start.
        from fuelplan_gui.playing.outlook import outlook
        from fuelplan_gui.playing.question import OutlookQuestion
        from fuelplan_gui.playing.sources import model_of

        if model_of(result.instance) is None:
            return
        shared.has_futures = True
        publish(shared)

        def keep(figures: "Outlook") -> None:
            shared.latest = figures

        with Batch(options, progress=shared.note_progress, stop=stop) as batch:
            plan, pins = result.plan, result.pins
            shared.latest = outlook(result.instance, OutlookQuestion(), batch, plan, pins, keep)


def shared_outlook(document: Document, *, start: bool = False) -> SharedOutlook | None:
    """Give the outlook of the result on show. `start` begins it now, if it waits or was stopped."""
    work = document.findChild(OutlookWork)
    if work is None:
        return None
    shared: SharedOutlook | None = work.found()
    if start:
        unfinished = shared and shared.has_futures and not (shared.finished or shared.failure)
        work.start_now(again=bool(unfinished and not work.working))
        return work.found() if document.plan else None
    return shared


def finished_outlook(document: Document) -> "Outlook | None":
    shared = shared_outlook(document)
    return shared.finished if shared else None


def stop_outlook(document: Document) -> None:
    if work := document.findChild(OutlookWork):
        work.give_up()
