"""A slow way to play a period with Next Month's own step, to which the player is held."""

from dataclasses import replace

from fuelplan_gui.instance.tree import Branch, ScenarioTree
from fuelplan_gui.next_month.facts import (
    demand_of,
    nearest_outcome,
)
from fuelplan_gui.next_month.step import (
    _looking_ahead,
    _with_recipes_of,
    _without_first_period,
    usual_ahead,
)


def revealed(study, actual):
    """Give the study once its first period's value is known, before anything is done about it.

    That period is certain, and the next study's periods follow it. Solve it, and `move_on` with
    nothing ahead gives the next study.
    """
    ahead, outcome = usual_ahead(study), nearest_outcome(study, actual)
    first = study.tree.branch(outcome)
    shorter = replace(_without_first_period(study, first.children), cargoes=(), rules=())
    later = _looking_ahead(study, shorter, outcome, actual, ahead)[0]
    values = {**first.node.values, "thermal-demand": demand_of(study, actual)}
    certain = Branch(replace(first.node, probability=1.0, values=values), later.tree.branches())
    added = (replace(each, period=each.period + 1) for each in later.cargoes)
    whole = replace(
        later,
        periods=(study.periods[0], *later.periods),
        calendar=study.calendar,
        cargoes=(*study.cargoes, *added),
        rules=study.rules,
        tree=ScenarioTree([certain]),
    )
    return _with_recipes_of(later, whole)
