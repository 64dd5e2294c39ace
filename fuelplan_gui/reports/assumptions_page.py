"""The PDF's last page before any appendix: what the plan rests on, and room to sign it."""

from dataclasses import replace

from fuelplan_gui.language import _, show_percent
from fuelplan_gui.reports.analysis_pages import add_section
from fuelplan_gui.reports.contents import Report
from fuelplan_gui.reports.pages import NOTE, Pages, Style
from fuelplan_gui.wording import assumptions
from fuelplan_gui.wording.summary import assumed_part

_FIGURE_COLUMNS = (("", 0.2, "<"), ("", 0.3, "<")) * 2
_CARGO_SHARES = (0.19, 0.19, 0.15, 0.12, 0.35)
_SMALL = Style(7.5)
# In points: for a note on what was left out, the origin and the signatures.
_FOOT = 135
_MOST_RULES = 6


def add_assumptions(pages: Pages, report: Report) -> None:
    instance = report.instance
    pages.new_page()
    pages.heading(_("What the plan assumes"))
    pages.paragraph(" ".join(assumptions.demand_sentences(instance)))
    figures = assumptions.figures_section(instance)
    cells = [[label, f"{value} ({note})" if note else value] for label, value, note in figures.rows]
    half = len(cells) // 2
    pairs = zip(cells[1 : half + 1], [*cells[half + 1 :], ["", ""]], strict=False)
    pages.table(_FIGURE_COLUMNS, [left + right for left, right in pairs], Style(8))
    if assumed := assumed_part(instance, report.margins):
        pages.paragraph(assumed.remark)
    pages.paragraph(" ".join(figures.sentences))
    if not _add_cargoes(pages, report):
        pages.paragraph(_("The appendix, if asked for, lists all the cargoes and rules."), NOTE)
    _add_origin(pages, report)
    line = "_" * 34
    for role in (_("Prepared by"), _("Approved by")):
        row = [f"{role}: {line}", f"{_('Date')}: {line[:16]}"]
        pages.skip(14)
        pages.table((("", 0.68, "<"), ("", 0.32, "<")), [row], Style(9), shaded=False)


def add_all_cargoes(pages: Pages, report: Report) -> None:
    section = assumptions.cargoes_section(report.instance)
    pages.heading(section.title)
    add_section(pages, section, titled=False, size=_SMALL.size, most_rows=len(section.rows))


def _add_cargoes(pages: Pages, report: Report) -> bool:
    """Return whether there was room for every cargo and rule."""
    section = assumptions.cargoes_section(report.instance)
    for sentence in section.sentences[:_MOST_RULES]:
        pages.paragraph(sentence, Style(8.5), space_after=2)
    if not section.rows:
        return True
    headings, *rows = section.rows
    columns = [(each, share, "<") for each, share in zip(headings, _CARGO_SHARES, strict=True)]
    room, shown = pages.room - _FOOT - pages.table_height(columns, [headings], _SMALL), 0
    for row in rows:
        room -= pages.table_height(columns, [row], _SMALL) - 6
        if room < 0:
            break
        shown += 1
    pages.table(columns, rows[:shown], _SMALL)
    return shown == len(rows) and len(section.sentences) <= _MOST_RULES


def _add_origin(pages: Pages, report: Report) -> None:
    pages.paragraph(_("Where these figures come from"), replace(NOTE, bold=True), space_after=0)
    facts = (
        f"{label}: {fact if isinstance(fact, str) else show_percent(fact, 2)}"
        for label, fact in report.origin().items()
    )
    pages.paragraph(" · ".join(facts), NOTE)
