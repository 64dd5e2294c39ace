"""From F5 to the drawn stock plot on the report's case, beside glpsol on its MathProg export.

python -m tests.benchmarks.f5_to_plot
"""

import os
import tempfile
import time
from statistics import median

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from fuelplan_gui.desktop.preferences import locate_settings
from fuelplan_gui.desktop.program.appearance import apply_appearance
from fuelplan_gui.desktop.program.application import Windows
from fuelplan_gui.instance.edits.steps import SetFields
from fuelplan_gui.solving.exports.mathprog import to_mathprog
from tests.glpk import run_glpsol
from tests.known_cases import CASES

RUNS = 7


def press_f5_and_wait(window):
    view, loop = window.workbench.charts.view, QEventLoop()

    def leave_if_final():
        if window.document.plan and window.document.result.final:
            loop.quit()

    # A solver reuses the steps after the last period that changed, so the last one is changed.
    value = window.document.instance.final_stock_value + 0.001
    window.document.edit("", [SetFields({"final_stock_value": value})])
    window.document.result = None
    rest(1)
    view.drawn.connect(leave_if_final)
    started = time.perf_counter()
    QTest.keyClick(window, Qt.Key.Key_F5)
    loop.exec()
    window.repaint()
    seconds = time.perf_counter() - started
    view.drawn.disconnect(leave_if_final)
    rest(0.5)
    return seconds


def rest(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(seconds * 1000), loop.quit)
    loop.exec()


def time_glpsol(model):
    started = time.perf_counter()
    run_glpsol(model)
    return time.perf_counter() - started


def main():
    application = QApplication([])
    locate_settings()
    apply_appearance("en")
    window = Windows().add(CASES / "rt1207.xml")
    window.activateWindow()
    rest(3)
    first, *later = [press_f5_and_wait(window) for _ in range(RUNS + 1)]
    model = to_mathprog(window.document.instance)
    print(f"platform {application.platformName()}")
    print(f"first solve   {first:.3f} s")
    print(f"second solve  {later[0]:.3f} s; median of {RUNS}, {median(later):.3f} s")
    print(f"glpsol, solving only, median  {median(time_glpsol(model) for _ in later):.3f} s")
    # Closing on a plan would ask whether to save it.
    window.document.result = None
    window.document.history.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["FUELPLAN_HOME"] = home
        main()
