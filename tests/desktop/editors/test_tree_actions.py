import pytest
from PySide6.QtWidgets import QAbstractButton, QListWidget, QSpinBox, QTableView, QWidget

from fuelplan_gui.desktop.editors.nodes.tree_actions import tree_entries
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.tree import Node
from tests.desktop.driving import activate, click, named, show, trigger, type_into
from tests.desktop.editors.entering import (
    choose,
    click_cell,
    field,
    fill,
    node,
    node_at,
    paste,
    type_at,
    visible_text,
)


@pytest.fixture
def owner(qtbot, document):
    widget = show(qtbot, QWidget())
    tree_entries(document, widget)
    return widget


def run(owner, dialogs, action, work):
    def handle(dialog):
        activate(dialog)
        work(dialog)

    dialogs.expect(handle)
    trigger(owner, action)


def set_periods(dialog, count):
    type_into(named(dialog, "Periods", QSpinBox), str(count))


def can_build(dialog):
    return next(b for b in dialog.findChildren(QAbstractButton) if b.text() == "&Build").isEnabled()


def test_the_dialog_starts_from_the_present_tree(owner, document, dialogs):
    before = to_xml(document.instance)

    def work(dialog):
        assert "18 scenarios, 30 nodes" in visible_text(dialog)
        click(dialog, "Build")

    run(owner, dialogs, "new-tree", work)
    assert to_xml(document.instance) == before


def test_a_table_of_chances_is_repeated_and_leaves_out_what_cannot_happen(owner, document, dialogs):
    before = to_xml(document.instance)

    def work(dialog):
        grid = named(dialog, "Outcomes", QTableView)
        set_periods(dialog, 4)
        click_cell(grid, 1, 0)
        click(dialog, "Remove Outcome")
        click_cell(grid, 0, 0)
        paste("dry\t20\t\t1/3\nwet\t5\t\trest")
        click_cell(named(dialog, "Period", QListWidget), 1, 0)
        click_cell(grid, 2, 0)
        click(dialog, "Remove Outcome")
        click_cell(grid, 0, 0)
        paste("dry\t30\t\t70%\t0\nwet\t6\t\trest\t1")
        click(dialog, "Use for All Later Periods")
        # Wet is for ever, so a scenario is fixed by when it begins: period 1 to 4, or never.
        assert "5 scenarios, 14 nodes" in visible_text(dialog)
        click(dialog, "Build")

    run(owner, dialogs, "new-tree", work)
    assert (document.instance.horizon, len(document.instance.tree)) == (4, 14)
    assert node(document, "dry/dry/dry/dry") == Node("dry", 0.7, {"thermal-demand": 30})
    assert node_at(document, "wet/dry") is None
    document.history.undo()
    assert to_xml(document.instance) == before


def test_faults_and_limits_are_told_before_building(owner, document, dialogs):
    def work(dialog):
        grid = named(dialog, "Outcomes", QTableView)
        type_at(grid, 3, 0, "flood")
        assert 'Period 1: "flood" has no chance' in visible_text(dialog)
        type_at(grid, 3, 3, "0.1")
        assert "sum to 1.1" in visible_text(dialog) and not can_build(dialog)
        type_at(grid, 0, 3, "0.2")
        assert can_build(dialog)
        set_periods(dialog, 120)
        assert "at most 250,000 nodes" in visible_text(dialog) and not can_build(dialog)
        set_periods(dialog, 2)
        assert "C31, C32 and E31" in visible_text(dialog)
        click(dialog, "Cancel")

    run(owner, dialogs, "new-tree", work)
    assert document.history.count() == 0


def test_setting_adding_scaling_and_inheriting(owner, document, dialogs):
    document.select([node_at(document, "low"), node_at(document, "high/high")])

    def change(how, amount):
        def work(dialog):
            choose(dialog, "Parameter", "Production")
            choose(dialog, "Change", how)
            fill(dialog, {"Amount": amount}) if amount else click(dialog, "OK")

        run(owner, dialogs, "change-parameter", work)
        return [node(document, path).values.get("production") for path in ("low", "high/high")]

    assert change("Multiply by", "110%") == [46.2, 46.2]
    assert change("Set to", "0.1") == [0.1, 0.1]
    assert change("Add", "0.2") == [0.3, 0.3]
    assert change("Inherit again", "") == [None, None]
    assert document.history.count() == 4


def test_a_result_below_zero_is_refused_with_its_node(owner, document, dialogs):
    document.select(document.instance.tree.at_period(1))

    def work(dialog):
        choose(dialog, "Change", "Add")
        field(dialog, "Amount").insert("-1")
        assert "Now: 0 to 16.5\nAfter: -1 to 15.5" in visible_text(dialog)
        click(dialog, "OK")
        assert "At low the result would be -1" in visible_text(dialog)
        click(dialog, "Cancel")

    run(owner, dialogs, "change-parameter", work)
    assert document.history.count() == 0
