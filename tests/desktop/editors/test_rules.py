import pytest

from fuelplan_gui.desktop.editors.rules.editor import RuleEditor
from fuelplan_gui.desktop.study.document import Document, new_instance
from tests.desktop.driving import click, named, show, trigger
from tests.desktop.editors.entering import choose, field, fill, hit, type_keys, visible_text


@pytest.fixture
def editor(qtbot, document):
    return show(qtbot, RuleEditor(document), (1000, 400))


def sentences(document):
    return [rule.sentence() for rule in document.instance.rules]


def test_an_if_rule_is_built_from_drop_downs(editor, document):
    click(editor, 'Add "If" Rule')
    choose(editor, "Rule 1, cargo 1", "C22")
    choose(editor, "Rule 1, cargo 2", "C31")
    assert sentences(document) == ["If C22 is cancelled, C31 is cancelled too"]
    choose(editor, "Rule 1, event 2", "is delayed")
    assert "C31 cannot be delayed" in visible_text(editor)


def test_events_are_counted_added_and_removed(editor, document):
    click(editor, 'Add "At Most" Rule')
    click(editor, "Add an event to rule 1")
    click(editor, "Add an event to rule 1")
    click(editor, "Remove event 2 of rule 1")
    fill(editor, {"Count of rule 1": "2"})
    choose(editor, "Kind of rule 1", "At least")
    assert sentences(document) == [
        "At least 2 of these happen: C11 is cancelled; C31 is cancelled; C32 is cancelled"
    ]
    choose(editor, "Kind of rule 1", "If")
    assert sentences(document) == ["If C11 is cancelled, C31 is cancelled too"]


def test_the_keyboard_alone_builds_and_deletes_rules(editor, document):
    trigger(editor, "add-at-least-rule")
    trigger(editor, "add-implies-rule")
    hit("Down")
    type_keys("\t")
    hit("Up")
    assert sentences(document)[1] == "If C12 is ordered, C22 is cancelled"
    named(editor, "Delete rule 2").setFocus()
    hit("Space")
    assert [rule.kind for rule in document.instance.rules] == ["at-least"]
    click(editor, "Delete rule 1")
    assert "There are no rules" in visible_text(editor)


def test_the_rules_go_with_their_document(editor, document):
    for _each in range(3):
        click(editor, 'Add "At Most" Rule')
    field(editor, "Count of rule 1").setFocus()
    type_keys("2")
    document.reset(new_instance())
    assert "There are no rules" in visible_text(editor)


def test_a_rule_needs_a_cargo(qtbot, dialogs):
    editor = show(qtbot, RuleEditor(Document()))
    dialogs.answer("OK")
    click(editor, 'Add "If" Rule')
    assert "Add a cargo first" in dialogs.messages[0]
