"""The futures that answer a question: their source, their number and length, and their prices."""

import math
from dataclasses import replace

import numpy as np

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.playing import carrying_on, sources
from fuelplan_gui.playing.course import Course, Reached
from fuelplan_gui.playing.player import Futures
from fuelplan_gui.playing.question import USUAL_FUTURES, OutlookQuestion
from fuelplan_gui.solving.lattice.piecewise import Floats

# This is the swing of monthly New York Harbor heating oil, 1986 to 2023 (US Energy Information
# Administration).
USUAL_SWING = 0.09
# This many futures are played at a time, or fewer if they are longer than a year of months.
_BLOCK = 20_000
# The loop plays as many futures as make about this many nodes in all its solves, within limits.
_NODES_FOR_THE_LOOP, _NODES_A_SOLVE, _FEWEST_LOOPED, _MOST_LOOPED = 60_000, 100, 10, 50
_SCALES = ("demand-scale", "thermal-demand-scale")


class Sampling:
    """It depends only on the study as it stands, so a what-if meets the same futures as its base.

    `asked` is the number of futures that was asked for, once `count` has been made smaller.
    """

    def __init__(self, study: Instance, question: OutlookQuestion) -> None:
        self._study, self._question, self._what_if = study, question, question.what_if
        self._model = sources.model_of(study)
        given = self._what_if.gives_demand
        self.source: sources.Source = "given" if given else sources.source_of(self._model)
        self.periods, self.swing = self._periods(), self._swing()
        self.count = 1 if given and not self.swing else question.futures
        self.asked: int | None = None

    @property
    def ahead(self) -> int:
        """Give the number of periods in each later tree.

        A tree's own scenarios need no later tree.
        """
        if self.source == "tree":
            return 0
        return self._model.ahead if self._model else self._study.horizon

    @property
    def suits_the_loop(self) -> bool:
        return self.count <= self._most_looped()

    def take_fewer(self) -> None:
        if not self.suits_the_loop:
            self.asked, self.count = self.count, self._most_looped()

    def blocks(self) -> list[int]:
        """Give the number of futures in each of the blocks that are played one after the other."""
        size = max(USUAL_FUTURES, _BLOCK * 12 // max(12, self.periods))
        size = self.count if self.source == "tree" else size
        return [min(size, self.count - first) for first in range(0, self.count, size)]

    def block(
        self, study: Instance, course: Course, number: int, *, changed: bool
    ) -> tuple[Course, Futures]:
        """Give a block's futures, with the course as they meet it.

        The study may have been `changed` by the what-if, and its futures are then scaled as it was.
        """
        count, changes = self.blocks()[number], dict(self._what_if.changes if changed else ())
        factor = math.prod(changes.get(name, 1) for name in _SCALES)
        if self.source == "tree":
            scenarios = len(study.tree.leaves())
            copies = math.ceil(min(count, _BLOCK) / scenarios) if self.swing else 1
            futures, reached = sources.scenarios_of(study, copies)
            futures.demand, course = (
                futures.demand[:, : self.periods],
                replace(course, reached=reached),
            )
        elif self._model is None:
            course, futures = self._along_the_nearest(study, course, count, factor)
        elif self.source == "given":
            futures = sources.scaled(self._given(self._model, count), factor)
        else:
            futures = self._model.drawn(count, self.periods, self._random(0, number))
            futures = sources.scaled(futures, factor)
        if self.swing:
            months = 12 / sources.periods_a_year(self._study)
            swing, shape = self.swing * math.sqrt(months), futures.demand.shape
            futures.factors = sources.index_factors(swing, shape, self._random(1, number))
        return course, futures

    def _random(self, stream: int, block: int) -> np.random.Generator:
        return np.random.default_rng([self._question.seed, stream, block])

    def _periods(self) -> int:
        study, asked, what_if = self._study, self._question.periods, self._what_if
        if self.source == "tree":
            return min(asked or study.horizon, study.horizon)
        periods = asked or len(what_if.demand) or sources.usual_periods(study)
        if what_if.like is None:
            return periods
        return len(sources.past_values(study, what_if.like, periods))

    def _swing(self) -> float:
        """Give the swing of the price index.

        By default only drawn futures swing. A tree that a model built has no index.
        """
        if all(cargo.premium is None for cargo in self._study.cargoes):
            return 0.0
        if self._question.price_swing is not None:
            return self._question.price_swing
        return USUAL_SWING if self.source in ("history", "outcomes") else 0.0

    def _most_looped(self) -> int:
        """Asking for more than the usual number of futures gives more in proportion."""
        work = (len(self._study.tree) + _NODES_A_SOLVE) * self.periods
        usual = min(max(_NODES_FOR_THE_LOOP // work, _FEWEST_LOOPED), _MOST_LOOPED)
        return max(usual, usual * self._question.futures // USUAL_FUTURES)

    def _given(self, model: sources.Model, count: int) -> Futures:
        demand = np.tile(self._given_demand(), (count, 1))
        if self._what_if.like is None or not isinstance(model, sources.HistoryModel):
            return model.with_demand(demand)
        values = sources.past_values(self._study, self._what_if.like, self.periods)
        return model.given(np.tile(values, (count, 1)), demand)

    def _given_demand(self) -> Floats:
        if self._what_if.like is None:
            return np.array(self._what_if.demand[: self.periods], float)
        values = sources.past_values(self._study, self._what_if.like, self.periods)
        return sources.demand_of_values(self._study, values)

    def _along_the_nearest(
        self, study: Instance, course: Course, count: int, factor: float
    ) -> tuple[Course, Futures]:
        demand = self._given_demand() * factor
        steps = carrying_on.nearest_branches(study, demand.tolist())
        reached = {at: Reached([node]) for at, (node, _tree) in enumerate(steps, start=1)}
        futures = Futures(
            np.tile(demand, (count, 1)),
            lambda period, _most: (np.zeros(count, np.intp), [steps[period - 1][1]]),
        )
        return replace(course, reached=reached), futures
