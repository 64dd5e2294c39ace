"""A plan and its pins in the study's own file. Only decisions are kept; the checker does the rest.

The <plan> element is no part of an Instance, so it never enters a fingerprint, and whatever
writes a study without a plan in hand leaves it out.
"""

import hashlib
import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from lxml import etree

from fuelplan_gui.formats.numbers import read_number
from fuelplan_gui.formats.xml_attributes import legal_text
from fuelplan_gui.formats.xml_parsing import plan_markup
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.checks.contract_checks import check_cargo_count
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import MAX_FILE_BYTES
from fuelplan_gui.instance.market import in_force
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.instance.standing_offers import least_within_horizon, written_out
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _
from fuelplan_gui.solving.checker import checked_plan
from fuelplan_gui.solving.decisions import Choices
from fuelplan_gui.solving.errors import PlanRejected
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Delayed, NodePlan, Order, Plan
from fuelplan_gui.solving.request import exact_pins
from fuelplan_gui.solving.scaling import choose_scaling
from fuelplan_gui.solving.study_digest import digest_of_69651cd, study_digest

Loss = Literal["study changed", "damaged", "contract mischarged", "doubtful proof"]

_VOLUMES = ("increase", "decrease", "emergency", "disposal")
_LIMITS = ("stock-max", "excess-limit", "increase-limit")
_FIGURES = ("objective", "bound", "gap", "seconds")
_END = b"</fuelplan>\n"
# Volumes are saved to 12 digits, so the cost may come out a little differently.
_SAME_COST = 1e-8
# A limit this large, in the solver's units, began to move CBC's optimum.
_MISLEADS_CBC = 1e9


@dataclass(frozen=True)
class SavedPlan:
    """What a file held of a plan. `loss` says why there is no `plan`, though the file held one."""

    pins: tuple[Pin, ...] = ()
    plan: Plan | None = None
    loss: Loss | None = None


def to_xml_with_plan(instance: Instance, plan: Plan | None, pins: Sequence[Pin]) -> bytes:
    """`plan` must be for the instance as it stands, and for those pins."""
    study = to_xml(instance)
    element = etree.Element("plan")
    for pin in pins:
        _add(element, "pin", cargo=pin.cargo, volume=pin.volume, period=pin.period)
    if plan and plan.nodes:
        _write_plan(element, instance, plan)
    elif not pins:
        return study
    etree.indent(element, level=1)
    markup = b"  " + etree.tostring(element, encoding="unicode").encode() + b"\n"
    if len(study) + len(markup) > MAX_FILE_BYTES:
        # The file could not be opened again.
        return study
    # Comments may follow the root, and say anything.
    after = sum(len(each.encode()) + 1 for each in _last_comments(instance))
    end = len(study) - after - len(_END)
    return study[:end] + markup + study[end:]


def saved_pins(data: bytes, instance: Instance) -> tuple[Pin, ...]:
    """Read those of a file's pins that its study still offers.

    This is quick, however large the plan.
    """
    pins: list[Pin] = []
    for markup in re.findall(rb"<pin\s[^<]*", plan_markup(data)):
        with suppress(etree.XMLSyntaxError, KeyError, ValueError, InputError):
            pins += exact_pins(instance, [_pin(etree.fromstring(markup))])
    return tuple({pin.cargo: pin for pin in pins}.values())


def read_saved_plan(data: bytes, instance: Instance) -> SavedPlan:
    """Read the plan that is kept in the file of `instance`.

    No fault in the plan raises an error.
    """
    markup, pins = plan_markup(data), saved_pins(data, instance)
    if not markup:
        return SavedPlan()
    try:
        element = etree.fromstring(markup)
        if not element.attrib and element.find("at") is None:
            return SavedPlan(pins)
        if element.get("seal") != _seal(element):
            return SavedPlan(pins, loss="damaged")
        digest = element.get("study")
        if digest != study_digest(instance):
            if digest != digest_of_69651cd(instance):
                return SavedPlan(pins, loss="study changed")
            if loss := _fault_of_69651cd(instance, element.get("method", "")):
                return SavedPlan(pins, loss=loss)
        if too_many := check_cargo_count(instance):
            raise InputError(too_many)
        return SavedPlan(pins, _checked(element, instance, pins))
    except (etree.XMLSyntaxError, KeyError, ValueError, InputError, PlanRejected):
        return SavedPlan(pins, loss="damaged")


def loss_text(loss: Loss) -> str:
    """Say why the plan in a file is not used."""
    return {
        "study changed": _("The study has changed since its plan was saved."),
        "damaged": _("The saved plan did not pass the check, so it is not shown."),
        "contract mischarged": _(
            "The saved plan is out of date: an earlier version of Fuelplan made it take a "
            "contract's whole minimum within the periods, though part of it can be taken later."
        ),
        "doubtful proof": _(
            "The saved plan is out of date: in an earlier version of Fuelplan, the solver CBC "
            "could miss the best plan when a limit was as large as in this study."
        ),
    }[loss]


