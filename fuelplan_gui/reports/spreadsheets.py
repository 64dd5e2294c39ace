"""The plan as a workbook, and as one CSV table with a row for each node."""

from dataclasses import replace

from fuelplan_gui.analysis.cautions import cautions_of
from fuelplan_gui.analysis.order_values import value_of
from fuelplan_gui.formats.tables import csv_writing, sheets
from fuelplan_gui.formats.tables.sheets import MAX_CELL_LENGTH, Sheet, Value, number_format
from fuelplan_gui.instance.tree import ROOT, path_text
from fuelplan_gui.language import _, with_unit
from fuelplan_gui.reports.analysis_sheets import analysis_sheets
from fuelplan_gui.reports.balance_sheet import balance_sheet
from fuelplan_gui.reports.contents import Report
from fuelplan_gui.reports.node_table import (
    NODE_COLUMNS,
    Row,
    added_columns,
    node_headings,
    node_row,
    nodes_by_period,
)
from fuelplan_gui.reports.outlook_pages import outlook_sheet
from fuelplan_gui.reports.record_pages import record_sheets
from fuelplan_gui.solving.cargo_chances import cargo_chances
from fuelplan_gui.solving.instructions import instructions
from fuelplan_gui.wording import verdict
from fuelplan_gui.wording.actions import instruction_sentence
from fuelplan_gui.wording.balance import balance_title
from fuelplan_gui.wording.cautions import caution_text, marked_caution
from fuelplan_gui.wording.order_reasons import value_text
from fuelplan_gui.wording.outlook_summary import outlook_parts
from fuelplan_gui.wording.rules_of_thumb import advice_sentence, term_meanings
from fuelplan_gui.wording.summary import (
    assumed_part,
    further_parts,
    main_parts,
    order_lines,
    why_no_order,
)
from fuelplan_gui.wording.supply import headline_supply, supply_in_full

_CHANCE = "0.0%"


def to_xlsx(report: Report) -> bytes:
    names = [*NODE_COLUMNS, *added_columns(report.instance)]
    rows = [[row[name] for name in names] for row in _node_rows(report)]
    nodes = Sheet(_("Nodes"), node_headings(names), rows, {2: "0.00%"})
    parts = (_summary, _orders, _instructions, _cargoes, _scenarios)
    instance, plan = report.instance, report.plan
    released = [*(part(report) for part in parts), nodes, _what_to_do(report)]
    balances = [balance_sheet(instance, plan, ROOT, balance_title(instance))]
    if report.chosen != ROOT:
        balances.append(balance_sheet(instance, plan, report.chosen, _("Selected scenario")))
    outlook = [outlook_sheet(report.outlook)] if report.outlook else []
    book = [*released, *balances, *outlook, *record_sheets(instance), *analysis_sheets(report)]
    return sheets.to_xlsx([_with_formats(each) for each in book], first_shown=len(released))


def _with_formats(sheet: Sheet) -> Sheet:
    """Give each column of figures that has no format one that suits its largest figure."""
    formats = {}
    for column in range(len(sheet.headings)):
        cells = (row[column] for row in sheet.rows if column < len(row))
        formats[column] = number_format([each for each in cells if isinstance(each, int | float)])
    return replace(sheet, formats=formats | dict(sheet.formats))


def to_csv(report: Report, style: csv_writing.CsvStyle) -> bytes:
    """The origin is in columns, not in a preamble, so that any program reads the file as it is."""
    origin, added, standing = report.origin(), added_columns(report.instance), _standing(report)
    rows = (
        [
            *(row[name] for name in NODE_COLUMNS),
            *origin.values(),
            *(row[name] for name in added),
            *standing.values(),
        ]
        for row in _node_rows(report)
    )
    headings = [*node_headings(NODE_COLUMNS), *origin, *node_headings(added), *standing]
    return csv_writing.to_csv(headings, rows, style)


def _standing(report: Report) -> dict[str, Value]:
    """Give the figures and cautions that a reader needs, and cannot add up from the rows."""
    instance, plan = report.instance, report.plan
    cautions = " ".join(caution_text(instance, each) for each in cautions_of(instance, plan))
    figures = supply_in_full(instance, plan) + headline_supply(instance, plan)[1:]
    heading = _("Whole plan: {figure}")
    return {_("Cautions"): cautions} | {
        heading.format(figure=each.label): each.value for each in figures
    }


def _node_rows(report: Report) -> list[Row]:
    instance, plan = report.instance, report.plan
    return [node_row(instance, plan, node) for node in nodes_by_period(instance)]


