"""Each element's attributes: how they are read, and in which order they are written."""

import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any

from fuelplan_gui.formats.numbers import (
    quoted,
    read_number,
    read_probability,
    read_share,
    read_sizes,
    read_truth,
    read_whole,
)
from fuelplan_gui.instance.assumed_prices import PRICE_LABELS
from fuelplan_gui.instance.calendar import TIME_STEPS, YEARS, TimeStep
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.instance.recipe import read_branches
from fuelplan_gui.language import _

FORMAT_VERSION = 1
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
SCHEMA_LOCATION = "{http://www.w3.org/2001/XMLSchema-instance}noNamespaceSchemaLocation"


@dataclass(frozen=True)
class Attribute:
    """How one XML attribute is read.

    `stand_in` replaces an unreadable value, so that the rest can still be checked. Where it can be,
    it is itself invalid, and so the checks draw no conclusions from it.
    """

    read: Callable[[str], Any]
    stand_in: object
    required: bool = False


def _read_version(text: str) -> int:
    if read_whole(text) != FORMAT_VERSION:
        message = _("There is no format version {version}; expected {known}.")
        raise InputError(message.format(version=text.strip(), known=FORMAT_VERSION))
    return FORMAT_VERSION


def legal_text(text: str) -> str:
    """XML cannot hold most control characters, which a paste may bring in."""
    return _NOT_XML.sub("\ufffd", text)


def read_day(text: str, years: range = YEARS) -> date:
    """Read year-month-day, the only form that has one reading."""
    parts = re.fullmatch(r"(\d{4})-(\d\d?)-(\d\d?)", text.strip(), re.ASCII)
    if parts and int(parts[1]) in years:
        with suppress(ValueError):
            return date(*map(int, parts.groups()))
    message = _("{text} is not a date; expected year-month-day, such as 2027-03-01.")
    raise InputError(message.format(text=quoted(text)))


def read_past_day(text: str) -> date:
    """Read a day of a history, which may go back before 1900."""
    return read_day(text, range(1000, YEARS.stop))


def _read_extra_weeks(text: str) -> tuple[tuple[date, float], ...]:
    words = text.split()
    if len(words) % 2:
        message = _("Expected a date and a value for each week, such as 2029-12-24 17.5.")
        raise InputError(message)
    weeks = zip(map(read_past_day, words[::2]), map(read_number, words[1::2]), strict=True)
    return tuple(sorted(dict(weeks).items()))


def _read_step(text: str) -> TimeStep:
    for step in TIME_STEPS:
        if text.strip().lower() == step:
            return step
    raise InputError(
        _('{text} is not a step; expected "month" or "week".').format(text=quoted(text))
    )


def read_assumed(text: str) -> dict[str, float]:
    """Read prices written as "emergency-price=1380 disposal-price=345"."""
    prices = {}
    for entry in text.split():
        name, sign, figure = entry.partition("=")
        if name not in PRICE_LABELS or not sign:
            message = _("{text} is not an assumed price; expected NAME=FIGURE, for one of {names}.")
            raise InputError(message.format(text=quoted(entry), names=", ".join(PRICE_LABELS)))
        prices[name] = read_number(figure)
    return prices


def assumed_text(prices: Mapping[str, float]) -> str:
    return " ".join(
        f"{name}={number_text(prices[name])}" for name in PRICE_LABELS if name in prices
    )


def _read_positive(text: str) -> float:
    if (number := read_number(text)) <= 0:
        raise InputError(_("In demand = max(0, a − b × inflow), a and b must be above 0."))
    return number


