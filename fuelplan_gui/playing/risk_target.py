"""The search for the least price on running short that keeps the risk within a target."""

from collections.abc import Callable

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.market import cargo_prices

# The search ends once a penalty that fails and one that does not are within this ratio.
_CLOSE_ENOUGH = 1.2
# Three halvings bring this step within that ratio.
_STEP = 4
_MOST_TIMES_THE_PRICE = 100
# It starts at about one and a half times the price, and goes no lower than a thousandth of that.
_STEPS_UP, _STEPS_DOWN = 3, 5
# The first step, the steps to a bracket and the halvings, as they usually come.
USUAL_TRIALS = 5


def highest_penalty(study: Instance) -> float:
    imports = [cargo for cargo in study.cargoes if cargo.sign > 0]
    return _MOST_TIMES_THE_PRICE * max(*cargo_prices(study, imports), 0.0, 0.0) or 1.0


def least_penalty(meets: Callable[[float], bool], highest: float) -> float | None:
    """Give the least that `meets` the target, or None. Each try plays all the futures."""
    if meets(0.0):
        return 0.0
    ladder = [_round(highest / _STEP**at) for at in range(_STEPS_UP + _STEPS_DOWN, 0, -1)]
    ladder, at = [*ladder, highest], _STEPS_DOWN
    step = -1 if meets(ladder[at]) else 1
    while 0 <= at + step < len(ladder) and meets(ladder[at + step]) == (step < 0):
        at += step
    if not 0 <= at + step < len(ladder):
        return ladder[0] if step < 0 else None
    fails, holds = sorted((ladder[at], ladder[at + step]))
    while holds > _CLOSE_ENOUGH * fails:
        middle = _round((fails * holds) ** 0.5)
        fails, holds = (fails, middle) if meets(middle) else (middle, holds)
    return holds


def penalties_to_show(highest: float) -> list[float]:
    """Give two that are about one and a half and six times the dearest import's price."""
    return [_round(highest / _STEP**at) for at in (_STEPS_UP, _STEPS_UP - 1)]


def _round(penalty: float) -> float:
    return float(f"{penalty:.3g}")
