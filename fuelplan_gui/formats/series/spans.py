"""Works out the days that each value stands for, and so the series' step."""

from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise
from typing import Literal

import numpy as np

from fuelplan_gui.formats.series.columns import Flags, Floats, Ints, in_order_met
from fuelplan_gui.formats.series.layout import TableLayout
from fuelplan_gui.formats.series.notes import Answers
from fuelplan_gui.formats.series.row_times import RowTimes
from fuelplan_gui.formats.series.sddp import SddpHeading
from fuelplan_gui.formats.series.stamps import Stamp
from fuelplan_gui.formats.series.vocabulary import says_water_year, week_dated_by
from fuelplan_gui.formats.tables.grid import cell_text
from fuelplan_gui.instance.calendar import TimeStep
from fuelplan_gui.language import _

# "days" are more than a week and less than a month. A "period" has only a number.
Step = Literal["day", "week", "days", "month", "period"]
Parts = dict[str, Ints]

EPOCH = date(1970, 1, 1).toordinal()


@dataclass(frozen=True)
class Spans:
    """The days of each value. Arrays are shaped like the values, or broadcast to that shape.

    `start` is a day's ordinal, or a period's number. `length` is in days, and 0 where there is
    no such date. `part` tells apart the hours or load blocks of one span. With `days_counted`,
    a value is for that many days, and any further days of its span go on at its rate.
    `dated_by` says which day of its week a date was taken for.
    """

    step: Step
    start: Floats
    length: Floats
    part: Ints = field(default_factory=lambda: np.zeros((1, 1), np.int64))
    has_years: bool = True
    has_hours: bool = False
    remarks: tuple[str, ...] = ()
    days_counted: int = 0
    dated_by: str = ""


def gather_parts(layout: TableLayout, times: RowTimes, rows: Ints, values: list[int]) -> Parts:
    """Collect the parts of each value's time, from its row and from its heading."""
    parts = {name: numbers[rows, None] for name, numbers in times.parts.items()}
    across = layout.across
    if across and across.field != "path":
        headings = [across.values[at] for at in values]
        if across.field == "date":
            table = np.array([each[:4] for each in headings if isinstance(each, Stamp)])
            given = dict(zip(Stamp._fields, table.T, strict=False))
            parts = {name: n[None, :] for name, n in given.items() if n.all()} | parts
        else:
            parts["minute" if across.field == "hour" else across.field] = np.array([headings])
    if "period" in parts and "year" in parts:
        most = int(parts["period"].max())
        kind = "month" if most <= 13 else "week" if most <= 53 else "day"
        parts["block" if "month" in parts else kind] = parts.pop("period")
    if "year" in parts and "month" in parts:
        in_turn = parts["month"].shape[0] == 1 or parts["year"].shape[0] == 1
        # A spreadsheet gives one year to all the headings that are typed without any.
        is_dated = parts["month"].shape == parts["year"].shape and np.ptp(parts["year"]) > 0
        if _named_by_its_end(layout, times, parts["month"]):
            parts["year"] = parts["year"] - (parts["month"] >= 10)
        elif (in_turn and not is_dated) or times.has_split_years or _runs_past_december(parts):
            parts["year"] = parts["year"] + _in_next_year(parts["month"])
    return parts


def _named_by_its_end(layout: TableLayout, times: RowTimes, months: Ints) -> bool:
    """Tell whether years are named by their end, as the USGS names water years.

    Its water year 2001 runs from October 2000 to September 2001.
    """
    headings = (layout.block.headings.get(at, "") for at in layout.columns("year"))
    is_water_year = any(map(says_water_year, headings))
    return is_water_year and not times.has_split_years and bool(months.flat[0] == 10)


def _runs_past_december(parts: Parts) -> bool:
    """Tell whether rows go from December to January under one year, which changes at another
    month."""
    year, month = parts["year"], parts["month"]
    if year.shape != month.shape or year.shape[1] > 1:
        return False
    steps = np.diff(month[:, 0])
    new_years = np.diff(year[:, 0])[steps == -11]
    goes_forward = np.isin(steps, (0, 1, -11)).mean() > 0.9 if len(steps) else False
    return bool(goes_forward and len(new_years) and not new_years.any())


def _in_next_year(months: Ints) -> Flags:
    """Flag the months that fall in the next year, as January does in a year from October."""
    order = in_order_met(months.ravel()).tolist()
    in_turn = all((b - a) % 12 == 1 for a, b in pairwise(order))
    return months < (order[0] if in_turn else 0)


def spans_of(
    parts: Parts, layout: TableLayout, times: RowTimes, utc: Flags, near: date, answers: Answers
) -> Spans:
    """Date the values. Those with no year are put in the years around `near`."""
    has_years = "year" in parts
    year = parts["year"] if has_years else _years_for(parts["month"], near)
    if "month" not in parts and "week" in parts:
        is_iso = times.has_iso_weeks or bool(layout.across and layout.across.field == "date")
        spans = _weeks_of_year(year, parts["week"], is_iso=is_iso)
    elif "month" not in parts and "day" in parts:
        start = first_days(year, 1) + parts["day"] - 1
        spans = Spans("day", start, 1.0 * (start < first_days(year + 1, 1)))
    elif (week := _week_of_month(parts, layout)) is not None:
        spans = weeks_of_month(year, parts["month"], week)
    elif "day" not in parts:
        spans = months(year, parts["month"])
    else:
        spans = _dates(year, parts, utc, answers.week_dated or _dated_by(layout, times), answers)
    return with_parts(replace(spans, has_years=has_years), parts)


