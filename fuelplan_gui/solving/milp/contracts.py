"""The rows that say what may be done with cargoes, whatever the stock."""

from collections.abc import Iterable

import mip

from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.milp.variables import NodeVariables, Sum, Variables, expression
from fuelplan_gui.solving.options import Pin


def add_contracts(variables: Variables, pins: Iterable[Pin] = ()) -> None:
    add_one_order(variables)
    add_one_change(variables)
    add_tolerances(variables)
    add_berths(variables)
    add_rules(variables)
    add_pins(variables, pins)


def add_one_order(variables: Variables) -> None:
    """On each path a cargo is ordered at most once, and a required one exactly once."""
    for number, cargo in enumerate(variables.instance.cargoes, start=1):
        shipments = variables.shipments[cargo.id]
        if cargo.committed or (len(shipments) == 1 and not cargo.required):
            continue
        for node in variables.levels[max(each.ordered_in for each in shipments)]:
            orders = [(variables.ordered(node, each), 1.0) for each in shipments]
            name = f"one_order_c{number}_n{node.id}"
            variables.add_row(name, orders, "=" if cargo.required else "<", 1)


def add_one_change(variables: Variables) -> None:
    """Add the rows by which an ordered cargo may be cancelled, or delayed once, or neither."""
    for node in variables.nodes.values():
        for shipment in variables.changed_in[node.period]:
            terms = variables.on_time(node, shipment, -1.0)
            variables.add_row(f"one_change_{shipment.name}_n{node.id}", terms, "<", 0)


def add_tolerances(variables: Variables) -> None:
    """Let a cargo that moves on time differ from its size by its tolerance, either way."""
    unit = variables.scaling.volume
    for number, cargo in enumerate(variables.instance.cargoes, start=1):
        for due in cargo.due_periods if cargo.tolerance else ():
            shipments = [each for each in variables.shipments[cargo.id] if each.due == due]
            most = cargo.tolerance * max(cargo.volumes) / unit
            for node in variables.levels[due]:
                name = f"c{number}_n{node.id}"
                more = variables.model.add_var(f"tolerance_{name}", -most, most)
                node.tolerance_used[cargo.id] = more
                room: Sum = []
                for each in shipments:
                    room += variables.on_time(node, each, -cargo.tolerance * each.volume / unit)
                variables.add_row(f"larger_{name}", [(more, 1.0), *room], "<", 0)
                variables.add_row(f"smaller_{name}", [(more, -1.0), *room], "<", 0)


def add_berths(variables: Variables) -> None:
    """No more cargoes move at a node than it has berths."""
    for node in variables.future():
        if node.values["berths"] < len(variables.cargoes):
            terms = [term for _shipment, moves in variables.moving(node) for term in moves]
            if terms:
                variables.add_row(f"berths_n{node.id}", terms, "<", node.values["berths"])


def add_rules(variables: Variables) -> None:
    """A rule has a row at each node of the period in which its last event is decided."""
    for number, rule in enumerate(variables.instance.rules, start=1):
        if rule.kind == "total-volume":
            add_total_volume(variables, rule, number)
            continue
        if rule.kind == "implies":
            signs, count = [1.0, -1.0], 0.0
        else:
            sign = 1.0 if rule.kind == "at-most" else -1.0
            signs, count = [sign] * len(rule.events), sign * min(rule.count, len(rule.events) + 1)
        last = max((_decided_by(variables, event) for event in rule.events), default=0)
        for node in variables.levels[last]:
            terms = [(variables.one, -count)]
            for event, sign in zip(rule.events, signs, strict=True):
                terms += [(switch, sign) for switch in _happens(variables, node, event)]
            if expression(terms).expr:
                variables.add_row(f"rule{number}_n{node.id}", terms, "<", 0)


def add_total_volume(variables: Variables, rule: Rule, number: int) -> None:
    """The sizes delivered, and under take-or-pay what is paid for instead, are within bounds."""
    unit = variables.scaling.volume
    shipments = [each for name in rule.cargoes for each in variables.shipments[name]]
    dates = (each.changed_in if each.cargo.cancel else each.ordered_in for each in shipments)
    for node in variables.levels[max(dates, default=0)]:
        name = f"rule{number}_n{node.id}"
        taken: Sum = []
        for each in shipments:
            taken.append((variables.ordered(node, each), each.volume / unit))
            taken += [(switch, -each.volume / unit) for switch in variables.cancelled(node, each)]
        if rule.max is not None and rule.max < sum(each.volume for each in shipments):
            variables.add_row(f"most_{name}", taken, "<", rule.max / unit)
        if rule.min and rule.penalty is not None:
            node.not_taken[number - 1] = variables.model.add_var(f"not_taken_{name}")
            taken.append((node.not_taken[number - 1], 1.0))
        if rule.min:
            terms = taken or [(variables.one, -1.0)]
            variables.add_row(f"least_{name}", terms, ">", rule.min / unit)


def add_pins(variables: Variables, pins: Iterable[Pin]) -> None:
    today = variables.nodes[ROOT].orders
    for number, pin in enumerate(pins, start=1):
        terms = [
            (today[each], 1.0)
            for each in variables.shipments[pin.cargo]
            if each in today
            and (not pin.volume or (each.volume == pin.volume and pin.period in (None, each.due)))
        ]
        if terms:
            variables.add_row(f"pin{number}", terms, "=", 1 if pin.volume else 0)


def _decided_by(variables: Variables, event: Event) -> int:
    shipments = variables.shipments[event.cargo]
    return max(
        each.ordered_in if event.kind == "ordered" else each.changed_in for each in shipments
    )


def _happens(variables: Variables, node: NodeVariables, event: Event) -> list[mip.Var]:
    """Give variables whose sum is 1 where the event happens, and 0 elsewhere."""
    shipments = variables.shipments[event.cargo]
    if event.kind == "ordered":
        return [variables.ordered(node, each) for each in shipments]
    switches = variables.cancelled if event.kind == "cancelled" else variables.delayed
    return [switch for each in shipments for switch in switches(node, each)]
