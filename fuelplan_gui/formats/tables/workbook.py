"""The whole instance as a workbook, which is also the template. It never refuses."""

from collections.abc import Iterator, Mapping, Sequence

from fuelplan_gui.formats.numbers import has_two_readings
from fuelplan_gui.formats.tables import headings, history_sheets, record_sheets
from fuelplan_gui.formats.tables.headings import Field, title_of
from fuelplan_gui.formats.tables.node_paths import spell_paths
from fuelplan_gui.formats.tables.sheets import MAX_CELL_LENGTH, Sheet, Value, to_xlsx
from fuelplan_gui.formats.tables.what_if_sheet import WHAT_IF_FIELDS, what_if_rows
from fuelplan_gui.formats.xml_attributes import FORMAT_VERSION, assumed_text
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.quantity import Quotient, number_text
from fuelplan_gui.language import _

Row = Mapping[str, Value]

_COLUMNS = {
    "general": headings.SETTING_FIELDS,
    "defaults": headings.SETTING_FIELDS,
    "periods": headings.PERIOD_FIELDS,
    "cargoes": headings.CARGO_FIELDS,
    "rules": headings.RULE_FIELDS,
    "tree": headings.NODE_FIELDS,
    "terms": headings.TERMS_FIELDS,
    "history": history_sheets.HISTORY_FIELDS,
    "recipe": headings.SETTING_FIELDS,
    "what-ifs": WHAT_IF_FIELDS,
    "outcomes": record_sheets.OUTCOME_FIELDS,
    **record_sheets.RECORD_FIELDS,
}
_TYPED_AS_TEXT = {"id", "label", "path", "probability", "sizes", "delay-periods", "supplier"}
# Escaping can make a character seven long.
_NOTES_A_ROW = MAX_CELL_LENGTH // 7


def to_workbook(instance: Instance) -> bytes:
    tree, paths = instance.tree, spell_paths(instance.tree)
    rows: dict[str, Sequence[Row]] = {
        "general": list(_general(instance)),
        "defaults": [
            _setting(field, instance.defaults.get(field.key)) for field in headings.PARAMETER_FIELDS
        ],
        "periods": [
            {"period": number, "label": period.label, **period.values}
            for number, period in enumerate(instance.periods, start=1)
        ],
        "cargoes": [cargo_row(cargo) for cargo in instance.cargoes],
        "rules": list(_rules(instance)),
        "tree": [
            {"path": path, "probability": tree[key].probability, **tree[key].values}
            for key, path in paths.items()
        ],
        "terms": [
            {"path": path, "id": each.cargo, "price": each.price, "cancel-cost": each.cancel_cost}
            for key, path in paths.items()
            for each in tree[key].terms
        ],
    }
    if instance.history:
        rows["history"] = list(history_sheets.history_rows(instance.history))
    if instance.recipe:
        values = history_sheets.recipe_values(instance.recipe, instance.history)
        rows["recipe"] = [_setting(f, values[f.key]) for f in history_sheets.RECIPE_SETTINGS]
    if instance.what_ifs:
        rows["what-ifs"] = list(what_if_rows(instance.what_ifs))
    rows |= record_sheets.record_rows(instance)
    return to_xlsx([*(_sheet(key, each) for key, each in rows.items()), _guide()])


def _sheet(key: str, rows: Sequence[Row]) -> Sheet:
    fields = [
        field
        for field in _COLUMNS[key]
        if field.key not in headings.RARELY_USED
        or any(row.get(field.key) is not None for row in rows)
    ]
    return Sheet(
        title_of(key, headings.SHEETS),
        [field.title() for field in fields],
        [[_exactly(row.get(field.key)) for field in fields] for row in rows],
        text_columns=[index for index, field in enumerate(fields) if field.key in _TYPED_AS_TEXT],
    )


def _exactly(value: Value) -> Value:
    return number_text(value) if isinstance(value, Quotient) else value


def _setting(field: Field, value: Value) -> Row:
    return {"setting": field.title(), "value": value, "meaning": _(field.help)}


