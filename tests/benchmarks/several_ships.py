"""Several ships a month, take-or-pay and reasons, and the other studies beside an earlier checkout.

Run it on an idle machine. It takes about five minutes, and prints Markdown.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from fuelplan_gui.analysis.order_reasons import find_reasons
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.formats.xml_writer import save
from fuelplan_gui.solving.child.process import SolverProcess
from fuelplan_gui.solving.options import SolveOptions
from tests.benchmarks.solving import row
from tests.benchmarks.solving_instances import SHAPES, shaped_instance
from tests.benchmarks.solving_runs import Run, peak_megabytes, stock_highs, warm_solve

# Seconds for the whole command.
TARGETS = {
    "buyer-half-year-2": 1,
    "buyer-half-year-3": 3,
    "buyer-half-year-3-rivals": 10,
    "buyer-year-2": 4,
    "buyer-year-2-rivals": 6,
    "buyer-year-2-term": 15,
}
LIMIT, HIGHS_LIMIT = 30, 8
# It takes as long as all the others together.
LONGEST = "large-9x3"
SLOWER_BY, SLOWER_BY_SECONDS = 0.2, 0.02
PARTS = ("targets", "contract", "reasons", "earlier")

# This runs in either checkout. A short solve is the best of three, each with no sweep to reuse.
_TIMER = """
import sys, time
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search
sweeps = sys.modules.get("fuelplan_gui.solving.lattice.recent_sweeps")
for path in sys.argv[1:]:
    study, times = load(path), []
    while len(times) < 3 and sum(times) < 0.5:
        if sweeps:
            sweeps._recent.clear()
        started = time.process_time()
        search(study, SolveOptions(time_limit=120))
        times.append(time.process_time() - started)
    print(min(times))
"""


def table(title, *headings):
    print(f"\n{title}\n")
    row(*headings)
    row(*["---"] * len(headings))


def saved(study, folder, name):
    path = Path(folder, f"{name}.xml")
    save(study, path)
    return path


def command(path, limit=LIMIT):
    program = Path(sys.executable).with_name("fuelplan")
    started = time.perf_counter()
    words = [program, "solve", path, "--json", "--time-limit", str(limit)]
    process = subprocess.Popen(words, stdout=subprocess.PIPE)
    with peak_megabytes(process.pid) as peak:
        printed = process.communicate()[0]
        seconds = time.perf_counter() - started
    plan = json.loads(printed)
    proved = plan["status"] == "optimal"
    return Run(seconds, plan["objective"], plan["bound"], proved, peak[0])


def targets(title, paths, *, with_highs):
    headings = ["study", "target", "whole command", "MB", "limit of 1 s", "limit of 3 s"]
    table(title, *headings, *([f"HiGHS in {HIGHS_LIMIT} s", "its plan"] if with_highs else []))
    for name, path in paths.items():
        run = command(path)

        def above(other, best=run.plan):
            return "no plan" if other.plan is None else f"{other.plan / best - 1:+z.2%}"

        early = [above(run if run.seconds < limit else command(path, limit)) for limit in (1, 3)]
        cells = [name, name in TARGETS and f"{TARGETS[name]} s", run.outcome, round(run.megabytes)]
        stock = stock_highs(load(path), HIGHS_LIMIT) if with_highs else None
        row(*cells, *early, *([stock.outcome, above(stock)] if stock else []))


def written_with_ships(study):
    return replace(study, cargoes=(replace(study.cargoes[0], ships=len(study.cargoes)),))


def contract(seed, folder):
    table(
        "Take-or-pay on a year's spot cargoes", "seed", "without", "with", "ratio", "solver alone"
    )
    for each in (seed, seed + 1):
        studies = [shaped_instance(name, each) for name in ("year", "year+spot-contract")]
        plain, bound = (command(saved(study, folder, "contract")) for study in studies)
        alone = [warm_solve(study, "auto", LIMIT).seconds for study in studies]
        row(each, plain.outcome, bound.outcome, bound.seconds / plain.seconds, alone[1] / alone[0])


def reasons(studies):
    table("Reasons, in the plan's solver process", "study", "orders", "plan s", "reasons s")
    for name, study in studies.items():
        with SolverProcess() as process:
            process.solve(shaped_instance("quarter"))
            plan = process.solve(study)
            started = time.perf_counter()
            found = list(find_reasons(study, plan, SolveOptions(), process))
            row(name, len(found), plan.seconds, time.perf_counter() - started)


def beside_earlier(checkout, folder, *, with_longest):
    """Processor time, with both checkouts running at once so that they meet the same noise."""
    names = [
        name
        for name, (kind, *_rest) in SHAPES.items()
        if kind not in ("buyer", "spot contract") and (with_longest or name != LONGEST)
    ]
    paths = [saved(shaped_instance(name, 3), folder, name) for name in names]

    def times(where):
        words = [sys.executable, "-c", _TIMER, *paths]
        printed = subprocess.run(words, cwd=where, stdout=subprocess.PIPE, check=True).stdout
        return dict(zip(names, map(float, printed.split()), strict=True))

    with ThreadPoolExecutor(2) as both:
        before, now = both.map(times, (checkout, Path(__file__).parents[2]))
    table(f"Processor seconds beside {checkout}", "study", "there", "here", "ratio")
    for name in names:
        row(name, before[name], now[name], now[name] / before[name])
    margins = {name: max(SLOWER_BY * each, SLOWER_BY_SECONDS) for name, each in before.items()}
    slower = [name for name in names if now[name] > before[name] + margins[name]]
    print(f"\nSlower by over {SLOWER_BY:.0%}: {', '.join(slower) or 'none'}.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="more studies")
    parser.add_argument("--earlier", type=Path, metavar="CHECKOUT", help="to compare with")
    parser.add_argument("--seed", type=int, default=7, help="0 to 5 were used in development")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--longest", action="store_true", help=f"compare {LONGEST} too")
    arguments = parser.parse_intermixed_args()
    studies = {name: shaped_instance(name, arguments.seed) for name in TARGETS}
    files = {path.stem: path for path in arguments.files}
    with tempfile.TemporaryDirectory() as folder:
        if "targets" in arguments.only:
            paths = {name: saved(study, folder, name) for name, study in studies.items()}
            with_ships = saved(written_with_ships(studies["buyer-half-year-3"]), folder, "ships")
            targets(f"Seed {arguments.seed}", paths, with_highs=True)
            others = {"buyer-half-year-3, as ships=3": with_ships, **files}
            targets("Other studies", others, with_highs=False)
        if "contract" in arguments.only:
            contract(arguments.seed, folder)
        if "reasons" in arguments.only:
            years = {name: load(path) for name, path in files.items()} or studies
            years["year"] = shaped_instance("year", arguments.seed)
            reasons({name: study for name, study in years.items() if study.horizon >= 12})
        if "earlier" in arguments.only and arguments.earlier:
            beside_earlier(arguments.earlier, folder, with_longest=arguments.longest)


if __name__ == "__main__":
    main()
