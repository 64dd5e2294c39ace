"""Solve the report's case in a real window, save it at the path given, and open it again."""

import shutil
import sys
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from fuelplan_gui.desktop.preferences import locate_settings
from fuelplan_gui.desktop.program.appearance import apply_appearance
from fuelplan_gui.desktop.program.application import Windows
from fuelplan_gui.shipped import EXAMPLES

path = Path(shutil.copyfile(EXAMPLES["rt1207"], sys.argv[1]))
application = QApplication([])
locate_settings()
apply_appearance("en")
windows = Windows()
window = windows.add(path)
window.findChild(QAction, "solve").trigger()
while window.solving.running:
    QTest.qWait(50)
window.findChild(QAction, "save").trigger()
window.close()

window = windows.add(path)
for _attempt in range(600):
    if window.document.plan:
        break
    QTest.qWait(50)
assert abs(window.document.plan.objective - 39509.725) < 1e-3
window.close()
print("The window solved the report's case, saved it, and opened its plan again.")
