"""The <history> and <recipe> elements."""

from collections.abc import Mapping, Sequence
from typing import Any

from fuelplan_gui.formats.numbers import read_number
from fuelplan_gui.instance.history import History, refuse_empty
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.instance.recipe import Hydro, Recipe
from fuelplan_gui.language import _

GAP = "NA"


def read_values(text: str) -> tuple[float | None, ...]:
    values: list[float | None] = []
    for number, word in enumerate(text.split(), start=1):
        try:
            values.append(None if word.upper() == GAP else read_number(word))
        except InputError as error:
            message = _("Value {number} of the history: {cause}")
            raise InputError(message.format(number=number, cause=error)) from None
    refuse_empty(values)
    return tuple(values)


def history_of(fields: Mapping[str, Any]) -> History | None:
    """Make a history from its attributes and values, or give None if it is absent or wrong."""
    start, step = fields.get("start"), fields.get("step", "month")
    if not (start and step and "values" in fields):
        return None
    return History(
        start, step, fields["values"], fields.get("name", ""), fields.get("extra_weeks", ())
    )


def recipe_of(fields: Mapping[str, Any], hydros: Sequence[Mapping[str, Any]]) -> Recipe | None:
    if not fields.get("start"):
        return None
    hydro = next((Hydro(each["a"], each["b"]) for each in hydros), None)
    return Recipe(hydro=hydro, **{name: each for name, each in fields.items() if name != "source"})


def values_text(history: History) -> str:
    """Write the values with a line for each year of months, or for each quarter of weeks."""
    words = [GAP if value is None else number_text(value) for value in history.values]
    width = 12 if history.step == "month" else 13
    lines = (" ".join(words[at : at + width]) for at in range(0, len(words), width))
    return "".join(f"\n    {line}" for line in lines) + "\n  "
