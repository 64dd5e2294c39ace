"""What is typed takes effect, or the planner is told."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from PySide6.QtWidgets import QLineEdit

from fuelplan_gui.analysis.cautions import cautions_of
from fuelplan_gui.desktop.editors.cargoes.editor import CargoEditor
from fuelplan_gui.desktop.editors.nodes.inspector import Inspector
from fuelplan_gui.desktop.editors.setup.editor import SetupEditor
from fuelplan_gui.desktop.editors.setup.notices import OverriddenNotice
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.formats.xml_reader import from_xml, load
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.edits.value_edits import set_on_nodes, set_on_periods
from fuelplan_gui.instance.instance import Period
from fuelplan_gui.solving.search import search
from tests.desktop.driving import click, show
from tests.desktop.editors.entering import type_at
from tests.solving.sketches import sketch

TREE = """<node name="wet" probability="3/4" thermal-demand="10"/>
          <node name="dry" probability="1/4" thermal-demand="50"/>"""


def demands(document):
    study = document.instance
    return [study.values(node)["thermal-demand"] for node in study.tree.at_period(1)]


def test_a_drought_that_every_node_overrides_draws_a_warning():
    (problem,) = check(load(Path(__file__).with_name("typed_drought.xml")))
    assert (problem.severity, problem.place.attribute) == ("warning", "thermal-demand")
    assert "has no effect: every node there has its own" in problem.message


@pytest.mark.parametrize(("column", "typed", "warned"), [(0, 70, False), (1, 70, True)])
def test_a_plain_default_draws_none(column, typed, warned):
    study = sketch(TREE, general='initial-stock="60"')
    apply(study, set_on_periods(study, {column: {"thermal-demand": typed}}))
    assert bool(check(study)) == warned
    assert ("no-effect" in [each.kind for each in cautions_of(study, search(study))]) == warned


@pytest.mark.parametrize("column", [0, 1])
@pytest.mark.parametrize(
    ("button", "expected"),
    [
        ("Give It to the Nodes", [40, 40]),
        ("Scale the Nodes to It", [20, 100]),
        ("Remove It", [10, 50]),
    ],
)
def test_set_up_shows_what_the_nodes_hold_and_offers_to_apply(qtbot, column, button, expected):
    document = Document(sketch(TREE))
    editor = show(qtbot, SetupEditor(document))
    row = editor.grid.cells.rows.index("thermal-demand")
    assert editor.grid.cells.cell(row, 1).display == "10–50"
    type_at(editor.grid, row, column, "40")
    assert "has no effect" in editor.findChild(OverriddenNotice).text.text()
    click(editor, button)
    assert demands(document) == expected and not list(document.problems)


def test_the_warning_follows_an_edit_of_one_node():
    document = Document(replace(sketch(TREE), periods=(Period(values={"thermal-demand": 70}),)))
    wet = document.instance.tree.find(["wet"])
    document.edit("", set_on_nodes(document.instance, {wet: {"thermal-demand": None}}))
    assert not list(document.problems)
    document.history.undo()
    assert len(list(document.problems)) == 1


@pytest.mark.parametrize(
    ("answer", "step", "figure"),
    [
        ("Convert", "week", 85000 * 7 / 30.4375),
        ("Keep the Figures", "week", 85000),
        ("Cancel", "month", 85000),
    ],
)
def test_months_become_weeks_only_after_a_question(qtbot, dialogs, answer, step, figure):
    study = sketch(TREE, defaults='other-demand="85000" stock-max="900"')
    document = Document(replace(study, calendar=Calendar(date(2027, 3, 1))))
    choice = show(qtbot, SetupEditor(document)).calendar.step
    dialogs.answer(answer)
    choice.setCurrentIndex(2)
    choice.activated.emit(2)
    study = document.instance
    assert study.calendar.step == choice.value() == step
    assert study.defaults == pytest.approx({"other-demand": figure, "stock-max": 900}, rel=1e-5)
    assert demands(document)[1] == pytest.approx(50 * figure / 85000, rel=1e-5)


def test_the_inspector_shows_nothing_of_the_study_before(qtbot, document):
    def shown(inspector):
        document.select(document.instance.tree.at_period(1)[:1])
        fields = filter(QLineEdit.isVisible, inspector.findChildren(QLineEdit))
        return {field.accessibleName(): field.placeholderText() for field in fields}

    inspector = show(qtbot, Inspector(document))
    assert shown(inspector)["Increase cost"] == "1000"
    document.reset(sketch(TREE))
    assert "1000" not in shown(inspector).values()


@pytest.mark.parametrize(
    ("attribute", "words"),
    [("shortfall-cost", 'until "Shortfall limit" is above 0'), ("price-index", "has a premium")],
)
def test_a_figure_that_needs_another_says_so(qtbot, attribute, words):
    document, said = Document(sketch(TREE)), []
    document.parameters.add(attribute)
    document.said.connect(said.append)
    editor = show(qtbot, SetupEditor(document))
    type_at(editor.grid, editor.grid.cells.rows.index(attribute), 0, "5")
    assert words in said[-1]


@pytest.mark.parametrize("dry", ['<terms cargo="A" price="9"/>', ""])
def test_typing_a_price_that_every_node_overrides_tells_the_planner(qtbot, dialogs, dry):
    study = from_xml(
        f"""<fuelplan version="1" initial-stock="5"><periods><period/></periods>
        <cargoes><import id="A" period="1" price="7" sizes="5"/></cargoes>
        <tree><node name="wet" probability="0.5"><terms cargo="A" price="6"/></node>
        <node name="dry" probability="0.5">{dry}</node></tree></fuelplan>""".encode()
    )
    grid = show(qtbot, CargoEditor(Document(study))).grid
    if dry:
        dialogs.answer("OK")
    type_at(grid, 0, grid.cells.keys.index("price"), "8")
    assert ["has no effect" in each for each in dialogs.messages] == [True] * bool(dry)
