"""Showing the plan that a file keeps, once the checker has passed it again."""

import logging
from concurrent.futures import Future
from threading import Thread

from PySide6.QtCore import QObject, Signal
from shiboken6 import isValid

from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.result import Result
from fuelplan_gui.formats.xml_parsing import plan_markup
from fuelplan_gui.language import _
from fuelplan_gui.solving.saved_plan import SavedPlan, loss_text, read_saved_plan, saved_pins

# A larger tree's plan is checked in the background, so that the window opens without waiting.
MOST_NODES_AT_ONCE = 500


def show_saved_plan(document: Document, data: bytes) -> None:
    """Start loading the saved plan of a document that was just reset to the study in `data`."""
    if markup := plan_markup(data):
        _Reopening(document, markup)


def wait_for_saved_plan(document: Document) -> None:
    """Wait until the saved plan is loaded, for whatever needs it now, such as saving it again."""
    for each in document.findChildren(_Reopening):
        each.finish()


class _Reopening(QObject):
    _checked = Signal()

    def __init__(self, document: Document, markup: bytes) -> None:
        super().__init__(document)
        self._document, self._revision = document, document.revision
        self._instance = document.instance.copy()
        self._saved: Future[SavedPlan] = Future()
        self._wanted = True
        if pins := saved_pins(markup, self._instance):
            document.set_pins(pins, from_file=True)
        document.was_reset.connect(self._give_up)
        self._checked.connect(self.finish)
        if len(self._instance.tree) <= MOST_NODES_AT_ONCE:
            self._check(markup)
        else:
            document.said.emit(_("Checking the saved plan…"))
            Thread(target=self._check, args=(markup,), daemon=True).start()

    def finish(self) -> None:
        saved, document = self._saved.result(), self._document
        if self._wanted:
            unsolved = document.result is None
            if saved.plan:
                result = Result(self._instance, saved.plan, saved.pins, self._revision)
                document.show_filed_result(result)
            if saved.loss and unsolved:
                document.why_no_saved_plan = loss_text(saved.loss)
                document.result_changed.emit()
            if unsolved:
                document.said.emit(_news(saved))
        self._give_up()
        self.deleteLater()

    def _check(self, markup: bytes) -> None:
        try:
            self._saved.set_result(read_saved_plan(markup, self._instance))
        except Exception:
            # Whatever went wrong, the study is open and must stay fit to save.
            logging.getLogger(__name__).exception("the saved plan could not be checked")
            self._saved.set_result(SavedPlan(loss="damaged"))
        if isValid(self):
            self._checked.emit()

    def _give_up(self) -> None:
        self._wanted = False


def _news(saved: SavedPlan) -> str:
    if saved.loss:
        return f"{loss_text(saved.loss)} " + _("Solve again (F5).")
    return _("The saved plan passed the check.") if saved.plan else _("Some orders are pinned.")
