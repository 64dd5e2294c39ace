"""A row for each cargo or standing offer: when to order, the last notice, window and delays."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Key, add_key_below, shorten
from fuelplan_gui.charts.period_axis import period_axis
from fuelplan_gui.charts.timeline_rows import TimelineRow, offer_text, story, timeline_row
from fuelplan_gui.charts.traces import Traces
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_chance, show_date
from fuelplan_gui.solving.cargo_chances import cargo_chances
from fuelplan_gui.solving.plan import Plan

_HALF_HEIGHT = 0.29
_HALF_WIDTH = 0.47
# Within its period, an order is marked at the start and the last notice at the end.
_MARK_OFFSET = 0.36
_LEAST_CELL_INCHES = 0.42
_CHANCE_POINTS = 52
_DEADLINE_POINTS = 80
_EVENTS = ("moves", "delayed", "cancelled")


def draw_timeline(
    instance: Instance, plan: Plan | None, rows: range, axes: Axes, theme: Theme
) -> Traces:
    """`rows` are the indices of the cargoes to draw. Needs no plan, nor a finished instance."""
    cargoes = {row: instance.cargoes[row] for row in rows if row < len(instance.cargoes)}
    chances = cargo_chances(instance, plan) if plan and plan.nodes else {}
    shown = {row: timeline_row(instance, cargo, chances) for row, cargo in cargoes.items()}
    dates_width = _DEADLINE_POINTS if instance.calendar else 0
    horizon, inches = instance.horizon, axes.bbox.width / axes.figure.dpi
    events = [name for name in _EVENTS if any(getattr(each, name) for each in chances.values())]
    # What the names and the columns leave for the periods.
    plot_inches = max(1, inches - 1.5 - (dates_width + len(events) * _CHANCE_POINTS) / 72)
    period_axis(axes, instance, inches=plot_inches)
    axes.set_xlim(-0.5, horizon + 0.5)
    axes.set_ylim(min(rows.stop, rows.start + 2 * len(cargoes)) - 0.5, rows.start - 0.5)
    axes.set_yticks([])
    axes.xaxis.tick_top()
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    first, last = rows.start - 0.5, rows.start + len(cargoes) - 0.5
    axes.vlines(np.arange(horizon + 2) - 0.5, first, last, color=theme.line, lw=0.5, zorder=0)
    key = _boxes(axes, theme, shown, bool(chances)) + _marks(axes, theme, shown, instance.calendar)
    for row, each in shown.items():
        name, offer = shorten(each.cargo.id, 22), offer_text(each.cargo, brief=True)
        _write(axes, name, 0, row, (-6, 4.5), ha="right", weight="bold", size=8.5)
        _write(axes, offer, 0, row, (-6, -6), ha="right", color=theme.faint_text, size=7.5)
    if instance.calendar and shown:
        _deadline_column(axes, theme, instance.calendar, shown)
    if chances:
        _chance_columns(axes, theme, shown, events, dates_width)
        if plot_inches / (horizon + 1) >= _LEAST_CELL_INCHES:
            _chances_by_period(axes, shown)
    add_key_below(axes, key)

    def describe(trace: int) -> str:
        return story(instance, shown[rows.start + trace])

    outlines = np.array([_box(-0.5, horizon + 0.5, row, 0.5) for row in cargoes]).reshape(-1, 5, 2)
    return Traces(axes, outlines, np.array(list(cargoes))[:, None], describe, boxes=True)


def _box(left: float, right: float, row: float, half: float) -> list[tuple[float, float]]:
    top, bottom = row - half, row + half
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


def _boxes(axes: Axes, theme: Theme, shown: Mapping[int, TimelineRow], solved: bool) -> Key:
    """With a plan, a box is filled from its foot, as high as the cargo is likely to move then."""
    spans: dict[str, list[tuple[range, int]]] = {"import": [], "export": [], "delay": []}
    for row, each in shown.items():
        spans[each.cargo.direction] += [(span, row) for span in each.spans]
        spans["delay"] += [(range(period, period + 1), row) for period in each.delays]
    moves = {row: each.moves_in() for row, each in shown.items() if each.chances}
    key: Key = []
    for kind, label, colour, dashes in (
        ("import", _("Import due"), theme.accent, "-"),
        ("export", _("Export due"), theme.good, "-"),
        ("delay", _("Possible delay"), theme.delay, "--"),
    ):
        if not spans[kind]:
            continue
        boxes = [
            _box(span[0] - _HALF_WIDTH, span[-1] + _HALF_WIDTH, row, _HALF_HEIGHT)
            for span, row in spans[kind]
        ]
        fill = "none" if solved else colour + ("18" if kind == "delay" else "55")
        style: dict[str, Any] = {"fc": fill, "ec": colour, "ls": dashes}
        axes.add_collection(PolyCollection(boxes, gid=kind, **style))
        key.append((Patch(**style), label))
        levels = [
            _box(at - _HALF_WIDTH, at + _HALF_WIDTH, row + _HALF_HEIGHT - half, half)
            for span, row in spans[kind]
            for at in span
            if (half := _HALF_HEIGHT * moves.get(row, {}).get(at, 0))
        ]
        axes.add_collection(PolyCollection(levels, fc=colour + "66", lw=0, gid=f"{kind}-chance"))
    if solved and key:
        key.append((Patch(fc=theme.accent + "66", lw=0), _("Fuller is likelier")))
    return key


def _marks(
    axes: Axes, theme: Theme, shown: Mapping[int, TimelineRow], calendar: Calendar | None
) -> Key:
    def places_of(row: TimelineRow, kind: int, offset: float) -> list[float]:
        """A deadline in days stands on its day, which may be after the period that decides."""
        periods = (row.orders, row.notices)[kind]
        in_days = (row.cargo.lead_days, row.cargo.notice_days)[kind] is not None
        if calendar and periods and in_days:
            day = row.deadlines(calendar)[kind][0]
            if (period := calendar.period_of(day)) > 0:
                first, last = calendar.first_day(period), calendar.last_day(period)
                return [period + _MARK_OFFSET * (2 * (day - first) / (last - first) - 1)]
        return [period + offset for period in periods]

    key: Key = []
    for kind, name, label, marker, colour, offset in (
        (0, "order", _("Order by"), ">", theme.text, -_MARK_OFFSET),
        (1, "notice", _("Last notice"), "D", theme.error, _MARK_OFFSET),
    ):
        marks = [(at, row) for row, each in shown.items() for at in places_of(each, kind, offset)]
        if not marks:
            continue
        (dots,) = axes.plot(*zip(*marks, strict=True), marker, color=colour, ms=5.5, gid=name)
        key.append((dots, label))
        places, rows = np.array(marks).T
        boxes = np.array([shown[int(row)].spans[0][0] - _HALF_WIDTH for row in rows])
        axes.hlines(rows, places, np.maximum(places, boxes), color=theme.faint_text, lw=0.7)
    return key


def _deadline_column(
    axes: Axes, theme: Theme, calendar: Calendar, shown: Mapping[int, TimelineRow]
) -> None:
    """Write beside each row its first deadline for ordering, above its first for giving notice.

    A standing offer has later ones too.
    """
    across = _DEADLINE_POINTS / 2
    for kind, heading, colour, up in (
        (0, _("Order by"), theme.text, 5),
        (1, _("Last notice"), theme.error, -5),
    ):
        _write(axes, heading, 1, min(shown) - 0.5, (across, 13 + up), color=colour, size=8)
        for row, each in shown.items():
            if days := each.deadlines(calendar)[kind]:
                text = show_date(days[0]) + ", …" * (len(days) > 1)
                _write(axes, text, 1, row, (across, up), color=colour, size=8)


def _chance_columns(
    axes: Axes, theme: Theme, shown: Mapping[int, TimelineRow], events: list[str], left: int
) -> None:
    looks = {
        "moves": (_("Arrives"), theme.text),
        "delayed": (_("Delayed"), theme.delay),
        "cancelled": (_("Cancelled"), theme.error),
    }
    for column, event in enumerate(events):
        heading, colour = looks[event]
        across = left + (column + 0.5) * _CHANCE_POINTS
        _write(axes, heading, 1, min(shown) - 0.5, (across, 8), size=8)
        for row, each in shown.items():
            if any(getattr(chances, event) for chances in each.chances):
                _write(axes, each.chance_text(event), 1, row, (across, 0), color=colour, size=8.5)
            else:
                _write(axes, "–", 1, row, (across, 0), color=theme.faint_text)


def _chances_by_period(axes: Axes, shown: Mapping[int, TimelineRow]) -> None:
    for row, each in shown.items():
        for period, chance in each.moves_in().items():
            text = show_chance(chance)
            # Away from the mark that shares its box.
            aside = 0.1 * (period in each.orders) - 0.05 * (
                period in each.notices or period not in each.orders
            )
            axes.text(period + aside, row, text, ha="center", va="center_baseline", size=7)


def _write(
    axes: Axes, text: str, edge: int, row: float, points: tuple[float, float], **style: object
) -> None:
    """Write a text beside a row, from the left (0) or right (1) edge of the plot."""
    axes.annotate(
        text,
        (edge, row),
        points,
        xycoords=("axes fraction", "data"),
        textcoords="offset points",
        annotation_clip=False,
    ).set(**{"ha": "center", "va": "center", **style})
