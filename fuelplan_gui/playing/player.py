"""The one player, which takes a study through any demands and plans again in each period.

In each period the demand is revealed. The study is planned with that period certain and a tree
after it, and the period's decisions are carried out. `Loop` does just that, for one future at a
time. `ShortCut` comes to the same decisions from value functions that the futures share.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from fuelplan_gui.batches.batch import Batch, SolveRequest, Stopped
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.tree import ROOT, Branch, Node, ScenarioTree
from fuelplan_gui.next_month.facts import Deal, Facts
from fuelplan_gui.next_month.step import move_on
from fuelplan_gui.playing.books import Books, Closed
from fuelplan_gui.playing.course import THERMAL, Branches, Course, certain, moved_by
from fuelplan_gui.solving.errors import SolverError
from fuelplan_gui.solving.lattice.many_starts import Amounts, Deals, Present, decide
from fuelplan_gui.solving.lattice.piecewise import Floats, Integers
from fuelplan_gui.solving.lattice.schedule import Conflict, TooLarge
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import NodePlan, Plan
from fuelplan_gui.solving.short_penalty import with_penalty_in_costs

# Seconds for one plan of the loop, unless the batch has a time limit.
_PATIENCE = 60.0
# A period's sweeps get about this many rows of value functions, within these numbers of trees.
_ROWS_A_PERIOD, _FEWEST_TREES, _MOST_TREES = 40_000, 6, 48
# They are done in parts, side by side. The parts do not depend on the number of jobs.
_ROWS_WORTH_TWO_PARTS, _ROWS_A_PART = 2_000, 100_000
# A tree with more rows than the first is swept with rough states. Beyond the second, the loop is
# the quicker way.
_ROWS_TOO_FINE, _MOST_ROWS = 20_000, 600_000
# Unless they are rough, value functions are this much finer than the gap that a solve is allowed.
_FINER = 0.1

# Some trees that follow a period, and for each future the number of its own, or -1 if it has ended.
Foreseen = tuple[Integers, Sequence[Branches]]


class TooRich(Exception):
    """The study is too rich for the short cut, and there are too many futures for the loop."""


class NoPlan(Exception):
    """Some future has no plan in `period`: none exists, or else none was found in time."""

    def __init__(self, period: int, *, exists_none: bool, future: int = 0) -> None:
        super().__init__(period)
        self.period, self.exists_none, self.future = period, exists_none, future


@dataclass
class Futures:
    """The futures that are played.

    `demand` has a row for each future, and `foresee` gives the trees that follow a period. It is
    told how many trees are wanted at most. Futures whose forecasts are alike then share one.
    """

    demand: Floats
    foresee: Callable[[int, int], Foreseen] = lambda _period, _most: (np.zeros(0, np.intp), [])
    # What the price index is multiplied by, in the shape of `demand`.
    factors: Floats | None = None
    # Their probabilities, where they are not equally likely.
    weights: Floats | None = None


class Planner(Protocol):
    def decide(self, period: int, books: Books) -> Amounts:
        """Write the period's choices into the books' deals, and give its amounts."""


def play(books: Books, futures: Futures, planner: Planner) -> Iterator[Closed]:
    """Give each period as it closes. Raises NoPlan, TooRich, and Stopped."""
    for period, demand in enumerate(futures.demand.T, start=1):
        factor = 1.0 if futures.factors is None else futures.factors[:, period - 1]
        yield books.close(period, demand, planner.decide(period, books), factor)


class Replanner:
    """A planner that plans again in each period, by the short cut or, if it `may_loop`, the
    loop."""

    def __init__(self, course: Course, futures: Futures, batch: Batch, *, may_loop: bool) -> None:
        self.loop = Loop(course, futures, batch)
        self._may_loop = may_loop
        self._short_cut: ShortCut | None = None
        if not needs_the_loop(course.study):
            self._short_cut = ShortCut(course, futures, batch)

    def decide(self, period: int, books: Books) -> Amounts:
        if self._short_cut:
            try:
                return self._short_cut.decide(period, books)
            except TooLarge:
                self._short_cut = None
        if not self._may_loop:
            raise TooRich
        return self.loop.decide(period, books)


def needs_the_loop(study: Instance) -> bool:
    """Tell whether each future must be solved by itself.

    A risk term depends on all the costs of a scenario, so no value function can be shared.
    """
    return bool(study.risk and study.risk.weight > 0 and study.risk.tail < 1)


class Loop:
    """A planner that solves for each future in turn.

    With a `stride`, a plan is followed for that many periods. Only a planner who knows the future
    can do that. `unproved` counts the plans that were not proved to be the best.
    """

    def __init__(self, course: Course, futures: Futures, batch: Batch, stride: int = 1) -> None:
        self.unproved = 0
        self._course, self._futures, self._batch, self._stride = course, futures, batch, stride
        # By future: its study as of the end of a period, and the nodes that are still to follow.
        self._studies: dict[int, tuple[int, Instance]] = {}
        self._planned: dict[int, tuple[int, list[NodePlan]]] = {}
        self._ended: set[int] = set()

    def decide(self, period: int, books: Books) -> Amounts:
        following = {future for future, (_past, nodes) in self._planned.items() if nodes}
        if waiting := set(range(books.futures)) - following - self._ended:
            self._solve(period, books, waiting)
        amounts = books.no_amounts()
        for future, (past, nodes) in self._planned.items():
            if nodes:
                books.follow(nodes.pop(0), future, past, amounts)
        return amounts

    def _solve(self, period: int, books: Books, waiting: set[int]) -> None:
        which, trees = self._futures.foresee(period, books.futures)
        self._ended = set(np.flatnonzero(which < 0).tolist())
        playing = sorted(waiting - self._ended)
        studies = (self._study(each, period, books, trees[which[each]]) for each in playing)
        plans = self._batch.solve(SolveRequest(study, patience=_PATIENCE) for study in studies)
        self._batch.forget(0)
        for future, plan in zip(playing, plans, strict=True):
            refuse_no_plan(plan, self._batch, period, future)
            self.unproved += plan.status != "optimal"
            today, *nodes = plan.nodes.values()
            books.follow(today, future, period - 1, books.no_amounts())
            sees_the_end = self._stride > 1 and len(nodes) <= self._course.ahead
            self._planned[future] = period - 1, nodes if sees_the_end else nodes[: self._stride]

    def _study(self, future: int, period: int, books: Books, tree: Branches) -> Instance:
        """Give that future's study, in which the period is the first, and is certain."""
        ended, study = self._studies.get(future) or (-1, _before_today(self._course))
        for passed in range(ended + 1, period):
            study = _moved_on(study, passed, books, future)
        self._studies[future] = period - 1, study
        now = _present(self._course, period, float(self._futures.demand[future, period - 1]), tree)
        study = replace(study, initial_stock=float(books.stock[future].round(9)))
        return _on_tree(self._course, study, (now,))


