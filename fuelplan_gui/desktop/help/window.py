"""The Help window, which can stay open while the planner follows it."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QMenu, QMenuBar, QTextBrowser, QVBoxLayout, QWidget

from fuelplan_gui.desktop.help import topics
from fuelplan_gui.desktop.widgets.tabs import Tabs
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.language import _

_SIZE = QSize(620, 620)


class HelpWindow(QDialog):
    def __init__(
        self, parent: QWidget, menus: QMenuBar, others: Mapping[str, Sequence[QAction]]
    ) -> None:
        """`others` are the actions that are in no menu, under their headings."""
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(_("Fuelplan Help"))
        self.pages: dict[str, QTextBrowser] = {}
        self._tabs = Tabs()
        self._tabs.setDocumentMode(True)
        keys = _keys_of(menus) | {title: list(_keyed(each)) for title, each in others.items()}
        for name, title, html in (
            ("steps", _("First Steps"), _steps()),
            ("keys", _("Keys"), _tables(keys | topics.keys_in_no_menu())),
            ("words", _("Glossary"), _tables(topics.glossary())),
        ):
            page = self.pages[name] = QTextBrowser()
            page.setAccessibleName(title)
            page.document().setDocumentMargin(12)
            page.setHtml(html)
            self._tabs.addTab(page, title)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addWidget(self._tabs)
        self.resize(_SIZE.boundedTo(self.screen().availableSize()))

    def open_topic(self, name: str) -> None:
        self._tabs.setCurrentWidget(self.pages[name])
        self.show()
        self.raise_()
        self.activateWindow()


def _steps() -> str:
    return "".join(
        _heading(f"{number}. {title}") + f"<p style='margin-top: 0'>{escape(text)}</p>"
        for number, (title, text) in enumerate(topics.first_steps(), 1)
    )


def _tables(sections: dict[str, topics.Rows]) -> str:
    return "".join(
        _heading(title) + f"<table width=100% cellpadding=2>{''.join(map(_row, rows))}</table>"
        for title, rows in sections.items()
        if rows
    )


def _heading(text: str) -> str:
    style = f"color: {current_theme().accent}; margin-top: 10px; margin-bottom: 3px"
    return f"<h3 style='{style}'>{escape(text)}</h3>"


def _row(row: tuple[str, str]) -> str:
    return f"<tr><td width=33%><b>{escape(row[0])}</b></td><td>{escape(row[1])}</td></tr>"


def _keys_of(menus: QMenuBar) -> dict[str, topics.Rows]:
    """Read from the menus themselves, so that the list cannot fall out of date."""
    return {
        entry.iconText(): list(_keyed(menu.actions()))
        for entry in menus.actions()
        if (menu := QMenu.menuInAction(entry))
    }


def _keys(action: QAction) -> str:
    native = QKeySequence.SequenceFormat.NativeText
    only_shown = action.text().partition("\t")[2]
    return only_shown or action.shortcut().toString(native)


def _keyed(actions: Sequence[QAction], way: str = "") -> Iterator[tuple[str, str]]:
    for action in actions:
        # An entry whose text changes, as Undo's does, keeps its lasting name as its data.
        name = way + (action.data() or action.iconText()).partition("\t")[0].rstrip("…")
        if below := QMenu.menuInAction(action):
            yield from _keyed(below.actions(), f"{name} > ")
        elif keys := _keys(action):
            yield keys, name
