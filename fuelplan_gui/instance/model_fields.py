"""Which fields of a study can change its plan, and which cannot.

A field counts as a part of the model unless it is named here. Editing one that is named leaves the
plan current, both in the window and in a saved file.
"""

from dataclasses import MISSING, fields
from functools import cache
from typing import Any

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance, Period

# The study's fields that no table or chart of a result shows.
REMARKS = frozenset(
    {"name", "notes", "dismissed_cautions", "what_ifs", "record", "schema_location", "sources"}
)
# By class, the fields that no solver reads.
NOT_SOLVED: dict[type, frozenset[str]] = {
    Instance: REMARKS
    | {"volume_unit", "currency", "assumed", "history", "recipe", "outcome_recipe"},
    Period: frozenset({"label"}),
    Cargo: frozenset({"supplier"}),
}


def model_fields(part: object) -> dict[str, Any]:
    """Give the fields of a study, or of a part of one, that solvers read.

    Fields at their defaults are left out, so a field that a later release adds is absent until
    someone sets it.
    """
    kind: type = type(part)
    return {
        name: value
        for name, default in _defaults(kind)
        if (value := getattr(part, name)) != default
    }


@cache
def _defaults(kind: type) -> tuple[tuple[str, object], ...]:
    return tuple(
        (each.name, each.default if each.default_factory is MISSING else each.default_factory())
        for each in fields(kind)
        if each.compare and each.name not in NOT_SOLVED.get(kind, ())
    )
