"""The last few sweeps of this process, for a study that is solved again with a small change.

A value function depends only on the steps that follow it. Reasons, offers and sweeps of an input
mostly change today's orders or the first periods, and then their later steps are the same as
before. Steps are compared figure by figure, so a caller need not say what it changed, and gets the
very functions that it would have worked out.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fuelplan_gui.solving.lattice.piecewise import Floats, Integers, Piecewise

# All that a step's function depends on, but for the function after it.
Figures = Sequence[Floats | Integers | float]

_MOST_SWEEPS, _MOST_BYTES = 4, 320_000_000


class SweptStep(NamedTuple):
    figures: Figures
    # It is None if it was dropped to save memory.
    function: Piecewise | None
    work: float


_recent: list[list[SweptStep]] = []


def recall(figures: Sequence[Figures]) -> list[SweptStep]:
    """Find the longest run of those steps that was swept before and ends with a function.

    Both lists start with the last step. The sweep that it comes from is forgotten, since the new
    one will replace it.
    """
    runs = [_shared(sweep, figures) for sweep in _recent]
    longest = max(runs, key=len, default=[])
    if 2 * len(longest) > len(figures):
        del _recent[list(map(len, runs)).index(len(longest))]
    return longest


def remember(sweep: list[SweptStep]) -> None:
    if _bytes(sweep) <= _MOST_BYTES:
        _recent.append(sweep)
    while len(_recent) > _MOST_SWEEPS or sum(map(_bytes, _recent)) > _MOST_BYTES:
        del _recent[0]


def _shared(sweep: list[SweptStep], figures: Sequence[Figures]) -> list[SweptStep]:
    length = 0
    for count, (old, new) in enumerate(zip(sweep, figures, strict=False), start=1):
        if len(old.figures) != len(new) or not all(map(np.array_equal, old.figures, new)):
            break
        if old.function is not None:
            length = count
    return sweep[:length]


def _bytes(sweep: list[SweptStep]) -> int:
    arrays = (each for step in sweep for each in (*step.figures, *(step.function or ())))
    return sum(each.nbytes for each in arrays if isinstance(each, np.ndarray))
