"""Building the tree from a history and its latest value, or only keeping the history."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QLineEdit,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from fuelplan_gui.desktop.importing.history_form import HistoryForm
from fuelplan_gui.desktop.importing.preview import (
    PreviewDialog,
    Previewed,
    TextTable,
    Work,
    control_row,
    labelled,
    with_checks,
)
from fuelplan_gui.desktop.results.chart_view import ChartView
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.fields import ValueField, describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.forecasting.autoregression import FEWEST_YEARS
from fuelplan_gui.forecasting.building import Built, TooShort, build, own_latest, record_demand
from fuelplan_gui.forecasting.proposal import proposed_branches, usual_branches
from fuelplan_gui.formats.series.reading import Reading
from fuelplan_gui.formats.tables.merging import warnings_of
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.history import History
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import MAX_PERIODS
from fuelplan_gui.instance.problems import InputError, Place
from fuelplan_gui.instance.recipe import Recipe, read_branches, show_branches
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _, show_month_name, show_number
from fuelplan_gui.replaying.playing import require_history
from fuelplan_gui.wording.findings import history as words


class HistoryDialog(PreviewDialog):
    """The dialog that builds a tree from a history.

    With no path, it uses the history that the study keeps.
    """

    def __init__(self, document: Document, parent: QWidget, path: Path | None) -> None:
        super().__init__(document, parent, _("Tree from History"), _("Use This Tree"))
        instance = self._instance
        self._form = form = HistoryForm(instance, self, path)
        tip = _("The value of the period before period 1, in the history's unit. The tree starts "
                "from it. With none, it starts from an average year.")  # fmt: skip
        self._latest = ValueField(_("Latest value"), tip, optional=True)
        self._latest.setFixedWidth(110)
        self._latest_typed = False
        self._latest_period = plain_label()
        tip = _("The most thermal demand that a period can have. Leave it empty for no limit.")
        self._capacity = ValueField(_("Plant capacity"), tip, optional=True)
        self._capacity.setFixedWidth(110)
        self._capacity.set_value(instance.recipe.capacity if instance.recipe else None)
        self._capacity_chosen = instance.recipe is not None
        self._periods = QSpinBox(minimum=1, maximum=MAX_PERIODS)
        self._periods.setKeyboardTracking(False)
        tip = _("Proposed so that the tree goes past the arrival of today's slowest order.")
        describe(self._periods, _("Periods"), tip)
        self._branches = QLineEdit()
        self._branches.setMinimumWidth(140)
        self._branches_typed = False
        tip = _("Into how many outcomes each node splits: a number for each period.")
        describe(self._branches, _("Branches"), tip)
        self._fit = QCheckBox(_("Use the fitted model even with no latest value"))
        describe(self._fit, self._fit.text(), _("Unticked, the years themselves are grouped."))
        self._fit.setChecked(bool(instance.recipe and instance.recipe.fitted))
        self._chart, self._figures = ChartView(_("Tree over the History")), TextTable(_("Figures"))
        self._lay_out()

        branches = usual_branches(instance)
        if len(branches) < instance.horizon:
            branches = proposed_branches(instance, instance.horizon)
        self._periods.setValue(len(branches))
        self._show_branches(branches)
        self._periods.valueChanged.connect(self._follow_periods)
        self._branches.textEdited.connect(self._follow_branches)
        self._latest.textEdited.connect(self._follow_latest)
        self._capacity.textEdited.connect(self._follow_capacity)
        form.changed.connect(self.refresh)
        self._fit.toggled.connect(self.refresh)
        self._latest.setFocus()
        self.refresh()

    def accept(self) -> None:
        if self.outcome:
            super().accept()
            self._document.reveal_requested.emit(Place("node", ROOT))

    def _lay_out(self) -> None:
        form = self._form
        advanced = control_row(self._fit)
        advanced.hide()
        opener = QToolButton(autoRaise=True)
        opener.setText(_("Advanced"))
        opener.setCheckable(True)
        opener.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        describe(opener, opener.text(), _("How the tree is built."))
        arrows = Qt.ArrowType.RightArrow, Qt.ArrowType.DownArrow
        opener.setArrowType(arrows[0])
        opener.toggled.connect(lambda opened: opener.setArrowType(arrows[opened]))
        opener.toggled.connect(advanced.setVisible)
        row = labelled(form.month, self._latest, self._capacity)
        row.insertWidget(row.indexOf(self._latest) + 1, self._latest_period)
        row.addWidget(form.other_file)
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._chart, 1)
        column.addWidget(self._figures)
        self._figures.fit_height(6)
        form.tabs.insertTab(0, page, _("Tree over the History"))
        form.tabs.setCurrentIndex(0)
        self.body.addWidget(form.conversion)
        self.body.addLayout(row)
        self.body.addLayout(labelled(self._periods, self._branches, opener))
        self.body.addWidget(advanced)
        self.body.addWidget(form.tabs, 1)
        opener.setChecked(self._fit.isChecked())

    def _typed(self) -> tuple[int, ...]:
        try:
            return read_branches(self._branches.text())
        except InputError:
            return ()

    def _follow_periods(self) -> None:
        typed = self._typed() if self._branches_typed else ()
        proposed = proposed_branches(self._instance, self._periods.value())
        self._show_branches([*typed, *proposed[len(typed) :]][: len(proposed)])
        self.refresh()

    def _follow_branches(self) -> None:
        self._branches_typed = True
        self._periods.blockSignals(True)
        self._periods.setValue(len(self._typed()) or self._periods.value())
        self._periods.blockSignals(False)
        self.refresh()

    def _follow_latest(self) -> None:
        self._latest_typed = True
        self.refresh()

    def _follow_capacity(self) -> None:
        self._capacity_chosen = True
        self.refresh()

    def _prepare(self) -> Work:
        instance, branches = self._instance, read_branches(self._branches.text())
        read, hydro, fitted = self._form.reading(), self._form.hydro(), self._fit.isChecked()
        typed, latest = self._latest_typed, self._latest.value()
        proposing = not self._branches_typed
        capacity_chosen, capacity = self._capacity_chosen, self._capacity.value()

        def work(stop: threading.Event) -> Previewed:
            reading = read(stop)
            start = latest if typed else _known_latest(instance, reading)
            recipe = Recipe(reading.start, branches, hydro, start, fitted, capacity=capacity)
            assumed: list[str] = []
            if not capacity_chosen:
                recipe, assumed = _with_proposed_capacity(recipe, reading)
            try:
                built = build(instance, reading.history, recipe, dated=reading.is_dated)
            except TooShort as error:
                if proposing and 0 < error.paths < FEWEST_YEARS:
                    recipe = replace(recipe, branches=(error.paths, *[1] * (len(branches) - 1)))
                else:
                    recipe = replace(recipe, fitted=True)
                built = build(instance, reading.history, recipe, dated=reading.is_dated)
            warnings = [*warnings_of([*assumed, reading.account]), *reading.warnings]
            problems = with_checks(built.instance, [*words.tree_warnings(built), *warnings])
            return Previewed(words.tree_summary(built), built.instance, problems, (built, reading))

        return work

    def _show(self, detail: tuple[Built, Reading] | None) -> None:
        if detail is None:
            self._figures.fill([])
            self._chart.show_message("")
            return
        built, reading = detail
        if not self._latest_typed:
            self._latest.set_value(built.recipe.latest)
        if not self._capacity_chosen:
            self._capacity.set_value(built.recipe.capacity)
        if not self._branches_typed:
            self._show_branches(built.recipe.branches)
        self._latest.setEnabled(isinstance(reading.history, History))
        self._latest_period.setText(_("of {period}").format(period=_period_before(reading)))
        self._figures.fill(words.tree_figures(built))
        from fuelplan_gui.charts.history import draw_tree_over_history

        self._chart.show_chart(partial(draw_tree_over_history, built))

    def _show_branches(self, counts: Sequence[int]) -> None:
        self._branches.setText(show_branches(counts))


class KeepHistoryDialog(PreviewDialog):
    """The dialog that stores a history for a replay, and leaves the study's tree as it is."""

    def __init__(self, document: Document, parent: QWidget, path: Path) -> None:
        super().__init__(document, parent, _("Choose a History"), _("Keep This History"))
        self._form = form = HistoryForm(self._instance, self, path)
        row = QHBoxLayout()
        row.addWidget(form.conversion, 1)
        row.addWidget(form.other_file)
        self.body.addLayout(row)
        self.body.addWidget(form.tabs, 1)
        form.changed.connect(self.refresh)
        self.refresh()

    def _prepare(self) -> Work:
        instance, read, hydro = self._instance, self._form.reading(), self._form.hydro()

        def work(stop: threading.Event) -> Previewed:
            reading = read(stop)
            recipe = instance.recipe or Recipe(reading.start, usual_branches(instance))
            # The old latest value may be in another unit.
            recipe = replace(recipe, hydro=hydro, latest=None)
            study = replace(instance, history=require_history(reading.history), recipe=recipe)
            return Previewed(words.history_sentence(study), study, reading.warnings)

        return work

    def _show(self, detail: None) -> None:
        """Do nothing, since the form draws the series itself."""


def _with_proposed_capacity(recipe: Recipe, reading: Reading) -> tuple[Recipe, list[str]]:
    """The record demand is proposed, with a remark that says so. Inflows do not show a capacity."""
    record = None if recipe.hydro else record_demand(reading.history, None)
    highest = max(record[0], recipe.latest or 0) if record else 0
    if not highest:
        return replace(recipe, capacity=None), []
    message = _("The plant capacity is assumed to be the highest demand so far, {volume}. Type the "
                "real one: no outcome goes above it.")  # fmt: skip
    return replace(recipe, capacity=highest), [message.format(volume=show_number(highest))]


def _known_latest(instance: Instance, reading: Reading) -> float | None:
    recipe = instance.recipe
    if recipe and (recipe.start, instance.history) == (reading.start, reading.history):
        return recipe.latest
    return own_latest(reading.history, reading.start, dated=reading.is_dated)


def _period_before(reading: Reading) -> str:
    calendar = Calendar(reading.start, reading.step)
    if reading.is_dated:
        return calendar.phrase(0)
    if reading.step == "week":
        return _("the week before")
    return show_month_name(calendar.first_day(0).month, in_sentence=True)
