"""The two or three figures that each analysis leads with, and the bars that go with them."""

from collections.abc import Sequence
from dataclasses import dataclass

from fuelplan_gui.analysis.comparison import Comparison
from fuelplan_gui.analysis.decision import Analysis, difference
from fuelplan_gui.analysis.sensitivity import Point, Tornado
from fuelplan_gui.batches.batch import is_proved
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_chance, show_percent
from fuelplan_gui.replaying.results import PolicyName, Replay
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.figures import in_column
from fuelplan_gui.wording.findings.comparison import Names
from fuelplan_gui.wording.findings.decision import CASE_NAMES
from fuelplan_gui.wording.findings.replay import rounded_saving
from fuelplan_gui.wording.findings.section import (
    cost_label,
    marked,
    money,
    show_change,
    show_cost,
    show_signed,
)
from fuelplan_gui.wording.findings.sensitivity import in_order, letters_of, swept_cost_label


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    remark: str = ""


@dataclass(frozen=True)
class Bar:
    """One with no `length` is only its text."""

    label: str
    length: float | None
    text: str
    best: bool = False


def _figure(label: str, value: str, remark: str = "", *, proved: bool = True) -> KeyFigure:
    return KeyFigure(label, value, remark if proved else f"{_('This is not proved.')} {remark}")


def _signed(instance: Instance, amount: float) -> str:
    return show_signed(amount, lambda each: money(instance, each))


def _bar(label: str, extra: float | None, plan: Plan, optimum: Plan) -> Bar:
    return Bar(label, extra, show_change(extra, plan, optimum) or show_cost(plan))


def worth_figures(instance: Instance, analysis: Analysis) -> list[KeyFigure]:
    figures, unproved, replanning = [], analysis.unproved, analysis.replanning
    proved = "replanned_vss" not in unproved
    if replanning and replanning.stuck:
        chance, remark = (
            show_chance(replanning.chance_stuck),
            _("chance of being left with no plan"),
        )
        figures.append(_figure(_("Planning on the mean"), chance, remark, proved=proved))
    elif analysis.replanned_vss is not None:
        saving = money(instance, analysis.replanned_vss)
        remark = _("against planning on the mean in every period")
        if analysis.with_risk:
            remark = _("in risk-weighted cost, against planning on the mean in every period")
        figures.append(_figure(_("The tree saves"), saving, remark, proved=proved))
    if analysis.evpi is not None:
        label, remark = _("A perfect forecast would save"), _("no forecast is worth more")
        saving = money(instance, analysis.evpi)
        figures.append(_figure(label, saving, remark, proved="evpi" not in unproved))
    return figures


def worth_bars(analysis: Analysis) -> list[Bar]:
    """Give a bar for each way of planning, as long as its extra cost over the tree's plan."""
    optimum, unproved = analysis.optimum, analysis.unproved
    bars = [Bar(_("The whole tree"), 0, marked(_("chosen"), optimum), best=True)]
    for label, extra, name in (
        (_("Perfect foresight"), analysis.evpi and -analysis.evpi, "evpi"),
        (_("Planning on the mean"), analysis.replanned_vss, "replanned_vss"),
    ):
        if extra is not None:
            bars.append(Bar(label, extra, show_signed(extra) + " *" * (name in unproved)))
    if analysis.replanning and analysis.replanning.stuck:
        bars.append(_failing(_("Planning on the mean"), analysis.replanning.chance_stuck))
    for case in analysis.case_plans:
        label = _("Ordering for the {case}").format(case=_(CASE_NAMES[case.case]).lower())
        if case.coverage.uncovered and not case.coverage.unchecked:
            bars.append(_failing(label, case.coverage.probability))
        else:
            bars.append(_bar(label, case.extra_cost, case.on_tree or case.alone, optimum))
    return bars


def _failing(label: str, chance: float) -> Bar:
    return Bar(label, None, _("{chance} chance of no plan").format(chance=show_chance(chance)))


