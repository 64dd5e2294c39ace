"""Today's offers, ranked: what each costs to choose, and at what price it would win or lose."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from fuelplan_gui.analysis.break_even import Unsettled, break_even
from fuelplan_gui.batches.batch import Batch, SolveRequest, is_proved
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.ships import equal_ships
from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Order, Plan

_NOT_SOLVED = Plan("no-plan")


@dataclass(frozen=True)
class JudgedOffer:
    """An offer is one cargo, or the equal ships of one period.

    Apart from `ordered`, the figures are for the last ship that the best plan orders, or the first
    if it orders none. `plan_with` must order that ship today, and `plan_without` may not.
    """

    ships: tuple[Cargo, ...]
    ordered: float = 0.0
    plan_with: Plan = _NOT_SOLVED
    plan_without: Plan = _NOT_SOLVED
    break_even: float | None = None
    # The best plan if that ship must be ordered and cannot be cancelled.
    plan_if_firm: Plan | None = None
    cancel_chance: float | None = None
    # Whether every solve behind the figures was finished and proved.
    proved: bool = False

    @property
    def cargo(self) -> str:
        return self.ships[0].id

    @property
    def supplier(self) -> str:
        return self.ships[0].supplier

    @property
    def cost_with(self) -> float | None:
        return self.plan_with.objective

    @property
    def cost_without(self) -> float | None:
        return self.plan_without.objective

    @property
    def cancel_worth(self) -> float | None:
        firm = self.plan_if_firm.objective if self.plan_if_firm else None
        if firm is None or self.cost_with is None:
            return None
        return max(0.0, float(f"{firm - self.cost_with:.10g}"))

    @property
    def orders(self) -> list[Order]:
        """Give what is ordered of it today if it is chosen."""
        return _orders_of(self.ships, self.plan_with)

    def to_json(self) -> dict[str, Any]:
        return {
            "cargo": self.cargo,
            "supplier": self.supplier,
            "ordered": self.ordered,
            "with": self.cost_with,
            "without": self.cost_without,
            "break_even": self.break_even,
            "cancel_worth": self.cancel_worth,
            "cancel_chance": self.cancel_chance,
            "proved": self.proved,
        }


@dataclass(frozen=True)
class Ranking:
    """The offers that the best plan orders come first, and then the others, cheapest first."""

    instance: Instance
    plan: Plan
    offers: tuple[JudgedOffer, ...]

    @property
    def objective(self) -> float | None:
        return self.plan.objective

    def to_json(self) -> dict[str, Any]:
        offers = [each.to_json() for each in self.offers]
        found = {"status": self.plan.status, "objective": self.objective, "offers": offers}
        return found | ({} if self.plan.nodes else {"explanation": self.plan.explanation})


def rank_offers(instance: Instance, batch: Batch) -> Ranking:
    """Judge each cargo that can be ordered today, under the study's own objective."""
    refuse_errors(instance)
    (best,) = batch.solve([SolveRequest(instance, explain=True)])
    groups = [
        ships
        for ships in equal_ships(instance)
        if not ships[0].committed and ships[0].order_period(ships[0].period) == 0
    ]
    if not best.nodes:
        return Ranking(
            instance, best, tuple(JudgedOffer(s, proved=is_proved(best)) for s in groups)
        )
    study = _with_single_cargoes(instance)
    judged = _side_by_side([_judge(study, best, ships) for ships in groups], batch)
    return Ranking(instance.copy(), best, tuple(sorted(judged, key=_rank)))


# Each offer is judged by a generator, which yields what it needs solved and is sent the plans.
_Judging = Generator[list[SolveRequest], Sequence[Plan], JudgedOffer]


