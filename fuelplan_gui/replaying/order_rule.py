"""An order-up-to rule, as one would keep in a spreadsheet, played at many levels at once.

It orders the size that brings the stock on arrival nearest a target, and cancels or delays a cargo
that would take it above a ceiling. It knows the contracts and the port, and uses the refinery,
tolerances, emergency fuel and disposal where each is cheaper than being outside the band.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fuelplan_gui.forecasting.paths import Array
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.rules import EventKind, Rule
from fuelplan_gui.playing.books import Books
from fuelplan_gui.replaying.setting import Figures, Setting
from fuelplan_gui.solving.lattice.many_starts import Amounts

# Against a unit that is short of a minimum, which later cargoes or a penalty may make up for.
_IMPOSSIBLE = 1e18


@dataclass(frozen=True)
class Tactics:
    """The tactics of an ordering rule.

    It may delay a cargo that it could also cancel, and may pay a penalty sooner than take too much.
    """

    delays_first: bool = False
    pays_penalties: bool = False


@dataclass(frozen=True)
class Levels:
    """The levels that are tried, one in each place: a target for each offer, and the ceiling."""

    targets: Mapping[str, Array]
    ceiling: Array
    tactics: Tactics


class _Count:
    """How far each future has got with one of the course's rules."""

    def __init__(self, rule: Rule, cargoes: Mapping[str, Cargo], tactics: Tactics) -> None:
        self.kinds: dict[str, list[EventKind]] = defaultdict(list)
        for event in rule.events:
            self.kinds[event.cargo].append(event.kind)
        self.so_far: Array = np.zeros(1)
        # The most that the cargoes that are not yet ordered can add.
        self.undecided = sum(self.most_from(cargoes[name]) for name in self.kinds)
        most = rule.count if rule.kind == "at-most" else rule.max
        self._most = math.inf if most is None else most
        self._least = rule.count if rule.kind == "at-least" else rule.min or 0.0
        if rule.penalty is not None and tactics.pays_penalties:
            self._least = 0

    def most_from(self, cargo: Cargo) -> float:
        return float(self.of_order(cargo, np.array(max(cargo.volumes))))

    def of_order(self, cargo: Cargo, size: Array) -> Array:
        kinds = self.kinds[cargo.id]
        return np.asarray(size * ("delivered" in kinds) + (size > 0) * ("ordered" in kinds))

    def of_change(self, cargo: Cargo, size: Array, *, delayed: bool) -> Array:
        kinds = self.kinds[cargo.id]
        if delayed:
            return np.full(len(size), float("delayed" in kinds))
        return np.asarray(("cancelled" in kinds) - size * ("delivered" in kinds))

    def breach(self, step: Array, forgone: float = 0.0) -> Array:
        """Say how badly a step breaks the rule, if it leaves `forgone` less to be decided."""
        counts = self.so_far + step
        missing = (self._least - self.undecided + forgone - counts - 1e-9).clip(min=0)
        return np.where(counts > self._most * (1 + 1e-9), _IMPOSSIBLE, missing)


