"""Sweeps, the tornado and the risk frontier, in words and tables."""

import itertools
from collections.abc import Sequence
from string import ascii_uppercase

from fuelplan_gui.analysis.decision import difference
from fuelplan_gui.analysis.inputs import find_input
from fuelplan_gui.analysis.sensitivity import Point, Tornado
from fuelplan_gui.analysis.todays_choices import choices_of
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import (
    _,
    show_chance,
    show_list,
    show_money,
    show_number,
    show_percent,
    with_unit,
)
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.wording.actions import show_choices
from fuelplan_gui.wording.findings.section import (
    Section,
    caveat,
    cost_label,
    marked,
    money,
    risk_set_aside_text,
    show_change,
    show_cost,
    show_signed,
    unsolved_note,
)
from fuelplan_gui.wording.no_plan import why_no_plan

_MOST_CHANGES_TOLD = 6


def letters_of(points: Sequence[Point]) -> dict[tuple[Pin, ...], str]:
    """Give the letters A, B, C… to the different sets of today's orders, in the order they come."""
    names = (
        "".join(letters)
        for length in itertools.count(1)
        for letters in itertools.product(ascii_uppercase, repeat=length)
    )
    distinct = dict.fromkeys(point.choices for point in points if point.plan.nodes)
    return dict(zip(distinct, names, strict=False))


def swept_cost_label(instance: Instance, points: Sequence[Point]) -> str:
    varies_risk = points[0].values.keys() & {"risk-weight", "short-penalty"}
    return _("Risk-weighted cost") if varies_risk else cost_label(instance)


def in_order(points: Sequence[Point]) -> list[Point]:
    return sorted(points, key=lambda point: list(point.values.values()))


def sweep_section(instance: Instance, points: Sequence[Point]) -> Section:
    inputs = [find_input(instance, name) for name in points[0].values]
    cost = with_unit(swept_cost_label(instance, points), instance.currency)
    rows = [
        [*(each.title(instance) for each in inputs), _("Today's orders"), cost, _short_heading()]
    ]
    letters = letters_of(points)
    for point in points:
        values = [show_number(value, 6) for value in point.values.values()]
        rows.append(
            [*values, _orders(instance, point, letters), show_cost(point.plan), _short(point)]
        )
    if instance.short_penalty or "short-penalty" in points[0].values:
        # Nobody pays that price, so the money is given apart.
        paid = [with_unit(_("Expected cost"), instance.currency), *map(_paid, points)]
        rows = [[*row[:-1], cell, row[-1]] for row, cell in zip(rows, paid, strict=True)]
    sentences = [
        *_changes(points, letters),
        *unsolved_note(point.plan for point in points),
        *dict.fromkeys(each.caution for each in inputs if each.caution),
    ]
    if any(point.choices != choices_of(instance, point.plan) for point in points):
        sentences.append(_("Equal offers that only swap places count as the same orders."))
    return Section(_("Sensitivity"), sentences, rows, text_columns=len(inputs) + 1)


def _paid(point: Point) -> str:
    cost = point.plan.expected_cost
    return "" if cost is None else marked(show_money(cost), point.plan)


def _short_heading() -> str:
    return _("Chance of running short, on this tree")


def _short(point: Point) -> str:
    chance = point.plan.chance_short()
    return "" if chance is None else show_chance(chance)


def _orders(instance: Instance, point: Point, letters: dict[tuple[Pin, ...], str]) -> str:
    if not point.plan.nodes:
        return ""
    return f"[{letters[point.choices]}] {show_choices(instance, choices_of(instance, point.plan))}"


def _changes(points: Sequence[Point], letters: dict[tuple[Pin, ...], str]) -> list[str]:
    sentences = []
    solved = [point for point in in_order(points) if point.plan.nodes]
    proved = all(point.plan.status == "optimal" for point in solved)
    if len(letters) == 1 and len(solved) > 1:
        sentences.append(caveat(_("Today's orders are the same in every plan found."), proved))
    elif len(letters) > 1 and len(points[0].values) > 1:
        sentence = _("There are {count} different sets of today's orders, each with its letter.")
        sentences.append(caveat(sentence.format(count=len(letters)), proved))
    elif len(letters) > 1:
        steps = [
            _("between {low} and {high} ({old} to {new})").format(
                low=_value(low),
                high=_value(high),
                old=letters[low.choices],
                new=letters[high.choices],
            )
            for low, high in itertools.pairwise(solved)
            if low.choices != high.choices
        ]
        sentence = _("Today's orders change {steps}.")
        sentences.append(
            caveat(sentence.format(steps=show_list(steps, _MOST_CHANGES_TOLD)), proved)
        )
    if lost := [point for point in points if point.plan.status == "infeasible"]:
        sentence = _("No plan can meet the limits at {values}.")
        sentences.append(sentence.format(values=show_list(map(_value, lost))))
    return sentences


