"""What happened in a period, and how the next plan differs from the last."""

from collections.abc import Mapping
from dataclasses import replace

from fuelplan_gui.analysis.solved import Solved
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import N_, _, ngettext, show_amount, show_date, show_list, show_number
from fuelplan_gui.next_month.carried_cargoes import CargoState
from fuelplan_gui.next_month.carried_rules import BrokenRule
from fuelplan_gui.next_month.facts import (
    Deal,
    Facts,
    StockSum,
    demand_of,
    first_demands,
    is_past_ordering,
    past_demands,
    stock_sum,
)
from fuelplan_gui.next_month.prices import Priced
from fuelplan_gui.next_month.step import NextStudy
from fuelplan_gui.solving.instructions import actions_at
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import NodePlan
from fuelplan_gui.wording.findings.history import tree_summary
from fuelplan_gui.wording.findings.section import Section, money

_FEWEST_YEARS_FOR_A_RECORD = 3
_STATES: dict[CargoState, str] = {
    "committed": N_("Committed: {volume}, due in {period}."),
    "firm": N_("Committed: {volume}, due in {period}. It is too late to cancel or delay it."),
    "cancelled": N_("Cancelled."),
    "delayed": N_("Delayed: {volume}, now due in {period}."),
    "delayed-and-booked": N_(
        "Delayed: {volume}, now due in {period}. Its price is now 0: it was already booked."
    ),
    "delivered": N_("Delivered."),
    "on-offer": N_("Still on offer, from {period}."),
    "lapsed": N_("Not ordered, and no longer on offer."),
    "offer-goes-on": N_("The standing offer goes on, from {period}."),
    "offer-ended": N_("The standing offer has ended."),
}


def next_study_section(made: NextStudy) -> Section:
    instance = made.study
    sentence = ngettext(
        "The new study starts with a stock of {stock}, and has {count} period.",
        "The new study starts with a stock of {stock}, and has {count} periods.",
        instance.horizon,
    ).format(
        stock=show_amount(instance.initial_stock, instance.volume_unit), count=instance.horizon
    )
    sentences = [sentence]
    if instance.calendar:
        sentences.append(_("It begins on {date}.").format(date=show_date(instance.calendar.start)))
    elif not all(period.label for period in instance.periods):
        sentences.append(_("The periods are numbered anew: the second becomes the first."))
    told = [(name, _tell(instance, name, state)) for name, state in made.cargoes.items()]
    rows = [(_("Cargo"), _("What became of it")), *told] if told else []
    return Section(_("Next period's study"), sentences, rows, text_columns=2)


def _tell(instance: Instance, name: str, state: CargoState) -> str:
    cargo = instance.cargo(name)
    if cargo is None:
        return _(_STATES[state])
    volume = show_amount(cargo.volumes[0], instance.volume_unit)
    return _(_STATES[state]).format(volume=volume, period=instance.period_phrase(cargo.period))


def advanced_section(old: Instance, made: NextStudy) -> Section:
    """Say all that the step took for granted. This is for the command, which could not ask."""
    section, facts, new = next_study_section(made), made.facts, made.study
    if made.period is None:
        return section
    unit = new.volume_unit
    message = _('Thermal demand was {demand}. Its cargoes are taken to have gone as planned for '
                '"{outcome}".')  # fmt: skip
    demand = show_amount(made.period.demand, unit, 1)
    sentences = [message.format(demand=demand, outcome=old.tree[facts.outcome].name)]
    if facts.stock is None:
        sentences.append(_("The stock is worked out from that demand, and was not measured."))
    if made.built:
        sentences.append(tree_summary(made.built))
    if figures := new.periods[-1].values:
        names = show_list(
            f"{_(PARAMETERS[name].label)} {show_number(figure)}" for name, figure in figures.items()
        )
        message = _("The new last period takes these from earlier ones; check them: {names}.")
        sentences.append(message.format(names=names))
    if not (made.built or new.outcome_recipe):
        sentences.append(_("The tree keeps that outcome's branch. Check the demands of its new "
                           "last period, which are taken from earlier ones."))  # fmt: skip
    sentences += next_study_warnings(old, made)
    return replace(section, sentences=[*section.sentences, *filter(None, sentences)])


def solved_anew_text(pins: tuple[Pin, ...], *, asked: bool = False) -> str:
    """Say why the plan followed is not a saved one: a new one was `asked` for, or none was
    saved."""
    names = show_list(f"{pin.cargo} = {show_number(pin.volume)}" for pin in pins)
    texts = [] if asked else [_("The study had no current plan, so one was made just now. It may "
                                "not be the one that you followed: check each cargo.")]  # fmt: skip
    if pins:
        texts.append(_("The plan was solved with these pins: {pins}.").format(pins=names))
    return " ".join(texts)


