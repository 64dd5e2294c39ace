"""The outlook's chances for months 1 to 12, against what then happened. It takes a few minutes.

python -m tests.benchmarks.outlook_chances                      on a generated river
python -m tests.benchmarks.outlook_chances HISTORY A B          on a real one, with its conversion

The replay's study is played through the history, each half with the model of the other. At the end
of every month, futures are drawn from that model, and played from that month's real stock and
orders. The error is twice the standard error of the difference, taken from whole years.
"""

import sys
from collections import defaultdict
from copy import copy
from functools import partial

import numpy as np

from fuelplan_gui.batches.batch import Batch
from fuelplan_gui.playing.books import Books
from fuelplan_gui.playing.player import Futures, ShortCut, play
from fuelplan_gui.playing.sources import HistoryModel
from fuelplan_gui.replaying.halves import BLOCK_YEARS, halves
from fuelplan_gui.replaying.playing import forecast_trees, real_futures
from fuelplan_gui.replaying.setting import setting_of
from fuelplan_gui.solving.options import SolveOptions
from tests.benchmarks.outlook import river_from

BRANCHES, MONTHS, FUTURES = (3, 3, 2), 12, 100
TROUBLES = ("short", "full")


def claimed(books, half, period, batch, random):
    """The chances after that period, by trouble, run of years and months ahead."""
    going_on = [at for at, run in enumerate(half.runs) if period < len(run.demand)]
    forecasts = [half.forecaster.forecast(half.runs[at].first + period - 1) for at in going_on]
    values = [each.futures(random.standard_normal((FUTURES, MONTHS + 1))) for each in forecasts]
    states = [each.states_after(own) for each, own in zip(forecasts, values, strict=True)]
    states = tuple(map(np.concatenate, zip(*states, strict=True)))
    model, demand = HistoryModel(forecasts[0], BRANCHES), forecasts[0].demand_of(np.vstack(values))
    futures = Futures(
        np.pad(demand, ((0, 0), (period, 0))),
        lambda now, most: model.foreseen(states, now - period, most),
    )
    many, who = copy(books), np.repeat(going_on, FUTURES)
    many.futures, many.stock = len(who), books.stock[who]
    many.deals = {name: deals.of(who) for name, deals in books.deals.items()}
    planner, chances = ShortCut(books.course, futures, batch), []
    for now in range(period + 1, min(period + MONTHS, max(len(r.demand) for r in half.runs)) + 1):
        closed = many.close(now, futures.demand[:, now - 1], planner.decide(now, many))
        chances.append(
            [getattr(closed, name).reshape(-1, FUTURES).mean(axis=1) for name in TROUBLES]
        )
    return dict(zip(going_on, np.transpose(chances, (2, 0, 1)), strict=True))


def compared(course, half, batch, random, found):
    """Add to `found`, by months ahead and year, each pair of claimed and real troubles."""
    futures, books = (
        real_futures([half], partial(forecast_trees, BRANCHES)),
        Books(course, len(half.runs)),
    )
    claims = {}
    for period, closed in enumerate(play(books, futures, ShortCut(course, futures, batch)), 1):
        for at, run in enumerate(half.runs):
            real = [getattr(closed, name)[at] for name in TROUBLES]
            for ahead in range(1, min(MONTHS + 1, period) if period <= len(run.demand) else 0):
                pair = claims[period - ahead][at][ahead - 1], real
                found[ahead][run.years[(period - 1) // 12]].append(pair)
        if period < futures.demand.shape[1]:
            claims[period] = claimed(books, half, period, batch, random)


def main(*arguments):
    study, history, hydro = river_from(*arguments)
    course = setting_of(study, history, len(BRANCHES), BLOCK_YEARS * 12)[0].course
    found, random = defaultdict(lambda: defaultdict(list)), np.random.default_rng(0)
    with Batch(SolveOptions()) as batch:
        for half in halves(history, hydro):
            compared(course, half, batch, random, found)
    print("ahead  months   short: outlook   real  error    full: outlook   real  error")
    for ahead, years in sorted(found.items()):
        sums = np.array([np.sum(pairs, axis=0) for pairs in years.values()])
        counts = np.array([len(pairs) for pairs in years.values()])
        said, real = sums.sum(axis=0) / counts.sum()
        misses = sums[:, 1] - sums[:, 0] - np.outer(counts, real - said)
        error = 2 * np.sqrt((misses**2).sum(axis=0)) / counts.sum()
        cells = (f"{said[at]:17.1%}{real[at]:7.1%}{error[at]:7.1%}" for at in range(len(TROUBLES)))
        print(f"{ahead:5}{counts.sum():8}{''.join(cells)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
