"""The analyses that were run, in the PDF report."""

import math
from collections.abc import Sequence

from fuelplan_gui.analysis.offers import Ranking
from fuelplan_gui.language import _, show_number
from fuelplan_gui.reports.contents import Report
from fuelplan_gui.reports.pages import NOTE, Pages, Style
from fuelplan_gui.wording.findings.award import award_sections, how_to_read
from fuelplan_gui.wording.findings.section import Section

_FIGURE_COLUMNS = (("", 0.33, "<"), ("", 0.25, ">"), ("", 0.42, "<"))
_MOST_ROWS = 60
# A column's share of the width follows its longest cell, within these numbers of letters.
_NARROWEST, _WIDEST = 8, 40
_SMALL = Style(7.5)
_OFFERS_ACROSS = 5
# The share of the width that the names of their figures take.
_LABELS = 0.25
# In points: what the headings of the offers and the notes under them need.
_ROOM_FOR_NOTES = 100


def add_analyses(pages: Pages, report: Report) -> None:
    for analysis in report.analyses:
        if analysis.ranking:
            _award(pages, report, analysis.ranking)
            continue
        pages.heading(analysis.title, 330 if analysis.drawing else 100)
        pages.table(_FIGURE_COLUMNS, analysis.figures)
        for sentence in analysis.sentences:
            pages.paragraph(sentence)
        if analysis.drawing:
            pages.chart(analysis.drawing, 220)
        for section in analysis.sections:
            add_section(pages, section, titled=len(analysis.sections) > 1)


def add_section(
    pages: Pages, section: Section, *, titled: bool, size: float = 8, most_rows: int = _MOST_ROWS
) -> None:
    pages.keep_together(70)
    if titled:
        pages.paragraph(section.title, Style(bold=True))
    for sentence in section.sentences:
        pages.paragraph(sentence)
    if not section.rows:
        return
    rows = section.rows[1:]
    pages.table(_columns(section), rows[:most_rows], Style(size))
    if len(rows) > most_rows:
        note = _("These are the first {shown} of {count}.")
        pages.paragraph(note.format(shown=most_rows, count=show_number(len(rows))), NOTE)
    pages.paragraph(section.footnote(), NOTE)


def _award(pages: Pages, report: Report, ranking: Ranking) -> None:
    """Write the case for the award on a page of its own, with as many offers as fit."""
    award, *tables = award_sections(ranking)
    pages.new_page()
    pages.heading(_("The case for the award"))
    if report.plan.pins:
        pages.paragraph(_("Pinned orders are set aside here."), NOTE)
    for sentence in award.sentences:
        pages.paragraph(sentence)
    for table in tables:
        _offers_side_by_side(pages, table)
        for note in (table.footnote(), *how_to_read(ranking)):
            pages.paragraph(note, NOTE)


def _offers_side_by_side(pages: Pages, table: Section) -> None:
    """Give each offer a column, as a table of bids does. The figures are too many for a row."""
    headings, *offers = table.rows
    across = math.ceil(len(offers) / math.ceil(len(offers) / _OFFERS_ACROSS))
    share = (1 - _LABELS) / max(3, across)
    for first in range(0, len(offers), across):
        shown = offers[first : first + across]
        columns = [("", _LABELS, "<"), *((offer[0], share, ">") for offer in shown)]
        rows = [row for row in zip(headings, *shown, strict=True) if any(row[1:])][1:]
        if first and pages.table_height(columns, rows, _SMALL) > pages.room - _ROOM_FOR_NOTES:
            note = _("These are the first {shown} of {count}.")
            pages.paragraph(note.format(shown=first, count=show_number(len(offers))), NOTE)
            return
        pages.table(columns, rows, _SMALL)


def _columns(section: Section) -> list[tuple[str, float, str]]:
    widths = [_letters(column) for column in zip(*section.rows, strict=True)]
    return [
        (heading, width / sum(widths), "<" if index < section.text_columns else ">")
        for index, (heading, width) in enumerate(zip(section.rows[0], widths, strict=True))
    ]


def _letters(column: Sequence[str]) -> int:
    """A heading may wrap between its words."""
    longest = max(map(len, [*column[0].split(), *column[1:]]), default=0)
    return min(_WIDEST, max(_NARROWEST, longest)) + 2
