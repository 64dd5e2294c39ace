"""A replay: each year's cost, and the stock through time."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Key, add_key, shorten
from fuelplan_gui.forecasting.paths import Array
from fuelplan_gui.language import _, with_unit
from fuelplan_gui.replaying.results import PlayedYear, PolicyName, Replay
from fuelplan_gui.wording.findings.replay import policy_title


def draw_yearly_costs(replay: Replay, axes: Axes, theme: Theme) -> None:
    """Draw each year's cost above that of foresight.

    In whole costs, a dry year's fuel would dwarf the differences.
    """
    years = [each.year for each in replay.policy("tree").by_year]
    above = replay.above_foresight
    bars = axes.bar(years, above("tree"), color=theme.accent, alpha=0.5, width=0.7)
    key: Key = [(bars[0], policy_title("tree"))]
    marks: Sequence[tuple[PolicyName, str]] = (("informed-rule", "o"), ("rule", "x"))
    for name, marker in marks:
        (line,) = axes.plot(years, above(name), marker, color=_colour(name, theme), markersize=4)
        line.set_clip_on(False)
        key.append((line, policy_title(name)))
    axes.axhline(0, color=theme.line, linewidth=0.8)
    axes.grid(axis="y")
    _year_axis(axes)
    axes.set_ylabel(with_unit(_("Cost above foresight"), shorten(replay.instance.currency, 16)))
    add_key(axes, key)


def draw_stock(
    replay: Replay, name: PolicyName, year: int | None, axes: Axes, theme: Theme
) -> None:
    """Draw the stock through all the years, or through one beside the other ways of planning."""
    others: Sequence[PolicyName] = ("tree", "informed-rule", "rule") if year else ()
    key: Key = []
    for each in dict.fromkeys((name, *others)):
        played = [one for one in replay.policy(each).by_year if year in (None, one.year)]
        times, stocks, minimums, short = _through_time(replay, played)
        width = (2.2 if each == name else 1) if year else 0.7
        (line,) = axes.plot(times, stocks, color=_colour(each, theme), linewidth=width)
        key.append((line, policy_title(each)))
        if each == name:
            low = short > 0
            (dots,) = axes.plot(times[low], stocks[low], "v", color=theme.error, ms=4, zorder=3)
            (floor,) = axes.plot(times, minimums, ":", color=theme.text, drawstyle="steps-mid")
    add_key(axes, [*key, (floor, _("Minimum stock")), (dots, _("Runs short"))])
    if year:
        step = len(times) // 4
        names = [replay.history.period_name(played[0].first + at) for at in range(len(times))]
        axes.set_xticks(times[::step], names[::step])
    else:
        _year_axis(axes)
    axes.set_ylim(bottom=0)
    axes.set_ylabel(with_unit(_("Stock"), shorten(replay.instance.volume_unit, 16)))


def _through_time(
    replay: Replay, played: Sequence[PlayedYear]
) -> tuple[Array, Array, Array, Array]:
    """Lay the played years end to end. A year that was not played leaves a break in the line."""
    a_year, first = replay.history.periods_a_year, played[0].year
    stocks = np.full((played[-1].year - first + 1, a_year), np.nan)
    short = np.zeros_like(stocks)
    for each in played:
        stocks[each.year - first], short[each.year - first] = each.stocks, each.short
    minimums = np.array([replay.minimum(played[0].first + at) for at in range(stocks.size)])
    times = first + np.arange(stocks.size, dtype=float) / a_year
    return times, stocks.ravel(), minimums, short.ravel()


def _year_axis(axes: Axes) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda year, _place: f"{year:.0f}"))
    axes.margins(x=0.01)


def _colour(name: PolicyName, theme: Theme) -> str:
    return {
        "tree": theme.accent,
        "informed-rule": theme.good,
        "rule": theme.warning,
        "mean": theme.delay,
        "foresight": theme.faint_text,
    }[name]
