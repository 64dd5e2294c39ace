"""A tree from three demands that may come in any period, for a study that has no history."""

import math
from collections.abc import Sequence
from dataclasses import replace

from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.edits.tree_builder import Outcome, Stage, branches_of, build_tree
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.outcome_recipe import OutcomeRecipe, RecipeOutcome
from fuelplan_gui.instance.quantity import Probability
from fuelplan_gui.instance.recipe import tree_digest
from fuelplan_gui.instance.tree import ROOT, Branch, ScenarioTree, shares
from fuelplan_gui.language import _

# That is 729 scenarios. Each further period would triple them, and change today's order little.
BRANCHING_PERIODS = 6
_THERMAL = "thermal-demand"
# Demands that were worked out have six digits, and older releases rounded them again each month.
_ROUNDING = 1e-4


def with_outcomes(study: Instance, outcomes: Sequence[Outcome], *, lasting: bool) -> Instance:
    """Give the study with a tree of those outcomes, which it keeps. Raises InputError."""
    stages = stages_of_outcomes(outcomes, study.horizon, lasting=lasting)
    study = replace(study, tree=ScenarioTree())
    apply(study, build_tree(study, stages))
    places = range(len(outcomes) if lasting else 0)
    kept = tuple(
        RecipeOutcome(
            each.name,
            each.values[_THERMAL],
            each.chance,
            tuple(each.chances.get(at, each.chance) for at in places),
        )
        for each in outcomes
    )
    return replace(study, outcome_recipe=OutcomeRecipe(kept, tree_digest(study.tree)))


def outcomes_of(study: Instance) -> OutcomeRecipe | None:
    """Give the outcomes that the tree was made from, unless it has been edited since."""
    if recipe := study.outcome_recipe:
        unedited = recipe.tree_digest == tree_digest(study.tree)
        return recipe if unedited and recipe.is_whole() else None
    found = outcomes_in_tree(study)
    nodes = study.tree.outcomes().values() if found else ()
    return None if any(each.terms or each.values.keys() - {_THERMAL} for each in nodes) else found


def branches_of_outcomes(recipe: OutcomeRecipe, periods: int) -> tuple[Branch, ...]:
    return branches_of(stages_of_recipe(recipe, periods))


def stages_of_recipe(recipe: OutcomeRecipe, periods: int) -> list[Stage]:
    outcomes = [
        Outcome(each.name, {_THERMAL: each.demand}, each.probability, dict(enumerate(each.after)))
        for each in recipe.outcomes
    ]
    return stages_of_outcomes(outcomes, periods, lasting=recipe.lasting)


def stages_of_outcomes(outcomes: Sequence[Outcome], periods: int, *, lasting: bool) -> list[Stage]:
    """If spells are `lasting`, an outcome's chances depend on the one before it.

    After the periods that branch, each scenario goes on with the demand that it can expect.
    """
    later = Stage(tuple(outcomes), conditional=lasting)
    stages = [Stage(tuple(outcomes)), *[later] * (min(periods, BRANCHING_PERIODS) - 1)]
    places = range(len(outcomes))
    chances = [shares(later.chances_after(previous)) for previous in places]
    expected = [outcome.values["thermal-demand"] for outcome in outcomes]
    while len(stages) < periods:
        expected = [sum(float(row[at]) * expected[at] for at in places) for row in chances]
        means = (
            Outcome(
                _("mean after {outcome}").format(outcome=outcomes[at].name),
                {"thermal-demand": float(f"{expected[at]:.6g}")},
                chances={previous: float(previous == at) for previous in places},
            )
            for at in places
        )
        stages.append(Stage(tuple(means), conditional=True))
    return stages


def outcomes_in_tree(study: Instance) -> OutcomeRecipe | None:
    """Read the outcomes from a tree that was saved before studies kept them.

    They count only if building from them gives the tree's own chances and demands. A tree that
    branches to its end could as well have been drawn by hand, and rolls on well without them.
    """
    tree = study.tree
    if study.horizon <= BRANCHING_PERIODS or tree.width(study.horizon) != tree.width(
        BRANCHING_PERIODS
    ):
        return None
    nodes: dict[str, int] = {}
    for period in range(1, BRANCHING_PERIODS):
        for node in tree.at_period(period):
            nodes.setdefault(tree[node].name, node)
    if not 1 < len(nodes) <= 3:
        return None

    def chances_after(parent: int) -> dict[str, Probability]:
        return {tree[child].name: tree[child].probability for child in tree.children(parent)}

    first, *later = map(chances_after, (ROOT, *nodes.values()))
    later = later if any(row != first for row in later) else []
    recipe = OutcomeRecipe(
        tuple(
            RecipeOutcome(
                name,
                study.values(node)[_THERMAL],
                first.get(name, 0.0),
                tuple(row.get(name, 0.0) for row in later),
            )
            for name, node in nodes.items()
        )
    )
    if recipe.is_whole() and _built_alike(study, ROOT, branches_of_outcomes(recipe, study.horizon)):
        return replace(recipe, tree_digest=tree_digest(tree))
    return None


def _built_alike(study: Instance, parent: int, branches: Sequence[Branch]) -> bool:
    tree, by_name = study.tree, {branch.node.name: branch for branch in branches}
    children = tree.children(parent)
    if len(children) != len(branches):
        return False
    for child in children:
        # The periods that do not branch are named in the language of the day.
        like = branches[0] if len(branches) == 1 else by_name.get(tree[child].name)
        if not (
            like
            and (len(branches) == 1 or like.node.probability == tree[child].probability)
            and math.isclose(
                study.values(child)[_THERMAL], like.node.values[_THERMAL], rel_tol=_ROUNDING
            )
            and _built_alike(study, child, like.children)
        ):
            return False
    return True
