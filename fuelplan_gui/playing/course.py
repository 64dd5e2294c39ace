"""The course that futures are played on: a study with all its coming periods written out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.rules import Rule, RuleKind
from fuelplan_gui.instance.tree import Branch, Node
from fuelplan_gui.next_month.facts import Deal
from fuelplan_gui.solving.lattice.piecewise import Integers

THERMAL = "thermal-demand"
Branches = tuple[Branch, ...]


class Reached(NamedTuple):
    """The nodes whose own figures and terms hold in a period, and the one that each future is at.

    Where all futures are at the same node, `which` has a single entry.
    """

    nodes: Sequence[Node] = (Node("now"),)
    which: Integers = np.zeros(1, np.intp)


@dataclass(frozen=True)
class Course:
    """A study with its coming periods written out.

    `study` has no tree and no standing offers, and runs `ahead` periods past the last one that is
    played. Its cargoes give their deadlines in periods. `today` has the deals that are made before
    the first period, committed cargoes among them.
    """

    study: Instance
    ahead: int
    today: Mapping[str, Deal]
    # For each rule, the period in which its penalty is paid, or 0 for never.
    settled: Sequence[int]
    # A cargo past the horizon that is named here lowers the minimum of rules of that kind.
    to_come: frozenset[tuple[RuleKind, str]] = frozenset()
    # A late ship is priced and booked in the period when it was due.
    booked_in: Mapping[str, int] = field(default_factory=dict)
    # The periods that were given more berths, since a late ship would have found none.
    crowded: Sequence[int] = ()
    # The cargoes of committed standing offers. Nobody ordered them, so they are never on their way.
    unending: frozenset[str] = frozenset()
    reached: Mapping[int, Reached] = field(default_factory=dict)

    def at(self, period: int) -> Reached:
        return self.reached.get(period, Reached())

    def up_to(self, study: Instance, last: int) -> Instance:
        """Cut the course's study, or what is left of it, to a horizon."""
        beyond = {cargo.id: cargo for cargo in study.cargoes if cargo.period > last}
        rules = (self._rule_without(rule, beyond) for rule in study.rules)
        return replace(
            study,
            periods=study.periods[:last],
            cargoes=tuple(cargo for cargo in study.cargoes if cargo.id not in beyond),
            rules=tuple(rule for rule in rules if rule),
        )

    def _rule_without(self, rule: Rule, beyond: Mapping[str, Cargo]) -> Rule | None:
        events = tuple(event for event in rule.events if event.cargo not in beyond)
        if not events or (rule.kind == "implies" and events != rule.events):
            return None
        later = [
            beyond[event.cargo]
            for event in rule.events
            if event.cargo in beyond and (rule.kind, event.cargo) in self.to_come
        ]
        if rule.kind == "at-least":
            count = rule.count - len(later)
            return replace(rule, events=events, count=count) if count > 0 else None
        least = rule.min and max(0.0, rule.min - sum(max(each.volumes) for each in later))
        if rule.kind == "total-volume" and not least and rule.max is None:
            return None
        return replace(rule, events=events, min=least)


def in_periods(cargo: Cargo) -> Cargo:
    """Give the cargo with its deadlines in periods and no date, so that it is easy to move."""
    return replace(
        cargo,
        lead_time=cargo.lead_periods,
        notice=cargo.notice_periods,
        arrives=None,
        lead_days=None,
        notice_days=None,
        calendar=None,
    )


def moved_by(cargo: Cargo, periods: int) -> Cargo:
    last = cargo.last_period
    return replace(cargo, period=cargo.period + periods, last_period=last and last + periods)


def bare(study: Instance, periods: Iterable[Period]) -> Instance:
    """Give a study with the stock, risk and values of another, those periods, and nothing else."""
    return Instance(
        initial_stock=study.initial_stock,
        final_stock_value=study.final_stock_value,
        final_stock_premium=study.final_stock_premium,
        short_penalty=study.short_penalty,
        risk=study.risk,
        periods=tuple(Period(values={**study.defaults, **each.values}) for each in periods),
    )


def certain(demands: Sequence[float], below: Branches = ()) -> Branches:
    """Give a path with those thermal demands, and those branches after it."""
    for demand in reversed(demands):
        below = (Branch(Node("certain", 1.0, {THERMAL: demand}), below),)
    return below
