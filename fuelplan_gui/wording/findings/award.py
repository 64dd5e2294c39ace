"""The case for an award: today's offers, ranked, in words, figures and a table."""

from collections.abc import Callable

from fuelplan_gui.analysis.offers import JudgedOffer, Ranking
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import (
    _,
    ngettext,
    show_amount,
    show_chance,
    show_date,
    show_list,
    show_money,
    show_number,
    show_sum,
    with_unit,
)
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.findings.key_figures import KeyFigure
from fuelplan_gui.wording.findings.section import UNPROVED_MARK, Section, caveat, show_signed
from fuelplan_gui.wording.no_plan import why_no_plan
from fuelplan_gui.wording.offers import price_text, with_supplier

# The table has the figures of the offers that are further behind.
_RUNNERS_UP_IN_WORDS = 2


def award_sections(ranking: Ranking) -> list[Section]:
    """Give the reasons for the award, and then the table of all offers, if there is one."""
    instance = ranking.instance
    if not ranking.plan.nodes:
        return [Section(_("There is no plan to analyse"), [why_no_plan(instance, ranking.plan)])]
    if not ranking.offers:
        return [Section(_("Offers"), [_("No offer has to be decided today.")])]
    chosen, others = _chosen(ranking), _runners_up(ranking)[:_RUNNERS_UP_IN_WORDS]
    sentences = [_why_chosen(ranking, offer) for offer in chosen] or [_("Order nothing today.")]
    sentences += [_why_not_chosen(ranking, offer) for offer in others]
    sentences += _early_notices(ranking)
    return [Section(_("The award"), sentences), _table(ranking)]


def how_to_read(ranking: Ranking) -> list[str]:
    sentences = [
        _("Each offer is judged by planning everything else again around it, on this study's tree. "
          "At its break-even price, ordering it costs as much as not ordering it, if no other "
          "price changes.")
    ]  # fmt: skip
    if any(len(offer.ships) > 1 for offer in ranking.offers):
        sentences.append(
            _("Equal ships are one offer. Its figures are for the last ship that is ordered, or "
              "for the first if none is.")
        )  # fmt: skip
    return sentences


def award_figures(ranking: Ranking) -> list[KeyFigure]:
    instance, chosen = ranking.instance, _chosen(ranking)
    if not (ranking.plan.nodes and ranking.offers):
        return []
    names = show_list([offer.cargo for offer in chosen], most=3) or _("Nothing")
    volumes = show_list([_volume(instance, offer) for offer in chosen], most=3)
    figures = [KeyFigure(_("Best choice today"), names, volumes)]
    if priced := [offer for offer in chosen if offer.break_even is not None]:
        offer = min(priced, key=lambda offer: abs(offer.break_even or 0))
        label = _("Break-even price of {cargo}").format(cargo=offer.cargo)
        remark = _("It is offered at {price}.").format(price=_full_price(instance, offer, 0))
        value = _full_price(instance, offer, offer.break_even or 0)
        figures.append(KeyFigure(label, value, caveat(remark, offer.proved)))
    for offer in _runners_up(ranking)[:1]:
        remark = _("It costs {extra}.").format(extra=_extra(ranking, offer.plan_with))
        remark = " ".join([remark, *_price_to_win(instance, offer)])
        figures.append(KeyFigure(_("Next best offer"), offer.cargo, caveat(remark, offer.proved)))
    return figures


def _chosen(ranking: Ranking) -> list[JudgedOffer]:
    return [offer for offer in ranking.offers if offer.ordered]


def _runners_up(ranking: Ranking) -> list[JudgedOffer]:
    return [offer for offer in ranking.offers if not offer.ordered and offer.plan_with.nodes]


