"""The dates of the study that takes a table of cargoes, and those that a blank one gets from it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.tables.months import month_labels, month_number
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.edits.period_edits import add_period
from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.labelled_calendar import calendar_of_labels
from fuelplan_gui.instance.limits import MAX_PERIODS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.written_dates import DateSpan, Day, read_dates
from fuelplan_gui.language import _

# A date with no year is past, and not next year's, if it was at most this many days ago.
_RECENT_DAYS = 183


@dataclass(frozen=True)
class StudyDates:
    """Where the study names no year, `calendar` is in the one that suits the table."""

    calendar: Calendar
    horizon: int
    has_year: bool = True

    def periods(self, span: DateSpan) -> list[range]:
        """Give the periods that the span touches, which may lie outside the horizon.

        With no year it may come round more than once within the horizon.
        """
        start, end = self.calendar.start, self.calendar.last_day(self.horizon)
        years = [span.year] if span.year else range(start.year - 1, end.year + 2)
        dated = [days for year in years if (days := span.days(year))]
        within = [(first, last) for first, last in dated if first <= end and last >= start]
        if not within:
            dated = [each for each in dated if (start - each[1]).days <= _RECENT_DAYS] or dated
            within = sorted(dated, key=lambda days: max(start - days[1], days[0] - end))[:1]
        period_of = self.calendar.period_of
        return [range(period_of(first), period_of(last) + 1) for first, last in within]

    def holds(self, span: DateSpan) -> bool:
        return any(each[0] <= self.horizon and each[-1] >= 1 for each in self.periods(span))


def study_dates(instance: Instance, spans: Sequence[DateSpan] = ()) -> StudyDates | None:
    """Date a study's periods by its calendar, or by labels that are months or weeks in a row."""
    if instance.calendar:
        return StudyDates(instance.calendar, instance.horizon)
    labels = [period.label for period in instance.periods]
    # Periods that were added at the end may have none yet.
    while labels and not labels[-1]:
        labels.pop()
    labelled = calendar_of_labels(labels)
    if labelled is None:
        return None
    dates = StudyDates(labelled.calendar, len(labels), labelled.has_year)
    return dates if dates.has_year else _in_best_year(dates, spans)


def _in_best_year(dates: StudyDates, spans: Sequence[DateSpan]) -> StudyDates:
    dated = [span for span in spans if span.year]
    start = dates.calendar.start
    years = dict.fromkeys(span.year - back for span in dated if span.year for back in (0, 1))
    tries = [
        replace(dates, calendar=replace(dates.calendar, start=start.replace(year=year)))
        for year in (years if (start.month, start.day) != (2, 29) else ())
    ]
    return max(tries, key=lambda each: sum(map(each.holds, dated)), default=dates)


def read_start(text: str, *, weekly: bool = False) -> Day:
    """Read the beginning of period 1: a month, with or without its year, or a day."""
    if number := month_number(text):
        return Day(None, number, None)
    spans = sorted(read_dates(text, "future"), key=lambda span: span.year is None)
    # 01/05/2027 begins a month in only one of its readings, and "May 17" a week in only one.
    likely = [span for span in spans if (span.first.day if weekly else span.first.day in (None, 1))]
    spans = likely or spans
    if len({span.first.month for span in spans}) != 1:
        message = _("The start is {text}; expected a month or a date, such as May or 2027-05-17.")
        raise InputError(message.format(text=quoted(text)))
    return spans[0].first


def begins_on(dates: StudyDates, start: Day) -> bool:
    own = dates.calendar.start
    same_year = start.year in (None, own.year) or not dates.has_year
    same_day = start.day in (None, own.day) or dates.calendar.step == "month"
    return start.month == own.month and same_year and same_day


def dated_by(instance: Instance, days: Sequence[Day], start: Day | None, grow: bool) -> Instance:
    """Give months to a study that has no dates or labels, from `start` or the earliest day.

    They are a calendar if a year is known, and labels if not. `grow` adds periods up to the last.
    """
    spans = [DateSpan(day, day) for day in days]
    first = start or _earliest(days)
    dates = StudyDates(Calendar(date(first.year or date.today().year, first.month, 1)), 12)
    if not first.year:
        dates = _in_best_year(dates, spans)
    needed = max((each[-1] for span in spans for each in dates.periods(span)), default=1)
    instance = instance.copy()
    while grow and instance.horizon < min(needed, MAX_PERIODS):
        if instance.tree:
            apply(instance, add_period(instance))
        else:
            instance.periods += (Period(),)
    if first.year or any(day.year for day in days):
        return replace(instance, calendar=dates.calendar)
    labels = month_labels(first.month, instance.horizon)
    periods = (replace(p, label=label) for p, label in zip(instance.periods, labels, strict=True))
    return replace(instance, periods=tuple(periods))


def _earliest(days: Sequence[Day]) -> Day:
    """Find the earliest day.

    If there are no years, it starts the shortest run of months that holds all the days: of January
    and November, it is November.
    """
    if all(day.year for day in days):
        return min(days, key=lambda day: (day.year, day.month))
    months = [day.month for day in days]
    first = min(months, key=lambda first: max((each - first) % 12 for each in months))
    return Day(None, first, None)
