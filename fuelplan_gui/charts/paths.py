"""Stock and demand through the periods: scenario by scenario, or as percentile bands."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Key, add_key, shorten
from fuelplan_gui.charts.period_axis import period_axis
from fuelplan_gui.charts.scenarios import Scenarios, selection_label
from fuelplan_gui.charts.traces import Floats, Traces
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_chance, show_list, show_number, show_sum, with_unit
from fuelplan_gui.solving.instructions import NEGLIGIBLE
from fuelplan_gui.solving.plan import NodePlan, Plan

_CHANCE_INCHES = 0.36
_MOST_LABELS = 30
_LONGEST_LABEL = 28
_LABEL_INCHES = 0.115
_LABEL_LETTER_INCHES = 0.056
# Past this many scenarios the lines melt into one blot, and take long to draw.
_MOST_DEMAND_LINES = 2500


def draw_stock_paths(
    instance: Instance, plan: Plan, axes: Axes, theme: Theme, selected: Collection[int] = ()
) -> Traces:
    scenarios = Scenarios(instance, plan)
    stocks = scenarios.stocks()
    key, shown, figures = _fan(axes, theme, scenarios, stocks, selected, _lines)
    key += _stock_frame(axes, theme, scenarios, stocks)
    nodes = _nodes_of(plan, shown)
    add_key(axes, key + _changes(axes, theme, nodes) + _last_resorts(axes, theme, nodes))
    _label_ends(axes, theme, shown, figures)
    return _stock_traces(axes, scenarios, stocks)


def draw_stock_bands(
    instance: Instance, plan: Plan, axes: Axes, theme: Theme, selected: Collection[int] = ()
) -> Traces:
    scenarios = Scenarios(instance, plan)
    stocks = scenarios.stocks()
    key, shown, _figures = _fan(axes, theme, scenarios, stocks, selected, _bands)
    key += _stock_frame(axes, theme, scenarios, stocks)
    add_key(axes, key + _last_resorts(axes, theme, _nodes_of(plan, shown)))
    return _stock_traces(axes, scenarios, stocks)


def draw_demand_paths(
    instance: Instance, axes: Axes, theme: Theme, selected: Collection[int] = ()
) -> Traces:
    """Needs no plan, and takes a tree that is not finished."""
    scenarios = Scenarios(instance)
    demands = scenarios.parameter("thermal-demand") + scenarios.parameter("other-demand")
    # Today has no demand: it takes the first period's, so that its segment has no length.
    demands[:, 0] = demands[:, min(1, demands.shape[1] - 1)]
    periods = scenarios.along(instance.tree.depth).clip(min=1)
    many = len(scenarios) > _MOST_DEMAND_LINES and scenarios.probability.any()
    spread = _bands if many else _lines
    add_key(axes, _fan(axes, theme, scenarios, demands, selected, spread, first=1)[0])
    if not many:
        dots = np.unique(np.column_stack([periods.ravel(), demands.ravel()]), axis=0)
        axes.plot(*dots.T, "o", color=theme.accent, markersize=3.5)
    period_axis(axes, instance, first=1, last=max(1, instance.horizon, demands.shape[1] - 1))
    if not demands.any():
        axes.set_ylim(-0.5, 10)
    axes.set_ylabel(with_unit(_("Total demand"), shorten(instance.volume_unit, 16)))
    axes.grid(axis="y")

    def describe(row: int) -> str:
        figures = _("Demand: {figures}").format(figures=_in_turn(demands[row, 1:]))
        return f"{scenarios.heading(row)}\n{figures}"

    points = np.stack([periods, demands], axis=2)
    return Traces(axes, points, scenarios.lineage, describe, scenarios.probability)


def _fan(
    axes: Axes,
    theme: Theme,
    scenarios: Scenarios,
    figures: Floats,
    selected: Collection[int],
    spread: Callable[[Axes, Theme, Scenarios, Floats, int], Key],
    first: int = 0,
) -> tuple[Key, Scenarios, Floats]:
    """Draw the scenarios and their mean, and return the key with those that were brought out.

    With a selection, the whole fan is drawn in grey, and over it the fan from those nodes on.
    """
    rows = scenarios.through(selected)
    if not len(rows):
        key = spread(axes, theme, scenarios, figures, first)
        return key + _expected(axes, theme, scenarios, figures, first), scenarios, figures
    spread(axes, replace(theme, accent=theme.line), scenarios, figures, first)
    for artist in axes.collections:
        artist.set_gid("unselected")
    chosen, own = scenarios.given(rows), figures[rows]
    chance = show_chance(float(scenarios.probability[rows].sum()))
    label = f"{selection_label(scenarios.instance, selected)} ({chance})"
    # The way to a selected node is certain, and bands would not show it.
    shared = int((chosen.lineage == chosen.lineage[0]).all(axis=0).sum())
    (way,) = axes.plot(range(first, shared), own[0, first:shared], color=theme.accent, lw=2.5)
    way.set(marker="o", ms=7, markevery=[-1] if shared > first else [], gid="selected", zorder=3)
    key = [(way, label)]
    if len(rows) > 1:
        bands = spread(axes, theme, chosen, own, first)
        key += bands if spread is _bands else []
        key += _expected(axes, theme, chosen, own, max(first, shared - 1), _("Expected from there"))
    return [*key, (Line2D([], [], color=theme.line, lw=3), _("Other scenarios"))], chosen, own


def _nodes_of(plan: Plan, shown: Scenarios) -> list[NodePlan]:
    """Give the nodes of those scenarios, each with its chance among them."""
    node_ids, places = np.unique(shown.lineage, return_inverse=True)
    chances = np.bincount(places.ravel(), shown.probability.repeat(shown.lineage.shape[1]))
    pairs = zip(map(plan.nodes.__getitem__, node_ids.tolist()), chances.tolist(), strict=True)
    return [
        replace(node, probability=chance)
        for node, chance in pairs
        if node.cancelled or node.delayed or node.emergency or node.disposal
    ]


def _lines(axes: Axes, theme: Theme, scenarios: Scenarios, figures: Floats, first: int) -> Key:
    """Each step is drawn once, as heavy as the probability of all the scenarios that take it."""
    periods = scenarios.along(scenarios.instance.tree.depth).clip(min=first)
    ends = [periods[:, :-1], figures[:, :-1], periods[:, 1:], figures[:, 1:]]
    steps = np.stack(ends, axis=2).reshape(-1, 4).round(9)
    steps, places = np.unique(steps, axis=0, return_inverse=True)
    chances = np.repeat(scenarios.probability, figures.shape[1] - 1)
    weights = np.sqrt(np.bincount(places.ravel(), chances, len(steps)).clip(0, 1))
    lines = LineCollection(
        list(steps.reshape(-1, 2, 2)),
        linewidths=0.4 + 3.6 * weights,
        colors=theme.accent,
        alpha=min(0.75, max(0.15, 14 / math.sqrt(len(steps) + 1))),
        capstyle="round",
        gid="scenarios",
    )
    axes.add_collection(lines)
    return [(Line2D([], [], color=theme.accent), _("Scenarios (thicker is likelier)"))]


def _bands(axes: Axes, theme: Theme, scenarios: Scenarios, figures: Floats, first: int) -> Key:
    figures = figures[:, first:]
    periods = np.arange(figures.shape[1]) + first
    p5, p25, p75, p95 = scenarios.percentiles(figures, (0.05, 0.25, 0.75, 0.95))
    key: Key = []
    clear = 1.0
    for low, high, opacity, label in (
        (
            figures.min(axis=0),
            figures.max(axis=0),
            0.26 if theme.dark else 0.14,
            _("All scenarios"),
        ),
        (p5, p95, 0.34 if theme.dark else 0.3, _("Middle 90%")),
        (p25, p75, 0.55, _("Middle 50%")),
    ):
        fill, edge = to_rgba(theme.accent, opacity), to_rgba(theme.accent, 0.8)
        axes.fill_between(periods, low, high, fc=fill, ec=edge, lw=0.6)
        # A band is seen through those around it.
        clear *= 1 - opacity
        key.append((Patch(fc=to_rgba(theme.accent, 1 - clear), ec=edge, lw=0.6), label))
    return key


def _label_ends(axes: Axes, theme: Theme, scenarios: Scenarios, figures: Floats) -> None:
    """Name each path at its end, where there is room, so that it can be followed on paper."""
    inches_high, inches_wide = (
        each / axes.figure.dpi for each in (axes.bbox.height, axes.bbox.width)
    )
    bottom, top = axes.get_ylim()
    # Tick labels will take their part of the height.
    pitch = (top - bottom) * _LABEL_INCHES / max(inches_high - 0.3, 0.1)
    if not 1 < len(scenarios) <= min(_MOST_LABELS, (top - bottom) / pitch - 1):
        return
    names = [shorten(name, _LONGEST_LABEL) for name in scenarios.short_names()]
    last, order = figures.shape[1] - 1, np.argsort(figures[:, -1], kind="stable")
    heights = _spaced(figures[order, -1], pitch, bottom + pitch, top - pitch)
    # The key and the labels of the axis leave the plot about two thirds of the width.
    share = min(0.4, (0.25 + max(map(len, names)) * _LABEL_LETTER_INCHES) / (0.68 * inches_wide))
    left = axes.get_xlim()[0]
    axes.set_xlim(left, last + (last - left) * share / (1 - share))
    across = last + 0.2 * np.ptp(axes.get_xlim()) / (0.68 * inches_wide)
    for row, height in zip(order.tolist(), heights.tolist(), strict=True):
        axes.plot([last, across], [figures[row, -1], height], color=theme.faint_text, lw=0.5)
        label = axes.text(across, height, f" {names[row]}", size=7, va="center", clip_on=True)
        label.set_gid("path name")


def _spaced(wanted: Floats, pitch: float, low: float, high: float) -> Floats:
    """Give heights near the rising `wanted` ones, that are at least `pitch` apart."""
    steps = pitch * np.arange(len(wanted))
    bases = wanted - steps
    pushed_up, pushed_down = np.maximum.accumulate(bases), np.minimum.accumulate(bases[::-1])[::-1]
    return np.asarray(((pushed_up + pushed_down) / 2).clip(low, high - steps[-1]) + steps)


def _expected(
    axes: Axes, theme: Theme, scenarios: Scenarios, figures: Floats, first: int, label: str = ""
) -> Key:
    means = scenarios.mean(figures)[first:]
    periods = np.arange(len(means)) + first
    (line,) = axes.plot(periods, means, "--o", color=theme.text, lw=1.4, ms=3, gid="expected")
    return [(line, label or _("Expected"))]


def _stock_frame(axes: Axes, theme: Theme, scenarios: Scenarios, stocks: Floats) -> Key:
    """Draw the band and the hard limits. Where a period's nodes differ, the widest are drawn."""
    instance = scenarios.instance
    least, most, shortfall, excess = (
        scenarios.parameter(attribute)[:, 1:]
        for attribute in ("stock-min", "stock-max", "shortfall-limit", "excess-limit")
    )
    floors, ceilings = (least - shortfall).clip(min=0), most + excess
    floor, ceiling = floors.min(axis=0), ceilings.max(axis=0)
    low, high = least.min(axis=0), most.max(axis=0)
    bottom, top = _stock_range(stocks, np.concatenate([floor, low, high, ceiling]))
    edges = np.arange(len(low) + 1) + 0.5
    # The paths' names stand to the right of this.
    edges[-1] -= 0.45
    band = axes.stairs(
        np.minimum(high, top).clip(min=low),
        edges,
        baseline=low,
        fill=True,
        color=theme.good,
        alpha=0.13,
        lw=0,
        zorder=0.5,
        gid="band",
    )
    for limit, name in ((floor, "floor"), (ceiling, "ceiling")):
        heights = np.where(np.isfinite(limit), limit, np.nan).repeat(2)
        (line,) = axes.plot(edges.repeat(2)[1:-1], heights, ":", color=theme.error, gid=name)
    period_axis(axes, instance)
    axes.set_ylim(bottom, top)
    axes.set_ylabel(with_unit(_("Stock"), shorten(instance.volume_unit, 16)))
    band_varies = (least != low).any() or (most != high).any()
    limits_vary = (floors != floor).any() or (ceilings != ceiling).any()
    return [
        (band, _("Band, at its widest") if band_varies else _("Band")),
        (line, _("Hard limits, at their widest") if limits_vary else _("Hard limits")),
    ]