def _dated_by(layout: TableLayout, times: RowTimes) -> str | None:
    """Find which day dates a week, from the words before a date, its heading or a title."""
    block, at = layout.block, times.date_column
    if at is None:
        at, own = 0, [block.headings.get(each, "") for each in layout.columns("value")]
    else:
        own = list(map(cell_text, block.cells(at)[:1]))
    # Where dates have a column, the other headings speak of other columns.
    rows = [row for row in block.above if row != block.header or times.date_column is None]
    titles = [text for row in rows for text in block.above[row].values()]
    return week_dated_by(" ".join([*own[:1], block.headings.get(at, "")]), titles)


def with_parts(spans: Spans, parts: Parts) -> Spans:
    part = spans.part + parts.get("minute", 0) + parts.get("block", 0)
    return replace(spans, part=part, has_hours="minute" in parts and spans.step == "day")


def first_days(year: Ints, month: Ints | int) -> Floats:
    """Return the ordinal of each month's first day. A month past 12 is in a later year."""
    counted = np.asarray((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    return np.asarray(counted.astype("datetime64[D]").astype(float) + EPOCH)


def months(year: Ints, month: Ints) -> Spans:
    start = first_days(year, month)
    return Spans("month", start, (first_days(year, month + 1) - start) * (month <= 12))


def _weeks_of_year(year: Ints, week: Ints, *, is_iso: bool = False) -> Spans:
    new_year, next_year = first_days(year, 1), first_days(year + 1, 1)
    # One year's rows that stop at week 48 have only been cut short.
    is_cut_short = week.shape[0] > 1 and year.min() == year.max()
    if week.max() == 48 and week.min() == 1 and not (is_iso or is_cut_short):
        return weeks_of_month(year, (week - 1) // 4 + 1, (week - 1) % 4 + 1)
    first_monday, next_monday = (day + 3 - (day + 2) % 7 for day in (new_year, next_year))
    is_long = next_monday - first_monday > 52 * 7
    has_53 = week.max() == 53
    if is_iso or (has_53 and (week.shape != year.shape or (is_long | (week < 53)).all())):
        start = first_monday + 7 * (week - 1)
        remark = _("Weeks are taken as ISO weeks, which begin on a Monday.")
        return Spans("week", start, 7.0 * (start < next_monday), remarks=(remark,))
    remark = _("Weeks are counted from 1 January.")
    return replace(_from_new_year(year, week, 7, max(52, week.max())), remarks=(remark,))


def _from_new_year(year: Ints, number: Ints, days: int, last: int) -> Spans:
    """Count spans of that many days from 1 January. The last one takes the days that are left."""
    start = first_days(year, 1) + days * (number - 1)
    length = np.where(number == last, first_days(year + 1, 1) - start, days)
    return Spans("week" if days == 7 else "days", start, length)


def sddp_stages(heading: SddpHeading, parts: Parts) -> Spans:
    """Date SDDP's stages. The days that its year leaves out go on at the rate of the last."""
    a_year = heading.stages_a_year
    later, index = np.divmod(heading.number + parts["period"] - 2, a_year)
    year = heading.year + later
    remarks = [_("The file's unit is {unit}.").format(unit=heading.unit)] if heading.unit else []
    if a_year == 12:
        spans = months(year, index + 1)
    elif a_year in (13, 52):
        spans = _from_new_year(year, index + 1, 364 // a_year, a_year)
        spans = replace(spans, days_counted=364 // a_year)
        remarks += [_("Weeks are counted from 1 January.")] * (a_year == 52)
    else:
        day, hour = np.divmod(index, a_year // 365)
        parts = parts | {"minute": 60 * hour} if a_year > 365 else parts
        is_leap = first_days(year, 3) - first_days(year, 1) == 60
        start = first_days(year, 1) + day + (is_leap & (day > 58))
        spans = Spans("day", start, 1.0 + (is_leap & (day == 58)), days_counted=1)
    return with_parts(replace(spans, remarks=tuple(remarks)), parts)


def numbered_from(start: date, step: TimeStep, stage: Ints, *, is_iso: bool) -> Spans:
    """Count weeks or months from period 1. A year of 48 weeks has four a month."""
    year, month = np.array([[start.year]]), np.array([[start.month]])
    later = stage - stage.min()
    if step == "month":
        found = months(year + (month - 1 + later) // 12, (month - 1 + later) % 12 + 1)
    elif later.max() == 47 and not is_iso:
        index = month - 1 + later // 4
        found = weeks_of_month(year + index // 12, index % 12 + 1, later % 4 + 1)
    else:
        found = Spans("week", start.toordinal() + 7.0 * later, np.full(stage.shape, 7.0))
    remark = _("The file has no dates, so its first value is taken to begin with period 1.")
    return replace(found, has_years=False, remarks=(*found.remarks, remark))


def _years_for(month: Ints, near: date) -> Ints:
    """Give years to months that have none. Headings may span many years, and rows only two."""
    first = int(month.flat[0])
    year = near.year - (first > near.month and near.month in month)
    if month.shape[0] > 1:
        return year + (month < first)
    return year + np.cumsum(np.diff(month, prepend=first) < 0, axis=1)


def _week_of_month(parts: Parts, layout: TableLayout) -> Ints | None:
    """Find weeks that are numbered within their month: "Oct 1" to "Oct 4", then "Nov 1"."""
    if "week" in parts and parts["week"].max() <= 5:
        return parts["week"]
    day = parts.get("day")
    if day is None or layout.column("day") is not None or day.max() not in (4, 5):
        return None
    has_own_year = "year" in parts and layout.column("year") is None
    by_year = layout.across is not None and layout.across.field == "year"
    # A spreadsheet gives the heading "Oct 1" the year in which it was typed.
    were_typed = day.shape[0] == 1 and len(np.unique(parts["month"])) > 1
    return day if len(np.unique(day)) >= 4 and (by_year or were_typed or not has_own_year) else None


def weeks_of_month(year: Ints, month: Ints, week: Ints) -> Spans:
    month, week = np.broadcast_arrays(month, week)
    count = 4 + np.isin(month, month[week == 5])
    whole = months(year, month)
    length = whole.length / count
    remark = _("Each week is taken as an equal part of its month.")
    return Spans("week", whole.start + (week - 1) * length, length, remarks=(remark,))


def usual_gap(days: Floats) -> float:
    """Return the median number of days between sorted dates."""
    return float(np.sort(np.diff(days))[(len(days) - 2) // 2]) if len(days) > 1 else 31


def are_irregular(days: Floats) -> bool:
    """Tell whether sorted dates keep to no step, as those of deliveries do."""
    usual = usual_gap(days)
    is_near = np.abs(np.diff(days) - usual) <= max(1, 0.15 * usual)
    return len(days) > 6 and bool(is_near.mean() < 0.6)


def _dates(year: Ints, parts: Parts, utc: Flags, dated_by: str | None, answers: Answers) -> Spans:
    whole = months(year, parts["month"])
    exists = parts["day"] <= whole.length
    day = whole.start + np.maximum(parts["day"], 1) - 1
    days = np.unique(day[exists])
    usual = usual_gap(days)
    minute = parts.get("minute", np.zeros((1, 1), np.int64))
    has_hours = len(np.unique(day * 2000 + minute)) > 1.5 * len(days)
    remarks: tuple[str, ...] = ()
    # Midnight east of Greenwich is still the day before in UTC.
    is_eve = utc & (minute >= (11 if usual > 24 else 13) * 60) & (minute <= 23 * 60)
    if usual > 24:
        is_eve = is_eve & (parts["day"] == whole.length)
    if is_eve.any() and not has_hours and (is_eve | (minute == 0)).all():
        remarks = (_("Times in UTC late in the day are taken as local midnight of the next day."),)
        day, days = day + is_eve, np.unique((day + is_eve)[exists])
        whole = months(
            year + (parts["month"] + is_eve) // 13, (parts["month"] + is_eve - 1) % 12 + 1
        )
    if usual <= 4 or has_hours or (answers.absent == "zero" and are_irregular(days)):
        return Spans("day", day, 1.0 * exists, remarks=remarks)
    if usual > 24:
        return replace(whole, length=whole.length * exists, remarks=remarks)
    are_fridays = usual == 7 and (days % 7 == 5).mean() > 0.8
    ends = dated_by == "last" or (are_fridays and not dated_by)
    before, after = -np.inf, np.inf
    is_last = parts["day"] == whole.length
    # Halves and thirds of months are dated by their first days, or by their last.
    if usual > 8 and np.isin(parts["day"], (1, 11, 16, 21)).all():
        after = (whole.start + whole.length).max()
    elif usual > 8 and (is_last | np.isin(parts["day"], (10, 15, 20))).all():
        before, ends = whole.start.min() - 1, True
    apart = np.diff(days, prepend=before) if ends else np.diff(days, append=after)
    # A date that a holiday has moved leaves no hole.
    lengths = np.where(apart <= 1.4 * usual, apart, 7 if usual <= 8 else usual)
    length = lengths[np.searchsorted(days, day).clip(max=len(days) - 1)] * exists
    if ends:
        remarks += (_("Each date is taken as the last day of its value."),)
    else:
        remarks += (_("Each date is taken as the first day of its value."),)
    spans = Spans("days", day - length + 1 if ends else day, length, remarks=remarks)
    return (
        replace(spans, step="week", dated_by="last" if ends else "first") if usual <= 8 else spans
    )
