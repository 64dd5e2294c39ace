"""Why each of today's orders is placed: the study is solved again without it, and compared."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from fuelplan_gui.analysis.consequences import Consequence, consequence_of
from fuelplan_gui.analysis.todays_choices import on_offer_today, ship_orders, twins_held
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.solving.child.process import SolverError, SolverProcess
from fuelplan_gui.solving.options import Pin, SolveOptions
from fuelplan_gui.solving.plan import Order, Plan
from fuelplan_gui.solving.reasons import Misses

# The key of the reason for ordering nothing. No cargo has this name.
NO_ORDER = ""
# With no time limit given, a solve gets this many times what the plan took, or the least below.
_PATIENCE = 5
_LEAST_SECONDS = 20.0
# Costs that agree to this share are the same cost, added up in another order.
_NOISE = 1e-10
# With a wide gap even an optimal solve leaves a difference in doubt. This much of it must be sure.
_SURE_SHARE = 0.95

Finding = Literal[
    "dearer", "cheaper", "same", "unsettled", "no-plan", "unsolved", "no-offer", "all-pinned"
]
Solve = Callable[[Instance, SolveOptions], Plan]


@dataclass(frozen=True)
class OrderReason:
    """How the best plan that decides otherwise compares, in the study's own objective.

    It costs `extra` more. If that is not `proved`, the true figure is `least` or more.
    Its order is `instead`: another size of a required cargo, or any order in place of none.
    With a price on running short, `money` is the part of `extra` that is paid, and `short` has the
    chance of running short in the plan and in the other.
    """

    finding: Finding
    extra: float = 0.0
    least: float = 0.0
    proved: bool = True
    instead: Order | None = None
    consequence: Consequence | None = None
    # With no plan: the stock limits that cannot be kept, if they are the cause.
    missed: Misses | None = None
    required: bool = False
    pinned: bool = False
    # The other plan has one ship fewer of several.
    one_of_several: bool = False
    money: float | None = None
    short: tuple[float, float] | None = None


OrderReasons = Mapping[str, OrderReason]


def find_reasons(
    instance: Instance,
    plan: Plan,
    options: SolveOptions,
    process: SolverProcess,
    stop: threading.Event | None = None,
) -> Iterator[tuple[str, OrderReason]]:
    """Yield the reason for each order as it is found.

    The options' time limit is for all of them together.
    """
    limit, started = options.time_limit, time.monotonic()
    subjects = subjects_of(instance, plan)

    def solve(subjects_left: int, study: Instance, asked: SolveOptions) -> Plan:
        seconds = seconds_for_a_rival(plan)
        if limit is not None:
            seconds = (limit - (time.monotonic() - started)) / subjects_left
        if seconds <= 0 or (stop and stop.is_set()):
            return Plan("no-plan")
        try:
            asked = replace(asked, time_limit=seconds, early_plans=False)
            return process.solve(study, asked, stop=stop)
        except SolverError:
            return Plan("no-plan")

    for done, subject in enumerate(subjects):
        in_its_time = partial(solve, len(subjects) - done)
        yield subject, reason_for(instance, plan, subject, options, in_its_time)


def seconds_for_a_rival(plan: Plan) -> float:
    """Give the time for solving a variant of the plan's study, where no limit was asked for."""
    return max(_LEAST_SECONDS, _PATIENCE * plan.seconds)


def subjects_of(instance: Instance, plan: Plan) -> list[str]:
    """List the cargoes that are ordered today, earliest due first, or else `NO_ORDER`.

    Of equal ships, only the last is listed.
    """
    offered = {cargo.id for cargo in on_offer_today(instance)}
    orders = sorted(plan.todays_orders, key=lambda order: order.period)
    groups = ship_orders(instance, (order for order in orders if order.cargo in offered))
    return [ships[-1].cargo for ships in groups] or [NO_ORDER]


