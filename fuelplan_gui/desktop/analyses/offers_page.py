"""The Offers page: which offer to order today and at what price, and what another choice costs."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QComboBox, QFormLayout, QScrollArea, QWidget

from fuelplan_gui.analysis.comparison import Comparison, compare
from fuelplan_gui.analysis.offers import JudgedOffer, Ranking, rank_offers
from fuelplan_gui.analysis.todays_choices import choices_of, on_offer_today, possible_pins
from fuelplan_gui.batches.batch import Batch, SolveRequest
from fuelplan_gui.desktop.analyses.findings_view import Findings
from fuelplan_gui.desktop.analyses.page import Page, Wording, Work, button
from fuelplan_gui.desktop.preferences import solve_options
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.wording.actions import show_choice, show_pins
from fuelplan_gui.wording.findings.award import award_figures, award_sections, how_to_read
from fuelplan_gui.wording.findings.comparison import comparison_sections


class OffersPage(Page):
    """The ranking sets pins aside. With pins, their plan is compared with the best one as well."""

    runs_at_once = True
    uses_pins = True

    def __init__(self, document: Document) -> None:
        intro = _("Which offer to order today, and at what price each would win or lose.")
        super().__init__(document, intro, _("Rank the Offers"))
        tip = _("Pin the selected offer, and compare that plan with the best one.")
        self._order = button(_("Order This One"), tip, self._order_selected)
        tip = _("Pin every offer of today to no order, and compare that plan with the best one.")
        self._nothing = button(_("Order Nothing"), tip, self._order_nothing)
        tip = _("Show a list in which any of today's orders can be pinned to any size.")
        self._choose = button(_("Choose Sizes"), tip, self.refresh)
        self._choose.setCheckable(True)
        tip = _("Leave every order to the solver again.")
        self._unpin = button(_("Unpin All"), tip, lambda: self._pin(()))
        for each in (self._order, self._nothing, self._choose, self._unpin):
            self.buttons.addWidget(each)
        self._boxes: list[tuple[QComboBox, list[Pin]]] = []
        self._listed_for: object = None
        self._sizes = QScrollArea(widgetResizable=True)
        self._sizes.setFixedWidth(290)
        self.body.insertWidget(0, self._sizes)
        self._ranked_for: object = None
        self._ranking_asked_for: object = None
        self._pinned_meanwhile = False
        self.task.finished.connect(self._catch_up)

    @property
    def ranking(self) -> Ranking | None:
        """Give the ranking on show, as long as it is for the study as it stands."""
        if self.findings and self._ranked_for == super().subject():
            ranking: Ranking = self.findings.result[0]
            return ranking
        return None

    def subject(self) -> object:
        return super().subject(), self.document.pins

    def prepare(self, instance: Instance) -> Work:
        pins, known = self.document.pins, self.ranking
        # Pins leave the ranking as it is, so it is only worked out again if that could improve it.
        if known and not all(offer.proved for offer in known.offers):
            known = None
        if self._ranking_asked_for != (asked := (super().subject(), solve_options())):
            known, self._ranking_asked_for = None, asked

        def work(batch: Batch) -> Wording:
            ranking, comparison = known or rank_offers(instance, batch), None
            if pins:
                (pinned,) = batch.solve([SolveRequest(instance, pins, explain=True)])
                comparison = compare(instance, ranking.plan, instance, pinned)
            return partial(_findings, ranking, pins, comparison)

        return work

    def show_findings(self, findings: Findings) -> None:
        super().show_findings(findings)
        ranking, comparison = findings.result
        self._ranked_for = self._shown_for[0] if isinstance(self._shown_for, tuple) else None
        if ranking.plan.nodes and ranking.offers:
            self.view.tables[0].selectionModel().selectionChanged.connect(self.refresh)
            self.view.tables[0].activated.connect(self._order_selected)
        plan, document = comparison.after.plan if comparison else ranking.plan, self.document
        if self.is_current and plan.status != "no-plan" and plan is not document.plan:
            document.show_result(Result(ranking.instance, plan, document.pins, document.revision))

    def refresh(self) -> None:
        super().refresh()
        document = self.document
        self._sizes.setVisible(self._choose.isChecked())
        if self._choose.isChecked() and self._listed_for != super().subject():
            self._listed_for = super().subject()
            self._list_sizes(document.instance)
        for box, pins in self._boxes:
            rows = (row for row, pin in enumerate(pins, start=1) if pin in document.pins)
            box.setCurrentIndex(next(rows, 0))
        self._order.setEnabled(self._selected() is not None)
        self._nothing.setEnabled(bool(self.ranking and self.ranking.offers))
        self._unpin.setEnabled(bool(document.pins))

    def _selected(self) -> JudgedOffer | None:
        ranking = self.ranking
        if not (ranking and ranking.plan.nodes and ranking.offers):
            return None
        rows = self.view.tables[0].selectionModel().selectedRows()
        offer = ranking.offers[rows[0].row()] if len(rows) == 1 else None
        return offer if offer and offer.orders else None

    def _order_selected(self) -> None:
        """Earlier pins stay where the best plan with this offer agrees with them."""
        if not (offer := self._selected()):
            return
        choices = {pin.cargo: pin for pin in choices_of(self.document.instance, offer.plan_with)}
        pins = {
            pin.cargo: pin
            for pin in self.document.pins
            if pin in (choices[pin.cargo], replace(choices[pin.cargo], period=None))
        }
        for order in offer.orders:
            pins[order.cargo] = Pin(order.cargo, order.volume)
        self._pin(tuple(pins.values()))

    def _order_nothing(self) -> None:
        offered = on_offer_today(self.document.instance)
        self._pin(tuple(Pin(cargo.id, 0) for cargo in offered))

    def _pin_chosen_sizes(self) -> None:
        chosen = [(box.currentIndex(), pins) for box, pins in self._boxes]
        self._pin(tuple(pins[row - 1] for row, pins in chosen if row))

    def _pin(self, pins: tuple[Pin, ...]) -> None:
        self.document.set_pins(pins)
        self._pinned_meanwhile = self.task.running
        self.run()

    def _catch_up(self) -> None:
        if self._pinned_meanwhile and not self.is_current:
            self._pinned_meanwhile = False
            self.run()

    def _list_sizes(self, instance: Instance) -> None:
        holder = QWidget()
        form = QFormLayout(holder)
        self._boxes = []
        for cargo in on_offer_today(instance):
            box, pins = QComboBox(), possible_pins(cargo)
            box.setMinimumWidth(120)
            box.addItems([_("free"), *(show_choice(instance, pin) for pin in pins)])
            box.view().setMinimumWidth(box.sizeHint().width())
            tip = _("What to order of this cargo today. Free leaves it to the solver.")
            describe(box, cargo.id, tip)
            box.activated.connect(self._pin_chosen_sizes)
            form.addRow(plain_label(cargo.id, wrap=True), box)
            self._boxes.append((box, pins))
        if not self._boxes:
            form.addRow(plain_label(_("No cargo can be ordered today."), wrap=True))
        self._sizes.setWidget(holder)


def _findings(ranking: Ranking, pins: tuple[Pin, ...], comparison: Comparison | None) -> Findings:
    award, *sections = award_sections(ranking)
    lead = [*award.sentences, *(how_to_read(ranking) if sections else ())]
    findings = Findings(
        lead, sections, result=(ranking, comparison), figures=award_figures(ranking)
    )
    if comparison is None or not ranking.plan.nodes:
        return findings
    from fuelplan_gui.charts.comparison import draw_stock_comparison

    names = (_("Best plan"), _("With the pins"))
    first, *rest = comparison_sections(comparison, names)
    pinned = _("Pinned: {pins}.").format(pins=show_pins(ranking.instance, pins))
    notes = [" ".join([pinned, *first.sentences[:1]]), *first.sentences[1:]]
    if first.rows:
        sections += [replace(first, title=names[1], sentences=()), *rest]
    drawing = partial(draw_stock_comparison, comparison, names) if first.rows else None
    return replace(
        findings,
        lead=[*notes, *lead],
        sections=sections,
        drawing=drawing,
        chart_first=False,
        warnings=notes,
    )
