from dataclasses import replace

import pytest
from PySide6.QtGui import QPainter

from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.quantity import Quotient
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree
from fuelplan_gui.solving.search import search


def in_cubic_metres(periods):
    below = ()
    for _period in range(periods):
        below = tuple(
            Branch(Node(name, Quotient(1, 3), {"thermal-demand": demand}), below)
            for name, demand in (("wet", 0.0), ("normal", 25_000.0), ("average", 170_000.0))
        )
    instance = Instance(periods=(Period(),) * periods, tree=ScenarioTree(below))
    return replace(instance, initial_stock=1_295_000)


@pytest.mark.parametrize("periods", [3, 4, 5, 6])
def test_no_name_or_figure_is_cut_short_on_a_laptop(hands_on, monkeypatch, periods):
    hands = hands_on(Document(in_cubic_metres(periods)))
    drawn, draw = [], QPainter.drawText
    monkeypatch.setattr(
        QPainter, "drawText", lambda *given: (drawn.append(given[-1]), draw(*given))
    )
    hands.canvas.viewport().grab()
    hands.show_plan(search(hands.document.instance))
    hands.canvas.viewport().grab()
    assert {"normal", "average"} <= set(drawn)
    assert {text for text in drawn if "…" in text} == set()
