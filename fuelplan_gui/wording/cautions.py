"""The cautions beside a plan, and how to settle them."""

from collections.abc import Sequence

from fuelplan_gui.analysis.cautions import Caution
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.market import Replacement, final_values
from fuelplan_gui.instance.overrides import overridden_figures, overridden_text
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.language import _, show_amount, show_list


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
        case "late-order":
            text = _("The order date of {cargoes} has passed. Check that the offer still stands.")
            return text.format(cargoes=show_list(caution.about))


def replacement_offer(instance: Instance, replacement: Replacement) -> str:
    text = (
        _("Value it at the index plus {price}") if replacement.indexed else _("Value it at {price}")
    )
    return text.format(price=show_amount(replacement.figure, instance.unit("price")))


def replacement_attribute(replacement: Replacement) -> str:
    name = "final-stock-premium" if replacement.indexed else "final-stock-value"
    return f'{name}="{number_text(replacement.figure)}"'


def caution_notes(instance: Instance, cautions: Sequence[Caution]) -> list[str]:
    """For those who edit the file: each caution, with the attributes that would settle it."""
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
