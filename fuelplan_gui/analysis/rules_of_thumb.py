"""What to do later: the next period's decisions in full, and then a few rules of thumb.

A tree has too many paths to list, and a rule that fitted every one of them would fit the tree and
not the world. So a rule has a single threshold, which runs the way that a buyer would expect, and
it says how often it agrees with the plan.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from heapq import nlargest
from itertools import pairwise
from typing import Literal, NamedTuple

from fuelplan_gui.analysis.situations import situations
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.solving.instructions import NEGLIGIBLE, Instruction, Kind, instructions
from fuelplan_gui.solving.plan import NodePlan, Plan

# "secured" is the stock with the cargoes on their way. "ending" is the stock that the period would
# end with if the action were not taken.
Signal = Literal["secured", "ending", "demand", "index"]
MOST_RULES = 3
# The kinds of decision that get a rule, the most important first, and whether each adds fuel.
_ADDS_FUEL: dict[Kind, bool] = {
    "order": True,
    "cancel": False,
    "delay": False,
    "sell": False,
    "emergency": True,
    "increase": True,
    "decrease": False,
    "disposal": False,
}
_CHANGES = ("cancel", "delay")
# The errors that another figure must save to be preferred to the stock, and that each further
# digit of a threshold must save, as shares of the errors of a rule that has no threshold.
_STOCK_PREFERRED, _DIGIT_COST = 0.15, 0.02
_THRESHOLDS_TRIED, _VOLUMES_TRIED = 25, 4
# Figures closer than this share differ only by the solver's rounding.
_NOISE = 1e-7


class Threshold(NamedTuple):
    signal: Signal
    above: bool
    limit: float


@dataclass(frozen=True)
class RuleOfThumb:
    """In `period`, take that kind of decision if the threshold is passed, or always if it is None.

    `probability` is the chance that the plan takes the decision, which it does at `nodes`. `match`
    is the share of the period's cases, by probability, in which the rule and the plan agree. For a
    cancellation or a delay, the cases are those that have such a cargo to change.
    """

    period: int
    probability: float
    nodes: tuple[int, ...]
    kind: Kind
    threshold: Threshold | None
    match: float
    # The cargo, and the period in which it is due, if they are the same wherever the plan acts.
    cargo: str = ""
    due: int = 0
    # The volume of an order or a sale, and whether the plan sometimes takes more than that.
    volume: float = 0.0
    or_more: bool = False


Advice = RuleOfThumb | Instruction


def what_to_do(instance: Instance, plan: Plan, *, production: bool = True) -> Iterator[Advice]:
    """Yield the exact decisions of today and the first period, and then each period's rules."""
    near = {node_id: node for node_id, node in plan.nodes.items() if len(node.path) <= 1}
    yield from instructions(
        instance, replace(plan, nodes=near), production=production, together=True
    )
    if not plan.nodes:
        return
    finder = _RuleFinder(instance, plan)
    kinds = [kind for kind in _ADDS_FUEL if production or kind not in ("increase", "decrease")]
    for period, nodes in enumerate(instance.tree.levels()):
        if period > 1:
            found = [finder.rules(period, nodes, kind) for kind in kinds]
            # Each kind of decision about a cargo gets a rule before orders get a second one.
            first = [rule for rules in found for rule in rules[:1]]
            second = [rule for rules in found for rule in rules[1:]]
            cargoes = [rule for rule in first if rule.kind in ("order", "sell", *_CHANGES)]
            kept = [*cargoes, *second, *first[len(cargoes) :]][:MOST_RULES]
            yield from sorted(kept, key=lambda rule: (kinds.index(rule.kind), rule.volume))


class _Case(NamedTuple):
    figure: float
    weight: float
    acts: bool


