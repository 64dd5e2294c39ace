"""A seeded monkey that uses the real window at random, and fails on any exception.

It finds the actions and the controls by itself, so a new page or dialog needs nothing added here.
Now and then it checks that the panels show what newly built ones would. `test_monkey.py` runs it
briefly. To run it for long, or to repeat a seed that failed:

    python -m tests.desktop.monkey --minutes 10
    python -m tests.desktop.monkey --seed 1234
"""

import argparse
import faulthandler
import logging
import os
import random
import shutil
import sys
import tempfile
import time
import traceback
from collections import Counter
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from unittest.mock import patch

from PySide6.QtCore import QCoreApplication, QEvent, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QAction, QContextMenuEvent, QHelpEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractScrollArea,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialogButtonBox,
    QFileDialog,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenu,
    QMessageBox,
    QPlainTextEdit,
    QProgressDialog,
    QSplitterHandle,
    QTabBar,
    QTableView,
    QTabWidget,
    QTextEdit,
    QWidget,
)
from shiboken6 import isValid

from fuelplan_gui.desktop.editors.setup.period_grid import LABEL
from fuelplan_gui.desktop.preferences import locate_settings, set_solve_options
from fuelplan_gui.desktop.program.appearance import apply_appearance
from fuelplan_gui.desktop.program.application import Windows
from fuelplan_gui.desktop.program.garbage import collect_on_main_thread
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.document_files import open_file
from fuelplan_gui.desktop.widgets.actions import MenuAction, refresh_actions
from fuelplan_gui.desktop.widgets.fields import finish_typing
from fuelplan_gui.desktop.widgets.tasks import TaskBar
from fuelplan_gui.desktop.window.workbench import Workbench
from fuelplan_gui.shipped import SAMPLE_DATA
from fuelplan_gui.solving.options import SolveOptions

CASES = Path(__file__).parents[1] / "cases"
STUDIES = [*sorted(SAMPLE_DATA.glob("*.xml")), *sorted(CASES.glob("*.xml"))]
# These would end the run, lift its time limit, or reach outside its folder and this computer.
AVOIDED = {"quit", "close", "new-window", "solver-settings", "doctor", "cluster"}
TEXTS = ["", "0", "1", "2", "3", "7", "12", "40", "85", "0.5", "0,25", "1/3", "30%", "-5", "1e9",
         "rest", "high", "May 2027", "2027-03-15", "<b>&x", "a/b", "10 20"]  # fmt: skip
KEYS = ["Down", "Down", "Up", "Left", "Right", "Tab", "Backtab", "Return", "Escape", "Delete",
        "Space", "PageDown", "End", "Home", "F2"]  # fmt: skip
MODIFIERS = [Qt.KeyboardModifier.NoModifier] * 4 + [
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
]
_LEFT = Qt.MouseButton.LeftButton
_PATIENCE_SECONDS = 20
_ROWS_COMPARED = 40


