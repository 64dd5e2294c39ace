"""The text of fields and cells: showing it, reading it, and refusing what can never be right."""

import math
import re
from collections.abc import Callable

from fuelplan_gui.formats.numbers import (
    quoted,
    read_number,
    read_probability,
    read_share,
    read_whole,
)
from fuelplan_gui.formats.tables.cell_numbers import read_list
from fuelplan_gui.formats.tables.durations import Duration, read_duration, split_unit
from fuelplan_gui.instance.limits import MAX_MAGNITUDE, MAX_PERIODS, MAX_SHIPS
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import (
    REST,
    Probability,
    Quotient,
    exact,
    from_exact,
    show_exact,
)
from fuelplan_gui.language import _, localise, ngettext, show_number

# This matches a whole part of four digits or more, but no decimals and no part of a fraction.
_LONG_WHOLE_PART = re.compile(r"(?<![\d.,/])[1-9]\d{3,}(?![\d/])")
_ONE_GROUPED = re.compile(r"\d{1,3}([.,])\d{3}(\1\d{3})*([.,]\d+)?")


def with_thousands(text: str) -> str:
    """Separate the thousands of the figures in a text, without rounding them."""
    return _LONG_WHOLE_PART.sub(lambda digits: localise(f"{int(digits[0]):,}"), text)


def show_value(value: Probability, attribute: str = "") -> str:
    if attribute.endswith("-price") and value in (math.inf, -math.inf):
        return _("not possible")
    return _("unlimited") if value == math.inf else show_exact(value)


def show_range(low: float, high: float, attribute: str = "") -> str:
    first, last = show_value(low, attribute), show_value(high, attribute)
    return first if low == high else _("{low} to {high}").format(low=first, high=last)


def show_sizes(sizes: tuple[float, ...]) -> str:
    # Alone, 20/30 would be read as two sizes.
    lone_fraction = len(sizes) == 1 and isinstance(sizes[0], Quotient)
    return "; ".join(map(show_exact, sizes)) + ";" * lone_fraction


def node_count(count: int) -> str:
    return ngettext("{count} node", "{count} nodes", count).format(count=show_number(count))


def scenario_count(count: int) -> str:
    return ngettext("{count} scenario", "{count} scenarios", count).format(count=show_number(count))


def read_price(text: str, decimal: str) -> float:
    value = read_number(text, decimal)
    _expect(abs(value) <= MAX_MAGNITUDE, _("{text} is too large."), text)
    return value


def read_amount(text: str, decimal: str) -> float:
    value = read_price(text, decimal)
    _expect(value >= 0, _("{text} is negative; expected 0 or more."), text)
    return value


def read_volume(text: str, decimal: str) -> float:
    value = read_price(text, decimal)
    _expect(value > 0, _("{text} is too small; expected more than 0."), text)
    return value


def read_amounts(text: str, decimal: str) -> tuple[float, ...]:
    listed = text + ";" if _ONE_GROUPED.fullmatch(text.strip()) else text
    amounts = read_list(listed, decimal)
    _expect(all(each >= 0 for each in amounts), _("{text} is negative; expected 0 or more."), text)
    _expect(all(each <= MAX_MAGNITUDE for each in amounts), _("{text} is too large."), text)
    return amounts


def read_volumes(text: str, decimal: str) -> tuple[float, ...]:
    sizes = read_amounts(text, decimal)
    _expect(all(size > 0 for size in sizes), _("Every size in {text} must be above 0."), text)
    _expect(len(set(sizes)) == len(sizes), _("{text} lists a size twice."), text)
    return sizes


def read_parameter(text: str, decimal: str) -> float | None:
    """Nothing means that the value is inherited."""
    if text.strip().casefold() in (_("unlimited"), "∞"):
        raise InputError(_("Only a maximum that is left empty at every level is unlimited."))
    if text.strip().casefold() == _("not possible"):
        raise InputError(_("Only a price that is left empty at every level makes it not possible."))
    return read_amount(text, decimal) if text.strip() else None


def parameter_reader(attribute: str) -> Callable[[str, str], float | None]:
    return _read_whole_parameter if PARAMETERS[attribute].unit == "count" else read_parameter


def _read_whole_parameter(text: str, decimal: str) -> float | None:
    return read_parameter(text, decimal) and float(read_whole(text, decimal))


def read_tolerance(text: str, decimal: str) -> float:
    value = read_share(text, decimal)
    message = _("{text} is not from 0 to under 100%. For a percentage, add the % sign.")
    _expect(0 <= value < 1, message, text)
    return value


def show_tolerance(share: float) -> str:
    percent = from_exact(100 * exact(share))
    return show_exact(share) if isinstance(percent, Quotient) else f"{show_exact(percent)}%"


def read_count(text: str, decimal: str) -> int:
    read_amount(text, decimal)
    return read_whole(text, decimal)


def read_periods(text: str, decimal: str) -> int:
    count = read_count(text, decimal)
    _expect(count <= MAX_PERIODS, _("{text} is too large."), text)
    return count


def read_time(text: str, decimal: str) -> Duration:
    """Read a number of periods, or a time with its unit, such as 30 days."""
    figure, unit = split_unit(text)
    return read_duration(text, decimal) if unit else Duration(read_periods(figure, decimal))


def read_ships(text: str, decimal: str) -> int:
    ships = read_whole(text, decimal)
    if not 1 <= ships <= MAX_SHIPS:
        message = _("The number of ships is {value}; expected a whole number from 1 to {most}.")
        raise InputError(message.format(value=ships, most=MAX_SHIPS))
    return ships


def read_length(text: str, decimal: str) -> int:
    read_volume(text, decimal)
    return read_periods(text, decimal)


def read_chance(text: str, decimal: str) -> Probability:
    """Read a probability, which may be 0."""
    value = read_probability(text, decimal)
    message = _("{text} is not between 0 and 1. For a percentage, add the % sign.")
    _expect(value == REST or 0 <= value <= 1, message, text)
    return value


def read_node_probability(text: str, decimal: str) -> Probability:
    value = read_chance(text, decimal)
    _expect(value != 0, _("{text} is too small; expected more than 0."), text)
    return value


def read_factor(text: str, decimal: str) -> float:
    value = read_share(text, decimal)
    _expect(value >= 0, _("{text} is negative; expected 0 or more."), text)
    _expect(value <= MAX_MAGNITUDE, _("{text} is too large."), text)
    return value


def read_weight(text: str, decimal: str) -> float:
    value = read_share(text, decimal)
    _expect(0 <= value < 1, _("{text} is not from 0 up to, but short of, 1 (100%)."), text)
    return value


def read_tail(text: str, decimal: str) -> float:
    value = read_share(text, decimal)
    _expect(0 < value <= 1, _("{text} is not above 0 and at most 1 (100%)."), text)
    return value


def read_node_name(text: str, _decimal: str = "") -> str:
    name = " ".join(text.split())
    _expect(bool(name), _("A node needs a name."), text)
    _expect("/" not in name, _('{text} has a "/", which separates the names in a path.'), text)
    return name


def _expect(holds: bool, message: str, text: str) -> None:
    if not holds:
        raise InputError(message.format(text=quoted(text)))
