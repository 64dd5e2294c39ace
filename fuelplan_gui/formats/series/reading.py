"""From a file's sheets to the history or forecast paths of a study."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.series.block import Block, find_block, shape_of
from fuelplan_gui.formats.series.fit import check_fit
from fuelplan_gui.formats.series.layout import TableLayout, find_layout
from fuelplan_gui.formats.series.notes import (
    Answers,
    Combine,
    Notes,
    ReadingChoice,
    not_a_history,
)
from fuelplan_gui.formats.series.periods import (
    combining_for,
    first_and_last_day,
    in_periods,
    step_in_words,
)
from fuelplan_gui.formats.series.series import Series, read_series
from fuelplan_gui.formats.series.study_periods import study_periods
from fuelplan_gui.formats.series.too_coarse import no_dates
from fuelplan_gui.formats.series.vocabulary import TIME_FIELDS
from fuelplan_gui.formats.tables.grid import Grid, ReadingProgress
from fuelplan_gui.formats.tables.hidden_rows import settle_hidden
from fuelplan_gui.formats.tables.months import Month
from fuelplan_gui.formats.tables.opening import grid_named
from fuelplan_gui.instance.calendar import TIME_STEPS, Calendar, TimeStep
from fuelplan_gui.instance.history import ForecastPaths, History
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError, Problem
from fuelplan_gui.language import _, ngettext, show_date, show_list, show_number

_LONG_ENOUGH = 24


@dataclass(frozen=True)
class Reading:
    """A series as it was read.

    `start` is the first day of period 1. Its year means something only if `is_dated`. `account`
    says what was read.
    """

    history: History | ForecastPaths
    start: date
    is_dated: bool
    account: str
    warnings: list[Problem]
    step: TimeStep = "month"

    @property
    def calendar(self) -> Calendar | None:
        return Calendar(self.start, self.step) if self.is_dated else None


def read_history(
    grids: list[Grid],
    instance: Instance,
    answers: Answers | None = None,
    notes: Notes | None = None,
    *,
    progress: ReadingProgress | None = None,
    found: Callable[[TableLayout], object] | None = None,
) -> Reading:
    """Read one series. Raise InputError with a Question for each choice that is open.

    Even then, `notes` has the choices and `found` has been told the table's layout.
    """
    answers, notes = answers or Answers(), notes or Notes()
    periods = study_periods(instance, answers)
    notes.grid = _sheet(grids, answers, notes)
    notes.grid = grid = settle_hidden(notes.grid, answers.choices.hidden_rows)
    for remark in grid.remarks:
        notes.warn(remark)
    grid = replace(grid, lines=grid.lines[: answers.last_row]) if answers.last_row else grid
    block = find_block(grid, answers.choices.header_row)
    if block is None:
        raise notes.refusal(no_dates() if _has_figures(grid) else not_a_history())
    if block.summary_row is not None:
        message = _("A small table here is left out. The one under row {row} is read.")
        notes.warn(message.format(row=block.header + 1), block.summary_row)
    layout = _layout(block, answers, notes)
    if found:
        found(layout)
    series = read_series(layout, answers, periods, notes, progress or (lambda _done, _total: None))
    # Periods that a study already has are months, unless it says otherwise.
    step = periods.step or (series.own_step if instance.horizon <= 1 else None) or "month"
    if series.own_step == "week" and (answers.step or not periods.step):
        notes.choices.append(ReadingChoice("step", TIME_STEPS, [step]))
    check_fit(series, layout, answers, notes)
    how = combining_for(series, step, answers, notes)
    notes.stop_at_questions()
    read = in_periods(series, step, periods, how, answers, notes)
    account = _account(series, layout, step, how, answers)
    return Reading(read.history, read.start, read.is_dated, account, notes.warnings, step)


def _has_figures(grid: Grid) -> bool:
    return sum(shape_of(cell) == "number" for line in grid.lines[:50] for cell in line) > 5


def _layout(block: Block, answers: Answers, notes: Notes) -> TableLayout:
    try:
        meanings = {block.column_called(name): key for name, key in answers.meanings}
    except InputError as error:
        raise notes.refusal(str(error)) from None
    return find_layout(block, {**answers.choices.columns, **meanings})


def _sheet(grids: list[Grid], answers: Answers, notes: Notes) -> Grid:
    """Pick the sheet that is named, or the only one that holds more than yearly figures."""
    if answers.sheet:
        return grid_named(grids, answers.sheet)
    if len(grids) == 1:
        return grids[0]
    names = [name for name, _said in (*answers.meanings, *answers.where)]
    lengths = [_length_of_series(grid, answers, names) for grid in grids]
    lengths = lengths if any(lengths) else [_length_of_series(grid, answers, []) for grid in grids]
    # A list of offers or of contents has a few dates too.
    least = max(1, min(max(lengths) / 2, _LONG_ENOUGH))
    holding = [grid for grid, length in zip(grids, lengths, strict=True) if length >= least]
    if len(holding) > 1:
        options = [grid.name for grid in holding]
        message = _("Several sheets hold series: {names}. Say which to read.")
        notes.ask(
            ReadingChoice("sheet", options), message.format(names=show_list(map(quoted, options)))
        )
        notes.grid = holding[0]
        notes.stop_at_questions()
    return (holding or grids)[0]


def _length_of_series(grid: Grid, answers: Answers, names: list[str]) -> int:
    """Count roughly the sheet's dates. Return 0 unless it has columns of those names."""
    block = find_block(grid, answers.choices.header_row)
    if block is None:
        return 0
    try:
        for name in names:
            block.column_called(name)
    except InputError:
        return 0
    layout = find_layout(block, {})
    if not layout.time_fields - {"year"} or not layout.columns("value"):
        return 0
    columns = layout.columns(*TIME_FIELDS, "path")
    down = {tuple(grid.cell(row + 1, at) for at in columns) for row in block.sample}
    return len(down) * (len(layout.across.values) if layout.across else 1)


