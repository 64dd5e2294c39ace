"""Piecewise-linear functions of a whole number, kept as their breakpoints.

They need not be convex. A jump is a piece between two neighbouring numbers, and the cost is
infinite wherever a piece has an infinite end. Such an end always lies next to the finite one.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]
_Number = TypeVar("_Number", np.float64, np.intp)

# Each round drops at most every other breakpoint. They stop when one drops less than this share.
_WORTH_ANOTHER_ROUND = 0.15
_FEW_BREAKPOINTS = 2_000


class Piecewise(NamedTuple):
    """A piecewise linear function.

    `x` rises strictly. It is held as floats, which are exact up to 2**53.
    """

    x: Floats
    y: Floats

    def at(self, x: Floats) -> Floats:
        if not len(self.x):
            return np.full(x.shape, np.inf)
        return np.interp(x, self.x, self.y, np.inf, np.inf)

    def where(self, keep: Flags) -> "Piecewise":
        # Faster than indexing twice with the flags.
        places = keep.nonzero()[0]
        return Piecewise(self.x[places], self.y[places])

    def mirrored(self) -> "Piecewise":
        return Piecewise(-self.x[::-1], self.y[::-1].copy())


INFINITE = Piecewise(np.zeros(0), np.zeros(0))


def through(xs: Sequence[Floats], ys: Sequence[Floats]) -> Piecewise:
    """Make the function through several sorted runs of points.

    Of two points at one place, the first counts.
    """
    x = np.concatenate(xs)
    order = x.argsort(kind="stable")
    order = order[changes(x[order])]
    return Piecewise(x[order], np.concatenate(ys)[order])


def joined(parts: Sequence[Piecewise]) -> Piecewise:
    """Join functions that lie apart and are given in order."""
    if len(parts) == 1:
        return parts[0]
    return Piecewise(*(np.concatenate(each) for each in zip(INFINITE, *parts, strict=True)))


def union(xs: Sequence[NDArray[_Number]]) -> NDArray[_Number]:
    x = np.concatenate(xs)
    x.sort(kind="stable")
    return x.compress(changes(x))


def changes(figures: Floats | Integers) -> Flags:
    """Flag each figure that differs from the one before."""
    differs = np.empty(len(figures), bool)
    differs[:1] = True
    np.not_equal(figures[1:], figures[:-1], out=differs[1:])
    return differs


def trimmed(x: Floats, y: Floats) -> Piecewise:
    """Make a function without the breakpoints that lie within an infinite stretch."""
    finite = y < np.inf
    keep = finite.copy()
    keep[1:] |= finite[:-1]
    keep[:-1] |= finite[1:]
    return Piecewise(x, y).where(keep)


def add(f: Piecewise, g: Piecewise) -> Piecewise:
    x = union([f.x, g.x])
    return trimmed(x, f.at(x) + g.at(x))


def minimum(f: Piecewise, g: Piecewise) -> Piecewise:
    """Give the lower envelope of two functions.

    Where they cross, it has a breakpoint on either side.
    """
    if not (len(f.x) and len(g.x)):
        return f if len(f.x) else g
    g_at_f = g.at(f.x)
    if 3 * len(g.x) > len(f.x) or len(f.x) < _FEW_BREAKPOINTS:
        return _envelope(f, g, g_at_f)
    # Most of `f` lies where `g` is infinite, and stays as it is.
    met, beside = g_at_f < np.inf, f.x.searchsorted(g.x)
    met[np.maximum(beside - 1, 0)] = met[np.minimum(beside, len(met) - 1)] = True
    parts = f.where(~met), _envelope(f.where(met), g, g_at_f[met])
    return through([part.x for part in parts], [part.y for part in parts])


def _envelope(f: Piecewise, g: Piecewise, g_at_f: Floats) -> Piecewise:
    f_at_g = f.at(g.x)
    x = np.concatenate([f.x, g.x])
    order = x.argsort(kind="stable")
    x = x[order]
    lead = np.concatenate([f.y - g_at_f, f_at_g - g.y])[order]
    below, above = lead < 0, lead > 0
    crossing = ((below[:-1] & above[1:]) | (above[:-1] & below[1:])).nonzero()[0]
    left, width, before = x[crossing], x[crossing + 1] - x[crossing], lead[crossing]
    # At a jump from infinity the share is NaN, which fmin passes over.
    left += np.fmin(np.floor(width * (before / (before - lead[crossing + 1]))), width - 1)
    sides = left.repeat(2)
    sides[1::2] += 1
    winning = np.concatenate([f.y <= g_at_f, g.y <= f_at_g])[order].nonzero()[0]
    y = np.concatenate([f.y, g.y])[order[winning]]
    return through([x[winning], sides], [y, np.minimum(f.at(sides), g.at(sides))])


def simplified(f: Piecewise, tolerance: Floats) -> Piecewise:
    """Give a function with fewer breakpoints that is nowhere above `f`, and finite where `f` is.

    A breakpoint goes if it is within its `tolerance` of the line between its neighbours. Then
    each piece is lowered by the most that it lies above a breakpoint that went.
    """
    kept, (x, y) = np.arange(len(f.x)), f
    while len(x) > 2:
        run, rise = x[1:] - x[:-1], y[1:] - y[:-1]
        off_line = (rise[:-1] * run[1:] - rise[1:] * run[:-1]) / (run[:-1] + run[1:])
        drop = np.zeros(len(x), bool)
        np.less_equal(np.abs(off_line), tolerance[kept[1:-1]], out=drop[1:-1])
        # No two neighbours go in one round.
        drop[2:-1:2] &= ~(drop[1:-2:2] | drop[3::2])
        staying = (~drop).nonzero()[0]
        enough = len(staying) > (1 - _WORTH_ANOTHER_ROUND) * len(x)
        kept, x, y = kept[staying], x[staying], y[staying]
        if enough:
            break
    if len(kept) == len(f.x):
        return f
    excess = np.maximum.reduceat(np.fmax(Piecewise(x, y).at(f.x) - f.y, 0), kept)
    excess[1:] = np.maximum(excess[1:], excess[:-1])
    return Piecewise(x, y - excess)


def best_ahead(f: Piecewise, reach: Floats) -> Piecewise:
    """At each x, the least of `f` up to `reach` further on, wherever that is below `f` itself.

    Elsewhere it is no less than `f`. The least lies at a local minimum, or at the far end if `f`
    is still falling there. `reach` is given by breakpoint, and must keep them in their order.
    """
    x, y = f
    falls = np.zeros(len(x) + 1, bool)
    np.logical_and(y[1:] < y[:-1], reach[1:] > 0, out=falls[1:-1])
    minima = (falls[:-1] & ~falls[1:]).nonzero()[0]
    if not len(minima):
        return INFINITE
    at_minima = _least_in_reach(x[minima], y[minima], reach[minima])
    falls[1:] &= y < np.inf
    falling = (falls[:-1] | falls[1:]).nonzero()[0]
    if not len(falling):
        return at_minima
    x, y = x[falling] - reach[falling], y[falling]
    apart = np.ones(len(x) + 1, bool)
    np.greater(falling[1:] - falling[:-1], 1, out=apart[1:-1])
    ends = np.concatenate([x[apart[:-1]] - 1, x[apart[1:]] + 1])
    return minimum(at_minima, through([x, ends], [y, np.full(len(ends), np.inf)]))


def _least_in_reach(x: Floats, y: Floats, reach: Floats) -> Piecewise:
    """Make the step function that gives the least of the points within reach."""
    in_sight = x - reach
    steps = union([in_sight, x + 1])
    spans = np.empty(2 * len(steps), np.intp)
    spans[::2], spans[1::2] = x.searchsorted(steps), in_sight.searchsorted(steps, "right")
    least = np.minimum.reduceat(np.concatenate([y, [np.inf]]), spans)[::2]
    least[spans[::2] >= spans[1::2]] = np.inf
    steps, least = Piecewise(steps, least).where(changes(least))
    corners = steps.repeat(2)
    corners[::2] -= 1
    heights = np.concatenate([[np.inf], least.repeat(2)[:-1]])
    return Piecewise(corners, heights).where(changes(corners))
