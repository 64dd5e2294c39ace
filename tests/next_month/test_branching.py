"""A kept tree whose last periods do not branch must not dwindle to one scenario."""

from dataclasses import replace

import pytest

from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.edits.three_outcomes import outcomes_of, with_outcomes
from fuelplan_gui.instance.edits.tree_builder import Outcome
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.next_month.facts import Facts
from fuelplan_gui.next_month.last_period import propose_last_period
from fuelplan_gui.next_month.step import Ahead, move_on, usual_ahead

AFTER_WET, AFTER_DRY = (0.8, 0.2), (0.3, 0.7)


def guided(first, periods=8):
    outcomes = [
        Outcome(name, {"thermal-demand": demand}, first[at], {0: AFTER_WET[at], 1: AFTER_DRY[at]})
        for at, (name, demand) in enumerate((("wet", 10), ("dry", 60)))
    ]
    instance = Instance(initial_stock=5000, periods=(Period(),) * periods)
    return with_outcomes(instance, outcomes, lasting=True)


def rolled(instance, outcome, **demands):
    last = propose_last_period(instance)
    last = replace(last, demands={**last.demands, **demands})
    facts = Facts(instance.tree.find([outcome]), 0, {})
    return move_on(instance, facts, Ahead(last)).study


def figures(instance):
    tree, chances = instance.tree, instance.tree.probabilities()
    return {
        (*tree.path(node), name): figure
        for node in tree.outcomes()
        for name, figure in (
            ("chance", chances[node]),
            ("demand", instance.values(node)["thermal-demand"]),
        )
    }


@pytest.mark.parametrize("periods", [1, 3, 8])
@pytest.mark.parametrize("saved_by", ["this release", "a release that kept no outcomes"])
def test_a_guided_tree_becomes_the_one_that_the_guide_would_make_then(periods, saved_by):
    instance = guided((0.5, 0.5), periods)
    if saved_by != "this release":
        periods = max(2, periods)
        instance = replace(guided((0.5, 0.5), periods), outcome_recipe=None)
    for outcome, chances in (("dry", AFTER_DRY), ("wet", AFTER_WET), ("dry", AFTER_DRY)):
        instance = from_xml(to_xml(instance))
        facts = Facts(instance.tree.find([outcome]), 0, {})
        instance = move_on(instance, facts, usual_ahead(instance)).study
        assert figures(instance) == pytest.approx(figures(guided(chances, periods)))


@pytest.mark.parametrize("keeps_outcomes", [True, False])
def test_an_edited_guided_tree_keeps_its_edit_and_still_grows(keeps_outcomes):
    instance = guided((0.5, 0.5))
    if not keeps_outcomes:
        instance.outcome_recipe = None
    key = instance.tree.find(["dry", "wet"])
    edited = {**instance.tree[key].values, "production": 7}
    instance.tree[key] = replace(instance.tree[key], values=edited)
    assert outcomes_of(instance) is None
    instance = rolled(instance, "dry")
    assert instance.values(instance.tree.find(["wet"]))["production"] == 7
    assert figures(instance) == pytest.approx(figures(guided(AFTER_DRY)), rel=1e-4)


def test_a_fan_is_split_again_about_the_demand_that_was_expected():
    instance = from_xml(
        b"""<fuelplan version="1" initial-stock="500"><periods><period/><period/></periods><tree>
        <node name="low" probability="0.5" thermal-demand="10">
          <node name="a" probability="1" thermal-demand="30"/></node>
        <node name="high" probability="0.5" thermal-demand="30">
          <node name="b" probability="1" thermal-demand="50"/></node></tree></fuelplan>"""
    )
    assert propose_last_period(instance).demands == {"a": None, "b": None}
    found = figures(rolled(instance, "high", a=0, b=80))
    assert {key[:-1]: each for key, each in found.items() if key[-1] == "demand"} == {
        ("low",): 50 * 10 / 20,
        ("high",): 50 * 30 / 20,
        ("low", "a"): 80 * 30 / 40,
        ("high", "b"): 80 * 50 / 40,
    }
