"""Charts of a history: as it was read, under the tree built from it, and with a plan's stock."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Key, add_key, shorten
from fuelplan_gui.charts.period_axis import period_axis
from fuelplan_gui.charts.traces import Traces
from fuelplan_gui.forecasting.backtest import Backtest
from fuelplan_gui.forecasting.building import Built, Fan
from fuelplan_gui.forecasting.paths import Array, Paths
from fuelplan_gui.forecasting.reduction import Reduction
from fuelplan_gui.instance.history import ForecastPaths, History
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_number, with_unit

# Past this many, an even sample of the lines stands for them all.
_MOST_LINES = 1500
_MOST_PATHS = 300


def draw_tree_over_history(built: Built, axes: Axes, theme: Theme) -> Traces | None:
    if built.fan:
        _draw_fan(built, built.fan, axes, theme)
        return None
    labels = _("History"), _("Tree (thicker is likelier)")
    _draw_over(built.instance, built.observed, built.scenarios, labels, axes, theme)
    observed = built.observed
    if not 0 < len(observed) <= _MOST_LINES:
        return None
    return _traces(axes, _points(observed.values, 1), list(observed.names))


def draw_reduction(reduction: Reduction, axes: Axes, theme: Theme) -> None:
    labels = _("All scenarios"), _("Kept (thicker is likelier)")
    _draw_over(reduction.instance, reduction.before, reduction.after, labels, axes, theme)


def draw_backtest(result: Backtest, axes: Axes, theme: Theme) -> Traces:
    instance, years = result.instance, result.years
    points = _points(np.array([year.stocks for year in years]), 0)
    broke = np.array([bool(year.breaches) for year in years])
    key = []
    for chosen, colour, label in (
        (~broke, theme.accent, _("Years within the limits")),
        (broke, theme.error, _("Years that break one")),
    ):
        lines = list(_some(points[chosen]))
        axes.add_collection(LineCollection(lines, colors=colour, alpha=0.6, lw=1, gid=label))
        key.append((Line2D([], [], color=colour), label))
    marks = [(each.period, each.stock) for year in years for each in year.breaches]
    if marks:
        axes.plot(*np.array(marks).T, "x", color=theme.error, markersize=5)
    axes.autoscale_view()
    bottom, top = axes.get_ylim()
    edges = (np.arange(instance.horizon + 1) + 0.5).repeat(2)[1:-1]
    floors = np.min([year.floors for year in years], axis=0)
    ceilings = np.max([year.ceilings for year in years], axis=0)
    for limit in (floors, ceilings):
        # A tank far larger than the stock would flatten the lines.
        shown = np.where(limit <= top + 2 * (top - bottom), limit, np.nan)
        (line,) = axes.plot(edges, shown.repeat(2), ":", color=theme.text)
    add_key(axes, [*key, (line, _("Hard limits"))])
    period_axis(axes, instance)
    axes.set_ylabel(with_unit(_("Stock"), shorten(instance.volume_unit, 16)))
    return _traces(axes, points, [year.name for year in years])


def _draw_fan(built: Built, fan: Fan, axes: Axes, theme: Theme) -> None:
    """Draw the tree over the bands that hold 8 years in 10, in the history and as foreseen."""
    periods = np.arange(1, built.instance.horizon + 1).repeat(2) + np.tile(
        [-0.02, 0.02], len(fan.demands)
    )
    key: Key = []
    for demands, colour, label in (
        (built.observed.values.T, theme.faint_text, _("The history: mean, and 8 years in 10")),
        (fan.demands, theme.warning, _("From the latest value")),
    ):
        if not demands.size:
            continue
        low, high = np.quantile(demands, [0.1, 0.9], axis=1).repeat(2, axis=1)
        band = axes.fill_between(periods, low, high, color=colour, alpha=0.2, linewidth=0)
        axes.plot(periods, demands.mean(axis=1).repeat(2), "--", color=colour, zorder=3, gid=label)
        key.append((band, label))
    _draw_tree(built.instance, built.scenarios, axes, theme, weight=0.5)
    add_key(axes, [*key, (Line2D([], [], color=theme.accent), _("Tree (thicker is likelier)"))])


def _draw_over(
    instance: Instance, under: Paths, over: Paths, labels: tuple[str, str], axes: Axes, theme: Theme
) -> None:
    faint = list(_some(_points(under.values, 1)))
    alpha = 0.4 if len(faint) < 200 else 0.15
    axes.add_collection(
        LineCollection(faint, colors=theme.faint_text, alpha=alpha, lw=0.7, gid="under")
    )
    if instance.horizon == 1:
        axes.plot(np.ones(len(under)), under.values, "_", color=theme.faint_text, markersize=30)
    _draw_tree(instance, over, axes, theme)
    colours = theme.faint_text, theme.accent
    add_key(
        axes, [(Line2D([], [], color=c), text) for c, text in zip(colours, labels, strict=True)]
    )


def _draw_tree(
    instance: Instance, over: Paths, axes: Axes, theme: Theme, weight: float = 1
) -> None:
    # A step that scenarios share is drawn once, as heavy as all of them.
    points = _points(over.values, 1)
    steps = np.concatenate([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 4)
    steps, places = np.unique(steps, axis=0, return_inverse=True)
    chances = np.bincount(places.ravel(), over.weights.repeat(instance.horizon - 1), len(steps))
    widths = weight * _some(0.4 + 5 * np.sqrt(chances))
    lines = list(_some(steps).reshape(-1, 2, 2))
    axes.add_collection(LineCollection(lines, linewidths=widths, colors=theme.accent, gid="over"))
    dots = _some(np.unique(points.reshape(-1, 2), axis=0))
    axes.plot(*dots.T, "o", color=theme.accent, markersize=5 if len(dots) < 100 else 2)
    axes.autoscale_view()
    period_axis(axes, instance, first=1)
    axes.set_ylabel(with_unit(_("Thermal demand"), shorten(instance.volume_unit, 16)))


def _points(values: Array, first: int) -> Array:
    periods = np.broadcast_to(np.arange(values.shape[1], dtype=float) + first, values.shape)
    return np.stack([periods, values], axis=2)


def _some(rows: Array) -> Array:
    return rows[:: 1 + len(rows) // _MOST_LINES]


def _traces(axes: Axes, points: Array, names: list[str]) -> Traces:
    def describe(row: int) -> str:
        return f"{names[row]}\n{' → '.join(show_number(v, 1) for v in points[row, :, 1])}"

    return Traces(axes, points, np.arange(len(names), dtype=np.int64)[:, None], describe)


def draw_series(history: History | ForecastPaths, axes: Axes, theme: Theme) -> None:
    if isinstance(history, History):
        _draw_history(history, axes, theme)
    else:
        _draw_paths(history, axes, theme)
    axes.set_ylabel(shorten(history.name, 24))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _at: show_number(value)))


def _draw_history(history: History, axes: Axes, theme: Theme) -> None:
    days = map(history.first_day, range(len(history.values)))
    years = [day.year + (day.timetuple().tm_yday - 1) / 365.25 for day in days]
    values = np.array(history.values, float)
    axes.plot(years, values, ".-", color=theme.accent, linewidth=1, markersize=2, gid="series")
    axes.set_xlim(history.start.year, int(years[-1]) + 1)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.xaxis.set_major_formatter("{x:.0f}")


def _draw_paths(forecast: ForecastPaths, axes: Axes, theme: Theme) -> None:
    paths = forecast.paths[:: len(forecast.paths) // _MOST_PATHS + 1]
    values = np.array([path.values for path in paths], float)
    periods = np.arange(values.shape[1]) + 1
    lines = [np.column_stack([periods, each]) for each in values]
    axes.add_collection(LineCollection(lines, colors=theme.accent, alpha=0.5, lw=1, gid="series"))
    axes.autoscale_view()
    ticks = periods[:: len(periods) // 7 + 1].tolist()
    axes.set_xticks(ticks, [forecast.labels[at - 1] if forecast.labels else at for at in ticks])
