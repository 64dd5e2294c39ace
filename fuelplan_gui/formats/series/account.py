"""What was read, in a sentence or two: which series, at what step, when, and how combined."""

from datetime import date

import numpy as np

from fuelplan_gui.formats.series.layout import Layout
from fuelplan_gui.formats.series.notes import Answers, Combine
from fuelplan_gui.formats.series.periods import first_and_last_day, step_in_words
from fuelplan_gui.formats.series.series import Series
from fuelplan_gui.formats.tables.months import Month
from fuelplan_gui.instance.calendar import TimeStep
from fuelplan_gui.language import _, ngettext, show_date, show_number


def account_of(
    series: Series, layout: Layout, step: TimeStep, how: Combine | None, answers: Answers
) -> str:
    first, last = _ends(series)
    message = _("Read {series}: {steps} from {first} to {last}.")
    what = _what(series, layout)
    sentences = [message.format(series=what, steps=step_in_words(series), first=first, last=last)]
    if series.spans.step == "period":
        weeks, months = _("Each period is taken as a week."), _("Each period is taken as a month.")
        sentences.append(weeks if step == "week" else months)
    if how:
        sentences.append(
            {
                ("month", "mean"): _("A month is their mean."),
                ("month", "sum"): _("A month is their sum."),
                ("week", "mean"): _("A week is their mean."),
                ("week", "sum"): _("A week is their sum."),
            }[step, how]
        )
    if answers.absent == "zero":
        sentences.append(_("Whatever has no row counts as zero."))
    if answers.last_row:
        sentences.append(_("Rows after {row} are left out.").format(row=answers.last_row))
    if series.times.swapped and answers.date_order:
        sentences.append(_("Days and months that had been swapped are put back."))
    return " ".join([*sentences, *series.spans.remarks])


def _what(series: Series, layout: Layout) -> str:
    block = layout.block
    one, other = block.title(series.columns[0]), block.title(series.columns[-1])
    what = f'"{series.name}"'
    if not series.name or (len(series.columns) == 1 and not block.headings):
        several = _("the columns {first} to {last}").format(first=one, last=other)
        what = several if one != other else _("column {name}").format(name=one)
    if series.is_sum:
        what = _("the sum of {series}").format(series=what)
    if block.grid.name:
        what = _('{series} in the sheet "{name}"').format(series=what, name=block.grid.name)
    if count := len(series.found.paths):
        message = ngettext("{series} as {count} path", "{series} as {count} paths", count)
        what = message.format(series=what, count=show_number(count))
    return what


def _ends(series: Series) -> list[str]:
    if series.spans.step == "period":
        return [f"{end(series.found.start):.0f}" for end in (np.min, np.max)]
    return [_day(day, series) for day in first_and_last_day(series)]


def _day(day: date, series: Series) -> str:
    if not series.spans.has_years:
        return str(Month(None, day.month))
    return str(Month(day.year, day.month)) if series.spans.step == "month" else show_date(day)
