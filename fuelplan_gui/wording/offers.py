"""A cargo's terms in words: its supplier, its price, its deadlines and how often it repeats."""

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, ngettext, show_date, show_number


def repetition(instance: Instance, every: int | None) -> str:
    """Say how often an offer repeats, such as "every month".

    The text is empty for a cargo that is not a standing offer.
    """
    if every is None:
        return ""
    if instance.calendar is None:
        pattern = ngettext("every period", "every {count} periods", every)
    elif instance.calendar.step == "week":
        pattern = ngettext("every week", "every {count} weeks", every)
    else:
        pattern = ngettext("every month", "every {count} months", every)
    return pattern.format(count=every)


def deadlines(instance: Instance, cargo: Cargo) -> str:
    """Say by when a cargo of one period must be ordered, and cancelled or delayed."""
    calendar, sentences = instance.calendar, []
    if calendar is None or not 1 <= cargo.period <= instance.horizon:
        return ""
    if not cargo.committed:
        day = cargo.order_deadline(cargo.period, calendar)
        sentences.append(_("It must be ordered by {date}.").format(date=show_date(day)))
    if (cargo.cancel or cargo.delays) and not cargo.rights_lapsed:
        message = (
            _("It can be cancelled until {date}.")
            if cargo.cancel
            else _("It can be delayed until {date}.")
        )
        day = cargo.change_deadline(cargo.period, calendar)
        sentences.append(message.format(date=show_date(day)))
        if known := cargo.change_period(cargo.period):
            message = _("The demand of {period} is known by then.")
        else:
            message = _("The demand of {period} is not known by then.")
        sentences.append(message.format(period=instance.period_phrase(known or 1)))
    return " ".join(sentences)


def with_supplier(name: str, supplier: str) -> str:
    return f"{name} ({supplier})" if supplier else name


def price_text(cargo: Cargo, added: float = 0.0, decimals: int = 3) -> str:
    """Word a cargo's price, raised by `added`, as "640" or as "index + 12"."""
    if cargo.premium is None:
        return show_number(cargo.price + added, decimals)
    premium = cargo.premium + added
    text = _("index + {premium}") if premium >= 0 else _("index − {premium}")
    return text.format(premium=show_number(abs(premium), decimals))