def stock_sum_text(fuel: StockSum) -> str:
    terms = (
        (fuel.production, _("produced")),
        (fuel.imports, _("arrived")),
        (fuel.emergency, _("emergency fuel")),
        (fuel.exports, _("exported")),
        (fuel.thermal_demand, _("thermal demand")),
        (fuel.other_demand, _("other demand")),
        (fuel.disposal, _("disposed of")),
    )
    opening = _("{volume} at the start").format(volume=show_number(fuel.opening))
    steps = [f"{'+' if v > 0 else '−'} {show_number(abs(v))} {name}" for v, name in terms if v]
    parts = [opening, *steps, f"= {show_number(fuel.closing)}"]
    # A line may break between terms, but not inside one.
    return "  ".join(part.replace(" ", "\N{NO-BREAK SPACE}") for part in parts)


def stock_remark(instance: Instance, facts: Facts) -> str:
    """The text is empty where the stock needs no second look."""
    fuel, measured = stock_sum(instance, facts), facts.stock
    if measured is None and fuel.closing >= 0:
        message = _("By these figures the stock is {volume} under the minimum. If more emergency "
                    "fuel was bought, give it.")  # fmt: skip
        values = instance.values(facts.outcome)
        gap = round(max(0.0, values["stock-min"] - values["shortfall-limit"] - fuel.closing), 6)
        gap = gap and round(values["stock-min"] - fuel.closing, 6)
    elif measured is None:
        message = _("By these figures the tanks lacked {volume}, so the stock is taken as 0. Was "
                    "emergency fuel bought? If so give it, or the measured stock.")  # fmt: skip
        gap = round(-fuel.closing, 6)
    else:
        gap = round(measured - fuel.closing, 6)
        more = _("The measured stock is {volume} above that, and is the one that counts.")
        less = _("The measured stock is {volume} below that, and is the one that counts.")
        message = more if gap > 0 else less
    return message.format(volume=show_amount(abs(gap), instance.volume_unit)) if gap else ""


def unusual_demand_text(instance: Instance, actual: float) -> str:
    """The text is empty unless the demand was beyond every outcome, or beyond every past year."""
    demand, foreseen = demand_of(instance, actual), first_demands(instance).values()
    nearest, texts = min(max(demand, min(foreseen)), max(foreseen)), []
    if abs(demand - nearest) > 1e-9 * nearest:
        above = _("Thermal demand was {gap} above the highest outcome that the plan allowed for.")
        below = _("Thermal demand was {gap} below the lowest outcome that the plan allowed for.")
        gap = show_amount(abs(demand - nearest), instance.volume_unit)
        texts.append((above if demand > nearest else below).format(gap=gap))
    past = past_demands(instance)
    if len(past) >= _FEWEST_YEARS_FOR_A_RECORD and not min(past) <= demand <= max(past):
        highest = _("No year of the history had so high a demand at this time of year.")
        lowest = _("No year of the history had so low a demand at this time of year.")
        texts.append(highest if demand > max(past) else lowest)
    return " ".join(texts)


def broken_rule_text(instance: Instance, broken: BrokenRule) -> str:
    texts = [_("What was done breaks a rule: {rule}.").format(rule=broken.rule.sentence())]
    if broken.by:
        short, over = _("It is missed by {volume}."), _("It is exceeded by {volume}.")
        volume = show_amount(abs(broken.by), instance.volume_unit)
        texts.append((short if broken.by < 0 else over).format(volume=volume))
    if broken.left:
        texts.append(_("From now on the rule is: {rule}.").format(rule=broken.left.sentence()))
    return " ".join(texts)


def _last_resort_texts(old: Instance, facts: Facts) -> list[str]:
    found = []
    for volume, message in (
        (facts.emergency, _("The record has {volume} of emergency fuel as bought.")),
        (facts.disposal, _("The record has {volume} as disposed of.")),
    ):
        if volume:
            found.append(message.format(volume=show_amount(volume, old.volume_unit)))
    return found


def deal_text(instance: Instance, cargo: Cargo, deal: Deal | None) -> str:
    if deal is None:
        return _("no order") if is_past_ordering(cargo) else _("not yet decided")
    if deal.cancelled:
        return _("{volume}, cancelled").format(volume=show_number(deal.volume))
    text = _("{volume}, delayed to {period}") if deal.delay else _("{volume} for {period}")
    period = instance.period_phrase(deal.due + deal.delay)
    return text.format(volume=show_number(deal.volume), period=period)


def price_name(instance: Instance, priced: Priced) -> str:
    if priced.kind == "index":
        return f"{_(PARAMETERS['price-index'].label)}, {instance.period_name(int(priced.name))}"
    if priced.kind == "default":
        return _(PARAMETERS[priced.name].label)
    return {
        "price": priced.name,
        "premium": _("{cargo}, premium").format(cargo=priced.name),
        "final-value": _("Final stock value"),
        "final-premium": _("Final stock premium"),
    }[priced.kind]


