"""The last step of reading a series: it weighs the reading against the file.

A wrong reading nearly always leaves a part of the file unexplained. Each check here looks for one
kind of such misfit, whatever the layout. The user then chooses a remedy, or accepts the reading.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby, pairwise, takewhile
from typing import Any

import numpy as np

from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.series import stamps, vocabulary
from fuelplan_gui.formats.series.block import shape_of
from fuelplan_gui.formats.series.columns import Floats
from fuelplan_gui.formats.series.data_rows import has_number, is_total, texts_in
from fuelplan_gui.formats.series.layout import TableLayout, is_date_in_figures
from fuelplan_gui.formats.series.notes import Answers, Notes, ReadingChoice
from fuelplan_gui.formats.series.series import Series
from fuelplan_gui.formats.series.spans import are_irregular, usual_gap
from fuelplan_gui.formats.series.too_coarse import (
    months_apart,
    refuse_long_months,
    refuse_long_periods,
)
from fuelplan_gui.formats.tables.grid import cell_text, is_filled
from fuelplan_gui.formats.tables.table import IGNORED
from fuelplan_gui.language import _, show_date, show_list, show_number

_MOST_STAGES = 10_000
# Fifty years of months, and more paths than any model's unnamed rows would be.
_MOST_LIKELY_PERIODS, _MOST_LIKELY_PATHS = 600, 5_000
_DAYS_OR_HOURS = (96, 168, 365, 366)
_DAYS = (28, 29, 30, 31, 365, 366)


@dataclass(frozen=True)
class Misfit:
    """What a reading leaves unexplained. Each remedy is a phrase, and the answers it stands for."""

    message: str
    remedies: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)


def check_fit(series: Series, layout: TableLayout, answers: Answers, notes: Notes) -> None:
    """Ask about every misfit. If the user has accepted the reading, only warn."""
    if any(not each.chosen for each in notes.choices if each.kind in ("value", "where")):
        return
    _refuse_coarse(series, layout, notes)
    misfits = [*_swapped_dates(series, layout, answers)]
    if not misfits:
        checks = (_second_table, _passed_rows, _passed_columns, _spacing, _values, _counts)
        misfits = [misfit for check in checks for misfit in check(series, layout)]
    remedies = {phrase: each for misfit in misfits for phrase, each in misfit.remedies.items()}
    chosen = []
    if misfits:
        remedies[accept := _("Read it as it is")] = {"as_read": True}
        chosen = [accept] * answers.as_read
    elif answers.last_row:
        chosen = [_("Only down to row {row}").format(row=answers.last_row)]
        remedies = {chosen[0]: {}, _("All the rows"): {"last_row": None}}
    if remedies:
        choice = ReadingChoice("fit", list(remedies), chosen, answers=list(remedies.values()))
        notes.ask(choice, " ".join(misfit.message for misfit in misfits))
    for misfit in misfits if answers.as_read else ():
        notes.warn(misfit.message)


def _refuse_coarse(series: Series, layout: TableLayout, notes: Notes) -> None:
    starts = np.unique(series.found.start)
    if series.spans.step == "period" and starts[-1] - starts[0] > _MOST_STAGES:
        message = _("The periods are numbered from {first} to {last}. Number them from 1, or give "
                    "their dates.")  # fmt: skip
        raise notes.refusal(message.format(first=int(starts[0]), last=int(starts[-1])))
    if series.spans.step == "period":
        refuse_long_periods(layout, series.columns, notes)
    elif series.spans.step == "month" and not series.own_step:
        refuse_long_months(starts, layout, series.columns, notes)


def _swapped_dates(series: Series, layout: TableLayout, answers: Answers) -> Iterator[Misfit]:
    if series.times.swapped is None or answers.date_order:
        return
    row, stamp = series.times.swapped
    message = _("The day and the month seem to have been swapped wherever both are 12 or less, as "
                "a spreadsheet does to another country's dates. Row {row} has {read}, and may "
                "mean {meant}.")  # fmt: skip
    read, meant = date(stamp.year, stamp.day, stamp.month), date(*stamp[:3])
    message = message.format(row=row + 1, read=show_date(read), meant=show_date(meant))
    written = map(stamps.read_stamp, layout.block.cells(series.times.date_column or 0))
    order = "mdy" if any(each and each.month > 12 for each in written) else "dmy"
    yield Misfit(message, {_("Swap them back"): {"date_order": order}})


def _row_starts(series: Series) -> Floats | None:
    """Return when each chosen row begins, if the rows are the times of one series."""
    start, chosen = series.spans.start, series.chosen
    is_timed = start.shape[0] > 1 and not (chosen.paths or chosen.added)
    return start[:, 0] if is_timed and start[:, 0].min() < start[:, 0].max() else None


def _breaks(series: Series) -> Iterator[tuple[int, list[int]]]:
    """Yield the place of each chosen row that follows rows with no data, and those rows."""
    rows, data = series.chosen.rows, series.data_rows
    skips = np.flatnonzero(np.diff(data) > 1)
    places = np.searchsorted(rows, data[skips], side="right").tolist()
    for skip, at in zip(skips.tolist(), places, strict=True):
        if 0 < at < len(rows):
            yield at, list(range(data[skip] + 1, data[skip + 1]))


def _second_table(series: Series, layout: TableLayout) -> Iterator[Misfit]:
    """Find a break in the rows that seems to begin another table, such as a summary."""
    starts, rows, block = _row_starts(series), series.chosen.rows, layout.block
    if starts is None:
        return
    steps = np.diff(starts)
    usual = float(np.median(steps[steps != 0])) or 1
    known = [texts_in(block.grid, row) for row in block.above]
    breaks = list(_breaks(series))
    for at, between in breaks:
        runs_on = 0 <= steps[at - 1] / usual <= 5
        is_set_apart = not all(is_filled(block.grid.lines[row]) for row in between)
        # A last page may be short, but not a first one, nor one whose dates do not follow on.
        is_stray = (
            len(breaks) == 1
            and len(rows) > 20
            and (at <= 3 or (len(rows) - at <= 3 and not runs_on))
        )
        if runs_on and not (
            is_stray or (is_set_apart and min(at, len(rows) - at) * 10 < len(rows))
        ):
            continue
        headers = [row for row in between if _is_header(layout, row, series.columns)]
        is_new = any(is_stray or texts_in(block.grid, row) not in known for row in headers)
        few, many = sorted((starts[:at], starts[at:]), key=len)
        is_among = bool(((many.min() < few) & (few < many.max())).any())
        is_in_order = len(set(np.sign(np.diff(many)).tolist()) - {0}) == 1
        if is_new or (is_among and is_in_order and not runs_on and len(few) * 3 <= len(many)):
            last, header = int(rows[at - 1]) + 1, (headers or between)[-1] + 1
            message = _("Another table seems to begin at row {row}, and would be read as one "
                        "series with the rows above it.")  # fmt: skip
            remedies: list[tuple[str, Mapping[str, Any]]] = [
                (_("Only down to row {row}").format(row=last), {"last_row": last}),
                (_("Only below row {row}").format(row=header), {"header_row": header}),
            ]
            # The longer table is the likelier one, and comes first.
            ordered = remedies if at * 2 >= len(rows) else remedies[::-1]
            yield Misfit(message.format(row=rows[at] + 1), dict(ordered))
            return


def _is_header(layout: TableLayout, row: int, values: list[int]) -> bool:
    labels = layout.columns(*vocabulary.TIME_FIELDS)[:1]
    *over_times, over_values = (
        shape_of(layout.block.grid.cell(row + 1, at)) for at in (*labels, values[0])
    )
    return set(over_times) <= {"text"} and over_values in ("text", "date")


def _passed_rows(series: Series, layout: TableLayout) -> Iterator[Misfit]:
    """Find rows of figures that were taken for notes, though they seem to be data."""
    starts, grid, data = _row_starts(series), layout.block.grid, series.data_rows
    if starts is None:
        return
    times = layout.columns(*vocabulary.TIME_FIELDS)

    def label(row: int) -> str:
        return " ".join(filter(None, (cell_text(grid.cell(row + 1, at)) for at in times)))

    def has_figure(row: int) -> bool:
        line, header = grid.lines[row], layout.block.header
        is_header = header >= 0 and line == grid.lines[header]
        return is_filled(line) and has_number(grid, row, series.columns) and not is_header

    breaks = [(at, list(filter(has_figure, between))) for at, between in _breaks(series)]
    # A year with no month is a total only where other years have one too.
    lone = [row for _at, rows in breaks for row in rows if stamps.year_of(label(row))]
    lone = lone if len(lone) == 1 and len(times) > 1 else []

    def is_unexplained(row: int) -> bool:
        if not has_figure(row):
            return False
        texts = [text for text in texts_in(grid, row) if shape_of(text) != "number"]
        labels = [label(row), *texts, *(cell_text(grid.cell(row + 1, at)) for at in times[1:])]
        return row in lone or not any(map(is_total, labels))

    usual = usual_gap(np.unique(starts))
    inside, suspect = [], []
    for at, between in breaks:
        inside += (figures := list(filter(is_unexplained, between)))
        if round(abs(starts[at] - starts[at - 1]) / usual) == len(figures) + 1:
            suspect += figures
    # Subtotals are fewer than this, and leave no hole in the dates.
    suspect = inside if len(inside) * 2 > len(data) else suspect
    above = range(int(data[0]) - 1, layout.block.header, -1)
    for beside in (above, range(int(data[-1]) + 1, len(grid.lines))):
        run = list(takewhile(is_unexplained, beside))
        dated = [row for row in run if sum(map(str.isdigit, label(row))) >= 4]
        undated = [row for row in run if not label(row)]
        suspect += dated if len(dated) >= 3 else undated if len(undated) >= 6 else []
    if suspect:
        message = _("These rows have a value, but no date that can be read: {rows}. Correct their "
                    "dates, or they are left out.")  # fmt: skip
        named = (f"{row + 1} {quoted(label(row)) * bool(label(row))}" for row in sorted(suspect))
        yield Misfit(message.format(rows=show_list(map(str.strip, named), 4)))


def _passed_columns(series: Series, layout: TableLayout) -> Iterator[Misfit]:
    """Find columns of figures that stand just where the headings' times have a hole."""
    block, values, starts = layout.block, series.columns, series.spans.start[0]
    if len(starts) < 2:
        return
    passed = [
        at
        for at, shape in block.shapes.items()
        if shape == "number" and at not in (*values, *layout.chosen)
        if layout.roles.get(at) in (IGNORED, "name") and not is_total(block.title(at))
    ]
    usual, suspect = usual_gap(np.unique(starts)), []
    for (left, right), days in zip(pairwise(values), np.diff(starts), strict=True):
        between = [at for at in passed if left < at < right]
        suspect += between if round(abs(days) / usual) == len(between) + 1 else []
    # Headings that count from 2 may have lost their 1. The table's first column names its rows.
    if series.spans.step == "period" and starts[0] == 2:
        suspect += [at for at in passed if 0 < at == values[0] - 1 and at not in block.headings]
    if series.spans.step == "month" and len(values) >= 8 and len(values) + len(passed) == 12:
        suspect = passed
    if suspect:
        message = _("These columns have values, but no heading that can be read as a date: "
                    "{columns}. Correct their headings, or they are left out.")  # fmt: skip
        yield Misfit(message.format(columns=show_list(map(quoted, map(block.title, suspect)), 4)))


