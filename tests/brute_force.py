"""The optimum of a tiny instance, by trying every decision at every node. No solver is used.

Amounts are tried in steps that divide every volume, which must be whole or a half. That misses
nothing with no risk measure: the cost is then piecewise linear in the stock, and bends only at
those steps. With a risk measure there must be no amount to choose.
"""

import math
import operator
from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.rules import Event
from fuelplan_gui.instance.tree import ROOT


class Booking(NamedTuple):
    due: int
    volume: float
    cancelled: bool = False
    delay: object = None


def best_objective(instance):
    """None if there is no plan."""
    search = _Search(instance)
    outcomes = search.visit(ROOT, (None,) * len(instance.cargoes), instance.initial_stock)
    return min((search.score(ROOT, costs) for costs in outcomes), default=None)


def without_adjustments(instance):
    def fixed(values):
        kept = {name: value for name, value in values.items() if not name.endswith("-price")}
        return {**kept, "increase-limit": 0.0, "decrease-limit": 0.0}

    twin = instance.copy()
    twin.defaults = fixed(twin.defaults)
    twin.periods = tuple(replace(each, values=fixed(each.values)) for each in twin.periods)
    twin.cargoes = tuple(replace(each, tolerance=0.0) for each in twin.cargoes)
    for node_id in twin.tree.walk():
        twin.tree[node_id] = replace(twin.tree[node_id], values=fixed(twin.tree[node_id].values))
    return twin


def in_tens(instance):
    """With round volumes, brute force has few amounts to try."""

    def values(given):
        volumes = (name for name in given if PARAMETERS[name].unit == "volume")
        return {**given, **{name: round(given[name], -1) for name in volumes}}

    def cargo(each):
        sizes = tuple({max(10.0, round(size, -1)) for size in each.volumes})
        each = replace(each, tolerance=each.tolerance and 0.5)
        return replace(each, volume=sizes[0]) if each.committed else replace(each, sizes=sizes)

    instance.initial_stock = round(instance.initial_stock, -1)
    instance.defaults = values(instance.defaults)
    instance.periods = tuple(replace(each, values=values(each.values)) for each in instance.periods)
    instance.cargoes = tuple(map(cargo, instance.cargoes))
    for node_id, node in instance.tree.outcomes().items():
        instance.tree[node_id] = replace(node, values=values(node.values))
    return instance


