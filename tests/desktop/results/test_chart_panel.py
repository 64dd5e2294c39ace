import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolTip

from fuelplan_gui.desktop.results import chart_panel
from fuelplan_gui.desktop.results.chart_panel import ChartPanel
from fuelplan_gui.desktop.results.timeline import CargoTimeline
from fuelplan_gui.desktop.widgets.actions import refresh_actions
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.edits.steps import Remove, SetFields
from tests.desktop.driving import set_initial_stock, show, trigger
from tests.desktop.results.showing import give, node, solved_document
from tests.solved_cases import drawn, key_of, part, plan_named

LEFT = Qt.MouseButton.LeftButton


def redrawn(qtbot, panel):
    return qtbot.waitSignal(panel.view.drawn, timeout=60_000)


def texts_of(panel):
    return [text.get_text() for text in panel.view.figure.axes[0].texts]


@pytest.fixture
def panel(qtbot):
    shown = show(qtbot, ChartPanel(solved_document()), (1000, 260))
    shown.view.draw()
    return shown


def test_demand_until_there_is_a_plan(qtbot, document):
    panel = ChartPanel(document)
    with redrawn(qtbot, panel):
        show(qtbot, panel, (1000, 260))
    assert panel.view.figure.axes[0].get_ylabel() == "Total demand"
    with redrawn(qtbot, panel):
        document.edit("", [SetFields({"defaults": {"other-demand": 100}})])
    assert part(panel.view.figure.axes[0], "expected").get_ydata()[0] == pytest.approx(109.3)
    document.history.undo()
    with redrawn(qtbot, panel):
        give(document, plan_named("rt1207"))
    assert panel.choice.currentText() == "Stock paths"
    assert "Cancellation" in key_of(panel.view.figure.axes[0])


def test_pointing_names_a_path_and_clicking_selects_it(qtbot, panel):
    view, document = panel.view, panel.document
    last = node(document, "high/high/high")
    end = view.position_of(17, 3).toPoint()
    QTest.mouseMove(view, end - QPoint(1, 0))
    QTest.mouseMove(view, end)
    qtbot.waitUntil(lambda: "high/high/high<br>Probability: 4%" in QToolTip.text())
    before = view.grab().toImage()
    with redrawn(qtbot, panel):
        QTest.mouseClick(view, LEFT, pos=end)
    assert (document.selection, document.current) == ({last}, last)
    top = view.position_of(6, 3).toPoint()
    QTest.mouseClick(view, LEFT, Qt.KeyboardModifier.ControlModifier, top)
    assert document.selection == {last, node(document, "average/low/average")}
    assert view.grab().toImage() != before
    QTest.mouseClick(view, LEFT, pos=QPoint(3, 3))
    assert not document.selection


def test_a_selected_node_is_drawn_and_saved_with_the_chart(qtbot, panel):
    with redrawn(qtbot, panel):
        panel.document.select([node(panel.document, "average")])
    assert key_of(panel.view.figure.axes[0])[0] == "Selected: average (30%)"
    assert "Selected: average (30%)" in key_of(drawn(panel.view.drawing_on_show())[0])


def test_zooming_by_a_box_and_by_keys(qtbot, panel):
    view, whole = panel.view, panel.view.figure.axes[0].get_xlim()
    # Today's stock is 80, and high/high/high ends at 100.
    with redrawn(qtbot, panel):
        QTest.mousePress(view, LEFT, pos=view.position_of(17, 0).toPoint())
        QTest.mouseRelease(view, LEFT, pos=view.position_of(17, 3).toPoint())
    assert view.figure.axes[0].viewLim.extents == pytest.approx([0, 80, 3, 100], abs=0.3)
    assert not panel.document.selection
    with redrawn(qtbot, panel):
        QTest.keyClicks(view, "+")
        panel.document.select([node(panel.document, "low")])
    assert view.figure.axes[0].viewLim.width == pytest.approx(3 / 1.3, abs=0.05)
    with redrawn(qtbot, panel):
        panel.document.select([])
        trigger(panel, "whole-chart")
    assert view.figure.axes[0].get_xlim() == whole


def test_the_tab_is_named_after_the_chart(qtbot, window):
    charts = window.workbench.charts
    tabs = charts.parentWidget().parentWidget()
    assert tabs.tabText(tabs.indexOf(charts)) == "Demand paths"
    charts.choose("cost-by-scenario")
    assert tabs.tabText(tabs.indexOf(charts)) == "Cost by scenario"