class Monkey:
    """`longest_task` is how many seconds it lets a solve or an analysis run before stopping it."""

    def __init__(self, window, folder, seed, studies=STUDIES, longest_task=3.0):
        self.window, self.document, self.folder = window, window.document, folder
        self.seed, self.random = seed, random.Random(seed)
        self.longest_task = longest_task
        self.trail, self.faults = [], []
        self.studies = [Path(shutil.copy(each, folder)) for each in studies]
        self.tables = [Path(shutil.copy(each, folder)) for each in SAMPLE_DATA.glob("*.csv")]
        self._in_hand = []
        self._names = count()
        self._typed_in = set()

    def play(self, steps):
        moves = {
            self.use_control: 45,
            self.press_key: 12,
            self.choose_action: 16,
            self.turn_page: 10,
            self.scroll: 6,
            self.undo: 4,
            self.solve: 3,
            self.resize: 1,
            self.open_study: 2,
            self.compare_panels: 2,
        }
        set_solve_options(SolveOptions(time_limit=self.longest_task))
        with self._watching():
            chosen = self.random.choices(list(moves), list(moves.values()), k=steps)
            for move in [self.open_study, *chosen, self.compare_panels]:
                self._return_to_window()
                try:
                    move()
                    self._settle()
                    focused = QApplication.focusWidget()
                    assert not focused or focused.isVisible(), f"{_name(focused)} is out of sight"
                except Exception:
                    self.faults.append(traceback.format_exc())
                if self.faults:
                    last = "\n".join(self.trail[-25:])
                    raise AssertionError(f"Seed {self.seed}, after:\n{last}\n\n{self.faults[0]}")

    def open_study(self):
        path, before = self.random.choice(self.studies), self.document.instance
        self._note("open", path.name)
        open_file(self.window, self.document, path)
        if self.document.instance is not before and self.document.result is None:
            # A document of its own shows up whatever is left over from the last study.
            fresh = Document()
            open_file(self.window, fresh, path)
            self.compare_panels(fresh)

    def choose_action(self):
        """Choose from the menus, or else from the actions of the panels that are on show."""
        refresh_actions(self.window)
        actions = list(_menu_actions(self.window.menuBar()))
        if self.random.random() < 0.4:
            actions = [a for a in self.window.findChildren(MenuAction) if a.parent().isVisible()]
        self._trigger(actions)

    def turn_page(self):
        if bars := _usable(self.window, QTabBar):
            self._use(self.random.choice(bars))

    def use_control(self, top=None):
        """Each kind of control is as likely as another, so that many fields do not hide a grid."""
        kinds = {}
        for widget in filter(_takes_input, _usable(top or self.window.centralWidget(), QWidget)):
            kinds.setdefault(type(widget).__name__, []).append(widget)
        if kinds:
            self._use(self.random.choice(kinds[self.random.choice(sorted(kinds))]))

    def press_key(self):
        key, modifier = self.random.choice(KEYS), self.random.choice(MODIFIERS)
        if (widget := QApplication.focusWidget()) and not _avoided(widget):
            self._note("press", key, modifier.name, "in", _name(widget))
            QTest.keyClick(widget, getattr(Qt.Key, f"Key_{key}"), modifier)

    def scroll(self):
        for area in _usable(self.window, QAbstractScrollArea):
            bar = self.random.choice([area.verticalScrollBar()] * 3 + [area.horizontalScrollBar()])
            if bar.maximum() and not isinstance(area, QHeaderView):
                self._note("scroll", _name(area))
                ways = bar.SliderAction
                bar.triggerAction(
                    self.random.choice([ways.SliderToMaximum, ways.SliderPageStepAdd])
                )

    def undo(self):
        for name in self.random.choices(["undo", "undo", "redo"], k=self.random.randint(1, 3)):
            self._trigger([self.window.findChild(QAction, name)])

    def solve(self):
        self._trigger([self.window.findChild(QAction, "solve")])
        if self.random.random() < 0.2:
            self._trigger([self.window.findChild(QAction, "stop")])

    def resize(self):
        size = self.random.choice([(1366, 740), (1920, 1040), (1000, 640)])
        self._note("resize", size)
        self.window.resize(*size)
        if handles := _usable(self.window, QSplitterHandle):
            self._use(self.random.choice(handles))

    def compare_panels(self, document=None):
        """Turn to some pages, and hold each against that of a newly built workbench."""
        finish_typing()
        self._settle()
        used, fresh = self.window.workbench, Workbench(document or self.document)
        fresh.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        fresh.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        try:
            fresh.resize(used.size())
            fresh.show()
            fresh.problems.refresh()
            for _turn in range(3):
                self._note("compare", [tabs.tabText(tabs.currentIndex()) for tabs in _tabs(used)])
                self._compare(used, fresh, same_document=document is None)
                for tabs in _tabs(used):
                    tabs.setCurrentIndex(self.random.randrange(tabs.count()))
        finally:
            fresh.analyses.stop()
            fresh.deleteLater()
            _run_events()

    def _compare(self, used, fresh, same_document):
        last_edit, deadline = self.document.last_edit, time.monotonic() + _PATIENCE_SECONDS
        # What an analysis found stays on its page until another study is opened.
        ignored = [used.analyses, fresh.analyses] if same_document else []
        # The bar over the tree answers what was last typed there.
        ignored += [bench.tree.layout().itemAt(0).widget() for bench in (used, fresh)]
        while not self.faults:
            self._settle()
            if self.document.result and not same_document:
                # An analysis has solved the study, and only the window's document gets reasons.
                return
            _copy_view(used, fresh, ignored, same_document)
            _run_events()
            # An analysis keeps the settings that were typed for it, from study to study.
            fields = [each for b in (used, fresh) for each in b.analyses.findChildren(QLineEdit)]
            skipped = ignored + [each for each in fields if _name(each) in self._typed_in]
            shown, expected = _shown(used, skipped), _shown(fresh, skipped)
            if same_document:
                shown = _without_added_columns(shown, expected)
            assert self.document.last_edit is last_edit, "a choice on show is not the study's"
            if shown == expected:
                return
            # Charts are drawn late, and some figures are worked out in the background.
            assert time.monotonic() < deadline, (
                f"Only in the used window: {list(shown - expected)[:6]}\n"
                f"Only in a fresh one: {list(expected - shown)[:6]}"
            )
            time.sleep(0.05)

    def _trigger(self, actions):
        actions = [a for a in actions if a.isEnabled() and a.isVisible() and not _avoided(a)]
        if actions:
            action = self.random.choice(actions)
            self._note("choose", action.objectName() or action.text())
            action.trigger()

    def _use(self, widget):
        choice = self.random.choice
        self._note("use", _name(widget))
        if isinstance(widget, QTabBar):
            index = self.random.randrange(widget.count())
            self._note("  tab", widget.tabText(index))
            QTest.mouseClick(widget, _LEFT, pos=widget.tabRect(index).center())
        elif isinstance(widget, QAbstractButton):
            if widget.focusPolicy() & Qt.FocusPolicy.ClickFocus:
                widget.setFocus()
            if isValid(widget) and widget.isVisible():
                widget.click()
        elif isinstance(widget, QComboBox):
            widget.setFocus()
            if isValid(widget) and widget.isVisible() and widget.count():
                _choose_row(widget, self.random.randrange(widget.count()))
                self._note("  row", isValid(widget) and widget.currentText())
        elif isinstance(widget, QLineEdit | QAbstractSpinBox | QPlainTextEdit):
            widget.setFocus()
            if isValid(widget) and widget.hasFocus():
                widget.selectAll()
                self._type(widget)
        elif isinstance(widget, QLabel):
            widget.linkActivated.emit(choice(widget.text().split('href="')[1:]).split('"')[0])
        else:
            self._point_at(widget)

    def _type(self, widget):
        text = self.random.choice(TEXTS)
        self._note("  type", repr(text))
        for letter in text or [Qt.Key.Key_Delete]:
            if widget := QApplication.focusWidget():
                self._typed_in.add(_name(widget))
                QTest.keyClick(widget, letter)
        if (widget := QApplication.focusWidget()) and self.random.random() < 0.8:
            QTest.keyClick(widget, self.random.choice([Qt.Key.Key_Return, Qt.Key.Key_Tab]))

    def _point_at(self, widget):
        surface = widget.viewport() if isinstance(widget, QAbstractScrollArea) else widget
        here, there = self._spot(widget, surface), self._spot(widget, surface)
        modifier, far = self.random.choice(MODIFIERS), surface.mapToGlobal(here)
        way = self.random.choice(["click"] * 4 + ["double", "drag", "wheel", "menu", "rest"])
        self._note(" ", way, here.toTuple(), modifier.name)
        if way == "wheel":
            turn = QPoint(0, self.random.choice([-600, -120, 120, 600]))
            phase, none = Qt.ScrollPhase.NoScrollPhase, Qt.MouseButton.NoButton
            event = QWheelEvent(QPointF(here), far, QPoint(), turn, none, modifier, phase, False)
            QApplication.sendEvent(surface, event)
        elif way == "menu":
            reason = QContextMenuEvent.Reason.Mouse
            QApplication.sendEvent(surface, QContextMenuEvent(reason, here, far))
        elif way == "rest":
            QTest.mouseMove(surface, here)
            QApplication.sendEvent(surface, QHelpEvent(QEvent.Type.ToolTip, here, far))
        elif way == "drag":
            QTest.mousePress(surface, _LEFT, modifier, here)
            for gesture in (QTest.mouseMove, lambda on, at: QTest.mouseRelease(on, _LEFT, pos=at)):
                if isValid(surface):
                    gesture(surface, there)
        else:
            QTest.mouseClick(surface, _LEFT, modifier, here)
            if way == "double" and isValid(surface):
                QTest.mouseDClick(surface, _LEFT, modifier, here)
            typable = isinstance(widget, QTableView) or way == "double"
            if typable and QApplication.activePopupWidget() is None and self.random.random() < 0.6:
                self._type(widget)

    def _spot(self, widget, surface):
        """Pick a point of the widget, mostly on a node or a cell where it has any."""
        boxes = []
        if placing := getattr(widget, "placing", None):
            scale = widget.viewpoint.magnification
            boxes = [(each.box.center() * scale).toPoint() for each in placing.nodes.values()]
        for _attempt in range(5):
            point = QPoint(*(self.random.randrange(max(1, n)) for n in surface.size().toTuple()))
            if not isinstance(widget, QAbstractItemView) or widget.indexAt(point).isValid():
                break
        boxes = [each for each in boxes if surface.rect().contains(each)]
        return self.random.choice(boxes) if boxes and self.random.random() < 0.7 else point

    def _look_for_dialog(self):
        """A dialog holds up the move that opened it, so it is answered from a timer."""
        top = QApplication.activePopupWidget() or QApplication.activeModalWidget()
        if top is not None and not any(top is each for each in self._in_hand):
            self._in_hand.append(top)
            QTimer.singleShot(0, lambda: self._answer(top))

    def _answer(self, top):
        try:
            if isValid(top) and top.isVisible():
                self._note("in", type(top).__name__, top.windowTitle())
                self._use_dialog(top)
        except Exception:
            self.faults.append(traceback.format_exc())
        finally:
            if isValid(top) and top.isVisible():
                getattr(top, "reject", top.close)()
            self._in_hand = [each for each in self._in_hand if each is not top]

    def _use_dialog(self, top):
        if isinstance(top, QMenu):
            top.close()
            self._trigger(list(_menu_actions(top)))
        elif isinstance(top, QMessageBox):
            self._note(" ", top.text()[:90].replace("\n", " "))
            self._use(self.random.choice(top.buttons()))
        elif isinstance(top, QFileDialog):
            self._choose_file(top)
        elif isinstance(top, QProgressDialog):
            self._wait_while(lambda: isValid(top) and top.isVisible())
            if isValid(top) and top.isVisible():
                top.canceled.emit()
        elif top.isModal():
            self._fill_in(top)

    def _choose_file(self, dialog):
        if dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave:
            dialog.selectNameFilter(self.random.choice(dialog.nameFilters()))
            path = self.folder / f"saved {next(self._names)}"
        else:
            path = self.random.choice([*self.studies[:4], *self.tables])
        self._note(" ", path.name)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    def _fill_in(self, dialog):
        def is_open():
            self._settle()
            return isValid(dialog) and dialog.isVisible() and not self.faults

        # Several rounds, for a dialog with several pages.
        for _round in range(5):
            for _move in range(self.random.choice([0, 0, 2, 6])):
                if is_open():
                    dialog.activateWindow()
                    _run_events()
                    self.use_control(dialog)
            if not is_open():
                return
            for box in _usable(dialog, QDialogButtonBox):
                for button in box.buttons():
                    if box.buttonRole(button) == box.ButtonRole.AcceptRole and button.isEnabled():
                        self._use(button)
                        break

    def _settle(self):
        """Wait for solves and analyses, so that a seed repeats the same moves."""

        def busy():
            tasks = self.window.findChildren(TaskBar)
            return self.window.solving.running or any(task.running for task in tasks)

        _run_events()
        if self._wait_while(busy):
            self.window.solving.stop()
            for task in self.window.findChildren(TaskBar):
                task.stop()
            assert not self._wait_while(busy, _PATIENCE_SECONDS), "Stop had no effect"
        if QApplication.activePopupWidget():
            self._look_for_dialog()
            _run_events()

    def _wait_while(self, condition, seconds=None):
        deadline = time.monotonic() + (seconds or self.longest_task)
        while condition() and time.monotonic() < deadline:
            time.sleep(0.005)
            _run_events()
        return condition()

    def _return_to_window(self):
        if not self.window.isActiveWindow():
            self.window.activateWindow()
            QTest.qWaitForWindowActive(self.window, 1000)

    def _note(self, *words):
        self.trail.append(" ".join(map(str, words)))

    @contextmanager
    def _watching(self):
        """Collect the exceptions of slots, of threads and of the log, and answer dialogs."""

        def keep(*raised):
            self.faults.append("".join(traceback.format_exception(*raised)))

        handler, log = logging.Handler(logging.ERROR), logging.getLogger("fuelplan_gui")
        handler.emit = lambda record: self.faults.append(handler.format(record))
        timer = QTimer(interval=2)
        timer.timeout.connect(self._look_for_dialog)
        with ExitStack() as stack:
            stack.enter_context(patch("sys.excepthook", keep))
            stack.enter_context(patch("threading.excepthook", lambda raised: keep(*raised[:3])))
            log.addHandler(handler)
            stack.callback(log.removeHandler, handler)
            timer.start()
            stack.callback(timer.stop)
            yield


