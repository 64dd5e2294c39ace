"""Thermal demand from a period on, as the fitted model foresees it: a tree, bands or futures."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from functools import cache
from statistics import NormalDist

import numpy as np

from fuelplan_gui.forecasting.autoregression import Autoregression, State
from fuelplan_gui.forecasting.nested_clustering import outcome_names
from fuelplan_gui.forecasting.paths import Array, as_demand
from fuelplan_gui.forecasting.quadrature import gaussian_quadrature, slice_means
from fuelplan_gui.instance.recipe import Hydro
from fuelplan_gui.instance.tree import Branch, Node

# A forecast is not good to more digits, and round figures are quicker to solve.
_DEMAND_DIGITS = 3
_PROBABILITY_DECIMALS = 4
# This bounds the memory that a large tree takes while it is built.
_BRANCHES_AT_A_TIME = 4_000

# Equally likely values of a standard normal. They take the place of random draws.
_SHOCKS = np.array([NormalDist().inv_cdf((at + 0.5) / 200) for at in range(200)])
_SHOCKS /= _SHOCKS.std()


@dataclass(frozen=True)
class Forecast:
    """What a fitted model foresees from some period on.

    `state` is that of the period before the first, and `season` is the first period's. A value is
    in the history's unit, which is an inflow if there is a `hydro` conversion.
    """

    model: Autoregression
    hydro: Hydro | None
    state: State
    season: int
    capacity: float | None = None

    def tree(self, counts: Sequence[int]) -> tuple[Branch, ...]:
        """Each node's branches stand for the next period's demand, given the way to that node.

        They are chosen among demands and not inflows, so all that gives no demand takes at most
        one. A node has fewer than asked for where more would have the same demand.
        """
        return self.trees(np.array([astuple(self.state)]), counts)[0]

    def trees(self, states: Array, counts: Sequence[int]) -> list[tuple[Branch, ...]]:
        """Give the tree from each of many states, which are rows of score, variance and memory.

        A whole period of nodes is worked out at once.
        """
        if not counts:
            return [()] * len(states)
        parts = np.array_split(states, math.ceil(len(states) * counts[0] / _BRANCHES_AT_A_TIME))
        found = zip(*(self._branching(part, counts[0]) for part in parts), strict=True)
        outcomes, chances, following = map(np.concatenate, found)
        below = iter(self._later(1).trees(following[chances > 0], counts[1:]))
        names, trees = cache(outcome_names), []
        for demands, shares in zip(outcomes.tolist(), chances.tolist(), strict=True):
            kept = [(demand, share) for demand, share in zip(demands, shares, strict=True) if share]
            nodes = (
                Node(name, share, {"thermal-demand": demand})
                for name, (demand, share) in zip(names(len(kept)), kept, strict=True)
            )
            trees.append(tuple(Branch(node, next(below)) for node in nodes))
        return trees

    def _branching(self, states: Array, count: int) -> tuple[Array, Array, Array]:
        """Give each state's outcomes, their chances, and the state that follows each of them."""
        model, (score, variance, memory) = self.model, states.T[:, :, None]
        mean, variance = model.next_scores(score, variance, memory, self.season)
        shocks, spread = _SHOCKS[::-1] if self.hydro else _SHOCKS, np.sqrt(variance)
        demand = self.demand_of(model.seasons.values(mean + spread * shocks, self.season))
        outcomes, chances = _rounded(*gaussian_quadrature(demand, count), self.decimals())
        apart, within = _shocks_of_branches(shocks, demand, outcomes, chances)
        scores = mean + spread * apart
        memories = model.fading * memory + (1 - model.fading) * scores
        following = np.stack([scores, variance * within, memories], axis=2)
        return outcomes.clip(max=self.capacity or math.inf), chances, following

    def demands(self, periods: int) -> Array:
        """Give a row of equally likely demands for each period, in rising order."""
        # A score is a straight function of the shocks, so one future for each shock gives its law.
        scores = self._scores(np.eye(periods + 2, periods + 1))
        means, variances = scores[-1], ((scores[:-1] - scores[-1]) ** 2).sum(axis=0)
        rows = (self._later(at)._spread_out(means[at], variances[at]) for at in range(periods))
        return np.array([demand for _scores, demand in rows])

    def futures(self, shocks: Array) -> Array:
        """Turn each row of standard normal shocks into the values of one future.

        The first shock stands for what is not known of the period before, so a row of shocks is
        one longer than its future.
        """
        scores = self._scores(shocks)
        seasons = self._seasons(scores.shape[1]).astype(int).tolist()
        columns = (self.model.seasons.values(scores[:, at], of) for at, of in enumerate(seasons))
        values = np.column_stack(list(columns))
        return values if self.hydro else self.demand_of(values)

    def states_after(self, values: Array) -> tuple[Array, Array, Array]:
        """Give the state's score, variance and memory after each value of each future."""
        seasons = np.broadcast_to(self._seasons(values.shape[1]), values.shape)
        scores, variances = self.model.scores(values, seasons)
        memories, memory = np.empty_like(scores), np.full(len(values), self.state.memory)
        for at in range(values.shape[1]):
            memory = self.model.fading * memory + (1 - self.model.fading) * scores[:, at]
            memories[:, at] = memory
        return scores, variances, memories

    def after(self, value: float) -> "Forecast":
        """Give the forecast once the first period's value is known.

        The model is not fitted again.
        """
        scores, variances, _memories = self.states_after(np.array([[value]], float))
        return self._following(float(scores[0, 0]), float(variances[0, 0]))

    def demand_of(self, values: Array) -> Array:
        return as_demand(values, self.hydro).clip(max=self.capacity or math.inf)

    def decimals(self) -> int:
        """Give the number of decimals to which demand is rounded."""
        largest = self.hydro.a if self.hydro else self.model.seasons.ceiling
        return max(0, _DEMAND_DIGITS - 1 - math.floor(math.log10(largest or 1)))

    def _seasons(self, periods: int) -> Array:
        return (self.season + np.arange(periods, dtype=float)) % self.model.periods_a_year

    def _scores(self, shocks: Array) -> Array:
        model, state = self.model, self.state
        unknown = math.sqrt(state.variance) * shocks[:, 0]
        score, memory = state.score + unknown, state.memory + model.usual_memory * unknown
        scores = np.empty((len(shocks), shocks.shape[1] - 1))
        for at, season in enumerate(self._seasons(scores.shape[1]).astype(int).tolist()):
            score = model.on_score[season] * score + model.on_memory[season] * memory
            score += model.fresh[season] * shocks[:, at + 1]
            memory = model.fading * memory + (1 - model.fading) * score
            scores[:, at] = score
        return scores

    def _spread_out(self, mean: float, variance: float) -> tuple[Array, Array]:
        """Give equally likely scores of the first period, with their demands, which rise."""
        scores = mean + math.sqrt(variance) * (_SHOCKS[::-1] if self.hydro else _SHOCKS)
        return scores, self.demand_of(self.model.seasons.values(scores, self.season))

    def _later(self, periods: int) -> "Forecast":
        return replace(self, season=(self.season + periods) % self.model.periods_a_year)

    def _following(self, score: float, variance: float) -> "Forecast":
        return replace(self._later(1), state=self.model.following(self.state, score, variance))


