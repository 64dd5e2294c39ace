"""What is asked of an outlook, and the refusal of what cannot be answered."""

import math
from dataclasses import dataclass, field

from fuelplan_gui.analysis.inputs import find_input
from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import MAX_DAYS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.language import _, show_number
from fuelplan_gui.playing.sources import refuse_unknown_year

USUAL_FUTURES, MOST_FUTURES = 1_000, 1_000_000
MOST_PERIODS = 260
# Beyond this a demand swamps the digits of every other volume.
_MOST_DEMAND = 1e12


@dataclass(frozen=True)
class OutlookQuestion:
    """The flags of `fuelplan outlook`. Each None takes the default that suits the study."""

    what_if: WhatIf = field(default_factory=WhatIf)
    futures: int = USUAL_FUTURES
    seed: int = 0
    periods: int | None = None
    risk_at_most: float | None = None
    price_swing: float | None = None

    @property
    def has_base(self) -> bool:
        return bool(self.what_if.late or self.what_if.changes) or self.risk_at_most is not None


def refuse_bad_question(study: Instance, question: OutlookQuestion) -> None:
    """Refuse what can be refused before any time goes into solving."""
    what_if, periods = question.what_if, question.periods
    too_long = _("{value} periods are asked for; expected 1 to {most}.")
    for figure, most, message in (
        (question.futures, MOST_FUTURES, _("{value} futures are asked for; expected 1 to {most}.")),
        (periods, MOST_PERIODS, too_long),
        (len(what_if.demand) or 1, MOST_PERIODS, too_long),
    ):
        if figure is not None and not 1 <= figure <= most:
            raise InputError(message.format(value=show_number(figure), most=show_number(most)))
    if question.seed < 0:
        raise InputError(_("The seed is {value}; expected 0 or more.").format(value=question.seed))
    target, swing = question.risk_at_most, question.price_swing
    for share, message in (
        (target, _("The risk target is {value}; expected 0 to 1. For 5%, give 0.05.")),
        (swing, _("The price swing is {value}; expected 0 to 1. For 9%, give 0.09.")),
    ):
        if share is not None and not 0 <= share <= 1:
            raise InputError(message.format(value=show_exact(share)))
    _refuse_bad_demand(study, what_if, periods)
    for name, days in what_if.late:
        if not 0 <= days <= MAX_DAYS:
            message = _("{cargo} is {days} days late; expected 0 to {most}.")
            raise InputError(message.format(cargo=name, days=days, most=show_number(MAX_DAYS)))
    for pairs in (what_if.late, what_if.changes):
        names = [name for name, _figure in pairs]
        for name in (name for name in names if names.count(name) > 1):
            raise InputError(_("{name} is given twice.").format(name=name))
    if question.risk_at_most is not None and "short-penalty" in dict(what_if.changes):
        raise InputError(_("A risk target finds the short-penalty, so that cannot be set too."))


def _refuse_bad_demand(study: Instance, what_if: WhatIf, periods: int | None) -> None:
    if what_if.like is not None and what_if.demand:
        raise InputError(_("Give a past year or the demands, and not both."))
    if what_if.like is not None:
        refuse_unknown_year(study, what_if.like, periods or 1)
    for period, demand in enumerate(what_if.demand, start=1):
        if not 0 <= demand <= _MOST_DEMAND:
            message = _("The demand in {period} is {value}; expected 0 to {most}.")
            raise InputError(
                message.format(
                    period=study.period_phrase(period),
                    value=show_exact(demand) if math.isfinite(demand) else demand,
                    most=show_number(_MOST_DEMAND),
                )
            )
    if what_if.demand and periods and periods > len(what_if.demand):
        message = _("{periods} periods are asked for, and the demands are for {count}.")
        raise InputError(message.format(periods=periods, count=len(what_if.demand)))


def changed(study: Instance, what_if: WhatIf) -> Instance:
    """Give the study with the what-if's inputs. Raises InputError if that leaves it in error."""
    for name, value in what_if.changes:
        study = find_input(study, name).put(study, value)
    if what_if.changes:
        refuse_errors(study)
    return study
