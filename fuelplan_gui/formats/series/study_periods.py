"""The periods into which a series is read: the calendar's, the labels', or those asked for."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.series.notes import Answers, Notes
from fuelplan_gui.formats.series.vocabulary import numbered
from fuelplan_gui.formats.tables.study_dates import read_start
from fuelplan_gui.instance.calendar import Calendar, TimeStep
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.labelled_calendar import calendar_of_labels
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.written_dates import Day
from fuelplan_gui.language import _, show_date

# Stands in for a year that nothing gives.
ANY_YEAR = 2001


@dataclass(frozen=True)
class StudyPeriods:
    """The step and start that are wanted; the file decides any that is None.

    `is_fixed` says that they come from the study's calendar.
    """

    step: TimeStep | None
    start: date | None
    has_year: bool = False
    is_fixed: bool = False


def study_periods(instance: Instance, answers: Answers) -> StudyPeriods:
    own = _own_periods(instance)
    if own.step and answers.step not in (None, own.step):
        weeks, months = _("The study's periods are weeks."), _("The study's periods are months.")
        advice = _("Leave out the step, or change the study's calendar.")
        raise InputError(f"{weeks if own.step == 'week' else months} {advice}")
    step = own.step or answers.step
    if answers.start is None:
        return StudyPeriods(step, own.start, own.has_year, own.is_fixed)
    asked = read_start(answers.start, weekly=step == "week")
    if own.start and _agrees(asked, Calendar(own.start, step or "month")):
        if own.has_year or not asked.year:
            return StudyPeriods(step, own.start, own.has_year, own.is_fixed)
    elif own.start and own.is_fixed:
        message = _("The start {text} disagrees with the study's calendar, which starts on {date}.")
        message = message.format(text=quoted(answers.start), date=show_date(own.start))
        raise Notes().refusal(message, "start")
    if step == "week" and not asked.day:
        raise Notes().refusal(needs_first_day(), "first-day")
    with suppress(ValueError):
        start = date(asked.year or ANY_YEAR, asked.month, (step == "week" and asked.day) or 1)
        return StudyPeriods(step, start, bool(asked.year))
    raise InputError(_("{text} is not a date or a month.").format(text=quoted(answers.start)))


def needs_first_day() -> str:
    return _("Weekly periods need the date on which period 1 starts.")


def _own_periods(instance: Instance) -> StudyPeriods:
    if calendar := instance.calendar:
        return StudyPeriods(calendar.step, calendar.start, has_year=True, is_fixed=True)
    labels = [period.label for period in instance.periods]
    if labelled := calendar_of_labels(labels):
        return StudyPeriods(labelled.calendar.step, labelled.calendar.start, labelled.has_year)
    if labels and all((numbered(label) or ("",))[0] == "week" for label in labels):
        return StudyPeriods("week", None)
    if first := calendar_of_labels(labels[:1]):
        return StudyPeriods("month", date(ANY_YEAR, first.calendar.start.month, 1))
    return StudyPeriods(None, None)


def _agrees(asked: Day, calendar: Calendar) -> bool:
    start = calendar.start
    same_day = calendar.step == "month" or asked.day in (None, start.day)
    return same_day and asked.month == start.month and asked.year in (None, start.year)
