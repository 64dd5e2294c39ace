"""What a replay found."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean, stdev
from typing import Any, Literal, get_args

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.history import History
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.model_fields import REMARKS
from fuelplan_gui.next_month.facts import Deal
from fuelplan_gui.replaying.setting import Simplifications

PolicyName = Literal["tree", "mean", "rule", "informed-rule", "foresight"]
POLICY_NAMES: tuple[PolicyName, ...] = get_args(PolicyName)

# The 97.5% points of Student's t, from 1 degree of freedom on.
_STUDENT = (12.706, 4.303, 3.182, 2.776, 2.571)


@dataclass(frozen=True)
class PlayedCargo:
    """A deal that was made in the period `ordered`. `moved` is its volume with any tolerance used.

    Periods are known by their index in the history.
    """

    offer: Cargo
    ordered: int
    deal: Deal
    moved: float


@dataclass(frozen=True)
class PlayedYear:
    """What one way of planning did in one year.

    `first` is the index in the history of its first period. The sequences are by period.
    """

    year: int
    cost: float
    first: int
    demand: Sequence[float]
    stocks: Sequence[float]
    emergency: Sequence[float]
    disposal: Sequence[float]
    # Whether each period had any shortfall or emergency fuel.
    short: Sequence[bool]
    periods_below_minimum: int
    # Those that were ordered in the year, or were due or arrived in it.
    shipments: Sequence[PlayedCargo]

    @property
    def periods_short(self) -> int:
        return sum(self.short)

    def to_json(self) -> dict[str, Any]:
        names = ("year", "cost", "periods_below_minimum", "periods_short")
        return {name: getattr(self, name) for name in names}


@dataclass(frozen=True)
class PlayedPolicy:
    """One way of planning, through the years that were played."""

    name: PolicyName
    by_year: Sequence[PlayedYear]

    @property
    def cost(self) -> float | None:
        """The mean for a year."""
        return fmean(year.cost for year in self.by_year) if self.by_year else None

    @property
    def periods_below_minimum(self) -> int:
        return sum(year.periods_below_minimum for year in self.by_year)

    @property
    def periods_short(self) -> int:
        return sum(year.periods_short for year in self.by_year)


@dataclass(frozen=True)
class Saving:
    """What the tree saves in a year, with its 95% interval. Below 0, it costs more."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class Replay:
    """The result of a replay.

    `levels` are each rule's target and ceiling in each half, if there is one offer. If `stopped`,
    only the years that were finished are here. `unproved` counts the plans that were not proved to
    be the best.
    """

    instance: Instance
    history: History
    branches: tuple[int, ...]
    policies: Sequence[PlayedPolicy]
    minimums: Sequence[float]
    levels: Mapping[PolicyName, Sequence[tuple[float, float]]]
    simplifications: Simplifications
    years_with_gaps: Sequence[int]
    unproved: int = 0
    stopped: bool = False

    @property
    def years(self) -> int:
        return len(self.policies[0].by_year)

    def policy(self, name: str) -> PlayedPolicy:
        return {policy.name: policy for policy in self.policies}[name]  # type: ignore[index]

    def is_for(self, instance: Instance) -> bool:
        remarks = {name: getattr(instance, name) for name in REMARKS}
        return replace(self.instance, **remarks) == instance

    def minimum(self, period: int) -> float:
        """Give the minimum stock in the period that has that index in the history."""
        return self.minimums[period % len(self.minimums)]

    def above_foresight(self, name: str) -> list[float]:
        """Give each year's cost above foresight, which is the part that planning can change."""
        return self._differences(name, "foresight")

    def waste(self, name: str) -> float | None:
        """Give the cost above foresight, as a share of the rule's."""
        whole = sum(self.above_foresight("rule"))
        rounding = 1e-9 * sum(abs(year.cost) for year in self.policy("rule").by_year)
        return sum(self.above_foresight(name)) / whole if whole > rounding else None

    def saving(self, against: str) -> Saving | None:
        """Estimate the saving from each year's difference, since both ways met the same years.

        It needs at least two years.
        """
        savings = self._differences(against, "tree")
        if len(savings) < 2:
            return None
        mean = fmean(savings)
        margin = _student(len(savings) - 1) * stdev(savings) / math.sqrt(len(savings))
        return Saving(mean, mean - margin, mean + margin)

    def to_json(self) -> dict[str, Any]:
        """Give what `fuelplan replay --json` prints."""
        return {"years": self.years, "policies": list(map(self._policy_json, self.policies))}

    def _policy_json(self, policy: PlayedPolicy) -> dict[str, Any]:
        saving = None if policy.name == "tree" else self.saving(policy.name)
        return {
            "name": policy.name,
            "cost": policy.cost,
            "periods_below_minimum": policy.periods_below_minimum,
            "periods_short": policy.periods_short,
            "waste": self.waste(policy.name),
            "tree_saves": saving and {"mean": saving.mean, "low": saving.low, "high": saving.high},
            "by_year": [year.to_json() for year in policy.by_year],
        }

    def _differences(self, name: str, other: str) -> list[float]:
        pairs = zip(self.policy(name).by_year, self.policy(other).by_year, strict=True)
        return [one.cost - two.cost for one, two in pairs]


def _student(freedom: int) -> float:
    if freedom <= len(_STUDENT):
        return _STUDENT[freedom - 1]
    # Fisher's expansion about the normal's point, which is within 0.002 from here on.
    return 1.95996 + 2.37227 / freedom + 2.8225 / freedom**2 + 2.5558 / freedom**3
