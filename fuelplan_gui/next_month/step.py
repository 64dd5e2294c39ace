"""The one step from a study and a period's facts to the next study.

The window, the commands, Python and the outlook all take it, and differ only in how they get
their `Facts` and what they put `Ahead`.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal

from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.edits.three_outcomes import branches_of_outcomes, outcomes_of
from fuelplan_gui.instance.history import History
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.outcome_recipe import OutcomeRecipe
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.recipe import Recipe, tree_digest
from fuelplan_gui.instance.record import RecordedPeriod
from fuelplan_gui.instance.tree import Branch, ScenarioTree
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.language import _
from fuelplan_gui.next_month.carried_cargoes import CargoState, carry_cargoes
from fuelplan_gui.next_month.carried_rules import BrokenRule, SettledPenalty, carry_rules
from fuelplan_gui.next_month.facts import (
    Facts,
    keeps_history,
    stock_sum,
)
from fuelplan_gui.next_month.last_period import (
    LastPeriod,
    propose_last_period,
    with_last_period,
    with_means,
)
from fuelplan_gui.next_month.prices import Market, Priced, prices_of, with_market
from fuelplan_gui.next_month.recording import record_after, recorded_period

if TYPE_CHECKING:
    from fuelplan_gui.forecasting.building import Built


@dataclass(frozen=True)
class Ahead:
    """What the next study is given beyond the facts. By default it is only a period shorter.

    Its `tree` is the outcome's branch ("kept"), or is built anew from the study's history or
    outcomes ("new"), or is made of the branches given.
    """

    last: LastPeriod | None = None
    tree: Literal["kept", "new"] | tuple[Branch, ...] = "kept"
    market: Market = field(default_factory=Market)


@dataclass(frozen=True)
class NextStudy:
    study: Instance
    facts: Facts
    # What became of each cargo of the old study.
    cargoes: Mapping[str, CargoState]
    # No plan breaks a rule, but real deals may.
    broken_rules: tuple[BrokenRule, ...]
    penalties: tuple[SettledPenalty, ...]
    # The entry that was added to the record, if any.
    period: RecordedPeriod | None
    # How the tree came out, if it was built from the history.
    built: "Built | None"
    # Each price that changed: the old one and the new.
    new_prices: Mapping[Priced, tuple[float, float]]

    @property
    def penalty(self) -> float:
        return math.fsum(each.money for each in self.penalties)


def move_on(
    study: Instance,
    facts: Facts,
    ahead: Ahead | None = None,
    *,
    record: bool = True,
    check: bool = True,
) -> NextStudy:
    """Make the study for the next period. The study that is given is not changed.

    No plan is asked whether the facts were possible. With `check`, a new study that has errors
    raises InputError.
    """
    ahead = ahead or Ahead()
    refuse_to_move_on(study, facts.actual, facts.stock, shorter=ahead.last is None)
    carried = carry_cargoes(study, facts)
    rules = carry_rules(carried.rules, carried.fates, settle=facts.actual is not None)
    stock = max(0.0, stock_sum(study, facts).closing) if facts.stock is None else facts.stock
    shorter = replace(
        _without_first_period(study, carried.branches),
        initial_stock=stock,
        cargoes=carried.cargoes,
        rules=rules.left,
    )
    unpriced, built = _looking_ahead(study, shorter, facts.outcome, facts.actual, ahead)
    new, new_prices = unpriced, {}
    if ahead.market != Market():
        new = with_market(unpriced, ahead.market.without(facts.deals))
        old, now = prices_of(unpriced), prices_of(new)
        new_prices = {
            key: (old[key], now[key]) for key in now if old.get(key, now[key]) != now[key]
        }
    period = None
    if record and facts.actual is not None:
        period = recorded_period(study, facts, stock, math.fsum(p.money for p in rules.settled))
    new.record = record_after(study, period)
    new.what_ifs = _what_ifs_left(new)
    if check:
        refuse_errors(new)
    return NextStudy(
        new, facts, carried.states, rules.broken, rules.settled, period, built, new_prices
    )


def _what_ifs_left(new: Instance) -> tuple[WhatIf, ...]:
    """Move typed demands on with the study, and drop the what-ifs that are of the past."""
    return tuple(
        replace(each, demand=each.demand[1:])
        for each in new.what_ifs
        if len(each.demand) != 1 and all(new.cargo(name) for name, _days in each.late)
    )


def refuse_to_move_on(
    study: Instance, actual: float | None, stock: float | None, *, shorter: bool
) -> None:
    """Refuse what cannot be done. A command calls this before any time goes into solving."""
    if shorter and study.horizon < 2:
        raise InputError(_("Rolling forward needs at least 2 periods; none would be left."))
    for figure, message in (
        (actual, _("The latest value is {value}; expected 0 or more.")),
        (stock, _("The measured stock is {value}; expected 0 or more.")),
    ):
        if figure is not None and not 0 <= figure < math.inf:
            raise InputError(message.format(value=show_exact(figure)))


def builds_tree(study: Instance) -> bool:
    """Tell whether the tree is as its recipe made it, so that a new one loses nothing."""
    return (keeps_history(study) and study.tree_is_from_recipe()) or bool(outcomes_of(study))


def usual_ahead(study: Instance, *, new_tree: bool | None = None) -> Ahead:
    """Give what Next Month proposes for the periods ahead.

    A figure that it would ask for takes its mean over the horizon.
    """
    new_tree = builds_tree(study) if new_tree is None else new_tree
    last = with_means(study, propose_last_period(study, demands=not new_tree))
    return Ahead(last, "new" if new_tree else "kept")


def outline(study: Instance, facts: Facts, last: LastPeriod | None) -> Instance:
    """Give next period's study without its demands, so that its cargoes can be priced first."""
    carried = carry_cargoes(study, facts)
    new = replace(
        _without_first_period(study, carried.branches),
        cargoes=carried.cargoes,
        rules=carry_rules(carried.rules, carried.fates, settle=True).left,
    )
    if last is None:
        return new
    blank = LastPeriod(demands=dict.fromkeys(last.demands, 0.0), offer=last.offer)
    return with_last_period(study, new, blank, branch=bool(last.demands))