class OrderRule:
    """A planner for the player. Its futures are each run of years at each of the levels.

    `demand` is by run and period: the demand that is seen, and then those that are foreseen.
    """

    def __init__(self, setting: Setting, demand: Array, levels: Levels) -> None:
        self._setting, self._by_run, self._tactics = setting, demand, levels.tactics
        self._levels, study = len(levels.ceiling), setting.course.study
        self._ceiling = np.tile(levels.ceiling, len(demand))
        self._targets = {name: np.tile(each, len(demand)) for name, each in levels.targets.items()}
        self._flows: dict[int, Array] = defaultdict(lambda: np.zeros(1))
        self._berths_taken: dict[int, Array] = defaultdict(lambda: np.zeros(1))
        self._counts: dict[str, list[_Count]] = defaultdict(list)
        cargoes = {cargo.id: cargo for cargo in study.cargoes}
        for count in (_Count(rule, cargoes, levels.tactics) for rule in study.rules):
            for name in count.kinds:
                self._counts[name].append(count)
        self._orders: dict[int, list[Cargo]] = defaultdict(list)
        self._changes: dict[int, list[Cargo]] = defaultdict(list)
        self._tolerances: dict[int, list[Cargo]] = defaultdict(list)
        for cargo in sorted(study.cargoes, key=lambda each: each.period):
            ordered, changed = cargo.order_period(cargo.period), cargo.change_period(cargo.period)
            self._orders[ordered].append(cargo)
            self._changes[changed] += [cargo] * (
                changed > ordered and bool(cargo.cancel or cargo.delays)
            )
            self._tolerances[cargo.period] += [cargo] * bool(cargo.tolerance)
        for cargo in self._orders[0]:
            self._place(cargo, np.array([cargo.volume]))

    def decide(self, period: int, books: Books) -> Amounts:
        self._now, self._books = period, books
        self._demand = self._by_run[:, period - 1].T.repeat(self._levels, axis=1)
        # The dearest is the first to be given up.
        for cargo in reversed(self._changes[period]):
            self._change(cargo)
        for cargo in self._orders[period]:
            self._order(cargo)
        amounts = self._amounts()
        del self._flows[period]
        return amounts

    def _figures(self, period: int) -> Figures:
        return self._setting.course.study.period_values(period)

    def _projected(self, period: int) -> Array:
        """Give the closing stock, if nothing more is done."""
        stock = self._books.stock
        for at, demand in zip(range(self._now, period + 1), self._demand, strict=False):
            figures = self._figures(at)
            net = figures["production"] - figures["other-demand"] - demand
            stock = stock + self._flows[at] + net
            # Demand that the tanks cannot meet is met by emergency fuel, and is not owed later.
            stock = stock if at == period else np.maximum(stock, 0)
        return stock

    def _order(self, cargo: Cargo) -> None:
        due, counts = cargo.period, self._counts[cargo.id]
        sizes = np.array(cargo.sizes if cargo.required else (0.0, *cargo.sizes))[:, None]
        target = self._targets[self._setting.offer_of[cargo.id].id]
        misses = np.abs(sizes - cargo.sign * (target - self._projected(due)))
        # A breach outweighs any miss, and the least breach is taken where none can be avoided.
        port_full = self._berths_taken[due] >= self._figures(due)["berths"]
        breaches = np.where((sizes > 0) & port_full, _IMPOSSIBLE, 0.0)
        for count in counts:
            breaches = breaches + count.breach(count.of_order(cargo, sizes), count.most_from(cargo))
        size = sizes[np.where(breaches > breaches.min(axis=0), np.inf, misses).argmin(axis=0), 0]
        self._books.deals[cargo.id].volume[:] = size
        self._place(cargo, size)

    def _place(self, cargo: Cargo, size: Array) -> None:
        self._schedule(cargo, cargo.period, size, 1)
        for count in self._counts[cargo.id]:
            count.so_far = count.so_far + count.of_order(cargo, size)
            count.undecided -= count.most_from(cargo)

    def _change(self, cargo: Cargo) -> None:
        due, deals, counts = cargo.period, self._books.deals[cargo.id], self._counts[cargo.id]
        delay = min((each.periods for each in cargo.delays), default=0)
        delay = delay if self._tactics.delays_first or not cargo.cancel else 0
        stock, minimum = self._projected(due), self._figures(due)["stock-min"]
        chosen = (stock > self._ceiling if cargo.sign > 0 else stock < minimum) & (deals.volume > 0)
        if delay:
            chosen &= self._berths_taken[due + delay] < self._figures(due + delay)["berths"]
        steps = [count.of_change(cargo, deals.volume, delayed=bool(delay)) for count in counts]
        for count, step in zip(counts, steps, strict=True):
            chosen &= count.breach(step) == 0
        for count, step in zip(counts, steps, strict=True):
            count.so_far = count.so_far + chosen * step
        self._schedule(cargo, due, deals.volume * chosen, -1)
        if delay:
            self._schedule(cargo, due + delay, deals.volume * chosen, 1)
            deals.delay[chosen] = delay
        else:
            deals.cancelled[chosen] = True

    def _schedule(self, cargo: Cargo, period: int, size: Array, cargoes: int) -> None:
        self._flows[period] = self._flows[period] + cargoes * cargo.sign * size
        self._berths_taken[period] = self._berths_taken[period] + cargoes * (size > 0)

    def _amounts(self) -> Amounts:
        figures, stock = self._figures(self._now), self._projected(self._now)
        amounts = self._books.no_amounts()
        for cargo in self._tolerances[self._now]:
            deals = self._books.deals[cargo.id]
            leeway = cargo.tolerance * deals.volume * (~deals.cancelled & (deals.delay == 0))
            to_band = stock.clip(figures["stock-min"], figures["stock-max"]) - stock
            more = to_band.clip(-leeway, leeway)
            stock, amounts.tolerance_used[cargo.id] = stock + more, cargo.sign * more
        value = float(np.mean(self._books.unit_value(self._now)))
        for total, sign, level, limit in _remedies(figures, value, amounts):
            change = sign * (sign * (level - stock)).clip(0, limit)
            stock = stock + change
            total += change
        return amounts


def _remedies(at: Figures, value: float, amounts: Amounts) -> list[tuple[Array, int, float, float]]:
    """List the ways of moving the stock within a period, the cheapest first.

    Each has the amount that it adds to, its effect on the stock, the stock up or down to which it
    pays for itself within the period, and its limit. A unit of stock is worth `value`.
    """
    floor = max(0.0, at["stock-min"] - at["shortfall-limit"])
    ceiling = at["stock-max"] + at["excess-limit"]
    spare = min(at["decrease-limit"], at["production"])
    found = []
    for total, sign, net_cost, limit in (
        (amounts.production, 1, at["increase-cost"] - value, at["increase-limit"]),
        (amounts.last_resort, 1, at["emergency-price"] - value, math.inf),
        (amounts.production, -1, at["decrease-cost"] + value, spare),
        (amounts.last_resort, -1, value - at["disposal-price"], math.inf),
    ):
        net_cost += sign * at["holding-cost"]
        if sign < 0:
            level = at["stock-max"] if net_cost < at["excess-cost"] else ceiling
        elif net_cost < 0 and limit < math.inf:
            level = at["stock-max"]
        else:
            level = at["stock-min"] if net_cost < at["shortfall-cost"] else floor
        if limit:
            found.append((net_cost, (total, sign, level, limit)))
    return [remedy for _cost, remedy in sorted(found, key=lambda each: each[0])]
