"""Refuse what cannot be solved as asked, before any time is spent on it."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from fuelplan_gui.formats.xml_writer import fingerprint
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.cargo_names import no_such_cargo
from fuelplan_gui.instance.checks.contract_checks import check_cargo_count
from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.language import _, show_list, show_number
from fuelplan_gui.solving.options import SOLVERS, Pin, SolveOptions
from fuelplan_gui.solving.plan import Plan

MAX_VARIABLES = 1_000_000
MAX_COEFFICIENTS = 10_000_000
_VARIABLES_OF_A_NODE = 5


def accepted(instance: Instance, options: SolveOptions) -> SolveOptions:
    """Check a request, and give its options with each pin's volume made exactly the cargo's size.

    It raises InputError.
    """
    refuse_bad_options(options)
    refuse_too_large(instance)
    refuse_errors(instance)
    return replace(options, pins=exact_pins(instance, options.pins))


def exact_pins(instance: Instance, pins: Iterable[Pin]) -> tuple[Pin, ...]:
    return tuple(_exact_pin(instance, pin) for pin in pins)


def refuse_bad_options(options: SolveOptions) -> None:
    if options.solver not in SOLVERS:
        message = _('There is no solver named "{name}". The solvers are {solvers}.')
        raise InputError(message.format(name=options.solver, solvers=show_list(SOLVERS)))
    if not 0 <= options.gap < 1:
        message = _("The gap is {value}; expected 0 or more, and less than 1. For 1%, give 0.01.")
        raise InputError(message.format(value=show_exact(options.gap)))
    if options.time_limit is not None and not options.time_limit > 0:
        message = _("The time limit is {value}; expected a number of seconds above 0.")
        raise InputError(message.format(value=show_exact(options.time_limit)))


def refuse_too_large(instance: Instance) -> None:
    if too_many := check_cargo_count(instance):
        raise InputError(too_many)
    variables, coefficients = model_size(instance)
    if variables > MAX_VARIABLES:
        message = _("This is too large to solve: it needs about {count} variables, and the most "
                    "is {most}. Use fewer periods, outcomes, cargoes or sizes.")  # fmt: skip
        count, most = variables, MAX_VARIABLES
    elif coefficients > MAX_COEFFICIENTS:
        message = _("This is too large to solve: it needs about {count} coefficients, and the most "
                    "is {most}. Use fewer periods, outcomes, cargoes or rules.")  # fmt: skip
        count, most = coefficients, MAX_COEFFICIENTS
    else:
        return
    raise InputError(message.format(count=show_number(count), most=show_number(most)))


def model_size(instance: Instance) -> tuple[int, int]:
    """Estimate how many variables and coefficients the model has, without visiting any node."""
    instance = written_out(instance)
    width, horizon = instance.tree.width, instance.horizon
    variables = _VARIABLES_OF_A_NODE * len(instance.tree)
    coefficients = 2 * variables
    ways: Counter[str] = Counter()
    last_due: dict[str, int] = {}
    for cargo in instance.cargoes:
        for due in _dues(cargo, horizon):
            sizes = len(cargo.volumes)
            changes = sizes * (bool(cargo.cancel) + len(cargo.delays))
            orders = 0 if cargo.committed else sizes * width(cargo.order_period(due))
            variables += orders + changes * width(cargo.change_period(due))
            coefficients += 3 * (sizes + changes) * width(due)
            ways[cargo.id] += max(sizes, changes)
            last_due[cargo.id] = due
    for rule in instance.rules:
        rows = width(max((last_due.get(event.cargo, 0) for event in rule.events), default=0))
        coefficients += rows * sum(ways[event.cargo] for event in rule.events)
    return variables, coefficients


def pins_for(instance: Instance, fixed: Iterable[tuple[str, float]]) -> tuple[Pin, ...]:
    """Make pins of a person's (cargo, volume) pairs, each of which must be an order of today."""
    pins: dict[str, Pin] = {}
    for name, volume in fixed:
        pin = _exact_pin(instance, Pin(name, volume))
        _refuse_later_order(instance, _pinned_cargo(instance, pin), pin)
        if pins.setdefault(name, pin) != pin:
            raise InputError(_("{cargo} is pinned to two different volumes.").format(cargo=name))
    return tuple(pins.values())


def _dues(cargo: Cargo, horizon: int) -> range:
    """Give a cargo's due periods within the horizon. An unchecked one's may run far past it."""
    return range(max(1, cargo.period), min(cargo.due_periods.stop, horizon + 1))


def _pinned_cargo(instance: Instance, pin: Pin) -> Cargo:
    cargo = instance.cargo(pin.cargo)
    if cargo is None or cargo.standing:
        raise InputError(no_such_cargo(pin.cargo, instance))
    return cargo


def _exact_pin(instance: Instance, pin: Pin) -> Pin:
    cargo = _pinned_cargo(instance, pin)
    size = next((size for size in cargo.volumes if math.isclose(size, pin.volume)), None)
    if size is not None:
        _refuse_later_order(instance, cargo, pin)
        return replace(pin, volume=size)
    sizes = show_list(map(show_exact, cargo.volumes), most=20)
    if cargo.committed:
        message = _("{cargo} is already committed, with a volume of {sizes}. It cannot be pinned.")
    elif pin.volume:
        message = _("{cargo} cannot be pinned to {volume}. It comes in {sizes}; 0 means no order.")
    else:
        return pin
    raise InputError(message.format(cargo=cargo.id, volume=show_exact(pin.volume), sizes=sizes))


def _refuse_later_order(instance: Instance, cargo: Cargo, pin: Pin) -> None:
    today = [due for due in _dues(cargo, instance.horizon) if cargo.order_period(due) == 0]
    if not today:
        message = _("{cargo} is ordered later, not today. Only today's orders can be pinned.")
        raise InputError(message.format(cargo=cargo.id))
    if pin.period is not None and pin.period not in today:
        message = _("{cargo} cannot be ordered today for period {period}.")
        raise InputError(message.format(cargo=cargo.id, period=pin.period))


def refuse_outdated(instance: Instance, plan: Plan) -> None:
    """Only a plan from `solve` says what it was made for, so no other passes."""
    if plan.solved_for != fingerprint(instance):
        raise InputError(_("The plan is not for the study as it now stands. Solve it again."))