def _summary(report: Report) -> Sheet:
    instance, plan = report.instance, report.plan
    rows: list[list[Value]] = [[report.name], [verdict.headline(plan)], [], [_("Order today")]]
    rows += _todays_orders(report) or [
        [_("Order nothing today."), None, None, why_no_order(instance, report.reasons)]
    ]
    if changes := verdict.also_today(instance, plan):
        rows.append([changes])
    rows += [[marked_caution(instance, each)] for each in cautions_of(instance, plan)]
    units = {"money": instance.currency, "volume": instance.volume_unit, "chance": ""}
    formats = {(at, 1): number_format(row[1:2]) for at, row in enumerate(rows)}
    titles = [0, 3]
    units |= {"sum": instance.currency, "price": instance.unit("price")}
    for part in (
        *(outlook_parts(report.outlook) if report.outlook else ()),
        *main_parts(instance, plan, in_full=True),
        *filter(None, [assumed_part(instance, report.margins)]),
        *further_parts(instance, plan, in_full=True),
    ):
        rows += [[], [part.title, None, None, part.aside or None]]
        titles.append(len(rows) - 1)
        for each in part.figures:
            formats[len(rows), 1] = (
                _CHANCE if each.kind == "chance" else number_format([each.value])
            )
            rows.append(
                [
                    each.label,
                    each.value,
                    units[each.kind],
                    each.note or (each.kind == "chance" and each.text) or None,
                ]
            )
        rows += [[part.remark]] if part.remark else []
    rows += [[], [_("Where these figures come from")]]
    titles.append(len(rows) - 1)
    for label, fact in report.origin().items():
        formats[len(rows), 1] = "0.00%"
        rows.append([label, fact])
    headings = [_("Item"), _("Value"), _("Unit"), _("Note")]
    headings += [
        with_unit(_("Price"), instance.unit("price")),
        with_unit(_("Value of the order"), instance.currency),
        _("Reason"),
    ]
    return Sheet(_("Summary"), headings, rows, bold_rows=titles, cell_formats=formats)


def _todays_orders(report: Report) -> list[list[Value]]:
    instance, plan = report.instance, report.plan
    rows: list[list[Value]] = []
    for line in order_lines(instance, plan, report.reasons):
        for order in line.orders:
            value, note = value_of(instance, plan, order), verdict.order_terms(instance, order)
            if value.varies or value.fee:
                note = f"{note}; {value_text(instance, value)}"
            reason = line.reason if order is line.orders[-1] else ""
            figures = value.price, value.value
            rows.append([order.cargo, order.volume, instance.volume_unit, note, *figures, reason])
    return rows


def _what_to_do(report: Report) -> Sheet:
    instance = report.instance
    rows: list[list[Value]] = [
        [instance.period_name(each.period), each.probability, advice_sentence(instance, each)]
        for each in report.advice
    ]
    headings, notes = [_("When"), _("Chance"), _("Instruction")], term_meanings(report.advice)
    return Sheet(_("What to do"), headings, rows, {1: _CHANCE}, notes=notes)


def _orders(report: Report) -> Sheet:
    instance = report.instance
    cargoes = {cargo.id: cargo for cargo in instance.dated_cargoes}
    rows: list[list[Value]] = [
        [
            order.cargo,
            _("import") if cargoes[order.cargo].direction == "import" else _("export"),
            order.volume,
            instance.period_name(order.period),
            _("already committed") if cargoes[order.cargo].committed else path_text(node.path),
            node.probability,
        ]
        for node in sorted(report.plan.nodes.values(), key=lambda node: len(node.path))
        for order in node.orders
    ]
    headings = [_("Cargo"), _("Direction"), _("Volume"), _("Due"), _("Decided at"), _("Chance")]
    return Sheet(_("Orders"), headings, rows, {5: _CHANCE})


def _instructions(report: Report) -> Sheet:
    instance = report.instance
    rows: list[list[Value]] = [
        [instance.period_name(each.period), each.probability, instruction_sentence(instance, each)]
        for each in instructions(instance, report.plan)
    ]
    return Sheet(_("Instructions"), [_("When"), _("Chance"), _("Instruction")], rows, {1: _CHANCE})


def _cargoes(report: Report) -> Sheet:
    rows: list[list[Value]] = [
        [cargo, each.ordered, each.moves, each.delayed, each.cancelled, each.expected_volume]
        for cargo, each in cargo_chances(report.instance, report.plan).items()
    ]
    chances = [_("Ordered"), _("Arrives"), _("Delayed"), _("Cancelled")]
    headings = [_("Cargo"), *chances, _("Expected volume")]
    return Sheet(_("Cargoes"), headings, rows, dict.fromkeys(range(1, 5), _CHANCE))


def _scenarios(report: Report) -> Sheet:
    rows: list[list[Value]] = [
        [
            each.name,
            each.probability,
            each.cost,
            each.lowest_stock,
            each.final_stock,
            "\n".join(each.actions)[:MAX_CELL_LENGTH],
            each.cash,
            each.value_left,
        ]
        for each in report.scenarios()
    ]
    stocks = [_("Lowest stock"), _("Final stock")]
    headings = [_("Scenario"), _("Probability"), _("Cost"), *stocks, _("Actions after today")]
    headings += [_("Cash spent"), _("Value of the stock left")]
    return Sheet(_("Scenarios"), headings, rows, {1: "0.00%"})
