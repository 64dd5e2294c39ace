"""One window on one document."""

import re
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QMenuBar, QStackedWidget

from fuelplan_gui.desktop.importing.menu import open_or_import
from fuelplan_gui.desktop.preferences import preference, set_preference
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.document_files import confirm_discard, document_name
from fuelplan_gui.desktop.study.recovery import Recovery
from fuelplan_gui.desktop.study.solving import Solving
from fuelplan_gui.desktop.widgets.actions import refresh_actions
from fuelplan_gui.desktop.widgets.plain_text import show_error
from fuelplan_gui.desktop.window.menus import Menus
from fuelplan_gui.desktop.window.status_bar import StatusBar
from fuelplan_gui.desktop.window.workbench import Workbench
from fuelplan_gui.language import _

_FIRST_SIZE = QSize(1500, 900)
_FRAME = QSize(8, 40)
_MNEMONIC = re.compile(r"&(\w)")


class MainWindow(QMainWindow):
    new_window_wanted = Signal()
    quit_wanted = Signal()
    # The theme or the language was chosen; carries the language.
    appearance_changed = Signal(str)
    closed = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.solving = Solving(document)
        self.recovery = Recovery(document)
        self.is_empty = True
        self.setAcceptDrops(True)
        if not self.restoreGeometry(QByteArray.fromHex(preference("layout/window").encode())):
            self._take_first_size()
        document.state_changed.connect(self._refresh)
        self.solving.failed.connect(self._report_failure)
        self._build()

    def rebuild(self) -> None:
        """Show the same document in the language and theme now in force."""
        old = self.workbench
        self._remember_layout()
        self.removeToolBar(self._toolbar)
        self._toolbar.deleteLater()
        self.document.problems.reword()
        for signal in (self.document.was_reset, self.document.edited):
            signal.disconnect(self._begin_work)
        self._build()
        self.workbench.analyses.take_over(old.analyses)
        self.workbench.set_open_pages(*old.open_pages())

    def closeEvent(self, event: QCloseEvent) -> None:
        if not confirm_discard(self, self.document):
            event.ignore()
            return
        self._remember_layout()
        self.stop_working()
        self.recovery.close()
        self.closed.emit(self)

    def stop_working(self) -> None:
        self.workbench.analyses.stop()
        self.solving.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            event.acceptProposedAction()
            # Later, so that a question does not hold up the program that the file came from.
            QTimer.singleShot(0, self, lambda: open_or_import(self, self.document, path))

    def _take_first_size(self) -> None:
        room = self.screen().availableSize() - _FRAME
        self.resize(room.boundedTo(_FIRST_SIZE))
        if self.size() != _FIRST_SIZE:
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _build(self) -> None:
        self.workbench = Workbench(self.document)
        # After the panels, which must know of the change before they are first shown.
        for signal in (self.document.was_reset, self.document.edited):
            signal.connect(self._begin_work)
        self.workbench.summary.solve_wanted.connect(self.solving.start)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.workbench)
        self.setCentralWidget(self._pages)
        menus = Menus(self, self._pages)
        bar = QMenuBar()
        for menu in menus.bar:
            bar.addMenu(menu.build(bar))
        _assign_mnemonics(bar)
        self.setMenuBar(bar)
        self._toolbar = menus.toolbar()
        self.addToolBar(self._toolbar)

        self.status = StatusBar(self.document, self.solving)
        self.setStatusBar(self.status)
        self.status.problems.clicked.connect(self.show_problems)
        self.workbench.problems.counted.connect(self.status.show_problems)
        self.workbench.problems.refresh()
        if self.is_empty:
            self._pages.setCurrentIndex(self._pages.addWidget(menus.welcome()))
        else:
            self.status.show_size()
        self._refresh()

    def show_problems(self) -> None:
        self.workbench.show_page(self.workbench.problems)

    def _begin_work(self) -> None:
        if self.is_empty:
            self.is_empty = False
            self._pages.setCurrentWidget(self.workbench)
            self.workbench.tree.setFocus()
            self._refresh()
            QTimer.singleShot(500, self.solving, self.solving.warm_up)

    def _refresh(self) -> None:
        # Qt takes a doubled [*] as text, and a single one as the place for the unsaved mark.
        name = document_name(self.document).replace("[*]", "[*][*]")
        self.setWindowTitle("Fuelplan[*]" if self.is_empty else f"{name}[*] — Fuelplan")
        self.setWindowModified(self.document.unsaved)
        refresh_actions(self._pages)

    def _report_failure(self, cause: str) -> None:
        show_error(self, _("Solving failed. Your work is unchanged."), cause)

    def _remember_layout(self) -> None:
        set_preference("layout/window", bytes(self.saveGeometry().data()).hex())
        if not self.is_empty:
            self.workbench.remember_layout()


def _dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)


def _assign_mnemonics(menu: QMenu | QMenuBar) -> None:
    """Give each menu entry a letter of its own, in any language.

    A letter that the text marks with & is kept, unless an earlier entry has it.
    """
    taken: set[str] = set()
    waiting = []
    for action in menu.actions():
        marked = _MNEMONIC.search(action.text())
        if marked and marked[1].lower() not in taken:
            taken.add(marked[1].lower())
        elif not action.isSeparator():
            waiting.append(action)
        if isinstance(below := action.menu(), QMenu):
            _assign_mnemonics(below)
    # The shortest texts have the fewest letters to choose from.
    for action in sorted(waiting, key=lambda each: len(each.text())):
        text = _MNEMONIC.sub(r"\1", action.text())
        caption = text.partition("\t")[0]
        letters = (*re.finditer(r"\b[A-Za-z]", caption), *re.finditer("[A-Za-z]", caption))
        if free := next((each for each in letters if each[0].lower() not in taken), None):
            taken.add(free[0].lower())
            text = f"{text[: free.start()]}&{text[free.start() :]}"
        action.setText(text)
