"""What passes between a program and its solver process, as pickles on the child's pipes."""

from collections.abc import Callable
from dataclasses import dataclass

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Plan

# The child's first line. Python's start-up scripts may have printed something before it.
GREETING = b"fuelplan solver process\n"


@dataclass(frozen=True)
class Job:
    instance: Instance
    options: SolveOptions
    explain: bool
    language: str
    decimal_mark: str


@dataclass(frozen=True)
class Task:
    """Heavy work, other than a solve, for the solver process.

    The function and its result must pickle.
    """

    work: Callable[[], object]
    language: str
    decimal_mark: str


@dataclass(frozen=True)
class Answer:
    value: object


@dataclass(frozen=True)
class Update:
    """The result so far. With `same_nodes`, the nodes are left out: they were sent before."""

    plan: Plan
    same_nodes: bool
    last: bool


@dataclass(frozen=True)
class Heartbeat:
    """The child is still running."""


@dataclass(frozen=True)
class Failure:
    """An exception in the child. With no `error`, it was not one of ours."""

    error: Exception | None
    details: str
    out_of_memory: bool = False


Message = Update | Answer | Heartbeat | Failure
