"""Whether today's orders rest on an emergency price that nobody typed.

The margin is what emergency fuel costs above the dearest cargo. The study is solved again with half
of it and with twice it.
"""

import threading
from dataclasses import dataclass, replace

from fuelplan_gui.analysis.order_reasons import seconds_for_a_rival
from fuelplan_gui.analysis.todays_choices import choices_of
from fuelplan_gui.instance.assumed_prices import EMERGENCY, assumed_prices
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.market import dearest_price
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.solving.child.process import SolverError, SolverProcess
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Order, Plan

_FACTORS = (0.5, 2)


@dataclass(frozen=True)
class OtherMargin:
    """Today's `orders` at another emergency `price`. They are None if no solve settled them."""

    factor: float
    price: float
    orders: tuple[Order, ...] | None
    changed: bool = False


def other_margins(
    instance: Instance,
    plan: Plan,
    options: SolveOptions,
    process: SolverProcess,
    stop: threading.Event | None = None,
) -> list[OtherMargin]:
    """Try both margins. There are none to try if the emergency price was typed."""
    price, dearest = assumed_prices(instance).get(EMERGENCY), dearest_price(instance)
    if price is None or dearest is None or price <= dearest or not plan.nodes:
        return []
    limit = options.time_limit
    seconds = seconds_for_a_rival(plan) if limit is None else limit / (2 * len(_FACTORS))
    options = replace(options, pins=plan.pins, time_limit=seconds)

    def solve(study: Instance, asked: SolveOptions) -> Plan:
        if seconds <= 0 or (stop and stop.is_set()):
            return Plan("no-plan")
        try:
            return process.solve(study, asked, stop=stop, explain=False)
        except (SolverError, InputError):
            return Plan("no-plan")

    def at(factor: float) -> OtherMargin:
        other = float(f"{dearest + factor * (price - dearest):.6g}")
        if factor > 1 and not any(node.emergency for node in plan.nodes.values()):
            # A plan that buys no emergency fuel stays the best when that fuel gets dearer.
            return OtherMargin(factor, other, plan.todays_orders)
        study = replace(instance, defaults={**instance.defaults, EMERGENCY: other})
        best = solve(study, options)
        if best.status != "optimal" and not best.orders_settled:
            return OtherMargin(factor, other, None)
        if set(best.todays_orders) != set(plan.todays_orders):
            # Other orders that only tie with the plan's are no reason to change them.
            kept = solve(study, replace(options, pins=choices_of(instance, plan))).objective
            cost = best.objective or 0.0
            if kept is None or kept > cost + 1e-9 * abs(cost):
                return OtherMargin(factor, other, best.todays_orders, changed=True)
        return OtherMargin(factor, other, plan.todays_orders)

    return [at(factor) for factor in _FACTORS]
