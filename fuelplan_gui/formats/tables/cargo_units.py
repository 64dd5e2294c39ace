"""The units that a table's headings name, held against those of the study."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.tables.grid import cell_text
from fuelplan_gui.formats.tables.questions import Question
from fuelplan_gui.formats.tables.table import Table
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import UnitKind
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.language import _

UNIT_KINDS: dict[str, UnitKind] = {
    **dict.fromkeys(("sizes", "volume"), "volume"),
    **dict.fromkeys(("price", "premium", "cancel-cost", "delay-cost"), "price"),
    **dict.fromkeys(("fee", "cancel-fee", "delay-fee"), "money"),
}


class _Unit(NamedTuple):
    """A multiple of a base: a barrel is 0.159 of the base "m3". Bases cannot be converted."""

    base: str
    size: float


# A US gallon is 231 cubic inches, and a barrel of oil is 42 of them.
_GALLON = 231 * 0.0254**3
# A bare $ or a cent is of whichever currency the study has.
_ANY = "$"
# fmt: off
_VOLUMES = {name: unit for names, unit in (
    ("m3 cbm cum", _Unit("m3", 1)),
    ("bbl bbls b barrel barrels barril barriles", _Unit("m3", 42 * _GALLON)),
    ("gal gallon gallons galon galones usg", _Unit("m3", _GALLON)),
    ("l lt lts litre litres liter liters litro litros", _Unit("m3", 0.001)),
    ("t mt tm ton tons tonne tonnes tonelada toneladas", _Unit("t", 1)),
    ("mmbtu", _Unit("mmbtu", 1)),
    ("mwh", _Unit("mwh", 1)),
) for name in names.split()}
_CURRENCIES = {name: unit for names, unit in (
    ("usd us$ u$s u$d dollar dollars dolar dolares", _Unit("usd", 1)),
    ("eur € euro euros", _Unit("eur", 1)),
    ("gbp £", _Unit("gbp", 1)),
    ("brl r$", _Unit("brl", 1)),
    ("$", _Unit(_ANY, 1)),
    ("c ¢ ct cts cent cents centavos", _Unit(_ANY, 0.01)),
    ("usc us¢", _Unit("usd", 0.01)),
    *((code, _Unit(code, 1)) for code in
      ("ars", "aud", "cad", "chf", "clp", "cny", "cop", "inr", "jpy", "mxn", "pen", "uyu", "zar")),
) for name in names.split()}
_MULTIPLES = {
    **dict.fromkeys(("k", "thousand", "thousands", "mil", "miles", "000", "000s", "1000"), 1e3),
    **dict.fromkeys(("mm", "million", "millions", "millon", "millones"), 1e6),
}
# fmt: on
_PER = re.compile(r"/|\bp[eo]r\b")
_TOKEN = re.compile(r"m3|\d+s?|[a-z$€£¢]+")
_CUBIC_METRES = re.compile(r"cubic met(?:re|er)s?|metros? cubicos?|m\^3")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_SIGN_IN_CELL = re.compile(r"US\$|U\$S|R\$|USD|EUR|[€£]")
_SAME = 1e-9


@dataclass(frozen=True, slots=True)
class UnitQuestion(Question):
    """A question about a column's unit.

    `factor` would turn its figures into the study's unit, and is None if that is not known.
    """

    column: int
    heading: str
    factor: float | None


def unit_questions(table: Table, instance: Instance) -> Iterator[UnitQuestion]:
    """Ask about each column whose unit is not the study's.

    A study that names no unit is taken to have the first that the table names.
    """
    columns = {at: UNIT_KINDS[key] for at, key in table.mapping.items() if key in UNIT_KINDS}
    named = {at: _units_of(table, at, kind) for at, kind in columns.items()}
    in_order = [named[at] for at in sorted(columns, key=lambda at: columns[at] != "volume")]
    money = _own(instance.currency, _CURRENCIES) or next((m for m, _v in in_order if m), None)
    volume = _own(instance.volume_unit, _VOLUMES) or next((v for _m, v in in_order if v), None)
    for at, kind in sorted(columns.items()):
        in_money, in_volume = _ratio(named[at][0], money), _ratio(named[at][1], volume)
        factor = None
        if in_money and in_volume:
            factor = in_money / in_volume if kind == "price" else in_money * in_volume
            if abs(factor - 1) < _SAME:
                continue
            factor = float(f"{factor:.7g}")
        heading = table.full_heading(at)
        own = instance.unit(kind) if instance.volume_unit or kind == "money" else ""
        problem = table.grid.problem(
            "warning", _message(heading, own, factor), table.header_row, at
        )
        yield UnitQuestion(
            "warning", problem.place, problem.message, "convert", at, heading, factor
        )


def is_flat(heading: str) -> bool:
    """Tell whether a heading names money that is not for each unit, as in "Cancellation (USD)"."""
    text = _tidied(heading)
    return not _PER.search(text) and _find(text, _CURRENCIES) is not None


def _message(heading: str, own: str, factor: float | None) -> str:
    if own:
        differs = _("The column {heading} is not in the study's unit, {unit}.")
    else:
        differs = _("The column {heading} is not in the unit of the other columns.")
    if factor is None:
        advice = _("Its figures need a factor, from a density or an exchange rate.")
    else:
        advice = _("Its figures need a factor of {factor}.").format(factor=show_exact(factor))
    return f"{differs.format(heading=quoted(heading), unit=own)} {advice}"


def _units_of(table: Table, column: int, kind: UnitKind) -> tuple[_Unit | None, _Unit | None]:
    """Find the currency and the unit of volume that a column names."""
    text = _tidied(table.full_heading(column)).replace("cpg", "c/gal")
    bracketed = " ".join(_BRACKETED.findall(text))
    if kind == "volume":
        return None, _find(bracketed, _VOLUMES) or _find(text, _VOLUMES, letters=False)
    above, *below = _PER.split(text, maxsplit=1)
    money = _find(above, _CURRENCIES, letters=bool(below))
    signs = (_SIGN_IN_CELL.search(cell_text(cell)) for cell in table.cells(column))
    money = money or next((_CURRENCIES[sign[0].casefold()] for sign in signs if sign), None)
    if kind == "money" or not below:
        return money, None
    per = re.split(r"[)\]]", below[0])[0].strip()
    if per in ("unit", "unidad", "u"):
        return money, None
    return money, _find(per, _VOLUMES) or (_own(per, _VOLUMES) if money else None)


def _own(label: str, known: dict[str, _Unit]) -> _Unit | None:
    """Read the study's own unit. A label that is not known counts as a base unit of its own."""
    text = _tidied(label).strip()
    return _find(text, known) or _Unit(text, 1) if text else None