def test_an_edit_keeps_the_chart_but_marks_it(qtbot, panel):
    document = panel.document
    with qtbot.assertNotEmitted(panel.view.drawn, wait=100):
        document.edit("", [Remove(node(document, "high"))])
    assert panel.notice.text().startswith("Out of date")
    assert len(panel.view.traces.points) == 18
    refresh_actions(panel)
    assert not panel.findChild(QAction, "save-chart").isEnabled()
    QTest.mouseClick(panel.view, LEFT, pos=panel.view.position_of(17, 3).toPoint())
    assert not document.selection
    document.history.undo()
    assert panel.notice.text() == ""


def test_choosing_and_saving(qtbot, panel, dialogs, tmp_path):
    with redrawn(qtbot, panel):
        QTest.keyClick(panel.choice, Qt.Key.Key_Down)
    assert "Middle 90%" in key_of(panel.view.figure.axes[0])
    with redrawn(qtbot, panel):
        QTest.keyClick(panel.choice, Qt.Key.Key_End)
    assert panel.choice.currentText() == "Cost distribution"
    dialogs.choose_file(tmp_path / "risk.svg")
    trigger(panel, "save-chart")
    assert "Worst 10%" in (tmp_path / "risk.svg").read_text(encoding="utf-8")


def test_a_hidden_chart_waits_to_be_shown(qtbot):
    panel = ChartPanel(solved_document())
    with qtbot.assertNotEmitted(panel.view.drawn, wait=50):
        panel.choose("cost-by-scenario")
    with redrawn(qtbot, panel):
        show(qtbot, panel)


def test_the_timeline_has_chances_only_while_the_plan_is_current(qtbot):
    document = solved_document()
    timeline = show(qtbot, CargoTimeline(document), (1000, 400))
    timeline.view.draw()
    assert "94%" in texts_of(timeline)
    with qtbot.waitSignal(document.reveal_requested) as revealed:
        corners = timeline.view.position_of(3, 0) + timeline.view.position_of(3, 2)
        QTest.mouseClick(timeline.view, LEFT, pos=(corners / 2).toPoint())
    assert (revealed.args[0].part, revealed.args[0].key) == ("cargo", 3)
    with redrawn(qtbot, timeline):
        set_initial_stock(document, 90)
    assert "C22" in texts_of(timeline)
    assert "94%" not in texts_of(timeline)


def test_the_timeline_scrolls_through_many_cargoes(qtbot, document):
    timeline = show(qtbot, CargoTimeline(document), (1000, 400))
    cargoes = tuple(Cargo(f"ship {number}", sizes=(1,)) for number in range(500))
    document.edit("", [SetFields({"cargoes": cargoes})])
    QTest.keyClick(timeline.scroll_bar, Qt.Key.Key_End)
    timeline.view.draw()
    assert "ship 499" in texts_of(timeline)
    document.edit("", [SetFields({"cargoes": ()})])
    assert timeline.view.message == "There are no cargoes yet."


def test_a_first_plan_waits_but_the_last_does_not(qtbot, document, monkeypatch):
    assert chart_panel._PAUSE_WHILE_IMPROVING_MS > 0
    monkeypatch.setattr(chart_panel, "_PAUSE_WHILE_IMPROVING_MS", 600_000)
    panel = show(qtbot, ChartPanel(document))
    qtbot.waitUntil(lambda: panel.view.figure is not None and not panel.view.wait_left())
    give(document, plan_named("rt1207"), final=False)
    assert panel.view.wait_left() > 0
    give(document, plan_named("rt1207"))
    assert panel.view.wait_left() == 0
    qtbot.waitUntil(lambda: panel.view.traces is not None)


def test_a_saved_timeline_has_the_cargoes_that_are_scrolled_away(
    qtbot, document, dialogs, tmp_path
):
    timeline = show(qtbot, CargoTimeline(document), (1000, 300))
    cargoes = tuple(Cargo(f"ship {number}", sizes=(1,)) for number in range(15))
    document.edit("", [SetFields({"cargoes": cargoes})])
    dialogs.choose_file(tmp_path / "timeline.svg")
    trigger(timeline, "save-timeline")
    assert "ship 14" in (tmp_path / "timeline.svg").read_text(encoding="utf-8")
