"""From XML to an Instance. Whatever cannot be taken in is an error: nothing is dropped."""

import gc
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, cast

from lxml import etree

from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.reading import read_file
from fuelplan_gui.formats.xml_attributes import ATTRIBUTES, FORMAT_VERSION, PREMIUMS, field_name
from fuelplan_gui.formats.xml_history import history_of, read_values, recipe_of
from fuelplan_gui.formats.xml_parsing import error_at, parse
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cancel, Cargo, Delay, Direction
from fuelplan_gui.instance.checks.contract_checks import (
    cargo_place,
    periods_and_days,
    price_and_premium,
    rule_place,
)
from fuelplan_gui.instance.checks.inspection import period_place
from fuelplan_gui.instance.checks.instance_checks import check, value_and_premium
from fuelplan_gui.instance.checks.node_checks import node_place
from fuelplan_gui.instance.instance import Instance, Period, Risk
from fuelplan_gui.instance.outcome_recipe import OutcomeRecipe, RecipeOutcome
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError, Place, Problem
from fuelplan_gui.instance.rules import EVENT_KINDS, RULE_KINDS, Event, EventKind, Rule, RuleKind
from fuelplan_gui.instance.source import Source
from fuelplan_gui.instance.spelling import nearest_word, with_suggestion
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree, Terms
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.language import _

_SECTIONS = (
    "notes",
    "defaults",
    "periods",
    "cargoes",
    "rules",
    "risk",
    "tree",
    "outcomes",
    "recipe",
    "history",
    "what-ifs",
)
_CHILDREN: dict[str, Collection[str]] = {
    "fuelplan": _SECTIONS,
    "periods": ("period",),
    "cargoes": ("import", "export"),
    "import": ("cancel", "delay"),
    "export": ("cancel", "delay"),
    "rules": RULE_KINDS,
    **dict.fromkeys(RULE_KINDS, EVENT_KINDS),
    "total-volume": ("delivered",),
    "tree": ("node",),
    "outcomes": ("outcome",),
    "recipe": ("hydro",),
    "what-ifs": ("what-if",),
    "what-if": ("late", "set"),
    "node": ("terms", "node"),
}
_ONCE = {*_SECTIONS, "cancel", "hydro"}
_REQUIRED = {
    tag: [(name, field_name(name)) for name, attribute in attributes.items() if attribute.required]
    for tag, attributes in ATTRIBUTES.items()
}
_MAX_PROBLEMS = 10_000
_MANY_OBJECTS = 50_000
_UNREAD = object()


def load(path: str | PathLike[str]) -> Instance:
    """Read an instance, finished or not. A file that cannot be read whole raises InputError."""
    return from_xml(read_file(Path(path)))


def from_xml(data: bytes) -> Instance:
    with _collector_paused():
        reader = _Reader(data)
        instance = _instance(reader.read())
        instance.record = reader.record
    if not reader.problems:
        return instance
    # A stand-in value must not be reported a second time, as if the file had said it.
    others = [
        problem
        for problem in check(instance)
        if (problem.place.line, problem.place.name, problem.place.attribute) not in reader.stood_in
    ]
    raise InputError(sorted(reader.problems + others, key=lambda each: each.place.line or 0))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes many objects and no cycles; searching for them would take a third longer."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            # Together these make the new objects old, which spares them the young collections.
            if not gc.get_freeze_count() and gc.get_count()[0] > _MANY_OBJECTS:
                gc.freeze()
                gc.unfreeze()
            gc.enable()


@dataclass(slots=True)
class _Item:
    """An element with its attributes read, as the arguments of the class that it becomes."""

    tag: str
    fields: dict[str, Any]
    values: dict[str, float]
    children: list["_Item"]
    comments_after: tuple[str, ...] = ()

    def all(self, tag: str) -> list["_Item"]:
        return [child for child in self.children if child.tag == tag]


