"""One period's best decisions for many buyers at once, from value functions that they share.

The buyers have the same study, but each has a past of its own and a stock of its own. The study's
periods before the present are a chain of empty nodes. Each buyer's past choices are replayed
through those stages, which gives its state. One sweep of the rest then serves them all.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.solving.lattice.commitments import NOTHING, Choice
from fuelplan_gui.solving.lattice.layers import Layers
from fuelplan_gui.solving.lattice.piecewise import Flags, Floats, Integers, Piecewise
from fuelplan_gui.solving.lattice.schedule import (
    Close,
    Conflict,
    Decide,
    Move,
    Reveal,
    Stage,
    TooLarge,
    stages_of,
)
from fuelplan_gui.solving.lattice.steps import AdjustStep, DecideStep, RevealStep, Step, ties_with
from fuelplan_gui.solving.lattice.sweep import Allowed, DynamicProgram, ValueFunctions, WorkBudget
from fuelplan_gui.solving.lattice.turns import Timetable, todays_offers
from fuelplan_gui.solving.options import Pin


class Deals(NamedTuple):
    """What each buyer has done about one cargo. A volume of 0 means that it is not ordered."""

    volume: Floats
    due: Integers
    cancelled: Flags
    delay: Integers

    def of(self, buyers: Integers) -> "Deals":
        return Deals(*(column[buyers] for column in self))  # type: ignore[arg-type]


@dataclass
class Amounts:
    """What each buyer adds to the stock within a period. Below 0, it is taken out."""

    production: Floats
    last_resort: Floats
    # By cargo, how far above its size it is.
    tolerance_used: dict[str, Floats] = field(default_factory=dict)


@dataclass(frozen=True)
class Present:
    """A study as of one of its periods. The `pins` must fix all of today's orders.

    If it is `rough`, ships that are ordered after that period are valued as a rough `Timetable`
    has them. That takes far fewer states, and favours those ships a little.
    """

    instance: Instance
    period: int
    pins: Sequence[Pin]
    rough: bool = False

    def stages(self) -> tuple[Layers, list[Stage]]:
        """Give the study's layers and stages. It may raise TooLarge or Conflict."""
        layers = Layers(self.instance, self.instance.tree.probabilities())
        offers, later = todays_offers(self.instance.cargoes, self.pins), self.period + 1
        timetable = Timetable(layers, offers, put_off=True, rough=self.rough, first_eased=later)
        return layers, stages_of(timetable)

    def rows(self) -> int:
        """Count the value functions of a sweep, which its time and memory go by."""
        (layers, stages), states, rows = self.stages(), 1, 0
        for stage in stages:
            rows += states * len(layers[stage.period].nodes) * (stage.period >= self.period)
            states = stage.targets if isinstance(stage, Decide) else states
        return rows


@np.errstate(invalid="ignore")
def decide(
    now: Present, nodes: Integers, stocks: Floats, deals: Mapping[str, Deals], gap: float
) -> Amounts:
    """Add the period's decisions to the buyers' `deals`, and return their amounts.

    Each buyer stands at one of the period's `nodes`, counted from 0, and opens it with one of the
    `stocks`. Raises TooLarge, and Conflict if a buyer has no plan.
    """
    (layers, stages), period = now.stages(), now.period
    present = stages.index(Reveal(period))
    states, count, arriving = _after_the_past(stages[:present], deals, len(stocks))
    positions = stocks + arriving
    entry = _entry(period - 1, states, count, positions)
    program = DynamicProgram(layers, [entry, *stages[present:]], WorkBudget())
    steps, allowed = program.steps, _open_to_the_buyers(program)
    reveals = [number for number, step in enumerate(steps) if isinstance(step, RevealStep)]
    first, stop = reveals[0] + 1, [*reveals, len(steps)][1]
    functions: ValueFunctions = {}
    program.sweep(functions, range(stop, len(steps)), gap * layers.turnover, allowed)
    program.sweep(functions, range(first, stop), 0, allowed, keep_all=True)

    buyers = _Buyers(nodes, states, program.lattice.nearest(positions))
    if not np.isfinite(functions[first].at(buyers.places(steps[first]))).all():
        raise Conflict
    amounts = Amounts(np.zeros(len(stocks)), np.zeros(len(stocks)))
    for number, step in enumerate(steps[first:stop], first):
        if isinstance(step, DecideStep):
            chosen = buyers.choose(step, functions[number + 1])
            _write(step.stage, chosen, deals)
        elif isinstance(step, AdjustStep):
            change = buyers.adjust(step, functions[number], functions[number + 1])
            subject = step.adjustment.subject
            if isinstance(subject, tuple):
                amounts.tolerance_used |= _shared(change, subject, period, deals)
            elif subject == "production":
                amounts.production = change
            else:
                amounts.last_resort = change
    return amounts


