"""`fuelplan offers` on a tender of five offers beside two spot ships a month. The target is 10 s.

python -m tests.benchmarks.awarding [FILE]
"""

import sys
from pathlib import Path
from statistics import median

from tests.benchmarks.analysing import RUNS, timed

FIVE_OFFERS = Path(__file__).with_name("five-offers.xml")


def main(file=FIVE_OFFERS):
    for command in ("solve", "offers", "offers --jobs 1"):
        seconds = [timed(*command.split(), file) for _ in range(RUNS)]
        print(f"{command:16} median {median(seconds):.2f} s, slowest {max(seconds):.2f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