def refuse_no_plan(plan: Plan, batch: Batch, period: int, future: int = 0) -> None:
    if batch.stopped:
        raise Stopped
    if not plan.nodes and batch.failures:
        raise SolverError(batch.failures[0])
    if not plan.nodes:
        raise NoPlan(period, exists_none=plan.status == "infeasible", future=future)


def after_today(course: Course, tree: Branches) -> Instance:
    """Give the study on that tree, once today's deals are made."""
    study = _moved_on(_before_today(course), 0, Books(course, 1), 0)
    return _on_tree(course, replace(study, initial_stock=course.study.initial_stock), tree)


def _before_today(course: Course) -> Instance:
    """Today is given a period of its own, so that its deals are made as any period's are."""
    study = course.study
    cargoes = tuple(moved_by(cargo, 1) for cargo in study.cargoes)
    return replace(study, periods=(study.periods[0], *study.periods), cargoes=cargoes)


def _moved_on(study: Instance, period: int, books: Books, future: int) -> Instance:
    """Take the study past its first period, which is that one of the books, but for the stock."""
    deals = {}
    for cargo in study.cargoes:
        volume, due, cancelled, delay = (each[future].item() for each in books.deals[cargo.id])
        if cargo.committed and not (cargo.cancel or cargo.delays):
            deals[cargo.id] = Deal(volume, cargo.period)
        elif volume and cargo.order_period(due := due - period + 1) <= 1:
            made = cargo.change_period(due) <= 1
            deals[cargo.id] = Deal(volume, due, cancelled and made, delay * made)
    reach = max((deal.due for deal in deals.values() if deal.delay), default=1)
    study = replace(study, tree=ScenarioTree(certain([0.0] * reach)))
    facts = Facts(study.tree.children(ROOT)[0], None, deals, stock=0.0, closed=True)
    return move_on(study, facts, record=False, check=False).study