class _RuleFinder:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self._instance, self._nodes = instance, plan.nodes
        self._cargoes = {cargo.id: cargo for cargo in instance.dated_cargoes}
        self._situations = situations(instance, plan)

    def rules(self, period: int, nodes: Sequence[int], kind: Kind) -> list[RuleOfThumb]:
        """Return one rule at most, but for orders a second one for when the plan orders more."""
        nodes = [each for each in nodes if self._nodes[each].probability > 0]
        amounts = {each: self._amount(self._nodes[each], kind) for each in nodes}
        doers = [each for each in nodes if amounts[each] > NEGLIGIBLE]
        if not doers:
            return []
        if kind in _CHANGES:
            nodes = [each for each in nodes if amounts[each] or self._can_change(each, kind)]
        if kind not in ("order", "sell"):
            rule = self._rule(period, nodes, doers, kind)
            return [rule] if rule else []
        chances: dict[float, float] = {}
        for each in doers:
            chances[amounts[each]] = chances.get(amounts[each], 0) + self._nodes[each].probability
        volumes = sorted(
            {min(chances), *nlargest(_VOLUMES_TRIED, chances, key=chances.__getitem__)}
        )
        found = []
        for volume in volumes:
            takers = [each for each in doers if amounts[each] >= volume]
            if rule := self._rule(period, nodes, takers, kind):
                found.append(replace(rule, volume=volume, or_more=volume < max(chances)))
        if not found:
            return []
        larger = [rule for rule in found[1:] if _is_stricter(rule.threshold, found[0].threshold)]
        return [found[0], *nlargest(1, larger, key=lambda rule: chances[rule.volume])]

    def _rule(
        self, period: int, nodes: Sequence[int], doers: Sequence[int], kind: Kind
    ) -> RuleOfThumb | None:
        """Return None if no rule agrees with the plan more often than never acting does."""
        acting = set(doers)
        chance = math.fsum(self._nodes[each].probability for each in doers)
        total = math.fsum(self._nodes[each].probability for each in nodes)
        errors = plain = min(chance, total - chance)
        threshold, to_beat = None, plain * (1 - _NOISE)
        for signal, above, figures in self._signals(period, nodes, doers, kind) if plain else ():
            cases = [_Case(figures[n], self._nodes[n].probability, n in acting) for n in nodes]
            usual = self._band_limit(period, kind) if signal == "ending" else None
            fitted = _best_limit(cases, above, _DIGIT_COST * plain, usual)
            if fitted and fitted[1] < to_beat:
                threshold, errors = Threshold(signal, above, fitted[0]), fitted[1]
                to_beat = errors - _STOCK_PREFERRED * plain
        if threshold is None and chance <= total - chance:
            return None
        subjects = {each for node_id in doers for each in self._subjects(node_id, kind)}
        names, dues = {name for name, _due in subjects}, {due for _name, due in subjects}
        return RuleOfThumb(
            period,
            min(1.0, chance),
            tuple(doers),
            kind,
            threshold,
            1 - errors / total,
            names.pop() if len(names) == 1 else "",
            dues.pop() if len(dues) == 1 else 0,
        )

    def _signals(
        self, period: int, nodes: Sequence[int], doers: Sequence[int], kind: Kind
    ) -> Iterator[tuple[Signal, bool, Mapping[int, float]]]:
        """Yield the figures to go by, the stock first, and whether a high one calls for action."""
        adds = _ADDS_FUEL[kind]
        if kind not in ("order", "sell", *_CHANGES):
            yield "ending", not adds, {each: _ending(self._nodes[each], kind) for each in nodes}
            return
        if kind in _CHANGES:
            # To cancel or delay a sale keeps fuel, so its rule runs the other way.
            subjects = (name for each in doers for name, _due in self._subjects(each, kind))
            adds = Counter(self._cargoes[name].sign for name in subjects).most_common(1)[0][0] < 0
        yield "secured", not adds, {each: self._situations[each].secured for each in nodes}
        tree, usual = self._instance.tree, self._instance.period_values(period)

        def values(name: str) -> dict[int, float]:
            return {each: tree[each].values.get(name, usual[name]) for each in nodes}

        yield "demand", adds, values("thermal-demand")
        yield "index", not adds, values("price-index")

    def _amount(self, node: NodePlan, kind: Kind) -> float:
        if kind in _CHANGES:
            return len(node.cancelled if kind == "cancel" else node.delayed)
        if kind in ("order", "sell"):
            sign = 1 if kind == "order" else -1
            return sum(o.volume for o in node.orders if self._cargoes[o.cargo].sign == sign)
        return float(getattr(node, kind))

    def _subjects(self, node_id: int, kind: Kind) -> list[tuple[str, int]]:
        """List the cargoes that a node's decisions of one kind are about, and when each is due."""
        node, dues = self._nodes[node_id], self._situations[node_id].on_order
        names: Sequence[str] = ()
        if kind in _CHANGES:
            names = node.cancelled if kind == "cancel" else [each.cargo for each in node.delayed]
        elif kind in ("order", "sell"):
            sign = 1 if kind == "order" else -1
            names = [each.cargo for each in node.orders if self._cargoes[each.cargo].sign == sign]
        return [(name, dues[name]) for name in names]

    def _can_change(self, node_id: int, kind: Kind) -> bool:
        period = len(self._nodes[node_id].path)
        for name, due in self._situations[node_id].on_order.items():
            cargo = self._cargoes[name]
            has_right = cargo.cancel if kind == "cancel" else cargo.delays
            if has_right and cargo.change_period(due) == period:
                return True
        return False

    def _band_limit(self, period: int, kind: Kind) -> float:
        return self._instance.period_values(period)[
            "stock-min" if _ADDS_FUEL[kind] else "stock-max"
        ]


