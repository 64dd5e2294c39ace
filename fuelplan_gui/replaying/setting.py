"""What a replay takes from a study: its tanks, costs, risk, standing offers and their rules."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.history import History
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.market import last_resort_prices
from fuelplan_gui.instance.parameters import BUILT_IN_VALUES
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.language import _
from fuelplan_gui.next_month.facts import Deal
from fuelplan_gui.playing.course import Course, bare, in_periods

Figures = Mapping[str, float]
_LAST_RESORTS = ("emergency-price", "disposal-price")


@dataclass(frozen=True)
class Simplifications:
    """Where the replay is not the study as it stands."""

    cargoes_left_out: Sequence[str]
    rules_left_out: Sequence[Rule]
    # Parameters set on nodes, and "terms".
    node_values_left_out: Sequence[str]
    # Parameters that periods give, and that the rest of the year has nothing for.
    part_of_year: Sequence[str]
    offers_prolonged: Sequence[str]
    offers_given_lead_time: Sequence[str]
    price_index_averaged: bool
    # Each rule that is kept, with the number of periods after which it starts afresh.
    rules_repeated: Sequence[tuple[Rule, int]]
    proposed_prices: Figures
    # The cheapest offer's price, if the study has no final stock value.
    stock_value: float | None


@dataclass(frozen=True)
class Setting:
    """The course of every run of years, whose period 1 begins a calendar year.

    `offers` are the standing offers, the committed first and then the cheapest. `offer_of` gives
    the one that each of the course's cargoes is from.
    """

    course: Course
    offers: Sequence[Cargo]
    offer_of: Mapping[str, Cargo]

    def with_foresight(self, ahead: int) -> Course:
        """Give the course for a planner who knows all demand, and decides each cargo when due."""
        cargoes = tuple(
            replace(cargo, lead_time=None if cargo.committed else 0, notice=0)
            for cargo in self.course.study.cargoes
        )
        study = replace(self.course.study, cargoes=cargoes, risk=None, short_penalty=0.0)
        return replace(self.course, study=study, ahead=ahead)


def setting_of(
    study: Instance, history: History, ahead: int, periods: int
) -> tuple[Setting, Simplifications]:
    """Write the study out for that many periods, each of which is planned with `ahead` more."""
    standing = [cargo for cargo in study.cargoes if cargo.standing]
    if not (standing and study.calendar):
        raise InputError(
            _("A replay needs a standing offer, such as a cargo on offer every month, since "
              "single cargoes do not come again year after year.")
        )  # fmt: skip
    if study.calendar.step != history.step:
        raise InputError(_("The history's periods are not as long as the study's."))
    a_year, january = history.periods_a_year, history.start.replace(month=1, day=1)
    # This many periods of a calendar year come before the time of the study's period 1.
    before = (history.index_of(study.calendar.start) - history.index_of(january)) % a_year
    figures, proposed = _figures_of_a_year(study, a_year), last_resort_prices(study)
    if any(_lacking(each, dict.fromkeys(_LAST_RESORTS, 0.0)).keys() - proposed for each in figures):
        raise InputError(_("A replay needs an emergency price and a disposal price."))
    figures = [{**each, **_lacking(each, proposed)} for each in figures]
    offers = [_with_lead_time(in_periods(offer), ahead) for offer in standing]
    offers.sort(key=lambda offer: (not offer.committed, _price(offer, figures[0])))
    names = {offer.id for offer in offers}
    kept = [(rule, _length(study, rule)) for rule in study.rules if _can_repeat(rule, names)]

    last = periods + ahead + max((length for _rule, length in kept), default=0)
    given = [{n: v for n, v in each.items() if v != BUILT_IN_VALUES[n]} for each in figures]
    seasons = (Period(values=given[(at - before) % a_year]) for at in range(last))
    whole = bare(replace(study, defaults={}), seasons)
    valued = bool(study.final_stock_value) or study.final_stock_premium is not None
    imports = [offer for offer in offers if offer.sign > 0] or offers
    cheapest = min(imports, key=lambda offer: _price(offer, figures[0]))
    if not valued:
        whole = replace(
            whole, final_stock_value=cheapest.price, final_stock_premium=cheapest.premium
        )
    dated = [(each, offer) for offer in offers for each in _cargoes(offer, before, last, ahead)]
    rules = [each for rule, length in kept for each in _repeated(rule, length, before, last, dated)]
    course = Course(
        replace(
            whole,
            cargoes=tuple(cargo for cargo, _offer in dated),
            rules=tuple(rule for rule, _end in rules),
        ),
        ahead,
        today={each.id: Deal(each.volume, each.period) for each, _offer in dated if each.volume},
        settled=[end for _rule, end in rules],
        to_come=frozenset((r.kind, name) for r, _end in rules for name in r.cargoes),
    )
    return Setting(course, offers, {cargo.id: offer for cargo, offer in dated}), Simplifications(
        cargoes_left_out=[cargo.id for cargo in study.cargoes if cargo.id not in names],
        rules_left_out=[rule for rule in study.rules if not _can_repeat(rule, names)],
        node_values_left_out=_set_on_nodes(study),
        part_of_year=_given_for_part_of_year(study, a_year),
        offers_prolonged=[offer.id for offer in standing if offer.last_period is not None],
        offers_given_lead_time=[o.id for o in standing if o.lead_time is None and not o.committed],
        price_index_averaged=any(offer.premium is not None for offer in offers),
        rules_repeated=kept,
        proposed_prices=proposed,
        stock_value=None if valued else _price(cheapest, figures[0]),
    )


def _cargoes(offer: Cargo, before: int, last: int, ahead: int) -> Iterator[Cargo]:
    """Write out an offer's cargoes for a run.

    What should have been decided before the run is decided in its first period.
    """
    every = offer.every or 1
    for due in range((before + offer.period - 1) % every + 1, last + 1, every):
        for ship in range(offer.ships):
            yield replace(
                offer,
                id=f"{offer.id} {due} #{ship + 1}",
                period=due,
                last_period=None,
                every=None,
                ships=1,
                lead_time=None if offer.committed else min(offer.lead_time or 0, due - 1),
                notice=min(offer.notice, ahead, due - 1),
            )


def _length(study: Instance, rule: Rule) -> int:
    """A rule holds over the study's horizon, or over its contract if that ends later."""
    offers = (each for each in study.cargoes if each.id in rule.cargoes)
    ends = [offer.last_period or 0 for offer in offers if rule.kind == "total-volume"]
    return max([study.horizon, *ends])


