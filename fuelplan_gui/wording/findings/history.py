"""Trees from history, their reduction and the back-test, in words and tables."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from fuelplan_gui.forecasting.backtest import Backtest, Year
from fuelplan_gui.forecasting.building import Built, record_demand
from fuelplan_gui.forecasting.paths import Paths, as_demand
from fuelplan_gui.forecasting.reduction import Reduction
from fuelplan_gui.formats.tables.merging import warnings_of
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.history import History
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import Problem
from fuelplan_gui.instance.tree import path_text
from fuelplan_gui.language import (
    _,
    show_amount,
    show_list,
    show_money,
    show_number,
    show_percent,
)
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.figures import show_volume

_WELL_ABOVE_RECORD = 1.1


def history_sentence(instance: Instance) -> str:
    history = instance.history
    if history is None:
        return _("The study keeps no history.")
    first, last = history.period_phrase(0), history.period_phrase(len(history.values) - 1)
    return _("The study's history runs from {first} to {last}.").format(first=first, last=last)


def tree_summary(built: Built) -> str:
    recipe, fan = built.recipe, built.fan
    scenarios, is_history = show_number(len(built.scenarios)), isinstance(built.history, History)
    if fan and recipe.latest is not None:
        message = _("Scenarios: {scenarios}, from a latest value of {latest}, which is higher than "
                    "in {share} of the years.")  # fmt: skip
        latest, share = show_number(recipe.latest), show_percent(fan.rank, 0)
        return message.format(scenarios=scenarios, latest=latest, share=share) + _totals(built)
    if recipe.fitted:
        message = _("Scenarios: {scenarios}, from a model fitted to the history.")
    elif is_history:
        message = _("Scenarios: {scenarios}, from {paths} years.")
    else:
        message = _("Scenarios: {scenarios}, from {paths} paths.")
    return message.format(scenarios=scenarios, paths=show_number(len(built.observed)))


def _totals(built: Built) -> str:
    """The sums of the two rows of means in `tree_figures`."""
    if not len(built.observed):
        return ""
    message = _("The tree expects a thermal demand of {demand} in all, against {usual} in the "
                "history's average year.")  # fmt: skip
    demand, usual = (
        show_volume(built.instance, paths.mean().sum(), 1)
        for paths in (built.scenarios, built.observed)
    )
    return " " + message.format(demand=demand, usual=usual)


def tree_warnings(built: Built) -> list[Problem]:
    return [*warnings_of(list(_tree_remarks(built))), *built.losses]


def _tree_remarks(built: Built) -> Iterator[str]:
    recipe = built.recipe
    if built.fan and built.fan.far_out:
        yield _("The latest value is far outside the history. Is it in the history's unit?")
    if recipe.latest is None and isinstance(built.history, History):
        yield _("With no latest value, the tree starts from an average year, even in a drought.")
    if recipe.latest is None and not recipe.fitted:
        yield from gaps_remark(built.gaps)
    if built.drifts and recipe.latest is None:
        yield _("The history's level has moved over the years. Give the latest value, so that the "
                "tree follows the present level.")  # fmt: skip
    elif built.drifts:
        yield _("The history's level has moved over the years, so the tree follows its latest "
                "years and not its mean.")  # fmt: skip
    yield from capacity_remark(built)
    if built.replaced_edits:
        yield _("The tree was edited after it was built, and a new one loses the edits.")
    if built.relabelled:
        yield _("The periods are labelled anew. Cargoes keep their period's number.")
    if built.other_labels:
        message = _("The tree is of {months}, but the periods are labelled {labels}.")
        labels = show_list(period.label for period in built.instance.periods)
        yield message.format(months=show_list(built.other_labels), labels=labels)
    if len(built.scenarios) < math.prod(recipe.branches):
        yield _("Some nodes have fewer branches than asked for, as their values repeat.")
    if recipe.hydro:
        yield _("The conversion of inflow to demand is illustrative: check a and b.")


def capacity_remark(built: Built) -> list[str]:
    """Tell the planner where the capacity is under what was burnt, or is missing and would help."""
    history, recipe = built.history, built.recipe
    record = record_demand(history, recipe.hydro)
    if not (record and isinstance(history, History)):
        return []
    highest, period = record[0], history.period_phrase(record[1])
    if recipe.latest is not None:
        latest = float(as_demand(np.array(recipe.latest), recipe.hydro))
        if latest > highest:
            highest, period = latest, Calendar(recipe.start, history.step).phrase(0)
    limit = recipe.capacity or float(built.scenarios.values.max())
    if recipe.capacity and highest > limit:
        message = _("The plant capacity of {limit} is under the thermal demand of {period}, which "
                    "was {record}. No outcome goes above the capacity.")  # fmt: skip
    elif not (recipe.capacity or recipe.hydro) and limit > _WELL_ABOVE_RECORD * highest:
        message = _("The tree goes up to {limit}, and the record is {record}, in {period}. If the "
                    "plants cannot burn that much, give their capacity.")  # fmt: skip
    else:
        return []
    limit_text, record_text = (show_volume(built.instance, each, 1) for each in (limit, highest))
    return [message.format(limit=limit_text, record=record_text, period=period)]


def gaps_remark(gaps: Sequence[str]) -> list[str]:
    message = _("Left out, for lack of a value in some period: {names}.")
    return [message.format(names=show_list(gaps, 12))] if gaps else []


def tree_figures(built: Built) -> list[list[str]]:
    history = built.observed if len(built.observed) else built.scenarios
    rows = _side_by_side(built.instance, (_("history"), history), (_("tree"), built.scenarios))
    return rows if len(built.observed) else rows[::2]


def reduction_figures(reduction: Reduction) -> list[list[str]]:
    before, after = (_("before"), reduction.before), (_("after"), reduction.after)
    return _side_by_side(reduction.instance, before, after)


def reduction_sentences(reduction: Reduction) -> list[str]:
    before, after = reduction.before, reduction.after
    kept = _("Scenarios kept: {kept} of {count}. They carry {share} of the tree's variety.")
    counts = {"kept": show_number(len(after)), "count": show_number(len(before))}
    lines = [kept.format(**counts, share=show_percent(1 - reduction.loss, 0))]
    old, new = before.values.sum(axis=1), after.values.sum(axis=1)
    if new.max() < old.max() or new.min() > old.min():
        message = _("Total thermal demand now runs from {low} to {high}, where it ran from "
                    "{old_low} to {old_high}. The plan need not hold beyond that.")  # fmt: skip
        ends = {"low": new.min(), "high": new.max(), "old_low": old.min(), "old_high": old.max()}
        unit = reduction.instance.volume_unit
        lines.append(message.format(**{k: show_amount(v, unit, 1) for k, v in ends.items()}))
    return lines


def reduced_plan_sentences(instance: Instance, before: Plan, after: Plan) -> list[str]:
    """Say what the cost and today's orders are on the whole tree and on the reduced one."""
    optional = {cargo.id for cargo in instance.dated_cargoes if not cargo.committed}

    def described(plan: Plan) -> str:
        if plan.expected_cost is None:
            return _("no plan")
        orders = [
            f"{order.cargo} ({show_number(order.volume)}, {instance.period_name(order.period)})"
            for order in plan.todays_orders
            if order.cargo in optional
        ]
        cost = show_money(plan.expected_cost, instance.currency)
        text = _("expected cost {cost}; today's orders: {orders}")
        return text.format(cost=cost, orders=show_list(orders, 12) or _("none"))

    return [
        _("Before: {plan}.").format(plan=described(before)),
        _("After: {plan}.").format(plan=described(after)),
    ]


