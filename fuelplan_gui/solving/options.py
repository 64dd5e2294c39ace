"""How to solve, and which of today's orders are pinned."""

from dataclasses import dataclass
from typing import Literal, get_args

Backend = Literal["highs", "cbc"]
Solver = Literal["auto", "highs", "cbc"]
SOLVERS: tuple[Solver, ...] = get_args(Solver)
DEFAULT_GAP = 1e-4
# Analyses subtract one optimum from another, and the usual gap would swamp a small difference.
FINE_GAP = 1e-7


@dataclass(frozen=True)
class Pin:
    """An instruction to order this volume of a cargo today.

    A volume of 0 forbids an order today, but not a later one. With no `period`, the due period
    stays free among those that are ordered today.
    """

    cargo: str
    volume: float
    period: int | None = None


@dataclass(frozen=True)
class SolveOptions:
    solver: Solver = "auto"
    time_limit: float | None = None
    gap: float = DEFAULT_GAP
    pins: tuple[Pin, ...] = ()
    # Finding and checking plans on the way takes time, which is wasted if only the last is wanted.
    early_plans: bool = True


DEFAULT_OPTIONS = SolveOptions()
