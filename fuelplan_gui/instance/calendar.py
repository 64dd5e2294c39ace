"""The dates of a study's periods, for months and for weeks."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal, get_args

from fuelplan_gui.language import _, show_date, show_month, show_month_in_sentence

TimeStep = Literal["month", "week"]
TIME_STEPS: tuple[TimeStep, ...] = get_args(TimeStep)
# A start outside these is a slip of the finger.
YEARS = range(1900, 3000)
DAYS_IN: dict[TimeStep, float] = {"month": 30.44, "week": 7}


@dataclass(frozen=True, slots=True)
class Calendar:
    """The dates of a study's periods.

    Period 1 begins on `start`. Periods before it and past the horizon have dates too.
    """

    start: date
    step: TimeStep = "month"

    def first_day(self, period: int) -> date:
        if self.step == "week":
            return self.start + timedelta(weeks=period - 1)
        years, month = divmod(self.start.month - 1 + period - 1, 12)
        return date(self.start.year + years, month + 1, 1)

    def last_day(self, period: int) -> date:
        return self.first_day(period + 1) - timedelta(days=1)

    def deadline(self, period: int) -> date:
        """Give the day by which an order or a notice that is decided in that period is due.

        A decision knows its period's outcome, so it may wait for the last day. For today's,
        period 0, that is the day before the start.
        """
        return self.last_day(period)

    def period_of(self, day: date) -> int:
        """Give the period that holds the day: 0 or less before the start."""
        if self.step == "week":
            return (day.toordinal() - self.start.toordinal()) // 7 + 1
        return 12 * (day.year - self.start.year) + day.month - self.start.month + 1

    def deciding_period(self, deadline: date) -> int:
        """Find the last period that is over by the deadline. It is below 0 if that has passed."""
        return self.period_of(deadline + timedelta(days=1)) - 1

    def same_day_in(self, period: int, day: date) -> date:
        """Move a day to that period. The 31st becomes the last day of a shorter month."""
        passed = day - self.first_day(self.period_of(day))
        return min(self.first_day(period) + passed, self.last_day(period))

    def moved(self, periods: int) -> "Calendar":
        return replace(self, start=self.first_day(1 + periods))

    def stamp(self, period: int) -> str:
        """Give the period's date for any language: 2027-05 for a month, 2027-05-17 for a week."""
        text = self.first_day(period).isoformat()
        return text if self.step == "week" else text[:7]

    def name(self, period: int) -> str:
        """Name the period in the reader's language, as "May 2027" or by a week's first day."""
        day = self.first_day(period)
        return show_date(day) if self.step == "week" else show_month(day)

    def phrase(self, period: int) -> str:
        """The name within a sentence, where a week's bare date would read as one day."""
        day = self.first_day(period)
        if self.step == "week":
            return _("the week of {date}").format(date=show_date(day))
        return show_month_in_sentence(day)

    def yearless_name(self, period: int) -> str:
        return self.name(period).rpartition(" ")[0]


def periods_for_days(days: float, step: TimeStep) -> int:
    """Turn days into whole periods for a cargo with no date, counting from mid-period."""
    return math.ceil(days / DAYS_IN[step] + 0.5)
