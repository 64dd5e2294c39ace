"""The analyses that were run, in the PDF report."""

from collections.abc import Sequence

from fuelplan_gui.language import _, show_number
from fuelplan_gui.reports.contents import Report
from fuelplan_gui.reports.pages import NOTE, Pages, Style
from fuelplan_gui.wording.findings.section import Section

_FIGURE_COLUMNS = (("", 0.33, "<"), ("", 0.25, ">"), ("", 0.42, "<"))
_MOST_ROWS = 60
# A column's share of the width follows its longest cell, within these numbers of letters.
_NARROWEST, _WIDEST = 8, 40


def add_analyses(pages: Pages, report: Report) -> None:
    for analysis in report.analyses:
        pages.heading(analysis.title, 330 if analysis.drawing else 100)
        pages.table(_FIGURE_COLUMNS, analysis.figures)
        for sentence in analysis.sentences:
            pages.paragraph(sentence)
        if analysis.drawing:
            pages.chart(analysis.drawing, 220)
        for section in analysis.sections:
            add_section(pages, section, titled=len(analysis.sections) > 1)


def add_section(pages: Pages, section: Section, *, titled: bool, size: float = 8) -> None:
    pages.keep_together(70)
    if titled:
        pages.paragraph(section.title, Style(bold=True))
    for sentence in section.sentences:
        pages.paragraph(sentence)
    if not section.rows:
        return
    headings, *rows = section.rows
    widths = [_letters(column) for column in zip(*section.rows, strict=True)]
    columns = [
        (heading, width / sum(widths), "<" if index < section.text_columns else ">")
        for index, (heading, width) in enumerate(zip(headings, widths, strict=True))
    ]
    pages.table(columns, rows[:_MOST_ROWS], Style(size))
    if len(rows) > _MOST_ROWS:
        note = _("These are the first {shown} of {count}.")
        pages.paragraph(note.format(shown=_MOST_ROWS, count=show_number(len(rows))), NOTE)
    pages.paragraph(section.footnote(), NOTE)


def _letters(column: Sequence[str]) -> int:
    """A heading may wrap between its words."""
    longest = max(map(len, [*column[0].split(), *column[1:]]), default=0)
    return min(_WIDEST, max(_NARROWEST, longest)) + 2