def _run_events():
    QApplication.processEvents()
    if QApplication.activeModalWidget() is None:
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _menu_actions(menu):
    for action in menu.actions():
        if inner := QMenu.menuInAction(action):
            yield from _menu_actions(inner)
        elif not action.isSeparator():
            yield action


def _avoided(part):
    actions = [part] if isinstance(part, QAction) else part.actions()
    return any(action.objectName() in AVOIDED for action in actions)


def _usable(top, kind):
    return [each for each in top.findChildren(kind) if each.isVisible() and each.isEnabled()]


def _takes_input(widget):
    if isinstance(widget, QAbstractButton):
        return not _avoided(widget)
    if isinstance(widget, QLabel):
        return 'href="' in widget.text() and not widget.openExternalLinks()
    controls = QComboBox | QLineEdit | QAbstractSpinBox | QAbstractScrollArea | QTabBar
    is_ours = type(widget).__module__.startswith("fuelplan_gui")
    return isinstance(widget, controls) or (is_ours and "mousePressEvent" in vars(type(widget)))


def _name(widget):
    caption = widget.text() if isinstance(widget, QAbstractButton) else ""
    return f"{type(widget).__name__} {widget.accessibleName() or caption}".strip()


def _choose_row(box, row):
    box.setCurrentIndex(row)
    box.activated.emit(row)