def changes_section(
    before: Solved, planned: Mapping[str, Deal], made: NextStudy, now: Solved
) -> Section:
    """The last plan is read at the outcome most like what happened."""
    old, new, facts = before.instance, now.instance, made.facts
    reached, ended = before.plan.nodes.get(facts.outcome), old.period_phrase(1)
    rows = [
        (
            _("Thermal demand, {period}").format(period=ended),
            show_number(old.values(facts.outcome)["thermal-demand"]),
            show_number(-stock_sum(old, facts).thermal_demand + 0.0),
        ),
        (
            _("Closing stock, {period}").format(period=ended),
            show_number(reached.stock) if reached else "–",
            show_number(new.initial_stock),
        ),
    ]
    for cargo in (*old.dated_cargoes, *facts.unlisted):
        texts = [deal_text(old, cargo, each.get(cargo.id)) for each in (planned, facts.deals)]
        if texts[0] != texts[1]:
            rows.append((cargo.id, texts[0], texts[1]))
    foreseen = _decisions(old, reached, new, shift=1)
    todays = _decisions(new, now.plan.nodes.get(ROOT), new, shift=0)
    for name in {**todays, **foreseen} if now.plan.nodes else ():
        if new.cargo(name) and planned.get(name) == facts.deals.get(name):
            if name in planned and planned[name].due == 1:
                continue
            label, nothing = _("To do today: {cargo}").format(cargo=name), _("nothing")
            rows.append((label, foreseen.get(name, nothing), todays.get(name, nothing)))
    for priced, (was, price) in made.new_prices.items():
        name = price_name(new, priced)
        name = _("Price of {cargo}").format(cargo=name) if priced.kind == "price" else name
        rows.append((name, show_number(was), show_number(price)))
    foresaw = _('Last plan, for "{outcome}"').format(outcome=old.tree[facts.outcome].name)
    return Section(_("What changed"), rows=[("", foresaw, _("Now")), *rows], text_columns=3)


def next_study_warnings(old: Instance, made: NextStudy) -> list[str]:
    new, built, facts = made.study, made.built, made.facts
    found = [broken_rule_text(old, each) for each in made.broken_rules]
    for each in made.penalties:
        message = _("A take-or-pay penalty of {money} is settled, for {volume} not taken. It is in "
                    "the record, and its rule has left the study.")  # fmt: skip
        volume = show_amount(each.not_taken, old.volume_unit)
        found.append(message.format(money=money(old, each.money), volume=volume))
    if facts.actual is not None:
        found.append(unusual_demand_text(old, facts.actual))
    found += _last_resort_texts(old, facts)
    if facts.emergency and made.period and "emergency-price" not in made.period.in_force:
        found.append(_("The study has no emergency price, so that fuel is not in the cash. Type "
                       "its price on the Record page."))  # fmt: skip
    if facts.stock is None:
        found.append(stock_remark(old, facts))
    if built and built.fan and built.fan.far_out:
        found.append(_("The latest value is far outside the history. Is it in the history's unit?"))
    found += [problem.message for problem in (built.losses if built else ())]
    had, has = old.tree.width(old.horizon), new.tree.width(new.horizon)
    if not (built or new.outcome_recipe) and has < had and new.horizon >= old.horizon:
        message = _("The tree's scenarios are down from {had} to {has}, so the plan sees less "
                    "risk. Add branches to it.")  # fmt: skip
        found.append(message.format(had=show_number(had), has=show_number(has)))
    imports = [each for each in new.dated_cargoes if each.direction == "import"]
    if not any(new.horizon in cargo.due_periods for cargo in imports):
        message = _("No cargo is on offer for {period}. If one is, add it on the Cargoes tab.")
        found.append(message.format(period=new.period_phrase(new.horizon)))
    nodes = (new.tree[key] for key in new.tree.with_terms())
    priced = {terms.cargo for node in nodes for terms in node.terms if terms.price is not None}
    if overridden := [key.name for key in made.new_prices if key.name in priced]:
        message = _("Some nodes have their own price for these, which still holds: {cargoes}.")
        found.append(message.format(cargoes=show_list(overridden)))
    return [text for text in found if text]


def _decisions(
    instance: Instance, node: NodePlan | None, new: Instance, shift: int
) -> dict[str, str]:
    """Word a node's decisions by cargo.

    Periods are named as in the `new` study, whose numbers are `shift` lower.
    """
    found: dict[str, list[str]] = {}
    for action in actions_at(instance, node) if node else ():
        volume, period = show_number(action.volume), new.period_phrase(action.periods - shift)
        text = {
            "order": _("order {volume} for {period}"),
            "sell": _("sell {volume} for {period}"),
            "cancel": _("cancel it"),
            "delay": _("delay it by {count}"),
        }.get(action.kind)
        if text:
            text = text.format(volume=volume, period=period, count=action.periods)
            found.setdefault(action.cargo, []).append(text)
    return {name: "; ".join(texts) for name, texts in found.items()}
