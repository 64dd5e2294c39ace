"""The menu entries. What they open is imported when first chosen, for a quick start."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from PySide6.QtWidgets import QDialog, QWidget

from fuelplan_gui.desktop.importing.choosing import TABLE_SUFFIXES, choose_table
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.document_files import confirm_discard, open_file
from fuelplan_gui.desktop.widgets.actions import Menu, MenuAction
from fuelplan_gui.desktop.widgets.fields import finish_typing
from fuelplan_gui.desktop.widgets.file_dialogs import choose_existing
from fuelplan_gui.desktop.widgets.plain_text import show_error, show_note
from fuelplan_gui.desktop.widgets.tasks import wait_for
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError, Problem
from fuelplan_gui.language import _

if TYPE_CHECKING:
    from fuelplan_gui.formats.tables.grid import Grid

Kind = Literal["history", "cargoes", "tree", "workbook"]


def import_menu(document: Document, parent: QWidget) -> Menu:
    entries: list[tuple[Kind, str, str]] = [
        (
            "history",
            _("Tree from &History…"),
            _("Build the tree from monthly records or forecasts"),
        ),
        ("cargoes", _("&Cargoes or a Tender…"), _("Add the cargoes of a sheet or a CSV file")),
        ("tree", _("&Tree from a Table…"), _("A row for each node, or for each scenario")),
        ("workbook", _("Whole Study from a &Workbook…"), _("A workbook that Fuelplan exported")),
    ]
    actions = [
        MenuAction(
            parent, f"import-{kind}", text, partial(_choose, parent, document, kind), tip=tip
        )
        for kind, text, tip in entries
    ]
    return Menu(_("&Import"), actions)


def reduce_entry(document: Document, parent: QWidget) -> MenuAction:
    def run() -> None:
        from fuelplan_gui.desktop.importing.reduce_dialog import ReduceDialog

        _refuse_errors(document)
        _run(ReduceDialog(document, parent))

    return MenuAction(
        parent,
        "reduce-tree",
        _("Reduce Scenarios…"),
        run,
        tip=_("Keep the scenarios that best stand for all"),
        enabled=lambda: document.instance.tree.width(document.instance.horizon) > 1,
    )


def choose_history(parent: QWidget, document: Document) -> None:
    from fuelplan_gui.desktop.importing.history_dialog import KeepHistoryDialog

    finish_typing()
    if path := choose_table(parent, _("Choose a History")):
        _run(KeepHistoryDialog(document, parent, path))


def import_cargo_file(parent: QWidget, document: Document) -> None:
    _choose(parent, document, "cargoes")


def import_pasted_cargoes(parent: QWidget, document: Document, cells: "Grid") -> None:
    from fuelplan_gui.desktop.importing.table_dialog import TableDialog

    finish_typing()
    _run(TableDialog(document, parent, cells, "cargoes"))


def choose_and_open(parent: QWidget, document: Document) -> None:
    filters = {"*.xml *.xlsx": _("Fuelplan studies")}
    if path := choose_existing(parent, _("Open"), filters):
        open_or_import(parent, document, path)


def open_or_import(parent: QWidget, document: Document, path: Path) -> None:
    """A study is opened, also from its workbook. Any other table gets the preview that suits it."""
    if path.suffix.lower() not in TABLE_SUFFIXES:
        open_file(parent, document, path)
        return
    from fuelplan_gui.formats.tables.merging import is_understood, likeliest
    from fuelplan_gui.formats.tables.opening import open_grids
    from fuelplan_gui.formats.tables.workbook_reading import from_workbook, is_whole_instance

    try:
        grids = wait_for(parent, path.name, lambda: open_grids(path))
        if grids and is_whole_instance(grids):
            if read := wait_for(parent, path.name, partial(from_workbook, grids)):
                _open_copy(parent, document, path, *read)
            return
    except InputError as error:
        show_error(parent, _("{name} could not be opened.").format(name=path.name), str(error))
        return
    if grids is None:
        return
    grid, content = likeliest(grids, ["cargoes", "tree"])
    kind: Kind = content if is_understood(content, grid) else "history"
    _preview(parent, document, kind, path)


def _open_copy(
    parent: QWidget, document: Document, path: Path, instance: Instance, warnings: list[Problem]
) -> None:
    """Open a study with no file, so that saving cannot overwrite the one that was open."""
    if confirm_discard(parent, document):
        document.reset(instance, unsaved=True)
        document.proposed_path = path.with_suffix(".xml")
        if warnings:
            heading = _("{name} was opened, with warnings.").format(name=path.name)
            show_note(parent, heading, "\n".join(map(str, warnings)))


def _choose(parent: QWidget, document: Document, kind: Kind) -> None:
    titles = {"history": _("Choose a History"), "cargoes": _("Choose a Table of Cargoes")}
    if kind == "history" and document.instance.history:
        _preview_history(parent, document, None)
    elif path := choose_table(parent, titles.get(kind, _("Import"))):
        _preview(parent, document, kind, path)


def _preview(parent: QWidget, document: Document, kind: Kind, path: Path) -> None:
    from fuelplan_gui.desktop.importing.table_dialog import TableDialog, WorkbookDialog

    finish_typing()
    if kind == "history":
        _preview_history(parent, document, path)
    elif kind == "workbook":
        _run(WorkbookDialog(document, parent, path))
    else:
        _run(TableDialog(document, parent, path, kind))


def _preview_history(parent: QWidget, document: Document, path: Path | None) -> None:
    from fuelplan_gui.desktop.importing.history_dialog import HistoryDialog

    finish_typing()
    _run(HistoryDialog(document, parent, path))


def _refuse_errors(document: Document) -> None:
    finish_typing()
    document.refuse_errors()


def _run(dialog: QDialog) -> None:
    dialog.exec()
    dialog.deleteLater()
