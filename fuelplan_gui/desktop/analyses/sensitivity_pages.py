"""The Sensitivity page: which inputs matter most, and what one or two of them do as they vary."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSpinBox, QWidget

from fuelplan_gui.analysis import sensitivity
from fuelplan_gui.analysis.inputs import find_input, inputs_of
from fuelplan_gui.analysis.varying import Input
from fuelplan_gui.desktop.analyses.findings_view import Findings
from fuelplan_gui.desktop.analyses.page import Page, PercentField, Work, leading
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.fields import ValueField, describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.formats.numbers import read_share
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.tree import path_text
from fuelplan_gui.language import _, show_number
from fuelplan_gui.wording.findings import key_figures
from fuelplan_gui.wording.findings import sensitivity as worded
from fuelplan_gui.wording.findings.section import unsolved_note

_USUAL_SPREAD = 0.2
# In the list of inputs, this entry stands for all the main ones, which are then ranked.
_ALL = "*"


class _Range(QWidget):
    """An input and the evenly spaced values to give it."""

    def __init__(self, name: str, steps: int, run: Callable[[], None], *, optional: bool) -> None:
        super().__init__()
        self._inputs: dict[str, Input] = {}
        self._optional = optional
        self.input = QComboBox(maxVisibleItems=20, minimumContentsLength=30)
        self.input.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        tip = _("To vary the probability of a later branch, first select it in the tree.")
        describe(self.input, name, tip)
        self.low = ValueField(
            _("{input}: from").format(input=name), _("The first value."), read_share
        )
        self.high = ValueField(
            _("{input}: to").format(input=name), _("The last value."), read_share
        )
        self.steps = QSpinBox(minimum=2, maximum=100, value=steps)
        tip = _("How many values to solve for, evenly spaced.")
        describe(self.steps, _("{input}: values").format(input=name), tip)
        self._now = plain_label()
        self._now.setMinimumWidth(110)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        label = plain_label(name)
        label.setMinimumWidth(110)
        row.addWidget(label)
        row.addWidget(self.input, 1)
        self._ends = QWidget()
        row.addWidget(self._ends)
        row = QHBoxLayout(self._ends)
        row.setContentsMargins(0, 0, 0, 0)
        for caption, field in ((_("from"), self.low), (_("to"), self.high)):
            field.setMaximumWidth(90)
            field.returnPressed.connect(run)
            row.addWidget(plain_label(caption))
            row.addWidget(field)
        row.addWidget(plain_label(_("values")))
        row.addWidget(self.steps)
        row.addWidget(self._now)
        self.input.activated.connect(self._suggest)

    def offer(self, instance: Instance, inputs: dict[str, Input]) -> None:
        chosen, first_time = self.input.currentData(), not self._inputs
        self._inputs = inputs
        self.input.clear()
        if self._optional:
            self.input.addItem(_("(none)"), "")
        else:
            self.input.addItem(_("Each main input in turn: what matters most?"), _ALL)
        for each in inputs.values():
            self.input.addItem(each.title(instance), each.name)
        index = self.input.findData(chosen)
        self.input.setCurrentIndex(max(0, index))
        if first_time or index < 0:
            self._suggest()
        self._show_value()

    def forget(self) -> None:
        self._inputs = {}
        self.input.clear()

    def values(self) -> dict[str, list[float]]:
        if not (name := self.input.currentData()):
            return {}
        low, high, gaps = self.low.value(), self.high.value(), self.steps.value() - 1
        step = (high - low) / gaps
        # Three digits of the step, so that a third does not fill the tables with decimals.
        decimals = 2 - math.floor(math.log10(abs(step) or 1))
        if self._inputs[name].kind == "count":
            decimals = 0
        between = (round(low + step * count, decimals) for count in range(1, gaps))
        return {name: list(dict.fromkeys([low, *between, high]))}

    def _suggest(self) -> None:
        chosen = self._inputs.get(self.input.currentData())
        ends: tuple[float | None, ...] = (None, None)
        if chosen and chosen.name.endswith(".tolerance"):
            ends = (0.0, min(2 * chosen.value, 0.9))
        elif chosen and chosen.kind == "count":
            ends = (max(0.0, chosen.value - 1), chosen.value + 1)
        elif chosen and chosen.kind == "share":
            ends = (0.0, 0.8) if chosen.name == "risk-weight" else (0.1, 0.9)
        elif chosen and 0 < abs(chosen.value) < math.inf:
            spread = _USUAL_SPREAD * abs(chosen.value)
            ends = tuple(float(f"{chosen.value + side * spread:.6g}") for side in (-1, 1))
        for field, value in zip((self.low, self.high), ends, strict=True):
            field.set_value(value)
        self._show_value()

    def _show_value(self) -> None:
        chosen = self._inputs.get(self.input.currentData())
        self._ends.setVisible(chosen is not None)
        self._now.setText(
            _("now {value}").format(value=show_number(chosen.value)) if chosen else ""
        )


class SensitivityPage(Page):
    def __init__(self, document: Document) -> None:
        intro = _("How the cost, the risk and today's orders change as the inputs vary.")
        super().__init__(document, intro, _("Analyse"))
        self._offered_for: object = None
        self._ranges = [
            _Range(_("First input"), 9, self.run, optional=False),
            _Range(_("Second input"), 5, self.run, optional=True),
        ]
        for each in self._ranges:
            self.controls.addWidget(each)
        tip = _("Each main input is lowered and raised by this share of its value.")
        self._by = PercentField(_("Move each input by (%)"), tip, sensitivity.DEFAULT_CHANGE)
        self._by.field.returnPressed.connect(self.run)
        self.buttons.insertWidget(0, self._by)
        self._ranges[0].input.currentIndexChanged.connect(self._show_controls)
        document.was_reset.connect(self._start_afresh)

    def refresh(self) -> None:
        super().refresh()
        document = self.document
        if self._offered_for == (self.subject(), document.current):
            return
        self._offered_for = (self.subject(), document.current)
        instance = document.instance
        inputs = sensitivity.used_inputs(instance)
        names = [each.input.currentData() for each in self._ranges]
        if document.current:
            names.append(f"{path_text(instance.tree.path(document.current))}.probability")
        for name in filter(None, names):
            try:
                inputs[name] = inputs.get(name) or find_input(instance, name)
            except InputError:
                continue
        for each in self._ranges:
            each.offer(instance, inputs)

    def prepare(self, instance: Instance) -> Work:
        if self._ranks:
            by = self._by.share()
            return lambda batch: partial(
                _ranked, instance, sensitivity.tornado(instance, batch, by=by, with_risk=True)
            )
        first, second = (each.values() for each in self._ranges)
        if first.keys() == second.keys():
            raise InputError(_("Choose two different inputs."))

        return lambda batch: partial(
            _swept, instance, sensitivity.sweep(instance, first | second, batch)
        )

    def settings(self) -> list[QWidget]:
        ranges = ((each.input, each.low, each.high, each.steps) for each in self._ranges)
        return [self._by.field, *(part for parts in ranges for part in parts)]

    @property
    def _ranks(self) -> bool:
        return bool(self._ranges[0].input.currentData() == _ALL)

    def _show_controls(self) -> None:
        self._by.setVisible(self._ranks)
        self._ranges[1].setVisible(not self._ranks)

    def _start_afresh(self) -> None:
        self._offered_for = None
        for each in self._ranges:
            each.forget()
        if self.isVisible():
            self.refresh()


def _swept(instance: Instance, points: list[sensitivity.Point]) -> Findings:
    from fuelplan_gui.charts.sensitivity import draw_sweep

    lead, tables = leading(worded.sweep_section(instance, points))
    cautions = dict.fromkeys(find_input(instance, name).caution for name in points[0].values)
    warnings = [*unsolved_note(point.plan for point in points), *filter(None, cautions)]
    drawing, figures = (
        partial(draw_sweep, instance, points),
        key_figures.sweep_figures(instance, points),
    )
    return Findings(lead, tables, drawing, points, figures=figures, warnings=warnings)


def _ranked(instance: Instance, tornado: sensitivity.Tornado) -> Findings:
    from fuelplan_gui.charts.sensitivity import draw_tornado

    inputs = inputs_of(instance)
    swings = tuple(replace(each, label=inputs[each.name].label) for each in tornado.swings)
    tornado = replace(tornado, swings=swings)
    section = worded.tornado_section(instance, tornado)
    if not section.rows:
        return Findings(section.sentences)
    lead, tables = leading(section)
    ends = (end for each in swings for end in (each.low, each.high))
    warnings = unsolved_note(end.plan for end in ends if not end.skipped)
    drawing, figures = (
        partial(draw_tornado, instance, tornado),
        key_figures.tornado_figures(instance, tornado),
    )
    return Findings(lead, tables, drawing, tornado, figures=figures, warnings=warnings)
