"""A table of offers, or of prices alone, taken into a study, with an account of what it did."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.tables.cargo_dates import CargoDates, DateChoices
from fuelplan_gui.formats.tables.cargo_table import FIELDS, check_cargo_columns, read_cargoes
from fuelplan_gui.formats.tables.cargo_units import UNIT_KINDS, unit_questions
from fuelplan_gui.formats.tables.headings import words
from fuelplan_gui.formats.tables.questions import Question, asking
from fuelplan_gui.formats.tables.table import IGNORED, Table
from fuelplan_gui.instance.checks.contract_checks import price_and_premium
from fuelplan_gui.instance.edits.cargo_edits import is_award, with_award
from fuelplan_gui.instance.edits.offer_updates import OfferUpdate, merge_offers, update_prices
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import Place, Problem, errors_in
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.rules import Rule
from fuelplan_gui.language import _, ngettext, show_list

Quantity = Literal["offered", "bought"]

# The columns of a price list. With no others, a row could not be a cargo.
_PRICE_LIST = {"id", "price", "premium", "period", "direction", "supplier", "arrives", IGNORED}
_BOUGHT_WORDS = {"committed", "fixed", "comprometido"}


@dataclass(frozen=True)
class CargoChoices:
    """What the user said about a table of cargoes.

    `drop_others` removes the offers that are not in the table. `quantity` says what a bare
    "Quantity" is, `award` how many of the offers may be ordered, and `factors` converts columns,
    by their index. Where one of these three is called for and missing, there is a warning, or
    with `must_answer` an error.
    """

    dates: DateChoices = field(default_factory=DateChoices)
    drop_others: bool = False
    replace_purchases: bool = False
    quantity: Quantity | None = None
    award: int | Literal["any"] | None = None
    factors: Mapping[int, float] = field(default_factory=dict)
    must_answer: bool = False


def import_cargoes(
    instance: Instance, table: Table, choices: CargoChoices
) -> tuple[Instance, list[Problem]]:
    """Give a copy of the study with the table's cargoes, and the warnings."""
    price_list = _is_price_list(instance, table)
    names = _names(table, tell_apart=not price_list)
    rules = instance.rules
    if price_list:
        update = _prices(instance, table, choices)
        changed = _("These have new prices: {cargoes}.")
    else:
        check_cargo_columns(table)
        _settle_units(instance, table, choices)
        unbuilt = len(instance.tree) <= instance.tree.height()
        dates = CargoDates(table, instance, choices.dates, grow=unbuilt)
        instance, due = dates.instance, _within_horizon(table, dates)
        offered = _are_offered(table, choices)
        read = zip(due, read_cargoes(table, dates, due, offered=offered), strict=True)
        offers = [replace(cargo, id=names[row]) for row, cargo in read]
        update = merge_offers(
            instance,
            offers,
            drop_others=choices.drop_others,
            replace_purchases=choices.replace_purchases,
        )
        rules = _with_award(_without_old_awards(table, rules, update), table, update, choices)
        changed = _("These take the place of cargoes of the same name: {cargoes}.")
    # What became of purchases matters most, so it is said first.
    warnings = [*_account(instance, update, changed), *table.finish()]
    return replace(instance, cargoes=update.cargoes, rules=rules), warnings


def _names(table: Table, *, tell_apart: bool) -> dict[int, str]:
    """Name each row. Rows that share a name are told apart by their dates or suppliers."""
    key = "id" if table.columns("id") else "supplier"
    given = {row: table.text(row, key) for row in table.rows if table.columns(key)}
    names, counts = dict(given), Counter(given.values())
    for name in (name for name, count in counts.items() if name and count > 1 and tell_apart):
        names |= _told_apart(table, name, [row for row in given if given[row] == name], key)
    rows: dict[str, int] = {}
    for row, name in names.items():
        if not name:
            table.error(_("The cargo has no name."), row, key)
        elif rows.setdefault(name, row) != row:
            table.error(_("It is also in row {row}.").format(row=rows[name]), row, key)
    if renamed := [name for row, name in names.items() if name != given[row]]:
        message = _("Some rows share a name, so these are told apart: {cargoes}.")
        table.warn(message.format(cargoes=show_list(renamed)))
    return names


def _told_apart(table: Table, name: str, rows: list[int], named_by: str) -> dict[int, str]:
    for keys in (["period"], ["arrives"], ["supplier"], ["supplier", "period"]):
        marks = [" ".join(table.text(row, key) for key in keys).strip() for row in rows]
        if all(marks) and len(set(marks)) == len(rows):
            return {row: f"{name} ({mark})" for row, mark in zip(rows, marks, strict=True)}
    # A supplier may make several offers. A name that comes twice may be a row entered twice.
    numbered = enumerate(rows, start=1) if named_by == "supplier" else ()
    return {row: f"{name} {number}" for number, row in numbered}


