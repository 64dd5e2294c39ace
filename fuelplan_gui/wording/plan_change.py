"""What an edit did to the cost and to today's orders."""

from fuelplan_gui.analysis.solved import Solved
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_chance, show_number, show_percent, show_sum
from fuelplan_gui.solving.plan import Order
from fuelplan_gui.wording import verdict


def plan_change(before: Solved, now: Solved) -> str:
    old_cost = before.plan.expected_cost or 0
    change = round((now.plan.expected_cost or 0) - old_cost, 6)
    amount = show_sum(abs(change), now.instance.currency)
    if old_cost:
        amount += f" ({show_percent(abs(change / old_cost))})"
    if change > 0:
        cost = _("{amount} more than the previous plan.").format(amount=amount)
    elif change < 0:
        cost = _("{amount} less than the previous plan.").format(amount=amount)
    else:
        cost = _("The same cost as the previous plan.")
    if before.instance.short_penalty or now.instance.short_penalty:
        old, new = (show_chance(each.plan.chance_short() or 0.0) for each in (before, now))
        risk = _("The tree's chance of running short goes from {before} to {after}.")
        cost += f" {risk.format(before=old, after=new)}" if old != new else ""
    return "\n".join([cost, *(order_changes(before, now) or [_("Today's orders are the same.")])])


def order_changes(before: Solved, now: Solved) -> list[str]:
    # Imported here, since the window loads this module as it starts.
    from fuelplan_gui.analysis import comparison

    sides = (before, now)
    placed_today = {o for each in sides for o in verdict.todays_orders(each.instance, each.plan)}
    lines = []
    for change in comparison.order_changes(before, now):
        old, new = (
            each if each in placed_today else None for each in (change.before, change.after)
        )
        if old or new:
            lines.append(_order_change(now.instance, change.cargo, old, new))
    return lines


def _order_change(instance: Instance, cargo: str, old: Order | None, new: Order | None) -> str:
    def text(order: Order | None) -> str:
        if order is None:
            return _("no order")
        moved = old and new and old.period != new.period
        period = f" ({instance.period_name(order.period)})" if moved else ""
        return show_number(order.volume) + period

    return f"{cargo}: {text(old)} → {text(new)}"
