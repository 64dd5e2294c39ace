"""What a result amounts to, in the words that the window, the commands and the reports share."""

from collections.abc import Iterable, Sequence

from fuelplan_gui.analysis.cautions import Caution
from fuelplan_gui.analysis.supply import certain_emergency
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import (
    _,
    ngettext,
    show_amount,
    show_chance,
    show_date,
    show_number,
    show_percent,
)
from fuelplan_gui.solving.cargo_chances import cargo_chances
from fuelplan_gui.solving.instructions import actions_at
from fuelplan_gui.solving.options import DEFAULT_GAP, Pin
from fuelplan_gui.solving.plan import Order, Plan
from fuelplan_gui.wording.actions import action_phrase, own_deadline
from fuelplan_gui.wording.figures import show_volume
from fuelplan_gui.wording.no_plan import why_no_plan

# What has a greater chance than this will probably happen.
PROBABLE = 0.5 + 1e-9


def plan_title(instance: Instance) -> str:
    if instance.calendar is None and not instance.periods[0].label:
        return _("Today's plan")
    return _("Plan for {period}").format(period=instance.period_phrase(1))


def headline(plan: Plan, cautions: Sequence[Caution] = ()) -> str:
    if cautions and plan.status == "optimal" and not plan.pins:
        text = ngettext(
            "Optimal plan, with {count} caution",
            "Optimal plan, with {count} cautions",
            len(cautions),
        )
        return text.format(count=len(cautions))
    if plan.proof_failed:
        return _("The solver could not prove that this plan is the best")
    if plan.pins and plan.status == "optimal":
        return _("Best plan with the pinned orders")
    return {
        "optimal": _("Optimal plan"),
        "feasible": _("Stopped before the optimum was proved"),
        "infeasible": _("No plan can meet the limits"),
        "no-plan": _("Stopped before a plan was found"),
    }[plan.status]


def headline_while_solving(plan: Plan) -> str:
    if plan.orders_settled:
        return _("Today's orders are settled; still working on the cost…")
    return _("Best plan so far, still improving…")


def assurance(instance: Instance, plan: Plan) -> str:
    """Say how far the result can be trusted, or why there is none."""
    if not plan.nodes:
        return why_no_plan(instance, plan)
    if plan.proof_failed:
        advice = _(
            "Try the other solver, and look for figures far larger or smaller than the rest."
        )
        return f"{_gap_text(plan)} {advice}"
    if plan.orders_settled:
        settled = _("Every other choice of today's orders is ruled out.")
        return f"{settled} {_gap_text(plan)}"
    return _gap_text(plan)


def doubt(instance: Instance, plan: Plan) -> str:
    """Give the assurance where it belongs beside the headline. A proved plan's can wait."""
    proved = plan.status == "optimal" and (plan.gap or 0) <= DEFAULT_GAP
    return "" if proved else assurance(instance, plan)


def method_in_full(instance: Instance, plan: Plan) -> str:
    """Say how the plan was found, with the gap that the headline leaves out."""
    proof = "" if doubt(instance, plan) else assurance(instance, plan)
    return f"{method_text(plan)} {proof}".rstrip()


def _gap_text(plan: Plan) -> str:
    if plan.gap is None:
        return _("A better plan may exist.")
    if plan.status == "optimal" and plan.gap < 1e-9:
        return _("It is proved that no plan is better.")
    return _("Gap: no plan is more than {gap} better.").format(gap=show_percent(plan.gap, 2))


def method_text(plan: Plan) -> str:
    text = _("Found by {method} in {seconds} s.")
    return text.format(method=_(plan.method), seconds=show_number(round(plan.seconds, 2)))


def todays_orders(instance: Instance, plan: Plan, *, committed: bool = False) -> list[Order]:
    """Give the orders to place today, or else those that were placed already; earliest due
    first."""
    wanted = {cargo.id for cargo in instance.dated_cargoes if cargo.committed == committed}
    orders = [order for order in plan.todays_orders if order.cargo in wanted]
    return sorted(orders, key=lambda order: order.period)


def also_today(instance: Instance, plan: Plan) -> str:
    """Say what else cannot wait besides the orders. The text is empty if there is nothing."""
    return " ".join(filter(None, [_notices_today(instance, plan), emergency_ahead(instance, plan)]))


def emergency_ahead(instance: Instance, plan: Plan) -> str:
    if not (volume := certain_emergency(instance, plan)):
        return ""
    text = _("Whatever the demand, at least {volume} of emergency fuel is needed in {period}.")
    return text.format(volume=show_volume(instance, volume), period=instance.period_phrase(1))


def _notices_today(instance: Instance, plan: Plan) -> str:
    """Name the cancellations and delays whose notice runs out today, if there are any."""
    todays = actions_at(instance, plan.nodes[ROOT])
    notices = [action for action in todays if action.kind in ("cancel", "delay")]
    actions = "; ".join(action_phrase(instance, action) for action in notices)
    if actions and instance.calendar and not any(own_deadline(instance, a) for a in notices):
        date = show_date(instance.calendar.deadline(0))
        return _("Also today, by {date}: {actions}.").format(actions=actions, date=date)
    return _("Also today: {actions}.").format(actions=actions) if actions else ""


def committed_text(instance: Instance, plan: Plan) -> str:
    orders = todays_orders(instance, plan, committed=True)
    chances = cargo_chances(instance, plan) if orders else {}

    def about(order: Order) -> str:
        volume, cancelled = show_number(order.volume), chances[order.cargo].cancelled
        text = _("{volume}; probably cancelled, {chance}") if cancelled > PROBABLE else "{volume}"
        return text.format(volume=volume, chance=show_chance(cancelled))

    cargoes = ", ".join(f"{order.cargo} ({about(order)})" for order in orders)
    return _("Already committed: {cargoes}").format(cargoes=cargoes) if orders else ""


def order_terms(instance: Instance, order: Order, *, with_period: bool = True) -> str:
    cargo, calendar = instance.cargo(order.cargo), instance.calendar
    is_export = cargo and cargo.direction == "export"
    template = _("export, for {period}") if is_export else _("import, for {period}")
    terms = template.format(period=instance.period_phrase(order.period))
    if not with_period:
        terms = _("export") if is_export else _("import")
    if cargo and cargo.arrives:
        template = _("export, leaving on {date}") if is_export else _("import, arriving on {date}")
        terms = template.format(date=show_date(cargo.arrives))
    if cargo and cargo.supplier:
        terms = f"{cargo.supplier}; {terms}"
    if calendar is None or cargo is None:
        return terms
    # An order whose date has passed is planned as today's, but its date is still the true one.
    deadline = show_date(cargo.order_deadline(order.period, calendar))
    terms = _("{terms}; order by {date}").format(terms=terms, date=deadline)
    if cargo.notice_days is None or cargo.rights_lapsed or not (cargo.cancel or cargo.delays):
        return terms
    deadline = show_date(cargo.change_deadline(order.period, calendar))
    return _("{terms}; last notice on {date}").format(terms=terms, date=deadline)


def pins_text(instance: Instance, pins: Iterable[Pin]) -> str:
    """Say which orders are pinned. The text is empty if none is."""
    pinned = "; ".join(
        f"{pin.cargo} = {show_amount(pin.volume, instance.volume_unit)}"
        + (f" ({instance.period_name(pin.period)})" if pin.period else "")
        for pin in pins
    )
    text = _("Pinned orders: {pins}. Without them a better plan may exist.")
    return text.format(pins=pinned) if pinned else ""
