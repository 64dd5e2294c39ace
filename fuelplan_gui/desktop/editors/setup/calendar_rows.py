"""The start and the step that date every period, and the offer of those that labels spell."""

from datetime import date
from typing import cast

from PySide6.QtCore import QDate, QLocale, QObject, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QDateEdit, QPushButton

from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.controls import ChoiceBox, Form, faint_label
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.plain_text import ask
from fuelplan_gui.instance.calendar import YEARS, Calendar, TimeStep
from fuelplan_gui.instance.edits.calendar_edits import convert_rates, has_rates, set_calendar
from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.labelled_calendar import LabelledCalendar, calendar_of_labels
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, current_language


class CalendarRows(QObject):
    def __init__(self, parent: QObject, document: Document, form: Form) -> None:
        super().__init__(parent)
        self._document, self._form = document, form
        self.step = ChoiceBox(
            _("Periods are"),
            _("With dates, cargoes find their period and each order has a day by which it is due."),
            [(None, _("Not dated")), ("month", _("Months")), ("week", _("Weeks"))],
        )
        self.start = _StartField()
        self._offer = faint_label(wrap=True)
        self.accept = QPushButton(_("Use These Dates"))
        describe(self.accept, self.accept.text(), _("Date the periods as their labels say."))
        form.add(self.step)
        form.add(self.start)
        form.addRow(self._offer)
        form.addRow("", self.accept)
        self.step.chosen.connect(self._choose_step)
        self.start.dateChanged.connect(self._choose_start)
        self.accept.clicked.connect(self._take_offer)

    def refresh(self) -> None:
        calendar, spelled = self._document.instance.calendar, self._spelled()
        self.step.set_value(calendar and calendar.step)
        self._form.show_row(self.start, calendar is not None)
        if calendar:
            self.start.show_start(calendar)
        self._offer.setText(_offer_text(spelled) if spelled else "")
        for row in (self._offer, self.accept):
            self._form.setRowVisible(row, spelled is not None)

    def _spelled(self) -> LabelledCalendar | None:
        instance = self._document.instance
        labels = [period.label for period in instance.periods]
        return None if instance.calendar else calendar_of_labels(labels)

    def _take_offer(self) -> None:
        if spelled := self._spelled():
            self._set(spelled.calendar)
            self.start.setFocus()

    def _choose_step(self, step: TimeStep | None) -> None:
        instance, spelled = self._document.instance, self._spelled()
        known = instance.calendar or (spelled.calendar if spelled else None)
        if step is None:
            self._set(None)
            return
        calendar = _from(known.start if known else _next_start(step), step)
        if known is None or known.step == step or not (has_rates(instance) or instance.cargoes):
            self._set(calendar)
        elif (answer := self._ask_to_convert(step)) is None:
            self.refresh()
        else:
            self._set(calendar, convert_from=known.step if answer == 0 else None)

    def _ask_to_convert(self, step: TimeStep) -> int | None:
        instance = self._document.instance
        if step == "week":
            question = _("Convert the monthly figures to weeks?")
            example = _("Converted, 85,000 a month becomes 19,548 a week. Kept, it stays 85,000.")
            span = _("The study keeps its {count} periods, which become weeks.")
        else:
            question = _("Convert the weekly figures to months?")
            example = _("Converted, 7,000 a week becomes 30,438 a month. Kept, it stays 7,000.")
            span = _("The study keeps its {count} periods, which become months.")
        lines = [
            _("Demand, production and its limits, and the costs of holding, shortfall and excess "
              "are each for one period.") + f" {example}",
            span.format(count=instance.horizon),
        ]  # fmt: skip
        if instance.cargoes:
            lines.append(_("Due periods, lead times, notice, delays, berths and how often an offer "
                           "repeats keep their numbers. Check them afterwards."))  # fmt: skip
        if instance.history and instance.history.step != step:
            lines.append(_("The history keeps its own step, so import it again for new trees."))
        if instance.record.budget:
            lines.append(_("Either way, the budget is shared out among the new periods by days."))
        if instance.record.periods:
            lines.append(_("The past periods of the record stay as they are."))
        answers = [_("Convert"), _("Keep the Figures")]
        return ask(self.step, question, "\n\n".join(lines), answers)

    def _choose_start(self, day: QDate) -> None:
        if calendar := self._document.instance.calendar:
            self._set(_from(cast(date, day.toPython()), calendar.step))

    def _set(self, calendar: Calendar | None, convert_from: TimeStep | None = None) -> None:
        document = self._document
        try:
            if calendar != document.instance.calendar:
                study, steps = document.instance, []
                if calendar and convert_from:
                    steps = convert_rates(study, convert_from, calendar.step)
                    apply(study := study.copy(), steps)
                document.edit(_("Change the dates"), steps + set_calendar(study, calendar))
        except InputError as error:
            document.said.emit(str(error))
        self.refresh()


class _StartField(QDateEdit):
    def __init__(self) -> None:
        super().__init__()
        describe(self, _("Starting"), _("The month of period 1, or the first day of its week."))
        self.setLocale(QLocale(current_language()))
        self.setCalendarPopup(True)
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setDateRange(QDate(YEARS[0], 1, 1), QDate(YEARS[-1], 12, 31))

    def show_start(self, calendar: Calendar) -> None:
        self.blockSignals(True)
        # The month is in letters, so that the date has one reading.
        layout = "MMMM yyyy" if calendar.step == "month" else "d MMM yyyy"
        if layout != self.displayFormat():
            self.setDisplayFormat(layout)
        self.setDate(QDate(calendar.start.year, calendar.start.month, calendar.start.day))
        self.blockSignals(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a form must not change the date that passes under the pointer.
        event.ignore()


def _from(day: date, step: TimeStep) -> Calendar:
    return Calendar(day.replace(day=1) if step == "month" else day, step)


def _next_start(step: TimeStep) -> date:
    """Give the first day of next month, or next Monday."""
    today = date.today()
    monday = date.fromisocalendar(*today.isocalendar()[:2], 1)
    return _from(today if step == "month" else monday, step).first_day(2)


def _offer_text(spelled: LabelledCalendar) -> str:
    if spelled.calendar.step == "month":
        text, start = _("The labels are months in a row, from {start}."), spelled.calendar.phrase(1)
    else:
        text, start = _("The labels are weeks in a row, from {start}."), spelled.calendar.name(1)
    no_year = "" if spelled.has_year else _("They give no year, so check it.")
    return f"{text.format(start=start)} {no_year}".strip()
