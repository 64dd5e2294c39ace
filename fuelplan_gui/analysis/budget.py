"""Setting a budget, and setting the record against it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, replace
from statistics import fmean
from typing import NamedTuple

from fuelplan_gui.analysis.balance import balance_of
from fuelplan_gui.instance.edits.steps import SetFields, Step
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.prices import price_at, sample_price
from fuelplan_gui.instance.record import BudgetPeriod, RecordedPeriod
from fuelplan_gui.next_month.recording import cash_carried_over, value_paid_before
from fuelplan_gui.solving.plan import Plan


class ExpectedPeriod(NamedTuple):
    """A coming period's mean figures. Imports and emergency fuel are `bought`, without fees."""

    demand: float
    bought: float
    bought_for: float
    cash: float


@dataclass(frozen=True)
class Variance:
    """Fuel bought and cash, against the budget. The last three add up to the cash's difference.

    `by_volume` is the extra volume at the budget's price, and `by_price` the change in price on
    the real volume. The `rest` is everything else: fees, charges, sales and the tanks' costs.
    """

    budget_volume: float
    volume: float
    budget_value: float
    value: float
    budget_cash: float
    cash: float
    by_volume: float
    by_price: float
    rest: float

    @property
    def difference(self) -> float:
        return self.cash - self.budget_cash

    @property
    def price(self) -> float | None:
        return self.value / self.volume if self.volume else None

    @property
    def budget_price(self) -> float | None:
        return self.budget_value / self.budget_volume if self.budget_volume else None


def budget_of_plan(study: Instance, plan: Plan) -> list[BudgetPeriod]:
    """Give the plan's expected figures, for each period of its horizon."""
    imports = {each.id: each for each in study.dated_cargoes if each.direction == "import"}
    values = [0.0] * study.horizon
    for node_id, node in plan.nodes.items():
        if node.path:
            lineage = study.tree.lineage(node_id)
            # A delayed cargo keeps the price of the period when it was due.
            dues = {order.cargo: order.period for at in lineage for order in plan.nodes[at].orders}
            fuel = node.costs.get("emergency", 0.0) + math.fsum(
                volume * price_at(study, imports[name], lineage[dues[name]])
                for name, volume in node.moved.items()
                if name in imports
            )
            values[len(node.path) - 1] += node.probability * fuel
    means = (
        ExpectedPeriod(row["thermal_demand"], row["imports"] + row["emergency"], value, row["cash"])
        for row, value in zip(balance_of(study, plan), values, strict=True)
    )
    return budget_of_means(study, means)


def budget_of_means(study: Instance, periods: Iterable[ExpectedPeriod]) -> list[BudgetPeriod]:
    """Make a budget of each period's mean figures.

    A period in which nothing is bought takes the mean price of what is on offer.
    """
    lines = []
    for period, each in enumerate(periods, start=1):
        value = each.bought_for + value_paid_before(study, period)
        price = value / each.bought if value and each.bought else _import_price(study, period)
        cash = each.cash + cash_carried_over(study, period)
        lines.append(BudgetPeriod(each.demand, each.bought, price, cash))
    return lines


def set_budget(study: Instance, lines: Sequence[BudgetPeriod]) -> list[Step]:
    """Give the edit that makes these the budget from period 1 on. Past periods keep theirs."""
    calendar = study.calendar
    budget = tuple(
        BudgetPeriod(
            _rounded(line.demand),
            _rounded(line.volume),
            # Times a month's volume, a price's cents would show as other costs.
            round(line.price, 6),
            _rounded(line.cash),
            start=calendar.first_day(period) if calendar else None,
        )
        for period, line in enumerate(lines, start=1)
    )
    return [SetFields({"record": replace(study.record, budget=budget)})]


def typed_over(line: BudgetPeriod, name: str, figure: float) -> BudgetPeriod:
    """Change one figure of a budget.

    A new volume or price moves the cash by the change in what the fuel costs.
    """
    changed = replace(line, **{name: figure})  # type: ignore[arg-type]
    more = changed.volume * changed.price - line.volume * line.price
    return replace(changed, cash=_rounded(changed.cash + more)) if more else changed


def variance_of(period: RecordedPeriod) -> Variance | None:
    """Set a period against its budget, or give None if it had none.

    Emergency fuel counts as fuel bought.
    """
    if (budget := period.budget) is None:
        return None
    bought = [c for c in period.cargoes if (c.status, c.direction) == ("delivered", "import")]
    volume = period.delivered("import") + period.emergency
    value = math.fsum(each.volume * each.price for each in bought) + period.costs()["emergency"]
    budget_value = budget.volume * budget.price
    # With no price in the budget, there is none to have missed.
    by_price = value - volume * budget.price if budget.price else 0.0
    by_volume = value - budget_value - by_price
    rest = period.cash - budget.cash - by_volume - by_price
    figures = budget.volume, volume, budget_value, value, budget.cash, period.cash
    return Variance(*figures, *(round(each, 6) + 0.0 for each in (by_volume, by_price, rest)))


def year_so_far(periods: Sequence[RecordedPeriod]) -> tuple[Variance, int] | None:
    """Give the sum over the latest period's calendar year, and how many of its periods had a
    budget.

    With no dates, it is over the whole record.
    """
    year = periods[-1].start.year if periods and periods[-1].start else None
    own = (each for each in periods if year is None or (each.start and each.start.year == year))
    variances = [astuple(variance) for each in own if (variance := variance_of(each))]
    if not variances:
        return None
    return Variance(*map(math.fsum, zip(*variances, strict=True))), len(variances)


def _import_price(study: Instance, period: int) -> float:
    imports = [each for each in study.dated_cargoes if each.direction == "import"]
    due = [each for each in imports if min(period, study.horizon) in each.due_periods]
    prices = (sample_price(study, each) for each in due or imports)
    return fmean([price for price in prices if price] or [0.0])


def _rounded(figure: float) -> float:
    """Two decimals are enough for a figure that is to be read and typed over."""
    return round(figure, 2 if abs(figure) >= 10 else 4) + 0.0
