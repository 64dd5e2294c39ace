"""A series in the study's periods: a history, or paths that begin with period 1."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from fuelplan_gui.formats.series.columns import Floats
from fuelplan_gui.formats.series.combining import combined, with_zeros
from fuelplan_gui.formats.series.notes import Answers, Combine, Notes, ReadingChoice
from fuelplan_gui.formats.series.series import Series
from fuelplan_gui.formats.series.study_periods import ANY_YEAR, StudyPeriods, needs_first_day
from fuelplan_gui.formats.tables.months import Month
from fuelplan_gui.instance.calendar import Calendar, TimeStep
from fuelplan_gui.instance.history import ForecastPaths, History, Run, same_date_in
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, ngettext, show_date, show_list, show_number


@dataclass(frozen=True)
class InPeriods:
    history: History | ForecastPaths
    start: date
    is_dated: bool
    gaps: int
    gap_names: Sequence[str]


def combining_for(series: Series, step: TimeStep, answers: Answers, notes: Notes) -> Combine | None:
    """Ask how values are combined. Return None where each is one period's already."""
    own = series.spans.step
    if step == "week" and own in ("days", "month"):
        message = _("The file's values are for longer than a week, so they cannot fill weeks. "
                    "Plan in months, or use a file of weeks or days.")  # fmt: skip
        raise notes.refusal(message)
    if own in (step, "period") and not series.has_parts:
        return None
    question = _("The file has {steps}. Say whether a period's value is their mean (as for a flow "
                 "or a price) or their sum (as for a volume).")  # fmt: skip
    choice = ReadingChoice(
        "combine", ("mean", "sum"), (answers.combine,) if answers.combine else ()
    )
    notes.ask(choice, question.format(steps=step_in_words(series)))
    has_blocks = series.has_parts and not (series.spans.has_hours or series.times.has_repeats)
    if has_blocks and answers.combine == "mean":
        notes.warn(_("Load blocks count alike in the mean, however long each lasts."))
    return answers.combine


def step_in_words(series: Series) -> str:
    if series.times.has_repeats:
        return _("several values for each date")
    if series.has_parts and series.spans.has_hours:
        return _("hours") if series.shares.min() > 1 / 26 else _("parts of an hour")
    step = {
        "day": _("days"),
        "week": _("weeks"),
        "days": _("spans of several days"),
        "period": _("numbered periods"),
    }.get(series.spans.step, _("months"))
    return _("load blocks of {steps}").format(steps=step) if series.has_parts else step


def in_periods(
    series: Series,
    step: TimeStep,
    periods: StudyPeriods,
    how: Combine | None,
    answers: Answers,
    notes: Notes,
) -> InPeriods:
    """Combine the series. Where it has gaps that zeros would fill, that choice is offered."""
    convert = _as_paths if series.found.paths else _as_history
    is_zero = answers.absent == "zero"
    read = convert(series, step, periods, how, is_zero, notes)
    may_help = False
    if not answers.absent and (read is None or read.gaps):
        zeroed = convert(series, step, periods, how, True, notes)
        may_help = series.found.lacks_rows or bool(zeroed and (not read or zeroed.gaps < read.gaps))
    if may_help or answers.absent:
        chosen = [answers.absent or "gap"] if read else []
        notes.choices.append(ReadingChoice("absent", ("gap", "zero"), chosen))
    if read is None:
        raise _too_few_values(series, how, may_help, notes)
    if read.gaps:
        message = ngettext(
            "{count} value is missing and is left out: {gaps}.",
            "{count} values are missing and are left out: {gaps}.",
            read.gaps,
        )
        message = message.format(count=show_number(read.gaps), gaps=show_list(read.gap_names, 12))
        notes.warn(message, asks="absent" * may_help)
    return read


def _too_few_values(
    series: Series, how: Combine | None, may_help: bool, notes: Notes
) -> InputError:
    if may_help and series.found.lacks_rows:
        message = _("No period has a row for each of the series that are added up. Say whether a "
                    "series with no row counts as zero.")  # fmt: skip
    elif may_help:
        message = _("No period has enough of its values, since some dates have no row. Say "
                    "whether those count as zero.")  # fmt: skip
    elif how == "sum":
        message = _("No period has enough of its values: a sum needs them all. Fill the gaps, or "
                    "use a longer record.")  # fmt: skip
    else:
        message = _("No period has enough of its values. Fill the gaps, or use a longer record.")
    return notes.refusal(message, "absent" * may_help)


def _as_history(
    series: Series,
    step: TimeStep,
    periods: StudyPeriods,
    how: Combine | None,
    zeros: bool,
    notes: Notes,
) -> InPeriods | None:
    first, last = first_and_last_day(series)
    begins = first.replace(day=1)
    if step == "week":
        if periods.start is None:
            raise notes.refusal(needs_first_day(), "first-day")
        begins = same_date_in(first.year, periods.start)
        begins = begins if begins <= first else same_date_in(first.year - 1, periods.start)
    frame = History(begins, step, ())
    days = [frame.first_day(at) for at in range(frame.index_of(last) + 1)]
    values = _combined(series, *_edges(days, step), how, zeros)[0]
    known = np.flatnonzero(~np.isnan(values)).tolist()
    if not known:
        return None
    # A season that the file never has is no gap.
    listed = np.searchsorted([day.toordinal() for day in days], series.found.start, "right") - 1
    seasons = set((np.union1d(known, listed) % frame.periods_a_year).tolist())
    gaps = [
        day
        for at, day in enumerate(days)
        if math.isnan(values[at]) and at % frame.periods_a_year in seasons and first <= day <= last
    ]
    skipped = known[0] if step == "month" else 0
    history = History(days[skipped], step, _listed(values[skipped : known[-1] + 1]), series.name)
    # A record of one season starts with it.
    usual = date(ANY_YEAR, 1 if len({at % 12 for at in known}) == 12 else history.start.month, 1)
    return InPeriods(
        history, periods.start or usual, periods.has_year, len(gaps), _gap_names(gaps, step)
    )


