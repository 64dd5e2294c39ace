"""Showing findings: the key figures on top, and below the chart, the tables and the words."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from fuelplan_gui.desktop.grids.cell_block import to_clipboard
from fuelplan_gui.desktop.results.chart_view import ChartView
from fuelplan_gui.desktop.widgets.controls import ScrollingPage
from fuelplan_gui.desktop.widgets.plain_text import plain_caption, plain_label, plain_tip
from fuelplan_gui.desktop.widgets.tabs import Tabs
from fuelplan_gui.desktop.widgets.theme import card_style, current_theme, flatten
from fuelplan_gui.language import _
from fuelplan_gui.wording.findings.key_figures import KeyFigure
from fuelplan_gui.wording.findings.section import Section

if TYPE_CHECKING:
    from fuelplan_gui.charts.figure import Drawing

_Index = QModelIndex | QPersistentModelIndex
_TOP = QModelIndex()
_WIDEST_COLUMN = 420
_MOST_WRAPPED_ROWS = 300
_LONG_HEADING = 20
_MANY_COLUMNS = 8
_MOST_LINES = 10
_MOST_WARNINGS = 4
# A value longer than this is a name or a range, and is set smaller.
_SHORT = 20


@dataclass(frozen=True)
class Findings:
    """What an analysis page shows.

    `result` is what it was worded from. The chart comes before the sections, or after them. With
    `figures`, the `lead` moves to a last tab, and only its `warnings` stay in sight.
    """

    lead: Sequence[str]
    sections: Sequence[Section] = ()
    drawing: "Drawing | None" = None
    result: Any = None
    chart_first: bool = True
    figures: Sequence[KeyFigure] = ()
    warnings: Sequence[str] = ()
    # For a narrow table whose rows can be acted on.
    chart_beside: bool = False


class FindingsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lead = _Paragraphs()
        self.lead.setAccessibleName(_("Findings"))
        self.cards = _FigureCards()
        self.warnings = plain_label(wrap=True, colour=current_theme().warning)
        self.chart = ChartView(_("Chart"))
        self.chart.setParent(self)
        self.tables: list[FindingsTable] = []
        self.tabs = Tabs()
        self.tabs.setTabBarAutoHide(True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        self._body = QHBoxLayout()
        self._body.addWidget(self.tabs, 6)
        for widget in (self.cards, self.warnings, self.lead):
            layout.addWidget(widget)
        layout.addLayout(self._body, 1)
        layout.addStretch()
        self.show_findings(Findings(()))

    def show_findings(self, findings: Findings) -> None:
        self.cards.show_figures(findings.figures)
        self.lead.set_text(findings.lead)
        self.lead.setVisible(not findings.figures)
        self.warnings.setText("\n".join(findings.warnings[:_MOST_WARNINGS]))
        self.warnings.setVisible(bool(findings.figures and findings.warnings))
        was_open = self.tabs.tabText(self.tabs.currentIndex())
        for page in [self.tabs.widget(index) for index in range(self.tabs.count())]:
            if page is not None and page is not self.chart:
                page.deleteLater()
        self.tabs.clear()
        self.tables = []
        self._body.removeWidget(self.chart)
        self.chart.hide()
        self.chart.show_message("")
        for section in findings.sections:
            self.tabs.addTab(self._page(section), plain_caption(section.title))
        if findings.figures and findings.lead:
            words = self._page(Section("", findings.lead), most_lines=None)
            scrolled = QVBoxLayout()
            scrolled.addWidget(words)
            self.tabs.addTab(ScrollingPage(scrolled), _("In Words"))
        if findings.drawing and findings.chart_beside:
            self._body.insertWidget(0, self.chart, 5)
            self.chart.show()
        elif findings.drawing:
            place = 0 if findings.chart_first else self.tabs.count()
            self.tabs.insertTab(place, self.chart, _("Chart"))
        if findings.drawing:
            self.chart.show_chart(findings.drawing)
        titles = [self.tabs.tabText(index) for index in range(self.tabs.count())]
        self.tabs.setCurrentIndex(titles.index(was_open) if was_open in titles else 0)
        self.tabs.setVisible(bool(titles))

    def _page(self, section: Section, most_lines: int | None = _MOST_LINES) -> QWidget:
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 6, 0, 0)
        if section.sentences:
            layout.addWidget(_Paragraphs(section.sentences, most_lines))
        if section.rows:
            self.tables.append(FindingsTable(section))
            layout.addWidget(self.tables[-1], 1)
        if footnote := section.footnote():
            layout.addWidget(plain_label(footnote, wrap=True))
        layout.addStretch()
        return page


class _Paragraphs(QWidget):
    """Text that can be selected. What would crowd out the rest goes into a tooltip."""

    def __init__(
        self, paragraphs: Sequence[str] = (), most_lines: int | None = _MOST_LINES
    ) -> None:
        super().__init__()
        self._most_lines = most_lines
        self._labels: list[QLabel] = []
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(5)
        self.set_text(paragraphs)

    def text(self) -> str:
        return "\n".join(label.text() for label in self._labels)

    def set_text(self, paragraphs: Sequence[str]) -> None:
        for label in self._labels:
            label.hide()
            label.deleteLater()
        lines = "\n".join(paragraphs).splitlines()
        too_many = len(lines[: self._most_lines]) < len(lines)
        shown = [*lines[: self._most_lines], "…"] if too_many else lines
        self.setToolTip(plain_tip("\n".join(lines)) if too_many else "")
        self._labels = [plain_label(line, wrap=True) for line in shown]
        for label in self._labels:
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            self._layout.addWidget(label)


class FindingsTable(QTableView):
    """A table of findings. Copying takes the selected rows, or else all, with the headings."""

    def __init__(self, section: Section) -> None:
        super().__init__()
        self.section = section
        self.setModel(_Rows(section, self))
        self.setAccessibleName(section.title)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        flatten(self)
        self.setWordWrap(len(section.rows) <= _MOST_WRAPPED_ROWS)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(200)
        header.resizeSections(QHeaderView.ResizeMode.ResizeToContents)
        for column in range(header.count()):
            header.resizeSection(column, min(_WIDEST_COLUMN, header.sectionSize(column) + 16))
        if self.wordWrap():
            self.resizeRowsToContents()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        headings, *rows = self.section.rows
        chosen = sorted(index.row() for index in self.selectionModel().selectedRows())
        lines = [headings, *([rows[row] for row in chosen] or rows)]
        texts = self.section.text_columns
        QApplication.clipboard().setMimeData(
            to_clipboard(
                [
                    [(cell, row is not headings and at >= texts) for at, cell in enumerate(row)]
                    for row in lines
                ]
            )
        )


class _Rows(QAbstractTableModel):
    def __init__(self, section: Section, parent: QWidget) -> None:
        super().__init__(parent)
        self._section = section

    def rowCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self._section.rows) - 1

    def columnCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self._section.rows[0])

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        return self._cell(index.row() + 1, index.column(), role)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> object:
        return self._cell(0, section, role) if orientation == Qt.Orientation.Horizontal else None

    def _cell(self, row: int, column: int, role: int) -> object:
        text = self._section.rows[row][column]
        if role == Qt.ItemDataRole.DisplayRole:
            width = _LONG_HEADING // 2 if self.columnCount() >= _MANY_COLUMNS else _LONG_HEADING
            return text if row else textwrap.fill(text, width, break_long_words=False)
        if role == Qt.ItemDataRole.ToolTipRole and len(text) > 40:
            return plain_tip(text)
        if role == Qt.ItemDataRole.ForegroundRole and row in self._section.best_rows:
            return QColor(current_theme().accent)
        if role == Qt.ItemDataRole.TextAlignmentRole:
            is_text = column < self._section.text_columns
            side = Qt.AlignmentFlag.AlignLeft if is_text else Qt.AlignmentFlag.AlignRight
            return side | Qt.AlignmentFlag.AlignVCenter
        return None


class _FigureCards(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._cards: list[QFrame] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 2, 0, 2)
        self._row.setSpacing(10)

    def show_figures(self, figures: Sequence[KeyFigure]) -> None:
        for card in self._cards:
            card.hide()
            card.deleteLater()
        self._cards = [_card(each, first=not at) for at, each in enumerate(figures)]
        for card in self._cards:
            self._row.addWidget(card, 1)
        self.setVisible(bool(figures))


def _card(figure: KeyFigure, *, first: bool) -> QFrame:
    theme, card = current_theme(), QFrame()
    card.setObjectName("card")
    card.setStyleSheet(card_style("#card"))
    card.setAccessibleName(f"{figure.label}: {figure.value}")
    column = QVBoxLayout(card)
    column.setContentsMargins(14, 8, 14, 8)
    column.setSpacing(1)
    scale = 1.8 if len(figure.value) <= _SHORT else 1.35
    colour = theme.accent if first else theme.text
    column.addWidget(plain_label(figure.label, wrap=True, colour=theme.faint_text))
    column.addWidget(plain_label(figure.value, wrap=True, bold=True, scale=scale, colour=colour))
    column.addWidget(plain_label(figure.remark, wrap=True, colour=theme.faint_text), 1)
    return card