def backtest_summary(result: Backtest) -> str:
    broken, count = result.broken(), show_number(len(result.years))
    if not broken:
        return _("The plan keeps within its limits in every year ({count}).").format(count=count)
    share = sum(year.weight for year in broken) / sum(year.weight for year in result.years)
    low = sum(any(b.stock < b.limit for b in year.breaches) for year in broken)
    high = sum(any(b.stock > b.limit for b in year.breaches) for year in broken)
    message = _("The plan would have broken a stock limit in {broken} of {count} years "
                "({share}): too low in {low}, too high in {high}.")  # fmt: skip
    shown = show_percent(share, 0)
    return message.format(broken=len(broken), count=count, share=shown, low=low, high=high)


def broken_years(result: Backtest) -> list[list[str]]:
    instance = result.instance
    periods = [instance.period_name(at) for at in range(1, instance.horizon + 1)]
    rows = [[_("Year"), _("Branches followed"), _("First limit broken"), *periods]]
    for year in result.broken():
        stocks = [show_number(stock, 1) for stock in year.stocks[1:]]
        rows.append([year.name, path_text(year.path), _first_breach(instance, year), *stocks])
    return rows


def _first_breach(instance: Instance, year: Year) -> str:
    first = year.breaches[0]
    low = first.stock < first.limit
    message = _("{period}: {amount} too low") if low else _("{period}: {amount} too high")
    amount = show_amount(abs(first.stock - first.limit), instance.volume_unit, 1)
    return message.format(period=instance.period_name(first.period), amount=amount)


def _side_by_side(
    instance: Instance, first: tuple[str, Paths], second: tuple[str, Paths]
) -> list[list[str]]:
    """Compare two named sets of paths, with a row for each figure and a column for each period."""
    rows = [["", *(instance.period_name(at) for at in range(1, instance.horizon + 1))]]
    largest = max(first[1].values.max(), 1e-9)
    decimals = max(0, 3 - int(math.log10(largest)))
    for pattern, figures, places in (
        (_("Mean, {source}"), Paths.mean, decimals),
        (_("Standard deviation, {source}"), Paths.spread, decimals),
        (_("Correlation with the previous period, {source}"), Paths.correlation, 2),
    ):
        for name, paths in (first, second):
            shown = [
                "–" if v is None else show_number(round(v, places), places) for v in figures(paths)
            ]
            rows.append([pattern.format(source=name), *shown])
    return rows
