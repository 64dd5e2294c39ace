"""Inserting and removing periods. Cargoes stay with their periods, and the tree stays whole.

At either end of a calendar the other periods keep their dates. In the middle, the later ones move.
"""

from dataclasses import replace

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.edits.calendar_edits import new_dated_names, with_days_in_periods
from fuelplan_gui.instance.edits.cargo_edits import Removal, delete_cargoes, follow_names, spliced
from fuelplan_gui.instance.edits.steps import Reparent, SetFields, Step
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import refuse_above_limits
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import REST
from fuelplan_gui.instance.tree import Node, ScenarioTree
from fuelplan_gui.language import _, ngettext, show_list, show_number


def add_period(instance: Instance, *, repeat: bool = False) -> list[Step]:
    """Add a last period.

    Each leaf gets one outcome, or with `repeat` the same outcomes as its parent has.
    """
    tree, last = instance.tree, instance.horizon
    if not (repeat and last):
        return insert_period(instance, last + 1)
    refuse_above_limits(nodes=len(tree) + repeated_width(instance), periods=last + 1)
    families, new, ids = {}, {}, tree.unused_ids()
    for parent in tree.at_period(last - 1):
        leaves = tree.children(parent)
        nodes = [tree[leaf] for leaf in leaves]
        outcomes = [Node(node.name, node.probability, node.values) for node in nodes]
        for leaf in leaves:
            if not tree.children(leaf):
                added = {next(ids): outcome for outcome in outcomes}
                families[leaf] = list(added)
                new.update(added)
    return [
        SetFields({"periods": (*instance.periods, instance.new_period(last))}),
        Reparent(families, new),
    ]


def repeated_width(instance: Instance) -> int:
    """Count the scenarios that there would be after repeating the last period's branches."""
    tree = instance.tree
    return sum(len(tree.children(parent)) ** 2 for parent in tree.at_period(instance.horizon - 1))


def insert_period(instance: Instance, number: int) -> list[Step]:
    """Insert a period with that number, in which every scenario has one certain outcome."""
    tree = instance.tree
    added = instance.new_period(number - 1)
    periods = (*instance.periods[: number - 1], added, *instance.periods[number - 1 :])
    appending = number > instance.horizon
    deepest = instance.horizon if appending else max(instance.horizon, tree.height())
    refuse_above_limits(nodes=len(tree) + tree.width(number - 1), periods=deepest + 1)
    # A cargo or a node that lay past the end was waiting for this period.
    cargoes = tuple(c if appending else _opened(c, number) for c in instance.cargoes)
    families, new, outcome = {}, {}, Node(_("average"), REST)
    for parent, node_id in zip(tree.at_period(number - 1), tree.unused_ids(), strict=False):
        children = tree.children(parent)
        if not (appending and children):
            families[parent], families[node_id], new[node_id] = [node_id], children, outcome
    calendar = instance.calendar
    if calendar and number == 1 and not appending:
        calendar = calendar.moved(-1)
    cargoes = with_days_in_periods(cargoes, calendar)
    after = replace(instance, periods=periods, cargoes=cargoes, calendar=calendar)
    names = new_dated_names(instance, after, lambda period: period + (period >= number))
    fields = SetFields({"periods": periods, "cargoes": cargoes, "calendar": calendar})
    return [fields, *follow_names(instance, names).steps, Reparent(families, new)]


def remove_period(instance: Instance, number: int) -> Removal:
    """Remove a period.

    Where the tree branches in that period, what follows the likeliest outcome is kept.
    """
    if instance.horizon < 2:
        raise InputError(_("This is the only period, and at least one is needed."))
    due = [
        index
        for index, cargo in enumerate(instance.cargoes)
        if cargo.period == number and _is_due_once(cargo)
    ]
    kept = [cargo for index, cargo in enumerate(instance.cargoes) if index not in due]
    calendar, is_last = instance.calendar, number == instance.horizon
    after = replace(
        instance,
        periods=spliced(instance.periods, number - 1),
        cargoes=tuple(c if c.standing and is_last else _closed(c, number) for c in kept),
        calendar=calendar.moved(1) if calendar and number == 1 else calendar,
    )
    after.cargoes = with_days_in_periods(after.cargoes, after.calendar)
    fields = {name: getattr(after, name) for name in ("periods", "cargoes", "calendar")}
    names = new_dated_names(
        instance, after, lambda at: None if at == number else at - (at > number)
    )
    deletion = delete_cargoes(instance, set(due), names)
    level = _remove_level(instance.tree, number)
    losses = list(level.losses)
    if calendar and number > 1 and not is_last:
        message = _("The later periods and their cargoes move earlier: {later} becomes {period}.")
        later, period = calendar.phrase(number + 1), calendar.phrase(number)
        losses.append(message.format(later=later, period=period))
    if due:
        message = _("The cargoes due in it are deleted: {cargoes}.")
        losses.append(message.format(cargoes=show_list(instance.cargoes[at].id for at in due)))
    if narrowed := [
        cargo.id for cargo in kept if not cargo.standing and number in cargo.due_periods
    ]:
        message = _("These windows become one period shorter: {cargoes}.")
        losses.append(message.format(cargoes=show_list(narrowed)))
    return Removal([*deletion.steps, SetFields(fields), *level.steps], losses + deletion.losses)


def resize_periods(instance: Instance, horizon: int) -> list[Step]:
    """Only the list of periods, for an edit that brings its own tree."""
    refuse_above_limits(periods=horizon)
    added = (instance.new_period(instance.horizon),) * (horizon - instance.horizon)
    return [SetFields({"periods": (*instance.periods[:horizon], *added)})]


def _remove_level(tree: ScenarioTree, number: int) -> Removal:
    families, dropped = {}, []
    for parent in tree.at_period(number - 1):
        if shares := tree.child_shares(parent):
            # A finished branch is worth more than a likelier one that stops here.
            kept = max(shares, key=lambda child: (bool(tree.children(child)), shares[child]))
            families[parent] = tree.children(kept)
            dropped += [child for child in shares if child != kept]
    later = sum(map(len, tree.levels(dropped))) - len(dropped)
    losses = []
    if width := tree.width(number):
        message = ngettext("Its {count} node is deleted.", "Its {count} nodes are deleted.", width)
        losses.append(message.format(count=show_number(width)))
    if later:
        message = ngettext(
            "Only what follows its likeliest outcomes is kept: {count} later node is deleted.",
            "Only what follows its likeliest outcomes is kept: {count} later nodes are deleted.",
            later,
        )
        losses.append(message.format(count=show_number(later)))
    return Removal([Reparent(families)], losses)


def _opened(cargo: Cargo, number: int) -> Cargo:
    last = cargo.last_period
    return replace(
        cargo,
        period=cargo.period + (cargo.period >= number),
        last_period=None if last is None else last + (last >= number),
    )


def _is_due_once(cargo: Cargo) -> bool:
    if cargo.every:
        return cargo.last_period is not None and cargo.last_period < cargo.period + cargo.every
    return len(cargo.due_periods) < 2


def _closed(cargo: Cargo, number: int) -> Cargo:
    if cargo.every:
        first, end = cargo.period + cargo.every * (cargo.period == number), cargo.last_period
        return replace(
            cargo, period=first - (first > number), last_period=end and end - (end >= number)
        )
    period, last = cargo.period - (cargo.period > number), cargo.last_period
    if last is not None and last >= number:
        last = last - 1 if last - 1 != period else None
    return replace(cargo, period=period, last_period=last)