def _why_chosen(ranking: Ranking, offer: JudgedOffer) -> str:
    instance, several = ranking.instance, len(offer.orders) > 1
    text = _("Order {cargo}: {volume} at {price}.")
    price = _full_price(instance, offer, 0)
    parts = [text.format(cargo=_named(offer), volume=_volume(instance, offer), price=price)]
    if offer.plan_without.nodes:
        text = (
            _("With one ship fewer, the best plan costs {extra}.")
            if several
            else _("Without it, the best plan costs {extra}.")
        )
        parts.append(text.format(extra=_extra(ranking, offer.plan_without)))
    elif offer.plan_without.status == "infeasible":
        parts.append(
            _("With one ship fewer there is no plan.")
            if several
            else _("Without it there is no plan.")
        )
    if offer.break_even is not None:
        text = (
            _("It is worth ordering up to {price}.")
            if offer.ships[0].direction == "import"
            else _("It is worth selling down to {price}.")
        )
        parts.append(text.format(price=_full_price(instance, offer, offer.break_even)))
    return caveat(" ".join([*parts, *_right_to_cancel(instance, offer)]), offer.proved)


def _why_not_chosen(ranking: Ranking, offer: JudgedOffer) -> str:
    text = _("Choosing {cargo} costs {extra}.")
    parts = [text.format(cargo=_named(offer), extra=_extra(ranking, offer.plan_with))]
    return caveat(" ".join([*parts, *_price_to_win(ranking.instance, offer)]), offer.proved)


def _price_to_win(instance: Instance, offer: JudgedOffer) -> list[str]:
    if offer.break_even is None:
        return []
    text = (
        _("It would win below {price}.")
        if offer.ships[0].direction == "import"
        else _("It would win above {price}.")
    )
    return [text.format(price=_full_price(instance, offer, offer.break_even))]


def _early_notices(ranking: Ranking) -> list[str]:
    """Explain the rights to cancel that must be used before any demand is known."""
    early = [
        offer.cargo
        for offer in ranking.offers
        if offer.cancel_worth == 0
        and offer.ships[0].change_period(offer.ships[0].due_periods[-1]) == 0
    ]
    text = _("The right to cancel {cargoes} is worth nothing here: its notice runs out before the "
             "demand of {period} is known.")  # fmt: skip
    period = ranking.instance.period_phrase(1)
    return [text.format(cargoes=show_list(early), period=period)] if early else []


def _right_to_cancel(instance: Instance, offer: JudgedOffer) -> list[str]:
    if offer.cancel_chance == 0:
        return [_("The plan never uses its right to cancel.")]
    chance = show_chance(offer.cancel_chance or 0)
    if offer.cancel_worth == 0 and len(offer.orders) > 1:
        text = _("One of its ships is cancelled with a chance of {chance}. The last ship needs no "
                 "right to cancel, since another could be cancelled instead.")  # fmt: skip
        return [text.format(chance=chance)]
    if offer.cancel_worth is not None:
        text = _("Its right to cancel is worth {amount}, and is used with a chance of {chance}.")
        return [text.format(amount=show_sum(offer.cancel_worth, instance.currency), chance=chance)]
    if offer.plan_if_firm and offer.plan_if_firm.status == "infeasible":
        text = _("It gives a plan only with its right to cancel, which is used with a chance of "
                 "{chance}.")  # fmt: skip
        return [text.format(chance=chance)]
    return []


def _extra(ranking: Ranking, other: Plan) -> str:
    """Compare a plan with the best. Where risk is weighed in, the money is also given apart."""
    instance, best = ranking.instance, ranking.plan

    def more_or_less(new: float | None, old: float | None) -> str:
        change = _change(new, old)
        text = _("{amount} more") if change > 0 else _("{amount} less")
        return (
            text.format(amount=show_sum(abs(change), instance.currency))
            if change
            else _("the same")
        )

    extra = more_or_less(other.objective, best.objective)
    if not instance.weighs_risk:
        return extra
    text = _("{extra} with risk weighed in ({money} in money, with a {chance} chance of running "
             "short against {best})")  # fmt: skip
    return text.format(
        extra=extra,
        money=more_or_less(other.expected_cost, best.expected_cost),
        chance=show_chance(other.chance_short() or 0),
        best=show_chance(best.chance_short() or 0),
    )


def _change(new: float | None, old: float | None) -> float:
    """Subtract, and leave out what is only rounding."""
    new, old = new or 0.0, old or 0.0
    return 0.0 if abs(new - old) <= 1e-10 * abs(old) else new - old


