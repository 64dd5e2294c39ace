"""An instance as one sequence of small stages, the same along every path of the tree."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.rules import EventKind
from fuelplan_gui.solving.errors import OutOfTime
from fuelplan_gui.solving.lattice.commitments import (
    NOTHING,
    Choice,
    Commitments,
    Transition,
    Transitions,
    VolumeNote,
    take_out,
)
from fuelplan_gui.solving.lattice.piecewise import Floats
from fuelplan_gui.solving.lattice.rule_counts import RuleCounts
from fuelplan_gui.solving.lattice.turns import (
    CHANGE,
    ORDER,
    SIZE,
    TOLERANCE,
    Phase,
    Timetable,
    Turn,
)

# Each move takes time to list, and holds a cost for each node.
_MOST_MOVES, _MOST_COSTS = 150_000, 25_000_000


class TooLarge(Exception):
    """The value functions would not fit or not pay, so the instance is left to the MILP."""


class Conflict(Exception):
    """The rules and the offers leave no choice, whatever the stock."""


class Move(NamedTuple):
    """A choice that leads from one state to another.

    States and choices are numbered within their stage. `volume` adds to the position.
    """

    source: int
    choice: int
    target: int
    volume: float
    cost: Floats | None


class Effect(NamedTuple):
    """What a move does to the details that a rough state leaves out."""

    delivered: float
    note: VolumeNote | None


@dataclass(frozen=True)
class Reveal:
    period: int


@dataclass(frozen=True)
class Close:
    period: int


@dataclass(frozen=True)
class Decide:
    """An order of `today` may stand near its delivery, and all nodes there must make one choice.

    Any other choice is made by the node's ancestor in period `made_in`. No branching lies between.
    """

    period: int
    cargo: str
    today: bool
    sources: int
    targets: int
    choices: list[Choice]
    moves: list[Move]
    made_in: int = 0
    turn: int = 0
    # The effect of each move, in a rough schedule.
    effects: Sequence[Effect] = ()


@dataclass(frozen=True)
class UseTolerance:
    """The stage in which cargoes use their tolerance.

    `sizes` is what each state has of these cargoes moving on time, or 0.
    """

    period: int
    cargoes: tuple[Cargo, ...]
    sizes: list[float]


Stage = Reveal | Close | Decide | UseTolerance


def stages_of(
    timetable: Timetable, most_moves: float = math.inf, deadline: float = math.inf
) -> list[Stage]:
    """List the stages of a timetable. It may raise Conflict, TooLarge or OutOfTime."""
    layers, turns, instance = timetable.layers, timetable.turns, timetable.layers.instance
    transitions = Transitions(layers, timetable.shipments)
    moves_left, costs_left = min(most_moves, _MOST_MOVES), _MOST_COSTS
    rules = RuleCounts(replace(instance, rules=timetable.rules), last_turns(turns))
    states = [Commitments(counts=rules.start)]
    stages: list[Stage] = []
    for number, turn in enumerate(turns):
        if turn.phase in (Phase.REVEAL, Phase.CLOSE):
            stages.append((Close if turn.phase == Phase.CLOSE else Reveal)(turn.period))
            continue
        cargo = turn.cargo.id if turn.cargo else ""
        if turn.action == TOLERANCE:
            sizes = [take_out(state.flexible, (cargo, turn.due))[1] for state in states]
            stages.append(UseTolerance(turn.period, tuple(timetable.pools[cargo, turn.due]), sizes))
        last_chance = rules.last_turns.get((cargo, "ordered")) == number
        closing = turn.period + (turn.phase > Phase.CLOSE)
        targets: dict[Commitments, int] = {}
        choices: dict[Choice, int] = {}
        moves: list[Move] = []
        effects: list[Effect] = []
        nodes = len(layers[turn.period].nodes)
        for source, state in enumerate(states):
            if len(moves) > moves_left or len(moves) * nodes > costs_left:
                raise TooLarge
            ways = _transitions(transitions, timetable, turn, last_chance, state)
            for choice, after, cost, delivered, note in ways:
                counts, penalty = rules.after(after.counts, number, cargo, choice.event, delivered)
                if penalty == math.inf:
                    continue
                if penalty:
                    cost = penalty * layers[turn.period].probability + (0 if cost is None else cost)
                later, volume = take_out(after.arrivals, closing)
                if volume or counts != after.counts:
                    after = after._replace(counts=counts, arrivals=later)
                choice_number = choices.setdefault(choice, len(choices))
                target = targets.setdefault(after, len(targets))
                moves.append(Move(source, choice_number, target, volume, cost))
                if timetable.rough:
                    effects.append(Effect(delivered, note))
        if time.monotonic() > deadline:
            raise OutOfTime
        if not targets:
            raise Conflict
        moves_left -= len(moves)
        today, states_at = turn.action == ORDER and not turn.due, (len(states), len(targets))
        stage = Decide(
            turn.period,
            cargo,
            today,
            *states_at,
            list(choices),
            moves,
            turn.made_in,
            number,
            effects,
        )
        # What is left out of a rough state may change at the first turn and at any cargo's.
        if not _is_idle(stage) or (timetable.rough and (cargo or not number)):
            stages.append(stage)
            costs_left -= len(moves) * nodes
        states = list(targets)
    return stages


def last_turns(turns: Sequence[Turn]) -> dict[tuple[str, EventKind], int]:
    """For each event that can happen, the last turn at which it can."""
    events: dict[str, tuple[EventKind, ...]] = {
        ORDER: ("ordered", "delivered"),
        CHANGE: ("cancelled", "delayed", "delivered"),
        SIZE: ("delivered",),
    }
    return {
        (turn.cargo.id, kind): number
        for number, turn in enumerate(turns)
        if turn.cargo
        for kind in events.get(turn.action, ())
    }


def _transitions(
    transitions: Transitions,
    timetable: Timetable,
    turn: Turn,
    last_chance: bool,
    state: Commitments,
) -> Iterator[Transition]:
    cargo = turn.cargo
    if turn.phase == Phase.BERTHS:
        return transitions.of_berths(turn.period, state)
    if cargo is None:
        return iter([Transition(NOTHING, state)])
    if turn.action == ORDER:
        return transitions.of_order(turn.period, cargo, turn.offers, last_chance, state)
    shipment = timetable.shipments[cargo.id, turn.due]
    if turn.action == TOLERANCE:
        return transitions.of_tolerance(shipment, state)
    if turn.action == SIZE:
        return transitions.of_size(shipment, state)
    return transitions.of_change(turn.period, shipment, state)


def _is_idle(stage: Decide) -> bool:
    unchanged = stage.choices == [NOTHING] and stage.sources == stage.targets == len(stage.moves)
    return unchanged and all(not move.volume and move.cost is None for move in stage.moves)