def _ask(table: Table, choices: CargoChoices, question: Problem) -> None:
    table.problems.append(replace(question, severity="error") if choices.must_answer else question)


def _settle_units(instance: Instance, table: Table, choices: CargoChoices) -> None:
    for question in unit_questions(table, instance):
        if question.column not in choices.factors:
            unconverted = "" if choices.must_answer else _("They are read as they stand.")
            _ask(
                table,
                choices,
                replace(question, message=f"{question.message} {unconverted}".strip()),
            )
    for column, factor in choices.factors.items():
        if table.mapping.get(column) not in UNIT_KINDS:
            message = _("This column holds no volumes or money, so it cannot be converted.")
            table.error(message, table.header_row, column)
        elif factor != 1:
            message = _("The figures of {heading} are multiplied by {factor}.")
            heading = quoted(table.full_heading(column))
            table.warn(message.format(heading=heading, factor=show_exact(factor)))
    table.factors = choices.factors


def says_bought(heading: str) -> bool:
    """Tell "Committed volume" from a bare "Quantity"."""
    return not _BOUGHT_WORDS.isdisjoint(words(heading))


def _are_offered(table: Table, choices: CargoChoices) -> bool:
    """Tell whether the volumes are on offer. Under a bare "Quantity" only the user knows."""
    column = table.column("volume")
    heading = table.headings.get(-1 if column is None else column, "")
    if column is None or says_bought(heading):
        return False
    unsaid = any(
        table.cell(row, column) is not None and table.cell(row, "committed") is None
        for row in table.rows
    )
    mapped = column in table.choices.columns and not choices.must_answer
    if choices.quantity or not unsaid or mapped:
        return choices.quantity == "offered"
    if choices.must_answer:
        message = _("Say whether the figures under {heading} are on offer or already bought.")
    else:
        message = _("The figures under {heading} are taken as already bought, not as offers.")
    text = message.format(heading=quoted(heading))
    problem = table.grid.problem("warning", text, table.header_row, column)
    _ask(table, choices, asking(problem, "quantity"))
    # While the question is open, the rows are read as offers, so that the award is asked about too.
    return choices.must_answer


def _with_award(
    rules: tuple[Rule, ...], table: Table, update: OfferUpdate, choices: CargoChoices
) -> tuple[Rule, ...]:
    offers = [c for c in update.listed if not (c.committed or c.required or c.standing)]
    names = [cargo.id for cargo in offers]
    if isinstance(choices.award, int):
        if not names:
            table.warn(_("The table has no optional offers, so no award is limited."))
        return with_award(rules, names, choices.award) if names else rules
    limited = any(is_award(rule) and set(names) <= set(rule.cargoes) for rule in rules)
    readable = all(isinstance(each, Question) for each in errors_in(table.problems))
    if choices.award is not None or len(offers) < 2 or limited or not readable:
        return rules
    # A tender names its suppliers, or has one quantity for each offer.
    tender = table.columns("supplier") or (table.columns("volume") and not table.columns("sizes"))
    if tender and choices.must_answer:
        message = _("Say how many of the {count} offers may be awarded.")
        problem = Problem("error", Place(), message.format(count=len(offers)))
        table.problems.append(asking(problem, "award"))
    elif tender or len({(cargo.period, cargo.direction) for cargo in offers}) == 1:
        message = _("Nothing limits how many of the {count} offers are awarded.")
        problem = Problem("warning", Place(), message.format(count=len(offers)))
        table.problems.append(asking(problem, "award"))
    return rules


def _without_old_awards(
    table: Table, rules: Sequence[Rule], update: OfferUpdate
) -> tuple[Rule, ...]:
    """The award of a tender goes when all its offers go."""
    gone = [r for r in rules if is_award(r) and r.events and set(r.cargoes) <= set(update.dropped)]
    for rule in gone:
        table.warn(_('The rule "{rule}" is deleted.').format(rule=rule.sentence()))
    return tuple(rule for rule in rules if rule not in gone)


def _is_price_list(instance: Instance, table: Table) -> bool:
    if not instance.cargoes or not set(table.mapping.values()) <= _PRICE_LIST:
        return False
    names = {cargo.id for cargo in instance.cargoes}
    known = (table.text(row, "id") in names for row in table.rows)
    return table.column("period") is None or any(known)


