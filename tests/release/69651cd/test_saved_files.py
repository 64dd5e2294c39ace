"""What the release saved opens whole, and its plans and recipes stay current."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

import fuelplan_gui as fuelplan
from tests.saved_plans import reopened, tree_is_as_built

# With the pins. The release's three solvers agreed on each optimum.
PLANS = {
    "terms": (27143.11, [("Spot 2027-02", 21, None), ('Año "B"', 12, 2)]),
    "history": (7718.6, [("Spot 2027-02", 0, None)]),
    "weeks": (-4187.703584, []),
}
each_study = pytest.mark.parametrize("name", PLANS)
each_language = pytest.mark.parametrize("language", ["en", "es"])


def assert_whole(new_file, old_file):
    """Every element, attribute and text of the study is there. Attributes may be added."""
    new, old = (
        [
            each
            for part in ElementTree.parse(file).getroot()
            if part.tag != "plan"
            for each in part.iter()
        ]
        for file in (new_file, old_file)
    )
    new.append(ElementTree.parse(new_file).getroot())
    old.append(ElementTree.parse(old_file).getroot())
    assert [each.tag for each in new] == [each.tag for each in old]
    for new_element, old_element in zip(new, old, strict=True):
        assert new_element.attrib.items() >= old_element.attrib.items()
        assert (new_element.text or "").split() == (old_element.text or "").split()


@each_study
@each_language
def test_xml_opens_whole(name, language):
    old = Path(f"saved/{name}-{language}.xml")
    fuelplan.save(fuelplan.load(old), "again.xml")
    assert_whole("again.xml", old)
    assert Path("again.xml").read_bytes().count(b"<!--") == old.read_bytes().count(b"<!--")


@each_study
@each_language
def test_a_workbook_opens_whole(run, name, language):
    run(f"import saved/{name}-{language}.xlsx again.xml")
    assert_whole("again.xml", f"saved/{name}-{language}.xml")
    assert tree_is_as_built("again.xml") == (name != "terms")


@each_study
@each_language
def test_a_saved_plan_and_its_recipe_are_still_current(name, language):
    path, (objective, pins) = f"saved/{name}-{language}.xml", PLANS[name]
    plan, found = reopened(path)
    assert (plan.status, plan.objective, found) == ("optimal", pytest.approx(objective), pins)
    assert tree_is_as_built(path) == (name != "terms")


def test_a_saved_plan_outlasts_new_words_but_not_new_figures():
    saved = Path("saved/terms-en.xml").read_bytes()
    Path("words.xml").write_bytes(saved.replace(b"First", b"One").replace(b"USD", b"EUR"))
    Path("figures.xml").write_bytes(saved.replace(b'price="590"', b'price="790"'))
    assert reopened("words.xml")[0].status == "optimal"
    assert reopened("figures.xml") == (None, PLANS["terms"][1])


def test_pins_with_no_plan():
    assert reopened("saved/only-pins.xml") == (None, PLANS["terms"][1])
