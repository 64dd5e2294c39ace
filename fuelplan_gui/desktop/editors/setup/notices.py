"""The notices under Set-up's grid: typed figures that have no effect, and assumed prices."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout

from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label, set_text_colour
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.assumed_prices import assumed_prices, outdated_prices
from fuelplan_gui.instance.edits.steps import SetFields
from fuelplan_gui.instance.edits.value_edits import (
    apply_to_nodes,
    drop_overridden,
    scale_nodes,
    update_prices,
)
from fuelplan_gui.instance.overrides import overridden_figures, overridden_text
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.wording.assumed import prices_text


class _Notice(QFrame):
    """A sentence, and under it the buttons that settle it. Each has a text, a tip and an action."""

    def __init__(
        self, document: Document, buttons: Sequence[tuple[str, str, Callable[[], None]]]
    ) -> None:
        super().__init__()
        self._document = document
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.text = plain_label(wrap=True)
        self._buttons = []
        row = QHBoxLayout()
        for caption, tip, run in buttons:
            button = QPushButton(caption)
            describe(button, caption, tip)
            button.clicked.connect(run)
            self._buttons.append(button)
            row.addWidget(button)
        row.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 4)
        column.setSpacing(3)
        column.addWidget(self.text)
        column.addLayout(row)
        self.hide()


class OverriddenNotice(_Notice):
    def __init__(self, document: Document) -> None:
        buttons = (
            (
                _("Give It to the Nodes"),
                _("Every node takes the typed figure, so the outcomes no longer differ in it."),
                self._apply,
            ),
            (
                _("Scale the Nodes to It"),
                _("The nodes keep their proportions, and their average becomes the typed figure."),
                self._scale,
            ),
            (_("Remove It"), _("The nodes keep their own figures."), self._drop),
        )
        super().__init__(document, buttons)
        set_text_colour(self.text, current_theme().warning)

    def refresh(self) -> None:
        found = overridden_figures(self._document.instance, defaults_too=True)
        if found:
            self._found = found[0]
            self.text.setText(overridden_text(self._document.instance, self._found))
        self.setVisible(bool(found))

    def _apply(self) -> None:
        steps = apply_to_nodes(self._document.instance, self._found)
        self._document.edit(_("Give It to the Nodes"), steps)

    def _scale(self) -> None:
        try:
            steps = scale_nodes(self._document.instance, self._found)
        except InputError as error:
            self.text.setText(str(error))
        else:
            self._document.edit(_("Scale the Nodes to It"), steps)

    def _drop(self) -> None:
        self._document.edit(_("Remove It"), drop_overridden(self._document.instance, self._found))


class AssumedNotice(_Notice):
    def __init__(self, document: Document) -> None:
        buttons = (
            (_("Update the Prices"), _("Propose them anew from the cargoes."), self._update),
            (_("Keep Them as Mine"), _("They stay, and no longer count as assumed."), self._keep),
        )
        super().__init__(document, buttons)

    def refresh(self) -> None:
        instance, theme = self._document.instance, current_theme()
        assumed, outdated = assumed_prices(instance), outdated_prices(instance)
        text = _("Assumed, not entered by you: {prices}.")
        text = text.format(prices=prices_text(instance, assumed))
        if outdated:
            moved = _("The cargoes' prices have moved, and now suggest: {prices}.")
            text += " " + moved.format(prices=prices_text(instance, outdated))
        self.text.setText(text if assumed else "")
        set_text_colour(self.text, theme.warning if outdated else theme.text)
        self._buttons[0].setVisible(bool(outdated))
        self.setVisible(bool(assumed))

    def _update(self) -> None:
        self._document.edit(_("Update the Prices"), update_prices(self._document.instance))

    def _keep(self) -> None:
        self._document.edit(_("Keep Them as Mine"), [SetFields({"assumed": {}})])
