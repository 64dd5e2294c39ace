"""The outcomes that a study's tree was made from, kept so that the next one can be made alike."""

from dataclasses import dataclass, replace
from fractions import Fraction

from fuelplan_gui.instance.quantity import Probability
from fuelplan_gui.instance.source import Element
from fuelplan_gui.instance.tree import SUM_TOLERANCE, shares


@dataclass(frozen=True, slots=True)
class RecipeOutcome(Element):
    """One outcome that a study keeps.

    `probability` is its chance in period 1. If spells last, `after` has its chance after each
    outcome in turn.
    """

    name: str
    demand: float
    probability: Probability
    after: tuple[Probability, ...] = ()


@dataclass(frozen=True, slots=True)
class OutcomeRecipe:
    """The outcomes from which a tree was made.

    Any of the outcomes may come in any period. `tree_digest` is of the tree as it was built.
    """

    outcomes: tuple[RecipeOutcome, ...]
    tree_digest: str = ""

    @property
    def lasting(self) -> bool:
        return any(each.after for each in self.outcomes)

    def chances_after(self, previous: int | None) -> list[float]:
        """Give the chance of each outcome after the one at index `previous`.

        For period 1, `previous` is None.
        """
        return [float(share) for share in shares(self._given_after(previous))]

    def following(self, previous: int) -> "OutcomeRecipe":
        """Give the recipe for the next study, once the outcome at index `previous` has come."""
        pairs = zip(self.outcomes, self._given_after(previous), strict=True)
        return OutcomeRecipe(tuple(replace(each, probability=chance) for each, chance in pairs))

    def is_whole(self) -> bool:
        """Tell whether a tree can be built from it. A file may hold one that was spoilt by hand."""
        count = len(self.outcomes)
        if len({each.name for each in self.outcomes if each.demand >= 0}) != count:
            return False
        if self.lasting and any(len(each.after) != count for each in self.outcomes):
            return False
        rows = map(self._given_after, (None, *range(count)))
        return all(abs(sum(shares(row), Fraction(0)) - 1) <= SUM_TOLERANCE for row in rows)

    def _given_after(self, previous: int | None) -> list[Probability]:
        if previous is None or not self.lasting:
            return [each.probability for each in self.outcomes]
        return [each.after[previous] for each in self.outcomes]