def _after_the_past(
    stages: Sequence[Stage], deals: Mapping[str, Deals], buyers: int
) -> tuple[Integers, int, Floats]:
    """Give each buyer's state, the number of states, and the volume that is about to arrive."""
    states, count, arriving = np.zeros(buyers, np.intp), 1, np.zeros(buyers)
    # A late ship whose size is chosen on arrival was ordered in the first of its sizes.
    stand_ins = {
        stage.cargo: next(each.volume for each in stage.choices if each.event)
        for stage in stages
        if isinstance(stage, Decide) and any(each.event == "delivered" for each in stage.choices)
    }
    for stage in stages:
        if isinstance(stage, Close):
            arriving = np.zeros(buyers)
        elif isinstance(stage, Decide):
            # The last column is for a choice that the stage does not have.
            shape = (stage.sources, len(stage.choices) + 1)
            targets, volumes = np.full(shape, -1), np.zeros(shape)
            for move in stage.moves:
                targets[move.source, move.choice] = move.target
                volumes[move.source, move.choice] = move.volume
            nothing = stage.choices.index(NOTHING) if NOTHING in stage.choices else -1
            chosen = np.full(buyers, nothing)
            for number, choice in enumerate(stage.choices):
                if choice.event:
                    made = _was_made(choice, deals[stage.cargo], stand_ins.get(stage.cargo))
                    chosen[made & (targets[states, number] >= 0)] = number
            arriving += volumes[states, chosen]
            states, count = targets[states, chosen], stage.targets
            if states.min() < 0:
                raise TooLarge
    return states, count, arriving


def _was_made(choice: Choice, deals: Deals, stand_in: float | None) -> Flags:
    if choice.event == "ordered":
        volume = np.where(deals.delay == 1, stand_in, deals.volume) if stand_in else deals.volume
        return np.asarray((volume == choice.volume) & (deals.due == choice.period))
    if choice.event == "delivered":
        return np.asarray(deals.volume == choice.volume)
    return deals.cancelled if choice.event == "cancelled" else deals.delay == choice.period


def _write(stage: Decide, chosen: Integers, deals: Mapping[str, Deals]) -> None:
    for number, choice in enumerate(stage.choices):
        if choice.event == "ordered":
            deals[stage.cargo].volume[chosen == number] = choice.volume
            deals[stage.cargo].due[chosen == number] = choice.period
        elif choice.event == "delivered":
            deals[stage.cargo].volume[chosen == number] = choice.volume
        elif choice.event == "cancelled":
            deals[stage.cargo].cancelled[chosen == number] = True
        elif choice.event == "delayed":
            deals[stage.cargo].delay[chosen == number] = choice.period


def _shared(
    change: Floats, cargoes: Sequence[Cargo], period: int, deals: Mapping[str, Deals]
) -> dict[str, Floats]:
    """Share a change in volume among ships that pool their tolerance, in proportion to size."""
    own = (deals[cargo.id] for cargo in cargoes)
    sizes = np.array([d.volume * (~d.cancelled & (d.due == period) & (d.delay == 0)) for d in own])
    total = sizes.sum(axis=0)
    parts = sizes * change / np.where(total, total, 1)
    return {cargo.id: cargo.sign * part for cargo, part in zip(cargoes, parts, strict=True)}


def _entry(period: int, states: Integers, count: int, positions: Floats) -> Decide:
    """Make a stage that stands for the past.

    It leads to the buyers' states, and spans their positions.
    """
    met = np.unique(states).tolist()
    ends = float(positions.min()), float(positions.max())
    moves = [
        Move(0, 2 * number + side, state, end, None)
        for number, state in enumerate(met)
        for side, end in enumerate(ends)
    ]
    return Decide(period, "", False, 1, count, [NOTHING] * len(moves), moves)


def _open_to_the_buyers(program: DynamicProgram) -> Allowed:
    """No work is spent on states that no buyer can reach."""
    allowed, met = {}, np.ones(1, bool)
    for number, step in enumerate(program.steps):
        if isinstance(step, DecideStep):
            allowed[number] = step.possible & met[:, None, None]
            reached = step.targets[allowed[number].any(axis=2)]
            met = np.bincount(reached, minlength=step.stage.targets) > 0
    return allowed


@dataclass
class _Buyers:
    """Where each buyer stands. Unlike the walkers of a plan, many may share a node."""

    node: Integers
    state: Integers
    level: Floats

    def places(self, step: Step) -> Floats:
        nodes, stride = step.nodes, step.lattice.stride
        return np.asarray((self.state * nodes + self.node) * stride + self.level)

    def choose(self, step: DecideStep, after: Piecewise) -> Integers:
        """Make the best choice, and return its number."""
        targets, levels = step.targets[self.state].T, self.level + step.shifts[self.state].T
        cost = after.at(_Buyers(self.node, targets, levels).places(step))
        cost += step.costs[self.state, :, self.node].T
        chosen: Integers = ties_with(cost, cost.min(axis=0)).argmax(axis=0)
        self.level = self.level + step.shifts[self.state, chosen]
        self.state = step.targets[self.state, chosen]
        return chosen

    def adjust(self, step: AdjustStep, before: Piecewise, after: Piecewise) -> Floats:
        """Add the best amount to the stock, and return it."""
        places, leeway = self.places(step), step.leeway(self.state, self.node)
        change = step.best_changes(places, leeway, before.at(places), after)
        self.level = self.level + change
        return change / step.lattice.levels_a_unit
