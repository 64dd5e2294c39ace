"""The workbook's sheets for the history that a study keeps, and for its recipe."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from itertools import pairwise
from statistics import median_low

from fuelplan_gui.formats.tables.headings import Field
from fuelplan_gui.formats.tables.sheets import Value
from fuelplan_gui.formats.tables.table import Table
from fuelplan_gui.formats.xml_attributes import read_day, read_past_day
from fuelplan_gui.instance.history import History, refuse_empty
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import Hydro, Recipe, read_branches, refuse_capacity
from fuelplan_gui.language import N_, _

# fmt: off
HISTORY_FIELDS = (
    Field("date", N_("Date"), "fecha", N_("The first day of the month or week.")),
    Field("value", N_("Value"), "valor", N_("Its thermal demand or inflow. Empty is a gap.")),
)
RECIPE_SETTINGS = (
    Field("start", N_("Start date"), "", N_("The first day of the tree's period 1.")),
    Field("branches", N_("Branches"), "",
          N_("Into how many outcomes each node splits: a number for each period.")),
    Field("latest", N_("Latest value"), "", N_("The value of the period before that one.")),
    Field("fitted", N_("Use the fitted model even with no latest value")),
    Field("a", N_("Demand with no inflow"), "", N_("Empty, if the history is of demand.")),
    Field("b", N_("Demand saved by a unit of inflow")),
    Field("tree-digest", N_("Mark of the tree"), "", N_("Tells whether it was edited by hand.")),
    Field("name", N_("Name of the history")),
    Field("capacity", N_("Plant capacity"), "",
          N_("The most thermal demand that a period can have.")),
)
# fmt: on


def history_rows(history: History) -> Iterator[Mapping[str, Value]]:
    dated = [(history.first_day(index), value) for index, value in enumerate(history.values)]
    for day, value in sorted([*dated, *history.extra_weeks], key=lambda each: each[0]):
        yield {"date": day.isoformat(), "value": value}


def recipe_values(recipe: Recipe, history: History | None) -> Mapping[str, Value]:
    return {
        "start": recipe.start.isoformat(),
        "branches": " ".join(map(str, recipe.branches)),
        "latest": recipe.latest,
        "fitted": _("yes") if recipe.fitted else None,
        "a": recipe.hydro.a if recipe.hydro else None,
        "b": recipe.hydro.b if recipe.hydro else None,
        "tree-digest": recipe.tree_digest,
        "name": history.name if history else None,
        "capacity": recipe.capacity,
    }


def read_history_sheet(instance: Instance, table: Table) -> None:
    """Rows may be added or come in any order. The days between them tell weeks from months."""
    table.check_columns(HISTORY_FIELDS, ["date", "value"])
    days = {row: day for row in table.rows if (day := day_in(table, row, "date", read_past_day))}
    if not days:
        return
    apart = [(b - a).days for a, b in pairwise(sorted(set(days.values())))]
    weekly = median_low(apart) <= 14 if apart else min(days.values()).day != 1
    history = History(min(days.values()), "week" if weekly else "month", ())
    values: dict[int, float | None] = {}
    extra: dict[date, float | None] = {}
    for row, day in sorted(
        days.items(), key=lambda each: (history.is_extra_week(each[1]), each[0])
    ):
        index = history.index_of(day)
        if index not in values:
            values[index] = table.number(row, "value")
        elif history.is_extra_week(day) and day not in extra:
            extra[day] = table.number(row, "value")
        else:
            table.error(_("An earlier row is of the same period."), row, "date")
    weeks = tuple(sorted((day, value) for day, value in extra.items() if value is not None))
    listed = tuple(map(values.get, range(max(values) + 1)))
    refuse_empty(listed)
    instance.history = replace(
        history, start=history.first_day(0), values=listed, extra_weeks=weeks
    )


def read_recipe_sheet(instance: Instance, table: Table, rows: Mapping[str, list[int]]) -> None:
    """`rows` are each setting's."""
    row = {field.key: rows.get(field.key, [0])[0] for field in RECIPE_SETTINGS}
    if instance.history:
        instance.history = replace(instance.history, name=table.text(row["name"], "value"))
    start = day_in(table, row["start"], "value")
    a, b = (table.number(row[key], "value") for key in "ab")
    capacity = table.number(row["capacity"], "value")
    place = row["branches"]
    try:
        branches = read_branches(table.text(place, "value"))
        place = row["a"] or row["b"]
        hydro = None if a is None and b is None else Hydro(a or 0, b or 0)
        place = row["capacity"]
        refuse_capacity(capacity)
    except InputError as error:
        table.error(str(error), place or None, "value")
        return
    if start:
        latest, fitted = table.number(row["latest"], "value"), table.truth(row["fitted"], "value")
        digest = table.text(row["tree-digest"], "value")
        instance.recipe = Recipe(start, branches, hydro, latest, bool(fitted), digest, capacity)


def day_in(table: Table, row: int, key: str, read: Callable[[str], date] = read_day) -> date | None:
    """Read a cell's date. Return None after reporting an error."""
    cell = table.cell(row, key)
    try:
        return read(cell.isoformat()[:10] if isinstance(cell, date) else table.text(row, key))
    except InputError as error:
        table.error(str(error), row or None, key)
        return None