def _on_tree(course: Course, study: Instance, tree: Branches) -> Instance:
    study = course.up_to(study, tree[0].height())
    cargoes = {cargo.id: cargo for cargo in study.cargoes}
    return replace(study, tree=ScenarioTree(_priced(branch, 1, cargoes) for branch in tree))


def _present(course: Course, period: int, demand: float, tree: Branches) -> Branch:
    node = course.at(period).nodes[0]
    return Branch(Node("now", 1.0, {**node.values, THERMAL: demand}, node.terms), tree)


def _priced(branch: Branch, period: int, cargoes: dict[str, Cargo]) -> Branch:
    """Keep only the terms that a study may have: those of its cargoes, where they are due."""
    kept = []
    for terms in branch.node.terms:
        if (cargo := cargoes.get(terms.cargo)) and period in cargo.due_periods:
            terms = terms if cargo.cancel else replace(terms, cancel_cost=None)
            kept += [terms] if (terms.price, terms.cancel_cost) != (None, None) else []
    below = tuple(_priced(child, period + 1, cargoes) for child in branch.children)
    return Branch(replace(branch.node, terms=tuple(kept)), below)


class ShortCut:
    """A planner that sweeps each of the period's few trees once, for all futures that foresee it.

    The richer the study, the fewer the trees, unless `most_trees` says how many.
    """

    def __init__(
        self, course: Course, futures: Futures, batch: Batch, most_trees: int | None = None
    ) -> None:
        self._course, self._futures, self._batch = course, futures, batch
        self._most_trees, self._rows_a_tree, self._rough = most_trees, 0, False

    def decide(self, period: int, books: Books) -> Amounts:
        """Raises TooLarge, and leaves the books as they were."""
        study, past = self._what_still_counts(period)
        pins = [self._pin(cargo, past) for cargo in study.cargoes]
        now = Present(study, period - past, pins, self._rough)
        if not self._rows_a_tree:
            now = self._weighed(now, self._tops(period, self._futures.foresee(period, 1)[1][:1]))
        affordable = min(max(_ROWS_A_PERIOD // self._rows_a_tree, _FEWEST_TREES), _MOST_TREES)
        which, trees = self._futures.foresee(period, self._most_trees or affordable)
        stocks, rows = (
            books.stock - self._futures.demand[:, period - 1],
            self._rows_a_tree * len(trees),
        )
        parts = 1 if rows < _ROWS_WORTH_TWO_PARTS else 2 * math.ceil(rows / (2 * _ROWS_A_PART))
        parts, gap = min(parts, len(trees)), self._batch.options.gap * (1 if now.rough else _FINER)
        members = [np.flatnonzero((which >= 0) & (which % parts == at)) for at in range(parts)]
        tasks = []
        for part, who in enumerate(members):
            deals = {cargo.id: books.deals[cargo.id].of(who) for cargo in study.cargoes}
            deals = {name: each._replace(due=each.due - past) for name, each in deals.items()}
            tops = self._tops(period, trees[part::parts])
            tasks.append((now, tops, which[who] // parts, stocks[who], deals, gap))
        answers = self._batch.run(_decided, tasks)
        if None in answers:
            raise TooLarge
        amounts = books.no_amounts()
        for who, (deals, own) in zip(members, filter(None, answers), strict=True):
            for name, each in deals.items():
                made = each._replace(due=each.due + past)
                for column, values in zip(books.deals[name], made, strict=True):
                    column[who] = values
            amounts.production[who], amounts.last_resort[who] = own.production, own.last_resort
            for name, more in own.tolerance_used.items():
                amounts.tolerance_used.setdefault(name, np.zeros(books.futures))[who] = more
        return amounts

    def _tops(self, period: int, trees: Sequence[Branches]) -> list[Branch]:
        """Each future's own demand is taken from its stock, so the period's node has none."""
        return [_present(self._course, period, 0.0, tree) for tree in trees]

    def _weighed(self, now: Present, tops: Sequence[Branch]) -> Present:
        """Find how rich the study is. For a single future of a rich one, the loop is as quick."""
        (rows,) = self._batch.run(_rows, [(now, tops)])
        if rows > _ROWS_TOO_FINE and len(self._futures.demand) > 1:
            now = replace(now, rough=True)
            (rows,) = self._batch.run(_rows, [(now, tops)])
        if rows > (_MOST_ROWS if now.rough else _ROWS_TOO_FINE):
            raise TooLarge
        self._rows_a_tree, self._rough = int(rows), now.rough
        return now

    def _what_still_counts(self, period: int) -> tuple[Instance, int]:
        """Give the study up to the horizon, without the periods and cargoes that no longer matter,
        and how many periods are left out. The past periods that stay have no figures."""
        study = self._course.up_to(self._course.study, period + self._course.ahead)
        live = {cargo.id for cargo in study.cargoes if _latest_arrival(cargo) >= period}
        rules = tuple(rule for rule in study.rules if not live.isdisjoint(rule.cargoes))
        live.update(name for rule in rules for name in rule.cargoes)
        cargoes = [cargo for cargo in study.cargoes if cargo.id in live]
        past = min([period, *map(_first_choice, cargoes)]) - 1
        periods = (Period(),) * (period - past - 1) + study.periods[period - 1 :]
        moved = tuple(moved_by(cargo, -past) for cargo in cargoes)
        return replace(study, initial_stock=0.0, periods=periods, cargoes=moved, rules=rules), past

    def _pin(self, cargo: Cargo, past: int) -> Pin:
        deal = self._course.today.get(cargo.id)
        return Pin(cargo.id, deal.volume, deal.due - past) if deal else Pin(cargo.id, 0.0)


def _latest_arrival(cargo: Cargo) -> int:
    return cargo.due_periods[-1] + max((delay.periods for delay in cargo.delays), default=0)


def _first_choice(cargo: Cargo) -> int:
    """Give the first period, today aside, in which it is due or anything about it is decided."""
    times = ((due, cargo.order_period(due), cargo.change_period(due)) for due in cargo.due_periods)
    return min(period for each in times for period in each if period > 0)


def _on_trees(now: Present, tops: Sequence[Branch]) -> Present:
    """Give the study a chain of past periods, and then a node for each of the trees."""
    alike = tuple(
        replace(top, node=replace(top.node, name=str(number), probability=1 / len(tops)))
        for number, top in enumerate(tops)
    )
    study = replace(now.instance, tree=ScenarioTree(certain([0.0] * (now.period - 1), alike)))
    return replace(now, instance=with_penalty_in_costs(study))


def _rows(now: Present, tops: Sequence[Branch]) -> float:
    try:
        return _on_trees(now, tops).rows()
    except (TooLarge, Conflict):
        return math.inf


def _decided(
    now: Present,
    tops: Sequence[Branch],
    nodes: Integers,
    stocks: Floats,
    deals: dict[str, Deals],
    gap: float,
) -> tuple[dict[str, Deals], Amounts] | None:
    """Decide for some of the futures. This runs in a solver process.

    None leaves it to the loop. So does a future with no plan: moving on may ease a broken rule.
    """
    try:
        return deals, decide(_on_trees(now, tops), nodes, stocks, deals, gap)
    except (TooLarge, Conflict):
        return None


class Follower:
    """A planner that never plans again, but follows one plan at the nodes that the futures
    reach."""

    def __init__(self, course: Course, tree: ScenarioTree, plan: Plan) -> None:
        """In each period the course has all the tree's nodes, in the tree's order."""
        self._course, self._tree = course, tree
        self._by_path = {node.path: node for node in plan.nodes.values()}

    def decide(self, period: int, books: Books) -> Amounts:
        amounts, which = books.no_amounts(), self._course.at(period).which
        order = which.argsort(kind="stable")
        groups = np.split(order, np.bincount(which).cumsum()[:-1])
        for node, who in zip(self._tree.at_period(period), groups, strict=True):
            books.follow(self._by_path[self._tree.path(node)], who, 0, amounts)
        return amounts
