"""The outlook, period by period, in the PDF and in the workbook."""

from functools import partial

from fuelplan_gui.formats.tables.sheets import Sheet, Value
from fuelplan_gui.language import _, with_unit
from fuelplan_gui.playing.results import Outlook
from fuelplan_gui.reports.analysis_pages import add_section
from fuelplan_gui.reports.pages import NOTE, Pages
from fuelplan_gui.wording.findings import outlook as words
from fuelplan_gui.wording.findings.section import Section

# In points.
_CHART = 125
# A year of months, or a quarter of weeks. The chart shows all the periods.
_MOST_ROWS = 13


def add_outlook(pages: Pages, outlook: Outlook) -> None:
    from fuelplan_gui.charts.outlook import draw_chances

    supply, cash = words.supply_section(outlook), words.cash_section(outlook)
    units = ", ".join(filter(None, [outlook.instance.volume_unit, outlook.instance.currency]))
    pages.heading(with_unit(_("Outlook, {span}").format(span=words.span_text(outlook)), units), 400)
    pages.chart(partial(draw_chances, outlook, None), _CHART)
    # Of the supply, the thermal demand and the high stock are left out, to make room for the cash.
    rows = [
        [*left[:3], *left[4:7], *left[8:], *right[1:3]]
        for left, right in zip(supply.rows, cash.rows, strict=True)
    ]
    add_section(pages, Section("", rows=rows), titled=False, size=6.5, most_rows=_MOST_ROWS)
    bad = _("The low stock and the bad case are those that only 1 future in 20 is worse than.")
    pages.paragraph(" ".join([words.source_sentence(outlook), bad, *words.notes(outlook)]), NOTE)


def outlook_sheet(outlook: Outlook) -> Sheet:
    study = outlook.instance
    volumes = [_("Thermal demand"), _("Ordered"), _("Emergency fuel"), _("Disposal")]
    volumes += [_("Stock, low"), _("Stock, median"), _("Stock, high")]
    headings = [_("Period"), _("Runs short"), _("Full tanks"), _("Cargoes"), _("Days of cover")]
    headings += [with_unit(each, study.volume_unit) for each in volumes]
    headings += [
        with_unit(each, study.currency) for each in (_("Cash, expected"), _("Cash, bad case"))
    ]
    rows: list[list[Value]] = [
        [
            study.period_name(each.period),
            *(each.short, each.full, each.cargoes.mean),
            outlook.days_of_cover(each.period, each.stock.p50),
            *(each.demand.mean, each.ordered.mean, each.emergency.mean, each.disposal.mean),
            *(each.stock.p5, each.stock.p50, each.stock.p95, each.cash.mean, each.cash.p95),
        ]
        for each in outlook.periods
    ]
    notes = [words.source_sentence(outlook), _("A chance of 0 means that it came in none of them.")]
    formats = {1: "0.0%", 2: "0.0%", 3: "0.0", 4: "0"}
    return Sheet(_("Outlook"), headings, rows, formats, notes=[*notes, *words.notes(outlook)])
