"""The uncertain demand: three outcomes, or a tree that is built from a history."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QHeaderView,
    QPushButton,
    QRadioButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from fuelplan_gui.desktop.grids.grid import GridView
from fuelplan_gui.desktop.guide.card import GuideCard, Unfinished
from fuelplan_gui.desktop.guide.outcome_cells import CHANCE, DEMAND, ThreeOutcomes
from fuelplan_gui.desktop.importing.choosing import choose_table
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.controls import faint_label, unit_text
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.instance.edits.three_outcomes import BRANCHING_PERIODS, with_outcomes
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _


class DemandCard(GuideCard):
    history_wanted = Signal()
    # With the number of periods of the tree that was built.
    built = Signal(int)

    def __init__(self) -> None:
        super().__init__(4, _("Uncertain demand"))
        self._path: Path | None = None
        self._from_history: Instance | None = None
        self._outcomes = QRadioButton(_("From three outcomes"))
        describe(self._outcomes, self._outcomes.text(), _("Your own figures for any one month."))
        self._history = QRadioButton(_("From a history"))
        describe(self._history, self._history.text(), _("Past demands or inflows, in a file."))
        self._outcomes.setChecked(True)
        ways = QHBoxLayout()
        ways.addWidget(self._outcomes)
        ways.addSpacing(12)
        ways.addWidget(self._history, 1)
        self._pages = QStackedWidget()
        self._pages.addWidget(self._outcomes_page())
        self._pages.addWidget(self._history_page())
        self.body.addLayout(ways)
        self.body.addWidget(self._pages)
        self._history.toggled.connect(self._pages.setCurrentIndex)

    def has_entries(self) -> bool:
        return self._cells.touched or self._from_history is not None

    def follow(self, study: Instance) -> None:
        self._cells.unit = unit_text(study, "volume")
        self._cells.refresh()
        self._far_months.setVisible(study.horizon > BRANCHING_PERIODS)

    def fill(self, study: Instance) -> Instance:
        if not self._history.isChecked():
            return self._with_outcomes(study)
        if self._from_history and not self._suits(study):
            # The latest value and the branches were given for other months.
            self._preview(self._with_old_recipe(study), again=True)
        if not (made := self._from_history) or made.calendar != study.calendar:
            raise Unfinished(self._choose, _("Choose a history, and use its tree."))
        kept = {name: getattr(made, name) for name in ("periods", "tree", "history", "recipe")}
        return replace(study, **kept)

    def choose_history(self, study: Instance) -> None:
        if path := choose_table(self, _("Choose a History")):
            self._preview(study, path=path)

    def _outcomes_page(self) -> QWidget:
        self._cells = ThreeOutcomes(self)
        tip = _("What the thermal plants burn in a month of each kind, and how likely it is.")
        self.grid = grid = GridView(self._cells, "outcomes", _("Outcomes"), tip)
        grid.verticalHeader().hide()
        grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        heading = 2 * grid.fontMetrics().height() + 8
        grid.horizontalHeader().setFixedHeight(heading)
        grid.setFixedHeight(heading + grid.verticalHeader().length() + 2 * grid.frameWidth())
        grid.go_to(0, DEMAND)
        grid.clearSelection()
        lasting = QCheckBox(_("Wet and dry spells tend to last"))
        describe(lasting, lasting.text(), _("The chances then depend on the month before."))
        lasting.toggled.connect(self._set_lasting)
        text = _("After month {number}, each scenario goes on with its mean demand.")
        self._far_months = faint_label(text.format(number=BRANCHING_PERIODS), wrap=True, scale=0.9)
        return _page(grid, lasting, self._far_months)

    def _history_page(self) -> QWidget:
        self._choose = QPushButton(_("Choose a History…"), autoDefault=False)
        self._choose.clicked.connect(self.history_wanted)
        self._summary = plain_label(wrap=True)
        text = _("A workbook or CSV file of past demands or river inflows, by the hour, day, week "
                 "or month. The study keeps it, and builds each month's tree from it.")  # fmt: skip
        self._choose.setMaximumWidth(self._choose.sizeHint().width() + 20)
        return _page(faint_label(text, wrap=True), self._choose, self._summary)

    def _set_lasting(self, lasting: bool) -> None:
        self._cells.lasting = lasting
        self._cells.refresh()

    def _with_outcomes(self, study: Instance) -> Instance:
        outcomes = self._cells.outcomes
        for row, outcome in enumerate(outcomes):
            if not outcome.values:
                self.grid.go_to(row, DEMAND)
                message = _('Give the demand of a "{outcome}" month. It may be 0.')
                raise Unfinished(self.grid, message.format(outcome=outcome.name))
        try:
            return with_outcomes(study, outcomes, lasting=self._cells.lasting)
        except InputError as error:
            self.grid.go_to(0, CHANCE)
            raise Unfinished(self.grid, str(error)) from None

    def _suits(self, study: Instance) -> bool:
        made = self._from_history
        return bool(made and (made.calendar, made.horizon) == (study.calendar, study.horizon))

    def _with_old_recipe(self, study: Instance) -> Instance:
        from fuelplan_gui.forecasting.proposal import proposed_branches

        made = self._from_history
        if not (made and made.recipe):
            return study
        recipe = made.recipe
        if made.horizon != study.horizon:
            recipe = replace(recipe, branches=proposed_branches(study, study.horizon))
        return replace(study, history=made.history, recipe=recipe)

    def _preview(self, study: Instance, path: Path | None = None, *, again: bool = False) -> None:
        """Open the dialog of File > Import on a draft of the study."""
        from fuelplan_gui.desktop.importing.history_dialog import HistoryDialog

        draft = Document(study.copy())
        dialog = HistoryDialog(draft, self, None if study.history else path or self._path)
        used = dialog.exec() and dialog.outcome
        dialog.deleteLater()
        if used:
            self._path, self._from_history = path or self._path, draft.instance
            self._summary.setText(f"{self._path.name if self._path else ''}\n{used.summary}")
            self.built.emit(draft.instance.horizon)
        elif again:
            raise Unfinished(self._choose, _("The tree was built for other months."))


def _page(*widgets: QWidget) -> QWidget:
    page = QWidget()
    layout = QVBoxLayout(page)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    layout.addStretch()
    return page