def _stock_range(stocks: Floats, limits: Floats) -> tuple[float, float]:
    """Take in the limits, but not one so far above that the paths would be a flat line."""
    near = limits[limits <= 4 * max(stocks.max(), 1)]
    shown = np.concatenate([[stocks.min(), stocks.max()], near])
    margin = 0.08 * (np.ptp(shown) or max(shown.max(), 1))
    return shown.min() - margin, shown.max() + margin


def _changes(axes: Axes, theme: Theme, nodes: list[NodePlan]) -> Key:
    """Mark cancellations and delays where they are decided, by name if alone in their period."""
    kinds: tuple[tuple[Callable[[NodePlan], list[str]], str, str, str, int], ...] = (
        (lambda node: [each.cargo for each in node.delayed], "D", theme.delay, _("Delay"), -1),
        (lambda node: list(node.cancelled), "X", theme.error, _("Cancellation"), 1),
    )
    crowds: dict[int, set[float]] = defaultdict(set)
    for node in nodes:
        if node.cancelled or node.delayed:
            crowds[len(node.path)].add(round(node.stock, 6))
    key: Key = []
    for cargoes_at, marker, colour, label, side in kinds:
        marks: dict[tuple[int, float], dict[str, None]] = {}
        for node in nodes:
            for cargo in cargoes_at(node):
                marks.setdefault((len(node.path), round(node.stock, 6)), {})[cargo] = None
        if not marks:
            continue
        size = (8 + side) * (1 if len(marks) <= 40 else 0.7)
        (dots,) = axes.plot(
            *zip(*marks, strict=True), marker, color=colour, ms=size, mec=theme.paper, mew=0.7
        )
        dots.set(gid=label, zorder=4)
        key.append((dots, label))
        for place, cargoes in marks.items():
            if len(crowds[place[0]]) > 1:
                continue
            axes.annotate(
                shorten(show_list(cargoes), 22),
                place,
                (0, 7 * side),
                textcoords="offset points",
                ha="center",
                va="bottom" if side > 0 else "top",
                color=colour,
                size=8,
                weight="bold",
                bbox={"fc": theme.paper, "lw": 0, "alpha": 0.8, "pad": 1},
                clip_on=True,
            )
    return key