def _ending(node: NodePlan, kind: Kind) -> float:
    """Production is changed first, and the last resorts come after it."""
    stock = node.stock - node.emergency + node.disposal
    return stock - node.increase + node.decrease if kind in ("increase", "decrease") else stock


def _is_stricter(one: Threshold | None, other: Threshold | None) -> bool:
    """A larger order must call for a lower stock, or it would contradict the smaller one's rule."""
    if one is None or other is None:
        return one is not None
    further = one.limit > other.limit if one.above else one.limit < other.limit
    return one.signal == other.signal and further


def _best_limit(
    cases: list[_Case], above: bool, digit_cost: float, usual: float | None
) -> tuple[float, float] | None:
    """Return a round limit that is not negative, and the weight of the cases that it gets wrong.

    The `usual` limit is taken if it does as well as any.
    """
    cases.sort(reverse=above)
    # Going through them in that order, the rule acts in all the cases so far.
    errors, gaps = math.fsum(case.weight for case in cases if case.acts), []
    for case, following in pairwise(cases):
        errors += -case.weight if case.acts else case.weight
        low, high = sorted((case.figure, following.figure))
        if high > 0 and high - low > _NOISE * high:
            gaps.append((errors, max(low, 0.0), high))
    options = []
    for errors, low, high in sorted(gaps)[:_THRESHOLDS_TRIED]:
        if rounded := round_between(low, high):
            limit, digits = rounded
            options.append((errors + digit_cost * digits, low - high, limit))
    limits = [min(options)[2]] if options else []
    if usual is not None and 0 <= usual < math.inf:
        limits.insert(0, usual)
    results = [(limit, _errors(cases, above, limit)) for limit in limits]
    return min(results, key=lambda each: round(each[1], 12), default=None)


def _errors(cases: list[_Case], above: bool, limit: float) -> float:
    sign, margin = 1 if above else -1, max(NEGLIGIBLE, _NOISE * limit / 2)
    return math.fsum(c.weight for c in cases if (sign * (c.figure - limit) > margin) != c.acts)


def round_between(low: float, high: float) -> tuple[float, int] | None:
    """Return the roundest number that is clearly between two, and how many digits it needs.

    Neither is negative. Of equally round numbers, the most central is taken.
    """
    low, high = low + _NOISE * high, high - _NOISE * high
    highest = math.floor(math.log10(high))
    # Thresholds are shown with three decimals at most.
    for power in range(highest, -4, -1):
        for step in (5 * 10.0**power, 10.0**power):
            nearest = round(round((low + high) / 2 / step) * step, 3)
            if low < nearest < high:
                return nearest, highest - power + 1
    return None