_TEXT = Attribute(str.strip, "")
_NAME = Attribute(str.strip, "", required=True)
_NUMBER = Attribute(read_number, math.nan)
_FIGURE = Attribute(read_number, math.nan, required=True)
_SHARE = Attribute(read_share, math.nan, required=True)
_POSITIVE = Attribute(_read_positive, 1.0, required=True)
_WHOLE = Attribute(read_whole, None)
_COUNT = Attribute(read_whole, 0, required=True)
_VALUES = dict.fromkeys(PARAMETERS, _NUMBER)
_CARGO = {
    "id": _NAME,
    "supplier": _TEXT,
    "period": _COUNT,
    "arrives": Attribute(read_day, None),
    "every": _WHOLE,
    "ships": Attribute(read_whole, 1),
    "last-period": _WHOLE,
    "price": _FIGURE,
    "premium": _NUMBER,
    "sizes": Attribute(read_sizes, (math.nan,)),
    "volume": _NUMBER,
    "required": Attribute(read_truth, False),
    "lead-time": _WHOLE,
    "lead-days": _WHOLE,
    "notice": Attribute(read_whole, 0),
    "notice-days": _WHOLE,
    "tolerance": Attribute(read_share, math.nan),
    "fee": _NUMBER,
}

ATTRIBUTES: dict[str, dict[str, Attribute]] = {
    "fuelplan": {
        "version": Attribute(_read_version, 0, required=True),
        "name": _TEXT,
        "initial-stock": _FIGURE,
        "final-stock-value": _NUMBER,
        "final-stock-premium": _NUMBER,
        "short-penalty": _NUMBER,
        "volume-unit": _TEXT,
        "currency": _TEXT,
        "dismissed-cautions": Attribute(lambda text: tuple(text.split()), ()),
        "assumed": Attribute(read_assumed, {}),
        SCHEMA_LOCATION: _TEXT,
    },
    "defaults": _VALUES,
    "periods": {"start": Attribute(read_day, None), "step": Attribute(_read_step, None)},
    "period": {"label": _TEXT, **_VALUES},
    "import": _CARGO,
    "export": _CARGO,
    "cancel": {"cost": _NUMBER, "fee": _NUMBER},
    "delay": {"periods": _COUNT, "cost": _NUMBER, "fee": _NUMBER},
    "at-most": {"count": _COUNT},
    "at-least": {"count": _COUNT},
    "total-volume": {"min": _NUMBER, "max": _NUMBER, "penalty": _NUMBER},
    "delivered": {"cargo": _NAME},
    "ordered": {"cargo": _NAME},
    "cancelled": {"cargo": _NAME},
    "delayed": {"cargo": _NAME},
    "risk": {"weight": _SHARE, "tail": _SHARE},
    "history": {
        "start": Attribute(read_past_day, None, required=True),
        "step": Attribute(_read_step, None),
        "name": _TEXT,
        "extra-weeks": Attribute(_read_extra_weeks, ()),
    },
    "recipe": {
        "start": Attribute(read_day, None, required=True),
        "branches": Attribute(read_branches, (), required=True),
        "latest": _NUMBER,
        "fitted": Attribute(read_truth, False),
        "capacity": Attribute(_read_positive, None),
        "tree-digest": _TEXT,
    },
    "what-if": {
        "name": _NAME,
        "like": _WHOLE,
        "demand": Attribute(lambda text: tuple(map(read_number, text.split())), ()),
    },
    "late": {"cargo": _NAME, "days": _COUNT},
    "set": {"input": _NAME, "value": _FIGURE},
    "outcomes": {"tree-digest": _TEXT},
    "outcome": {
        "name": _NAME,
        "demand": _FIGURE,
        "probability": Attribute(read_probability, math.nan, required=True),
        "after": Attribute(lambda text: tuple(map(read_probability, text.split())), ()),
    },
    "hydro": {"a": _POSITIVE, "b": _POSITIVE},
    "node": {
        "name": _NAME,
        "probability": Attribute(read_probability, math.nan, required=True),
        **_VALUES,
    },
    "terms": {"cargo": _NAME, "price": _NUMBER, "cancel-cost": _NUMBER},
}
# A fixed price, and the premium over the index that may stand instead of it.
PREMIUMS = {"price": "premium", "final-stock-value": "final-stock-premium"}


@cache
def field_name(attribute: str) -> str:
    """Give the field of the instance's classes that holds an attribute."""
    return "schema_location" if attribute == SCHEMA_LOCATION else attribute.replace("-", "_")
