"""The books of many futures at once: their deals, their stock and their cash.

Every way of planning is booked here. A property test holds the books to the plan checker.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.rules import Rule
from fuelplan_gui.instance.tree import Node
from fuelplan_gui.playing.course import Course
from fuelplan_gui.solving.lattice.many_starts import Amounts, Deals
from fuelplan_gui.solving.lattice.piecewise import Flags, Floats, Integers
from fuelplan_gui.solving.plan import NodePlan
from fuelplan_gui.solving.running_short import runs_short, tanks_full

# A volume that is this many digits smaller than a cargo or the stock is rounding.
_DIGITS = 7
_ByPeriod = dict[int, list[tuple[Cargo, int]]]


@dataclass(frozen=True)
class Closed:
    """One period of each future. `ordered`, `cancelled` and `delayed` are volumes of imports that
    are decided in it, and `cargoes` counts the imports that arrive."""

    demand: Floats
    all_demand: Floats
    arrived: Floats
    cargoes: Floats
    # The imports that arrive and the emergency fuel, and what they cost without fees.
    bought: Floats
    bought_for: Floats
    ordered: Floats
    cancelled: Floats
    delayed: Floats
    emergency: Floats
    disposal: Floats
    shortfall: Floats
    excess: Floats
    stock: Floats
    cash: Floats
    # By cargo, how far above its size it was.
    tolerance_used: Mapping[str, Floats]
    # Whether every import that was on offer for the period came, in its largest size.
    all_taken: Flags
    # The minimum and the maximum stock.
    band: tuple[Floats, Floats]

    @property
    def short(self) -> Flags:
        return np.asarray(runs_short(self.shortfall, self.emergency))

    @property
    def full(self) -> Flags:
        return np.asarray(tanks_full(self.excess, self.disposal))


class Books:
    """A planner writes a period's choices into `deals`, and then the period is closed."""

    def __init__(self, course: Course, futures: int) -> None:
        self.course, self.futures, study = course, futures, course.study
        self.stock = np.full(futures, float(study.initial_stock))
        self.deals = {cargo.id: self._todays_deals(cargo) for cargo in study.cargoes}
        self._factor: Floats | float = 1.0
        volumes = (size for cargo in study.cargoes for size in cargo.volumes)
        scale = max(study.initial_stock, study.period_values(1)["stock-min"], *volumes) or 1
        self._decimals = _DIGITS - math.floor(math.log10(scale))
        self._booked: _ByPeriod = defaultdict(list)
        self._moving: _ByPeriod = defaultdict(list)
        self._ordering: _ByPeriod = defaultdict(list)
        self._changing: _ByPeriod = defaultdict(list)
        for cargo in study.cargoes:
            for due in cargo.due_periods:
                self._booked[course.booked_in.get(cargo.id, due)].append((cargo, due))
                for late in (0, *(delay.periods for delay in cargo.delays)):
                    self._moving[due + late].append((cargo, due))
                if cargo.sign > 0:
                    self._ordering[cargo.order_period(due)].append((cargo, due))
                    self._changing[cargo.change_period(due)].append((cargo, due))

    def no_amounts(self) -> Amounts:
        return Amounts(np.zeros(self.futures), np.zeros(self.futures))

    def follow(self, node: NodePlan, who: Integers | int, past: int, amounts: Amounts) -> None:
        """Do in those futures what a plan does at a node. Its study began `past` periods later."""
        for order in node.orders:
            if not self.deals[order.cargo].volume[who].any():
                self.deals[order.cargo].volume[who] = order.volume
                self.deals[order.cargo].due[who] = order.period + past
        for name in node.cancelled:
            self.deals[name].cancelled[who] = True
        for delayed in node.delayed:
            self.deals[delayed.cargo].delay[who] = delayed.periods
        amounts.production[who] = node.increase - node.decrease
        amounts.last_resort[who] = node.emergency - node.disposal
        for name, more in node.tolerance_used:
            amounts.tolerance_used.setdefault(name, np.zeros(self.futures))[who] = more

    def close(
        self, period: int, demand: Floats, amounts: Amounts, factor: Floats | float = 1.0
    ) -> Closed:
        """Burn the demand and pay for the period. The price index is multiplied by `factor`."""
        self._factor, figure = factor, self._figures(period)
        arrived, cargoes, all_taken = self._moved(period, amounts)
        production, last_resort = (
            each.round(self._decimals) for each in (amounts.production, amounts.last_resort)
        )
        all_demand = demand + figure("other-demand")
        added = figure("production") + arrived + amounts.production + amounts.last_resort
        self.stock = (self.stock + added - all_demand).clip(min=0)
        shortfall = (figure("stock-min") - self.stock).clip(min=0).round(self._decimals)
        excess = (self.stock - figure("stock-max")).clip(min=0).round(self._decimals)
        emergency, disposal = last_resort.clip(min=0), (-last_resort).clip(min=0)
        cash = self.stock * figure("holding-cost")
        for amount, name in (
            (shortfall, "shortfall-cost"),
            (excess, "excess-cost"),
            (production.clip(min=0), "increase-cost"),
            ((-production).clip(min=0), "decrease-cost"),
            (emergency, "emergency-price"),
            (-disposal, "disposal-price"),
        ):
            if amount.any():
                cash += amount * np.where(amount, figure(name), 0)
        for cargo, due in self._booked[period]:
            cash += self._bill(cargo, due, period, amounts.tolerance_used.get(cargo.id, 0.0))
        for rule, settled in zip(self.course.study.rules, self.course.settled, strict=True):
            if settled == period and rule.penalty:
                cash += self._not_taken(rule) * rule.penalty
        imports, paid = self._imports(period, amounts)
        return Closed(
            demand,
            all_demand,
            arrived,
            cargoes,
            imports + emergency,
            paid + emergency * np.where(emergency, figure("emergency-price"), 0),
            self._decided(self._ordering[period], lambda deals: deals.volume > 0),
            self._decided(self._changing[period], lambda deals: deals.cancelled),
            self._decided(self._changing[period], lambda deals: deals.delay > 0),
            emergency + 0.0,
            disposal + 0.0,
            shortfall,
            excess,
            self.stock.round(self._decimals + 1),
            cash,
            amounts.tolerance_used,
            all_taken,
            (figure("stock-min"), figure("stock-max")),
        )

    def unit_value(self, period: int) -> Floats | float:
        """Give what a unit of stock is worth once that period, the latest, has closed."""
        study = self.course.study
        if study.final_stock_premium is None:
            return study.final_stock_value
        return self._figures(period)("price-index") * self._factor + study.final_stock_premium

    def still_to_pay(self, period: int) -> Floats:
        """Give what the cargoes on their way have yet to cost, less what they will be worth."""
        total, value = np.zeros(self.futures), self.unit_value(period)
        for booked, cargoes in self._booked.items():
            for cargo, due in cargoes:
                if booked > period and cargo.id in self.course.unending:
                    continue
                if booked > period:
                    total += self._bill(cargo, due, booked)
                total -= cargo.sign * self._on_its_way(cargo, due, period) * value
        return total

    def fuel_paid_for(self, period: int) -> Floats:
        """Give the value of the stock, and what was paid for delayed cargoes still to move."""
        total: Floats = self.stock * self.unit_value(period)
        for booked in range(1, period + 1):
            for cargo, due in self._booked[booked]:
                if any(due + delay.periods > period for delay in cargo.delays):
                    waiting = self._on_its_way(cargo, due, period)
                    total += cargo.sign * waiting * self._price(cargo, booked)
        return total

    def _todays_deals(self, cargo: Cargo) -> Deals:
        deal = self.course.today.get(cargo.id)
        return Deals(
            np.full(self.futures, float(deal.volume) if deal else 0.0),
            np.full(self.futures, deal.due if deal else cargo.period, np.int16),
            np.full(self.futures, bool(deal and deal.cancelled)),
            np.full(self.futures, deal.delay if deal else 0, np.int16),
        )

    def _figures(self, period: int) -> Callable[[str], Floats]:
        usual = self.course.study.period_values(period)
        return lambda name: self._by_node(period, lambda node: node.values.get(name, usual[name]))

    def _by_node(self, period: int, figure: Callable[[Node], float]) -> Floats:
        nodes, which = self.course.at(period)
        return np.array([figure(node) for node in nodes], float)[which]

    def _term(self, cargo: Cargo, period: int, name: str, usual: Floats | float) -> Floats:
        """Give a price or a cancellation cost as the period's nodes have it, or else as usual."""

        def own(node: Node) -> float:
            figure = getattr(node.terms_for(cargo.id), name, None)
            return math.nan if figure is None else figure

        given = self._by_node(period, own)
        return np.where(np.isnan(given), usual, given)

    def _price(self, cargo: Cargo, period: int) -> Floats:
        if cargo.premium is None:
            return self._term(cargo, period, "price", cargo.price)
        index = self._figures(period)("price-index") * self._factor
        return self._term(cargo, period, "price", index + cargo.premium)

    def _ordered_for(self, cargo: Cargo, due: int) -> Floats:
        deals = self.deals[cargo.id]
        return deals.volume * (deals.due == due) if cargo.last_period else deals.volume

    def _on_its_way(self, cargo: Cargo, due: int, period: int) -> Floats:
        deals = self.deals[cargo.id]
        return self._ordered_for(cargo, due) * (~deals.cancelled & (due + deals.delay > period))

    def _moved(self, period: int, amounts: Amounts) -> tuple[Floats, Floats, Flags]:
        arrived, cargoes = np.zeros(self.futures), np.zeros(self.futures)
        all_taken = np.ones(self.futures, bool)
        for cargo, due in self._moving[period]:
            deals = self.deals[cargo.id]
            moves = ~deals.cancelled & (deals.delay == period - due)
            size = self._ordered_for(cargo, due) * moves
            arrived += cargo.sign * size
            if cargo.sign > 0:
                cargoes += size > 0
                if due == period and not cargo.committed:
                    all_taken &= (deals.volume == max(cargo.volumes)) & moves
        for name, more in amounts.tolerance_used.items():
            sign = next(cargo.sign for cargo, _due in self._moving[period] if cargo.id == name)
            arrived += sign * more
        return arrived, cargoes, all_taken

    def _imports(self, period: int, amounts: Amounts) -> tuple[Floats, Floats]:
        volume, money = np.zeros(self.futures), np.zeros(self.futures)
        for cargo, due in self._moving[period]:
            deals = self.deals[cargo.id]
            moves = ~deals.cancelled & (deals.delay == period - due)
            size = self._ordered_for(cargo, due) * moves
            if cargo.sign > 0 and size.any():
                size = size + (size > 0) * amounts.tolerance_used.get(cargo.id, 0.0)
                volume += size
                money += size * self._price(cargo, self.course.booked_in.get(cargo.id, due))
        return volume, money

    def _bill(self, cargo: Cargo, due: int, period: int, more: Floats | float = 0.0) -> Floats:
        """Give all that the cargo costs, cancelled or not, if it is booked in that period."""
        deals, size = self.deals[cargo.id], self._ordered_for(cargo, due)
        bill = cargo.sign * (size + more) * self._price(cargo, period) + cargo.fee
        for delay in cargo.delays:
            bill += (deals.delay == delay.periods) * (size * delay.cost + delay.fee)
        if cargo.cancel:
            cost = self._term(cargo, period, "cancel_cost", cargo.cancel.cost)
            bill = np.where(deals.cancelled, size * cost + cargo.cancel.fee, bill)
        return np.where(size > 0, bill, 0.0)

    def _not_taken(self, rule: Rule) -> Floats:
        deals: Mapping[str, Deals] = self.deals
        taken = sum(deals[name].volume * ~deals[name].cancelled for name in rule.cargoes)
        missing: Floats = np.full(self.futures, rule.min or 0.0) - taken
        return missing.clip(min=0).round(self._decimals)

    def _decided(self, cargoes: list[tuple[Cargo, int]], made: Callable[[Deals], Flags]) -> Floats:
        total = np.zeros(self.futures)
        for cargo, due in cargoes:
            total += self._ordered_for(cargo, due) * made(self.deals[cargo.id])
        return total
