"""One measured solve, by stock HiGHS or by Fuelplan."""

import json
import math
import os
import re
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import highsbox
import psutil

from fuelplan_gui.formats.xml_writer import fingerprint
from fuelplan_gui.solving.child.process import SolverProcess
from fuelplan_gui.solving.exports.mps import to_mps
from fuelplan_gui.solving.options import SolveOptions
from tests.known_cases import load_case

NEAR_FINAL = 1e-4


@dataclass
class Run:
    seconds: float
    plan: float | None
    bound: float | None
    proved: bool
    megabytes: float
    # Seconds to the first plan, to one near the final one, and until today's orders are settled.
    first_plan: float | None = None
    near_final: float | None = None
    settled: float | None = None

    @property
    def outcome(self):
        if self.proved:
            return f"{self.seconds:.2f} s"
        if self.plan is None:
            return "no plan"
        if self.bound is None:
            return "no bound"
        return f"gap {(self.plan - self.bound) / abs(self.plan):.2%}"


@contextmanager
def peak_megabytes(pid):
    """Of that process and its children, in a list that is filled while the block runs."""
    peak, done = [0.0], threading.Event()

    def watch():
        while not done.wait(0.03):
            with suppress(psutil.Error):
                process = psutil.Process(pid)
                family = [process, *process.children(recursive=True)]
                peak[0] = max(peak[0], sum(each.memory_info().rss for each in family) / 1e6)

    thread = threading.Thread(target=watch)
    thread.start()
    try:
        yield peak
    finally:
        done.set()
        thread.join()


def stock_highs(instance, limit):
    """The `highs` program with its defaults, on the exported model. Exporting is not timed."""
    libraries = dict.fromkeys(("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"), highsbox.highs_lib_dir())
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.mps").write_bytes(to_mps(instance))
        command = [highsbox.highs_bin_path(), "--time_limit", str(limit), "model.mps"]
        started = time.perf_counter()
        process = subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, cwd=folder, env=os.environ | libraries
        )
        with peak_megabytes(process.pid) as peak:
            try:
                printed = process.communicate(timeout=2 * limit)[0]
            except subprocess.TimeoutExpired:
                # It does not look at the clock in every phase.
                process.kill()
                printed = process.communicate()[0]
            seconds = time.perf_counter() - started

    def figure(label):
        found = re.search(rf"^\s*{label}\s+(\S+)", printed, re.MULTILINE)
        return float(found[1]) if found and math.isfinite(float(found[1])) else None

    proved = bool(re.search(r"^\s*Status\s+Optimal", printed, re.MULTILINE))
    return Run(seconds, figure("Primal bound"), figure("Dual bound"), proved, peak[0])


def baseline(instance, limit, store):
    """From the JSON file `store`, if it has this study with this limit. Otherwise it is added."""
    known = json.loads(store.read_text()) if store and store.exists() else {}
    key = f"{fingerprint(instance)} {limit}"
    if key not in known:
        known[key] = asdict(stock_highs(instance, limit))
        if store:
            store.write_text(json.dumps(known, indent=1))
    return Run(**known[key])


def warm_solve(instance, solver, limit):
    """As in the window: the solver process is waiting, and checking the plan counts.

    A short run is noisy, so it is the median of three. Each has a new process, which has no
    earlier sweep to reuse.
    """
    runs = []
    while not runs or (runs[0].seconds < 1.5 and len(runs) < 3):
        with SolverProcess() as process:
            process.solve(load_case("risk"))
            runs.append(_solve(process, instance, SolveOptions(solver, limit)))
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def _solve(process, instance, options):
    seen = []

    def note(plan):
        settled = plan.orders_settled or plan.status == "optimal"
        seen.append((time.perf_counter() - started, plan.objective, settled))

    with peak_megabytes(process.pid) as peak:
        started = time.perf_counter()
        plan = process.solve(instance, options, note)
        note(plan)
    run = Run(plan.seconds, plan.objective, plan.bound, plan.status == "optimal", peak[0])
    if plan.objective is not None:
        near = plan.objective + NEAR_FINAL * abs(plan.objective)
        run.first_plan = seen[0][0]
        run.near_final = next(when for when, cost, _settled in seen if cost <= near)
        run.settled = next((when for when, _cost, settled in seen if settled), None)
    return run