def _tabs(bench):
    return [tabs for tabs in bench.findChildren(QTabWidget) if tabs.parent() is bench.widget(0)]


def _on_show(bench, kind, ignored):
    found = (each for each in bench.findChildren(kind) if each.isVisible())
    return [each for each in found if not any(part.isAncestorOf(each) for part in ignored)]


def _copy_view(used, fresh, ignored, same_document):
    """Make the choices that are no part of the study: tabs, filters and current rows."""
    if same_document and fresh.charts.kind != used.charts.kind:
        fresh.charts.choose(used.charts.kind)
    for one, other in zip(_tabs(used), _tabs(fresh), strict=True):
        other.setCurrentIndex(one.currentIndex())
    if used.charts.isVisible() and not fresh.charts.isVisible():
        fresh.show_page(fresh.charts)
    if ("▾" in used.summary.body.toPlainText()) != ("▾" in fresh.summary.body.toPlainText()):
        fresh.summary.body.anchorClicked.emit(QUrl("fold"))
    old, new = (bench.setup.grid.cells for bench in (used, fresh))
    # The row of labels stays in sight once it has been.
    if same_document and fresh.setup.isVisible() and old.rows[:1] == [LABEL] != new.rows[:1]:
        new.show_labels()
        new.refresh()
    splitters = ([bench, bench.widget(0), bench.widget(1)] for bench in (used, fresh))
    for one, other in zip(*splitters, strict=True):
        other.setSizes(one.sizes())
    for kind in (QComboBox, QAbstractItemView, QAbstractButton, QLineEdit):
        twins = {_name(each): each for each in _on_show(fresh, kind, ignored)}
        for one in _on_show(used, kind, ignored):
            other = twins.get(_name(one))
            if other is None or not (one.accessibleName() and isValid(other)):
                continue
            if kind is QComboBox and one.currentText() != other.currentText():
                if (row := other.findText(one.currentText())) >= 0:
                    _choose_row(other, row)
                    # Choosing an analysis starts it, so it is chosen in both.
                    if used.analyses.isAncestorOf(one):
                        _choose_row(one, one.currentIndex())
            elif kind is QAbstractButton and one.isChecked() != other.isChecked():
                other.click()
            elif kind is QLineEdit and not hasattr(one, "committed"):
                other.setText(one.text())
            elif isinstance(one, QTableView) and used.cargoes.isAncestorOf(one):
                _copy_selection(one, other)


