"""From a study and today's plan to its course: the study goes on as Next Month would propose."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import count, islice

from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.cargo_names import no_such_cargo
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.market import last_resort_prices
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.rules import Rule, RuleKind
from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.instance.tree import ROOT, Node, ScenarioTree
from fuelplan_gui.language import _
from fuelplan_gui.next_month.facts import Deal, first_demands
from fuelplan_gui.next_month.last_period import propose_last_period, with_last_period, with_means
from fuelplan_gui.playing.course import Branches, Course, bare, in_periods, moved_by
from fuelplan_gui.solving.plan import Plan

_DAYS_A_MONTH = 30.44
# The day from which a cargo with no date counts as late, from 0.
_USUAL_DAY = {"month": 14, "week": 3}


def missing_prices(study: Instance) -> dict[str, float]:
    """Give the proposed emergency and disposal prices, where some period has none."""
    return {
        name: price
        for name, price in last_resort_prices(study).items()
        if any(name not in period.values for period in study.periods)
    }


def course_of(
    study: Instance, plan: Plan, periods: int, ahead: int, prices: Mapping[str, float]
) -> Course:
    """Write the study out for that many periods, and `ahead` more. `prices` fill its gaps."""
    later = islice(_following(study, ()), max(0, periods + ahead - study.horizon))
    added = tuple(each.periods[-1] for each in later)
    long = written_out(replace(study, periods=study.periods + added))
    cargoes = [*map(in_periods, long.cargoes), *_series(study, long)]
    cargoes = [_in_sight(cargo, study.horizon, ahead) for cargo in cargoes]
    offers = [offer for offer in study.cargoes if offer.standing]
    own = {offer.id: [each.id for each in long.cargoes_of(offer)] for offer in offers}
    going_on = {name for offer in offers if offer.outlasts(long.horizon) for name in own[offer.id]}
    endless = {name for offer in offers if offer.last_period is None for name in own[offer.id]}
    dues = {cargo.id: cargo.due_periods[-1] for cargo in cargoes}

    def settled(rule: Rule) -> int:
        if not ahead:
            return study.horizon
        ends = going_on.isdisjoint(rule.cargoes)
        return max((dues[name] for name in rule.cargoes), default=1) if ends else 0

    whole = bare(replace(long, defaults={**prices, **long.defaults}), long.periods)
    return Course(
        replace(whole, cargoes=tuple(cargoes), rules=long.rules),
        ahead,
        _todays_deals(cargoes, plan),
        [settled(rule) for rule in long.rules],
        to_come=frozenset(("total-volume", name) for name in dues if name not in endless),
        unending=frozenset(name for offer in offers if offer.committed for name in own[offer.id]),
    )


def nearest_branches(study: Instance, demands: Sequence[float]) -> list[tuple[Node, Branches]]:
    """Follow the outcome nearest each demand, and give it with the next study's tree."""
    found = []
    for demand, following in zip(demands, _following(study, demands), strict=False):
        found.append((study.tree[_nearest(study, demand)], following.tree.branches()))
        study = following
    return found


def _nearest(study: Instance, demand: float) -> int:
    outcomes = first_demands(study)
    return min(outcomes, key=lambda outcome: abs(outcomes[outcome] - demand))


def _following(study: Instance, demands: Sequence[float]) -> Iterator[Instance]:
    """Give the periods of each next study. With `demands`, give its tree too."""
    first = study = replace(study, cargoes=(), rules=(), tree=study.tree if demands else _NO_TREE)
    for at in count():
        last = propose_last_period(study, demands=bool(demands))
        # What Next Month would ask for is the mean over today's horizon, and does not drift.
        figures = with_means(first, replace(last, demands={})).figures
        last = replace(with_means(study, last), figures=figures)
        below = study.tree.branch(_nearest(study, demands[at])).children if demands else ()
        shorter = replace(
            study,
            periods=study.periods[1:],
            calendar=study.calendar and study.calendar.moved(1),
            tree=ScenarioTree(below),
        )
        study = with_last_period(study, shorter, last, branch=bool(demands))
        yield study


_NO_TREE = ScenarioTree()


def _series(study: Instance, long: Instance) -> Iterator[Cargo]:
    """Repeat an offer that the last periods share, as Next Month would propose it again."""
    if offer := propose_last_period(study, demands=False).offer:
        for step in range(long.horizon - study.horizon):
            yield replace(moved_by(in_periods(offer), step), id=f"{offer.id} +{step}")


