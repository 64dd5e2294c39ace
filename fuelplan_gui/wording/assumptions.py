"""All that a plan rests on, for whoever must sign it: the demand, the figures and the cargoes."""

import math
from collections.abc import Iterable

from fuelplan_gui.forecasting.paths import node_values
from fuelplan_gui.instance.assumed_prices import (
    FINAL_PREMIUM,
    FINAL_VALUE,
    PRICE_LABELS,
    assumed_prices,
)
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.edits.three_outcomes import outcomes_of
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import PARAMETERS, UnitKind
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import (
    _,
    ngettext,
    show_amount,
    show_date,
    show_list,
    show_number,
    show_percent,
    with_unit,
)
from fuelplan_gui.wording.figures import periods_text
from fuelplan_gui.wording.findings.section import Section
from fuelplan_gui.wording.offers import price_text, repetition, with_supplier


def demand_sentences(instance: Instance) -> list[str]:
    """Say where the tree's demands come from."""
    count = instance.tree.width(instance.horizon)
    size = ngettext(
        "The tree has {count} scenario, up to {period}.",
        "The tree has {count} scenarios, up to {period}.",
        count,
    ).format(count=show_number(count), period=instance.period_phrase(instance.horizon))
    history, recipe = instance.history, instance.recipe
    if outcomes := outcomes_of(instance):
        text = _("It was built from these thermal demands, which the planner entered: {outcomes}.")
        demands = (
            f"{each.name} {show_amount(each.demand, instance.volume_unit)}"
            for each in outcomes.outcomes
        )
        return [size, text.format(outcomes=show_list(demands))]
    if not (history and recipe and instance.tree_is_from_recipe()):
        return [size, _("Its demands and their chances were entered by the planner.")]
    first, last = history.period_phrase(0), history.period_phrase(len(history.values) - 1)
    if recipe.latest is None:
        text = _("It was built from the history of {first} to {last}, for an average year.")
    else:
        text = _("It was built from the history of {first} to {last}, and starts from a latest "
                 "value of {latest}.")  # fmt: skip
    sentences = [size, text.format(first=first, last=last, latest=show_number(recipe.latest or 0))]
    if recipe.hydro:
        text = _("The history is of inflows, and thermal demand is {a} less {b} for each unit of "
                 "inflow.")  # fmt: skip
        sentences.append(text.format(a=show_number(recipe.hydro.a), b=show_number(recipe.hydro.b)))
    if recipe.capacity:
        text = _("The plants burn at most {volume} in a period.")
        sentences.append(text.format(volume=show_amount(recipe.capacity, instance.volume_unit)))
    return sentences


def figures_section(instance: Instance) -> Section:
    """List each figure that is in use, with its range where it differs between nodes."""
    assumed = assumed_prices(instance)

    def row(label: str, values: Iterable[float], kind: UnitKind, name: str = "") -> list[str]:
        source = _("assumed, not entered") if name in assumed else ""
        return [label, _range_text(values, instance.unit(kind)), source]

    rows = [row(_("Stock today"), [instance.initial_stock], "volume")]
    for name, parameter in PARAMETERS.items():
        values = [each for at, each in node_values(instance, name).items() if at != ROOT]
        if set(values) != {parameter.default}:
            rows.append(row(_(parameter.label), values, parameter.unit, name))
    premium = instance.final_stock_premium
    name = FINAL_VALUE if premium is None else FINAL_PREMIUM
    final = instance.final_stock_value if premium is None else premium
    rows.append(row(_(PRICE_LABELS[name]), [final], "price", name))
    if instance.short_penalty:
        rows.append(row(_("Price on running short"), [instance.short_penalty], "price"))
    sentences = []
    if (risk := instance.risk) and risk.weight:
        text = _("The plan gives a weight of {weight} to the worst {share} of the scenarios.")
        sentences = [text.format(weight=show_percent(risk.weight), share=show_percent(risk.tail))]
    return Section(_("Figures"), sentences, [[_("Item"), _("Value"), _("Note")], *rows], 3)


