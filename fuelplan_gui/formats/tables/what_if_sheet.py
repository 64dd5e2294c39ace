"""The workbook's sheet for the what-ifs that a study keeps. Rows of one name are one what-if."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import zip_longest

from fuelplan_gui.formats.tables.headings import Field
from fuelplan_gui.formats.tables.sheets import Value
from fuelplan_gui.formats.tables.table import Table
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.language import N_, _

# fmt: off
WHAT_IF_FIELDS = (
    Field("name", N_("Name"), "", N_("Rows with the same name are one what-if.")),
    Field("like", N_("Past year"), "", N_("The year of the history that repeats.")),
    Field("demand", N_("Thermal demand"), "", N_("A row for each period, from the first on.")),
    Field("id", N_("Late cargo")),
    Field("days", N_("Days late")),
    Field("input", N_("Input"), "", N_("A name that a sweep takes, such as stock-max.")),
    Field("value", N_("Value")),
)
# fmt: on


def what_if_rows(what_ifs: Iterable[WhatIf]) -> Iterator[Mapping[str, Value]]:
    for each in what_ifs:
        for like, demand, late, change in zip_longest(
            [each.like], each.demand, each.late, each.changes
        ):
            row: dict[str, Value] = {"name": each.name, "like": like, "demand": demand}
            row["id"], row["days"] = late or (None, None)
            row["input"], row["value"] = change or (None, None)
            yield row


def read_what_ifs(table: Table) -> tuple[WhatIf, ...]:
    table.check_columns(WHAT_IF_FIELDS, ["name"])
    found: dict[str, WhatIf] = {}
    for row in table.rows:
        name = table.text(row, "name")
        each = found.get(name, WhatIf(name))
        if (like := table.whole(row, "like")) is not None:
            each = replace(each, like=like)
        if (demand := table.number(row, "demand")) is not None:
            each = replace(each, demand=(*each.demand, demand))
        cargo, days = table.text(row, "id"), table.whole(row, "days")
        if cargo and days is not None:
            each = replace(each, late=(*each.late, (cargo, days)))
        elif cargo or days is not None:
            table.error(_("Give both the late cargo and its days."), row, "days")
        changed, value = table.text(row, "input"), table.number(row, "value")
        if changed and value is not None:
            each = replace(each, changes=(*each.changes, (changed, value)))
        elif changed or value is not None:
            table.error(_("Give both the input and its value."), row, "value")
        found[name] = each
    return tuple(found.values())
