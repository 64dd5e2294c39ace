"""Charts of sweeps, of the tornado, and of expected cost against tail cost."""

import itertools
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from fuelplan_gui.analysis.inputs import find_input
from fuelplan_gui.analysis.sensitivity import Point, Tornado
from fuelplan_gui.analysis.todays_choices import choices_of
from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Key, LocalNumbers, add_key, shorten
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_number, show_percent, with_unit
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.wording.actions import show_choices
from fuelplan_gui.wording.findings.section import cost_label, marked
from fuelplan_gui.wording.findings.sensitivity import (
    in_order,
    letters_of,
    show_end,
    swept_cost_label,
)

_MOST_IN_KEY = 6
_MOST_LETTERED_POINTS = 30
_MOST_ORDERS_IN_KEY = 4
_MOST_TICKS = 12
_MOST_BARS = 12
_MOST_LETTERED_CELLS = 400


def draw_sweep(instance: Instance, points: Sequence[Point], axes: Axes, theme: Theme) -> None:
    titles = [shorten(find_input(instance, name).title(instance), 50) for name in points[0].values]
    cost = with_unit(swept_cost_label(instance, points), instance.currency)
    axes.set_xlabel(titles[0])
    if len(titles) == 1:
        axes.set_ylabel(cost)
        _draw_curve(instance, points, axes, theme)
    else:
        axes.set_ylabel(titles[1])
        _draw_grid(points, cost, axes, theme)


def _draw_curve(instance: Instance, points: Sequence[Point], axes: Axes, theme: Theme) -> None:
    ordered = in_order(points)
    xs = [next(iter(point.values.values())) for point in ordered]
    costs = [np.nan if point.objective is None else point.objective for point in ordered]
    axes.plot(xs, costs, color=theme.faint_text, linewidth=1)
    key = _mark_plans(instance, points, list(zip(ordered, xs, costs, strict=True)), axes)
    solved = [(x, point) for x, point in zip(xs, ordered, strict=True) if point.plan.nodes]
    changes = [
        axes.axvline((left + right) / 2, color=theme.faint_text, linestyle="--", linewidth=1)
        for (left, old), (right, new) in itertools.pairwise(solved)
        if old.choices != new.choices
    ]
    key += [(line, _("Today's orders change")) for line in changes[:1]]
    if lost := [
        x for x, point in zip(xs, ordered, strict=True) if point.plan.status == "infeasible"
    ]:
        along_top = axes.get_xaxis_transform()
        crosses = axes.plot(lost, [0.96] * len(lost), "x", color=theme.error, transform=along_top)
        key.append((crosses[0], _("No plan exists")))
    axes.grid(axis="y")
    axes.margins(y=0.14)
    if key:
        add_key(axes, key)


def _mark_plans(
    instance: Instance,
    points: Sequence[Point],
    places: Sequence[tuple[Point, float, float]],
    axes: Axes,
) -> Key:
    """Give each set of today's orders a colour and a letter. Unproved points are hollow."""
    key: Key = []
    for index, (choices, letter) in enumerate(letters_of(points).items()):
        colour = f"C{index}"
        own = [each for each in places if each[0].plan.nodes and each[0].choices == choices]
        for point, x, y in own:
            proved = point.plan.status == "optimal"
            axes.plot(x, y, "o", color=colour, markerfacecolor=colour if proved else "none")
        spots = list({(round(x, 9), round(y, 6)) for _point, x, y in own})
        for spot in spots if len(places) <= _MOST_LETTERED_POINTS else [min(spots)]:
            axes.annotate(
                letter, spot, (0, 7), textcoords="offset points", ha="center", color=colour
            )
        # As in the table, these are the ships that were ordered, and not their twins.
        label = _orders_label(instance, letter, choices_of(instance, own[0][0].plan))
        key.append((Line2D([], [], marker="o", linestyle="", color=colour), label))
    if len(key) > _MOST_IN_KEY:
        key[_MOST_IN_KEY - 1 :] = [(Line2D([], [], linestyle=""), _("The table has the rest"))]
    if any(point.plan.status == "feasible" for point in points):
        hollow = Line2D([], [], marker="o", linestyle="", color="grey", markerfacecolor="none")
        key.append((hollow, _("Not proved")))
    return key


def _orders_label(instance: Instance, letter: str, choices: Sequence[Pin]) -> str:
    """Label a set of orders, with a line for each order if they do not fit on one."""
    if len(whole := f"[{letter}] {show_choices(instance, choices)}") <= 24:
        return whole
    lines = [shorten(show_choices(instance, [pin]), 60) for pin in choices if pin.volume]
    if len(lines) > _MOST_ORDERS_IN_KEY:
        lines[_MOST_ORDERS_IN_KEY - 1 :] = ["…"]
    return f"[{letter}] " + "\n".join(lines)


