"""The buttons that mend a wrong sum of probabilities. They sit in the toolbar meanwhile."""

from collections.abc import Callable, Collection

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from fuelplan_gui.desktop.canvas.canvas import TreeCanvas
from fuelplan_gui.desktop.canvas.typed_branches import leaves_room
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.edits.tree_edits import wrong_sum
from fuelplan_gui.language import _, show_number, show_percent


class RebalancePrompt(QWidget):
    toggled = Signal(bool)

    def __init__(self, canvas: TreeCanvas) -> None:
        super().__init__()
        self._canvas, self._document = canvas, canvas.document
        self._parents: list[int] = []
        self._label = plain_label(bold=True, colour=current_theme().error)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(4)
        self._row.addWidget(self._label)
        commands = canvas.commands
        self._others = self._add_button(
            _("Adjust the others"),
            _("Keep the probability just entered, and scale its siblings to fit."),
            lambda: commands.scale_others(self._kept()),
        )
        self._add_button(
            _("Normalise"),
            _("Scale the branches' probabilities so that they sum to 1."),
            lambda: commands.normalise(self._parents),
        )
        self._add_button(
            _("Share equally"),
            _("Give every branch the same probability."),
            lambda: commands.share_equally(self._parents),
        )
        close = self._add_button(
            _("Dismiss"), _("Leave the probabilities as they are."), self.dismiss
        )
        close.setText("×")
        close.setAutoRaise(True)
        self.hide()
        commands.unbalanced.connect(self._prompt_for)
        self._document.edited.connect(self._refresh)
        self._document.selection_changed.connect(self._refresh)
        self._document.was_reset.connect(self.dismiss)

    def dismiss(self) -> None:
        self._prompt_for(())

    def _add_button(self, text: str, tip: str, run: Callable[[], None]) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        describe(button, text, tip)
        button.clicked.connect(lambda: run() if self._canvas.commands.finish_typing() else None)
        self._row.addWidget(button)
        return button

    def _prompt_for(self, parents: Collection[int]) -> None:
        self._parents = list(parents)
        self._refresh()

    def _refresh(self) -> None:
        tree, problems = self._document.instance.tree, self._document.problems.by_node
        sums = {each: wrong_sum(tree, each) for each in self._parents if each in problems}
        wrong = {parent: total for parent, total in sums.items() if total is not None}
        self._parents = list(wrong)
        if wrong:
            text = _("The sum is {total}").format(total=show_percent(wrong[self._parents[0]], 5))
            many = _("{count} sums are not 1").format(count=show_number(len(wrong)))
            self._label.setText(text if len(wrong) == 1 else many)
            self._others.setVisible(self._can_adjust_others())
        if bool(wrong) == self.isHidden():
            self.setVisible(bool(wrong))
            self.toggled.emit(bool(wrong))

    def _kept(self) -> set[int]:
        tree, parents = self._document.instance.tree, set(self._parents)
        return {n for n in self._canvas.commands.kept_branches() if tree.parent(n) in parents}

    def _can_adjust_others(self) -> bool:
        tree, kept = self._document.instance.tree, self._kept()
        return set(map(tree.parent, kept)) == set(self._parents) and leaves_room(tree, kept)