def _spacing(series: Series, layout: TableLayout) -> Iterator[Misfit]:
    """Compare the distance between the dates with the step that was taken."""
    spans = series.spans
    apart = months_apart(np.unique(series.found.start)) if spans.step == "month" else []
    days = np.unique(spans.start + (spans.length - 1) * (spans.dated_by == "last"))
    is_dated = "day" in series.times.parts or bool(spans.dated_by)
    as_days = (
        {_("Each is one day, and other days are zero"): {"absent": "zero"}} if is_dated else {}
    )
    if spans.step in ("week", "days") and is_dated and are_irregular(days):
        message = _("The dates are at uneven intervals, yet each value would be spread over the "
                    "days between two of them.")  # fmt: skip
        yield Misfit(message, as_days)
    if len(apart) > 3 and math.gcd(*apart) == 1 and apart.count(1) * 3 < len(apart):
        yield Misfit(_("Each value would be taken for one month, but most are further apart."))
    elif any(gap in (3, 12) and len(list(run)) > 3 for gap, run in groupby(apart)) and 1 in apart:
        yield Misfit(_("Each value would be taken for one month, but some of the file seems to "
                       "be by quarter or by year."))  # fmt: skip
    written = map(stamps.read_stamp, layout.block.cells(series.times.date_column or 0))
    dates = list(dict.fromkeys(filter(None, written)))
    if stamps.weeks_made_dates(dates) != dates:
        yield Misfit(_("The dates go through 2001 to 2004 in each month. If they were weeks such "
                       'as "April 1", type them again as text.'))  # fmt: skip
    headings = [layout.block.headings.get(at, "") for at in layout.columns("month", "period")]
    counts_periods = "period" in layout.time_fields or "period" in map(
        vocabulary.field_of, headings
    )
    months = {date.fromordinal(int(day)).month for day in days} if apart else None
    if counts_periods and months == {1, 2, 3, 4} and len(apart) > 4 and not series.own_step:
        yield Misfit(_("Each year has the periods 1 to 4. They would be taken for January to "
                       "April, but may be quarters."))  # fmt: skip


