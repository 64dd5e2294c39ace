from dataclasses import replace

import pytest
from lxml import etree

import fuelplan_gui
from fuelplan_gui.formats.tables.opening import open_grids
from fuelplan_gui.formats.tables.workbook import to_workbook
from fuelplan_gui.formats.tables.workbook_reading import from_workbook
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.instance.model_fields import model_fields
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.language import set_language
from tests.formats.test_schema import SCHEMA
from tests.known_cases import load_case

WHAT_IFS = (
    WhatIf("=Drought <1945>", like=1945),
    WhatIf("2027", demand=(0, 22.5, 1250.125), changes=(("stock-max", 150), ("C11.price", -3))),
    WhatIf("Storm", late=(("C21", 20), ("C31", 0))),
    WhatIf("Next month only", demand=(5,)),
    WhatIf("Late at once", late=(("C11", 20),)),
)


@pytest.fixture
def study():
    study = load_case("rt1207")
    return replace(study, what_ifs=WHAT_IFS, assumed={"disposal-price": 2.5})


def test_they_are_saved_in_a_valid_file_and_are_no_part_of_the_model(study):
    SCHEMA.assertValid(etree.fromstring(to_xml(study)))
    assert from_xml(to_xml(study)).what_ifs == WHAT_IFS
    assert model_fields(study).keys().isdisjoint({"what_ifs", "assumed"})


@pytest.mark.parametrize("language", ["en", "es"])
def test_they_survive_the_workbook_with_the_assumed_prices(study, tmp_path, language):
    set_language(language)
    (tmp_path / "study.xlsx").write_bytes(to_workbook(study))
    read, warnings = from_workbook(open_grids(tmp_path / "study.xlsx"))
    assert (read.what_ifs, read.assumed, warnings) == (WHAT_IFS, study.assumed, [])


def test_comments_are_kept_and_a_slip_is_placed(study):
    commented = to_xml(study).replace(b'<late cargo="C31"', b'<!-- why --><late cargo="C31"')
    assert b"<!-- why -->" in to_xml(from_xml(commented))
    with pytest.raises(InputError, match=r"line \d+.*soon"):
        from_xml(commented.replace(b'days="20"', b'days="soon"'))


def test_they_move_on_with_the_study(study):
    left = fuelplan_gui.advance(study, fuelplan_gui.solve(study), "high").what_ifs
    assert [each.name for each in left] == ["=Drought <1945>", "2027", "Storm"]
    assert left[1].demand == (22.5, 1250.125)
