"""Texts for some cells of some cargoes, made into one edit. No purchase is undone unasked."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from fuelplan_gui.desktop.editors.cargoes.columns import COLUMNS, text_of
from fuelplan_gui.desktop.editors.cargoes.due_dates import Declined, DueDates
from fuelplan_gui.desktop.editors.cargoes.terms import (
    is_blank,
    read_status,
    with_term,
    with_typed_deadline,
)
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.entries import show_sizes, with_thousands
from fuelplan_gui.desktop.widgets.plain_text import ask, show_note
from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.tables.durations import Duration, with_deadline
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.checks.contract_checks import day_needs_one_period, price_and_premium
from fuelplan_gui.instance.edits import cargo_edits
from fuelplan_gui.instance.limits import refuse_above_limits
from fuelplan_gui.instance.overrides import price_is_overridden
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, show_list

# By row, then by column's key. A row past the last cargo is a new one.
Rows = Mapping[int, Mapping[str, str]]

# What a term means may depend on those before it.
_FIRST = ("id", "every", "period", "last-period", "arrives", "status", "sizes", "premium")
_ORDER = (*_FIRST, *(key for key in COLUMNS if key not in _FIRST))


def enter_cargoes(asker: QWidget, document: Document, action: str, rows: Rows) -> bool:
    """Enter all the rows or none, as one undo step. The answer is False if the planner declined."""
    with suppress(Declined):
        entry = _Entry(asker, document, rows)
        old, changed = document.instance.cargoes, entry.cargoes()
        document.edit(action, cargo_edits.set_cargoes(document.instance, changed))
        if idle := [
            new.id
            for row, new in changed.items()
            if row < len(old) and (new.price, new.premium) != (old[row].price, old[row].premium)
            if price_is_overridden(document.instance, new)
        ]:
            text = _("Every node where {cargoes} can be due has a price of its own. Select those "
                     "nodes on the Tree tab, and change or clear their terms.")  # fmt: skip
            show_note(asker, _("That price has no effect."), text.format(cargoes=show_list(idle)))
        if entry.left_out:
            heading = _("These are due outside the study's periods, and are left out:")
            show_note(asker, heading, show_list(entry.left_out, 20))
        if entry.remarks:
            show_note(asker, _("The plan counts in whole periods."), "\n".join(entry.remarks))
        return True
    return False


class _Entry:
    def __init__(self, asker: QWidget, document: Document, rows: Rows) -> None:
        self._asker, self._instance = asker, document.instance
        self._old = self._instance.cargoes
        self._rows = {
            row: texts for row, texts in rows.items() if row < len(self._old) or any(texts.values())
        }
        refuse_above_limits(cargoes=len({*range(len(self._old)), *self._rows}))
        self._one_cell = sum(map(len, rows.values())) == 1
        self._dates = DueDates(asker, self._instance, self._rows)
        self._names = cargo_edits.free_names(self._instance, _("Cargo"))
        self.left_out: list[str] = []
        self.remarks: list[str] = []

    def cargoes(self) -> dict[int, Cargo]:
        made = {row: self._cargo(row) for row in sorted(self._rows)}
        changed = {row: cargo for row, cargo in made.items() if cargo}
        purchases = [row for row, cargo in changed.items() if self._undoes_a_purchase(row, cargo)]
        if purchases and self._wants_to_keep(purchases, len(purchases) < len(changed)):
            return {row: cargo for row, cargo in changed.items() if row not in purchases}
        return changed

    def _cargo(self, row: int) -> Cargo | None:
        texts, instance = dict(self._rows[row]), self._instance
        if row < len(self._old):
            cargo = self._old[row]
            same = (k for k in COLUMNS if k in texts and texts[k] == text_of(instance, cargo, k))
            for key in set(same) - ({"period"} if "laycan-end" in texts else set()):
                del texts[key]
        elif self._one_cell:
            cargo = cargo_edits.next_cargo(instance, "import")
        else:
            cargo = Cargo(texts.get("id") or next(self._names))
            texts.pop("id", None)
        name = cargo.id
        for key in filter(texts.__contains__, _ORDER):
            try:
                changed = self._with(cargo, row, key, texts)
            except InputError as error:
                raise InputError(f"{name}, {_(COLUMNS[key].title)}: {error}") from None
            if changed is None:
                self.left_out.append(f"{name} ({texts[key]})")
                return None
            cargo = changed
        return cargo

    def _with(self, cargo: Cargo, row: int, key: str, texts: Mapping[str, str]) -> Cargo | None:
        if key == "period":
            return self._with_due(cargo, row)
        if key == "last-period":
            return self._without_day_in_a_window(self._with_end(cargo, row, texts))
        if key == "arrives":
            return self._with_arrival(cargo, row, texts)
        if key == "every" and not is_blank(texts[key]):
            cargo = self._without_day(cargo)
        if key == "status":
            return self._with_status(cargo, texts)
        if key == "price" and not (is_blank(texts[key]) or is_blank(texts.get("premium", ""))):
            raise InputError(price_and_premium())
        if cargo.committed and key == "lead-time" and not is_blank(texts[key]):
            if self._one_cell:
                raise InputError(_("A committed cargo has no lead time."))
            return cargo
        if key in ("lead-time", "notice"):
            cargo, remark = with_typed_deadline(self._instance, cargo, key, texts[key])
            self.remarks += [f"{cargo.id}, {_(COLUMNS[key].title)}: {remark}"] * bool(remark)
            return cargo
        if cargo.committed and key == "sizes" and "status" not in texts and not self._one_cell:
            # The offer that it was bought from, listed again: the planner is asked about it.
            offer = cargo_edits.with_commitment(cargo, "optional")
            offer = with_term(self._instance, offer, key, texts[key])
            if len(offer.sizes) > 1:
                return offer
        return with_term(self._instance, cargo, key, texts[key])

    def _with_due(self, cargo: Cargo, row: int) -> Cargo | None:
        """Give the cargo its due period.

        In a list of offers, one that is past or too late gives None, and does not hold up the
        others.
        """
        due, horizon = self._dates.periods(row, "period"), self._instance.horizon
        if due is None:
            raise InputError(_("Say when it is due."))
        if cargo.every:
            # A standing offer may have begun long ago, or begin past the horizon.
            first = due[0] if due[0] > 0 else (due[0] - 1) % cargo.every + 1
            return cargo_edits.with_due_period(cargo, first)
        within = range(max(due[0], 1), min(due[-1], horizon) + 1)
        if not within and len(self._rows) > 1:
            return None
        if not within:
            raise self._dates.outside(row, "period")
        cargo = cargo_edits.with_due_period(cargo, within[0])
        if len(within) > 1:
            return self._without_day(replace(cargo, last_period=within[-1]))
        day = None if cargo.last_period else self._dates.day(row, "period", cargo.period)
        calendar = self._instance.calendar
        # A spreadsheet stores a month as its first day, and a week is named by that day.
        is_first = calendar and day == calendar.first_day(cargo.period)
        if day is None or (is_first and not cargo.arrives):
            return cargo
        return replace(cargo, arrives=day)

    def _with_arrival(self, cargo: Cargo, row: int, texts: Mapping[str, str]) -> Cargo:
        """Give the cargo its day of arrival, and make it due in the period of that day."""
        periods = self._dates.periods(row, "arrives")
        if periods is None:
            return (
                cargo if "period" in texts and row >= len(self._old) else self._without_day(cargo)
            )
        if cargo.standing or cargo.last_period:
            raise InputError(day_needs_one_period())
        if self._instance.calendar is None:
            raise InputError(_("A day of arrival needs a calendar: give the periods a start date."))
        period = cargo.period if "period" in texts and cargo.period in periods else periods[0]
        if not 1 <= period <= self._instance.horizon:
            raise self._dates.outside(row, "arrives")
        if (day := self._dates.day(row, "arrives", period)) is None:
            message = _("{text} is not a day; expected a date, such as 2027-05-12.")
            raise InputError(message.format(text=quoted(texts["arrives"])))
        if "period" in texts and period != cargo.period:
            raise InputError(_("That day is not in the period when it is due."))
        return replace(cargo, period=period, arrives=day)

    def _without_day_in_a_window(self, cargo: Cargo) -> Cargo:
        return self._without_day(cargo) if cargo.last_period else cargo

    def _without_day(self, cargo: Cargo) -> Cargo:
        """Deadlines in days cannot stay without it, and the planner is told what they become."""
        undated, calendar = replace(cargo, arrives=None), self._instance.calendar
        for key, days in (("lead-time", cargo.lead_days), ("notice", cargo.notice_days)):
            if days is not None:
                step = calendar.step if calendar else "month"
                undated, remark = with_deadline(undated, key, Duration(days, "day"), step)
                self.remarks.append(f"{cargo.id}, {_(COLUMNS[key].title)}: {remark}")
        return undated

    def _with_end(self, cargo: Cargo, row: int, texts: Mapping[str, str]) -> Cargo:
        until = self._dates.periods(row, "last-period")
        if until is None:
            spanned = "period" in texts and len(self._dates.periods(row, "period") or ()) > 1
            return cargo if spanned else replace(cargo, last_period=None)
        if until[-1] < cargo.period:
            raise InputError(_("It ends before it begins."))
        if until[-1] > self._instance.horizon and not cargo.standing:
            raise self._dates.outside(row, "last-period")
        lone = until[-1] == cargo.period and not cargo.standing
        return replace(cargo, last_period=None if lone else until[-1])

    def _with_status(self, cargo: Cargo, texts: Mapping[str, str]) -> Cargo:
        status = read_status(texts["status"])
        if status == "committed" and len(cargo.volumes) > 1 and "sizes" not in texts:
            cargo = replace(cargo, sizes=(self._size_ordered(cargo),))
        return cargo_edits.with_commitment(cargo, status)

    def _size_ordered(self, cargo: Cargo) -> float:
        heading = _("Which size of {cargo} was ordered?").format(cargo=cargo.id)
        answers = [with_thousands(show_sizes((size,))) for size in cargo.sizes]
        if (answer := ask(self._asker, heading, "", answers)) is None:
            raise Declined
        return cargo.sizes[answer]

    def _undoes_a_purchase(self, row: int, new: Cargo) -> bool:
        """One cell of a purchase may be corrected freely. A block may reach it by accident."""
        if row >= len(self._old) or not (old := self._old[row]).committed:
            return False
        undone = not new.committed or new.direction != old.direction
        return undone or (new != old and not self._one_cell)

    def _wants_to_keep(self, rows: list[int], others_change: bool) -> bool:
        names = show_list(self._old[row].id for row in rows)
        heading = _("This changes what is already committed: {cargoes}.").format(cargoes=names)
        text = _("A purchase that turns back into an offer may be ordered a second time.")
        answers = [_("Change the Others Only"), _("Change Committed Too")]
        answer = ask(self._asker, heading, text, answers if others_change else [_("Change Anyway")])
        if answer is None:
            raise Declined
        return others_change and answer == 0
