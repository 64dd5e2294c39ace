"""The inspector's last rows: a cargo's price and cancellation cost at the selected nodes."""

from collections.abc import Collection
from functools import partial
from typing import Literal

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QGridLayout

from fuelplan_gui.desktop.editors.nodes.value_row import ValueRow, add_across
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.controls import ChoiceBox, faint_label, unit_text
from fuelplan_gui.desktop.widgets.entries import read_amount, read_price
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.instance.edits.value_edits import Term, nodes_concerned, set_term
from fuelplan_gui.instance.prices import prices_without_terms
from fuelplan_gui.language import _, show_list


class TermsRows(QObject):
    def __init__(self, document: Document, grid: QGridLayout) -> None:
        super().__init__(grid)
        self._document = document
        self._nodes: list[int] = []
        self._note = faint_label(wrap=True, scale=0.9)
        self._cargo = ChoiceBox(_("Terms for cargo"), _("A cargo that can be due at this node."))
        self._cargo.chosen.connect(self._show_figures)
        for widget in (plain_label(_("Terms"), bold=True), self._note, self._cargo):
            add_across(grid, widget)
        tip = _("Replaces the cargo's own figure where it is due at this node.")
        self.price = ValueRow(grid, _("Price here"), tip, read_price)
        self.cancel_cost = ValueRow(grid, _("Cancel cost here"), tip, read_amount)
        self.price.entered.connect(partial(self._set, "price"))
        self.cancel_cost.entered.connect(partial(self._set, "cancel_cost"))

    def show_nodes(self, nodes: list[int], periods: Collection[int]) -> None:
        instance, tree = self._document.instance, self._document.instance.tree
        holders = tree.with_terms().intersection(nodes)
        with_terms = sorted({terms.cargo for each in holders for terms in tree[each].terms})
        due = [
            c.id for c in instance.dated_cargoes if any(each in c.due_periods for each in periods)
        ]
        names = list(dict.fromkeys([*due, *with_terms]))
        chosen = self._cargo.value()
        if chosen not in names or (nodes != self._nodes and chosen not in (with_terms or names)):
            chosen = next(iter(with_terms or names), None)
        self._nodes = nodes
        self._cargo.offer((name, name) for name in names)
        self._cargo.setVisible(bool(names))
        if with_terms:
            self._note.setText(_("Set here for {cargoes}.").format(cargoes=show_list(with_terms)))
        elif names:
            self._note.setText(_("Give a cargo another price or cancellation cost here."))
        else:
            self._note.setText(_("No cargo is due in this period."))
        if names:
            self._cargo.set_value(chosen)
        self._show_figures()

    def point_at_fault(self, node_id: int) -> None:
        """Show the cargo that a problem of the node names."""
        node = self._document.instance.tree[node_id]
        problems = self._document.problems.by_node.get(node_id, [])
        messages = " ".join(problem.message for problem in problems)
        if named := [terms.cargo for terms in node.terms if terms.cargo in messages]:
            self._cargo.set_value(max(named, key=len))
            self._show_figures()

    def _show_figures(self) -> None:
        instance, name = self._document.instance, self._cargo.value()
        cargo = instance.cargo(name) if name is not None else None
        concerned = nodes_concerned(instance, self._nodes, name) if name is not None else []
        holders = instance.tree.with_terms().intersection(concerned)
        held = {node_id: instance.tree[node_id].terms_for(name) for node_id in holders}
        terms = set(held.values())
        if len(holders) < len(concerned):
            terms.add(None)
        priced = {node_id for node_id, each in held.items() if each and each.price is not None}
        others = (node_id for node_id in concerned if node_id not in priced)
        for row, figure, usual in (
            (
                self.price,
                "price",
                prices_without_terms(instance, cargo, others) if cargo else set(),
            ),
            (
                self.cancel_cost,
                "cancel_cost",
                {cargo.cancel.cost} if cargo and cargo.cancel else set(),
            ),
        ):
            given = {getattr(each, figure, None) for each in terms}
            values = {each for each in given if each is not None}
            values |= usual if None in given else set()
            row.set_visible(bool(values))
            if values:
                own, inherited = given != {None}, None in given
                origin = _("set here") if own else _("from the cargo")
                unit = unit_text(instance, "price")
                row.show_values(values, unit, origin, own=own, inherited=inherited)

    def _set(self, figure: Literal["price", "cancel_cost"], value: float | None) -> None:
        instance = self._document.instance
        nodes = [node_id for node_id in self._nodes if node_id in instance.tree]
        steps = set_term(instance, nodes, Term(self._cargo.value(), figure), value)
        self._document.edit(_("Change terms"), steps)
