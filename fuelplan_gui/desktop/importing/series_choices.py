"""A list for each choice that a history's file calls for: which series, and how it is combined."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from fuelplan_gui.desktop.importing.preview import control_row
from fuelplan_gui.desktop.importing.source import SourceFile
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.formats.series.notes import ReadingChoice, Several
from fuelplan_gui.language import _

_MOST_OPTIONS = 5_000
_LISTS_A_ROW = 3
_SEVERAL: tuple[Several, ...] = ("add", "paths")


class SeriesChoices(QWidget):
    """The questions about how to read a series.

    `answered` carries the source with the new answer in it.
    """

    answered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._asked: dict[tuple[str, str], ReadingChoice] = {}
        # A list stays while its choice does, and so keeps the keyboard's focus.
        self._lists: dict[tuple[str, str], tuple[QWidget, QComboBox]] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(_LISTS_A_ROW, 1)

    def offer(self, source: SourceFile, asked: Sequence[ReadingChoice]) -> None:
        self._source = source
        self._asked = {(choice.kind, choice.column): choice for choice in asked}
        for key in set(self._lists) - set(self._asked):
            gone = self._lists.pop(key)[0]
            gone.setParent(None)
            gone.deleteLater()
        for place, (key, choice) in enumerate(self._asked.items()):
            if key not in self._lists:
                self._add_list(key)
            holder, box = self._lists[key]
            self._grid.addWidget(holder, *divmod(place, _LISTS_A_ROW))
            box.clear()
            box.addItems(_texts(choice))
            box.setCurrentIndex(self._index(choice))
        self.setVisible(bool(asked))

    def _add_list(self, key: tuple[str, str]) -> None:
        box = QComboBox(maxVisibleItems=20, placeholderText=_("Choose…"), minimumContentsLength=22)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.view().setMinimumWidth(340)
        name, tip = {
            "value": (_("Series"), _("Which column holds the values.")),
            "where": (key[1], _("Which of the file's series to read.")),
            "combine": (_("A period is"), _("How shorter steps become one period's value.")),
            "sheet": (_("Sheet to read"), _("Which sheet of the workbook to read.")),
            "step": (_("Periods are"), _("The length of the study's periods.")),
            "date-order": (_("Order of dates"), _("It settles dates such as 03/04/2027.")),
            "week-dated": (_("A week's date is"), _("Which day of its week a date stands for.")),
            "absent": (_("No row means"), _("What a day, or a plant's period, with no row means.")),
            "fit": (_("What to do"), _("The reading leaves part of the file unexplained.")),
        }[key[0]]
        describe(box, name, tip)
        box.activated.connect(partial(self._answer, key))
        self._lists[key] = control_row(box), box

    def _index(self, choice: ReadingChoice) -> int:
        listed = choice.options[:_MOST_OPTIONS]
        if len(choice.chosen) == 1 and choice.chosen[0] in listed:
            return listed.index(choice.chosen[0])
        several = self._source.answers.several
        is_all = several and len(choice.chosen) == len(choice.options)
        return len(listed) + _SEVERAL.index(several) if is_all and several else -1

    def _answer(self, key: tuple[str, str], index: int) -> None:
        choice, answers, choices = self._asked[key], self._source.answers, self._source.choices
        if choice.kind == "sheet":
            self.answered.emit(replace(self._source, sheet=choice.options[index]))
            return
        past = index - len(choice.options[:_MOST_OPTIONS])
        if past >= 0:
            answers = replace(answers, several=_SEVERAL[past])
        if choice.kind == "fit":
            answers = replace(answers, choices=choices).with_answers(choice.answers[index])
            choices = answers.choices
        elif choice.kind not in ("where", "value"):
            answers = answers.with_answers({choice.kind.replace("-", "_"): choice.options[index]})
        elif choice.kind == "where":
            where = [pair for pair in answers.where if pair[0] != choice.column]
            where += [(choice.column, choice.options[index])] if past < 0 else []
            answers = replace(answers, where=where)
        else:
            columns = {at: role for at, role in choices.columns.items() if role != "value"}
            picked = choice.columns[index : index + 1] if past < 0 else ()
            # Columns that were picked by hand stay picked when they are to be added up.
            if past < 0 or len(choices.columns) - len(columns) < 2:
                choices = replace(choices, columns=columns | dict.fromkeys(picked, "value"))
        # The next answer may come before the file has been read again, and must keep this one.
        self._source = replace(self._source, answers=answers, choices=choices)
        self.answered.emit(self._source)


def _texts(choice: ReadingChoice) -> list[str]:
    if choice.kind == "combine":
        return [_("Their mean (a flow or a price)"), _("Their sum (a volume)")]
    if choice.kind in ("sheet", "fit"):
        return list(choice.options)
    if choice.kind == "week-dated":
        return [_("Its first day"), _("Its last day")]
    if choice.kind == "absent":
        return [_("A gap"), _("Zero")]
    if choice.kind == "step":
        return [_("months").capitalize(), _("weeks").capitalize()]
    if choice.kind == "date-order":
        return [_("Day first: 31/12"), _("Month first: 12/31")]
    return [*choice.options[:_MOST_OPTIONS], _("Add them up"), _("Each is a forecast path")]
