"""The lines of a chart that can be pointed at."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


@dataclass
class Traces:
    """The lines of a chart that can be pointed at.

    Row i of each array is trace i. A line that ends early repeats its last point and key.
    """

    axes: Axes
    # (traces, points, 2), in the chart's own units.
    points: Floats
    # (traces, any): what a trace runs through. The last is what a click on it chooses.
    keys: Ints
    describe: Callable[[int], str]
    # Where traces overlap, the one of most weight is meant.
    weights: Floats | None = None
    # Whether each trace is the outline of a box, which can be pointed at anywhere inside.
    boxes: bool = False

    @cached_property
    def pixels(self) -> Floats:
        """Give `points` in pixels from the figure's bottom left corner."""
        return self.axes.transData.transform(self.points.reshape(-1, 2)).reshape(self.points.shape)

    def nearest(self, x: float, y: float, reach: float) -> int | None:
        if not len(self.points) or self.points.shape[1] < 2:
            return None
        distances = self._distances(np.array([x, y]))
        if distances.min() > reach:
            return None
        close = np.flatnonzero(distances <= distances.min() + 0.01)
        return int(close[0 if self.weights is None else self.weights[close].argmax()])

    def _distances(self, point: Floats) -> Floats:
        if self.boxes:
            apart = point - point.clip(self.pixels.min(axis=1), self.pixels.max(axis=1))
            return np.asarray(np.hypot(*apart.T))
        step, offset = np.diff(self.pixels, axis=1), point - self.pixels[:, :-1]
        along = (offset * step).sum(axis=2) / np.maximum((step * step).sum(axis=2), 1e-12)
        apart = offset - along.clip(0, 1)[..., None] * step
        return np.asarray(np.hypot(*apart.T).min(axis=0))