def _without_first_period(study: Instance, branches: tuple[Branch, ...]) -> Instance:
    return replace(
        study,
        periods=study.periods[1:],
        calendar=study.calendar and study.calendar.moved(1),
        tree=ScenarioTree(branches),
    )


def _looking_ahead(
    old: Instance, new: Instance, outcome: int, actual: float | None, ahead: Ahead
) -> tuple[Instance, "Built | None"]:
    """`new` follows `old`, with the outcome's branch. Give it its last period and its tree."""
    if ahead.last:
        new = with_last_period(old, new, ahead.last, branch=ahead.tree == "kept")
    dated = actual is not None and keeps_history(old)
    if actual is not None and dated:
        new = replace(new, history=_history_with(old, actual))
    if ahead.tree == "kept":
        if ahead.last or new.tree.with_terms():
            return new, None
        # Keeping one branch is no edit by hand.
        new = _with_recipes_of(old, new)
        if (kept := new.outcome_recipe) and kept.is_whole():
            following = _recipe_after(kept, old.tree[outcome].name)
            new = replace(new, outcome_recipe=replace(following, tree_digest=kept.tree_digest))
        return new, None
    given = None if isinstance(ahead.tree, str) else ahead.tree
    if outcomes := outcomes_of(old):
        outcomes = _recipe_after(outcomes, old.tree[outcome].name)
        tree = ScenarioTree(given or branches_of_outcomes(outcomes, new.horizon))
        stamped = replace(outcomes, tree_digest=tree_digest(tree))
        return replace(new, tree=tree, outcome_recipe=stamped), None
    if given:
        new = replace(new, tree=ScenarioTree(given))
        if actual is not None and dated:
            new.recipe = replace(_next_recipe(old, new, actual), tree_digest=tree_digest(new.tree))
        return new, None
    if actual is None or not dated:
        raise InputError(_("The study keeps no history. Build its tree from one first."))
    built = _built_from_history(old, new, actual, restore_horizon=bool(ahead.last))
    return built.instance, built


def _recipe_after(recipe: OutcomeRecipe, outcome: str) -> OutcomeRecipe:
    names = [each.name for each in recipe.outcomes]
    return recipe.following(names.index(outcome)) if outcome in names else recipe


def _with_recipes_of(old: Instance, new: Instance) -> Instance:
    """Let a recipe that made the old study's tree count as having made the new study's."""
    if old.recipe or old.outcome_recipe:
        was, now = tree_digest(old.tree), tree_digest(new.tree)
        if old.recipe and old.recipe.tree_digest == was:
            new = replace(new, recipe=replace(old.recipe, tree_digest=now))
        if old.outcome_recipe and old.outcome_recipe.tree_digest == was:
            new = replace(new, outcome_recipe=replace(old.outcome_recipe, tree_digest=now))
    return new


def _built_from_history(
    old: Instance, new: Instance, actual: float, *, restore_horizon: bool
) -> "Built":
    # The forecast's libraries are slow to load, and most analyses never need them.
    from fuelplan_gui.forecasting.building import build

    assert old.recipe and new.history
    if restore_horizon:
        missing = len(old.recipe.branches) - new.horizon
        new = replace(new, periods=new.periods + new.periods[-1:] * missing)
    # An edited tree is handed over, so that the planner is told what goes with it.
    tree = ScenarioTree() if old.tree_is_from_recipe() else new.tree
    bare = replace(new, tree=tree, recipe=None, outcome_recipe=None)
    assert bare.history
    return build(bare, bare.history, _next_recipe(old, new, actual))


def _next_recipe(old: Instance, new: Instance, actual: float) -> Recipe:
    assert old.recipe and new.calendar
    branches = (old.recipe.branches + (1,) * new.horizon)[: new.horizon]
    return replace(old.recipe, start=new.calendar.start, branches=branches, latest=actual)


def _history_with(study: Instance, actual: float) -> History:
    """Add period 1's value to the history.

    The value before it is added too, if only the recipe had it.
    """
    history, recipe, calendar = study.history, study.recipe, study.calendar
    assert history and recipe and calendar
    ended = calendar.start
    if recipe.latest is not None and recipe.start == ended and history.value_before(ended) is None:
        history = history.with_value(Calendar(ended, history.step).first_day(0), recipe.latest)
    return history.with_value(ended, actual)
