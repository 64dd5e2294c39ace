"""The outlook, as `fuelplan_gui` exports it."""

from collections.abc import Mapping, Sequence
from typing import Unpack

from fuelplan_gui.api.analyses import How, batch_for
from fuelplan_gui.api.arguments import public
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.language import _
from fuelplan_gui.playing import outlook as playing
from fuelplan_gui.playing.question import USUAL_FUTURES, OutlookQuestion
from fuelplan_gui.playing.results import Outlook
from fuelplan_gui.solving.options import DEFAULT_GAP
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.request import refuse_outdated


@public
def outlook(
    instance: Instance,
    plan: Plan | None = None,
    *,
    futures: int = USUAL_FUTURES,
    seed: int = 0,
    periods: int | None = None,
    demand: Sequence[float] | None = None,
    like: int | None = None,
    late: Mapping[str, int] | None = None,
    set: Mapping[str, float] | None = None,
    risk_at_most: float | None = None,
    price_swing: float | None = None,
    **how: Unpack[How],
) -> Outlook | None:
    """Give the risk, the stock and the cash of the coming year, planning again in each period.

    Today's orders are those of `plan`, or else of a new solve. The other arguments are the flags
    of `fuelplan outlook`. If `stop` is set, the result is not `finished`, or is None.
    """
    if plan:
        refuse_outdated(instance, plan)
    if demand is not None and not demand:
        raise InputError(_("Give at least one demand."))
    what_if = WhatIf(
        like=like,
        demand=tuple(demand or ()),
        late=tuple((late or {}).items()),
        changes=tuple((set or {}).items()),
    )
    question = OutlookQuestion(what_if, futures, seed, periods, risk_at_most, price_swing)
    how.setdefault("gap", DEFAULT_GAP)
    with batch_for(**how) as batch:
        return playing.outlook(instance, question, batch, plan, plan.pins if plan else ())
