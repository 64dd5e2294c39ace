"""`fuelplan replay` of 82 years from a cold start, beside one job. The target is 10 s on two cores.

python -m tests.benchmarks.replaying                         a generated river
python -m tests.benchmarks.replaying HISTORY A B             a real one, with its conversion
python -m tests.benchmarks.replaying kinds                   waste on generated histories
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from tests.histories import scores

STUDY = """<fuelplan version="1" initial-stock="95" final-stock-value="640">
  <defaults other-demand="8" stock-min="60" stock-max="130" shortfall-limit="60"
    shortfall-cost="400" excess-limit="70" excess-cost="150" holding-cost="6"
    emergency-price="1500" disposal-price="0"/>
  <periods start="2027-01-01"><period/></periods>
  <cargoes><import id="Spot" period="1" every="1" price="640" sizes="20 40 60 80" lead-time="2">
    <cancel cost="120"/></import></cargoes>
  <tree><node name="a" probability="1"/></tree>
</fuelplan>"""
YEARS = 82
SEASON = np.cos(np.arange(12 * YEARS) * np.pi / 6)
RIVERS = {
    "skewed": 6000 * np.exp(0.3 * SEASON + 0.6 * scores(YEARS, 0.6)),
    "persistent": 6000 * np.exp(0.5 * SEASON + 0.45 * scores(YEARS, 0.88)),
    "many zeros": 10000 * np.exp(0.3 * SEASON + 0.9 * scores(YEARS, 0.6)),
    "pure noise": 6000 * np.exp(0.6 * scores(YEARS, 0.0)),
}


def replayed(name, study, history, hydro, *flags):
    command = [sys.executable, "-m", "fuelplan_gui", "replay", study, history, "--hydro", *hydro]
    started = time.perf_counter()
    done = subprocess.run(
        [*command, "--branches", "3,3,2", "--json", *flags], check=True, capture_output=True
    )
    result = json.loads(done.stdout)
    wastes = ", ".join(f"{each['name']} {each['waste']:.2f}" for each in result["policies"][:-1])
    print(f"{name:12} {result['years']} years in {time.perf_counter() - started:5.1f} s; {wastes}")


def written(inflows, path):
    rows = (f"{1931 + at // 12},{at % 12 + 1},{value:.1f}" for at, value in enumerate(inflows))
    path.write_text("\n".join(["Year,Month,Inflow", *rows]))
    return path


def main(history=None, *hydro):
    with TemporaryDirectory() as folder:
        study, generated = Path(folder, "study.xml"), Path(folder, "river.csv")
        study.write_text(STUDY)
        hydro = hydro or ("70", "0.007")
        if history == "kinds":
            for name, inflows in RIVERS.items():
                replayed(name, study, written(inflows, generated), hydro)
            return
        history = history or written(RIVERS["skewed"], generated)
        replayed("all cores", study, history, hydro)
        replayed("one job", study, history, hydro, "--jobs", "1")


if __name__ == "__main__":
    main(*sys.argv[1:])
