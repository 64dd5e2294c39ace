"""Where an outlook's futures come from: a history's model, three outcomes, a tree, or the user."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import Literal

import numpy as np

from fuelplan_gui.forecasting.building import forecast_of
from fuelplan_gui.forecasting.forecast import Forecast
from fuelplan_gui.forecasting.paths import as_demand
from fuelplan_gui.instance.edits.three_outcomes import branches_of_outcomes, outcomes_of
from fuelplan_gui.instance.history import PERIODS_A_YEAR, same_date_in
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.outcome_recipe import OutcomeRecipe
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.tree import Branch
from fuelplan_gui.language import _
from fuelplan_gui.playing.course import THERMAL, Branches, Reached
from fuelplan_gui.playing.player import Foreseen, Futures
from fuelplan_gui.solving.lattice.piecewise import Floats, Integers

Source = Literal["history", "outcomes", "tree", "given"]


@dataclass(frozen=True)
class HistoryModel:
    """The model that was fitted to the study's history, and the shape of its trees."""

    forecast: Forecast
    branches: tuple[int, ...]

    @property
    def ahead(self) -> int:
        return len(self.branches)

    def drawn(self, futures: int, periods: int, random: np.random.Generator) -> Futures:
        values = self.forecast.futures(random.standard_normal((periods + 1, futures)).T)
        return self.given(values if self.forecast.hydro else self._rounded(values))

    def given(self, values: Floats, demand: Floats | None = None) -> Futures:
        """`values` are in the history's unit. They give the demand, unless that is given too."""
        demand = self._rounded(self.forecast.demand_of(values)) if demand is None else demand
        return Futures(demand, partial(self.foreseen, self.forecast.states_after(values)))

    def with_demand(self, demand: Floats) -> Futures:
        hydro = self.forecast.hydro
        return self.given(((hydro.a - demand) / hydro.b).clip(min=0) if hydro else demand, demand)

    def _rounded(self, demand: Floats) -> Floats:
        capacity = self.forecast.capacity or math.inf
        return demand.round(self.forecast.decimals() + 2).clip(max=capacity)

    def foreseen(self, states: tuple[Floats, Floats, Floats], period: int, most: int) -> Foreseen:
        """Give at most that many trees for after a period, from each future's state in each."""
        own = np.column_stack([each[:, period - 1] for each in states])
        season = (self.forecast.season + period) % self.forecast.model.periods_a_year
        if len(own) <= most:
            which = np.unique(own, axis=0, return_inverse=True)[1].ravel()
        else:
            which = _alike(self._expected_scores(own, season), most)
        means = np.column_stack([np.bincount(which, each) / np.bincount(which) for each in own.T])
        return which, replace(self.forecast, season=season).trees(means, self.branches)

    def _expected_scores(self, states: Floats, season: int) -> Floats:
        model, (score, _variance, memory) = self.forecast.model, states.T
        scores = []
        for later in range(season, season + max(2, self.ahead)):
            at = later % model.periods_a_year
            score = model.on_score[at] * score + model.on_memory[at] * memory
            memory = model.fading * memory + (1 - model.fading) * score
            scores.append(score)
        return np.column_stack(scores)


def _alike(forecasts: Floats, most: int) -> Integers:
    """Number the cells of the finest even grid on which the rows fill at most that many.

    The grid's axes are the two ways in which they differ most: the model has a score and a memory.
    """
    apart = forecasts - forecasts.mean(axis=0)
    places = apart @ np.linalg.eigh(apart.T @ apart)[1][:, -2:]
    step = float(np.ptp(places[:, 1])) / most or 1.0
    while True:
        cells = (places / step).round() @ [1, 4 * most]
        filled, which = np.unique(cells, return_inverse=True)
        if len(filled) <= most:
            return which
        step *= 1.1


@dataclass(frozen=True)
class OutcomeModel:
    """The study's three outcomes, any of which may come in any period."""

    recipe: OutcomeRecipe
    ahead: int

    def drawn(self, futures: int, periods: int, random: np.random.Generator) -> Futures:
        places = range(len(self.recipe.outcomes))
        # The last row is for the first period, which follows no outcome.
        below = np.cumsum([self.recipe.chances_after(each) for each in (*places, None)], axis=1)
        came, previous = [], np.full(futures, -1)
        for draws in random.random((periods, futures)):
            previous = (draws[:, None] * below[previous, -1:] >= below[previous]).sum(axis=1)
            came.append(previous)
        outcomes = np.column_stack(came)
        return self._futures(self._demands[outcomes], outcomes)

    def with_demand(self, demand: Floats) -> Futures:
        return self._futures(demand, np.abs(demand[..., None] - self._demands).argmin(axis=2))

    @property
    def _demands(self) -> Floats:
        return np.array([outcome.demand for outcome in self.recipe.outcomes], float)

    def _futures(self, demand: Floats, outcomes: Integers) -> Futures:
        trees: dict[int, Branches] = {}

        def foresee(period: int, _most: int) -> Foreseen:
            met, which = np.unique(
                outcomes[:, period - 1] * self.recipe.lasting, return_inverse=True
            )
            for each in set(met.tolist()) - trees.keys():
                trees[each] = branches_of_outcomes(self.recipe.following(each), self.ahead)
            return which, [trees[each] for each in met.tolist()]

        return Futures(demand, foresee)


Model = HistoryModel | OutcomeModel


