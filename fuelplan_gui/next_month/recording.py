"""The first period's entry in the record: what was foreseen, what happened and what it cost."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import BUILT_IN_VALUES
from fuelplan_gui.instance.prices import cancel_cost_at, price_at
from fuelplan_gui.instance.record import (
    COSTED_PARAMETERS,
    AdvisedOrder,
    BudgetPeriod,
    CargoStatus,
    Record,
    RecordedCargo,
    RecordedPeriod,
)
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.next_month.carried_cargoes import carry_cargoes
from fuelplan_gui.next_month.carried_rules import carry_rules
from fuelplan_gui.next_month.facts import (
    Deal,
    Facts,
    as_planned,
    first_demands,
    stock_sum,
    takes_inflow,
)
from fuelplan_gui.solving.plan import Plan


def recorded_period(study: Instance, facts: Facts, stock: float, penalty: float) -> RecordedPeriod:
    fuel, demands = stock_sum(study, facts), first_demands(study)
    shares = study.tree.child_shares(ROOT)
    mean = sum(float(shares[each]) * demands[each] for each in demands) / float(
        sum(shares.values())
    )
    earlier, prepaid = list(_decided_early(study, 1)), _booked_before_arrival(study.record)
    planned_stock, planned_cash = _planned_stock_and_cash(study, facts)
    return RecordedPeriod(
        start=study.calendar.start if study.calendar else None,
        label=study.periods[0].label,
        demand=-fuel.thermal_demand + 0.0,
        inflow=facts.actual if takes_inflow(study) else None,
        other_demand=-fuel.other_demand + 0.0,
        production=fuel.production,
        emergency=facts.emergency,
        disposal=facts.disposal,
        penalty=penalty,
        opening_stock=study.initial_stock,
        stock=stock,
        measured=facts.stock is not None,
        forecast_mean=_tidy(mean),
        forecast_low=min(demands.values()),
        forecast_high=max(demands.values()),
        planned_stock=planned_stock,
        planned_cash=planned_cash,
        in_force=_in_force(study, facts),
        cargoes=(*earlier, *_cargo_lines(study, facts, prepaid)),
        advised=_advised(study, facts),
        budget=_first_budget(study),
    )


def record_after(study: Instance, period: RecordedPeriod | None) -> Record:
    """Give the record once the first period is over, with its entry if there is one."""
    record, calendar = study.record, study.calendar
    if calendar and all(each.start for each in record.budget):
        budget = tuple(each for each in record.budget if each.start and each.start > calendar.start)
    else:
        budget = record.budget[1:]
    return replace(record, periods=record.periods + ((period,) if period else ()), budget=budget)


def price_to_record(study: Instance, cargo: Cargo, outcome: int) -> float:
    """Give the price of a cargo that is due in the first period, unless another was paid."""
    booked = _booked_before_arrival(study.record).get(cargo.id) if cargo.committed else None
    return _cargo_line(study, outcome, cargo, Deal(0.0, 1), booked).price


def cash_carried_over(study: Instance, period: int) -> float:
    """Give what to add to a plan's cash for a period, because of what was decided before today.

    A cargo that was cancelled or delayed early is booked when it was due, which no plan knows. A
    plan books such a delayed cargo when it arrives, and that is taken off.
    """
    cash = [each.cash for each in _decided_early(study, period)]
    for name, booked in _booked_before_arrival(study.record).items():
        cargo = study.cargo(name)
        if cargo and cargo.volume and cargo.period == period and (cargo.price or cargo.fee):
            cash.append(-cargo.sign * cargo.volume * booked.price - cargo.fee)
    return math.fsum(cash)


def value_paid_before(study: Instance, period: int) -> float:
    """Give the value of a period's delayed imports, which the study holds at a price of 0."""
    return math.fsum(
        cargo.volume * booked.price
        for name, booked in _booked_before_arrival(study.record).items()
        if (cargo := study.cargo(name)) and cargo.volume and cargo.period == period
        if cargo.sign > 0 and not cargo.price
    )


def _first_budget(study: Instance) -> BudgetPeriod | None:
    budget, calendar = study.record.budget, study.calendar
    if calendar and all(each.start for each in budget):
        budget = tuple(each for each in budget if each.start == calendar.start)
    return replace(budget[0], start=None) if budget else None


def _in_force(study: Instance, facts: Facts) -> dict[str, float]:
    values = study.values(facts.outcome)
    paid = {"emergency-price": facts.emergency_price, "disposal-price": facts.disposal_price}
    values |= {name: price for name, price in paid.items() if price is not None}
    return {
        name: values[name] for name in COSTED_PARAMETERS if values[name] != BUILT_IN_VALUES[name]
    }