def _draw_grid(points: Sequence[Point], cost: str, axes: Axes, theme: Theme) -> None:
    by_values = {tuple(point.values.values()): point for point in points}
    xs, ys = (sorted({values[side] for values in by_values}) for side in (0, 1))
    cells = {(i, j): by_values[x, y] for i, x in enumerate(xs) for j, y in enumerate(ys)}
    costs = np.full((len(ys), len(xs)), np.nan)
    for (i, j), point in cells.items():
        costs[j, i] = np.nan if point.objective is None else point.objective
    image = axes.imshow(costs, origin="lower", aspect="auto", cmap="cividis", interpolation="none")
    bright = np.asarray(image.norm(costs)) > 0.55
    letters = letters_of(points)
    borders = []
    for (i, j), point in cells.items():
        if len(cells) <= _MOST_LETTERED_CELLS and point.plan.nodes:
            ink = "black" if bright[j, i] else "white"
            text = marked(letters[point.choices], point.plan)
            axes.text(i, j, text, ha="center", va="center", color=ink)
        elif point.plan.status == "infeasible":
            axes.plot(i, j, "x", color=theme.error)
        for right, up in ((1, 0), (0, 1)):
            other = cells.get((i + right, j + up))
            if other and other.plan.nodes and point.plan.nodes and other.choices != point.choices:
                borders.append([(i + right - 0.5, j + up - 0.5), (i + 0.5, j + 0.5)])
    axes.add_collection(LineCollection(borders, colors=theme.paper, linewidths=3), autolim=False)
    for axis, values in ((axes.xaxis, xs), (axes.yaxis, ys)):
        shown = range(0, len(values), 1 + (len(values) - 1) // _MOST_TICKS)
        axis.set_ticks(shown, [show_number(values[each]) for each in shown])
    axes.set_title(_("Each letter is a set of today's orders; × is no plan"))
    if letters:
        scale = axes.inset_axes((1.02, 0, 0.025, 1))
        axes.figure.colorbar(image, cax=scale, label=cost, format=LocalNumbers())


def draw_tornado(instance: Instance, tornado: Tornado, axes: Axes, theme: Theme) -> None:
    swings = [
        swing
        for swing in tornado.swings
        if {swing.low.plan.status, swing.high.plan.status} != {"no-plan"}
    ][:_MOST_BARS]
    for row, swing in enumerate(swings):
        ends = ((swing.low, -0.18, theme.accent), (swing.high, 0.18, theme.faint_text))
        changes = [tornado.change(swing.low) or 0, tornado.change(swing.high) or 0]
        # Bars on opposite sides make one row; on the same side each takes half of it.
        split = changes[0] * changes[1] > 0
        for (point, shift, colour), change in zip(ends, changes, strict=True):
            hatch = "///" if point.plan.status == "feasible" else None
            axes.barh(
                row + shift * split, change, 0.36 if split else 0.72, color=colour, hatch=hatch
            )
        if lost := [point for point in (swing.low, swing.high) if point.objective is None]:
            _name_lost_ends(row, lost, max(changes), axes, theme)
    axes.set_yticks(range(len(swings)), [shorten(swing.label, 48) for swing in swings])
    ends_solved = (
        end.skipped or end.plan.status != "no-plan"
        for each in tornado.swings
        for end in (each.low, each.high)
    )
    if len(swings) < len(tornado.swings) and all(ends_solved):
        title = _("The {count} that matter most, of {total} inputs")
        axes.set_title(title.format(count=len(swings), total=len(tornado.swings)))
    axes.set_ylim(max(4, len(swings)) - 0.4, -0.6)
    reach = max(map(abs, axes.get_xlim()))
    axes.set_xlim(-reach, reach)
    axes.axvline(0, color=theme.text, linewidth=0.8)
    axes.grid(axis="x")
    cost = _("Expected cost") if tornado.risk_set_aside else cost_label(instance)
    label = _("{cost}: change").format(cost=cost)
    axes.set_xlabel(with_unit(label, instance.currency))
    key: Key = [(Patch(color=theme.accent), _("Low value"))]
    key.append((Patch(color=theme.faint_text), _("High value")))
    if any(bar.get_hatch() for bar in axes.patches):
        key.append((Patch(facecolor="grey", hatch="///"), _("Not proved")))
    add_key(axes, key)


def _name_lost_ends(row: int, lost: list[Point], bar: float, axes: Axes, theme: Theme) -> None:
    """Write words in place of a bar, on the side that the other end's bar leaves free."""
    values = " / ".join(show_number(value) for point in lost for value in point.values.values())
    side = -1 if bar > 0 else 1
    axes.annotate(
        f"{values}: {show_end(lost[0])}",
        (0, row),
        (5 * side, 0),
        textcoords="offset points",
        ha="left" if side > 0 else "right",
        va="center",
        color=theme.error,
        fontsize=8,
    )


def draw_frontier(
    instance: Instance, points: Sequence[Point], tail: float, axes: Axes, theme: Theme
) -> None:
    places = [
        (point, point.plan.expected_cost, point.tail_cost)
        for point in in_order(points)
        if point.plan.expected_cost is not None and point.tail_cost is not None
    ]
    xs, ys = [each[1] for each in places], [each[2] for each in places]
    axes.plot(xs, ys, color=theme.faint_text, linewidth=1)
    if key := _mark_plans(instance, points, places, axes):
        add_key(axes, key)
    axes.margins(0.12)
    axes.grid()
    axes.set_xlabel(with_unit(_("Expected cost"), instance.currency))
    worst = _("Cost of the worst {share}").format(share=show_percent(tail))
    axes.set_ylabel(with_unit(worst, instance.currency))
