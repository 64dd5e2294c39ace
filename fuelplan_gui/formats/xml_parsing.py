"""From bytes to XML elements: encodings, size limits, syntax errors and exact lines."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from io import BytesIO
from itertools import islice

from lxml import etree

from fuelplan_gui.formats.reading import decode_legacy, decode_unicode
from fuelplan_gui.formats.xml_attributes import ATTRIBUTES
from fuelplan_gui.formats.xml_record import read_record
from fuelplan_gui.instance.limits import MAX_PERIODS, refuse_above_limits
from fuelplan_gui.instance.problems import InputError, Place, Problem
from fuelplan_gui.instance.record import Record
from fuelplan_gui.instance.source import Source
from fuelplan_gui.language import _, show_number

MAX_TAGS = 1_000_000
MAX_ATTRIBUTES = 5_000_000
_MAX_ATTRIBUTES_OF_ONE = 100

_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]{1,40})""")
# Lines put on top of a file leave its byte-order mark below them.
_DECLARATION = re.compile(rb"\s*(?:\xef\xbb\xbf)?<\?xml\s[^<>]*\?>")
# No attribute may hold a "<", so all up to the next one covers a start tag.
_MARKUP = re.compile(
    rb"<(?:(?P<tag>[^\s<>/!?]+)(?P<rest>[^<]*)|(?P<doctype>!(?i:DOCTYPE))"
    rb"|!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:\]\]>|\Z)|\?.*?(?:\?>|\Z))",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(rb"""\s++([^\s=>]++)\s*+=\s*+(?:"[^"]*+"|'[^']*+')""")
_PLAN_OR_NOT_MARKUP = re.compile(rb"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<plan(?=[\s/>])", re.DOTALL)
# A damaged plan ends where the study goes on.
_STUDY_TAGS = "|".join({*ATTRIBUTES, "notes", "cargoes", "rules", "tree"}).encode()
_PLAN_END = re.compile(rb"</plan\s*>|(?P<study></?(?:record|%b)[\s/>])" % _STUDY_TAGS)
# A record whose start tag is lost or misspelt is known by what it holds.
_RECORD_PART = re.compile(rb"<(?:record|past|budgeted)\b|</record\b")
_RECORD_OR_NOT_MARKUP = re.compile(
    rb"<!--.*?-->|<!\[CDATA\[.*?\]\]>|(?P<part>%b)" % _RECORD_PART.pattern, re.DOTALL
)
_SPOILT_START = re.compile(rb"<(?!(?:%b)\b)\w*>?\s*\Z" % _STUDY_TAGS)
_RECORD_END = re.compile(rb"\A<record\s*/>|</record\s*>")
_AFTER_RECORD = re.compile(rb"</?(?:plan|%b)[\s/>]" % _STUDY_TAGS)
_TOO_DEEP = "boolean(tree" + "/node" * (MAX_PERIODS + 1) + ")"


def parse(data: bytes) -> tuple[etree._Element, dict[etree._Element, Source], Record]:
    """Give the root, the lines of each element, and the record, which is read apart.

    A saved plan is left out, whole or damaged.
    """
    text, record = _record_apart(_as_utf8(data))
    text = _without_plans(text)
    if not text or text.isspace():
        raise InputError(_("The file is empty."))
    sources = _scan(text)
    # The encoding is forced, or libxml2 might see markup that the scan did not.
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, no_network=True, load_dtd=False
    )
    try:
        root = etree.fromstring(text, parser)
    except etree.XMLSyntaxError as error:
        raise _syntax_error(error, text) from None
    if root.xpath(_TOO_DEEP):
        refuse_above_limits(periods=MAX_PERIODS + 1)
    # libxml2 gives the line on which a tag ends, and is inexact past 65,535.
    return root, dict(zip(root.iter("*"), sources, strict=True)), record


def plan_markup(data: bytes) -> bytes:
    """Give a file's <plan> element in UTF-8, as it stands. It is empty if there is none."""
    text = _as_utf8(data)
    start, end = _plan_span(text, 0)
    return text[start:end]


def _plan_span(text: bytes, position: int) -> tuple[int, int]:
    if text.find(b"<plan", position) >= 0:
        for markup in _PLAN_OR_NOT_MARKUP.finditer(text, position):
            if markup[0] == b"<plan":
                end = _PLAN_END.search(text, markup.end())
                stop = len(text) if end is None else end.start() if end["study"] else end.end()
                return markup.start(), stop
    return 0, 0


def _record_apart(text: bytes) -> tuple[bytes, Record]:
    """Give the text without its record, whose line ends stay so that line numbers hold.

    A record that stands in several places, as after pasting, is read as one.
    """
    study, record, position = [], [], 0
    while span := _record_span(text, position):
        start, stop = span
        study += [text[position:start], b"\n" * text.count(b"\n", start, stop)]
        record += [b"\n" * text.count(b"\n", position, start), text[start:stop]]
        position = stop
    if not record:
        return text, Record()
    # A file that is cut off in its record has lost none of the study.
    end = text[position:] or b"</fuelplan>" * (b"</tree>" in study[0])
    return b"".join([*study, end]), read_record(b"".join(record).decode(errors="replace"))