def _repeated(
    rule: Rule, length: int, before: int, last: int, dated: Sequence[tuple[Cargo, Cargo]]
) -> Iterator[tuple[Rule, int]]:
    """Give the rule for each span of that many periods, with the span's last period.

    Nothing is owed for a span that began before the run did.
    """
    for first in range(-(-before % length) + 1, last - length + 2, length):
        events = tuple(
            dict.fromkeys(
                Event(event.kind, cargo.id)
                for cargo, offer in dated
                if first <= cargo.period < first + length
                for event in rule.events
                if event.cargo == offer.id
            )
        )
        if first >= 1:
            yield replace(rule, events=events), first + length - 1
        elif rule.kind == "at-most" or rule.max is not None:
            yield replace(rule, events=events, min=None, penalty=None), 0


def _price(offer: Cargo, figures: Figures) -> float:
    return offer.price if offer.premium is None else figures["price-index"] + offer.premium


def _with_lead_time(offer: Cargo, ahead: int) -> Cargo:
    """Give an offer a lead time. One that has none is decided as it comes within the horizon."""
    if (offer.lead_time or 0) > ahead:
        message = _("{cargo} is ordered {lead} periods ahead, so the branches must be for at "
                    "least {lead} periods; they are for {count}.")  # fmt: skip
        raise InputError(message.format(cargo=offer.id, lead=offer.lead_time, count=ahead))
    return replace(offer, lead_time=ahead) if offer.lead_time is None else offer


def _can_repeat(rule: Rule, offers: set[str]) -> bool:
    forces_changes = rule.kind == "at-least" and any(e.kind != "ordered" for e in rule.events)
    return rule.kind != "implies" and offers.issuperset(rule.cargoes) and not forces_changes


def _figures_of_a_year(study: Instance, a_year: int) -> list[Figures]:
    """Give each period's figures for a year, from the study's period 1 on."""
    indices: dict[int, float] = defaultdict(float)
    for node_id, chance in study.tree.probabilities().items():
        if depth := study.tree.depth(node_id):
            indices[depth] += chance * study.values(node_id)["price-index"]
    # An index of 0 for the rest of the year would make indexed fuel free.
    usual = study.defaults.get("price-index", sum(indices.values()) / (len(indices) or 1))
    figures: list[Figures] = []
    for period in range(1, a_year + 1):
        own = study.period_values(period)
        index = indices.get(period, own["price-index"] or usual)
        figures.append({**own, "thermal-demand": 0.0, "price-index": round(index, 9)})
    return figures


def _lacking(figures: Figures, prices: Figures) -> Figures:
    return {name: price for name, price in prices.items() if math.isinf(figures[name])}


def _set_on_nodes(study: Instance) -> list[str]:
    nodes = [study.tree[node_id] for node_id in study.tree.walk()]
    names = dict.fromkeys(name for node in nodes for name in node.values)
    kept = ("thermal-demand", "price-index")
    left_out = [name for name in names if name not in kept]
    return [*left_out, *(["terms"] if any(node.terms for node in nodes) else [])]


def _given_for_part_of_year(study: Instance, a_year: int) -> list[str]:
    names = dict.fromkeys(name for period in study.periods for name in period.values)
    others = ("thermal-demand", "price-index", *_LAST_RESORTS, *study.defaults)
    return [name for name in names if name not in others and study.horizon < a_year]
