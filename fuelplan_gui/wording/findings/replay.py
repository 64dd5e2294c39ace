"""What a replay found, in words and tables."""

import math
from collections.abc import Iterator

from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.recipe import show_branches
from fuelplan_gui.language import (
    N_,
    _,
    show_amount,
    show_fixed,
    show_list,
    show_money,
    show_number,
    with_unit,
)
from fuelplan_gui.replaying.results import POLICY_NAMES, PlayedCargo, PolicyName, Replay
from fuelplan_gui.wording.findings.section import Section

_TITLES: dict[PolicyName, str] = {
    "tree": N_("The tree"),
    "mean": N_("Planning on the mean"),
    "rule": N_("The simple rule"),
    "informed-rule": N_("The informed rule"),
    "foresight": N_("Perfect foresight"),
}
_RULES: dict[PolicyName, str] = {
    "rule": N_("the simple rule"),
    "informed-rule": N_("the informed rule"),
}
_FEW_YEARS = 20


def policy_title(name: PolicyName) -> str:
    return _(_TITLES[name])


def headline(replay: Replay) -> str:
    """Give the replay's result in one sentence."""
    if replay.years < 2:
        return _("Stopped before enough years were finished to compare the ways of planning.")
    message = _("In {count} years that it did not learn from, the tree {first}, and {second}.")
    first, second = (_against(replay, name) for name in _RULES)
    return message.format(count=replay.years, first=first, second=second)


def _against(replay: Replay, name: PolicyName) -> str:
    saving = replay.saving(name)
    assert saving is not None
    mean, low, high = saving.mean, saving.low, saving.high
    if low > 0:
        clause = _("saves {amount} a year against {rule} (95% interval: {low} to {high})")
    elif high < 0:
        clause = _("loses {amount} a year to {rule} (95% interval: {low} to {high})")
        mean, low, high = -mean, -high, -low
    else:
        clause = _("cannot be told apart from {rule} by this history (a saving of {low} to {high})")
    amount, *ends = rounded_saving(mean, low, high)
    amount = f"{amount} {replay.instance.currency}".strip()
    return clause.format(amount=amount, rule=_(_RULES[name]), low=ends[0], high=ends[1])


def rounded_saving(mean: float, low: float, high: float) -> list[str]:
    """With no more digits than the interval can vouch for."""
    decimals = 2 - math.floor(math.log10(high - low)) if high - low > 1e-6 else 2
    return [show_number(round(each, decimals), 6) for each in (mean, low, high)]


def summary_section(replay: Replay) -> Section:
    currency = replay.instance.currency
    rows = [
        [
            _("Way of planning"),
            with_unit(_("Cost a year"), currency),
            _("Above foresight"),
            _("In its worst year"),
            _("Waste"),
            _("Periods short"),
        ]
    ]
    for policy in replay.policies if replay.years else ():
        above, waste = replay.above_foresight(policy.name), replay.waste(policy.name)
        rows.append(
            [
                policy_title(policy.name),
                *map(show_money, (policy.cost or 0, sum(above) / replay.years, max(above))),
                "–" if waste is None else show_fixed(waste, 2),
                show_number(policy.periods_short),
            ]
        )
    sentences = [headline(replay), *_cautions(replay)]
    return Section(_("Replay"), sentences, rows if replay.years else ())


def _cautions(replay: Replay) -> Iterator[str]:
    savings = {name: replay.saving(name) for name in _RULES}
    if any(saving and saving.high < 0 for saving in savings.values()):
        yield _("A rule wins here. Check the final stock value, and try more periods or branches.")
    if replay.stopped and replay.years:
        yield _("Stopped early: only the years that were finished count.")
    elif 2 <= replay.years < _FEW_YEARS:
        yield _("So few years may hold no drought, and the intervals cannot allow for that.")
    if replay.unproved:
        message = _("Plans that ran out of time before they were proved the best: {count}.")
        yield message.format(count=show_number(replay.unproved))


def simplification_sentences(replay: Replay) -> list[str]:
    """Say where the replay differs from the study as it stands."""
    found, price_unit = replay.simplifications, replay.instance.unit("price")

    def labels(names: list[str]) -> list[str]:
        return [_(PARAMETERS[name].label) if name in PARAMETERS else _("Terms") for name in names]

    prices = [
        f"{_(PARAMETERS[name].label)} {show_amount(price, price_unit)}"
        for name, price in found.proposed_prices.items()
    ]
    listed = (
        (_("Left out, since they come only once: {names}."), found.cargoes_left_out),
        (_("Rules left out: {names}."), [rule.sentence() for rule in found.rules_left_out]),
        (_("Left out, since they are set on nodes: {names}."),
         labels(list(found.node_values_left_out))),
        (_("Given only for the study's periods, and so missing for the rest of the year: {names}. "
           "Give each a default."), labels(list(found.part_of_year))),
        (_("Taken to go on every year, though they end: {names}."), found.offers_prolonged),
        (_("With no lead time, these are ordered as far ahead as the tree looks: {names}."),
         found.offers_given_lead_time),
        (_("Where the study gives none, the proposed prices are used: {names}."), prices),
        (_("Years left out for their gaps: {names}."), list(map(str, replay.years_with_gaps))),
    )  # fmt: skip
    sentences = [text.format(names=show_list(names)) for text, names in listed if names]
    if found.price_index_averaged:
        sentences.append(_("The price index is each period's mean, the same in every year."))
    for periods in dict.fromkeys(length for _rule, length in found.rules_repeated):
        sentences.append(_rules_repeated(replay, periods))
    if found.stock_value is not None:
        message = _("The study has no final stock value, so stock is valued at the cheapest "
                    "offer's price, {price}. Give it that value to plan alike.")  # fmt: skip
        sentences.append(message.format(price=show_amount(found.stock_value, price_unit)))
    return sentences