def cargoes_section(instance: Instance) -> Section:
    headings = [
        _("Cargo"),
        _("Due"),
        with_unit(_("Volume"), instance.volume_unit),
        with_unit(_("Price"), instance.unit("price")),
        _("Terms"),
    ]
    rows = [
        [
            with_supplier(cargo.id, cargo.supplier),
            _due_text(instance, cargo),
            " / ".join(map(show_number, cargo.volumes)),
            price_text(cargo),
            "; ".join(_terms(instance, cargo)),
        ]
        for cargo in instance.cargoes
    ]
    rules = [
        f"{rule.sentence(instance.volume_unit, instance.currency)}." for rule in instance.rules
    ]
    if instance.tree.with_terms():
        rules.append(_("Some outcomes have their own prices for these cargoes."))
    return Section(_("Cargoes"), rules, [headings, *rows] if rows else [], len(headings))


def _range_text(values: Iterable[float], unit: str) -> str:
    """An infinite price or limit stands for none."""
    ordered = sorted(set(values))
    low, high = (
        show_number(x, 0 if abs(x) >= 1000 and len(ordered) > 1 else 3)
        if math.isfinite(x)
        else _("none")
        for x in (ordered[0], ordered[-1])
    )
    text = low if len(ordered) == 1 else _("{low} to {high}").format(low=low, high=high)
    return f"{text} {unit}".rstrip()


def _due_text(instance: Instance, cargo: Cargo) -> str:
    if cargo.arrives:
        return show_date(cargo.arrives)
    # A standing offer's first cargoes are not there if their order dates have passed.
    text = instance.period_name(next(iter(cargo.offer_periods(instance.horizon)), cargo.period))
    if cargo.last_period not in (None, cargo.period):
        text = _("{low} to {high}").format(
            low=text, high=instance.period_phrase(cargo.last_period or 0)
        )
    return ", ".join(filter(None, [text, repetition(instance, cargo.every)]))


def _terms(instance: Instance, cargo: Cargo) -> list[str]:
    def charge(cost: float, fee: float) -> str:
        parts = [show_amount(cost, instance.unit("price"))] if cost or not fee else []
        return " + ".join(parts + [show_amount(fee, instance.currency)] * bool(fee))

    terms = [_("export")] * (cargo.sign < 0)
    terms += [_("already committed")] * cargo.committed + [_("required")] * cargo.required
    if cargo.ships > 1:
        terms.append(_("up to {count} ships").format(count=cargo.ships))
    if not cargo.committed and (lead := _ahead(instance, cargo.lead_time, cargo.lead_days)):
        terms.append(_("ordered {time} ahead").format(time=lead))
    if cargo.cancel and not cargo.rights_lapsed:
        cost = charge(cargo.cancel.cost, cargo.cancel.fee)
        terms.append(_("can be cancelled for {cost}").format(cost=cost))
    if cargo.delays and not cargo.rights_lapsed:
        costs = show_list(charge(each.cost, each.fee) for each in cargo.delays)
        terms.append(_("can be delayed for {cost}").format(cost=costs))
    if (cargo.cancel or cargo.delays) and (
        notice := _ahead(instance, cargo.notice, cargo.notice_days)
    ):
        terms.append(_("notice of {time}").format(time=notice))
    if cargo.tolerance:
        terms.append(_("tolerance of {share}").format(share=show_percent(cargo.tolerance)))
    if cargo.fee:
        terms.append(_("fee of {cost}").format(cost=show_amount(cargo.fee, instance.currency)))
    return terms


def _ahead(instance: Instance, periods: int | None, days: int | None) -> str:
    if days is not None:
        return ngettext("{count} day", "{count} days", days).format(count=days)
    return periods_text(instance, periods) if periods else ""
