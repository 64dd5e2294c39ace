"""The outlook: a study played through futures that start today, with or without a what-if."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fuelplan_gui.batches.batch import Batch, SolveRequest, Stopped
from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.playing import carrying_on, risk_target, sources
from fuelplan_gui.playing.books import Books
from fuelplan_gui.playing.course import Course, Reached
from fuelplan_gui.playing.player import (
    Follower,
    Futures,
    NoPlan,
    Planner,
    Replanner,
    TooRich,
    after_today,
    needs_the_loop,
    play,
    refuse_no_plan,
)
from fuelplan_gui.playing.question import USUAL_FUTURES, Question, changed, refuse_bad_question
from fuelplan_gui.playing.results import (
    NORMAL_POINT,
    Figures,
    Interval,
    Outlook,
    PeriodOutlook,
    RiskPoint,
    RiskTarget,
    Spread,
    chance,
    merged,
    tidy,
)
from fuelplan_gui.solving.lattice.piecewise import Floats
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Plan

# That of monthly New York Harbor heating oil, 1986 to 2023 (US Energy Information Administration).
USUAL_SWING = 0.09
_DAYS_A_MONTH = 30.44
# This many futures are played at a time, or fewer if they are longer than a year of months.
_BLOCK = 20_000
# The loop plays as many futures as make about this many nodes in all its solves, within limits.
_NODES_FOR_THE_LOOP, _NODES_A_SOLVE, _FEWEST_LOOPED, _MOST_LOOPED = 60_000, 100, 10, 50
_SCALES = ("demand-scale", "thermal-demand-scale")

OnFigures = Callable[[Outlook], None]


class NoOutlook(InputError):
    """Some plan on the way does not exist, or, unless `infeasible`, was not found in time."""

    def __init__(self, message: str, *, infeasible: bool = True) -> None:
        super().__init__(message)
        self.infeasible = infeasible


def outlook(
    study: Instance,
    question: Question,
    batch: Batch,
    plan: Plan | None = None,
    pins: tuple[Pin, ...] = (),
    on_figures: OnFigures | None = None,
) -> Outlook | None:
    """Today's orders are those of the study's `plan`, or else it is solved with the `pins`.

    `on_figures` gets the unfinished outlook each time that it grows. After Stop, the latest of
    those is returned, or None if there was none. Raises InputError.
    """
    refuse_errors(study)
    refuse_bad_question(study, question)
    play = _Play(study, question, batch, pins, on_figures)
    if plan and plan.nodes:
        play.plans.append((study, plan))
    try:
        try:
            return play.answer()
        except TooRich:
            play.take_fewer_futures()
            return play.answer()
    except Stopped:
        return play.latest
    except NoPlan as error:
        raise _no_outlook(study, error) from None


def _no_outlook(study: Instance, error: NoPlan) -> NoOutlook:
    if not error.exists_none:
        message = _("The outlook cannot go on in {period}: no plan was found in the time limit.")
    elif error.period:
        message = _("The outlook cannot go on in {period}: in some future no plan keeps to the "
                    "rules, the required cargoes, the berths and the tanks.")  # fmt: skip
    else:
        message = _("No plan keeps within the limits, so there is no outlook. Solve the study to "
                    "see why, or give it an emergency price and a disposal price.")  # fmt: skip
    period = study.period_phrase(error.period)
    return NoOutlook(message.format(period=period), infeasible=error.exists_none)


@dataclass(frozen=True)
class _Run:
    """An outlook with each future's cost, by which two of them are compared."""

    outlook: Outlook
    costs: Floats


