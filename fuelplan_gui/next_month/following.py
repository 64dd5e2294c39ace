"""Moving on where the plan is taken to have been followed: `advance`, as a command or in Python."""

import math
from dataclasses import dataclass, replace

from fuelplan_gui.instance.edits.three_outcomes import outcomes_of
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.language import _
from fuelplan_gui.next_month.facts import (
    as_planned,
    keeps_history,
    outcome_named,
    with_history_dated,
)
from fuelplan_gui.next_month.step import NextStudy, move_on, refuse_to_move_on, usual_ahead
from fuelplan_gui.solving.plan import Plan


class EditedTree(InputError):
    """The tree is not as its recipe made it, and may only be replaced if the planner says so."""


@dataclass(frozen=True)
class Told:
    """What a caller knows of the first period. All else went as planned.

    With an `actual` value the step is Next Month's. With only an `outcome`, the study keeps that
    branch, and the plan's decisions there are taken as made unless they are to `reopen`.
    """

    outcome: str | None = None
    actual: float | None = None
    stock: float | None = None
    emergency: float | None = None
    reopen: bool = False
    replace_tree: bool = False


def follow_plan(study: Instance, plan: Plan, told: Told) -> NextStudy:
    refuse_to_follow(study, told)
    if not plan.nodes:
        raise InputError(_("There is no plan to roll forward."))
    known = told.actual is not None
    study = with_history_dated(study) if known else study
    outcome = None if told.outcome is None else outcome_named(study, told.outcome)
    facts = as_planned(study, plan, told.actual, outcome, closed=not (known or told.reopen))
    if told.stock is not None:
        facts = replace(facts, stock=told.stock)
    if told.emergency is not None:
        facts = replace(facts, emergency=told.emergency)
    if not known:
        return move_on(study, facts)
    return move_on(study, facts, usual_ahead(study, new_tree=keeps_history(study) or None))


def refuse_to_follow(study: Instance, told: Told) -> None:
    """Refuse what cannot be done, before any time goes into solving."""
    if told.actual is None and told.outcome is None:
        raise InputError(_("Say what happened: the real value, or the outcome that came."))
    refuse_to_move_on(study, told.actual, told.stock, shorter=told.actual is None)
    if told.outcome is not None:
        outcome_named(study, told.outcome)
    if told.emergency is not None:
        if told.actual is None:
            raise InputError(_("Emergency fuel can be given only with the period's real value."))
        if not 0 <= told.emergency < math.inf:
            message = _("The emergency fuel is {value}; expected 0 or more.")
            raise InputError(message.format(value=show_exact(told.emergency)))
    if told.actual is None or not (study.history and study.recipe) or outcomes_of(study):
        return
    study = with_history_dated(study)
    if not study.calendar:
        raise InputError(_("The study needs a calendar, to date what is added to its history."))
    if not keeps_history(study):
        raise InputError(_("The history's periods are not as long as the study's."))
    if not (told.replace_tree or study.tree_is_from_recipe()):
        raise EditedTree(
            _("The tree was edited after it was built, and a new one loses the edits.")
        )
