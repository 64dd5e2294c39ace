"""The series that is chosen from a table, with its own time step."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from fuelplan_gui.formats.series.choosing import ChosenRows, RowChooser, choose_columns
from fuelplan_gui.formats.series.columns import Columns, Floats, Ints
from fuelplan_gui.formats.series.combining import shares_of_span
from fuelplan_gui.formats.series.data_rows import data_rows
from fuelplan_gui.formats.series.date_forms import swapped_back
from fuelplan_gui.formats.series.figures import FigureReader
from fuelplan_gui.formats.series.layout import Across, TableLayout
from fuelplan_gui.formats.series.notes import Answers, Notes, ReadingChoice, not_a_history
from fuelplan_gui.formats.series.observations import Observations, observe
from fuelplan_gui.formats.series.row_times import RowTimes, row_times
from fuelplan_gui.formats.series.sddp import sddp_heading
from fuelplan_gui.formats.series.spans import (
    Parts,
    Spans,
    gather_parts,
    numbered_from,
    sddp_stages,
    spans_of,
    with_parts,
)
from fuelplan_gui.formats.series.stamps import Stamp
from fuelplan_gui.formats.series.study_periods import ANY_YEAR, StudyPeriods
from fuelplan_gui.formats.series.too_coarse import has_quarters, refuse_long_stages, why_undated
from fuelplan_gui.formats.series.vocabulary import is_summary
from fuelplan_gui.formats.tables.grid import ReadingProgress
from fuelplan_gui.formats.tables.table import IGNORED
from fuelplan_gui.instance.calendar import TimeStep
from fuelplan_gui.language import _, ngettext, show_list

_WEEKS_A_YEAR = (48, 52, 53)


@dataclass(frozen=True)
class Series:
    """One series as the file has it, before it is combined into periods.

    `shares` say how much of its span each value covers. `own_step` is the step of a model's
    stages. `chosen`, `data_rows` and `times` say where in the file the values were found.
    """

    name: str
    columns: list[int]
    is_sum: bool
    spans: Spans
    found: Observations
    shares: Floats
    own_step: TimeStep | None
    chosen: ChosenRows
    data_rows: Ints
    times: RowTimes

    @property
    def has_parts(self) -> bool:
        return bool(self.shares.min() < 1)


def read_series(
    layout: TableLayout,
    answers: Answers,
    periods: StudyPeriods,
    notes: Notes,
    progress: ReadingProgress,
) -> Series:
    if layout.time_fields <= {"year"}:
        raise notes.refusal(why_undated(layout))
    columns = Columns(layout.block.grid, layout.block.first)
    picked = choose_columns(layout, answers, notes)
    times = row_times(layout, columns, picked.values[0], answers)
    layout = _with_headings_swapped_back(layout, times, answers)
    if times.doubts or answers.date_order:
        order = [answers.date_order] if answers.date_order else []
        notes.choices.append(ReadingChoice("date-order", ("dmy", "mdy"), order))
    progress(1, 4)
    rows = _from_first_stage(data_rows(layout, columns, times, picked.values, notes), times, notes)
    if not len(rows):
        if has_quarters(layout):
            raise notes.refusal(why_undated(layout))
        notes.stop_at_faults()
        raise notes.refusal(not_a_history())
    chosen = RowChooser(layout, columns, times, answers, notes).choose(rows, picked.values)
    progress(2, 4)
    _check_other_columns(layout, chosen.rows, notes)
    cells = {at: columns[at] for at in picked.values}
    values = FigureReader(cells, chosen.rows, notes, answers.choices.decimal).matrix()
    notes.stop_at_faults()
    progress(3, 4)
    parts = gather_parts(layout, times, chosen.rows, picked.values)
    sddp = sddp_heading(layout.block.grid) if "period" in parts else None
    if sddp:
        refuse_long_stages(sddp, notes)
        spans = sddp_stages(sddp, parts)
    else:
        spans = _spans(parts, layout, times, chosen.rows, answers, periods, notes)
    if spans.dated_by:
        notes.choices.append(ReadingChoice("week-dated", ("first", "last"), [spans.dated_by]))
    found = observe(layout, picked, chosen, spans, values, notes, answers.absent)
    if np.isnan(found.value).all() and not found.lacks_rows:
        raise notes.refusal(_("The table has no values in this series. Choose another."))
    name = _name(layout, picked.values if picked.several != "paths" else [], chosen)
    if not found.paths and not spans.has_years:
        found = replace(found, paths=[name or "1"], weights=[1.0])
    is_sum = bool(chosen.added) or picked.several == "add"
    if is_sum and any(is_summary(each) for o in notes.choices for each in o.chosen[1:]):
        notes.warn(_("One of the series that are added up looks like a total of the others."))
    shares = shares_of_span(found, has_hours=spans.has_hours, is_counted=not times.has_repeats)
    if answers.absent == "zero" and spans.has_hours and len(minutes := np.unique(found.part)) > 1:
        shares = np.minimum(shares, np.diff(minutes).min() / (24 * 60))
    own_steps: dict[int, TimeStep] = {12: "month", 52: "week"}
    own_step = own_steps.get(sddp.stages_a_year) if sddp else None
    return Series(name, picked.values, is_sum, spans, found, shares, own_step, chosen, rows, times)


def _with_headings_swapped_back(
    layout: TableLayout, times: RowTimes, answers: Answers
) -> TableLayout:
    """Note dates among the headings whose day and month were swapped, and mend them if told to."""
    across = layout.across.values if layout.across else {}
    read = {at: stamp for at, stamp in across.items() if isinstance(stamp, Stamp)}
    swapped = swapped_back([layout.block.headings.get(at) for at in read], list(read.values()))
    if not swapped:
        return layout
    mended = {at: stamp for at, stamp in zip(read, swapped, strict=True) if stamp}
    times.swapped = layout.block.header, next(mended[at] for at in read if mended[at] != read[at])
    return replace(layout, across=Across("date", mended)) if answers.date_order else layout


def _from_first_stage(rows: Ints, times: RowTimes, notes: Notes) -> Ints:
    stage = times.parts.get("period")
    if stage is None or "year" in times.parts or not len(rows) or stage[rows].min() >= 1:
        return rows
    early = np.unique(stage[rows][stage[rows] < 1])
    message = ngettext(
        "Stage {stages} comes before stage 1, and is left out.",
        "Stages {stages} come before stage 1, and are left out.",
        len(early),
    )
    notes.warn(message.format(stages=show_list(map(str, early), 4)))
    return rows[stage[rows] >= 1]


def _spans(
    parts: Parts,
    layout: TableLayout,
    times: RowTimes,
    rows: Ints,
    answers: Answers,
    periods: StudyPeriods,
    notes: Notes,
) -> Spans:
    near = periods.start or date(ANY_YEAR, 1, 1)
    counts_months = layout.across is not None and layout.across.field == "month"
    if "year" in parts and not {"month", "week", "day"} & set(parts):
        raise notes.refusal(why_undated(layout))
    if "year" in parts or ("month" in parts and not counts_months):
        utc = np.zeros((1, 1), bool) if times.utc is None else times.utc[rows, None]
        return spans_of(parts, layout, times, utc, near, answers)
    kind = next((kind for kind in ("period", "week", "month") if kind in parts), None)
    if kind is None:
        raise notes.refusal(not_a_history())
    count, has_parts = len(np.unique(parts[kind])), bool({"block", "minute"} & set(parts))
    may_be_weeks = kind == "period" and count in _WEEKS_A_YEAR and not has_parts
    step: TimeStep = periods.step or "month"
    own: TimeStep = "week" if kind == "week" or (may_be_weeks and answers.combine) else "month"
    if (kind != "period" or own == "week") and own != step:
        return with_parts(numbered_from(near, own, parts[kind], is_iso=times.has_iso_weeks), parts)
    if may_be_weeks and step == "month":
        notes.choices.append(ReadingChoice("combine", ("mean", "sum")))
        message = _("The {count} numbered periods are taken as months. If they are weeks, say "
                    "how they are combined.")  # fmt: skip
        notes.warn(message.format(count=count), asks="combine")
    numbers = parts[kind].astype(float)
    return with_parts(Spans("period", numbers, np.ones(numbers.shape), has_years=False), parts)


def _check_other_columns(layout: TableLayout, rows: Ints, notes: Notes) -> None:
    block = layout.block
    if block.grid.is_csv and block.headings:
        width = max(len(block.grid.lines[block.header]), max(block.headings) + 1)
        lines = block.grid.lines
        wide = [row for row in rows.tolist() if len(lines[row]) > width and lines[row][width]]
        if wide and (block.shapes.get(width) == "number" or width not in block.shapes):
            message = _("This row has more cells than the header. If a value has the separator "
                        "in it, put the value in quotation marks.")  # fmt: skip
            notes.fault("width", message, wide[0], width, len(wide))
    unused = [at for at in layout.columns(IGNORED) if at not in layout.chosen]
    if names := [block.title(at) for at in unused if not is_summary(block.title(at))]:
        notes.warn(_("These columns are left out: {names}.").format(names=show_list(names)))


def _name(layout: TableLayout, values: list[int], chosen: ChosenRows) -> str:
    block, names = layout.block, list(chosen.names)
    if not layout.across and values:
        names.append(show_list(map(block.title, values), 4))
    elif not names and len(chosen.rows) == 1:
        cells = (block.grid.cell(int(chosen.rows[0]) + 1, at) for at in layout.columns("name"))
        names = [cell.strip() for cell in cells if isinstance(cell, str)][:1]
    return ", ".join(names)
