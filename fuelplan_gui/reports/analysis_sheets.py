"""The analyses that were run, as sheets of the workbook report."""

import re
from collections.abc import Sequence

from fuelplan_gui.formats.numbers import read_number
from fuelplan_gui.formats.tables.sheets import Sheet, Value
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, decimal_mark
from fuelplan_gui.reports.contents import Report, ReportedAnalysis
from fuelplan_gui.wording.findings.award import award_sections
from fuelplan_gui.wording.findings.replay import summary_section, years_section
from fuelplan_gui.wording.findings.section import Section

_FIGURE = re.compile(r"[+\N{MINUS SIGN}-]?[\d.,]+%?")


def analysis_sheets(report: Report) -> list[Sheet]:
    analyses = list(report.analyses)
    if report.replay:
        sections = [summary_section(report.replay), years_section(report.replay)]
        analyses.append(ReportedAnalysis(_("Replay"), sections=sections))
    return [_sheet(each) for each in analyses]


def _sheet(analysis: ReportedAnalysis) -> Sheet:
    """The tables stand one under another, and the sentences follow them."""
    sections = award_sections(analysis.ranking) if analysis.ranking else analysis.sections
    rows: list[list[Value]] = [list(each) for each in analysis.figures]
    bold = []
    formats: dict[tuple[int, int], str] = {}
    for section in (each for each in sections if each.rows):
        rows += [[]] * bool(rows)
        bold.append(len(rows))
        rows.append(list(section.rows[0]))
        for row in section.rows[1:]:
            cells = [_cell(text, at >= section.text_columns) for at, text in enumerate(row)]
            formats |= {(len(rows), at): style for at, (_value, style) in enumerate(cells) if style}
            rows.append([value for value, _style in cells])
    headings = [analysis.title, *[""] * (max(map(len, rows), default=1) - 1)]
    notes = _sentences(analysis, sections)
    return Sheet(analysis.title, headings, rows, bold_rows=bold, notes=notes, cell_formats=formats)


def _sentences(analysis: ReportedAnalysis, sections: Sequence[Section]) -> list[str]:
    of_sections = (text for each in sections for text in (*each.sentences, each.footnote()))
    return [text for text in dict.fromkeys([*analysis.sentences, *of_sections]) if text]


def _cell(text: str, is_figure: bool) -> tuple[Value, str]:
    """Turn a figure that was shown as text back into a number, with the format that shows it."""
    if not (is_figure and _FIGURE.fullmatch(text)):
        return text, ""
    digits, is_share = text.removesuffix("%"), text.endswith("%")
    try:
        value = read_number(digits, decimal_mark())
    except InputError:
        return text, ""
    decimals = len(digits.partition(decimal_mark())[2])
    style = f"#,##0.{'0' * decimals}".rstrip(".")
    return (value / 100, style + "%") if is_share else (value, style)
