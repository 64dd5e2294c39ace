"""The first steps: when the study begins, the tanks, and what comes and goes steadily."""

from dataclasses import replace
from datetime import date

from PySide6.QtCore import Signal

from fuelplan_gui.desktop.guide.card import GuideCard, Unfinished, figure_in
from fuelplan_gui.desktop.widgets.entries import read_amount, read_length
from fuelplan_gui.desktop.widgets.fields import TextField, ValueField
from fuelplan_gui.desktop.widgets.grouped_field import GroupedField
from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.tables.study_dates import read_start
from fuelplan_gui.instance.calendar import YEARS, Calendar
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, show_month

_USUAL_MONTHS = 4
_MOST_MONTHS = 24


class StartCard(GuideCard):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__(1, _("The study"))
        self.title = TextField(_("Title"), _("What this study is called in reports."))
        self.title.setPlaceholderText(_("such as Gas oil"))
        tip = _("The first month to plan, such as March 2027 or 2027-03.")
        self._start = ValueField(_("First month"), tip, _read_month, show_month)
        self._start.set_value(Calendar(date.today().replace(day=1)).first_day(2))
        tip = _("Look past the arrival of the cargo that you would order today.")
        self.months = ValueField(_("Months to plan"), tip, _read_months, str)
        self.months.set_value(_USUAL_MONTHS)
        tip = _("A label for volumes, such as m³. Nothing is converted.")
        self._unit = TextField(_("Volume unit"), tip)
        self._unit.set_value("m³")
        tip = _("A label for money, such as USD. Nothing is converted.")
        self._currency = TextField(_("Currency"), tip)
        self._currency.set_value("USD")
        for field in (self.title, self._start, self.months, self._unit, self._currency):
            self.form.add(field)
            field.committed.connect(self.changed)

    def study(self) -> Instance:
        """Give a study that has the dates and units, and nothing else."""
        return Instance(
            name=self.title.value(),
            volume_unit=self._unit.value(),
            currency=self._currency.value(),
            calendar=Calendar(figure_in(self._start)),
            periods=(Period(),) * figure_in(self.months),
        )


class _ParameterCard(GuideCard):
    """A card whose fields are the study's defaults."""

    def __init__(self, number: int, title: str) -> None:
        super().__init__(number, title)
        self._fields: dict[str, ValueField] = {}

    def fill(self, study: Instance) -> Instance:
        figures = {name: figure_in(field) for name, field in self._fields.items()}
        given = {name: figure for name, figure in figures.items() if figure is not None}
        return replace(study, defaults={**study.defaults, **given})

    def _add(self, attribute: str, when_empty: str = "0") -> None:
        parameter = PARAMETERS[attribute]
        field = GroupedField(_(parameter.label), _(parameter.help), read_amount, optional=True)
        field.setPlaceholderText(when_empty)
        self._fields[attribute] = field
        self.form.add(field, "volume")


class TanksCard(_ParameterCard):
    def __init__(self) -> None:
        super().__init__(2, _("Tanks"))
        tip = _("Fuel in the tanks as the first month begins.")
        self._stock = GroupedField(_("Initial stock"), tip, read_amount)
        self.form.add(self._stock, "volume")
        self._add("stock-min")
        self._add("stock-max", _("unlimited"))

    def fill(self, study: Instance) -> Instance:
        study = super().fill(replace(study, initial_stock=figure_in(self._stock)))
        band = study.period_values(1)
        if band["stock-min"] > band["stock-max"]:
            message = _("The maximum stock is below the minimum.")
            raise Unfinished(self._fields["stock-max"], message)
        return study


class SteadyCard(_ParameterCard):
    def __init__(self) -> None:
        super().__init__(3, _("Steady, each month"))
        self._add("other-demand")
        self._add("production")


def _read_month(text: str, _decimal: str) -> date:
    """Read a month. One with no year is the next month of that name."""
    day, today = read_start(text), date.today()
    year = day.year or today.year + (day.month < today.month)
    if year not in YEARS:
        raise InputError(_("Write the year of {text} in full.").format(text=quoted(text)))
    return date(year, day.month, 1)


def _read_months(text: str, decimal: str) -> int:
    if (months := read_length(text, decimal)) > _MOST_MONTHS:
        message = _("Begin with at most {most} months. More can be added on the Set-up tab.")
        raise InputError(message.format(most=_MOST_MONTHS))
    return months
