"""The stock day by day in each outcome, with each dated cargo on its day."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date, timedelta

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from fuelplan_gui.analysis.daily_stock import DailyStock, daily_stocks
from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Key, add_key, shorten
from fuelplan_gui.charts.traces import Floats, Traces
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import path_text
from fuelplan_gui.language import _, show_chance, show_date, show_list, show_number, with_unit
from fuelplan_gui.solving.plan import Plan

_INCHES_A_DATE = 0.75


def draw_daily_stock(
    instance: Instance, plan: Plan, axes: Axes, theme: Theme, selected: Collection[int] = ()
) -> Traces:
    """Point n along the x axis is the end of the plan's nth day, and 0 is today."""
    periods, tree = daily_stocks(instance, plan), instance.tree
    days = [periods[0].days[0] - timedelta(1), *(day for each in periods for day in each.days)]
    lineages = np.array([tree.lineage(key) for key in periods[-1].node_ids])
    stocks = _along(periods, lineages, instance.initial_stock)
    chances = periods[-1].chances
    points = np.stack(np.broadcast_arrays(np.arange(len(days), dtype=float), stocks), axis=2)

    # A node beyond the last of these periods stands for the path that leads to it.
    shown = [tree.lineage(key)[: len(periods) + 1][-1] for key in selected if key in tree]
    chosen = np.isin(lineages, shown).any(axis=1)
    usual = min(0.75, max(0.15, 3 / np.sqrt(len(stocks))))
    lines = LineCollection(list(points), linewidths=0.6 + 3.5 * np.sqrt(chances), gid="outcomes")
    lines.set(color=theme.accent, alpha=np.where(chosen, 1.0, 0.15 if chosen.any() else usual))
    axes.add_collection(lines)
    key: Key = [(Line2D([], [], color=theme.accent), _("Outcomes (thicker is likelier)"))]
    key += _limits(axes, theme, periods, stocks) + _cargoes(axes, theme, periods, days[0])
    add_key(axes, key)
    _date_axis(axes, days)
    axes.set_ylabel(with_unit(_("Stock"), shorten(instance.volume_unit, 16)))
    axes.set_xlabel(_("Demand, production and cargoes with no date are spread evenly."))

    def describe(row: int) -> str:
        low, high = int(stocks[row].argmin()), int(stocks[row].argmax())
        text = _("Lowest: {low} on {low_day}\nHighest: {high} on {high_day}").format(
            low=show_number(stocks[row, low], 1),
            low_day=show_date(days[low]),
            high=show_number(stocks[row, high], 1),
            high_day=show_date(days[high]),
        )
        return f"{path_text(tree.path(lineages[row, -1]))} ({show_chance(chances[row])})\n{text}"

    return Traces(axes, points, lineages, describe, chances)


def _along(periods: Sequence[DailyStock], lineages: np.ndarray, initial: float) -> Floats:
    """Join the periods into a row for each path."""
    parts = [np.full((len(lineages), 1), float(initial))]
    for depth, period in enumerate(periods, start=1):
        rows = {key: row for row, key in enumerate(period.node_ids)}
        parts.append(period.stocks()[[rows[key] for key in lineages[:, depth]]])
    return np.hstack(parts)


def _limits(axes: Axes, theme: Theme, periods: Sequence[DailyStock], stocks: Floats) -> Key:
    """Draw the hard limits and shade what is beyond them. Where nodes differ, the widest count."""
    edges = np.cumsum([0, *(len(each.days) for each in periods)]).repeat(2)[1:-1]
    floor = np.array([each.floor.min() for each in periods]).repeat(2)
    ceiling = np.array([each.ceiling.max() for each in periods]).repeat(2)
    # A limit far above would make the paths a flat line.
    ceiling[ceiling > 4 * max(stocks.max(), 1)] = np.nan
    low, high = min(stocks.min(), floor.min()), np.nanmax([stocks.max(), *ceiling])
    margin = 0.08 * ((high - low) or 1)
    bottom, top = low - margin, high + 2 * margin
    for limit, beyond in ((floor, bottom), (ceiling, top)):
        (line,) = axes.plot(edges, limit, ":", color=theme.error)
        axes.fill_between(edges, limit, beyond, color=theme.error, alpha=0.08, lw=0)
    axes.set_ylim(bottom, top)
    varies = any(
        (e.floor != e.floor[0]).any() or (e.ceiling != e.ceiling[0]).any() for e in periods
    )
    return [(line, _("Hard limits, at their widest") if varies else _("Hard limits"))]


def _cargoes(axes: Axes, theme: Theme, periods: Sequence[DailyStock], today: date) -> Key:
    by_day = defaultdict(list)
    for name, day in (pair for each in periods for pair in each.dates.items()):
        by_day[(day - today).days].append(name)
    key: Key = []
    for place, names in by_day.items():
        key = [(axes.axvline(place, color=theme.faint_text, lw=0.8), _("A cargo's day"))]
        axes.annotate(
            shorten(show_list(names), 24),
            (place, 1),
            (3, -2),
            xycoords=("data", "axes fraction"),
            textcoords="offset points",
            # Upright names of cargoes that are a few days apart would run into each other.
            rotation=90 if any(0 < abs(place - other) < 12 for other in by_day) else 0,
            va="top",
            size=8,
            clip_on=True,
        )
    return key


def _date_axis(axes: Axes, days: Sequence[date]) -> None:
    """Mark the finest set of round dates that fits."""
    room = 0.7 * axes.bbox.width / axes.figure.dpi / _INCHES_A_DATE
    ticks: list[int] = []
    for wanted in (range(1, 32, 2), (1, 5, 10, 15, 20, 25), (1, 10, 20), (1, 15), (1,)):
        ticks = [place for place, day in enumerate(days) if place and day.day in wanted]
        if len(ticks) <= room:
            break
    ticks = ticks[:: 1 + int(len(ticks) / max(room + 1, 1))] or [1]
    axes.set_xticks(ticks, [show_date(days[place]).rpartition(" ")[0] for place in ticks])
    axes.set_xlim(0, len(days) - 1)
