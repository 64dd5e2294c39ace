"""The sample season is the tour of the product, so it must show every feature at work."""

import re

import fuelplan_gui
from fuelplan_gui.formats.xml_attributes import ATTRIBUTES, SCHEMA_LOCATION
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.shipped import SAMPLE_DATA
from fuelplan_gui.solving.search import search

SEASON = SAMPLE_DATA / "season.xml"


# Its tree is drawn, not built from a history or from three outcomes.
OF_A_BUILT_TREE = {"history", "recipe", "hydro", "outcomes", "outcome"}
# These are questions about a study, and no part of its model.
WHAT_IFS = {"what-if", "late", "set"}
# Its calendar names the periods, the index values the final stock, and no caution stands.
NOT_NEEDED = {"label", "final-stock-value", "dismissed-cautions", "assumed", SCHEMA_LOCATION}


def test_it_uses_the_whole_model_and_says_that_it_is_invented():
    text, tags = SEASON.read_text(encoding="utf-8"), ATTRIBUTES.keys() - OF_A_BUILT_TREE - WHAT_IFS
    assert set(re.findall(r"<([\w-]+)", text)) >= {*tags, "implies"}
    attributes = {name for tag in tags for name in ATTRIBUTES[tag]}
    assert set(re.findall(r'([\w-]+)="', text)) >= attributes - NOT_NEEDED
    assert "invented" in load(SEASON).notes
    assert check(load(SEASON)) == []


def test_its_plan_has_changes_later_orders_and_fuel_not_taken():
    plan = search(load(SEASON))
    assert plan.status == "optimal"
    assert any(node.delayed for node in plan.nodes.values())
    assert any(node.cancelled for node in plan.nodes.values())
    assert any(order.decided_at for order in plan.orders)
    assert any(node.tolerance_used for node in plan.nodes.values())
    assert 0 < sum(leaf.probability for leaf in plan.scenarios().values() if leaf.penalty) < 0.5


def test_planning_on_its_tree_beats_planning_for_any_one_case():
    analysis = fuelplan_gui.analyze(load(SEASON), jobs=1)
    assert analysis.vss > 0.01 * analysis.objective
    assert all(case.extra_cost != 0 for case in analysis.case_plans)
