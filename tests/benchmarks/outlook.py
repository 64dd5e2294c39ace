"""The outlook's speed beside its targets, from a running program, on all cores.

python -m tests.benchmarks.outlook                      with a generated river
python -m tests.benchmarks.outlook HISTORY A B          with a real one, and its conversion

The baseline is the plain loop, which solves for each future in each period.
"""

import sys
import threading
import time
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import psutil

from fuelplan_gui.batches.batch import Batch, SolveRequest
from fuelplan_gui.forecasting.building import build
from fuelplan_gui.formats.series.notes import Answers
from fuelplan_gui.formats.series.reading import read_history
from fuelplan_gui.formats.tables.opening import open_grids
from fuelplan_gui.formats.xml_reader import from_xml, load
from fuelplan_gui.instance.recipe import Hydro, Recipe
from fuelplan_gui.playing import sources
from fuelplan_gui.playing.books import Books
from fuelplan_gui.playing.carrying_on import course_of
from fuelplan_gui.playing.outlook import outlook
from fuelplan_gui.playing.player import Loop, play
from fuelplan_gui.playing.question import OutlookQuestion
from fuelplan_gui.replaying.playing import replay
from fuelplan_gui.solving.options import SolveOptions
from tests.benchmarks.replaying import RIVERS, STUDY
from tests.histories import history_of

TWO_SHIPS = next(Path(__file__).parents[1].rglob("two_ships.xml"))
LOOPED = 4


def river_from(history=None, a=70, b=0.007):
    """The study with one offer a month, a history of inflows, and their conversion to demand."""
    study = from_xml(STUDY.encode())
    study = replace(study, periods=study.periods * 3)
    if history is None:
        return study, history_of(RIVERS["skewed"]), Hydro(a, b)
    records = read_history(open_grids(Path(history)), study, Answers()).history
    return study, records, Hydro(float(a), float(b))


class Watch:
    """Times some work, and finds the peak memory of this process and its solvers."""

    def __enter__(self):
        self.started, self.first, self.peak = time.perf_counter(), None, 0
        self._done = threading.Event()
        threading.Thread(target=self._sample, daemon=True).start()
        return self

    def __exit__(self, *_error):
        self.seconds = time.perf_counter() - self.started
        self._done.set()

    def first_figures(self, _outlook):
        self.first = self.first or time.perf_counter() - self.started

    def _sample(self):
        while not self._done.wait(0.1):
            family = [psutil.Process(), *psutil.Process().children(recursive=True)]
            self.peak = max(self.peak, sum(map(_megabytes, family)))

    def show(self, name, target, remark=""):
        first = f"first figures {self.first:.1f} s; " if self.first else ""
        print(f"{name:34}{self.seconds:6.1f} s  ({target}); {first}{self.peak:.0f} MB{remark}")


def _megabytes(process):
    try:
        return process.memory_info().rss / 1e6
    except psutil.Error:
        return 0


def timed(study, plan, **asked):
    """Its solver processes are started anew, as they are for each question in the window."""
    with Watch() as watch, Batch(SolveOptions()) as batch:
        watch.result = outlook(
            study, OutlookQuestion(**asked), batch, plan, (), watch.first_figures
        )
    return watch


def plain_loop(study, plan, batch):
    """The seconds that the loop would take for 1,000 futures, going by a few."""
    model = sources.model_of(study)
    course = course_of(study, plan, 12, model.ahead, {})
    futures = model.drawn(LOOPED, 12, np.random.default_rng(0))
    with Watch() as watch:
        list(play(Books(course, LOOPED), futures, Loop(course, futures, batch)))
    return watch.seconds * 1000 / LOOPED


def main(*arguments):
    bare, history, hydro = river_from(*arguments)
    river = build(bare, history, Recipe(date(2027, 1, 1), (3, 3, 2), hydro, 6000.0)).instance
    for name, study, target in (("One offer", river, 5), ("Two ships", load(TWO_SHIPS), 15)):
        with Batch(SolveOptions()) as batch:
            (plan,) = batch.solve([SolveRequest(study)])
            baseline = plain_loop(study, plan, batch)
        usual = timed(study, plan)
        usual.show(f"{name}, 1,000 futures", f"target {target} s", f"; the loop {baseline:.0f} s")
        for title, asked, times in (
            ("10,000 futures", {"futures": 10_000}, 10),
            ("a risk target of 5%", {"risk_at_most": 0.05}, 6),
        ):
            watch = timed(study, plan, **asked)
            ratio = f"{watch.seconds / usual.seconds:.1f} times, target {times}"
            watch.show(f"{name}, {title}", ratio)
    with Watch() as watch, Batch(SolveOptions()) as batch:
        result = replay(river, history, (3, 3, 2), hydro, batch)
    watch.show(f"A replay of {result.years} years", "target 10 s")


if __name__ == "__main__":
    main(*sys.argv[1:])
