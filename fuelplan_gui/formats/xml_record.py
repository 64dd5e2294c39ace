"""The <record> element.

It is read apart from the study, a period at a time, so that damage to it never keeps a study from
opening. What cannot be read is kept as text, and saved again as it stood.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import MISSING, fields
from datetime import date
from typing import Any, TypeVar, cast

from lxml import etree

from fuelplan_gui.formats.numbers import quoted, read_number, read_truth, read_whole
from fuelplan_gui.formats.xml_attributes import field_name, legal_text, read_day
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.instance.record import (
    CARGO_STATUSES,
    COSTED_PARAMETERS,
    AdvisedOrder,
    BudgetPeriod,
    KeptText,
    Record,
    RecordedCargo,
    RecordedPeriod,
)
from fuelplan_gui.language import _, show_list

_Part = TypeVar("_Part", RecordedPeriod, RecordedCargo, AdvisedOrder, BudgetPeriod)
_is_plain = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,20})?").fullmatch
_COMMENT = r"<!--(?:(?!--).)*+-->"
# A period that has lost its end tag ends where the next begins.
_PIECE = re.compile(
    rf"(?P<comment>{_COMMENT})|(?P<frame></?record\s*/?>)"
    rf"|<past\b[^<>]*/>|<past\b(?:[^<]++|{_COMMENT}|<(?!/?past\b|/record\b))*+(?:</past\s*>)?"
    r"|<budgeted\b[^<]*+(?:</budgeted\s*>)?"
    r"|\S(?:[^<]++|<(?!past\b|/record\b|budgeted\s+start|!--))*+",
    re.DOTALL,
)


class UnreadablePart(InputError):
    """A part of the record cannot be read. The error names the element and attribute if it can."""

    def __init__(self, cause: str, element: etree._Element, attribute: str = "") -> None:
        super().__init__(cause)
        self.element, self.attribute = element, attribute


def _read_figure(text: str) -> float:
    """Nearly all figures are as the program wrote them, and a long record has thousands."""
    return float(text) if _is_plain(text) else read_number(text)


def _read_amount(text: str) -> float:
    if (number := _read_figure(text)) < 0:
        raise InputError(_("{text} is below 0.").format(text=quoted(text)))
    return number


def _read_count(text: str) -> int:
    _read_amount(text)
    return read_whole(text)


def _one_of(*words: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        if text.strip() not in words:
            message = _("{text} is not one of these: {words}.")
            raise InputError(message.format(text=quoted(text), words=show_list(words)))
        return text.strip()

    return read


# Each element's attributes, in the order in which they are written.
RECORD_ATTRIBUTES: dict[str, dict[str, Callable[[str], Any]]] = {
    "past": {
        "start": read_day,
        "label": str,
        **dict.fromkeys(("demand", "inflow", "other-demand", "production"), _read_amount),
        **dict.fromkeys(("emergency", "disposal", "opening-stock", "stock"), _read_amount),
        "measured": read_truth,
        "penalty": _read_figure,
        **dict.fromkeys(("forecast-mean", "forecast-low", "forecast-high"), _read_amount),
        "planned-stock": _read_amount,
        "planned-cash": _read_figure,
    },
    "in-force": dict.fromkeys(COSTED_PARAMETERS, _read_figure),
    "advised": {"cargo": str, "volume": _read_amount},
    "dealt": {
        "cargo": str,
        "direction": _one_of("import", "export"),
        "supplier": str,
        "status": _one_of(*CARGO_STATUSES),
        "volume": _read_amount,
        "price": _read_figure,
        "cash": _read_figure,
        "due-in": _read_count,
    },
    "budgeted": {
        "start": read_day,
        "demand": _read_amount,
        "volume": _read_amount,
        "price": _read_figure,
        "cash": _read_figure,
    },
}
_TAGS = {
    RecordedPeriod: "past",
    RecordedCargo: "dealt",
    AdvisedOrder: "advised",
    BudgetPeriod: "budgeted",
}
_DEFAULTS = {
    tag: {each.name: each.default for each in fields(kind) if each.default_factory is MISSING}
    for kind, tag in _TAGS.items()
}
_REQUIRED = {
    tag: {name for name, default in defaults.items() if default is MISSING}
    for tag, defaults in _DEFAULTS.items()
}


def read_record(markup: str, line: int | None = 1) -> Record:
    """`line` is the file's line on which the markup begins. No fault in it raises an error."""
    periods: list[RecordedPeriod] = []
    budget: list[BudgetPeriod] = []
    kept: list[KeptText] = []
    position = 0
    for piece in _PIECE.finditer(markup):
        text = piece[0].rstrip()
        if line:
            line += markup.count("\n", position, piece.start())
        position = piece.start()
        if piece["comment"]:
            kept.append(KeptText(text, len(periods)))
        elif not piece["frame"]:
            try:
                part = read_part(element := _parsed(text))
            except UnreadablePart as error:
                at = line and line + (cast(int, error.element.sourceline) or 1) - 1
                kept.append(KeptText(text, len(periods), str(error), at))
                continue
            except etree.XMLSyntaxError as error:
                detail = re.sub(r", line \d+, column \d+$", "", error.msg or "").strip()
                cause = _("The XML is not well formed: {detail}.").format(detail=detail)
                kept.append(
                    KeptText(text, len(periods), cause, line and line + (error.lineno or 1) - 1)
                )
                continue
            for comment in element.iter(etree.Comment) if "<!--" in text else ():
                kept.append(KeptText(f"<!--{comment.text}-->", len(periods)))
            if isinstance(part, BudgetPeriod):
                budget.append(part)
            else:
                periods.append(part)
    return Record(tuple(periods), tuple(budget), tuple(kept))