def _account(
    series: Series, layout: TableLayout, step: TimeStep, how: Combine | None, answers: Answers
) -> str:
    """Say what was read: which series, at what step, from when to when, and how combined."""
    first, last = _ends(series)
    message = _("Read {series}: {steps} from {first} to {last}.")
    what = _what(series, layout)
    sentences = [message.format(series=what, steps=step_in_words(series), first=first, last=last)]
    if series.spans.step == "period":
        weeks, months = _("Each period is taken as a week."), _("Each period is taken as a month.")
        sentences.append(weeks if step == "week" else months)
    if how:
        sentences.append(
            {
                ("month", "mean"): _("A month is their mean."),
                ("month", "sum"): _("A month is their sum."),
                ("week", "mean"): _("A week is their mean."),
                ("week", "sum"): _("A week is their sum."),
            }[step, how]
        )
    if answers.absent == "zero":
        sentences.append(_("Whatever has no row counts as zero."))
    if answers.last_row:
        sentences.append(_("Rows after {row} are left out.").format(row=answers.last_row))
    if series.times.swapped and answers.date_order:
        sentences.append(_("Days and months that had been swapped are put back."))
    return " ".join([*sentences, *series.spans.remarks])


def _what(series: Series, layout: TableLayout) -> str:
    block = layout.block
    one, other = block.title(series.columns[0]), block.title(series.columns[-1])
    what = f'"{series.name}"'
    if not series.name or (len(series.columns) == 1 and not block.headings):
        several = _("the columns {first} to {last}").format(first=one, last=other)
        what = several if one != other else _("column {name}").format(name=one)
    if series.is_sum:
        what = _("the sum of {series}").format(series=what)
    if block.grid.name:
        what = _('{series} in the sheet "{name}"').format(series=what, name=block.grid.name)
    if count := len(series.found.paths):
        message = ngettext("{series} as {count} path", "{series} as {count} paths", count)
        what = message.format(series=what, count=show_number(count))
    return what


def _ends(series: Series) -> list[str]:
    if series.spans.step == "period":
        return [f"{end(series.found.start):.0f}" for end in (np.min, np.max)]
    return [_day(day, series) for day in first_and_last_day(series)]


def _day(day: date, series: Series) -> str:
    if not series.spans.has_years:
        return str(Month(None, day.month))
    return str(Month(day.year, day.month)) if series.spans.step == "month" else show_date(day)
