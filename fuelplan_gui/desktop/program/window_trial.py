"""Trying the window in a process of its own, since Qt aborts one in which it cannot start.

Run as a module, it is that process.
"""

import json
import subprocess
import sys

from fuelplan_gui.desktop.program.system_libraries import (
    advice,
    has_screen,
    missing_libraries,
    uses_x11,
)
from fuelplan_gui.doctor import TrialFailed
from fuelplan_gui.language import _, current_language, set_language
from fuelplan_gui.solving.child.launching import NO_CONSOLE, TRIAL_ARGUMENT, own_command

_PATIENCE_SECONDS = 60


def try_window() -> str:
    if missing := missing_libraries(uses_x11()):
        raise TrialFailed(advice(missing))
    command, environment = own_command(__name__, TRIAL_ARGUMENT)
    # On Windows, Qt otherwise tells only a debugger why it aborts.
    environment["QT_FORCE_STDERR_LOGGING"] = "1"
    if not has_screen():
        environment["QT_QPA_PLATFORM"] = "offscreen"
    ended = subprocess.run(
        command,
        input=current_language(),
        capture_output=True,
        text=True,
        errors="replace",
        env=environment,
        timeout=_PATIENCE_SECONDS,
        creationflags=NO_CONSOLE,
    )
    if ended.returncode:
        cause = ended.stderr.strip() or ended.returncode
        raise TrialFailed(_("The window could not be opened: {cause}").format(cause=cause))
    passed, remark = json.loads(ended.stdout.splitlines()[-1])
    if not passed:
        raise TrialFailed(remark)
    return str(remark) if has_screen() else _("{qt}; there is no screen here").format(qt=remark)


def answer_trial() -> int:
    from PySide6.QtWidgets import QApplication

    from fuelplan_gui.desktop.help.doctor import try_drawing

    set_language(sys.stdin.read())
    _application = QApplication(["fuelplan"])
    try:
        print(json.dumps([True, try_drawing()]))
    except TrialFailed as failure:
        print(json.dumps([False, str(failure)]))
    return 0


if __name__ == "__main__":
    sys.exit(answer_trial())
