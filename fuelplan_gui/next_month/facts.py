"""What happened in the first period. Taking it from the plan is one way to get it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.edits.calendar_edits import set_calendar
from fuelplan_gui.instance.edits.steps import apply
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.labelled_calendar import calendar_of_labels
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.spelling import with_suggestion
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _, show_list
from fuelplan_gui.solving.plan import NodePlan, Plan

# Decimals beyond these are rounding error in a sum of volumes.
_DECIMALS = 9


@dataclass(frozen=True)
class Deal:
    """A cargo that was bought or sold. `due` is before any delay; a `price` replaces its own."""

    volume: float
    due: int
    cancelled: bool = False
    delay: int = 0
    price: float | None = None

    @property
    def moves_in(self) -> int | None:
        """Give the period in which it arrives or leaves."""
        return None if self.cancelled else self.due + self.delay


@dataclass(frozen=True)
class Facts:
    """What happened in the first period, whether or not a contract allowed it."""

    # The node most like what happened.
    outcome: int
    # The real thermal demand, or inflow if the history is of inflows. With None, all that is known
    # is that the outcome came, and the study moves on without a record.
    actual: float | None
    # Every cargo that was bought or sold, by its dated name.
    deals: Mapping[str, Deal]
    # Those of them that the study does not know.
    unlisted: tuple[Cargo, ...] = ()
    # Each of these is the outcome's, unless it is given.
    production: float | None = None
    other_demand: float | None = None
    emergency_price: float | None = None
    disposal_price: float | None = None
    emergency: float = 0.0
    disposal: float = 0.0
    # The measured closing stock. Without it the stock is worked out.
    stock: float | None = None
    # Whether the decisions due at the period's end are made too. If not, the next plan makes them.
    closed: bool = False
    # The plan that was in force, for the record of what was foreseen.
    plan: Plan | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class StockSum:
    """How the first period's closing stock comes about. What left the tanks is negative."""

    opening: float
    production: float
    imports: float
    emergency: float
    exports: float
    thermal_demand: float
    other_demand: float
    disposal: float

    @property
    def closing(self) -> float:
        return round(math.fsum(vars(self).values()), _DECIMALS) + 0.0


def as_planned(
    study: Instance,
    plan: Plan,
    actual: float | None = None,
    outcome: int | None = None,
    *,
    closed: bool = False,
) -> Facts:
    """Give the facts if the plan was followed at `outcome`, or else at the one nearest to `actual`.

    With no plan, only the committed cargoes came.
    """
    if outcome is None:
        assert actual is not None
        outcome = nearest_outcome(study, actual)
    reached = planned_node(study, plan, outcome)
    if reached is None:
        committed = (each for each in study.dated_cargoes if each.volume)
        deals = {each.id: Deal(each.volume or 0.0, each.period) for each in committed}
        return Facts(outcome, actual, deals, closed=closed)
    production = study.values(outcome)["production"] + reached.increase - reached.decrease
    facts = Facts(
        outcome,
        actual,
        _planned_deals(plan.nodes[ROOT], reached, closed),
        production=max(0.0, round(production, _DECIMALS)),
        closed=closed,
        plan=plan,
    )
    if actual is None:
        stock = max(0.0, round(reached.stock, _DECIMALS))
        return replace(facts, emergency=reached.emergency, disposal=reached.disposal, stock=stock)
    return with_last_resorts_as_planned(study, facts)


def with_last_resorts_as_planned(study: Instance, facts: Facts) -> Facts:
    """Give the plan's emergency fuel and disposal, less what the other facts made needless."""
    reached = planned_node(study, facts.plan, facts.outcome)
    bare = replace(facts, emergency=0.0, disposal=0.0)
    if reached is None or not (reached.emergency or reached.disposal):
        return bare
    spared = stock_sum(study, bare).closing - (reached.stock - reached.emergency + reached.disposal)
    spared = round(spared, 6)
    return replace(
        facts,
        emergency=max(0.0, round(reached.emergency - max(0.0, spared), _DECIMALS)),
        disposal=max(0.0, round(reached.disposal + min(0.0, spared), _DECIMALS)),
    )