class _Reader:
    """The reader of a study's XML.

    A misspelt name is reported and then read as what it was meant to be, so that one slip gives one
    message.
    """

    def __init__(self, data: bytes) -> None:
        self.problems: list[Problem] = []
        self.stood_in: set[tuple[int | None, str, str]] = set()
        self._root, self._sources, self.record = parse(data)
        self._open: list[tuple[etree._Element, _Item]] = []
        # Large trees repeat their names, probabilities and figures.
        self._values: dict[tuple[str, str], object] = {}

    def read(self) -> _Item:
        root = self._root
        line = self._sources[root].line
        if root.tag != "fuelplan":
            message = _("This is not a Fuelplan study: it begins with <{tag}>, not <fuelplan>.")
            raise error_at(line, message.format(tag=root.tag))
        _refuse_newer(root.get("version", "").strip(), line)
        before = [_markup(each) for each in root.itersiblings(preceding=True)]
        item = self._item(root, "fuelplan", before[::-1])
        item.comments_after = tuple(_markup(each) for each in root.itersiblings())
        return item

    def _item(self, element: etree._Element, tag: str, comments_before: list[str]) -> _Item:
        item = _Item(tag, {}, {}, [])
        self._open.append((element, item))
        self._read_attributes(element, item)
        comments: list[str] = []
        texts = [element.text or ""]
        seen: set[str] = set()
        for child in element:
            texts.append(child.tail or "")
            if not isinstance(child.tag, str):
                comments.append(_markup(child))
            elif child_tag := self._tag_of(child, tag, seen):
                item.children.append(self._item(child, child_tag, comments))
                comments = []
        text = "".join(texts)
        if tag == "notes":
            item.fields["text"] = text
        elif tag == "history":
            try:
                item.fields["values"] = read_values(text)
            except InputError as error:
                self._report(element, "", str(error))
        elif text.strip():
            message = _("The text {text} does not belong in <{tag}>.")
            self._report(element, "", message.format(text=quoted(text), tag=tag))
        source = self._sources[element]
        if comments_before or comments:
            before, inside = tuple(comments_before), tuple(comments)
            source = replace(source, comments_before=before, comments_inside=inside)
        item.fields["source"] = source
        self._open.pop()
        return item

    def _tag_of(self, child: etree._Element, parent: str, seen: set[str]) -> str | None:
        """Check a child's tag and give it, or give None for an element that must be passed over."""
        allowed = _CHILDREN.get(parent, ())
        tag = child.tag
        if tag not in allowed:
            message = _("<{tag}> does not belong in <{parent}>.").format(tag=tag, parent=parent)
            # One of our own elements is out of place, not misspelt.
            likely = () if tag in ATTRIBUTES else [each for each in allowed if each not in seen]
            self._report(child, "", with_suggestion(message, tag, likely))
            return nearest_word(tag, likely)
        if tag in seen:
            message = _("<{tag}> may appear only once in <{parent}>.")
            self._report(child, "", message.format(tag=tag, parent=parent))
            return None
        if tag in _ONCE:
            seen.add(tag)
        return tag

    def _read_attributes(self, element: etree._Element, item: _Item) -> None:
        known = ATTRIBUTES.get(item.tag, {})
        for name, text in cast(list[tuple[str, str]], element.items()):
            if name not in known:
                message = _('<{tag}> has no attribute "{name}".').format(tag=item.tag, name=name)
                self._report(element, name, with_suggestion(message, name, known))
                meant = nearest_word(name, known)
                if meant is None or meant in element.attrib:
                    continue
                name = meant
            value = self._values.get((name, text), _UNREAD)
            if value is _UNREAD:
                try:
                    value = self._values[name, text] = known[name].read(text)
                except InputError as error:
                    value = self._stand_in(element, item, name, f"{name}: {error}")
            if name in PARAMETERS:
                item.values[name] = cast(float, value)
            else:
                item.fields[field_name(name)] = value
        if "step" in item.fields and "start" not in item.fields:
            message = _('<{tag}> needs the attribute "{name}".').format(tag=item.tag, name="start")
            self._report(element, "start", message)
        if item.fields.get("notice") == 0 and "notice_days" in item.fields:
            # The checks cannot tell a notice of 0 from none.
            self._report(element, "notice-days", periods_and_days("notice-days"))
        if item.tag != "node":
            self._choose_price_or_premium(element, item)
        for name, field in _REQUIRED.get(item.tag, ()):
            if field not in item.fields:
                message = _('<{tag}> needs the attribute "{name}".').format(tag=item.tag, name=name)
                item.fields[field] = self._stand_in(element, item, name, message)

    def _choose_price_or_premium(self, element: etree._Element, item: _Item) -> None:
        for fixed, premium in PREMIUMS.items():
            if field_name(premium) in item.fields:
                if field_name(fixed) in item.fields:
                    both = price_and_premium if fixed == "price" else value_and_premium
                    self._report(element, premium, both())
                item.fields[field_name(fixed)] = 0.0

    def _stand_in(self, element: etree._Element, item: _Item, name: str, message: str) -> object:
        place = self._report(element, name, message)
        checked_as = "terms" if (item.tag, name) == ("terms", "cargo") else name
        self.stood_in.add((place.line, place.name, checked_as))
        if name == "arrives":
            source = self._sources[element]
            self.stood_in |= {
                (source.line_of(days), place.name, days) for days in ("lead-days", "notice-days")
            }
        return ATTRIBUTES[item.tag][name].stand_in

    def _report(self, element: etree._Element, attribute: str, message: str) -> Place:
        line = self._sources[element].line_of(attribute)
        place = Place(name=self._place_name(), attribute=attribute, line=line)
        self.problems.append(Problem("error", place, message))
        if len(self.problems) == _MAX_PROBLEMS:
            last = _("There are too many problems to list; the rest of the file was not read.")
            raise InputError([*self.problems, Problem("error", Place(line=line), last)])
        return place

    def _place_name(self) -> str:
        """Name the part of the instance that is being read, as the checks would name it."""
        if len(self._open) < 2:
            return ""
        (_element, section), *inside = self._open[1:]
        if not inside or section.tag in ("outcomes", "recipe", "what-ifs"):
            return {"defaults": _("defaults"), "risk": _("risk")}.get(section.tag, "")
        names = [_name_in(element, item) for element, item in inside if item.tag != "terms"]
        return {
            "tree": node_place(tuple(names)),
            "cargoes": cargo_place(names[0]),
            "periods": period_place(len(section.children) + 1),
            "rules": rule_place(len(section.children)),
        }[section.tag]


