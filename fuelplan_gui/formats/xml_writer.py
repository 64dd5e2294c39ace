"""From an Instance to XML: an element a line, attributes in a fixed order. It never refuses."""

import hashlib
from collections.abc import Mapping
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

from lxml import etree

from fuelplan_gui.formats.safe_writing import write_file
from fuelplan_gui.formats.xml_attributes import (
    ATTRIBUTES,
    FORMAT_VERSION,
    PREMIUMS,
    assumed_text,
    field_name,
    legal_text,
)
from fuelplan_gui.formats.xml_history import values_text
from fuelplan_gui.formats.xml_record import record_markup
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.instance.source import NO_SOURCE, Element
from fuelplan_gui.instance.tree import ROOT, ScenarioTree
from fuelplan_gui.instance.what_ifs import WhatIf

# For these, unlike the others, 0 says something that leaving them out does not.
_ZERO_MATTERS = {"price", "cancel-cost", "volume", "lead-time", "last-period", "every"}
_ZERO_MATTERS |= {*PREMIUMS.values(), "min", "max", "penalty", "latest"}
_ZERO_MATTERS |= {"ships", "lead-days", "notice-days"}


def save(instance: Instance, path: str | PathLike[str]) -> None:
    """Write an instance, finished or not. A failure leaves the old file whole."""
    write_file(Path(path), to_xml(instance))


def fingerprint(instance: Instance) -> str:
    """Give the SHA-256 of the instance as it would be saved."""
    return hashlib.sha256(to_xml(instance)).hexdigest()


def to_xml(instance: Instance) -> bytes:
    sources = instance.sources
    root = etree.Element("fuelplan", version=str(FORMAT_VERSION))
    _set_attributes(root, instance)
    for tag, wanted in (
        ("notes", bool(instance.notes)),
        ("defaults", bool(instance.defaults)),
        ("periods", True),
        ("cargoes", bool(instance.cargoes)),
        ("rules", bool(instance.rules)),
        ("risk", instance.risk is not None),
        ("tree", True),
        ("outcomes", instance.outcome_recipe is not None),
        ("recipe", instance.recipe is not None),
        ("history", instance.history is not None),
        ("what-ifs", bool(instance.what_ifs)),
    ):
        source = sources.get(tag, NO_SOURCE)
        _add_comments(root, source.comments_before)
        section = etree.SubElement(root, tag) if wanted else root
        if wanted:
            _fill_section(section, instance)
        _add_comments(root if tag in ("notes", "history") else section, source.comments_inside)
    top = sources.get("fuelplan", NO_SOURCE)
    _add_comments(root, top.comments_inside)
    etree.indent(root)
    study = etree.tostring(root, encoding="unicode").removesuffix("</fuelplan>")
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        *top.comments_before,
        f"{study}{record_markup(instance.record)}</fuelplan>",
        *sources.get("end", NO_SOURCE).comments_before,
    ]
    return ("\n".join(lines) + "\n").encode()


def _fill_section(section: etree._Element, instance: Instance) -> None:
    match section.tag:
        case "notes":
            section.text = legal_text(instance.notes)
        case "defaults":
            _set_values(section, instance.defaults)
        case "periods":
            if instance.calendar:
                section.set("start", instance.calendar.start.isoformat())
                section.set("step", instance.calendar.step)
            for period in instance.periods:
                _set_values(_add(section, "period", period), period.values)
        case "cargoes":
            for cargo in instance.cargoes:
                changes = [("cancel", cargo.cancel)] if cargo.cancel else []
                delays = [("delay", delay) for delay in cargo.delays]
                _add(section, cargo.direction, cargo, *changes, *delays)
        case "rules":
            for rule in instance.rules:
                _add(section, rule.kind, rule, *((event.kind, event) for event in rule.events))
        case "what-ifs":
            for what_if in instance.what_ifs:
                _add_what_if(section, what_if)
        case "risk":
            _set_attributes(section, instance.risk)
        case "tree":
            _add_nodes(section, instance.tree, ROOT)
        case "outcomes" if outcomes := instance.outcome_recipe:
            _set_attributes(section, outcomes)
            for outcome in outcomes.outcomes:
                _add(section, "outcome", outcome)
        case "recipe" if recipe := instance.recipe:
            _set_attributes(section, recipe)
            if recipe.hydro:
                _set_attributes(etree.SubElement(section, "hydro"), recipe.hydro)
        case "history" if history := instance.history:
            _set_attributes(section, history)
            section.text = values_text(history)


def _add_what_if(section: etree._Element, what_if: WhatIf) -> None:
    element = _open(section, "what-if", what_if)
    for cargo, days in what_if.late:
        etree.SubElement(element, "late", cargo=_text(cargo), days=_text(days))
    for name, value in what_if.changes:
        etree.SubElement(element, "set", input=_text(name), value=_text(value))
    _add_comments(element, what_if.source.comments_inside)


def _add_nodes(parent: etree._Element, tree: ScenarioTree, parent_id: int) -> None:
    for node_id in tree.children(parent_id):
        node = tree[node_id]
        element = _open(parent, "node", node)
        _set_values(element, node.values)
        for terms in node.terms:
            _add(element, "terms", terms)
        _add_nodes(element, tree, node_id)
        _add_comments(element, node.source.comments_inside)


def _add(
    parent: etree._Element, tag: str, part: Element, *children: tuple[str, Element]
) -> etree._Element:
    element = _open(parent, tag, part)
    for child_tag, child in children:
        _add(element, child_tag, child)
    _add_comments(element, part.source.comments_inside)
    return element


def _open(parent: etree._Element, tag: str, part: Element) -> etree._Element:
    _add_comments(parent, part.source.comments_before)
    element = etree.SubElement(parent, tag)
    _set_attributes(element, part)
    return element


def _set_attributes(element: etree._Element, part: object) -> None:
    for name, attribute in ATTRIBUTES.get(element.tag, {}).items():
        if name in PARAMETERS or name == "version":
            continue
        value = getattr(part, field_name(name))
        if name == "assumed":
            value = assumed_text(value)
        if name == "price" and not value and getattr(part, "premium", None) is not None:
            continue
        if name == "ships" and value == 1:
            continue
        if value or attribute.required or (name in _ZERO_MATTERS and value is not None):
            element.set(name, _text(value))


def _set_values(element: etree._Element, values: Mapping[str, float]) -> None:
    for name in PARAMETERS:
        if name in values:
            element.set(name, number_text(values[name]))


def _text(value: str | bool | date | float | tuple[Any, ...]) -> str:
    if isinstance(value, str):
        return legal_text(value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, bool):
        return "true"
    if isinstance(value, tuple):
        return " ".join(map(_text, value))
    return number_text(value)


def _add_comments(parent: etree._Element, comments: tuple[str, ...]) -> None:
    if comments:
        parent.extend(list(etree.fromstring(f"<all>{''.join(comments)}</all>")))
