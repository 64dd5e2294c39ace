"""Cut, Copy, Paste and their like, which act on the tree, table or field that has the focus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QWidget
from shiboken6 import isValid

from fuelplan_gui.desktop.widgets.actions import MenuAction
from fuelplan_gui.language import _

_Key = QKeySequence.StandardKey
# What Qt's own fields and tables call them.
_METHODS = {"cut": "cut", "copy": "copy", "paste": "paste", "delete": "del_", "all": "selectAll"}


class FocusEntries(QObject):
    """The menu entries that each run the focused widget's action with the same `verb`."""

    def __init__(self, owner: QWidget) -> None:
        super().__init__(owner)
        self._owner = owner
        entry = self._entry
        self.entries = [
            entry("cut", _("Cu&t"), _Key.Cut),
            entry("copy", _("&Copy"), _Key.Copy),
            entry("paste", _("&Paste"), _Key.Paste),
            entry("duplicate", _("Duplicate"), "Ctrl+D"),
            entry("delete", _("Delete"), _Key.Delete),
            None,
            entry("copy-headings", _("Copy with &Headings"), ""),
            entry("fill-down", _("Fill &Down"), "Ctrl+D"),
            entry("fill-right", _("Fill &Right"), "Ctrl+R"),
            None,
            entry("all", _("Select &All"), _Key.SelectAll),
        ]
        application = QApplication.instance()
        if isinstance(application, QApplication):
            application.focusChanged.connect(self._refresh)

    def _entry(self, verb: str, text: str, key: str | _Key) -> MenuAction:
        # The key is only shown: each widget takes it for itself.
        shown = QKeySequence(key).toString(QKeySequence.SequenceFormat.NativeText)
        return MenuAction(
            self._owner,
            f"edit-{verb}",
            f"{text}\t{shown}".rstrip(),
            partial(self._run, verb),
            enabled=partial(self._find, verb),
        )

    def _refresh(self) -> None:
        # A window that is built anew gives up the focus while its old panels are being deleted.
        if isValid(self._owner):
            for entry in filter(None, self.entries):
                entry.refresh()

    def _run(self, verb: str) -> None:
        if run := self._find(verb):
            run()

    def _find(self, verb: str) -> Callable[[], object] | None:
        # The owner's, since the menu bar may take the window's on the way to an entry.
        widget = self._owner.focusWidget()
        if widget is None or not widget.isVisible():
            return None
        for action in widget.actions():
            if isinstance(action, MenuAction) and action.verb == verb:
                action.refresh()
                return action.trigger if action.isEnabled() else None
        if widget.property("readOnly") and verb not in ("copy", "all"):
            return None
        return getattr(widget, _METHODS[verb], None) if verb in _METHODS else None