def _table(ranking: Ranking) -> Section:
    instance, best, offers = ranking.instance, ranking.plan, ranking.offers

    def extra(plan: Plan, figure: str = "objective") -> str:
        if not plan.nodes:
            return _("no plan") if plan.status == "infeasible" else _("not solved")
        return show_signed(_change(getattr(plan, figure), getattr(best, figure)))

    def money(label: str) -> str:
        return with_unit(label, instance.currency)

    weighs, prices = instance.weighs_risk, instance.unit("price")
    dropped = _("Extra if dropped, with risk") if weighs else _("Extra cost if dropped")
    chosen = _("Extra if chosen, with risk") if weighs else _("Extra cost if chosen")
    texts: dict[str, Callable[[JudgedOffer], str]] = {
        _("Offer"): lambda offer: offer.cargo,
        _("Supplier"): lambda offer: offer.supplier,
    }
    if len({offer.ships[0].due_periods for offer in offers}) > 1:
        texts[_("Due")] = lambda offer: _due(instance, offer)
    figures: dict[str, Callable[[JudgedOffer], str]] = {
        with_unit(_("Volume"), instance.volume_unit): _sizes,
        money(chosen): lambda offer: _("chosen") if offer.ordered else extra(offer.plan_with),
        money(_("In money, if chosen")): lambda offer: (
            extra(offer.plan_with, "expected_cost") if weighs and not offer.ordered else ""
        ),
        money(dropped): lambda offer: extra(offer.plan_without) if offer.ordered else "",
        with_unit(_("Price"), prices): lambda offer: _price(offer, 0),
        with_unit(_("Break-even price"), prices): _break_even,
        money(_("Worth of the right to cancel")): _cancel_worth,
        _("Chance of cancelling"): lambda offer: _chance(offer.cancel_chance),
        _("Chance of running short, on this tree"): lambda offer: _chance(
            offer.plan_with.chance_short()
        ),
    }
    columns = [[heading, *map(cell, offers)] for heading, cell in (texts | figures).items()]
    columns = [column for column in columns if any(column[1:])]
    return Section(
        _("Offers"),
        rows=[list(row) for row in zip(*columns, strict=True)],
        text_columns=sum(column[0] in texts for column in columns),
        best_rows={row for row, offer in enumerate(offers, start=1) if offer.ordered},
    )


def _break_even(offer: JudgedOffer) -> str:
    if offer.break_even is not None:
        text = _price(offer, offer.break_even)
    else:
        text = _("none") if offer.proved else _("not solved")
    return text if offer.proved else text + UNPROVED_MARK


def _cancel_worth(offer: JudgedOffer) -> str:
    if offer.cancel_worth is not None:
        return show_money(offer.cancel_worth)
    if offer.plan_if_firm is None:
        return ""
    return _("no plan without it") if offer.plan_if_firm.status == "infeasible" else _("not solved")


def _chance(chance: float | None) -> str:
    return "" if chance is None else show_chance(chance)


def _named(offer: JudgedOffer) -> str:
    return with_supplier(offer.cargo, offer.supplier)


def _due(instance: Instance, offer: JudgedOffer) -> str:
    cargo = offer.ships[0]
    if cargo.arrives:
        return show_date(cargo.arrives)
    return instance.period_name(offer.orders[0].period if offer.orders else cargo.period)


def _sizes(offer: JudgedOffer) -> str:
    """Give what is ordered if the offer is chosen, or else the sizes that it comes in."""
    ordered = " + ".join(show_number(order.volume) for order in offer.orders)
    return ordered or " / ".join(map(show_number, offer.ships[0].sizes))


def _volume(instance: Instance, offer: JudgedOffer) -> str:
    volume, count = show_amount(offer.ordered, instance.volume_unit), len(offer.orders)
    if count == 1:
        return volume
    text = ngettext("{volume} in {count} ship", "{volume} in {count} ships", count)
    return text.format(volume=volume, count=count)


def _price(offer: JudgedOffer, added: float) -> str:
    return price_text(offer.ships[0], added, 8)


def _full_price(instance: Instance, offer: JudgedOffer, added: float) -> str:
    return f"{_price(offer, added)} {instance.unit('price')}".rstrip()
