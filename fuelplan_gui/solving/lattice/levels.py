"""The lattice: positions as whole numbers of a tiny step, ten digits or more below their range.

A value function has a row for each state and node. Its rows lie side by side on one axis,
`stride` levels apart, so that one NumPy call works on them all.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fuelplan_gui.solving.lattice.piecewise import (
    Flags,
    Floats,
    Integers,
    Piecewise,
    trimmed,
    union,
)

BREAKPOINTS_A_PART = 25_000
# Finer than this, the rounding of a float would be taken for a figure between two levels.
_MOST_BITS = 41
_ON_A_LEVEL = 0.02


class Lattice:
    """Where a figure is not on a level, limits are moved outward, so bounds still hold."""

    def __init__(self, rows: int, extent: float, sizes: Floats) -> None:
        """No position is further than `extent` from 0. `sizes` are those of all cargoes."""
        self.stride = 2.0 ** min(53 - rows.bit_length(), _MOST_BITS)
        self.most_rows = int(2**53 / self.stride) - 1
        # A power of ten times a power of two, so that decimal figures are on levels.
        most = 0.4 * self.stride / (extent or 1.0)
        decimal = 10.0 ** math.floor(math.log10(most))
        self.levels_a_unit: float = decimal * 2 ** math.floor(math.log2(most / decimal))
        errors = np.abs(sizes * self.levels_a_unit - self.nearest(sizes))
        self._slack = math.ceil(errors[errors > _ON_A_LEVEL].sum())

    def nearest(self, volumes: Floats) -> Floats:
        levels: Floats = np.rint(volumes * self.levels_a_unit)
        return levels

    def above(self, volumes: Floats) -> Floats:
        """Give the level at or above each volume."""
        return np.ceil(volumes * self.levels_a_unit - _ON_A_LEVEL)

    def upper_limit(self, positions: Floats) -> Floats:
        """Turn upper limits into levels, with room for all that rounding the cargoes can add."""
        levels: Floats = self.above(positions) + self._slack
        return levels

    def lower_limit(self, positions: Floats) -> Floats:
        return -self.upper_limit(-positions)

    def row_of(self, x: Floats) -> Integers:
        return np.rint(x * (1 / self.stride)).astype(np.intp)

    def row_starts(self, function: Piecewise, rows: int) -> Integers:
        """Give where each row's breakpoints begin, and where the last ends."""
        return function.x.searchsorted((np.arange(rows + 1) - 0.5) * self.stride)

    def in_parts(self, function: Piecewise) -> list[Piecewise]:
        """Split a function into runs of whole rows, each small enough for the processor's cache."""
        x, y = function
        if len(x) < 2 * BREAKPOINTS_A_PART:
            return [function]
        rows = self.row_of(x[::BREAKPOINTS_A_PART])
        cuts = sorted({*x.searchsorted((rows - 0.5) * self.stride).tolist(), len(x)})
        return [Piecewise(x[start:stop], y[start:stop]) for start, stop in pairwise(cuts)]

    def summed(self, parts: Sequence[Piecewise], having: Flags) -> Piecewise:
        """Add functions up.

        `having` tells which rows each part adds to, and its pattern repeats over further rows.
        """
        x = union([part.x for part in parts])
        y = parts[0].at(x)
        for part, rows in zip(parts[1:], having[1:], strict=True):
            if rows.all():
                y += part.at(x)
            else:
                here = rows[self.row_of(x) % len(rows)]
                y[here] += part.at(x[here])
        return trimmed(x, y)

    def copied(
        self,
        function: Piecewise,
        starts: Integers,
        rows: Integers,
        to_rows: Integers,
        shift: Floats | float = 0.0,
        cost: Floats | None = None,
    ) -> Piecewise:
        """Each of `to_rows` is one of `rows`, read `shift` levels further on, plus `cost`."""
        first = starts[rows]
        counts = starts[rows + 1] - first
        places = (first - counts.cumsum() + counts).repeat(counts)
        places += np.arange(len(places))
        x, y = function.x[places], function.y[places]
        x += ((to_rows - rows) * self.stride - shift).repeat(counts)
        if cost is not None:
            y += cost.repeat(counts)
        return Piecewise(x, y)
