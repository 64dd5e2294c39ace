"""The cargoes as a grid: a row each, and a spare row for the next."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QWidget

from fuelplan_gui.desktop.editors.cargoes.columns import COLUMNS, DIRECTIONS, STATUSES, cell_of
from fuelplan_gui.desktop.grids.grid_model import GridModel, ShownCell, Spot
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.instance.problems import Problem, errors_in
from fuelplan_gui.language import _
from fuelplan_gui.wording.offers import repetition

_USUAL_INTERVALS = (1, 2, 3, 4, 6, 12)
_LONGEST_HEADING = 24


class CargoCells(GridModel):
    """A column that is shown stays until another study is opened, so emptying a cell hides none."""

    GROWS = True
    FILLS_RIGHT = False

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._asker, self._document = parent, document
        self._added: set[str] = set()
        self._faults: set[tuple[int, str]] = set()
        self.keys: list[str] = []
        self.names_head_rows = False
        self._study = document.instance

    def add_column(self, key: str) -> None:
        self._added.add(key)

    def refresh(self) -> None:
        if self._study is not self._document.instance:
            self._study, self._added = self._document.instance, set()
        cargoes = self._study.cargoes
        self._added.update(k for k, c in COLUMNS.items() if not c.used or any(map(c.used, cargoes)))
        self.keys = [key for key in COLUMNS if key in self._added]
        self._faults = {
            (problem.place.key, self.key_of(problem.place.key, problem.place.attribute))
            for problem in errors_in(self._document.problems.outside_tree)
            if problem.place.part == "cargo"
        }
        super().refresh()

    def key_of(self, row: int, attribute: str) -> str:
        """Find the column of an attribute.

        A cargo, its cancelling and its delays share some names.
        """
        cargo = self._document.instance.cargoes[row]
        if attribute in ("cost", "fee"):
            if cargo.cancel and not getattr(cargo.cancel, attribute) >= 0:
                return f"cancel-{attribute}"
            if attribute == "cost" or any(not delay.fee >= 0 for delay in cargo.delays):
                return f"delay-{attribute}"
        others = {"volume": "sizes", "required": "status", "periods": "delay-periods"}
        others |= {"lead-days": "lead-time", "notice-days": "notice"}
        return attribute if attribute in COLUMNS else others.get(attribute, "id")

    def problems(self, row: int) -> list[Problem]:
        return self._document.problems.of("cargo", row)

    def shape(self) -> tuple[int, int]:
        return len(self._document.instance.cargoes) + 1, len(self.keys)

    def cell(self, row: int, column: int) -> ShownCell:
        instance, key = self._document.instance, self.keys[column]
        if row >= len(instance.cargoes):
            return ShownCell("", COLUMNS[key].numeric, placeholder="" if column else _("New cargo"))
        cell = cell_of(instance, instance.cargoes[row], key)
        if (row, key) in self._faults:
            return cell._replace(wrong=True, placeholder=_("missing"))
        return cell

    def column_heading(self, column: int) -> str:
        return COLUMNS[self.keys[column]].heading(self._document.instance)

    def row_heading(self, row: int) -> str:
        cargoes = self._document.instance.cargoes
        if row >= len(cargoes):
            return "+"
        return cargoes[row].id[:_LONGEST_HEADING] if self.names_head_rows else str(row + 1)

    def cell_name(self, row: int, column: int) -> str:
        return _("Row {row}, {column}").format(row=row + 1, column=self.column_name(column))

    def tip(self, row: int | None, column: int | None) -> str:
        if column is None:
            return ""
        key = self.keys[column]
        problems = [] if row is None else self.problems(row)
        own = (p for p in problems if self.key_of(p.place.key, p.place.attribute) == key)
        return "\n".join([_(COLUMNS[key].tip), *(problem.message for problem in own)])

    def editable(self, row: int, column: int) -> bool:
        return True

    def choices(self, row: int, column: int) -> Sequence[str]:
        instance = self._document.instance
        match self.keys[column]:
            case "period" | "last-period":
                return [instance.period_name(at) for at in range(1, instance.horizon + 1)]
            case "direction":
                return [_(title).capitalize() for title in DIRECTIONS.values()]
            case "status":
                return [_(title) for title in STATUSES.values()]
            case "every":
                return [_("never"), *(repetition(instance, each) for each in _USUAL_INTERVALS)]
        return ()

    def by_row(self, texts: Mapping[Spot, str]) -> dict[int, dict[str, str]]:
        rows: dict[int, dict[str, str]] = {}
        for (row, column), text in texts.items():
            rows.setdefault(row, {})[self.keys[column]] = text
        return rows

    def enter(self, action: str, texts: Mapping[Spot, str], *, typed: bool = False) -> None:
        """A row is read whole, since its terms depend on one another."""
        from fuelplan_gui.desktop.editors.cargoes.entry import enter_cargoes

        enter_cargoes(self._asker, self._document, action, self.by_row(texts))
