"""Finding a rule's levels by trying them on the years that it may learn from."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from fuelplan_gui.forecasting.paths import Array
from fuelplan_gui.playing.books import Books
from fuelplan_gui.replaying.halves import YearsInARow
from fuelplan_gui.replaying.order_rule import Levels, OrderRule, Tactics
from fuelplan_gui.replaying.setting import Setting

# The demand foreseen in a period, for that many periods after it.
Foresee = Callable[[int, int], Array]

_STEPS = 61
_PASSES = 2
# This many futures are played at a time, which keeps them in the processor's cache.
_FUTURES_AT_A_TIME = 12_000


def seen_and_foreseen(runs: Sequence[YearsInARow], foresee: Foresee, ahead: int) -> Array:
    """Give an order rule's demands. A run that is shorter than another ends in zeros."""
    demand = np.zeros((len(runs), max(len(run.demand) for run in runs), 1 + ahead))
    for own, run in zip(demand, runs, strict=True):
        own[: len(run.demand), 0] = run.demand
        own[: len(run.demand), 1:] = [foresee(now, ahead) for now in run.periods]
    return demand


def tuned_levels(setting: Setting, past: Sequence[YearsInARow], foresee: Foresee) -> Levels:
    """Give the levels that did best in the past."""
    demand = seen_and_foreseen(past, foresee, setting.course.ahead)
    lengths = np.array([len(run.demand) for run in past])

    def cost(levels: Levels) -> Array:
        together = max(1, _FUTURES_AT_A_TIME // len(levels.ceiling))
        parts = (slice(first, first + together) for first in range(0, len(past), together))
        return np.asarray(sum(_cost(setting, demand[at], lengths[at], levels) for at in parts))

    steps = np.linspace(*_range_of_levels(setting, past), _STEPS)
    found = [_best_levels(setting, steps, cost, tactics) for tactics in _tactics_to_try(setting)]
    return min(found, key=lambda levels: float(cost(levels)[0])) if found[1:] else found[0]


def _cost(setting: Setting, demand: Array, lengths: Array, levels: Levels) -> Array:
    """Give what some runs of years cost in all, at each of the levels."""
    count, rule = len(levels.ceiling), OrderRule(setting, demand, levels)
    books, ends = Books(setting.course, len(demand) * count), lengths.repeat(count)
    costs = np.zeros(books.futures)
    for period in range(1, int(lengths.max()) + 1):
        seen = demand[:, period - 1, 0].repeat(count)
        costs += books.close(period, seen, rule.decide(period, books)).cash * (period <= ends)
        if period in lengths:
            costs -= books.fuel_paid_for(period) * (period == ends)
    return np.asarray(costs.reshape(-1, count).sum(axis=0))


def _tactics_to_try(setting: Setting) -> list[Tactics]:
    either = any(offer.cancel and offer.delays for offer in setting.offers)
    penalties = any(rule.penalty is not None for rule in setting.course.study.rules)
    return [Tactics(delays, pays) for delays in {False, either} for pays in {False, penalties}]


def _range_of_levels(setting: Setting, past: Sequence[YearsInARow]) -> tuple[float, float]:
    """Give the range of levels to try, from ordering hardly ever to always having full tanks."""
    demand, study = np.concatenate([run.demand for run in past]), setting.course.study
    figures = [study.period_values(period) for period in range(1, study.horizon + 1)]
    largest = max(max(offer.volumes) for offer in setting.offers)
    longest = max(max(offer.lead_time or 0, offer.every or 1) for offer in setting.offers)
    minimum = max(each["stock-min"] for each in figures)
    roomy = minimum + largest + 2 * longest * float(demand.std())
    top = max(each["stock-max"] + each["excess-limit"] for each in figures) + largest / 2
    return 0.0, max(min(top, 2 * roomy), minimum + largest)


def _best_levels(
    setting: Setting, steps: Array, cost: Callable[[Levels], Array], tactics: Tactics
) -> Levels:
    """Find the best levels: first one target for all imports, and then each offer's own in turn."""
    # The last ceiling is none at all.
    ceilings = np.append(steps[1:], np.inf)
    targets, ceiling = (each.ravel() for each in np.meshgrid(steps, ceilings, indexing="ij"))
    beyond = 10 * steps[-1]
    never = np.full(len(targets), beyond)
    start = {offer.id: targets if offer.sign > 0 else never for offer in setting.offers}
    tried = Levels(start, ceiling, tactics)
    best = _one_of(tried, _steadiest(cost(tried).reshape(_STEPS, _STEPS)))
    chosen = [offer for offer in setting.offers if not offer.committed]
    if len(chosen) > 1 or any(offer.sign < 0 for offer in chosen):
        # The two ends stand for never and always.
        choices = np.concatenate(([-beyond], steps[1:-1], [beyond]))
        for offer in chosen * _PASSES:
            same = {name: np.repeat(each, _STEPS) for name, each in best.targets.items()}
            tried = Levels({**same, offer.id: choices}, best.ceiling.repeat(_STEPS), tactics)
            best = _one_of(tried, int(cost(tried).argmin()))
    return best


def _steadiest(costs: Array) -> int:
    """Pick a cheap place whose neighbours are cheap too, since the very cheapest is partly luck."""
    around = np.lib.stride_tricks.sliding_window_view(np.pad(costs, 1, mode="edge"), (3, 3))
    return int((around.mean(axis=(2, 3)) + costs / 9).argmin())


def _one_of(levels: Levels, place: int) -> Levels:
    targets = {name: each[[place]] for name, each in levels.targets.items()}
    return replace(levels, targets=targets, ceiling=levels.ceiling[[place]])
