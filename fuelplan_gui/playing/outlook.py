"""The outlook: a study played through futures that start today, with or without a what-if."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from statistics import fmean

import numpy as np

from fuelplan_gui.batches.batch import Batch, SolveRequest, Stopped
from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.language import _
from fuelplan_gui.playing import carrying_on, risk_target
from fuelplan_gui.playing.books import Books
from fuelplan_gui.playing.course import Course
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
from fuelplan_gui.playing.question import OutlookQuestion, changed, refuse_bad_question
from fuelplan_gui.playing.results import (
    NORMAL_POINT,
    Interval,
    Outlook,
    PeriodOutlook,
    PlayedFigures,
    RiskPoint,
    RiskTarget,
    Spread,
    chance,
    merged,
    tidy,
)
from fuelplan_gui.playing.sampling import Sampling
from fuelplan_gui.solving.lattice.piecewise import Floats
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Plan

OnFigures = Callable[[Outlook], None]


class NoOutlook(InputError):
    """Some plan on the way does not exist, or, unless `infeasible`, was not found in time."""

    def __init__(self, message: str, *, infeasible: bool = True) -> None:
        super().__init__(message)
        self.infeasible = infeasible


def outlook(
    study: Instance,
    question: OutlookQuestion,
    batch: Batch,
    plan: Plan | None = None,
    pins: tuple[Pin, ...] = (),
    on_figures: OnFigures | None = None,
    known: Outlook | None = None,
) -> Outlook | None:
    """Today's orders are those of the study's `plan`, or else it is solved with the `pins`.

    `on_figures` gets the unfinished outlook each time that it grows. After Stop, the latest of
    those is returned, or None if there was none. Raises InputError.

    `known` is the plan's finished outlook with this seed and swing. It saves playing the base.
    """
    refuse_errors(study)
    refuse_bad_question(study, question)
    if study.recipe or study.outcome_recipe:
        batch.warm_up(Replanner.__module__)
    play = _Play(study, question, batch, pins, on_figures)
    if plan and plan.nodes:
        play.plans.append((study, plan))
        play.known = known if known and known.plan is plan else None
    try:
        try:
            return play.answer()
        except TooRich:
            play.sampling.take_fewer()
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


class _Play:
    """One question. All its runs are on the same futures."""

    def __init__(
        self,
        study: Instance,
        question: OutlookQuestion,
        batch: Batch,
        pins: tuple[Pin, ...],
        on_figures: OnFigures | None,
    ) -> None:
        self.latest: Outlook | None = None
        self.known: Outlook | None = None
        self.plans: list[tuple[Instance, Plan]] = []
        self.sampling = Sampling(study, question)
        self._study, self._question, self._batch, self._pins = study, question, batch, pins
        self._on_figures, self._changed = on_figures, changed(study, question.what_if)
        on_the_tree = self.sampling.source == "tree"
        self._prices = {} if on_the_tree else carrying_on.missing_prices(study)
        self._done = self._runs_left = 0
        if not on_the_tree and any(map(needs_the_loop, (study, self._changed))):
            self.sampling.take_fewer()

    def answer(self) -> Outlook:
        question, what_if = self._question, self._question.what_if
        trials = 0 if question.risk_at_most is None else risk_target.USUAL_TRIALS
        self._runs_left = 1 + question.has_base + trials
        if what_if.late:
            carrying_on.refuse_late(self._changed, self._course(self._changed), what_if.late)
        run = base = self._run(self._changed, what_if, show=True)
        if not question.has_base:
            return run
        if what_if.late or what_if.changes:
            base = self._run(self._study, replace(what_if, late=(), changes=()))
        if question.risk_at_most is not None:
            run = self._within_target(run, question.risk_at_most)
        return replace(run, base=base, extra_cost=_extra_cost(run, base))

    def _within_target(self, own: Outlook, share: float) -> Outlook:
        first = own.first_orderable or self.sampling.periods + 1
        runs = {own.short_penalty: own}

        def chances(penalty: float) -> list[float]:
            return [each.short for each in runs[penalty].periods[first - 1 :]] or [0.0]

        def danger(penalty: float) -> tuple[float, float, float]:
            """Where one period cannot be helped, the safest way still helps the others."""
            over = sum(max(0.0, each - share) for each in chances(penalty))
            return max(chances(penalty)), over, runs[penalty].cost.mean

        def meets(penalty: float) -> bool:
            if penalty not in runs:
                study = replace(self._changed, short_penalty=penalty)
                runs[penalty] = self._run(study, self._question.what_if)
            return max(chances(penalty)) <= share + 1e-9

        highest = risk_target.highest_penalty(self._changed)
        found = risk_target.least_penalty(meets, highest)
        # A target that is met for nothing leaves one point, and the curve should show more.
        for penalty in risk_target.penalties_to_show(highest) if found == 0 else ():
            meets(penalty)
        curve = [
            RiskPoint(at, max(chances(at)), fmean(chances(at)), runs[at].cost.mean)
            for at in sorted(runs)
        ]
        run = runs[min(runs, key=danger) if found is None else found]
        target = RiskTarget(share, found is not None, first, curve)
        return replace(run, target=target)

    def _plan(self, study: Instance) -> Plan:
        """Solve a study once.

        If it has no plan as it stands, it may have one with the proposed prices.
        """
        for known, plan in self.plans:
            if known is study:
                return plan
        plan = self._solved(study, self._pins)
        if plan.status == "infeasible" and self._prices:
            priced = replace(study, defaults={**self._prices, **study.defaults})
            plan = self._solved(priced, self._pins)
        refuse_no_plan(plan, self._batch, 0)
        self.plans.append((study, plan))
        return plan

    def _solved(self, study: Instance, pins: tuple[Pin, ...] = ()) -> Plan:
        (plan,) = self._batch.solve([SolveRequest(study, pins)])
        self._batch.forget(0)
        return plan

    def _course(self, study: Instance) -> Course:
        periods, ahead = self.sampling.periods, self.sampling.ahead
        return carrying_on.course_of(study, self._plan(study), periods, ahead, self._prices)

    def _run(self, study: Instance, what_if: WhatIf, *, show: bool = False) -> Outlook:
        """Play all the futures. The study already has the what-if's changes."""
        sampling, known = self.sampling, self.known
        if (
            known
            and study is self._study
            and replace(what_if, name="") == known.what_if
            and (known.futures, len(known.periods)) == (sampling.count, sampling.periods)
        ):
            self._runs_left -= 1
            return known
        course = carrying_on.with_late_ships(study, self._course(study), what_if.late)
        imports = (each for each in course.study.cargoes if each.sign > 0 and not each.committed)
        first_orderable = min((cargo.period for cargo in imports), default=None)
        blocks: list[PlayedFigures] = []
        costs, unproved = [], 0

        def so_far(figures: PlayedFigures, *, finished: bool = False) -> Outlook:
            return Outlook(
                **vars(figures),
                instance=study,
                plan=self._plan(study),
                source=sampling.source,
                what_if=what_if,
                first_orderable=first_orderable,
                price_swing=sampling.swing,
                proposed_prices={k: v for k, v in self._prices.items() if k not in study.defaults},
                futures_asked=sampling.asked,
                unproved=unproved,
                hardly_late=[name for name, _days in what_if.late if name not in course.booked_in],
                crowded=[at for at in course.crowded if at <= sampling.periods],
                finished=finished,
            )

        def tell(figures: PlayedFigures) -> None:
            if show:
                self.latest = so_far(figures)
                if self._on_figures:
                    self._on_figures(self.latest)

        work = sampling.count * sampling.periods
        self._batch.expect(self._done + max(1, self._runs_left) * work)
        self._runs_left -= 1
        for number, count in enumerate(sampling.blocks()):
            met, futures = sampling.block(study, course, number, changed=bool(what_if.changes))
            planner = self._planner(study, met, futures)
            for figures, cost in _played(met, futures, planner):  # noqa: B007
                self._done += count
                self._batch.forget(count)
                if not blocks:
                    tell(figures)
            blocks.append(figures)
            costs.append(cost)
            unproved += planner.loop.unproved if isinstance(planner, Replanner) else 0
            if number:
                tell(merged(blocks))
        return replace(so_far(merged(blocks), finished=True), costs=np.concatenate(costs))

    def _planner(self, study: Instance, course: Course, futures: Futures) -> Planner:
        """On its own tree a plan is only followed, once it has been made anew for a late ship."""
        if self.sampling.source != "tree":
            return Replanner(course, futures, self._batch, may_loop=self.sampling.suits_the_loop)
        plan = self._plan(study)
        if course.booked_in:
            plan = self._solved(after_today(course, study.tree.branches()))
            if plan.status == "infeasible":
                raise NoOutlook(
                    _("With the ship late, no plan keeps within the limits in every scenario. Give "
                      "the study an emergency price and a disposal price to see what it costs.")
                )  # fmt: skip
            refuse_no_plan(plan, self._batch, 0)
        return Follower(course, study.tree, plan)


def _played(
    course: Course, futures: Futures, planner: Planner
) -> Iterator[tuple[PlayedFigures, Floats]]:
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
        figures = PlayedFigures(
            books.futures,
            chance(short, weights),
            chance(full, weights),
            Spread.of(cost, weights),
            Spread.of(cash, weights),
            Spread.of(worst, weights),
            list(periods),
        )
        yield figures, cost


def _extra_cost(run: Outlook, base: Outlook) -> Interval:
    mean, margin = run.cost.mean - base.cost.mean, 0.0
    if run.source != "tree" and len(run.costs) > 1:
        spread = float((run.costs - base.costs).std(ddof=1))
        margin = NORMAL_POINT * spread / math.sqrt(len(run.costs))
    return Interval(*map(tidy, (mean, mean - margin, mean + margin)))
