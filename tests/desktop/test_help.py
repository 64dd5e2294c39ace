import re

import pytest
from PySide6.QtWidgets import QMenu

from fuelplan_gui.desktop.help import topics
from fuelplan_gui.desktop.help.window import HelpWindow
from fuelplan_gui.desktop.program.appearance import apply_appearance
from tests.desktop.driving import press, trigger


def test_f1_opens_the_first_steps_and_the_keys_come_from_the_menus(window):
    press(window, "F1")
    pages = window.findChild(HelpWindow).pages
    assert pages["steps"].isVisible()
    trigger(window, "help-keys")
    assert pages["keys"].isVisible()
    keys = pages["keys"].toPlainText()
    assert "F5\nSolve\n" in keys and "Ctrl+R\nFill Right\n" in keys
    assert "Alt+1\nTree\n" in keys and "F2\nRename\n" in keys


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_first_steps_name_entries_that_the_menus_have(request, windows, window, language):
    request.addfinalizer(lambda: apply_appearance("en"))
    windows.rebuild(language)
    entries = {
        f"{menu.iconText()} > {entry.iconText().rstrip('…')}"
        for menu in window.menuBar().actions()
        for entry in QMenu.menuInAction(menu).actions()
        if entry.text()
    }
    text = " ".join(text for _title, text in topics.first_steps())
    mentions = [text[found.start() :] for found in re.finditer(r"\w+ > ", text)]
    assert len(mentions) > 4
    assert [each[:40] for each in mentions if not each.startswith(tuple(entries))] == []
