"""Themed figures, made without pyplot and without changing matplotlib's settings for others.

A chart is a `Drawing`: a function that draws on the axes that it is given. While it runs, colours
come from the theme, all text is plain, and tick labels follow the reader's locale.
"""

import io
import logging
import math
import textwrap
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from cycler import cycler
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.ticker import Formatter, MaxNLocator
from matplotlib.transforms import Bbox

from fuelplan_gui.charts.colours import GREY, LIGHT, Theme
from fuelplan_gui.charts.files import picture_kind
from fuelplan_gui.charts.traces import Traces
from fuelplan_gui.formats.safe_writing import write_file
from fuelplan_gui.language import _, show_number, with_unit

Drawing = Callable[[Axes, Theme], Traces | None]
Key = list[tuple[Artist, str]]

_MARGIN_INCHES = 0.08
_KEY_LINE_INCHES = 0.17
# DejaVu Sans comes with matplotlib. These, where installed, supply the scripts that it lacks.
_OTHER_SCRIPTS = (
    "Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI", "Leelawadee UI",
    "Arial Unicode MS", "Hiragino Sans", "Noto Sans CJK JP", "Noto Sans Devanagari",
    "Noto Sans Bengali", "Noto Sans Thai", "WenQuanYi Zen Hei", "Droid Sans Fallback",
)  # fmt: skip


class ThemedFigure(Figure):
    """A figure that keeps its theme in force while it is drawn, since ticks are made only then."""

    def __init__(self, theme: Theme, inches: tuple[float, float], dpi: float = 100) -> None:
        self.theme = theme
        with styled(theme):
            super().__init__(figsize=inches, dpi=dpi)
        self.agg = FigureCanvasAgg(self)

    def draw(self, renderer: Any) -> None:
        with styled(self.theme):
            super().draw(renderer)

    def add_chart(self, drawing: Drawing, room: Bbox | None = None) -> Traces | None:
        """Fill `room`, in inches from the bottom left, or else the whole figure."""
        room = (room or self.bbox_inches).padded(-_MARGIN_INCHES).transformed(self.dpi_scale_trans)
        with styled(self.theme):
            first = len(self.axes)
            axes = self.add_axes(room.transformed(self.transFigure.inverted()).bounds)
            for axis, length, spacing in (
                (axes.xaxis, room.width, 1.3),
                (axes.yaxis, room.height, 0.32),
            ):
                count = min(8, max(3, int(length / self.dpi / spacing)))
                axis.set_major_locator(MaxNLocator(count, steps=[1, 2, 2.5, 5, 10]))
                axis.set_major_formatter(LocalNumbers())
            traces = drawing(axes, self.theme)
            _fold_long_label(axes, room)
            twins = self.axes[first:]
            ticks = _ticks(twins)
            self._shrink_to_fit(twins, room)
            # A drawing's own ticks may change with the size, and their labels grow wider.
            if _ticks(twins) != ticks:
                self._shrink_to_fit(twins, room)
        return traces

    def _shrink_to_fit(self, twins: Sequence[Axes], room: Bbox) -> None:
        """Make room for labels and key in one pass, at a third of the cost of a layout engine."""
        boxes = [room]
        for axes in twins:
            outside = [each for each in axes.get_default_bbox_extra_artists() if _overhangs(each)]
            box = axes.get_tightbbox(bbox_extra_artists=outside, for_layout_only=True)
            boxes += [box] if box else []
        overhang = np.subtract(Bbox.union(boxes).extents, room.extents)
        left, bottom, right, top = twins[0].bbox.extents - overhang
        width, height = max(right - left, room.width / 5), max(top - bottom, room.height / 5)
        inner = Bbox.from_bounds(left, bottom, width, height)
        twins[0].set_position(inner.transformed(self.transFigure.inverted()))


def _fold_long_label(axes: Axes, room: Bbox) -> None:
    """A low plot has no room beside it for a long name and its unit in one line."""
    label = axes.yaxis.label
    if label.get_text() and label.get_window_extent().height > 0.8 * room.height:
        name, bracket, unit = label.get_text().rpartition(" (")
        label.set_text(f"{name}\n({unit}" if bracket else unit)
        if (overhang := label.get_window_extent().height / (0.8 * room.height)) > 1:
            lines = label.get_text().split("\n")
            width = max(12, int(max(map(len, lines)) / overhang))
            label.set_text("\n".join(textwrap.fill(line, width) for line in lines))


def _ticks(twins: Sequence[Axes]) -> list[list[float]]:
    return [list(axis.get_majorticklocs()) for axes in twins for axis in (axes.xaxis, axes.yaxis)]


def _overhangs(artist: Artist) -> bool:
    return not (artist.get_clip_on() and (artist.get_clip_box() or artist.get_clip_path()))


class LocalNumbers(Formatter):
    """A format for ticks: grouped, with the reader's decimal mark, and with enough decimals."""

    def __init__(self, unit: float = 1) -> None:
        self._unit = unit

    def __call__(self, x: float, pos: int | None = None) -> str:
        low, high = self.axis.get_view_interval() if self.axis else (0, 1)
        span = abs(high - low) / self._unit
        return show_number(x / self._unit, max(0, 3 - math.floor(math.log10(span or 1))))