def _values(series: Series, layout: TableLayout) -> Iterator[Misfit]:
    """Find a column of values that nobody chose, and that looks like dates or like a counter."""
    at, numbers = series.columns[0], series.found.value[:200].tolist()
    heading = layout.block.headings.get(at, "")
    if len(series.columns) > 1 or at in layout.chosen or len(numbers) <= 12:
        return
    if vocabulary.says_quantity(heading):
        return
    is_counter = numbers[0] in (0, 1) and {b - a for a, b in pairwise(numbers)} == {1}
    if stamps.are_serial_dates(numbers) or all(map(is_date_in_figures, numbers)):
        message = _("The column {name} would be read as the values, but looks like dates.")
    elif is_counter:
        message = _("The column {name} would be read as the values, but only counts the rows.")
    else:
        return
    yield Misfit(message.format(name=quoted(layout.block.title(at))))


def _counts(series: Series, layout: TableLayout) -> Iterator[Misfit]:
    """Find numbered periods that are unlikely to be the study's, such as the hours of days."""
    if series.spans.step != "period":
        return
    names, periods = series.found.paths, len(np.unique(series.found.start))
    if layout.across and layout.across.field == "period" and np.ptp(series.found.start) >= periods:
        yield Misfit(_("The columns would be read as periods, but their numbers have holes."))
    named_by = layout.columns("path")
    if layout.across and named_by and len(series.chosen.paths) > len(named_by):
        first = [cell_text(cell) for cell in layout.block.cells(series.columns[0])]
        if list(dict.fromkeys(first))[:2] == ["1", "2"] and len(set(first)) < len(first):
            message = _("Each path has several rows, yet the column {name} would be read as its "
                        "first period. If it numbers the periods, head it Period.")  # fmt: skip
            yield Misfit(message.format(name=quoted(layout.block.title(series.columns[0]))))
    above = (list(texts.values()) for texts in layout.block.above.values())
    if any(len(texts) > 5 and texts[0].startswith("Varies per block") for texts in above):
        yield Misfit(_("This looks like an SDDP file, but its first line should end with the kind "
                       "of stage, the first stage and its year. Export it again."))  # fmt: skip
    is_said = layout.columns("path", "probability") or all(map(vocabulary.names_a_path, names))
    are_days = len(names) in _DAYS and periods in (24, 25)
    are_dates = stamps.are_serial_dates(names)
    is_odd = are_days or are_dates or periods in _DAYS_OR_HOURS or len(names) > _MOST_LIKELY_PATHS
    if periods > _MOST_LIKELY_PERIODS * (5 if is_said else 1) or (is_odd and not is_said):
        message = _("The table would be read as a forecast (paths: {paths}, periods: {periods}), "
                    "which is unlikely. If its figures are for hours or days, add a column of "
                    "their dates.")  # fmt: skip
        yield Misfit(message.format(paths=show_number(len(names)), periods=show_number(periods)))
