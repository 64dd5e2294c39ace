"""Which period a cargo's date means. One with two answers is asked about, never guessed."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Literal

from fuelplan_gui.formats.numbers import quoted, read_whole
from fuelplan_gui.formats.tables.date_columns import style_of
from fuelplan_gui.formats.tables.grid import Cell, Unreadable, cell_text
from fuelplan_gui.formats.tables.headings import plain, words
from fuelplan_gui.formats.tables.months import month_name
from fuelplan_gui.formats.tables.questions import asking
from fuelplan_gui.formats.tables.study_dates import begins_on, dated_by, study_dates
from fuelplan_gui.formats.tables.table import Table
from fuelplan_gui.instance.calendar import TimeStep
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.labelled_calendar import calendar_of_labels
from fuelplan_gui.instance.limits import MAX_PERIODS
from fuelplan_gui.instance.problems import InputError, Place, Problem
from fuelplan_gui.instance.written_dates import DateOrder, DateSpan, Day
from fuelplan_gui.language import _, show_list, show_month_name

# For a laycan that spans periods: the one of its first day, of its last, or a window of them all.
LaycanChoice = Literal["first", "last", "window"]
_DATE_KEYS = ("period", "laycan-end", "last-period", "arrives")


@dataclass(frozen=True)
class DateChoices:
    """The user's answers about a table's dates.

    `start` is the beginning of period 1. `skip_later` leaves out cargoes that are due after the
    last period.
    """

    start: Day | None = None
    order: DateOrder | None = None
    laycan: LaycanChoice | None = None
    skip_later: bool = False


class _TwoOrders(InputError):
    """A date that may have its day or its month first."""


class CargoDates:
    """The reader of a cargo table's dates.

    `instance` is the study, with dates from the table if it had none. Problems are reported to the
    table. With `grow`, such a study also gets periods up to the latest cargo.
    """

    def __init__(
        self, table: Table, instance: Instance, choices: DateChoices, *, grow: bool = False
    ) -> None:
        self.instance, self.choices, self._table = instance, choices, table
        self._found: dict[tuple[int, str], range | None] = {}
        cells = [c for key in _DATE_KEYS for at in table.columns(key) for c in table.cells(at)]
        own = study_dates(instance)
        self._style = style_of(cells, own, choices.order)
        spans = [each[0] for each in map(self._style.readings, cells) if _in_one_month(each)]
        if not own and not any(period.label for period in instance.periods):
            self._date_study(spans, grow)
        self._dates = study_dates(self.instance, spans)
        if own and choices.start and not begins_on(own, choices.start):
            self._refuse_start()

    @property
    def step(self) -> TimeStep:
        """Periods with no dates are taken for months."""
        return self._dates.calendar.step if self._dates else "month"

    def due(self, row: int) -> range | None:
        """Give the periods in which the row is due. They may lie outside the horizon."""
        first = self.periods(row, "period")
        last = self.periods(row, "laycan-end") or first
        if not (first and last):
            return None
        spanned = range(first[0], last[-1] + 1)
        if not spanned:
            self._table.error(_("The laycan ends before it begins."), row, "laycan-end")
            return None
        if len(spanned) == 1 or spanned[-1] < 1 or spanned[0] > self.instance.horizon:
            return spanned[:1]
        if self.choices.laycan is None:
            message = _("{text} spans the periods {first} to {last}. Choose when it is due.")
            names = {"first": self._name(spanned[0]), "last": self._name(spanned[-1])}
            text = " – ".join(filter(None, (self.text(row, key) for key in _DATE_KEYS[:2])))
            self._table.ask(message.format(text=quoted(text), **names), "laycan", row, "period")
            return None
        return {"first": spanned[:1], "last": spanned[-1:]}.get(self.choices.laycan, spanned)

    def periods(self, row: int, key: str) -> range | None:
        """Give the periods that one cell touches."""
        if (row, key) not in self._found:
            self._found[row, key] = self._read(row, key)
        return self._found[row, key]

    def _read(self, row: int, key: str) -> range | None:
        cell = self._table.cell(row, key)
        if isinstance(cell, Unreadable) or not plain(cell_text(cell)):
            self._table.whole(row, key)
            return None
        try:
            return self._find(cell)
        except _TwoOrders as error:
            self._table.ask(str(error), "date-order", row, key)
        except InputError as error:
            self._table.error(str(error), row, key)
        return None

    def day_in(self, row: int, key: str, period: int) -> date | None:
        """Find the first day in that period of a cell's date or laycan. A month has no day."""
        calendar = self.instance.calendar
        if calendar is None or not 1 <= period <= MAX_PERIODS or not self.is_date(row, key):
            return None
        begins, ends = calendar.first_day(period), calendar.last_day(period)
        has_end = key == "period" and self._table.cell(row, "laycan-end") is not None
        for span in self._style.readings(self._table.cell(row, key)):
            for year in [span.year] if span.year else [ends.year, begins.year - 1, begins.year]:
                days = span.days(year)
                if days and days[0] <= ends and (days[1] >= begins or has_end):
                    whole = span.first.day is None or span.layout == "week"
                    return None if whole else max(days[0], begins)
        return None

    def has_laycans(self) -> bool:
        table = self._table
        cells = (c for key in _DATE_KEYS for at in table.columns(key) for c in table.cells(at))
        spans = (span for cell in cells for span in self._style.readings(cell))
        return bool(table.columns("laycan-end")) or any(each.layout == "laycan" for each in spans)

    def day(self, row: int, key: str) -> date | None:
        """Read a cell that must hold a day, whichever period that is in."""
        if not plain(text := self.text(row, key)):
            return None
        spans = self._style.readings(self._table.cell(row, key))
        if len(spans) == 1 and (span := spans[0]).year and span.first.day:
            return date(span.year, span.first.month, span.first.day)
        if not (periods := self.periods(row, key)):
            return None
        if (day := self.day_in(row, key, periods[0])) is None:
            message = _("{text} is not a day; expected a date, such as 2027-05-12.")
            self._table.error(message.format(text=quoted(text)), row, key)
        return day

    def text(self, row: int, key: str) -> str:
        return cell_text(self._table.cell(row, key))

    def is_date(self, row: int, key: str) -> bool:
        """Tell whether a cell is a date, and not a period's number.

        In unfinished work, that number may be outside the horizon.
        """
        return _number_in(self.text(row, key)) is None

    def not_a_period(self, text: str) -> str:
        names = map(self.instance.period_name, range(1, self.instance.horizon + 1))
        message = _("{text} is not one of the periods: {labels}.")
        return message.format(text=quoted(text), labels=show_list(names, 13))

    def _date_study(self, spans: list[DateSpan], grow: bool) -> None:
        start, laycan = self.choices.start, self.choices.laycan
        days = [span.first._replace(year=span.year) for span in spans if laycan != "last"]
        days += [_last_day(span) for span in spans if laycan != "first"]
        if days or (start and start.year):
            self.instance = dated = dated_by(self.instance, days, start, grow)
            if names := [dated.period_name(at) for at in range(1, dated.horizon + 1)]:
                message = _("The periods had no labels, and are now {labels}.")
                self._table.warn(message.format(labels=show_list(names, 13)))

    def _refuse_start(self) -> None:
        calendar = self.instance.calendar
        message = _("The study begins with {period}, not with the start that was given.")
        if calendar:
            problem = Problem("error", Place(), message.format(period=calendar.phrase(1)))
            raise InputError([asking(problem, "start")])
        self._table.warn(message.format(period=self.instance.period_phrase(1)))

    def _name(self, period: int) -> str:
        dates = self._dates
        if dates and (self.instance.calendar or not 1 <= period <= dates.horizon):
            first = dates.calendar.first_day(period)
            if dates.calendar.step == "week":
                return dates.calendar.name(period)
            if dates.has_year:
                return dates.calendar.phrase(period)
            return show_month_name(first.month, in_sentence=True)
        return self.instance.period_name(period)

    def _find(self, cell: Cell) -> range:
        text, spans = cell_text(cell), self._style.readings(cell)
        labels = enumerate((period.label for period in self.instance.periods), start=1)
        named = [at for at, label in labels if words(label) == words(text)]
        number = _number_in(text)
        if number is not None and number <= MAX_PERIODS:
            return range(number, number + 1)
        # Beside a calendar a label is only text, so a date is not looked up in it.
        if named and not (spans and self.instance.calendar):
            return self._only(text, [range(at, at + 1) for at in named])
        if spans:
            return self._place(text, spans)
        if number is not None:
            return range(number, number + 1)
        match words(text):
            case ["p" | "t" | "period" | "periodo", digits] if digits.isdecimal():
                return range(int(digits), int(digits) + 1)
        message = _("{text} is neither a period's number nor a month or date, such as 2027-05-12.")
        raise InputError(message.format(text=quoted(text)))

    def _place(self, text: str, spans: list[DateSpan]) -> range:
        found = [self._periods_of(span) for span in spans]
        # May-27 is May 2027 wherever the 27th of May could be in that period too.
        if spans[0].short_year and found[0] and all(found[0][0] in each for each in found):
            return found[0][0]
        if not _in_one_month(spans) or any(each != found[0] for each in found):
            self._refuse_unless_past(text, spans, found)
        if not found[0]:
            raise InputError(self.not_a_period(text))
        dates, span = self._dates, spans[0]
        if dates and not dates.has_year and span.year and not dates.holds(span):
            yearless = DateSpan(span.first._replace(year=None), span.last._replace(year=None))
            if dates.holds(yearless):
                message = _("{month} is not in the same run of months as the other dates.")
                raise InputError(message.format(month=_shown(span)))
        return self._only(text, found[0])

    def _refuse_unless_past(
        self, text: str, spans: list[DateSpan], found: list[list[range]]
    ) -> None:
        if all(each and each[-1][-1] < 1 for each in found):
            return
        parts = {"text": quoted(text), "one": _shown(spans[0]), "other": _shown(spans[-1])}
        if len({span.order for span in spans} - {None}) > 1:
            message = _("{text} could be {one} or {other}. Say whether the day comes first.")
            raise _TwoOrders(message.format(**parts))
        message = _("{text} could be {one} or {other}. Write the year in full.")
        raise InputError(message.format(**parts))

    def _periods_of(self, span: DateSpan) -> list[range]:
        if self._dates:
            unlabelled = range(self._dates.horizon + 1, self.instance.horizon + 1)
            return [each for each in self._dates.periods(span) if each[-1] not in unlabelled]
        # Labels may be months without being in a row.
        labelled = enumerate((period.label for period in self.instance.periods), start=1)
        months = {at: calendar_of_labels([label]) for at, label in labelled if label}
        return [
            range(at, at + 1)
            for at, own in months.items()
            if own and all(months.values())
            if span.first.month == span.last.month == own.calendar.start.month
            if not own.has_year or span.year in (None, own.calendar.start.year)
        ]

    def _only(self, text: str, found: list[range]) -> range:
        if len(found) > 1:
            message = _("{text} could be any of the periods {periods}. Give the period's number.")
            numbers = show_list(str(each[0]) for each in found)
            raise InputError(message.format(text=quoted(text), periods=numbers))
        return found[0]


def _number_in(text: str) -> int | None:
    """Read a period's number. A number such as 46154 or 202705 is a date, and gives None."""
    with suppress(InputError):
        number = read_whole(text, ".")
        return number if number < 10_000 else None
    return None


def _in_one_month(readings: list[DateSpan]) -> bool:
    return len({(span.first.month, span.last.month) for span in readings}) == 1


def _last_day(span: DateSpan) -> Day:
    days = span.days(span.year) if span.year else None
    return span.last._replace(year=days[1].year if days else None)


def _shown(span: DateSpan) -> str:
    parts = (span.first.day, month_name(span.first.month), span.year)
    return " ".join(str(part) for part in parts if part)
