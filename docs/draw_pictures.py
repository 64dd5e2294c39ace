"""Work through the month of start.md in the real window, and redraw the manual's screenshots.

Run it as `python docs/draw_pictures.py`. With no screen, put
`xvfb-run -s "-screen 0 1600x1000x24"` before it. The text of start.md quotes figures from these
pictures, so compare the two afterwards.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from fuelplan_gui.desktop.preferences import locate_settings, set_preference
from fuelplan_gui.desktop.program.appearance import apply_appearance
from fuelplan_gui.desktop.program.application import Windows
from fuelplan_gui.desktop.study.outlook_work import finished_outlook
from fuelplan_gui.desktop.study.reasoning import reasons_are_coming
from fuelplan_gui.shipped import SAMPLE_DATA

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.desktop.driving import Dialogs, click, named, trigger, type_into

PICTURES = Path(__file__).parent / "pictures"
SITE = {
    "Title": "Gas oil",
    "First month": "January 2027",
    "Months to plan": "6",
    "Initial stock": "90000",
    "Minimum stock": "50000",
    "Maximum stock": "220000",
    "Other demand": "85000",
    "Production": "70000",
}
OFFER = {
    "Sizes": "30000 45000",
    "Ships a month": "2",
    "Price index": "650",
    "Premium": "40",
    "Lead time": "2",
    "Cancel cost": "25",
    "Notice": "1",
    "Already bought": "45000",
}


def rest(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(seconds * 1000), loop.quit)
    loop.exec()


def wait_until(done):
    deadline = time.monotonic() + 600
    rest(0.5)
    while not done():
        if time.monotonic() > deadline:
            raise TimeoutError("The window did not finish its work.")
        rest(0.1)


def draw(widget, name):
    rest(2)
    if not widget.grab().save(str(PICTURES / f"{name}.png")):
        raise OSError(f"{name}.png could not be written")


def fill_in(dialog, entries):
    for label, text in entries.items():
        type_into(named(dialog, label, QLineEdit), text, Qt.Key.Key_Tab)


def wait_for_the_plan(window):
    document = window.document
    wait_until(lambda: not (window.solving.running or reasons_are_coming(document)))
    if document.instance.recipe:
        wait_until(lambda: finished_outlook(document))


def finished_page(window, name):
    window.workbench.analyses.open_page(name)
    page = window.workbench.analyses.pages[name]
    wait_until(lambda: not page.task.running)
    return page


def begin_the_study(window, dialogs):
    def guide(dialog):
        fill_in(dialog, SITE)
        named(dialog, "From a history").click()
        dialogs.choose_file(SAMPLE_DATA / "burn.csv")
        dialogs.expect(history)
        click(dialog, "Choose a History…")
        named(dialog, "Prices follow an index").click()
        fill_in(dialog, OFFER)
        draw(dialog, "new-study")
        click(dialog, "Make the Plan")

    def history(dialog):
        wait_until(lambda: not dialog.busy)
        fill_in(dialog, {"Latest value": "21000"})
        wait_until(lambda: not dialog.busy)
        draw(dialog, "history")
        click(dialog, "Use This Tree")

    dialogs.expect(guide)
    trigger(window, "new")
    wait_for_the_plan(window)
    draw(window, "plan")


def award_the_tender(window, dialogs):
    def preview(dialog):
        for answer in ("On offer", "One", "Import"):
            wait_until(lambda: not dialog.busy)
            click(dialog, answer)

    window.workbench.show_page(window.workbench.cargoes)
    dialogs.choose_file(SAMPLE_DATA / "tender.csv")
    dialogs.expect(preview)
    named(window.workbench.cargoes, "Import Tender").menu().actions()[0].trigger()
    finished_page(window, "offers")
    wait_for_the_plan(window)
    draw(window, "offers")


def look_ahead(window):
    page = finished_page(window, "outlook")
    draw(window, "outlook")
    click(page, "A Past Year")
    click(page, "Show")
    wait_until(lambda: page.is_current and not page.task.running)
    draw(window, "what-if")
    click(page, "As It Stands")
    click(page, "Set the Budget")


def go_to_next_month(window, dialogs, folder):
    def next_month(dialog):
        QTest.keyClicks(dialog.focusWidget(), "52000")
        fill_in(dialog, {"Measured stock": "67400"})
        draw(dialog, "next-month")
        click(dialog, "Make the New Plan")
        wait_until(lambda: dialog.now)
        click(dialog, "Save and Open")

    dialogs.choose_file(folder / "gas oil.xml")
    trigger(window, "save")
    dialogs.expect(next_month)
    trigger(window, "next-month")
    wait_for_the_plan(window)
    finished_page(window, "record")
    draw(window, "record")


def shown(window):
    window.showNormal()
    window.resize(1440, 900)
    rest(1)
    return window


def main(folder):
    application = QApplication([])
    application.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    locate_settings()
    set_preference("theme", "light")
    apply_appearance("en")
    windows, dialogs = Windows(), Dialogs()

    window = shown(windows.add(None))
    begin_the_study(window, dialogs)
    award_the_tender(window, dialogs)
    look_ahead(window)
    go_to_next_month(window, dialogs, folder)

    report = shown(windows.add(SAMPLE_DATA / "rt1207.xml"))
    trigger(report, "solve")
    wait_for_the_plan(report)
    report.document.select([report.document.instance.tree.find(["low", "low"])])
    draw(report, "solved")

    dialogs.finish()
    windows.close_all()
    application.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["FUELPLAN_HOME"] = home
        main(Path(home))
