"""Previews of cargoes or a tree from one table, and of a whole workbook."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtWidgets import QWidget

from fuelplan_gui.desktop.importing.cargo_choices import CargoChoicesView
from fuelplan_gui.desktop.importing.preview import (
    PreviewDialog,
    Previewed,
    TextTable,
    Work,
    with_checks,
)
from fuelplan_gui.desktop.importing.source import SourceFile, SourceView, TableReader
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.desktop.widgets.tabs import Tabs
from fuelplan_gui.formats.tables import merging
from fuelplan_gui.formats.tables.grid import Grid
from fuelplan_gui.formats.tables.headings import CARGO_FIELDS, Field
from fuelplan_gui.formats.tables.merging import Content
from fuelplan_gui.formats.tables.opening import open_grids
from fuelplan_gui.formats.tables.sheets import Value
from fuelplan_gui.formats.tables.table import Table
from fuelplan_gui.formats.tables.workbook import cargo_row
from fuelplan_gui.formats.tables.workbook_reading import from_workbook, is_whole_instance
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError, Place, Problem, errors_in
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.tree import ROOT, path_text
from fuelplan_gui.language import N_, _, localise, show_date

_MOST_NODES = 501
_NAMING = ("id", "direction", "period", "supplier", "arrives")
_MAIN = ("price", "premium", "sizes", "volume")


class TableDialog(PreviewDialog):
    def __init__(
        self, document: Document, parent: QWidget, origin: Path | Grid, content: Content
    ) -> None:
        """The table comes from a file, or is cells that were pasted."""
        title = _("Import Cargoes") if content == "cargoes" else _("Import a Tree")
        super().__init__(document, parent, title, _("Import"))
        self._content = content
        reader = TableReader(
            lambda grids: merging.likeliest(grids, [content])[0],
            partial(merging.table_of, content),
            partial(_meanings, content),
        )
        if isinstance(origin, Grid):
            source = SourceFile(Path(_("Clipboard")), pasted=origin)
        else:
            source = SourceFile(origin)
        self._file = SourceView(source, reader)
        self._result = TextTable(_("After the import"))
        self._choices = CargoChoicesView(document.instance)
        self.body.addWidget(self._file, 1)
        self.body.addWidget(plain_label(self._result.accessibleName(), bold=True))
        self.body.addWidget(self._result, 1)
        self.body.addWidget(self._choices)
        self._choices.setVisible(content == "cargoes")
        self._file.changed.connect(self._choices.forget_factors)
        self._file.changed.connect(self.refresh)
        self._choices.changed.connect(self.refresh)
        self.refresh()

    def accept(self) -> None:
        if self.outcome:
            ranking = self._choices.wants_ranking()
            super().accept()
            place = Place("cargo", 0) if self._content == "cargoes" else Place("node", ROOT)
            self._document.reveal_requested.emit(place)
            if ranking and not errors_in(self._document.problems):
                self._document.analysis_requested.emit("offers")

    def _prepare(self) -> Work:
        read, instance, content = self._file.reading(), self._instance, self._content
        choices = self._choices.choices()

        def work(_stop: object) -> Previewed:
            made = merging.import_table(instance, content, read(), choices)
            new = made.instance
            rows = _cargo_rows(new) if content == "cargoes" else _node_rows(new)
            return Previewed(merging.counts(new), new, with_checks(new, made.warnings), rows)

        return work

    def _list(self, problems: Sequence[Problem]) -> None:
        super()._list(problems)
        self._choices.offer(problems)

    def _show(self, detail: list[list[str]] | None) -> None:
        self._result.fill(detail or [], text_columns=3 if self._content == "cargoes" else 1)


class WorkbookDialog(PreviewDialog):
    def __init__(self, document: Document, parent: QWidget, path: Path) -> None:
        super().__init__(document, parent, _("Import a Workbook"), _("Import"))
        self._path = path
        self._tables = TextTable(_("Cargoes")), TextTable(_("Tree"))
        tabs = Tabs()
        for table in self._tables:
            tabs.addTab(table, table.accessibleName())
        text = _("{name} takes the place of everything in this window. Undo brings it back.")
        self.body.addWidget(plain_label(text.format(name=path.name), wrap=True))
        self.body.addWidget(tabs)
        self.refresh()

    def _prepare(self) -> Work:
        path, old = self._path, self._instance

        def work(_stop: object) -> Previewed:
            grids = open_grids(path)
            if not is_whole_instance(grids):
                message = _("This is not a workbook that Fuelplan exported: it has no sheets "
                            "General and Periods. Import its cargoes or tree instead.")  # fmt: skip
                raise InputError(message)
            new, warnings = from_workbook(grids)
            new = replace(new, sources=old.sources, schema_location=old.schema_location)
            rows = _cargo_rows(new), _node_rows(new)
            return Previewed(merging.counts(new), new, with_checks(new, warnings), rows)

        return work

    def _show(self, detail: tuple[list[list[str]], ...] | None) -> None:
        for table, rows, texts in zip(self._tables, detail or ([], []), (3, 1), strict=True):
            table.fill(rows, texts)


def _meanings(content: Content, table: Table) -> list[Field]:
    """A volume is not called committed, since the dialog asks whether it is."""
    fields = merging.fields_of(content, table)
    return [
        replace(each, label=N_("Quantity")) if each.key == "volume" else each for each in fields
    ]


def _cargo_rows(instance: Instance) -> list[list[str]]:
    rows = []
    for cargo in instance.cargoes:
        row = {key: _shown(value) for key, value in cargo_row(cargo).items()}
        row.update(id=cargo.id, period=instance.period_name(cargo.period))
        row.update(
            supplier=cargo.supplier, arrives=show_date(cargo.arrives) if cargo.arrives else ""
        )
        if cargo.last_period:
            row["last-period"] = instance.period_name(cargo.last_period)
        rows.append(row)
    used = [each for each in CARGO_FIELDS if any(row[each.key] for row in rows)]
    used.sort(key=lambda each: (each.key not in _NAMING, each.key not in _MAIN))
    return [[each.title() for each in used], *([row[each.key] for each in used] for row in rows)]


def _shown(value: Value) -> str:
    if value is None:
        return ""
    return localise(value) if isinstance(value, str) else show_exact(value)


def _node_rows(instance: Instance) -> list[list[str]]:
    tree = instance.tree
    nodes = {node_id: tree[node_id] for node_id in islice(tree.walk(), 1, _MOST_NODES + 1)}
    used = [key for key in PARAMETERS if any(key in node.values for node in nodes.values())]
    return [
        [_("Path"), _("Probability"), *(_(PARAMETERS[key].label) for key in used)],
        *(
            [
                path_text(tree.path(node_id)),
                show_exact(node.probability),
                *(_shown(node.values.get(key)) for key in used),
            ]
            for node_id, node in nodes.items()
        ),
    ]
