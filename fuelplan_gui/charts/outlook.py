"""An outlook: the fan of the stock, the chances, the cash, and cost against risk."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Drawing, Key, ThemedFigure, add_key, shorten
from fuelplan_gui.language import _, show_number, show_percent, with_unit
from fuelplan_gui.playing.results import Outlook, Spread

_INCHES_A_MONTH, _INCHES_A_NAME, _INCHES_OF_KEY = 0.4, 1.3, 2.5
# A picture this many times as wide as it is high has its charts side by side.
_WIDE = 2


def draw_outlook(outlook: Outlook, axes: Axes, _theme: Theme) -> None:
    """Draw all the outlook's charts one under the other, or the first beside the rest if wide."""
    by_period = (draw_stock_fan, draw_chances, draw_cash)
    drawings: list[Drawing] = [partial(each, outlook, outlook.base) for each in by_period]
    drawings += [partial(draw_risk_curve, outlook)] if outlook.target else []
    figure = axes.figure
    assert isinstance(figure, ThemedFigure)
    axes.set_axis_off()
    room = axes.bbox.transformed(figure.dpi_scale_trans.inverted())
    if room.width > _WIDE * room.height:
        beside, room = room.splitx(0.5)
        figure.add_chart(drawings.pop(0), beside)
    rooms = room.splity(*(at / len(drawings) for at in range(1, len(drawings))))
    for drawing, own in zip(drawings, reversed(rooms), strict=True):
        figure.add_chart(drawing, own)
    stacked = figure.axes[-len(drawings) :]
    boxes = [each.get_position() for each in stacked]
    left, right = max(box.x0 for box in boxes), min(box.x1 for box in boxes)
    for each, box in zip(stacked, boxes, strict=True):
        each.set_position((left, box.y0, right - left, box.height))


def draw_stock_fan(outlook: Outlook, base: Outlook | None, axes: Axes, theme: Theme) -> None:
    """Draw the closing stock from today on. A `base` adds its median, for comparison."""
    study, periods = outlook.instance, range(len(outlook.periods) + 1)

    def stocks(of: Outlook, name: str) -> list[float]:
        return [of.instance.initial_stock, *(getattr(each.stock, name) for each in of.periods)]

    many = outlook.source != "given"
    (line,) = axes.plot(periods, stocks(outlook, "p50"), color=theme.accent, linewidth=2)
    key: Key = [(line, _("Median") if many else _("Stock"))]
    for low, high, alpha, label in (
        ("p25", "p75", 0.3, _("Half of the futures")),
        ("p5", "p95", 0.15, _("9 futures in 10")),
    ) * many:
        edges = stocks(outlook, low), stocks(outlook, high)
        band = axes.fill_between(periods, *edges, color=theme.accent, alpha=alpha, linewidth=0)
        key.append((band, label))
    if base:
        medians = stocks(base, "p50")[: len(periods)]
        (line,) = axes.plot(medians, "--", color=theme.faint_text, linewidth=1.3)
        key.append((line, _("Base")))
    for name, colour, label in (
        ("stock_min", theme.error, _("Minimum stock")),
        ("stock_max", theme.delay, _("Maximum stock")),
    ):
        limits = [getattr(each, name) for each in (outlook.periods[0], *outlook.periods)]
        if any(0 < limit < math.inf for limit in limits):
            (line,) = axes.plot(periods, limits, ":", color=colour, drawstyle="steps-mid")
            key.append((line, label))
    axes.set_ylim(bottom=0)
    _finish(axes, outlook, key, with_unit(_("Stock"), shorten(study.volume_unit, 16)))


def draw_chances(outlook: Outlook, base: Outlook | None, axes: Axes, theme: Theme) -> None:
    """Draw each period's two chances, or for a single demand its emergency fuel and disposal."""
    periods, one = np.arange(1, len(outlook.periods) + 1), outlook.source == "given"
    key: Key = []
    for name, amount, side, colour, label in (
        ("short", "emergency", -0.18, theme.error, _("Emergency fuel") if one else _("Runs short")),
        ("full", "disposal", 0.18, theme.delay, _("Disposal") if one else _("Full tanks")),
    ):
        heights = [
            [getattr(each, amount).mean if one else getattr(each, name) for each in of.periods]
            for of in filter(None, (outlook, base))
        ]
        key.append((axes.bar(periods + side, heights[0], 0.34, color=colour)[0], label))
        for own in heights[1:]:
            count = min(len(own), len(periods))
            (marks,) = axes.plot(periods[:count] + side, own[:count], "_", color=theme.text, ms=9)
    if base:
        key.append((marks, _("Base")))
    if outlook.target and not one:
        line = axes.axhline(outlook.target.share, color=theme.good, linestyle="--", linewidth=1)
        key.append((line, _("Target")))
    axes.set_ylim(0, max(axes.get_ylim()[1], 1 if one else 0.01))
    if not one:
        axes.yaxis.set_major_formatter(FuncFormatter(lambda share, _place: show_percent(share)))
    unit = shorten(outlook.instance.volume_unit, 16)
    _finish(axes, outlook, key, with_unit(_("Volume"), unit) if one else _("Chance"))