def _prices(instance: Instance, table: Table, choices: CargoChoices) -> OfferUpdate:
    table.check_columns(FIELDS, ("id",) if table.columns("premium") else ("id", "price"))
    _settle_units(instance, table, choices)
    table.warn(_("The table gives no sizes or volumes, so only its prices are read."))
    prices, premiums = {}, {}
    for row in table.rows:
        price, premium = table.number(row, "price"), table.number(row, "premium")
        if price is not None and premium is not None:
            table.error(price_and_premium(), row, "premium")
        elif price is not None:
            prices[table.text(row, "id")] = price
        elif premium is not None:
            premiums[table.text(row, "id")] = premium
    table.finish()
    given = {*prices, *premiums}
    if unpriced := [name for row in table.rows if (name := table.text(row, "id")) not in given]:
        message = _("These have no price in the table, and keep theirs: {cargoes}.")
        table.warn(message.format(cargoes=show_list(unpriced)))
    update = update_prices(instance, prices, premiums, replace_purchases=choices.replace_purchases)
    if len(update.unknown) == len(given):
        table.error(_("No row has a price for a cargo of the study. A new cargo needs a period "
                      "and its sizes or volume."))  # fmt: skip
    return update


def _within_horizon(table: Table, dates: CargoDates) -> dict[int, range | None]:
    """Give when each row is due, leaving out those that are past or, if so chosen, too late."""
    found: dict[int, range | None] = {}
    past, later = [], []
    for row in table.rows:
        due, until = dates.due(row), dates.periods(row, "last-period")
        late = due and due[0] > dates.instance.horizon and dates.is_date(row, "period")
        if table.cell(row, "every") is not None and not (until and until[-1] < 1):
            # A standing offer may have begun long ago, or begin past the horizon.
            found[row] = due
        elif due and (until or due)[-1] < 1 and due[-1] < 1:
            past.append(row)
        elif late and dates.choices.skip_later:
            later.append(row)
        elif late:
            table.ask(dates.not_a_period(dates.text(row, "period")), "skip-later", row, "period")
        else:
            found[row] = due and range(max(1, due[0]), max(1, due[-1]) + 1)
    for rows, message in (
        (past, _("These are due before the first period, and are left out: {cargoes}.")),
        (later, _("These are due after the last period, and are left out: {cargoes}.")),
    ):
        if rows:
            named = (f"{table.text(at, 'id')} ({dates.text(at, 'period')})" for at in rows)
            table.warn(message.format(cargoes=show_list(named)))
    if len(past) + len(later) == len(table.rows):
        row = table.rows[0]
        table.error(dates.not_a_period(dates.text(row, "period")), row, "period")
    return found


def _account(instance: Instance, update: OfferUpdate, changed: str) -> Iterator[Problem]:
    purchases = {cargo.id for cargo in instance.cargoes if cargo.committed}
    if update.kept:
        message = ngettext(
            "{cargoes} is already committed, and is kept as it is.",
            "{cargoes} are already committed, and are kept as they are.",
            len(update.kept),
        )
        yield asking(_warning(message, update.kept), "replace-purchases")
    if undone := [name for name in update.changed + update.dropped if name in purchases]:
        told = _warning(_("These were committed, and are replaced or removed: {cargoes}."), undone)
        yield asking(told, "replace-offers") if purchases & set(update.dropped) else told
    indexed = {cargo.id for cargo in instance.cargoes if cargo.premium is not None}
    unindexed = [c.id for c in update.cargoes if c.id in indexed and c.premium is None]
    for message, names in (
        (changed, update.changed),
        (_("These are not in the table, and are removed: {cargoes}."), update.dropped),
        (_("These are not in the study, and are left out: {cargoes}."), update.unknown),
        (_("These belong to a standing offer, and are left out: {cargoes}."), update.dated),
        (_("These followed the price index, and now have a fixed price: {cargoes}."), unindexed),
    ):
        if offers := [name for name in names if name not in purchases]:
            yield _warning(message, offers)
    nodes = (instance.tree[node_id] for node_id in instance.tree.walk())
    priced = {terms.cargo for node in nodes for terms in node.terms if terms.price is not None}
    if overridden := [name for name in update.changed if name in priced]:
        message = _("Some nodes have their own price for these, which still holds: {cargoes}.")
        yield _warning(message, overridden)


def _warning(message: str, names: Sequence[str]) -> Problem:
    return Problem("warning", Place(), message.format(cargoes=show_list(names)))