def forecast_after(
    model: Autoregression,
    hydro: Hydro | None,
    recent: Sequence[float | None],
    season: int,
    capacity: float | None = None,
) -> Forecast:
    """Give the forecast from a period of that season on.

    `recent` holds the history's values up to the period before.
    """
    return Forecast(model, hydro, model.state_after(recent, season - 1), season, capacity)


def _shocks_of_branches(
    shocks: Array, demand: Array, outcomes: Array, chances: Array
) -> tuple[Array, Array]:
    """Each branch stands for a slice of the shocks: give its mean, and the variance left in it.

    The means are drawn apart until they follow demand as closely as the shocks do, so that a dry
    period carries over in full. The variance that this does not use widens the next period.
    """

    def expected(figures: Array) -> Array:
        return np.asarray((chances * figures).sum(axis=1, keepdims=True))

    apart = slice_means(shocks, chances)
    within = (slice_means(shocks**2, chances) - apart**2).clip(min=1e-12)
    covariance = (demand - demand.mean(axis=1, keepdims=True)) @ shocks[:, None] / len(shocks)
    with np.errstate(divide="ignore", invalid="ignore"):
        factor = np.minimum(covariance / expected(outcomes * apart), expected(apart**2) ** -0.5)
    branches = np.count_nonzero(chances, axis=1, keepdims=True)
    apart = apart * np.where(branches > 1, factor.clip(min=1), 1)
    return apart, within * (1 - expected(apart**2)).clip(min=0) / expected(within)


def _rounded(outcomes: Array, chances: Array, decimals: int) -> tuple[Array, Array]:
    """Round outcomes, and merge those that round alike.

    Each row of probabilities still sums to 1.
    """
    outcomes = outcomes.round(decimals) + 0.0
    for at in range(outcomes.shape[1] - 1, 0, -1):
        alike = outcomes[:, at] == outcomes[:, at - 1]
        chances[alike, at - 1] += chances[alike, at]
        chances[alike, at] = 0
    chances = chances.round(_PROBABILITY_DECIMALS)
    chances[np.arange(len(chances)), chances.argmax(axis=1)] += 1 - chances.sum(axis=1)
    return outcomes, chances.round(_PROBABILITY_DECIMALS)
