"""The MathProg file: `model.mod`, then the instance as its data.

It shares nothing with the formulation that Fuelplan solves, so glpsol gives a second opinion.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.instance.tree import ROOT, path_text
from fuelplan_gui.solving.exports.names import distinct_names, one_line
from fuelplan_gui.solving.request import refuse_too_large

_MODEL = Path(__file__).with_name("model.mod")
# GLPK refuses a symbol of more than 100 bytes.
_LONGEST_SYMBOL = 100

_Cell = str | float | None


def to_mathprog(instance: Instance) -> bytes:
    refuse_too_large(instance)
    refuse_errors(instance)
    instance = written_out(instance)
    ids = [cargo.id for cargo in instance.cargoes]
    symbols = {
        cargo_id: "'{}'".format(name.replace("'", "''"))
        for cargo_id, name in zip(
            ids, distinct_names(map(one_line, ids), _LONGEST_SYMBOL), strict=True
        )
    }
    nodes = [node_id for node_id in instance.tree.walk() if node_id != ROOT]
    numbers = {node_id: number for number, node_id in enumerate(nodes, start=1)}
    lines = [
        _MODEL.read_text(encoding="utf-8"),
        "data;\n",
        *_general(instance),
        *_scenarios(instance, numbers),
        *_nodes(instance, numbers),
        *_cargoes(instance, symbols),
        *_days(instance, symbols),
        *_terms(instance, symbols, numbers),
        *_rules(instance, symbols),
        "end;\n",
    ]
    return "\n".join(lines).encode()


def _general(instance: Instance) -> Iterator[str]:
    units = ", ".join(filter(None, (instance.volume_unit, instance.currency)))
    about = (instance.name, units, *instance.notes.splitlines())
    yield from (f"# {one_line(line.strip())}" for line in about if line.strip())
    premium = instance.final_stock_premium
    figures = {
        "T": instance.horizon,
        "S": instance.tree.width(instance.horizon),
        "initial_stock": instance.initial_stock,
        "final_stock_indexed": premium is not None,
        "final_stock_value": instance.final_stock_value if premium is None else premium,
    }
    if instance.short_penalty:
        figures["short_penalty"] = instance.short_penalty
    if instance.risk:
        figures |= {"risk_weight": instance.risk.weight, "risk_tail": instance.risk.tail}
    yield from (f"param {name} := {_text(value)};" for name, value in figures.items())
    yield ""


def _scenarios(instance: Instance, numbers: Mapping[int, int]) -> Iterator[str]:
    tree = instance.tree
    probabilities = tree.probabilities()
    leaves = list(enumerate(tree.leaves(), start=1))
    paths = [path_text(tree.path(leaf)) for _number, leaf in leaves]
    rows = [(number, probabilities[leaf]) for number, leaf in leaves]
    yield from _table("param:", ["probability"], rows, paths)
    routes = [(number, *map(numbers.get, tree.lineage(leaf)[1:])) for number, leaf in leaves]
    yield from _table("param node:", range(1, instance.horizon + 1), routes, paths)


def _nodes(instance: Instance, numbers: Mapping[int, int]) -> Iterator[str]:
    rows = [
        (number, *map(instance.values(node_id).get, PARAMETERS))
        for node_id, number in numbers.items()
    ]
    columns = [attribute.replace("-", "_") for attribute in PARAMETERS]
    paths = [path_text(instance.tree.path(node_id)) for node_id in numbers]
    yield from _table("param: NODES:", columns, rows, paths)


def _cargoes(instance: Instance, symbols: Mapping[str, str]) -> Iterator[str]:
    columns = (
        *("direction", "first_due", "last_due", "indexed", "price", "fee", "tolerance"),
        *("required", "lead_time", "notice", "cancellable", "cancel_cost", "cancel_fee"),
    )
    rows = [
        (
            symbols[cargo.id],
            cargo.sign,
            cargo.period,
            cargo.last_period or cargo.period,
            *((0, cargo.price) if cargo.premium is None else (1, cargo.premium)),
            cargo.fee,
            cargo.tolerance,
            cargo.required or cargo.committed,
            cargo.lead_time,
            cargo.notice,
            *((1, cargo.cancel.cost, cargo.cancel.fee) if cargo.cancel else (0, None, None)),
        )
        for cargo in instance.cargoes
    ]
    # A name that had to be shortened is given whole beside its row.
    remarks = [
        "" if cargo.id.replace("'", "''") in symbols[cargo.id] else cargo.id
        for cargo in instance.cargoes
    ]
    yield from _table("param: CARGOES:", columns, rows, remarks)
    for cargo in instance.cargoes:
        yield f"set SIZES[{symbols[cargo.id]}] := {' '.join(map(_text, cargo.volumes))};"
    yield ""
    delays = [
        (symbols[cargo.id], delay.periods, delay.cost, delay.fee)
        for cargo in instance.cargoes
        for delay in cargo.delays
    ]
    yield from _table("param: DELAYS:", ["delay_cost", "delay_fee"], delays)


def _days(instance: Instance, symbols: Mapping[str, str]) -> Iterator[str]:
    """Days are counted from today, which is the eve of period 1."""
    if (calendar := instance.calendar) is None:
        return
    today = calendar.last_day(0)
    rows = [
        (symbols[cargo.id], (cargo.arrives - today).days, cargo.lead_days, cargo.notice_days)
        for cargo in instance.cargoes
        if cargo.arrives
    ]
    if rows:
        ends = [(t, (calendar.last_day(t) - today).days) for t in range(instance.horizon + 1)]
        yield from _table("param:", ["last_day"], ends)
        yield from _table("param:", ["arrives", "lead_days", "notice_days"], rows)


def _terms(
    instance: Instance, symbols: Mapping[str, str], numbers: Mapping[int, int]
) -> Iterator[str]:
    rows = [
        (symbols[terms.cargo], number, terms.price, terms.cancel_cost)
        for node_id, number in numbers.items()
        for terms in instance.tree[node_id].terms
    ]
    yield from _table("param:", ["price_at", "cancel_cost_at"], rows)


def _rules(instance: Instance, symbols: Mapping[str, str]) -> Iterator[str]:
    rules = list(enumerate(instance.rules, start=1))
    rows = [
        (
            number,
            f"'{rule.kind}'",
            rule.count if rule.kind in ("at-most", "at-least") else None,
            *(rule.min, rule.max, rule.penalty),
        )
        for number, rule in rules
    ]
    sentences = [rule.sentence() for rule in instance.rules]
    columns = ["rule_kind", "rule_count", "rule_min", "rule_max", "rule_penalty"]
    yield from _table("param: RULES:", columns, rows, sentences)
    events = [
        (number, position, f"'{event.kind}'", symbols[event.cargo])
        for number, rule in rules
        for position, event in enumerate(rule.events, start=1)
    ]
    yield from _table("set EVENTS", [], events)


def _table(
    opening: str,
    columns: Iterable[_Cell],
    rows: Sequence[Sequence[_Cell]],
    remarks: Sequence[str] = (),
) -> Iterator[str]:
    """Write a data block, lined up. The first cells of a row are its key, and have no heading."""
    heading = [_text(column) for column in columns]
    keys = len(rows[0]) - len(heading) if rows else 0
    texts = [[""] * keys + heading, *([_text(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    first, *lines = ("  " + "  ".join(map(str.rjust, row, widths)) for row in texts)
    yield f"{opening}\n{first} :=" if heading else f"{opening} :="
    for line, remark in zip(lines, remarks or [""] * len(lines), strict=True):
        yield f"{line}  # {one_line(remark)}" if remark else line
    yield ";\n"


def _text(cell: _Cell) -> str:
    """A point stands for the parameter's default."""
    if isinstance(cell, str):
        return cell
    return "." if cell is None or math.isinf(cell) else number_text(float(cell))
