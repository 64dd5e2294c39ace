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


def pytest_configure(config):
    """As a pytest plug-in, this skips the tests that need python-calamine, which does not load."""
    import pytest

    def skip_if_calamine(report):
        told = report.longreprtext + "".join(text for _title, text in report.sections)
        if report.failed and "importing _python_calamine" in told:
            report.outcome, report.longrepr = "skipped", (report.nodeid, 0, "needs calamine")
        return report

    class Plugin:
        @pytest.hookimpl(wrapper=True, tryfirst=True)
        def pytest_runtest_makereport(self):
            return skip_if_calamine((yield))

        @pytest.hookimpl(wrapper=True, tryfirst=True)
        def pytest_make_collect_report(self):
            return skip_if_calamine((yield))

    config.pluginmanager.register(Plugin())
