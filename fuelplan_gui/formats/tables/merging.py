"""Putting one table's cargoes or tree into an instance, and saying what that displaces."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from fuelplan_gui.formats.tables.cargo_import import CargoChoices, import_cargoes
from fuelplan_gui.formats.tables.cargo_table import FIELDS, cargo_table
from fuelplan_gui.formats.tables.grid import Grid
from fuelplan_gui.formats.tables.headings import Field
from fuelplan_gui.formats.tables.node_rows import to_branches
from fuelplan_gui.formats.tables.table import IGNORED, Table, TableChoices
from fuelplan_gui.formats.tables.tree_dates import check_heading_dates, dated_by_headings
from fuelplan_gui.formats.tables.tree_table import dated_columns, read_tree, tree_fields, tree_table
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import Place, Problem
from fuelplan_gui.instance.tree import Branch, ScenarioTree
from fuelplan_gui.language import _, ngettext, show_list, show_number

Content = Literal["cargoes", "tree"]
_ROWS_JUDGED = 500


@dataclass(frozen=True)
class Imported:
    """The instance as it would be. The one that it was made from is untouched."""

    instance: Instance
    warnings: list[Problem]


def table_of(content: Content, grid: Grid, choices: TableChoices | None = None) -> Table:
    return cargo_table(grid, choices) if content == "cargoes" else tree_table(grid, choices)


def fields_of(content: Content, table: Table) -> tuple[Field, ...]:
    """List every meaning that a column can be given."""
    return FIELDS if content == "cargoes" else tree_fields(table)


def likeliest(grids: Sequence[Grid], contents: Sequence[Content]) -> tuple[Grid, Content]:
    """Find the sheet, and what it holds, whose headings are best understood."""

    def understood(candidate: tuple[Grid, Content]) -> tuple[bool, int]:
        grid, content = candidate
        keys = set(table_of(content, grid.top(_ROWS_JUDGED)).mapping.values()) - {IGNORED}
        return is_understood(content, grid), len(keys)

    return max(((grid, content) for grid in grids for content in contents), key=understood)


def is_understood(content: Content, grid: Grid) -> bool:
    """Tell whether a heading names what only that kind of table has."""
    keys = set(table_of(content, grid.top(_ROWS_JUDGED)).mapping.values()) - {IGNORED}
    if content == "cargoes":
        # Dates and prices alone are a history.
        return bool(keys & {"price", "premium"} and keys - {"price", "premium", "period"})
    return "probability" in keys


def counts(instance: Instance) -> str:
    return _("Periods: {periods}. Cargoes: {cargoes}. Rules: {rules}. Nodes: {nodes}.").format(
        periods=instance.horizon,
        cargoes=show_number(len(instance.cargoes)),
        rules=show_number(len(instance.rules)),
        nodes=show_number(len(instance.tree)),
    )


def import_table(
    instance: Instance, content: Content, table: Table, choices: CargoChoices | None = None
) -> Imported:
    """Cargoes are added, each in the place of any of the same name. A tree replaces the old one."""
    table.drop_remarks()
    if not table.rows:
        table.error(_("There are no rows under the header."), table.header_row)
        table.finish()
    if content == "cargoes":
        return Imported(*import_cargoes(instance, table, choices or CargoChoices()))
    columns = dated_columns(table)
    check_heading_dates(instance, table, columns)
    result = with_tree(instance, to_branches(read_tree(table)))
    dated = dated_by_headings(result.instance, dict(columns.values()))
    return Imported(dated, [*table.problems, *result.warnings])


def with_tree(
    instance: Instance, branches: Sequence[Branch], labels: Sequence[str] = ()
) -> Imported:
    """The periods are made as many as the tree has, and take any labels that are given."""
    tree = ScenarioTree(branches)
    horizon = tree.height()
    periods = [*instance.periods, *[Period()] * horizon][:horizon]
    for index, label in enumerate(labels[:horizon]):
        periods[index] = replace(periods[index], label=label)
    losses = _losses(instance.tree)
    if horizon < instance.horizon:
        message = _(
            "The tree ends in period {last}, so later periods are removed with their values."
        )
        losses.append(message.format(last=horizon))
    return Imported(replace(instance, periods=tuple(periods), tree=tree), warnings_of(losses))


def warnings_of(messages: Sequence[str]) -> list[Problem]:
    return [Problem("warning", Place(), message) for message in messages]


def _losses(tree: ScenarioTree) -> list[str]:
    nodes = [tree[node_id] for node_id in tree.walk()]
    given = Counter(key for node in nodes for key in node.values)
    cargoes = dict.fromkeys(terms.cargo for node in nodes for terms in node.terms)
    losses = []
    if given:
        each = [
            ngettext("{key} on {count} node", "{key} on {count} nodes", count).format(
                key=f"{_(PARAMETERS[key].label)} ({key})", count=show_number(count)
            )
            for key, count in given.items()
        ]
        losses.append(
            _("These values go with the old nodes: {values}.").format(values=show_list(each, 14))
        )
    if cargoes:
        message = _("The terms of {cargoes} go with the old nodes.")
        losses.append(message.format(cargoes=show_list(cargoes)))
    return losses
