"""The period that is added at the end, so that the study keeps looking as far ahead."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import count, takewhile
from statistics import fmean

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.edits.three_outcomes import outcomes_in_tree, stages_of_recipe
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.labelled_calendar import next_label
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.source import NO_SOURCE
from fuelplan_gui.language import _
from fuelplan_gui.next_month.branching import (
    THERMAL,
    add_leaves,
    period_to_split,
    split_again,
)

_A_YEAR = {"month": 12, "week": 52}


@dataclass(frozen=True)
class LastPeriod:
    """The period that is added at the end.

    `figures` are by parameter, and `demands` by outcome, for a tree that is kept. None is a figure
    that only the planner can give. `offer` is due in the old study's numbering.
    """

    figures: Mapping[str, float | None] = field(default_factory=dict)
    demands: Mapping[str, float | None] = field(default_factory=dict)
    offer: Cargo | None = None


def last_period_name(instance: Instance) -> str:
    """Name the period that will be added at the end.

    The name is empty if periods are only numbered.
    """
    if instance.calendar:
        return instance.calendar.name(instance.horizon + 1)
    return next_label([period.label for period in instance.periods])


def last_period_phrase(instance: Instance) -> str:
    """The name as it stands within a sentence."""
    calendar = instance.calendar
    return calendar.phrase(instance.horizon + 1) if calendar else last_period_name(instance)


def propose_last_period(instance: Instance, *, demands: bool = True) -> LastPeriod:
    """A demand is proposed only if it does not depend on the time of year.

    A tree that is built anew needs no `demands`.
    """
    given = {name for period in instance.periods for name in period.values}
    names = [name for name in PARAMETERS if name in given - {THERMAL, "price-index"}]
    figures = {name: _usual_figure(instance, name) for name in names}
    return LastPeriod(
        # An unlimited one is had by giving none.
        {name: each for name, each in figures.items() if each is None or math.isfinite(each)},
        _proposed_demands(instance) if demands else {},
        _next_in_series(instance),
    )


def with_means(instance: Instance, last: LastPeriod) -> LastPeriod:
    """Give each missing figure its mean over the horizon, for a caller who cannot ask."""
    tree, periods = instance.tree, range(1, instance.horizon + 1)

    def mean_figure(attribute: str) -> float:
        return float(f"{fmean(instance.period_values(at)[attribute] for at in periods):.10g}")

    def mean_demand(outcome: str) -> float:
        chances = tree.probabilities()
        nodes = [key for key, node in tree.outcomes().items() if node.name == outcome]
        demands = [instance.values(key)[THERMAL] for key in nodes]
        return float(f"{fmean(demands, [chances[key] for key in nodes]):.10g}")

    return LastPeriod(
        {key: mean_figure(key) if each is None else each for key, each in last.figures.items()},
        {key: mean_demand(key) if each is None else each for key, each in last.demands.items()},
        last.offer,
    )


def with_last_period(old: Instance, new: Instance, last: LastPeriod, *, branch: bool) -> Instance:
    """`new` follows `old`, and is a period shorter. Its tree grows only with `branch`."""
    name = last_period_phrase(old) or _("the new last period")
    values = dict(old.new_period(old.horizon).values)
    for attribute, figure in last.figures.items():
        if figure is None:
            message = _("Give the figure for {period}: {name}.")
            raise InputError(message.format(period=name, name=_(PARAMETERS[attribute].label)))
        if figure != old.period_values(0)[attribute]:
            values[attribute] = figure
    period = Period("" if old.calendar else last_period_name(old), values)
    offers = [replace(last.offer, period=old.horizon)] if last.offer else []
    new = replace(new.copy(), periods=(*new.periods, period), cargoes=(*new.cargoes, *offers))
    if branch:
        if missing := [outcome for outcome, demand in last.demands.items() if demand is None]:
            message = _('Give the thermal demand in {period} for the outcome "{outcome}".')
            raise InputError(message.format(period=name, outcome=missing[0]))
        add_leaves(old, new, {key: demand or 0.0 for key, demand in last.demands.items()})
        if period_to_split(old):
            split_again(old, new)
    return new


def _spans_a_year(instance: Instance) -> bool:
    """Tell whether the horizon is a year, so that the period that ends comes round again."""
    return bool(instance.calendar and instance.horizon == _A_YEAR[instance.calendar.step])


def _usual_figure(instance: Instance, attribute: str) -> float | None:
    figures = [instance.period_values(at)[attribute] for at in range(1, instance.horizon + 1)]
    if _spans_a_year(instance) or len(set(figures)) == 1:
        return figures[0]
    if any(attribute not in period.values for period in instance.periods):
        return instance.period_values(0)[attribute]
    return None if attribute == "other-demand" else figures[-1]


def _proposed_demands(instance: Instance) -> dict[str, float | None]:
    tree, period = instance.tree, period_to_split(instance)
    recipe = (instance.outcome_recipe or outcomes_in_tree(instance)) if period else None
    following: dict[str, float] = {}
    if recipe and recipe.is_whole():
        # The tree was edited, but its scenarios still end with the demand that they can expect.
        means = stages_of_recipe(recipe, instance.horizon + 1)[-1].outcomes
        pairs = zip(recipe.outcomes, means, strict=True)
        after = {each.name: mean.values[THERMAL] for each, mean in pairs}
        ends = ((tree[leaf].name, tree.path(leaf)[period - 1]) for leaf in tree.leaves())
        following = {name: after[outcome] for name, outcome in ends if outcome in after}
    names = dict.fromkeys(tree[leaf].name for leaf in tree.leaves())
    return {n: following[n] if n in following else _usual_demand(instance, n) for n in names}


def _usual_demand(instance: Instance, outcome: str) -> float | None:
    tree = instance.tree
    nodes = [key for key, node in tree.outcomes().items() if node.name == outcome]
    if _spans_a_year(instance):
        nodes = [key for key in nodes if tree.depth(key) == 1]
    elif len({tree.depth(key) for key in nodes}) < max(2, instance.horizon - 1):
        return None
    demands = {instance.values(key)[THERMAL] for key in nodes}
    return demands.pop() if len(demands) == 1 else None


def _next_in_series(instance: Instance) -> Cargo | None:
    """Propose the next offer of a series, such as "Spot June" and "Spot July".

    The last two periods must have the same offer.
    """

    def offers(period: int) -> dict[tuple[object, ...], Cargo]:
        return {
            (each.direction, each.sizes, each.lead_time, each.lead_days, each.supplier): each
            for each in instance.cargoes
            if each.sizes and not each.standing and each.due_periods == range(period, period + 1)
            if not each.required and each.lead_periods is not None
        }

    before, last = offers(instance.horizon - 1), offers(instance.horizon)
    for terms, offer in last.items():
        if terms in before:
            name = _next_name(instance, before[terms].id, offer.id)
            return replace(offer.due_in(instance.horizon + 1), id=name, source=NO_SOURCE)
    return None


def _next_name(instance: Instance, before: str, last: str) -> str:
    pairs = zip(before.split(), last.split(), strict=False)
    stem = " ".join(word for word, _same in takewhile(lambda pair: pair[0] == pair[1], pairs))
    name = f"{stem} {last_period_name(instance)}"
    if stem and last_period_name(instance) and not instance.cargo(name):
        return name
    numbered = re.fullmatch(r"(.*?)(\d{1,6})", last, re.DOTALL)
    stem, number = (numbered[1], int(numbered[2])) if numbered else (f"{last} ", 1)
    return next(f"{stem}{at}" for at in count(number + 1) if not instance.cargo(f"{stem}{at}"))
