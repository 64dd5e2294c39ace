"""The Cargoes tab: the grid, its buttons, and a word on the current cargo."""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QHBoxLayout, QVBoxLayout, QWidget

from fuelplan_gui.desktop.editors.add_button import AddButton
from fuelplan_gui.desktop.editors.cargoes.cargo_grid import CargoGrid
from fuelplan_gui.desktop.editors.cargoes.cells import CargoCells
from fuelplan_gui.desktop.editors.cargoes.columns import COLUMNS
from fuelplan_gui.desktop.editors.editor import Editor
from fuelplan_gui.desktop.editors.setup.period_actions import confirm
from fuelplan_gui.desktop.grids.cell_block import from_clipboard
from fuelplan_gui.desktop.importing.menu import import_cargo_file, import_pasted_cargoes
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.actions import MenuAction, refresh_actions
from fuelplan_gui.desktop.widgets.controls import ProblemNote, action_bar, chain_focus, faint_label
from fuelplan_gui.desktop.widgets.fields import finish_typing
from fuelplan_gui.desktop.widgets.plain_text import show_error
from fuelplan_gui.instance.cargo import Cargo, Direction
from fuelplan_gui.instance.cargo_names import offer_contents
from fuelplan_gui.instance.edits import cargo_edits
from fuelplan_gui.instance.edits.steps import Change, SetFields
from fuelplan_gui.instance.problems import InputError, Place
from fuelplan_gui.language import _, show_list
from fuelplan_gui.wording.offers import deadlines