class _Search:
    """An outcome is a tuple: the cost still to come in each scenario below a node."""

    def __init__(self, instance):
        self.instance = instance
        self.tree = instance.tree
        self.visit = cache(self._visit)
        self.onward = cache(self._onward)
        self.chances = cache(self._chances)
        self.reachable = cache(self._reachable)
        self.step, self.ample = _step(instance), _ample_stock(instance)

    def _visit(self, node_id, bookings, opening):
        period = self.tree.depth(node_id)
        cargoes = self.instance.cargoes
        choices = [self._choices(*each, period) for each in zip(cargoes, bookings, strict=True)]
        found = []
        for chosen in product(*choices):
            for stock, cost in self._closings(node_id, chosen, opening):
                later = self.onward(node_id, chosen, stock)
                found += [tuple(cost + each for each in costs) for costs in later]
        return self._keep_best(node_id, found)

    def _onward(self, node_id, bookings, stock):
        children = self.tree.children(node_id)
        if not children:
            money = self._at_the_end(node_id, bookings, stock)
            return [(money,)] if money is not None and self._allowed(bookings) else []
        each_child = [self.visit(child, bookings, stock) for child in children]
        return [sum(parts, ()) for parts in product(*each_child)]

    def _choices(self, cargo, booking, now):
        def last_in_time(days):
            """-1 where the deadline is before today."""
            ends = map(self.instance.calendar.last_day, range(cargo.period + 1))
            return sum((cargo.arrives - end).days >= days for end in ends) - 1

        def change_day(due):
            last = (
                due - cargo.notice if cargo.notice_days is None else last_in_time(cargo.notice_days)
            )
            lapsed = cargo.notice_days is not None and last < 0
            return None if lapsed else max(order_day(due), last)

        def order_day(due):
            if cargo.lead_days is not None:
                return max(0, last_in_time(cargo.lead_days))
            return 0 if cargo.lead_time is None else max(0, due - cargo.lead_time)

        if booking:
            bookings = [booking]
        elif cargo.volume is not None:
            bookings = [Booking(cargo.period, cargo.volume)]
        else:
            dues = range(cargo.period, (cargo.last_period or cargo.period) + 1)
            offers = [Booking(due, size) for due in dues for size in cargo.sizes]
            bookings = [None, *(each for each in offers if order_day(each.due) == now)]
        for each in bookings:
            yield each
            if each and change_day(each.due) == now:
                if cargo.cancel:
                    yield each._replace(cancelled=True)
                for delay in cargo.delays:
                    if each.due + delay.periods <= len(self.instance.periods):
                        yield each._replace(delay=delay)

    def _closings(self, node_id, bookings, opening):
        """Each closing stock within the limits, with the least money that reaches it."""
        if node_id == ROOT:
            yield opening, 0.0
            return
        period = self.tree.depth(node_id)
        given = self.instance.values(node_id)
        planned = opening + given["production"] - given["thermal-demand"] - given["other-demand"]
        money, ships, stretches = 0.0, 0, []
        for cargo, booking in zip(self.instance.cargoes, bookings, strict=True):
            terms, sign = self.tree[node_id].terms_for(cargo.id), _sign(cargo)
            if booking and booking.due == period:
                money += _cargo_money(cargo, booking, terms, given["price-index"])
            late = booking.delay.periods if booking and booking.delay else 0
            if booking and not booking.cancelled and booking.due + late == period:
                planned, ships = planned + sign * booking.volume, ships + 1
                if cargo.tolerance and not late:
                    price = _price(cargo, terms, given["price-index"])
                    stretches.append((cargo.tolerance * booking.volume, price))
        if ships > given["berths"]:
            return
        for stock, cost in self.reachable(node_id, planned, tuple(stretches)):
            yield stock, money + cost

    def _reachable(self, node_id, planned, stretches):
        given = self.instance.values(node_id)
        costs = {planned: 0.0}

        def try_amounts(most, sign, unit_cost):
            for stock, cost in list(costs.items()):
                for amount in self._amounts(most(stock)):
                    reached = stock + sign * amount
                    costs[reached] = min(costs.get(reached, math.inf), cost + amount * unit_cost)

        try_amounts(lambda _: given["increase-limit"], 1, given["increase-cost"])
        down = min(given["decrease-limit"], given["production"])
        try_amounts(lambda _: down, -1, given["decrease-cost"])
        for room, price in stretches:
            try_amounts(lambda _, room=room: room, 1, price)
            try_amounts(lambda _, room=room: room, -1, -price)
        if given["emergency-price"] < math.inf:
            price = given["emergency-price"] + self.instance.short_penalty
            try_amounts(lambda stock: self.ample - stock, 1, price)
        if given["disposal-price"] >= 0:
            try_amounts(lambda stock: stock, -1, -given["disposal-price"])
        found = []
        for stock, cost in costs.items():
            below, above = max(0, given["stock-min"] - stock), max(0, stock - given["stock-max"])
            if stock >= 0 and below <= given["shortfall-limit"] and above <= given["excess-limit"]:
                band = below * given["shortfall-cost"] + above * given["excess-cost"]
                band += below * self.instance.short_penalty
                found.append((stock, cost + band + stock * given["holding-cost"]))
        return found

    def _amounts(self, most):
        assert not (self.instance.risk and most > 0)
        return [self.step * count for count in range(1, int(most / self.step) + 1)]

    def _at_the_end(self, leaf, bookings, stock):
        """None where a rule on volume is broken."""
        instance = self.instance
        premium, index = instance.final_stock_premium, instance.values(leaf)["price-index"]
        money = -stock * (instance.final_stock_value if premium is None else index + premium)
        for rule in (rule for rule in instance.rules if rule.kind == "total-volume"):
            taken = sum(
                booking.volume
                for cargo, booking in zip(instance.cargoes, bookings, strict=True)
                if booking and not booking.cancelled and Event("delivered", cargo.id) in rule.events
            )
            missing = max(0, (rule.min or 0) - taken)
            if (rule.max is not None and taken > rule.max) or (missing and rule.penalty is None):
                return None
            money += missing * (rule.penalty or 0)
        return money

    def _allowed(self, bookings):
        happened = set()
        for cargo, booking in zip(self.instance.cargoes, bookings, strict=True):
            if booking:
                fate = "cancelled" if booking.cancelled else "delayed" if booking.delay else ""
                happened |= {("ordered", cargo.id), (fate, cargo.id)}
            elif cargo.required:
                return False
        for rule in self.instance.rules:
            truths = [(event.kind, event.cargo) in happened for event in rule.events]
            broken = {
                "implies": truths == [True, False],
                "at-most": sum(truths) > rule.count,
                "at-least": sum(truths) < rule.count,
            }
            if broken.get(rule.kind):
                return False
        return True

    def _keep_best(self, node_id, outcomes):
        """With a risk measure, any outcome that no other beats in every scenario may be wanted."""
        if not self.instance.risk:
            return sorted(outcomes, key=lambda costs: self.score(node_id, costs))[:1]
        kept = []
        for costs in sorted(outcomes):
            if not any(all(map(operator.le, other, costs)) for other in kept):
                kept.append(costs)
        return kept

    def _chances(self, node_id):
        given = {child: self.tree[child].probability for child in self.tree.children(node_id)}
        numbers = [each for each in given.values() if each != "rest"]
        rest = (1 - sum(numbers)) / max(1, len(given) - len(numbers))
        return [
            (rest if probability == "rest" else probability) * chance
            for child, probability in given.items()
            for chance in self.chances(child)
        ] or [1.0]

    def score(self, node_id, costs):
        weighted = list(zip(costs, self.chances(node_id), strict=True))
        mean = sum(cost * chance for cost, chance in weighted)
        risk = self.instance.risk
        if not risk:
            return mean
        left, worst = risk.tail, 0.0
        for cost, chance in sorted(weighted, reverse=True):
            worst += min(left, chance) * cost
            left -= min(left, chance)
        return (1 - risk.weight) * mean + risk.weight * worst / risk.tail