def sweep_figures(instance: Instance, points: Sequence[Point]) -> list[KeyFigure]:
    costs = [point.objective for point in points if point.objective is not None]
    if not costs:
        return []
    proved = all(is_proved(point.plan) for point in points)
    low, high = in_column([min(costs), max(costs)])
    span = _("{low} to {high}").format(low=low, high=f"{high} {instance.currency}".rstrip())
    count = len(letters_of(points))
    orders = _("{count} different sets").format(count=count) if count > 1 else _("The same")
    solved = _("in the {count} of {total} cases that have a plan")
    remark = solved.format(count=len(costs), total=len(points)) if len(costs) < len(points) else ""
    return [
        _figure(swept_cost_label(instance, points), span, remark, proved=proved),
        _figure(_("Today's orders"), orders, remark, proved=proved),
    ]


def tornado_figures(instance: Instance, tornado: Tornado) -> list[KeyFigure]:
    base = tornado.base
    cost = money(instance, base.objective or 0)
    figures = [_figure(cost_label(instance), cost, proved=is_proved(base.plan))]
    ends = [end for swing in tornado.swings for end in (swing.low, swing.high) if not end.skipped]
    proved = all(is_proved(end.plan) for end in ends)
    for swing in tornado.swings[:1]:
        changes = [tornado.change(end) for end in (swing.low, swing.high)]
        largest = max((each for each in changes if each is not None), key=abs, default=None)
        if "infeasible" in (swing.low.plan.status, swing.high.plan.status):
            figures.append(_figure(_("What matters most"), swing.label, _("can leave no plan")))
        elif largest:
            remark = _("moves the cost by up to {amount}").format(
                amount=money(instance, abs(largest))
            )
            figures.append(_figure(_("What matters most"), swing.label, remark, proved=proved))
    return figures


def frontier_figures(instance: Instance, points: Sequence[Point], tail: float) -> list[KeyFigure]:
    solved = [point for point in in_order(points) if point.plan.nodes]
    if len(solved) < 2:
        return []
    first, last = solved[0], solved[-1]
    proved = all(is_proved(point.plan) for point in points)
    worst = _("in the worst {share} of the future").format(share=show_percent(tail))
    changes = (
        (difference(last.plan.expected_cost, first.plan.expected_cost), _("on average")),
        (difference(last.tail_cost, first.tail_cost), worst),
    )
    label = _("The safest plan, against the cheapest")
    return [_figure(label, _signed(instance, c or 0), text, proved=proved) for c, text in changes]


def comparison_figures(comparison: Comparison, names: Names) -> list[KeyFigure]:
    sides = (comparison.before, comparison.after)
    figures = [
        _figure(
            name,
            money(side.instance, side.plan.objective or 0),
            cost_label(side.instance),
            proved=is_proved(side.plan),
        )
        for name, side in zip(names, sides, strict=True)
    ]
    extra = _signed(comparison.after.instance, comparison.extra_cost or 0)
    proved = all(is_proved(side.plan) for side in sides)
    return [_figure(_("Difference"), extra, proved=proved), *figures]


def replay_figures(replay: Replay) -> list[KeyFigure]:
    labels: dict[PolicyName, str] = {
        "rule": _("Saved a year, against the simple rule"),
        "informed-rule": _("Saved a year, against the informed rule"),
    }
    figures = []
    for name, label in labels.items():
        if saving := replay.saving(name):
            mean, low, high = rounded_saving(saving.mean, saving.low, saving.high)
            clear = saving.low > 0 or saving.high < 0
            value = f"{mean} {replay.instance.currency}" if clear else _("No clear difference")
            interval = _("95% interval: {low} to {high}").format(low=low, high=high)
            figures.append(KeyFigure(label, value.strip(), interval))
    return [_replay_verdict(replay), *figures] if figures else []


def _replay_verdict(replay: Replay) -> KeyFigure:
    """Say "yes" only if the tree clearly beats both rules, and "no" if either clearly beats it."""
    savings = [each for each in (replay.saving("rule"), replay.saving("informed-rule")) if each]
    answer = _("Not proved")
    if any(each.high < 0 for each in savings):
        answer = _("No")
    elif all(each.low > 0 for each in savings):
        answer = _("Yes")
    elif (simple := replay.saving("rule")) and simple.low > 0:
        answer = _("The simple one, yes")
    years = _("in {count} years that it did not learn from").format(count=replay.years)
    return KeyFigure(_("Does the tree beat ordering by rule?"), answer, years)
