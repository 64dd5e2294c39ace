"""Hours, days, weeks and load blocks, combined into a study's periods."""

from dataclasses import replace
from typing import Any

import numpy as np

from fuelplan_gui.formats.series.columns import Flags, Floats, Ints, group_numbers
from fuelplan_gui.formats.series.notes import Combine
from fuelplan_gui.formats.series.observations import Observations
from fuelplan_gui.formats.series.spans import EPOCH

_SLACK = 1e-9
_MOST_LOAD_BLOCKS = 100
_MONTHS_CLOCKS_GO_FORWARD = (3, 4, 9, 10)


def shares_of_span(found: Observations, *, has_hours: bool, is_counted: bool) -> Floats:
    """Find how much of its day, week or month each value covers: 1/24 for an hour.

    Unless the parts are counted, as hours and blocks are, none can be seen to be missing.
    """
    spans = group_numbers(found.start)
    own = group_numbers(spans, found.path)
    counts = np.bincount(own)
    count, usual = counts[own], int(np.bincount(counts)[::-1].argmax())
    usual = int(counts.max()) - usual
    if not is_counted:
        whole = count
    elif has_hours:
        whole = np.where(_lost_an_hour(found, own, count, usual), count, np.maximum(count, usual))
    elif found.paths or usual > _MOST_LOAD_BLOCKS:
        # A model's stages may differ in their number of blocks.
        most = np.zeros(spans.max() + 1)
        np.maximum.at(most, spans, count)
        whole = most[spans]
    else:
        is_short = (count == usual * 23 / 24) & _clocks_may_go_forward(found)
        whole = np.where(is_short, count, np.maximum(count, usual))
    return np.asarray(1 / whole)


def _lost_an_hour(found: Observations, own: Ints, count: Ints, usual: int) -> Flags:
    """Flag the days that lack an hour only because the clocks went forward.

    Such a day lacks an early hour, or has hours 1 to 23.
    """
    late = np.bincount(own, found.part > 4 * 60)
    is_early = late[own] == np.median(late)
    ends_at_23 = (found.part.min() == 60) & (np.bincount(own, found.part > 23 * 60)[own] == 0)
    is_short = (count == usual * 23 / 24) & (is_early | ends_at_23)
    return np.asarray(is_short & _clocks_may_go_forward(found))


def _clocks_may_go_forward(found: Observations) -> Flags:
    months = (found.start - EPOCH).astype("datetime64[D]").astype("datetime64[M]").astype(int)
    is_sunday = (found.start % 7 == 0) & (found.length == 1)
    return np.asarray(is_sunday & np.isin(months % 12 + 1, _MONTHS_CLOCKS_GO_FORWARD))


def with_zeros(found: Observations, shares: Floats) -> tuple[Observations, Floats]:
    """Add a 0 for whatever part of the time has no row. A row with no value stays a gap.

    Beyond the first and the last row, zeros go on no longer than they ever do between them.
    """
    edges = np.unique(np.concatenate([found.start, found.start + found.length]))
    holes = np.diff(edges)[~np.isin(edges[:-1], found.start)]
    if len(holes) and found.length.max() == 1:
        edges = np.concatenate([[edges[0] - holes.max()], edges, [edges[-1] + holes.max()]])
    covered = np.zeros((max(len(found.paths), 1), len(edges)))
    np.add.at(covered, (found.path, np.searchsorted(edges, found.start)), shares)
    np.add.at(covered, (found.path, np.searchsorted(edges, found.start + found.length)), -shares)
    lacking = 1 - np.cumsum(covered, axis=1)[:, :-1]
    path, at = np.nonzero(lacking > _SLACK)
    zeros: dict[str, Any] = {
        "start": edges[at],
        "length": np.diff(edges)[at],
        "part": 0 * at,
        "path": path,
    }
    zeros["value"] = 0.0 * at
    joined: dict[str, Any] = {
        name: np.concatenate([getattr(found, name), new]) for name, new in zeros.items()
    }
    return replace(found, **joined), np.concatenate([shares, lacking[path, at]])


def combined(
    found: Observations,
    shares: Floats,
    starts: Floats,
    ends: Floats,
    how: Combine | None,
    days_counted: int = 0,
) -> Floats:
    """Return a row for each path and a column for each period, from its start up to its end.

    A value is spread evenly over its days. A period with a part missing is NaN, except in a
    mean, which needs only half.
    """
    known = ~np.isnan(found.value)
    found, shares = found.only(known), shares[known]
    size = max(len(found.paths), 1) * len(starts)
    covered, total = np.zeros(size), np.zeros(size)
    period = np.searchsorted(ends, found.start, side="right")
    while len(period):
        at = period.clip(max=len(starts) - 1)
        days = np.minimum(found.start + found.length, ends[at]) - np.maximum(
            found.start, starts[at]
        )
        overlaps = (days > _SLACK) & (period < len(starts))
        found, shares, at, days = (
            found.only(overlaps),
            shares[overlaps],
            at[overlaps],
            days[overlaps],
        )
        cell = found.path * len(starts) + at
        cover = shares * (days / (ends - starts)[at])
        covered += np.bincount(cell, cover, size)
        weight = days / (days_counted or found.length) if how == "sum" else cover
        total += np.bincount(cell, found.value * weight, size)
        period = at + 1
    is_whole = covered >= (0.5 if how == "mean" else 1) - _SLACK
    values = np.divide(
        total, 1 if how == "sum" else covered, out=np.full(size, np.nan), where=is_whole
    )
    if how:
        # Adding up leaves noise in the last digits.
        values = np.array([float(f"{value:.12g}") for value in values.tolist()])
    return np.asarray(values).reshape(-1, len(starts))
