from fuelplan_gui.desktop.results.chart_panel import ChartPanel
from tests.desktop.driving import show
from tests.desktop.results.showing import give, node, solved_document
from tests.solved_cases import solved


def test_day_by_day_is_listed_only_for_a_plan_with_dated_cargoes(qtbot):
    document = solved_document("days")
    panel = show(qtbot, ChartPanel(document), (1000, 260))
    assert panel.choice.findText("Day by day") > 0
    document.select([node(document, "dry/dry/wet")])
    panel.choose("day-by-day")
    panel.view.draw()
    assert [text.get_text() for text in panel.view.figure.axes[0].texts] == ["Early", "Late"]
    instance, plan = solved("rt1207")
    document.reset(instance.copy())
    give(document, plan)
    assert (panel.choice.findText("Day by day"), panel.kind) == (-1, "stock-paths")
