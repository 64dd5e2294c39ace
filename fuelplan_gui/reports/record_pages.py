"""The record in the reports: a page of the PDF, and sheets of the workbook."""

from dataclasses import replace
from functools import partial

from fuelplan_gui.analysis.record_review import period_rows, supplier_totals
from fuelplan_gui.charts.record import draw_record
from fuelplan_gui.formats.tables.sheets import Sheet, Value
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import N_, _, with_unit
from fuelplan_gui.reports.analysis_pages import add_section
from fuelplan_gui.reports.contents import Report
from fuelplan_gui.reports.pages import NOTE, Pages, Style
from fuelplan_gui.wording.findings import record as words

# The PDF lists the latest periods, and the workbook all.
_PERIODS_IN_PDF = 12
_MONEY = "#,##0.00"
_VOLUMES = {
    "demand": N_("Thermal demand"),
    "forecast_mean": N_("Foreseen"),
    "forecast_low": N_("Lowest foreseen"),
    "forecast_high": N_("Highest foreseen"),
    "opening_stock": N_("Opening stock"),
    "production": N_("Production"),
    "imports": N_("Imports"),
    "emergency": N_("Emergency fuel"),
    "other_demand": N_("Other demand"),
    "exports": N_("Exports"),
    "disposal": N_("Disposal"),
    "unexplained": N_("Unexplained"),
    "stock": N_("Closing stock"),
    "planned_stock": N_("Planned stock"),
}
_SUMS = {"penalty": N_("Penalty"), "cash": N_("Cash"), "planned_cash": N_("Planned cash")}
# The budget's table has more columns than fit a page, and the rest are left to the workbook.
_BUDGET_COLUMNS = 7


def add_record(pages: Pages, report: Report) -> None:
    study = report.instance
    if not study.record.periods:
        return
    pages.new_page()
    pages.heading(_("How we have done"))
    pages.paragraph(words.lead_sentence(study), Style(bold=True))
    pages.chart(partial(draw_record, study), 175)
    for sentence in words.further_sentences(study):
        pages.paragraph(sentence)
    periods, budget = words.periods_section(study), words.budget_section(study)
    narrow = [row[:_BUDGET_COLUMNS] for row in budget.rows]
    for section in (
        replace(periods, rows=[periods.rows[0], *periods.rows[1:][-_PERIODS_IN_PDF:]]),
        replace(budget, rows=[narrow[0], *narrow[1:][-_PERIODS_IN_PDF - 1 :]]),
        words.suppliers_section(study),
    ):
        if len(section.rows) > 1:
            add_section(pages, section, titled=True, size=7)
    note = _("The tables show the latest {count} periods at most. The report as a workbook has "
             "every period and cargo.")  # fmt: skip
    pages.paragraph(note.format(count=_PERIODS_IN_PDF), NOTE)
    if study.record.damaged:
        pages.paragraph(_("A part of the record cannot be read, and is left out here."), NOTE)


def record_sheets(study: Instance) -> list[Sheet]:
    if not study.record.periods:
        return []
    sheets = [_periods(study), _cargoes(study), _suppliers(study), _against_budget(study)]
    return [sheet for sheet in sheets if sheet.rows]


def _periods(study: Instance) -> Sheet:
    headings = [_("Period"), *(with_unit(_(each), study.volume_unit) for each in _VOLUMES.values())]
    headings += [with_unit(_(each), study.currency) for each in _SUMS.values()]
    rows: list[list[Value]] = [
        [name, *(row[key] for key in (*_VOLUMES, *_SUMS)), words.advised_text(period)]
        for name, row, period in zip(
            words.period_names(study), period_rows(study.record), study.record.periods, strict=True
        )
    ]
    formats = dict.fromkeys(range(1, len(headings)), _MONEY)
    notes = [words.lead_sentence(study), *words.further_sentences(study)]
    return Sheet(_("Record"), [*headings, _("Advised orders")], rows, formats, notes=notes)


def _cargoes(study: Instance) -> Sheet:
    rows: list[list[Value]] = [
        [name, c.cargo, c.supplier, words.status_text(c), c.volume, c.price, c.booked]
        for name, period in zip(words.period_names(study), study.record.periods, strict=True)
        for c in period.cargoes
    ]
    headings = words.cargoes_section(study).rows[0]
    return Sheet(_("Past cargoes"), headings, rows, {5: _MONEY, 6: _MONEY})


def _suppliers(study: Instance) -> Sheet:
    headings, *shown = words.suppliers_section(study).rows
    rows: list[list[Value]] = [
        [row[0], each.delivered, each.cancelled, each.delayed, each.volume, each.price, each.cash]
        for row, each in zip(shown, supplier_totals(study.record.periods), strict=True)
    ]
    return Sheet(_("By supplier"), headings, rows, {5: _MONEY, 6: _MONEY})


def _against_budget(study: Instance) -> Sheet:
    rows: list[list[Value]] = []
    for name, each in words.named_variances(study):
        split = each.difference, each.by_volume, each.by_price, each.rest
        fuel = each.volume, each.budget_volume, each.price, each.budget_price
        rows.append([name, each.cash, each.budget_cash, *split, *fuel])
    formats = dict.fromkeys(range(1, 11), _MONEY)
    return Sheet(_("Against the budget"), words.budget_headings(study), rows, formats)
