"""The cautions beside a plan, and how to settle them."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import groupby
from typing import TYPE_CHECKING

from fuelplan_gui.analysis.cautions import Caution
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.market import Replacement, final_values
from fuelplan_gui.instance.overrides import overridden_figures, overridden_text
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.language import _, show_amount, show_chance, show_date, show_list
from fuelplan_gui.wording.figures import show_volume

if TYPE_CHECKING:
    from fuelplan_gui.analysis.daily_stock import DateTrouble


def caution_text(instance: Instance, caution: Caution) -> str:
    match caution.kind:
        case "low-final-value":
            signs = {
                "drains": _("runs the tanks down"),
                "ends-low": _("may end with nothing to spare"),
                "cancels": _("cancels cargoes"),
                "disposes": _("disposes of fuel"),
            }
            text = (
                _("Stock left after {period} is valued far below its price, which favours ending "
                  "low. This plan {signs}.")
                if any(final_values(instance))
                else _("Stock left after {period} counts as worthless, which favours ending low. "
                       "This plan {signs}.")
            )  # fmt: skip
            return text.format(
                period=instance.period_phrase(instance.horizon),
                signs=show_list(signs[sign] for sign in caution.about),
            )
        case "high-final-value":
            return _(
                "Stock left after {period} is valued above the price of a cargo, so the plan may "
                "buy fuel only to keep it."
            ).format(period=instance.period_phrase(instance.horizon))
        case "free-limit":
            costs = (f'"{_(PARAMETERS[f"{name}-cost"].label)}"' for name in caution.about)
            text = _("The plan uses a limit at no cost. Give {costs}, or it looks too cheap.")
            return text.format(costs=show_list(costs))
        case "no-effect":
            return " ".join(
                overridden_text(instance, each) for each in overridden_figures(instance)
            )
        case "daily-stock":
            return " ".join(_date_trouble_text(instance, each) for each in caution.troubles)
        case "late-order":
            text = _("The order date of {cargoes} has passed. Check that the offer still stands.")
            return text.format(cargoes=show_list(caution.about))


def _date_trouble_text(instance: Instance, trouble: "DateTrouble") -> str:
    dates = show_list(_on_days(name, [day]) for name, day in trouble.dates.items())
    sentences: list[str] = []
    for breach in trouble.breaches:
        if not breach.too_full:
            text = _("With {dates}, the daily stock falls under its limit from {day}, by up to "
                     "{volume}, with a chance of {chance}.")  # fmt: skip
        elif sentences:
            text = _("It also rises over its limit from {day}, by up to {volume}, with a chance of "
                     "{chance}.")  # fmt: skip
        else:
            text = _("With {dates}, the daily stock rises over its limit from {day}, by up to "
                     "{volume}, with a chance of {chance}.")  # fmt: skip
        day, volume = show_date(breach.first_day), show_volume(instance, breach.most)
        sentences.append(
            text.format(dates=dates, day=day, volume=volume, chance=show_chance(breach.chance))
        )
    if not trouble.better:
        advice = _("Moving one cargo to another day of its period would not help.")
    elif trouble.better[0].breach:
        advice = _("No day for one cargo suits every outcome. It comes closest with {dates}.")
    else:
        advice = _("It would keep within the limits with {dates}.")
    better = _either(_on_days(each.cargo, each.days) for each in trouble.better)
    return " ".join([*sentences, advice.format(dates=better)])


def _on_days(cargo: str, days: Sequence[date]) -> str:
    """Name a cargo with each run of days that follow one another."""
    runs = groupby(enumerate(days), lambda pair: pair[1].toordinal() - pair[0])
    spans = ([show_date(day) for _place, day in run] for _key, run in runs)
    return _either(
        (
            _("{cargo} on any day from {first} to {last}") if span[1:] else _("{cargo} on {first}")
        ).format(cargo=cargo, first=span[0], last=span[-1])
        for span in spans
    )


def _either(choices: Iterable[str]) -> str:
    return _(", or with ").join(choices)


def replacement_offer(instance: Instance, replacement: Replacement) -> str:
    text = (
        _("Value it at the index plus {price}") if replacement.indexed else _("Value it at {price}")
    )
    return text.format(price=show_amount(replacement.figure, instance.unit("price")))


def replacement_attribute(replacement: Replacement) -> str:
    name = "final-stock-premium" if replacement.indexed else "final-stock-value"
    return f'{name}="{number_text(replacement.figure)}"'


def caution_notes(instance: Instance, cautions: Sequence[Caution]) -> list[str]:
    """Word each caution with the attributes that would settle it, for those who edit the file."""
    return [
        f"{marked_caution(instance, each)} {_how_to_settle(instance, each)}" for each in cautions
    ]


def marked_caution(instance: Instance, caution: Caution) -> str:
    return _("Caution: {text}").format(text=caution_text(instance, caution))


def _how_to_settle(instance: Instance, caution: Caution) -> str:
    kinds = " ".join([*instance.dismissed_cautions, caution.kind])
    text = _("If it is meant, give {attribute} in <fuelplan>.")
    text = text.format(attribute=f'dismissed-cautions="{kinds}"')
    if caution.replacement is None:
        return text
    offer = _("To value it at its replacement price, give {attribute}.")
    return f"{offer.format(attribute=replacement_attribute(caution.replacement))} {text}"
