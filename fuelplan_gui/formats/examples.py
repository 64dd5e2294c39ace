"""The examples in the reader's language. Their figures stand once, in the English files."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace

from lxml import etree

from fuelplan_gui.formats.reading import read_file
from fuelplan_gui.formats.xml_parsing import parse
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.recipe import tree_digest
from fuelplan_gui.language import current_language
from fuelplan_gui.shipped import EXAMPLES, RESOURCES

WORDED_ATTRIBUTES = ("name", "id", "cargo", "label", "volume-unit", "currency")
# As in "Spot 2027-05", which is one of a standing offer's cargoes.
_DATED = re.compile(r"(.*?)( \d{4}-\d\d(?:-\d\d)?)?", re.DOTALL)


def load_example(name: str) -> Instance:
    data = read_file(EXAMPLES[name])
    english, words = from_xml(data), example_words(current_language())
    if not words:
        return english
    root = parse(data)[0]
    for element in root.iter("*"):
        for attribute in WORDED_ATTRIBUTES:
            if text := element.get(attribute):
                element.set(attribute, translated(text, words) or text)
        if element.tag == "notes" and element.text:
            element.text = "\n".join(words.get(line, line) for line in element.text.split("\n"))
    instance = from_xml(etree.tostring(root))
    if instance.recipe and english.tree_is_from_recipe():
        instance.recipe = replace(instance.recipe, tree_digest=tree_digest(instance.tree))
    return instance


def example_words(language: str) -> Mapping[str, str]:
    path = RESOURCES / "translations" / f"examples-{language}.json"
    return dict(json.loads(path.read_bytes())) if path.is_file() else {}


def translated(text: str, words: Mapping[str, str]) -> str | None:
    parts = _DATED.fullmatch(text)
    return words[parts[1]] + (parts[2] or "") if parts and parts[1] in words else None
