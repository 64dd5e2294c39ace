"""Dates that head the columns of a tree's table, and what they mean for the study's periods."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.tables.months import read_spans
from fuelplan_gui.formats.tables.study_dates import StudyDates, study_dates
from fuelplan_gui.formats.tables.table import Table
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.labelled_calendar import calendar_of_labels
from fuelplan_gui.instance.written_dates import DateSpan
from fuelplan_gui.language import _


@dataclass(frozen=True)
class HeadingDate:
    """Two that have the same readings head the same period, however they are written."""

    readings: tuple[DateSpan, ...]
    text: str = field(compare=False)


def heading_date(text: str) -> HeadingDate | None:
    # Alone among headings, 46154 or 1/3 is a figure sooner than a date.
    is_figure = re.fullmatch(r"\W*(\d{1,5}|\d{1,2}\W+\d{1,2}|\d+[.,]\d+)\W*", text)
    readings = () if is_figure else tuple(read_spans(text))
    return HeadingDate(readings, text) if readings else None


def check_heading_dates(
    instance: Instance, table: Table, columns: Mapping[int, tuple[int, HeadingDate]]
) -> None:
    """`columns` has each one's period and date. Only a calendar is sure enough for an error."""
    own = study_dates(instance, [day.readings[0] for _period, day in columns.values()])
    if own is None:
        return
    own = replace(own, horizon=max([own.horizon, *(period for period, _day in columns.values())]))
    report = table.error if instance.calendar else table.warn
    for at, (period, day) in columns.items():
        if not _may_be(own, day, period):
            message = _("The column {heading} would be period {number}, which is {period}.")
            text = message.format(
                heading=quoted(table.headings[at]),
                number=period,
                period=instance.period_phrase(period),
            )
            report(text, table.header_row, at)
            return


def dated_by_headings(instance: Instance, days: Mapping[int, HeadingDate]) -> Instance:
    """Give periods that have no dates or labels a calendar from their headings, or else labels."""
    has_own = instance.calendar or any(period.label for period in instance.periods)
    if has_own or sorted(days) != list(range(1, instance.horizon + 1)):
        return instance
    labels = [days[period].text for period in sorted(days)]
    spelled = calendar_of_labels(labels)
    if spelled and spelled.has_year:
        return replace(instance, calendar=spelled.calendar)
    if spelled:
        labels = [spelled.calendar.yearless_name(period) for period in sorted(days)]
    periods = (replace(p, label=label) for p, label in zip(instance.periods, labels, strict=True))
    return replace(instance, periods=tuple(periods))


def _may_be(own: StudyDates, day: HeadingDate, period: int) -> bool:
    return any(period in touched for span in day.readings for touched in own.periods(span))
