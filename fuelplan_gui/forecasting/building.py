"""From a history and a recipe to a study with a new tree."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from fuelplan_gui.forecasting.autoregression import FEWEST_YEARS
from fuelplan_gui.forecasting.fitting import fit
from fuelplan_gui.forecasting.forecast import Forecast, forecast_after
from fuelplan_gui.forecasting.moments import with_moments_of
from fuelplan_gui.forecasting.nested_clustering import cluster
from fuelplan_gui.forecasting.paths import (
    Array,
    Paths,
    as_demand,
    history_paths,
    refuse_negative_demand,
    tree_paths,
)
from fuelplan_gui.formats.tables.merging import with_tree
from fuelplan_gui.formats.tables.months import month_labels
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.history import ForecastPaths, History
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.labelled_calendar import calendar_of_labels
from fuelplan_gui.instance.limits import refuse_above_limits
from fuelplan_gui.instance.problems import InputError, Problem
from fuelplan_gui.instance.recipe import Hydro, Recipe, count_nodes, refuse_capacity, tree_digest
from fuelplan_gui.instance.tree import Branch, ScenarioTree
from fuelplan_gui.language import _, show_number


class TooShort(InputError):
    """The history has fewer paths than the tree has scenarios. A fitted model may do."""

    def __init__(self, scenarios: int, paths: int) -> None:
        message = _("The history is too short: {scenarios} scenarios need as many years or paths "
                    "with no gap, and it has {count}.")  # fmt: skip
        super().__init__(message.format(scenarios=show_number(scenarios), count=paths))
        self.paths = paths


@dataclass(frozen=True)
class Fan:
    """The spread of the coming demand.

    `demands` has a row of equally likely demands for each period, given the latest value. `rank` is
    the share of the years whose value at that time of year was below the latest.
    """

    demands: Array
    rank: float
    far_out: bool


@dataclass(frozen=True)
class Built:
    """A study with a newly built tree.

    `observed` is the history's own demand, even where the tree comes from a model, and `gaps` name
    the years that it lacks. `other_labels` are those that the tree would have, where the periods'
    differ. `losses` say what went with the old tree. `drifts` says that the fitted model found the
    history's level to have moved.
    """

    instance: Instance
    history: History | ForecastPaths
    recipe: Recipe
    observed: Paths
    scenarios: Paths
    gaps: Sequence[str]
    fan: Fan | None
    relabelled: bool
    other_labels: Sequence[str]
    replaced_edits: bool
    losses: Sequence[Problem]
    drifts: bool


def own_latest(history: History | ForecastPaths, start: date, *, dated: bool) -> float | None:
    """Give the history's last value, if it comes just before period 1 and a model can use it."""
    if not dated or isinstance(history, ForecastPaths):
        return None
    later, latest = (
        history.values[max(0, history.count_before(start)) :],
        history.value_before(start),
    )
    years = np.isfinite(_by_year(history)).sum(axis=0)
    if latest is None or latest < 0 or years[years > 0].min() < FEWEST_YEARS:
        return None
    return latest if all(value is None for value in later) else None


def build(
    instance: Instance,
    history: History | ForecastPaths,
    recipe: Recipe,
    *,
    dated: bool = True,
    relabel: bool = True,
) -> Built:
    """Build a tree from a history, leaving `instance` as it is.

    It raises TooShort, or another InputError. Unless `dated`, the year of the recipe's start means
    nothing.
    """
    periods = len(recipe.branches)
    refuse_above_limits(periods=periods, nodes=count_nodes(recipe.branches))
    records, gaps = history_paths(history, recipe.start, periods)
    refuse_capacity(recipe.capacity)
    observed, fan, drifts = records.as_demand(recipe.hydro), None, False
    if recipe.latest is None and not recipe.fitted:
        branches = _from_records(observed.up_to(recipe.capacity), recipe.branches)
    else:
        forecast = forecast_of(history, recipe, dated=dated)
        branches, drifts = forecast.tree(recipe.branches), forecast.model.drifts
        if isinstance(history, History) and recipe.latest is not None:
            fan = _fan(history, recipe, recipe.latest, forecast)
        else:
            branches = _as_recorded(branches, history, recipe, forecast)

    labels, kept = _labels(history, recipe.start, periods), [p.label for p in instance.periods]
    differ = [old for old, new in zip(kept, labels, strict=False) if not _same_month(old, new)]
    if dated and relabel and not (instance.calendar or any(kept)) and isinstance(history, History):
        instance = replace(instance, calendar=Calendar(recipe.start, history.step))
    relabel = relabel and not instance.calendar
    merged = zip([*kept, *[""] * periods], labels, strict=False)
    labels = [old if _same_month(old, new) else new for old, new in merged]
    # A tree that the recipe made can be made again, so nothing is lost with it.
    old = replace(instance, tree=ScenarioTree()) if instance.tree_is_from_recipe() else instance
    made = with_tree(old, branches, labels if relabel else ())
    study = made.instance
    if isinstance(history, History):
        stamped = replace(recipe, tree_digest=tree_digest(study.tree))
        study = replace(study, history=history, recipe=stamped)
    mislabelled = not (relabel or instance.calendar) and any(
        calendar_of_labels([label]) for label in differ
    )
    return Built(
        study,
        history,
        recipe,
        observed,
        tree_paths(study),
        gaps,
        fan,
        relabelled=relabel and any(differ),
        other_labels=labels if mislabelled else (),
        replaced_edits=bool(instance.recipe) and not instance.tree_is_from_recipe(),
        losses=made.warnings,
        drifts=drifts,
    )


