"""The new plan's orders, and how it differs from the last."""

from collections.abc import Mapping
from dataclasses import replace

from fuelplan_gui.analysis.cautions import cautions_of
from fuelplan_gui.analysis.solved import Solved
from fuelplan_gui.desktop.analyses.findings_view import Findings
from fuelplan_gui.language import _, show_amount, show_chance, show_list
from fuelplan_gui.next_month.facts import Deal
from fuelplan_gui.next_month.step import NextStudy
from fuelplan_gui.wording import verdict
from fuelplan_gui.wording.findings.history import tree_summary
from fuelplan_gui.wording.findings.key_figures import KeyFigure
from fuelplan_gui.wording.findings.next_month import (
    changes_section,
    next_study_section,
    next_study_warnings,
)
from fuelplan_gui.wording.summary import order_lines

_MOST_ORDERS = 3
_MOST_WARNINGS = 4


def changes(before: Solved, planned: Mapping[str, Deal], made: NextStudy, now: Solved) -> Findings:
    instance, plan = now.instance, now.plan
    unit = instance.volume_unit
    how = _("worked out") if made.facts.stock is None else _("measured")
    stock = KeyFigure(_("Opening stock"), show_amount(instance.initial_stock, unit), how)
    orders = order_lines(instance, plan, {}) if plan.nodes else []
    figures = [
        KeyFigure(_("Order today: {cargo}").format(cargo=line.cargo), line.volume, line.terms)
        for line in orders[:_MOST_ORDERS]
    ]
    headline = verdict.headline(plan, cautions_of(instance, plan))
    lead = [f"{headline}. {verdict.doubt(instance, plan)}".rstrip()]
    if plan.nodes:
        lead.append(also := verdict.also_today(instance, plan))
        if orders or also:
            lead.append(_("None of this is taken as done. Next time you are asked what was."))
        if more := orders[_MOST_ORDERS:]:
            message = _("Also to order today: {cargoes}.")
            lead.insert(1, message.format(cargoes=show_list(order.cargo for order in more)))
        figures = figures or [KeyFigure(_("Order today"), _("nothing"), "")]
        chance = show_chance(plan.chance_short() or 0.0)
        figures.append(KeyFigure(_("Chance of running short"), chance, _("in this tree")))
    else:
        figures = [KeyFigure(_("Order today"), "–", headline)]
        lead.append(_("The new study holds what happened. Open it to see the ways out."))
    warnings = next_study_warnings(before.instance, made)
    # Only so many stand under the figures, and none may be lost.
    lead += warnings[_MOST_WARNINGS:]
    cargoes = next_study_section(made)
    about = [*cargoes.sentences, *([tree_summary(made.built)] if made.built else [])]
    changed = replace(changes_section(before, planned, made, now), sentences=[*filter(None, lead)])
    return Findings(
        (),
        [changed, replace(cargoes, sentences=about)],
        figures=[*figures, stock],
        warnings=warnings[:_MOST_WARNINGS],
    )