def _rules_repeated(replay: Replay, periods: int) -> str:
    kept = (rule for rule, length in replay.simplifications.rules_repeated if length == periods)
    rules = "; ".join(rule.sentence() for rule in kept)
    times = replay.history.periods_a_year / periods
    if times == 1:
        return _("These rules start afresh every year: {rules}.").format(rules=rules)
    message = _("These rules start afresh every {count} periods, or "
                "{times} times a year: {rules}. If a contract runs for another length, scale its "
                "figures to {count} periods.")  # fmt: skip
    return message.format(count=periods, times=show_number(times, 1), rules=rules)


def method_section(replay: Replay) -> Section:
    sentences = [
        _("Each half of the history is played with what was learnt from the other. In every "
          "period the real demand is seen, the study is planned again with branches of {branches}, "
          "and that period's decisions are carried out."
          ).format(branches=show_branches(replay.branches)),
        _("The simple rule orders up to a target under the season's mean demand, and cancels above "
          "a ceiling. The informed rule does so under the tree's own forecast. Both are tuned."),
        _("Waste is the cost above perfect foresight, as a share of the simple rule's."),
        _("A period is short if it has any shortfall or emergency fuel."),
        _("One year can cost less than with foresight, if the years around it pay for that."),
    ]  # fmt: skip
    for name, levels in replay.levels.items():
        if levels:
            targets, ceilings = (
                " / ".join(_("none") if math.isinf(v) else show_number(v, 1) for v in each)
                for each in zip(*levels, strict=True)
            )
            message = _("{rule}, in each half: target {targets}; ceiling {ceilings}.")
            rule = policy_title(name)
            sentences.append(message.format(rule=rule, targets=targets, ceilings=ceilings))
    return Section(_("Method"), sentences)


def years_section(replay: Replay) -> Section:
    rows = [[_("Year"), *map(policy_title, POLICY_NAMES), _("The tree's periods short")]]
    for same_year in zip(*(policy.by_year for policy in replay.policies), strict=True):
        costs = [show_money(year.cost) for year in same_year]
        rows.append([str(same_year[0].year), *costs, str(same_year[0].periods_short)])
    return Section(_("Cost by year"), rows=rows)


def year_section(replay: Replay, name: PolicyName, year: int) -> Section:
    """Show what one way of planning did in each period of a year."""
    played = next(each for each in replay.policy(name).by_year if each.year == year)
    unit = replay.instance.volume_unit
    rows = [[_("Period"), _("Ordered"), _("What happened"), _("Thermal demand"), _("Stock")]]
    for at, (demand, stock) in enumerate(zip(played.demand, played.stocks, strict=True)):
        now = played.first + at
        ordered = [
            _("{cargo}: {volume} for {period}").format(
                cargo=each.offer.id,
                volume=show_number(each.deal.volume),
                period=replay.history.period_phrase(each.deal.due),
            )
            for each in played.shipments
            if each.ordered == now and not each.offer.committed
        ]
        events = [text for each in played.shipments if (text := _event(each, now))]
        for message, amount in (
            (_("emergency fuel: {volume}"), played.emergency[at]),
            (_("disposed of: {volume}"), played.disposal[at]),
            (_("below the minimum by {volume}"), replay.minimum(now) - stock),
        ):
            if amount > 1e-6 * max(1, stock):
                events.append(message.format(volume=show_number(amount, 1)))
        figures = (show_number(demand, 1), show_number(stock, 1))
        rows.append([replay.history.period_name(now), *map("; ".join, (ordered, events)), *figures])
    title = with_unit(f"{policy_title(name)}, {year}", unit)
    return Section(title, rows=rows, text_columns=3)


def _event(shipment: PlayedCargo, now: int) -> str:
    deal, volume = shipment.deal, shipment.deal.volume
    if now == deal.due and deal.cancelled:
        message = _("{cargo}: {volume} cancelled")
    elif now == deal.due and deal.delay:
        message = _("{cargo}: {volume} delayed")
    elif now == deal.moves_in:
        volume = shipment.moved
        imported = shipment.offer.sign > 0
        message = _("{cargo}: {volume} arrived") if imported else _("{cargo}: {volume} left")
    else:
        return ""
    return message.format(cargo=shipment.offer.id, volume=show_number(volume, 1))