def _from_records(observed: Paths, counts: Sequence[int]) -> tuple[Branch, ...]:
    if len(observed) < (wanted := math.prod(counts)):
        raise TooShort(wanted, len(observed))
    periods = [Paths(column[:, None], observed.weights) for column in observed.values.T]
    return with_moments_of(periods, cluster(observed, counts), observed.values.max(axis=0).tolist())


def _as_recorded(
    branches: Sequence[Branch], history: History | ForecastPaths, recipe: Recipe, forecast: Forecast
) -> tuple[Branch, ...]:
    """Give a tree of an average year each period's mean and spread in the records."""
    periods = [
        history_paths(history, recipe.start, 1, skip)[0].as_demand(recipe.hydro)
        for skip in range(len(recipe.branches))
    ]
    highest = recipe.hydro.a if recipe.hydro else forecast.model.seasons.ceiling
    ceilings = [min(highest, recipe.capacity or math.inf)] * len(periods)
    return with_moments_of([each.up_to(recipe.capacity) for each in periods], branches, ceilings)


def _fan(history: History, recipe: Recipe, latest: float, forecast: Forecast) -> Fan:
    usual = history_paths(history, recipe.start, 1, -1)[0].values
    known = [value for value in history.values if value is not None]
    return Fan(
        forecast.demands(len(recipe.branches)),
        rank=float((usual < latest).mean() + (usual == latest).mean() / 2),
        far_out=not min(known) / 2 <= latest <= 2 * max(known),
    )


def record_demand(
    history: History | ForecastPaths, hydro: Hydro | None
) -> tuple[float, int] | None:
    """Give the highest thermal demand in a history, with its index.

    Forecast paths have no record.
    """
    if isinstance(history, ForecastPaths):
        return None
    demands = as_demand(np.array(history.values, float), hydro)
    index = int(np.nanargmax(demands))
    return float(demands[index]), index


def forecast_of(
    history: History | ForecastPaths, recipe: Recipe, *, dated: bool = True
) -> Forecast:
    """Give the forecast from the recipe's start on: from its latest value, or from an average year.

    The model is fitted to all the year's seasons where the history has them, and otherwise to
    those of the tree alone. Raises InputError if the history is too short for either.
    """
    if recipe.latest is not None and isinstance(history, ForecastPaths):
        raise InputError(_("Forecast paths already start from today, and take no latest value."))
    if recipe.latest is not None and not 0 <= recipe.latest < math.inf:
        message = _("The latest value is {value}; expected 0 or more.")
        raise InputError(message.format(value=show_number(recipe.latest)))
    recent: list[float | None] = [] if recipe.latest is None else [recipe.latest]
    if isinstance(history, History):
        if recent and dated:
            latest_day = Calendar(recipe.start, history.step).first_day(0)
            recent[:0] = map(history.value_at, range(history.count_before(latest_day)))
        refuse_negative_demand(history, recipe.hydro)
        records = _by_year(history)
        if np.isfinite(records).sum(axis=0).min() >= FEWEST_YEARS:
            season = history.index_of(recipe.start) % history.periods_a_year
            return forecast_after(fit(records), recipe.hydro, recent, season, recipe.capacity)
    before = len(recent[-1:])
    runs = history.runs(recipe.start, before + len(recipe.branches), -before)
    records = np.array([run.values for run in runs], float)
    for number, count in enumerate(np.isfinite(records).sum(axis=0), start=1 - before):
        if count < FEWEST_YEARS:
            message = _("To fit a model, period {number} needs at least {least} years or paths "
                        "with no gap; it has {count}.")  # fmt: skip
            raise InputError(message.format(number=max(1, number), least=FEWEST_YEARS, count=count))
    model = fit(records, cyclic=False)
    return forecast_after(model, recipe.hydro, recent[-1:], before, recipe.capacity)


def can_fit(history: History | ForecastPaths, recipe: Recipe) -> bool:
    """Tell whether the history is long enough for the recipe's model."""
    try:
        forecast_of(history, recipe, dated=False)
    except InputError:
        return False
    return True


def _by_year(history: History) -> Array:
    a_year = history.periods_a_year
    padded = [*history.values, *[None] * (-len(history.values) % a_year)]
    return np.array(padded, float).reshape(-1, a_year)


def _labels(history: History | ForecastPaths, start: date, periods: int) -> list[str]:
    if isinstance(history, ForecastPaths) and history.labels:
        return list(history.labels[:periods])
    if isinstance(history, History) and history.step == "week":
        return [Calendar(start, "week").stamp(period + 1) for period in range(periods)]
    return month_labels(start.month, periods)


def _same_month(label: str, other: str) -> bool:
    """May 2027 says more than May, and is kept."""
    one, two = calendar_of_labels([label]), calendar_of_labels([other])
    if not (one and two) or one.calendar.step != "month":
        return label == other
    if two.has_year:
        return one == two
    return one.calendar.start.month == two.calendar.start.month