def model_of(study: Instance) -> Model | None:
    """Give the model that built the study's tree, unless there is none or the tree was edited."""
    if outcomes := outcomes_of(study):
        return OutcomeModel(outcomes, study.horizon)
    history, recipe = study.history, study.recipe
    if not (history and recipe and study.tree_is_from_recipe()):
        return None
    if study.calendar and study.calendar.step != history.step:
        return None
    if (start := _start(study)) != recipe.start:
        recipe = replace(recipe, start=start, latest=history.value_before(start))
    with suppress(InputError):
        forecast = forecast_of(history, recipe, dated=study.calendar is not None)
        if forecast.model.periods_a_year == history.periods_a_year:
            missing = study.horizon - len(recipe.branches)
            return HistoryModel(forecast, recipe.branches + (1,) * missing)
    return None


def source_of(model: Model | None) -> Source:
    return "tree" if model is None else "history" if isinstance(model, HistoryModel) else "outcomes"


def periods_a_year(study: Instance) -> int:
    dated = study.calendar or study.history
    return PERIODS_A_YEAR[dated.step if dated else "month"]


def usual_periods(study: Instance) -> int:
    return max(periods_a_year(study), study.horizon)


def scenarios_of(study: Instance, copies: int) -> tuple[Futures, dict[int, Reached]]:
    """Give the tree's scenarios as futures, and the nodes that they pass in each period."""
    tree, chances = study.tree, study.tree.probabilities()
    leaves = tree.leaves() * copies
    on_the_way, reached, demands = leaves, {}, []
    for period in range(study.horizon, 0, -1):
        nodes = tree.at_period(period)
        places = {node: place for place, node in enumerate(nodes)}
        which = np.array([places[node] for node in on_the_way])
        reached[period] = Reached([tree[node] for node in nodes], which)
        usual = study.period_values(period)[THERMAL]
        own = [node.values.get(THERMAL, usual) for node in reached[period].nodes]
        demands.append(np.array(own, float)[which])
        on_the_way = np.array([tree.parent(node) for node in nodes])[which].tolist()
    weights = np.array([chances[leaf] for leaf in leaves]) / copies
    return Futures(np.column_stack(demands[::-1]), weights=weights), reached


def scaled(futures: Futures, factor: float) -> Futures:
    """Give the same futures with all their thermal demand, real and foreseen, multiplied."""
    if factor == 1:
        return futures

    def foresee(period: int, most: int) -> Foreseen:
        which, trees = futures.foresee(period, most)
        return which, [_scaled_tree(tree, factor) for tree in trees]

    return Futures(futures.demand * factor, foresee, futures.factors)


def _scaled_tree(tree: Branches, factor: float) -> Branches:
    return tuple(
        Branch(
            replace(each.node, values={THERMAL: each.node.values[THERMAL] * factor}),
            _scaled_tree(each.children, factor),
        )
        for each in tree
    )


def index_factors(swing: float, shape: tuple[int, ...], random: np.random.Generator) -> Floats:
    """Give what the price index is multiplied by, in each period of each future. Its mean is 1."""
    steps = swing * random.standard_normal(shape[::-1]).T - swing**2 / 2
    return np.asarray(np.exp(steps.cumsum(axis=1)))


def past_values(study: Instance, year: int, periods: int) -> list[float]:
    """Give the history's values from the study's time of that year on, up to its end or a gap."""
    history, values = study.history, list[float]()
    if history and history.start.year <= year <= history.first_day(len(history.values)).year:
        first = history.index_of(same_date_in(year, _start(study)))
        while (
            len(values) < periods and (value := history.value_at(first + len(values))) is not None
        ):
            values.append(value)
    return values


def demand_of_values(study: Instance, values: Sequence[float]) -> Floats:
    recipe = study.recipe
    demand = as_demand(np.array(values, float), recipe.hydro if recipe else None).round(9)
    return demand.clip(0, (recipe and recipe.capacity) or math.inf)


@dataclass(frozen=True)
class PastYear:
    """A year of the history that can be repeated.

    `demand` is the thermal demand of the twelve months from the study's time of that year.
    """

    year: int
    demand: float


def past_years(study: Instance) -> list[PastYear]:
    """Give the years that the history has whole, the driest first."""
    if (history := study.history) is None:
        return []
    a_year, years = history.periods_a_year, []
    for year in range(history.start.year, history.first_day(len(history.values)).year + 1):
        if len(values := past_values(study, year, a_year)) == a_year:
            years.append(PastYear(year, float(demand_of_values(study, values).sum())))
    return sorted(years, key=lambda each: -each.demand)


def refuse_unknown_year(study: Instance, year: int, periods: int) -> None:
    """The history must have that many periods from the study's time of that year on."""
    if (history := study.history) is None:
        raise InputError(_("The study keeps no history, so no past year can repeat."))
    if study.calendar and study.calendar.step != history.step:
        raise InputError(_("The history's periods are not as long as the study's."))
    if not (known := len(past_values(study, year, periods))):
        message = _("The history has no value at this time of {year}. It runs from {first} to "
                    "{last}.")  # fmt: skip
        first, last = map(history.period_phrase, (0, len(history.values) - 1))
        raise InputError(message.format(year=year, first=first, last=last))
    if known < periods:
        message = _("From this time of {year} on, the history has {count} of the {periods} "
                    "periods that are asked for.")  # fmt: skip
        raise InputError(message.format(year=year, count=known, periods=periods))


def _start(study: Instance) -> date:
    if study.calendar:
        return study.calendar.start
    assert study.history
    if recipe := study.recipe:
        # Each period that has passed left the tree one shorter than its recipe.
        passed = max(0, len(recipe.branches) - study.horizon)
        first = study.history.index_of(recipe.start)
        return study.history.first_day(first + passed) if passed else recipe.start
    return study.history.start
