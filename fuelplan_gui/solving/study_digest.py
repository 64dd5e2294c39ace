"""The digest by which a saved plan knows that its study has not changed.

Users' files hold these digests, so neither kind may ever change for a study that a release could
save. Neither depends on how studies are written today.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import is_dataclass
from typing import Any

from lxml import etree

from fuelplan_gui.formats.xml_attributes import legal_text
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.model_fields import model_fields
from fuelplan_gui.instance.quantity import Quotient
from fuelplan_gui.instance.rules import Rule
from fuelplan_gui.instance.tree import ROOT, ScenarioTree

# A rule whose kind was changed may still hold figures that its new kind does not read or save.
_RULE_FIGURES = {"count", "min", "max", "penalty"}
_READ_BY_KIND = {"at-most": {"count"}, "at-least": {"count"}, "implies": set[str]()}


def study_digest(instance: Instance) -> str:
    """Give the SHA-256 of the model's data."""
    return hashlib.sha256(json.dumps(_plain(instance), sort_keys=True).encode()).hexdigest()


def _plain(value: Any) -> object:
    """Give the value as JSON's types, in a form that saving and opening it would not change."""
    if isinstance(value, int | float):
        return float(value) + 0.0
    if isinstance(value, str):
        return legal_text(value).strip()
    if isinstance(value, ScenarioTree):
        return [(value.depth(each), _plain(value[each])) for each in value.walk()]
    if is_dataclass(value):
        value = _fields(value)
    if isinstance(value, Mapping):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(each) for each in value]
    if isinstance(value, frozenset | set):
        return sorted(map(str, value))
    return str(value)


def _fields(part: object) -> dict[str, Any]:
    found = model_fields(part)
    if isinstance(part, Rule):
        unread = _RULE_FIGURES - _READ_BY_KIND.get(part.kind, _RULE_FIGURES - {"count"})
        return {name: value for name, value in found.items() if name not in unread}
    return found


# Release 69651cd hashed the study's XML. What follows writes that XML again, as that release did.

_PARAMETERS = """thermal-demand other-demand production increase-limit increase-cost decrease-limit
    decrease-cost stock-min stock-max shortfall-limit shortfall-cost excess-limit excess-cost
    holding-cost emergency-price disposal-price price-index berths"""
_ATTRIBUTES = f"""version id name cargo start step probability period every last-period price
    premium sizes volume required lead-time notice tolerance periods cost fee count min max penalty
    weight tail cancel-cost initial-stock final-stock-value final-stock-premium {_PARAMETERS}"""
_PLACES = {name: place for place, name in enumerate(_ATTRIBUTES.split())}


def digest_of_69651cd(instance: Instance) -> str:
    """Give the digest that release 69651cd saved for the study.

    A field that it did not know changes the result.
    """
    study = {"version": 1, "initial_stock": 0} | model_fields(instance)
    for section in ("defaults", "calendar", "periods", "cargoes", "rules", "risk", "tree"):
        study.pop(section, None)
    root = etree.Element("fuelplan", _attributes(study))
    if instance.defaults:
        etree.SubElement(root, "defaults", _attributes(instance.defaults))
    calendar = instance.calendar
    dates = {"step": calendar.step} | model_fields(calendar) if calendar else {}
    periods = etree.SubElement(root, "periods", _attributes(dates))
    for period in instance.periods:
        _add(periods, "period", period)
    cargoes = etree.SubElement(root, "cargoes") if instance.cargoes else root
    for cargo in instance.cargoes:
        price = {"price": cargo.price} if cargo.premium is None else {}
        element = _add(cargoes, cargo.direction, cargo, period=1, **price)
        if cargo.cancel:
            _add(element, "cancel", cargo.cancel)
        for delay in cargo.delays:
            _add(element, "delay", delay, periods=1)
    rules = etree.SubElement(root, "rules") if instance.rules else root
    for rule in instance.rules:
        count = {"count": 1} if rule.kind in ("at-most", "at-least") else {}
        element = _add(rules, rule.kind, rule, **count)
        for event in rule.events:
            _add(element, event.kind, event)
    if instance.risk:
        # The comments of a section were left out.
        etree.SubElement(root, "risk", _attributes(model_fields(instance.risk)))
    _add_nodes(etree.SubElement(root, "tree"), instance.tree, ROOT)
    etree.indent(root)
    lines = etree.tostring(root, encoding="unicode").split("\n")
    kept = ['<?xml version="1.0" encoding="UTF-8"?>', *lines, ""]
    text = "\n".join(line for line in kept if line.strip() != "<!---->")
    return hashlib.sha256(text.encode()).hexdigest()


def _add_nodes(parent: etree._Element, tree: ScenarioTree, parent_id: int) -> None:
    for node_id in tree.children(parent_id):
        element = _add(parent, "node", tree[node_id], probability=tree[node_id].probability)
        for terms in tree[node_id].terms:
            _add(element, "terms", terms)
        _add_nodes(element, tree, node_id)


def _add(parent: etree._Element, tag: str, part: Any, **always: Any) -> etree._Element:
    """`always` has the defaults that were written even so."""
    given = always | _fields(part)
    given |= given.pop("values", {})
    for name in ("direction", "kind", "cancel", "delays", "events", "terms"):
        given.pop(name, None)
    element = etree.SubElement(parent, tag, _attributes(given))
    if part.source.comments_inside:
        # A comment was cut out of the text, which left its element with a closing tag.
        element.append(etree.Comment(""))
    return element


def _attributes(given: Mapping[str, Any]) -> dict[str, str]:
    named = {name.replace("_", "-"): _text(value) for name, value in given.items()}
    return {name: named[name] for name in sorted(named, key=lambda name: _PLACES.get(name, -1))}


def _text(value: Any) -> str:
    if isinstance(value, tuple):
        return " ".join(map(_text, value))
    if isinstance(value, Quotient):
        return f"{value.numerator}/{value.denominator}"
    if value is True:
        return "true"
    if isinstance(value, int | float):
        return repr(float(value) + 0.0).removesuffix(".0")
    return str(value)
