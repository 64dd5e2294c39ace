"""What is left of each cargo once the first period is over, in the next study's periods."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.prices import price_at, price_without_terms
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.rules import EventKind, Rule
from fuelplan_gui.instance.standing_offers import with_decided_apart
from fuelplan_gui.instance.tree import Branch, ScenarioTree, Terms
from fuelplan_gui.language import _
from fuelplan_gui.next_month.facts import Deal, Facts, planned_node

CargoState = Literal[
    "committed",
    "firm",
    "cancelled",
    "delayed",
    "delayed-and-booked",
    "delivered",
    "on-offer",
    "lapsed",
    "offer-goes-on",
    "offer-ended",
]
_NEVER: Mapping[EventKind, bool] = {"ordered": False, "cancelled": False, "delayed": False}


@dataclass(frozen=True)
class Fate:
    """What is left of a cargo, and whether each event that is now settled happened to it."""

    state: CargoState
    settled: Mapping[EventKind, bool]
    cargo: Cargo | None = None
    delayed_by: int = 0
    # The size that has arrived or left.
    delivered: float = 0.0
    repriced: bool = False


@dataclass(frozen=True)
class CarriedCargoes:
    """The cargoes as the next study takes them over.

    `branches` follow the outcome, with the terms that still count. `rules` are still the old
    study's, but name the cargoes that have left their standing offers.
    """

    cargoes: tuple[Cargo, ...]
    branches: tuple[Branch, ...]
    rules: tuple[Rule, ...]
    fates: Mapping[str, Fate]
    states: Mapping[str, CargoState]


def carry_cargoes(study: Instance, facts: Facts) -> CarriedCargoes:
    """Carry the cargoes into the next study.

    One that had to be ordered by now, and has no deal, is no longer on offer.
    """
    closed, sizes = int(facts.closed), _sizes_ordered(study, facts)
    study = with_decided_apart(_with_unlisted(study, facts.unlisted), closed, facts.deals)
    listed = {
        cargo.id: _fate(cargo, facts.deals.get(cargo.id), closed, sizes.get(cargo.id))
        for cargo in study.cargoes
    }
    # Terms and rules may also name a cargo that stays in its offer.
    fates = {cargo.id: _fate(cargo, None, closed, None) for cargo in study.dated_cargoes} | listed
    tree = _with_delayed_prices_fixed(study, facts.outcome, fates)
    branches = tree.branch(facts.outcome).children
    if tree.with_terms():
        branches = tuple(_carry_terms(branch, 1, fates, ()) for branch in branches)
    cargoes = tuple(cargo for name in listed if (cargo := fates[name].cargo))
    states = {name: fate.state for name, fate in listed.items()}
    return CarriedCargoes(cargoes, branches, study.rules, fates, states)


def _with_unlisted(study: Instance, unlisted: tuple[Cargo, ...]) -> Instance:
    if not unlisted:
        return study
    names = {cargo.id for cargo in (*study.cargoes, *study.dated_cargoes)}
    for cargo in unlisted:
        if not cargo.id:
            raise InputError(_("The cargo has no name."))
        if cargo.id in names:
            message = _('Two cargoes are named "{cargo}"; each needs a name of its own.')
            raise InputError(message.format(cargo=cargo.id))
        names.add(cargo.id)
    return replace(study, cargoes=(*study.cargoes, *unlisted))


def _sizes_ordered(study: Instance, facts: Facts) -> dict[str, float]:
    reached = planned_node(study, facts.plan, facts.outcome)
    orders = (*facts.plan.todays_orders, *reached.orders) if facts.plan and reached else ()
    return {order.cargo: order.volume for order in orders}


def _fate(cargo: Cargo, deal: Deal | None, closed: int, planned_size: float | None) -> Fate:
    if cargo.standing:
        return _offer_goes_on(cargo)
    if deal is None:
        return _still_on_offer(cargo, closed)
    if deal.price is not None:
        cargo = cargo.with_price(deal.price)
    fate = _fate_of_deal(cargo, deal, closed)
    if fate.state == "delivered":
        return replace(fate, delivered=_size_of(cargo, deal.volume, planned_size))
    return replace(fate, repriced=deal.price is not None)


def _fate_of_deal(cargo: Cargo, deal: Deal, closed: int) -> Fate:
    due = deal.due
    # Its day stays, while the periods are numbered anew.
    placed = replace(
        cargo.due_in(due),
        period=due - 1,
        volume=deal.volume,
        sizes=(),
        required=False,
        last_period=None,
        lead_time=None,
        lead_days=None,
    )
    ordered: dict[EventKind, bool] = {**_NEVER, "ordered": True}
    if deal.cancelled:
        return Fate("cancelled", {**ordered, "cancelled": True})
    firm = placed.without_rights()
    if deal.delay:
        late = replace(firm.due_in(due + deal.delay), period=due + deal.delay - 1, tolerance=0.0)
        if due == 1:
            late = replace(late.with_price(0.0), fee=0.0)
        state: CargoState = "delayed-and-booked" if due == 1 else "delayed"
        return Fate(state, {**ordered, "delayed": True}, late, deal.delay)
    if due == 1:
        return Fate("delivered", ordered)
    if cargo.change_period(due) > closed:
        return Fate("committed", {"ordered": True}, placed)
    return Fate("firm" if cargo.cancel or cargo.delays else "committed", ordered, firm)


def _size_of(cargo: Cargo, volume: float, planned_size: float | None) -> float:
    """A rule on volume counts a cargo that moved within its tolerance at its size."""
    nearest = min(cargo.volumes, key=lambda each: abs(each - volume))
    for size in (planned_size, nearest):
        if size and abs(size - volume) <= size * cargo.tolerance * (1 + 1e-5):
            return size
    return volume


def _offer_goes_on(offer: Cargo) -> Fate:
    last = offer.last_period
    if last is not None and last < offer.period:
        return Fate("offer-ended", _NEVER)
    moved = replace(offer, period=offer.period - 1, last_period=last and last - 1)
    return Fate("offer-goes-on", {}, moved)


def _still_on_offer(cargo: Cargo, closed: int) -> Fate:
    left = [due - 1 for due in cargo.due_periods if due > 1 and cargo.order_period(due) > closed]
    if not left:
        return Fate("lapsed", _NEVER)
    trimmed = replace(cargo, period=left[0], last_period=left[-1] if left[1:] else None)
    return Fate("on-offer", {}, trimmed)


def _with_delayed_prices_fixed(
    instance: Instance, outcome: int, fates: dict[str, Fate]
) -> ScenarioTree:
    """A delayed cargo must not follow the index to its new period.

    It gets a fixed price in `fates`, and terms in the tree wherever its own was another.
    """
    tree = (
        instance.tree.copy() if any(each.delayed_by for each in fates.values()) else instance.tree
    )
    for name, fate in fates.items():
        cargo = fate.cargo
        if cargo and fate.delayed_by and cargo.premium is not None:
            due = cargo.period + 1 - fate.delayed_by
            node_ids = [each for each in tree.walk(outcome) if tree.depth(each) == due]
            fixed = price_without_terms(instance, cargo, node_ids[0])
            fates[name] = replace(fate, cargo=cargo.with_price(fixed))
            for node_id in node_ids:
                node, price = tree[node_id], price_at(instance, cargo, node_id)
                others = tuple(terms for terms in node.terms if terms.cargo != name)
                own = () if price == fixed else (Terms(name, price),)
                tree[node_id] = replace(node, terms=others + own)
    return tree


def _carry_terms(
    branch: Branch, period: int, fates: Mapping[str, Fate], travelling: tuple[Terms, ...]
) -> Branch:
    """Keep the terms that still count. A delayed cargo's go down the tree to its new period."""
    kept, onward = [], []
    own = [terms for terms in branch.node.terms if _priced_in(fates[terms.cargo], period)]
    for terms in (*travelling, *own):
        cargo = fates[terms.cargo].cargo
        assert cargo is not None
        terms = replace(terms, price=None) if fates[terms.cargo].repriced else terms
        if period not in cargo.due_periods:
            onward.append(terms)
        elif cargo.cancel and (terms.price, terms.cancel_cost) != (None, None):
            kept.append(terms)
        elif terms.price is not None:
            kept.append(replace(terms, cancel_cost=None))
    below = (_carry_terms(child, period + 1, fates, tuple(onward)) for child in branch.children)
    return Branch(replace(branch.node, terms=tuple(kept)), tuple(below))


def _priced_in(fate: Fate, period: int) -> bool:
    return fate.cargo is not None and period + fate.delayed_by in fate.cargo.due_periods
