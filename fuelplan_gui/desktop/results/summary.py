"""The answer at a glance: what to order today, how safe the supply is, and what it costs."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from fuelplan_gui.analysis.cautions import Caution, can_plan_anyway, cautions_of
from fuelplan_gui.analysis.solved import Solved
from fuelplan_gui.analysis.supply import certain_emergency
from fuelplan_gui.desktop.results import rich_text as rich
from fuelplan_gui.desktop.results.panel import ResultPanel, out_of_date_text
from fuelplan_gui.desktop.results.plan_anyway import PlanAnywayDialog
from fuelplan_gui.desktop.results.summary_html import (
    assumed_html,
    caution_html,
    next_steps_html,
    orders_html,
    parts_html,
)
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.desktop.study.outlook_work import shared_outlook
from fuelplan_gui.desktop.study.reasoning import (
    Explanation,
    current_explanation,
    reasons_are_coming,
)
from fuelplan_gui.desktop.widgets.fields import describe
from fuelplan_gui.desktop.widgets.icons import icon
from fuelplan_gui.desktop.widgets.plain_text import plain_label, set_text_colour
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.assumed_prices import (
    EMERGENCY,
    assumed_prices,
    final_price,
    price_fields,
)
from fuelplan_gui.instance.edits.steps import Change, SetFields
from fuelplan_gui.instance.edits.value_edits import update_prices
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import Part, Place
from fuelplan_gui.language import _
from fuelplan_gui.wording import verdict
from fuelplan_gui.wording.no_plan import no_plan_details, no_plan_in_brief
from fuelplan_gui.wording.plan_change import plan_change
from fuelplan_gui.wording.summary import further_parts, main_parts

if TYPE_CHECKING:
    from fuelplan_gui.playing.results import Outlook


class PlanSummary(ResultPanel):
    # The study was changed from here, to be solved again.
    solve_wanted = Signal()
    outlook_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._main_html = self._further_html = self._change_html = self._html = ""
        # The outlook that the figures are from, and what to say while there is none.
        self._outlook: tuple[Outlook | None, str] | None = None
        self._found_cautions: list[Caution] = []
        self._unfolded = False
        self._orders_html = self._assumed_html = ""
        # The reasons that the orders are shown with, and whether more are coming.
        self._reasons: tuple[Explanation, bool] | None = None
        self.body = QTextBrowser(openLinks=False)
        self.body.setFrameShape(QFrame.Shape.NoFrame)
        self.body.setAccessibleName(_("Summary of the plan"))
        self.body.document().setDocumentMargin(8)
        self.body.anchorClicked.connect(self._follow_link)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._make_banner())
        column.addWidget(self._make_way_out())
        column.addWidget(self.body, 1)
        document.edited.connect(self._follow_edit)
        document.state_changed.connect(self._follow_reasons)

    def show_plan(self) -> None:
        result, before = self.shown, self.document.previous_result
        self._reasons = self._outlook = None
        if result is None:
            self._found_cautions = []
            return
        instance, plan = result.instance, result.plan
        self._found_cautions = cautions_of(replace(instance, dismissed_cautions=()), plan)
        self._change_html = ""
        if before:
            change = plan_change(Solved(before.instance, before.plan), Solved(instance, plan))
            self._change_html = rich.line(change, current_theme().faint_text)

    def show_state(self) -> None:
        theme, result = current_theme(), self.document.result
        self._show_banner(*self._state())
        stuck = bool(result and can_plan_anyway(result.instance, result.plan))
        if result and stuck:
            self.trouble.setText(rich.prose(no_plan_in_brief(result.instance, result.plan)))
        self._way_out.setVisible(stuck)
        self._way_out.setEnabled(not self.document.out_of_date)
        set_text_colour(self.body, theme.faint_text if self.document.out_of_date else theme.text)
        if (html := self._body_html()) != self._html:
            self._html, scrolled = html, self.body.verticalScrollBar().value()
            self.body.setHtml(html)
            self.body.verticalScrollBar().setValue(scrolled)

    def height_needed(self) -> int:
        """Give the height that shows the whole summary without scrolling."""
        return self.body.y() + round(self.body.document().size().height()) + 2

    def _make_banner(self) -> QWidget:
        self._banner = QFrame()
        self._banner.setAutoFillBackground(True)
        self._sign = QLabel()
        self.title = plain_label(wrap=True, bold=True, scale=1.2)
        self.heading = plain_label(wrap=True)
        row = QHBoxLayout()
        row.setSpacing(5)
        row.addWidget(self._sign)
        row.addWidget(self.heading, 1)
        column = QVBoxLayout(self._banner)
        column.setContentsMargins(8, 4, 8, 4)
        column.setSpacing(0)
        column.addWidget(self.title)
        column.addLayout(row)
        return self._banner

    def _make_way_out(self) -> QWidget:
        self.trouble = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.plan_anyway = QPushButton(_("Plan anyway…"))
        tip = _("Put a price on emergency fuel and on disposal, and solve again.")
        describe(self.plan_anyway, _("Plan anyway"), tip)
        self.plan_anyway.clicked.connect(self._ask_for_prices)
        self._way_out = QWidget()
        self._way_out.setBackgroundRole(self.body.viewport().backgroundRole())
        self._way_out.setAutoFillBackground(True)
        column = QVBoxLayout(self._way_out)
        column.setContentsMargins(8, 8, 8, 0)
        column.addWidget(self.trouble)
        column.addWidget(self.plan_anyway)
        self._way_out.hide()
        return self._way_out

    def _show_banner(self, text: str, sign: str, colour: str) -> None:
        """Show the banner. Only a state that needs attention tints it."""
        self.title.setText(verdict.plan_title(self.shown.instance) if self.shown else "")
        self.title.setVisible(self.shown is not None)
        self.heading.setText(text)
        set_text_colour(self.heading, colour)
        self._sign.setPixmap(icon(sign, colour).pixmap(16, 16))
        tint = QColor(colour)
        tint.setAlpha(0 if sign == "done" else 36)
        palette = self._banner.palette()
        palette.setColor(self._banner.backgroundRole(), tint)
        self._banner.setPalette(palette)

    def _follow_edit(self, change: Change) -> None:
        if self.document.result is None or "dismissed_cautions" in change.fields:
            self.show_state()

    def _follow_reasons(self) -> None:
        shown = self.shown and self.shown.plan.nodes and self.isVisible()
        if shown and (self._reasons != self._reasons_now() or self._outlook != self._outlook_now()):
            self.show_state()

    def _outlook_now(self) -> "tuple[Outlook | None, str]":
        shared = shared_outlook(self.document)
        if shared is None or not shared.has_futures or shared.finished:
            return shared.finished if shared else None, ""
        if self.document.out_of_date:
            # An edit ends the work without a word, and the banner says to solve again.
            return None, ""
        if shared.failure or shared.ended.is_set():
            return None, shared.failure or _("The outlook for the coming year was stopped.")
        return None, _("Working out the coming year, on futures that the tree has not seen…")

    def _show_figures(self, result: Result, outlook: "Outlook | None", status: str) -> None:
        instance, plan = result.instance, result.plan
        if outlook:
            from fuelplan_gui.wording.outlook_summary import outlook_parts

            parts = outlook_parts(outlook)
        else:
            parts = main_parts(instance, plan)
        more = rich.link("outlook", _("Month by month, and what if…"))
        self._main_html = parts_html(instance, parts[:1]) + rich.line(
            status, current_theme().accent
        )
        self._main_html += parts_html(instance, parts[1:]) + (
            f"<div>{more}</div>" if outlook else ""
        )
        further = further_parts(instance, plan, beside_outlook=outlook is not None)
        self._further_html = parts_html(instance, further)

    def _reasons_now(self) -> tuple[Explanation, bool]:
        return current_explanation(self.document), reasons_are_coming(self.document)

    def _cautions(self) -> list[Caution]:
        dismissed = self.document.instance.dismissed_cautions
        return [each for each in self._found_cautions if each.kind not in dismissed]

    def _state(self) -> tuple[str, str, str]:
        """Give the banner's text, icon and colour."""
        theme, result = current_theme(), self.document.result
        if result is None:
            return _("No plan yet"), "solve", theme.faint_text
        if self.document.out_of_date:
            return out_of_date_text(), "reset", theme.warning
        if not result.final:
            return verdict.headline_while_solving(result.plan), "solve", theme.accent
        plan, cautions = replace(result.plan, pins=result.pins), self._cautions()
        doubtful = cautions or (plan.nodes and certain_emergency(result.instance, plan))
        sign, colour = {
            "optimal": ("pin", theme.accent) if plan.pins else ("done", theme.good),
            "feasible": ("warning", theme.warning),
            "infeasible": ("error", theme.error),
            "no-plan": ("stop", theme.faint_text),
        }["feasible" if doubtful else plan.status]
        return verdict.headline(plan, cautions), sign, colour

    def _body_html(self) -> str:
        result = self.document.result
        if result is None:
            why = rich.line(self.document.why_no_saved_plan, current_theme().warning)
            return why + next_steps_html(self.document.instance)
        pins = rich.line(verdict.pins_text(result.instance, result.pins), current_theme().accent)
        return (
            self._plan_html(result, pins) if result.plan.nodes else self._no_plan_html(result, pins)
        )

    def _no_plan_html(self, result: Result, pins: str) -> str:
        instance, plan = result.instance, result.plan
        if not can_plan_anyway(instance, plan):
            return rich.prose(no_plan_in_brief(instance, plan)) + pins
        details = rich.prose(no_plan_details(instance, plan))
        title = _("Where it happens, and other remedies")
        return pins + (rich.fold(title, details, self._unfolded) if details else "")

    def _plan_html(self, result: Result, pins: str) -> str:
        instance, plan = result.instance, result.plan
        above = rich.line(verdict.doubt(instance, plan))
        above += "".join(caution_html(instance, each) for each in self._cautions())
        below = rich.title(_("Method")) + rich.line(verdict.method_in_full(instance, plan))
        if self._cautions() != self._found_cautions:
            restore = rich.link("restore", _("Show the dismissed cautions again"))
            below += f"<p>{restore}</p>"
        if self._outlook != (outlook := self._outlook_now()):
            self._outlook = outlook
            self._show_figures(result, *outlook)
        title = (
            _("This tree's cost, cash by kind, method")
            if outlook[0]
            else _("Cash by kind, risk, method")
        )
        folded = rich.fold(title, self._further_html + below, self._unfolded)
        if self._reasons != (now := self._reasons_now()):
            (reasons, margins), coming = self._reasons = now
            self._orders_html = orders_html(result, reasons, coming=coming and margins is None)
            self._assumed_html = assumed_html(instance, margins or ())
        return (
            above
            + pins
            + self._orders_html
            + self._main_html
            + self._change_html
            + self._assumed_html
            + folded
        )

    def _follow_link(self, url: QUrl) -> None:
        action, _colon, kind = url.toString().partition(":")
        document = self.document
        caution = next((each for each in self._cautions() if each.kind == kind), None)
        if action == "fold":
            self._unfolded = not self._unfolded
            self.show_state()
        elif action == "outlook":
            self.outlook_wanted.emit()
        elif action == "restore":
            document.edit(_("Restore Cautions"), [SetFields({"dismissed_cautions": ()})])
        elif action == "dismiss" and caution:
            kinds = (*document.instance.dismissed_cautions, kind)
            document.edit(_("Dismiss Caution"), [SetFields({"dismissed_cautions": kinds})])
        elif action == "change-prices":
            first = next(iter(assumed_prices(document.instance)), EMERGENCY)
            part: Part = "defaults" if first in PARAMETERS else "general"
            document.reveal_requested.emit(Place(part, attribute=first))
        elif action == "update-prices":
            document.edit(_("Update the Prices"), update_prices(document.instance))
            self.solve_wanted.emit()
        elif document.out_of_date:
            # The price on offer was worked out from cargoes that may have changed since.
            document.said.emit(out_of_date_text())
        elif caution and caution.replacement:
            text = _("Change {parameter}").format(parameter=_("Final stock value"))
            price = final_price(caution.replacement)
            document.edit(text, [SetFields(price_fields(document.instance, price, price))])
            self.solve_wanted.emit()

    def _ask_for_prices(self) -> None:
        dialog = PlanAnywayDialog(self, self.document)
        dialog.accepted.connect(self.solve_wanted)
        dialog.open()
