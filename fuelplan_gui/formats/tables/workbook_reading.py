"""The whole instance from a workbook such as the export writes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any, cast

from fuelplan_gui.formats.numbers import quoted, read_share
from fuelplan_gui.formats.tables import headings, history_sheets, node_rows, record_sheets
from fuelplan_gui.formats.tables.cargo_dates import CargoDates, DateChoices
from fuelplan_gui.formats.tables.cargo_table import cargo_table, check_cargo_columns, read_cargoes
from fuelplan_gui.formats.tables.grid import Grid
from fuelplan_gui.formats.tables.headings import Field, field_named, match
from fuelplan_gui.formats.tables.hidden_rows import HiddenRows, settle_hidden
from fuelplan_gui.formats.tables.node_paths import read_path
from fuelplan_gui.formats.tables.table import Table, TableChoices
from fuelplan_gui.formats.tables.tree_table import read_tree, tree_table
from fuelplan_gui.formats.tables.what_if_sheet import WHAT_IF_FIELDS, read_what_ifs
from fuelplan_gui.formats.xml_attributes import FORMAT_VERSION, read_assumed, read_day
from fuelplan_gui.instance.calendar import Calendar, TimeStep
from fuelplan_gui.instance.checks.contract_checks import events_of_another_rule
from fuelplan_gui.instance.checks.instance_checks import check_record, value_and_premium
from fuelplan_gui.instance.instance import Instance, Period, Risk
from fuelplan_gui.instance.limits import refuse_above_limits
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError, Place, Problem, errors_in
from fuelplan_gui.instance.rules import Event, EventKind, Rule, RuleKind
from fuelplan_gui.instance.spelling import with_suggestion
from fuelplan_gui.instance.tree import ScenarioTree, Terms
from fuelplan_gui.language import _, show_month

_OWN_SHEETS = {"general", "defaults", "periods"}
# Without one of these an instance can still be solved, but is hardly the one that was meant.
_EASILY_MISSED = {"general", "defaults", "cargoes"}


def is_whole_instance(grids: Sequence[Grid]) -> bool:
    return len({field_named(grid.name, headings.SHEETS) for grid in grids} & _OWN_SHEETS) > 1


def from_workbook(
    grids: Sequence[Grid],
    decimal: str | None = None,
    hidden_rows: HiddenRows | None = None,
    dates: DateChoices | None = None,
) -> tuple[Instance, list[Problem]]:
    """Read a study, finished or not, with warnings. InputError lists every cell that is wrong."""
    # A study needs all its rows, so a filter on its own workbook is only a way of looking.
    grids = [settle_hidden(grid, hidden_rows or "keep") for grid in grids]
    return _Reader(grids, TableChoices(decimal=decimal), dates or DateChoices()).read()


class _Reader:
    def __init__(self, grids: Sequence[Grid], choices: TableChoices, dates: DateChoices) -> None:
        self._choices, self._dates = choices, dates
        self._instance = Instance()
        self._problems: list[Problem] = []
        self._nodes: node_rows.Nodes | None = {}
        self._grids: dict[str, Grid] = {}
        titles = [sheet.title() for sheet in headings.SHEETS]
        for grid in grids:
            key = field_named(grid.name, headings.SHEETS)
            if key is None or self._grids.setdefault(key, grid) is not grid:
                message = with_suggestion(_("This sheet is left out."), grid.name, titles)
                self._problems.append(grid.problem("warning", message))
        for sheet in headings.SHEETS:
            if sheet.key in _EASILY_MISSED and sheet.key not in self._grids:
                message = _('There is no sheet "{name}", so nothing of what it holds is set.')
                self._problems.append(
                    Problem("warning", Place(), message.format(name=sheet.title()))
                )

    def read(self) -> tuple[Instance, list[Problem]]:
        sheets: dict[str, tuple[tuple[Field, ...], Callable[[Table], None]]] = {
            "general": (headings.SETTING_FIELDS, self._general),
            "defaults": (headings.SETTING_FIELDS, self._defaults),
            "periods": (headings.PERIOD_FIELDS, self._periods),
            "cargoes": (headings.CARGO_FIELDS, self._cargoes),
            "rules": (headings.RULE_FIELDS, self._rules),
            "tree": (headings.NODE_FIELDS, self._tree),
            "terms": (headings.TERMS_FIELDS, self._terms),
            "history": (history_sheets.HISTORY_FIELDS, self._history),
            "recipe": (headings.SETTING_FIELDS, self._recipe),
            "what-ifs": (WHAT_IF_FIELDS, self._what_ifs),
            "outcomes": (record_sheets.OUTCOME_FIELDS, self._outcomes),
        }
        for key, (fields, read) in sheets.items():
            if key in self._grids:
                table = Table(self._grids[key], partial(match, fields=fields), self._choices)
                try:
                    read(table)
                    self._problems += table.problems
                except InputError as error:
                    self._problems += error.problems
        self._record()
        if errors_in(self._problems):
            raise InputError(self._problems)
        self._instance.tree = ScenarioTree(node_rows.to_branches(self._nodes or {}))
        return self._instance, self._problems

    def _general(self, table: Table) -> None:
        rows = _settings(table, headings.GENERAL_SETTINGS)

        def row(key: str) -> int:
            return rows.get(key, [0])[0]

        if (version := table.whole(row("version"), "value")) not in (None, FORMAT_VERSION):
            message = _(
                "The file is in format version {version}, and this Fuelplan reads version {known}. "
                "A newer file needs a newer Fuelplan."
            )
            table.error(message.format(version=version, known=FORMAT_VERSION), row("version"))
        if table.cell(row("initial-stock"), "value") is None:
            table.error(_("The initial stock is not given."), row("initial-stock") or None, "value")
        instance = self._instance
        instance.name = table.text(row("name"), "value")
        instance.volume_unit = table.text(row("volume-unit"), "value")
        instance.currency = table.text(row("currency"), "value")
        instance.initial_stock = table.number(row("initial-stock"), "value") or 0.0
        value, premium = (
            table.number(row(f"final-stock-{k}"), "value") for k in ("value", "premium")
        )
        instance.final_stock_value, instance.final_stock_premium = value or 0.0, premium
        if value is not None and premium is not None:
            table.error(value_and_premium(), row("final-stock-premium"), "value")
        instance.short_penalty = table.number(row("short-penalty"), "value") or 0.0
        instance.dismissed_cautions = tuple(table.text(row("dismissed-cautions"), "value").split())
        try:
            instance.assumed = read_assumed(table.text(row("assumed"), "value"))
        except InputError as error:
            table.error(str(error), row("assumed"), "value")
        instance.calendar = _calendar(table, row("start"), row("step"))
        for each in rows.get("notes", []):
            cell = table.cell(each, "value")
            instance.notes += cell if isinstance(cell, str) else table.text(each, "value")
        weight, tail = (
            table.read(row(k), "value", read_share) for k in ("risk-weight", "risk-tail")
        )
        if weight is not None and tail is not None:
            instance.risk = Risk(weight, tail)
        elif weight or tail:
            message = _("Give both the risk weight and the risk tail, or neither.")
            table.error(message, row("risk-weight") or row("risk-tail"), "value")

    def _what_ifs(self, table: Table) -> None:
        self._instance.what_ifs = read_what_ifs(table)

    def _defaults(self, table: Table) -> None:
        rows = _settings(table, headings.PARAMETER_FIELDS)
        given = {key: table.number(each[0], "value") for key, each in rows.items()}
        self._instance.defaults = {key: v for key, v in given.items() if v is not None}

    def _periods(self, table: Table) -> None:
        table.check_columns(headings.PERIOD_FIELDS, ["period"])
        refuse_above_limits(periods=len(table.rows))
        periods, labels = {}, _labels(table)
        for row in table.rows:
            number = table.whole(row, "period") or 0
            if number in periods or not 1 <= number <= len(table.rows):
                message = _("Number the periods from 1 to {last}, each once.")
                table.error(message.format(last=len(table.rows)), row, "period")
            given = {key: table.number(row, key) for key in PARAMETERS}
            periods[number] = Period(labels[row], {k: v for k, v in given.items() if v is not None})
        self._instance.periods = tuple(periods[number] for number in sorted(periods))

    def _cargoes(self, table: Table) -> None:
        table = cargo_table(table.grid, self._choices)
        check_cargo_columns(table)
        dates = CargoDates(table, self._instance, self._dates)
        self._instance = dates.instance
        due = {row: dates.due(row) for row in table.rows}
        self._instance.cargoes = read_cargoes(table, dates, due)
        self._problems += table.problems

    def _rules(self, table: Table) -> None:
        self._instance.rules = _read_rules(table)

    def _tree(self, table: Table) -> None:
        # Until it is read, terms cannot be blamed for naming no node.
        self._nodes = None
        if table.column("path") is not None:
            table.check_columns(headings.NODE_FIELDS, ["probability"])
            self._nodes = node_rows.read_nodes(table, node_rows.given_paths(table))
            return
        # The planner has put a tree of another layout in the template's place.
        table = tree_table(table.grid, self._choices)
        self._nodes = read_tree(table)
        self._problems += table.problems

    def _history(self, table: Table) -> None:
        history_sheets.read_history_sheet(self._instance, table)

    def _recipe(self, table: Table) -> None:
        rows = _settings(table, history_sheets.RECIPE_SETTINGS)
        history_sheets.read_recipe_sheet(self._instance, table, rows)

    def _outcomes(self, table: Table) -> None:
        record_sheets.read_outcomes_sheet(self._instance, table)

    def _record(self) -> None:
        tables = {
            key: Table(self._grids[key], partial(match, fields=fields), self._choices)
            for key, fields in record_sheets.RECORD_FIELDS.items()
            if key in self._grids and not self._grids[key].is_empty()
        }
        self._instance.record = record_sheets.read_record_sheets(tables)
        self._problems += check_record(self._instance)

    def _terms(self, table: Table) -> None:
        table.check_columns(headings.TERMS_FIELDS, ["path", "id"])
        nodes = self._nodes
        for row in table.rows:
            text = table.text(row, "path")
            path = read_path(text)
            price, cost = table.number(row, "price"), table.number(row, "cancel-cost")
            terms = Terms(table.text(row, "id"), price, cost)
            if nodes and path in nodes:
                nodes[path] = replace(nodes[path], terms=(*nodes[path].terms, terms))
            elif nodes is not None:
                table.error(
                    _("The tree has no node {path}.").format(path=quoted(text)), row, "path"
                )


def _calendar(table: Table, start_row: int, step_row: int) -> Calendar | None:
    step = cast(TimeStep | None, table.word(step_row, "value", headings.STEP_WORDS))
    cell = table.cell(start_row, "value")
    if cell is None:
        if step:
            table.error(_("A step needs the start date."), step_row, "value")
        return None
    try:
        text = cell.isoformat()[:10] if isinstance(cell, date) else table.text(start_row, "value")
        return Calendar(read_day(text), step or "month")
    except InputError as error:
        table.error(str(error), start_row, "value")
        return None


def _labels(table: Table) -> dict[int, str]:
    """Read each row's label.

    A spreadsheet turns "May 2027" into a date, so the firsts of months are read as months again.
    """
    days = {row: day for row in table.rows if isinstance(day := table.cell(row, "label"), date)}
    shown = show_month if all(day.day == 1 for day in days.values()) else date.isoformat
    return {
        row: shown(days[row]) if row in days else table.text(row, "label") for row in table.rows
    }


def _settings(table: Table, fields: tuple[Field, ...]) -> dict[str, list[int]]:
    """Find the rows of each setting. Only the notes may take several."""
    table.check_columns(headings.SETTING_FIELDS, ["setting", "value"])
    rows: dict[str, list[int]] = {}
    for row in table.rows:
        if table.cell(row, "setting") is None and table.cell(row, "value") is not None:
            table.error(_("This value has no name."), row, "setting")
        elif key := table.word(row, "setting", fields):
            if key in rows and key != "notes":
                table.error(_("It is also in row {row}.").format(row=rows[key][0]), row, "setting")
            rows.setdefault(key, []).append(row)
    return rows


def _read_rules(table: Table) -> tuple[Rule, ...]:
    """A rule's later rows may repeat its figures or leave them empty."""
    table.check_columns(headings.RULE_FIELDS, ["rule", "kind", "event", "id"])
    rules: dict[str, Rule] = {}
    name = ""
    for row in table.rows:
        name = table.text(row, "rule") or name
        if name not in rules and table.cell(row, "kind") is None:
            table.error(_("The rule's first row must give its kind."), row, "kind")
        kind = cast(RuleKind | None, table.word(row, "kind", headings.RULE_WORDS))
        figures = _rule_figures(table, row)
        rule = rules.setdefault(name, Rule(kind or "implies", **figures))
        if kind not in (None, rule.kind) or replace(rule, **figures) != rule:
            table.error(_("The rows of one rule differ in kind or figures."), row)
        elif rule.kind != "total-volume" and (misplaced := sorted(figures.keys() - {"count"})):
            table.error(_("Only a rule on total volume has this figure."), row, misplaced[0])
        if event := _rule_event(table, row, rule.kind):
            rules[name] = replace(rule, events=(*rule.events, event))
    return tuple(rules.values())


def _rule_figures(table: Table, row: int) -> dict[str, Any]:
    figures = {key: table.number(row, key) for key in ("min", "max", "penalty")}
    figures["count"] = table.whole(row, "count")
    return {key: figure for key, figure in figures.items() if figure is not None}


def _rule_event(table: Table, row: int, rule: RuleKind) -> Event | None:
    kind = cast(EventKind | None, table.word(row, "event", headings.EVENT_WORDS))
    cargo = table.text(row, "id")
    if cargo and table.cell(row, "event") is None:
        if rule == "total-volume":
            return Event("delivered", cargo)
        table.error(_("Say whether it is ordered, cancelled or delayed."), row, "event")
    if kind and (kind == "delivered") != (rule == "total-volume"):
        table.error(events_of_another_rule(), row, "event")
    return Event(kind, cargo) if kind else None
