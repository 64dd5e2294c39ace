"""From value functions to a whole plan, with its true cost."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.solving.decisions import NOTHING, Choices, Decisions
from fuelplan_gui.solving.lattice.commitments import Choice
from fuelplan_gui.solving.lattice.piecewise import Floats, Integers
from fuelplan_gui.solving.lattice.reach import Adjustment
from fuelplan_gui.solving.lattice.steps import AdjustStep, ChargeStep, RevealStep, Walkers
from fuelplan_gui.solving.lattice.sweep import Allowed, DynamicProgram, ValueFunctions
from fuelplan_gui.solving.plan import Delayed, Order


@dataclass(frozen=True)
class Policy:
    """What every node does, by the number of the step."""

    program: DynamicProgram
    cost: float
    # The state that each node is in, and the number of its choice.
    choices: dict[int, tuple[Integers, Integers]]
    # How many levels each node's position rises.
    changes: dict[int, Floats]

    @staticmethod
    def mixed(policies: Sequence[tuple["Policy", float]]) -> "Policy":
        """The weighted mean of plans that make the same choices. Its cost is not worked out."""
        first = policies[0][0]
        changes = {
            number: np.sum([share * each.changes[number] for each, share in policies], axis=0)
            for number in first.changes
        }
        return replace(first, cost=math.nan, changes=changes)

    @property
    def todays_orders(self) -> frozenset[Order]:
        """Give today's orders, committed cargoes included."""
        made = (
            (self.program.decision(key).stage, each[1][0]) for key, each in self.choices.items()
        )
        chosen = ((stage.cargo, stage.choices[index]) for stage, index in made if stage.today)
        return frozenset(
            Order(cargo, each.volume, each.period) for cargo, each in chosen if each.event
        )

    def with_best_amounts(self) -> "Policy":
        """Give the same choices of cargoes, with the amounts that suit them exactly.

        With the cargoes decided every value function is convex and small, so none is simplified.
        """
        program, allowed = self.program, {}
        for number, (state, chosen) in self.choices.items():
            allowed[number] = np.zeros_like(program.decision(number).possible)
            allowed[number][state, chosen, np.arange(len(state))] = True
        functions: ValueFunctions = {}
        program.sweep(functions, range(len(program.steps)), 0, allowed)
        return follow(program, functions, 0, allowed)

    def decisions(self) -> Decisions:
        found: dict[int, Choices] = {}
        for node, subject, amount in self._amounts():
            found[node] = _with_amount(found.get(node, NOTHING), subject, amount)
        layers = self.program.layers
        committed = {cargo.id for cargo in layers.instance.cargoes if cargo.committed}
        for number, (_state, chosen) in self.choices.items():
            stage = self.program.decision(number).stage
            if not (stage.today and stage.cargo in committed):
                # Where the tree does not branch, a node has its parent's place in the layer.
                for node, index in zip(layers[stage.made_in].nodes, chosen.tolist(), strict=False):
                    if (choice := stage.choices[index]).event:
                        found[node] = _with_choice(found.get(node, NOTHING), stage.cargo, choice)
        return found

    def _amounts(self) -> Iterator[tuple[int, str | Cargo, float]]:
        for number, change in self.changes.items():
            step = self.program.steps[number]
            assert isinstance(step, AdjustStep)
            amounts = change / self.program.lattice.levels_a_unit
            for subject, parts in self._shared(step.adjustment, amounts):
                for node, amount in zip(step.layer.nodes, parts.tolist(), strict=True):
                    if amount:
                        yield node, subject, amount

    def _shared(
        self, adjustment: Adjustment, amounts: Floats
    ) -> Iterator[tuple[str | Cargo, Floats]]:
        """Yield the amounts by subject.

        Ships that pool their tolerance each use the same share of it.
        """
        subject = adjustment.subject
        if isinstance(subject, str):
            yield subject, amounts
        elif len(subject) == 1:
            yield subject[0], amounts
        else:
            volumes = np.array([self._on_time(cargo, adjustment.period) for cargo in subject])
            total = volumes.sum(axis=0)
            yield from zip(subject, volumes * amounts / np.where(total, total, 1), strict=True)

    def _on_time(self, cargo: Cargo, due: int) -> Floats:
        """Give the cargo's volume at each node of that period, where it is due and not changed."""
        layers, volume, period = self.program.layers, np.zeros(1), 0
        for number, (_state, chosen) in self.choices.items():
            stage = self.program.decision(number).stage
            if stage.cargo == cargo.id and stage.period <= due:
                volume, period = layers.handed_down(volume, period, stage.period), stage.period
                for index, choice in enumerate(stage.choices):
                    if choice.event:
                        is_due = choice.event == "ordered" and choice.period == due
                        volume = np.where(chosen == index, choice.volume * is_due, volume)
        return layers.handed_down(volume, period, due)


@np.errstate(invalid="ignore")
def follow(
    program: DynamicProgram, kept: ValueFunctions, tolerance: float, allowed: Allowed
) -> Policy:
    """Find the plan that is best by those value functions. `allowed` must fix today's orders."""
    cost, choices, changes = 0.0, {}, {}
    walkers = Walkers(np.zeros(1, np.intp), np.zeros(1))
    functions = program.period_from(kept, 0, walkers.state, tolerance, allowed)
    for number, step in enumerate(program.steps):
        if isinstance(step, RevealStep):
            walkers = step.forward(walkers)
            functions = program.period_from(kept, number + 1, walkers.state, tolerance, allowed)
        elif isinstance(step, ChargeStep):
            cost += step.cost(walkers.level).sum()
        elif isinstance(step, AdjustStep):
            changes[number] = step.choose(walkers, functions[number], functions[number + 1])
            cost += step.cost(changes[number]).sum()
            walkers = Walkers(walkers.state, walkers.level + changes[number])
        else:
            chosen = step.choose(walkers, functions[number + 1], allowed.get(number, step.possible))
            choices[number] = walkers.state, chosen
            cost += step.costs[walkers.state, chosen, np.arange(step.nodes)].sum()
            walkers = step.forward(walkers, chosen)
    return Policy(program, float(cost), choices, changes)


def _with_amount(choices: Choices, subject: str | Cargo, amount: float) -> Choices:
    if isinstance(subject, Cargo):
        used = subject.id, subject.sign * amount
        return replace(choices, tolerance_used=(*choices.tolerance_used, used))
    more, less = max(0.0, amount), max(0.0, -amount)
    if subject == "production":
        return replace(choices, increase=more, decrease=less)
    return replace(choices, emergency=more, disposal=less)


def _with_choice(choices: Choices, cargo: str, choice: Choice) -> Choices:
    if choice.event == "ordered":
        order = Order(cargo, choice.volume, choice.period)
        return replace(choices, orders=(*choices.orders, order))
    if choice.event == "delivered":
        size = choice.volume
        orders = (
            replace(each, volume=size) if each.cargo == cargo else each for each in choices.orders
        )
        return replace(choices, orders=tuple(orders))
    if choice.event == "cancelled":
        return replace(choices, cancelled=(*choices.cancelled, cargo))
    return replace(choices, delayed=(*choices.delayed, Delayed(cargo, choice.period)))
