"""The menus and the toolbar. What makes sense only in one panel is left to that panel."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from PySide6.QtCore import QSize, Qt, SignalInstance, qVersion
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenuBar, QToolBar, QToolButton, QWidget

from fuelplan_gui.desktop.analyses.menu import analysis_menu
from fuelplan_gui.desktop.editors.nodes.tree_actions import tree_entries
from fuelplan_gui.desktop.importing.menu import import_menu, reduce_entry
from fuelplan_gui.desktop.next_month.action import NextMonthAction
from fuelplan_gui.desktop.preferences import preference, set_preference
from fuelplan_gui.desktop.results.report_action import report_entries
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.solving import Solving
from fuelplan_gui.desktop.widgets.actions import Menu, MenuAction
from fuelplan_gui.desktop.widgets.fields import finish_typing
from fuelplan_gui.desktop.widgets.icons import icon
from fuelplan_gui.desktop.widgets.plain_text import plain_tip, show_note
from fuelplan_gui.desktop.widgets.theme import button_style, current_theme
from fuelplan_gui.desktop.window.edit_menu import FocusEntries
from fuelplan_gui.desktop.window.file_menu import FileActions
from fuelplan_gui.desktop.window.solver_dialog import SolverDialog
from fuelplan_gui.desktop.window.welcome import Welcome
from fuelplan_gui.desktop.window.workbench import Workbench
from fuelplan_gui.language import LANGUAGES, _, current_language


class Window(Protocol):
    """What the menus ask of their window."""

    document: Document
    solving: Solving
    workbench: Workbench

    @property
    def new_window_wanted(self) -> SignalInstance: ...
    @property
    def quit_wanted(self) -> SignalInstance: ...
    @property
    def appearance_changed(self) -> SignalInstance: ...
    @property
    def is_empty(self) -> bool: ...
    def show_problems(self) -> None: ...
    def menuBar(self) -> QMenuBar: ...
    def close(self) -> bool: ...


class Menus:
    """The main window's menus.

    `owner` holds the actions, and takes them along when the window is built anew.
    """

    def __init__(self, window: Window, owner: QWidget) -> None:
        self._window, self._owner = window, owner
        self._files = FileActions(owner, window.document, window.solving.start)
        self._imports = import_menu(window.document, owner)
        self._undo, self._redo = self._history_actions()
        self._solve, self._stop = self._solving_actions()
        self._next_month = NextMonthAction(owner, window.document, lambda: not window.is_empty)
        self._first_steps = self._action(
            "help-steps", _("&First Steps"), partial(self._help, "steps"), "F1"
        )
        bench = window.workbench
        self._page_keys = self._page_actions()
        self.bar = [
            self._file_menu(),
            Menu(_("&Edit"), [self._undo, self._redo, None, *FocusEntries(owner).entries]),
            Menu(
                _("&Tree"),
                [*tree_entries(window.document, owner), reduce_entry(window.document, owner)],
            ),
            self._plan_menu(),
            analysis_menu(window.document, owner, bench.analyses, lambda: not window.is_empty),
            self._view_menu(),
            Menu(
                _("&Help"),
                [
                    self._first_steps,
                    self._action("help-keys", _("&Keys"), partial(self._help, "keys")),
                    self._action("help-words", _("&Glossary"), partial(self._help, "words")),
                    None,
                    self._action("doctor", _("&Check This Computer…"), self._check_computer),
                    self._action("about", _("&About Fuelplan"), self._about),
                ],
            ),
        ]

    def toolbar(self) -> QToolBar:
        bar = QToolBar(_("Toolbar"))
        bar.setMovable(False)
        bar.setStyleSheet("QToolBar { border: 0; padding: 2px 6px; spacing: 3px; }")
        bar.setIconSize(QSize(20, 20))
        bar.toggleViewAction().setVisible(False)
        files = self._files
        for group in ([files.new, files.open, files.save], [self._undo, self._redo]):
            bar.addActions(group)
            bar.addSeparator()
        for action in (self._solve, self._stop, self._next_month):
            button = QToolButton()
            button.setDefaultAction(action)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            if action is self._solve:
                button.setStyleSheet(button_style("QToolButton", main=True))
                action.setIcon(icon("solve", current_theme().paper))
                action.setIconVisibleInMenu(False)
            bar.addWidget(button)
        return bar

    def welcome(self) -> Welcome:
        files = self._files
        imports = [each for each in self._imports.entries[:2] if isinstance(each, QAction)]
        beginnings = [files.new, files.open, *imports, self._first_steps]
        return Welcome(beginnings, files.examples, files.open_path)

    def _file_menu(self) -> Menu:
        window, files, act = self._window, self._files, self._action
        exports = [*files.exports, None, *window.workbench.tree.export_entries()]
        return Menu(
            _("&File"),
            [
                files.new,
                act("new-window", _("New &Window"), window.new_window_wanted.emit, "Ctrl+Shift+N"),
                files.open,
                files.recent,
                Menu(_("Open E&xample"), list(files.examples.values())),
                None,
                files.save,
                files.save_as,
                None,
                self._imports,
                Menu(_("&Export"), exports),
                None,
                *report_entries(window.document, self._owner, window.workbench.analyses.for_report),
                None,
                act("close", _("&Close Window"), window.close, "Ctrl+W"),
                act("quit", _("&Quit"), window.quit_wanted.emit, "Ctrl+Q"),
            ],
        )

    def _plan_menu(self) -> Menu:
        solving = self._window.solving
        after_each_edit = MenuAction(
            self._owner,
            "solve-after-edits",
            _("Solve After Each &Edit"),
            solving.toggle_after_each_edit,
            checked=lambda: solving.after_each_edit,
        )
        settings = self._action(
            "solver-settings", _("Solver Se&ttings…"), lambda: SolverDialog(self._owner).exec()
        )
        document = self._window.document
        unpin = MenuAction(
            self._owner,
            "unpin",
            _("&Unpin All Orders"),
            lambda: document.set_pins(()),
            enabled=lambda: document.pins,
        )
        entries = [self._solve, self._stop, after_each_edit, unpin, settings]
        return Menu(_("&Plan"), [*entries, None, self._next_month])

    def _page_actions(self) -> list[QAction]:
        """Make the actions by which Alt and a digit bring up a tab.

        Ctrl+Tab reaches the tabs for which no digit is left.
        """
        bench = self._window.workbench
        titled = (bench.upper_pages | bench.lower_pages).items()
        keyless = (bench.analyses, bench.balance)
        numbered = [(title, page) for title, page in titled if page not in keyless]
        return [
            self._action(f"page-{key}", title, partial(bench.show_page, page), f"Alt+{key % 10}")
            for key, (title, page) in enumerate(numbered, 1)
        ]

    def _view_menu(self) -> Menu:
        bench = self._window.workbench
        themes = {"system": _("As the System"), "light": _("Light"), "dark": _("Dark")}
        return Menu(
            _("&View"),
            [
                Menu(_("&Theme"), self._choices("theme", themes, preference("theme", "system"))),
                # In both languages, for whoever cannot read the present one.
                Menu(
                    "&Language / Idioma", self._choices("language", LANGUAGES, current_language())
                ),
                self._action("reset-layout", _("&Reset Layout"), bench.reset_layout),
            ],
        )

    def _history_actions(self) -> tuple[QAction, QAction]:
        history = self._window.document.history
        undo = history.createUndoAction(self._owner, _("&Undo"))
        redo = history.createRedoAction(self._owner, _("&Redo"))
        undo.setData(_("&Undo").replace("&", ""))
        redo.setData(_("&Redo").replace("&", ""))
        for action, name, keys in (
            (undo, "undo", ["Ctrl+Z"]),
            (redo, "redo", ["Ctrl+Shift+Z", "Ctrl+Y"]),
        ):
            action.setObjectName(name)
            action.setIcon(icon(name))
            action.setShortcuts([QKeySequence(each) for each in keys])
            action.changed.connect(partial(_keep_tip_plain, action))
        return undo, redo

    def _solving_actions(self) -> tuple[MenuAction, MenuAction]:
        solving = self._window.solving
        solve = MenuAction(
            self._owner,
            "solve",
            _("&Solve"),
            self._start_solving,
            shortcuts=["F5"],
            icon="solve",
            tip=_("Find the plan of least expected cost"),
        )
        stop = MenuAction(
            self._owner,
            "stop",
            _("Sto&p"),
            solving.stop,
            shortcuts=["Shift+F5"],
            icon="stop",
            tip=_("Stop solving, and keep the best plan so far"),
            enabled=lambda: solving.running,
        )
        return solve, stop

    def _start_solving(self) -> None:
        finish_typing()
        window = self._window
        if window.is_empty:
            window.document.said.emit(_("Open a study or begin a new one first."))
        elif window.document.problems.has_errors():
            window.show_problems()
            window.document.said.emit(_("Not solved: there are errors to mend first."))
        else:
            window.solving.start()
            window.workbench.analyses.bring_up_to_date()

    def _choices(self, name: str, texts: dict[str, str], chosen: str) -> list[MenuAction]:
        def choose(value: str) -> None:
            finish_typing()
            set_preference(name, value)
            self._window.appearance_changed.emit(
                value if name == "language" else current_language()
            )

        return [
            MenuAction(
                self._owner,
                f"{name}-{value}",
                text,
                partial(choose, value),
                checked=partial(chosen.__eq__, value),
            )
            for value, text in texts.items()
        ]

    def _action(self, name: str, text: str, run: Callable[[], object], *keys: str) -> MenuAction:
        return MenuAction(self._owner, name, text, run, shortcuts=keys)

    def _help(self, topic: str) -> None:
        from fuelplan_gui.desktop.help.window import HelpWindow

        found = self._owner.findChild(HelpWindow)
        tree = self._window.workbench.tree.canvas.actions()
        others = {_("Tabs"): self._page_keys, _("In the tree"): tree}
        (found or HelpWindow(self._owner, self._window.menuBar(), others)).open_topic(topic)

    def _check_computer(self) -> None:
        from fuelplan_gui.desktop.help.doctor import check_computer

        check_computer(self._owner, self._window.document.path)

    def _about(self) -> None:
        from fuelplan_gui.versions import version_lines

        program, *others = version_lines()
        credit = _(
            "Plans fuel cargoes under uncertain demand. The model follows Testuri, Zimberg and "
            "Ferrari (2012), Reporte Técnico RT 12-07, Universidad de la República."
        )
        show_note(self._owner, program, "\n".join([credit, "", *others, f"Qt {qVersion()}"]))


def _keep_tip_plain(action: QAction) -> None:
    """The text names the edit, and so may hold a planner's words."""
    action.setToolTip(plain_tip(action.iconText()))
