"""How the plan answers to its inputs: sweeps, the tornado, and expected against tail cost."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from fuelplan_gui.analysis.decision import difference
from fuelplan_gui.analysis.inputs import find_input, inputs_of
from fuelplan_gui.analysis.todays_choices import choices_of, in_ship_order
from fuelplan_gui.analysis.varying import Input
from fuelplan_gui.batches.batch import Batch, SolveRequest
from fuelplan_gui.instance.checks.instance_checks import check, refuse_errors
from fuelplan_gui.instance.checks.trap_checks import LEEWAYS
from fuelplan_gui.instance.instance import Instance, Risk
from fuelplan_gui.instance.market import in_force
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.prices import follows_index
from fuelplan_gui.instance.problems import InputError, errors_in
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.ships import equal_offers
from fuelplan_gui.language import _, show_number, show_percent
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Plan, order_json

MOST_POINTS = 10_000
DEFAULT_CHANGE = 0.1
# Of a cargo only the price is moved: the rest would triple the solves, and seldom ranks.
_NOT_MAIN = (".volume", ".cancel-cost", ".cancel-fee", ".fee", ".tolerance", "risk-tail")
_WEIGHTS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99)


@dataclass(frozen=True)
class Point:
    """One solve. `choices` are today's orders, to tell where they change.

    Ships that are equal in the study itself are put in order there, though a point may vary one.

    A `skipped` one was not solved, as the study would be invalid: its plan's explanation says why.
    """

    values: Mapping[str, float]
    plan: Plan
    choices: tuple[Pin, ...]
    tail_cost: float | None = None
    skipped: bool = False

    @property
    def objective(self) -> float | None:
        return self.plan.objective

    def to_json(self) -> dict[str, Any]:
        plan = self.plan
        result: dict[str, Any] = {
            "values": {name: float(value) for name, value in self.values.items()},
            "status": plan.status,
            "objective": plan.objective,
            "expected_cost": plan.expected_cost,
            "tail_cost": self.tail_cost,
            "short": plan.chance_short(),
            "orders": [order_json(order) for order in plan.orders],
        }
        if plan.explanation:
            result["explanation"] = plan.explanation
        if self.skipped:
            result["skipped"] = True
        return result


@dataclass(frozen=True)
class Swing:
    """One input at a low and a high value, all else as it is."""

    name: str
    label: str
    low: Point
    high: Point


@dataclass(frozen=True)
class Tornado:
    """The inputs ranked by how much they move the cost.

    The widest of the `swings` comes first, and one that leaves no plan counts as widest of all.
    """

    base: Point
    swings: tuple[Swing, ...]
    risk_set_aside: bool = False

    def change(self, point: Point) -> float | None:
        return difference(point.objective, self.base.objective)

    def to_json(self) -> dict[str, Any]:
        swings = [
            {"name": each.name, "low": each.low.to_json(), "high": each.high.to_json()}
            for each in self.swings
        ]
        return {"status": self.base.plan.status, "objective": self.base.objective, "inputs": swings}


def used_inputs(instance: Instance) -> dict[str, Input]:
    """Keep, of the study's inputs, those that it gives and that can affect its plan."""
    unused = PARAMETERS.keys() - instance.parameters_given()
    unused |= {f"{name}-cost" for name in LEEWAYS if not any(in_force(instance, f"{name}-limit"))}
    unused |= set() if follows_index(instance) else {"price-index"}
    unused |= {f"{name}-{how}" for name in unused for how in ("scale", "shift")}
    unused |= {name for name in PARAMETERS if not _default_is_used(instance, name)}
    unused |= set() if instance.risk else {"risk-weight", "risk-tail"}
    unused |= set() if instance.short_penalty else {"short-penalty"}
    return {name: each for name, each in inputs_of(instance).items() if name not in unused}


def _default_is_used(instance: Instance, attribute: str) -> bool:
    nodes = instance.tree.outcomes()
    return attribute in instance.defaults and any(
        instance.origin(node, attribute) == "defaults" for node in nodes
    )


def sweep(instance: Instance, vary: Mapping[str, Sequence[float]], batch: Batch) -> list[Point]:
    """Solve for each value, or each pair of values. The last input changes fastest."""
    refuse_errors(instance)
    if len(vary) not in (1, 2):
        raise InputError(_("Vary one input or two; {count} were given.").format(count=len(vary)))
    inputs = [find_input(instance, name) for name in vary]
    for name, values in vary.items():
        if not len(values):
            raise InputError(_("No values were given for {name}.").format(name=name))
    if math.prod(map(len, vary.values())) > MOST_POINTS:
        message = _("A sweep can have at most {most} points.")
        raise InputError(message.format(most=show_number(MOST_POINTS)))
    grid = [dict(zip(vary, row, strict=True)) for row in itertools.product(*vary.values())]
    varied = [_varied(instance, inputs, values) for values in grid]
    plans = batch.solve([SolveRequest(each) for each in varied])
    return list(map(partial(_point, instance), grid, varied, plans))


def frontier(instance: Instance, batch: Batch, tail: float) -> list[Point]:
    """Solve with more and more weight on the worst share of the futures."""
    return sweep(replace(instance, risk=Risk(0.0, tail)), {"risk-weight": _WEIGHTS}, batch)


