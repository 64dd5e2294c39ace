"""Giving a study its dates, or other ones. Rules and terms follow the cargoes that this renames."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import timedelta
from itertools import groupby

from fuelplan_gui.instance.calendar import Calendar, TimeStep
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.edits.cargo_edits import follow_names
from fuelplan_gui.instance.edits.steps import SetFields, SetNodes, Step, apply
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.labelled_calendar import calendar_of_labels
from fuelplan_gui.instance.limits import MAX_PERIODS
from fuelplan_gui.instance.outcome_recipe import OutcomeRecipe
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import tree_digest
from fuelplan_gui.instance.record import BudgetPeriod
from fuelplan_gui.language import _, show_list

_DAYS = {"month": 365.25 / 12, "week": 7}
# These are volumes for one period, and costs of holding a unit for one period.
_RATES = frozenset(
    {"thermal-demand", "other-demand", "production", "increase-limit", "decrease-limit"}
    | {"holding-cost", "shortfall-cost", "excess-cost"}
)


def has_rates(instance: Instance) -> bool:
    return not instance.parameters_given().isdisjoint(_RATES)


def convert_rates(instance: Instance, old: TimeStep, new: TimeStep) -> list[Step]:
    """Turn every figure that is for one period, such as a month's demand, into the new step's."""
    factor = _DAYS[new] / _DAYS[old]

    def converted(values: Mapping[str, float]) -> dict[str, float]:
        return {k: float(f"{v * factor:.6g}") if k in _RATES else v for k, v in values.items()}

    periods = tuple(replace(each, values=converted(each.values)) for each in instance.periods)
    nodes = instance.tree.outcomes().items()
    steps: list[Step] = [
        SetFields({"defaults": converted(instance.defaults), "periods": periods}),
        SetNodes({key: replace(node, values=converted(node.values)) for key, node in nodes}),
    ]
    if (recipe := instance.outcome_recipe) and recipe.tree_digest == tree_digest(instance.tree):
        apply(study := instance.copy(), steps)
        outcomes = (replace(o, demand=float(f"{o.demand * factor:.6g}")) for o in recipe.outcomes)
        recipe = OutcomeRecipe(tuple(outcomes), tree_digest(study.tree))
        steps.append(SetFields({"outcome_recipe": recipe}))
    return steps


def set_calendar(instance: Instance, calendar: Calendar | None) -> list[Step]:
    """Give the steps that set or remove the calendar.

    Labels that spell dates are cleared, or they would hide the calendar's dates. Other labels stay.
    """
    if calendar is None:
        if offers := [cargo.id for cargo in instance.cargoes if cargo.standing]:
            message = _("The periods must keep their dates for the standing offers: {offers}.")
            raise InputError(message.format(offers=show_list(offers)))
        if dated := [cargo.id for cargo in instance.cargoes if cargo.arrives]:
            message = _("The periods must keep their dates for the days of arrival of {cargoes}.")
            raise InputError(message.format(cargoes=show_list(dated)))
        return [SetFields({"calendar": None})]
    periods = instance.periods
    if calendar_of_labels([period.label for period in periods if period.label]):
        periods = tuple(replace(period, label="") for period in periods)
    names = new_dated_names(instance, replace(instance, calendar=calendar))
    cargoes = with_days_in_periods(instance.cargoes, calendar)
    fields = SetFields({"calendar": calendar, "periods": periods, "cargoes": cargoes})
    steps = [fields, *follow_names(instance, names).steps]
    if (budget := _budget_on(instance, calendar)) != instance.record.budget:
        steps.append(SetFields({"record": replace(instance.record, budget=budget)}))
    return steps


def _budget_on(instance: Instance, calendar: Calendar) -> tuple[BudgetPeriod, ...]:
    """Share the budget out by days, where the new periods do not begin on the days of the old."""
    old, budget = instance.calendar, instance.record.budget
    dated = [(line.start, line) for line in budget if line.start]
    if not old or len(dated) < len(budget):
        return budget
    if old.step == calendar.step and calendar.first_day(calendar.period_of(old.start)) == old.start:
        return budget
    days: dict[int, list[tuple[BudgetPeriod, int]]] = defaultdict(list)
    for start, line in dated:
        length = (Calendar(start, old.step).first_day(2) - start).days
        for day in range(length):
            days[calendar.period_of(start + timedelta(day))].append((line, length))
    lines = []
    for period, own in sorted(days.items()):
        demand, volume, cash = (
            math.fsum(getattr(line, name) / length for line, length in own)
            for name in ("demand", "volume", "cash")
        )
        value = math.fsum(line.volume * line.price / length for line, length in own)
        figures = demand, volume, value / volume if volume else own[0][0].price, cash
        demand, volume, price, cash = (round(each, 4) for each in figures)
        lines.append(BudgetPeriod(demand, volume, price, cash, calendar.first_day(period)))
    return tuple(lines)


def with_days_in_periods(cargoes: Iterable[Cargo], calendar: Calendar | None) -> tuple[Cargo, ...]:
    """Move each day of arrival into its cargo's period, after a change to the periods."""
    return tuple(
        replace(cargo, arrives=calendar.same_day_in(cargo.period, cargo.arrives))
        if calendar and cargo.arrives and 0 < cargo.period <= MAX_PERIODS
        else cargo
        for cargo in cargoes
    )


def new_dated_names(
    old: Instance, new: Instance, moved: Callable[[int], int | None] = lambda period: period
) -> dict[str, str | None]:
    """Give the name of each cargo of a standing offer after an edit, or None if it is gone.

    `moved` gives a period's new number. A cargo keeps its name if its offer has none due there.
    """
    offers = {cargo.id: cargo for cargo in new.cargoes if cargo.standing}
    names: dict[str, str | None] = {}
    for offer in old.cargoes:
        if offer.standing and offer.id in offers:
            after = dict(_by_period_and_ship(new, offers[offer.id]))
            for (period, ship), name in _by_period_and_ship(old, offer):
                due = moved(period)
                kept = name if name in after.values() else None
                names[name] = None if due is None else after.get((due, ship), kept)
    return names


def _by_period_and_ship(instance: Instance, offer: Cargo) -> Iterator[tuple[tuple[int, int], str]]:
    for period, ships in groupby(instance.cargoes_of(offer), lambda cargo: cargo.period):
        yield from (((period, number), ship.id) for number, ship in enumerate(ships))
