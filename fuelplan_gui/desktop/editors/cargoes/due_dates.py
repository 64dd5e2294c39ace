"""The periods that typed or pasted dates mean, read as those of an imported table are."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtWidgets import QWidget

from fuelplan_gui.desktop.editors.cargoes.terms import is_blank
from fuelplan_gui.desktop.widgets.plain_text import ask
from fuelplan_gui.formats.tables.cargo_dates import CargoDates, DateChoices
from fuelplan_gui.formats.tables.grid import Grid
from fuelplan_gui.formats.tables.questions import Question
from fuelplan_gui.formats.tables.table import Table, TableChoices
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError, errors_in
from fuelplan_gui.language import _

_KEYS = ("period", "laycan-end", "last-period", "arrives")


class Declined(Exception):
    """The planner cancelled a question, so nothing is entered."""


class DueDates:
    """The due dates that were typed or pasted.

    They are read together, since 31/05 in one row shows how to read 03/04 in another.
    """

    def __init__(
        self, asker: QWidget, instance: Instance, rows: Mapping[int, Mapping[str, str]]
    ) -> None:
        self._asker, self._instance = asker, instance
        self._lines = {row: line for line, row in enumerate(rows, start=2)}
        names = [instance.period_name(period) for period in range(1, instance.horizon + 1)]
        numbers = {name: str(at) for at, name in enumerate(names, 1) if names.count(name) == 1}
        texts = [[given.get(key, "") for key in _KEYS] for given in rows.values()]
        cells = [[None if is_blank(t) else numbers.get(t, t) for t in line] for line in texts]
        self._grid = Grid(lines=[_KEYS, *cells])
        self._read_with(DateChoices())

    def periods(self, row: int, key: str) -> range | None:
        """Give the periods that a cell names, or None if it is empty.

        They may lie outside the horizon.
        """
        line, told = self._lines[row], len(self._table.problems)
        found = self._dates.due(line) if key == "period" else self._dates.periods(line, key)
        errors = errors_in(self._table.problems[told:])
        if errors and isinstance(errors[0], Question):
            self._read_with(self._settle(errors[0]))
            return self.periods(row, key)
        if errors:
            raise InputError(errors[0].message)
        if found and self._dates.instance is not self._instance and self._dates.is_date(line, key):
            message = _("The periods have no dates. Give them a start on the Set-up tab, or write "
                        "the period's number.")  # fmt: skip
            raise InputError(message)
        return found

    def day(self, row: int, key: str, period: int) -> date | None:
        """Give the day in that period that the cell names, if it names one."""
        return self._dates.day_in(self._lines[row], key, period)

    def outside(self, row: int, key: str) -> InputError:
        return InputError(self._dates.not_a_period(self._dates.text(self._lines[row], key)))

    def _read_with(self, choices: DateChoices) -> None:
        self._table = Table(self._grid, dict, TableChoices(header_row=1))
        self._dates = CargoDates(self._table, self._instance, choices)

    def _settle(self, question: Question) -> DateChoices:
        answers: dict[Any, str]
        if question.choice == "laycan":
            name = "laycan"
            answers = {"first": _("In the First"), "last": _("In the Last")}
            answers["window"] = _("The Plan Picks")
        else:
            name = "order"
            answers = {"dmy": _("Day first: 31/12"), "mdy": _("Month first: 12/31")}
        answer = ask(self._asker, question.message, "", list(answers.values()))
        if answer is None:
            raise Declined
        return replace(self._dates.choices, **{name: list(answers)[answer]})
