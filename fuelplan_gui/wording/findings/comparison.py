"""Two plans side by side, in words and tables."""

from fuelplan_gui.analysis.comparison import Comparison
from fuelplan_gui.analysis.decision import difference
from fuelplan_gui.analysis.solved import Solved
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import path_text
from fuelplan_gui.language import (
    _,
    show_amount,
    show_chance,
    show_money,
    show_number,
)
from fuelplan_gui.solving.instructions import actions_at
from fuelplan_gui.solving.plan import NodePlan, Order
from fuelplan_gui.wording.actions import action_phrase
from fuelplan_gui.wording.findings.differences import show_input, worded_change
from fuelplan_gui.wording.findings.section import (
    Section,
    caveat,
    cost_label,
    marked,
    money,
    show_change,
    show_signed,
)
from fuelplan_gui.wording.money import COST_LABELS
from fuelplan_gui.wording.no_plan import why_no_plan
from fuelplan_gui.wording.order_reasons import money_and_risk

# What to call the first plan, and the second.
Names = tuple[str, str]


def comparison_sections(comparison: Comparison, names: Names) -> list[Section]:
    """The verdict with the costs comes first. Parts in which nothing can be said are left out."""
    sides = (comparison.before, comparison.after)
    missing = [
        f"{name}: {why_no_plan(side.instance, side.plan)}"
        for name, side in zip(names, sides, strict=True)
        if not side.plan.nodes
    ]
    inputs = [_inputs(comparison, names)] if comparison.changes else []
    if missing:
        return [Section(_("Costs"), missing), *inputs]
    return [
        _costs(comparison, names),
        _orders(comparison, names),
        *inputs,
        _later_actions(comparison, names),
        _scenarios(comparison, names),
    ]


def _costs(comparison: Comparison, names: Names) -> Section:
    before, after = comparison.before, comparison.after
    plans, extra = (before.plan, after.plan), comparison.extra_cost or 0
    if extra > 0:
        verdict = _('"{second}" costs {amount} more than "{first}".')
    elif extra < 0:
        verdict = _('"{second}" costs {amount} less than "{first}".')
    else:
        verdict = _('"{second}" costs the same as "{first}".')
    verdict = verdict.format(
        first=names[0], second=names[1], amount=money(after.instance, abs(extra))
    )
    if before.instance.short_penalty or after.instance.short_penalty:
        paid = difference(after.plan.expected_cost, before.plan.expected_cost) or 0.0
        short = before.plan.chance_short() or 0.0, after.plan.chance_short() or 0.0
        verdict = _('With "{second}" in place of "{first}", {parts}.').format(
            first=names[0], second=names[1], parts=money_and_risk(after.instance, paid, short)
        )
    sentences = [caveat(verdict, all(plan.status == "optimal" for plan in plans))]
    if before.instance.horizon != after.instance.horizon:
        sentences.append(_("They cover different numbers of periods."))
    if cost_label(before.instance) != cost_label(after.instance):
        sentences.append(_("Only one of them puts a weight on risk."))

    def row(label: str, old: float | None, new: float | None) -> list[str]:
        costs = [
            marked(show_money(cost or 0), plan)
            for cost, plan in zip((old, new), plans, strict=True)
        ]
        return [label, *costs, show_change(difference(new, old), *plans)]

    rows = [["", *names, _("Difference")]]
    if any(side.instance.weighs_risk for side in (before, after)):
        rows.append(row(_("Risk-weighted cost"), *(plan.objective for plan in plans)))
    rows.append(row(_("Expected cost"), *(plan.expected_cost for plan in plans)))
    old, new = (plan.expected_costs() for plan in plans)
    rows += [
        row(f"  {_(label)}", old[kind], new[kind])
        for kind, label in COST_LABELS.items()
        if old[kind] or new[kind]
    ]
    return Section(_("Costs"), sentences, rows)


def _orders(comparison: Comparison, names: Names) -> Section:
    title = _("Today's orders")
    if not comparison.orders:
        return Section(title, [_("Today's orders are the same.")])
    before, after = comparison.before.instance, comparison.after.instance
    rows = [[_("Cargo"), *names]]
    rows += [
        [each.cargo, _order(before, each.before), _order(after, each.after)]
        for each in comparison.orders
    ]
    return Section(title, [], rows, text_columns=3)


def _order(instance: Instance, order: Order | None) -> str:
    if order is None:
        return _("no order")
    volume = show_amount(order.volume, instance.volume_unit)
    return _("{volume} for {period}").format(
        volume=volume, period=instance.period_phrase(order.period)
    )


def _inputs(comparison: Comparison, names: Names) -> Section:
    rows = [[_("Where"), _("Input"), *names]]
    rows += [
        [each.place, each.input, show_input(each.before), show_input(each.after)]
        for each in map(worded_change, comparison.changes)
    ]
    return Section(_("Inputs that differ"), [], rows, text_columns=4)


def _later_actions(comparison: Comparison, names: Names) -> Section:
    title = _("Later orders, cancellations and delays")
    if not comparison.later_actions:
        return Section(title, [_("They are the same at every node that both plans have.")])
    rows = [[_("Node"), *names]]
    rows += [
        [path_text(old.path), _actions(comparison.before, old), _actions(comparison.after, new)]
        for old, new in comparison.later_actions
    ]
    return Section(title, [], rows, text_columns=3)


def _actions(side: Solved, node: NodePlan) -> str:
    """Word a node's decisions, except today's orders, which have their own table."""
    kinds = ("cancel", "delay", "order", "sell") if node.path else ("cancel", "delay")
    later = (action for action in actions_at(side.instance, node) if action.kind in kinds)
    return "; ".join(action_phrase(side.instance, action) for action in later) or "—"


def _scenarios(comparison: Comparison, names: Names) -> Section:
    title = _("Cost by scenario")
    if not comparison.scenarios:
        return Section(title, [_("The two trees have no scenario in common.")])
    rows = [[_("Scenario"), _("Probability"), *names, _("Difference"), _("Change in final stock")]]
    for each in sorted(comparison.scenarios, key=lambda each: -abs(round(each.extra_cost, 6))):
        rows.append([
            path_text(each.path),
            show_chance(each.after.probability),
            show_money(each.before.cost_so_far),
            show_money(each.after.cost_so_far),
            show_signed(each.extra_cost),
            show_signed(difference(each.after.stock, each.before.stock) or 0, show_number),
        ])  # fmt: skip
    return Section(title, [_("The largest differences come first.")], rows)
