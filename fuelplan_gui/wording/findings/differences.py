"""An input that differs between two studies, in words."""

from fuelplan_gui.analysis.differences import Difference, Figure, InputChange
from fuelplan_gui.instance.checks.contract_checks import cargo_place
from fuelplan_gui.instance.checks.inspection import period_place
from fuelplan_gui.instance.checks.node_checks import node_place
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.rules import Rule
from fuelplan_gui.language import N_, _, show_number

_LABELS = {
    "initial-stock": N_("Initial stock"),
    "final-stock-value": N_("Value of the final stock"),
    "final-stock-premium": N_("Premium of the final stock"),
    "volume-unit": N_("Volume unit"),
    "currency": N_("Currency"),
    "periods": N_("Periods"),
    "start": N_("Start date"),
    "step": N_("Step"),
    "risk-weight": N_("Risk weight"),
    "risk-tail": N_("Risk tail"),
    "short-penalty": N_("Price on running short"),
    "ships": N_("Ships"),
    "supplier": N_("Supplier"),
    "arrives": N_("Arrives"),
    "lead-days": N_("Lead time in days"),
    "notice-days": N_("Notice in days"),
    "label": N_("Label"),
    "direction": N_("Direction"),
    "period": N_("Due period"),
    "every": N_("Repeats every"),
    "last-period": N_("Last period"),
    "price": N_("Price"),
    "premium": N_("Premium"),
    "fee": N_("Freight and port fee"),
    "tolerance": N_("Tolerance"),
    "sizes": N_("Sizes"),
    "volume": N_("Committed volume"),
    "required": N_("Required"),
    "lead-time": N_("Lead time"),
    "notice": N_("Notice"),
    "cancel-cost": N_("Cancellation cost"),
    "cancel-fee": N_("Cancellation fee"),
    "delay-cost": N_("Cost of a delay of {periods}"),
    "delay-fee": N_("Fee of a delay of {periods}"),
    "probability": N_("Probability"),
    "terms-price": N_("Price of {cargo}"),
    "terms-cancel-cost": N_("Cancellation cost of {cargo}"),
    **{attribute: parameter.label for attribute, parameter in PARAMETERS.items()},
}


def worded_change(change: InputChange) -> Difference:
    figures = (_figure(change, figure) for figure in (change.before, change.after))
    return Difference(_place(change), _label(change), *figures)


def show_input(figure: str | float | None) -> str:
    if figure is None or figure == "":
        return "—"
    return figure if isinstance(figure, str) else show_number(figure, 9)


def _place(change: InputChange) -> str:
    match change.which:
        case int(number):
            return period_place(number)
        case str(name):
            return cargo_place(name)
        case tuple(path):
            return node_place(path)
    return {"general": _("general"), "defaults": _("defaults"), "rule": _("rules")}[change.part]


def _label(change: InputChange) -> str:
    if isinstance(change.which, Rule):
        return change.which.sentence()
    if change.key == "whole":
        return _("The whole cargo") if change.part == "cargo" else _("The whole branch")
    attribute, detail = (change.key, "") if isinstance(change.key, str) else change.key
    return _(_LABELS[attribute]).format(periods=detail, cargo=detail)


def _figure(change: InputChange, figure: Figure) -> str | float | None:
    if change.key == "whole":
        return _("present") if figure else None
    if change.key == "direction":
        return _("import") if figure == "import" else _("export")
    if change.key == "step" and figure:
        return _("month") if figure == "month" else _("week")
    if isinstance(figure, bool):
        return _("yes") if figure else _("no")
    return "; ".join(map(show_exact, figure)) if isinstance(figure, tuple) else figure