def _value(point: Point) -> str:
    shown = [show_number(value, 6) for value in point.values.values()]
    return shown[0] if len(shown) == 1 else f"({'; '.join(shown)})"


def tornado_section(instance: Instance, tornado: Tornado) -> Section:
    title, base = _("What matters most"), tornado.base
    if base.objective is None:
        return Section(title, [why_no_plan(instance, base.plan)])

    def change(point: Point) -> str:
        shown = show_change(tornado.change(point), point.plan, base.plan) or show_end(point)
        paid = difference(point.plan.expected_cost, base.plan.expected_cost)
        if instance.short_penalty and not tornado.risk_set_aside and paid is not None:
            shown = _("{change} (paid: {paid})").format(change=shown, paid=show_signed(paid))
        return f"† {shown}" if point.plan.nodes and point.choices != base.choices else shown

    cost = with_unit(_("Change in cost"), instance.currency)
    rows = [[_("Input"), _("Low"), cost, _short_heading(), _("High"), cost, _short_heading()]]
    for each in tornado.swings:
        cells = ((_value(end), change(end), _short(end)) for end in (each.low, each.high))
        rows.append([each.label, *itertools.chain(*cells)])
    sentence = _(
        "One input moves at a time, and the plan is made again. Unchanged, it costs {cost}."
    ).format(cost=money(instance, base.objective))
    short = _("Its chance of running short, on this tree, is {chance}.").format(chance=_short(base))
    sentences = [caveat(sentence, base.plan.status == "optimal"), short]
    if tornado.risk_set_aside:
        sentences.append(risk_set_aside_text(instance))
    if any(cell.startswith("†") for row in rows for cell in row[1:]):
        sentences.append(_("In the table, † marks where today's orders change."))
    ends = [end for each in tornado.swings for end in (each.low, each.high)]
    skipped = _("Skipped, as the study would not be valid. {reason}")
    sentences += [skipped.format(reason=end.plan.explanation) for end in ends if end.skipped]
    sentences += unsolved_note(end.plan for end in ends if not end.skipped)
    return Section(title, sentences, rows)


def show_end(point: Point) -> str:
    return _("skipped") if point.skipped else show_cost(point.plan)


def frontier_section(instance: Instance, points: Sequence[Point], tail: float) -> Section:
    titles = [with_unit(each, instance.currency) for each in (_("Expected cost"), _("Tail cost"))]
    rows = [[_("Risk weight"), _("Today's orders"), *titles]]
    letters = letters_of(points)
    costs = []
    for point in in_order(points):
        plan, shown = point.plan, [show_cost(point.plan), ""]
        if plan.expected_cost is not None and point.tail_cost is not None:
            costs.append((plan.expected_cost, point.tail_cost))
            shown = [marked(show_money(each), plan) for each in costs[-1]]
        rows.append([_value(point), _orders(instance, point, letters), *shown])
    sentence = _("The tail cost is the mean cost of the worst {share} of the future (CVaR).")
    sentences = [sentence.format(share=show_percent(tail))]
    if len(costs) > 1:
        premium, relief = costs[-1][0] - costs[0][0], round(costs[0][1] - costs[-1][1], 6)
        sentence = (
            _("The safest plan costs {premium} more on average, and {relief} less in the tail.")
            if relief > 0
            else _("Caution gains nothing here: no plan found has a lower tail cost.")
        ).format(premium=money(instance, premium), relief=money(instance, relief))
        sentences.append(caveat(sentence, all(each.plan.status == "optimal" for each in points)))
    sentences += unsolved_note(point.plan for point in points)
    return Section(_("Expected cost against tail cost"), sentences, rows, text_columns=2)
