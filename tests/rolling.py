"""Moving a study on with nothing known but the outcome, as `advance --outcome` does."""

from fuelplan_gui.next_month.following import Told, follow_plan


def roll_forward(instance, plan, outcome, *, reopen=False):
    return follow_plan(instance, plan, Told(outcome, reopen=reopen))
