"""The defaults and the periods side by side: a row a parameter, a column a period."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from PySide6.QtCore import QObject

from fuelplan_gui.desktop.editors.nodes.value_row import origin_text
from fuelplan_gui.desktop.grids.grid_model import GridModel, ShownCell, Spot
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.controls import unit_text
from fuelplan_gui.desktop.widgets.entries import parameter_reader, show_range, show_value
from fuelplan_gui.instance.edits.value_edits import DEFAULTS, set_on_periods
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.overrides import idle_text, own_figures
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.language import _, decimal_mark, ngettext, show_number

LABEL = "label"


class PeriodCells(GridModel):
    """A column's number is its period's, and column 0 holds the defaults.

    `rows` holds `LABEL`, and each group's caption followed by its parameters' attributes.
    """

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self.rows: list[str] = []
        self._held: dict[tuple[str, int], tuple[list[float], int]] = {}
        # The study in which the labels are in sight. They stay so, though they are emptied.
        self._labelled: Instance | None = None

    def show_labels(self) -> None:
        self._labelled = self._document.instance

    def refresh(self) -> None:
        instance, self._held = self._document.instance, {}
        if not instance.calendar or any(period.label for period in instance.periods):
            self.show_labels()
        self.rows = [LABEL] if self._labelled is instance else []
        for group, names in groupby(self._document.parameters, lambda name: PARAMETERS[name].group):
            self.rows += [group, *names]
        super().refresh()

    def is_caption(self, row: int) -> bool:
        return 0 <= row < len(self.rows) and self.rows[row] not in (LABEL, *PARAMETERS)

    def takes_a_column(self, row: int) -> bool:
        # Forward curves come as a column of months.
        return self.rows[row] == "price-index"

    def shape(self) -> tuple[int, int]:
        return len(self.rows), self._document.instance.horizon + 1

    def cell(self, row: int, column: int) -> ShownCell:
        instance, attribute = self._document.instance, self.rows[row]
        if self.is_caption(row):
            return ShownCell("", numeric=False, shaded=True)
        if attribute == LABEL:
            return ShownCell(instance.periods[column - 1].label if column else "", numeric=False)
        own = instance.periods[column - 1].values if column else instance.defaults
        figures, nodes = self._own_figures(attribute, column)
        if attribute not in own and 0 < nodes == len(figures):
            low, high = (
                show_number(end(figures), 0 if max(figures) >= 1000 else 3) for end in (min, max)
            )
            return ShownCell(
                "", placeholder=low if low == high else f"{low}–{high}", inherited=True
            )
        text = show_value(instance.period_values(column)[attribute], attribute)
        unused = 0 < nodes == len(figures) and set(figures) != {own.get(attribute)}
        wrong = unused or bool(self._problems(row, column))
        return ShownCell(text, inherited=attribute not in own, wrong=wrong)

    def column_heading(self, column: int) -> str:
        if column == DEFAULTS:
            return _("Defaults")
        calendar = self._document.instance.calendar
        return calendar.name(column) if calendar else _("Period {number}").format(number=column)

    def row_heading(self, row: int) -> str:
        if self.rows[row] not in PARAMETERS:
            return _("Label") if self.rows[row] == LABEL else _(self.rows[row])
        parameter = PARAMETERS[self.rows[row]]
        return f"{_(parameter.label)} ({unit_text(self._document.instance, parameter.unit)})"

    def tip(self, row: int | None, column: int | None) -> str:
        if row is None:
            if column == DEFAULTS:
                return _("Used wherever neither the period nor the node gives a figure.")
            return _("Used by every node of the period that gives no figure of its own.")
        if self.is_caption(row):
            return ""
        if self.rows[row] == LABEL:
            return _("A name to show for the period, in place of its date or number.")
        instance, lines = self._document.instance, [_(PARAMETERS[self.rows[row]].help)]
        if column is not None:
            lines += self._problems(row, column)
            figures, nodes = self._own_figures(self.rows[row], column)
            if figures:
                text = _("Nodes with a figure of their own: {count} of {nodes}, holding {figures}.")
                held = show_range(min(figures), max(figures), self.rows[row])
                lines.append(text.format(count=len(figures), nodes=nodes, figures=held))
            if self.cell(row, column).inherited and len(figures) < max(nodes, 1):
                given = self.rows[row] in instance.defaults
                lines.append(
                    f"({origin_text(instance, 'defaults' if given else 'built-in', None)})"
                )
        return "\n".join(lines)

    def editable(self, row: int, column: int) -> bool:
        return not self.is_caption(row) and (column > 0 or self.rows[row] != LABEL)

    def read(self, row: int, column: int, text: str) -> object:
        if self.rows[row] == LABEL:
            return " ".join(text.split())
        return parameter_reader(self.rows[row])(text, decimal_mark())

    def write(self, action: str, values: Mapping[Spot, Any]) -> None:
        entries: dict[int, dict[str, Any]] = {}
        for (row, column), value in values.items():
            entries.setdefault(column, {})[self.rows[row]] = value
        self._document.edit(action, set_on_periods(self._document.instance, entries))
        self._tell_of_own_figures(entries)
        typed = (name for given in entries.values() for name in given if given[name] is not None)
        for name in dict.fromkeys(typed):
            if text := idle_text(self._document.instance, name):
                self._document.said.emit(text)

    def _own_figures(self, attribute: str, column: int) -> tuple[list[float], int]:
        if column == DEFAULTS:
            return [], 0
        if (attribute, column) not in self._held:
            self._held[attribute, column] = own_figures(self._document.instance, attribute, column)
        return self._held[attribute, column]

    def _tell_of_own_figures(self, entries: Mapping[int, Mapping[str, Any]]) -> None:
        """A typed figure does not reach those nodes, and the planner may think that it does."""
        instance = self._document.instance
        every = range(1, instance.horizon + 1)
        typed = {
            (name, period)
            for column, given in entries.items()
            for name in given.keys() & PARAMETERS.keys()
            if given[name] is not None
            for period in ([column] if column else every)
        }
        if count := sum(len(own_figures(instance, *each)[0]) for each in typed):
            message = ngettext(
                "{count} node has a figure of its own there, and keeps it.",
                "{count} nodes have a figure of their own there, and keep it.",
                count,
            )
            self._document.said.emit(message.format(count=show_number(count)))

    def _problems(self, row: int, column: int) -> list[str]:
        problems = self._document.problems.of("period" if column else "defaults", column)
        return [each.message for each in problems if each.place.attribute == self.rows[row]]
