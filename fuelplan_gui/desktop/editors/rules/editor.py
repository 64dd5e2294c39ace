"""The rules, each a sentence of drop-downs."""

from functools import partial

from PySide6.QtWidgets import QVBoxLayout

from fuelplan_gui.desktop.editors.editor import Editor
from fuelplan_gui.desktop.editors.rules.rule_frame import RuleFrame
from fuelplan_gui.desktop.editors.rules.rule_sentence import RuleSentence
from fuelplan_gui.desktop.editors.rules.volume_sentence import VolumeSentence
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.actions import MenuAction
from fuelplan_gui.desktop.widgets.controls import (
    ScrollingPage,
    action_bar,
    chain_focus,
    faint_label,
)
from fuelplan_gui.desktop.widgets.fields import finish_typing
from fuelplan_gui.instance.edits import cargo_edits
from fuelplan_gui.instance.edits.steps import Change
from fuelplan_gui.instance.problems import Place
from fuelplan_gui.instance.rules import RuleKind
from fuelplan_gui.language import _


class RuleEditor(Editor):
    PARTS = ("rule",)
    FIELDS = {"rules", "cargoes", "periods", "calendar", "volume_unit", "currency"}

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        # Kept when rules go, and used again, so that an edit never takes the focus away.
        self._sentences: list[RuleFrame] = []
        self._hint = faint_label(wrap=True)
        self._list = QVBoxLayout()
        column = QVBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(self._list)
        column.addWidget(self._hint)
        column.addStretch()
        self._page = ScrollingPage(column)
        kinds: list[tuple[RuleKind, str, str]] = [
            ("implies", _('Add "&If" Rule'), _("Where one event happens, so must another.")),
            ("at-most", _('Add "At &Most" Rule'), _("Limit how many of some events happen.")),
            ("at-least", _('Add "At &Least" Rule'), _("Require some of these events to happen.")),
            (
                "total-volume",
                _("Add V&olume Rule"),
                _("Set the least and the most to take of some cargoes, or take or pay."),
            ),
        ]
        adding = [
            MenuAction(
                self, f"add-{kind}-rule", text, partial(self._add, kind), icon="add", tip=tip
            )
            for kind, text, tip in kinds
        ]
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addLayout(action_bar(*adding))
        layout.addWidget(self._page)

    def refresh(self, change: Change | None) -> None:
        rules = self.instance.rules
        for index, rule in enumerate(rules):
            self._provide(index, VolumeSentence if rule.kind == "total-volume" else RuleSentence)
        grew = False
        for index, sentence in enumerate(self._sentences):
            if index < len(rules):
                grew |= sentence.show_rule()
            sentence.setVisible(index < len(rules))
        if grew:
            chain_focus(self)
        if rules:
            hint = _(
                "Each rule holds in every scenario. A cancelled cargo still counts as ordered."
            )
        else:
            hint = _(
                "There are no rules. A rule ties cargoes together as a contract does: "
                '"If A is cancelled, B is cancelled too".'
            )
        self._hint.setText(hint)

    def go_to(self, place: Place) -> None:
        if place.key < len(self.instance.rules):
            self._page.focus_on(self._sentences[place.key].field_for(place.attribute))

    def _provide(self, index: int, kind: type[RuleSentence | VolumeSentence]) -> None:
        old = self._sentences[index : index + 1]
        if old and isinstance(old[0], kind):
            return
        self._sentences[index : index + 1] = [kind(self.document, index)]
        self._list.insertWidget(index, self._sentences[index])
        for sentence in old:
            self._list.removeWidget(sentence)
            sentence.hide()
            sentence.deleteLater()

    def _add(self, kind: RuleKind) -> None:
        finish_typing()
        self.document.edit(_("Add rule"), cargo_edits.add_rule(self.instance, kind))
        last = len(self.instance.rules) - 1
        first = "min" if kind == "total-volume" else "cargo"
        self.document.reveal_requested.emit(Place("rule", last, attribute=first))