def _parsed(text: str) -> etree._Element:
    if not re.match(r"<(past|budgeted)\b", text):
        message = _("The text {text} does not belong in <{tag}>.")
        raise UnreadablePart(message.format(text=quoted(text), tag="record"), etree.Element("text"))
    return etree.fromstring(text)


def read_part(element: etree._Element) -> RecordedPeriod | BudgetPeriod:
    """Read a <past> or a <budgeted>. Raises UnreadablePart."""
    allowed = RECORD_ATTRIBUTES.keys() - {"past"} if element.tag == "past" else set()
    inside: dict[str, list[etree._Element]] = {tag: [] for tag in allowed}
    for child in element.iterdescendants("*"):
        again = child.tag in ("in-force", "budgeted") and inside.get(child.tag)
        if child.tag not in allowed or again or child.getparent() is not element:
            message = _("<{tag}> does not belong in <{parent}>.")
            raise UnreadablePart(message.format(tag=child.tag, parent=element.tag), child)
        inside[child.tag].append(child)
    for each in element.iter("*"):
        if text := ((each.text or "") + (each.tail or "")).strip():
            message = _("The text {text} does not belong in <{tag}>.")
            raise UnreadablePart(message.format(text=quoted(text), tag=element.tag), each)
    if element.tag == "budgeted":
        return _part(BudgetPeriod, element)
    if element.tag != "past":
        message = _("<{tag}> does not belong in <{parent}>.")
        raise UnreadablePart(message.format(tag=element.tag, parent="record"), element)
    return _part(
        RecordedPeriod,
        element,
        in_force=next(map(_values, inside["in-force"]), {}),
        cargoes=tuple(_part(RecordedCargo, each) for each in inside["dealt"]),
        advised=tuple(_part(AdvisedOrder, each) for each in inside["advised"]),
        budget=next((_part(BudgetPeriod, each) for each in inside["budgeted"]), None),
    )


def _part(kind: type[_Part], element: etree._Element, **inside: Any) -> _Part:
    values = {field_name(name): value for name, value in _values(element).items()}
    if missing := _REQUIRED[element.tag] - values.keys():
        message, name = _('<{tag}> needs the attribute "{name}".'), min(missing).replace("_", "-")
        raise UnreadablePart(message.format(tag=element.tag, name=name), element, name)
    return kind(**values, **inside)


def _values(element: etree._Element) -> dict[str, Any]:
    known, values = RECORD_ATTRIBUTES[element.tag], {}
    for name, text in cast(list[tuple[str, str]], element.items()):
        if name not in known:
            message = _('<{tag}> has no attribute "{name}".').format(tag=element.tag, name=name)
            raise UnreadablePart(message, element, name)
        try:
            values[name] = known[name](text)
        except InputError as error:
            raise UnreadablePart(f"{name}: {error}", element, name) from None
    return values


def record_markup(record: Record) -> str:
    """The element, indented to stand in a study. It is empty for an empty record."""
    if not record:
        return ""
    return "".join(
        ["  <record>\n", *(f"    {each}\n" for each in _pieces(record)), "  </record>\n"]
    )


def _pieces(record: Record) -> Iterator[str]:
    count = len(record.periods)
    for position in range(count + 1):
        for each in record.kept:
            if min(each.position, count) == position:
                # Text from a workbook could say anything, and must not end the record.
                yield legal_text(each.text).replace("</record", "&lt;/record")
        if position < count:
            yield markup_of(_period_element(record.periods[position]))
    for line in record.budget:
        yield markup_of(etree.Element("budgeted", _texts(attributes_of(line))))


def markup_of(element: etree._Element) -> str:
    etree.indent(element, level=2)
    return etree.tostring(element, encoding="unicode")


def _period_element(period: RecordedPeriod) -> etree._Element:
    element = etree.Element("past", _texts(attributes_of(period)))
    if period.in_force:
        etree.SubElement(element, "in-force", _texts(period.in_force))
    for part in (*period.advised, *period.cargoes, *([period.budget] if period.budget else [])):
        etree.SubElement(element, _TAGS[type(part)], _texts(attributes_of(part)))
    return element


def attributes_of(part: object) -> dict[str, Any]:
    """Give those attributes of a part of the record that differ from their defaults."""
    tag = _TAGS[type(part)]
    values = ((name, getattr(part, field_name(name))) for name in RECORD_ATTRIBUTES[tag])
    return {name: value for name, value in values if value != _DEFAULTS[tag][field_name(name)]}


def _texts(values: Mapping[str, Any]) -> dict[str, str]:
    return {name: text_of(value) for name, value in values.items()}


def text_of(value: str | bool | date | float) -> str:
    if isinstance(value, str):
        return legal_text(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    return value.isoformat() if isinstance(value, date) else number_text(value)
