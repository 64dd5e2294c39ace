"""The page on which a history's file is read: its choices, its series drawn, and its cells."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QProgressBar, QVBoxLayout, QWidget

from fuelplan_gui.desktop.importing.series_choices import SeriesChoices
from fuelplan_gui.desktop.importing.source import CellsView, SourceFile
from fuelplan_gui.desktop.results.chart_view import ChartView
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.formats.series.layout import TableLayout
from fuelplan_gui.formats.series.notes import Notes, ReadingChoice
from fuelplan_gui.formats.series.reading import Reading, read_history
from fuelplan_gui.formats.series.vocabulary import FIELDS
from fuelplan_gui.formats.tables.grid import Grid
from fuelplan_gui.formats.tables.months import month_name
from fuelplan_gui.formats.tables.table import IGNORED, Table, TableChoices
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _

_ROWS_SHOWN = 100
_ROWS_NOTICED = 50_000


class HistorySource(QWidget):
    """The dialog lays out `month` itself, and brings this page forward on `needs_attention`."""

    changed = Signal()
    needs_attention = Signal()
    # From the thread that reads: the source, the choices on offer, and the reading or None.
    _was_read = Signal(object, object, object)
    _progressed = Signal(int, int)

    def __init__(self, source: SourceFile) -> None:
        super().__init__()
        self._file = CellsView(source, lambda _table: FIELDS)
        self._choices = SeriesChoices()
        self._chosen_month: str | None = None
        self._last: tuple[object, Reading] | None = None
        self.month = QComboBox(maxVisibleItems=12)
        self.month.addItems([month_name(number) for number in range(1, 13)])
        describe(self.month, _("First month"), _("The month of period 1."))
        self.account = plain_label(wrap=True)
        self._chart = ChartView(_("The series as it is read"))
        self._progress = QProgressBar()
        self._progress.setAccessibleName(_("Progress"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 6, 4, 0)
        for widget in (self._progress, self._choices, self.account):
            layout.addWidget(widget)
            widget.hide()
        layout.addWidget(self._chart, 2)
        layout.addWidget(self._file, 3)

        self.month.activated.connect(self._choose_month)
        self._file.changed.connect(self.changed)
        self._choices.answered.connect(self._file.choose)
        self._was_read.connect(self._show)
        self._progressed.connect(self._show_progress)

    @property
    def source(self) -> SourceFile:
        return self._file.source

    def open(self, path: Path) -> None:
        self._file.choose(SourceFile(path))

    def reading(self, instance: Instance) -> Callable[[threading.Event], Reading]:
        """Work for a thread, which the event stops. It is done once for the same choices."""
        source = self.source
        self.month.setEnabled(instance.calendar is None)
        start = None if instance.calendar else self._chosen_month
        asked = source, start, instance.calendar, instance.periods

        def work(stop: threading.Event) -> Reading:
            if self._last is None or self._last[0] != asked:
                self._last = None
                self._last = asked, self._read(source, start, instance, stop)
            return self._last[1]

        return work

    def _read(
        self, source: SourceFile, start: str | None, instance: Instance, stop: threading.Event
    ) -> Reading:
        answers = replace(source.answers, sheet=source.sheet, choices=source.choices, start=start)
        notes, reading = Notes(), None
        layouts: list[TableLayout] = []
        progress = partial(self._report, stop)
        grids: list[Grid] = []
        try:
            grids = self._file.grids(source, progress)
            is_large = sum(len(grid.lines) for grid in grids) > _ROWS_NOTICED
            reading = read_history(
                grids,
                instance,
                answers,
                notes,
                progress=progress if is_large else None,
                found=layouts.append,
            )
            return reading
        finally:
            if grids:
                grid = next((grid for grid in grids if grid.name == notes.grid.name), grids[0])
                table = _table(grid, layouts[0] if layouts else None, notes, source.choices)
                self._file.was_read.emit(source, grids, table)
            self._was_read.emit(source, notes.choices, reading)

    def _report(self, stop: threading.Event, done: int, total: int) -> None:
        if stop.is_set():
            raise InputError(_("Stopped."))
        self._progressed.emit(done, total)

    def _show_progress(self, done: int, total: int) -> None:
        self._progress.setRange(0, total)
        self._progress.setValue(done)
        self._progress.setVisible(busy := done < total or not total)
        if busy:
            self.needs_attention.emit()

    def _choose_month(self) -> None:
        self._chosen_month = str(self.month.currentIndex() + 1)
        self.changed.emit()

    def _show(
        self, source: SourceFile, choices: list[ReadingChoice], reading: Reading | None
    ) -> None:
        self._progress.hide()
        if source is not self.source:
            return
        self._choices.offer(source, choices)
        self.account.setText(reading.account if reading else "")
        self.account.setVisible(reading is not None)
        if reading is None:
            self._chart.show_message(_("The series is drawn here once it can be read."))
            self.needs_attention.emit()
        else:
            from fuelplan_gui.charts.history import draw_series

            self._chart.show_chart(partial(draw_series, reading.history))
            self.month.setCurrentIndex(reading.start.month - 1)


def _table(grid: Grid, layout: TableLayout | None, notes: Notes, choices: TableChoices) -> Table:
    """Give the file's first rows, under the meanings with which their columns are read."""
    block = layout.block if layout else None
    header_row = block.header + 1 if block else choices.header_row or 0
    top = grid.top(_ROWS_SHOWN + (block.first if block else 0))
    table = Table(top, lambda _headings: {}, replace(choices, header_row=header_row))
    if layout:
        table.headings, table.mapping = dict(layout.block.headings), dict(layout.roles)
        table.rows = [row for row in table.rows if row > layout.block.first]
    for choice in notes.choices:
        for at, name in zip(choice.columns, choice.options, strict=False):
            if name not in choice.chosen and at not in choices.columns:
                table.mapping[at] = IGNORED
    return table
