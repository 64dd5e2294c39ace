"""Stand in for what Wine 8 lacks. `try-under-wine` installs this as Python's sitecustomize."""

import importlib.abc
import sys


class _QtWithoutDesktopSettings(importlib.abc.MetaPathFinder):
    """Qt crashes when it asks Wine for the desktop's colours, so it is told not to."""

    def find_spec(self, name, path, target=None):
        if name == "PySide6.QtWidgets":
            sys.meta_path.remove(self)
            from PySide6.QtGui import QGuiApplication

            QGuiApplication.setDesktopSettingsAware(False)


sys.meta_path.insert(0, _QtWithoutDesktopSettings())
