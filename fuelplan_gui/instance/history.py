"""What a tree is built from: a history of dated values, or forecast paths."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from fuelplan_gui.instance.calendar import Calendar, TimeStep
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, show_list, show_month_name

PERIODS_A_YEAR: dict[TimeStep, int] = {"month": 12, "week": 52}


@dataclass(frozen=True)
class Run:
    """One year, or one forecast path, over a horizon. None is a gap."""

    name: str
    values: tuple[float | None, ...]
    weight: float = 1.0


@dataclass(frozen=True)
class History:
    """A value for each month or week from `start` on. None is a gap.

    Every year has 52 weeks, counted from the date of `start`, so that the same week of two years
    has the same dates. The 52nd ends the year, and the day or two before it are in no week.

    A study moves on by 7 days, and so has a 53rd week about every six years. `extra_weeks` keeps
    the first day and the value of those, which would otherwise overwrite the week before.
    """

    start: date
    step: TimeStep
    values: tuple[float | None, ...]
    name: str = ""
    extra_weeks: tuple[tuple[date, float], ...] = ()

    @property
    def periods_a_year(self) -> int:
        return PERIODS_A_YEAR[self.step]

    def first_day(self, index: int) -> date:
        """Return the first day of the period that has, or would have, that index in `values`."""
        if self.step == "month":
            return Calendar(self.start).first_day(index + 1)
        years, week = divmod(index + 1, 52)
        return same_date_in(self.start.year + years, self.start) + timedelta(weeks=week - 1)

    def index_of(self, first_day: date) -> int:
        """Find the month that holds the day, or the week that begins nearest to it."""
        if self.step == "month":
            return Calendar(self.start).period_of(first_day) - 1
        rough = round((first_day - self.start).days * 52 / 365.25)
        return min(range(rough - 2, rough + 3), key=lambda at: abs(self.first_day(at) - first_day))

    def period_name(self, index: int) -> str:
        return Calendar(self.first_day(index), self.step).name(1)

    def period_phrase(self, index: int) -> str:
        """The name as it stands within a sentence."""
        return Calendar(self.first_day(index), self.step).phrase(1)

    def count_before(self, first_day: date) -> int:
        """Count the places in `values` that come before the period that begins on that day."""
        return self.index_of(self._day_before(first_day)) + 1

    def is_extra_week(self, first_day: date) -> bool:
        """Tell whether the week shares its place in `values` with the week before."""
        return self.count_before(first_day) > self.index_of(first_day)

    def value_on(self, first_day: date) -> float | None:
        """Return the value of the period that begins on that day."""
        return dict(self.extra_weeks).get(first_day, self.value_at(self.index_of(first_day)))

    def value_before(self, first_day: date) -> float | None:
        return self.value_on(self._day_before(first_day))

    def _day_before(self, first_day: date) -> date:
        return Calendar(first_day, self.step).first_day(0)

    def with_value(self, first_day: date, value: float) -> "History":
        """Set a period's value. Any periods between the history's end and that one are gaps."""
        index = self.index_of(first_day)
        is_taken = self.value_at(index) is not None or first_day in dict(self.extra_weeks)
        if is_taken and self.is_extra_week(first_day):
            weeks = dict(self.extra_weeks) | {first_day: value}
            return replace(self, extra_weeks=tuple(sorted(weeks.items())))
        earlier = max(0, -(index // self.periods_a_year)) * self.periods_a_year
        values = [None] * earlier + list(self.values) + [None] * (index + 1 - len(self.values))
        values[earlier + index] = value
        return replace(self, start=self.first_day(-earlier), values=tuple(values))

    def runs(self, start: date, periods: int, skip: int = 0) -> list[Run]:
        """Cut a run out of each year, from the date of `start` or `skip` periods after it."""
        a_year = self.periods_a_year
        known = [at for at, value in enumerate(self.values) if value is not None]
        seasons = {at % a_year for at in known}
        season = (self.index_of(start) + skip) % a_year
        wanted = range(season, season + min(periods, a_year))
        if absent := [self._season_name(at) for at in wanted if at % a_year not in seasons]:
            message = _("The history has no value for {months} in any year.")
            raise InputError(message.format(months=show_list(absent)))
        runs = []
        for at in range(season - a_year, len(self.values), a_year):
            first, last = self.first_day(at).year, self.first_day(at + periods - 1).year
            if first >= self.first_day(known[0]).year:
                values = tuple(map(self.value_at, range(at, at + periods)))
                runs.append(Run(f"{first}" if first == last else f"{first}–{last}", values))
        return runs

    def value_at(self, index: int) -> float | None:
        return self.values[index] if 0 <= index < len(self.values) else None

    def _season_name(self, index: int) -> str:
        day = self.first_day(index)
        return show_month_name(day.month) if self.step == "month" else f"{day:%m-%d}"


@dataclass(frozen=True)
class ForecastPaths:
    """Paths over the same periods, the first of which is the study's period 1.

    `labels` name the periods as the file does, and are empty if it only numbers them.
    """

    paths: tuple[Run, ...]
    labels: tuple[str, ...] = ()
    name: str = ""

    def runs(self, start: date, periods: int, skip: int = 0) -> list[Run]:
        """Cut the paths to that many periods.

        `start` is not needed, since the paths begin there.
        """
        available = len(self.paths[0].values) - skip
        if periods > available:
            message = _("The paths cover {count} of the {periods} periods that are asked for.")
            raise InputError(message.format(count=available, periods=periods))
        return [replace(path, values=path.values[skip : skip + periods]) for path in self.paths]


def refuse_empty(values: Sequence[float | None]) -> None:
    if all(value is None for value in values):
        raise InputError(_("The history has no values."))


def same_date_in(year: int, day: date) -> date:
    """Move a day to another year. 29 February becomes 1 March if that year is no leap year."""
    return date(year, day.month, 1) + timedelta(days=day.day - 1)
