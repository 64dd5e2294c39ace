"""The whole of what a planner describes. It may be unfinished: `checks` says what is missing."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal

from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.history import History
from fuelplan_gui.instance.limits import MAX_CARGOES, MAX_SHIPS
from fuelplan_gui.instance.outcome_recipe import OutcomeRecipe
from fuelplan_gui.instance.parameters import BUILT_IN_VALUES, UnitKind
from fuelplan_gui.instance.recipe import Recipe, tree_digest
from fuelplan_gui.instance.record import Record
from fuelplan_gui.instance.rules import Rule
from fuelplan_gui.instance.source import Element, Source
from fuelplan_gui.instance.tree import ScenarioTree
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.language import _

Origin = Literal["node", "period", "defaults", "built-in"]
# A mistyped period may lie beyond the last year that a date can hold.
_FARTHEST_DATED = 10_000
# Setting one of these fields clears the other.
_CLEARS = {
    "final_stock_value": ("final_stock_premium", None),
    "final_stock_premium": ("final_stock_value", 0.0),
}


def with_what_it_clears(name: str, value: object) -> dict[str, object]:
    """The fields to set for one of them to take a value."""
    return dict([(name, value), _CLEARS[name]] if name in _CLEARS else [(name, value)])


@dataclass(frozen=True, slots=True)
class Period(Element):
    label: str = ""
    values: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Risk(Element):
    weight: float
    tail: float


@dataclass(slots=True)
class Instance:
    """A study.

    Every field but `tree` holds a value that is replaced whole, never changed in place.
    """

    name: str = ""
    initial_stock: float = 0.0
    final_stock_value: float = 0.0
    volume_unit: str = ""
    currency: str = ""
    notes: str = ""
    defaults: Mapping[str, float] = field(default_factory=dict)
    periods: tuple[Period, ...] = ()
    cargoes: tuple[Cargo, ...] = ()
    rules: tuple[Rule, ...] = ()
    risk: Risk | None = None
    tree: ScenarioTree = field(default_factory=ScenarioTree)
    calendar: Calendar | None = field(default=None, kw_only=True)
    final_stock_premium: float | None = field(default=None, kw_only=True)
    short_penalty: float = field(default=0.0, kw_only=True)
    dismissed_cautions: tuple[str, ...] = field(default=(), kw_only=True)
    # The prices that the program proposed, by attribute: see `assumed_prices.py`.
    assumed: Mapping[str, float] = field(default_factory=dict, kw_only=True)
    what_ifs: tuple[WhatIf, ...] = field(default=(), kw_only=True)
    history: History | None = field(default=None, kw_only=True, repr=False)
    recipe: Recipe | None = field(default=None, kw_only=True)
    outcome_recipe: OutcomeRecipe | None = field(default=None, kw_only=True)
    record: Record = field(default=Record(), kw_only=True, repr=False)
    schema_location: str = field(default="", compare=False, repr=False)
    # By tag, for the elements that have no class of their own.
    sources: Mapping[str, Source] = field(default_factory=dict, compare=False, repr=False)

    def __setattr__(self, name: str, value: object) -> None:
        # A field that is not there yet is being made, not changed.
        if name in _CLEARS and value is not None and hasattr(self, name):
            object.__setattr__(self, *_CLEARS[name])
        object.__setattr__(self, name, value)
        if name in ("cargoes", "calendar"):
            self.share_calendar()

    def share_calendar(self) -> None:
        """Give the calendar to each cargo that has a day of arrival."""
        calendar, cargoes = getattr(self, "calendar", None), getattr(self, "cargoes", None)

        # A script may have put anything in these fields, and is told so later.
        def lacks_it(cargo: object) -> bool:
            return isinstance(cargo, Cargo) and bool(cargo.arrives) and cargo.calendar != calendar

        well_made = isinstance(calendar, Calendar) and isinstance(cargoes, tuple)
        if well_made and any(map(lacks_it, self.cargoes)):
            shared = (replace(c, calendar=calendar) if lacks_it(c) else c for c in self.cargoes)
            object.__setattr__(self, "cargoes", tuple(shared))

    @property
    def horizon(self) -> int:
        return len(self.periods)

    def copy(self) -> "Instance":
        return replace(self, tree=self.tree.copy())

    @property
    def weighs_risk(self) -> bool:
        """Tell whether the objective has a risk term or a price on running short."""
        return bool(self.short_penalty or (self.risk and self.risk.weight))

    def without_risk(self) -> "Instance":
        """Give the study whose objective is the expected cost alone. It shares the tree."""
        return replace(self, risk=None, short_penalty=0.0)

    def tree_is_from_recipe(self) -> bool:
        """Tell whether the tree is still as it was built from the history, with no edit by hand."""
        return self.recipe is not None and self.recipe.tree_digest == tree_digest(self.tree)

    def cargo(self, cargo_id: str) -> Cargo | None:
        """A cargo or a standing offer by its name, or one of an offer's by its dated name."""
        listed = (cargo for cargo in self.cargoes if cargo.id == cargo_id)
        dated = (
            self._dated(offer, due, ship)
            for offer in self.cargoes
            if self.calendar and offer.standing and cargo_id.startswith(offer.id)
            for due in offer.offer_periods(self.horizon)
            for ship in _ship_numbers(offer)
            if self.dated_name(offer, due, ship) == cargo_id
        )
        return next(listed, None) or next(dated, None)

    @property
    def dated_cargoes(self) -> tuple[Cargo, ...]:
        """Give the cargoes that a plan knows, with each standing offer replaced by its cargoes.

        A study with too many has an error. Its list is cut short, so that it is quick to mend.
        """
        cargoes = (each for cargo in self.cargoes for each in self.cargoes_of(cargo))
        return tuple(islice(cargoes, 2 * MAX_CARGOES))

    @property
    def has_days_of_arrival(self) -> bool:
        return any(cargo.arrives for cargo in self.cargoes)

    def cargoes_of(self, cargo: Cargo) -> list[Cargo]:
        """List a standing offer's cargoes within the horizon, by period and then by ship.

        Any other cargo stands for itself, without the rights that have lapsed.
        """
        if not cargo.standing:
            return [cargo.without_rights() if cargo.rights_lapsed else cargo]
        dues = cargo.offer_periods(self.horizon) if self.calendar else ()
        return [self._dated(cargo, due, ship) for due in dues for ship in _ship_numbers(cargo)]

    def dated_name(self, offer: Cargo, due: int, ship: int = 1) -> str:
        name = f"{offer.id} {self.calendar.stamp(due)}" if self.calendar else offer.id
        return name if ship == 1 else f"{name} #{ship}"

    def _dated(self, offer: Cargo, due: int, ship: int) -> Cargo:
        name = self.dated_name(offer, due, ship)
        return replace(offer, id=name, period=due, last_period=None, every=None, ships=1)

    def period_name(self, period: int) -> str:
        if period == 0:
            return _("Today")
        label = self.periods[period - 1].label if 0 < period <= self.horizon else ""
        if self.calendar and not label and abs(period) <= _FARTHEST_DATED:
            return self.calendar.name(period)
        return label or _("Period {number}").format(number=period)

    def period_phrase(self, period: int) -> str:
        """The name as it stands within a sentence."""
        name, calendar = self.period_name(period), self.calendar
        if calendar and 0 < period <= _FARTHEST_DATED and name == calendar.name(period):
            return calendar.phrase(period)
        return name

    def unit(self, kind: UnitKind) -> str:
        """Give the planner's label for a kind of figure; empty where none was given."""
        if kind == "volume":
            return self.volume_unit
        if kind == "count":
            return ""
        if kind == "money" or not self.currency:
            return self.currency
        return f"{self.currency}/" + (self.volume_unit or _("unit"))

    def new_period(self, after: int) -> Period:
        """One to follow that period. It keeps the price index, or indexed prices would collapse."""
        near = self._own_values(min(max(1, after), self.horizon))
        return Period(values={name: near[name] for name in near if name == "price-index"})

    def period_values(self, period: int) -> dict[str, float]:
        """Give every parameter as a node of that period inherits it."""
        return {**BUILT_IN_VALUES, **self.defaults, **self._own_values(period)}

    def values(self, node_id: int) -> dict[str, float]:
        """Give every parameter that is in force at a node."""
        return {**self.period_values(self.tree.depth(node_id)), **self.tree[node_id].values}

    def parameters_given(self) -> set[str]:
        """Name the parameters that the defaults, a period or a node set."""
        in_periods = (period.values for period in self.periods)
        in_nodes = (node.values for node in self.tree.outcomes().values())
        return set(self.defaults).union(*in_periods, *in_nodes)

    def origin(self, node_id: int, attribute: str) -> Origin:
        if attribute in self.tree[node_id].values:
            return "node"
        if attribute in self._own_values(self.tree.depth(node_id)):
            return "period"
        return "defaults" if attribute in self.defaults else "built-in"

    def _own_values(self, period: int) -> Mapping[str, float]:
        return self.periods[period - 1].values if 0 < period <= self.horizon else {}


def _ship_numbers(offer: Cargo) -> range:
    """An unchecked offer may have any number of ships."""
    return range(1, max(1, min(offer.ships, MAX_SHIPS)) + 1)