def money_axis(axis: Axis, label: str, currency: str) -> None:
    """Label an axis of money once its figures are drawn. Large sums are shown in millions."""
    unit = shorten(currency, 16)
    if np.abs(axis.get_view_interval()).max() >= 2e6:
        axis.set_major_formatter(LocalNumbers(1e6))
        unit = _("million {currency}").format(currency=unit) if unit else _("millions")
    axis.set_label_text(with_unit(label, unit))


@contextmanager
def styled(theme: Theme) -> Iterator[None]:
    with matplotlib.rc_context(_settings(theme)), warnings.catch_warnings():
        # A letter that no installed font has shows as a box, which says as much.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        font_log = logging.getLogger("matplotlib.font_manager")
        level = font_log.level
        # matplotlib warns about each stand-in font that has no bold.
        font_log.setLevel(logging.ERROR)
        try:
            yield
        finally:
            font_log.setLevel(level)


@cache
def _settings(theme: Theme) -> dict[Any, Any]:
    installed = {font.name for font in fontManager.ttflist}
    hues = [theme.accent, theme.error, theme.good, theme.delay, theme.warning, theme.faint_text]
    return {
        "text.parse_math": False,
        "text.usetex": False,
        "text.color": theme.text,
        "font.family": ["DejaVu Sans", *(name for name in _OTHER_SCRIPTS if name in installed)],
        "font.size": 9,
        "figure.facecolor": theme.paper,
        "figure.autolayout": False,
        "figure.constrained_layout.use": False,
        "axes.facecolor": theme.paper,
        "axes.edgecolor": theme.line,
        "axes.labelcolor": theme.faint_text,
        "axes.prop_cycle": cycler(color=hues),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "axes.titlesize": 10,
        "axes.titlelocation": "left",
        # A fixed height spares matplotlib from measuring the axes again to place a title.
        "axes.titley": 1.0,
        "grid.color": theme.line,
        "grid.linewidth": 0.5,
        "xtick.color": theme.line,
        "ytick.color": theme.line,
        "xtick.labelcolor": theme.text,
        "ytick.labelcolor": theme.text,
        "legend.frameon": False,
        "legend.fontsize": 8.5,
        "savefig.bbox": None,
        "savefig.facecolor": "auto",
        # TrueType, so that the text of a PDF can be searched and copied.
        "pdf.fonttype": 42,
    }


def add_key(axes: Axes, entries: Key) -> None:
    """Add a legend to the right of the plot, where it hides nothing.

    A low plot gets two columns.
    """
    labels = [_wrapped(label) for _artist, label in entries]
    lines = sum(label.count("\n") + 1 for label in labels)
    room = axes.bbox.height / axes.figure.dpi / _KEY_LINE_INCHES
    axes.legend(
        [artist for artist, _label in entries],
        labels,
        ncols=1 if lines <= room else 2,
        columnspacing=1,
        loc="upper left",
        bbox_to_anchor=(1, 1),
        borderpad=0,
        borderaxespad=0.8,
        labelspacing=1 if any("\n" in label for _artist, label in entries) else 0.4,
        handlelength=1.6,
    )


def _wrapped(label: str) -> str:
    return "\n".join(textwrap.fill(line, 30 if "\n" in label else 24) for line in label.split("\n"))


def add_key_below(axes: Axes, entries: Key) -> None:
    """Add a legend under a plot that needs its whole width and has no labels along its foot."""
    if entries:
        axes.legend(
            *zip(*entries, strict=True),
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            ncols=len(entries),
            borderpad=0,
            handlelength=1.4,
            handletextpad=0.4,
            columnspacing=1.2,
            fontsize=8,
        )


def shorten(text: str, most: int) -> str:
    """Cut a text to one line of `most` characters.

    The middle is dropped, since names differ at their ends.
    """
    text = " ".join(text.split())
    if len(text) <= most:
        return text
    tail = (most - 1) // 2
    return f"{text[: most - 1 - tail]}…{text[len(text) - tail :]}"


def save_chart(
    drawing: Drawing, path: Path, inches: tuple[float, float] = (9, 4.5), *, grey: bool = False
) -> None:
    """Save a chart as PNG, SVG or PDF, by the suffix. It is always on white, for documents."""
    kind, theme = picture_kind(path), GREY if grey else LIGHT
    figure = ThemedFigure(theme, inches, dpi=200)
    figure.add_chart(drawing)
    if grey:
        _drain_colours(figure)
    picture = io.BytesIO()
    with styled(theme):
        figure.savefig(picture, format=kind, dpi="figure")
    write_file(path, picture.getvalue())


def _drain_colours(figure: Figure) -> None:
    """Turn the colours that do not come from the theme into greys of the same brightness."""
    parts = ("facecolor", "edgecolor", "markerfacecolor", "markeredgecolor")
    for artist in figure.findobj():
        if hasattr(artist, "set_cmap") and getattr(artist, "get_array", list)() is not None:
            artist.set_cmap("gray")
            continue
        for part in parts if hasattr(artist, "get_facecolor") else ("color", *parts):
            if hasattr(artist, f"get_{part}") and hasattr(artist, f"set_{part}"):
                colours = to_rgba_array(getattr(artist, f"get_{part}")())
                if np.ptp(colours[:, :3], axis=1).any():
                    greys = np.tile(colours[:, :3] @ [[0.299], [0.587], [0.114]], 3).clip(0, 1)
                    drained = np.hstack([greys, colours[:, 3:]])
                    getattr(artist, f"set_{part}")(drained if len(greys) > 1 else tuple(drained[0]))