def _side_by_side(judgings: Sequence[_Judging], batch: Batch) -> list[JudgedOffer]:
    """Solve the next questions of all offers together, until each has been judged."""
    asked = {index: next(judging) for index, judging in enumerate(judgings)}
    judged = {}
    while asked:
        plans = iter(batch.solve(each for requests in asked.values() for each in requests))
        for index, requests in list(asked.items()):
            try:
                asked[index] = judgings[index].send([next(plans) for _request in requests])
            except StopIteration as end:
                judged[index] = end.value
                del asked[index]
    return [judged[index] for index in sorted(judged)]


def _judge(study: Instance, best: Plan, ships: tuple[Cargo, ...]) -> _Judging:
    orders = _orders_of(ships, best)
    kept = {order.cargo for order in orders[:-1]}
    ship = next(each for each in ships if not orders or each.id == orders[-1].cargo)
    declined = tuple(Pin(each.id, 0) for each in ships if each.id not in kept)
    forced = _ordered_today(ship)
    (other,) = yield [SolveRequest(study, declined) if orders else _request(study, forced)]
    plan_with, plan_without = (best, other) if orders else (other, best)
    offer = JudgedOffer(
        ships, sum((order.volume for order in orders), 0.0), plan_with, plan_without
    )
    solved = [best, other]

    if ship.cancel and plan_with.nodes:
        chance = sum(n.probability for n in plan_with.nodes.values() if ship.id in n.cancelled)
        firm = plan_with
        if chance:
            (firm,) = yield [_request(study, replace(forced, cancel=None))]
        offer = replace(offer, plan_if_firm=firm, cancel_chance=min(1.0, round(float(chance), 12)))
        solved.append(firm)

    if plan_with.nodes and plan_without.nodes:
        search = break_even(study, ship, plan_with, plan_without)
        # A spare ship at the old price would only take this one's place.
        used = {order.cargo for order in offer.orders}
        spare = tuple(Pin(each.id, 0) for each in ships if each.id not in used)
        try:
            amount = next(search)
            while True:
                requests = [_request(study, _repriced(forced, amount), spare)]
                if forced.due_periods != ship.due_periods:
                    # Declined today, it can still be ordered later, at the same new price.
                    requests.append(_request(study, _repriced(ship, amount), declined))
                plans = yield requests
                solved += plans
                amount = search.send([*plans, plan_without][:2])
        except StopIteration as end:
            offer = replace(offer, break_even=end.value)
        except Unsettled:
            return offer
    return replace(offer, proved=all(map(is_proved, solved)))


def _orders_of(ships: Sequence[Cargo], plan: Plan) -> list[Order]:
    orders = {order.cargo: order for order in plan.todays_orders}
    return [orders[ship.id] for ship in ships if ship.id in orders]


def _with_single_cargoes(instance: Instance) -> Instance:
    """Write the standing offers out, so that one ship's terms can be changed alone."""
    study = written_out(instance)
    # A rule that is left with no cargo would be refused. There is a plan, so it holds.
    return replace(study, rules=tuple(r for r in study.rules if r.events or r.penalty is not None))


def _ordered_today(cargo: Cargo) -> Cargo:
    last = max(due for due in cargo.due_periods if cargo.order_period(due) == 0)
    return replace(cargo, required=True, last_period=cargo.last_period and last)


def _repriced(cargo: Cargo, amount: float) -> Cargo:
    if cargo.premium is None:
        return cargo.with_price(cargo.price + amount)
    return cargo.with_premium(cargo.premium + amount)


def _request(study: Instance, changed: Cargo, pins: tuple[Pin, ...] = ()) -> SolveRequest:
    cargoes = tuple(changed if each.id == changed.id else each for each in study.cargoes)
    return SolveRequest(replace(study, cargoes=cargoes), pins)


def _rank(offer: JudgedOffer) -> tuple[bool, float]:
    """Of those that are ordered, the one that would be missed most comes first."""
    cost = offer.cost_without if offer.ordered else offer.cost_with
    cost = float("inf") if cost is None else cost
    return (False, -cost) if offer.ordered else (True, cost)
