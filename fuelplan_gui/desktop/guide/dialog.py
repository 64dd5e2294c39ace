"""The guide's one page, and the study that it begins."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from fuelplan_gui.desktop.grids.cell_typing import ENTER_KEYS
from fuelplan_gui.desktop.guide.card import Unfinished, align_fields
from fuelplan_gui.desktop.guide.demand_card import DemandCard
from fuelplan_gui.desktop.guide.offer_card import OfferCard
from fuelplan_gui.desktop.guide.site_cards import StartCard, SteadyCard, TanksCard
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.document_files import confirm_discard
from fuelplan_gui.desktop.widgets.controls import (
    ScrollingPage,
    chain_focus,
    dialog_buttons,
    faint_label,
)
from fuelplan_gui.desktop.widgets.entry_guard import guard_of
from fuelplan_gui.desktop.widgets.fields import describe, finish_typing
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.desktop.widgets.theme import button_style, current_theme
from fuelplan_gui.instance.assumed_prices import proposed_prices, with_assumed
from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.edits.tree_builder import Outcome, Stage, build_tree
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _


def new_study(parent: QWidget, document: Document, solve: Callable[[], object]) -> None:
    if confirm_discard(parent, document):
        guide = Guide(parent)
        if guide.exec():
            study = guide.study
            if study and not guide.by_hand:
                study = with_assumed(study, proposed_prices(study))
            document.begin_new(study)
            if not guide.by_hand:
                solve()
        guide.deleteLater()


class Guide(QDialog):
    """The dialog of New Study.

    Once accepted it has the `study`, which may be None if it is to be drawn `by_hand`.
    """

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New Study"))
        self.study: Instance | None = None
        self.by_hand = False
        self._start, self._tanks, self._steady = StartCard(), TanksCard(), SteadyCard()
        self._demand, self._offer = DemandCard(), OfferCard()
        self._fault = plain_label(wrap=True, colour=current_theme().error)
        self._lay_out()
        guard_of(self).has_other_entries = self._demand.has_entries
        self._start.changed.connect(self._follow_start)
        self._demand.history_wanted.connect(self._choose_history)
        self._demand.built.connect(self._take_months)
        self._demand.grid.refused.connect(self._fault.setText)
        self._offer.unfolded.connect(self._make_room, Qt.ConnectionType.QueuedConnection)
        self._follow_start()
        self._proposed = _answers(self._entered_so_far())
        self._start.title.setFocus()

    def accept(self) -> None:
        finish_typing()
        try:
            study = self._steady.fill(self._tanks.fill(self._start.study()))
            self.study = self._offer.fill(self._demand.fill(study))
        except Unfinished as fault:
            self._point_to(fault)
        else:
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Enter goes on, as in a spreadsheet. It would otherwise end the guide half way.
        if event.key() in ENTER_KEYS:
            self.focusNextChild()
        else:
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        columns = QHBoxLayout()
        columns.setContentsMargins(0, 0, 0, 0)
        left, right = (self._start, self._tanks, self._steady), (self._demand, self._offer)
        for cards, stretch in ((left, 2), (right, 3)):
            align_fields(cards)
            column = QVBoxLayout()
            for card in cards:
                column.addWidget(card, int(card is self._offer))
            columns.addLayout(column, stretch)
        columns.setSpacing(10)
        self._page = ScrollingPage(columns)
        buttons, plan = dialog_buttons(self, _("Make the Plan"))
        plan.setStyleSheet(button_style("QPushButton", main=True))
        plan.setMinimumHeight(buttons.sizeHint().height())
        by_hand = QPushButton(_("Draw the Tree Myself"), autoDefault=False)
        tip = _("Begin with one outcome, and with the other steps that you have completed.")
        describe(by_hand, by_hand.text(), tip)
        by_hand.clicked.connect(self._draw_by_hand)
        bottom = QHBoxLayout()
        bottom.addWidget(by_hand)
        bottom.addSpacing(10)
        bottom.addWidget(self._fault, 1)
        bottom.addWidget(buttons)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 12, 16, 12)
        layout.setSpacing(10)
        text = _("Five short steps to a first plan. All of it can be changed afterwards.")
        layout.addWidget(faint_label(text, scale=1.05))
        layout.addWidget(self._page, 1)
        layout.addLayout(bottom)
        chain_focus(self._page)
        line, room = self.fontMetrics().height(), self.screen().availableSize()
        self.resize(min(72 * line, room.width() - 40), min(42 * line, room.height() - 60))

    def _make_room(self) -> None:
        """Grow to show the rows that have appeared, as far as the screen allows."""
        lacking = self._page.content.sizeHint().height() - self._page.viewport().height()
        most = self.screen().availableSize().height() - 60
        self.resize(self.width(), max(self.height(), min(self.height() + lacking, most)))

    def _follow_start(self) -> None:
        with suppress(InputError):
            study = self._start.study()
            for card in (self._tanks, self._steady, self._offer):
                card.form.show_units(study)
            self._demand.follow(study)
            self._offer.follow(study)

    def _take_months(self, months: int) -> None:
        self._start.months.set_value(months)
        self._fault.clear()
        self._follow_start()

    def _entered_so_far(self) -> Instance:
        study = self._start.study()
        for card in (self._tanks, self._steady, self._offer):
            with suppress(Unfinished):
                study = card.fill(study)
        return study

    def _choose_history(self) -> None:
        try:
            self._demand.choose_history(self._entered_so_far())
        except Unfinished as fault:
            self._point_to(fault)

    def _draw_by_hand(self) -> None:
        finish_typing()
        try:
            study = self._entered_so_far()
        except Unfinished as fault:
            self._point_to(fault)
            return
        # Dates and units that nobody chose would clash with those of a table that is imported.
        if _answers(study) != self._proposed:
            apply(study, build_tree(study, [Stage((Outcome(_("average")),))] * study.horizon))
            self.study = study
        self.by_hand = True
        super().accept()

    def _point_to(self, fault: Unfinished) -> None:
        self._fault.setText(str(fault))
        self._page.focus_on(fault.control)


def _answers(study: Instance) -> list[object]:
    return [getattr(study, each.name) for each in fields(study) if each.name != "tree"]
