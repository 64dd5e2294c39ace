import ast
import re
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

import fuelplan_gui
from fuelplan_gui.language import set_language, show_money, show_number, show_percent
from fuelplan_gui.shipped import RESOURCES

PACKAGE = Path(fuelplan_gui.__file__).parent
# Calls that put their text before a person.
SHOWING = re.compile(
    r"set(Text|Title|WindowTitle|ToolTip|PlaceholderText|AccessibleName)|add(Tab|Row|Item)"
    r"|Q(Label|PushButton|CheckBox|RadioButton|GroupBox|Menu)|set_(title|xlabel|ylabel)"
    r"|plain_label|show_error|show_note|ask|describe|InputError|Menu|print|warn"
)


@pytest.fixture(scope="module")
def catalogue():
    with (RESOURCES / "translations" / "es.po").open("rb") as file:
        return {message.id: message for message in read_po(file) if message.id}


def texts(message):
    return [message] if isinstance(message, str) else list(message)


def placeholders(text):
    return {name for _text, name, _format, _conversion in Formatter().parse(text) if name}


def test_the_catalogue_holds_exactly_the_programs_texts(catalogue):
    used = {text for _file, _line, text, _comments, _context in extract_from_dir(PACKAGE)}
    assert used - set(catalogue) == set(), "not in es.po"
    assert set(catalogue) - used == set(), "no longer used"


def test_no_text_hides_from_the_catalogue_in_an_f_string_or_another_call(catalogue):
    known = {texts(english)[0] for english in catalogue}
    found = {
        call.args[0].value
        for path in PACKAGE.rglob("*.py")
        for call in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("_", "N_", "ngettext")
        if isinstance(call.args[0], ast.Constant)
    }
    assert found - known == set()


def test_every_translation_is_there_with_its_placeholders(catalogue):
    for english, message in catalogue.items():
        assert all(texts(message.string)) and not message.fuzzy, english
        assert placeholders(texts(message.string)[-1]) == placeholders(texts(english)[-1]), english


def test_no_words_are_shown_without_going_through_the_catalogue():
    bare = []
    for path in PACKAGE.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(call, ast.Call) and SHOWING.fullmatch(
                ast.unparse(call.func).split(".")[-1]
            ):
                parts = [each for part in call.args for each in getattr(part, "values", [part])]
                words = [part.value for part in parts if isinstance(part, ast.Constant)]
                bare += [each for each in words if re.search(r"[A-Z][a-z]{2}|\w \w", str(each))]
    assert set(bare) == {"Fuelplan", "&Language / Idioma"}


def test_numbers_follow_the_language():
    assert (show_number(39509.725), show_percent(0.00002)) == ("39,509.725", "0.002%")
    set_language("es")
    assert (show_number(39509.725), show_number(-1e-12)) == ("39.509,725", "0")


def test_money_has_cents_and_rounds_as_on_paper():
    shown = [show_money(each) for each in (39509.725, 1.725, -600, 0, 0.01234, 12345678.5)]
    assert shown == ["39,509.73", "1.73", "-600.00", "0", "0.0123", "12,345,679"]
    assert list(map(show_money, (99999.5, 5282452.22))) == ["99,999.50", "5,282,452"]
