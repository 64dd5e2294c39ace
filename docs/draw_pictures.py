"""Redraw the manual's screenshots from the real window: python docs/draw_pictures.py

With no screen, put `xvfb-run -s "-screen 0 1600x1000x24"` before it.
"""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication

from fuelplan_gui.desktop.importing.history_dialog import HistoryDialog
from fuelplan_gui.desktop.preferences import locate_settings, set_preference
from fuelplan_gui.desktop.program.appearance import apply_appearance
from fuelplan_gui.desktop.program.application import Windows
from fuelplan_gui.desktop.study.reasoning import reasons_are_coming
from fuelplan_gui.shipped import SAMPLE_DATA

PICTURES = Path(__file__).parent / "pictures"


def rest(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(seconds * 1000), loop.quit)
    loop.exec()


def draw(widget, name):
    rest(3)
    if not widget.grab().save(str(PICTURES / f"{name}.png")):
        raise OSError(f"{name}.png could not be written")


def opened(windows, name):
    window = windows.add(SAMPLE_DATA / name)
    window.showNormal()
    window.resize(1366, 768)
    rest(1)
    return window


def solve(window):
    window.findChild(QAction, "solve").trigger()
    while window.solving.running or reasons_are_coming(window.document):
        rest(0.1)


def main():
    application = QApplication([])
    locate_settings()
    set_preference("theme", "light")
    apply_appearance("en")
    windows = Windows()

    report = opened(windows, "rt1207.xml")
    solve(report)
    report.document.select([report.document.instance.tree.find(["low", "low"])])
    draw(report, "solved")

    season = opened(windows, "season.xml")
    solve(season)
    season.workbench.show_page(season.workbench.cargoes)
    draw(season, "cargoes")
    season.workbench.analyses.open_page("worth")
    while season.workbench.analyses.pages["worth"].task.running:
        rest(0.1)
    draw(season, "analysis")

    monthly = opened(windows, "monthly.xml")
    preview = HistoryDialog(monthly.document, monthly, SAMPLE_DATA / "history.csv")
    preview.show()
    draw(preview, "history")
    preview.reject()
    solve(monthly)
    monthly.workbench.analyses.open_page("outlook")
    while monthly.workbench.analyses.pages["outlook"].task.running:
        rest(0.1)
    draw(monthly, "outlook")

    windows.close_all()
    application.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["FUELPLAN_HOME"] = home
        main()
