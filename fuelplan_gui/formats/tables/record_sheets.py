"""The study workbook's sheets for the record, the budget and the outcomes of its tree.

Rows of the record are turned into its XML and read as that is, so a wrong cell never keeps the
study from opening: its period is kept as text, and the planner is told.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from lxml import etree

from fuelplan_gui.formats import numbers
from fuelplan_gui.formats.tables.grid import cell_text, column_letters
from fuelplan_gui.formats.tables.headings import Field, field_named, title_of
from fuelplan_gui.formats.tables.sheets import MAX_CELL_LENGTH, Value
from fuelplan_gui.formats.tables.table import Table
from fuelplan_gui.formats.xml_attributes import legal_text
from fuelplan_gui.formats.xml_record import attributes_of, markup_of, read_record, text_of
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.outcome_recipe import OutcomeRecipe, RecipeOutcome
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.instance.record import COSTED_PARAMETERS, Record
from fuelplan_gui.language import N_

Row = Mapping[str, Value]

_IN_FORCE = "in-force:"
_NUMBER = Field("number", N_("Number"), "", N_("Which past period it is, counted from the oldest."))
_START = Field("start", N_("Start date"))
_DEMAND = Field("demand", N_("Thermal demand"))
_VOLUME, _PRICE, _CASH = (
    Field("volume", N_("Volume")),
    Field("price", N_("Price")),
    Field("cash", N_("Cash")),
)
# fmt: off
RECORD_FIELDS = {
    "record": (
        _NUMBER, _START, Field("label", N_("Label")), _DEMAND, Field("inflow", N_("Real inflow")),
        Field("other-demand", N_("Other demand")), Field("production", N_("Production")),
        Field("emergency", N_("Emergency fuel")), Field("disposal", N_("Disposal")),
        Field("opening-stock", N_("Opening stock")), Field("stock", N_("Closing stock")),
        Field("measured", N_("Was measured")), Field("penalty", N_("Penalty")),
        Field("forecast-mean", N_("Foreseen")), Field("forecast-low", N_("Lowest foreseen")),
        Field("forecast-high", N_("Highest foreseen")), Field("planned-stock", N_("Planned stock")),
        Field("planned-cash", N_("Planned cash")),
        Field(f"{_IN_FORCE}production", N_("Planned production")),
        *(Field(_IN_FORCE + name, PARAMETERS[name].label) for name in COSTED_PARAMETERS[1:]),
        Field("text", N_("Kept as text"), "", N_("A comment, or a part that could not be read.")),
    ),
    "past-cargoes": (
        _NUMBER, Field("cargo", N_("Cargo")), Field("direction", N_("Direction")),
        Field("supplier", N_("Supplier")), Field("status", N_("What became of it")),
        _VOLUME, _PRICE, _CASH, Field("due-in", N_("Periods until due")),
    ),
    "budget": (
        replace(_NUMBER, help=N_("Empty for a period that is still to come.")),
        _START, _DEMAND, _VOLUME, _PRICE, _CASH,
    ),
}
OUTCOME_FIELDS = (
    Field("outcome", N_("Outcome")), _DEMAND, Field("probability", N_("Probability")),
    Field("after", N_("Chances after each outcome"), "", N_("Empty, unless spells tend to last.")),
    Field("tree-digest", N_("Mark of the tree")),
)
_WORDS = {
    "status": (
        Field("advised", N_("Advised")), Field("ordered", N_("Ordered")),
        Field("delivered", N_("Delivered")), Field("cancelled", N_("Cancelled")),
        Field("delayed", N_("Delayed")),
    ),
    "direction": (Field("import", N_("import")), Field("export", N_("export"))),
    "measured": (Field("true", N_("yes")),),
}
# fmt: on
_TEXTS = {"start", "label", "cargo", "supplier", "text", *_WORDS}


def record_rows(study: Instance) -> dict[str, list[Row]]:
    """Give the rows of each of these sheets that the study needs."""
    record = study.record
    rows: dict[str, list[Row]] = {key: [] for key in RECORD_FIELDS}
    for number, period in enumerate(record.periods, start=1):
        rows["record"] += _kept_rows(record, number - 1)
        in_force = {_IN_FORCE + name: value for name, value in period.in_force.items()}
        rows["record"].append({**_row(number, period), **in_force})
        advised = title_of("advised", _WORDS["status"])
        rows["past-cargoes"] += [
            {**_row(number, each), "status": advised} for each in period.advised
        ]
        rows["past-cargoes"] += [_row(number, each) for each in period.cargoes]
        rows["budget"] += [_row(number, period.budget)] if period.budget else []
    rows["record"] += _kept_rows(record, len(record.periods))
    rows["budget"] += [_row(None, each) for each in record.budget]
    if recipe := study.outcome_recipe:
        rows["outcomes"] = [
            {
                "outcome": each.name,
                "demand": each.demand,
                "probability": each.probability,
                "after": "; ".join(map(number_text, each.after)),
                "tree-digest": recipe.tree_digest,
            }
            for each in recipe.outcomes
        ]
    return {key: each for key, each in rows.items() if each}


def _row(number: int | None, part: object) -> Row:
    row: dict[str, Value] = {"number": number}
    for name, value in attributes_of(part).items():
        if name in _WORDS:
            row[name] = title_of(text_of(value), _WORDS[name])
        else:
            row[name] = value.isoformat() if isinstance(value, date) else value
    return row


def _kept_rows(record: Record, position: int) -> Iterator[Row]:
    # Escaping can make a character seven long.
    most = MAX_CELL_LENGTH // 7
    for each in record.kept:
        if min(each.position, len(record.periods)) == position:
            yield from (
                {"text": each.text[at : at + most]} for at in range(0, len(each.text), most)
            )


def read_outcomes_sheet(study: Instance, table: Table) -> None:
    table.check_columns(OUTCOME_FIELDS, ["outcome", "demand", "probability"])
    outcomes = []
    for row in table.rows:
        chance = table.read(row, "probability", numbers.read_probability)
        try:
            parts = table.text(row, "after").split(";")
            after = tuple(numbers.read_probability(each) for each in parts if each.strip())
        except InputError as error:
            table.error(str(error), row, "after")
            continue
        name, demand = table.text(row, "outcome"), table.number(row, "demand")
        outcomes.append(RecipeOutcome(name, demand or 0.0, chance or 0.0, after))
    if outcomes:
        study.outcome_recipe = OutcomeRecipe(
            tuple(outcomes), table.text(table.rows[0], "tree-digest")
        )


def read_record_sheets(tables: Mapping[str, Table]) -> Record:
    """`tables` has those of the record's sheets that the workbook holds."""
    inside: dict[str, list[tuple[etree._Element, str]]] = defaultdict(list)
    for key in ("past-cargoes", "budget"):
        for element, place in _elements(tables[key], key) if key in tables else ():
            inside[str(element.attrib.pop("number", ""))].append((element, place))
    pieces: list[tuple[str, list[str]]] = []
    for element, place in _elements(tables["record"], "record") if "record" in tables else ():
        number, text = (str(element.attrib.pop(name, "")) for name in ("number", "text"))
        pieces += [(text, [place])] if text else []
        if element.attrib or len(element):
            own = inside.pop(number, []) if number else []
            element.extend(child for child, _place in own)
            pieces.append((markup_of(element), [place, *(each for _child, each in own)]))
    pieces += [(markup_of(each), [place]) for own in inside.values() for each, place in own]
    record = Record()
    for text, places in pieces:
        part = read_record(text)
        kept = []
        for each in part.kept:
            # A period's first line is its own, and each cargo has one after those in force.
            line = (each.line or 1) - 1 - ("<in-force" in text)
            place = places[min(max(0, line), len(places) - 1)]
            cause = f"{place}: {each.cause}" if each.cause else ""
            kept.append(replace(each, position=len(record.periods), cause=cause, line=None))
        record = Record(
            record.periods + part.periods, record.budget + part.budget, (*record.kept, *kept)
        )
    return record