def _last_resorts(axes: Axes, theme: Theme, nodes: list[NodePlan]) -> Key:
    """Mark emergency fuel and disposal, since a stock that they hold in the band would look
    safe."""
    bottom, top = axes.get_ylim()
    has_room = 0.7 * axes.bbox.width / axes.figure.dpi / np.ptp(axes.get_xlim()) >= _CHANCE_INCHES
    key: Key = []
    for figure, marker, label, side in (
        ("emergency", "^", _("Emergency fuel"), -1),
        ("disposal", "v", _("Disposal"), 1),
    ):
        by_period: dict[int, list[NodePlan]] = defaultdict(list)
        for node in nodes:
            if getattr(node, figure) > NEGLIGIBLE:
                by_period[len(node.path)].append(node)
        if not by_period:
            continue
        marks = {(at, round(node.stock, 6)) for at, own in by_period.items() for node in own}
        (dots,) = axes.plot(*zip(*sorted(marks), strict=True), marker, color=theme.warning, ms=9)
        dots.set(mec=theme.paper, mew=0.7, gid=figure, zorder=5)
        key.append((dots, _("{label}, chance").format(label=label) if has_room else label))
        if not has_room:
            continue
        for period, own in by_period.items():
            axes.annotate(
                show_chance(sum(node.probability for node in own)),
                (period, side * max(side * node.stock for node in own)),
                (0, 6 * side),
                textcoords="offset points",
                ha="center",
                va="bottom" if side > 0 else "top",
                color=theme.warning,
                size=8,
                weight="bold",
            )
        # A line of type beyond the limit.
        margin = 0.13 * (top - bottom)
        axes.set_ylim(bottom - margin if side < 0 else None, top + margin if side > 0 else None)
    return key


def _stock_traces(axes: Axes, scenarios: Scenarios, stocks: Floats) -> Traces:
    costs, currency = scenarios.costs(), scenarios.instance.currency

    def describe(row: int) -> str:
        figures = _("Stock: {figures}").format(figures=_in_turn(stocks[row]))
        cost = _("Cost: {cost}").format(cost=show_sum(costs[row], currency))
        return f"{scenarios.heading(row)}\n{figures}\n{cost}"

    periods = np.broadcast_to(np.arange(stocks.shape[1], dtype=float), stocks.shape)
    points = np.stack([periods, stocks], axis=2)
    return Traces(axes, points, scenarios.lineage, describe, scenarios.probability)


def _in_turn(figures: Floats) -> str:
    return " → ".join(map(show_number, figures))
