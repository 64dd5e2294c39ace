"""The details that a rough schedule leaves out of its states, for the paths that need them.

They are the true volume within each tolerance, the size of each late ship, and the volume that
each rule has counted. A rough state and its details together are an exact state.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fuelplan_gui.solving.lattice.commitments import VolumeNote, plus, take_out
from fuelplan_gui.solving.lattice.piecewise import Floats, Integers
from fuelplan_gui.solving.lattice.rule_counts import RuleCounts
from fuelplan_gui.solving.lattice.schedule import Decide, Effect, last_turns
from fuelplan_gui.solving.lattice.turns import Timetable


class _DetailSet(NamedTuple):
    # By what a note is about: its kind, cargo and due period.
    volumes: frozenset[tuple[tuple[str, str, int], float]]
    counts: tuple[float, ...]


class Details:
    """What rough states leave out.

    Each set of details has a number, given when it is first met. A path starts with 0.
    """

    def __init__(self, timetable: Timetable) -> None:
        instance = replace(timetable.layers.instance, rules=timetable.rules_left_out)
        self._rules = RuleCounts(instance, last_turns(timetable.turns))
        self._known = [_DetailSet(frozenset(), self._rules.start)]
        self._numbers = {self._known[0]: 0}
        self._effects: dict[int, tuple[list[Effect], Integers]] = {}
        self._outcomes: dict[tuple[int, int], tuple[int, float]] = {}

    def after(self, stage: Decide, state: Integers, details: Integers) -> tuple[Integers, Floats]:
        """Give the new details and the penalty, by path and choice. A ban's penalty is infinite."""
        effects, by_move = self._effects_of(stage)
        pairs = details[:, None] * len(effects) + by_move[state]
        unlike, places = np.unique(pairs, return_inverse=True)
        outcomes = self._outcomes
        for pair in unlike.tolist():
            if (stage.turn, pair) not in outcomes:
                before, effect = divmod(pair, len(effects))
                outcomes[stage.turn, pair] = self._outcome(stage, before, effects[effect])
        found = np.array([outcomes[stage.turn, pair] for pair in unlike.tolist()])
        found = found[places.reshape(pairs.shape)]
        return found[..., 0].astype(np.intp), found[..., 1]

    def flexible(self, details: Integers, pool: str, due: int) -> Floats:
        """Give the true volume that moves on time, or 0 where the rough state has it right."""
        unlike, places = np.unique(details, return_inverse=True)
        key = "on time", pool, due
        volumes = [take_out(self._known[each].volumes, key)[1] for each in unlike.tolist()]
        found: Floats = np.array(volumes)[places]
        return found

    def _effects_of(self, stage: Decide) -> tuple[list[Effect], Integers]:
        if stage.turn not in self._effects:
            numbers: dict[Effect, int] = {}
            by_move = np.zeros((stage.sources, len(stage.choices)), np.intp)
            for move, effect in zip(stage.moves, stage.effects, strict=True):
                by_move[move.source, move.choice] = numbers.setdefault(effect, len(numbers))
            self._effects[stage.turn] = list(numbers), by_move
        return self._effects[stage.turn]

    def _outcome(self, stage: Decide, before: int, effect: Effect) -> tuple[int, float]:
        volumes, counts = self._known[before]
        counts, penalty = self._rules.after(counts, stage.turn, stage.cargo, None, effect.delivered)
        note: VolumeNote | None = effect.note
        if note and note.recalls:
            volumes, true_volume = take_out(volumes, note.about)
            if note.volume and note.volume != true_volume:
                penalty = math.inf
        elif note:
            volumes = plus(volumes, note.about, note.volume)
        if penalty == math.inf:
            return before, penalty
        after = _DetailSet(volumes, counts)
        if after not in self._numbers:
            self._numbers[after] = len(self._known)
            self._known.append(after)
        return self._numbers[after], penalty
