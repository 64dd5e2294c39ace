"""The prices that the planner did not enter, and whether today's orders rest on them."""

from collections.abc import Mapping, Sequence

from fuelplan_gui.analysis.emergency_margin import OtherMargin
from fuelplan_gui.instance.assumed_prices import PRICE_LABELS, assumed_prices
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_amount, show_list
from fuelplan_gui.wording.figures import Figure


def assumed_figures(instance: Instance) -> list[Figure]:
    prices = assumed_prices(instance).items()
    return [Figure(_(PRICE_LABELS[name]), price, "price") for name, price in prices]


def prices_text(instance: Instance, prices: Mapping[str, float]) -> str:
    unit = instance.unit("price")
    return "; ".join(f"{_(PRICE_LABELS[k])} {show_amount(v, unit)}" for k, v in prices.items())


def margins_text(instance: Instance, margins: Sequence[OtherMargin]) -> str:
    """Say what half and twice the emergency price's margin do to today's orders."""
    prices = [show_amount(each.price, instance.unit("price")) for each in margins]
    if margins and all(each.orders is not None and not each.changed for each in margins):
        text = _("Today's order is the same at half and at twice the emergency price's margin over "
                 "the cargoes ({low} and {high}).")  # fmt: skip
        return text.format(low=prices[0], high=prices[-1])
    sentences = []
    for each, price in zip(margins, prices, strict=True):
        case = (
            _("At half the emergency price's margin over the cargoes ({price})")
            if each.factor < 1
            else _("At twice the emergency price's margin over the cargoes ({price})")
        )
        if each.orders is None:
            text = _("{case}, today's order is not known: that solve did not finish.")
        elif each.changed:
            text = _("{case}, today's order would change to {orders}.")
        else:
            text = _("{case}, today's order is the same.")
        sentences.append(text.format(case=case.format(price=price), orders=_orders(instance, each)))
    return " ".join(sentences)


def _orders(instance: Instance, margin: OtherMargin) -> str:
    committed = {cargo.id for cargo in instance.dated_cargoes if cargo.committed}
    orders = [
        _("{volume} of {cargo}").format(
            volume=show_amount(order.volume, instance.volume_unit), cargo=order.cargo
        )
        for order in margin.orders or ()
        if order.cargo not in committed
    ]
    return show_list(orders) or _("no order")
