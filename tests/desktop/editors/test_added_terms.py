"""Optional parameters and contract terms: out of sight until added, and then like any other."""

import pytest
from PySide6.QtWidgets import QApplication

from fuelplan_gui.desktop.editors.nodes.inspector import Inspector
from fuelplan_gui.desktop.editors.nodes.node_table import NodeTable
from fuelplan_gui.desktop.editors.rules.editor import RuleEditor
from fuelplan_gui.desktop.editors.setup.editor import SetupEditor
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.instance.prices import price_at
from tests.desktop.driving import activate, click, show, trigger
from tests.desktop.editors.entering import (
    choose,
    click_cell,
    column_names,
    field,
    fill,
    node,
    node_at,
    paste,
    row_names,
    text_at,
    type_keys,
    visible_text,
)
from tests.known_cases import load_case

OPTIONAL = ("Emergency price", "Disposal price", "Price index", "Berths")


def test_a_parameter_shows_in_every_editor_only_once_it_is_added(qtbot, document):
    document.select([node_at(document, "low")])
    editors = [show(qtbot, kind(document)) for kind in (SetupEditor, NodeTable, Inspector)]
    setup, table, inspector = editors

    def shown():
        views = row_names(setup.grid), column_names(table.grid), visible_text(inspector)
        return [[name for name in OPTIONAL if name in view] for view in views]

    assert shown() == [[]] * 3
    trigger(inspector, "add-emergency-price")
    assert shown() == [["Emergency price"]] * 3
    assert text_at(setup.grid, row_names(setup.grid).index("Emergency price"), 0) == "not possible"
    type_keys("900\n")
    assert node(document, "low").values["emergency-price"] == 900
    activate(table)
    trigger(table, "add-berths")
    type_keys("1.5\n")
    assert "berths" not in node(document, "low").values
    document.reset(load_case("take-or-pay"))
    document.select([node_at(document, "dry")])
    assert shown() == [["Price index"]] * 3


@pytest.mark.parametrize("curve", ["500\n510\n525", "500\t510\t525"])
def test_pasting_a_forward_curve_prices_every_offer_anew(qtbot, document, curve):
    instance = document.instance
    instance.cargoes = tuple(cargo.with_premium(4.0) for cargo in instance.cargoes)
    setup = show(qtbot, SetupEditor(document))
    trigger(setup, "add-price-index")
    paste(curve)
    prices = {
        cargo.period: price_at(instance, cargo, instance.tree.at_period(cargo.period)[0])
        for cargo in instance.cargoes
    }
    assert prices == {1: 504, 2: 514, 3: 529}
    document.history.undo()
    assert "price-index" not in instance.parameters_given()


def test_a_new_curve_says_that_nodes_keep_their_own_index(qtbot):
    document = Document(load_case("take-or-pay"))
    setup, said = show(qtbot, SetupEditor(document)), []
    document.said.connect(said.append)
    click_cell(setup.grid, row_names(setup.grid).index("Price index"), 1)
    paste("100")
    assert said == ["2 nodes have a figure of their own there, and keep it."]


def test_the_final_stocks_value_and_premium_clear_each_other_in_one_undo_step(qtbot):
    document = Document(load_case("take-or-pay"))
    setup, instance = show(qtbot, SetupEditor(document)), document.instance
    assert field(setup, "Final stock value").text() == ""
    fill(setup, {"Final stock value": "0"})
    assert (instance.final_stock_value, instance.final_stock_premium) == (0, None)
    fill(setup, {"Final stock value": "70", "Or index plus": "0"})
    assert (instance.final_stock_value, instance.final_stock_premium) == (0, 0)
    document.history.undo()
    assert (instance.final_stock_value, instance.final_stock_premium) == (70, None)


def test_a_volume_rule_is_built_as_a_sentence_beside_the_other_kinds(qtbot, document):
    editor = show(qtbot, RuleEditor(document), (1100, 400))
    click(editor, 'Add "If" Rule')
    click(editor, "Add Volume Rule")
    type_keys("50\t90\t12\n")
    choose(editor, "Rule 2, cargo 1", "C21")
    click(editor, "Add a cargo to rule 2")
    choose(editor, "Rule 2, cargo 2", "C31")
    sentence = "Take from 50 to 90 in all of C21 and C31, or pay 12 for each unit short of 50"
    assert document.instance.rules[1].sentence() == sentence
    click(editor, "Delete rule 1")
    QApplication.processEvents()
    assert field(editor, "Penalty of rule 1").text() == "12"
