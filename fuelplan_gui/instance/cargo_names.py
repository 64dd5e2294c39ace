"""The names by which rules, terms and pins know cargoes, and why a name is no cargo's."""

import re
from datetime import date

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.spelling import with_suggestion
from fuelplan_gui.language import _, show_list

_DATED = re.compile(r"(.*) (\d{4}-\d\d(?:-\d\d)?)(?: #(\d{1,2}))?", re.DOTALL)


def cargoes_by_name(instance: Instance) -> dict[str, Cargo]:
    """Give the cargoes by name, with standing offers written out.

    If two cargoes share a name, the first is given.
    """
    return {cargo.id: cargo for cargo in reversed(instance.dated_cargoes)}


def offer_in(name: str) -> str | None:
    """Name the standing offer that a dated name belongs to, such as Spot for "Spot 2027-05"."""
    dated = _DATED.fullmatch(name)
    return dated[1] if dated else None


def later_namesake(name: str, instance: Instance) -> Cargo | None:
    """Find the standing offer that will have a cargo of that name in a later month's study."""
    dated = _DATED.fullmatch(name)
    offer = instance.cargo(dated[1]) if dated else None
    if dated is None or offer is None or instance.calendar is None:
        return None
    stamp, ship = dated[2], int(dated[3] or 1)
    try:
        due = instance.calendar.period_of(date.fromisoformat(f"{stamp}-01"[:10]))
    except ValueError:
        return None
    is_due = due > instance.horizon and due in offer.offer_periods(due) and 1 <= ship <= offer.ships
    return offer if is_due and instance.dated_name(offer, due, ship) == name else None


def no_such_cargo(name: str, instance: Instance) -> str:
    offers = {cargo.id: cargo for cargo in instance.cargoes if cargo.standing}
    offer = offers.get(name) or offers.get(offer_in(name) or "")
    if offer is None:
        message = _('There is no cargo named "{cargo}".').format(cargo=name)
        return with_suggestion(message, name, [each.id for each in instance.dated_cargoes])
    if name == offer.id:
        message = _("{offer} is a standing offer, and one cargo must be named here.")
    else:
        message = _('The standing offer {offer} has no cargo named "{cargo}".')
    return f"{message.format(offer=offer.id, cargo=name)} {offer_contents(instance, offer)}"


def offer_contents(instance: Instance, offer: Cargo) -> str:
    names = show_list((f'"{cargo.id}"' for cargo in instance.cargoes_of(offer)), most=4)
    known = _("Its cargoes are {names}.") if names else _("It has no cargo within the periods.")
    return known.format(names=names)