def tornado(
    instance: Instance,
    batch: Batch,
    vary: Mapping[str, Sequence[float]] | None = None,
    by: float = DEFAULT_CHANGE,
    *,
    with_risk: bool = False,
) -> Tornado:
    """`vary` gives each input's low and high value. Without it, the main ones move `by` a share.

    Those are dozens of solves, each far slower with a risk term, which is then set aside
    unless `with_risk`.
    """
    refuse_errors(instance)
    risk_set_aside = instance.weighs_risk and not (vary or with_risk)
    if not vary and not (with_risk and instance.weighs_risk):
        instance = instance.without_risk()
    ends: list[tuple[Input, float, Instance | InputError]] = []
    for each, values in _given_ranges(instance, vary) if vary else _usual_ranges(instance, by):
        for value in values:
            try:
                ends.append((each, value, _varied(instance, [each], {each.name: value})))
            except InputError as error:
                ends.append((each, value, error))
    possible = [SolveRequest(end) for _input, _value, end in ends if isinstance(end, Instance)]
    if vary and not possible:
        raise InputError(str(ends[0][2]))
    plans = iter(batch.solve([SolveRequest(instance, explain=True), *possible]))
    base = _point(instance, {}, instance, next(plans))
    points = [
        _point(instance, {each.name: value}, end, next(plans))
        if isinstance(end, Instance)
        else Point({each.name: value}, Plan("no-plan", explanation=str(end)), (), skipped=True)
        for each, value, end in ends
    ]
    swings = [
        Swing(each.name, each.label, low, high)
        for (each, _value, _end), low, high in zip(
            ends[::2], points[::2], points[1::2], strict=True
        )
    ]
    swings.sort(key=lambda swing: _width(swing, base), reverse=True)
    return Tornado(base, tuple(swings), risk_set_aside)


def _given_ranges(
    instance: Instance, vary: Mapping[str, Sequence[float]]
) -> list[tuple[Input, Sequence[float]]]:
    for name, values in vary.items():
        if len(values) != 2:
            raise InputError(_("{name} needs two values, a low and a high.").format(name=name))
    return [(find_input(instance, name), sorted(values)) for name, values in vary.items()]


def _usual_ranges(instance: Instance, by: float) -> list[tuple[Input, Sequence[float]]]:
    if not 0 < by < 1:
        message = _("The change is {value}; expected more than 0% and less than 100%.")
        raise InputError(message.format(value=show_percent(by)))
    inputs, every = _twins_as_one(instance, used_inputs(instance)), inputs_of(instance)
    ranges: list[tuple[Input, Sequence[float]]] = []
    for name, each in inputs.items():
        plain = every.get(name.removesuffix("-scale"), each)
        # Where some nodes have a figure of their own, only the factor moves them all.
        if name != plain.name and not plain.caution:
            continue
        if name == plain.name and each.caution and each.kind != "share":
            continue
        if not 0 < abs(each.value) < math.inf or plain.name.endswith(_NOT_MAIN):
            continue
        if each.kind == "count":
            continue
        step = by * abs(each.value)
        if each.kind == "share":
            step = min(step, (1 - each.value) / 2)
        ranges.append((each, [float(f"{each.value + side * step:.12g}") for side in (-1, 1)]))
    return ranges


def _twins_as_one(instance: Instance, inputs: Mapping[str, Input]) -> dict[str, Input]:
    """Make one input of the prices of duplicate offers, so that they move together."""
    found = dict(inputs)
    for offers in (names for names in equal_offers(instance) if len(names) > 1):
        for attribute in ("price", "price-scale", "premium"):
            names = [f"{offer}.{attribute}" for offer in offers]
            if all(name in found for name in names):
                twins = [found[names[0]], *map(found.pop, names[1:])]
                label = _("{input}, with its equal offers").format(input=twins[0].label)
                found[names[0]] = replace(twins[0], label=label, put=partial(_put_all, twins))
    return found


def _put_all(inputs: Sequence[Input], instance: Instance, value: float) -> Instance:
    for each in inputs:
        instance = each.put(instance, value)
    return instance


def _width(swing: Swing, base: Point) -> tuple[int, float]:
    ends = (swing.low, swing.high)
    costs = [each.objective for each in (base, *ends) if each.objective is not None] or [0.0]
    return any(end.plan.status == "infeasible" for end in ends), max(costs) - min(costs)


def _varied(instance: Instance, inputs: Sequence[Input], values: Mapping[str, float]) -> Instance:
    try:
        for each in inputs:
            if not math.isfinite(values[each.name]):
                raise InputError(_("Expected a finite number."))
            instance = each.put(instance, float(values[each.name]))
        if errors := errors_in(check(instance)):
            raise InputError(errors[0].message)
    except InputError as error:
        shown = ", ".join(f"{name} = {show_exact(value)}" for name, value in values.items())
        raise InputError(
            _("With {values}: {problem}").format(values=shown, problem=error)
        ) from None
    return instance


def _point(base: Instance, values: Mapping[str, float], instance: Instance, plan: Plan) -> Point:
    tail_cost = plan.tail_cost(instance.risk.tail) if instance.risk and plan.nodes else None
    return Point(values, plan, in_ship_order(base, choices_of(instance, plan)), tail_cost)