class _Play:
    """One question. All its runs are on the same futures."""

    def __init__(
        self,
        study: Instance,
        question: Question,
        batch: Batch,
        pins: tuple[Pin, ...],
        on_figures: OnFigures | None,
    ) -> None:
        self.latest: Outlook | None = None
        self.plans: list[tuple[Instance, Plan]] = []
        self._study, self._question, self._batch, self._pins = study, question, batch, pins
        self._on_figures, self._what_if = on_figures, question.what_if
        self._changed = changed(study, self._what_if)
        self._model = sources.model_of(study)
        self._source = "given" if self._what_if.gives_demand else sources.source_of(self._model)
        self._prices = {} if self._source == "tree" else carrying_on.missing_prices(study)
        self._periods, self._swing = self._periods_asked(), self._swing_asked()
        self._count = 1 if self._source == "given" and not self._swing else question.futures
        self._asked: int | None = None
        self._done = self._runs_left = 0
        if self._source != "tree" and any(map(needs_the_loop, (study, self._changed))):
            self.take_fewer_futures()

    def take_fewer_futures(self) -> None:
        if (fewer := self._most_looped()) < self._count:
            self._asked, self._count = self._count, fewer

    def answer(self) -> Outlook:
        question, late = self._question, self._what_if.late
        trials = 0 if question.risk_at_most is None else risk_target.USUAL_TRIALS
        self._runs_left = 1 + question.has_base + trials
        if late:
            carrying_on.refuse_late(self._changed, self._course(self._changed), late)
        run = self._run(self._changed, late, show=True)
        if not question.has_base:
            return run.outlook
        base = run
        if late or self._what_if.changes:
            base = self._run(self._study, (), as_it_is=True)
        if question.risk_at_most is not None:
            run = self._within_target(run, question.risk_at_most)
        return replace(run.outlook, base=base.outlook, extra_cost=self._extra_cost(run, base))

    def _periods_asked(self) -> int:
        study, asked, what_if = self._study, self._question.periods, self._what_if
        if self._source == "tree":
            return min(asked or study.horizon, study.horizon)
        periods = asked or len(what_if.demand) or sources.usual_periods(study)
        if what_if.like is None:
            return periods
        return len(sources.past_values(study, what_if.like, periods))

    def _swing_asked(self) -> float:
        study, swing = self._study, self._question.price_swing
        if all(cargo.premium is None for cargo in study.cargoes):
            return 0.0
        # A tree that a model built has no index of its own.
        return (
            (USUAL_SWING if self._source in ("history", "outcomes") else 0.0)
            if swing is None
            else swing
        )

    def _most_looped(self) -> int:
        """Asking for more than the usual number of futures gives more in proportion."""
        work = (len(self._study.tree) + _NODES_A_SOLVE) * self._periods
        usual = min(max(_NODES_FOR_THE_LOOP // work, _FEWEST_LOOPED), _MOST_LOOPED)
        return max(usual, usual * self._question.futures // USUAL_FUTURES)

    def _within_target(self, own: _Run, share: float) -> _Run:
        first, runs = (
            own.outlook.first_orderable or self._periods + 1,
            {own.outlook.short_penalty: own},
        )

        def risk(run: _Run) -> float:
            return max((each.short for each in run.outlook.periods[first - 1 :]), default=0.0)

        def meets(penalty: float) -> bool:
            if penalty not in runs:
                study = replace(self._changed, short_penalty=penalty)
                runs[penalty] = self._run(study, self._what_if.late)
            return risk(runs[penalty]) <= share + 1e-9

        highest = risk_target.highest_penalty(self._changed)
        found = risk_target.least_penalty(meets, highest)
        # A target that is met for nothing leaves one point, and the curve should show more.
        for penalty in risk_target.penalties_to_show(highest) if found == 0 else ():
            meets(penalty)
        curve = [RiskPoint(at, risk(runs[at]), runs[at].outlook.cost.mean) for at in sorted(runs)]
        safest = min(curve, key=lambda point: (point.chance, point.cost)).short_penalty
        run = runs[safest if found is None else found]
        target = RiskTarget(share, found is not None, first, curve)
        return replace(run, outlook=replace(run.outlook, target=target))

    def _extra_cost(self, run: _Run, base: _Run) -> Interval:
        mean, margin = run.outlook.cost.mean - base.outlook.cost.mean, 0.0
        if self._source != "tree" and len(run.costs) > 1:
            spread = float((run.costs - base.costs).std(ddof=1))
            margin = NORMAL_POINT * spread / math.sqrt(len(run.costs))
        return Interval(*map(tidy, (mean, mean - margin, mean + margin)))

    def _plan(self, study: Instance) -> Plan:
        """Solve a study once.

        If it has no plan as it stands, it may have one with the proposed prices.
        """
        for known, plan in self.plans:
            if known is study:
                return plan
        plan = self._solved(study, self._pins)
        if plan.status == "infeasible" and self._prices:
            plan = self._solved(
                replace(study, defaults={**self._prices, **study.defaults}), self._pins
            )
        refuse_no_plan(plan, self._batch, 0)
        self.plans.append((study, plan))
        return plan

    def _solved(self, study: Instance, pins: tuple[Pin, ...] = ()) -> Plan:
        (plan,) = self._batch.solve([SolveRequest(study, pins)])
        self._batch.forget(0)
        return plan

    def _course(self, study: Instance) -> Course:
        ahead = 0 if self._source == "tree" else self._model.ahead if self._model else study.horizon
        return carrying_on.course_of(study, self._plan(study), self._periods, ahead, self._prices)

    def _run(
        self,
        study: Instance,
        late: Sequence[tuple[str, int]],
        *,
        show: bool = False,
        as_it_is: bool = False,
    ) -> _Run:
        """Play all the futures. Unless the study is `as_it_is`, it has the what-if's changes."""
        course = carrying_on.with_late_ships(study, self._course(study), late)
        imports = (each for each in course.study.cargoes if each.sign > 0 and not each.committed)
        blocks: list[Figures] = []
        costs, unproved = [], 0

        def so_far(figures: Figures, *, finished: bool = False) -> Outlook:
            return Outlook(
                **vars(figures),
                instance=study,
                plan=self._plan(study),
                source=self._source,
                what_if=replace(self._what_if, late=(), changes=()) if as_it_is else self._what_if,
                first_orderable=first_orderable,
                price_swing=self._swing,
                proposed_prices={k: v for k, v in self._prices.items() if k not in study.defaults},
                futures_asked=self._asked,
                unproved=unproved,
                hardly_late=[name for name, _days in late if name not in course.booked_in],
                finished=finished,
            )

        def tell(figures: Figures) -> None:
            if show:
                self.latest = so_far(figures)
                if self._on_figures:
                    self._on_figures(self.latest)

        first_orderable = min((cargo.period for cargo in imports), default=None)
        size = max(USUAL_FUTURES, _BLOCK * 12 // max(12, self._periods))
        size = self._count if self._source == "tree" else size
        self._batch.expect(self._done + max(1, self._runs_left) * self._count * self._periods)
        self._runs_left -= 1
        for number, first in enumerate(range(0, self._count, size)):
            count = min(size, self._count - first)
            course, futures, planner = self._block(study, course, number, count, as_it_is)
            for figures, cost in self._played(course, futures, planner, count):  # noqa: B007
                if not blocks:
                    tell(figures)
            blocks.append(figures)
            costs.append(cost)
            unproved += planner.loop.unproved if isinstance(planner, Replanner) else 0
            if number:
                tell(merged(blocks))
        return _Run(so_far(merged(blocks), finished=True), np.concatenate(costs))

    def _played(
        self, course: Course, futures: Futures, planner: Planner, count: int
    ) -> Iterator[tuple[Figures, Floats]]:
        """Give the figures up to each period, with each future's cost."""
        books = Books(course, len(futures.demand))
        weights = np.full(books.futures, 1 / books.futures)
        weights = weights if futures.weights is None else futures.weights
        short, full = np.zeros(books.futures, bool), np.zeros(books.futures, bool)
        cash, worst, periods = np.zeros(books.futures), np.full(books.futures, -np.inf), []
        for period, closed in enumerate(play(books, futures, planner), start=1):
            short, full = short | closed.short, full | closed.full
            cash, worst = cash + closed.cash, np.maximum(worst, closed.cash)
            cost = cash - books.stock * books.unit_value(period) + books.still_to_pay(period)
            periods.append(PeriodOutlook.of(period, closed, weights))
            figures = Figures(
                books.futures,
                chance(short, weights),
                chance(full, weights),
                Spread.of(cost, weights),
                Spread.of(cash, weights),
                Spread.of(worst, weights),
                list(periods),
            )
            self._done += count
            self._batch.forget(count)
            yield figures, cost

    def _block(
        self, study: Instance, course: Course, number: int, count: int, as_it_is: bool
    ) -> tuple[Course, Futures, Planner]:
        if self._source == "tree":
            return self._along_the_tree(study, course)
        changes = {} if as_it_is else dict(self._what_if.changes)
        scale = 1.0 if self._source == "given" else math.prod(changes.get(n, 1.0) for n in _SCALES)
        if self._model is None:
            course, futures = self._along_the_nearest(study, course, count)
        else:
            futures = sources.scaled(self._from_the_model(self._model, number, count), scale)
        futures.factors = self._factors(futures, number)
        may_loop = self._count <= self._most_looped()
        return course, futures, Replanner(course, futures, self._batch, may_loop=may_loop)

    def _from_the_model(self, model: sources.Model, number: int, count: int) -> Futures:
        if self._source != "given":
            random = np.random.default_rng([self._question.seed, 0, number])
            return model.drawn(count, self._periods, random)
        demand = np.tile(self._given_demand(), (count, 1))
        if self._what_if.like is None or not isinstance(model, sources.HistoryModel):
            return model.with_demand(demand)
        values = sources.past_values(self._study, self._what_if.like, self._periods)
        return model.given(np.tile(values, (count, 1)), demand)

    def _given_demand(self) -> Floats:
        if self._what_if.like is None:
            return np.array(self._what_if.demand[: self._periods], float)
        values = sources.past_values(self._study, self._what_if.like, self._periods)
        return sources.demand_of_values(self._study, values)

    def _along_the_nearest(
        self, study: Instance, course: Course, count: int
    ) -> tuple[Course, Futures]:
        demand = self._given_demand()
        steps = carrying_on.nearest_branches(study, demand.tolist())
        reached = {at: Reached([node]) for at, (node, _tree) in enumerate(steps, start=1)}
        futures = Futures(
            np.tile(demand, (count, 1)),
            lambda period, _most: (np.zeros(count, np.intp), [steps[period - 1][1]]),
        )
        return replace(course, reached=reached), futures

    def _along_the_tree(self, study: Instance, course: Course) -> tuple[Course, Futures, Planner]:
        copies = (
            math.ceil(min(self._count, _BLOCK) / len(study.tree.leaves())) if self._swing else 1
        )
        futures, nodes, reached = sources.scenarios_of(study, copies)
        futures.demand = futures.demand[:, : self._periods]
        futures.factors = self._factors(futures, 0)
        course, plan = replace(course, reached=reached), self._plan(study)
        if course.booked_in:
            plan = self._solved(after_today(course, study.tree.branches()))
            refuse_no_plan(plan, self._batch, 0)
        by_path = {node.path: node for node in plan.nodes.values()}
        followed = [[by_path[study.tree.path(node)] for node in each] for each in nodes]
        return course, futures, Follower(course, followed)

    def _factors(self, futures: Futures, number: int) -> Floats | None:
        if not self._swing:
            return None
        weekly = sources.periods_a_year(self._study) > 12
        swing = self._swing * math.sqrt(7 / _DAYS_A_MONTH if weekly else 1)
        random = np.random.default_rng([self._question.seed, 1, number])
        return sources.index_factors(swing, futures.demand.shape, random)