def draw_cash(outlook: Outlook, base: Outlook | None, axes: Axes, theme: Theme) -> None:
    cash: Sequence[Spread] = [each.cash for each in outlook.periods]
    periods, many = range(1, len(cash) + 1), outlook.futures > 1
    scale, unit = _money_scale(outlook, max(abs(each.p95) for each in cash))
    bars = axes.bar(
        periods, [each.mean / scale for each in cash], 0.7, color=theme.accent, alpha=0.6
    )
    key: Key = [(bars[0], _("Expected") if many else _("Cash"))]
    if many:
        (bad,) = axes.plot(
            periods, [each.p95 / scale for each in cash], "v", color=theme.error, ms=5
        )
        key.append((bad, _("Bad case: 1 future in 20 is above")))
    if base:
        means = [each.cash.mean / scale for each in base.periods][: len(cash)]
        (marks,) = axes.plot(periods[: len(means)], means, "_", color=theme.text, ms=14)
        key.append((marks, _("Base")))
    _finish(axes, outlook, key, with_unit(_("Cash"), unit))


def draw_risk_curve(outlook: Outlook, axes: Axes, theme: Theme) -> None:
    """Draw what each short-penalty that was tried costs, against its riskiest period."""
    target, base = outlook.target, outlook.base
    assert target and base
    extra = [point.cost - base.cost.mean for point in target.curve]
    scale, unit = _money_scale(outlook, max(map(abs, extra)))
    chances, costs = [point.chance for point in target.curve], np.array(extra) / scale
    (line,) = axes.plot(chances, costs, "o-", color=theme.accent, markersize=4)
    means = [point.mean_chance for point in target.curve]
    (usual,) = axes.plot(means, costs, "o-", color=theme.faint_text, markersize=3, linewidth=1)
    at = [point.short_penalty for point in target.curve].index(outlook.short_penalty)
    (found,) = axes.plot(chances[at], costs[at], "o", color=theme.good, markersize=9, zorder=3)
    limit = axes.axvline(target.share, color=theme.good, linestyle="--", linewidth=1)
    chosen = _("Price on running short: {penalty}").format(
        penalty=show_number(outlook.short_penalty)
    )
    axes.xaxis.set_major_formatter(FuncFormatter(lambda share, _place: show_percent(share)))
    axes.set_xlim(left=0)
    axes.grid(axis="y")
    axes.set_xlabel(_("Chance of running short"))
    axes.set_ylabel(with_unit(_("Extra cost"), unit))
    key: Key = [(line, _("Riskiest period")), (usual, _("Average period"))]
    add_key(axes, [*key, (found, chosen), (limit, _("Target"))])


def _money_scale(outlook: Outlook, largest: float) -> tuple[float, str]:
    currency = shorten(outlook.instance.currency, 12)
    if largest < 1e6:
        return 1.0, currency
    return 1e6, _("million {currency}").format(currency=currency).strip()


def _finish(axes: Axes, outlook: Outlook, key: Key, label: str) -> None:
    count, study = len(outlook.periods), outlook.instance
    calendar, labelled = study.calendar, any(period.label for period in study.periods)
    months = calendar if calendar and calendar.step == "month" and not labelled else None
    room = axes.bbox.width / axes.figure.dpi - _INCHES_OF_KEY
    names = max(2, room // (_INCHES_A_MONTH if months else _INCHES_A_NAME))
    ticks = range(1, count + 1, math.ceil(count / names))
    texts = [months.name(at)[:3] if months else shorten(study.period_name(at), 16) for at in ticks]
    axes.set_xticks(ticks, texts)
    axes.set_xlim(0, count + 0.6)
    axes.grid(axis="y")
    axes.set_ylabel(label)
    add_key(axes, key)
