"""What 240 months of record add to opening a study: python -m tests.benchmarks.long_record

The target is 50 ms. Opening is reading the file and checking the study, as the window does.
"""

import time
from dataclasses import replace
from statistics import median

from fuelplan_gui.analysis.budget import set_budget
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.record import BudgetPeriod, Record
from tests.next_month.studies import after_months, running_study

MONTHS, RUNS, TARGET_MS = 240, 15, 50


def milliseconds_to_open(data):
    times = []
    for _run in range(RUNS):
        start = time.process_time()
        check(from_xml(data))
        times.append(1000 * (time.process_time() - start))
    return median(times)


def main():
    study = running_study(0)
    apply(study, set_budget(study, [BudgetPeriod(30, 25, 100, 2600)] * (MONTHS + 12)))
    study = after_months(study, [10 + 37 * month % 50 for month in range(MONTHS)])
    bare, whole = to_xml(replace(study, record=Record())), to_xml(study)
    without, with_record = milliseconds_to_open(bare), milliseconds_to_open(whole)
    cargoes = sum(len(each.cargoes) for each in study.record.periods)
    print(f"{MONTHS} months, {cargoes} cargo lines, {(len(whole) - len(bare)) // 1000} kB")
    print(f"no record: {without:.1f} ms; with it: {with_record:.1f} ms (CPU, median of {RUNS})")
    print(f"added: {with_record - without:.1f} ms; target: {TARGET_MS} ms")


if __name__ == "__main__":
    main()