def _advised(study: Instance, facts: Facts) -> tuple[AdvisedOrder, ...]:
    committed = {cargo.id for cargo in study.dated_cargoes if cargo.committed}
    orders = facts.plan.todays_orders if facts.plan else ()
    return tuple(AdvisedOrder(o.cargo, o.volume) for o in orders if o.cargo not in committed)


def _planned_stock_and_cash(study: Instance, facts: Facts) -> tuple[float | None, float | None]:
    if not (facts.plan and facts.plan.nodes):
        return None, None
    nodes = [node for node in facts.plan.nodes.values() if len(node.path) == 1]
    stock = math.fsum(node.probability * node.stock for node in nodes)
    cash = math.fsum(
        node.probability * money
        for node in nodes
        for kind, money in node.costs.items()
        if kind not in ("final-stock", "penalty")
    )
    cash += cash_carried_over(study, 1) + _planned_penalty(study, facts.plan)
    return _tidy(stock), _tidy(cash)


def _planned_penalty(study: Instance, plan: Plan) -> float:
    """A plan books its penalties at the horizon, but the record does so when they are settled."""
    if not any(rule.penalty for rule in study.rules):
        return 0.0
    shares, total = study.tree.child_shares(ROOT), 0.0
    for outcome, share in shares.items():
        carried = carry_cargoes(study, as_planned(study, plan, None, outcome))
        settled = carry_rules(carried.rules, carried.fates, settle=True).settled
        total += float(share) * math.fsum(each.money for each in settled)
    return total / float(sum(shares.values()))


def _decided_early(study: Instance, due: int) -> Iterator[RecordedCargo]:
    """List cargoes that were due in a period of the study, and were cancelled or delayed before
    it."""
    periods, calendar = study.record.periods, study.calendar
    for index, period in enumerate(periods):
        early = [each for each in period.cargoes if each.due_in and each.status != "ordered"]
        if early:
            ago = len(periods) - index
            if calendar and period.start:
                ago = 1 - calendar.period_of(period.start)
            yield from (replace(each, due_in=0) for each in early if each.due_in == ago + due - 1)


def _booked_before_arrival(record: Record) -> dict[str, RecordedCargo]:
    """List the cargoes that are on their way after a delay."""
    latest = {each.cargo: each for period in record.periods for each in period.cargoes}
    return {name: each for name, each in latest.items() if each.status == "delayed"}


def _cargo_lines(
    study: Instance, facts: Facts, prepaid: dict[str, RecordedCargo]
) -> Iterator[RecordedCargo]:
    for cargo in (*study.dated_cargoes, *facts.unlisted):
        if (deal := facts.deals.get(cargo.id)) is None:
            continue
        status = _status(deal)
        if status != "ordered" or not cargo.committed or cargo in facts.unlisted:
            booked = prepaid.get(cargo.id) if cargo.committed else None
            yield _cargo_line(study, facts.outcome, cargo, deal, booked)


def _status(deal: Deal) -> CargoStatus:
    if deal.cancelled or deal.delay:
        return "cancelled" if deal.cancelled else "delayed"
    return "delivered" if deal.due == 1 else "ordered"


def _cargo_line(
    study: Instance, outcome: int, cargo: Cargo, deal: Deal, booked: RecordedCargo | None
) -> RecordedCargo:
    def expected(figure_at: Callable[[Instance, Cargo, int], float]) -> float:
        """Give the figure that can be expected, after the outcome, in the cargo's due period."""
        tree, weights = study.tree, {outcome: 1.0}
        if cargo.premium is not None or tree.with_terms():
            for _period in range(1, min(deal.due, study.horizon)):
                weights = {
                    child: weight * float(share)
                    for node, weight in weights.items()
                    for child, share in tree.child_shares(node).items()
                }
        total = math.fsum(w * figure_at(study, cargo, node) for node, w in weights.items())
        return _tidy(total / math.fsum(weights.values()))

    status, price = _status(deal), deal.price
    if price is None:
        # The study holds a cargo at a price of 0 once that price has been booked.
        price = expected(price_at) or (booked.price if booked else 0.0)
    if status == "cancelled":
        cash = deal.volume * expected(cancel_cost_at) + (cargo.cancel.fee if cargo.cancel else 0.0)
    else:
        cash = cargo.sign * deal.volume * price + (0.0 if booked else cargo.fee)
        for delay in cargo.delays:
            if delay.periods == deal.delay:
                cash += deal.volume * delay.cost + delay.fee
    if booked:
        cash -= booked.sign * booked.volume * booked.price
    return RecordedCargo(
        cargo.id,
        status,
        deal.volume,
        price,
        cash=0.0 if status == "ordered" else _tidy(cash),
        due_in=deal.due - 1,
        direction=cargo.direction,
        supplier=cargo.supplier,
    )


def _tidy(figure: float) -> float:
    return float(f"{figure:.13g}") + 0.0
