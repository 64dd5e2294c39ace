import gc
import os
import signal
import sys

import pytest

from fuelplan_gui.language import set_language
from tests.kept_solvers import idle_solvers, kept_solvers, new_solvers  # noqa: F401

# Set QT_QPA_PLATFORM yourself to watch the tests in real windows.
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":
    # There the offscreen plugin knows only the fonts in this folder.
    os.environ.setdefault("QT_QPA_FONTDIR", os.environ["WINDIR"] + r"\Fonts")
# Each of the many processes that the tests start would otherwise compile the program again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# A suite started in the background ignores Ctrl+C, and so would the commands that it interrupts.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def english(monkeypatch):
    """Every test starts in English, and so does every command that it runs."""
    monkeypatch.setenv("LANGUAGE", "en")
    set_language("en")
    yield
    set_language("en")


@pytest.fixture(scope="module", autouse=True)
def collected(request):
    """After a window's tests, garbage waits for Qt's event loop, which other tests never run."""
    yield
    if not gc.get_threshold()[0]:
        # A full collection takes half a second, and only windows live long enough to need one.
        gc.collect(2 if "desktop" in request.path.parts else 1)