def _general(instance: Instance) -> Iterator[Row]:
    notes, risk, calendar = instance.notes, instance.risk, instance.calendar
    values: dict[str, Sequence[Value]] = {
        "name": [instance.name],
        "initial-stock": [instance.initial_stock],
        "final-stock-value": [_fixed(instance.final_stock_value, instance.final_stock_premium)],
        "final-stock-premium": [instance.final_stock_premium],
        "start": [calendar.start.isoformat() if calendar else None],
        "step": [title_of(calendar.step, headings.STEP_WORDS) if calendar else None],
        "volume-unit": [instance.volume_unit],
        "currency": [instance.currency],
        "risk-weight": [risk.weight if risk else None],
        "risk-tail": [risk.tail if risk else None],
        "short-penalty": [instance.short_penalty] if instance.short_penalty else [],
        "dismissed-cautions": [" ".join(instance.dismissed_cautions)],
        "assumed": [assumed_text(instance.assumed)],
        "notes": [notes[at : at + _NOTES_A_ROW] for at in range(0, len(notes) or 1, _NOTES_A_ROW)],
        "version": [FORMAT_VERSION],
    }
    for field in headings.GENERAL_SETTINGS:
        yield from (_setting(field, value) for value in values[field.key])


def cargo_row(cargo: Cargo) -> Row:
    cancel = cargo.cancel
    return {
        "id": cargo.id,
        "direction": title_of(cargo.direction, headings.DIRECTIONS),
        "period": cargo.period,
        "every": cargo.every,
        "last-period": cargo.last_period,
        "price": _fixed(cargo.price, cargo.premium),
        "premium": cargo.premium,
        "fee": cargo.fee or None,
        "tolerance": cargo.tolerance or None,
        "sizes": _listed(cargo.sizes),
        "volume": cargo.volume,
        "required": _("yes") if cargo.required else None,
        "lead-time": cargo.lead_time,
        "notice": cargo.notice or None,
        "ships": None if cargo.ships == 1 else cargo.ships,
        "supplier": cargo.supplier or None,
        "arrives": cargo.arrives.isoformat() if cargo.arrives else None,
        "lead-days": cargo.lead_days,
        "notice-days": cargo.notice_days,
        "cancel": _("yes") if cancel else None,
        "cancel-cost": cancel.cost if cancel else None,
        "cancel-fee": cancel.fee if cancel else None,
        "delay-periods": _listed([delay.periods for delay in cargo.delays]),
        "delay-cost": _listed([delay.cost for delay in cargo.delays]),
        "delay-fee": _listed([delay.fee for delay in cargo.delays]),
    }


def _fixed(price: float, premium: float | None) -> Value:
    """Give the price to write.

    A cargo with a premium has no price, which differs from a price of 0.
    """
    return price if price or premium is None else None


def _listed(numbers: Sequence[float]) -> Value:
    if len(numbers) == 1:
        # With no semicolon, 20/30 is read as two sizes.
        return f"{numbers[0]!r};" if isinstance(numbers[0], Quotient) else numbers[0]
    # 1.125 could be taken for thousands; 1.1250 cannot.
    texts = (number_text(number) for number in numbers)
    return "; ".join(f"{text}0" if has_two_readings(text) else text for text in texts)


def _rules(instance: Instance) -> Iterator[Row]:
    for number, rule in enumerate(instance.rules, start=1):
        row: Row = {
            "rule": number,
            "kind": title_of(rule.kind, headings.RULE_WORDS),
            "count": rule.count if rule.kind in ("at-most", "at-least") else None,
            "min": rule.min,
            "max": rule.max,
            "penalty": rule.penalty,
        }
        for event in rule.events:
            yield {**row, "event": title_of(event.kind, headings.EVENT_WORDS), "id": event.cargo}
        if not rule.events:
            yield row


def _guide() -> Sheet:
    lookup = _("An empty cell takes the period's value, or else the default.")
    rows = []
    for key, fields in _COLUMNS.items():
        sheet = title_of(key, headings.SHEETS)
        own = [field for field in fields if field.help and field not in headings.PARAMETER_FIELDS]
        rows += [(sheet, field.title(), _(field.help)) for field in own]
        if key == "tree":
            rows.append((sheet, _("The other columns"), lookup))
    return Sheet(title_of("guide", headings.SHEETS), [_("Sheet"), _("Column"), _("Meaning")], rows)