def reason_for(
    instance: Instance, plan: Plan, subject: str, options: SolveOptions, solve: Solve
) -> OrderReason:
    """The plan's pins hold, but for one on the cargo itself."""
    others = tuple(pin for pin in plan.pins if pin.cargo != subject)

    def with_pin(pin: Pin, held: Iterable[Pin] = ()) -> Plan:
        pins = {each.cargo: each for each in (*held, *others, pin)}
        return solve(instance, replace(options, pins=tuple(pins.values())))

    cargo = instance.cargo(subject)
    if cargo is None:
        return _for_no_order(instance, plan, replace(options, pins=others), solve, with_pin)
    if required := cargo.required and _only_today(cargo):
        ordered = next(order.volume for order in plan.todays_orders if order.cargo == subject)
        sizes = [size for size in cargo.sizes if size != ordered]
    else:
        sizes = [0]
    twins = twins_held(instance, plan, subject)
    # With one ship fewer, those that stay may change their sizes.
    held = [pin for pin in twins if required or not pin.volume]
    rivals = [with_pin(Pin(subject, size), held) for size in sizes]
    reason = _compared(instance, plan, rivals, [subject])
    return replace(
        reason,
        required=required,
        pinned=others != plan.pins,
        one_of_several=any(pin.volume for pin in twins),
    )


def _for_no_order(
    instance: Instance,
    plan: Plan,
    options: SolveOptions,
    solve: Solve,
    with_pin: Callable[[Pin], Plan],
) -> OrderReason:
    offered, pinned = on_offer_today(instance), {pin.cargo for pin in plan.pins}
    free = [cargo for cargo in offered if cargo.id not in pinned]
    if not free:
        return OrderReason("all-pinned" if offered else "no-offer")
    # One rule asks for any of these at once. It cannot tell today's order from a later one.
    events = tuple(Event("ordered", cargo.id) for cargo in free if _only_today(cargo))
    any_order = replace(instance, rules=(*instance.rules, Rule("at-least", events, 1)))
    rivals = [solve(any_order, options)] if events else []
    windows = (cargo for cargo in free if not _only_today(cargo))
    rivals += [with_pin(Pin(cargo.id, size)) for cargo in windows for size in cargo.sizes]
    return _compared(instance, plan, rivals, [cargo.id for cargo in free])


def _only_today(cargo: Cargo) -> bool:
    return cargo.order_period(cargo.due_periods[-1]) == 0


def _compared(
    instance: Instance, plan: Plan, rivals: list[Plan], cargoes: Iterable[str]
) -> OrderReason:
    possible = [rival for rival in rivals if rival.status != "infeasible"]
    if not possible:
        reason = rivals[0].reason if len(rivals) == 1 else None
        return OrderReason("no-plan", missed=reason.missed if reason else None)
    found = [rival for rival in possible if rival.nodes]
    if not found:
        return OrderReason("unsolved", proved=False)
    best = min(found, key=lambda rival: rival.objective or 0.0)
    cost, other = plan.objective or 0.0, best.objective or 0.0
    noise = _NOISE * max(abs(cost), abs(other), 1.0)
    bounds = [rival.bound for rival in possible if rival.bound is not None]
    least = min(bounds) - cost if len(bounds) == len(possible) else -float("inf")
    proved = all(each.status == "optimal" for each in (plan, *possible))
    finding: Finding = "same" if proved else "unsettled"
    if other - cost < -noise:
        finding = "cheaper"
    elif least > noise:
        finding = "dearer"
        proved &= least >= _SURE_SHARE * (other - cost)
    names = set(cargoes)
    instead = next((order for order in best.todays_orders if order.cargo in names), None)
    # What the order itself costs is no news. Placed later, it is.
    passed_over = instead.cargo if instead else None
    steered = instance.short_penalty != 0
    return OrderReason(
        finding,
        other - cost,
        max(least, 0.0),
        proved,
        instead,
        consequence_of(instance, plan, best, passed_over) if finding == "dearer" else None,
        money=(best.expected_cost or 0) - (plan.expected_cost or 0) if steered else None,
        short=(plan.chance_short() or 0.0, best.chance_short() or 0.0) if steered else None,
    )
