"""How a study's tree was made from its history, kept so that the next one can be made alike."""

import hashlib
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate
from operator import mul

from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.tree import ROOT, ScenarioTree
from fuelplan_gui.language import _, show_number

MAX_BRANCHES = 100


@dataclass(frozen=True)
class Hydro:
    """Thermal plants make up what the rivers do not give: demand = max(0, a - b x inflow)."""

    a: float
    b: float

    def __post_init__(self) -> None:
        if not (self.a > 0 and self.b > 0):
            raise InputError(_("In demand = max(0, a − b × inflow), a and b must be above 0."))


@dataclass(frozen=True)
class Recipe:
    """How a tree was built from a history.

    `start` is the first day of the tree's period 1, and `latest` the value of the period before it,
    in the history's unit. With that, or if `fitted`, the tree comes from a model of the history,
    and otherwise from its years themselves. `tree_digest` is of the tree as it was built.
    """

    start: date
    branches: tuple[int, ...]
    hydro: Hydro | None = None
    latest: float | None = None
    fitted: bool = False
    tree_digest: str = ""
    # The most thermal demand that a period can have.
    capacity: float | None = None


def tree_digest(tree: ScenarioTree) -> str:
    """A hash of the tree's names and figures, to fewer digits than a spreadsheet keeps.

    Saved recipes hold it, so it must stay the same for every tree that a release could build.
    """
    digest, chances = hashlib.sha256(), tree.probabilities()
    for node_id in tree.walk():
        if node_id != ROOT:
            node = tree[node_id]
            values = [f"{name}={value:.10g}" for name, value in sorted(node.values.items())]
            terms = [(each.cargo, each.price, each.cancel_cost) for each in node.terms]
            facts = (tree.depth(node_id), node.name, f"{chances[node_id]:.10g}", values, terms)
            digest.update(repr(facts).encode())
    return digest.hexdigest()[:16]


def refuse_capacity(capacity: float | None) -> None:
    if capacity is not None and not 0 < capacity < math.inf:
        message = _("The plant capacity is {value}; expected a volume above 0.")
        raise InputError(message.format(value=show_number(capacity)))


def count_nodes(branches: Sequence[int]) -> int:
    return sum(accumulate(branches, mul))


def show_branches(branches: Sequence[int]) -> str:
    return ", ".join(map(str, branches))


def read_branches(text: str, _decimal: str | None = None) -> tuple[int, ...]:
    """Read the number of branches in each period, written as 3,3,2."""
    parts = [part for part in re.split(r"[,;x×\s]+", text) if part]
    counts = tuple(int(part) if re.fullmatch("[0-9]{1,9}", part) else 0 for part in parts)
    if not counts or not all(1 <= count <= MAX_BRANCHES for count in counts):
        message = _("The branches are {text}; expected a number from 1 to {most} for each period.")
        raise InputError(message.format(text=f'"{text[:40]}"', most=MAX_BRANCHES))
    return counts
