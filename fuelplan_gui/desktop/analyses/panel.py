"""The Analyses tab: one analysis at a time, beside today's orders."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QSizePolicy,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.language import _

if TYPE_CHECKING:
    from fuelplan_gui.desktop.analyses.page import Page
    from fuelplan_gui.reports.contents import ReportedAnalysis

# The two parts of Replay. Only the first is in the list of analyses.
_REPLAY_PARTS = ("replay", "worth")


class AnalysisPanel(QWidget):
    wanted = Signal(QWidget)
    tree_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        document.analysis_requested.connect(self.open_page)
        self._choice = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        describe(self._choice, _("Kind of analysis"), "")
        self._choice.activated.connect(self._open_listed)
        self._intro = plain_label(wrap=True, colour=current_theme().faint_text)
        self._stack = QStackedWidget()
        # Long findings must not take room from the plot while another tab is on show.
        self._stack.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._stack.currentChanged.connect(self._introduce)
        self._titles: dict[str, str] = {}
        self._parts = QTabBar(drawBase=False)
        self._parts.addTab(_("In Past Years"))
        self._parts.addTab(_("On This Tree"))
        describe(self._parts, _("Is this way of planning worth it?"), "")
        self._parts.currentChanged.connect(self._open_part)
        self._parts.hide()
        row = QHBoxLayout()
        row.addWidget(self._choice)
        row.addWidget(self._parts)
        row.addWidget(self._intro, 1)
        column = QVBoxLayout(self)
        column.addLayout(row)
        column.addWidget(self._stack, 1)

    @cached_property
    def pages(self) -> dict[str, "Page"]:
        """Give the pages. They are imported and built when first needed, for a quick start."""
        from fuelplan_gui.desktop.analyses import (
            decision_pages,
            offers_page,
            outlook_page,
            record_page,
            replay_page,
            sensitivity_pages,
        )

        document = self._document
        worth = decision_pages.WorthPage(document)
        worth.tree_wanted.connect(self.tree_wanted)
        titled: dict[str, tuple[str, Page]] = {
            "outlook": (_("Outlook"), outlook_page.OutlookPage(document)),
            "offers": (_("Offers"), offers_page.OffersPage(document)),
            "sweep": (_("Sensitivity"), sensitivity_pages.SensitivityPage(document)),
            "record": (_("Record"), record_page.RecordPage(document)),
            "replay": (_("Replay"), replay_page.ReplayPage(document)),
            "worth": (_("What the Tree Is Worth"), worth),
        }
        self._titles = {name: title for name, (title, _page) in titled.items()}
        for name, (title, page) in titled.items():
            if name not in _REPLAY_PARTS[1:]:
                self._choice.addItem(title, name)
            self._stack.addWidget(page)
        return {name: page for name, (_title, page) in titled.items()}

    def open_page(self, name: str, *, run: bool = False) -> None:
        page = self.pages[name]
        self._stack.setCurrentWidget(page)
        if not self.isVisible():
            self.wanted.emit(self)
        if (run or page.runs_at_once) and not page.is_current:
            page.run()

    def bring_up_to_date(self) -> None:
        """Repeat the analysis on show, if an edit has outdated it."""
        if self.isVisible() and self._page.findings and not self._page.is_current:
            self._page.run()

    def take_over(self, old: "AnalysisPanel") -> None:
        """Keep the findings of the panel that this one replaces."""
        if old._stack.count():
            for name, page in self.pages.items():
                page.take_over(old.pages[name])
            self._stack.setCurrentIndex(old._stack.currentIndex())

    def for_report(self) -> list["ReportedAnalysis"]:
        """List the analyses that were run and are up to date.

        A replay has pages of its own, and is left out.
        """
        from fuelplan_gui.reports.contents import ReportedAnalysis

        return [
            ReportedAnalysis(
                self._titles[name],
                [(each.label, each.value, each.remark) for each in found.figures],
                list(dict.fromkeys([*found.lead, *found.warnings])),
                found.sections,
                found.drawing,
                found.result[0] if name == "offers" else None,
            )
            for name, page in (self.pages.items() if self._stack.count() else ())
            if (found := page.findings)
            and page.is_current
            and page.goes_in_report
            and name != "replay"
        ]

    def stop(self) -> None:
        for page in self.pages.values() if self._stack.count() else ():
            page.task.stop()

    def showEvent(self, event: QShowEvent) -> None:
        self._stack.setCurrentWidget(self._page)

    @property
    def _page(self) -> "Page":
        return list(self.pages.values())[max(0, self._stack.currentIndex())]

    def _introduce(self, index: int) -> None:
        if index < 0:
            return
        name = list(self._titles)[index]
        in_replay = name in _REPLAY_PARTS
        self._choice.setCurrentIndex(self._choice.findData("replay" if in_replay else name))
        self._parts.setVisible(in_replay)
        with QSignalBlocker(self._parts):
            self._parts.setCurrentIndex(_REPLAY_PARTS.index(name) if in_replay else 0)
        self._intro.setText(getattr(self._stack.currentWidget(), "intro", ""))

    def _open_part(self, index: int) -> None:
        self.open_page(_REPLAY_PARTS[index])

    def _open_listed(self) -> None:
        self.open_page(self._choice.currentData())