def _fault_of_69651cd(instance: Instance, method: str) -> Loss | None:
    """Tell whether a plan of that release rests on something that it got wrong."""
    if any(least_within_horizon(instance, rule) != rule.min for rule in instance.rules):
        return "contract mischarged"
    if method == "CBC":
        limits = [each for name in _LIMITS for each in in_force(instance, name) if each < math.inf]
        if max(limits) >= _MISLEADS_CBC * choose_scaling(instance).volume:
            return "doubtful proof"
    return None


def _last_comments(instance: Instance) -> Iterable[str]:
    return instance.sources["end"].comments_before if "end" in instance.sources else ()


def _seal(element: etree._Element) -> str:
    """The checker cannot tell whether a plan is the best, so a changed claim must be noticed."""
    content = [
        (each.tag, sorted(item for item in each.items() if item[0] != "seal"))
        for each in element.iter("*")
    ]
    return hashlib.sha256(ascii(content).encode()).hexdigest()


def _add(parent: etree._Element, tag: str, **values: str | float | None) -> etree._Element:
    element = etree.SubElement(parent, tag)
    _set(element, values.items())
    return element


def _set(element: etree._Element, values: Iterable[tuple[str, str | float | None]]) -> None:
    for name, value in values:
        if value is not None:
            element.set(name, legal_text(value) if isinstance(value, str) else number_text(value))


def _write_plan(element: etree._Element, instance: Instance, plan: Plan) -> None:
    _set(element, [("status", plan.status), ("method", plan.method)])
    _set(element, ((name, getattr(plan, name)) for name in _FIGURES))
    if plan.orders_settled:
        element.set("orders-settled", "true")
    if plan.proof_failed:
        element.set("proof-failed", "true")
    committed = {cargo.id for cargo in instance.dated_cargoes if cargo.committed}
    for node in plan.nodes.values():
        _write_node(element, node, committed)
    element.set("study", study_digest(instance))
    element.set("seal", _seal(element))


def _write_node(parent: etree._Element, node: NodePlan, committed: set[str]) -> None:
    orders = [order for order in node.orders if order.cargo not in committed]
    volumes = {name: volume for name in _VOLUMES if (volume := getattr(node, name))}
    if not (orders or volumes or node.cancelled or node.delayed or node.tolerance_used):
        return
    element = _add(parent, "at", path="/".join(node.path), **volumes)
    for order in orders:
        _add(element, "order", cargo=order.cargo, volume=order.volume, period=order.period)
    for name in node.cancelled:
        _add(element, "cancellation", cargo=name)
    for each in node.delayed:
        _add(element, "postponement", cargo=each.cargo, periods=each.periods)
    for name, volume in node.tolerance_used:
        _add(element, "off-size", cargo=name, volume=volume)


def _checked(element: etree._Element, instance: Instance, pins: tuple[Pin, ...]) -> Plan:
    tree, paths = instance.tree, {ROOT: ""}
    for node_id in tree.walk():
        for child in tree.children(node_id):
            paths[child] = f"{paths[node_id]}/{tree[child].name}"
    ids = {path[1:]: node_id for node_id, path in paths.items()}
    decisions = {ids[_text(each, "path")]: _choices(each) for each in element.iterfind("at")}
    plan = checked_plan(written_out(instance), decisions, pins)
    objective = _number(element, "objective")
    scale = max(abs(money) for node in plan.nodes.values() for money in (1, *node.costs.values()))
    if not abs((plan.objective or 0) - objective) <= _SAME_COST * scale * instance.horizon:
        raise PlanRejected("the cost is not the one that was saved")
    bound, gap = (_number(element, n) if n in element.attrib else None for n in ("bound", "gap"))
    return replace(
        plan,
        status="optimal" if element.get("status") == "optimal" else "feasible",
        bound=bound,
        gap=gap,
        method=element.get("method", ""),
        seconds=_number(element, "seconds"),
        orders_settled=element.get("orders-settled") == "true",
        proof_failed=element.get("proof-failed") == "true",
    )


def _choices(node: etree._Element) -> Choices:
    return Choices(
        orders=tuple(
            Order(_text(each, "cargo"), _number(each, "volume"), int(_text(each, "period")))
            for each in node.iterfind("order")
        ),
        cancelled=tuple(_text(each, "cargo") for each in node.iterfind("cancellation")),
        delayed=tuple(
            Delayed(_text(each, "cargo"), int(_text(each, "periods")))
            for each in node.iterfind("postponement")
        ),
        tolerance_used=tuple(
            (_text(each, "cargo"), _number(each, "volume")) for each in node.iterfind("off-size")
        ),
        **{name: _number(node, name) for name in _VOLUMES if name in node.attrib},
    )


def _pin(element: etree._Element) -> Pin:
    period = int(_text(element, "period")) if "period" in element.attrib else None
    return Pin(_text(element, "cargo"), _number(element, "volume"), period)


def _text(element: etree._Element, name: str) -> str:
    return str(element.attrib[name])


def _number(element: etree._Element, name: str) -> float:
    number = read_number(_text(element, name))
    if not math.isfinite(number):
        raise ValueError(name)
    return number
