"""Every problem of an instance, in one pass."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from fuelplan_gui.instance.cargo_names import cargoes_by_name
from fuelplan_gui.instance.checks.contract_checks import (
    check_cargo_count,
    check_cargoes,
    check_rules,
)
from fuelplan_gui.instance.checks.inspection import FLOWS, Inspection, outlier, period_place
from fuelplan_gui.instance.checks.node_checks import check_node
from fuelplan_gui.instance.checks.price_checks import check_prices
from fuelplan_gui.instance.checks.trap_checks import check_traps
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import BUILT_IN_VALUES, PARAMETERS
from fuelplan_gui.instance.problems import InputError, Place, Problem, errors_in
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.source import NO_SOURCE
from fuelplan_gui.language import _, show_date

_BAND = {"stock-min", "stock-max"}
_MOST_ALIKE = 20


def check(instance: Instance) -> list[Problem]:
    """List the errors, which prevent solving, and the warnings, which do not."""
    if too_many := check_cargo_count(instance):
        return check_setup(instance) + too_many
    cargoes = cargoes_by_name(instance)
    problems = check_setup(instance) + check_contracts(instance)
    problems += check_prices(instance, instance.tree.outcomes())
    problems += check_traps(instance, instance.tree.outcomes())
    for node_id in instance.tree.walk():
        problems += check_node(instance, node_id, cargoes)
    return _merge_wrong_depths(instance, problems)


def refuse_errors(instance: Instance) -> None:
    if errors := errors_in(check(instance)):
        raise InputError(errors)


def check_setup(instance: Instance) -> list[Problem]:
    return [
        *_check_general(instance),
        *_check_calendar(instance),
        *_check_inherited_values(instance),
        *_check_scale(instance),
        *check_record(instance),
    ]


def check_contracts(instance: Instance) -> list[Problem]:
    """Check the cargoes, the rules and the risk term.

    The tree matters to them only where a price follows the index.
    """
    return [*check_cargoes(instance), *check_rules(instance), *_check_risk(instance)]


def check_record(instance: Instance) -> list[Problem]:
    message = _("A part of the record cannot be read, and is kept as it stands. {cause}")
    problems = [
        Problem("warning", Place(line=each.line), message.format(cause=each.cause))
        for each in instance.record.damaged
    ]
    starts = [each.start for each in instance.record.periods if each.start]
    if slips := [(early, late) for early, late in pairwise(starts) if late <= early]:
        message = _("In the record, the period from {later} follows the one from {earlier}. A "
                    "period that is there twice counts twice.")  # fmt: skip
        text = message.format(earlier=show_date(slips[0][0]), later=show_date(slips[0][1]))
        problems.append(Problem("warning", Place(), text))
    return problems


def value_and_premium() -> str:
    return _("Give the final stock either a value or a premium over the index, not both.")


def _merge_wrong_depths(instance: Instance, problems: list[Problem]) -> list[Problem]:
    """One <period> too many or too few is one mistake, not one for each scenario."""
    tree = instance.tree
    height = tree.height()
    if height == instance.horizon or not instance.periods or tree.width(height) <= _MOST_ALIKE:
        return problems
    if len(tree.leaves()) > tree.width(height):
        return problems
    found = Inspection("general", 0, str, instance.sources.get("periods", NO_SOURCE))
    message = _("The periods number {periods}, but every branch ends in period {depth}.")
    found.error("periods", message.format(periods=instance.horizon, depth=height))
    others = [each for each in problems if (each.place.part, each.place.attribute) != ("node", "")]
    return found.problems + others


def _check_general(instance: Instance) -> list[Problem]:
    found = Inspection("general", 0, str, instance.sources.get("fuelplan", NO_SOURCE))
    found.not_negative("initial-stock", _("The initial stock"), instance.initial_stock)
    found.price("final-stock-value", _("The value of the final stock"), instance.final_stock_value)
    if (premium := instance.final_stock_premium) is not None:
        found.finite("final-stock-premium", _("The premium of the final stock"), premium)
        if instance.final_stock_value:
            found.error("final-stock-premium", value_and_premium())
    found.not_negative("short-penalty", _("The price on running short"), instance.short_penalty)
    if not instance.periods:
        found.source = instance.sources.get("periods", found.source)
        found.error("periods", _("There are no periods; at least one is needed."))
    return found.problems


def _check_calendar(instance: Instance) -> list[Problem]:
    found = Inspection("general", 0, str, instance.sources.get("periods", NO_SOURCE))
    calendar = instance.calendar
    if calendar and calendar.step == "month" and calendar.start.day != 1:
        message = _("The periods are months and start on {start}; expected the first of a month.")
        found.error("start", message.format(start=calendar.start.isoformat()))
    return found.problems


def _check_inherited_values(instance: Instance) -> Iterator[Problem]:
    source = instance.sources.get("defaults", NO_SOURCE)
    defaults = Inspection("defaults", 0, lambda: _("defaults"), source)
    defaults.parameters(instance.defaults)
    default_band_used = False
    for number, period in enumerate(instance.periods, start=1):
        found = Inspection("period", number, partial(period_place, number), period.source)
        found.parameters(period.values)
        values = instance.period_values(number)
        if values["stock-min"] > values["stock-max"] and _band_is_inherited(instance, number):
            if _BAND.isdisjoint(period.values):
                default_band_used = True
            else:
                found.band(values)
        yield from found.problems
    if default_band_used:
        defaults.band({**BUILT_IN_VALUES, **instance.defaults})
    yield from defaults.problems


def _check_scale(instance: Instance) -> Iterator[Problem]:
    inherited = [instance.period_values(number + 1) for number in range(instance.horizon)]
    for attribute in FLOWS:
        if odd := outlier([values[attribute] for values in inherited]):
            index, usual = odd
            source = instance.periods[index].source
            found = Inspection("period", index + 1, partial(period_place, index + 1), source)
            label = _(PARAMETERS[attribute].label)
            found.warn_of_outlier(attribute, label, inherited[index][attribute], usual)
            yield from found.problems


def _band_is_inherited(instance: Instance, period: int) -> bool:
    """Tell whether some node of the period inherits both the minimum and the maximum stock.

    Nodes that set either are checked on their own.
    """
    tree = instance.tree
    return any(_BAND.isdisjoint(tree[node_id].values) for node_id in tree.at_period(period))


def _check_risk(instance: Instance) -> list[Problem]:
    risk = instance.risk
    if risk is None:
        return []
    found = Inspection("risk", 0, lambda: _("risk"), risk.source)
    if not 0 <= risk.weight < 1:
        message = _("The risk weight is {value}; expected 0 or more, and less than 1.")
        found.error("weight", message.format(value=show_exact(risk.weight)))
    if not 0 < risk.tail <= 1:
        message = _("The tail is {value}; expected more than 0 and at most 1.")
        found.error("tail", message.format(value=show_exact(risk.tail)))
    return found.problems