def _as_paths(
    series: Series,
    step: TimeStep,
    periods: StudyPeriods,
    how: Combine | None,
    zeros: bool,
    notes: Notes,
) -> InPeriods | None:
    found, labels = series.found, []
    start, is_dated = periods.start or date(ANY_YEAR, 1, 1), periods.has_year
    if series.spans.step == "period":
        numbers = np.arange(found.start.min(), found.start.max() + 1)
        values = _combined(series, numbers, numbers + 1, how, zeros)
        names = [_("period {number}").format(number=int(number)) for number in numbers]
    else:
        days, values = _dated_paths(series, step, periods, how, zeros)
        if not days:
            return None
        has_years = series.spans.has_years
        labels = [_label(day, step, has_years) for day in days]
        at = _first_period(days, periods, has_years)
        if at is None:
            message = _("The paths do not cover {month}; they cover {months}. Start the study in "
                        "one of those, or use another forecast.")  # fmt: skip
            wanted = _label(start, step, has_years and periods.has_year)
            raise notes.refusal(message.format(month=wanted, months=show_list(labels, 12)))
        names = labels = labels[at:]
        values = values[:, at:]
        if has_years or not periods.start:
            start, is_dated = days[at], has_years
    gaps = np.isnan(values)
    if gaps.all():
        return None
    # A period that all the paths lack is named, and so is a path that lacks any other.
    lacking = gaps.all(axis=0)
    named = [names[at] for at in np.flatnonzero(lacking)]
    named += [found.paths[at] for at in np.flatnonzero(gaps[:, ~lacking].any(axis=1))]
    runs = map(Run, found.paths, map(_listed, values), found.weights)
    paths = ForecastPaths(tuple(runs), tuple(labels), series.name)
    return InPeriods(paths, start, is_dated, int(gaps.sum()), named)


def first_and_last_day(series: Series) -> tuple[date, date]:
    found = series.found
    last = math.ceil((found.start + found.length).max()) - 1
    return date.fromordinal(int(found.start.min())), date.fromordinal(last)


def _dated_paths(
    series: Series, step: TimeStep, periods: StudyPeriods, how: Combine | None, zeros: bool
) -> tuple[list[date], Floats]:
    first, last = first_and_last_day(series)
    if series.own_step == step == "week":
        # A model's weeks begin again on each 1 January.
        years = range(first.year, last.year + 1)
        weeks = (date(year, 1, 1) + timedelta(weeks=week) for year in years for week in range(52))
        own = [day for day in weeks if first <= day <= last]
        if periods.start in (None, *own):
            return own, _combined(series, *_edges(own, step), how, zeros)
    anchor = periods.start or first
    if step == "week" and not periods.has_year:
        dates = (same_date_in(year, anchor) for year in (first.year, first.year + 1))
        anchor = next(day for day in dates if day >= first)
    calendar = Calendar(anchor if step == "week" else first.replace(day=1), step)
    numbers = range(calendar.period_of(first), calendar.period_of(last) + 1)
    days = [calendar.first_day(number) for number in numbers]
    values = _combined(series, *_edges(days, step), how, zeros)
    filled = np.flatnonzero(~np.isnan(values).all(axis=0))
    kept = slice(filled[0], filled[-1] + 1) if len(filled) else slice(0)
    return days[kept], values[:, kept]


def _first_period(days: list[date], periods: StudyPeriods, has_years: bool) -> int | None:
    start = periods.start
    if start is None:
        return 0
    if start in days and periods.has_year:
        return days.index(start)
    if periods.is_fixed and has_years:
        return None
    same = (at for at, day in enumerate(days) if (day.month, day.day) == (start.month, start.day))
    return next(same, None)


def _edges(days: list[date], step: TimeStep) -> tuple[Floats, Floats]:
    ends = [Calendar(day, step).first_day(2) for day in days]
    starts, stops = (np.array([day.toordinal() for day in each], float) for each in (days, ends))
    return starts, stops


def _combined(
    series: Series, starts: Floats, ends: Floats, how: Combine | None, zeros: bool
) -> Floats:
    found, shares = series.found, series.shares
    if zeros:
        found, shares = with_zeros(found, shares)
    return combined(found, shares, starts, ends, how, series.spans.days_counted)


def _label(day: date, step: TimeStep, has_year: bool) -> str:
    if step == "week":
        return day.isoformat() if has_year else f"{Month(None, day.month)} {day.day}"
    return str(Month(day.year if has_year else None, day.month))


def _listed(values: Floats) -> tuple[float | None, ...]:
    return tuple(None if math.isnan(value) else value for value in values.tolist())


def _gap_names(gaps: list[date], step: TimeStep) -> list[str]:
    if step == "week":
        return list(map(show_date, gaps))
    years = np.bincount([day.year for day in gaps], minlength=1)
    names = (day.year if years[day.year] == 12 else Month(day.year, day.month) for day in gaps)
    return list(dict.fromkeys(map(str, names)))