def planned_node(study: Instance, plan: Plan | None, outcome: int) -> NodePlan | None:
    """Give what the plan does at an outcome of the first period, or None if there is no plan."""
    if not (plan and plan.nodes):
        return None
    path = (study.tree[outcome].name,)
    for node in plan.nodes.values():
        if node.path == path:
            return node
    raise InputError(_("The plan was made for another tree. Solve again first."))


def _planned_deals(today: NodePlan, reached: NodePlan, closed: bool) -> dict[str, Deal]:
    deals: dict[str, Deal] = {}
    for node, all_done in ((today, True), (reached, closed)):
        for order in node.orders:
            if all_done or order.period == 1:
                deals[order.cargo] = Deal(order.volume, order.period)
        changes = [(name, 0) for name in node.cancelled]
        for name, delay in changes + [(each.cargo, each.periods) for each in node.delayed]:
            if name in deals and (all_done or deals[name].due == 1):
                deals[name] = replace(deals[name], cancelled=not delay, delay=delay)
    for name, _more in reached.tolerance_used:
        deals[name] = replace(deals[name], volume=round(reached.moved[name], _DECIMALS))
    return deals


def outcome_named(study: Instance, name: str) -> int:
    node = study.tree.find([name])
    if node is None:
        names = [study.tree[child].name for child in study.tree.children(ROOT)]
        message = _('The first period has no outcome named "{name}"; it has {names}.')
        text = message.format(name=name, names=show_list(names))
        raise InputError(with_suggestion(text, name, names))
    return node


def first_demands(study: Instance) -> dict[int, float]:
    """Give the thermal demand of each outcome of the first period."""
    return {each: study.values(each)["thermal-demand"] for each in study.tree.children(ROOT)}


def nearest_outcome(study: Instance, actual: float) -> int:
    demand, demands = demand_of(study, actual), first_demands(study)
    return min(demands, key=lambda outcome: abs(demands[outcome] - demand))


def keeps_history(study: Instance) -> bool:
    """Tell whether the period's real value joins a history, from which a tree can be built."""
    history, calendar = study.history, study.calendar
    return bool(study.recipe and history and calendar and history.step == calendar.step)


def takes_inflow(study: Instance) -> bool:
    """Tell whether the period's real value is an inflow, and not a demand."""
    return keeps_history(study) and bool(study.recipe and study.recipe.hydro)


def demand_of(study: Instance, actual: float) -> float:
    """Give the thermal demand that goes with a period's real value."""
    if not (study.recipe and keeps_history(study) and (hydro := study.recipe.hydro)):
        return actual
    demand = max(0.0, round(hydro.a - hydro.b * actual, _DECIMALS))
    return min(demand, study.recipe.capacity or math.inf)


def past_demands(study: Instance) -> list[float]:
    """List the history's thermal demands in earlier years, at the first period's time of year."""
    history, calendar = study.history, study.calendar
    if not (history and calendar and keeps_history(study)):
        return []
    a_year = history.periods_a_year
    earlier = range(history.index_of(calendar.start) - a_year, -1, -a_year)
    return [demand_of(study, each) for each in map(history.value_at, earlier) if each is not None]


def with_history_dated(study: Instance) -> Instance:
    """A history needs a calendar. Labels such as "March 2027" say what it is."""
    if study.calendar or not (study.history and study.recipe):
        return study
    found = calendar_of_labels([period.label for period in study.periods])
    if not (found and found.has_year):
        return study
    dated = study.copy()
    apply(dated, set_calendar(dated, found.calendar))
    return dated


def is_past_ordering(cargo: Cargo) -> bool:
    """Tell whether the time to order it, for any of its periods, was before the period's end."""
    return cargo.period == 1 or cargo.order_period(cargo.period) == 0


def stock_sum(study: Instance, facts: Facts) -> StockSum:
    moved = {"import": 0.0, "export": 0.0}
    for cargo in (*study.dated_cargoes, *facts.unlisted):
        if (deal := facts.deals.get(cargo.id)) and deal.moves_in == 1:
            moved[cargo.direction] += deal.volume
    values = study.values(facts.outcome)
    return StockSum(
        study.initial_stock,
        values["production"] if facts.production is None else facts.production,
        moved["import"],
        facts.emergency,
        -moved["export"],
        -(values["thermal-demand"] if facts.actual is None else demand_of(study, facts.actual)),
        -(values["other-demand"] if facts.other_demand is None else facts.other_demand),
        -facts.disposal,
    )
