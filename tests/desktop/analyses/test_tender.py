"""From a tender's file to a ranked award, with the mouse."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from fuelplan_gui.formats.xml_reader import load
from tests.desktop.analyses.test_pages import rows_of
from tests.desktop.driving import click, named
from tests.formats.tables.making import FILES

# The file's name and the Open button, which the test gives without the mouse.
CLICKS_TO_CHOOSE_A_FILE = 2


class ClickCounter(QObject):
    clicks = 0

    def eventFilter(self, target, event):
        self.clicks += isinstance(target, QWidget) and event.type() == QEvent.Type.MouseButtonPress
        return False


def click_at(widget, area):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=area.center())


def test_a_tender_is_ranked_in_at_most_ten_clicks(qtbot, editor, document, dialogs, findings):
    document.reset(load(FILES / "two_ships.xml"))
    cargoes, counter = editor.workbench.cargoes, ClickCounter()

    def answer(dialog):
        for caption in ("On offer", "One", "Import"):
            qtbot.waitUntil(lambda: not dialog.busy)
            click(dialog, caption)

    dialogs.choose_file(FILES / "tender.csv")
    dialogs.expect(answer)
    QApplication.instance().installEventFilter(counter)
    tabs = cargoes.parentWidget().parentWidget()
    bar = tabs.tabBar()
    click_at(bar, bar.tabRect(tabs.indexOf(cargoes)))
    menu = named(cargoes, "Import Tender").menu()
    QTimer.singleShot(0, lambda: click_at(menu, menu.actionGeometry(menu.actions()[0])))
    click(cargoes, "Import Tender")
    page = editor.workbench.analyses.pages["offers"]
    qtbot.waitUntil(page.isVisible, timeout=20000)
    QApplication.instance().removeEventFilter(counter)

    findings(page)
    assert 6 <= counter.clicks <= 10 - CLICKS_TO_CHOOSE_A_FILE
    tender = {cargo.id for cargo in document.instance.cargoes if cargo.supplier}
    assert len(tender) == 5 and tender <= {row[0] for row in rows_of(page.view.tables[0])}
    assert len(tender & {order.cargo for order in document.plan.todays_orders}) == 1