def _refuse_newer(version: str, line: int | None) -> None:
    """Refuse a file of a newer version at once, or what it adds would be listed as mistakes."""
    parts = re.fullmatch(r"(\d{1,9})(?:[.,]([\d.]{0,20}))?", version, re.ASCII)
    if parts and (int(parts[1]), (parts[2] or "").strip("0.")) > (FORMAT_VERSION, ""):
        message = _(
            "The file is in format version {version}, and this Fuelplan reads version {known}. "
            "A newer file needs a newer Fuelplan."
        )
        raise error_at(line, message.format(version=version, known=FORMAT_VERSION))


def _name_in(element: etree._Element, item: _Item) -> str:
    attribute = "name" if item.tag == "node" else "id"
    return str(item.fields.get(attribute) or element.get(attribute, "").strip())


def _markup(comment: etree._Element) -> str:
    return etree.tostring(comment, encoding="unicode", with_tail=False)


def _instance(root: _Item) -> Instance:
    sections = {section.tag: section for section in root.children}
    sources = {tag: section.fields["source"] for tag, section in sections.items()}
    sources["fuelplan"] = root.fields.pop("source")
    sources["end"] = Source(comments_before=root.comments_after)
    del root.fields["version"]
    notes, defaults, periods, cargoes, rules, risk, tree, outcomes, recipe, history, what_ifs = (
        sections.get(tag, _Item(tag, {}, {}, [])) for tag in _SECTIONS
    )
    return Instance(
        **root.fields,
        notes=notes.fields.get("text", ""),
        defaults=defaults.values,
        periods=tuple(Period(values=each.values, **each.fields) for each in periods.children),
        cargoes=tuple(map(_cargo, cargoes.children)),
        rules=tuple(map(_rule, rules.children)),
        risk=Risk(**risk.fields) if risk.fields else None,
        tree=ScenarioTree(map(_branch, tree.children)),
        calendar=_calendar(periods),
        history=history_of(history.fields),
        recipe=recipe_of(recipe.fields, [each.fields for each in recipe.children]),
        outcome_recipe=_outcome_recipe(outcomes),
        what_ifs=tuple(map(_what_if, what_ifs.children)),
        sources=sources,
    )


def _outcome_recipe(item: _Item) -> OutcomeRecipe | None:
    outcomes = tuple(RecipeOutcome(**each.fields) for each in item.children)
    return OutcomeRecipe(outcomes, item.fields.get("tree_digest", "")) if outcomes else None


def _what_if(item: _Item) -> WhatIf:
    late = tuple((each.fields["cargo"], each.fields["days"]) for each in item.all("late"))
    changes = tuple((each.fields["input"], each.fields["value"]) for each in item.all("set"))
    # Its parts have no place of their own for comments, so theirs are kept at its end.
    own, *parts = (each.fields.pop("source") for each in (item, *item.children))
    comments = [text for each in parts for text in (*each.comments_before, *each.comments_inside)]
    source = replace(own, comments_inside=(*comments, *own.comments_inside))
    return WhatIf(**item.fields, late=late, changes=changes, source=source)


def _calendar(periods: _Item) -> Calendar | None:
    start, step = periods.fields.get("start"), periods.fields.get("step", "month")
    return Calendar(start, step) if start and step else None


def _cargo(item: _Item) -> Cargo:
    return Cargo(
        direction=cast(Direction, item.tag),
        cancel=next((Cancel(**each.fields) for each in item.all("cancel")), None),
        delays=tuple(Delay(**each.fields) for each in item.all("delay")),
        **item.fields,
    )


def _rule(item: _Item) -> Rule:
    events = tuple(Event(cast(EventKind, each.tag), **each.fields) for each in item.children)
    return Rule(cast(RuleKind, item.tag), events, **item.fields)


def _branch(item: _Item) -> Branch:
    if not item.children:
        return Branch(Node(values=item.values, **item.fields))
    terms = tuple(Terms(**each.fields) for each in item.all("terms"))
    node = Node(values=item.values, terms=terms, **item.fields)
    return Branch(node, tuple(map(_branch, item.all("node"))))