def _find(text: str, known: dict[str, _Unit], *, letters: bool = True) -> _Unit | None:
    """Without `letters`, a lone letter is no unit: "Size B" is not in barrels."""
    tokens = [each for each in _TOKEN.findall(text) if letters or len(each) > 1 or each in "t$€£"]
    multiple = next((_MULTIPLES[each] for each in tokens if each in _MULTIPLES), 1.0)
    for token in tokens:
        if token in known and "m" not in tokens:
            return known[token]._replace(size=known[token].size * multiple)
        for prefix in ("k", "mm"):
            if token.startswith(prefix) and (unit := known.get(token.removeprefix(prefix))):
                return unit._replace(size=unit.size * _MULTIPLES[prefix])
        # The M of Mbbl is a thousand to some traders, and a million to others.
        if token in known or (token[0] == "m" and len(token) > 2 and token[1:] in known):
            return _Unit(f"m {token if token in known else token[1:]}", multiple)
    return None


def _ratio(given: _Unit | None, own: _Unit | None) -> float | None:
    if given is None or own is None:
        return 1.0
    dollars = _ANY in (given.base, own.base) and not {given.base, own.base} & {"eur", "gbp"}
    return given.size / own.size if given.base == own.base or dollars else None


def _tidied(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text[:200]).casefold().replace("_", " ")
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub(r"(?<=[a-z$])m3", " m3", _CUBIC_METRES.sub("m3", bare))
