"""The inspector's fields: name, probability, parameters and terms of the selected nodes."""

from functools import partial
from itertools import groupby

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from fuelplan_gui.desktop.editors.add_button import add_parameter_button
from fuelplan_gui.desktop.editors.nodes.terms_rows import TermsRows
from fuelplan_gui.desktop.editors.nodes.value_row import ValueRow, add_across, origin_text
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.controls import ScrollingPage, faint_label, unit_text
from fuelplan_gui.desktop.widgets.entries import (
    parameter_reader,
    read_node_name,
    read_node_probability,
)
from fuelplan_gui.desktop.widgets.fields import ValueField
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.instance.edits.value_edits import set_on_nodes, spreads
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import Place
from fuelplan_gui.instance.quantity import REST
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _, show_chance


class NodeForm(QWidget):
    def __init__(self, document: Document, page: ScrollingPage) -> None:
        super().__init__()
        self._document, self._page = document, page
        self._nodes: list[int] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(4)
        self._grid.setVerticalSpacing(2)
        for column, stretch in enumerate((0, 3, 5)):
            self._grid.setColumnStretch(column, stretch)
        self._add_identity()
        self._add_parameters()
        self._terms = TermsRows(document, self._grid)

    def show_nodes(self, nodes: list[int], periods: set[int]) -> None:
        self._nodes, instance = nodes, self._document.instance
        period = min(periods) if len(periods) == 1 else None
        self._show_identity()
        shown, found = list(self._document.parameters), spreads(instance, self._nodes)
        self._show_only(shown)
        for attribute in shown:
            spread = found[attribute]
            origins = [origin_text(instance, origin, period) for origin in spread.origins]
            self._rows[attribute].show_values(
                spread.values,
                unit_text(instance, PARAMETERS[attribute].unit),
                origins[0] if len(origins) == 1 else _("from several"),
                own="node" in spread.origins,
                inherited=spread.origins != {"node"},
            )
        self._terms.show_nodes(self._nodes, periods)

    def go_to(self, place: Place) -> None:
        if place.attribute in PARAMETERS:
            self._document.parameters.add(place.attribute)
        fields: dict[str, QWidget] = {
            "name": self._name,
            "probability": self._probability,
            "terms": self._terms.price.field,
            "price": self._terms.price.field,
            "cancel-cost": self._terms.cancel_cost.field,
            **{attribute: row.field for attribute, row in self._rows.items()},
        }
        if place.attribute in fields:
            self._terms.point_at_fault(place.key)
            self._page.focus_on(fields[place.attribute])

    def _add_identity(self) -> None:
        self._name = ValueField(
            _("Name"), _("What this outcome is called. Siblings differ."), self._read_name, str
        )
        self._probability = ValueField(
            _("Probability"),
            _("The chance of this outcome once its parent has happened: 0.3, 30%, 1/3 or rest."),
            read_node_probability,
        )
        self._chance = faint_label(scale=0.8)
        self._chance.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        for row, field in enumerate((self._name, self._probability)):
            self._grid.addWidget(plain_label(field.accessibleName()), row, 0)
            self._grid.addWidget(field, row, 1, 1, 2 - row)
        self._grid.addWidget(self._chance, 1, 2)
        self._name.committed.connect(partial(self._set, "name", _("Name")))
        self._probability.committed.connect(partial(self._set, "probability", _("Probability")))

    def _add_parameters(self) -> None:
        self._rows: dict[str, ValueRow] = {}
        self._headings: dict[str, QWidget] = {}
        for group, parameters in groupby(PARAMETERS.values(), lambda each: each.group):
            self._headings[group] = plain_label(_(group), bold=True)
            add_across(self._grid, self._headings[group])
            for parameter in parameters:
                name, label = parameter.attribute, _(parameter.label)
                row = ValueRow(self._grid, label, _(parameter.help), parameter_reader(name), name)
                row.entered.connect(partial(self._set, name, label))
                self._rows[name] = row
        self._add = add_parameter_button(self._document, self._go_to_parameter)
        self._grid.addWidget(self._add, self._grid.rowCount(), 0, 1, 3, Qt.AlignmentFlag.AlignLeft)

    def _go_to_parameter(self, attribute: str) -> None:
        self._page.focus_on(self._rows[attribute].field)

    def _show_only(self, shown: list[str]) -> None:
        for attribute, row in self._rows.items():
            row.set_visible(attribute in shown)
        for group, heading in self._headings.items():
            heading.setVisible(any(PARAMETERS[each].group == group for each in shown))
        self._add.refresh()

    def _show_identity(self) -> None:
        tree = self._document.instance.tree
        nodes = [tree[node_id] for node_id in self._nodes]
        for field, values in (
            (self._name, {node.name for node in nodes}),
            (self._probability, {node.probability for node in nodes}),
        ):
            field.setPlaceholderText(_("varies") if len(values) > 1 else "")
            field.set_value(values.pop() if len(values) == 1 else None)
        lines = []
        if len(nodes) == 1:
            overall = share = 1.0
            for node_id in tree.lineage(self._nodes[0])[1:]:
                share = float(tree.child_shares(tree.parent(node_id))[node_id])
                overall *= share
            if nodes[0].probability == REST:
                lines.append(f"= {show_chance(share)}")
            if tree.parent(self._nodes[0]) != ROOT:
                lines.append(_("{chance} from today").format(chance=show_chance(overall)))
        self._chance.setText("\n".join(lines))

    def _read_name(self, text: str, _decimal: str) -> str:
        name = read_node_name(text)
        # Tried out here, so that the field itself shows a clash with a sibling.
        set_on_nodes(self._document.instance, {each: {"name": name} for each in self._targets()})
        return name

    def _targets(self) -> list[int]:
        return [node_id for node_id in self._nodes if node_id in self._document.instance.tree]

    def _set(self, attribute: str, label: str, value: object) -> None:
        steps = set_on_nodes(
            self._document.instance, {each: {attribute: value} for each in self._targets()}
        )
        text = _("Reset {parameter}") if value is None else _("Change {parameter}")
        self._document.edit(text.format(parameter=label), steps)
