"""The inputs that a sweep can vary, by the names that `--vary` takes."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from fuelplan_gui.analysis.contract_inputs import cargo_inputs, rule_inputs
from fuelplan_gui.analysis.single_paths import DEMANDS
from fuelplan_gui.analysis.varying import Input, factor_label, times, with_nodes
from fuelplan_gui.instance.instance import Instance, Risk
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import exact, from_exact, show_exact
from fuelplan_gui.instance.spelling import with_suggestion
from fuelplan_gui.instance.tree import ROOT, path_text
from fuelplan_gui.language import _, show_percent

DEFAULT_TAIL = 0.1


def inputs_of(instance: Instance) -> dict[str, Input]:
    """Give the inputs that the study uses.

    `find_input` also knows the others, and the probabilities after the first period.
    """
    return {name: each for name, each in _every_input(instance).items() if each.in_use}


def _every_input(instance: Instance) -> dict[str, Input]:
    tree = instance.tree
    found = [
        *_general(instance),
        *(each for cargo in instance.cargoes for each in cargo_inputs(instance, cargo)),
        *rule_inputs(instance),
        *_parameters(instance),
        *(_probability(instance, child) for child in tree.children(ROOT) if tree.width(1) > 1),
        *_risk(instance),
    ]
    return {each.name: each for each in found}


def find_input(instance: Instance, name: str) -> Input:
    known = _every_input(instance)
    if name in known:
        return known[name]
    path, _dot, attribute = name.rpartition(".")
    if attribute == "probability" and (node_id := instance.tree.find(path.split("/"))):
        if len(instance.tree.children(instance.tree.parent(node_id))) == 1:
            message = _("{path} is an only branch, so its probability is always 1.")
            raise InputError(message.format(path=path))
        return _probability(instance, node_id)
    message = _('"{name}" cannot be varied.').format(name=name)
    raise InputError(with_suggestion(message, name, known))


def _general(instance: Instance) -> Iterator[Input]:
    yield Input(
        "initial-stock",
        _("Initial stock"),
        "volume",
        instance.initial_stock,
        lambda old, value: replace(old, initial_stock=value),
    )
    yield Input("demand-scale", _("All demand (factor)"), "factor", 1, partial(_scale, DEMANDS))
    yield Input(
        "final-stock-value",
        _("Value of the final stock"),
        "price",
        instance.final_stock_value,
        lambda old, value: replace(old, final_stock_value=value, final_stock_premium=None),
        in_use=instance.final_stock_premium is None,
    )
    yield Input(
        "short-penalty",
        _("Price on running short"),
        "price",
        instance.short_penalty,
        lambda old, value: replace(old, short_penalty=value),
        in_use=instance.short_penalty != 0,
    )
    if instance.final_stock_premium is not None:
        yield Input(
            "final-stock-premium",
            _("Premium of the final stock"),
            "price",
            instance.final_stock_premium,
            lambda old, value: replace(old, final_stock_premium=value),
        )


def _parameters(instance: Instance) -> Iterator[Input]:
    tree = instance.tree
    set_apart = {name for each in tree.walk() for name in tree[each].values}
    set_apart.update(name for period in instance.periods for name in period.values)
    for name, parameter in PARAMETERS.items():
        label, caution = _(parameter.label), ""
        if name in set_apart:
            label = _("{parameter} (default)").format(parameter=_(parameter.label))
            caution = _(
                "Periods and nodes with a value of their own keep it: only the default changes. "
                'To change them all, vary "{label}" ({name}).'
            ).format(label=factor_label(_(parameter.label)), name=f"{name}-scale")
        value = instance.defaults.get(name, parameter.default)
        given, put = name in set_apart or name in instance.defaults, partial(_put_default, name)
        # A curve given period by period has no default worth varying.
        listed = not parameter.optional or name in instance.defaults
        yield Input(name, label, parameter.unit, value, put, caution, listed)
        if given and parameter.unit != "count":
            label = factor_label(_(parameter.label))
            yield Input(f"{name}-scale", label, "factor", 1, partial(_scale, (name,)))
        if given and name == "price-index":
            yield Input(f"{name}-shift", _("Price index (added to all)"), "price", 0, _shift_index)


def _put_default(name: str, old: Instance, value: float) -> Instance:
    return replace(old, defaults={**old.defaults, name: value})


def _scale(names: tuple[str, ...], old: Instance, factor: float) -> Instance:
    return _wherever_given(names, old, lambda figure: times(figure, factor))


def _shift_index(old: Instance, amount: float) -> Instance:
    """The whole curve moves, by the same amount wherever it is given."""
    return _wherever_given(("price-index",), old, lambda at: float(exact(at) + exact(amount)))


def _wherever_given(
    names: tuple[str, ...], old: Instance, change: Callable[[float], float]
) -> Instance:
    def changed(values: Mapping[str, float]) -> dict[str, float]:
        return {key: change(each) if key in names else each for key, each in values.items()}

    periods = tuple(replace(period, values=changed(period.values)) for period in old.periods)
    new = replace(old, defaults=changed(old.defaults), periods=periods)
    return with_nodes(new, lambda node: replace(node, values=changed(node.values)))


def _probability(instance: Instance, node_id: int) -> Input:
    tree = instance.tree
    path = path_text(tree.path(node_id))
    return Input(
        f"{path}.probability",
        _("Probability of {path}").format(path=path),
        "share",
        float(tree.child_shares(tree.parent(node_id))[node_id]),
        partial(_put_probability, node_id),
        _("The other branches share what is left, in the proportions that they have now."),
    )


def _put_probability(node_id: int, old: Instance, value: float) -> Instance:
    if not 0 < value < 1:
        message = _("The probability is {value}; expected more than 0 and less than 1.")
        raise InputError(message.format(value=show_exact(value)))
    new = old.copy()
    shares = old.tree.child_shares(old.tree.parent(node_id))
    others = sum(shares.values()) - shares[node_id]
    for sibling, share in shares.items():
        given = value if sibling == node_id else from_exact(share / others * (1 - exact(value)))
        new.tree[sibling] = replace(new.tree[sibling], probability=given)
    return new


def risk_of(instance: Instance) -> Risk:
    return instance.risk or Risk(0.0, DEFAULT_TAIL)


def _risk(instance: Instance) -> Iterator[Input]:
    risk = risk_of(instance)
    no_tail = _("The study has no risk term, so the tail is taken as the worst {share}.")
    yield Input(
        "risk-weight",
        _("Risk weight"),
        "share",
        risk.weight,
        lambda old, value: replace(old, risk=replace(risk_of(old), weight=value)),
        "" if instance.risk else no_tail.format(share=show_percent(risk.tail)),
    )
    yield Input(
        "risk-tail",
        _("Risk tail"),
        "share",
        risk.tail,
        lambda old, value: replace(old, risk=replace(risk_of(old), tail=value)),
        "" if risk.weight else _("The tail has no effect while the risk weight is 0."),
    )
