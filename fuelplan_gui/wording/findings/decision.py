"""The best plan, its alternatives, and the plans for one case, in words and tables."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from fuelplan_gui.analysis.coverage import Coverage
from fuelplan_gui.analysis.decision import Alternative, Analysis, CasePlan
from fuelplan_gui.analysis.todays_choices import choices_of
from fuelplan_gui.batches.batch import is_proved
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import NodePath, path_text
from fuelplan_gui.language import (
    N_,
    _,
    ngettext,
    show_chance,
    show_list,
    show_number,
    with_unit,
)
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.wording.actions import show_choice, show_choices
from fuelplan_gui.wording.findings.section import (
    Section,
    caveat,
    money,
    risk_set_aside_text,
    show_change,
    show_cost,
    unsolved_note,
)
from fuelplan_gui.wording.no_plan import why_no_plan

CASE_NAMES = {"best": N_("Best case"), "mean": N_("Expected case"), "worst": N_("Worst case")}
_CASE_ORIGINS = {
    "best": N_("Planning for the best case, {path}, which has the least demand."),
    "mean": N_("Planning for the expected case, the mean of each period."),
    "worst": N_("Planning for the worst case, {path}, which has the most demand."),
}


def optimum_section(instance: Instance, analysis: Analysis) -> Section:
    optimum = analysis.optimum
    if optimum.objective is None:
        return Section(_("There is no plan to analyse"), [why_no_plan(instance, optimum)])
    sentence = (
        _("The best plan has a risk-weighted cost of {cost}. Today's orders: {orders}.")
        if analysis.with_risk
        else _("The best plan has an expected cost of {cost}. Today's orders: {orders}.")
    ).format(
        cost=money(instance, optimum.objective),
        orders=show_choices(instance, choices_of(instance, optimum)),
    )
    sentences = [caveat(sentence, is_proved(optimum))]
    if instance.weighs_risk and not analysis.with_risk:
        sentences.append(risk_set_aside_text(instance))
    return Section(_("Best plan"), sentences)


def cost_heading(instance: Instance, analysis: Analysis) -> str:
    label = _("Risk-weighted cost") if analysis.with_risk else _("Expected cost")
    return with_unit(label, instance.currency)


def alternatives_section(instance: Instance, analysis: Analysis) -> Section:
    title, optimum = _("Alternatives"), analysis.optimum
    if not analysis.alternatives:
        return Section(title, [_("No cargo can be ordered today, so there is nothing to choose.")])
    rows = [[_("Cargo"), _("Order today"), cost_heading(instance, analysis)]]
    rows[0].append(_("Extra cost"))
    for each in analysis.alternatives:
        extra = _("chosen") if each.chosen else show_change(each.extra_cost, each.plan, optimum)
        rows.append([each.cargo, _size(instance, each), show_cost(each.plan), extra])
    sentences = [_("Each row fixes one choice, and plans all the rest again around it.")]
    others = [each for each in analysis.alternatives if not each.chosen and each.plan.nodes]
    if others:
        nearest = min(others, key=lambda each: each.extra_cost or 0)
        sentence = (
            _("The nearest alternative, {cargo}: {size}, costs {extra} more.")
            if nearest.extra_cost
            else _("The nearest alternative, {cargo}: {size}, costs the same.")
        ).format(
            cargo=nearest.cargo,
            size=_size(instance, nearest),
            extra=money(instance, nearest.extra_cost or 0),
        )
        sentences.append(caveat(sentence, "alternatives" not in analysis.unproved))
    sentences += unsolved_note(each.plan for each in analysis.alternatives)
    chosen = {row for row, each in enumerate(analysis.alternatives, 1) if each.chosen}
    return Section(title, sentences, rows, text_columns=2, best_rows=chosen)


def _size(instance: Instance, alternative: Alternative) -> str:
    return show_choice(instance, Pin(alternative.cargo, alternative.volume))


def cases_section(instance: Instance, analysis: Analysis) -> Section:
    optimum = analysis.optimum
    cost = cost_heading(instance, analysis)
    orders = show_choices(instance, choices_of(instance, optimum))
    rows = [
        [_("Planned for"), _("Today's orders"), cost, _("Extra cost"), _("Chance not covered")],
        [_("The whole tree"), orders, show_cost(optimum), "", show_chance(0)],
    ]
    for case in analysis.case_plans:
        plan = case.on_tree or case.alone
        fails = case.on_tree and plan.status == "infeasible"
        rows.append([
            _(CASE_NAMES[case.case]),
            show_choices(instance, case.orders) if case.alone.nodes else "",
            show_cost(plan),
            show_change(case.extra_cost, plan, case.alone, optimum),
            _chance(case.coverage) if fails else show_chance(0) if plan.nodes else "",
        ])  # fmt: skip
    intro = _("Today's orders are planned for one case alone, and then must face every scenario.")
    sentences = [intro, *(_fate(instance, case) for case in analysis.case_plans)]
    return Section(_("Planning for one case"), sentences, rows, text_columns=2, best_rows={1})


def _chance(coverage: Coverage) -> str:
    if coverage.conflicts:
        return _("up to {share}").format(share=show_chance(sum(coverage.conflicts.values())))
    share = show_chance(coverage.probability)
    return _("at least {share}").format(share=share) if coverage.unchecked else share


def _fate(instance: Instance, case: CasePlan) -> str:
    origin = _(_CASE_ORIGINS[case.case]).format(path=path_text(case.scenario or ()))
    if case.on_tree is None or case.on_tree.status == "no-plan":
        impossible = case.alone.status == "infeasible"
        fate = _("That case has no plan of its own.") if impossible else _("It was not solved.")
        return f"{origin} {fate}"
    coverage = case.coverage
    if coverage.uncovered:
        fate = ngettext(
            "Its orders cannot cover {count} of {total} scenarios, with a chance of {share}: "
            "{paths}.",
            "Its orders cannot cover {count} of {total} scenarios, together {share} likely: "
            "{paths}.",
            len(coverage.uncovered),
        ).format(
            count=show_number(len(coverage.uncovered)),
            total=show_number(instance.tree.width(instance.horizon)),
            share=show_chance(coverage.probability),
            paths=show_list(_branches(instance, coverage.uncovered), most=6),
        )
    elif coverage.conflicts:
        fate = _(
            "Its orders could cover any one scenario that was known in advance, "
            "but no later decisions cover all those of {paths}."
        ).format(paths=show_list(_branches(instance, coverage.conflicts), most=6))
    elif case.extra_cost is None:
        fate = _("Its orders cannot cover every scenario; which ones was not worked out.")
    else:
        fate = (
            _("Its orders cover every scenario, for {extra} more than the best plan.")
            if case.extra_cost
            else _("Its orders cover every scenario, at the same cost as the best plan.")
        ).format(extra=money(instance, case.extra_cost))
    return caveat(f"{origin} {fate}", case.proved)


def _branches(instance: Instance, scenarios: Mapping[NodePath, float]) -> list[str]:
    """Name the scenarios, likeliest first.

    A branch whose scenarios are all listed is named once.
    """
    tree, found = instance.tree, dict(scenarios)
    for depth in range(instance.horizon, 1, -1):
        families = defaultdict(list)
        for path in found:
            if len(path) == depth:
                families[path[:-1]].append(path)
        for parent, paths in families.items():
            if len(paths) == len(tree.children(tree.find(parent) or 0)):
                found[parent] = sum(found.pop(path) for path in paths)
    return [
        path_text(path if len(path) == instance.horizon else (*path, "…"))
        + f" ({show_chance(chance)})"
        for path, chance in sorted(found.items(), key=lambda item: -round(item[1], 12))
    ]


def uncovered_section(analysis: Analysis) -> Section:
    """List every scenario that some case's orders cannot cover."""
    cases = [case for case in analysis.case_plans if case.coverage.uncovered]
    chances = {path: chance for case in cases for path, chance in case.coverage.uncovered.items()}
    section = Section(_("Scenarios not covered"))
    if not cases:
        return section
    rows = [[_("Scenario"), _("Probability"), *(_(CASE_NAMES[case.case]) for case in cases)]]
    for path in sorted(chances, key=lambda path: -round(chances[path], 12)):
        marks = [_("not covered") if path in case.coverage.uncovered else "" for case in cases]
        rows.append([path_text(path), show_chance(chances[path]), *marks])
    return replace(section, rows=rows)
