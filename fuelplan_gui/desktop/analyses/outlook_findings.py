"""The Outlook page's answers, laid out as findings."""

from dataclasses import replace
from functools import partial

from fuelplan_gui.analysis.sensitivity import Point
from fuelplan_gui.desktop.analyses.findings_view import Findings
from fuelplan_gui.desktop.analyses.page import leading
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _
from fuelplan_gui.playing.results import Outlook
from fuelplan_gui.wording.findings import outlook as words
from fuelplan_gui.wording.findings.key_figures import frontier_figures
from fuelplan_gui.wording.findings.section import Section, unsolved_note
from fuelplan_gui.wording.findings.sensitivity import frontier_section
from fuelplan_gui.wording.outlook_summary import figures_beside, outlook_figures


def coming_year(outlook: Outlook | None) -> Findings:
    from fuelplan_gui.charts.outlook import draw_outlook

    if outlook is None:
        return Findings(())
    warnings = words.ships_sentences(outlook)
    if outlook.source == "tree":
        warnings.append(words.source_sentence(outlook))
    return Findings(
        _method(outlook),
        _by_period(outlook),
        partial(draw_outlook, outlook),
        outlook,
        figures=outlook_figures(outlook),
        warnings=[*_doubts(outlook), *warnings],
    )


def beside_base(outlook: Outlook | None, base: Outlook | None) -> Findings:
    """Show a what-if beside its base, or alone while there is no base yet."""
    from fuelplan_gui.charts.outlook import draw_outlook

    if outlook is None or base is None:
        return coming_year(outlook and replace(outlook, finished=False))
    section = words.what_if_section(outlook, base)
    supposed = words.what_if_text(base.instance, outlook.what_if)
    name = outlook.what_if.name
    heading = section.title if name in ("", supposed) else f"{name}. {section.title}"
    troubles = words.trouble_sentences(outlook)[:1] if outlook.source == "given" else []
    section = replace(
        section, title=_("Against the base"), sentences=[heading, *troubles, *section.sentences]
    )
    return Findings(
        _method(outlook),
        [section, *_by_period(outlook)],
        partial(draw_outlook, replace(outlook, base=base)),
        outlook,
        figures=figures_beside(outlook, base),
        warnings=[*_doubts(outlook), *words.ships_sentences(outlook)],
        chart_beside=True,
    )


def within_target(outlook: Outlook | None) -> Findings:
    """Show a risk target, or the study as it stands while the target is being looked for."""
    from fuelplan_gui.charts.outlook import draw_risk_curve

    if outlook is None or outlook.target is None or outlook.base is None:
        return coming_year(outlook and replace(outlook, finished=False))
    section = words.target_section(outlook)
    # The warnings say these already.
    sentences = [each for each in section.sentences if each not in words.ships_sentences(outlook)]
    missed = [] if outlook.target.met else [_("The target cannot be met.")]
    return Findings(
        _method(outlook),
        [
            replace(section, title=_("Target"), sentences=[section.title, *sentences]),
            *_by_period(outlook),
        ],
        partial(draw_risk_curve, outlook),
        outlook,
        figures=figures_beside(outlook, outlook.base),
        warnings=[*missed, *_doubts(outlook), *words.ships_sentences(outlook)],
        chart_beside=True,
    )


def cost_against_tail(study: Instance, points: list[Point], tail: float) -> Findings:
    from fuelplan_gui.charts.sensitivity import draw_frontier

    lead, tables = leading(frontier_section(study, points, tail))
    drawing = partial(draw_frontier, study, points, tail)
    figures = frontier_figures(study, points, tail)
    warnings = unsolved_note(point.plan for point in points)
    return Findings(lead, tables, drawing, points, figures=figures, warnings=warnings)


def _by_period(outlook: Outlook) -> list[Section]:
    """Give the two tables, each with a short title for its tab and its long one above it."""
    sections = {_("Supply"): words.supply_section(outlook), _("Cash"): words.cash_section(outlook)}
    # The cards and the warnings say these already.
    said = {*words.trouble_sentences(outlook), *words.ships_sentences(outlook)}
    return [
        replace(
            each,
            title=title,
            sentences=[" ".join([f"{each.title}.", *(s for s in each.sentences if s not in said)])],
        )
        for title, each in sections.items()
    ]


def _method(outlook: Outlook) -> list[str]:
    return list(words.method_section(outlook).sentences)


def _doubts(outlook: Outlook) -> list[str]:
    """Give the notes that must stay in sight: on few futures, proposed prices or first figures."""
    if not outlook.finished:
        return [_("The outlook is not finished: these are its first figures.")]
    return (
        [" ".join(words.notes(outlook))] if outlook.futures_asked or outlook.proposed_prices else []
    )