def _elements(table: Table, sheet: str) -> Iterator[tuple[etree._Element, str]]:
    """Yield each row as an XML element, with its place in the workbook."""
    keys = {at: key for at, key in table.mapping.items() if table.column(key) == at}
    for row in table.rows:
        values = {}
        for column in table.grid.rows[row]:
            # A column that is not known makes its rows unreadable, so that nothing is dropped.
            key = keys.get(column, f"column-{column_letters(column)}")
            if text := _cell_as_xml(table, row, column, key):
                values[key] = text
        in_force = {k.removeprefix(_IN_FORCE): values.pop(k) for k in [*values] if _IN_FORCE in k}
        tag = {"record": "past", "past-cargoes": "dealt", "budget": "budgeted"}[sheet]
        if values.get("status") == "advised":
            tag = values.pop("status")
        element = etree.Element(tag, values)
        if in_force:
            etree.SubElement(element, "in-force", in_force)
        yield element, table.grid.problem("warning", "", row).place.name


def _cell_as_xml(table: Table, row: int, column: int, key: str) -> str:
    """Give a cell as XML would hold it. A cell that cannot be read stays as it was typed."""
    cell = table.cell(row, column)
    text = legal_text(cell.isoformat()[:10] if isinstance(cell, date) else cell_text(cell))
    if key in _WORDS:
        return field_named(text, _WORDS[key]) or text
    if key in _TEXTS:
        return text
    before = len(table.problems)
    figure = table.number(row, column)
    unreadable = len(table.problems) > before
    del table.problems[before:]
    return f"? {text}" if unreadable else "" if figure is None else number_text(figure)