def _record_span(text: bytes, position: int) -> tuple[int, int] | None:
    if not _RECORD_PART.search(text, position):
        return None
    parts = (each for each in _RECORD_OR_NOT_MARKUP.finditer(text, position) if each["part"])
    if (first := next(parts, None)) is None:
        return None
    start, rest = first.start(), text[first.start() :]
    if closing := _RECORD_END.search(rest):
        stop = start + closing.end()
    else:
        stop = start + after.start() if (after := _AFTER_RECORD.search(rest)) else len(text)
    if first[0] != b"<record":
        spoilt = _SPOILT_START.search(text, max(position, start - 200), start)
        start = spoilt.start() if spoilt else start
    return start, stop


def _without_plans(text: bytes) -> bytes:
    """Their line ends stay, so that line numbers hold."""
    parts, position = [], 0
    while (span := _plan_span(text, position))[0]:
        start, end = span
        parts += [text[position:start], b"\n" * text.count(b"\n", start, end)]
        position = end
    # The plan is written last, so a file that is cut off in it has lost none of the study.
    if position == len(text) > 0 and b"</tree>" in parts[0]:
        parts.append(b"</fuelplan>")
    return b"".join([*parts, text[position:]])


def error_at(line: int | None, message: str) -> InputError:
    return InputError([Problem("error", Place(line=line), message)])


def _as_utf8(data: bytes) -> bytes:
    """Give the file in UTF-8. It stays as bytes, since text can take four times the memory."""
    if not data.isascii() or 0 in data[:200]:
        data = _decode(data).encode(errors="replace")
    data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n").rstrip(b"\x00\x1a")
    # The declaration has served; its line ends stay, so that line numbers hold.
    if declaration := _DECLARATION.match(data):
        data = b"\n" * declaration[0].count(b"\n") + data[declaration.end() :]
    return data


def _decode(data: bytes) -> str:
    text = decode_unicode(data)
    if text is not None:
        return text
    declared = _DECLARED.match(data)
    return decode_legacy(data, declared[1].decode() if declared else None)


def _scan(text: bytes) -> list[Source]:
    """Find each start tag's line, and refuse what is too large before it takes memory."""
    if text.count(b"<") - text.count(b"</") > MAX_TAGS or text.count(b"=") > MAX_ATTRIBUTES:
        refuse_above_limits(nodes=text.count(b"<node"), cargoes=text.count(b"<import"))
        message = _("A file can have at most {tags} elements and {attributes} attributes.")
        raise InputError(
            message.format(tags=show_number(MAX_TAGS), attributes=show_number(MAX_ATTRIBUTES))
        )
    try:
        _refuse_too_many(lambda tag: text.count(b"<" + tag))
    except InputError:
        # The quick count takes in comments and longer names, so it can only acquit.
        counts = Counter(markup["tag"] for markup in _MARKUP.finditer(text))
        _refuse_too_many(counts.__getitem__)
    return list(_sources(text))


def _refuse_too_many(count: Callable[[bytes], int]) -> None:
    cargoes = count(b"import") + count(b"export")
    refuse_above_limits(nodes=count(b"node"), periods=count(b"period"), cargoes=cargoes)


def _sources(text: bytes) -> Iterator[Source]:
    line, position = 1, 0
    for markup in _MARKUP.finditer(text):
        start, rest = markup.start(), markup["rest"]
        line += text.count(b"\n", position, start)
        position = start
        if rest is not None:
            on_one_line = len(rest) < 1000 and b"\n" not in rest.rstrip()
            yield Source(line, None if on_one_line else _attribute_lines(rest, line))
        elif markup["doctype"]:
            raise error_at(line, _("A DOCTYPE is not allowed in a study. Delete it."))


def _attribute_lines(rest: bytes, line: int) -> dict[str, int]:
    lines: dict[str, int] = {}
    position = 0
    while attribute := _ATTRIBUTE.match(rest, position):
        name = attribute[1].decode()
        lines[name] = line + rest.count(b"\n", position, attribute.start(1))
        line += attribute[0].count(b"\n")
        position = attribute.end()
        if len(lines) > _MAX_ATTRIBUTES_OF_ONE:
            raise error_at(line, _("This element has far more attributes than any may have."))
    return lines


def _syntax_error(error: etree.XMLSyntaxError, text: bytes) -> InputError:
    detail = re.sub(r", line \d+, column \d+$", "", error.msg or "").strip()
    if "Excessive depth" in detail:
        refuse_above_limits(periods=MAX_PERIODS + 1)
    on_last_line = (error.lineno or 0) > text.rstrip().count(b"\n")
    if not text.lstrip().startswith(b"<"):
        message = _("This is not a Fuelplan study: it is not an XML file.")
    elif b"</fuelplan>" not in text and on_last_line:
        message = _("The file ends before </fuelplan>: it seems to have been cut off ({detail}).")
    elif detail.startswith(("xmlParseEntityRef", "EntityRef")):
        message = _('An "&" must be written "&amp;" in XML ({detail}).')
    elif re.search(b"= ?(?:%b)" % "“|”|‘|’".encode(), _line_of(text, error.lineno or 1)):
        message = _('A value must be between straight quotes ("), not curly ones ({detail}).')
    elif detail.startswith("AttValue"):
        message = _('A value must be between quotes, as in price="540".')
    elif detail.startswith(("StartTag: invalid element name", "Unescaped '<'")):
        message = _('A closing quote is missing, or a "<" in a text must be written "&lt;".')
    else:
        message = _("The XML is not well formed: {detail}.")
    return error_at(error.lineno, message.format(detail=detail))


def _line_of(text: bytes, number: int) -> bytes:
    return next(islice(BytesIO(text), number - 1, None), b"")