def _copy_selection(one, other):
    def twin(index):
        last = other.model().columnCount() - 1
        return other.model().index(index.row(), min(index.column(), last))

    selection = other.selectionModel()
    selection.clear()
    selection.setCurrentIndex(twin(one.currentIndex()), selection.SelectionFlag.NoUpdate)
    for index in one.selectionModel().selectedIndexes():
        selection.select(twin(index), selection.SelectionFlag.Select)


def _shown(bench, ignored):
    """Count every text that is on show, with the name of its control."""
    widgets = _on_show(bench, QWidget, ignored)
    return Counter((_name(each), text) for each in widgets for text in _texts(each) if text)


def _without_added_columns(shown, expected):
    """A column that the planner added stays, even while the study does not use it."""
    headings = {(name, text[0]) for name, text in expected if isinstance(text, tuple)}
    added = [(n, t) for n, t in shown if isinstance(t, tuple) and (n, t[0]) not in headings]
    return shown - Counter(added)


def _texts(widget):
    if isinstance(widget, QLabel):
        yield widget.text()
    elif isinstance(widget, QLineEdit):
        # What was refused stays in its field, to be mended.
        yield repr(getattr(widget, "last_value", widget.text()))
        yield widget.placeholderText()
    elif isinstance(widget, QTextEdit | QPlainTextEdit):
        yield from widget.toPlainText().strip().splitlines()
    elif isinstance(widget, QComboBox):
        yield widget.currentText()
    elif isinstance(widget, QTabBar):
        yield from map(widget.tabText, range(widget.count()))
    elif isinstance(widget, QAbstractItemView) and not isinstance(widget, QHeaderView):
        model = widget.model()
        yield f"{model.rowCount()} rows"
        rows = range(min(model.rowCount(), _ROWS_COMPARED))
        for column in range(model.columnCount() if isinstance(widget, QTableView) else 1):
            cells = [str(model.index(row, column).data()) for row in rows]
            if isinstance(widget, QTableView) and widget.isSortingEnabled():
                cells = []
            yield model.headerData(column, Qt.Orientation.Horizontal), *cells
    elif captions := getattr(widget, "captions", None):
        yield from map(captions.description, list(widget.document.instance.tree.walk())[:60])
    elif figure := getattr(widget, "figure", None):
        for axes in figure.axes:
            yield f"{axes.get_ylabel().split()}: {[f'{end:.6g}' for end in axes.dataLim.intervaly]}"


def _play_in_new_window(seed, steps):
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FUELPLAN_HOME"] = folder
        locate_settings()
        apply_appearance("en")
        windows = Windows()
        window = windows.add()
        window.showNormal()
        window.resize(1366, 740)
        try:
            Monkey(window, Path(folder), seed).play(steps)
        finally:
            window.stop_working()
            window.recovery.close()
            window.deleteLater()
            _run_events()


def main():
    parser = argparse.ArgumentParser(description="Use the window at random.")
    parser.add_argument("--seed", type=int, help="the first seed; by default a random one")
    parser.add_argument("--minutes", type=float, default=0, help="go on with the next seeds")
    parser.add_argument("--steps", type=int, default=300, help="moves for each seed")
    options = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    faulthandler.enable()
    collect_on_main_thread(QApplication([]))
    deadline, failures = time.monotonic() + 60 * options.minutes, 0
    for seed in count(random.randrange(10**6) if options.seed is None else options.seed):
        print(f"Seed {seed}", flush=True)
        try:
            _play_in_new_window(seed, options.steps)
        except AssertionError as failure:
            failures += 1
            print(failure, flush=True)
        if time.monotonic() > deadline:
            break
    print(f"{failures} failed.")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
