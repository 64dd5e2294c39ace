"""A replay: every way of planning, through every whole year of the history."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from fuelplan_gui.batches.batch import Batch, Stopped
from fuelplan_gui.forecasting.paths import Array
from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.history import ForecastPaths, History
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import refuse_above_limits
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import Hydro, count_nodes
from fuelplan_gui.language import _
from fuelplan_gui.next_month.facts import Deal
from fuelplan_gui.playing.books import Books, Closed
from fuelplan_gui.playing.course import Branches, Course, certain
from fuelplan_gui.playing.player import Foreseen, Futures, Loop, NoPlan, Planner, Replanner, play
from fuelplan_gui.replaying.halves import BLOCK_YEARS, Half, YearsInARow, halves, whole_years
from fuelplan_gui.replaying.order_rule import Levels, OrderRule
from fuelplan_gui.replaying.results import (
    POLICY_NAMES,
    PlayedCargo,
    PlayedPolicy,
    PlayedYear,
    PolicyName,
    Replay,
)
from fuelplan_gui.replaying.setting import Setting, setting_of
from fuelplan_gui.replaying.tuning import seen_and_foreseen, tuned_levels

# A run of months fits in one study. One of weeks is planned in parts that overlap by a third.
_FORESIGHT_HORIZON, _FORESIGHT_STRIDE = 96, 64
_RULES: tuple[PolicyName, ...] = ("rule", "informed-rule")

# Gives the trees that follow a period, counted from 1, in some runs of one half.
_Foresee = Callable[[Half, Sequence[YearsInARow], int], Sequence[Branches]]


def replay(
    study: Instance, history: History, branches: tuple[int, ...], hydro: Hydro | None, batch: Batch
) -> Replay:
    refuse_errors(study)
    refuse_above_limits(periods=1 + len(branches), nodes=1 + count_nodes(branches))
    whole, a_year = whole_years(history), history.periods_a_year
    longest = min(len(whole), BLOCK_YEARS) * a_year
    setting, simplifications = setting_of(study, history, len(branches), longest)
    both = halves(history, hydro)
    runs = [run for half in both for run in half.runs]
    played: dict[PolicyName, dict[int, PlayedYear]] = {name: {} for name in POLICY_NAMES}
    levels: dict[PolicyName, list[Levels]] = {name: [] for name in _RULES}
    ways = _planners(setting, both, branches, batch)
    batch.expect(len(whole) * a_year)
    try:
        with suppress(Stopped):
            # The rules come first, so that after Stop they have every year that the rest finished.
            _play_rules(setting, both, batch, played, levels)
            steps = [_years(setting, runs, *way, played[name]) for name, way in ways.items()]
            for period, _closed in enumerate(zip(*steps, strict=True), start=1):
                batch.forget(sum(period <= len(run.demand) for run in runs))
    except NoPlan as error:
        raise _no_plan(error, history, runs[error.future]) from None
    finished = sorted(set.intersection(*map(set, played.values())))
    ordered = [offer.id for offer in setting.offers if offer.sign > 0 and not offer.committed]
    loops = [way.loop if isinstance(way, Replanner) else way for _course, way in ways.values()]
    minimums = [setting.course.study.period_values(at + 1)["stock-min"] for at in range(a_year)]
    return Replay(
        study,
        history,
        branches,
        [PlayedPolicy(name, [played[name][year] for year in finished]) for name in POLICY_NAMES],
        minimums=np.roll(minimums, runs[0].first).tolist(),
        levels={
            name: [(float(each.targets[ordered[0]][0]), float(each.ceiling[0])) for each in found]
            for name, found in levels.items()
            if len(ordered) == 1
        },
        simplifications=simplifications,
        years_with_gaps=[year for year in range(min(whole), max(whole)) if year not in whole],
        unproved=sum(loop.unproved for loop in loops),
        stopped=len(finished) < len(whole),
    )


def own_history(study: Instance, hydro: Hydro | None) -> tuple[History, Hydro | None]:
    """Give the history that the study keeps, with its conversion unless another is given."""
    if study.history is None:
        raise InputError(_("The study keeps no history. Choose one first."))
    return study.history, hydro or (study.recipe.hydro if study.recipe else None)


def require_history(records: History | ForecastPaths) -> History:
    if isinstance(records, ForecastPaths):
        raise InputError(_("A replay needs the records of past years; these are forecast paths."))
    return records


def _planners(
    setting: Setting, both: Sequence[Half], branches: tuple[int, ...], batch: Batch
) -> Mapping[PolicyName, tuple[Course, Replanner | Loop]]:
    """Give the ways of planning that solve. They differ in what they foresee."""

    def means(half: Half, runs: Sequence[YearsInARow], period: int) -> list[Branches]:
        now, forecaster = runs[0].first + period - 1, half.forecaster
        usual = forecaster.usual_demand(now, len(branches))
        return [certain(usual.round(forecaster.forecast(now).decimals()).tolist())] * len(runs)

    def all_demand(_half: Half, runs: Sequence[YearsInARow], period: int) -> list[Branches]:
        ahead = slice(period, period - 1 + _FORESIGHT_HORIZON)
        return [certain(run.demand[ahead].tolist()) for run in runs]

    course, foresight = setting.course, setting.with_foresight(_FORESIGHT_HORIZON - 1)
    # A single path has no tail to weigh.
    one_path = replace(course, study=replace(course.study, risk=None))
    on_trees = real_futures(both, partial(forecast_trees, branches))
    return {
        "foresight": (
            foresight,
            Loop(foresight, real_futures(both, all_demand), batch, _FORESIGHT_STRIDE),
        ),
        "tree": (course, Replanner(course, on_trees, batch, may_loop=True)),
        "mean": (one_path, Replanner(one_path, real_futures(both, means), batch, may_loop=True)),
    }


def forecast_trees(
    branches: Sequence[int], half: Half, runs: Sequence[YearsInARow], period: int
) -> list[Branches]:
    return half.forecaster.trees([run.first + period - 1 for run in runs], branches)


def real_futures(both: Sequence[Half], foresee: _Foresee) -> Futures:
    """Give the runs of years as futures. They all begin in January, so they are played in step."""
    runs = [run for half in both for run in half.runs]

    def foreseen(period: int, _most: int) -> Foreseen:
        trees: list[Branches] = []
        for half in both:
            if going_on := [run for run in half.runs if period <= len(run.demand)]:
                trees += foresee(half, going_on, period)
        playing = np.array([period <= len(run.demand) for run in runs])
        return np.where(playing, playing.cumsum() - 1, -1), trees

    return Futures(_demands(runs), foreseen)


def _demands(runs: Sequence[YearsInARow]) -> Array:
    longest = max(len(run.demand) for run in runs)
    return np.array([np.pad(run.demand, (0, longest - len(run.demand))) for run in runs])


def _play_rules(
    setting: Setting,
    both: Sequence[Half],
    batch: Batch,
    played: Mapping[PolicyName, dict[int, PlayedYear]],
    levels: Mapping[PolicyName, list[Levels]],
) -> None:
    asked = [(name, half) for name in reversed(_RULES) for half in both]
    answers = batch.run(_played_by_rule, [(setting, half, name) for name, half in asked])
    for (name, _half), (best, years) in zip(asked, answers, strict=True):
        levels[name].append(best)
        played[name].update(years)


def _played_by_rule(
    setting: Setting, half: Half, name: PolicyName
) -> tuple[Levels, dict[int, PlayedYear]]:
    """Tune a rule on the other half, and play this one. It runs in a solver process."""
    known, years = half.forecaster, dict[int, PlayedYear]()
    foresee = known.usual_demand if name == "rule" else known.expected_demand
    best = tuned_levels(setting, known.past, foresee)
    rule = OrderRule(setting, seen_and_foreseen(half.runs, foresee, setting.course.ahead), best)
    list(_years(setting, half.runs, setting.course, rule, years))
    return best, years


def _years(
    setting: Setting,
    runs: Sequence[YearsInARow],
    course: Course,
    planner: Planner,
    years: dict[int, PlayedYear],
) -> Iterator[None]:
    """Play the runs, pausing after each period, and add each year to `years` as it ends.

    A year's cost is its cash, less the gain in the fuel that is paid for. So emptying the tanks
    saves nothing.
    """
    a_year, books = len(runs[0].demand) // len(runs[0].years), Books(course, len(runs))
    held, closed = books.stock * books.unit_value(a_year), []
    for period, latest in enumerate(play(books, Futures(_demands(runs)), planner), start=1):
        closed.append(latest)
        if period % a_year == 0:
            before, held, year = held, books.fuel_paid_for(period), closed[-a_year:]
            costs = sum(each.cash for each in year) - held + before
            for future, run in enumerate(runs):
                if period <= len(run.demand):
                    name, first = run.years[period // a_year - 1], run.first + period - a_year
                    years[name] = PlayedYear(
                        name,
                        round(float(costs[future]), 6),
                        first,
                        demand=[float(each.demand[future]) for each in year],
                        stocks=[float(each.stock[future]) for each in year],
                        emergency=[float(each.emergency[future]) for each in year],
                        disposal=[float(each.disposal[future]) for each in year],
                        short=[bool(each.short[future]) for each in year],
                        periods_below_minimum=sum(bool(each.shortfall[future]) for each in year),
                        shipments=list(_cargoes(setting, books, future, run, closed, a_year)),
                    )
        yield


def _cargoes(
    setting: Setting,
    books: Books,
    future: int,
    run: YearsInARow,
    closed: Sequence[Closed],
    a_year: int,
) -> Iterator[PlayedCargo]:
    """Give those that were ordered in the year that has just closed, or were due or moved in it."""
    for cargo in books.course.study.cargoes:
        deals, due = books.deals[cargo.id], cargo.period
        ordered = due if cargo.committed else cargo.order_period(due)
        volume, delay = float(deals.volume[future]), int(deals.delay[future])
        if volume and ordered <= len(closed) < due + delay + a_year:
            more = closed[due - 1].tolerance_used.get(cargo.id) if due <= len(closed) else None
            yield PlayedCargo(
                setting.offer_of[cargo.id],
                run.first + ordered - 1,
                Deal(volume, run.first + due - 1, bool(deals.cancelled[future]), delay),
                volume if more is None else volume + float(more[future]),
            )


def _no_plan(error: NoPlan, history: History, run: YearsInARow) -> InputError:
    if error.exists_none:
        message = _("The replay cannot go on in {period}: no plan keeps to the rules, the "
                    "required cargoes and the berths.")  # fmt: skip
    else:
        message = _("The replay cannot go on in {period}: no plan was found in the time limit.")
    return InputError(message.format(period=history.period_phrase(run.first + error.period - 1)))
