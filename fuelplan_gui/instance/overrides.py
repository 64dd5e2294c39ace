"""Figures that nodes hold themselves, and the typed figures that they leave without effect."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.market import in_force
from fuelplan_gui.instance.parameters import BUILT_IN_VALUES, PARAMETERS
from fuelplan_gui.instance.prices import follows_index
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _, show_list


@dataclass(frozen=True)
class Overridden:
    """A parameter is set for these `periods`, or in the defaults, and reaches no node there."""

    attribute: str
    # Empty for the defaults.
    periods: tuple[int, ...]


def own_figures(instance: Instance, attribute: str, period: int) -> tuple[list[float], int]:
    """Return the figures that the period's nodes hold themselves, and how many nodes it has."""
    tree = instance.tree
    held = [tree[node].values for node in tree.at_period(period)]
    return [values[attribute] for values in held if attribute in values], len(held)


def overridden_figures(instance: Instance, *, defaults_too: bool = False) -> list[Overridden]:
    """List the figures that are given for periods, and that have no effect.

    A default is there for whatever lacks a figure, so one that nothing inherits is no fault.
    `defaults_too` lists it all the same, unless it is the built-in value or some node holds it.
    """
    given = [period.values for period in instance.periods] + [instance.defaults] * defaults_too
    # Checked after every edit, so one scenario rules out nearly all before the tree is walked.
    suspects = _held_in_first_scenario(instance) & set[str]().union(*given)
    found = (
        each for name in PARAMETERS if name in suspects for each in _overridden(instance, name)
    )
    return [each for each in found if each.periods or defaults_too]


def overridden_text(instance: Instance, found: Overridden) -> str:
    label = _(PARAMETERS[found.attribute].label)
    if not found.periods:
        text = _('The default "{parameter}", {value}, has no effect: every node has another.')
        return text.format(parameter=label, value=show_exact(instance.defaults[found.attribute]))
    text = _('The "{parameter}" given for {periods} has no effect: every node there has its own.')
    return text.format(
        parameter=label, periods=show_list(map(instance.period_phrase, found.periods), 4)
    )


def price_is_overridden(instance: Instance, cargo: Cargo) -> bool:
    """Tell whether every node where a single cargo is due gives it a price of its own."""
    tree = instance.tree
    if cargo.standing or not tree.prices_in_terms(cargo.id):
        return False
    periods = (at for at in range(1, instance.horizon + 1) if at in cargo.due_periods)
    terms = [tree[node].terms_for(cargo.id) for at in periods for node in tree.at_period(at)]
    return bool(terms) and all(each and each.price is not None for each in terms)


def idle_text(instance: Instance, attribute: str) -> str:
    """Say why a parameter can have no effect wherever it is given, if that is so."""
    limit = attribute.removesuffix("-cost") + "-limit"
    if limit in PARAMETERS and not any(in_force(instance, limit)):
        text = _('"{parameter}" has no effect until "{limit}" is above 0.')
        return text.format(
            parameter=_(PARAMETERS[attribute].label), limit=_(PARAMETERS[limit].label)
        )
    if attribute == "price-index" and not follows_index(instance):
        return _("The price index has no effect until a cargo has a premium over it.")
    return ""


def _held_in_first_scenario(instance: Instance) -> set[str]:
    tree, node, held = instance.tree, ROOT, set[str]()
    while children := tree.children(node):
        node = children[0]
        held.update(tree[node].values)
    return held


def _overridden(instance: Instance, attribute: str) -> Iterator[Overridden]:
    tree, periods = instance.tree, []
    default = instance.defaults.get(attribute, BUILT_IN_VALUES[attribute])
    default_matters = default == BUILT_IN_VALUES[attribute]
    levels = zip(instance.periods, islice(tree.levels(), 1, None), strict=False)
    for number, (period, nodes) in enumerate(levels, start=1):
        held = {tree[node].values.get(attribute, math.inf) for node in nodes}
        inherited = math.inf in held
        if attribute not in period.values:
            default_matters |= inherited or default in held
        elif not inherited and held != {period.values[attribute]}:
            periods.append(number)
    if periods:
        yield Overridden(attribute, tuple(periods))
    if not default_matters and any(attribute not in each.values for each in instance.periods):
        yield Overridden(attribute, ())
