"""Flat tabs: the open one is underlined in the accent colour."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QTabBar, QTabWidget

from fuelplan_gui.desktop.widgets.theme import current_theme

_PADDING = QSize(28, 14)


class Tabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setTabBar(_FlatBar())
        self.setDocumentMode(True)
        self.tabBar().setDrawBase(False)
        self.currentChanged.connect(self._keep_focus_in_sight)

    def _keep_focus_in_sight(self) -> None:
        """Qt gives the focus to the control that last had it, even if its page has hidden it."""
        page, focused = self.currentWidget(), self.focusWidget()
        if focused and focused.hasFocus() and not focused.isVisible() and page.isVisible():
            page.setFocus()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.tabBar().isVisible():
            with QPainter(self) as painter:
                rule = QRect(0, self.tabBar().geometry().bottom(), self.width(), 1)
                painter.fillRect(rule, QColor(current_theme().line))


class _FlatBar(QTabBar):
    def __init__(self) -> None:
        super().__init__()
        self.setExpanding(False)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def tabSizeHint(self, index: int) -> QSize:
        return self.fontMetrics().size(Qt.TextFlag.TextShowMnemonic, self.tabText(index)) + _PADDING

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, font = current_theme(), self.font()
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextShowMnemonic
        with QPainter(self) as painter:
            for index in range(self.count()):
                box, is_open = self.tabRect(index), index == self.currentIndex()
                font.setBold(is_open)
                font.setUnderline(is_open and self.hasFocus())
                painter.setFont(font)
                painter.setPen(QColor(theme.accent if is_open else theme.text))
                painter.drawText(box, flags, self.tabText(index))
                if is_open:
                    painter.fillRect(box.adjusted(6, box.height() - 3, -6, 0), QColor(theme.accent))
