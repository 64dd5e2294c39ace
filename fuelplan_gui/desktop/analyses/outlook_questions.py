"""The questions that the Outlook page can be asked, each with its own row of controls."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QInputDialog, QSpinBox, QWidget

from fuelplan_gui.analysis import sensitivity
from fuelplan_gui.analysis.balance import balance_of
from fuelplan_gui.analysis.inputs import risk_of
from fuelplan_gui.analysis.varying import Input
from fuelplan_gui.batches.batch import Batch
from fuelplan_gui.desktop.analyses import outlook_findings as found
from fuelplan_gui.desktop.analyses.page import PercentField, Wording, Work, button
from fuelplan_gui.desktop.analyses.record_page import set_the_budget
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.desktop.study.outlook_work import finished_outlook, shared_outlook
from fuelplan_gui.desktop.widgets.entries import read_amount
from fuelplan_gui.desktop.widgets.fields import ValueField, describe, finish_typing
from fuelplan_gui.desktop.widgets.plain_text import plain_label, show_error
from fuelplan_gui.formats.numbers import read_share
from fuelplan_gui.instance.edits.steps import SetFields
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import MAX_DAYS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.language import _, show_amount, show_number
from fuelplan_gui.playing.outlook import outlook
from fuelplan_gui.playing.question import OutlookQuestion, changed, refuse_bad_question
from fuelplan_gui.playing.results import Outlook
from fuelplan_gui.playing.sources import model_of, past_years, usual_periods
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.findings.outlook import what_if_text

ShowEarly = Callable[[Wording], object]
_USUAL_DAYS_LATE, _USUAL_TARGET, _USUAL_RISE = 30, 0.05, 1.2


class QuestionRow(QWidget):
    """The controls for one question on the Outlook page.

    `title` names its button on the page. Subclasses fill `row`, and say what to work out.
    """

    run_wanted = Signal()
    uses_pins = True
    needs_fine_gap = False

    def __init__(self, document: Document, title: str, tip: str) -> None:
        super().__init__()
        self.document, self.title, self.tip = document, title, tip
        # The controls whose values outlast a change of language.
        self.settings: list[QWidget] = []
        self.row = QHBoxLayout(self)
        # What can be done with the answer. The page puts it after its own button.
        self.sequel = QWidget()
        self.sequel_row = QHBoxLayout(self.sequel)
        for row in (self.row, self.sequel_row):
            row.setContentsMargins(0, 0, 0, 0)

    def offer(self, study: Instance) -> None:
        """Fill the controls with what the study offers, keeping the choices that still stand."""

    def start_afresh(self) -> None:
        """Forget the choices, as another study was opened."""
        for control in self.settings:
            if isinstance(control, QComboBox):
                control.clear()

    def hindrance(self) -> str:
        """Say why this cannot be asked of the study, if that is so."""
        return ""

    def subject(self) -> object:
        """Give what the answer depends on, beside the study."""
        return None

    def follow(self, answer: object) -> None:
        """`answer` is the result on show, if it is current."""

    def prepare(self, study: Instance, show_early: ShowEarly) -> Work:
        raise NotImplementedError

    def add_list(self, name: str, tip: str, letters: int = 30) -> QComboBox:
        box = QComboBox(maxVisibleItems=20, minimumContentsLength=letters)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        describe(box, name, tip)
        self.add(box)
        return box

    def add(self, control: QWidget) -> None:
        self.row.addWidget(plain_label(control.accessibleName()))
        self.row.addWidget(control)
        self.settings.append(control)
        if isinstance(control, ValueField):
            control.returnPressed.connect(self.run_wanted)
        elif isinstance(control, QSpinBox):
            control.lineEdit().returnPressed.connect(self.run_wanted)

    def final_plan(self) -> Plan | None:
        result = self.document.result
        return self.document.plan if result and result.final else None

    def base(self, study: Instance) -> Callable[..., Outlook | None]:
        """Give the work that gets the study's own outlook, from the summary's if it can."""
        shared = shared_outlook(self.document, start=True)
        plan, pins = self.final_plan(), self.document.pins

        def work(
            batch: Batch, periods: int | None = None, show: Callable[[Outlook], None] | None = None
        ) -> Outlook | None:
            if shared and periods in (None, usual_periods(study)):
                shared.wait(batch, show)
                if shared.failure:
                    raise InputError(shared.failure)
                if shared.finished or batch.stopped:
                    return shared.latest
            return outlook(study, OutlookQuestion(periods=periods), batch, plan, pins, show)

        return work


def _fill(box: QComboBox, entries: list[tuple[str, object]]) -> bool:
    """List these texts, each with its value. Return whether the former choice is among them."""
    chosen = box.currentData()
    box.clear()
    for text, value in entries:
        box.addItem(text, value)
    box.setCurrentIndex(max(0, index := box.findData(chosen)))
    return index >= 0


class ComingYear(QuestionRow):
    def __init__(self, document: Document) -> None:
        tip = _("Risk, stock and cash, period by period, if you go on planning this way.")
        super().__init__(document, _("As It Stands"), tip)
        self._answer: Outlook | None = None
        tip = _("Take the expected volumes and cash as the budget, which the Record page follows.")
        self._budget = button(_("Set the Budget"), tip, self._set_budget)
        self.sequel_row.addWidget(self._budget)

    def follow(self, answer: object) -> None:
        self._answer = answer if isinstance(answer, Outlook) and answer.finished else None
        self._budget.setEnabled(self._answer is not None)

    def prepare(self, study: Instance, show_early: ShowEarly) -> Work:
        base = self.base(study)

        def early(figures: Outlook) -> None:
            show_early(partial(found.coming_year, figures))

        return lambda batch: partial(found.coming_year, base(batch, show=early))

    def _set_budget(self) -> None:
        if set_the_budget(self, self.document, self._answer):
            self.document.said.emit(_("The budget is set. The Record page shows it."))


class _WhatIfRow(QuestionRow):
    def what_if(self) -> WhatIf:
        """Read the controls. Raises InputError."""
        raise NotImplementedError

    def add_save_button(self) -> None:
        tip = _("Give this what-if a name, and keep it with the study.")
        self._save_button = button(_("Keep…"), tip, self._save)
        self.sequel_row.addWidget(self._save_button)

    def follow(self, answer: object) -> None:
        self._save_button.setEnabled(not self.hindrance())

    def prepare(self, study: Instance, show_early: ShowEarly) -> Work:
        what_if = self._checked(study)
        plan, pins = self.final_plan(), self.document.pins
        get_base = self.base(study) if what_if.gives_demand else None
        known = finished_outlook(self.document)

        def early(figures: Outlook) -> None:
            show_early(partial(found.beside_base, figures, None))

        def work(batch: Batch) -> Wording:
            # A drawn tree has no base beyond its horizon, so a past year ends there too.
            periods = study.horizon if what_if.like and model_of(study) is None else None
            answer = outlook(
                study, OutlookQuestion(what_if, periods=periods), batch, plan, pins, early, known
            )
            base = answer.base if answer else None
            if answer and get_base and not batch.stopped:
                base = get_base(batch, len(answer.periods))
            return partial(found.beside_base, answer, base if base and base.finished else None)

        return work

    def _checked(self, study: Instance) -> WhatIf:
        if hindrance := self.hindrance():
            raise InputError(hindrance)
        what_if = self.what_if()
        refuse_bad_question(study, OutlookQuestion(what_if))
        changed(study, what_if)
        return what_if

    def _save(self) -> None:
        finish_typing()
        study, title = self.document.instance, _("Keep the What-If")
        try:
            what_if = self._checked(study)
        except InputError as error:
            show_error(self, title, str(error))
            return
        proposed, prompt = what_if_text(study, what_if), _("Name")
        names = {each.name for each in study.what_ifs}
        while True:
            name, accepted = QInputDialog.getText(self, title, prompt, text=proposed)
            if not accepted:
                return
            if (name := " ".join(name.split()) or proposed) not in names:
                break
            proposed, prompt = name, _("A what-if has that name already. Give another.")
        kept = (*study.what_ifs, replace(what_if, name=name))
        self.document.edit(title, [SetFields({"what_ifs": kept})])
        self.document.said.emit(_('It is under "Kept", and is saved with the study.'))


class RepeatedYear(_WhatIfRow):
    def __init__(self, document: Document) -> None:
        super().__init__(document, _("A Past Year"), _("What if a year of the history repeats?"))
        tip = _("The driest comes first: the one with the most thermal demand.")
        self._year = self.add_list(_("Year"), tip, 38)
        self.add_save_button()

    def offer(self, study: Instance) -> None:
        text, unit = _("{year}: thermal demand of {volume}"), study.volume_unit
        years = (
            (text.format(year=each.year, volume=show_amount(each.demand, unit, 0)), each.year)
            for each in past_years(study)
        )
        _fill(self._year, list(years))

    def hindrance(self) -> str:
        return "" if self._year.count() else _("The study keeps no history with a whole year.")

    def what_if(self) -> WhatIf:
        return WhatIf(like=self._year.currentData())


class TypedDemand(_WhatIfRow):
    def __init__(self, document: Document) -> None:
        super().__init__(document, _("A Demand"), _("What if thermal demand is as you type it?"))
        tip = _("A figure for each period from the first on, with spaces or semicolons between.")
        self._demand = ValueField(_("Thermal demand"), tip, _read_demands, _show_demands)
        self._demand.setMinimumWidth(self.fontMetrics().averageCharWidth() * 56)
        self.add(self._demand)
        self.add_save_button()

    def offer(self, study: Instance) -> None:
        plan = self.document.plan
        if plan and plan.nodes and not self._demand.text():
            means = (row["thermal_demand"] for row in balance_of(study, plan))
            self._demand.set_value(tuple(float(f"{mean:.3g}") for mean in means))

    def start_afresh(self) -> None:
        self._demand.set_value(None)

    def what_if(self) -> WhatIf:
        return WhatIf(demand=self._demand.value())


def _read_demands(text: str, decimal: str) -> tuple[float, ...]:
    # A comma with a space after it cannot be inside a number.
    if not (parts := list(filter(None, re.split(r"(?:,\s|[;\s])+", text)))):
        raise InputError(_("Give a figure for at least the first period."))
    return tuple(read_amount(part, decimal) for part in parts)


def _show_demands(demands: tuple[float, ...]) -> str:
    return "; ".join(map(show_exact, demands))


class LateShip(_WhatIfRow):
    def __init__(self, document: Document) -> None:
        super().__init__(document, _("A Late Ship"), _("What if a cargo comes late?"))
        tip = _("An import that is committed, or is among today's orders.")
        self._cargo = self.add_list(_("Cargo"), tip)
        self._days = QSpinBox(minimum=1, maximum=MAX_DAYS, value=_USUAL_DAYS_LATE)
        tip = _("You learn of it once today's orders are placed.")
        describe(self._days, _("Days late"), tip)
        self.add(self._days)
        self.add_save_button()

    def offer(self, study: Instance) -> None:
        plan, imports = self.document.plan, [c for c in study.dated_cargoes if c.sign > 0]
        coming = {cargo.id: cargo.period for cargo in imports if cargo.committed}
        if plan and plan.nodes:
            names = {cargo.id for cargo in imports} - set(plan.nodes[ROOT].cancelled)
            coming = {each.cargo: each.period for each in plan.todays_orders if each.cargo in names}
        by_period = sorted(coming, key=coming.__getitem__)
        _fill(self._cargo, [(f"{n} ({study.period_name(coming[n])})", n) for n in by_period])

    def hindrance(self) -> str:
        text = _(
            "No import is committed or among the orders of a current plan, so none can be late."
        )
        return "" if self._cargo.count() else text

    def what_if(self) -> WhatIf:
        return WhatIf(late=((self._cargo.currentData(), self._days.value()),))


class OtherInput(_WhatIfRow):
    def __init__(self, document: Document) -> None:
        tip = _("What if an input is different, such as a larger tank?")
        super().__init__(document, _("Another Input"), tip)
        self._inputs: dict[str, Input] = {}
        self._input = self.add_list(_("Input"), _("The study itself stays as it is."))
        self._input.activated.connect(self._suggest)
        self._value = ValueField(_("New value"), _("The value to try."), read_share)
        self._value.setFixedWidth(self.fontMetrics().averageCharWidth() * 14)
        self.add(self._value)
        self._now = plain_label()
        self.row.addWidget(self._now)
        self.add_save_button()

    def offer(self, study: Instance) -> None:
        inputs = sensitivity.used_inputs(study)
        # The tank comes first, as it is what is asked about most.
        self._inputs = dict(sorted(inputs.items(), key=lambda each: "stock-max" not in each[0]))
        if _fill(self._input, [(each.title(study), each.name) for each in self._inputs.values()]):
            self._show_value()
        else:
            self._suggest()

    def what_if(self) -> WhatIf:
        return WhatIf(changes=((self._input.currentData(), self._value.value()),))

    def _suggest(self) -> None:
        chosen = self._inputs[self._input.currentData()]
        value = chosen.value + 1 if chosen.kind == "count" else chosen.value * _USUAL_RISE
        self._value.set_value(float(f"{value:.3g}"))
        self._show_value()

    def _show_value(self) -> None:
        value = self._inputs[self._input.currentData()].value
        self._now.setText(_("now {value}").format(value=show_number(value)))


class KeptWhatIfs(_WhatIfRow):
    def __init__(self, document: Document) -> None:
        super().__init__(document, _("Kept"), _("The what-ifs that are saved with the study."))
        self._list = self.add_list(_("What-if"), self.tip, 44)
        self._list.activated.connect(self.run_wanted)
        self._remove_button = button(_("Remove"), _("Remove it from the study."), self._remove)
        self.sequel_row.addWidget(self._remove_button)

    def offer(self, study: Instance) -> None:
        _fill(self._list, [(each.name, each.name) for each in study.what_ifs])

    def follow(self, answer: object) -> None:
        self._remove_button.setEnabled(bool(self._list.count()))

    def hindrance(self) -> str:
        text = _('The study has no what-if yet. Ask one, and press "Keep…" beside it.')
        return "" if self._list.count() else text

    def what_if(self) -> WhatIf:
        return self.document.instance.what_ifs[self._list.currentIndex()]

    def _remove(self) -> None:
        kept = list(self.document.instance.what_ifs)
        del kept[self._list.currentIndex()]
        self.document.edit(_("Remove the What-If"), [SetFields({"what_ifs": tuple(kept)})])


class RiskAtMost(QuestionRow):
    adopted = Signal()

    def __init__(self, document: Document) -> None:
        tip = _("What it costs to keep the chance of running short below a limit.")
        super().__init__(document, _("A Risk Target"), tip)
        self._answer: Outlook | None = None
        self._share = PercentField(_("At most, in any period (%)"), tip, _USUAL_TARGET)
        self._share.field.returnPressed.connect(self.run_wanted)
        self.settings.append(self._share.field)
        tip = _("Plan with the price on running short that was found. Set-up shows it.")
        self._adopt_button = button(_("Adopt It"), tip, self._adopt)
        self.row.addWidget(self._share)
        self.sequel_row.addWidget(self._adopt_button)

    def follow(self, answer: object) -> None:
        self._answer = answer if isinstance(answer, Outlook) and answer.target else None
        own = self.document.instance.short_penalty
        self._adopt_button.setEnabled(bool(self._answer and self._answer.short_penalty != own))

    def prepare(self, study: Instance, show_early: ShowEarly) -> Work:
        if not 0 <= (share := self._share.share()) <= 1:
            raise InputError(_("The risk target must be from 0 to 100%."))
        question, known = OutlookQuestion(risk_at_most=share), finished_outlook(self.document)
        plan, pins = self.final_plan(), self.document.pins

        def early(figures: Outlook) -> None:
            show_early(partial(found.within_target, figures))

        return lambda batch: partial(
            found.within_target, outlook(study, question, batch, plan, pins, early, known)
        )

    def _adopt(self) -> None:
        document, answer = self.document, self._answer
        if answer is None:
            return
        # A study with no plan of its own was played with proposed prices, which it does not have.
        plan_is_its_own = bool(document.plan and document.plan.nodes) or not answer.proposed_prices
        document.edit(
            _("Adopt the Risk Target"), [SetFields({"short_penalty": answer.short_penalty})]
        )
        if plan_is_its_own:
            study = document.instance.copy()
            document.show_result(Result(study, answer.plan, document.pins, document.revision))
        self.adopted.emit()


class WorstCosts(QuestionRow):
    uses_pins = False
    needs_fine_gap = True

    def __init__(self, document: Document) -> None:
        tip = _("What it costs on average to make the worst scenarios cheaper.")
        super().__init__(document, _("Worst Costs"), tip)
        tip = _("The share of the future, by probability, that counts as the worst.")
        self._tail = PercentField(_("Worst share (%)"), tip, risk_of(document.instance).tail)
        self._tail.field.returnPressed.connect(self.run_wanted)
        self.settings.append(self._tail.field)
        self.row.addWidget(self._tail)

    def prepare(self, study: Instance, show_early: ShowEarly) -> Work:
        tail = self._tail.share()
        return lambda batch: partial(
            found.cost_against_tail, study, sensitivity.frontier(study, batch, tail), tail
        )
