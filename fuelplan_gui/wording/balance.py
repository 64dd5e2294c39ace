"""The lines of the balance sheet, for the window and the reports."""

import math
from typing import Literal, NamedTuple

from fuelplan_gui.analysis.balance import FLOWS, Balance
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT, path_text
from fuelplan_gui.language import N_, _, show_chance, show_fixed, show_number, with_unit

Kind = Literal["volume", "money", "millions", "chance"]

_LINES: dict[str, tuple[str, Literal["volume", "money", "chance"]]] = {
    "opening_stock": (N_("Opening stock"), "volume"),
    "production": (N_("Production"), "volume"),
    "production_change": (N_("Production change"), "volume"),
    "imports": (N_("Imports"), "volume"),
    "emergency": (N_("Emergency fuel"), "volume"),
    "thermal_demand": (N_("Thermal demand"), "volume"),
    "other_demand": (N_("Other demand"), "volume"),
    "exports": (N_("Exports"), "volume"),
    "disposal": (N_("Disposal"), "volume"),
    "closing_stock": (N_("Closing stock"), "volume"),
    "stock_min": (N_("Minimum stock"), "volume"),
    "stock_max": (N_("Maximum stock"), "volume"),
    "chance_short": (N_("Chance of running short"), "chance"),
    "chance_below_minimum": (N_("Chance of going below the minimum"), "chance"),
    "chance_of_emergency": (N_("Chance of needing emergency fuel"), "chance"),
    "chance_full": (N_("Chance of full tanks"), "chance"),
    "cash": (N_("Cash spent"), "money"),
    "cash_so_far": (N_("Cash so far"), "money"),
}
_ALWAYS = ("opening_stock", "imports", "closing_stock", "cash", "cash_so_far")


class Line(NamedTuple):
    """One line of the stock balance. Only flows and cash have a `total`."""

    name: str
    label: str
    kind: Kind
    figures: list[float]
    total: float | None


def balance_title(instance: Instance) -> str:
    weekly = instance.calendar and instance.calendar.step == "week"
    return _("Week by week") if weekly else _("Month by month")


def balance_subject(instance: Instance, through: int) -> str:
    if through == ROOT:
        return _("Expected: the mean of all scenarios")
    is_leaf = instance.tree.depth(through) == instance.horizon
    text = _("Scenario {path}") if is_leaf else _("Expected after {path}")
    return text.format(path=path_text(instance.tree.path(through)))


def balance_lines(instance: Instance, balance: Balance) -> list[Line]:
    """A line with nothing in it is left out."""
    lines = []
    for name, (text, kind) in _LINES.items():
        figures = [period[name] for period in balance]
        if name in _ALWAYS or any(each and math.isfinite(each) for each in figures):
            if name in FLOWS:
                label = ("+ " if FLOWS[name] > 0 else "\N{MINUS SIGN} ") + _(text)
            else:
                label = with_unit(_(text), "" if kind == "chance" else instance.unit(kind))
            total = math.fsum(figures) if name in FLOWS or name == "cash" else None
            lines.append(Line(name, label, kind, figures, total))
    return lines


def in_millions(instance: Instance, lines: list[Line]) -> list[Line]:
    """Turn the lines of money into millions, if any sum reaches ten million."""
    if all(abs(each) < 1e7 for line in lines if line.kind == "money" for each in line.figures):
        return lines
    currency = instance.currency
    unit = _("million {currency}").format(currency=currency) if currency else _("millions")

    def turned(line: Line) -> Line:
        label, total = with_unit(_(_LINES[line.name][0]), unit), line.total and line.total / 1e6
        return Line(line.name, label, "millions", [each / 1e6 for each in line.figures], total)

    return [turned(line) if line.kind == "money" else line for line in lines]


def decimals_for(lines: list[Line], kind: Kind) -> int:
    """Choose the same decimals for all lines of a kind, so that their figures line up."""
    figures = [each for line in lines if line.kind == kind for each in line.figures]
    largest = max((abs(each) for each in figures if math.isfinite(each)), default=0)
    if largest >= 10_000 or all(each.is_integer() for each in figures if math.isfinite(each)):
        return 0
    return 4 if largest < 1 else 2 if largest < 100 or kind == "money" else 1


def show_figure(figure: float, kind: Kind, decimals: int) -> str:
    if kind == "chance":
        return show_chance(figure)
    return show_fixed(figure, decimals) if math.isfinite(figure) else show_number(figure)
