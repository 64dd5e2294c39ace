"""The model that Fuelplan solves, in free MPS, in the planner's own units.

MPS names cannot hold spaces, so cargoes and nodes are numbered, and a legend gives their names.
The text is written here because the solvers' writers round figures and can only write to a path.
Constant costs are on a column fixed at 1, since readers disagree on the sign of an objective's
constant.
"""

from collections.abc import Iterator
from textwrap import wrap

import mip

from fuelplan_gui.instance.checks.instance_checks import refuse_errors
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.quantity import number_text
from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.instance.tree import path_text
from fuelplan_gui.solving.exports.names import one_line
from fuelplan_gui.solving.milp.formulation import formulate
from fuelplan_gui.solving.milp.libraries import working_back_end
from fuelplan_gui.solving.request import refuse_too_large
from fuelplan_gui.solving.short_penalty import with_penalty_in_costs

_SENSES = {"<": "L", "=": "E", ">": "G"}
# CBC cuts a line at 880 bytes, and reads the rest as a line of its own.
_COMMENT_WIDTH = 200
# python-mip's back ends give no bound as a huge figure.
_UNBOUNDED = 1e20


def to_mps(instance: Instance) -> bytes:
    refuse_too_large(instance)
    refuse_errors(instance)
    instance = with_penalty_in_costs(written_out(instance))
    model = formulate(instance, working_back_end("cbc")).model
    comments = (
        f"* {line}" for text in _legend(instance) for line in wrap(one_line(text), _COMMENT_WIDTH)
    )
    return "\n".join([*comments, *_sections(model), ""]).encode()


def _legend(instance: Instance) -> Iterator[str]:
    yield instance.name
    yield "Free MPS, written by Fuelplan. Minimise. Constant costs are on the fixed column 'one'."
    yield "In a name, c is the cargo, t its due period, s its size, and n the node."
    for number, cargo in enumerate(instance.cargoes, start=1):
        sizes = (f"s{size} = {number_text(each)}" for size, each in enumerate(cargo.volumes, 1))
        yield f"c{number} = {cargo.id} ({', '.join(sizes)})"
    for node_id in instance.tree.walk():
        yield f"n{node_id} = {path_text(instance.tree.path(node_id))}"


def _sections(model: mip.Model) -> Iterator[str]:
    variables = list(model.vars)
    # The cost is written even when 0: a column exists only through its entries.
    entries = [[f"cost {number_text(variable.obj)}"] for variable in variables]
    rows, sides = [], []
    for constraint in model.constrs:
        name, row = constraint.name, constraint.expr
        rows.append(f" {_SENSES[row.sense]} {name}")
        if row.const:
            sides.append(f" RHS {name} {number_text(-row.const)}")
        for variable, coefficient in row.expr.items():
            entries[variable.idx].append(f"{name} {number_text(coefficient)}")

    # Without the word FREE, CBC takes short lines to be in fixed columns.
    yield from ("NAME fuelplan FREE", "ROWS", " N cost", *rows, "COLUMNS")
    switches = [each for each in variables if each.var_type != mip.CONTINUOUS]
    amounts = [each for each in variables if each.var_type == mip.CONTINUOUS]
    if switches:
        yield " MARKER 'MARKER' 'INTORG'"
        yield from (f" {each.name} {entry}" for each in switches for entry in entries[each.idx])
        yield " MARKER 'MARKER' 'INTEND'"
    yield from (f" {each.name} {entry}" for each in amounts for entry in entries[each.idx])
    yield from ("RHS", *sides, "BOUNDS")
    for variable in variables:
        yield from _bounds(variable.name, variable.lb, variable.ub)
    yield "ENDATA"


def _bounds(name: str, least: float, most: float) -> Iterator[str]:
    if least == most:
        yield f" FX BOUND {name} {number_text(least)}"
        return
    if least <= -_UNBOUNDED:
        yield f" {'FR' if most >= _UNBOUNDED else 'MI'} BOUND {name}"
    elif least:
        yield f" LO BOUND {name} {number_text(least)}"
    if most < _UNBOUNDED:
        yield f" UP BOUND {name} {number_text(most)}"
