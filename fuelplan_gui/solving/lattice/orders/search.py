"""Branch and bound over today's orders, from the last period back to the first.

With the later orders chosen, their periods' table is final, and only the small top of the tree is
swept again to bound what is still open.
"""

import heapq
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from fuelplan_gui.solving.lattice.orders.bounds import tighten
from fuelplan_gui.solving.lattice.orders.multipliers import no_multipliers, stock_added
from fuelplan_gui.solving.lattice.orders.relaxation import Multipliers, Relaxation
from fuelplan_gui.solving.lattice.piecewise import Floats, Integers
from fuelplan_gui.solving.lattice.sweep import Orders

# Each new branch gets this many rounds of multipliers. More would rule out too few to pay.
_ROUNDS = 2
_CELLS_A_BATCH = 1_000_000
# Past this, the deepest branches go first, which adds no more.
_MOST_BYTES_WAITING = 200_000_000
_BYTES_AN_ORDER = 300
# The mean may break a hard limit on some path, most often by running dry late. These are how much
# more is then ordered, in largest cargoes, and over what last share of the orders it is spread.
_MARGINS = (
    (0, 1),
    (0.25, 0.25),
    (0.5, 0.25),
    (0.5, 0.5),
    (1, 0.5),
    (1, 1),
    (-0.5, 1),
    (2, 1),
    (-1, 1),
)


@dataclass(order=True)
class _Branch:
    bound: float
    orders: Orders = field(compare=False)
    # The table just after the last open order, and the multipliers of the open ones.
    table: Floats = field(compare=False)
    multipliers: Multipliers = field(compare=False)

    @property
    def bytes(self) -> int:
        arrays = sum(each.nbytes for each in (self.table, *self.multipliers.values()))
        return arrays + _BYTES_AN_ORDER * (len(self.orders) + len(self.multipliers))


class OrderSearch:
    def __init__(self, relaxation: Relaxation, table: Floats) -> None:
        """`table` is the value function after the last of today's orders."""
        self.relaxation = relaxation
        self._numbers = relaxation.program.todays_orders
        # Best first, by how many orders are open.
        self._waiting: list[list[_Branch]] = [[] for _each in range(len(self._numbers) + 1)]
        self._least_dropped = math.inf
        self._in_hand = math.inf
        self._turn = 0
        self._waiting[-1].append(
            _Branch(-math.inf, {}, table, no_multipliers(relaxation, self._numbers))
        )

    @property
    def bound(self) -> float:
        """Give a lower bound on the cost of every choice of orders that is not yet handed out."""
        waiting = (branches[0].bound for branches in self._waiting if branches)
        return min(self._least_dropped, self._in_hand, *waiting)

    @property
    def finished(self) -> bool:
        return not any(self._waiting)

    def tighten_root(self, cutoff: float, rounds: int) -> Iterator[Orders]:
        """Tighten the bound before branching, and yield guesses at the orders, likeliest first."""
        root, end = self._waiting[-1][0], self._end(len(self._numbers))
        bounds = tighten(self.relaxation, root.table, end, root.multipliers, cutoff, rounds)
        root.bound, root.multipliers = max(root.bound, float(bounds.values[0])), bounds.multipliers
        return _guesses(self.relaxation, bounds.choices)

    def advance(self, cutoff: float) -> Iterator[tuple[float, Orders]]:
        """Split the best branches of the next depth, and hand out whole choices with their bounds.

        Taking the depths in turn reaches whole choices early, without staying in one corner.
        """
        held = sum(len(each) * each[0].bytes for each in self._waiting if each)
        depths = [depth for depth, branches in enumerate(self._waiting) if branches]
        shallower = [depth for depth in depths if depth < self._turn]
        self._turn = depths[0] if held > _MOST_BYTES_WAITING else max(shallower or depths)
        if self._turn and (batch := self._take(self._turn, cutoff)):
            self._in_hand = batch[0].bound
            self._split(self._turn, batch, cutoff)
            self._in_hand = math.inf
        while self._waiting[0]:
            whole = heapq.heappop(self._waiting[0])
            yield whole.bound, whole.orders

    def _end(self, open_orders: int) -> int:
        return self._numbers[open_orders - 1] + 1 if open_orders else 0

    def _take(self, open_orders: int, cutoff: float) -> list[_Branch]:
        waiting = self._waiting[open_orders]
        choices = len(self.relaxation.decision(self._numbers[open_orders - 1]).stage.choices)
        cells = max(step.cells for step in self.relaxation.steps[: self._end(open_orders)])
        batch: list[_Branch] = []
        while waiting and len(batch) < max(1, _CELLS_A_BATCH // (cells * choices)):
            if waiting[0].bound >= cutoff:
                self._least_dropped = min(self._least_dropped, waiting[0].bound)
                waiting.clear()
            else:
                batch.append(heapq.heappop(waiting))
        return batch

    def _split(self, open_orders: int, batch: list[_Branch], cutoff: float) -> None:
        *still_open, number = self._numbers[:open_orders]
        step, end = self.relaxation.decision(number), self._end(open_orders - 1)
        choices = step.stage.choices
        table = np.concatenate([branch.table for branch in batch], axis=3)
        table = np.concatenate(
            [step.back(table, only=each) for each in range(len(choices))], axis=3
        )
        table = self.relaxation.sweep(table, range(end, number))
        children = [(parent, choice) for choice in range(len(choices)) for parent in batch]
        inherited = {
            key: np.concatenate([parent.multipliers[key] for parent, _choice in children], axis=2)
            for key in still_open
        }
        bounds = tighten(self.relaxation, table, end, inherited, cutoff, _ROUNDS)
        for index, (parent, choice) in enumerate(children):
            bound = max(parent.bound, float(bounds.values[index]))
            if bound >= cutoff:
                self._least_dropped = min(self._least_dropped, bound)
                continue
            orders = {**parent.orders, number: choice}
            multipliers = {key: each[..., [index]] for key, each in bounds.multipliers.items()}
            child = _Branch(bound, orders, table.take([index], axis=3), multipliers)
            heapq.heappush(self._waiting[open_orders - 1], child)


def _guesses(relaxation: Relaxation, chosen: Mapping[int, Integers]) -> Iterator[Orders]:
    """Round what the nodes choose to whole choices, whose running totals follow the nodes' mean."""
    if not chosen:
        return
    numbers = relaxation.program.todays_orders
    volumes = {number: stock_added(relaxation, relaxation.decision(number)) for number in numbers}
    largest = max(np.abs(each).max() for each in volumes.values())
    for margin, share in _MARGINS:
        late = numbers[-math.ceil(share * len(numbers)) :]
        guess, owed = {}, 0.0
        for number, volume in volumes.items():
            influence = relaxation.layers.influence[relaxation.decision(number).stage.period]
            votes = np.bincount(chosen[number][:, 0], influence, len(volume))
            owed += votes @ volume + (number in late) * margin * largest / len(late)
            guess[number] = int(np.lexsort((-votes, np.abs(volume - owed)))[0])
            owed -= volume[guess[number]]
        yield guess