class CargoEditor(Editor):
    PARTS = ("cargo",)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._cells = CargoCells(self, document)
        self.grid = CargoGrid(self._cells, document)
        self.grid.refused.connect(document.said)
        self.grid.selectionModel().currentRowChanged.connect(self._show_current)
        self._actions = self._make_actions()
        self.grid.addActions(self._actions[2:])
        self.grid.deletion_wanted.connect(self._delete)
        self._add_term = AddButton(_("Add Term"), _("Show a column for a term that no cargo has."))
        for key, column in COLUMNS.items():
            if column.used:
                add, shown = partial(self._go_to_column, key), partial(self._shows, key)
                self._add_term.offer(key, _(column.title), _(column.tip), add, shown)
        self._award = MenuAction(
            self,
            "award-one",
            _("Award One"),
            self._award_one,
            tip=_("Add the rule that at most one of the selected offers is ordered."),
            enabled=lambda: len(self._selected_offers()) > 1,
        )
        self.grid.addAction(self._award)
        bar = action_bar(*self._actions, self._award)
        bar.insertWidget(len(self._actions), self._add_term)
        bar.insertWidget(len(self._actions) + 1, self._tender_button())
        self._problems, self._hint = ProblemNote(), faint_label(wrap=True, scale=0.9)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(4)
        layout.addLayout(bar)
        layout.addWidget(self.grid, 1)
        layout.addWidget(self._footer())
        chain_focus(self)
        self.first_stop = self.grid

    def refresh(self, change: Change | None) -> None:
        current, keys = self.grid.currentIndex(), self._cells.keys
        row, key = max(current.row(), 0), keys[current.column()] if current.isValid() else "id"
        self._cells.refresh()
        self.grid.widen_columns()
        if keys != self._cells.keys or not self.grid.currentIndex().isValid():
            self._add_term.refresh()
            column = self._cells.keys.index(key) if self._shows(key) else 0
            self.grid.go_to(min(row, len(self.instance.cargoes)), column)
        self._show_current()

    def go_to(self, place: Place) -> None:
        if place.key < len(self.instance.cargoes):
            self.grid.go_to(place.key, 0)
            self._go_to_column(self._cells.key_of(place.key, place.attribute))

    def _footer(self) -> QWidget:
        """Make a footer of fixed height, so that the grid stays still as problems come and go."""
        footer = QWidget()
        footer.setFixedHeight(3 * self.fontMetrics().lineSpacing())
        row = QHBoxLayout(footer)
        row.setContentsMargins(2, 0, 2, 0)
        row.addWidget(self._problems, 2)
        row.addWidget(self._hint, 1)
        return footer

    def _make_actions(self) -> list[QAction]:
        actions: list[QAction] = [
            MenuAction(
                self,
                "add-import",
                _("Add &Import"),
                partial(self._add, "import"),
                icon="add",
                tip=_("Add a cargo that you buy."),
            ),
            MenuAction(
                self,
                "add-export",
                _("Add &Export"),
                partial(self._add, "export"),
                icon="add",
                tip=_("Add a cargo that you sell."),
            ),
            MenuAction(
                self,
                "duplicate-cargo",
                _("D&uplicate Cargo"),
                self._duplicate,
                icon="copy",
                tip=_("Add a cargo like this one, with the same terms."),
                enabled=self._current,
            ),
            MenuAction(
                self,
                "delete-cargo",
                _("&Delete Cargo"),
                self._delete,
                icon="remove",
                tip=_("Delete the selected cargoes, after saying what else goes."),
                enabled=lambda: self.isVisible() and self.grid.selected_cargoes(),
            ),
        ]
        captions = (_("Add Import"), _("Add Export"), _("Duplicate"), _("Delete"))
        for action, caption in zip(actions, captions, strict=True):
            action.setIconText(caption)
        self.grid.selectionModel().selectionChanged.connect(self._refresh_actions)
        return actions

    def _tender_button(self) -> QWidget:
        button = AddButton(_("Import Tender"), _("Read the suppliers' offers from a table."))
        for name, label, run in (
            ("tender-file", _("From a File…"), self._import_file),
            ("tender-clipboard", _("From the Clipboard…"), self._import_clipboard),
        ):
            button.offer(name, label, "", run, bool)
        return button

    def _import_file(self) -> None:
        import_cargo_file(self, self.document)

    def _import_clipboard(self) -> None:
        from fuelplan_gui.desktop.editors.cargoes.pasted_table import grid_of

        try:
            cells = grid_of(from_clipboard(QApplication.clipboard().mimeData()))
        except InputError as error:
            show_error(self, _("Import Tender"), str(error))
        else:
            import_pasted_cargoes(self, self.document, cells)

    def _selected_offers(self) -> list[str]:
        cargoes = (self.instance.cargoes[row] for row in self.grid.selected_cargoes())
        return [cargo.id for cargo in cargoes if not cargo.committed]

    def _award_one(self) -> None:
        finish_typing()
        rules = cargo_edits.with_award(self.instance.rules, self._selected_offers(), 1)
        self.document.edit(_("Award One"), [SetFields({"rules": rules})])
        message = _("The Rules tab now has this rule, and can change its number: {rule}")
        self.document.said.emit(message.format(rule=rules[-1].sentence()))

    def _refresh_actions(self) -> None:
        refresh_actions(self)

    def _shows(self, key: str) -> bool:
        return key in self._cells.keys

    def _go_to_column(self, key: str) -> None:
        self._cells.add_column(key)
        self.refresh(None)
        self.grid.go_to(self.grid.currentIndex().row(), self._cells.keys.index(key))
        self.grid.setFocus()

    def _current(self) -> Cargo | None:
        row, cargoes = self.grid.currentIndex().row(), self.instance.cargoes
        return cargoes[row] if self.isVisible() and 0 <= row < len(cargoes) else None

    def _show_current(self) -> None:
        self._problems.show_problems(self._cells.problems(self.grid.currentIndex().row()))
        self._hint.setText(self._remark(self._current()))

    def _remark(self, cargo: Cargo | None) -> str:
        instance = self.instance
        if not instance.cargoes:
            return _("There are no cargoes yet. Type those on offer and those already ordered, or "
                     "paste them from a spreadsheet.")  # fmt: skip
        if cargo and cargo.standing and instance.calendar:
            return offer_contents(instance, cargo)
        if cargo and cargo.arrives and (told := deadlines(instance, cargo)):
            return told
        offered = cargo.delays_offered(cargo.period, instance.horizon) if cargo else ()
        if cargo and (late := [str(d.periods) for d in cargo.delays if d not in offered]):
            message = _("A delay of {lengths} would pass the last period, so it is never used.")
            return message.format(lengths=show_list(late))
        return _("Paste from a spreadsheet, with or without headings. Ctrl+D fills down, and "
                 "Ctrl+Enter puts what you type in every selected cell.")  # fmt: skip

    def _add(self, direction: Direction) -> None:
        finish_typing()
        self.document.edit(_("Add cargo"), cargo_edits.add_cargo(self.instance, direction))
        self.document.reveal_requested.emit(Place("cargo", len(self.instance.cargoes) - 1))

    def _duplicate(self) -> None:
        finish_typing()
        row = self.grid.currentIndex().row()
        self.document.edit(_("Duplicate cargo"), cargo_edits.duplicate_cargo(self.instance, row))
        self.go_to(Place("cargo", row + 1))

    def _delete(self) -> None:
        finish_typing()
        rows = self.grid.selected_cargoes()
        cargoes = [self.instance.cargoes[row] for row in rows]
        removal = cargo_edits.delete_cargoes(self.instance, set(rows))
        if bought := [cargo.id for cargo in cargoes if cargo.committed]:
            message = _("The plan will not count on what is already committed: {cargoes}.")
            removal.losses.insert(0, message.format(cargoes=show_list(bought)))
        names = show_list(cargo.id for cargo in cargoes)
        if confirm(self, _("Delete {cargoes}?").format(cargoes=names), removal, _("Delete")):
            self.document.edit(_("Delete {cargoes}").format(cargoes=names), removal.steps)
