import re
from dataclasses import dataclass, fields, replace
from pathlib import Path

import pytest
from lxml import etree

from fuelplan_gui import load, save
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_writer import fingerprint, to_xml
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.shipped import RESOURCES
from fuelplan_gui.solving.options import Pin, SolveOptions
from fuelplan_gui.solving.saved_plan import SavedPlan, read_saved_plan, to_xml_with_plan
from fuelplan_gui.solving.search import search
from fuelplan_gui.solving.study_digest import digest_of_69651cd, study_digest
from tests.known_cases import load_case
from tests.random_instances import random_instance

PINS = (Pin("C11", 30),)
SCHEMA = etree.XMLSchema(file=str(RESOURCES / "fuelplan.xsd"))


@pytest.fixture(scope="module")
def saved():
    instance = load_case("rt1207")
    return to_xml_with_plan(instance, search(instance, SolveOptions(pins=PINS)), PINS)


def reopened(data):
    return read_saved_plan(data, from_xml(data))


def test_the_plan_comes_back_with_its_pins_and_its_proof(saved):
    SCHEMA.assertValid(etree.fromstring(saved))
    found = reopened(saved)
    assert (found.pins, found.plan.status, found.loss) == (PINS, "optimal", None)
    assert found.plan.objective == pytest.approx(39724)


@pytest.mark.parametrize("seed", range(16))
def test_every_kind_of_decision_comes_back(seed):
    instance = from_xml(to_xml(random_instance(seed, terms=True, offers=seed % 2 == 0)))
    plan = search(instance)
    data = to_xml_with_plan(instance, plan, ())
    found = reopened(data)
    if not plan.nodes:
        assert (data, found) == (to_xml(instance), SavedPlan())
        return
    SCHEMA.assertValid(etree.fromstring(data))
    assert found.plan.orders == plan.orders
    assert found.plan.expected_costs() == pytest.approx(plan.expected_costs())
    assert (found.plan.status, found.plan.bound) == (plan.status, plan.bound)
    assert found.plan.orders_settled == plan.orders_settled


def test_the_study_and_its_hash_do_not_depend_on_the_plan(saved, tmp_path):
    assert fingerprint(from_xml(saved)) == fingerprint(load_case("rt1207"))
    path = tmp_path / "study.xml"
    path.write_bytes(saved)
    save(replace(load(path), initial_stock=81), path)
    assert b"<plan" not in path.read_bytes()


def test_a_price_edited_elsewhere_outdates_a_plan_that_never_paid_it(saved):
    # The checker alone would pass the plan at the same cost, though C12 is now the bargain.
    cheaper = re.sub(rb'(id="C12"[^>]*price=")\d+', rb"\g<1>1", saved)
    assert cheaper != saved
    assert reopened(cheaper) == SavedPlan(PINS, None, "study changed")


@pytest.mark.parametrize(
    "edit",
    [
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: data.decode().encode("utf-16"),
        lambda data: data.replace(b"<notes>", b"<notes>More. "),
        lambda data: data.replace(b"<tree>", b"<!-- the <plan follows --><tree>"),
        lambda data: re.sub(rb">\s+<", b"><", data),
    ],
)
def test_edits_that_change_no_figure_keep_the_plan(saved, edit):
    assert edit(saved) != saved
    assert reopened(edit(saved)).plan.status == "optimal"


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: re.sub(rb"<pin [^>]*>", b"", data),
        lambda data: re.sub(rb'bound="[^"]*"', b'bound="1"', data),
        lambda data: data.replace(
            b'<order cargo="C11" volume="30"', b'<order cargo="C11" volume="20"'
        ),
        lambda data: data.replace(b'<at path="', b"<at path=", 1),
        lambda data: data.replace(b"<order", b"<\x00&odd", 1),
        lambda data: data.replace(b"</plan>", b""),
        lambda data: data[: data.index(b"<order") + 9],
    ],
)
def test_a_damaged_plan_is_dropped_and_the_study_opens_whole(saved, damage):
    data = damage(saved)
    assert to_xml(from_xml(data)) == to_xml(load_case("rt1207"))
    assert (reopened(data).plan, reopened(data).loss) == (None, "damaged")


def test_an_unproved_plan_cannot_be_edited_into_a_proved_one():
    instance = load_case("risk")
    data = to_xml_with_plan(instance, replace(search(instance), status="feasible"), ())
    assert reopened(data).plan.status == "feasible"
    assert reopened(data.replace(b'"feasible"', b'"optimal"')).plan is None


def test_a_plan_that_the_checker_rejects_is_not_shown():
    instance = load_case("rt1207")
    plan = search(instance)
    nothing_ordered = {key: replace(node, orders=()) for key, node in plan.nodes.items()}
    for wrong in (replace(plan, nodes=nothing_ordered), replace(plan, objective=39000)):
        assert reopened(to_xml_with_plan(instance, wrong, ())).loss == "damaged"


def test_pins_are_kept_without_a_plan_and_go_with_their_size():
    commented = from_xml(to_xml(load_case("rt1207")) + "<!-- </fuelplan> ñ -->".encode())
    data = to_xml_with_plan(commented, None, (*PINS, Pin("C12", 7)))
    assert reopened(data) == SavedPlan(PINS)


def test_a_study_cut_off_before_its_plan_is_still_refused(saved):
    with pytest.raises(InputError, match="cut off"):
        from_xml(saved[: saved.index(b"</tree>")])


def test_the_digest_of_a_study_never_changes():
    # Files hold it. If this fails, a field was renamed or its default changed.
    instance = load(Path(__file__).parents[1] / "release/69651cd/inputs/terms.xml")
    assert (
        study_digest(instance) == "e2050870afc3dcedd23085338acb4211e98e75c53396c4f468a68a6cde437f4a"
    )


def test_a_new_field_counts_in_both_digests_only_once_it_is_set():
    @dataclass(frozen=True)
    class LaterCargo(Cargo):
        draught: float = 0.0

    instance = load_case("rt1207")
    first, *others = instance.cargoes
    later = LaterCargo(
        **{each.name: getattr(first, each.name) for each in fields(first) if each.init}
    )
    for digest in (study_digest, digest_of_69651cd):
        assert digest(replace(instance, cargoes=(later, *others))) == digest(instance)
        deeper = replace(later, draught=12.0)
        assert digest(replace(instance, cargoes=(deeper, *others))) != digest(instance)


def test_figures_that_are_not_saved_do_not_count():
    instance = load_case("rules")
    pair = tuple(Event("ordered", cargo.id) for cargo in instance.cargoes[:2])
    instance.rules = (Rule("implies", pair, count=2, min=5),)
    assert study_digest(instance) == study_digest(from_xml(to_xml(instance)))


@pytest.mark.parametrize(
    ("name", "loss"), [("year-contract", "contract mischarged"), ("false-proof", "doubtful proof")]
)
def test_a_released_plan_that_rests_on_a_wrong_result_is_out_of_date(name, loss):
    data = (Path(__file__).parents[1] / f"release/69651cd/saved/{name}.xml").read_bytes()
    assert reopened(data) == SavedPlan(loss=loss)
    instance = from_xml(data)
    solved_again = to_xml_with_plan(instance, search(instance, SolveOptions("cbc")), ())
    assert reopened(solved_again).plan.status == "optimal"