def _step(instance):
    volumes = [instance.initial_stock]
    for cargo in instance.cargoes:
        volumes += [share * size for size in cargo.volumes for share in (1, cargo.tolerance)]
    for node_id in instance.tree.outcomes():
        given = instance.values(node_id).items()
        volumes += [v for name, v in given if PARAMETERS[name].unit == "volume" and v < math.inf]
    assert all(float(2 * volume).is_integer() for volume in volumes)
    return (math.gcd(*(int(2 * volume) for volume in volumes)) or 2) / 2


def _ample_stock(instance):
    """Enough for any minimum and all that can leave the tanks: more is not worth an emergency."""
    ample = sum(2 * max(cargo.volumes) for cargo in instance.cargoes)
    for period in range(1, instance.horizon + 1):
        rows = [instance.values(each) for each in instance.tree.at_period(period)]
        ample += max(row["thermal-demand"] + row["other-demand"] for row in rows)
    return ample + max(instance.values(each)["stock-min"] for each in instance.tree.outcomes())


def _sign(cargo):
    return 1 if cargo.direction == "import" else -1


def _price(cargo, terms, index):
    if terms and terms.price is not None:
        return terms.price
    return cargo.price if cargo.premium is None else index + cargo.premium


def _cargo_money(cargo, booking, terms, index):
    if booking.cancelled:
        own = terms is None or terms.cancel_cost is None
        return booking.volume * (cargo.cancel.cost if own else terms.cancel_cost) + cargo.cancel.fee
    paid = booking.volume * _sign(cargo) * _price(cargo, terms, index) + cargo.fee
    return paid + (booking.volume * booking.delay.cost + booking.delay.fee if booking.delay else 0)
