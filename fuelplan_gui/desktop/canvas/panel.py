"""The tree with its slim toolbar, and its context menu."""

from PySide6.QtCore import QPoint, QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLayout, QToolButton, QVBoxLayout, QWidget

from fuelplan_gui.desktop.canvas.canvas import TreeCanvas
from fuelplan_gui.desktop.canvas.colouring import colouring_label
from fuelplan_gui.desktop.canvas.entries import Entries, TreeEntries
from fuelplan_gui.desktop.canvas.marks import key_entries, key_lines, key_text, paint_key
from fuelplan_gui.desktop.canvas.minimap import Minimap
from fuelplan_gui.desktop.canvas.pens import Pens
from fuelplan_gui.desktop.canvas.rebalancing import RebalancePrompt
from fuelplan_gui.desktop.canvas.search_field import SearchField
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.actions import Menu, refresh_actions
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.problems import Place
from fuelplan_gui.language import _

_SCALE_WIDTH = 190
_BUTTONS = ("add-branch", "add-sibling", "delete-branches", "", "zoom-out", "zoom-in", "zoom-fit")


class TreePanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.canvas = canvas = TreeCanvas(document)
        self.minimap = Minimap(canvas)
        self.search = SearchField(canvas)
        self.rebalancing = RebalancePrompt(canvas)
        self._entries = TreeEntries(canvas, self.minimap, self._find)
        self._legend = _Legend(canvas)
        self._colour_button = QToolButton()
        self._reading_tools = self._make_reading_tools()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._make_toolbar())
        column.addWidget(canvas, 1)
        self.setFocusProxy(canvas)
        self.rebalancing.toggled.connect(self._reading_tools.setHidden)
        canvas.menu_wanted.connect(self._open_menu)
        canvas.recoloured.connect(self._show_colouring)
        document.reveal_requested.connect(self._reveal)
        self._show_colouring()

    def export_entries(self) -> Entries:
        return [self._entries.export]

    def _make_toolbar(self) -> QWidget:
        bar = QWidget()
        row = QHBoxLayout(bar)
        row.setContentsMargins(4, 1, 4, 1)
        row.setSpacing(1)
        for name in _BUTTONS:
            if not name:
                row.addSpacing(12)
                continue
            button = QToolButton()
            button.setDefaultAction(self._entries.actions[name])
            button.setAccessibleName(button.text())
            button.setAutoRaise(True)
            button.setIconSize(QSize(18, 18))
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            row.addWidget(button)
        row.addSpacing(12)
        row.addWidget(self.rebalancing)
        row.addStretch()
        row.addWidget(self._reading_tools, 1)
        # Whatever comes and goes in the bar, the tree must not jump nor the window grow.
        row.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        bar.setFixedHeight(row.sizeHint().height())
        bar.setMinimumWidth(300)
        return bar

    def _make_reading_tools(self) -> QWidget:
        button = self._colour_button
        button.setAutoRaise(True)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setMenu(self._entries.colours.build(self))
        describe(button, _("Colours"), _("Colour the nodes by a parameter or a result."))
        self.search.setMaximumWidth(130)
        tools = QWidget()
        row = QHBoxLayout(tools)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._legend, 1)
        for widget in (button, self.search, self.search.tally):
            row.addWidget(widget)
        return tools

    def _show_colouring(self) -> None:
        colouring = self.canvas.colouring
        text = colouring_label(colouring.key) if colouring else _("Colours")
        # The spaces keep the text clear of the button's arrow.
        self._colour_button.setText(f"{text}  ")
        self._legend.update()

    def _open_menu(self, at: QPoint) -> None:
        entries = self._entries
        refresh_actions(self)
        selecting = Menu(_("Select"), [*entries.selecting, None, entries.find])
        viewing = Menu(_("View"), [*entries.zooming, None, *entries.folding])
        listed: Entries = [*entries.editing, None, *entries.probabilities, None, *entries.clipboard]
        listed += [None, selecting, viewing, entries.export]
        menu = Menu("", listed).build(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(at)

    def _find(self) -> None:
        self.canvas.wanted.emit()
        self.rebalancing.dismiss()
        self.search.setFocus()
        self.search.selectAll()

    def _reveal(self, place: Place) -> None:
        if place.part == "node" and place.key in self.canvas.rows.tree:
            self.canvas.select([place.key])
            self.canvas.reveal(place.key)


class _Legend(QWidget):
    """The tree's legend: as much of the key as fits, and the colours' scale.

    The tooltip has the whole key.
    """

    def __init__(self, canvas: TreeCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._entries = key_entries(canvas.placing)
        describe(self, _("Legend"), key_text(self._entries))
        # Queued, since the tree may move several times before it is painted.
        self._pause = QTimer(self, singleShot=True, interval=0)
        self._pause.timeout.connect(self._follow)
        canvas.moved.connect(self._pause.start)

    def _follow(self) -> None:
        if self.isVisible() and (entries := key_entries(self._canvas.placing)) != self._entries:
            self._entries = entries
            describe(self, _("Legend"), key_text(entries))
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        canvas, strip = self._canvas, QRectF(self.rect())
        with QPainter(self) as painter:
            pens = Pens(painter, current_theme())
            entries, colouring = key_entries(canvas.placing), canvas.colouring
            marks = sum(entry.width for entry in entries if entry.kind)
            # The cards show their stock in figures, so its scale gives way to the marks.
            if colouring and not (colouring.is_light and marks + _SCALE_WIDTH > strip.width()):
                strip.setRight(colouring.paint_legend(pens, strip) - 10)
            paint_key(pens, strip, key_lines(entries, strip.width())[0])