def _in_sight(cargo: Cargo, horizon: int, ahead: int) -> Cargo:
    """Nothing is decided about a cargo past today's horizon until it comes within a later one."""
    if cargo.period <= horizon:
        return cargo
    soonest = min(ahead, cargo.period - 1)
    if cargo.lead_time is None and not cargo.committed:
        cargo = replace(cargo, lead_time=soonest)
    in_time = cargo.committed or (cargo.lead_time or 0) <= soonest
    return replace(cargo, notice=min(cargo.notice, soonest), required=cargo.required and in_time)


def _todays_deals(cargoes: Sequence[Cargo], plan: Plan) -> dict[str, Deal]:
    deals = {cargo.id: Deal(cargo.volume, cargo.period) for cargo in cargoes if cargo.volume}
    today = plan.nodes[ROOT]
    deals |= {order.cargo: Deal(order.volume, order.period) for order in today.orders}
    deals |= {name: replace(deals[name], cancelled=True) for name in today.cancelled}
    return deals | {
        each.cargo: replace(deals[each.cargo], delay=each.periods) for each in today.delayed
    }


def refuse_late(study: Instance, course: Course, late: Sequence[tuple[str, int]]) -> None:
    for name, _days in late:
        if name not in {cargo.id for cargo in course.study.cargoes}:
            raise InputError(no_such_cargo(name, study))
        if name not in course.today or course.today[name].cancelled:
            message = _("{cargo} cannot be late, since it is neither committed nor among today's "
                        "orders.")  # fmt: skip
            raise InputError(message.format(cargo=name))


def periods_late(study: Instance, name: str, deal: Deal, days: int) -> int:
    """Give how many periods later the cargo comes. It is 0 if it stays within its period."""
    calendar: Calendar | None = study.calendar
    if calendar is None:
        return math.floor((_USUAL_DAY["month"] + days) / _DAYS_A_MONTH)
    period, cargo = deal.due + deal.delay, study.cargo(name)
    day = calendar.first_day(period) + timedelta(days=_USUAL_DAY[calendar.step])
    if cargo and cargo.arrives:
        day = calendar.same_day_in(period, cargo.arrives)
    return calendar.period_of(day + timedelta(days=days)) - period


def with_late_ships(study: Instance, course: Course, late: Sequence[tuple[str, int]]) -> Course:
    """Each comes in its later period with no options left, at the price of the period it missed.

    It takes a berth there. Only if no other cargo can make way is there one more for it.
    """
    today, booked_in = dict(course.today), {}
    cargoes = {cargo.id: cargo for cargo in course.study.cargoes}
    for name, days in late:
        deal = today.get(name)
        if deal and not deal.cancelled and (periods := periods_late(study, name, deal, days)):
            due, cargo = deal.due + periods, cargoes[name]
            cargo = replace(cargo, notice=due) if deal.delay else cargo.without_rights()
            cargoes[name] = replace(
                cargo,
                period=due,
                last_period=None,
                volume=deal.volume,
                sizes=(),
                required=False,
                lead_time=None,
                tolerance=0.0,
            )
            today[name], booked_in[name] = replace(deal, due=due), deal.due
    fixed = {name for name in booked_in if not today[name].delay}
    rules = tuple(_without_changes(rule, fixed) for rule in course.study.rules)
    moved = replace(course.study, cargoes=tuple(cargoes.values()), rules=rules)
    figures, crowded = list(moved.periods), []
    for at in sorted({today[name].due + today[name].delay for name in booked_in}):
        sure = sum(_must_move(cargoes[name], deal, at) for name, deal in today.items())
        if at <= moved.horizon and sure > moved.period_values(at)["berths"]:
            figures[at - 1] = Period(values={**figures[at - 1].values, "berths": float(sure)})
            crowded.append(at)
    kinds: tuple[RuleKind, ...] = ("total-volume", "at-least")
    promised = {(kind, name) for name in booked_in for kind in kinds}
    return replace(
        course,
        study=replace(moved, periods=tuple(figures)),
        today=today,
        booked_in=booked_in,
        crowded=crowded,
        to_come=course.to_come | promised,
    )


def _without_changes(rule: Rule, fixed: set[str]) -> Rule:
    """Forbid what implies cancelling or delaying a cargo that has lost its options.

    The rule itself would be dropped once the cargo is past the horizon.
    """
    if rule.kind != "implies":
        return rule
    last = rule.events[-1]
    if last.cargo in fixed and last.kind in ("cancelled", "delayed"):
        return replace(rule, kind="at-most", count=0, events=rule.events[:1])
    return rule


def _must_move(cargo: Cargo, deal: Deal, period: int) -> bool:
    """Tell whether the cargo moves in that period, whatever is decided after today."""
    decided = cargo.change_period(deal.due) == 0 or not (cargo.cancel or cargo.delays)
    return decided and not deal.cancelled and deal.due + deal.delay == period
