"""Zoom and scroll: where periods and rows fall in the picture.

Zooming out packs the rows closer but leaves text its size, so a node keeps its label for as long
as its subtree leaves it room. Only past 100% is the whole picture magnified; all lengths here are
from before that.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Literal, NamedTuple

from PySide6.QtCore import QPointF

HEADING = 31.0
MARGIN = 3.0
# The rows' pitch at 100%; the least room for a label; and the least for one in full-size type.
ROW = 36.0
LABELLED = 11.0
ROOMY = 15.0
COMFORTABLE_ZOOM = 0.7
_MOST_ZOOM = 2.5
# The rows of a small tree are spread out, up to this pitch, so that more can be said on a leaf.
_TALLEST_ROW = 62.0

# What a node can show beside its name: its demand, its closing stock and the cost ahead of it.
Figure = Literal["demand", "stock", "ahead"]


class PeriodColumn(NamedTuple):
    width: float
    # The part of the width, on the left, that is kept for the edges.
    gap: float
    # The figures beside each name, from left to right, with their widths.
    figures: Mapping[Figure, float] = {}
    # Whether it is part of a strip, and whether that strip shows one node there, legibly.
    narrow: bool = False
    run: bool = False


class CanvasLayout(NamedTuple):
    # By period, with today first.
    columns: list[PeriodColumn]
    # The width that is kept for what is written after the leaves.
    tail: float


@dataclass
class Viewpoint:
    """The part of the tree that is in view.

    Call `arrange` after changing anything but `left` and `top`.
    """

    lay_out: Callable[["Viewpoint"], CanvasLayout]
    pixels_wide: float = 1000
    pixels_high: float = 400
    rows: int = 1
    periods: int = 1
    zoom: float = 1
    left: float = 0
    top: float = 0
    # Whether the columns take the width that they want, even if that means scrolling sideways.
    spread: bool = False
    # Whether periods that do not branch are drawn as cards, like the others.
    runs_open: bool = False
    # Room for a scroll bar that is not there yet, so that the columns stay put when it comes.
    kept_free: float = 0
    columns: list[PeriodColumn] = field(default_factory=list)
    tail: float = 0
    _rights: list[float] = field(default_factory=list)

    def arrange(self) -> None:
        self.columns, self.tail = self.lay_out(self)
        self._rights = list(accumulate(column.width for column in self.columns))

    @property
    def magnification(self) -> float:
        return max(1.0, self.zoom)

    @property
    def width(self) -> float:
        return self.pixels_wide / self.magnification

    @property
    def height(self) -> float:
        return self.pixels_high / self.magnification

    @property
    def pitch(self) -> float:
        if self.zoom < 1:
            return ROW * self.zoom
        return max(ROW, min((self.pixels_high - HEADING - 2 * MARGIN) / self.rows, _TALLEST_ROW))

    @property
    def whole_width(self) -> float:
        return self._rights[-1] + self.tail

    @property
    def whole_height(self) -> float:
        return HEADING + 2 * MARGIN + self.rows * self.pitch

    @property
    def fitting_zoom(self) -> float:
        return min(1.0, max(20.0, self.pixels_high - HEADING - 2 * MARGIN) / (self.rows * ROW))

    def sides(self, period: int) -> tuple[float, float]:
        """Return the left and the right of a period's nodes."""
        right, column = self._rights[period] - self.left, self.columns[period]
        return round(right - column.width + column.gap), round(right)

    def period_at(self, x: float) -> float:
        """Give the period at a pixel, as a fraction. Period t lies between t - 1 and t."""
        period = min(bisect_left(self._rights, x + self.left), self.periods)
        return period + (x + self.left - self._rights[period]) / self.columns[period].width

    def y(self, row: float) -> float:
        spare = max(0.0, self.height - self.whole_height)
        return HEADING + MARGIN + spare / 2 + row * self.pitch - self.top

    def row_at(self, y: float) -> float:
        return (y - self.y(0)) / self.pitch

    def scroll_to(self, left: float, top: float) -> None:
        self.left = max(0.0, min(left, self.whole_width - self.width))
        self.top = max(0.0, min(top, self.whole_height - self.height))

    def bring(self, period: float, row: float, to: QPointF) -> None:
        """Scroll a place in the tree to a point of the picture, or as near as it goes."""
        whole = max(0, min(math.ceil(period), self.periods))
        left = self._rights[whole] + (period - whole) * self.columns[whole].width - to.x()
        self.scroll_to(left, HEADING + MARGIN + row * self.pitch - to.y())

    def zoom_to(self, zoom: float) -> None:
        self.zoom = max(min(self.fitting_zoom, 0.25), min(zoom, _MOST_ZOOM))
        self.spread = self.zoom > 1.001 * self.fitting_zoom
        self.runs_open = self.zoom > 1 or (self.runs_open and self.spread)
        self.arrange()
