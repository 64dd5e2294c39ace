"""One numbered step of the guide."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from fuelplan_gui.desktop.widgets.controls import Form
from fuelplan_gui.desktop.widgets.fields import ValueField
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.desktop.widgets.theme import card_style, current_theme
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _


class Unfinished(InputError):
    """An entry of the guide is missing or wrong. `control` is where to mend it."""

    def __init__(self, control: QWidget, message: str) -> None:
        super().__init__(message)
        self.control = control


class GuideCard(QFrame):
    def __init__(self, number: int, title: str) -> None:
        super().__init__()
        self.setObjectName("card")
        theme = current_theme()
        # In the dark a field has no outline, and shows only against a lighter ground.
        ground = QColor(theme.window).lighter(115).name() if theme.dark else theme.paper
        self.setStyleSheet(card_style("#card") + f"#card {{ background: {ground}; }}")
        self.heading = QHBoxLayout()
        self.heading.setSpacing(8)
        self.heading.addWidget(plain_label(str(number), bold=True, scale=1.15, colour=theme.accent))
        self.heading.addWidget(plain_label(title, bold=True, scale=1.15), 1)
        self.form = Form()
        self.body = QVBoxLayout()
        self.body.addLayout(self.form)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(14, 10, 14, 10)
        layout.addLayout(self.heading)
        layout.addLayout(self.body)
        layout.addStretch()


def align_fields(cards: Sequence[GuideCard]) -> None:
    names = {control.accessibleName() for card in cards for control in card.findChildren(QWidget)}
    found = (label for card in cards for label in card.findChildren(QLabel))
    labels = [label for label in found if label.text() and label.text() in names]
    widest = max(label.sizeHint().width() for label in labels)
    for label in labels:
        label.setMinimumWidth(widest + 8)


def figure_in(field: ValueField) -> Any:
    try:
        return field.value()
    except InputError as error:
        missing = _("{field} is still empty.").format(field=field.accessibleName())
        raise Unfinished(field, str(error) if field.text().strip() else missing) from None
