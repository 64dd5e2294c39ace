"""What a plan costs, by kind and at risk."""

from typing import Literal

from fuelplan_gui.analysis.inputs import risk_of
from fuelplan_gui.analysis.supply import cash_spent, expected_value_left, value_left
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import N_, _, show_percent, show_sum
from fuelplan_gui.solving.plan import NodePlan, Plan
from fuelplan_gui.wording.figures import Figure

COST_LABELS = {
    "imports": N_("Imports"),
    "exports": N_("Exports"),
    "cancellations": N_("Cancellations"),
    "delays": N_("Delays"),
    "increase": N_("Extra production"),
    "decrease": N_("Production given up"),
    "shortfall": N_("Stock below the minimum"),
    "excess": N_("Stock above the maximum"),
    "holding": N_("Holding stock"),
    "final-stock": N_("Value of the final stock"),
    "emergency": N_("Emergency fuel"),
    "disposal": N_("Disposal"),
    "fees": N_("Freight and port fees"),
    "penalty": N_("Fuel not taken"),
}


def money_figures(plan: Plan, kind: Literal["money", "sum"] = "money") -> list[Figure]:
    """Give the expected cost, as the cash that is spent less what the stock left is worth."""
    cost, left = plan.expected_cost or 0.0, expected_value_left(plan)
    return [
        Figure(_("Cash spent"), cost + left, kind),
        Figure(_("Value of the stock left"), left, kind),
        Figure(_("Expected cost"), cost, kind, _("cash less the stock left") if left else ""),
    ]


def scenario_cost_label(plan: Plan) -> str:
    """A cost net of the final stock can be below 0, which needs saying."""
    return _("Cash less stock left") if expected_value_left(plan) else _("Cost")


def cash_by_kind(plan: Plan) -> list[Figure]:
    """Give the expected cash of each kind that the plan incurs."""
    return [
        Figure(_(COST_LABELS[kind]), cost)
        for kind, cost in plan.expected_costs().items()
        if abs(cost) > 1e-9 and kind != "final-stock"
    ]


def risk_figures(instance: Instance, plan: Plan) -> list[Figure]:
    cash, tail = list(map(cash_spent, plan.scenarios().values())), risk_of(instance).tail
    worst = _("Mean of the worst {share}").format(share=show_percent(tail))
    net = _("cash less the stock left") if expected_value_left(plan) else ""
    figures = [
        Figure(_("Least cash in a scenario"), min(cash)),
        Figure(_("Most cash in a scenario"), max(cash)),
        Figure(worst, plan.tail_cost(tail), note=net),
    ]
    if (instance.risk or instance.short_penalty) and plan.objective is not None:
        unpaid = _("with the price on running short, which nobody pays")
        note = unpaid if instance.short_penalty else ""
        figures.append(Figure(_("Objective, with risk"), plan.objective, note=note))
    return figures


def spending_lines(instance: Instance, node: NodePlan) -> list[str]:
    """Say what is spent from today to the node.

    At a leaf, the value of the stock left has its own line, as in the summary.
    """
    cash, left = (show_sum(each(node), instance.currency) for each in (cash_spent, value_left))
    lines = [_("Cash spent: {amount}").format(amount=cash)]
    if value_left(node):
        lines.append(_("Value of the stock left: {amount}").format(amount=left))
    return lines
