"""Long seeded runs of every kind of edit, with the tree on show."""

import random
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import pytest

from fuelplan_gui.charts.colours import LIGHT
from fuelplan_gui.desktop.canvas.colouring import Colouring
from fuelplan_gui.desktop.canvas.rows import Rows
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance import limits
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.edits import cargo_edits, period_edits, tree_edits, value_edits
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import Quotient
from tests.known_cases import load_case
from tests.random_instances import AWKWARD_NAMES, random_instance
from tests.renaming import rename_cargo

EDITS = 150


def possible_edits(draw, instance):
    tree = instance.tree
    nodes = list(tree.walk())
    node, place = draw.choice(nodes), draw.choice([None, 0, 1])
    some = draw.sample(nodes[1:], min(len(tree), draw.randint(1, 3)))
    parents = {tree.parent(each) for each in some}
    period, attribute = draw.randint(1, instance.horizon), draw.choice(list(PARAMETERS))
    amount = draw.choice([0.0, 0.1, 7.0, 120.0, Quotient(1, 3)])
    name = draw.choice(AWKWARD_NAMES)

    def put(entries):
        return value_edits.set_on_nodes(instance, dict.fromkeys(some, entries))

    edits = {
        "add": lambda: tree_edits.add_branch(instance, node, place),
        "delete": lambda: tree_edits.delete(tree, some[:1]),
        "duplicate": lambda: tree_edits.duplicate(tree, some),
        "paste": lambda: tree_edits.paste(instance, [node], list(map(tree.branch, some)), place),
        "move": lambda: tree_edits.move(instance, some, node, place),
        "spread": lambda: tree_edits.spread_branches(instance, node),
        "normalise": lambda: tree_edits.normalise(tree, parents, some[1:]),
        "share": lambda: tree_edits.share_equally(tree, parents),
        "rename": lambda: put({"name": name}),
        "probability": lambda: put({"probability": draw.choice([0.5, Quotient(1, 2), "rest"])}),
        "value": lambda: put({attribute: draw.choice([amount, None])}),
        "adjust": lambda: value_edits.adjust(instance, some, attribute, "add", amount),
        "inherited": lambda: value_edits.set_on_periods(instance, {period: {attribute: amount}}),
        "defaults": lambda: value_edits.set_on_periods(instance, {0: {attribute: amount}}),
        "add period": lambda: period_edits.add_period(instance, repeat=place is None),
        "insert period": lambda: period_edits.insert_period(instance, period),
        "remove period": lambda: period_edits.remove_period(instance, period).steps,
        "add cargo": lambda: cargo_edits.add_cargo(instance, "import"),
        "add rule": lambda: cargo_edits.add_rule(instance, "at-most"),
    }
    if instance.cargoes:
        at = draw.randrange(len(instance.cargoes))
        cargo = instance.cargoes[at]
        price = value_edits.Term(cargo.id, "price")
        edits |= {
            "terms": lambda: value_edits.set_term(instance, nodes[1:], price, amount),
            "rename cargo": lambda: rename_cargo(instance, at, name),
            "copy cargo": lambda: cargo_edits.duplicate_cargo(instance, at),
            "delete cargo": lambda: cargo_edits.delete_cargoes(instance, [at]).steps,
            "due": lambda: cargo_edits.set_cargoes(instance, {at: replace(cargo, period=period)}),
        }
    return edits


def told(problems):
    return Counter((each.place.part, each.place.key, each.message) for each in problems)


def assert_nothing_is_stale(canvas):
    document, tree = canvas.document, canvas.document.instance.tree
    assert told(document.problems) == told(check(document.instance))
    depths = {each: len(tree.path(each)) for each in tree.walk()}
    assert depths == {each: tree.depth(each) for each in depths}
    assert len(depths) == len(tree) + 1
    assert Counter(depths.values()) == Counter({at: tree.width(at) for at in range(99)})
    assert tree.with_terms() == {each for each in depths if tree[each].terms}
    for cargo in document.instance.cargoes:
        given = (tree[each].terms_for(cargo.id) for each in depths)
        prices = {terms.price for terms in given if terms and terms.price is not None}
        assert set(tree.prices_in_terms(cargo.id)) == prices
    fresh = Rows(tree)
    fresh.folded = canvas.rows.folded
    assert all(canvas.rows[each] == fresh[each] for each in tree.walk())
    colouring = Colouring(document, canvas.colouring.key)
    assert canvas.colouring.ends == colouring.ends
    assert all(canvas.colouring.colour(n, LIGHT) == colouring.colour(n, LIGHT) for n in tree.walk())


@pytest.mark.parametrize("seed", range(3))
def test_undoing_a_long_run_of_edits_restores_the_same_bytes(hands_on, monkeypatch, seed):
    monkeypatch.setattr(limits, "MAX_NODES", 80)
    draw = random.Random(seed)
    document = Document(random_instance(seed, awkward_names=True) if seed else load_case("rt1207"))
    canvas, history = hands_on(document).canvas, document.history
    canvas.colour_by("probability" if seed % 2 else "thermal-demand")
    saved = [to_xml(document.instance)]
    while history.index() < EDITS:
        edits = possible_edits(draw, document.instance)
        kind = draw.choice(list(edits))
        before = history.index()
        with suppress(InputError):
            document.edit(kind, edits[kind]())
        if history.index() > before:
            saved[before + 1 :] = [to_xml(document.instance)]
        if draw.random() < 0.1:
            history.undo()
        assert to_xml(document.instance) == saved[history.index()], kind
        assert_nothing_is_stale(canvas)
        if draw.random() < 0.2:
            nodes = list(document.instance.tree.walk())
            canvas.set_folded([draw.choice(nodes)], True)
            document.select([draw.choice(nodes)])
            canvas.grab()

    assert len({history.text(index) for index in range(EDITS)}) >= 18
    for expected in reversed(saved[:-1]):
        history.undo()
        assert to_xml(document.instance) == expected
        assert told(document.problems) == told(check(document.instance))
    assert not document.unsaved
    assert_nothing_is_stale(canvas)
    history.setIndex(EDITS)
    assert to_xml(document.instance) == saved[-1]
    assert_nothing_is_stale(canvas)
