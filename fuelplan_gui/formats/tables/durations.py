"""Lead times, notices and delays in days, weeks or months, as headings and cells give them."""

import re
from dataclasses import replace
from typing import Literal, NamedTuple

from fuelplan_gui.formats.numbers import quoted, read_whole
from fuelplan_gui.formats.tables.headings import words
from fuelplan_gui.instance.calendar import DAYS_IN, TimeStep, periods_for_days
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.limits import MAX_DAYS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, ngettext

TimeUnit = Literal["day", "week", "month"]

_SPELLINGS: dict[TimeUnit, str] = {
    "day": "d day days dia dias",
    "week": "w wk wks week weeks sem semana semanas",
    "month": "mo mos mth mths month months mes meses",
}
TIME_WORDS = {word: unit for unit, text in _SPELLINGS.items() for word in text.split()}
_WORKING = {"business", "working", "work", "banking", "habil", "habiles", "laborables"}
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d_][^\d]*)", re.DOTALL)


class Duration(NamedTuple):
    """A length of time. With no unit, it is a number of the study's periods."""

    number: int
    unit: TimeUnit | None = None

    def days(self, step: TimeStep) -> int | None:
        """Give None for a duration that is in the study's periods already."""
        if self.unit is None or self.unit == step:
            return None
        return self.number if self.unit == "day" else round(self.number * DAYS_IN[self.unit])

    def nearest_periods(self, step: TimeStep) -> int:
        days = self.days(step)
        return self.number if days is None else int(days / DAYS_IN[step] + 0.5)

    def __str__(self) -> str:
        pattern = {
            "day": ngettext("{count} day", "{count} days", self.number),
            "week": ngettext("{count} week", "{count} weeks", self.number),
            "month": ngettext("{count} month", "{count} months", self.number),
            None: "{count}",
        }[self.unit]
        return pattern.format(count=self.number)


def time_unit(text: str) -> TimeUnit | None:
    """Find the unit in a heading such as "Cancel notice (days)"."""
    return next((TIME_WORDS[word] for word in words(text) if word in TIME_WORDS), None)


def split_unit(text: str, heading: str = "") -> tuple[str, TimeUnit | None]:
    """Split "30 days" into its figure and its unit. A bare figure takes its heading's unit."""
    parts = _WITH_UNIT.fullmatch(text.strip()[:200])
    own = time_unit(parts[2]) if parts else None
    figure, written = (parts[1], parts[2]) if parts and own else (text, heading)
    if _WORKING.intersection(words(written)):
        message = _("{text} counts working days, and Fuelplan knows no holidays. Give calendar "
                    "days.")  # fmt: skip
        raise InputError(message.format(text=quoted(text if own else heading)))
    return figure, time_unit(written)


def read_duration(text: str, decimal: str | None, heading: str = "") -> Duration:
    figure, unit = split_unit(text, heading)
    number = read_whole(figure, decimal)
    if unit and not 0 <= number <= MAX_DAYS:
        message = _("{text} is out of range; expected from 0 to {most}.")
        raise InputError(message.format(text=quoted(text), most=MAX_DAYS))
    return Duration(number, unit)


def with_deadline(
    cargo: Cargo, key: str, duration: Duration | None, step: TimeStep
) -> tuple[Cargo, str]:
    """Set the "lead-time" or the "notice". The remark says so if days had to become periods."""
    periods = duration.number if duration else None
    days, remark = duration.days(step) if duration else None, ""
    if days is not None and cargo.arrives:
        periods = None
    elif days is not None:
        periods, days = periods_for_days(days, step), None
        remark = _("With no day of arrival, {given} counts from the middle of the period, and "
                   "becomes {periods}.")  # fmt: skip
        remark = remark.format(given=duration, periods=Duration(periods, step))
    if key == "lead-time":
        return replace(cargo, lead_time=periods, lead_days=days), remark
    return replace(cargo, notice=periods or 0, notice_days=days), remark
